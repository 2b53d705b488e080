//! Builds the filters for a few needles: the same columns, rarest first, tested to several depths.

use std::array::from_fn;

use super::column::{ANY, Columns};
use super::frequency::ODDS;
use super::needle::{MAX_LEN, Needle};
use super::ones;
use crate::vector::{ByteSet, Cube, Cubes, NibbleColumn, Nibbles};

/// The most columns that a filter tests.
pub(super) const DEPTH: usize = 6;

/// A filter that is expected to pass more than this share of positions is not worth a try.
const HOPELESS: f32 = 0.03;
/// One that passes less will do for a short text.
const FAIR: f32 = 0.001;

#[derive(Clone, Copy, Debug)]
pub(super) enum Rung {
    Set,
    Cubes1,
    Cubes2,
    Cubes3,
    AllCubes,
    Nibbles2,
    Nibbles3,
    Nibbles4,
    AllNibbles,
}

#[derive(Debug)]
pub(super) struct Ladder {
    /// From the cheapest to the strictest.
    pub rungs: Vec<Rung>,
    pub usual: Rung,
    /// The first byte of every needle.
    pub firsts: ByteSet,
    cubes: [(u8, Cube); DEPTH],
    nibbles: [NibbleColumn; DEPTH],
    /// A bit for each needle in each bucket.
    buckets: [u64; 8],
}

/// Offsets in order of choice, each with the share of positions expected to pass it and those before.
type Picks = Vec<(usize, f32)>;

/// For each offset, the chance that a byte suits it.
type Chances = [f32; MAX_LEN];

impl Ladder {
    pub fn new(needles: &[Needle], columns: &Columns) -> Ladder {
        let lens = || needles.iter().map(|needle| needle.columns().len());
        let (shortest, longest) = (lens().min().unwrap_or(0), lens().max().unwrap_or(0));
        let cube_at = |offset: usize| {
            let cubes = needles.iter().map(|needle| columns.cube(needle.column(offset)));
            cubes.reduce(Cube::hull).unwrap_or_default()
        };
        let chances =
            from_fn(|offset| if offset < shortest { chance_of(cube_at(offset)) } else { 1.0 });
        let cube_picks = pick(&mut [(1.0, chances)], shortest);
        let cubes =
            from_fn(|index| offset_of(&cube_picks, index)).map(|it| (it as u8, cube_at(it)));
        let only_cubes =
            matches!(needles, [only] if only.columns().iter().all(|&it| columns.is_cube(it)));

        let mut ladder = Ladder {
            rungs: Vec::new(),
            usual: Rung::Set,
            firsts: ByteSet::default(),
            cubes,
            nibbles: Default::default(),
            buckets: [0; 8],
        };
        let mut rated = Vec::with_capacity(8);
        let cheap =
            [(Rung::Cubes1, 1), (Rung::Cubes2, 2), (Rung::Cubes3, 3), (Rung::AllCubes, DEPTH)];
        rate(&mut rated, &cheap[..if only_cubes { 4 } else { 3 }], &cube_picks);
        if !only_cubes {
            // Needles that share a bucket blur each other's columns.
            let blur = needles.len().div_ceil(8) as f32;
            let row = |needle: &Needle| -> (f32, Chances) {
                let mut chances = [1.0; MAX_LEN];
                for (chance, &column) in chances.iter_mut().zip(needle.columns()) {
                    *chance = (columns.odds(column) * blur).min(1.0);
                }
                (if needle.is_longer_form { 0.02 } else { 1.0 }, chances)
            };
            let picks = pick(&mut Vec::from_iter(needles.iter().map(row)), longest);
            ladder.fill(needles, &picks, columns);
            let first_rate = needles.iter().map(|needle| columns.odds(needle.column(0))).sum();
            rated.push((Rung::Set, first_rate));
            let strict = [
                (Rung::Nibbles2, 2),
                (Rung::Nibbles3, 3),
                (Rung::Nibbles4, 4),
                (Rung::AllNibbles, DEPTH),
            ];
            if longest > 1 {
                rate(&mut rated, &strict, &picks);
            }
        }
        let top = rated.last().map_or(Rung::Set, |it| it.0);
        ladder.usual = rated.iter().find(|it| it.1 < FAIR).map_or(top, |it| it.0);
        rated.pop();
        ladder.rungs =
            rated.iter().filter(|it| it.1 < HOPELESS).map(|it| it.0).chain([top]).collect();
        ladder
    }

    /// Puts needles that are alike at the picked offsets in the same bucket.
    fn fill(&mut self, needles: &[Needle], picks: &Picks, columns: &Columns) {
        let offsets: [usize; DEPTH] = from_fn(|index| offset_of(picks, index));
        let key = |(needle, index): (&Needle, usize)| {
            let tested = offsets.map(|offset| needle.column(offset));
            (tested[..4].iter().filter(|&&column| column == ANY).count(), tested, index)
        };
        let mut order = Vec::from_iter(needles.iter().zip(0..).map(key));
        order.sort_unstable();
        self.nibbles = offsets.map(NibbleColumn::at);
        let kinds = || order.chunk_by(|a, b| a.1 == b.1);
        let kind_count = kinds().count();
        for (rank, kind) in kinds().enumerate() {
            let bucket = rank * 8 / kind_count;
            kind.iter().for_each(|member| self.buckets[bucket] |= 1 << member.2);
            for (filter, column) in self.nibbles.iter_mut().zip(kind[0].1) {
                match u8::try_from(column) {
                    Ok(byte) => filter.allow(bucket, byte),
                    Err(_) => filter.allow_all(bucket, &columns.set(column)),
                }
            }
        }
        needles.iter().for_each(|it| self.firsts = self.firsts.union(&columns.set(it.column(0))));
    }

    #[inline(always)]
    pub fn cubes<const N: usize>(&self) -> &Cubes<N> {
        self.cubes.first_chunk().expect("no rung is deeper than `DEPTH`")
    }

    #[inline(always)]
    pub fn nibbles<const N: usize>(&self) -> &Nibbles<N> {
        self.nibbles.first_chunk().expect("no rung is deeper than `DEPTH`")
    }

    /// A bit for each needle that `window` might start with, if there are several.
    #[inline(always)]
    pub fn suspects(&self, window: &[u8]) -> u64 {
        let buckets =
            self.nibbles::<4>().iter().fold(0xFF, |all, column| all & column.buckets(window));
        ones(buckets.into()).fold(0, |needles, bucket| needles | self.buckets[bucket % 8])
    }
}

/// Past the last pick, it is repeated.
fn offset_of(picks: &Picks, index: usize) -> usize {
    picks.get(index).or(picks.last()).map_or(0, |pick| pick.0)
}

/// Adds each of `rungs`, with its pass rate, until one tests all the picks.
fn rate(rated: &mut Vec<(Rung, f32)>, rungs: &[(Rung, usize)], picks: &Picks) {
    for &(rung, depth) in rungs {
        rated.extend(picks[..depth.min(picks.len())].last().map(|pick| (rung, pick.1)));
        if depth >= picks.len() {
            return;
        }
    }
}

fn chance_of(cube: Cube) -> f32 {
    if cube.len() > 16 {
        1.0
    } else {
        cube.bytes().map(|byte| ODDS[usize::from(byte)]).sum::<f32>().min(1.0)
    }
}

/// Picks one offset below `len` at a time, each the one that leaves the fewest positions passing.
/// Each row is a needle, with the share of positions that pass for it so far.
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
