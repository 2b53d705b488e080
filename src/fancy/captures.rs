//! A match, and its groups.

use std::fmt;
use std::ops::{Index, Range};

use super::{Expander, Input};
use crate::api::slots::Slots;
use crate::core::LocalNames;

macro_rules! matches_in {
    ($($(#[$doc:meta])* $name:ident: $text:ty, $getter:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name<'t> {
            pub(super) text: &'t $text,
            pub(super) start: usize,
            pub(super) end: usize,
        }

        impl<'t> $name<'t> {
            /// The offset of the first byte.
            #[inline]
            pub fn start(&self) -> usize {
                self.start
            }

            /// The offset just past the last byte.
            #[inline]
            pub fn end(&self) -> usize {
                self.end
            }

            /// From the start to the end.
            #[inline]
            pub fn range(&self) -> Range<usize> {
                self.start..self.end
            }

            /// What matched.
            #[inline]
            pub fn $getter(&self) -> &'t $text {
                &self.text[self.range()]
            }
        }

        impl<'t> From<$name<'t>> for &'t $text {
            fn from(found: $name<'t>) -> &'t $text {
                found.$getter()
            }
        }

        impl From<$name<'_>> for Range<usize> {
            fn from(found: $name<'_>) -> Range<usize> {
                found.range()
            }
        }
    )*};
}

matches_in! {
    /// Where a regex, or one of its groups, matched in a string.
    Match: str, as_str;
    /// Where a regex, or one of its groups, matched in bytes.
    MatchBytes: [u8], as_bytes;
}

/// The groups of one match, by number or by name. Group 0 is the whole match.
pub struct Captures<'t, S: Input + ?Sized = str> {
    pub(super) text: &'t S,
    pub(super) slots: Slots,
    pub(super) names: Option<LocalNames>,
}

impl<'t, S: Input + ?Sized> Captures<'t, S> {
    /// The group with this number, if it took part in the match.
    #[inline]
    pub fn get(&self, index: usize) -> Option<S::Match<'t>> {
        self.slots.span(index).map(|span| self.text.make_match(span.start, span.end))
    }

    /// The first group with this name that took part in the match.
    pub fn name(&self, name: &str) -> Option<S::Match<'t>> {
        self.names.as_ref()?.indexes_of(name).find_map(|index| self.get(index))
    }

    /// Every group in order, with `None` for one that took no part.
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 't, S> {
        SubCaptureMatches { captures: self, indexes: 0..self.len() }
    }

    /// The number of groups in the pattern, counting group 0.
    #[inline]
    #[allow(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.slots.groups()
    }

    /// The whole text that was searched.
    pub fn input_as_bytes(&self) -> &'t [u8] {
        self.text.as_bytes()
    }
}

impl Captures<'_, str> {
    /// Appends `replacement` to `dst`, with each `$1`, `$name` or `${name}` replaced by that group.
    pub fn expand(&self, replacement: &str, dst: &mut String) {
        Expander::default().append_expansion(dst, replacement, self);
    }
}

impl<S: Input + ?Sized> fmt::Debug for Captures<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spans = (0..self.len()).map(|index| self.slots.span(index).map(|it| it.start..it.end));
        f.debug_tuple("Captures").field(&Vec::from_iter(spans)).finish()
    }
}

/// The text of the group with this number. Panics if it took no part in the match.
impl Index<usize> for Captures<'_, str> {
    type Output = str;

    fn index(&self, index: usize) -> &str {
        self.get(index).unwrap_or_else(|| panic!("no group at index '{index}'")).as_str()
    }
}

/// The text of the group with this name. Panics if it took no part in the match.
impl Index<&str> for Captures<'_, str> {
    type Output = str;

    fn index(&self, name: &str) -> &str {
        self.name(name).unwrap_or_else(|| panic!("no group named '{name}'")).as_str()
    }
}

/// The groups of one match. See [`Captures::iter`].
#[derive(Debug)]
pub struct SubCaptureMatches<'c, 't, S: Input + ?Sized = str> {
    captures: &'c Captures<'t, S>,
    indexes: Range<usize>,
}

impl<'t, S: Input + ?Sized> Iterator for SubCaptureMatches<'_, 't, S> {
    type Item = Option<S::Match<'t>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.indexes.next().map(|index| self.captures.get(index))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indexes.size_hint()
    }
}

/// The name of each group of a regex. See [`Regex::capture_names`](super::Regex::capture_names).
#[derive(Clone, Debug)]
pub struct CaptureNames<'r>(pub(super) std::slice::Iter<'r, Option<Box<str>>>);

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    fn next(&mut self) -> Option<Option<&'r str>> {
        self.0.next().map(Option::as_deref)
    }
}
