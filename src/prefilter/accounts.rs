//! How a prefilter has done on the texts that a thread has seen lately.

use crate::payoff::{Payoff, Terms};

/// The bytes that the DFA could read in the time that it takes to hand it one candidate.
pub(crate) const CANDIDATE_PRICE: usize = 14;

const PREFILTER: Terms = Terms { credit: 448, savings: 3360, rest: 2 << 10, longest_rest: 1 << 18 };

/// One more column in a filter costs as much as a false positive in every so many bytes.
const COLUMN_PRICE: usize = 768;
const SHALLOW_FILTER: Terms = Terms::without_rest(6144, 6144);
const DEEPEST_FILTER: Terms = Terms::without_rest(400, 400);

/// After this many bytes, a shallower filter is tried again.
const RETRY_AFTER: u64 = 128 << 10;

/// The credit is for about as many false candidates as choosing again would take the time of. While
/// the choice rests, no sample is taken.
const CHOICE: Terms =
    Terms { credit: 96 << 10, savings: 0, rest: 512 << 10, longest_rest: 8 << 20 };

/// A sample is not worth its time unless the texts, past and present, have this many bytes.
const WORTH_SAMPLING: u64 = 24 << 10;

#[derive(Debug, Default)]
pub(crate) struct Accounts {
    /// Of the whole prefilter, against the DFA alone.
    pub payoff: Payoff,
    /// Which filter of a bank is in use, and how it has done since it was taken up.
    pub(super) depth: usize,
    pub(super) filter: Payoff,
    /// Of skipping to the first bytes of literals that are hashed.
    pub(super) gate: Payoff,
    /// Of the choice of literals and columns, against making it again from a sample of the text.
    choice: Payoff,
    pub wants_sample: bool,
}

impl Accounts {
    /// Opens new accounts for a prefilter that was chosen from a sample.
    pub(super) fn reopen(&mut self) {
        self.choice.rest(&CHOICE);
        *self = Accounts { choice: std::mem::take(&mut self.choice), ..Accounts::default() };
    }

    /// Charges the whole prefilter.
    #[inline(always)]
    pub fn pay(&mut self, price: usize) -> bool {
        self.payoff.pay(price, &PREFILTER)
    }

    #[inline(always)]
    pub fn advance(&mut self, scanned: usize) {
        self.filter.advance(scanned);
        if self.filter.clock() > RETRY_AFTER {
            self.take_up(self.depth.saturating_sub(1));
        }
    }

    #[cold]
    fn take_up(&mut self, depth: usize) {
        self.choice.advance(std::mem::take(&mut self.filter).clock() as usize);
        self.depth = depth;
    }

    /// Asks for a sample if one is due, with `ahead` bytes of the text to come. Returns whether it did.
    #[inline]
    pub fn doubt_choice(&mut self, ahead: usize) -> bool {
        let seen = self.choice.clock() + self.filter.clock() + ahead as u64;
        let is_due = self.choice.is_on() && seen >= WORTH_SAMPLING && !self.wants_sample;
        self.wants_sample |= is_due;
        is_due
    }

    /// Counts a candidate that came to nothing.
    #[inline]
    pub fn count_false_candidate(&mut self, skipped: usize, ahead: usize) {
        if self.choice.is_on() {
            self.choice.advance(skipped);
            if !self.choice.pay(2 * COLUMN_PRICE, &Terms::without_rest(CHOICE.credit, 0)) {
                self.doubt_choice(ahead);
            }
        }
    }

    /// Counts a false positive, and takes up the next filter if that would pay. Returns whether the
    /// search should stop for a sample first.
    #[inline]
    pub(super) fn consider_deepening(&mut self, ahead: usize) -> bool {
        !self.filter.pay(COLUMN_PRICE, &SHALLOW_FILTER) && {
            self.take_up(self.depth + 1);
            // A second column costs little, unless it goes on for long.
            (self.depth > 1 || self.choice.clock() > RETRY_AFTER) && self.doubt_choice(ahead)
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
