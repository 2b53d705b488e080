//! What a thread has learnt about a prefilter from the texts that it has seen lately.

use crate::payoff::{Payoff, Terms};

/// The bytes that the DFA could read in the time that it takes to hand it one candidate.
pub(crate) const CANDIDATE_PRICE: usize = 14;

const PREFILTER: Terms = Terms { credit: 224, savings: 3360, rest: 1 << 10, longest_rest: 1 << 17 };

/// One more column in a filter costs as much as a false positive in every so many bytes.
const COLUMN_PRICE: usize = 512;
const SHALLOW_FILTER: Terms = Terms::without_rest(4096, 4096);
const DEEPEST_FILTER: Terms = Terms::without_rest(400, 400);

/// After this many bytes, a shallower filter is tried again.
const RETRY_AFTER: u64 = 128 << 10;

#[derive(Debug, Default)]
pub(crate) struct PrefilterState {
    /// Of the whole prefilter, against the DFA alone.
    pub payoff: Payoff,
    /// Which filter of a bank is in use, and how it has done since it was taken up.
    pub(super) depth: usize,
    filter: Payoff,
}

impl PrefilterState {
    pub(super) fn with_payoff(payoff: Payoff) -> PrefilterState {
        PrefilterState { payoff, ..PrefilterState::default() }
    }

    /// Charges the whole prefilter.
    #[inline(always)]
    pub fn pay(&mut self, price: usize) {
        self.payoff.pay(price, &PREFILTER);
    }

    #[inline(always)]
    pub(super) fn advance(&mut self, scanned: usize) {
        self.filter.advance(scanned);
        if self.filter.clock() > RETRY_AFTER {
            (self.depth, self.filter) = (self.depth.saturating_sub(1), Payoff::default());
        }
    }

    /// Counts a false positive, and takes up the next filter if that would pay.
    #[inline]
    pub(super) fn consider_deepening(&mut self) {
        if !self.filter.pay(COLUMN_PRICE, &SHALLOW_FILTER) {
            (self.depth, self.filter) = (self.depth + 1, Payoff::default());
        }
    }

    /// Counts a false positive of the last filter there is, and returns whether the DFA alone would
    /// do better. The prefilter then rests.
    #[inline]
    pub(super) fn should_give_up(&mut self, price: usize) -> bool {
        let should = !self.filter.pay(price, &DEEPEST_FILTER);
        if should {
            self.payoff.rest(&PREFILTER);
        }
        should
    }
}
