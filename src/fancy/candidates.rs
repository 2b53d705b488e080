//! Asks the automata where the backtracker need try, at a cost that is linear in the text in all.
//!
//! One search by the automata can read the whole text, as for `(?!.*z)`, so a search for each
//! candidate would be quadratic. Their iteration is linear as a whole. No match starts between two of
//! its matches, so the backtracker tries only the starts that those cover. An iteration is begun
//! afresh only a bounded number of times.

use std::ops::Range;

use super::look_arounds::Knowledge;
use crate::payoff::{Payoff, Terms};
use crate::search::{MatchIter, Plan};
use crate::tuning::Knob;

/// Asking for a candidate pays only if it saves the backtracker this many bytes.
const CANDIDATE_PRICE: usize = 24;

/// How often an iteration may begin afresh on any text, and the bytes that further ones may read.
const FREE_RESTARTS: Knob = Knob::new(32, 1);
const RESTART_BYTES: Knob = Knob::new(1 << 18, 0);

/// An iteration that is no further behind than this catches up by itself.
const SHORT_LAG: Knob = Knob::new(256, 0);

/// The starts in one text that the automata do not rule out. They are asked for in order.
pub(super) struct Candidates<'r, 't> {
    plan: &'r Plan,
    text: &'t [u8],
    matches: Option<MatchIter<'r, 't>>,
    /// The starts that the latest match covers. Its end is one, since an iteration leaves out an
    /// empty match there.
    covered: Range<usize>,
    /// Up to here every start is given, because candidates came too close together to pay.
    unasked_until: usize,
    asking: Payoff,
    restarts_left: usize,
    /// It too lasts from one search of an iteration to the next.
    pub look_arounds: Knowledge<'r>,
}

impl<'r, 't> Candidates<'r, 't> {
    #[inline]
    pub fn new(plan: &'r Plan, text: &'t [u8]) -> Candidates<'r, 't> {
        Candidates {
            plan,
            text,
            matches: None,
            covered: 0..0,
            unasked_until: 0,
            asking: Payoff::default(),
            look_arounds: Knowledge::default(),
            restarts_left: FREE_RESTARTS.get()
                + (RESTART_BYTES.get() >> (text.len() | 1).ilog2().min(31)),
        }
    }

    pub fn text(&self) -> &'t [u8] {
        self.text
    }

    /// The next starts from `at` that are worth trying.
    pub fn next_stretch(&mut self, at: usize) -> Option<Range<usize>> {
        if at < self.unasked_until {
            return Some(at.max(self.covered.start)..self.unasked_until);
        }
        if at > self.covered.end + SHORT_LAG.get() {
            self.restart_if_allowed();
        }
        let stretch = self.covered_from(at)?;
        let price = CANDIDATE_PRICE as u64;
        let longest_rest = (self.text.len() / FREE_RESTARTS.get() * 2).max(4 << 10) as u64;
        let terms = Terms { credit: 0, savings: 2 * price, rest: price, longest_rest };
        self.asking.advance(self.asking.rest_left() + stretch.start - at);
        self.asking.pay(CANDIDATE_PRICE, &terms);
        self.unasked_until = stretch.end + self.asking.rest_left();
        Some(stretch.start..self.unasked_until)
    }

    /// The next start from `at` where the automata match, as long as they may be asked afresh.
    /// After that, the next that one of their matches covers.
    pub fn next_vetted(&mut self, at: usize) -> Option<Range<usize>> {
        if at > self.covered.start && at < self.covered.end {
            self.restart_if_allowed();
        }
        self.covered_from(at).map(|stretch| stretch.start..stretch.start + 1)
    }

    /// Whether the automata have no match that starts at `at`. It may read the whole text.
    pub fn rules_out(&mut self, at: usize) -> bool {
        self.restart();
        self.covered_from(at).is_none_or(|stretch| stretch.start > at)
    }

    fn restart_if_allowed(&mut self) {
        if let Some(left) = self.restarts_left.checked_sub(1) {
            self.restarts_left = left;
            self.restart();
        }
    }

    fn restart(&mut self) {
        (self.matches, self.covered, self.unasked_until) = (None, 0..0, 0);
    }

    fn covered_from(&mut self, at: usize) -> Option<Range<usize>> {
        if self.matches.is_none() && self.plan.screen(self.text, at).is_none() {
            return None;
        }
        let start = || MatchIter::new(self.plan, self.text, at);
        let matches = self.matches.get_or_insert_with(start);
        while self.covered.end <= at {
            let span = matches.next()?;
            self.covered = span.start..span.end + 1;
        }
        Some(at.max(self.covered.start)..self.covered.end)
    }
}
