//! One transition of the DFA.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

/// A state, as the place in the table where its row starts. Adding a class gives a [`TransitionId`].
pub(super) type Row = u32;

/// The row of whichever state is not cached. Its transitions stay unknown, so each step from it is
/// worked out afresh: this is the NFA simulation.
pub(super) const UNCACHED: Row = 2;

/// A place in the table.
pub(super) type TransitionId = usize;

/// What a transition means to a search. They describe the position *before* its symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Tags(u16);

impl Tags {
    pub const NONE: Tags = Tags(0);
    /// A match ends here.
    pub const MATCH: Tags = Tags(1);
    /// Every thread that survives started here.
    pub const FRESH: Tags = Tags(1 << 1);
    /// The match started at the last `FRESH` position.
    pub(super) const FROM_FRESH: Tags = Tags(1 << 2);
    /// The match is empty.
    pub(super) const EMPTY: Tags = Tags(1 << 3);
    /// The search is over.
    pub const DEAD: Tags = Tags(1 << 4);
    /// No thread survives, but a later one may start.
    pub const IDLE: Tags = Tags(1 << 5);
    /// Leads back to the same state, which is worth crossing with vectors. See `accel`.
    pub(super) const ACCELERATED: Tags = Tags(1 << 6);
    /// Not worked out yet.
    pub(super) const UNKNOWN: Tags = Tags(1 << 7);
    /// Depends on a probe. `next` is a row that starts with the transitions for no and for yes.
    pub(super) const PROBE: Tags = Tags(1 << 8);
    /// Finding groups needs to know that this was taken. See `groups`.
    pub(super) const RECORD: Tags = Tags(1 << 9);
    /// The cache could not keep what finding groups needs.
    pub(super) const LOST: Tags = Tags(1 << 10);
    /// Dead, but `next` carries on with the next search. See `batch`.
    pub(super) const CHAINED: Tags = Tags(1 << 11);
    /// Dead, and not chained.
    pub(super) const UNCHAINED: Tags = Tags(1 << 12);
    /// Dead, and not known to be impossible to chain.
    pub(super) const CHAINABLE: Tags = Tags(1 << 13);

    /// Whether any of `other` is set.
    #[inline(always)]
    pub fn has(self, other: Tags) -> bool {
        self.0 & other.0 != 0
    }

    /// It has all that says where matches end and threads start.
    #[inline(always)]
    pub(super) const fn low_byte(self) -> u8 {
        self.0 as u8
    }

    #[inline(always)]
    pub(super) fn when(self, condition: bool) -> Tags {
        if condition { self } else { Tags::NONE }
    }
}

impl BitOr for Tags {
    type Output = Tags;

    fn bitor(self, other: Tags) -> Tags {
        Tags(self.0 | other.0)
    }
}

impl BitOrAssign for Tags {
    fn bitor_assign(&mut self, other: Tags) {
        self.0 |= other.0;
    }
}

impl BitAnd for Tags {
    type Output = Tags;

    fn bitand(self, other: Tags) -> Tags {
        Tags(self.0 & other.0)
    }
}

impl Not for Tags {
    type Output = Tags;

    fn not(self) -> Tags {
        Tags(!self.0)
    }
}

/// The tags are beside `next`, not in it, so that a step waits on nothing but one load.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(8))]
pub(super) struct Transition {
    pub next: Row,
    pub tags: Tags,
    /// The slots that every thread saves here, when finding groups.
    pub saves: [u8; 2],
}

impl Transition {
    /// Saving the end of the match does no harm, as it is written last. So saving needs no branch.
    pub const NO_SAVES: [u8; 2] = [1; 2];

    pub const UNKNOWN: Transition = Transition::plain(UNCACHED, Tags::UNKNOWN);

    pub const fn plain(next: Row, tags: Tags) -> Transition {
        Transition { next, tags, saves: Transition::NO_SAVES }
    }

    /// Whether it must be worked out, or a probe asked, before it can be taken.
    #[inline(always)]
    pub fn is_unresolved(self) -> bool {
        self.tags.has(Tags::UNKNOWN | Tags::PROBE)
    }
}
