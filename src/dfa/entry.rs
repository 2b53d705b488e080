//! One transition of the DFA.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

/// A state, as the index of its row in the table. Adding a class gives the index of an entry.
pub(crate) type Row = u32;

/// What a transition means to a search. They describe the position *before* its symbol.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Flags(u16);

impl Flags {
    pub const NONE: Flags = Flags(0);
    /// A match ends here.
    pub const MATCH: Flags = Flags(1);
    /// Every thread that survives started here.
    pub(super) const FRESH: Flags = Flags(1 << 1);
    /// The match started at the last `FRESH` position.
    pub(super) const FROM_FRESH: Flags = Flags(1 << 2);
    /// The match is empty.
    pub(super) const EMPTY: Flags = Flags(1 << 3);
    /// The search is over.
    pub const DEAD: Flags = Flags(1 << 4);
    /// No thread survives, but a later one may start.
    pub const IDLE: Flags = Flags(1 << 5);
    /// Leads back to the same state, which is worth skipping through. See `skip`.
    pub(super) const SKIP: Flags = Flags(1 << 6);
    /// Not worked out yet.
    pub(super) const UNKNOWN: Flags = Flags(1 << 7);
    /// Depends on a probe. `next` is a pair of entries, for no and for yes.
    pub(super) const PROBE: Flags = Flags(1 << 8);
    /// Finding groups needs to know that this was taken. See `groups`.
    pub(super) const RECORD: Flags = Flags(1 << 9);
    /// The cache could not keep what finding groups needs.
    pub(super) const LOST: Flags = Flags(1 << 10);
    /// Dead, but `next` carries on with the next search. See `chain`.
    pub(super) const CHAINED: Flags = Flags(1 << 11);
    /// Dead, and not chained.
    pub(super) const UNCHAINED: Flags = Flags(1 << 12);
    /// Dead, and not known to be impossible to chain.
    pub(super) const CHAINABLE: Flags = Flags(1 << 13);

    /// Whether any of `other` is set.
    #[inline(always)]
    pub fn has(self, other: Flags) -> bool {
        self.0 & other.0 != 0
    }

    #[inline(always)]
    pub(super) fn when(self, condition: bool) -> Flags {
        if condition { self } else { Flags::NONE }
    }
}

impl BitOr for Flags {
    type Output = Flags;

    fn bitor(self, other: Flags) -> Flags {
        Flags(self.0 | other.0)
    }
}

impl BitOrAssign for Flags {
    fn bitor_assign(&mut self, other: Flags) {
        self.0 |= other.0;
    }
}

impl BitAnd for Flags {
    type Output = Flags;

    fn bitand(self, other: Flags) -> Flags {
        Flags(self.0 & other.0)
    }
}

impl Not for Flags {
    type Output = Flags;

    fn not(self) -> Flags {
        Flags(!self.0)
    }
}

/// The flags are beside `next`, not in it, so that a step waits on nothing but one load.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(8))]
pub(super) struct Entry {
    pub next: Row,
    pub flags: Flags,
    /// Two slots to save, or one number: a probe, or in a row's last column its skip.
    pub extra: [u8; 2],
}

impl Entry {
    pub const UNKNOWN: Entry = Entry { next: 0, flags: Flags::UNKNOWN, extra: [0; 2] };

    pub fn number(self) -> u16 {
        u16::from_le_bytes(self.extra)
    }
}
