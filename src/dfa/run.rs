//! A search in progress, and what different searches remember as they go.

use std::hint::select_unpredictable;

use super::entry::{Entry, Flags, Row};
use super::store::HELD;

const NO_MATCH: usize = usize::MAX;

/// It can be paused, and is valid until its DFA starts another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    /// A [`Row`]. This and the next are wide so that each gets a register of its own.
    pub(super) state: usize,
    /// The index of the entry that reported the latest match.
    pub(super) match_entry: usize,
    pub at: usize,
    /// No live thread, and no match, started before this.
    pub floor: usize,
    /// The end of the latest match.
    pub end: usize,
}

impl Run {
    #[inline]
    pub(super) fn new(state: Row, at: usize) -> Run {
        Run { state: state as usize, match_entry: 0, at, floor: at, end: NO_MATCH }
    }

    /// A search that has not been given a state, since no match starts before `at`.
    #[inline]
    pub fn idle(at: usize) -> Run {
        Run::new(HELD, at)
    }

    #[inline]
    pub fn is_idle(&self) -> bool {
        self.row() == HELD
    }

    #[inline]
    pub(super) fn row(&self) -> Row {
        self.state as Row
    }

    #[inline]
    pub fn has_match(&self) -> bool {
        self.end != NO_MATCH
    }

    pub(super) fn forget_match(&mut self) {
        self.end = NO_MATCH;
    }

    /// Follows the text when its first `count` bytes are dropped.
    pub fn shift(&mut self, count: usize) {
        self.at -= count;
        self.floor -= count;
        if self.has_match() {
            self.end -= count;
        }
    }

    /// Where matches end is as hard to predict as the text, so this does not branch.
    #[inline(always)]
    pub(super) fn track_match(&mut self, entry: Entry, index: usize) {
        let is_match = entry.flags.has(Flags::MATCH);
        self.end = select_unpredictable(is_match, self.at, self.end);
        self.match_entry = select_unpredictable(is_match, index, self.match_entry);
    }

    #[inline(always)]
    pub(super) fn track_floor(&mut self, moves: bool) {
        self.floor = select_unpredictable(moves, self.at, self.floor);
    }
}

/// What a kind of search remembers of each transition.
pub(super) trait Tracker: Default {
    /// [`Flags::SKIP`], if long loops are worth skipping.
    const SKIP: Flags = Flags::SKIP;
    /// Whether only a transition that stops the search is of interest.
    const ONLY_STOPS: bool = false;
    /// Whether it does so little that the loop is worth unrolling.
    const IS_LIGHT: bool = false;

    fn track(&mut self, run: &mut Run, entry: Entry, index: usize);

    /// The flags that end a sprint, in a search that stops at `stop`.
    #[inline(always)]
    fn pause(stop: Flags) -> Flags {
        stop | Flags::UNKNOWN | Flags::PROBE | Self::SKIP
    }
}

/// Remembers where the latest match starts and ends.
#[derive(Default)]
pub(super) struct Span;

impl Tracker for Span {
    const IS_LIGHT: bool = true;

    #[inline(always)]
    fn track(&mut self, run: &mut Run, entry: Entry, index: usize) {
        run.track_floor(entry.flags.has(Flags::FRESH));
        run.track_match(entry, index);
    }
}

/// For a search that stops at each match, and does not ask where it starts.
#[derive(Default)]
pub(super) struct End;

impl Tracker for End {
    const ONLY_STOPS: bool = true;
    const IS_LIGHT: bool = true;

    #[inline(always)]
    fn track(&mut self, run: &mut Run, entry: Entry, index: usize) {
        run.track_match(entry, index);
    }
}
