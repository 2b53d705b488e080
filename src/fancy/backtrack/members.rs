//! A set of characters, as the backtracker reads it.

use std::sync::{Arc, OnceLock};

use crate::fancy::byte_set::ByteSet;
use crate::unicode::{CharSet, INVALID, Unit, byte_unit, utf8};

/// With more ranges than this, a table beats a binary search.
const FEW_RANGES: usize = 16;
const BASIC_PLANE: usize = 0x1_0000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum ByteRole {
    Out,
    In,
    Decode,
}

pub(super) struct MemberTest {
    by_byte: [ByteRole; 256],
    set: Arc<CharSet>,
    /// A bit for each character of the basic plane, made when first needed.
    plane: OnceLock<Box<[u64]>>,
    pub first_bytes: ByteSet,
}

impl MemberTest {
    pub fn new(set: &Arc<CharSet>) -> MemberTest {
        let may_begin = |byte: u8| match utf8::unfinished(&[byte]) {
            _ if set.contains(INVALID) => true,
            Some((_, units)) => set.overlaps(*units.start(), *units.end()),
            None => false,
        };
        let by_byte = std::array::from_fn(|byte| match byte as u8 {
            byte if set.contains(byte_unit(byte)) => ByteRole::In,
            byte @ 0x80.. if may_begin(byte) => ByteRole::Decode,
            _ => ByteRole::Out,
        });
        let first_bytes =
            ByteSet::of((0..=u8::MAX).filter(|&it| by_byte[usize::from(it)] != ByteRole::Out));
        MemberTest { by_byte, set: Arc::clone(set), plane: OnceLock::new(), first_bytes }
    }

    /// The end of the member that starts at `at`.
    #[inline(always)]
    pub fn after(&self, text: &[u8], at: usize) -> Option<usize> {
        match self.by_byte[usize::from(*text.get(at)?)] {
            ByteRole::In => Some(at + 1),
            ByteRole::Out => None,
            ByteRole::Decode => self.after_long(text, at),
        }
    }

    #[inline(never)]
    fn after_long(&self, text: &[u8], at: usize) -> Option<usize> {
        let (unit, len) = utf8::decode(&text[at..]);
        let is_whole = unit != INVALID || utf8::floor_boundary(text, at) == at;
        (is_whole && self.contains(unit)).then_some(at + len)
    }

    /// The end of at most `most` members from `at`.
    #[inline(always)]
    pub fn after_many(&self, text: &[u8], mut at: usize, most: Option<u32>) -> usize {
        let Some(most) = most else {
            while let Some(next) = self.after(text, at) {
                at = next;
            }
            return at;
        };
        (0..most).try_fold(at, |at, _| self.after(text, at).ok_or(at)).unwrap_or_else(|at| at)
    }

    /// Where the symbol that ends at `at` starts, if it were a member. `at` is not 0.
    #[inline(always)]
    pub fn start_before(&self, text: &[u8], at: usize) -> usize {
        match self.by_byte[usize::from(text[at - 1])] {
            ByteRole::In => at - 1,
            _ => at - utf8::decode_last(&text[..at]).1,
        }
    }

    /// Whether a member ends at `at`.
    #[inline]
    pub fn is_before(&self, text: &[u8], at: usize) -> bool {
        at > 0 && self.after(text, self.start_before(text, at)) == Some(at)
    }

    #[inline]
    pub fn contains(&self, unit: Unit) -> bool {
        let index = unit as usize;
        if index >= BASIC_PLANE || self.set.ranges().len() <= FEW_RANGES {
            return self.set.contains(unit);
        }
        self.plane.get_or_init(|| self.plane())[index / 64] >> (index % 64) & 1 != 0
    }

    #[cold]
    fn plane(&self) -> Box<[u64]> {
        let mut words = vec![0; BASIC_PLANE / 64];
        for index in self.set.units().map(|unit| unit as usize).take_while(|&it| it < BASIC_PLANE) {
            words[index / 64] |= 1 << (index % 64);
        }
        words.into()
    }
}
