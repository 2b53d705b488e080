//! What a strategy is asked, and how each question is answered by running the DFA forward.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use crate::dfa::{Outcome, Tags};
use crate::nfa::Mark;
use crate::payoff::Terms;
use crate::prefilter::Prefilter;
use crate::search::core::Core;
use crate::search::iteration::Iteration;
use crate::search::pattern_set::PatternSet;
use crate::search::progress::{Goal, Progress};
use crate::search::searcher::Searcher;
use crate::span::Span;

/// The bytes that the DFA could read in the time that one pass saves over two. Trying it where no
/// match starts costs twice as much.
const SECOND_PASS: usize = 32;
const ONE_PASS: Terms = Terms { credit: 0, savings: 512, rest: 1024, longest_rest: 1024 };

/// One way to search. It need only say how the DFA moves forward, and overrides what it does better.
///
/// A span is the text that a match reads, which `\K` does not change. `start` is within the text,
/// and `marks` are unset.
pub(in crate::search) trait Strategy:
    Send + Sync + UnwindSafe + RefUnwindSafe
{
    /// Returns the tags of the transition that reached the goal, or none at the input's limit.
    /// If no match is left, that is as a dead transition.
    fn forward(&self, searcher: &mut Searcher, progress: &mut Progress, goal: Goal) -> Tags;

    /// Whether most of its work on a whole text is `forward`'s.
    fn runs_dfa_forward(&self) -> bool {
        true
    }

    /// A prefilter that rules a text out by finding nothing, if that would spare a search much.
    fn prefilter(&self) -> Option<&Arc<Prefilter>> {
        None
    }

    /// The first place from `from` where a match could start.
    #[inline(always)]
    fn candidate(&self, _searcher: &mut Searcher, from: usize) -> Option<usize> {
        Some(from)
    }

    /// The end of some match, found as early as possible.
    fn earliest(&self, core: &Core, text: &[u8], start: usize) -> Option<usize> {
        earliest_by_dfa(self, &mut Searcher::new(core, text), start)
    }

    /// The leftmost match, as it is reported.
    fn find(&self, core: &Core, text: &[u8], start: usize) -> Option<Span> {
        let mut searcher = Searcher::new(core, text);
        let span = self.leftmost(&mut searcher, start)?;
        Some(searcher.reported(span))
    }

    #[inline(always)]
    fn leftmost(&self, searcher: &mut Searcher, start: usize) -> Option<Span> {
        leftmost_by_dfa(self, searcher, start)
    }

    /// Finds the leftmost match and sets its groups.
    ///
    /// The sure way takes a pass for the match and one for the groups. But if a match starts at the
    /// first candidate it is the leftmost, and the groups' DFA finds its end as well.
    fn captures(&self, searcher: &mut Searcher, start: usize, marks: &mut [Mark]) -> bool {
        let mut start = searcher.align(start);
        if should_try_one_pass(searcher) {
            let Some(candidate) = self.candidate(searcher, start) else { return false };
            if let (Outcome::Match { .. }, _) = try_one_pass(searcher, candidate, marks) {
                return true;
            }
            start = candidate;
        }
        two_passes(self, searcher, start, marks)
    }

    /// The next match that is decided within the input's limit. The batch is empty.
    fn next(&self, searcher: &mut Searcher, iteration: &mut Iteration) -> Option<Span> {
        next_by_dfa(self, searcher, iteration)
    }

    /// Sets the groups of the next match.
    fn next_captures(
        &self,
        searcher: &mut Searcher,
        iteration: &mut Iteration,
        marks: &mut [Mark],
    ) -> bool {
        if let Some(from) = iteration.fresh_start(searcher)
            && should_try_one_pass(searcher)
        {
            iteration.progress = Progress::Done;
            let Some(start) = self.candidate(searcher, from) else { return false };
            let (outcome, read) = try_one_pass(searcher, start, marks);
            let next = if let Outcome::Match { end } = outcome { end } else { start };
            iteration.count_search(next, read);
            iteration.progress = Progress::Idle(next);
            if next > start {
                return true;
            }
        }
        let span = searcher.cache.batch.pop().or_else(|| self.next(searcher, iteration));
        span.map(|span| searcher.groups(span, marks)).is_some()
    }

    /// Adds the patterns of a set that match to `found`. Any strategy but `Rules` has at most one.
    fn matches(&self, core: &Core, text: &[u8], start: usize, found: &mut PatternSet) {
        if self.earliest(core, text, start).is_some() {
            found.insert(0);
        }
    }

    /// A place in the first line from `from` that matches.
    fn next_line(&self, searcher: &mut Searcher, from: usize) -> Option<usize> {
        earliest_by_dfa(self, searcher, from)
    }
}

impl dyn Strategy + '_ {
    /// The next match, which may have been found ahead of need.
    #[inline(always)]
    pub fn next_or_batched(
        &self,
        searcher: &mut Searcher,
        iteration: &mut Iteration,
    ) -> Option<Span> {
        searcher.cache.batch.pop().or_else(|| self.next(searcher, iteration))
    }
}

#[inline(always)]
pub(super) fn earliest_by_dfa(
    strategy: &(impl Strategy + ?Sized),
    searcher: &mut Searcher,
    start: usize,
) -> Option<usize> {
    let mut progress = Progress::Idle(searcher.align(start));
    strategy.forward(searcher, &mut progress, Goal::AnyEnd(searcher.core.earliest_role()));
    progress.match_end()
}

#[inline(always)]
pub(super) fn leftmost_by_dfa(
    strategy: &(impl Strategy + ?Sized),
    searcher: &mut Searcher,
    start: usize,
) -> Option<Span> {
    let mut progress = Progress::Idle(searcher.align(start));
    strategy.forward(searcher, &mut progress, Goal::Leftmost);
    searcher.span_of(progress.run()?)
}

#[inline(always)]
pub(super) fn next_by_dfa(
    strategy: &(impl Strategy + ?Sized),
    searcher: &mut Searcher,
    iteration: &mut Iteration,
) -> Option<Span> {
    while iteration.progress.at() < searcher.input.limit {
        if !iteration.is_dense() {
            let tags = strategy.forward(searcher, &mut iteration.progress, Goal::Leftmost);
            return tags.has(Tags::DEAD).then(|| iteration.conclude(searcher))?;
        } else if let span @ Some(_) = iteration.next_batch(searcher) {
            return span;
        }
    }
    None
}

#[inline(never)]
pub(super) fn two_passes(
    strategy: &(impl Strategy + ?Sized),
    searcher: &mut Searcher,
    start: usize,
    marks: &mut [Mark],
) -> bool {
    strategy.leftmost(searcher, start).map(|span| searcher.groups(span, marks)).is_some()
}

#[inline(always)]
fn should_try_one_pass(searcher: &mut Searcher) -> bool {
    searcher.cache.one_pass.advance(SECOND_PASS);
    searcher.cache.one_pass.is_on()
}

#[inline(always)]
fn try_one_pass(searcher: &mut Searcher, start: usize, marks: &mut [Mark]) -> (Outcome, usize) {
    let result = searcher.one_pass(usize::MAX, start, marks);
    if !matches!(result.0, Outcome::Match { .. }) {
        searcher.cache.one_pass.pay(3 * SECOND_PASS, &ONE_PASS);
    }
    result
}
