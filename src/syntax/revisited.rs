//! Keeps Perl's values for the groups of a look-around that a match passes more than once.
//!
//! A search runs a look-around's groups only from the last place where it was passed. But in Perl a
//! group that this pass leaves out keeps its value from an earlier one. So each such group gets a
//! look-around of its own, which holds only where the first way through the body sets that group.

use super::atomic::{Rewriter, Rewritten};
use super::hir::{Around, Hir, Node, Repeat, Side};

/// `is_repeated` says whether `hir` is inside a repeat.
pub(super) fn separate_groups(rewriter: &mut Rewriter, hir: &Hir, is_repeated: bool) -> Rewritten {
    match &hir.node {
        Node::Around(around) if around.captures => separate(rewriter, around, is_repeated),
        node => {
            let repeats = matches!(node, Node::Repeat(repeat, _) if repeat.max != Some(1));
            rewriter.each(hir, &mut |it, child| separate_groups(it, child, is_repeated || repeats))
        }
    }
}

#[inline(never)] // Keeps the frames of the recursion small.
fn separate(rewriter: &mut Rewriter, around: &Around, is_repeated: bool) -> Rewritten {
    let whole = Hir::around(around.side, false, separate_groups(rewriter, &around.body, false)?);
    let mut optional = Vec::new();
    if is_repeated {
        list_optional(&around.body, false, &mut optional);
    }
    let mut items = vec![whole];
    for group in optional {
        if let Some(setting) = through(rewriter, &items[0], group)? {
            items.push(Hir::times(0, Some(1), with_only(group, &setting)));
        }
    }
    Ok(Hir::concat(items))
}

/// Lists the groups that some way through `hir` leaves out.
fn list_optional(hir: &Hir, is_optional: bool, groups: &mut Vec<u32>) {
    let may_skip =
        matches!(hir.node, Node::Alternation(_) | Node::Repeat(Repeat { min: 0, .. }, _));
    match &hir.node {
        Node::Capture(index, _) if is_optional => groups.push(*index),
        Node::Around(around) if around.captures => list_optional(&around.body, is_optional, groups),
        _ => {}
    }
    hir.children().iter().for_each(|child| list_optional(child, is_optional || may_skip, groups));
}

fn with_only(group: u32, hir: &Hir) -> Hir {
    hir.map(&mut |hir| match hir.node {
        Node::Capture(index, body) if index != group => *body,
        _ => hir,
    })
}

/// The ways through `hir` that set `group`, if there are any.
fn through(rewriter: &mut Rewriter, hir: &Hir, group: u32) -> Rewritten<Option<Hir>> {
    let mut ways = Vec::new();
    match &hir.node {
        Node::Capture(index, _) if *index == group => ways.push(rewriter.copy(hir)?),
        Node::Around(around) if around.captures => ways = through_around(rewriter, around, group)?,
        Node::Repeat(repeat, body) => {
            let Some(setting) = through(rewriter, body, group)? else { return Ok(None) };
            for before in 0..repeat.max.unwrap_or(repeat.min.max(1)) {
                let most = repeat.max.or((before + 1 < repeat.min).then_some(0)).map(|_| before);
                let earlier = Hir::times(before, most, rewriter.copy(body)?);
                let later = rewriter.left_after(before + 1, *repeat, body)?;
                ways.push(Hir::sequence([earlier, rewriter.copy(&setting)?, later]));
            }
        }
        node => {
            for (index, child) in hir.children().iter().enumerate() {
                let Some(setting) = through(rewriter, child, group)? else { continue };
                ways.push(match node {
                    Node::Concat(_) => {
                        let mut items = rewriter.copy(hir)?.children().to_vec();
                        items[index] = setting;
                        Hir::concat(items)
                    }
                    _ => setting,
                });
            }
        }
    }
    Ok((!ways.is_empty()).then(|| Hir::alternation(ways)))
}

/// Perl has no look-behind of varying length, but for one whose branches are each of a fixed length.
#[inline(never)]
fn through_around(rewriter: &mut Rewriter, around: &Around, group: u32) -> Rewritten<Vec<Hir>> {
    let branches = match (&around.body.node, around.side) {
        (Node::Alternation(branches), Side::Behind) => &branches[..],
        _ => std::slice::from_ref(&around.body),
    };
    let (mut ways, mut earlier_fail) = (Vec::new(), Vec::new());
    for branch in branches {
        let branch = rewriter.copy(branch)?;
        let first_way = match around.side == Side::Ahead || branch.fixed_symbols().is_some() {
            true => rewriter.rewrite(&Hir::atomic(branch.clone()))?,
            false => rewriter.rewrite(&branch)?,
        };
        if let Some(setting) = through(rewriter, &first_way, group)? {
            let guards = rewriter.copy(&Hir::concat(earlier_fail.clone()))?;
            ways.push(Hir::sequence([guards, Hir::around(around.side, false, setting)]));
        }
        earlier_fail.push(Hir::around(around.side, true, branch));
    }
    Ok(ways)
}
