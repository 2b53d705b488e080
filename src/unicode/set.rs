//! Sets of characters, as sorted ranges.

use super::{INVALID, Unit, byte_unit};

/// A set of [`Unit`]s. Its inclusive ranges are sorted and never touch, so equal sets compare equal.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct CharSet {
    ranges: Vec<(Unit, Unit)>,
}

impl CharSet {
    pub fn from_ranges(ranges: impl IntoIterator<Item = (Unit, Unit)>) -> CharSet {
        CharSet::merging(ranges.into_iter().collect())
    }

    #[inline(never)]
    fn merging(mut ranges: Vec<(Unit, Unit)>) -> CharSet {
        sort(&mut ranges, &mut Vec::new());
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        CharSet { ranges }
    }

    #[inline(never)]
    pub fn single(unit: Unit) -> CharSet {
        CharSet { ranges: vec![(unit, unit)] }
    }

    /// Every `char`.
    #[inline(never)]
    pub fn all_chars() -> CharSet {
        CharSet { ranges: vec![(0, 0xD7FF), (0xE000, char::MAX as Unit)] }
    }

    /// Every byte.
    #[inline(never)]
    pub fn all_bytes() -> CharSet {
        CharSet { ranges: vec![(0, 0x7F), (byte_unit(0x80), byte_unit(0xFF))] }
    }

    pub fn ranges(&self) -> &[(Unit, Unit)] {
        &self.ranges
    }

    pub fn units(&self) -> impl Iterator<Item = Unit> + '_ {
        self.ranges.iter().flat_map(|&(low, high)| low..=high)
    }

    #[cfg_attr(not(feature = "automata"), allow(dead_code))]
    pub fn is_empty(&self) -> bool {
        self.ranges.is_empty()
    }

    pub fn len(&self) -> usize {
        self.ranges.iter().map(|&(low, high)| (high - low) as usize + 1).sum()
    }

    pub fn as_single(&self) -> Option<Unit> {
        match self.ranges[..] {
            [(low, high)] if low == high => Some(low),
            _ => None,
        }
    }

    pub fn contains(&self, unit: Unit) -> bool {
        self.overlaps(unit, unit)
    }

    /// Whether any member lies in `low..=high`.
    pub fn overlaps(&self, low: Unit, high: Unit) -> bool {
        let index = self.ranges.partition_point(|range| range.1 < low);
        self.ranges.get(index).is_some_and(|range| range.0 <= high)
    }

    /// Whether the two have a member in common.
    pub fn meets(&self, other: &CharSet) -> bool {
        let is_smaller = self.ranges.len() <= other.ranges.len();
        let (few, many) = if is_smaller { (self, other) } else { (other, self) };
        few.ranges.iter().any(|&(low, high)| many.overlaps(low, high))
    }

    /// Whether some member is a character of several bytes, or is known only by decoding.
    pub fn needs_decoding(&self) -> bool {
        self.overlaps(0x80, char::MAX as Unit) || self.contains(INVALID)
    }

    pub fn has_raw_bytes(&self) -> bool {
        self.overlaps(byte_unit(0x80), byte_unit(0xFF))
    }

    #[inline(never)]
    pub fn union(&self, other: &CharSet) -> CharSet {
        CharSet::merging([self.ranges(), other.ranges()].concat())
    }

    #[inline(never)]
    pub fn intersection(&self, other: &CharSet) -> CharSet {
        let mut ranges = Vec::new();
        let (mut left, mut right) = (&self.ranges[..], &other.ranges[..]);
        while let (Some(a), Some(b)) = (left.first(), right.first()) {
            let (low, high) = (a.0.max(b.0), a.1.min(b.1));
            if low <= high {
                ranges.push((low, high));
            }
            if a.1 < b.1 { left = &left[1..] } else { right = &right[1..] }
        }
        CharSet { ranges }
    }

    #[inline(never)]
    pub fn difference(&self, other: &CharSet) -> CharSet {
        let mut gaps = Vec::with_capacity(other.ranges.len() + 1);
        let mut next = 0;
        for &(low, high) in &other.ranges {
            if next < low {
                gaps.push((next, low - 1));
            }
            next = high + 1;
        }
        gaps.push((next, Unit::MAX));
        self.intersection(&CharSet { ranges: gaps })
    }

    #[inline(never)]
    pub fn symmetric_difference(&self, other: &CharSet) -> CharSet {
        self.union(other).difference(&self.intersection(other))
    }
}

/// A merge sort, which is quick on sorted runs. The standard one would add 7 kB to a program.
fn sort(ranges: &mut [(Unit, Unit)], spare: &mut Vec<(Unit, Unit)>) {
    if ranges.is_sorted_by_key(|range| range.0) {
        return;
    }
    let middle = ranges.len() / 2;
    sort(&mut ranges[..middle], spare);
    sort(&mut ranges[middle..], spare);
    spare.clear();
    spare.extend_from_slice(&ranges[..middle]);
    let mut right = middle;
    for (left, &range) in spare.iter().enumerate() {
        while right < ranges.len() && ranges[right].0 < range.0 {
            ranges[left + right - middle] = ranges[right];
            right += 1;
        }
        ranges[left + right - middle] = range;
    }
}
