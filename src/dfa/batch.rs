//! Finds matches that lie close together without leaving the loop between them.
//!
//! When a match ends just where its search dies, the next search starts on that same symbol. The
//! dead transition is then *chained*: it leads where that search's first step would. A run of such
//! matches is collected without one branch that depends on the text.

use std::ops::Range;

use super::cursor::{Cursor, Tracker};
use super::input::Input;
use super::key::{DOOMED, Start};
use super::lazy::Dfa;
use super::transition::{Tags, Transition, TransitionId};
use crate::nfa::Oracle;
use crate::span::Span;
use crate::tuning::Knob;

/// Matches that were found ahead of need.
#[derive(Debug, Default)]
pub(crate) struct Batch {
    spans: Option<Box<[Span; Batch::ROOM]>>,
    unread: Range<usize>,
}

impl Batch {
    const ROOM: usize = 256;

    /// How many matches a batch holds, and so how much text the DFA reads for one.
    pub const BYTES: Knob = Knob::new(Batch::ROOM, 2);

    #[inline]
    pub fn pop(&mut self) -> Option<Span> {
        let index = self.unread.next()?;
        self.spans.as_ref().map(|spans| spans[index % Batch::ROOM])
    }

    /// There must be room for it.
    #[inline]
    pub fn push(&mut self, span: Span) {
        let index = self.unread.end;
        self.spans()[index % Batch::ROOM] = span;
        self.unread.end += 1;
    }

    #[inline]
    fn spans(&mut self) -> &mut [Span; Batch::ROOM] {
        self.spans.get_or_insert_with(Batch::allocate)
    }

    #[cold]
    fn allocate() -> Box<[Span; Batch::ROOM]> {
        Box::new([Span::default(); Batch::ROOM])
    }

    pub fn len(&self) -> usize {
        self.unread.len()
    }

    pub fn clear(&mut self) {
        self.unread = 0..0;
    }
}

#[derive(Default)]
struct Collector<'a> {
    spans: Option<&'a mut [Span; Batch::ROOM]>,
    count: usize,
}

impl Tracker for Collector<'_> {
    const ACCELERATED: Tags = Tags::NONE;

    #[inline(always)]
    fn track(&mut self, cursor: &mut Cursor, transition: Transition, id: TransitionId) {
        if let Some(spans) = &mut self.spans {
            spans[self.count % Batch::ROOM] = Span { start: cursor.floor, end: cursor.at };
        }
        self.count += usize::from(transition.tags.has(Tags::CHAINED));
        cursor.track_floor(transition.tags.has(Tags::FRESH | Tags::CHAINED));
        cursor.track_match(transition, id);
    }
}

impl Dfa {
    /// Like `advance`, but goes on through chained matches, which it leaves in `batch`.
    /// The pattern must not match the empty string.
    #[inline(never)]
    pub fn collect(
        &mut self,
        input: &Input<'_>,
        batch: &mut Batch,
        oracle: &mut dyn Oracle,
    ) -> Tags {
        let mut collector = Collector { spans: Some(batch.spans()), count: 0 };
        let input = input.until(self.at() + Batch::BYTES.get() - 1);
        let tags = self.drive(&input, Tags::UNCHAINED, oracle, &mut collector);
        batch.unread = 0..collector.count;
        if self.cursor.end <= self.cursor.floor {
            // That match is in the batch, and the cursor is now in a later search.
            self.cursor.forget_match();
        }
        if tags.has(Tags::CHAINABLE) {
            self.chain(self.cursor.matched_by);
        }
        tags
    }

    /// Chains a dead transition, if the next search's first step is cached and is a plain one.
    #[cold]
    fn chain(&mut self, id: TransitionId) {
        let (Some(row), key) = (self.store.row_of(id), self.store.key(id)) else { return };
        Start::Unanchored.write_restart_key(&mut self.subset.key, key, key[DOOMED] > 0);
        let Some(restart) = self.store.find(&self.subset.key) else { return };
        let first_step = self.store.table[restart as usize + id - row.get() as usize];
        let transition = &mut self.store.table[id];
        if first_step.tags.has(Tags::PROBE | Tags::DEAD) {
            transition.tags = transition.tags & !Tags::CHAINABLE;
        } else if !first_step.tags.has(Tags::UNKNOWN) {
            transition.tags =
                transition.tags & !(Tags::CHAINABLE | Tags::UNCHAINED) | Tags::CHAINED;
            transition.next = first_step.next;
        }
    }
}
