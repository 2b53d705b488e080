//! Iterates over the matches of a text, in time linear in the text.

use std::ops::ControlFlow;

use super::Span;
use super::cache::Cache;
use super::find::Search;
use super::groups::Bet;
use super::plan::Plan;
use super::pursuit::Goal;
use crate::dfa::{Batch, Flags, Input, Run, Start};
use crate::nfa::{Mark, PatternId};
use crate::scan::Scan;

/// Matches this close together are found in batches.
const DENSE_GAP: usize = 24;
/// How many must be, one after another, before batching starts.
const DENSE_STREAK: u32 = 6;

/// After literals this close together, the next ones are found in a batch.
const NEAR_LITERAL: usize = 256;

/// Rereading is tolerated up to the length of the text passed, and this much more.
const FREE_OVERRUN: isize = 32;

/// Every call must be given the same search and the same text.
#[derive(Debug)]
pub(crate) struct Cursor {
    /// The search for the next match.
    pub(super) run: Run,
    pub(super) is_done: bool,
    /// The bytes read past the ends of matches, less the bytes passed.
    overrun: isize,
    /// The end of the latest match that the automaton or scan has passed.
    previous_end: usize,
    streak: u32,
    /// The pattern of the latest match, in a set.
    pub pattern: PatternId,
}

impl Cursor {
    #[inline]
    pub fn new(search: &mut Search<'_>) -> Cursor {
        search.cache.batch.clear();
        Cursor {
            run: Run::idle(0),
            is_done: false,
            overrun: 0,
            previous_end: 0,
            streak: 0,
            pattern: 0,
        }
    }

    /// The text that the next match reads.
    #[inline]
    pub fn next(&mut self, search: &mut Search<'_>, text: &[u8]) -> Option<Span> {
        self.next_in(search, &Input::whole(text))
    }

    /// Sets the groups of the next match in `marks`, which must be unset.
    pub fn next_groups(
        &mut self,
        search: &mut Search<'_>,
        text: &[u8],
        marks: &mut [Mark],
    ) -> bool {
        let plan = search.plan;
        let is_between = self.run.is_idle() && !self.is_done && search.cache.batch.len() == 0;
        if is_between && plan.min_len > 0 && self.overrun <= FREE_OVERRUN {
            let (from, streak) = (self.run.at, self.streak);
            match if plan.admits(text, from) { search.bet(text, from, marks) } else { Bet::NoMatch }
            {
                Bet::Won((_, end), read) => {
                    self.overrun += (read - end) as isize - 1;
                    self.pass(plan, end);
                    // Batches would only add a pass.
                    (self.run, self.streak) = (Run::idle(end), streak / 2);
                    return true;
                }
                Bet::Lost(start, read) => {
                    self.overrun += (read - start) as isize;
                    self.run = Run::idle(start);
                }
                Bet::NoMatch => self.is_done = true,
            }
        }
        self.next(search, text).map(|span| search.groups(text, span, marks)).is_some()
    }

    /// The next match that is decided within the input's limit.
    #[inline]
    pub(super) fn next_in(&mut self, search: &mut Search<'_>, input: &Input<'_>) -> Option<Span> {
        search.cache.batch.pop().or_else(|| self.search_on(search, input))
    }

    fn search_on(&mut self, search: &mut Search<'_>, input: &Input<'_>) -> Option<Span> {
        let plan = search.plan;
        if self.is_done {
            return None;
        }
        if self.run.is_idle() {
            if input.is_whole() && (plan.ends_at_edge || !plan.admits(input.text, self.run.at)) {
                self.is_done = true;
                return plan
                    .admits(input.text, self.run.at)
                    .then(|| search.consumed(input.text, self.run.at))?;
            }
            if let Some(scan) = plan.scan.as_ref().filter(|it| it.is_exact)
                && self.streak < DENSE_STREAK
            {
                let span = self.next_literal(search, scan, input);
                if span.is_some() || self.is_done {
                    return span;
                }
            }
        }
        while self.run.at < input.limit {
            if self.streak >= DENSE_STREAK {
                match self.next_batch(search, input) {
                    None if !self.is_done => continue,
                    span => return span,
                }
            }
            let flags = search.pursuit(false).run(&mut self.run, input, Goal::Leftmost);
            return flags.has(Flags::DEAD).then(|| self.conclude(search, input.text))?;
        }
        None
    }

    /// The scan alone finds a literal, if that is clear of the limit and the scan does not give up.
    #[inline(always)]
    fn next_literal(
        &mut self,
        search: &mut Search<'_>,
        scan: &Scan,
        input: &Input<'_>,
    ) -> Option<Span> {
        let (from, unsure) = (self.run.at, input.limit.saturating_sub(scan.longest));
        match scan.find(input.text, from, &mut search.cache.gauge.aim) {
            Some(hit) if hit.len > 0 && hit.at < unsure => {
                self.run.at = hit.at + hit.len;
                if from > 0 && hit.at - from < NEAR_LITERAL {
                    self.batch_literals(search, scan, input);
                }
                self.pass(search.plan, self.run.at);
                let crowd = search.cache.batch.len();
                if search.plan.can_batch && self.run.at - from < crowd * DENSE_GAP / 2 {
                    self.streak = DENSE_STREAK;
                }
                return Some(hit.span());
            }
            None if input.is_whole() => self.is_done = true,
            hit => {
                let resume = hit.map_or(unsure, |hit| hit.at.min(unsure)).max(from);
                self.run = Run::idle(search.align(input.text, resume));
            }
        }
        None
    }

    /// Fills the batch with the literals that come soon.
    #[inline(never)]
    fn batch_literals(&mut self, search: &mut Search<'_>, scan: &Scan, input: &Input<'_>) {
        let Cache { batch, gauge, .. } = &mut *search.cache;
        let (from, mut passed) = (self.run.at, self.run.at);
        let text = &input.text[..input.text.len().min(input.limit).min(from + 16 * NEAR_LITERAL)];
        batch.clear();
        let stop = scan.each(text, from, &mut gauge.aim, |hit| {
            // Near the end, a needle of higher priority may have been cut off.
            if batch.len() == Batch::BYTES || hit.at + scan.longest > text.len() {
                return ControlFlow::Break(());
            }
            batch.push(hit.span());
            passed = hit.at + hit.len;
            ControlFlow::Continue(())
        });
        self.run.at =
            search.align(input.text, passed.max(stop.min(text.len().saturating_sub(scan.longest))));
    }

    /// Fills the batch from a stretch of the text, and returns its first match.
    #[inline(never)]
    fn next_batch(&mut self, search: &mut Search<'_>, input: &Input<'_>) -> Option<Span> {
        let Cache { dfas, batch, probes, .. } = &mut *search.cache;
        let dfa = dfas.leftmost(search.plan);
        if self.run.is_idle() {
            self.run = dfa.start(input.text, self.run.at, Start::Anywhere);
        }
        let is_dead = dfa.collect(&mut self.run, input, batch, probes).has(Flags::DEAD);
        if !is_dead && batch.len() < Batch::BYTES / (2 * DENSE_GAP) {
            self.streak = 0;
        }
        if batch.len() > 0 {
            self.overrun -= (self.run.floor - self.previous_end) as isize;
            self.previous_end = self.run.floor;
        }
        if is_dead && let Some(span) = self.conclude(search, input.text) {
            search.cache.batch.push(span);
        }
        search.cache.batch.pop()
    }

    /// Takes the match of the run, which has finished, and prepares the next search.
    #[inline(always)]
    pub(super) fn conclude(&mut self, search: &mut Search<'_>, text: &[u8]) -> Option<Span> {
        let plan = search.plan;
        self.is_done = plan.starts_at_edge() || !self.run.has_match();
        let span @ (_, end) = search.span_of(&self.run, text)?;
        self.overrun += (self.run.at - end) as isize - 1;
        self.pass(plan, end);
        let dfa = search.cache.dfas.leftmost(plan);
        if plan.settings.is_set {
            self.pattern = dfa.patterns(&self.run).iter().copied().min().unwrap_or(0);
        }
        let start = if plan.min_len == 0 { Start::AfterMatch } else { Start::Anywhere };
        match start {
            _ if self.overrun > FREE_OVERRUN => self.run = dfa.restart(&self.run, start),
            Start::AfterMatch => self.run = dfa.start(text, end, start),
            _ => self.run = Run::idle(end),
        }
        Some(span)
    }

    #[inline(always)]
    fn pass(&mut self, plan: &Plan, end: usize) {
        let gap = end - std::mem::replace(&mut self.previous_end, end);
        self.overrun -= gap as isize;
        self.streak =
            (self.streak + 1).min(DENSE_STREAK) * u32::from(gap <= DENSE_GAP && plan.can_batch);
    }

    /// Follows the text when its first `count` bytes are dropped. The batch must be empty.
    pub(super) fn shift(&mut self, count: usize) {
        self.previous_end = self.previous_end.saturating_sub(count);
        match self.run.is_idle() {
            _ if self.is_done => {}
            true => self.run = Run::idle(self.run.at - count),
            false => self.run.shift(count),
        }
    }
}
