//! The residuals of a DFA's states, as finite sets that can be compared.
//!
//! A word's *kind* is the set of states that accept it, and a residual is the kinds that its state is
//! in. A kind that is a union of others tells no states apart, and nor does any that it leads to.
//! With those left out, a count of n brings about n kinds, provided that the parts are found first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::rc::Rc;

use super::bits::{Bits, Family};
use super::preimage::Preimage;
use crate::automata::alphabet::{ColumnId, EPSILON};
use crate::automata::dfa::Dfa;
use crate::automata::limits::Budget;
use crate::hash::FastSet;

/// Returns `None` if `budget` runs out.
pub(super) fn residuals(dfa: &Dfa, budget: &mut Budget) -> Option<Vec<Bits>> {
    budget.store(8 * dfa.state_count() * dfa.alphabet.columns().len()).ok()?;
    let preimages: Vec<Preimage> = dfa.alphabet.ids().map(|it| Preimage::new(dfa, it)).collect();
    // Each order is many times better than the other on some languages, so the two race. Whichever has
    // done less goes next, which keeps the loser from costing more than the winner.
    let mut searches =
        [Order::Smallest, Order::AlongRuns].map(|order| Search::new(dfa, &preimages, order));
    while searches.iter().all(|it| !it.pending.is_empty()) {
        searches.iter_mut().min_by_key(|search| search.work)?.step(budget)?;
    }
    searches.into_iter().find(|it| it.pending.is_empty()).map(|it| it.kinds.into_holders())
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
    /// One for each symbol.
    preimages: &'a [Preimage],
    order: Order,
    kinds: Family,
    seen: FastSet<Rc<Bits>>,
    /// Each with its rank, and the first symbol of its word.
    pending: BinaryHeap<Reverse<(usize, Rc<Bits>, ColumnId)>>,
    /// The steps of a budget that it has taken.
    work: usize,
}

impl<'a> Search<'a> {
    fn new(dfa: &Dfa, preimages: &'a [Preimage], order: Order) -> Search<'a> {
        let accepting = Bits::of(dfa.state_count(), dfa.accept_states().map(|it| it as usize));
        let accepting = Rc::new(accepting);
        let seen = FastSet::from_iter([accepting.clone()]);
        Search {
            preimages,
            order,
            kinds: Family::new(dfa.state_count()),
            seen,
            pending: [Reverse((0, accepting, EPSILON))].into(),
            work: 0,
        }
    }

    /// Looks at the next set, which is a kind unless it is a union of those that it has.
    fn step(&mut self, budget: &mut Budget) -> Option<()> {
        let (Reverse((_, kind, first)), before) = (self.pending.pop()?, self.work);
        if !self.kinds.covers(&kind) {
            self.add(kind, first, budget)?;
        }
        self.work += 1 + std::mem::take(&mut self.kinds.work);
        budget.work(self.work - before).ok()
    }

    fn add(&mut self, kind: Rc<Bits>, first: ColumnId, budget: &mut Budget) -> Option<()> {
        for (preimage, column) in self.preimages.iter().zip(0..) {
            self.work += preimage.cost(&kind) + 4 * kind.cost();
            let longer = Rc::new(preimage.of(&kind));
            if self.seen.insert(longer.clone()) {
                budget.store(20 + 8 * kind.0.len()).ok()?;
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
