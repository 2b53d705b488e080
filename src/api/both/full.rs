//! The `Regex` of the full engine, and what it has that `lite`'s does not.

use std::sync::Arc;

use super::{CaptureLocations, Captures, IS_UTF8, Match, Text};
use crate::Error;
use crate::api::slots::Slots;
use crate::core::{Matcher, Settings};
use crate::search::Plan;
use crate::span::Span;

/// A compiled regular expression.
///
/// A search finds the match that starts leftmost, and of those the one that the pattern prefers.
/// Every search, and every whole iteration, takes time linear in the length of the text.
/// Cloning is cheap, and threads that share one `Regex` do not wait on each other.
///
/// ```
/// let price = rxmatch::Regex::new(r"(?<=\$)\d+")?;
/// let found: Vec<&str> = price.find_iter("3 for $12, or $5 each").map(|it| it.as_str()).collect();
/// assert_eq!(found, ["12", "5"]);
/// # Ok::<(), rxmatch::Error>(())
/// ```
#[derive(Clone)]
pub struct Regex {
    pub(in crate::api) plan: Arc<Plan>,
}

impl Regex {
    pub(in crate::api) fn compile(
        patterns: Vec<String>,
        settings: Settings,
    ) -> Result<Regex, Error> {
        Ok(Regex { plan: Arc::new(Plan::new(patterns, settings)?) })
    }

    #[doc(hidden)]
    pub fn read_captures_at<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h Text,
        start: usize,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locations, haystack, start)
    }

    #[doc(hidden)]
    pub fn locations(&self) -> CaptureLocations {
        self.capture_locations()
    }
}

impl TryFrom<String> for Regex {
    type Error = Error;

    fn try_from(pattern: String) -> Result<Regex, Error> {
        Regex::compile(vec![pattern], Settings::new(IS_UTF8))
    }
}

/// Whole, partial and anchored matches.
impl Regex {
    /// Whether the pattern can match all of `haystack`, even if [`Regex::find`] would prefer less.
    ///
    /// ```
    /// assert!(rxmatch::Regex::new("a|ab")?.is_full_match("ab"));
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    pub fn is_full_match(&self, haystack: &Text) -> bool {
        self.plan.cache_for(haystack.as_ref()).matcher().is_full_match(haystack.as_ref())
    }

    /// Whether `haystack` is a full match or the start of one, as a field is while it is typed.
    ///
    /// A look-around whose answer could depend on text not yet there may be assumed to hold. With
    /// look-around, then, `false` is still certain, but `true` may be hopeful.
    ///
    /// ```
    /// let month = rxmatch::Regex::new(r"\d{4}-\d\d")?;
    /// assert!(month.is_partial_match("2026-"));
    /// assert!(!month.is_partial_match("2026-x"));
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    pub fn is_partial_match(&self, haystack: &Text) -> bool {
        self.plan.cache_for(haystack.as_ref()).matcher().is_partial_match(haystack.as_ref())
    }

    /// The match that starts exactly at `start`. Assertions see the whole of `haystack`.
    ///
    /// ```
    /// let word = rxmatch::Regex::new(r"\b\w+")?;
    /// assert_eq!(word.find_anchored("let it", 4).unwrap().as_str(), "it");
    /// assert_eq!(word.find_anchored("let it", 1), None);
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    pub fn find_anchored<'h>(&self, haystack: &'h Text, start: usize) -> Option<Match<'h>> {
        let text = haystack.as_ref();
        let mut cache = self.plan.may_start_at(text, start).then(|| self.plan.cache_for(text))?;
        let span = cache.matcher().anchored(text, Span { start, end: text.len() })?;
        Some(Match::new(haystack, cache.matcher().reported(text, span)))
    }

    /// The groups of the match that starts exactly at `start`.
    pub fn captures_anchored<'h>(&self, haystack: &'h Text, start: usize) -> Option<Captures<'h>> {
        let text = haystack.as_ref();
        let mut cache = self.plan.may_start_at(text, start).then(|| self.plan.cache_for(text))?;
        let span = cache.matcher().anchored(text, Span { start, end: text.len() })?;
        Some(Captures::of(cache.matcher(), haystack, span))
    }
}

impl<'h> Captures<'h> {
    /// The groups of the match that `matcher` has just found.
    #[inline]
    pub(in crate::api) fn of(
        matcher: &mut Matcher,
        haystack: &'h Text,
        span: Span,
    ) -> Captures<'h> {
        let mut slots = Slots::unset(matcher.program.names.len());
        matcher.groups(haystack.as_ref(), span, slots.as_mut_slice());
        Captures::new(matcher.labels.clone(), haystack, slots)
    }

    /// The whole match.
    #[inline]
    pub fn get_match(&self) -> Match<'h> {
        Match::new(self.haystack, self.slots.whole())
    }
}

#[doc(hidden)]
pub type Locations = CaptureLocations;

impl CaptureLocations {
    #[doc(hidden)]
    pub fn pos(&self, index: usize) -> Option<(usize, usize)> {
        self.get(index)
    }
}
