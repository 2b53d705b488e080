//! A search for a match that ends by some place, though assertions see the text after it.

use super::cache::Role;
use super::searcher::Searcher;
use crate::dfa::{Start, Tags};
use crate::span::Span;

impl Searcher<'_, '_> {
    /// Each match that the DFA meets is better than the one before, so the last within reach wins.
    pub fn leftmost_within(&mut self, within: Span, is_anchored: bool) -> Option<Span> {
        let start = self.align(within.start);
        (start == within.start || !is_anchored).then_some(())?;
        let (input, (dfa, probes)) = (self.input.until(within.end + 1), self.dfa(Role::Leftmost));
        let mut run = dfa.start(
            input.text,
            start,
            if is_anchored { Start::Anchored } else { Start::Unanchored },
        );
        dfa.advance(&mut run, &input, Tags::NONE, probes);
        if is_anchored { Some(Span { start, end: run.match_end()? }) } else { self.span_of(&run) }
    }
}
