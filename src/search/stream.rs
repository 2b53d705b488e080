//! Iterates over the matches of a text that arrives in pieces, keeping only what is undecided.
//!
//! The search pauses short of the end of what has arrived, so that no assertion mistakes that for
//! the end of the text, and resumes in the same state. Nothing is searched twice.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::{fmt, io};

use super::cache::{Cache, Role};
use super::iteration::Iteration;
use super::plan::Plan;
use super::pool::Pool;
use super::probes::CONTEXT;
use super::progress::Progress;
use super::searcher::Searcher;
use crate::dfa::{Input, Run, Start, Tags};
use crate::nfa::{Oracle, ProbeId};
use crate::span::Span;
use crate::syntax::hir::{Side, UNBOUNDED};
use crate::unicode::utf8;

/// Holding less than this, it is not worth working out exactly what is needed.
const MIN_AUDITED: usize = 4 << 10;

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
    fn matched(&mut self, searcher: &mut Searcher, base: u64, span: Span);

    /// No further match starts before `end`.
    fn passed(&mut self, _text: &[u8], _base: u64, _end: usize) {}
}

/// The part of a stream that is in memory, and the search that is going through it.
pub(crate) struct StreamSearch {
    plan: Arc<Plan>,
    /// Not from the pool, since a stream may live long and move between threads.
    cache: Pool<Cache>,
    iteration: Iteration,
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
    pub fn new(plan: &Arc<Plan>) -> Result<StreamSearch, StreamError> {
        let sight = |side: Side| plan.core.patterns().iter().map(|hir| hir.sight(side)).max();
        let [behind, ahead] = [Side::Behind, Side::Ahead].map(|side| sight(side).unwrap_or(0));
        if behind == UNBOUNDED || ahead == UNBOUNDED {
            return Err(StreamError::UnboundedLookAround);
        }
        let cache = Pool::default();
        let iteration = Iteration::new(&mut Searcher::with_cache(
            &plan.core,
            cache.get(|| plan.core.new_cache()),
            Input::whole(&[]),
        ));
        Ok(StreamSearch {
            plan: Arc::clone(plan),
            cache,
            iteration,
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
    pub fn steps(&mut self) -> u64 {
        Searcher::with_cache(
            &self.plan.core,
            self.cache.get(|| self.plan.core.new_cache()),
            Input::whole(&[]),
        )
        .steps()
    }

    /// Room for `len` more bytes.
    pub fn space(&mut self, len: usize) -> &mut [u8] {
        // Moving no more than is dropped keeps the cost linear.
        if 2 * self.needed >= self.filled {
            let dropped = std::mem::take(&mut self.needed);
            self.buffer.copy_within(dropped..self.filled, 0);
            self.iteration.shift(dropped);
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
        let (text, program) = (&self.buffer[..self.filled], &self.plan.core.program);
        let reads_chars = program.alphabet.decodes() || !program.checks.probes.is_empty();
        let whole = utf8::unfinished(text).filter(|_| reads_chars).map_or(text.len(), |it| it.0);
        let input = Input { text, limit: whole.saturating_sub(self.ahead) };
        let (Plan { core, strategy, .. }, iteration) = (&*self.plan, &mut self.iteration);
        let searcher =
            &mut Searcher::with_cache(core, self.cache.get(|| self.plan.core.new_cache()), input);
        searcher.cache.probes.search_start = self.search_start.wrapping_sub(self.base) as usize;
        while let Some(span) = strategy.next_or_batched(searcher, iteration) {
            listener.matched(searcher, self.base, span);
        }
        if let Some(span) = settle(iteration, searcher) {
            listener.matched(searcher, self.base, span);
        }
        self.search_start = self.base.wrapping_add(searcher.cache.probes.search_start as u64);

        let limit = core.settings.stream_limit;
        if let Progress::Running(run) = &mut iteration.progress
            && run.at - run.floor > MIN_AUDITED.min(limit)
            && self.base + run.at as u64 >= self.next_audit
        {
            let oldest = oldest_start(searcher, run);
            // An audit reads all that is held, so they are spaced in proportion.
            self.next_audit = self.base + (run.at + (run.at - oldest) / 4) as u64;
            if run.at - oldest > limit {
                return Err(StreamError::LimitExceeded { start: self.base + oldest as u64, limit });
            }
            run.floor = run.floor.max(oldest.saturating_sub(1));
        }
        let undecided = match iteration.progress {
            Progress::Idle(at) => at,
            Progress::Running(run) => run.floor,
            Progress::Done => text.len(),
        };
        listener.passed(text, self.base, undecided);
        self.needed = undecided.saturating_sub(self.behind.saturating_add(CONTEXT));
        Ok(())
    }

    /// Searches what was held back, now that the text has ended.
    pub fn finish(&mut self, listener: &mut impl Listener) {
        let (Plan { core, strategy, .. }, text) = (&*self.plan, &self.buffer[..self.filled]);
        let searcher = &mut Searcher::with_cache(
            core,
            self.cache.get(|| self.plan.core.new_cache()),
            Input::whole(text),
        );
        searcher.cache.probes.search_start = self.search_start.wrapping_sub(self.base) as usize;
        while let Some(span) = strategy.next_or_batched(searcher, &mut self.iteration) {
            listener.matched(searcher, self.base, span);
        }
        listener.passed(text, self.base, text.len());
    }
}

/// The match that ends where the search has paused, if no text to come could change it.
/// A socket's peer may send nothing more until it is answered.
fn settle(iteration: &mut Iteration, searcher: &mut Searcher) -> Option<Span> {
    /// Only doomed threads are left to ask, and their answers do not matter.
    struct Indifferent;

    impl Oracle for Indifferent {
        fn holds(&mut self, _: ProbeId, _: &[u8], _: usize) -> bool {
            false
        }
    }

    let Progress::Running(run) = &mut iteration.progress else { return None };
    let (text, dfa) = (searcher.input.text, searcher.dfa(Role::Leftmost).0);
    dfa.is_settled(run).then_some(())?;
    dfa.advance(run, &Input::whole(&text[..run.at]), Tags::NONE, &mut Indifferent);
    iteration.conclude(searcher)
}

/// The earliest place from which the text that `run` has read is the beginning of a match.
fn oldest_start(searcher: &mut Searcher, run: &Run) -> usize {
    let (text, (dfa, probes)) = (searcher.input.text, searcher.dfa(Role::Unfinished));
    let back = dfa.start(text, run.at, Start::Anchored);
    dfa.search_reverse(back, text, run.floor, probes, |_| ControlFlow::Continue(()))
        .unwrap_or(run.at)
}
