//! Which patterns of a set matched.

use std::iter::FusedIterator;
use std::ops::{ControlFlow, Range};

use crate::search::Plan;

/// The patterns of a `RegexSet` that match somewhere in a text.
#[derive(Clone, Debug)]
pub struct SetMatches {
    matched: Box<[bool]>,
    count: usize,
}

impl SetMatches {
    pub(super) fn search(plan: &Plan, text: &[u8], start: usize) -> SetMatches {
        let (mut matched, mut count) = (vec![false; plan.sources.len()].into_boxed_slice(), 0);
        plan.each_pattern(text, start, &mut |patterns| {
            for &pattern in patterns {
                count += usize::from(!std::mem::replace(&mut matched[pattern as usize], true));
            }
            if count == matched.len() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        SetMatches { matched, count }
    }

    /// Whether any pattern matched.
    #[inline]
    pub fn matched_any(&self) -> bool {
        self.count > 0
    }

    /// Whether every pattern matched.
    pub fn matched_all(&self) -> bool {
        self.count == self.len()
    }

    /// Whether the pattern with this index matched.
    #[inline]
    pub fn matched(&self, index: usize) -> bool {
        self.matched.get(index) == Some(&true)
    }

    /// The number of patterns in the set, whether they matched or not.
    #[inline]
    #[allow(clippy::len_without_is_empty, reason = "it would be mistaken for `!matched_any()`")]
    pub fn len(&self) -> usize {
        self.matched.len()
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
                if !self.matches.matched_any() {
                    self.indexes.start = self.indexes.end;
                }
                self.indexes.find(|&index| self.matches.matched(index))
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
