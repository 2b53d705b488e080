//! The searches that every `Regex` offers.

use std::fmt;
use std::str::FromStr;

use super::{
    CaptureLocations, CaptureMatches, CaptureNames, Captures, Error, Match, Matches, Regex, Split,
    SplitN, Text,
};
use crate::api::slots::Slots;
use crate::core::Labels;

impl Regex {
    /// Compiles `pattern`. [`RegexBuilder`](super::RegexBuilder) has options.
    pub fn new(pattern: &str) -> Result<Regex, Error> {
        Regex::try_from(pattern.to_owned())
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
