//! Single searches: which engine runs for each kind of question.

use std::ops::ControlFlow;

use super::Span;
use super::cache::Cache;
use super::names::LocalNames;
use super::plan::Plan;
use super::pool::Loan;
use super::pursuit::{Goal, Pursuit};
use crate::dfa::{Flags, Input, Run, Start};
use crate::nfa::PatternId;
use crate::scan::Hit;
use crate::unicode::utf8;

/// Up to this length, a text is scanned for literals without borrowing a cache.
const SHORT_TEXT: usize = 256;

impl Plan {
    /// The end of some match, found as early as possible.
    #[inline]
    pub fn earliest(&self, text: &[u8], start: usize) -> Option<usize> {
        match self.glance(text, start) {
            ControlFlow::Break(span) => span.map(|span| span.1),
            ControlFlow::Continue(()) if self.starts_at_edge() => self.shortest_prefix(text),
            ControlFlow::Continue(()) => self.search_earliest(text, start),
        }
    }

    /// The leftmost match.
    #[inline]
    pub fn find(&self, text: &[u8], start: usize) -> Option<Span> {
        match self.glance(text, start) {
            ControlFlow::Break(span) => span,
            ControlFlow::Continue(()) if self.spans_text => Some((0, self.shortest_prefix(text)?)),
            ControlFlow::Continue(()) if self.starts_at_edge() && !self.moves_start => {
                Some((0, self.preferred_prefix(text)?))
            }
            ControlFlow::Continue(()) => self.search_leftmost(text, start),
        }
    }

    /// Breaks with the answer, if it needs no cache.
    #[inline(always)]
    fn glance(&self, text: &[u8], start: usize) -> ControlFlow<Option<Span>> {
        match &self.scan {
            _ if !self.admits(text, start) => ControlFlow::Break(None),
            Some(scan) if scan.is_exact && text.len() <= SHORT_TEXT => {
                match scan.glance(text, start) {
                    Some(Hit { len: 0, .. }) => ControlFlow::Continue(()),
                    hit => ControlFlow::Break(hit.map(Hit::span)),
                }
            }
            _ => ControlFlow::Continue(()),
        }
    }

    /// This and the next are for a pattern that starts at the edge. Its texts are mostly fields of a
    /// few bytes, on which choosing among the other ways to search would be much of the work.
    fn shortest_prefix(&self, text: &[u8]) -> Option<usize> {
        let mut search = self.search();
        let Pursuit { dfa, probes, .. } = search.pursuit(self.settings.is_set);
        dfa.shortest_prefix(text, probes)
    }

    fn preferred_prefix(&self, text: &[u8]) -> Option<usize> {
        let mut search = self.search();
        let Pursuit { dfa, probes, .. } = search.pursuit(false);
        dfa.preferred_prefix(text, probes)
    }

    fn search_earliest(&self, text: &[u8], start: usize) -> Option<usize> {
        self.search().earliest(text, start)
    }

    fn search_leftmost(&self, text: &[u8], start: usize) -> Option<Span> {
        let mut search = self.search();
        let span = search.leftmost(text, start)?;
        Some(search.reported(text, span))
    }
}

/// A plan and this thread's cache for it, in use on one text.
pub(crate) struct Search<'r> {
    pub(super) plan: &'r Plan,
    pub(super) cache: Loan<'r, Cache>,
}

impl<'r> Search<'r> {
    #[inline(always)]
    pub(super) fn new(plan: &'r Plan, mut cache: Loan<'r, Cache>) -> Search<'r> {
        cache.probes.forget_text();
        Search { plan, cache }
    }

    pub fn plan(&self) -> &'r Plan {
        self.plan
    }

    #[inline]
    pub fn names(&self) -> Option<LocalNames> {
        self.cache.names.clone()
    }

    #[cfg(feature = "tuning")]
    pub fn steps(&self) -> u64 {
        self.cache.dfas.steps() + self.cache.probes.steps()
    }

    /// With `every`, the DFA reports all matches, and otherwise only the leftmost.
    #[inline(always)]
    pub(super) fn pursuit(&mut self, every: bool) -> Pursuit<'_> {
        let Cache { dfas, gauge, probes, .. } = &mut *self.cache;
        let dfa = if every { dfas.every(self.plan) } else { dfas.leftmost(self.plan) };
        Pursuit { plan: self.plan, dfa, gauge, probes }
    }

    /// Moves a start that is inside a character to its end, where symbols are characters.
    #[inline(always)]
    pub(super) fn align(&self, text: &[u8], start: usize) -> usize {
        if start > 0 && self.plan.decodes { utf8::ceil_boundary(text, start) } else { start }
    }

    /// Scans for a pattern that is only literals. Breaks with the answer, or else says from where
    /// the automaton must search.
    #[inline(always)]
    pub(super) fn scan_exactly(
        &mut self,
        text: &[u8],
        start: usize,
    ) -> ControlFlow<Option<Span>, usize> {
        match &self.plan.scan {
            Some(scan) if scan.is_exact => {
                match scan.find(text, start, &mut self.cache.gauge.aim) {
                    Some(Hit { at, len: 0 }) => ControlFlow::Continue(self.align(text, at)),
                    hit => ControlFlow::Break(hit.map(Hit::span)),
                }
            }
            _ => ControlFlow::Continue(self.align(text, start)),
        }
    }

    #[inline(always)]
    fn earliest(&mut self, text: &[u8], start: usize) -> Option<usize> {
        match self.scan_exactly(text, start) {
            ControlFlow::Break(span) => span.map(|span| span.1),
            ControlFlow::Continue(start) if self.plan.ends_at_edge => {
                self.retreat(text, (start, text.len()), ControlFlow::Break(())).map(|_| text.len())
            }
            ControlFlow::Continue(start) => {
                let mut run = Run::idle(start);
                self.pursuit(self.plan.settings.is_set).run(
                    &mut run,
                    &Input::whole(text),
                    Goal::AnyEnd,
                );
                run.has_match().then_some(run.end)
            }
        }
    }

    /// The text that the leftmost match reads, which `\K` does not change.
    #[inline(never)]
    pub(super) fn consumed(&mut self, text: &[u8], start: usize) -> Option<Span> {
        self.leftmost(text, start)
    }

    #[inline(always)]
    fn leftmost(&mut self, text: &[u8], start: usize) -> Option<Span> {
        match self.scan_exactly(text, start) {
            ControlFlow::Break(span) => span,
            ControlFlow::Continue(start) if self.plan.ends_at_edge => {
                let start = self.retreat(text, (start, text.len()), ControlFlow::Continue(()))?;
                Some((start, text.len()))
            }
            ControlFlow::Continue(start) => {
                let mut run = Run::idle(start);
                self.pursuit(false).run(&mut run, &Input::whole(text), Goal::Leftmost);
                self.span_of(&run, text)
            }
        }
    }

    /// The match of a finished run of the leftmost DFA.
    #[inline(always)]
    pub(super) fn span_of(&mut self, run: &Run, text: &[u8]) -> Option<Span> {
        let plan = self.plan;
        run.has_match().then_some(())?;
        let start = match self.cache.dfas.leftmost(plan).match_start(run) {
            Some(start) => start,
            None if plan.min_len == plan.max_len => run.end - plan.min_len,
            // A match from the floor itself would have been known as one.
            None => self.retreat(text, (run.floor + 1, run.end), ControlFlow::Continue(()))?,
        };
        Some((start, run.end))
    }

    /// The start of a match that ends at `end`: the nearest if `on_match` breaks, else the furthest.
    #[inline(never)]
    fn retreat(
        &mut self,
        text: &[u8],
        (floor, end): Span,
        on_match: ControlFlow<()>,
    ) -> Option<usize> {
        let Cache { dfas, probes, .. } = &mut *self.cache;
        dfas.backward(self.plan).retreat((text, floor..=end), Start::Here, probes, |_| on_match)
    }

    /// The match that starts exactly at `start`.
    pub fn anchored(&mut self, text: &[u8], start: usize) -> Option<Span> {
        (self.align(text, start) == start).then_some(())?;
        let Pursuit { dfa, probes, .. } = self.pursuit(false);
        let mut run = dfa.start(text, start, Start::Here);
        dfa.advance(&mut run, &Input::whole(text), Flags::NONE, probes);
        run.has_match().then_some((start, run.end))
    }

    /// Reports each pattern that matches, perhaps more than once, until `found` breaks.
    pub fn each_pattern(
        &mut self,
        text: &[u8],
        start: usize,
        mut found: impl FnMut(PatternId) -> ControlFlow<()>,
    ) {
        let mut run = Run::idle(self.align(text, start));
        let mut pursuit = self.pursuit(true);
        loop {
            let flags = pursuit.run(&mut run, &Input::whole(text), Goal::AnyEnd);
            let patterns = if flags.has(Flags::MATCH) { pursuit.dfa.patterns(&run) } else { &[] };
            if patterns.iter().copied().try_for_each(&mut found).is_break()
                || flags.has(Flags::DEAD)
            {
                return;
            }
        }
    }
}
