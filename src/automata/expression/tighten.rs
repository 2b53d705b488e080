//! Takes from a finished expression what it can do without.
//!
//! Ripping keeps every path of a machine, though one may spell only words that others do. The
//! loop of `(.*/)*src` is such a path, and costs a backtracking engine exponential time.

use super::algebra::{Algebra, EMPTY_WORD, Expr, MANY, NOTHING, Node};
use super::{Notation, print};
use crate::automata::limits::{Budget, Limits};
use crate::automata::machine::Nfa;
use crate::automata::pattern::{self, Dialect};

/// A longer expression has too many parts to try.
const MAX_LENGTH: u64 = 400;

/// For all the comparisons together, in states of a budget: so much, and more for each state.
const EFFORT: (usize, usize) = (5_000, 100);

/// What building a machine is charged, in steps of a budget.
const BUILD_COST: usize = 50_000;

/// An expression for the same words that is no wider.
pub(super) fn tighten(mut expr: Expr, algebra: &mut Algebra, limits: Limits) -> Expr {
    let machine = |expr: Expr, algebra: &mut Algebra| -> Option<Nfa> {
        let text = print::print(algebra, expr, Notation::Pattern, limits).ok()?;
        pattern::convert(&text, Dialect { limits, ..Dialect::default() }).ok()
    };
    // Two words of symbols can have one spelling, and a pattern would not tell them apart.
    let is_worth_it = algebra.facts(expr).length <= MAX_LENGTH && !algebra.alphabet.has_words();
    let Some(whole) = is_worth_it.then(|| machine(expr, algebra)).flatten() else { return expr };
    let budget =
        &mut Budget::trial(limits, (EFFORT.0 + EFFORT.1 * whole.state_count()).min(500_000));
    // The first `kept` cuts have been tried, and lose words.
    let mut kept = 0;
    while let Some(&cut) = cuts(expr, algebra).get(kept) {
        if budget.work(BUILD_COST + 100 * whole.state_count()).is_err() {
            break;
        }
        let is_enough = |part: Nfa| whole.is_within(&part, budget) == Ok(true);
        match cut != expr && machine(cut, algebra).is_some_and(is_enough) {
            true => (expr, kept) = (cut, kept.saturating_sub(2)),
            false => kept += 1,
        }
    }
    expr
}

/// Each expression that lacks one branch or repeat of `expr`, or has `?` for one of its stars.
fn cuts(expr: Expr, algebra: &mut Algebra) -> Vec<Expr> {
    let mut all = Vec::new();
    match algebra.node(expr).clone() {
        Node::Symbols(_) => {}
        Node::UpTo(body, max) => {
            all.push(EMPTY_WORD);
            if max == MANY {
                all.push(algebra.up_to(body, 1));
            }
            for cut in cuts(body, algebra) {
                all.push(algebra.up_to(cut, max));
            }
        }
        Node::Concat(items) => {
            for (index, &item) in items.iter().enumerate() {
                for cut in cuts(item, algebra) {
                    all.push(
                        algebra.sequence(&[&items[..index], &[cut], &items[index + 1..]].concat()),
                    );
                }
            }
        }
        Node::Union(branches) => {
            for &branch in branches.iter() {
                let others = branches.iter().filter(|&&other| other != branch);
                let others = others.fold(NOTHING, |all, &other| algebra.union(all, other));
                all.push(others);
                for cut in cuts(branch, algebra) {
                    all.push(algebra.union(others, cut));
                }
            }
        }
    }
    all.retain(|&cut| algebra.cost(cut) <= algebra.cost(expr));
    all
}
