//! A sparse NFA for a DFA of any size, made from the residuals of its language.
//!
//! The residual of a DFA state is the words accepted from it. One that is no union of smaller ones
//! is *prime*. The primes make an NFA in which each moves to every prime within its successor, so
//! whenever a prime is active, so is every smaller one. A move is therefore needed only from the
//! smallest primes that have it. For `.*(cat|dog)` that leaves one loop and two chains.

use std::collections::VecDeque;
use std::collections::hash_map::Entry;

use crate::automata::alphabet::EPSILON;
use crate::automata::dfa::Dfa;
use crate::automata::limits::Budget;
use crate::automata::machine::{Edge, Nfa};
use crate::hash::{FastMap, FastSet};
use crate::nfa::StateId;

/// Returns `None` if `budget` runs out. `dfa` must be minimal.
pub(super) fn prime_nfa(dfa: &Dfa, budget: &mut Budget) -> Option<Nfa> {
    let residuals = residuals(dfa, budget)?;
    let primes = primes(&residuals, budget)?;
    // For the start and each successor of a prime, the primes that are within it.
    let mut parts = FastMap::<StateId, Bits>::default();
    let successors = primes.iter().flat_map(|&prime| dfa.moves(prime)).map(|it| it.target);
    for whole in successors.chain(primes.iter().copied()).chain([dfa.start]) {
        if let Entry::Vacant(entry) = parts.entry(whole) {
            budget.work(primes.len() * residuals[0].cost()).ok()?;
            budget.store(dfa.state_count() / 32).ok()?;
            let within = |&&prime: &&StateId| {
                residuals[prime as usize].is_within(&residuals[whole as usize])
            };
            entry.insert(Bits::of(
                dfa.state_count(),
                primes.iter().filter(within).map(|&it| it as usize),
            ));
        }
    }
    let none = Bits::of(dfa.state_count(), []);
    let parts: Vec<&Bits> = dfa.states().map(|state| parts.get(&state).unwrap_or(&none)).collect();
    let holds = |whole: StateId, prime: StateId| parts[whole as usize].has(prime as usize);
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
    let is_dead = |state: StateId| residuals[state as usize].len() == 0;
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
    if edges.is_empty() || budget.work(100 * nfa.edges().count() + 20 * dfa.state_count()).is_err()
    {
        return;
    }
    let dropped = FastSet::from_iter(edges);
    let kept = nfa.edges().filter(|edge| !dropped.contains(edge)).collect();
    let without = nfa.with_edges(nfa.accepting.clone(), kept);
    if dfa.is_within(&without, budget) == Ok(true) {
        *nfa = without;
    } else if edges.len() > 1 {
        let (front, back) = edges.split_at(edges.len() / 2);
        drop_needless(nfa, front, dfa, budget);
        drop_needless(nfa, back, dfa, budget);
    }
}

/// Each state's residual, as the *kinds* of word that it accepts. A word's kind is the set of states
/// that accept it. A kind that is a union of others tells no states apart, and nor does any that
/// it leads to. So those are left out, and a count of n brings about n kinds.
fn residuals(dfa: &Dfa, budget: &mut Budget) -> Option<Vec<Bits>> {
    let count = dfa.state_count();
    let accepting = Bits::of(count, dfa.accept_states().map(|it| it as usize));
    let (mut seen, mut pending) =
        (FastSet::from_iter([accepting.clone()]), VecDeque::from([accepting]));
    let mut kinds: Vec<Bits> = Vec::new();
    while let Some(kind) = pending.pop_front() {
        budget.work(kinds.len() * kind.cost()).ok()?;
        if kind.is_union_of(kinds.iter().rev()) {
            continue;
        }
        for column in dfa.alphabet.ids() {
            budget.work(count).ok()?;
            let sources =
                dfa.states().filter(|&state| kind.has(dfa.target(state, column) as usize));
            let longer = Bits::of(count, sources.map(|it| it as usize));
            if seen.insert(longer.clone()) {
                budget.store(10 + count / 8).ok()?;
                pending.push_back(longer);
            }
        }
        kinds.push(kind);
    }
    let residual =
        |state: usize| Bits::of(kinds.len(), (0..kinds.len()).filter(|&it| kinds[it].has(state)));
    Some((0..count).map(residual).collect())
}

/// The states whose residuals are prime, smallest first.
fn primes(residuals: &[Bits], budget: &mut Budget) -> Option<Vec<StateId>> {
    let mut by_size: Vec<StateId> = (0..residuals.len() as StateId).collect();
    by_size.sort_by_cached_key(|&state| residuals[state as usize].len());
    let mut primes: Vec<StateId> = Vec::new();
    for state in by_size {
        let (residual, mut tried) = (&residuals[state as usize], 0);
        let smaller =
            primes.iter().rev().map(|&it| &residuals[it as usize]).inspect(|_| tried += 1);
        if !residual.is_union_of(smaller) {
            primes.push(state);
        }
        budget.work(tried * residual.cost()).ok()?;
    }
    Some(primes)
}

/// A set of numbers below some bound. Those that are compared have the same bound.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Bits(Vec<u64>);

impl Bits {
    fn of(bound: usize, members: impl IntoIterator<Item = usize>) -> Bits {
        let mut words = vec![0; bound.div_ceil(64)];
        members.into_iter().for_each(|member| words[member / 64] |= 1 << (member % 64));
        Bits(words)
    }

    fn has(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 != 0
    }

    fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// The steps of a budget that one comparison takes.
    fn cost(&self) -> usize {
        2 + self.0.len() / 16
    }

    fn is_within(&self, whole: &Bits) -> bool {
        self.0.iter().zip(&whole.0).all(|(part, whole)| part & !whole == 0)
    }

    /// Whether those of `sets` that are within this one cover it.
    fn is_union_of<'a>(&self, mut sets: impl Iterator<Item = &'a Bits>) -> bool {
        let mut left = self.clone();
        while left.0.iter().any(|&word| word != 0) {
            let Some(part) = sets.find(|it| it.is_within(self)) else { return false };
            left.0.iter_mut().zip(&part.0).for_each(|(left, part)| *left &= !part);
        }
        true
    }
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
