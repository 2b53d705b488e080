//! What a DFA state is: a header, and then threads in order of priority.
//!
//! - *Doomed* threads come first. They outlived the previous match, so they are known to fail.
//!   They displace their duplicates, which keeps a whole iteration linear.
//! - Live threads follow, oldest first. Those that started together form a *cohort*.

use crate::nfa::{Nfa, StateId, Traits};

/// The header's words.
pub(super) const MODE: usize = 0;
pub(super) const READ: usize = 1;
pub(super) const DOOMED: usize = 2;
pub(super) const HEADER: usize = 3;

/// A new thread starts at each position.
pub(super) const SPAWNS: u32 = 1;
/// An empty match here touches the previous match, and does not count.
pub(super) const SKIPS_EMPTY: u32 = 1 << 1;
/// The first cohort started at the last `FRESH` position.
pub(super) const KNOWS_START: u32 = 1 << 2;
/// There has been a match, whose groups later threads must not overwrite.
pub(super) const HAS_MATCHED: u32 = 1 << 3;
/// The bits from here up say at which of the NFA's starts new threads begin.
pub(super) const ENTRY_SHIFT: u32 = 4;

/// Set on the first thread of a cohort, where the boundary matters.
pub(super) const COHORT: u32 = 1 << 31;

/// Where the matches of a search may start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    Anchored,
    Unanchored,
    /// Unanchored, but a match here must not be empty.
    AfterMatch,
}

impl Start {
    fn mode(self) -> u32 {
        [KNOWS_START, SPAWNS, SPAWNS | SKIPS_EMPTY][self as usize]
    }

    /// Writes the key of the state where a search begins, at the NFA's start number `entry`.
    pub(super) fn write_key(self, key: &mut Vec<u32>, nfa: &Nfa, entry: usize, read: Traits) {
        key.clear();
        match self {
            Start::Anchored => key.extend([self.mode(), read, 0, nfa.starts[entry] | COHORT]),
            _ => key.extend([self.mode() | (entry as u32) << ENTRY_SHIFT, read, 0]),
        }
    }

    /// Writes the key that begins the next search where the state `matched` found its match.
    pub(super) fn write_restart_key(self, key: &mut Vec<u32>, matched: &[u32], dooms: bool) {
        let threads = if dooms { &matched[HEADER..] } else { &[] };
        key.clear();
        key.extend([self.mode(), matched[READ], threads.len() as u32]);
        key.extend(threads);
    }
}

pub(super) fn live_threads(key: &[u32]) -> impl Iterator<Item = StateId> + '_ {
    key[HEADER + key[DOOMED] as usize..].iter().map(|thread| thread & !COHORT)
}
