//! Simple case folding.

use super::{CharSet, Unit};
use crate::generated::unicode_tables::NEXT_CASE;

impl CharSet {
    /// This set with every other case of its members.
    pub fn case_folded(&self) -> CharSet {
        let mut added = Vec::new();
        for &(low, high) in self.ranges() {
            let first = NEXT_CASE.partition_point(|pair| pair.0 < low);
            for &(_, mut other) in NEXT_CASE[first..].iter().take_while(|pair| pair.0 <= high) {
                // The cases of a letter form a cycle. A member of the range carries on from itself.
                while !(low..=high).contains(&other) {
                    added.push((other, other));
                    other = next_case(other);
                }
            }
        }
        CharSet::from_ranges(self.ranges().iter().copied().chain(added))
    }

    /// This set with the other case of its ASCII letters.
    pub fn ascii_case_folded(&self) -> CharSet {
        let letters = CharSet::from_ranges([(0x41, 0x5A), (0x61, 0x7A)]).intersection(self);
        let swapped = letters.ranges().iter().map(|&(low, high)| (low ^ 0x20, high ^ 0x20));
        CharSet::from_ranges(self.ranges().iter().copied().chain(swapped))
    }
}

/// Whether the two are the same, or are cases of one letter.
#[cfg(feature = "fancy")]
pub(crate) fn are_one_letter(a: Unit, b: Unit) -> bool {
    if a < 0x80 && b < 0x80 {
        return (a as u8).eq_ignore_ascii_case(&(b as u8));
    }
    let has_cases = || NEXT_CASE.binary_search_by_key(&a, |pair| pair.0).is_ok();
    let mut others =
        std::iter::successors(Some(a), |&it| Some(next_case(it)).filter(|&it| it != a));
    a == b || has_cases() && others.any(|other| other == b)
}

fn next_case(unit: Unit) -> Unit {
    NEXT_CASE[NEXT_CASE.partition_point(|pair| pair.0 < unit)].1
}
