//! Gives several patterns one list of groups.

use crate::core::Names;
use crate::memo::Memo;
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
    let mut unshared: Memo<Box<str>, ()> = Memo::default();
    for Parsed { names, .. } in &patterns {
        let differing = names.iter().zip(&shared).filter(|(name, kept)| name != kept);
        for name in differing.flat_map(|(name, kept)| name.iter().chain(kept)) {
            unshared.insert(name.clone(), ());
        }
    }
    shared.iter_mut().for_each(|name| _ = name.take_if(|name| unshared.get(name).is_some()));
    let mut further: Memo<Box<str>, u32> = Memo::default();
    for Parsed { hir, names, .. } in &mut patterns {
        if names.iter().zip(&shared).all(|(name, kept)| name == kept) {
            continue;
        }
        *hir = hir.map(&mut |hir| match hir.node {
            Node::Capture(index, _) if shared[index as usize].is_none() => {
                let Some(name) = &names[index as usize] else { return hir };
                let number = further.get_or_insert_with(name.clone(), || {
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
