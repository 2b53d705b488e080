//! The residuals of a DFA's states, as finite sets that can be compared.
//!
//! A word's *kind* is the set of states that accept it, and a residual is the kinds that its state is
//! in. A kind that is a union of others tells no states apart, and nor does any that it leads to.
//! With those left out, a count of n brings about n kinds, provided that the parts are found first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::automata::alphabet::{ColumnId, EPSILON};
use crate::automata::dfa::Dfa;
use crate::automata::limits::Budget;
use crate::hash::FastSet;

/// Returns `None` if `budget` runs out.
pub(super) fn residuals(dfa: &Dfa, budget: &mut Budget) -> Option<Vec<Bits>> {
    // Each order is many times better than the other on some languages, so the two race.
    let mut searches = [Order::Smallest, Order::AlongRuns].map(|order| Search::new(dfa, order));
    let kinds = loop {
        if let Some(done) = searches.iter().find(|it| it.pending.is_empty()) {
            break &done.kinds;
        }
        searches.iter_mut().try_for_each(|search| search.step(budget))?;
    };
    let residual =
        |state: usize| Bits::of(kinds.len(), (0..kinds.len()).filter(|&it| kinds[it].has(state)));
    Some((0..dfa.state_count()).map(residual).collect())
}

/// Which kinds are looked at first.
#[derive(Clone, Copy)]
enum Order {
    Smallest,
    /// Those of words that begin with a repeated symbol, and then the oldest.
    AlongRuns,
}

/// Finds kinds by putting each symbol before the words of those that it has.
struct Search<'a> {
    dfa: &'a Dfa,
    order: Order,
    kinds: Vec<Bits>,
    seen: FastSet<Bits>,
    /// Each with its rank, and the first symbol of its word.
    pending: BinaryHeap<Reverse<(usize, Bits, ColumnId)>>,
}

impl<'a> Search<'a> {
    fn new(dfa: &'a Dfa, order: Order) -> Search<'a> {
        let accepting = Bits::of(dfa.state_count(), dfa.accept_states().map(|it| it as usize));
        let seen = FastSet::from_iter([accepting.clone()]);
        Search {
            dfa,
            order,
            kinds: Vec::new(),
            seen,
            pending: [Reverse((0, accepting, EPSILON))].into(),
        }
    }

    /// Goes on until it has one more kind, or all of them.
    fn step(&mut self, budget: &mut Budget) -> Option<()> {
        while let Some(Reverse((_, kind, first))) = self.pending.pop() {
            budget.work(self.kinds.len() * kind.cost()).ok()?;
            if !kind.is_union_of(self.kinds.iter().rev()) {
                return self.add(kind, first, budget);
            }
        }
        Some(())
    }

    fn add(&mut self, kind: Bits, first: ColumnId, budget: &mut Budget) -> Option<()> {
        let (dfa, count) = (self.dfa, self.dfa.state_count());
        for column in dfa.alphabet.ids() {
            budget.work(count).ok()?;
            let sources =
                dfa.states().filter(|&state| kind.has(dfa.target(state, column) as usize));
            let longer = Bits::of(count, sources.map(|it| it as usize));
            if self.seen.insert(longer.clone()) {
                budget.store(10 + count / 8).ok()?;
                let rank = match self.order {
                    Order::Smallest => longer.len() as usize,
                    Order::AlongRuns if column == first => 0,
                    Order::AlongRuns => self.seen.len(),
                };
                self.pending.push(Reverse((rank, longer, column)));
            }
        }
        self.kinds.push(kind);
        Some(())
    }
}

/// A set of numbers below some bound. Those that are compared have the same bound.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct Bits(Vec<u64>);

impl Bits {
    pub fn of(bound: usize, members: impl IntoIterator<Item = usize>) -> Bits {
        let mut words = vec![0; bound.div_ceil(64)];
        members.into_iter().for_each(|member| words[member / 64] |= 1 << (member % 64));
        Bits(words)
    }

    pub fn has(&self, member: usize) -> bool {
        self.0[member / 64] >> (member % 64) & 1 != 0
    }

    pub fn len(&self) -> u32 {
        self.0.iter().map(|word| word.count_ones()).sum()
    }

    /// The steps of a budget that one comparison takes.
    pub fn cost(&self) -> usize {
        2 + self.0.len() / 16
    }

    pub fn is_within(&self, whole: &Bits) -> bool {
        self.0.iter().zip(&whole.0).all(|(part, whole)| part & !whole == 0)
    }

    /// Whether those of `sets` that are within this one cover it.
    pub fn is_union_of<'a>(&self, sets: impl Iterator<Item = &'a Bits> + Clone) -> bool {
        // Sets that stick out of this one tend to do so in the same place.
        let mut suspect = 0;
        let mut fits = |set: &Bits| {
            let sticks_out = |&index: &usize| set.0[index] & !self.0[index] != 0;
            let place = (suspect..self.0.len()).chain(0..suspect).find(sticks_out);
            suspect = place.unwrap_or(suspect);
            place.is_none()
        };
        let mut left = self.clone();
        for index in 0..left.0.len() {
            while left.0[index] != 0 {
                let member = 64 * index + left.0[index].trailing_zeros() as usize;
                let Some(part) = sets.clone().find(|it| it.has(member) && fits(it)) else {
                    return false;
                };
                left.0.iter_mut().zip(&part.0).for_each(|(left, part)| *left &= !part);
            }
        }
        true
    }
}
