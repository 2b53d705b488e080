//! Single searches: which engine runs for each kind of question.

use std::ops::ControlFlow;

use super::Span;
use super::cache::Cache;
use super::names::LocalNames;
use super::plan::Plan;
use super::pool::Loan;
use super::pursuit::{Input, Progress, Pursuit};
use crate::dfa::{Flags, Run, Start};
use crate::nfa::{Mark, PatternId, Shape};
use crate::unicode::utf8;

/// A plan and this thread's cache for it, in use on one text.
pub(crate) struct Search<'r> {
    pub(super) plan: &'r Plan,
    pub(super) cache: Loan<'r, Cache>,
}

impl<'r> Search<'r> {
    #[inline]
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
    #[inline]
    pub(super) fn align(&self, text: &[u8], start: usize) -> usize {
        let is_inside = start > 0 && self.plan.program.alphabet.decodes();
        if is_inside { utf8::ceil_boundary(text, start) } else { start }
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
            Some(scan) if scan.is_exact => match scan.find(text, start) {
                Some(hit) if hit.len == 0 => ControlFlow::Continue(self.align(text, hit.at)),
                hit => ControlFlow::Break(hit.map(|hit| (hit.at, hit.at + hit.len))),
            },
            _ => ControlFlow::Continue(self.align(text, start)),
        }
    }

    /// The end of some match, found as early as possible.
    #[inline]
    pub fn earliest(&mut self, text: &[u8], start: usize) -> Option<usize> {
        match self.scan_exactly(text, start) {
            ControlFlow::Break(span) => span.map(|span| span.1),
            ControlFlow::Continue(start) if self.plan.ends_at_edge => {
                self.retreat(text, (start, text.len()), ControlFlow::Break(())).map(|_| text.len())
            }
            ControlFlow::Continue(start) => {
                let mut pursuit = self.pursuit(self.plan.settings.is_set);
                let (run, _) =
                    pursuit.run(Progress::Idle(start), Input::whole(text), Flags::MATCH)?;
                run.has_match().then_some(run.end)
            }
        }
    }

    /// The leftmost match.
    #[inline]
    pub fn find(&mut self, text: &[u8], start: usize) -> Option<Span> {
        let span = self.consumed(text, start)?;
        Some(self.reported(text, span))
    }

    /// The text that the leftmost match reads, which `\K` does not change.
    pub(super) fn consumed(&mut self, text: &[u8], start: usize) -> Option<Span> {
        match self.scan_exactly(text, start) {
            ControlFlow::Break(span) => span,
            ControlFlow::Continue(start) if self.plan.ends_at_edge => {
                let start = self.retreat(text, (start, text.len()), ControlFlow::Continue(()))?;
                Some((start, text.len()))
            }
            ControlFlow::Continue(start) => {
                let mut pursuit = self.pursuit(false);
                let (run, _) =
                    pursuit.run(Progress::Idle(start), Input::whole(text), Flags::NONE)?;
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

    /// Applies `\K` to a match.
    #[inline]
    pub fn reported(&mut self, text: &[u8], span: Span) -> Span {
        if self.plan.moves_start { (self.kept_start(text, span), span.1) } else { span }
    }

    fn kept_start(&mut self, text: &[u8], span: Span) -> usize {
        let mut marks = std::mem::take(&mut self.cache.spare_marks);
        marks.clear();
        marks.resize(2 * self.plan.names.len(), 0);
        self.groups(text, span, &mut marks);
        let start = marks[0] - 1;
        self.cache.spare_marks = marks;
        start
    }

    /// The match that starts exactly at `start`.
    pub fn anchored(&mut self, text: &[u8], start: usize) -> Option<Span> {
        (start <= text.len() && self.align(text, start) == start).then_some(())?;
        let Pursuit { dfa, probes, .. } = self.pursuit(false);
        let mut run = dfa.start(text, start, Start::Here);
        dfa.advance(&mut run, (text, usize::MAX), Flags::NONE, probes);
        run.has_match().then_some((start, run.end))
    }

    /// Reports each pattern that matches, perhaps more than once, until `found` breaks.
    pub fn each_pattern(
        &mut self,
        text: &[u8],
        start: usize,
        mut found: impl FnMut(PatternId) -> ControlFlow<()>,
    ) {
        let mut progress = Progress::Idle(self.align(text, start));
        let mut pursuit = self.pursuit(true);
        while let Some((run, flags)) = pursuit.run(progress, Input::whole(text), Flags::MATCH) {
            let patterns = if flags.has(Flags::MATCH) { pursuit.dfa.patterns(&run) } else { &[] };
            if patterns.iter().copied().try_for_each(&mut found).is_break()
                || flags.has(Flags::DEAD)
            {
                return;
            }
            progress = Progress::Running(run);
        }
    }

    /// Finds the leftmost match and sets its groups in `marks`, which must be unset.
    #[inline]
    pub fn captures(&mut self, text: &[u8], start: usize, marks: &mut [Mark]) -> bool {
        // Where the start is known, one pass finds the end and the groups together.
        if self.plan.starts_at_edge && marks.len() > 2 {
            let Cache { dfas, trail, probes, .. } = &mut *self.cache;
            let found = dfas.groups(self.plan).groups((text, 0, text.len()), trail, probes, marks);
            if let Ok(Some(end)) = found {
                mark_whole(marks, (0, end));
                return true;
            }
            marks.fill(0);
            if found.is_ok() {
                return false;
            }
        }
        self.consumed(text, start).map(|span| self.groups(text, span, marks)).is_some()
    }

    /// Sets the groups of the match that read `span` in `marks`, which must be unset.
    #[inline]
    pub fn groups(&mut self, text: &[u8], span: Span, marks: &mut [Mark]) {
        if marks.len() > 2 || self.plan.moves_start {
            self.inner_groups(text, span, marks);
        }
        mark_whole(marks, span);
    }

    fn inner_groups(&mut self, text: &[u8], (start, end): Span, marks: &mut [Mark]) {
        let plan = self.plan;
        let Cache { dfas, trail, probes, simulation, .. } = &mut *self.cache;
        if dfas.groups(plan).groups((text, start, end), trail, probes, marks).is_err() {
            let machine = (&*plan.program, &**plan.nfa(Shape::Capturing));
            simulation.get_or_insert_default().groups(machine, (text, start..end), probes, marks);
        }
    }
}

/// Sets group 0, whose start `\K` may have set already.
#[inline]
fn mark_whole(marks: &mut [Mark], (start, end): Span) {
    (marks[0], marks[1]) = (marks[0].max(start + 1), end + 1);
}
