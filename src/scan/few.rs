//! Finds up to a few dozen needles, by testing their rarest columns with a vector filter.

use super::Hit;
use super::column::{ANY, Columns};
use super::needle::{MAX_LEN, Needle};
use super::template::{Misfires, Templates, Window};
use crate::vector::{ByteSet, Cubes, Filter, Isa, Nibbles};

pub(super) const MAX_NEEDLES: usize = 64;

/// Another column is worth its time while the filter passes more than this share of positions.
const PASS_RATE: f32 = 1e-4;

#[derive(Debug)]
enum Kernel {
    Set(ByteSet),
    Cubes1(Cubes<1>),
    Cubes2(Cubes<2>),
    Cubes3(Cubes<3>),
    Cubes5(Cubes<5>),
    Nibbles2(Nibbles<2>),
    Nibbles3(Nibbles<3>),
    Nibbles4(Nibbles<4>),
}

#[derive(Debug)]
pub(super) struct Few {
    kernel: Kernel,
    templates: Templates,
    /// A bit for each needle in each bucket.
    buckets: [u64; 8],
    shortest: usize,
}

impl Few {
    pub fn new(needles: &[Needle], columns: &Columns) -> Few {
        let offsets = rarest_offsets(needles, columns);
        let buckets = fill_buckets(needles, &offsets);
        let column = |offset: usize| needles[0].column(offset);
        let are_cubes = needles.len() == 1 && offsets.iter().all(|&it| columns.is_cube(column(it)));
        let cube = |index: usize| {
            let offset = offsets[index.min(offsets.len() - 1)];
            (offset, columns.cube(column(offset)))
        };
        let kernel = match (are_cubes, offsets.len()) {
            (true, 1) => Kernel::Cubes1(Cubes::new(std::array::from_fn(cube))),
            (true, 2) => Kernel::Cubes2(Cubes::new(std::array::from_fn(cube))),
            (true, 3) => Kernel::Cubes3(Cubes::new(std::array::from_fn(cube))),
            (true, _) => Kernel::Cubes5(Cubes::new(std::array::from_fn(cube))),
            (false, 1) if offsets[0] == 0 => {
                let firsts = needles.iter().map(|needle| columns.set(needle.column(0)));
                Kernel::Set(firsts.fold(ByteSet::default(), |all, set| all.union(&set)))
            }
            (false, 1 | 2) => Kernel::Nibbles2(nibbles(needles, &offsets, &buckets, columns)),
            (false, 3) => Kernel::Nibbles3(nibbles(needles, &offsets, &buckets, columns)),
            (false, _) => Kernel::Nibbles4(nibbles(needles, &offsets, &buckets, columns)),
        };
        let shortest = needles.iter().map(|needle| needle.columns().len()).min().unwrap_or(0);
        Few { kernel, templates: Templates::new(needles, true, columns), buckets, shortest }
    }

    #[inline]
    pub fn find(&self, isa: Isa, text: &[u8], from: usize) -> Option<Hit> {
        let all = u64::MAX >> (64 - self.templates.len());
        let place = (isa, text, from);
        match &self.kernel {
            Kernel::Set(filter) => self.scan(filter, place, |_| all),
            Kernel::Cubes1(filter) => self.scan(filter, place, |_| 1),
            Kernel::Cubes2(filter) => self.scan(filter, place, |_| 1),
            Kernel::Cubes3(filter) => self.scan(filter, place, |_| 1),
            Kernel::Cubes5(filter) => self.scan(filter, place, |_| 1),
            Kernel::Nibbles2(it) => self.scan(it, place, |window| self.members(it.buckets(window))),
            Kernel::Nibbles3(it) => self.scan(it, place, |window| self.members(it.buckets(window))),
            Kernel::Nibbles4(it) => self.scan(it, place, |window| self.members(it.buckets(window))),
        }
    }

    #[inline(always)]
    fn members(&self, buckets: u8) -> u64 {
        ones(buckets.into()).fold(0, |needles, bucket| needles | self.buckets[bucket % 8])
    }

    #[inline(always)]
    fn scan(
        &self,
        filter: &impl Filter,
        (isa, text, from): (Isa, &[u8], usize),
        suspects: impl Fn(&[u8]) -> u64,
    ) -> Option<Hit> {
        let mut misfires = Misfires::new(from);
        let found = isa.find(filter, text, from, |at| {
            let hit = self.first_at(text, at, suspects(&text[at..]));
            hit.or_else(|| misfires.count(at).then_some(Hit { at, len: 0 }))
        });
        if found.is_some() || self.shortest >= filter.span() {
            return found;
        }
        self.find_at_end(text, from.max((text.len() + 1).saturating_sub(filter.span())))
    }

    /// A short needle can fit where the filter does not.
    #[inline(never)]
    fn find_at_end(&self, text: &[u8], from: usize) -> Option<Hit> {
        let all = u64::MAX >> (64 - self.templates.len());
        (from..(text.len() + 1).saturating_sub(self.shortest))
            .find_map(|at| self.first_at(text, at, all))
    }

    #[inline(always)]
    fn first_at(&self, text: &[u8], at: usize, suspects: u64) -> Option<Hit> {
        let window = Window::new(text, at);
        ones(suspects)
            .find_map(|index| self.templates.check(index, &window))
            .map(|len| Hit { at, len })
    }
}

#[inline(always)]
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(index)
    })
}

/// Picks one column at a time, each the one that leaves the fewest positions passing.
fn rarest_offsets(needles: &[Needle], columns: &Columns) -> Vec<usize> {
    let longest = needles.iter().map(|needle| needle.columns().len()).max().unwrap_or(0);
    // Needles that share a bucket blur each other's columns.
    let blur = needles.len().div_ceil(8) as f32;
    let mut rates: Vec<f32> =
        needles.iter().map(|it| if it.is_longer_form { 0.02 } else { 1.0 }).collect();
    let mut offsets: Vec<usize> = Vec::new();
    let most = if needles.len() == 1 { 5 } else { 4 };
    while offsets.len() < most && rates.iter().sum::<f32>() > PASS_RATE {
        let odds = |needle: &Needle, offset: usize| {
            let is_beside = offsets.iter().any(|chosen| chosen.abs_diff(offset) == 1);
            let odds = columns.odds(needle.column(offset)) * blur;
            if is_beside { (2.0 * odds).min(0.5 + 0.5 * odds) } else { odds }.min(1.0)
        };
        let rate = |offset: usize| -> f32 {
            needles.iter().zip(&rates).map(|(needle, rate)| rate * odds(needle, offset)).sum()
        };
        let unused = (0..longest.min(MAX_LEN)).filter(|offset| !offsets.contains(offset));
        let Some((offset, _)) = unused.map(|it| (it, rate(it))).min_by(|a, b| a.1.total_cmp(&b.1))
        else {
            break;
        };
        rates.iter_mut().zip(needles).for_each(|(rate, needle)| *rate *= odds(needle, offset));
        offsets.push(offset);
    }
    offsets
}

/// Puts needles that are alike at `offsets` together.
fn fill_buckets(needles: &[Needle], offsets: &[usize]) -> [u64; 8] {
    let tested = |index: usize| offsets.iter().map(move |&offset| needles[index].column(offset));
    let gaps = |index: usize| tested(index).filter(|&column| column == ANY).count();
    let mut order: Vec<usize> = (0..needles.len()).collect();
    order.sort_unstable_by(|&a, &b| gaps(a).cmp(&gaps(b)).then_with(|| tested(a).cmp(tested(b))));
    let kinds: Vec<&[usize]> = order.chunk_by(|&a, &b| tested(a).eq(tested(b))).collect();
    let mut buckets = [0; 8];
    for (rank, kind) in kinds.iter().enumerate() {
        kind.iter().for_each(|index| buckets[rank * 8 / kinds.len()] |= 1 << index);
    }
    buckets
}

fn nibbles<const N: usize>(
    needles: &[Needle],
    offsets: &[usize],
    buckets: &[u64; 8],
    columns: &Columns,
) -> Nibbles<N> {
    let offsets: [usize; N] = std::array::from_fn(|index| offsets[index.min(offsets.len() - 1)]);
    let mut filter = Nibbles::new(offsets);
    for (bucket, &members) in buckets.iter().enumerate() {
        for needle in ones(members).map(|index| &needles[index]) {
            for (index, &offset) in offsets.iter().enumerate() {
                filter.allow(bucket, index, &columns.set(needle.column(offset)));
            }
        }
    }
    filter
}
