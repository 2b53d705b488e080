//! Running the DFA from left to right.

use std::hint::select_unpredictable;

use super::entry::{Entry, Flags, Row};
use super::lazy::Dfa;
use crate::nfa::{Oracle, PatternId};

const NO_MATCH: usize = usize::MAX;

/// After this many bytes with no stop, skipping is given another chance.
const LONG_SPRINT: usize = 4096;

/// A search in progress. It can be paused, and is valid until its DFA starts another.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Run {
    pub(super) state: Row,
    /// The index of the entry that reported the latest match.
    pub(super) match_entry: u32,
    pub at: usize,
    /// No live thread, and no match, started before this.
    pub floor: usize,
    /// The end of the latest match.
    pub end: usize,
}

impl Run {
    pub(super) fn new(state: Row, at: usize) -> Run {
        Run { state, match_entry: 0, at, floor: at, end: NO_MATCH }
    }

    pub fn has_match(&self) -> bool {
        self.end != NO_MATCH
    }

    pub(super) fn forget_match(&mut self) {
        self.end = NO_MATCH;
    }

    /// Follows the text when its first `count` bytes are dropped.
    pub fn shift(&mut self, count: usize) {
        self.at -= count;
        self.floor = self.floor.saturating_sub(count);
        if self.has_match() {
            self.end -= count;
        }
    }

    /// Where matches end is as hard to predict as the text, so this does not branch.
    #[inline(always)]
    pub(super) fn track_match(&mut self, entry: Entry, index: u32) {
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
pub(super) trait Tracker {
    /// [`Flags::SKIP`], if long loops are worth skipping.
    const SKIP: Flags = Flags::SKIP;

    fn track(&mut self, run: &mut Run, entry: Entry, index: u32);
}

struct Span;

impl Tracker for Span {
    #[inline(always)]
    fn track(&mut self, run: &mut Run, entry: Entry, index: u32) {
        run.track_floor(entry.flags.has(Flags::FRESH));
        run.track_match(entry, index);
    }
}

impl Dfa {
    /// Steps until it takes a transition with one of the flags `stop`, and returns its flags.
    /// Returns none on reaching `limit`. Past the end of the text is the edge, which is dead.
    #[inline]
    pub fn advance(
        &mut self,
        run: &mut Run,
        (text, limit): (&[u8], usize),
        stop: Flags,
        oracle: &mut dyn Oracle,
    ) -> Flags {
        self.drive(run, (text, limit), stop | Flags::DEAD, oracle, &mut Span)
    }

    #[inline(always)]
    pub(super) fn drive<T: Tracker>(
        &mut self,
        saved: &mut Run,
        (text, limit): (&[u8], usize),
        stop: Flags,
        oracle: &mut dyn Oracle,
        tracker: &mut T,
    ) -> Flags {
        let mut run = *saved;
        let pause = stop | Flags::UNKNOWN | Flags::PROBE | T::SKIP;
        let flags = loop {
            let (alphabet, from) = (&self.program.alphabet, run.at);
            let sprint_end = text.len().min(limit).min(from + LONG_SPRINT);
            let symbol = loop {
                if run.at >= sprint_end {
                    break None;
                }
                let (class, len) = alphabet.read(text, run.at);
                let entry = self.entry(run.state, class);
                if entry.flags.has(pause) {
                    break Some((class, len));
                }
                let index = run.state + u32::from(class);
                tracker.track(&mut run, entry, index);
                (run.state, run.at) = (entry.next, run.at + len);
            };
            self.steps += (run.at - from) as u64;
            let (class, len) = match symbol {
                Some(symbol) => symbol,
                None if run.at >= limit => break Flags::NONE,
                None if run.at >= text.len() => (alphabet.edge(), 0),
                None => {
                    self.retry_skip(run.state);
                    continue;
                }
            };

            let mut index = run.state + u32::from(class);
            let mut entry = self.entry(run.state, class);
            if entry.flags.has(Flags::UNKNOWN | Flags::PROBE) {
                (index, run.match_entry) = self.resolve(run, class, text, oracle);
                entry = self.store.table[index as usize];
            }
            tracker.track(&mut run, entry, index);
            (run.state, run.at) = (entry.next, run.at + len);
            self.steps += len as u64;
            if entry.flags.has(stop) {
                break entry.flags;
            }
            if entry.flags.has(T::SKIP) {
                let end = self.skip(run.state, (text, limit), run.at);
                if end > run.at && entry.flags.has(Flags::MATCH | Flags::FRESH) {
                    // Each symbol skipped had the same effect, so the last stands for them all.
                    let (class, len) = self.program.alphabet.before(text, end);
                    let index = run.state + u32::from(class);
                    run.at = end - len;
                    tracker.track(&mut run, entry, index);
                }
                run.at = end;
            }
        };
        *saved = run;
        flags
    }

    #[inline(always)]
    pub(super) fn entry(&self, row: Row, class: crate::nfa::Class) -> Entry {
        debug_assert!(
            row.is_multiple_of(self.store.stride) && u32::from(class) < self.store.stride
        );
        debug_assert!((row as usize) < self.store.table.len());
        // SAFETY: a run's state is the start of a row, as it comes from this table since its last
        // clearing, and a row has a column for every class of the alphabet. Adding the class first
        // leaves a single load between one state and the next, where indexing costs a fifth more.
        unsafe { *self.store.table.as_ptr().add(class.into()).add(row as usize) }
    }

    /// The start of the run's match, if the forward pass could tell.
    #[inline]
    pub fn match_start(&self, run: &Run) -> Option<usize> {
        let flags = self.store.table[run.match_entry as usize].flags;
        match flags.has(Flags::FROM_FRESH) {
            true => Some(run.floor),
            false => flags.has(Flags::EMPTY).then_some(run.end),
        }
    }

    /// The patterns of the run's latest match, if this DFA notes them.
    #[inline]
    pub fn patterns(&self, run: &Run) -> &[PatternId] {
        self.store.note(run.match_entry)
    }
}
