//! Gives several patterns one list of groups.

use crate::core::Names;
use crate::hash::{FastMap, FastSet};
use crate::syntax::Parsed;
use crate::syntax::hir::{Hir, Node};

/// The patterns, and the groups that they have as one regex, each numbering its own from 1.
///
/// A name that is not the same group in all of them becomes a further group, after the numbered ones.
pub(super) fn share_groups(mut patterns: Vec<Parsed>) -> (Vec<Hir>, Names) {
    let mut counts = patterns.iter().map(|parsed| parsed.static_groups);
    let static_groups = counts.next().unwrap_or(Some(0)).filter(|&n| counts.all(|m| m == Some(n)));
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
    (patterns.into_iter().map(|parsed| parsed.hir).collect(), Names::new(shared, static_groups))
}
