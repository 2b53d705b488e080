//! Acceleration: crossing a state that loops on most of the text, such as the one inside `.*` or
//! `[^"]*`, with vector compares.
//!
//! Only bytes whose transition is known to be the same plain loop are crossed, so no result can
//! change. A state whose crossings are too short to pay goes back to stepping.

use std::num::NonZero;

use super::store::{Store, grow};
use super::transition::{Row, Tags, Transition, TransitionId};
use crate::nfa::{Alphabet, Class};
use crate::payoff::{Payoff, Terms};
use crate::tuning::Knob;
use crate::unicode::CharSet;
use crate::vector::{ByteSet, Kernel};

/// The bytes that could be stepped over in the time that it takes to set out.
const PRICE: usize = 10;

/// A state that is stepped through for this long without a stop is accelerated again.
pub(super) const REST: Knob = Knob::new(4096, 1);

const TERMS: Terms = Terms { credit: 40, savings: 960, rest: 4096, longest_rest: 4096 };

#[derive(Debug)]
struct Accelerator {
    exits: ByteSet,
    /// The tags of the loops that are crossed.
    tags: Tags,
    payoff: Payoff,
}

impl Accelerator {
    fn covers(&self, transition: Transition, row: Row) -> bool {
        transition.next == row
            && transition.tags & !Tags::ACCELERATED == self.tags
            && transition.saves == Transition::NO_SAVES
    }

    /// Tags the state's loops, or takes their tags away, to suit its payoff.
    #[cold]
    fn retag(&self, store: &mut Store, row: Row) {
        for transition in &mut store.table[row as usize..][..store.stride as usize] {
            if self.covers(*transition, row) {
                transition.tags = self.tags | Tags::ACCELERATED.when(self.payoff.is_on());
            }
        }
    }
}

/// Those of one DFA's states.
#[derive(Debug)]
pub(super) struct Accelerators {
    all: Vec<Accelerator>,
    kernel: Kernel<ByteSet>,
}

impl Accelerators {
    pub fn new(kernel: Kernel<ByteSet>) -> Accelerators {
        Accelerators { all: Vec::new(), kernel }
    }

    pub fn clear(&mut self) {
        self.all = Vec::new();
    }

    #[inline(always)]
    fn index_of(store: &mut Store, row: Row) -> Option<usize> {
        Some(usize::from(store.info(row).accelerator?.get()) - 1)
    }

    /// Takes note of a new transition that leads back to its own state. If it was for a character
    /// that had to be decoded, `non_ascii` is all such characters that the text can have.
    pub fn learn_loop(
        &mut self,
        store: &mut Store,
        id: TransitionId,
        alphabet: &Alphabet,
        non_ascii: Option<CharSet>,
    ) {
        let Transition { next: row, tags, saves } = store.table[id];
        if tags.has(Tags::RECORD) || saves != Transition::NO_SAVES {
            return;
        }
        if store.info(row).accelerator.is_none()
            && let Ok(number) = u16::try_from(self.all.len() + 1)
            && grow(&mut self.all, 1, &mut store.bytes_left)
        {
            self.all.push(Accelerator { exits: ByteSet::ALL, tags, payoff: Payoff::default() });
            store.info(row).accelerator = NonZero::new(number);
        }
        let own = Self::index_of(store, row).map(|index| &mut self.all[index]);
        let Some(own) = own.filter(|own| own.tags == tags) else { return };
        let (classes, class) = (alphabet.byte_classes(), (id - row as usize) as Class);
        let mut stays = ByteSet::from_fn(|byte| classes[usize::from(byte)] == class);
        let loops = |class: Class| own.covers(store.table[row as usize + usize::from(class)], row);
        if non_ascii.is_some_and(|set| alphabet.classes_meeting(&set).all(loops)) {
            stays = stays.union(&ByteSet::NON_ASCII);
        }
        own.exits = own.exits.difference(&stays);
        own.payoff = Payoff::default();
        own.retag(store, row);
    }

    /// Counts [`REST`] bytes that were stepped over, ending in the state `row`.
    #[cold]
    pub fn count_rest(&mut self, store: &mut Store, row: Row) {
        if let Some(index) = Self::index_of(store, row) {
            self.all[index].payoff.advance(REST.get());
            self.all[index].retag(store, row);
        }
    }

    /// The first byte from `from` that is not known to loop in the state `row`.
    #[inline]
    pub fn cross(&mut self, store: &mut Store, row: Row, text: &[u8], from: usize) -> usize {
        let Some(index) = Self::index_of(store, row) else { return from };
        let own = &mut self.all[index];
        let end = self.kernel.find(&own.exits, text, from).first().unwrap_or(text.len());
        own.payoff.advance(end - from);
        if !own.payoff.pay(PRICE, &TERMS) {
            own.retag(store, row);
        }
        end
    }
}
