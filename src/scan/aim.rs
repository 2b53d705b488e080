//! Keeps account of a scan's false alarms, from one search to the next.

/// One more column in a filter costs as much as a false alarm in every so many bytes.
const COLUMN_COST: usize = 512;
/// After this many bytes, a cheaper filter is tried again.
const RETRY_AFTER: usize = 128 << 10;

/// How scanning has gone on the texts that a thread has seen lately.
#[derive(Debug, Default)]
pub(crate) struct Aim {
    /// Which filter of a ladder is in use.
    pub(super) rung: usize,
    /// Bytes scanned on this rung.
    scanned: usize,
    /// The bytes that would pay for its false alarms.
    owed: usize,
    /// The scan stopped because it was slower than the automaton. Whoever acts on that clears it.
    pub has_given_up: bool,
}

impl Aim {
    /// Counts a false alarm, `progress` bytes into a scan. Returns whether that is too many.
    #[inline]
    fn owes_too_much(&mut self, progress: usize, cost: usize, slack: usize) -> bool {
        let now = self.scanned + progress;
        self.owed = self.owed.max(now.saturating_sub(slack * cost)) + cost;
        let is_too_much = self.owed > now + slack * cost;
        if is_too_much {
            self.owed = now;
        }
        is_too_much
    }

    /// Counts a false alarm, and returns whether the automaton would do better than the scan. It
    /// could have read `cost` bytes in the time that the alarm took.
    #[inline]
    pub(super) fn should_give_up(&mut self, progress: usize, cost: usize) -> bool {
        let should = self.owes_too_much(progress, cost, 32);
        self.has_given_up |= should;
        should
    }

    /// Counts a false alarm, and moves up a rung if a stricter filter would pay.
    #[inline]
    pub(super) fn consider_climbing(&mut self, progress: usize) {
        if self.owes_too_much(progress, COLUMN_COST, 8) {
            (self.rung, self.scanned, self.owed) = (self.rung + 1, 0, progress);
        }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self, scanned: usize) {
        self.scanned += scanned;
        if self.scanned > RETRY_AFTER {
            (self.rung, self.scanned, self.owed) = (self.rung.saturating_sub(1), 0, 0);
        }
    }
}
