//! Rules out a rule on a short text by the bytes, and pairs of bytes, that the text lacks.
//!
//! The index finds one clause of a rule, and that may well be the common one: `Mozilla` in a user
//! agent. A *guard* stands for the other clauses, with a few pairs from each of their factors.

use std::ops::Range;

use super::factors::{Clause, Factor, chance_of};
use super::index::PAIR_BITS;
use crate::sort::sort_by;
use crate::vector::Cube;

/// A clause with more factors would take longer to check than it saves.
const MAX_FACTORS: usize = 8;

/// The place of a pair in a [`Census`], or after those, of a byte.
type Feature = u16;

const FIRST_BYTE: Feature = PAIR_BITS + 1;
const FEATURES: usize = 1 << 13;

/// What a text must have for one factor. It is the last of its clause, or one of several ways.
#[derive(Clone, Copy, Debug)]
struct Way {
    features: [Feature; 4],
    is_last: bool,
}

#[derive(Debug, Default)]
pub(super) struct Guards {
    ways: Vec<Way>,
}

/// One rule's place among them.
pub(super) type Guard = Range<u32>;

impl Guards {
    pub fn add<'c>(&mut self, clauses: impl Iterator<Item = &'c Clause>) -> Guard {
        let start = self.ways.len() as u32;
        for Clause { factors, .. } in clauses.filter(|it| it.factors.len() <= MAX_FACTORS) {
            let all: Option<Vec<_>> = factors.iter().map(rarest_features).collect();
            for (index, features) in all.into_iter().flatten().enumerate() {
                self.ways.push(Way { features, is_last: index + 1 == factors.len() });
            }
        }
        start..self.ways.len() as u32
    }

    /// Whether `text` may have all the clauses of `guard`.
    #[inline]
    pub fn admit(&self, guard: &Guard, text: &[u8], census: &mut Census) -> bool {
        let mut holds = false;
        self.ways[guard.start as usize..guard.end as usize].iter().all(|way| {
            holds |= census.has_all(way.features, text);
            !way.is_last || std::mem::take(&mut holds)
        })
    }
}

fn rarest_features(factor: &Factor) -> Option<[Feature; 4]> {
    let is_exact = |cube: &Cube| cube.folded().len() == 1;
    let pairs = factor.windows(2).filter(|pair| pair.iter().all(is_exact));
    let mut parts = Vec::from_iter(pairs.chain(factor.chunks(1).filter(|it| is_exact(&it[0]))));
    sort_by(&mut parts, |a, b| chance_of(a) < chance_of(b));
    let feature = |part: &[Cube]| match *part {
        [first, second] => of_pair(first.value, second.value),
        _ => of_byte(part[0].value),
    };
    let last = parts.len().checked_sub(1)?;
    Some(std::array::from_fn(|index| feature(parts[index.min(last)])))
}

#[inline(always)]
fn of_pair(first: u8, second: u8) -> Feature {
    u16::from_le_bytes([first, second]) & PAIR_BITS
}

/// Case is left out, as it is from a pair.
#[inline(always)]
fn of_byte(byte: u8) -> Feature {
    FIRST_BYTE + Feature::from(byte & 0x5F)
}

/// The features of one text, counted when they are first asked for.
pub(crate) struct Census {
    /// For each, the stamp of the latest text that had it.
    stamps: Box<[u8; FEATURES]>,
    stamp: u8,
    is_taken: bool,
}

impl Default for Census {
    fn default() -> Census {
        Census { stamps: Box::new([0; FEATURES]), stamp: 0, is_taken: false }
    }
}

impl Census {
    #[inline]
    pub fn forget_text(&mut self) {
        self.is_taken = false;
    }

    #[inline(always)]
    fn has_all(&mut self, features: [Feature; 4], text: &[u8]) -> bool {
        if !self.is_taken {
            self.take(text);
        }
        features
            .iter()
            .fold(true, |all, &it| all & (self.stamps[usize::from(it) % FEATURES] == self.stamp))
    }

    #[inline(never)]
    fn take(&mut self, text: &[u8]) {
        if self.stamp == u8::MAX {
            self.stamps.fill(0);
        }
        let (stamps, stamp) = (&mut *self.stamps, self.stamp % u8::MAX + 1);
        for pair in text.windows(2) {
            stamps[usize::from(of_pair(pair[0], pair[1]))] = stamp;
            stamps[usize::from(of_byte(pair[0]))] = stamp;
        }
        text.last().into_iter().for_each(|&last| stamps[usize::from(of_byte(last))] = stamp);
        (self.stamp, self.is_taken) = (stamp, true);
    }
}
