//! The pattern is nothing but literals, so one that the prefilter finds is the leftmost match.
//! The DFA takes over where the prefilter cannot verify a candidate, or is the slower.

use std::ops::ControlFlow;

use super::base::{Strategy, earliest_by_dfa, leftmost_by_dfa, next_by_dfa};
use super::prefiltered::Prefiltered;
use crate::dfa::{Batch, Tags};
use crate::nfa::Preference;
use crate::prefilter::{Candidate, Prefilter};
use crate::search::cache::Cache;
use crate::search::core::Core;
use crate::search::iteration::Iteration;
use crate::search::progress::{Goal, Progress};
use crate::search::searcher::Searcher;
use crate::span::Span;

/// Up to this length, a text is searched without borrowing a cache.
const SHORT_TEXT: usize = 256;

/// After literals this close together, the next ones are found in a batch.
const NEAR: usize = 256;

pub(super) struct Literals {
    with_dfa: Prefiltered,
    is_quick_when_dense: bool,
    /// No literal is longer.
    max_len: usize,
}

impl Literals {
    pub fn new(core: &Core) -> Option<Literals> {
        (!core.moves_start).then_some(())?;
        let with_dfa = Prefiltered::with(core, |core, frequencies| {
            let ([pattern], false) = (core.patterns(), core.settings.is_set) else { return None };
            Prefilter::exact(
                pattern,
                core.settings.preference == Preference::Longest,
                frequencies,
                core.isa(),
            )
        });
        let first = with_dfa.first.as_ref()?;
        Some(Literals {
            max_len: first.max_len,
            is_quick_when_dense: first.is_quick_when_dense(),
            with_dfa,
        })
    }

    #[inline(always)]
    fn first_candidate(&self, searcher: &mut Searcher, from: usize) -> Option<Candidate> {
        let text = searcher.text();
        let (prefilter, accounts) = self.with_dfa.current(searcher, from)?;
        prefilter.find(text, from, accounts)
    }

    #[inline(never)]
    fn find_in_long(&self, core: &Core, text: &[u8], start: usize) -> Option<Span> {
        self.leftmost(&mut Searcher::new(core, text), start)
    }

    /// Fills the batch with the literals that come soon after `from`, and returns where it stopped.
    #[inline(never)]
    fn fill_batch(&self, searcher: &mut Searcher, from: usize) -> usize {
        let input = searcher.input;
        let Cache { batch, prefilter: state, .. } = &mut *searcher.cache;
        let (max_len, mut passed) = (self.max_len, from);
        let text = &input.text[..input.text.len().min(input.limit).min(from + 16 * NEAR)];
        let Some((prefilter, accounts)) = state.current(self.with_dfa.first.as_deref()) else {
            return from;
        };
        batch.clear();
        let stop = prefilter.each(text, from, accounts, |span| {
            // Near the end, a literal of higher priority may have been cut off.
            if batch.len() == Batch::BYTES || span.start + max_len > text.len() {
                return ControlFlow::Break(());
            }
            batch.push(span);
            passed = span.end;
            ControlFlow::Continue(())
        });
        searcher.align(passed.max(stop.min(text.len().saturating_sub(max_len))))
    }

    #[inline(never)]
    fn next_with_dfa(&self, searcher: &mut Searcher, iteration: &mut Iteration) -> Option<Span> {
        next_by_dfa(self, searcher, iteration)
    }
}

impl Strategy for Literals {
    fn forward(&self, searcher: &mut Searcher, progress: &mut Progress, goal: Goal) -> Tags {
        self.with_dfa.forward(searcher, progress, goal)
    }

    fn candidate(&self, searcher: &mut Searcher, from: usize) -> Option<usize> {
        self.with_dfa.candidate(searcher, from)
    }

    fn runs_dfa_forward(&self) -> bool {
        false
    }

    fn earliest(&self, core: &Core, text: &[u8], start: usize) -> Option<usize> {
        Some(self.find(core, text, start)?.end)
    }

    #[inline(always)]
    fn find(&self, core: &Core, text: &[u8], start: usize) -> Option<Span> {
        if text.len() <= SHORT_TEXT
            && let Candidate::Literal(span) =
                self.with_dfa.first.as_ref()?.find_in_short(text, start)?
        {
            return Some(span);
        }
        self.find_in_long(core, text, start)
    }

    #[inline(always)]
    fn leftmost(&self, searcher: &mut Searcher, start: usize) -> Option<Span> {
        match self.first_candidate(searcher, start)? {
            Candidate::Literal(span) => Some(span),
            Candidate::Unverified(start) => leftmost_by_dfa(self, searcher, start),
        }
    }

    fn next(&self, searcher: &mut Searcher, iteration: &mut Iteration) -> Option<Span> {
        let from = match iteration.progress {
            Progress::Idle(from) if self.is_quick_when_dense || !iteration.is_dense() => from,
            _ => return self.next_with_dfa(searcher, iteration),
        };
        let input = searcher.input;
        let unsure = input.limit.saturating_sub(self.max_len);
        match self.first_candidate(searcher, from) {
            Some(Candidate::Literal(span)) if span.start < unsure => {
                let is_near = from > 0 && span.start - from < NEAR;
                let next = if is_near { self.fill_batch(searcher, span.end) } else { span.end };
                iteration.progress = Progress::Idle(next);
                if !self.is_quick_when_dense {
                    iteration.count_matches(1 + searcher.cache.batch.len() / 2, next - from);
                }
                Some(span)
            }
            None if input.is_whole() => {
                iteration.progress = Progress::Done;
                None
            }
            candidate => {
                let resume = candidate.map_or(unsure, |it| it.start().min(unsure)).max(from);
                iteration.progress = Progress::Idle(searcher.align(resume));
                self.next_with_dfa(searcher, iteration)
            }
        }
    }

    fn next_line(&self, searcher: &mut Searcher, from: usize) -> Option<usize> {
        match self.first_candidate(searcher, from)? {
            Candidate::Literal(span) => Some(span.start),
            Candidate::Unverified(start) => earliest_by_dfa(self, searcher, start),
        }
    }
}
