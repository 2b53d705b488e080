//! Builds the filters for a few literals: the same columns, rarest first, tested to several depths.

use std::array::from_fn;
use std::borrow::Borrow;
use std::ops::RangeInclusive;

use super::buckets::{self, BUCKETS, DEPTH};
use crate::literals::{Columns, Literal, MAX_LEN};
use crate::vector::{
    ByteSet, Bytes, Cube, Cubes, Distinct, Isa, Kernel, Members, NibbleColumn, Nibbles, Passed,
    Vectorized, ones,
};

/// Roughly its nanoseconds, as in [`Vectorized::COST`].
const FALSE_POSITIVE: usize = 16;

/// A filter that is expected to pass more than this share of positions is not worth a try.
const HOPELESS: f32 = 0.03;
/// One that passes less will do for a short text.
const FAIR: f32 = 0.001;

#[derive(Debug)]
pub(super) struct Depth {
    kernel: Kernel<Tables>,
    /// The filter cannot test positions with fewer bytes than this after them.
    span: usize,
    /// The share of positions that are expected to pass.
    rate: f32,
    /// Its [`Vectorized::COST`].
    cost: usize,
}

#[derive(Debug, Default)]
struct Tables {
    /// The first byte of every literal.
    firsts: ByteSet,
    members: Members,
    distinct: Distinct,
    bytes: Bytes<2>,
    cubes: Cubes<DEPTH>,
    nibbles: Nibbles<DEPTH>,
}

impl Borrow<Members> for Tables {
    fn borrow(&self) -> &Members {
        &self.members
    }
}

impl Borrow<Distinct> for Tables {
    fn borrow(&self) -> &Distinct {
        &self.distinct
    }
}

impl<const N: usize> Borrow<Bytes<N>> for Tables {
    fn borrow(&self) -> &Bytes<N> {
        self.bytes.first_chunk().expect("a deeper filter tests cubes")
    }
}

impl<const N: usize> Borrow<Cubes<N>> for Tables {
    fn borrow(&self) -> &Cubes<N> {
        self.cubes.first_chunk().expect("no filter is deeper than `DEPTH`")
    }
}

impl<const N: usize> Borrow<Nibbles<N>> for Tables {
    fn borrow(&self) -> &Nibbles<N> {
        self.nibbles.first_chunk().expect("no filter is deeper than `DEPTH`")
    }
}

#[derive(Debug, Default)]
pub(super) struct FilterBank {
    /// From the cheapest to the strictest.
    pub depths: Vec<Depth>,
    /// The depth to use when there is no time to find the best.
    pub usual: usize,
    tables: Tables,
    /// A bit for each literal in each bucket.
    buckets: [u64; BUCKETS],
    shortest: usize,
}

/// Offsets in order of choice, each with the share of positions expected to pass it and those before.
type Picks = Vec<(usize, f32)>;

/// For each offset, the chance that a byte suits it.
type Chances = [f32; MAX_LEN];

impl FilterBank {
    pub fn new(literals: &[Literal], columns: &Columns, isa: Isa) -> FilterBank {
        let shortest = literals.iter().map(|literal| literal.columns().len()).min().unwrap_or(0);
        let mut bank =
            FilterBank { shortest, depths: Vec::with_capacity(4), ..FilterBank::default() };
        let only_cubes =
            matches!(literals, [only] if only.columns().iter().all(|&it| columns.is_cube(it)));

        let picks = bank.fill_cubes(literals, columns);
        if only_cubes {
            bank.add_cubes::<1>(isa, &picks);
            bank.add_cubes::<2>(isa, &picks);
            bank.add::<Cubes<3>>(isa, &picks, 3..=3);
            bank.add::<Cubes<DEPTH>>(isa, &picks, 4..=DEPTH);
        } else {
            let one_column = bank.fill_members(literals, columns);
            let has_exact_column = picks.first().is_some_and(|it| it.1 <= 1.1 * one_column[0].1);
            let distinct = Distinct::of(&bank.tables.members).filter(|_| !has_exact_column);
            let needs_members = distinct.is_none() && !has_exact_column;
            if let Some(distinct) = distinct {
                bank.tables.distinct = distinct;
                bank.add::<Distinct>(isa, &one_column, 1..=1);
            } else {
                bank.add_cubes::<1>(isa, &picks);
            }
            bank.add_cubes::<2>(isa, &picks);
            if needs_members {
                bank.add::<Members>(isa, &one_column, 1..=1);
            }
            bank.add::<Cubes<3>>(isa, &picks, 3..=3);
            let picks = bank.fill_nibbles(literals, columns);
            bank.add::<Nibbles<2>>(isa, &picks, 2..=2);
            bank.add::<Nibbles<3>>(isa, &picks, 3..=3);
            bank.add::<Nibbles<4>>(isa, &picks, 4..=4);
            bank.add::<Nibbles<DEPTH>>(isa, &picks, 5..=DEPTH);
        }
        let is_fair = |depth: &Depth| depth.rate < FAIR;
        bank.usual = bank.depths.iter().position(is_fair).unwrap_or(bank.depths.len() - 1);
        bank
    }

    /// Adds a filter of the first `N` cubes, which need no masks if each is one byte.
    fn add_cubes<const N: usize>(&mut self, isa: Isa, picks: &Picks) {
        if self.tables.cubes[..N].iter().all(|(_, cube)| cube.len() == 1) {
            self.add::<Bytes<N>>(isa, picks, N..=N);
        } else {
            self.add::<Cubes<N>>(isa, picks, N..=N);
        }
    }

    /// Adds a filter that tests a number of picks in `counts`, if there are so many.
    fn add<F: Vectorized>(&mut self, isa: Isa, picks: &Picks, counts: RangeInclusive<usize>)
    where
        Tables: Borrow<F>,
    {
        let depth = picks.len().min(*counts.end());
        // A filter that is expected to pass more than a cheaper one is no use after it.
        let is_stricter = |below: &Depth| picks[depth - 1].1 < below.rate || *counts.end() > 3;
        if counts.contains(&depth) && self.depths.last().is_none_or(is_stricter) {
            self.depths.pop_if(|below| below.rate > HOPELESS);
            let span = Borrow::<F>::borrow(&self.tables).span();
            self.depths.push(Depth {
                kernel: isa.kernel::<Tables, F>(),
                span,
                cost: F::COST,
                rate: picks[depth - 1].1,
            });
        }
    }

    fn fill_cubes(&mut self, literals: &[Literal], columns: &Columns) -> Picks {
        let cube_at = |offset: usize| {
            let cubes = literals.iter().map(|literal| columns.cube(literal.column(offset)));
            cubes.reduce(Cube::hull).unwrap_or_default()
        };
        let mut chances = [1.0; MAX_LEN];
        (0..self.shortest).for_each(|offset| chances[offset] = chance_of(cube_at(offset), columns));
        let picks = pick(&mut [(1.0, chances)], self.shortest);
        self.tables.cubes = offsets(&picks).map(|offset| (offset as u8, cube_at(offset)));
        self.tables.bytes = from_fn(|pick| self.tables.cubes[pick]).map(|it| (it.0, it.1.value));
        picks
    }

    /// Picks the column whose bytes, over all the literals, are the rarest.
    fn fill_members(&mut self, literals: &[Literal], columns: &Columns) -> Picks {
        let set_at = |offset: usize| {
            literals
                .iter()
                .fold(ByteSet::default(), |all, it| all.union(&columns.set(it.column(offset))))
        };
        let rated = (0..self.shortest.min(8))
            .map(|offset| (offset, columns.frequencies.of_set(&set_at(offset))));
        let (offset, rate) = rated.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, 1.0));
        (self.tables.firsts, self.tables.members) =
            (set_at(0), Members { offset: offset as u8, set: set_at(offset) });
        vec![(offset, rate)]
    }

    fn fill_nibbles(&mut self, literals: &[Literal], columns: &Columns) -> Picks {
        // Literals that share a bucket blur each other's columns.
        let blur = literals.len().div_ceil(BUCKETS) as f32;
        let row = |literal: &Literal| -> (f32, Chances) {
            let mut chances = [1.0; MAX_LEN];
            for (chance, &column) in chances.iter_mut().zip(literal.columns()) {
                *chance = (columns.chance_by_nibbles(column) * blur).min(1.0);
            }
            (
                if literal.is_longer_form { columns.frequencies.of_longer_form() } else { 1.0 },
                chances,
            )
        };
        let longest = literals.iter().map(|literal| literal.columns().len()).max().unwrap_or(0);
        let mut picks = pick(&mut Vec::from_iter(literals.iter().map(row)), longest);
        let buckets = buckets::share_out(literals, offsets(&picks), columns);
        self.tables.nibbles = offsets(&picks).map(NibbleColumn::at);
        for (number, bucket) in buckets.iter().enumerate() {
            self.buckets[number] = bucket.literals;
            for (filter, &halves) in self.tables.nibbles.iter_mut().zip(&bucket.columns) {
                filter.allow(number, halves);
            }
        }
        if literals.len() > BUCKETS {
            for (depth, pick) in picks.iter_mut().enumerate() {
                pick.1 = buckets.iter().map(|bucket| bucket.rate(depth + 1)).sum();
            }
        }
        picks
    }

    /// If there is a filter after the one at `depth`: the bytes in which its extra work would
    /// come to that of one false positive.
    #[inline(always)]
    pub fn price_of_deepening(&self, depth: usize) -> Option<usize> {
        let [this, next] = self.depths.get(depth..)?.first_chunk()?;
        Some(FALSE_POSITIVE * 1000 / next.cost.saturating_sub(this.cost).max(5))
    }

    /// The first few positions from `from` where a literal might be.
    #[inline(always)]
    pub fn find(&self, depth: usize, text: &[u8], from: usize) -> Passed {
        let depth = &self.depths[depth];
        let passed = depth.kernel.find(&self.tables, text, from);
        if passed.bits != 0 || self.shortest >= depth.span {
            return passed;
        }
        // A short literal can fit where the filter does not.
        let base = from.max((text.len() + 1).saturating_sub(depth.span));
        let starts = text.get(base..(text.len() + 1).saturating_sub(self.shortest)).unwrap_or(&[]);
        let is_first = |byte: &u8| u64::from(self.tables.firsts.contains(*byte));
        Passed { base, bits: starts.iter().rfold(0, |bits, byte| bits << 1 | is_first(byte)) }
    }

    /// A bit for each literal that `window` might start with, if there are several.
    #[inline(always)]
    pub fn literals_in_buckets(&self, window: &[u8]) -> u64 {
        let buckets =
            self.tables.nibbles[..4].iter().fold(0xFF, |all, column| all & column.buckets(window));
        ones(buckets.into()).fold(0, |literals, bucket| literals | self.buckets[bucket % BUCKETS])
    }
}

/// Past the last pick, it is repeated.
fn offsets(picks: &Picks) -> [usize; DEPTH] {
    from_fn(|index| picks.get(index).or(picks.last()).map_or(0, |pick| pick.0))
}

fn chance_of(cube: Cube, columns: &Columns) -> f32 {
    if cube.len() > 32 { 1.0 } else { columns.frequencies.of_cube(cube) }
}

/// Picks one offset below `len` at a time, each the one that leaves the fewest positions passing.
/// Each row is a literal, with the share of positions that pass for it so far.
fn pick(rows: &mut [(f32, Chances)], len: usize) -> Picks {
    let mut picks = Picks::with_capacity(DEPTH);
    let mut unused = u64::MAX.unbounded_shr(64 - len as u32);
    while picks.len() < DEPTH {
        let mut rates = [0.0; MAX_LEN];
        for (rate, chances) in &*rows {
            rates.iter_mut().zip(chances).for_each(|(sum, chance)| *sum += rate * chance);
        }
        let Some(best) = ones(unused).min_by(|&a, &b| rates[a].total_cmp(&rates[b])) else { break };
        for (rate, chances) in &mut *rows {
            *rate *= chances[best];
            // Neighbouring bytes go together, so each tells less than it would alone.
            for chance in &mut chances[best.saturating_sub(1)..MAX_LEN.min(best + 2)] {
                *chance = (2.0 * *chance).min(0.5 + 0.5 * *chance);
            }
        }
        picks.push((best, rates[best]));
        unused &= !(1 << best);
    }
    picks
}
