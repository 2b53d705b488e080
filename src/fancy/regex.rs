//! A compiled pattern, and the searches that it offers.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::hybrid::Hybrid;
use super::{
    CaptureMatches, CaptureNames, Captures, Error, Input, Matches, RegexInput, RegexOptionsBuilder,
    Result, Split, SplitN,
};
use crate::api::slots::Slots;

/// A compiled pattern, which may have backreferences, conditionals and recursion.
///
/// Cloning is cheap, and threads that share one do not wait on each other.
#[derive(Clone)]
pub struct Regex {
    pub(super) hybrid: Arc<Hybrid>,
}

impl Regex {
    /// Compiles `pattern`. [`RegexBuilder`](super::RegexBuilder) has options.
    pub fn new(pattern: &str) -> Result<Regex> {
        Regex::try_from(pattern.to_owned())
    }

    pub(super) fn of(hybrid: Hybrid) -> Regex {
        Regex { hybrid: Arc::new(hybrid) }
    }

    /// The pattern, as it was given.
    pub fn as_str(&self) -> &str {
        self.hybrid.pattern()
    }

    /// Whether the automata can match the pattern by themselves, in linear time. `fancy-regex` does
    /// not have this method.
    pub fn is_linear(&self) -> bool {
        !self.hybrid.is_superset
    }

    /// Whether there is a match anywhere in `text`.
    #[inline]
    pub fn is_match<S: Input + ?Sized>(&self, text: &S) -> Result<bool> {
        self.is_match_input(RegexInput::new(text))
    }

    /// Whether there is a match in `input`.
    #[inline]
    pub fn is_match_input<S: Input + ?Sized>(&self, input: RegexInput<'_, S>) -> Result<bool> {
        self.hybrid.is_match(input.haystack().as_bytes(), &input.scope)
    }

    /// The first match.
    #[inline]
    pub fn find<'t, S: Input + ?Sized>(&self, text: &'t S) -> Result<Option<S::Match<'t>>> {
        self.find_from_pos(text, 0)
    }

    /// The first match from `start`. Assertions still see the text before it.
    #[inline]
    pub fn find_from_pos<'t, S: Input + ?Sized>(
        &self,
        text: &'t S,
        start: usize,
    ) -> Result<Option<S::Match<'t>>> {
        self.find_input(RegexInput::new(text).from_pos(start))
    }

    /// The first match in `input`.
    #[inline]
    pub fn find_input<'t, S: Input + ?Sized>(
        &self,
        input: RegexInput<'t, S>,
    ) -> Result<Option<S::Match<'t>>> {
        let text = input.haystack();
        let found = self.hybrid.find(&mut self.hybrid.candidates(text.as_bytes()), &input.scope)?;
        Ok(found.map(|span| text.make_match(span.start, span.end)))
    }

    /// Each match in turn, up to the first error. An empty one never touches the one before.
    #[inline]
    pub fn find_iter<'r, 't, S: Input + ?Sized>(&'r self, text: &'t S) -> Matches<'r, 't, S> {
        self.find_iter_input(RegexInput::new(text))
    }

    /// Each match in `input` in turn.
    #[inline]
    pub fn find_iter_input<'r, 't, S: Input + ?Sized>(
        &'r self,
        input: RegexInput<'t, S>,
    ) -> Matches<'r, 't, S> {
        Matches::new(self, input)
    }

    /// The groups of the first match.
    #[inline]
    pub fn captures<'t, S: Input + ?Sized>(&self, text: &'t S) -> Result<Option<Captures<'t, S>>> {
        self.captures_from_pos(text, 0)
    }

    /// The groups of the first match from `start`.
    #[inline]
    pub fn captures_from_pos<'t, S: Input + ?Sized>(
        &self,
        text: &'t S,
        start: usize,
    ) -> Result<Option<Captures<'t, S>>> {
        self.captures_input(RegexInput::new(text).from_pos(start))
    }

    /// The groups of the first match in `input`.
    #[inline]
    pub fn captures_input<'t, S: Input + ?Sized>(
        &self,
        input: RegexInput<'t, S>,
    ) -> Result<Option<Captures<'t, S>>> {
        let (text, mut slots) = (input.haystack(), Slots::unset(self.captures_len()));
        let is_found = self.hybrid.captures(
            &mut self.hybrid.candidates(text.as_bytes()),
            &input.scope,
            slots.as_mut_slice(),
        )?;
        Ok(is_found.then(|| Captures { text, slots, names: self.hybrid.names() }))
    }

    /// The groups of each match in turn.
    #[inline]
    pub fn captures_iter<'r, 't, S: Input + ?Sized>(
        &'r self,
        text: &'t S,
    ) -> CaptureMatches<'r, 't, S> {
        self.captures_iter_input(RegexInput::new(text))
    }

    /// The groups of each match in `input` in turn.
    #[inline]
    pub fn captures_iter_input<'r, 't, S: Input + ?Sized>(
        &'r self,
        input: RegexInput<'t, S>,
    ) -> CaptureMatches<'r, 't, S> {
        CaptureMatches { names: self.hybrid.names(), matches: self.find_iter_input(input) }
    }

    /// The parts of `text` before, between and after the matches, empty ones too.
    pub fn split<'r, 'h>(&'r self, text: &'h str) -> Split<'r, 'h> {
        Split { matches: self.find_iter(text), start: Some(0) }
    }

    /// As [`Regex::split`], but in at most `limit` parts, the last of which is all that is left.
    pub fn splitn<'r, 'h>(&'r self, text: &'h str, limit: usize) -> SplitN<'r, 'h> {
        SplitN { parts: self.split(text), limit }
    }

    /// The number of groups, counting group 0.
    #[inline]
    pub fn captures_len(&self) -> usize {
        self.hybrid.plan.names.len()
    }

    /// The name of each group in order, with `None` for group 0 and for those that have none.
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames(self.hybrid.plan.names.all().iter())
    }

    /// The steps that its automata have taken on this thread. Not a stable API.
    #[cfg(feature = "tuning")]
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.hybrid.steps()
    }
}

/// Shows the pattern.
impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// Shows the pattern.
impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl FromStr for Regex {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Regex> {
        Regex::new(pattern)
    }
}

impl TryFrom<&str> for Regex {
    type Error = Error;

    fn try_from(pattern: &str) -> Result<Regex> {
        Regex::new(pattern)
    }
}

impl TryFrom<String> for Regex {
    type Error = Error;

    fn try_from(pattern: String) -> Result<Regex> {
        RegexOptionsBuilder::new().build(pattern)
    }
}
