//! Many patterns, searched in one pass.

use std::fmt;
use std::iter::FusedIterator;
use std::sync::{Arc, OnceLock};

use super::{
    Captures, Match, Matches, Regex, RegexSetBuilder, RuleCaptures, RuleMatches, SetMatches, Text,
};
use crate::Error;
use crate::core::Settings;
use crate::search::Plan;

/// Patterns that are all searched for in one pass over a text.
///
/// ```
/// let kinds = rxmatch::RegexSet::new([r"\d+", r"[a-z]+", r"[A-Z]+"])?;
/// assert!(kinds.matches("route 66").iter().eq([0, 1]));
/// # Ok::<(), rxmatch::Error>(())
/// ```
#[derive(Clone)]
pub struct RegexSet {
    plan: Arc<Plan>,
    /// Each pattern alone, compiled when it is first asked for.
    regexes: Arc<OnceLock<Box<[OnceLock<Regex>]>>>,
}

impl RegexSet {
    /// Compiles `patterns`, which are then known by their indexes.
    pub fn new<I, S>(patterns: I) -> Result<RegexSet, Error>
    where
        S: AsRef<str>,
        I: IntoIterator<Item = S>,
    {
        RegexSetBuilder::new(patterns).build()
    }

    pub(super) fn compile(patterns: Vec<String>, settings: Settings) -> Result<RegexSet, Error> {
        Ok(RegexSet { plan: Arc::new(Plan::new(patterns, settings)?), regexes: Arc::default() })
    }

    /// A set with no patterns, which matches nothing.
    pub fn empty() -> RegexSet {
        RegexSet::new([""; 0]).expect("no pattern is invalid or too big")
    }

    /// Whether any pattern matches.
    #[inline]
    pub fn is_match(&self, haystack: &Text) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// As [`RegexSet::is_match`], from `start`. Assertions see the whole of `haystack`.
    #[inline]
    pub fn is_match_at(&self, haystack: &Text, start: usize) -> bool {
        self.plan.earliest(haystack.as_ref(), start).is_some()
    }

    /// Which patterns match.
    #[inline]
    pub fn matches(&self, haystack: &Text) -> SetMatches {
        self.matches_at(haystack, 0)
    }

    /// As [`RegexSet::matches`], from `start`. Assertions see the whole of `haystack`.
    #[inline]
    pub fn matches_at(&self, haystack: &Text, start: usize) -> SetMatches {
        SetMatches(self.plan.matches(haystack.as_ref(), start))
    }

    /// Each match in turn, with the index of its pattern, as if the patterns were joined by `|`.
    ///
    /// Where several start at the same place, the earliest pattern wins, or with
    /// [`RegexSetBuilder::longest`] the longest match and then the earliest pattern.
    ///
    /// ```
    /// let tokens = rxmatch::RegexSet::new([r"\d+", r"\w+", r"\S"])?;
    /// let found = tokens.find_iter("x = 42").map(|(kind, it)| (kind, it.as_str()));
    /// assert!(found.eq([(1, "x"), (2, "="), (0, "42")]));
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Text) -> LeftmostMatches<'r, 'h> {
        LeftmostMatches(Matches::new(&self.plan, haystack))
    }

    #[doc(hidden)]
    pub fn matches_read_at(&self, matches: &mut [bool], haystack: &Text, start: usize) -> bool {
        let found = self.matches_at(haystack, start);
        found.iter().for_each(|index| matches[index] = true);
        found.matched_any()
    }

    #[doc(hidden)]
    pub fn read_matches_at(&self, matches: &mut [bool], haystack: &Text, start: usize) -> bool {
        self.matches_read_at(matches, haystack, start)
    }

    /// The number of patterns.
    pub fn len(&self) -> usize {
        self.patterns().len()
    }

    /// Whether there are no patterns.
    pub fn is_empty(&self) -> bool {
        self.patterns().is_empty()
    }

    /// The patterns, as they were given.
    pub fn patterns(&self) -> &[String] {
        &self.plan.sources
    }

    /// The steps that its automata have taken on this thread. Not a stable API.
    #[cfg(feature = "tuning")]
    #[doc(hidden)]
    pub fn steps(&self) -> u64 {
        self.plan.steps()
    }
}

/// Each pattern as a rule of its own, with its groups.
impl RegexSet {
    /// The pattern with this index, as a regex with the set's options. It is compiled the first time
    /// that it is asked for, so only the rules that match cost anything.
    ///
    /// ```
    /// let set = rxmatch::RegexSet::new([r"(?<n>\d+) ms", r"user=(?<name>\w+)"])?;
    /// assert_eq!(&set.regex(1).unwrap().captures("user=ann").unwrap()["name"], "ann");
    /// assert!(set.regex(2).is_none());
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    pub fn regex(&self, index: usize) -> Option<&Regex> {
        let regexes =
            self.regexes.get_or_init(|| (0..self.len()).map(|_| OnceLock::new()).collect());
        Some(regexes.get(index)?.get_or_init(|| Regex { plan: Arc::new(self.plan.alone(index)) }))
    }

    /// The first pattern in order that matches anywhere, and the groups of its leftmost match.
    ///
    /// ```
    /// let browsers = rxmatch::RegexSet::new([r"Edg/(?<major>\d+)", r"Chrome/(?<major>\d+)"])?;
    /// let (index, groups) = browsers.first_captures("Chrome/120.0 Edg/119.0").unwrap();
    /// assert_eq!((index, &groups["major"]), (0, "119"));
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    pub fn first_captures<'h>(&self, haystack: &'h Text) -> Option<(usize, Captures<'h>)> {
        let index = self.matches(haystack).iter().next()?;
        Some((index, self.regex(index)?.captures(haystack)?))
    }

    /// Every match that each pattern has by itself, as a scanner reports them: in the order of their
    /// starts, and then of their patterns. Unlike in [`RegexSet::find_iter`], they may overlap.
    ///
    /// ```
    /// let set = rxmatch::RegexSet::new([r"key-\w+", r"\d{3}"])?;
    /// let found = set.find_each("key-123 456").map(|(rule, it)| (rule, it.as_str()));
    /// assert!(found.eq([(0, "key-123"), (1, "123"), (1, "456")]));
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    pub fn find_each<'r, 'h>(&'r self, haystack: &'h Text) -> RuleMatches<'r, 'h> {
        RuleMatches::new(
            self.matching(haystack).map(|(index, regex)| (index, regex.find_iter(haystack))),
        )
    }

    /// As [`RegexSet::find_each`], with the groups of each match.
    pub fn captures_each<'r, 'h>(&'r self, haystack: &'h Text) -> RuleCaptures<'r, 'h> {
        RuleCaptures::new(
            self.matching(haystack).map(|(index, regex)| (index, regex.captures_iter(haystack))),
        )
    }

    fn matching(&self, haystack: &Text) -> impl Iterator<Item = (usize, &Regex)> + use<'_> {
        self.matches(haystack).into_iter().filter_map(|index| Some((index, self.regex(index)?)))
    }
}

impl Default for RegexSet {
    fn default() -> RegexSet {
        RegexSet::empty()
    }
}

impl fmt::Debug for RegexSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RegexSet({:?})", self.patterns())
    }
}

/// The matches of a set in a text, each with its pattern's index. See [`RegexSet::find_iter`].
#[derive(Debug)]
pub struct LeftmostMatches<'r, 'h>(Matches<'r, 'h>);

impl<'h> Iterator for LeftmostMatches<'_, 'h> {
    type Item = (usize, Match<'h>);

    #[inline]
    fn next(&mut self) -> Option<(usize, Match<'h>)> {
        let found = self.0.next()?;
        Some((self.0.spans.pattern(), found))
    }
}

impl FusedIterator for LeftmostMatches<'_, '_> {}
