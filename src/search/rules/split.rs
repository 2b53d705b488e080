//! Sees an alternation as rules. Groups and assertions may be around it, as in `\b(a|b|c)\b`.

use crate::syntax::hir::{Hir, Node};

/// An alternation that reads all that a pattern does, and the assertions on either side of it.
struct Parts<'h> {
    before: Vec<&'h Hir>,
    branches: &'h [Hir],
    after: Vec<&'h Hir>,
}

fn parts(mut hir: &Hir) -> Option<Parts<'_>> {
    let (mut before, mut after) = (Vec::new(), Vec::new());
    loop {
        hir = match &hir.node {
            Node::Alternation(branches) => return Some(Parts { before, branches, after }),
            Node::Capture(_, body) => body,
            Node::Concat(items) => {
                let middle = items.iter().position(|item| item.max_len > 0)?;
                // Each rule gets a copy of the rest, so that must be small.
                (items[middle].max_len == hir.max_len && hir.states - items[middle].states <= 32)
                    .then_some(())?;
                items[middle + 1..].iter().all(|item| item.max_len == 0).then_some(())?;
                before.extend(&items[..middle]);
                after.extend(&items[middle + 1..]);
                &items[middle]
            }
            _ => return None,
        };
    }
}

pub(super) fn count_branches(pattern: &Hir) -> usize {
    parts(pattern).map_or(0, |parts| parts.branches.len())
}

/// The branches, if there is no assertion around them.
#[inline]
pub(super) fn bare_branches(pattern: &Hir) -> Option<&[Hir]> {
    match &pattern.node {
        Node::Alternation(branches) => Some(branches),
        Node::Capture(_, body) => bare_branches(body),
        _ => None,
    }
}

/// The branches, each with the assertions that are around them all.
pub(super) fn wrapped_branches(pattern: &Hir) -> Vec<Hir> {
    let Some(Parts { before, branches, after }) = parts(pattern) else { return Vec::new() };
    let wrap = |branch| {
        Hir::concat(
            before.iter().copied().chain([branch]).chain(after.iter().copied()).cloned().collect(),
        )
    };
    branches.iter().map(wrap).collect()
}
