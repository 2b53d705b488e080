//! Judges whether shortcuts are paying on the texts that a thread has seen lately.

use crate::dfa::Dfa;
use crate::scan::Aim;

/// The bytes that the DFA could read for the price of one hit.
const HIT_COST: isize = 14;
/// How many times faster the DFA is in lanes.
const LANE_GAIN: isize = 3;
const FIRST_CREDIT: isize = 16 * HIT_COST;
const MAX_CREDIT: isize = 256 * HIT_COST;
const SHORTEST_REST: u64 = 1 << 10;
const LONGEST_REST: u64 = 1 << 17;

/// Rests the scan for a while when it does not pay.
#[derive(Debug)]
pub(super) struct Gauge {
    pub aim: Aim,
    /// Bytes skipped lately, less what the scans cost.
    credit: isize,
    /// The scan is off until the DFA has taken this many steps.
    rest_until: u64,
    next_rest: u64,
    /// The DFA's steps at the latest hit, while the scan must beat lanes and not just the DFA.
    pub steps_at_hit: Option<u64>,
}

impl Default for Gauge {
    fn default() -> Gauge {
        Gauge {
            aim: Aim::default(),
            credit: FIRST_CREDIT,
            rest_until: 0,
            next_rest: SHORTEST_REST,
            steps_at_hit: None,
        }
    }
}

impl Gauge {
    /// How many more bytes the scan is off for.
    #[inline]
    pub fn rest_left(&self, dfa: &Dfa) -> usize {
        self.rest_until.saturating_sub(dfa.steps) as usize
    }

    #[inline]
    pub fn record_miss(&mut self, skipped: usize) {
        self.credit = MAX_CREDIT.min(self.credit.saturating_add_unsigned(skipped));
    }

    #[inline]
    pub fn record_hit(&mut self, skipped: usize, dfa: &Dfa) {
        self.record_miss(skipped);
        if self.credit == MAX_CREDIT {
            self.next_rest = SHORTEST_REST;
        }
        self.credit -= HIT_COST;
        if let Some(steps) = &mut self.steps_at_hit {
            let stepped = (dfa.steps - std::mem::replace(steps, dfa.steps)).min(1 << 20);
            self.credit -= (LANE_GAIN - 1) * (HIT_COST + stepped as isize);
        }
        if std::mem::take(&mut self.aim.has_given_up) || self.credit < 0 {
            self.rest(dfa);
        }
    }

    #[cold]
    fn rest(&mut self, dfa: &Dfa) {
        (self.credit, self.rest_until) = (FIRST_CREDIT, dfa.steps + self.next_rest);
        self.next_rest = LONGEST_REST.min(2 * self.next_rest);
    }
}

/// Whether to bet that a match starts at the first place where it could.
#[derive(Debug, Default)]
pub(super) struct Odds {
    /// Bets are off while this is above zero.
    losses: i32,
}

impl Odds {
    #[inline]
    pub fn favour_betting(&mut self) -> bool {
        self.losses <= 0 || {
            self.losses -= 1;
            false
        }
    }

    /// A lost bet costs about what a won one saves.
    #[inline]
    pub fn record(&mut self, has_won: bool) {
        self.losses = if has_won { (self.losses - 1).max(-16) } else { self.losses + 2 };
        if self.losses > 0 {
            self.losses = 32;
        }
    }
}
