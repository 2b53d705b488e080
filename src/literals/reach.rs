//! How far before its literal a match can start.

use super::column::Columns;
use crate::syntax::hir::{Hir, UNBOUNDED};
use crate::tuning::count_work;
use crate::vector::{ByteSet, Isa};

/// Beyond these, neighbours are merged. That can only lengthen the reach, which is safe.
const MAX_SEGMENTS: usize = 6;
const MAX_PATHS: usize = 4;

/// Up to `max_len` bytes of a set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Segment {
    bytes: ByteSet,
    max_len: usize,
}

impl Segment {
    fn followed_by(self, other: &Segment) -> Segment {
        Segment {
            bytes: self.bytes.union(&other.bytes),
            max_len: self.max_len.saturating_add(other.max_len),
        }
    }
}

/// The paths that lead from a literal back to the start of a match, each nearest segment first.
/// With none, matches start at their literals.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reach {
    paths: Vec<Vec<Segment>>,
}

impl Reach {
    /// Allows for `items` before every path.
    pub fn precede_with(&mut self, items: &[&Hir], columns: &mut Columns) {
        for item in items.iter().rev().filter(|item| item.max_len > 0) {
            let segment = Segment { bytes: columns.bytes_in(item), max_len: item.max_len };
            if self.paths.is_empty() {
                self.paths.push(Vec::new());
            }
            for path in &mut self.paths {
                let is_full = path.len() == MAX_SEGMENTS;
                match path.last_mut() {
                    Some(last) if is_full || last.bytes == segment.bytes => {
                        *last = last.followed_by(&segment)
                    }
                    _ => path.push(segment),
                }
            }
        }
    }

    /// Allows for a candidate that is up to `max_len` bytes into a literal.
    pub fn allow_inside(&mut self, max_len: usize) {
        if self.paths.is_empty() {
            self.paths.push(Vec::new());
        }
        self.paths
            .iter_mut()
            .for_each(|path| path.insert(0, Segment { bytes: ByteSet::ALL, max_len }));
    }

    pub fn unite(&mut self, other: Reach) {
        for path in other.paths {
            if !self.paths.contains(&path) {
                self.paths.push(path);
            }
        }
        if self.paths.len() > MAX_PATHS {
            // Keep short paths apart from endless ones, which are seldom over every byte.
            let mut merged = [Segment::default(); 2];
            for path in &self.paths {
                let whole = path.iter().fold(Segment::default(), Segment::followed_by);
                let kept = &mut merged[usize::from(whole.max_len == UNBOUNDED)];
                *kept = Segment {
                    max_len: kept.max_len.max(whole.max_len),
                    ..kept.followed_by(&whole)
                };
            }
            self.paths = merged
                .iter()
                .filter(|segment| segment.max_len > 0)
                .map(|&segment| vec![segment])
                .collect();
        }
    }

    /// The most bytes in any path, and the bytes that can be there.
    pub fn extent(&self) -> (usize, ByteSet) {
        let wholes = self
            .paths
            .iter()
            .map(|path| path.iter().fold(Segment::default(), Segment::followed_by));
        wholes.fold((0, ByteSet::default()), |all, it| {
            (all.0.max(it.max_len), all.1.union(&it.bytes))
        })
    }

    /// The earliest place from `floor` where a match can start, if its literal follows `before`.
    #[inline(always)]
    pub fn earliest(&self, isa: Isa, before: &[u8], floor: usize) -> usize {
        if self.paths.is_empty() { before.len() } else { self.walk_back(isa, before, floor) }
    }

    #[inline(never)]
    fn walk_back(&self, isa: Isa, before: &[u8], floor: usize) -> usize {
        let mut earliest = before.len();
        for path in &self.paths {
            let mut at = before.len();
            for segment in path {
                at = isa.start_of_run(
                    &segment.bytes,
                    &before[..at],
                    at.saturating_sub(segment.max_len).max(floor),
                );
            }
            earliest = earliest.min(at);
        }
        count_work(before.len() - earliest);
        earliest
    }
}
