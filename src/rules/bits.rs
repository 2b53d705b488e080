//! A set of positions in a short text.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, Not};

use crate::vector::ones;

/// Position `n` is bit `n % 64` of word `n / 64`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Bits<const WORDS: usize>(pub [u64; WORDS]);

impl<const WORDS: usize> Bits<WORDS> {
    pub const NONE: Self = Bits([0; WORDS]);

    /// The positions from `first` to `last`.
    #[inline(always)]
    pub fn between(first: usize, last: usize) -> Self {
        let from = |start: usize, word: usize| {
            u64::MAX.unbounded_shl(start.saturating_sub(64 * word) as u32)
        };
        Bits(from_fn(|word| from(first, word) & !from(last + 1, word)))
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) == 0
    }

    /// It may say no for a few that are in different words.
    #[inline(always)]
    pub fn has_several(self) -> bool {
        let all = self.0.iter().fold(0, |all, word| all | word);
        all & all.wrapping_sub(1) != 0
    }

    #[inline(always)]
    pub fn contains(&self, at: usize) -> bool {
        self.0[at / 64 % WORDS] >> (at % 64) & 1 != 0
    }

    #[inline(always)]
    pub fn insert(&mut self, at: usize) {
        self.0[at / 64 % WORDS] |= 1 << (at % 64);
    }

    #[inline(always)]
    pub fn for_each(self, mut visit: impl FnMut(usize)) {
        for (index, word) in self.0.into_iter().enumerate() {
            ones(word).for_each(|bit| visit(64 * index + bit));
        }
    }

    #[inline(always)]
    pub fn first(&self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(64 * word + self.0[word].trailing_zeros() as usize)
    }

    #[inline(always)]
    pub fn last(&self) -> Option<usize> {
        let word = self.0.iter().rposition(|&word| word != 0)?;
        Some(64 * word + self.0[word].ilog2() as usize)
    }

    /// Each position moved on by one.
    #[inline(always)]
    pub fn next(self) -> Self {
        Bits(from_fn(|word| {
            self.0[word] << 1 | word.checked_sub(1).map_or(0, |below| self.0[below] >> 63)
        }))
    }

    /// Each position moved on by `count`.
    #[inline(always)]
    pub fn later(self, count: usize) -> Self {
        let word = |index: usize| {
            self.0.get(index.wrapping_sub(count / 64)).map_or(0, |&it| u128::from(it))
        };
        Bits(from_fn(|index| {
            ((word(index) << 64 | word(index.wrapping_sub(1))) << (count % 64) >> 64) as u64
        }))
    }

    /// Wherever these positions get to by passing any number of `members`. A carry runs through a
    /// stretch of ones as a position does through a stretch of members.
    #[inline(always)]
    pub fn through(self, members: Self) -> Self {
        let mut carry = 0;
        Bits(from_fn(|word| {
            let sum =
                u128::from(self.0[word] & members.0[word]) + u128::from(members.0[word]) + carry;
            carry = sum >> 64;
            sum as u64 ^ members.0[word] | self.0[word]
        }))
    }
}

impl<const WORDS: usize> BitAnd for Bits<WORDS> {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Bits(from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl<const WORDS: usize> BitOr for Bits<WORDS> {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Bits(from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl<const WORDS: usize> Not for Bits<WORDS> {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Bits(self.0.map(|word| !word))
    }
}
