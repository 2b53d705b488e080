//! Iterates over the matches of a text that arrives in pieces, keeping only what is undecided.
//!
//! The search pauses short of the end of what has arrived, so that no assertion mistakes that for
//! the end of the text, and resumes in the same state. Nothing is searched twice.

use std::{fmt, io};

use super::plan::Plan;
use super::searcher::Searcher;
use crate::core::Matcher;
use crate::dfa::Input;
use crate::span::Span;
use crate::syntax::hir::{Side, UNBOUNDED};
use crate::tuning::Knob;
use crate::unicode::utf8;

/// Holding less than this, it is not worth working out exactly what is needed.
const MIN_AUDITED: Knob = Knob::new(4 << 10, 0);

/// Why a stream could not be searched.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StreamError {
    /// The pattern has a look-ahead or look-behind with no greatest length, or an atomic group that
    /// must look ahead that far to choose its way.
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
                "a pattern with unbounded look-around, or with an atomic group or possessive repeat \
                 that must look ahead without bound, cannot be streamed; bound its repeats, as in `{0,100}`",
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
    fn matched(&mut self, matcher: &mut Matcher, text: &[u8], base: u64, span: Span);

    /// No further match starts before `end`.
    fn passed(&mut self, _text: &[u8], _base: u64, _end: usize) {}
}

/// The part of a stream that is in memory, and the search that is going through it.
pub(crate) struct StreamSearch {
    /// Not from the pool, since a stream may live long.
    searcher: Box<Searcher>,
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
    /// The offset where `\G` holds.
    search_start: u64,
}

impl StreamSearch {
    pub fn new(plan: &Plan) -> Result<StreamSearch, StreamError> {
        let sight =
            |side: Side| plan.method().program.patterns.iter().map(|hir| hir.sight(side)).max();
        let [behind, ahead] = [Side::Behind, Side::Ahead].map(|side| sight(side).unwrap_or(0));
        if behind == UNBOUNDED || ahead == UNBOUNDED {
            return Err(StreamError::UnboundedLookAround);
        }
        let mut searcher = Box::new(Searcher::new(plan.method()));
        searcher.begin_iteration(&[], 0);
        Ok(StreamSearch {
            searcher,
            buffer: Vec::new(),
            filled: 0,
            base: 0,
            needed: 0,
            behind,
            ahead,
            next_audit: 0,
            search_start: 0,
        })
    }

    #[cfg(feature = "tuning")]
    pub fn steps(&self) -> u64 {
        self.searcher.usage().0
    }

    /// Room for `len` more bytes.
    pub fn space(&mut self, len: usize) -> &mut [u8] {
        // Moving no more than is dropped keeps the cost linear.
        if 2 * self.needed >= self.filled {
            let dropped = std::mem::take(&mut self.needed);
            self.buffer.copy_within(dropped..self.filled, 0);
            self.searcher.matcher.shift(dropped);
            (self.filled, self.base) = (self.filled - dropped, self.base + dropped as u64);
        }
        if self.filled + len > self.buffer.len() {
            // Doubling would take too much beside a long undecided match.
            let wanted = (self.filled + len).max(self.buffer.len() + self.buffer.len() / 4);
            self.buffer.reserve_exact(wanted - self.buffer.len());
            self.buffer.resize(wanted, 0);
        }
        &mut self.buffer[self.filled..][..len]
    }

    /// Searches `added` bytes that were written to [`StreamSearch::space`].
    pub fn advance(
        &mut self,
        added: usize,
        listener: &mut impl Listener,
    ) -> Result<(), StreamError> {
        self.filled += added;
        let (text, alphabet) =
            (&self.buffer[..self.filled], &self.searcher.matcher.program.alphabet);
        let reads_chars = alphabet.decodes() || !alphabet.checks.probes.is_empty();
        let whole = utf8::unfinished(text).filter(|_| reads_chars).map_or(text.len(), |it| it.0);
        self.search(whole.saturating_sub(self.ahead), listener);
        let (text, matcher) = (&self.buffer[..self.filled], &mut self.searcher.matcher);
        if let Some(span) = matcher.settle(text) {
            listener.matched(matcher, text, self.base, span);
        }
        self.search_start = self.base.wrapping_add(*matcher.search_start() as u64);

        let (limit, at) = (matcher.program.settings.stream_limit, matcher.at());
        if at - matcher.floor() > MIN_AUDITED.get().min(limit)
            && self.base + at as u64 >= self.next_audit
        {
            let oldest = matcher.oldest_start(text);
            // An audit reads all that is held, so they are spaced in proportion.
            self.next_audit = self.base + (at + (at - oldest) / 4) as u64;
            if at - oldest > limit {
                return Err(StreamError::LimitExceeded { start: self.base + oldest as u64, limit });
            }
        }
        let undecided = matcher.floor().min(text.len());
        listener.passed(text, self.base, undecided);
        self.needed = undecided.saturating_sub(self.behind.saturating_add(Matcher::CONTEXT));
        Ok(())
    }

    /// Searches what was held back, now that the text has ended.
    pub fn finish(&mut self, listener: &mut impl Listener) {
        self.search(usize::MAX, listener);
        listener.passed(&self.buffer[..self.filled], self.base, self.filled);
    }

    /// Reports the matches that are decided before `limit`.
    fn search(&mut self, limit: usize, listener: &mut impl Listener) {
        let (searcher, input) =
            (&mut *self.searcher, &Input { text: &self.buffer[..self.filled], limit });
        searcher.begin_text(input.text);
        *searcher.matcher.search_start() = self.search_start.wrapping_sub(self.base) as usize;
        while let Some(span) = searcher.batched().or_else(|| searcher.next(input)) {
            listener.matched(&mut searcher.matcher, input.text, self.base, span);
        }
    }
}
