//! Takes from an NFA the moves that it can accept its words without.
//!
//! Each trial is a comparison of languages, whose cost grows as the square of a count. So the trials
//! are run on a model in which long counts are cut short, and only their outcome on the NFA itself.

use crate::automata::alphabet::ColumnId;
use crate::automata::dfa::Dfa;
use crate::automata::limits::Budget;
use crate::automata::machine::{Edge, Nfa};
use crate::hash::FastSet;
use crate::nfa::StateId;

/// The count that a model has in place of any greater.
pub(super) const MODEL_COUNT: usize = 12;

/// For all the trials on one NFA, in states of a budget.
const EFFORT: usize = 12_000;

/// `nfa` without as many of the `doubtful` sets of moves as it can spare, the earlier first. It has the words of `dfa`.
pub(super) fn pruned(nfa: Nfa, doubtful: &[Vec<Edge>], dfa: &Dfa, budget: &mut Budget) -> Nfa {
    let trials = || Budget::trial(dfa.limits, EFFORT);
    if let Some(model) = with_short_chains(&nfa)
        && let Ok(words) = model.minimize_within(&mut trials())
    {
        let shared: FastSet<Edge> = model.edges().collect();
        let doubtful: Vec<Vec<Edge>> =
            doubtful.iter().filter(|it| shared.contains(&it[0])).cloned().collect();
        let mut needless = FastSet::default();
        find_needless(&model, &doubtful, &words, &mut needless, &mut trials());
        let smaller = without(&nfa, &needless);
        if needless.is_empty() || dfa.is_within(&smaller, budget) == Ok(true) {
            return smaller;
        }
    }
    let mut needless = FastSet::default();
    find_needless(&nfa, doubtful, dfa, &mut needless, &mut trials());
    without(&nfa, &needless)
}

fn without(nfa: &Nfa, dropped: &FastSet<Edge>) -> Nfa {
    nfa.with_edges(nfa.accepting.clone(), nfa.edges().filter(|it| !dropped.contains(it)).collect())
}

/// Adds some of the sets `edges` to `needless`, for as long as `budget` lasts.
fn find_needless(
    nfa: &Nfa,
    edges: &[Vec<Edge>],
    dfa: &Dfa,
    needless: &mut FastSet<Edge>,
    budget: &mut Budget,
) {
    if edges.is_empty()
        || budget.work(20 * (nfa.edges().count() + nfa.state_count() + dfa.state_count())).is_err()
    {
        return;
    }
    needless.extend(edges.iter().flatten());
    if dfa.is_within(&without(nfa, needless), budget) != Ok(true) {
        edges.iter().flatten().for_each(|edge| _ = needless.remove(edge));
        if edges.len() > 1 {
            let (front, back) = edges.split_at(edges.len() / 2);
            find_needless(nfa, front, dfa, needless, budget);
            find_needless(nfa, back, dfa, needless, budget);
        }
    }
}

/// `nfa` with a short cut in each long chain of like moves, if it has any.
fn with_short_chains(nfa: &Nfa) -> Option<Nfa> {
    let turned = nfa.transposed();
    // A link has one arrow in and one out, which read the same.
    let link = |state: StateId| -> Option<(StateId, Vec<ColumnId>)> {
        let ([before], [after]) = (&turned.arrows(state)[..], &nfa.arrows(state)[..]) else {
            return None;
        };
        (before.1 == after.1 && !nfa.accepts_at(state) && state != nfa.start).then(|| after.clone())
    };
    let next: Vec<Option<StateId>> = nfa.states().map(|state| Some(link(state)?.0)).collect();
    let followers: FastSet<StateId> = next.iter().flatten().copied().collect();
    let (mut jumps, mut skipped) = (vec![None; nfa.state_count()], FastSet::default());
    for first in nfa.states().filter(|it| next[*it as usize].is_some() && !followers.contains(it)) {
        let chain: Vec<StateId> =
            std::iter::successors(Some(first), |&it| next[it as usize]).collect();
        if let Some([from, middle @ .., to]) = chain.get(MODEL_COUNT..).filter(|it| it.len() > 2) {
            jumps[*from as usize] = Some(*to);
            skipped.extend(middle.iter().copied());
        }
    }
    let edges = nfa.edges().filter(|edge| !skipped.contains(&edge.0));
    let edges = edges.map(|(from, column, to)| (from, column, jumps[from as usize].unwrap_or(to)));
    (!skipped.is_empty()).then(|| nfa.with_edges(nfa.accepting.clone(), edges.collect()))
}
