//! How far before its needle a match can start.

use super::column::Columns;
use crate::syntax::hir::{Hir, UNBOUNDED};
use crate::vector::{ByteSet, Isa};

/// Beyond these, neighbours are merged. That can only lengthen the reach, which is safe.
const MAX_LEGS: usize = 6;
const MAX_PATHS: usize = 4;

/// Up to `max_len` bytes of a set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Leg {
    bytes: ByteSet,
    max_len: usize,
}

impl Leg {
    fn followed_by(self, other: &Leg) -> Leg {
        Leg {
            bytes: self.bytes.union(&other.bytes),
            max_len: self.max_len.saturating_add(other.max_len),
        }
    }
}

/// The paths that lead from a needle back to the start of a match, each nearest leg first.
/// With none, matches start at their needles.
#[derive(Clone, Debug, Default)]
pub(super) struct Reach {
    paths: Vec<Vec<Leg>>,
}

impl Reach {
    /// Allows for `items` before every path.
    pub fn precede_with(&mut self, items: &[&Hir], columns: &mut Columns) {
        for item in items.iter().rev().filter(|item| item.max_len > 0) {
            let leg = Leg { bytes: columns.bytes_in(item), max_len: item.max_len };
            if self.paths.is_empty() {
                self.paths.push(Vec::new());
            }
            for path in &mut self.paths {
                let is_full = path.len() == MAX_LEGS;
                match path.last_mut() {
                    Some(last) if is_full || last.bytes == leg.bytes => {
                        *last = last.followed_by(&leg)
                    }
                    _ => path.push(leg),
                }
            }
        }
    }

    /// Allows for a hit that is up to `max_len` bytes into a needle.
    pub fn allow_inside(&mut self, max_len: usize) {
        if self.paths.is_empty() {
            self.paths.push(Vec::new());
        }
        self.paths.iter_mut().for_each(|path| path.insert(0, Leg { bytes: ByteSet::ALL, max_len }));
    }

    pub fn unite(&mut self, other: Reach) {
        for path in other.paths {
            if !self.paths.contains(&path) {
                self.paths.push(path);
            }
        }
        if self.paths.len() > MAX_PATHS {
            // Keep short paths apart from endless ones, which are seldom over every byte.
            let mut merged = [Leg::default(); 2];
            for path in &self.paths {
                let whole = path.iter().fold(Leg::default(), Leg::followed_by);
                let kept = &mut merged[usize::from(whole.max_len == UNBOUNDED)];
                *kept =
                    Leg { max_len: kept.max_len.max(whole.max_len), ..kept.followed_by(&whole) };
            }
            self.paths =
                merged.iter().filter(|leg| leg.max_len > 0).map(|&leg| vec![leg]).collect();
        }
    }

    /// The earliest place from `floor` where a match can start, if its needle follows `before`.
    #[inline(always)]
    pub fn earliest(&self, isa: Isa, before: &[u8], floor: usize) -> usize {
        if self.paths.is_empty() { before.len() } else { self.walk_back(isa, before, floor) }
    }

    #[inline(never)]
    fn walk_back(&self, isa: Isa, before: &[u8], floor: usize) -> usize {
        let mut earliest = before.len();
        for path in &self.paths {
            let mut at = before.len();
            for leg in path {
                at = isa.start_of_run(
                    &leg.bytes,
                    &before[..at],
                    at.saturating_sub(leg.max_len).max(floor),
                );
            }
            earliest = earliest.min(at);
        }
        earliest
    }
}
