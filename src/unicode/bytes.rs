//! The bytes of a set of characters.

use super::{CharSet, byte_unit, unit_byte};
use crate::vector::ByteSet;

impl ByteSet {
    /// The bytes that are members of `set` by themselves.
    pub fn single_bytes(set: &CharSet) -> ByteSet {
        let bytes =
            CharSet::from_ranges([(0, 0x7F), (byte_unit(0x80), byte_unit(0xFF))]).intersection(set);
        let ranges =
            bytes.ranges().iter().filter_map(|&(low, high)| unit_byte(low).zip(unit_byte(high)));
        ranges.fold(ByteSet::default(), |all, (low, high)| all.union(&ByteSet::range(low, high)))
    }
}
