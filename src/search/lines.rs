//! Finds the lines of a buffer that match, without splitting it into lines first.

use std::ops::Range;

use memchr::{memchr, memrchr};

use super::plan::Plan;
use super::searcher::Searcher;
use super::strategy::Strategy;

pub(crate) struct LineSearch<'r, 't> {
    strategy: &'r dyn Strategy,
    /// Its text lacks the last line's terminator, so that there is no empty line after that.
    searcher: Searcher<'r, 't>,
    terminator: u8,
    /// The start of the first line that has not been searched, if there is one.
    next: Option<usize>,
}

impl<'r, 't> LineSearch<'r, 't> {
    pub fn new(plan: &'r Plan, buffer: &'t [u8]) -> LineSearch<'r, 't> {
        let terminator = plan.core.settings.syntax.line_terminator;
        LineSearch {
            strategy: &*plan.strategy,
            searcher: plan.searcher(buffer.strip_suffix(&[terminator]).unwrap_or(buffer)),
            terminator,
            next: (!buffer.is_empty()).then_some(0),
        }
    }

    #[inline]
    pub fn next(&mut self) -> Option<Range<usize>> {
        let (text, from) = (self.searcher.text(), self.next.take()?);
        let place = self.strategy.next_line(&mut self.searcher, from)?;
        let start =
            memrchr(self.terminator, &text[from..place]).map_or(from, |index| from + index + 1);
        self.next = memchr(self.terminator, &text[place..]).map(|index| place + index + 1);
        Some(start..self.next.map_or(text.len(), |next| next - 1))
    }
}
