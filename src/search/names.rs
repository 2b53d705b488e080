//! The names of a pattern's groups.

use std::sync::Arc;

use crate::hash::{FastMap, FastSet};
use crate::sort::sort_by;
use crate::syntax::Parsed;
use crate::syntax::hir::{Hir, Node};

/// One thread's handle on the names, so that threads do not contend for a reference count.
pub(crate) type LocalNames = Arc<Arc<Names>>;

/// With more names than this, a binary search beats comparing each.
const FEW: usize = 12;

#[derive(Debug)]
pub(crate) struct Names {
    /// From group 0.
    by_index: Vec<Option<Box<str>>>,
    /// The groups that have a name, in the order of their names.
    named: Vec<usize>,
}

impl Names {
    fn new(by_index: Vec<Option<Box<str>>>) -> Names {
        let mut named = Vec::from_iter((0..by_index.len()).filter(|&it| by_index[it].is_some()));
        if named.len() > FEW {
            sort_by(&mut named, |&a, &b| by_index[a] < by_index[b]);
        }
        Names { by_index, named }
    }

    /// The number of groups, named or not.
    pub fn len(&self) -> usize {
        self.by_index.len()
    }

    pub fn has_any(&self) -> bool {
        !self.named.is_empty()
    }

    pub fn all(&self) -> &[Option<Box<str>>] {
        &self.by_index
    }

    /// The groups that have `name`, in order. Only the default syntax forbids more than one.
    #[inline]
    pub fn indexes_of(&self, name: &str) -> impl Iterator<Item = usize> {
        let name_of = |&index: &usize| self.by_index[index].as_deref();
        let mut named = &self.named[..];
        if named.len() > FEW {
            named = &named[named.partition_point(|index| name_of(index) < Some(name))..];
        }
        let is_few = self.named.len() <= FEW;
        let tested = named.iter().map(move |index| (*index, name_of(index) == Some(name)));
        tested.take_while(move |it| it.1 || is_few).filter(|it| it.1).map(|it| it.0)
    }
}

/// The patterns, and the groups that they have as one regex, each numbering its own from 1.
///
/// A name that is not the same group in all of them becomes a further group, after the numbered ones.
pub(super) fn share_groups(mut patterns: Vec<Parsed>) -> (Vec<Hir>, Names) {
    let widest = patterns.iter().map(|parsed| &parsed.names).max_by_key(|names| names.len());
    let mut shared = widest.cloned().unwrap_or_default();
    shared.resize(shared.len().max(1), None);
    let mut unshared: FastSet<Box<str>> = FastSet::default();
    for Parsed { names, .. } in &patterns {
        let differing = names.iter().zip(&shared).filter(|(name, kept)| name != kept);
        unshared.extend(differing.flat_map(|(name, kept)| name.iter().chain(kept)).cloned());
    }
    shared.iter_mut().for_each(|name| _ = name.take_if(|name| unshared.contains(name)));
    let mut further: FastMap<Box<str>, u32> = FastMap::default();
    for Parsed { hir, names, .. } in &mut patterns {
        if names.iter().zip(&shared).all(|(name, kept)| name == kept) {
            continue;
        }
        *hir = hir.map(&mut |hir| match hir.node {
            Node::Capture(index, _) if shared[index as usize].is_none() => {
                let Some(name) = &names[index as usize] else { return hir };
                let number = further.entry(name.clone()).or_insert_with(|| {
                    shared.push(Some(name.clone()));
                    shared.len() as u32 - 1
                });
                Hir::capture(*number, hir)
            }
            _ => hir,
        });
    }
    (patterns.into_iter().map(|parsed| parsed.hir).collect(), Names::new(shared))
}
