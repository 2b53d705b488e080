//! How a prefilter has done on the texts that a thread has seen lately.

use crate::payoff::{Payoff, Terms};
use crate::tuning::Knob;

/// The bytes that the DFA could read in the time that it takes to hand it one candidate.
pub(crate) const CANDIDATE_PRICE: usize = 14;

const PREFILTER: Terms = Terms { credit: 896, savings: 3360, rest: 128, longest_rest: 1 << 17 };

/// A shallow filter has credit for so many false positives, since they come in bursts.
const BURST: u64 = 16;
const DEEPEST_FILTER: Terms = Terms::without_rest(400, 400);

/// After so many bytes, the shallowest filter is tried again, since those between may suit the text
/// worse than either. The wait doubles while that keeps failing.
const FIRST_RETRY: Knob = Knob::new(8 << 10, 1);
const LATEST_RETRY: usize = 256 << 10;

/// The DFA is about this many times slower than one more column in a filter.
const DFA_PER_COLUMN: usize = 128;

#[derive(Debug, Default)]
pub(crate) struct Accounts {
    /// Of the whole prefilter, against the DFA alone.
    pub payoff: Payoff,
    /// Which filter of a bank is in use, and how it has done since it was taken up.
    pub(super) depth: usize,
    pub(super) filter: Payoff,
    retry_after: usize,
    /// Of keeping these literals on the current text, against choosing again from a sample of it.
    literals: Payoff,
    /// The credit that they have. There may be nothing better, so it grows with each sample.
    patience: usize,
    /// A shorter text would not repay a sample.
    long_text: usize,
    is_sample_due: bool,
}

impl Accounts {
    /// For a search that samples nothing.
    pub fn unsampled() -> Accounts {
        Accounts::new(usize::MAX >> 2)
    }

    /// Texts are sampled from the length `long_text`, which is about what choosing costs.
    pub fn new(long_text: usize) -> Accounts {
        Accounts { long_text, patience: long_text, ..Accounts::default() }
    }

    /// The first long text is sampled at once, as the sooner that is paid the longer it earns. After
    /// it, only one text's own waste calls for a sample, so repeating a search does not lead to one.
    #[inline(always)]
    pub fn begin_text(&mut self, text: &[u8]) {
        if text.len() >= self.long_text {
            (self.literals, self.is_sample_due) =
                (Payoff::default(), self.patience == self.long_text);
        }
    }

    /// The part of `text` to sample, from about `from`, if that is due.
    #[inline(always)]
    pub fn sample_of<'t>(&self, text: &'t [u8], from: usize) -> Option<&'t [u8]> {
        let latest = text.len().checked_sub(self.long_text).filter(|_| self.is_sample_due)?;
        Some(&text[from.min(latest)..])
    }

    /// Opens new accounts, after a sample.
    pub fn reopen(&mut self) {
        let patience = self.patience.saturating_mul(4);
        *self = Accounts { patience, ..Accounts::new(self.long_text) };
    }

    /// Counts work that better literals might have spared. Returns whether that makes a sample due.
    #[inline(always)]
    pub fn count_waste(&mut self, bytes: usize) -> bool {
        !self.literals.pay(bytes, &Terms::without_rest(self.patience as u64, 0))
            && !std::mem::replace(&mut self.is_sample_due, true)
    }

    /// Charges the whole prefilter.
    #[inline(always)]
    pub fn pay(&mut self, price: usize) -> bool {
        self.payoff.pay(price, &PREFILTER)
    }

    #[inline(always)]
    pub(super) fn advance(&mut self, scanned: usize) {
        self.filter.advance(scanned);
        if self.until_retry() == 0 {
            self.take_up(0);
        }
    }

    /// How far the filter may scan before the shallowest is due.
    #[inline(always)]
    pub(super) fn until_retry(&self) -> usize {
        match self.depth {
            0 => usize::MAX,
            _ => self.retry_after.saturating_sub(self.filter.clock() as usize),
        }
    }

    #[cold]
    fn take_up(&mut self, depth: usize) {
        (self.depth, self.filter) = (depth, Payoff::default());
    }

    /// Counts a false positive, and takes up the next filter if that would pay. Returns whether the
    /// search should stop for a sample first.
    #[inline]
    pub(super) fn consider_deepening(&mut self, price: usize) -> bool {
        let credit = BURST * price as u64;
        !self.filter.pay(price, &Terms::without_rest(credit, credit)) && {
            if self.depth == 0 {
                let has_lasted = self.filter.clock() > 8 * self.retry_after as u64;
                let wait = if has_lasted { 0 } else { 2 * self.retry_after };
                self.retry_after = wait.clamp(FIRST_RETRY.get(), LATEST_RETRY);
            }
            self.take_up(self.depth + 1);
            self.count_waste(self.depth * self.retry_after / DFA_PER_COLUMN)
        }
    }

    /// Counts a false positive of the last filter there is, and returns whether the search should
    /// stop: for a sample, or since the DFA alone would do better. The prefilter then rests.
    #[inline]
    pub(super) fn should_give_up(&mut self, price: usize) -> bool {
        let should = !self.filter.pay(price, &DEEPEST_FILTER);
        if should {
            self.payoff.rest(&PREFILTER);
        }
        self.count_waste(price) || should
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_burst_of_false_positives_costs_one_short_wait() {
        let mut accounts = Accounts::new(24 << 10);
        while accounts.depth < 3 {
            accounts.consider_deepening(1000);
        }
        accounts.advance(FIRST_RETRY.get() - 1);
        assert_eq!(accounts.depth, 3);
        accounts.advance(1);
        assert_eq!(accounts.depth, 0);
    }
}
