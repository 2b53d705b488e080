//! Every match ends where the text does, so a reverse search from there reads only what it must.
//! The furthest start that it finds is the leftmost.

use std::ops::ControlFlow;

use super::base::{Strategy, two_passes};
use crate::dfa::Tags;
use crate::nfa::Mark;
use crate::search::core::Core;
use crate::search::iteration::Iteration;
use crate::search::progress::{Goal, Progress};
use crate::search::searcher::Searcher;
use crate::span::Span;

pub(super) struct AnchoredEnd {
    /// A stream has no end to start from.
    pub for_streams: Box<dyn Strategy>,
}

impl Strategy for AnchoredEnd {
    fn forward(&self, searcher: &mut Searcher, progress: &mut Progress, goal: Goal) -> Tags {
        self.for_streams.forward(searcher, progress, goal)
    }

    fn runs_dfa_forward(&self) -> bool {
        false
    }

    fn earliest(&self, core: &Core, text: &[u8], start: usize) -> Option<usize> {
        let mut searcher = Searcher::new(core, text);
        let within = Span { start: searcher.align(start), end: searcher.input.text.len() };
        searcher.search_reverse(within, ControlFlow::Break(())).map(|_| within.end)
    }

    #[inline(always)]
    fn leftmost(&self, searcher: &mut Searcher, start: usize) -> Option<Span> {
        let within = Span { start: searcher.align(start), end: searcher.input.text.len() };
        Some(Span { start: searcher.search_reverse(within, ControlFlow::Continue(()))?, ..within })
    }

    fn captures(&self, searcher: &mut Searcher, start: usize, marks: &mut [Mark]) -> bool {
        two_passes(self, searcher, start, marks)
    }

    fn next(&self, searcher: &mut Searcher, iteration: &mut Iteration) -> Option<Span> {
        match searcher.input.is_whole().then(|| iteration.take_start()).flatten() {
            Some(start) => self.leftmost(searcher, start),
            None => self.for_streams.next(searcher, iteration),
        }
    }

    fn next_captures(
        &self,
        searcher: &mut Searcher,
        iteration: &mut Iteration,
        marks: &mut [Mark],
    ) -> bool {
        iteration.take_start().is_some_and(|start| self.captures(searcher, start, marks))
    }
}
