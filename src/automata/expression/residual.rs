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

use std::rc::Rc;

use super::bits::{Bits, Family};
use super::kinds::residuals;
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

/// Sets of primes hold their *ranks*, which are their places in the list.
struct Primes<'a> {
    dfa: &'a Dfa,
    /// Smallest first.
    list: Vec<StateId>,
    /// The rank of each state that is prime.
    ranks: Vec<usize>,
    /// For each prime, each successor of one, and the start: the primes that are within it.
    parts: Vec<Option<Rc<Bits>>>,
    dead: Option<StateId>,
}

impl<'a> Primes<'a> {
    fn new(dfa: &'a Dfa, budget: &mut Budget) -> Option<Primes<'a>> {
        let residuals: Vec<Rc<Bits>> = residuals(dfa, budget)?.into_iter().map(Rc::new).collect();
        let (list, mut family) = primes(&residuals, budget)?;
        let (mut ranks, mut parts) = (vec![0; residuals.len()], vec![None; residuals.len()]);
        list.iter().enumerate().for_each(|(rank, &prime)| ranks[prime as usize] = rank);
        let all = Bits::of(list.len(), 0..list.len());
        let successors = list.iter().flat_map(|&prime| dfa.moves(prime)).map(|it| it.target);
        for whole in list.iter().copied().chain(successors).chain([dfa.start]).map(|it| it as usize)
        {
            if parts[whole].is_some() {
                continue;
            }
            let (mut within, mut candidates) = (Bits::of(list.len(), []), all.clone());
            while let Some(rank) = family.take_within(&mut candidates, &residuals[whole]) {
                within.insert(rank);
                // The smaller primes have had their turn, and what is within a part needs no trial.
                if let Some(smaller) = parts[list[rank] as usize].as_deref() {
                    within.add_all(smaller);
                    candidates.remove_all(smaller);
                }
            }
            budget.work(std::mem::take(&mut family.work)).ok()?;
            budget.store(10 + 2 * within.0.len()).ok()?;
            parts[whole] = Some(Rc::new(within));
        }
        let dead = dfa.states().find(|&state| residuals[state as usize].first().is_none());
        Some(Primes { dfa, list, ranks, parts, dead })
    }

    fn holds(&self, whole: StateId, prime: StateId) -> bool {
        let rank = self.ranks[prime as usize];
        self.parts[whole as usize].as_ref().is_some_and(|parts| parts.has(rank))
    }

    /// For each prime, the primes whose `image` it is within.
    fn holders(
        &self,
        image: impl Fn(StateId) -> StateId,
        budget: &mut Budget,
    ) -> Option<Vec<Bits>> {
        budget.store(self.list.len() * (8 + self.list.len() / 32)).ok()?;
        let mut family = Family::new(self.list.len());
        for &prime in &self.list {
            family.push(self.parts[image(prime) as usize].clone()?);
        }
        Some(family.into_holders())
    }

    /// Those of `primes` that have no other within them. `larger` has the holders of each prime.
    fn smallest(
        &self,
        mut primes: Bits,
        larger: &[Bits],
        budget: &mut Budget,
    ) -> Option<Vec<StateId>> {
        let mut found = Vec::new();
        while let Some(rank) = primes.first() {
            budget.work(2 * primes.cost()).ok()?;
            primes.remove_all(&larger[rank]);
            found.push(self.list[rank]);
        }
        Some(found)
    }

    /// The primes that are within `whole` and within no other such.
    fn largest(&self, whole: StateId, budget: &mut Budget) -> Option<Vec<StateId>> {
        let (mut primes, mut found) =
            (Bits::clone(self.parts[whole as usize].as_ref()?), Vec::new());
        while let Some(rank) = primes.last() {
            budget.work(2 * primes.cost()).ok()?;
            primes.remove_all(self.parts[self.list[rank] as usize].as_ref()?);
            found.push(self.list[rank]);
        }
        Some(found)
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
        let larger = self.holders(|prime| prime, budget)?;
        let entries = self.list.iter().filter(|&&to| self.holds(dfa.start, to));
        let mut edges: Vec<Edge> = entries.map(|&to| (dfa.states().end, EPSILON, to)).collect();
        for column in dfa.alphabet.ids() {
            let all_sources = self.holders(|from| dfa.target(from, column), budget)?;
            for (&to, sources) in self.list.iter().zip(all_sources) {
                let sources = self.smallest(sources, &larger, budget)?;
                let is_needed = |&from: &StateId| {
                    let successor = dfa.target(from, column);
                    successor == to || !sinks.contains(&successor)
                };
                edges.extend(sources.into_iter().filter(is_needed).map(|from| (from, column, to)));
            }
        }
        // Moves into the smallest primes are the first to be tried without.
        edges.sort_by_key(|edge| self.ranks[edge.2 as usize]);
        edges.extend(dfa.edges().filter(|edge| edge.0 == edge.2 && sinks.contains(&edge.0)));
        let is_shortcut =
            |&&(from, column, to): &&Edge| column != EPSILON && dfa.target(from, column) != to;
        let shortcuts: Vec<Vec<Edge>> =
            edges.iter().filter(is_shortcut).map(|&it| vec![it]).collect();
        let accepting = (0..self.list.len()).filter(|&rank| dfa.accepts_at(self.list[rank]));
        let accept =
            [self.smallest(Bits::of(self.list.len(), accepting), &larger, budget)?, sinks].concat();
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

/// The states whose residuals are prime, smallest first, and those residuals.
fn primes(residuals: &[Rc<Bits>], budget: &mut Budget) -> Option<(Vec<StateId>, Family)> {
    let mut by_size: Vec<StateId> = (0..residuals.len() as StateId).collect();
    by_size.sort_by_cached_key(|&state| residuals[state as usize].len());
    let (mut primes, mut family) = (Vec::new(), Family::new(64 * residuals[0].0.len()));
    for state in by_size {
        let residual = &residuals[state as usize];
        if !family.covers(residual) {
            primes.push(state);
            family.push(residual.clone());
        }
        budget.work(std::mem::take(&mut family.work)).ok()?;
    }
    Some((primes, family))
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
