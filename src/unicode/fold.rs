//! Simple case folding.
//!
//! The cases of a letter form a cycle. The table has runs of characters whose next case is equally
//! far on, or with a step of 0, that pair up with their neighbours.

use super::{CharSet, Unit};
use crate::generated::unicode_tables::CASE_RUNS;

impl CharSet {
    /// This set with every other case of its members.
    pub fn case_folded(&self) -> CharSet {
        let mut ranges = self.ranges().to_vec();
        for &(low, high) in self.ranges() {
            for run in runs_from(low).iter().take_while(|run| run.0 <= high) {
                for unit in run.0.max(low)..=run.1.min(high) {
                    // A member of the range carries on from itself.
                    let mut other = next_in_run(run, unit);
                    while !(low..=high).contains(&other) {
                        ranges.push((other, other));
                        other = next_case(other);
                    }
                }
            }
        }
        CharSet::from_ranges(ranges)
    }

    /// This set with the other case of its ASCII letters.
    pub fn ascii_case_folded(&self) -> CharSet {
        let mut ranges = self.ranges().to_vec();
        for &(low, high) in self.ranges().iter().take_while(|range| range.0 <= 0x7A) {
            for (low, high) in [(0x41, 0x5A), (0x61, 0x7A)].map(|(a, z)| (low.max(a), high.min(z)))
            {
                if low <= high {
                    ranges.push((low ^ 0x20, high ^ 0x20));
                }
            }
        }
        CharSet::from_ranges(ranges)
    }
}

/// Whether the two are the same, or are cases of one letter.
#[cfg(feature = "fancy")]
pub(crate) fn are_one_letter(a: Unit, b: Unit) -> bool {
    if a < 0x80 && b < 0x80 {
        return (a as u8).eq_ignore_ascii_case(&(b as u8));
    }
    std::iter::successors(Some(a), |&it| Some(next_case(it)).filter(|&it| it != a))
        .any(|it| it == b)
}

/// The runs that do not end before `unit`.
fn runs_from(unit: Unit) -> &'static [(Unit, Unit, i32)] {
    &CASE_RUNS[CASE_RUNS.partition_point(|run| run.1 < unit)..]
}

/// It is `unit` itself if that has no other case.
fn next_case(unit: Unit) -> Unit {
    runs_from(unit).first().filter(|run| run.0 <= unit).map_or(unit, |run| next_in_run(run, unit))
}

fn next_in_run(&(first, _, step): &(Unit, Unit, i32), unit: Unit) -> Unit {
    if step == 0 { first + ((unit - first) ^ 1) } else { unit.wrapping_add_signed(step) }
}
