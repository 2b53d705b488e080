//! Takes from a finished expression what it can do without.
//!
//! Ripping keeps every path of a machine, though one may spell only words that others do. The
//! loop of `(.*/)*src` is such a path, and costs a backtracking engine exponential time.

use super::algebra::{Algebra, EMPTY_WORD, Expr, MANY, NOTHING, Node};
use super::pruning::MODEL_COUNT;
use super::{Notation, print};
use crate::automata::limits::Budget;
use crate::automata::machine::Nfa;
use crate::automata::pattern::{self, Parsing};

/// A longer expression has too many parts to try.
const MAX_LENGTH: u64 = 400;

/// For all the trials on models, in states of a budget.
const EFFORT: usize = 6_000;

/// What building a model is charged, in steps of a budget.
const BUILD_COST: usize = 50_000;

/// An expression for the words of `nfa`, as `expr` is, that is no wider. Cuts are tried with long counts made short,
/// and only the outcome is checked in full.
pub(super) fn tighten(expr: Expr, nfa: &Nfa, algebra: &mut Algebra) -> Expr {
    let limits = nfa.limits;
    // Two words of symbols can have one spelling, and a pattern would not tell them apart.
    if algebra.facts(expr).length > MAX_LENGTH || algebra.alphabet.has_words() {
        return expr;
    }
    let machine = |expr: Expr, algebra: &mut Algebra| -> Option<Nfa> {
        let text = print::print(algebra, expr, Notation::Pattern, limits).ok()?;
        pattern::convert(&text, Parsing::new(limits)).ok()
    };
    let model = with_short_counts(expr, algebra);
    let Some(words) = machine(model, algebra) else { return expr };
    let budget = &mut Budget::trial(limits, EFFORT);
    // The first `kept` cuts have been tried, and lose words.
    let (mut tight, mut kept) = (expr, 0);
    while let Some(&cut) = cuts(tight, algebra).get(kept)
        && budget.work(BUILD_COST + 100 * words.state_count()).is_ok()
    {
        let part = machine(with_short_counts(cut, algebra), algebra);
        match part.is_some_and(|part| words.is_within(&part, budget) == Ok(true)) {
            true => (tight, kept) = (cut, kept.saturating_sub(2)),
            false => kept += 1,
        }
    }
    let is_sound = tight == expr
        || model == expr && !has_long_count(tight, algebra)
        || machine(tight, algebra)
            .is_some_and(|part| nfa.inclusion_counterexample(&part) == Ok(None));
    if is_sound { tight } else { expr }
}

fn with_short_counts(expr: Expr, algebra: &mut Algebra) -> Expr {
    if !has_long_count(expr, algebra) {
        return expr;
    }
    match algebra.node(expr).clone() {
        Node::Symbols(_) => expr,
        Node::UpTo(body, max) => {
            let body = with_short_counts(body, algebra);
            algebra.up_to(body, if max == MANY { max } else { max.min(MODEL_COUNT as u32) })
        }
        Node::Concat(items) => {
            let runs = items.chunk_by(Expr::eq).flat_map(|run| run.iter().take(MODEL_COUNT));
            let items: Vec<Expr> = runs.map(|&item| with_short_counts(item, algebra)).collect();
            algebra.sequence(&items)
        }
        Node::Union(branches) => branches.iter().fold(NOTHING, |all, &branch| {
            let branch = with_short_counts(branch, algebra);
            algebra.union(all, branch)
        }),
    }
}

fn has_long_count(expr: Expr, algebra: &Algebra) -> bool {
    match algebra.node(expr) {
        Node::Symbols(_) => false,
        &Node::UpTo(body, max) => {
            max != MANY && max as usize > MODEL_COUNT || has_long_count(body, algebra)
        }
        Node::Concat(parts) | Node::Union(parts) => parts
            .chunk_by(Expr::eq)
            .any(|run| run.len() > MODEL_COUNT || has_long_count(run[0], algebra)),
    }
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
            // Of a run of one item, which is written as a count, only the first is tried.
            let firsts = items
                .iter()
                .enumerate()
                .filter(|&(index, item)| items[..index].last() != Some(item));
            for (index, &item) in firsts {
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
    all.retain(|&cut| cut != expr && algebra.cost(cut) <= algebra.cost(expr));
    all
}
