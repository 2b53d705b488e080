//! Every match starts where the text does. Such texts are mostly fields of a few bytes, so the DFA
//! is entered by the shortest way.

use super::base::{Strategy, next_by_dfa, two_passes};
use crate::dfa::{Outcome, Start, Tags};
use crate::nfa::Mark;
use crate::search::cache::Role;
use crate::search::core::Core;
use crate::search::iteration::Iteration;
use crate::search::progress::{Goal, Progress};
use crate::search::searcher::Searcher;
use crate::span::Span;
use crate::syntax::hir::Side;

pub(super) struct AnchoredStart {
    /// A match is always the whole text.
    spans_text: bool,
}

impl AnchoredStart {
    pub fn new(core: &Core) -> AnchoredStart {
        AnchoredStart { spans_text: core.is_anchored(Side::Ahead) }
    }
}

impl Strategy for AnchoredStart {
    #[inline(always)]
    fn forward(&self, searcher: &mut Searcher, progress: &mut Progress, goal: Goal) -> Tags {
        progress.step(searcher, usize::MAX, Start::Anchored, goal, Tags::NONE)
    }

    fn earliest(&self, core: &Core, text: &[u8], start: usize) -> Option<usize> {
        let mut searcher = (start == 0).then(|| Searcher::new(core, text))?;
        let (dfa, probes) = searcher.dfa(core.earliest_role());
        dfa.shortest_prefix(text, probes)
    }

    #[inline(always)]
    fn leftmost(&self, searcher: &mut Searcher, start: usize) -> Option<Span> {
        let text = searcher.input.text;
        let (dfa, probes) = (start == 0).then(|| searcher.dfa(Role::Leftmost))?;
        let end = match self.spans_text {
            true => dfa.shortest_prefix(text, probes)?,
            false => dfa.preferred_prefix(text, probes)?,
        };
        Some(Span { start, end })
    }

    fn captures(&self, searcher: &mut Searcher, start: usize, marks: &mut [Mark]) -> bool {
        start == 0
            && match searcher.one_pass(usize::MAX, start, marks).0 {
                Outcome::Match { .. } => true,
                Outcome::NoMatch => false,
                Outcome::GaveUp => two_passes(self, searcher, start, marks),
            }
    }

    fn next(&self, searcher: &mut Searcher, iteration: &mut Iteration) -> Option<Span> {
        let span = next_by_dfa(self, searcher, iteration)?;
        iteration.progress = Progress::Done;
        Some(span)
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
