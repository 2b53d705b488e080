//! A sparse NFA for a DFA of any size, made from the residuals of its language.
//!
//! The residual of a DFA state is the words accepted from it. One that is no union of smaller ones
//! is *prime*. The primes make an NFA in which each moves to every prime within its successor, so
//! whenever a prime is active, so is every smaller one. A move is therefore needed only from the
//! smallest primes that have it. For `.*(cat|dog)` that leaves one loop and two chains.

use bit_set::BitSet;

use crate::automata::alphabet::EPSILON;
use crate::automata::dfa::Dfa;
use crate::automata::limits::Budget;
use crate::automata::machine::{Edge, Nfa};
use crate::hash::FastSet;
use crate::nfa::StateId;

/// Returns `None` if `budget` runs out. `dfa` must be minimal.
pub(super) fn prime_nfa(dfa: &Dfa, budget: &mut Budget) -> Option<Nfa> {
    budget.work(dfa.state_count().saturating_pow(2).saturating_mul(4)).ok()?;
    let residuals = residuals(dfa, budget)?;
    let within = |part: StateId, whole: StateId| {
        residuals[part as usize].is_subset(&residuals[whole as usize])
    };
    let mut by_size: Vec<StateId> = dfa.states().collect();
    by_size.sort_by_cached_key(|&state| residuals[state as usize].count());
    let mut primes = Vec::new();
    let mut parts = vec![BitSet::<u64>::default(); dfa.state_count()];
    for state in by_size {
        budget.work(primes.len() * (2 + residuals[state as usize].get_ref().len() / 64)).ok()?;
        let mut covered = BitSet::default();
        for &prime in primes.iter().filter(|&&prime| within(prime, state)) {
            covered.union_with(&residuals[prime as usize]);
            parts[state as usize].insert(prime as usize);
        }
        if !residuals[state as usize].is_subset(&covered) {
            primes.push(state);
            parts[state as usize].insert(state as usize);
        }
    }
    let holds = |whole: StateId, prime: StateId| parts[whole as usize].contains(prime as usize);
    let mut smallest = |has: &dyn Fn(StateId) -> bool| {
        let mut found: Vec<StateId> = Vec::new();
        for &prime in primes.iter().filter(|&&prime| has(prime)) {
            if !found.iter().any(|&smaller| holds(prime, smaller)) {
                found.push(prime);
            }
        }
        budget.work(primes.len() * (2 + found.len())).ok().map(|()| found)
    };

    // A state that only loops accepts its whole residual unaided, so no part need join it.
    let is_dead = |state: StateId| residuals[state as usize].is_empty();
    let only_loops =
        |state| dfa.moves(state).iter().all(|it| it.target == state || is_dead(it.target));
    let sinks: Vec<StateId> = primes.iter().copied().filter(|&prime| only_loops(prime)).collect();
    let start = dfa.states().end;
    let mut edges = Vec::new();
    for &to in &primes {
        edges.extend(holds(dfa.start, to).then_some((start, EPSILON, to)));
        for column in dfa.alphabet.ids() {
            let sources = smallest(&|from| holds(dfa.target(from, column), to))?;
            let is_needed = |&from: &StateId| {
                let successor = dfa.target(from, column);
                successor == to || !sinks.contains(&successor)
            };
            let sources = sources.into_iter().filter(is_needed);
            edges.extend(sources.map(|from| (from, column, to)));
        }
    }
    let mut accepting = vec![false; dfa.state_count() + 1];
    for &state in smallest(&|prime| dfa.accepts_at(prime))?.iter().chain(&sinks) {
        accepting[state as usize] = true;
    }
    edges.extend(dfa.edges().filter(|edge| edge.0 == edge.2 && sinks.contains(&edge.0)));
    let is_own = |&(from, column, to): &Edge| column == EPSILON || dfa.target(from, column) == to;
    let shortcuts: Vec<Edge> = edges.iter().copied().filter(|edge| !is_own(edge)).collect();
    let mut nfa = Nfa::from_edges(dfa.alphabet.clone(), start, accepting, edges, budget.limits);
    drop_needless(&mut nfa, &shortcuts, dfa, budget);
    Some(nfa.with_limits(dfa.limits))
}

/// Takes from `nfa` those of `edges` that it can accept the words of `dfa` without, for as long as
/// `budget` lasts.
fn drop_needless(nfa: &mut Nfa, edges: &[Edge], dfa: &Dfa, budget: &mut Budget) {
    let check_cost = 100 * dfa.state_count() * dfa.alphabet.columns().len();
    if edges.is_empty() || budget.work(check_cost).is_err() {
        return;
    }
    let dropped = FastSet::from_iter(edges);
    let kept = nfa.edges().filter(|edge| !dropped.contains(edge)).collect();
    let without = nfa.with_edges(nfa.accepting.clone(), kept);
    let whole = dfa.0.clone().with_limits(budget.limits);
    if whole.inclusion_counterexample(&without) == Ok(None) {
        *nfa = without;
    } else if edges.len() > 1 {
        let (front, back) = edges.split_at(edges.len() / 2);
        drop_needless(nfa, front, dfa, budget);
        drop_needless(nfa, back, dfa, budget);
    }
}

/// Each state's residual, as the subsets of the reversed machine that the state is in. Each of
/// those stands for some words, which all of its members accept and no other state does.
fn residuals(dfa: &Dfa, budget: &mut Budget) -> Option<Vec<BitSet<u64>>> {
    let reversed = dfa.reverse();
    let added = reversed.state_count() - dfa.state_count();
    let mut residuals = vec![BitSet::default(); dfa.state_count()];
    for (index, subset) in reversed.determinize(budget).ok()?.1.iter().enumerate() {
        for state in subset.iter().filter_map(|&state| (state as usize).checked_sub(added)) {
            residuals[state].insert(index);
        }
    }
    Some(residuals)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_language_is_kept() {
        let mut rng = fastrand::Rng::with_seed(1);
        let alphabet: crate::automata::Alphabet = "ab".parse().unwrap();
        for _ in 0..3000 {
            let count = rng.u32(1..7);
            let edge = |_| (rng.u32(..count), rng.u32(..2), rng.u32(..count));
            let edges = (0..3 * count).map(edge).collect();
            let accepting = (0..count).map(|_| rng.bool()).collect();
            let nfa = Nfa::from_edges(alphabet.clone(), 0, accepting, edges, Default::default());
            let primes = prime_nfa(&nfa.minimize().unwrap(), &mut Budget::new(nfa.limits)).unwrap();
            assert_eq!(primes.equivalence_counterexample(&nfa), Ok(None), "{nfa}");
        }
    }
}
