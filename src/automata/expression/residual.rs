//! Sparse NFAs for a DFA of any size, made from the residuals of its language.
//!
//! The residual of a DFA state is the words accepted from it. One that is no union of smaller ones
//! is *prime*. The primes make an NFA in which each moves to every prime within its successor, so
//! whenever a prime is active, so is every smaller one. A move is therefore needed only from the
//! smallest primes that have it. For `.*(cat|dog)` that leaves one loop and two chains.
//!
//! That does badly by a long count, whose primes are each within the next: a move into it fans out to
//! them all. So in a second NFA a prime moves only to the largest primes within its successor, and a
//! move to a smaller prime may be skipped, which makes the count a chain of `x?`.

use super::kinds::{Bits, residuals};
use super::pruning::pruned;
use crate::automata::alphabet::{ColumnId, EPSILON};
use crate::automata::dfa::Dfa;
use crate::automata::limits::Budget;
use crate::automata::machine::{Edge, Nfa};
use crate::nfa::StateId;

/// Returns `None` if `budget` runs out. `dfa` must be minimal.
pub(super) fn prime_nfas(dfa: &Dfa, budget: &mut Budget) -> Option<[Nfa; 2]> {
    let primes = Primes::new(dfa, budget)?;
    Some([primes.with_fewest_sources(budget)?, primes.with_fewest_targets(budget)?])
}

struct Primes<'a> {
    dfa: &'a Dfa,
    /// Smallest first.
    list: Vec<StateId>,
    /// For each prime, each successor of one, and the start: the primes that are within it.
    parts: Vec<Option<Bits>>,
    dead: Option<StateId>,
}

impl<'a> Primes<'a> {
    fn new(dfa: &'a Dfa, budget: &mut Budget) -> Option<Primes<'a>> {
        let residuals = residuals(dfa, budget)?;
        let (list, mut parts) = (primes(&residuals, budget)?, vec![None; dfa.state_count()]);
        let successors = list.iter().flat_map(|&prime| dfa.moves(prime)).map(|it| it.target);
        for whole in successors.chain(list.iter().copied()).chain([dfa.start]).map(|it| it as usize)
        {
            if parts[whole].is_none() {
                budget.work(list.len() * residuals[whole].cost()).ok()?;
                budget.store(dfa.state_count() / 32).ok()?;
                let within = list
                    .iter()
                    .map(|&it| it as usize)
                    .filter(|&it| residuals[it].is_within(&residuals[whole]));
                parts[whole] = Some(Bits::of(dfa.state_count(), within));
            }
        }
        let dead = dfa.states().find(|&state| residuals[state as usize].len() == 0);
        Some(Primes { dfa, list, parts, dead })
    }

    fn holds(&self, whole: StateId, prime: StateId) -> bool {
        self.parts[whole as usize].as_ref().is_some_and(|parts| parts.has(prime as usize))
    }

    /// Those of `primes`, which are in order of size, that no earlier one `beats`.
    fn extremes(
        &self,
        primes: impl Iterator<Item = StateId>,
        beats: impl Fn(StateId, StateId) -> bool,
        budget: &mut Budget,
    ) -> Option<Vec<StateId>> {
        let (mut found, mut steps) = (Vec::new(), 0);
        for prime in primes {
            steps += 1 + found.len();
            if !found.iter().any(|&earlier| beats(earlier, prime)) {
                found.push(prime);
            }
        }
        budget.work(steps).ok().map(|()| found)
    }

    fn smallest(&self, has: impl Fn(StateId) -> bool, budget: &mut Budget) -> Option<Vec<StateId>> {
        budget.work(self.list.len()).ok()?;
        let primes = self.list.iter().copied().filter(|&prime| has(prime));
        self.extremes(primes, |smaller, prime| self.holds(prime, smaller), budget)
    }

    /// Those that are within `whole` and within no other such.
    fn largest(&self, whole: StateId, budget: &mut Budget) -> Option<Vec<StateId>> {
        budget.work(self.list.len()).ok()?;
        let primes = self.list.iter().rev().copied().filter(|&prime| self.holds(whole, prime));
        self.extremes(primes, |larger, prime| self.holds(larger, prime), budget)
    }

    /// The start is a new state, after those of the DFA.
    fn nfa(&self, accept: impl IntoIterator<Item = StateId>, edges: Vec<Edge>) -> Nfa {
        let Nfa { alphabet, limits, .. } = &self.dfa.0;
        let mut accepting = vec![false; self.dfa.state_count() + 1];
        accept.into_iter().for_each(|state| accepting[state as usize] = true);
        Nfa::from_edges(alphabet.clone(), self.dfa.states().end, accepting, edges, *limits)
    }

    fn with_fewest_sources(&self, budget: &mut Budget) -> Option<Nfa> {
        let dfa = self.dfa;
        // A state that only loops accepts its whole residual unaided, so no part need join it.
        let only_loops = |&state: &StateId| {
            dfa.moves(state).iter().all(|it| it.target == state || Some(it.target) == self.dead)
        };
        let sinks: Vec<StateId> = self.list.iter().copied().filter(only_loops).collect();
        let mut edges = Vec::new();
        for &to in &self.list {
            edges.extend(self.holds(dfa.start, to).then_some((dfa.states().end, EPSILON, to)));
            for column in dfa.alphabet.ids() {
                let sources =
                    self.smallest(|from| self.holds(dfa.target(from, column), to), budget)?;
                let is_needed = |&from: &StateId| {
                    let successor = dfa.target(from, column);
                    successor == to || !sinks.contains(&successor)
                };
                edges.extend(sources.into_iter().filter(is_needed).map(|from| (from, column, to)));
            }
        }
        edges.extend(dfa.edges().filter(|edge| edge.0 == edge.2 && sinks.contains(&edge.0)));
        let is_shortcut =
            |&&(from, column, to): &&Edge| column != EPSILON && dfa.target(from, column) != to;
        let shortcuts: Vec<Vec<Edge>> =
            edges.iter().filter(is_shortcut).map(|&it| vec![it]).collect();
        let accept = [self.smallest(|prime| dfa.accepts_at(prime), budget)?, sinks].concat();
        Some(pruned(self.nfa(accept, edges), &shortcuts, dfa, budget))
    }

    fn with_fewest_targets(&self, budget: &mut Budget) -> Option<Nfa> {
        let dfa = self.dfa;
        let entry = |to| vec![(dfa.states().end, EPSILON, to)];
        let mut arrows: Vec<Vec<Edge>> =
            self.largest(dfa.start, budget)?.into_iter().map(entry).collect();
        let mut accept = Vec::new();
        for &from in &self.list {
            let mut targets = Vec::new();
            for step in dfa.moves(from) {
                targets.extend(self.largest(step.target, budget)?);
            }
            targets.sort_unstable();
            targets.dedup();
            let can_move = |from, column, to| self.holds(dfa.target(from, column), to);
            let skips: Vec<StateId> =
                targets.iter().copied().filter(|&to| to != from && self.holds(from, to)).collect();
            budget.work(targets.len() * dfa.moves(from).len() * (1 + skips.len())).ok()?;
            for &to in &targets {
                let is_needed = |&column: &ColumnId| {
                    can_move(from, column, to)
                        && !skips.iter().any(|&skip| can_move(skip, column, to))
                };
                let columns = dfa
                    .alphabet
                    .ids()
                    .filter(is_needed)
                    .chain(skips.contains(&to).then_some(EPSILON));
                arrows.push(columns.map(|column| (from, column, to)).collect());
            }
            accept.extend((dfa.accepts_at(from) && !dfa.accepts_any(&skips)).then_some(from));
        }
        arrows.retain(|arrow| !arrow.is_empty());
        Some(pruned(self.nfa(accept, arrows.concat()), &arrows, dfa, budget))
    }
}

/// The states whose residuals are prime, smallest first.
fn primes(residuals: &[Bits], budget: &mut Budget) -> Option<Vec<StateId>> {
    let mut by_size: Vec<StateId> = (0..residuals.len() as StateId).collect();
    by_size.sort_by_cached_key(|&state| residuals[state as usize].len());
    let mut primes: Vec<StateId> = Vec::new();
    for state in by_size {
        let residual = &residuals[state as usize];
        budget.work(primes.len() * residual.cost() / 2).ok()?;
        if !residual.is_union_of(primes.iter().rev().map(|&it| &residuals[it as usize])) {
            primes.push(state);
        }
    }
    Some(primes)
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
            let primes = prime_nfas(&nfa.minimize().unwrap(), &mut Budget::new(nfa.limits));
            for primes in primes.unwrap() {
                assert_eq!(primes.equivalence_counterexample(&nfa), Ok(None), "{nfa}");
            }
        }
    }
}
