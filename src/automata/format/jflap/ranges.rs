//! JFLAP 7.1 takes any label with a `[` for a range, from the first and third characters after it.
//! Those are UTF-16 units, so no range reaches past U+FFFF, and XML has no way to end one on most
//! control characters.

use super::super::labels::MAX_CLASS;
use super::super::xml::can_hold;
use crate::unicode::{CharSet, Unit};

/// An arrow with more symbols than this has ranges. JFLAP's conversions know nothing of those, so a
/// small alphabet is better without.
const MAX_LISTED: usize = 6;

const FIRST_ASTRAL: Unit = 0x1_0000;

/// The ends of the range that JFLAP reads in `label`, if it does not crash.
pub(super) fn ends(label: &str) -> Option<[char; 2]> {
    let mut units = label.split_once('[')?.1.encode_utf16().step_by(2);
    let mut end = || char::from_u32(units.next()?.into());
    Some([end()?, end()?])
}

/// Whether `label` is a range and nothing more.
pub(super) fn is_range(label: &str) -> bool {
    ends(label).is_some_and(|[low, high]| label == format!("[{low}-{high}]"))
}

/// The members of `class` that labels can name.
pub(super) fn writable(class: &CharSet) -> CharSet {
    let astral = class.intersection(&CharSet::from_ranges([(FIRST_ASTRAL, char::MAX.into())]));
    let is_held = |unit: &Unit| char::from_u32(*unit).is_some_and(can_hold);
    let clipped = |&(low, high): &(Unit, Unit)| {
        Some(((low..=high).find(is_held)?, (low..=high).rfind(is_held)?))
    };
    let basic = CharSet::from_ranges(class.difference(&astral).ranges().iter().filter_map(clipped));
    if astral.len() <= MAX_CLASS { basic.union(&astral) } else { basic }
}

/// The labels for an arrow that reads any of `set`, which is [`writable`].
pub(super) fn labels(set: &CharSet) -> Vec<String> {
    let (mut labels, is_large) = (Vec::new(), set.len() > MAX_LISTED);
    for &(low, high) in set.ranges() {
        let members = || (low..=high).filter_map(char::from_u32);
        let is_range =
            low < FIRST_ASTRAL && (is_large && high - low > 1 || !members().all(can_hold));
        let range = |low: char, high: char| format!("[{low}-{high}]");
        match members().next().zip(members().next_back()).filter(|_| is_range) {
            Some((low, high)) => labels.push(range(low, high)),
            None => labels.extend(members().map(|c| if c == '[' { range(c, c) } else { c.into() })),
        }
    }
    labels
}
