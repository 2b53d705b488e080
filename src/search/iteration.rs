//! What an iteration carries from one match to the next, which keeps it linear in the text.
//!
//! A search can read far past its match, and the next would read that again. Once such rereading
//! outweighs the text passed, the threads that outlived the match are handed on as doomed.

use super::cache::{Cache, Role};
use super::progress::Progress;
use super::searcher::Searcher;
use crate::dfa::{Batch, Start, Tags};
use crate::nfa::PatternId;
use crate::payoff::{Payoff, Terms};
use crate::span::Span;

/// The bytes that a batch gets through in the time that it takes to find one match alone.
const MATCH_PRICE: usize = 20;

/// While finding matches one by one rests, they are found a batch at a time.
const ONE_BY_ONE: Terms = Terms { credit: 80, savings: 0, rest: 1, longest_rest: 1 };

/// Rereading is tolerated up to the length of the text passed, and this much more.
const FREE_REREADING: isize = 32;

/// Every call must be given the same searcher and the same text.
#[derive(Debug)]
pub(super) struct Iteration {
    /// Of the search for the next match.
    pub progress: Progress,
    /// The bytes read past the ends of matches, less the bytes passed.
    reread: isize,
    /// The end of the latest match that has been found.
    previous_end: usize,
    one_by_one: Payoff,
    /// The pattern of the latest match, in a set.
    pub pattern: PatternId,
}

impl Iteration {
    #[inline]
    pub fn new(searcher: &mut Searcher) -> Iteration {
        searcher.cache.batch.clear();
        let (progress, one_by_one) = (Progress::Idle(0), Payoff::default());
        Iteration { progress, reread: 0, previous_end: 0, one_by_one, pattern: 0 }
    }

    /// Moves the first search to `start`.
    pub fn start_at(&mut self, start: usize) {
        (self.progress, self.previous_end) = (Progress::Idle(start), start);
    }

    /// Ends the iteration, and returns where its next search would have started.
    #[inline]
    pub fn take_start(&mut self) -> Option<usize> {
        let Progress::Idle(start) = self.progress else { return None };
        self.progress = Progress::Done;
        Some(start)
    }

    /// Where the next search starts, if it may start afresh and read what it likes.
    #[inline(always)]
    pub fn fresh_start(&self, searcher: &Searcher) -> Option<usize> {
        let Progress::Idle(start) = self.progress else { return None };
        self.is_free(searcher).then_some(start)
    }

    #[inline(always)]
    fn is_free(&self, searcher: &Searcher) -> bool {
        searcher.cache.batch.len() == 0
            && searcher.core.min_len > 0
            && self.reread <= FREE_REREADING
    }

    /// Where the next search could start again by other means, if nothing that it holds is needed.
    #[inline(always)]
    pub fn restart_point(&self, searcher: &Searcher) -> Option<usize> {
        let start = match self.progress {
            Progress::Idle(start) => start,
            Progress::Running(run) => run.floor,
            Progress::Done => return None,
        };
        (searcher.input.is_whole() && self.is_free(searcher)).then_some(start)
    }

    /// Forgets all that was found from `start`, which was its restart point.
    pub fn restart(&mut self, searcher: &mut Searcher, start: usize) {
        searcher.cache.batch.clear();
        (self.progress, self.previous_end) = (Progress::Idle(start), self.previous_end.min(start));
        self.reread = self.reread.min(FREE_REREADING);
    }

    /// Counts a search that read as far as `read`, though the next starts at `next`.
    #[inline(always)]
    pub fn count_search(&mut self, next: usize, read: usize) {
        self.reread += (read - next) as isize - 1 - (next - self.previous_end) as isize;
        self.previous_end = next;
    }

    /// Whether matches come so close together that they are better found in batches.
    #[inline(always)]
    pub fn is_dense(&self) -> bool {
        !self.one_by_one.is_on()
    }

    /// Counts `matches` that were found one by one, in `bytes` of the text.
    #[inline(always)]
    pub fn count_matches(&mut self, matches: usize, bytes: usize) {
        if !self.is_dense() || bytes > matches * MATCH_PRICE {
            self.one_by_one.advance(bytes);
            self.one_by_one.pay(matches * MATCH_PRICE, &ONE_BY_ONE);
        }
    }

    /// Fills the batch from a stretch of the text, and returns its first match.
    #[inline(never)]
    pub fn next_batch(&mut self, searcher: &mut Searcher) -> Option<Span> {
        let input = &searcher.input;
        let Cache { dfas, batch, probes, .. } = &mut *searcher.cache;
        let dfa = searcher.core.dfa(dfas, Role::Leftmost);
        let mut run = match self.progress {
            Progress::Running(run) => run,
            idle => dfa.start(input.text, idle.at(), Start::Unanchored),
        };
        let is_dead = dfa.collect(&mut run, input, batch, probes).has(Tags::DEAD);
        self.progress = Progress::Running(run);
        if !is_dead && batch.len() < Batch::BYTES / (2 * MATCH_PRICE) {
            self.one_by_one.advance(Batch::BYTES);
        }
        if batch.len() > 0 {
            self.count_search(run.floor, run.floor + 1);
        }
        if is_dead && let Some(span) = self.conclude(searcher) {
            searcher.cache.batch.push(span);
        }
        searcher.cache.batch.pop()
    }

    /// Takes the match of the search, which has finished, and prepares the next one.
    #[inline(always)]
    pub fn conclude(&mut self, searcher: &mut Searcher) -> Option<Span> {
        let (core, finished) =
            (searcher.core, std::mem::replace(&mut self.progress, Progress::Done));
        let (run, text) = (finished.run()?, searcher.input.text);
        let span = searcher.span_of(run)?;
        let dfa = searcher.dfa(Role::Leftmost).0;
        // A batch has no room for empty matches or for patterns.
        if core.settings.is_set {
            self.pattern = dfa.patterns(run).iter().copied().min().unwrap_or(0);
        } else if core.min_len > 0 && core.settings.tuning.shortcuts {
            self.count_matches(1, span.end - self.previous_end);
        }
        self.count_search(span.end, run.at);
        let start = if core.min_len == 0 { Start::AfterMatch } else { Start::Unanchored };
        self.progress = match start {
            _ if self.reread > FREE_REREADING => Progress::Running(dfa.restart(run, start)),
            Start::AfterMatch => Progress::Running(dfa.start(text, span.end, start)),
            _ => Progress::Idle(span.end),
        };
        Some(span)
    }

    /// Follows the text when its first `count` bytes are dropped. The batch must be empty.
    pub fn shift(&mut self, count: usize) {
        self.previous_end = self.previous_end.saturating_sub(count);
        match &mut self.progress {
            Progress::Idle(at) => *at -= count,
            Progress::Running(run) => run.shift(count),
            Progress::Done => {}
        }
    }
}
