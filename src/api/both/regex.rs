//! A compiled pattern, and the searches that it offers.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::{
    CaptureLocations, CaptureMatches, CaptureNames, Captures, IS_UTF8, Match, Matches, Split,
    SplitN, Text,
};
use crate::Error;
use crate::api::slots::Slots;
use crate::core::{Labels, Settings};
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
    /// Compiles `pattern`. [`RegexBuilder`](super::RegexBuilder) has options.
    pub fn new(pattern: &str) -> Result<Regex, Error> {
        Regex::try_from(pattern.to_owned())
    }

    pub(in crate::api) fn compile(
        patterns: Vec<String>,
        settings: Settings,
    ) -> Result<Regex, Error> {
        Ok(Regex { plan: Arc::new(Plan::new(patterns, settings)?) })
    }

    /// Whether there is a match anywhere in `haystack`.
    #[inline]
    pub fn is_match(&self, haystack: &Text) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// The first match.
    #[inline]
    pub fn find<'h>(&self, haystack: &'h Text) -> Option<Match<'h>> {
        self.find_at(haystack, 0)
    }

    /// Each match in turn. They do not overlap, and an empty one never touches the one before.
    #[inline]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Text) -> Matches<'r, 'h> {
        Matches::new(&self.plan, haystack)
    }

    /// The groups of the first match.
    #[inline]
    pub fn captures<'h>(&self, haystack: &'h Text) -> Option<Captures<'h>> {
        self.captures_at(haystack, 0)
    }

    /// The groups of each match in turn.
    #[inline]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Text) -> CaptureMatches<'r, 'h> {
        CaptureMatches(self.find_iter(haystack))
    }

    /// The parts of `haystack` before, between and after the matches, empty ones too.
    ///
    /// ```
    /// let comma = rxmatch::Regex::new(r"\s*,\s*")?;
    /// assert!(comma.split("a , b,,c").eq(["a", "b", "", "c"]));
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    #[inline]
    pub fn split<'r, 'h>(&'r self, haystack: &'h Text) -> Split<'r, 'h> {
        Split::new(self.find_iter(haystack))
    }

    /// As [`Regex::split`], but in at most `limit` parts, the last of which is all that is left.
    #[inline]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h Text, limit: usize) -> SplitN<'r, 'h> {
        SplitN { parts: self.split(haystack), limit }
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

/// Searches from an offset, and searches that reuse memory.
///
/// Starting at an offset is not the same as slicing: `^`, `\b` and look-behind still see the text
/// before it. Past the end of the haystack there is no match.
impl Regex {
    /// The end of some match, found with the least work. Which one is not specified.
    #[inline]
    pub fn shortest_match(&self, haystack: &Text) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// As [`Regex::shortest_match`], from `start`.
    #[inline]
    pub fn shortest_match_at(&self, haystack: &Text, start: usize) -> Option<usize> {
        self.plan.earliest(haystack.as_ref(), start)
    }

    /// As [`Regex::is_match`], from `start`.
    #[inline]
    pub fn is_match_at(&self, haystack: &Text, start: usize) -> bool {
        self.shortest_match_at(haystack, start).is_some()
    }

    /// As [`Regex::find`], from `start`.
    #[inline]
    pub fn find_at<'h>(&self, haystack: &'h Text, start: usize) -> Option<Match<'h>> {
        Some(Match::new(haystack, self.plan.find(haystack.as_ref(), start)?))
    }

    /// As [`Regex::captures`], from `start`.
    #[inline]
    pub fn captures_at<'h>(&self, haystack: &'h Text, start: usize) -> Option<Captures<'h>> {
        let lead = self.plan.screen(haystack.as_ref(), start)?;
        let mut slots = Slots::unset(self.captures_len());
        let labels =
            self.plan.captures(haystack.as_ref(), lead, slots.as_mut_slice(), Labels::clone)?;
        Some(Captures::new(labels, haystack, slots))
    }

    /// Finds the first match and writes its groups to `locations`, without allocating.
    ///
    /// ```
    /// let pair = rxmatch::Regex::new(r"(\w+)=(\w+)")?;
    /// let mut locations = pair.capture_locations();
    /// pair.captures_read(&mut locations, "depth=3");
    /// assert_eq!(locations.get(2), Some((6, 7)));
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    #[inline]
    pub fn captures_read<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h Text,
    ) -> Option<Match<'h>> {
        self.captures_read_at(locations, haystack, 0)
    }

    /// As [`Regex::captures_read`], from `start`.
    #[inline]
    pub fn captures_read_at<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h Text,
        start: usize,
    ) -> Option<Match<'h>> {
        if locations.len() != self.captures_len() {
            *locations = self.capture_locations();
        }
        locations.0.clear();
        let lead = self.plan.screen(haystack.as_ref(), start)?;
        self.plan.captures(haystack.as_ref(), lead, locations.0.as_mut_slice(), |_| ())?;
        Some(Match::new(haystack, locations.0.whole()))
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
}

/// Facts about the pattern.
impl Regex {
    /// The pattern, as it was given.
    pub fn as_str(&self) -> &str {
        self.plan.sources.first().map_or("", String::as_str)
    }

    /// The name of each group in order, with `None` for group 0 and for those that have none.
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames(self.plan.names.all().iter())
    }

    /// The number of groups, counting group 0.
    #[inline]
    pub fn captures_len(&self) -> usize {
        self.plan.names.len()
    }

    /// How many groups take part in a match, counting group 0, if that is always the same.
    pub fn static_captures_len(&self) -> Option<usize> {
        self.plan.names.static_groups.map(|count| count + 1)
    }

    /// Memory for [`Regex::captures_read`] to write to.
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations(Slots::unset(self.captures_len()))
    }

    #[doc(hidden)]
    pub fn locations(&self) -> CaptureLocations {
        self.capture_locations()
    }

    /// The steps that its automata have taken on this thread. Not a stable API.
    #[cfg(feature = "tuning")]
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.plan.steps()
    }
}

/// Shows the pattern.
impl fmt::Display for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl fmt::Debug for Regex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.as_str()).finish()
    }
}

impl FromStr for Regex {
    type Err = Error;

    fn from_str(pattern: &str) -> Result<Regex, Error> {
        Regex::new(pattern)
    }
}

impl TryFrom<&str> for Regex {
    type Error = Error;

    fn try_from(pattern: &str) -> Result<Regex, Error> {
        Regex::new(pattern)
    }
}

impl TryFrom<String> for Regex {
    type Error = Error;

    fn try_from(pattern: String) -> Result<Regex, Error> {
        Regex::compile(vec![pattern], Settings::new(IS_UTF8))
    }
}
