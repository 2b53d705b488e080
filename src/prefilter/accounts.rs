//! How a prefilter has done on the texts that a thread has seen lately.

use crate::payoff::{Payoff, Terms};

/// The bytes that the DFA could read in the time that it takes to hand it one candidate.
pub(crate) const CANDIDATE_PRICE: usize = 14;

const PREFILTER: Terms = Terms { credit: 896, savings: 3360, rest: 128, longest_rest: 1 << 17 };

/// A shallow filter has credit for so many false positives, since they come in bursts.
const BURST: u64 = 16;
const DEEPEST_FILTER: Terms = Terms::without_rest(400, 400);

/// After so many bytes, the shallowest filter is tried again, since those between may suit the text
/// worse than either. The wait doubles while that keeps failing.
const FIRST_RETRY: usize = 8 << 10;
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
    /// Of skipping to the first bytes of literals that are hashed.
    pub(super) gate: Payoff,
    pub choice: Choice,
}

/// When to sample the text and choose the literals again. Its unit is a byte that the DFA reads.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Choice {
    /// The next text of at least this length is sampled.
    sampled_len: usize,
    /// What better literals might have spared, and how much of that is borne.
    waste: usize,
    patience: usize,
}

impl Choice {
    /// The first long text is sampled at once: that costs less than compiling did, and the sooner
    /// it is paid the longer it earns. A pattern with more `states` takes longer to choose for.
    pub(super) fn new(states: usize) -> Choice {
        let price = states.saturating_mul(16).saturating_add(24 << 10);
        Choice { sampled_len: price, waste: 0, patience: price }
    }

    #[inline(always)]
    pub fn wants_sample_of(&self, text: &[u8]) -> bool {
        text.len() >= self.sampled_len
    }

    /// Waste counts only within one text. Otherwise a search that has long been warm would stop to
    /// choose again, and allocate.
    #[inline(always)]
    pub fn forget_text(&mut self) {
        self.waste = 0;
    }

    /// Returns whether this is what makes a sample due.
    #[inline(always)]
    pub fn count_waste(&mut self, bytes: usize) -> bool {
        self.waste = self.waste.saturating_add(bytes);
        self.waste > self.patience && std::mem::take(&mut self.sampled_len) > 0
    }

    /// There may be nothing better to choose, so each sample is waited for longer.
    fn renewed(self) -> Choice {
        let patience = self.patience.saturating_mul(4).min(64 << 20);
        Choice { sampled_len: usize::MAX, waste: 0, patience }
    }
}

impl Accounts {
    pub(super) fn new(choice: Choice) -> Accounts {
        Accounts { choice, ..Accounts::default() }
    }

    /// Opens new accounts for a prefilter that was chosen from a sample.
    pub(super) fn reopen(&mut self) {
        *self = Accounts::new(self.choice.renewed());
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
                self.retry_after = wait.clamp(FIRST_RETRY, LATEST_RETRY);
            }
            self.take_up(self.depth + 1);
            self.choice.count_waste(self.depth * self.retry_after / DFA_PER_COLUMN)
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
        self.choice.count_waste(price) || should
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_burst_of_false_positives_costs_one_short_wait() {
        let mut accounts = Accounts::new(Choice::new(1));
        while accounts.depth < 3 {
            accounts.consider_deepening(1000);
        }
        accounts.advance(FIRST_RETRY - 1);
        assert_eq!(accounts.depth, 3);
        accounts.advance(1);
        assert_eq!(accounts.depth, 0);
    }
}
