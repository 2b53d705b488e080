//! Moves `\G` out of look-arounds.
//!
//! An iteration is linear because it remembers where a look-around holds, and `\G` would change that
//! with every match. Where it is beside the place that is looked from, there are only two cases:
//! `(?<=\s|\G)` is `\G(?<=\s|)` or `(?!\G)(?<=\s)`.

use super::atomic::{Rewriter, Rewritten};
use super::hir::{Hir, Node, Side};

/// Returns `None` if some `\G` is further inside a look-around than that.
pub(super) fn hoist(rewriter: &mut Rewriter, hir: &Hir) -> Rewritten<Option<Hir>> {
    let mut outcome = Ok(true);
    let hoisted = hir.map(&mut |hir| match &hir.node {
        Node::Around(it)
            if it.uses_search_start && !it.is_search_start() && matches!(outcome, Ok(true)) =>
        {
            outcome = rewriter.copy(&it.body).map(|body| is_only_beside(&body, it.side));
            let case = |holds: bool| {
                let around = Hir::around(it.side, it.negated, assuming(holds, &it.body));
                Hir::sequence([Hir::search_start(!holds), around])
            };
            Hir::either(case(true), case(false))
        }
        _ => hir,
    });
    Ok(outcome?.then_some(hoisted))
}

fn is_search_start(hir: &Hir) -> bool {
    matches!(&hir.node, Node::Around(around) if around.is_search_start())
}

fn lacks_it(hir: &Hir) -> bool {
    !is_search_start(hir) && hir.children().iter().all(lacks_it)
}

/// Whether reading `hir` towards `side` meets every `\G` before any symbol.
fn is_only_beside(hir: &Hir, side: Side) -> bool {
    let mut items = Vec::from_iter(hir.children());
    match &hir.node {
        Node::Repeat(repeat, body) if repeat.max != Some(1) => lacks_it(body),
        Node::Concat(_) => {
            if side == Side::Behind {
                items.reverse();
            }
            let beside =
                items.iter().position(|item| item.max_len > 0).map_or(items.len(), |it| it + 1);
            let (near, far) = items.split_at(beside);
            near.iter().all(|it| is_only_beside(it, side)) && far.iter().all(|it| lacks_it(it))
        }
        _ => items.iter().all(|item| is_only_beside(item, side)),
    }
}

fn assuming(holds: bool, hir: &Hir) -> Hir {
    match &hir.node {
        Node::Around(it) if it.is_search_start() && it.negated == holds => Hir::nothing(),
        _ if is_search_start(hir) => Hir::empty(),
        _ => hir.with_children(hir.children().iter().map(|it| assuming(holds, it)).collect()),
    }
}
