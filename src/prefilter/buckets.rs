//! Shares literals out among the buckets of a filter, so that as little as possible passes it.
//!
//! A bucket lets a byte through if each of its halves is that of some literal there. So literals that
//! share a bucket blur each other, and a short one leaves the later columns with nothing to test.

use crate::literals::{Columns, Frequencies, Literal};
use crate::sort::sort_by;
use crate::vector::Halves;

/// The groups of literals that a filter tells apart: one for each bit of a byte.
pub(super) const BUCKETS: usize = 8;

/// The most columns that a filter tests.
pub(super) const DEPTH: usize = 6;

/// Buckets are judged by so many, since a deeper filter is a last resort.
const JUDGED: usize = 4;

#[derive(Clone, Copy, Default)]
pub(super) struct Bucket {
    /// A bit for each.
    pub literals: u64,
    pub columns: [Halves; DEPTH],
    chances: [f32; DEPTH],
}

impl Bucket {
    /// The share of positions that pass its first `depth` columns.
    pub fn rate(&self, depth: usize) -> f32 {
        // Neighbouring bytes go together, so each tells less than it would alone.
        let later = self.chances[1..depth].iter().map(|it| (1.5 * it).min(0.5 + 0.5 * it));
        self.chances[0] * later.product::<f32>()
    }

    /// With the literals of `other` too. Only the chances of the first `depth` columns are kept true.
    fn with(mut self, other: &Bucket, depth: usize, frequencies: &Frequencies) -> Bucket {
        self.literals |= other.literals;
        for (index, (halves, &added)) in self.columns.iter_mut().zip(&other.columns).enumerate() {
            let before = std::mem::replace(halves, halves.union(added));
            if index < depth && *halves != before {
                self.chances[index] = frequencies.of_halves(*halves);
            }
        }
        self
    }
}

/// The likeliest literals go first, each to the bucket where it adds least to what passes.
pub(super) fn share_out(
    literals: &[Literal],
    offsets: [usize; DEPTH],
    columns: &Columns,
) -> Vec<Bucket> {
    let frequencies = columns.frequencies;
    let alone = |(number, literal): (usize, &Literal)| Bucket {
        literals: 1 << number,
        columns: offsets.map(|offset| columns.halves(literal.column(offset))),
        chances: offsets.map(|offset| columns.chance_by_nibbles(literal.column(offset))),
    };
    let mut singles = Vec::from_iter(literals.iter().enumerate().map(alone));
    if singles.len() <= BUCKETS {
        return singles;
    }
    sort_by(&mut singles, |a, b| a.rate(JUDGED) > b.rate(JUDGED));
    let mut buckets = vec![Bucket::default(); BUCKETS];
    for single in &singles {
        let added = buckets.iter().map(|bucket| {
            bucket.with(single, JUDGED, frequencies).rate(JUDGED) - bucket.rate(JUDGED)
        });
        let best = added.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |it| it.0);
        buckets[best] = buckets[best].with(single, DEPTH, frequencies);
    }
    buckets
}
