//! Iterates over the matches of a text that arrives in pieces, keeping only what is undecided.
//!
//! The search pauses short of the end of what has arrived, so that no assertion mistakes that for
//! the end of the text, and resumes in the same state. Nothing is searched twice.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::{fmt, io};

use super::cache::Cache;
use super::pool::Slot;
use super::pursuit::Pursuit;
use super::{Cursor, Plan, Search, Span};
use crate::dfa::{Flags, Input, Run, Start};
use crate::syntax::hir::{Side, UNBOUNDED};
use crate::unicode::utf8;

/// Enough to decode the symbol before a position.
const CONTEXT: usize = 8;

/// Holding less than this, it is not worth working out exactly what is needed.
const TRIFLE: usize = 4 << 10;

/// Why a stream could not be searched.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StreamError {
    /// The pattern has a look-ahead or look-behind with no greatest length.
    UnboundedLookAround,
    /// A match was still undecided after more text than the stream may keep.
    #[non_exhaustive]
    LimitExceeded {
        /// The offset in the stream where that match would start.
        start: u64,
        /// The limit, in bytes.
        limit: usize,
    },
}

impl fmt::Display for StreamError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            StreamError::UnboundedLookAround => f.write_str(
                "a pattern with unbounded look-around cannot be streamed; \
                 bound its repeats, as in `{0,100}`",
            ),
            StreamError::LimitExceeded { start, limit } => write!(
                f,
                "a match from offset {start} is undecided after more than {limit} bytes; \
                 raise `stream_limit`"
            ),
        }
    }
}

impl std::error::Error for StreamError {}

impl From<StreamError> for io::Error {
    fn from(error: StreamError) -> io::Error {
        let kind = match error {
            StreamError::UnboundedLookAround => io::ErrorKind::InvalidInput,
            StreamError::LimitExceeded { .. } => io::ErrorKind::InvalidData,
        };
        io::Error::new(kind, error)
    }
}

/// Hears of a stream's progress. `text` is the part that is in memory, from the offset `base`.
pub(crate) trait Listener {
    fn matched(&mut self, search: &mut Search<'_>, text: &[u8], base: u64, span: Span);

    /// No further match starts before `end`.
    fn passed(&mut self, _text: &[u8], _base: u64, _end: usize) {}
}

/// The part of a stream that is in memory, and the search that is going through it.
pub(crate) struct Window {
    plan: Arc<Plan>,
    /// Not from the pool, since a stream may live long and move between threads.
    cache: Box<Slot<Cache>>,
    cursor: Cursor,
    /// The text is the first `filled` bytes, and starts at the offset `base`.
    buffer: Vec<u8>,
    filled: usize,
    base: u64,
    /// Everything before this can be dropped.
    needed: usize,
    /// How far look-arounds read on each side.
    behind: usize,
    ahead: usize,
    /// The offset from which it is worth working out exactly what is needed again.
    next_audit: u64,
}

impl Window {
    pub fn new(plan: &Arc<Plan>) -> Result<Window, StreamError> {
        let sight = |side: Side| plan.program.patterns.iter().map(|hir| hir.sight(side)).max();
        let [behind, ahead] = [Side::Behind, Side::Ahead].map(|side| sight(side).unwrap_or(0));
        if behind == UNBOUNDED || ahead == UNBOUNDED {
            return Err(StreamError::UnboundedLookAround);
        }
        let mut cache = Slot::new(Cache::new(plan));
        let cursor = Cursor::new(&mut Search::new(plan, cache.lend_mut()));
        Ok(Window {
            plan: Arc::clone(plan),
            cache,
            cursor,
            buffer: Vec::new(),
            filled: 0,
            base: 0,
            needed: 0,
            behind,
            ahead,
            next_audit: 0,
        })
    }

    /// Room for `len` more bytes.
    pub fn space(&mut self, len: usize) -> &mut [u8] {
        // Moving no more than is dropped keeps the cost linear.
        if 2 * self.needed >= self.filled {
            let dropped = std::mem::take(&mut self.needed);
            self.buffer.copy_within(dropped..self.filled, 0);
            self.cursor.shift(dropped);
            (self.filled, self.base) = (self.filled - dropped, self.base + dropped as u64);
        }
        self.buffer.resize(self.buffer.len().max(self.filled + len), 0);
        &mut self.buffer[self.filled..][..len]
    }

    /// Searches `added` bytes that were written to [`Window::space`].
    pub fn advance(
        &mut self,
        added: usize,
        listener: &mut impl Listener,
    ) -> Result<(), StreamError> {
        self.filled += added;
        let (text, program) = (&self.buffer[..self.filled], &self.plan.program);
        let reads_chars = program.alphabet.decodes() || !program.checks.probes.is_empty();
        let whole = utf8::unfinished(text).filter(|_| reads_chars).map_or(text.len(), |it| it.0);
        let input = Input { text, limit: whole.saturating_sub(self.ahead) };
        let mut search = Search::new(&self.plan, self.cache.lend_mut());
        while let Some(span) = self.cursor.next_in(&mut search, &input) {
            listener.matched(&mut search, text, self.base, span);
        }
        if let Some(span) = settle(&mut self.cursor, &mut search, text) {
            listener.matched(&mut search, text, self.base, span);
        }

        let (Cursor { run, is_done, .. }, limit) =
            (&mut self.cursor, self.plan.settings.stream_limit);
        let (is_running, offset) = (!*is_done && !run.is_idle(), self.base + run.at as u64);
        if is_running && run.at - run.floor > TRIFLE.min(limit) && offset >= self.next_audit {
            let oldest = oldest_start(&mut search, text, run);
            // An audit reads all that is held, so they are spaced in proportion.
            self.next_audit = offset + (run.at - oldest) as u64 / 4;
            if run.at - oldest > limit {
                return Err(StreamError::LimitExceeded { start: self.base + oldest as u64, limit });
            }
            run.floor = run.floor.max(oldest.saturating_sub(1));
        }
        let undecided = match (is_running, *is_done) {
            (true, _) => run.floor,
            (_, true) => text.len(),
            _ => run.at,
        };
        listener.passed(text, self.base, undecided);
        self.needed = undecided.saturating_sub(self.behind.saturating_add(CONTEXT));
        Ok(())
    }

    /// Searches what was held back, now that the text has ended.
    pub fn finish(&mut self, listener: &mut impl Listener) {
        let text = &self.buffer[..self.filled];
        let mut search = Search::new(&self.plan, self.cache.lend_mut());
        while let Some(span) = self.cursor.next_in(&mut search, &Input::whole(text)) {
            listener.matched(&mut search, text, self.base, span);
        }
        listener.passed(text, self.base, text.len());
    }
}

/// The match that ends where the search has paused, if no text to come could change it.
/// A socket's peer may send nothing more until it is answered.
fn settle(cursor: &mut Cursor, search: &mut Search<'_>, text: &[u8]) -> Option<Span> {
    let Pursuit { dfa, probes, .. } = search.pursuit(false);
    (!cursor.is_done && !cursor.run.is_idle() && dfa.is_settled(&cursor.run)).then_some(())?;
    let read = Input::whole(&text[..cursor.run.at]);
    dfa.advance(&mut cursor.run, &read, Flags::NONE, probes);
    cursor.conclude(search, text)
}

/// The earliest place from which the text that `run` has read is the beginning of a match.
fn oldest_start(search: &mut Search<'_>, text: &[u8], run: &Run) -> usize {
    let Cache { dfas, probes, .. } = &mut *search.cache;
    let (held, go_on) = ((text, run.floor..=run.at), |_| ControlFlow::Continue(()));
    dfas.unfinished(search.plan).retreat(held, Start::Here, probes, go_on).unwrap_or(run.at)
}
