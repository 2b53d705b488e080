//! The passes that strategies are made of: in reverse for a start, and over a match for its groups.

use std::ops::ControlFlow;

use super::cache::{Cache, Role};
use super::core::Core;
use super::names::LocalNames;
use super::pool::Loan;
use super::probes::Probes;
use crate::dfa::{Dfa, Input, Outcome, Run, Start, Tags};
use crate::nfa::{Mark, Shape, Simulation};
use crate::span::Span;
use crate::unicode::utf8;

/// A core and this thread's cache for it, in use on one text.
pub(crate) struct Searcher<'r, 't> {
    pub core: &'r Core,
    pub(super) cache: Loan<'r, Cache>,
    pub(super) input: Input<'t>,
}

impl<'r, 't> Searcher<'r, 't> {
    #[inline(always)]
    pub(super) fn new(core: &'r Core, text: &'t [u8]) -> Searcher<'r, 't> {
        Searcher::with_cache(core, core.pool.get(|| core.new_cache()), Input::whole(text))
    }

    #[inline(always)]
    pub(super) fn with_cache(
        core: &'r Core,
        mut cache: Loan<'r, Cache>,
        input: Input<'t>,
    ) -> Searcher<'r, 't> {
        cache.forget_text();
        Searcher { core, cache, input }
    }

    #[inline]
    pub fn text(&self) -> &'t [u8] {
        self.input.text
    }

    #[inline]
    pub fn names(&self) -> Option<LocalNames> {
        self.cache.names.clone()
    }

    #[cfg(feature = "tuning")]
    pub fn steps(&self) -> u64 {
        self.cache.dfas.iter().flatten().map(|dfa| dfa.steps).sum::<u64>()
            + self.cache.probes.steps()
    }

    /// A DFA, and the oracle to run it with.
    #[inline(always)]
    pub(super) fn dfa(&mut self, role: Role) -> (&mut Dfa, &mut Probes) {
        let Cache { dfas, probes, .. } = &mut *self.cache;
        (self.core.dfa(dfas, role), probes)
    }

    /// Where a search from `start` begins, which is where `\G` holds. A start that is inside a
    /// character moves to its end, where symbols are characters.
    #[inline(always)]
    pub(super) fn align(&mut self, mut start: usize) -> usize {
        if start > 0 && self.core.decodes {
            start = utf8::ceil_boundary(self.input.text, start);
        }
        self.cache.probes.search_start = start;
        start
    }

    /// The match of a finished run of the leftmost DFA.
    #[inline(always)]
    pub(super) fn span_of(&mut self, run: &Run) -> Option<Span> {
        let end = run.match_end()?;
        let start = match self.dfa(Role::Leftmost).0.match_start(run) {
            Some(start) => start,
            None if self.core.min_len == self.core.max_len => end - self.core.min_len,
            // A match from the floor itself would have been known as one.
            None => {
                self.search_reverse(Span { start: run.floor + 1, end }, ControlFlow::Continue(()))?
            }
        };
        Some(Span { start, end })
    }

    /// The start of a match that ends where `within` does: the nearest if `on_match` breaks, else
    /// the furthest.
    #[inline(never)]
    pub(super) fn search_reverse(
        &mut self,
        within: Span,
        on_match: ControlFlow<()>,
    ) -> Option<usize> {
        let (text, (dfa, probes)) = (self.input.text, self.dfa(Role::Reverse));
        let run = dfa.start(text, within.end, Start::Anchored);
        dfa.search_reverse(run, text, within.start, probes, |_| on_match)
    }

    /// The match that starts exactly at `start`.
    #[inline(always)]
    pub fn anchored(&mut self, start: usize) -> Option<Span> {
        let has_chance = self.input.text.get(start).is_none_or(|&it| self.core.may_start_with(it));
        has_chance.then(|| self.anchored_by_dfa(start))?
    }

    fn anchored_by_dfa(&mut self, start: usize) -> Option<Span> {
        (self.align(start) == start).then_some(())?;
        let (text, (dfa, probes)) = (self.input.text, self.dfa(Role::Leftmost));
        let mut run = dfa.start(text, start, Start::Anchored);
        dfa.advance(&mut run, &Input::whole(text), Tags::NONE, probes);
        Some(Span { start, end: run.match_end()? })
    }

    /// Looks for the match that starts at `start` and for its groups, in one pass. `marks` must be
    /// unset, and are left so unless there is a match. Also returns how far it read.
    #[inline(always)]
    pub(super) fn one_pass(
        &mut self,
        limit: usize,
        start: usize,
        marks: &mut [Mark],
    ) -> (Outcome, usize) {
        match self.input.text.get(start) {
            Some(&byte) if !self.core.may_start_with(byte) => (Outcome::NoMatch, start + 1),
            _ if marks.len() == 2 && !self.core.moves_start => {
                self.pass_for_span(limit, start, marks)
            }
            _ if self.core.captures_around => {
                self.with_look_around(marks, &mut |this, all| this.pass(limit, start, all))
            }
            _ => self.pass(limit, start, marks),
        }
    }

    /// As `one_pass`, with the quicker loop that serves when there are no groups.
    fn pass_for_span(
        &mut self,
        limit: usize,
        start: usize,
        marks: &mut [Mark],
    ) -> (Outcome, usize) {
        let (input, (dfa, probes)) = (Input { limit, ..self.input }, self.dfa(Role::Leftmost));
        let mut run = dfa.start(input.text, start, Start::Anchored);
        dfa.advance(&mut run, &input, Tags::NONE, probes);
        let Some(end) = run.match_end() else { return (Outcome::NoMatch, run.at) };
        mark_whole(marks, Span { start, end });
        (Outcome::Match { end }, run.at)
    }

    /// As `one_pass`, but for a look-around's groups it only marks where that was passed.
    #[inline(always)]
    fn pass(&mut self, limit: usize, start: usize, marks: &mut [Mark]) -> (Outcome, usize) {
        let input = &Input { limit, ..self.input };
        let Cache { dfas, trail, probes, .. } = &mut *self.cache;
        let result =
            self.core.dfa(dfas, Role::Groups).groups(0, input, start, trail, probes, marks);
        match result.0 {
            Outcome::Match { end } => mark_whole(marks, Span { start, end }),
            _ => marks.fill(0),
        }
        result
    }

    /// Lets `find` mark where look-arounds were passed too, and then runs their groups from there.
    #[inline(never)]
    fn with_look_around<T>(
        &mut self,
        marks: &mut [Mark],
        find: &mut dyn FnMut(&mut Self, &mut [Mark]) -> T,
    ) -> T {
        let mut groups = self.cache.probes.lend_groups();
        let result = find(self, groups.unset_marks());
        groups.finish(self.input.text, &mut self.cache.probes, marks);
        self.cache.probes.return_groups(groups);
        result
    }

    /// Sets the groups of the match that read `span` in `marks`, which must be unset. Like
    /// `reported`, this is the last that is asked of a match, so `\G` moves to its end.
    #[inline]
    pub fn groups(&mut self, span: Span, marks: &mut [Mark]) {
        if marks.len() > 2 || self.core.moves_start {
            match self.core.captures_around {
                true => self.with_look_around(marks, &mut |this, all| this.inner_groups(span, all)),
                false => self.inner_groups(span, marks),
            }
        }
        mark_whole(marks, span);
        self.cache.probes.search_start = span.end;
    }

    fn inner_groups(&mut self, span: Span, marks: &mut [Mark]) {
        if let (Outcome::GaveUp, _) = self.pass(span.end + 1, span.start, marks) {
            let (core, Cache { probes, simulation, .. }) = (self.core, &mut *self.cache);
            let (machine, limit) =
                (core.machine(Shape::Capturing), core.dfa_config().scratch_limit());
            let simulation =
                simulation.get_or_insert_with(|| Box::new(Simulation::new(machine.clone(), limit)));
            simulation.groups(self.input.text, span, probes, marks);
        }
    }

    /// Applies `\K` to a match.
    #[inline]
    pub fn reported(&mut self, span: Span) -> Span {
        let start = if self.core.moves_start { self.kept_start(span) } else { span.start };
        self.cache.probes.search_start = span.end;
        Span { start, ..span }
    }

    fn kept_start(&mut self, span: Span) -> usize {
        let mut marks = std::mem::take(&mut self.cache.spare_marks);
        marks.clear();
        marks.resize(2 * self.core.names.len(), 0);
        self.groups(span, &mut marks);
        let start = marks[0] - 1;
        self.cache.spare_marks = marks;
        start
    }
}

/// Sets group 0, whose start `\K` may have set already.
#[inline]
fn mark_whole(marks: &mut [Mark], span: Span) {
    (marks[0], marks[1]) = (marks[0].max(span.start + 1), span.end + 1);
}
