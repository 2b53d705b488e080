//! Iterates over the matches of a text, in time linear in the text.

use std::ops::ControlFlow;

use super::Span;
use super::cache::Cache;
use super::find::Search;
use super::plan::Plan;
use super::pursuit::{Input, Progress};
use crate::dfa::{Batch, Flags, Run, Start};
use crate::nfa::PatternId;

/// Matches this close together are found in batches.
const DENSE_GAP: usize = 24;
/// How many must be, one after another, before batching starts.
const DENSE_STREAK: u32 = 6;

/// Rereading is tolerated up to the length of the text passed, and this much more.
const FREE_OVERRUN: isize = 32;

/// Every call must be given the same search and the same text.
#[derive(Debug)]
pub(crate) struct Cursor {
    /// `None` once there are no more matches.
    pub(super) progress: Option<Progress>,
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
        let progress = Some(Progress::Idle(0));
        Cursor { progress, overrun: 0, previous_end: 0, streak: 0, pattern: 0 }
    }

    /// The text that the next match reads.
    #[inline]
    pub fn next(&mut self, search: &mut Search<'_>, text: &[u8]) -> Option<Span> {
        search.cache.batch.pop().or_else(|| self.next_in_whole(search, text))
    }

    fn next_in_whole(&mut self, search: &mut Search<'_>, text: &[u8]) -> Option<Span> {
        let plan = search.plan;
        if let Progress::Idle(mut at) = *self.progress.as_ref()? {
            if !plan.admits(text, at) {
                return None;
            }
            if plan.ends_at_edge {
                self.progress = None;
                return search.consumed(text, at);
            }
            if self.streak < DENSE_STREAK {
                match search.scan_exactly(text, at) {
                    ControlFlow::Continue(start) => at = start,
                    ControlFlow::Break(span) => {
                        self.progress = span.map(|(_, end)| Progress::Idle(end));
                        return span.inspect(|span| self.pass(plan, span.1));
                    }
                }
                self.progress = Some(Progress::Idle(at));
            }
        }
        self.next_in(search, Input::whole(text))
    }

    /// The next match that is decided within the input's limit.
    pub(super) fn next_in(&mut self, search: &mut Search<'_>, input: Input<'_>) -> Option<Span> {
        loop {
            if let Some(span) = search.cache.batch.pop() {
                return Some(span);
            }
            if let Some(span) = self.next_literal(search, input) {
                return Some(span);
            }
            let progress = self.progress.filter(|progress| progress.at() < input.limit)?;
            let outcome = match self.streak < DENSE_STREAK {
                true => search.pursuit(false).run(progress, input, Flags::NONE),
                false => Some(self.collect(search, progress, input)),
            };
            self.progress = None;
            match outcome? {
                (run, flags) if !flags.has(Flags::DEAD) => {
                    self.progress = Some(Progress::Running(run))
                }
                (run, _) if search.cache.batch.len() > 0 => {
                    if let Some(span) = self.conclude(search, &run, input.text) {
                        search.cache.batch.push(span);
                    }
                }
                (run, _) => return self.conclude(search, &run, input.text),
            }
        }
    }

    /// In a text that is not whole, the scan alone finds a literal that is clear of the limit.
    #[inline]
    fn next_literal(
        &mut self,
        search: &Search<'_>,
        Input { text, limit }: Input<'_>,
    ) -> Option<Span> {
        let scan = search.plan.scan.as_ref().filter(|scan| scan.is_exact && limit != usize::MAX)?;
        let (Progress::Idle(at), ..DENSE_STREAK) = (self.progress?, self.streak) else {
            return None;
        };
        let unsure = limit.saturating_sub(scan.longest);
        let hit = scan.find(text, at).filter(|hit| hit.at < unsure);
        let resume = hit.map_or(unsure, |hit| hit.at + hit.len).max(at);
        self.progress = Some(Progress::Idle(search.align(text, resume)));
        let hit = hit.filter(|hit| hit.len > 0)?;
        self.pass(search.plan, resume);
        Some((hit.at, resume))
    }

    fn collect(
        &mut self,
        search: &mut Search<'_>,
        progress: Progress,
        Input { text, limit }: Input<'_>,
    ) -> (Run, Flags) {
        let Cache { dfas, batch, probes, .. } = &mut *search.cache;
        let dfa = dfas.leftmost(search.plan);
        let mut run = match progress {
            Progress::Idle(at) => dfa.start(text, at, Start::Anywhere),
            Progress::Running(run) => run,
        };
        let flags = dfa.collect(&mut run, (text, limit), batch, probes);
        if !flags.has(Flags::DEAD) && batch.len() < Batch::BYTES / (2 * DENSE_GAP) {
            self.streak = 0;
        }
        if batch.len() > 0 {
            self.overrun -= (run.floor - self.previous_end) as isize;
            self.previous_end = run.floor;
        }
        (run, flags)
    }

    /// Takes the match of a finished run, and prepares the next search.
    #[inline]
    pub(super) fn conclude(
        &mut self,
        search: &mut Search<'_>,
        run: &Run,
        text: &[u8],
    ) -> Option<Span> {
        let plan = search.plan;
        let span = search.span_of(run, text)?;
        self.overrun += (run.at - run.end) as isize - 1;
        self.pass(plan, run.end);
        let dfa = search.cache.dfas.leftmost(plan);
        if plan.settings.is_set {
            self.pattern = dfa.patterns(run).iter().copied().min().unwrap_or(0);
        }
        let start = if plan.min_len == 0 { Start::AfterMatch } else { Start::Anywhere };
        self.progress = match start {
            _ if plan.starts_at_edge => None,
            _ if self.overrun > FREE_OVERRUN => Some(Progress::Running(dfa.restart(run, start))),
            Start::AfterMatch => Some(Progress::Running(dfa.start(text, run.end, start))),
            _ => Some(Progress::Idle(run.end)),
        };
        Some(span)
    }

    #[inline]
    fn pass(&mut self, plan: &Plan, end: usize) {
        let gap = end - std::mem::replace(&mut self.previous_end, end);
        self.overrun -= gap as isize;
        self.streak =
            if gap <= DENSE_GAP && plan.can_batch { self.streak.saturating_add(1) } else { 0 };
    }

    /// Follows the text when its first `count` bytes are dropped. The batch must be empty.
    pub(super) fn shift(&mut self, count: usize) {
        self.previous_end = self.previous_end.saturating_sub(count);
        match &mut self.progress {
            Some(Progress::Idle(at)) => *at -= count,
            Some(Progress::Running(run)) => run.shift(count),
            None => {}
        }
    }
}
