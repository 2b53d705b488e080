//! Finds each match in turn: one by one, or a batch at a time while they come close together.

use std::ops::ControlFlow;

use super::{Jump, Searcher};
use crate::core::Goal;
use crate::dfa::{Batch, Input, Outcome, Tags};
use crate::nfa::Slot;
use crate::payoff::{Payoff, Terms};
use crate::prefilter::Candidate;
use crate::search::method::Strategy;
use crate::span::Span;
use crate::syntax::hir::Side;
use crate::tuning::{Knob, Shortcut};

/// The bytes that a batch gets through in the time that it takes to find one match alone.
const MATCH_PRICE: usize = 20;

/// While finding matches one by one rests, they are found a batch at a time.
const ONE_BY_ONE: Terms = Terms { credit: 80, savings: 0, rest: 1, longest_rest: 1 };

/// After literals this close together, those in the next stretch are found in a batch.
const NEAR: usize = 256;
const STRETCH: Knob = Knob::new(16 * NEAR, 1);

impl Searcher {
    /// Every call from here on must be given the same text.
    #[inline(always)]
    pub fn begin_iteration(&mut self, text: &[u8], start: usize) {
        self.matcher.begin_iteration(text, start);
        self.batch.clear();
        self.one_by_one = Payoff::default();
    }

    /// A match that was found ahead of need. They must all be taken before `next` is called.
    #[inline(always)]
    pub fn batched(&mut self) -> Option<Span> {
        self.batch.pop()
    }

    /// The next match that is decided within the input's limit.
    pub fn next(&mut self, input: &Input<'_>) -> Option<Span> {
        match (self.strategy, self.matcher.idle_at()) {
            (Strategy::Core, _) => self.matcher.next(input),
            (Strategy::FromEnd, Some(start)) if input.is_whole() => {
                self.matcher.finish();
                self.back_from_end(input.text, start, Goal::Leftmost)
            }
            (Strategy::Literals, Some(from)) => self.next_literal(input, from),
            _ => self.next_by_dfa(input),
        }
    }

    /// Sets the groups of the next match.
    pub fn next_captures(&mut self, text: &[u8], slots: &mut [Slot]) -> bool {
        if let Some(from) = self.matcher.idle_at() {
            if self.strategy == Strategy::Core && self.matcher.program.is_anchored(Side::Behind) {
                let is_match = self.matcher.captures(text, from, slots);
                self.matcher.finish();
                return is_match;
            }
            if self.strategy != Strategy::FromEnd
                && self.restart_point().is_some()
                && self.wants_one_pass()
            {
                self.matcher.finish();
                let Some(Jump { start, .. }) = self.candidate(text, Jump::none(from)) else {
                    return false;
                };
                let outcome = self.try_one_pass(text, start, slots);
                let next = if let Outcome::Match { end } = outcome { end } else { start };
                self.matcher.resume_after(next, self.matcher.end_of_pass());
                if next > start {
                    return true;
                }
            }
        }
        let span = self.batched().or_else(|| self.next(&Input::whole(text)));
        span.map(|span| self.matcher.groups(text, span, slots)).is_some()
    }

    /// Where the next search could start again by other means, if nothing that it holds is needed.
    #[inline(always)]
    pub fn restart_point(&self) -> Option<usize> {
        let is_free = self.batch.len() == 0 && self.matcher.may_start_afresh();
        Some(self.matcher.floor()).filter(|&floor| is_free && floor != usize::MAX)
    }

    /// Forgets all that was found from `start`, which was the restart point.
    pub fn rewind(&mut self, start: usize) {
        self.batch.clear();
        self.matcher.rewind(start);
    }

    #[inline(never)]
    fn next_by_dfa(&mut self, input: &Input<'_>) -> Option<Span> {
        while !self.one_by_one.is_on() && self.matcher.at() < input.limit {
            if let span @ Some(_) = self.next_batch(input) {
                return span;
            }
        }
        (self.matcher.at() < input.limit).then_some(())?;
        self.forward(input, Jump::none(0)).has(Tags::DEAD).then(|| self.conclude(input.text))?
    }

    #[inline(always)]
    fn conclude(&mut self, text: &[u8]) -> Option<Span> {
        let previous_end = self.matcher.previous_end();
        let span = self.matcher.conclude(text)?;
        self.count_matches(1, span.end - previous_end);
        Some(span)
    }

    /// Counts `matches` that were found one by one, in `bytes` of the text.
    #[inline(always)]
    fn count_matches(&mut self, matches: usize, bytes: usize) {
        if self.can_batch && (self.one_by_one.is_on() || bytes > matches * MATCH_PRICE) {
            self.one_by_one.advance(bytes);
            self.one_by_one.pay(matches * MATCH_PRICE, &ONE_BY_ONE);
        }
    }

    /// Fills the batch from a stretch of the text, and returns its first match.
    #[inline(never)]
    fn next_batch(&mut self, input: &Input<'_>) -> Option<Span> {
        if self.matcher.collect(input, &mut self.batch).has(Tags::DEAD) {
            self.conclude(input.text).into_iter().for_each(|span| self.batch.push(span));
        } else if self.batch.len() < Batch::BYTES.get() / (2 * MATCH_PRICE) {
            self.one_by_one.advance(Batch::BYTES.get());
        }
        self.batch.pop()
    }

    fn next_literal(&mut self, input: &Input<'_>, from: usize) -> Option<Span> {
        let prefilter = self.prefilter.as_ref()?;
        let (is_quick, unsure) =
            (prefilter.is_quick_when_dense, input.limit.saturating_sub(prefilter.max_len));
        if !is_quick && !self.one_by_one.is_on() {
            return self.next_by_dfa(input);
        }
        match self.first_literal(input.text, from) {
            Some(Candidate::Literal(span)) if span.start < unsure => {
                let is_near = from > 0 && span.start - from < NEAR && Shortcut::Batches.is_on();
                let next = if is_near { self.fill_batch(input, span.end) } else { span.end };
                self.matcher.skip_to(next);
                if !is_quick {
                    self.count_matches(1 + self.batch.len() / 2, next - from);
                }
                Some(span)
            }
            None if input.is_whole() => {
                self.matcher.finish();
                None
            }
            candidate => {
                let resume = candidate.map_or(unsure, |it| it.start().min(unsure)).max(from);
                let resume = self.matcher.align(input.text, resume);
                self.matcher.skip_to(resume);
                self.next_by_dfa(input)
            }
        }
    }

    /// Fills the batch with the literals that come soon after `from`, and returns where it stopped.
    #[inline(never)]
    fn fill_batch(&mut self, input: &Input<'_>, from: usize) -> usize {
        let Some(prefilter) = self.prefilter.as_deref() else { return from };
        let text = &input.text[..input.text.len().min(input.limit).min(from + STRETCH.get())];
        let (batch, room, mut passed) = (&mut self.batch, Batch::BYTES.get(), from);
        batch.clear();
        let stop = prefilter.each(text, from, &mut self.accounts, |span| {
            // Near the end, a literal of higher priority may have been cut off.
            if batch.len() == room || span.start + prefilter.max_len > text.len() {
                return ControlFlow::Break(());
            }
            batch.push(span);
            passed = span.end;
            ControlFlow::Continue(())
        });
        self.matcher
            .align(input.text, passed.max(stop.min(text.len().saturating_sub(prefilter.max_len))))
    }
}
