//! Finds matches that lie close together without leaving the loop between them.
//!
//! When a match ends just where its search dies, the next search starts on that same symbol. The
//! dead entry is then *chained*: it leads where that search's first step would. A run of such
//! matches is collected without one branch that depends on the text.

use std::ops::Range;

use super::entry::{Entry, Flags};
use super::forward::Input;
use super::lazy::{Dfa, Start};
use super::run::{Run, Tracker};
use super::subset;
use crate::nfa::Oracle;

/// Matches that were found ahead of need.
#[derive(Debug, Default)]
pub(crate) struct Batch {
    spans: Option<Box<[(usize, usize); Batch::BYTES]>>,
    unread: Range<usize>,
}

impl Batch {
    /// How much text one batch covers. There cannot be more matches than that.
    pub const BYTES: usize = 256;

    #[inline]
    pub fn pop(&mut self) -> Option<(usize, usize)> {
        let index = self.unread.next()?;
        self.spans.as_ref().map(|spans| spans[index % Batch::BYTES])
    }

    /// There must be room for it.
    #[inline]
    pub fn push(&mut self, span: (usize, usize)) {
        let index = self.unread.end;
        self.spans()[index % Batch::BYTES] = span;
        self.unread.end += 1;
    }

    #[inline]
    fn spans(&mut self) -> &mut [(usize, usize); Batch::BYTES] {
        self.spans.get_or_insert_with(Batch::allocate)
    }

    #[cold]
    fn allocate() -> Box<[(usize, usize); Batch::BYTES]> {
        Box::new([(0, 0); Batch::BYTES])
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
    spans: Option<&'a mut [(usize, usize); Batch::BYTES]>,
    count: usize,
}

impl Tracker for Collector<'_> {
    const SKIP: Flags = Flags::NONE;

    #[inline(always)]
    fn track(&mut self, run: &mut Run, entry: Entry, index: usize) {
        if let Some(spans) = &mut self.spans {
            spans[self.count % Batch::BYTES] = (run.floor, run.at);
        }
        self.count += usize::from(entry.flags.has(Flags::CHAINED));
        run.track_floor(entry.flags.has(Flags::FRESH | Flags::CHAINED));
        run.track_match(entry, index);
    }
}

impl Dfa {
    /// Like `advance`, but goes on through chained matches, which it leaves in `batch`.
    /// The pattern must not match the empty string.
    #[inline(never)]
    pub fn collect(
        &mut self,
        run: &mut Run,
        input: &Input<'_>,
        batch: &mut Batch,
        oracle: &mut dyn Oracle,
    ) -> Flags {
        let mut collector = Collector { spans: Some(batch.spans()), count: 0 };
        let input = input.until(run.at + Batch::BYTES - 1);
        let flags = self.drive(run, &input, Flags::UNCHAINED, oracle, &mut collector);
        batch.unread = 0..collector.count;
        if run.end <= run.floor {
            // That match is in the batch, and the run is now a later search.
            run.forget_match();
        }
        if flags.has(Flags::CHAINABLE) {
            self.chain(run.match_entry as u32);
        }
        flags
    }

    /// Chains a dead entry, if the next search's first step is cached and is a plain one.
    #[cold]
    fn chain(&mut self, index: u32) {
        let row = self.store.row_of(index);
        let key = self.store.key(row);
        let mode = Start::Anywhere.mode();
        subset::restart_key(&mut self.subset.key, key, mode, subset::has_doomed(key));
        let Some(restart) = self.store.find(&self.subset.key) else { return };
        let first_step = self.store.table[(restart + index - row) as usize];
        let entry = &mut self.store.table[index as usize];
        if first_step.flags.has(Flags::PROBE | Flags::DEAD) {
            entry.flags = entry.flags & !Flags::CHAINABLE;
        } else if !first_step.flags.has(Flags::UNKNOWN) {
            entry.flags = entry.flags & !(Flags::CHAINABLE | Flags::UNCHAINED) | Flags::CHAINED;
            entry.next = first_step.next;
        }
    }
}
