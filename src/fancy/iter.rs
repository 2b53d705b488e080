//! Iterators over the matches of a text, and over what lies between them.

use std::fmt;
use std::iter::FusedIterator;

use super::candidates::Candidates;
use super::{Captures, Input, Regex, RegexInput, Result};
use crate::api::slots::Slots;
use crate::core::LocalNames;
use crate::search::MatchIter;
use crate::span::Span;

/// The matches in a text. See [`Regex::find_iter`].
pub struct Matches<'r, 't, S: Input + ?Sized = str> {
    regex: &'r Regex,
    /// It starts where the next search does.
    input: RegexInput<'t, S>,
    /// The automata's own iteration, which is linear as a whole, if they need no help.
    linear: Option<MatchIter<'r, 't>>,
    candidates: Candidates<'r, 't>,
    previous_end: Option<usize>,
}

impl<'r, 't, S: Input + ?Sized> Matches<'r, 't, S> {
    #[inline]
    pub(super) fn new(regex: &'r Regex, input: RegexInput<'t, S>) -> Self {
        let linear = regex.hybrid.linear_iteration(input.haystack().as_bytes(), &input.scope);
        let candidates = regex.hybrid.candidates(input.haystack().as_bytes());
        Matches { regex, input, linear, candidates, previous_end: None }
    }

    /// The regex that is searched for.
    pub fn regex(&self) -> &'r Regex {
        self.regex
    }

    /// The text that is searched.
    pub fn text(&self) -> &'t S {
        self.input.haystack()
    }

    /// What is left to search.
    pub fn input(&self) -> &RegexInput<'t, S> {
        &self.input
    }

    /// Searches until `search` finds a match that is not an empty one at the end of the last.
    fn next_by(
        &mut self,
        mut search: impl FnMut(&mut Self) -> Result<Option<Span>>,
    ) -> Result<Option<Span>> {
        loop {
            let (start, found) = (self.input.scope.start(), search(self));
            let Ok(Some(span)) = found else {
                self.input.scope.from = usize::MAX;
                return found;
            };
            let has_moved = span.end > start;
            self.input.scope.has_skipped = !has_moved;
            self.input.scope.from =
                if has_moved { span.end } else { self.text().advance_position(span.end) };
            if self.previous_end.replace(span.end) != Some(span.end) {
                return found;
            }
        }
    }

    #[inline]
    fn next_span(&mut self) -> Result<Option<Span>> {
        match &mut self.linear {
            Some(spans) => Ok(spans.next().inspect(|span| self.input.scope.from = span.end)),
            None => self.next_by(|it| it.regex.hybrid.find(&mut it.candidates, &it.input.scope)),
        }
    }
}

impl<'t, S: Input + ?Sized> Iterator for Matches<'_, 't, S> {
    type Item = Result<S::Match<'t>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_span().transpose()?.map(|span| self.text().make_match(span.start, span.end)))
    }
}

impl<S: Input + ?Sized> fmt::Debug for Matches<'_, '_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("regex", self.regex).finish_non_exhaustive()
    }
}

/// The groups of each match in a text. See [`Regex::captures_iter`].
pub struct CaptureMatches<'r, 't, S: Input + ?Sized = str> {
    pub(super) matches: Matches<'r, 't, S>,
    pub(super) names: Option<LocalNames>,
}

impl<S: Input + ?Sized> fmt::Debug for CaptureMatches<'_, '_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("CaptureMatches").field(&self.matches).finish()
    }
}

impl<'r, 't, S: Input + ?Sized> CaptureMatches<'r, 't, S> {
    /// The regex that is searched for.
    pub fn regex(&self) -> &'r Regex {
        self.matches.regex
    }

    /// The text that is searched.
    pub fn text(&self) -> &'t S {
        self.matches.text()
    }
}

impl<'t, S: Input + ?Sized> Iterator for CaptureMatches<'_, 't, S> {
    type Item = Result<Captures<'t, S>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (text, hybrid) = (self.text(), &self.matches.regex.hybrid);
        let mut slots = Slots::unset(self.matches.regex.captures_len());
        if let Some(spans) = &mut self.matches.linear {
            let is_found = spans.next_captures(slots.as_mut_slice());
            return is_found.then(|| Ok(Captures { text, slots, names: self.names.clone() }));
        }
        let found = self.matches.next_by(|it| {
            slots.as_mut_slice().fill(0);
            let is_found =
                hybrid.captures(&mut it.candidates, &it.input.scope, slots.as_mut_slice())?;
            Ok(is_found.then(|| slots.whole()))
        });
        Some(found.transpose()?.map(|_| Captures { text, slots, names: self.names.clone() }))
    }
}

/// The parts of a text between matches. See [`Regex::split`].
#[derive(Debug)]
pub struct Split<'r, 'h> {
    pub(super) matches: Matches<'r, 'h, str>,
    /// Where the next part starts, if there is one.
    pub(super) start: Option<usize>,
}

impl<'h> Split<'_, 'h> {
    fn rest(&mut self) -> Option<Result<&'h str>> {
        Some(Ok(&self.matches.text()[self.start.take()?..]))
    }
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = Result<&'h str>;

    fn next(&mut self) -> Option<Result<&'h str>> {
        let start = self.start?;
        let Some(separator) = self.matches.next() else { return self.rest() };
        self.start = separator.as_ref().ok().map(|it| it.end);
        Some(separator.map(|it| &it.text[start..it.start]))
    }
}

impl FusedIterator for Split<'_, '_> {}

/// At most so many parts of a text. See [`Regex::splitn`].
#[derive(Debug)]
pub struct SplitN<'r, 'h> {
    pub(super) parts: Split<'r, 'h>,
    pub(super) limit: usize,
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = Result<&'h str>;

    fn next(&mut self) -> Option<Result<&'h str>> {
        self.limit = self.limit.checked_sub(1)?;
        if self.limit == 0 { self.parts.rest() } else { self.parts.next() }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}

impl FusedIterator for SplitN<'_, '_> {}
