//! Iterators over the matches of a text, and over what lies between them.

use std::fmt;
use std::iter::FusedIterator;

use super::{Captures, Match, MatchIter, Plan, Text, quoted};
use crate::api::slots::Slots;

/// The matches in a text. See [`Regex::find_iter`](super::Regex::find_iter).
pub struct Matches<'r, 'h> {
    pub(super) spans: MatchIter<'r, 'h>,
    haystack: &'h Text,
}

impl<'r, 'h> Matches<'r, 'h> {
    #[inline]
    pub(super) fn new(plan: &'r Plan, haystack: &'h Text) -> Matches<'r, 'h> {
        Matches { spans: MatchIter::new(plan, haystack.as_ref(), 0), haystack }
    }

    /// Sets the groups of the next match in `slots`, which must be unset.
    #[inline]
    pub(super) fn next_into(&mut self, slots: &mut Slots) -> bool {
        self.spans.next_captures(slots.as_mut_slice())
    }
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    #[inline]
    fn next(&mut self) -> Option<Match<'h>> {
        Some(Match::new(self.haystack, self.spans.next()?))
    }
}

impl FusedIterator for Matches<'_, '_> {}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("haystack", &quoted(self.haystack)).finish_non_exhaustive()
    }
}

/// The groups of each match in a text. See [`Regex::captures_iter`](super::Regex::captures_iter).
#[derive(Debug)]
pub struct CaptureMatches<'r, 'h>(pub(super) Matches<'r, 'h>);

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    #[inline]
    fn next(&mut self) -> Option<Captures<'h>> {
        let mut slots = Slots::unset(self.0.spans.groups);
        self.0
            .next_into(&mut slots)
            .then(|| Captures::new(self.0.spans.labels(), self.0.haystack, slots))
    }

    fn count(self) -> usize {
        self.0.count()
    }
}

impl FusedIterator for CaptureMatches<'_, '_> {}

/// The parts of a text between matches. See [`Regex::split`](super::Regex::split).
#[derive(Debug)]
pub struct Split<'r, 'h> {
    matches: Matches<'r, 'h>,
    /// Where the next part starts, if there is one.
    start: Option<usize>,
}

impl<'r, 'h> Split<'r, 'h> {
    #[inline]
    pub(super) fn new(matches: Matches<'r, 'h>) -> Split<'r, 'h> {
        Split { matches, start: Some(0) }
    }

    fn rest(&mut self) -> Option<&'h Text> {
        Some(&self.matches.haystack[self.start.take()?..])
    }
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = &'h Text;

    #[inline]
    fn next(&mut self) -> Option<&'h Text> {
        let start = self.start?;
        let Some(separator) = self.matches.next() else { return self.rest() };
        self.start = Some(separator.end());
        Some(&self.matches.haystack[start..separator.start()])
    }
}

impl FusedIterator for Split<'_, '_> {}

/// At most so many parts of a text. See [`Regex::splitn`](super::Regex::splitn).
#[derive(Debug)]
pub struct SplitN<'r, 'h> {
    pub(super) parts: Split<'r, 'h>,
    pub(super) limit: usize,
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = &'h Text;

    #[inline]
    fn next(&mut self) -> Option<&'h Text> {
        self.limit = self.limit.checked_sub(1)?;
        if self.limit == 0 { self.parts.rest() } else { self.parts.next() }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}

impl FusedIterator for SplitN<'_, '_> {}
