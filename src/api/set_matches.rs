//! Which patterns of a set matched.

use std::iter::FusedIterator;
use std::ops::Range;

use crate::search::PatternSet;

/// The patterns of a `RegexSet` that match somewhere in a text.
#[derive(Clone, Debug)]
pub struct SetMatches(pub(super) PatternSet);

impl SetMatches {
    /// Whether any pattern matched.
    #[inline]
    pub fn matched_any(&self) -> bool {
        self.0.len > 0
    }

    /// Whether every pattern matched.
    pub fn matched_all(&self) -> bool {
        self.0.is_full()
    }

    /// Whether the pattern with this index matched.
    #[inline]
    pub fn matched(&self, index: usize) -> bool {
        self.0.contains(index)
    }

    /// The number of patterns in the set, whether they matched or not.
    #[inline]
    #[allow(clippy::len_without_is_empty, reason = "it would be mistaken for `!matched_any()`")]
    #[allow(clippy::misnamed_getters, reason = "the name is `regex`'s")]
    pub fn len(&self) -> usize {
        self.0.capacity
    }

    /// The indexes of the patterns that matched, in order.
    #[inline]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter { indexes: 0..self.len(), matches: self }
    }
}

impl IntoIterator for SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter;

    fn into_iter(self) -> SetMatchesIntoIter {
        SetMatchesIntoIter { indexes: 0..self.len(), matches: self }
    }
}

impl<'a> IntoIterator for &'a SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIter<'a>;

    fn into_iter(self) -> SetMatchesIter<'a> {
        self.iter()
    }
}

/// The indexes of the patterns that matched, taken from a [`SetMatches`].
#[derive(Debug)]
pub struct SetMatchesIntoIter {
    matches: SetMatches,
    indexes: Range<usize>,
}

/// The indexes of the patterns that matched, borrowed from a [`SetMatches`].
#[derive(Clone, Debug)]
pub struct SetMatchesIter<'a> {
    matches: &'a SetMatches,
    indexes: Range<usize>,
}

macro_rules! index_iterator {
    ($type:ty) => {
        impl Iterator for $type {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                let next = self
                    .matches
                    .0
                    .first_from(self.indexes.start)
                    .filter(|it| self.indexes.contains(it));
                self.indexes.start = next.map_or(self.indexes.end, |index| index + 1);
                next
            }

            /// As in `regex`, this counts the patterns that are left, whether they matched or not.
            fn size_hint(&self) -> (usize, Option<usize>) {
                self.indexes.size_hint()
            }
        }

        impl DoubleEndedIterator for $type {
            fn next_back(&mut self) -> Option<usize> {
                self.indexes.rfind(|&index| self.matches.matched(index))
            }
        }

        impl FusedIterator for $type {}
    };
}

index_iterator!(SetMatchesIntoIter);
index_iterator!(SetMatchesIter<'_>);
