//! A search in progress, and what different searches remember as they go.

use std::hint::select_unpredictable;

use super::transition::{Row, Tags, Transition, TransitionId};

const NO_MATCH: usize = usize::MAX;

/// Where a DFA's search stands. A loop works on a copy, to keep it in registers.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor {
    /// A [`Row`], but wide, so that it gets a register of its own.
    pub state: usize,
    /// The transition that reported the latest match.
    pub matched_by: TransitionId,
    pub at: usize,
    /// No live thread, and no match, started before this.
    pub floor: usize,
    /// The end of the latest match. It is not an `Option`, so that setting it takes no branch.
    pub end: usize,
}

impl Cursor {
    #[inline]
    pub fn new(state: Row, at: usize) -> Cursor {
        Cursor { state: state as usize, matched_by: 0, at, floor: at, end: NO_MATCH }
    }

    #[inline]
    pub fn row(&self) -> Row {
        self.state as Row
    }

    #[inline]
    pub fn match_end(&self) -> Option<usize> {
        (self.end != NO_MATCH).then_some(self.end)
    }

    pub fn forget_match(&mut self) {
        self.end = NO_MATCH;
    }

    /// Follows the text when its first `count` bytes are dropped.
    pub fn shift(&mut self, count: usize) {
        self.at -= count;
        self.floor -= count;
        self.end = self.match_end().map_or(NO_MATCH, |end| end - count);
    }

    /// Where matches end is as hard to predict as the text, so this does not branch.
    #[inline(always)]
    pub fn track_match(&mut self, transition: Transition, id: TransitionId) {
        let is_match = transition.tags.has(Tags::MATCH);
        self.end = select_unpredictable(is_match, self.at, self.end);
        self.matched_by = select_unpredictable(is_match, id, self.matched_by);
    }

    #[inline(always)]
    pub fn track_floor(&mut self, moves: bool) {
        self.floor = select_unpredictable(moves, self.at, self.floor);
    }
}

/// What a kind of search remembers of each transition.
pub(super) trait Tracker: Default {
    /// [`Tags::ACCELERATED`], if long loops are worth accelerating.
    const ACCELERATED: Tags = Tags::ACCELERATED;
    /// Whether only a transition that stops the search is of interest.
    const ONLY_STOPS: bool = false;
    /// Whether it does so little that the loop is worth unrolling.
    const IS_LIGHT: bool = false;

    fn track(&mut self, cursor: &mut Cursor, transition: Transition, id: TransitionId);

    /// The tags that the fast loop leaves to others, in a search that stops at `stop`.
    #[inline(always)]
    fn pause(stop: Tags) -> Tags {
        stop | Tags::UNKNOWN | Tags::PROBE | Self::ACCELERATED
    }
}

/// Remembers where the latest match starts and ends.
#[derive(Default)]
pub(super) struct TrackSpan;

impl Tracker for TrackSpan {
    const IS_LIGHT: bool = true;

    #[inline(always)]
    fn track(&mut self, cursor: &mut Cursor, transition: Transition, id: TransitionId) {
        cursor.track_floor(transition.tags.has(Tags::FRESH));
        cursor.track_match(transition, id);
    }
}

/// For a search that stops at each match, and does not ask where it starts.
#[derive(Default)]
pub(super) struct TrackEnd;

impl Tracker for TrackEnd {
    const ONLY_STOPS: bool = true;
    const IS_LIGHT: bool = true;

    #[inline(always)]
    fn track(&mut self, cursor: &mut Cursor, transition: Transition, id: TransitionId) {
        cursor.track_match(transition, id);
    }
}
