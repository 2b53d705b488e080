//! The texts that can be searched, and where in one to search.

use std::ops::Range;

use super::{Match, MatchBytes};
use crate::unicode::utf8;

/// A text that can be searched: a string or bytes.
pub trait Input {
    /// [`Match`] for a string, and [`MatchBytes`] for bytes.
    type Match<'t>
    where
        Self: 't;

    /// The text's bytes.
    fn as_bytes(&self) -> &[u8];

    /// The match between two offsets.
    fn make_match(&self, start: usize, end: usize) -> Self::Match<'_>;

    /// The number of bytes.
    fn len(&self) -> usize {
        self.as_bytes().len()
    }

    /// Whether there are no bytes.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether every byte is ASCII.
    fn is_ascii(&self) -> bool {
        self.as_bytes().is_ascii()
    }

    /// Whether `at` is in the text, and not inside a character.
    fn is_char_boundary(&self, at: usize) -> bool {
        at <= self.len() && utf8::floor_boundary(self.as_bytes(), at) == at
    }

    /// The start of the character before `at`.
    fn prev_codepoint_ix(&self, at: usize) -> usize {
        utf8::floor_boundary(self.as_bytes(), at.saturating_sub(1))
    }

    /// The next offset after `at` where a search may start.
    fn advance_position(&self, at: usize) -> usize {
        at + 1
    }
}

macro_rules! strings {
    ($($type:ty),*) => {$(
        impl Input for $type {
            type Match<'t> = Match<'t>;

            #[inline]
            fn as_bytes(&self) -> &[u8] {
                str::as_bytes(self)
            }

            #[inline]
            fn make_match(&self, start: usize, end: usize) -> Match<'_> {
                Match { text: self, start, end }
            }

            fn advance_position(&self, at: usize) -> usize {
                utf8::ceil_boundary(str::as_bytes(self), at + 1)
            }
        }
    )*};
}

macro_rules! bytes {
    ($([$($generics:tt)*] $type:ty),*) => {$(
        impl<$($generics)*> Input for $type {
            type Match<'t> = MatchBytes<'t>;

            #[inline]
            fn as_bytes(&self) -> &[u8] {
                self
            }

            #[inline]
            fn make_match(&self, start: usize, end: usize) -> MatchBytes<'_> {
                MatchBytes { text: self, start, end }
            }
        }
    )*};
}

strings!(str, String);
bytes!([] [u8], [const N: usize] [u8; N]);

impl<S: Input + ?Sized> Input for &S {
    type Match<'t>
        = S::Match<'t>
    where
        Self: 't;

    #[inline]
    fn as_bytes(&self) -> &[u8] {
        S::as_bytes(self)
    }

    #[inline]
    fn make_match(&self, start: usize, end: usize) -> S::Match<'_> {
        S::make_match(self, start, end)
    }

    fn advance_position(&self, at: usize) -> usize {
        S::advance_position(self, at)
    }
}

/// Where a match may lie, and which anchors hold.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scope {
    /// Where the search starts.
    pub from: usize,
    pub floor: usize,
    pub end: usize,
    pub is_anchored: bool,
    /// Whether `\A`, `\z` and `\G` can hold.
    pub has_start: bool,
    pub has_end: bool,
    pub continues: bool,
    /// The iteration stepped past an empty match, and `\G` stayed behind.
    pub has_skipped: bool,
}

impl Scope {
    #[inline]
    pub fn start(&self) -> usize {
        self.from.max(self.floor)
    }

    /// Whether `\G` holds where the search starts.
    #[inline]
    pub fn has_search_start(&self, allows_overrides: bool) -> bool {
        !self.has_skipped && (self.continues || !allows_overrides)
    }
}

/// A text, and where in it to search. Assertions still see all of it, and offsets are from its start.
#[derive(Debug)]
pub struct RegexInput<'h, S: Input + ?Sized> {
    haystack: &'h S,
    pub(super) scope: Scope,
}

impl<S: Input + ?Sized> Clone for RegexInput<'_, S> {
    fn clone(&self) -> Self {
        RegexInput { haystack: self.haystack, scope: self.scope }
    }
}

impl<'h, S: Input + ?Sized> From<&'h S> for RegexInput<'h, S> {
    fn from(haystack: &'h S) -> Self {
        RegexInput::new(haystack)
    }
}

impl<'h, S: Input + ?Sized> RegexInput<'h, S> {
    /// All of `haystack`.
    #[inline]
    pub fn new(haystack: &'h S) -> Self {
        let (end, is_anchored) = (haystack.len(), false);
        let scope = Scope {
            from: 0,
            floor: 0,
            end,
            is_anchored,
            has_start: true,
            has_end: true,
            continues: true,
            has_skipped: false,
        };
        RegexInput { haystack, scope }
    }

    /// The whole text.
    pub fn haystack(&self) -> &'h S {
        self.haystack
    }

    /// Where the search starts.
    pub fn start(&self) -> usize {
        self.scope.from
    }

    /// Where a match may lie.
    pub fn get_range(&self) -> Range<usize> {
        self.scope.floor..self.scope.end
    }

    /// Starts the search at `start`.
    #[inline]
    pub fn from_pos(mut self, start: usize) -> Self {
        self.scope.from = start;
        self
    }

    /// Keeps matches within `range`.
    ///
    /// # Panics
    ///
    /// If that is not a range of the text.
    pub fn range(mut self, range: Range<usize>) -> Self {
        let len = self.haystack.len();
        assert!(
            range.start <= range.end && range.end <= len,
            "{range:?} is not within {len} bytes"
        );
        (self.scope.floor, self.scope.end) = (range.start, range.end);
        self
    }

    /// Whether `\A` can hold. See
    /// [`allow_input_assertion_overrides`](super::RegexBuilder::allow_input_assertion_overrides).
    pub fn start_text(mut self, yes: bool) -> Self {
        self.scope.has_start = yes;
        self
    }

    /// As `start_text`, for `\z`.
    pub fn end_text(mut self, yes: bool) -> Self {
        self.scope.has_end = yes;
        self
    }

    /// As `start_text`, for `\G`.
    pub fn continue_from_previous_match_end(mut self, yes: bool) -> Self {
        self.scope.continues = yes;
        self
    }

    /// Whether a match must start where the search does.
    pub fn anchored(mut self, yes: bool) -> Self {
        self.scope.is_anchored = yes;
        self
    }
}
