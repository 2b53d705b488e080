//! The groups of a match.

use std::fmt;
use std::iter::FusedIterator;
use std::ops::{Index, Range};

use super::{Match, Owned, Text, append, quoted};
use crate::api::slots::Slots;
use crate::api::template::{self, Piece};
use crate::core::Labels;

/// The groups of one match, by number or by name. Group 0 is the whole match.
///
/// ```
/// let date = rxmatch::Regex::new(r"(?<year>\d{4})-(\d\d)(-\d\d)?")?;
/// let groups = date.captures("since 2026-12").unwrap();
/// assert_eq!((&groups["year"], &groups[2]), ("2026", "12"));
/// assert_eq!(groups.get(3), None);
/// # Ok::<(), rxmatch::Error>(())
/// ```
pub struct Captures<'h> {
    pub(super) haystack: &'h Text,
    pub(super) slots: Slots,
    labels: Labels,
}

impl<'h> Captures<'h> {
    #[inline(always)]
    pub(super) fn new(labels: Labels, haystack: &'h Text, slots: Slots) -> Captures<'h> {
        Captures { haystack, slots, labels }
    }

    /// The group with this number, if it took part in the match.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Match<'h>> {
        self.slots.span(index).map(|span| Match::new(self.haystack, span))
    }

    /// The first group with this name that took part in the match.
    #[inline]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        self.labels.names.as_ref()?.indexes_of(name).find_map(|index| self.get(index))
    }

    /// The text of the whole match, and of the `N` groups that took part in it.
    ///
    /// ```
    /// let pair = rxmatch::Regex::new(r"(\w+)=(\w+)")?;
    /// let (_, [key, value]) = pair.captures("depth=3").unwrap().extract();
    /// assert_eq!((key, value), ("depth", "3"));
    /// # Ok::<(), rxmatch::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// Unless exactly `N` groups take part in every match of the pattern.
    pub fn extract<const N: usize>(&self) -> (&'h Text, [&'h Text; N]) {
        let count = self.labels.static_groups.expect("the number of groups in a match can vary");
        assert_eq!(N, count as usize, "asked for {N} groups, but the pattern has {count}");
        let mut groups = self.iter().skip(1).flatten();
        let whole = Match::new(self.haystack, self.slots.whole()).text();
        (whole, std::array::from_fn(|_| groups.next().map_or(&whole[..0], |group| group.text())))
    }

    /// Appends `replacement` to `dst`, with each `$1`, `$name` or `${name}` replaced by that group.
    ///
    /// A name without braces is as long as it can be, so `$1a` names the group `1a`: write `${1}a`.
    /// A group that is missing or took no part is empty. `$$` is a dollar sign.
    pub fn expand(&self, replacement: &Text, dst: &mut Owned) {
        for piece in template::pieces(replacement.as_ref()) {
            let text = match piece {
                Piece::Text(range) => Some(&replacement[range]),
                Piece::Numbered(index) => self.get(index).map(|group| group.text()),
                Piece::Named(name) => self.name(name).map(|group| group.text()),
            };
            append(dst, text.unwrap_or_default());
        }
    }

    /// Every group in order, with `None` for one that took no part.
    #[inline]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h> {
        SubCaptureMatches { captures: self, indexes: 0..self.len() }
    }

    /// The number of groups in the pattern, counting group 0.
    #[inline]
    #[allow(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.slots.groups()
    }
}

impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Captures").field(&GroupMap(self)).finish()
    }
}

struct GroupMap<'c, 'h>(&'c Captures<'h>);

impl fmt::Debug for GroupMap<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut map = f.debug_map();
        for (index, group) in self.0.iter().enumerate() {
            match self.0.labels.names.as_ref().and_then(|names| names.all()[index].as_ref()) {
                Some(name) => map.key(&format_args!("{index}/{name:?}")),
                None => map.key(&index),
            };
            match group {
                Some(it) => map.value(&format_args!("{:?}/{:?}", it.range(), quoted(it.text()))),
                None => map.value(&group),
            };
        }
        map.finish()
    }
}

/// The text of the group with this number. Panics if it took no part in the match.
impl Index<usize> for Captures<'_> {
    type Output = Text;

    #[inline]
    fn index(&self, index: usize) -> &Text {
        self.get(index).unwrap_or_else(|| panic!("no group at index '{index}'")).text()
    }
}

/// The text of the group with this name. Panics if it took no part in the match.
impl Index<&str> for Captures<'_> {
    type Output = Text;

    #[inline]
    fn index(&self, name: &str) -> &Text {
        self.name(name).unwrap_or_else(|| panic!("no group named '{name}'")).text()
    }
}

/// The groups of one match. See [`Captures::iter`].
#[derive(Clone, Debug)]
pub struct SubCaptureMatches<'c, 'h> {
    captures: &'c Captures<'h>,
    indexes: Range<usize>,
}

impl<'h> Iterator for SubCaptureMatches<'_, 'h> {
    type Item = Option<Match<'h>>;

    #[inline]
    fn next(&mut self) -> Option<Option<Match<'h>>> {
        self.indexes.next().map(|index| self.captures.get(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indexes.size_hint()
    }
}

impl ExactSizeIterator for SubCaptureMatches<'_, '_> {}
impl FusedIterator for SubCaptureMatches<'_, '_> {}

/// The name of each group of a regex. See [`Regex::capture_names`](super::Regex::capture_names).
#[derive(Clone, Debug)]
pub struct CaptureNames<'r>(pub(super) std::slice::Iter<'r, Option<Box<str>>>);

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    fn next(&mut self) -> Option<Option<&'r str>> {
        self.0.next().map(Option::as_deref)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}
impl FusedIterator for CaptureNames<'_> {}

/// The offsets of groups, in memory that searches reuse.
/// See [`Regex::captures_read`](super::Regex::captures_read).
#[derive(Clone, Debug)]
pub struct CaptureLocations(pub(super) Slots);

impl CaptureLocations {
    /// The start and end of the group with this number, if it took part in the latest match.
    #[inline]
    pub fn get(&self, index: usize) -> Option<(usize, usize)> {
        self.0.span(index).map(|span| (span.start, span.end))
    }

    /// The number of groups in the pattern, counting group 0.
    #[inline]
    #[allow(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.0.groups()
    }
}
