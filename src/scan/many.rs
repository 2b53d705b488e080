//! Finds any of thousands of needles by hashing a few bytes of the text at a time.
//!
//! If every needle is long, it is hashed at several shifts, and the text only at every few bytes.

use super::Hit;
use super::aim::Aim;
use super::column::{CASE_BIT, Column, Columns};
use super::needle::Needle;
use super::template::{Templates, Window};
use crate::hash::SPREAD;

pub(super) const MIN_LEN: usize = 3;

/// A needle is not hashed if one window of it has more spellings than this.
const MAX_SPELLINGS: usize = 256;
const MAX_ENTRIES: usize = 1 << 21;

/// With more needles than this alike, the automaton tells them apart faster.
const MAX_CHAIN: usize = 128;

/// The bytes that the automaton could read in the time of one false alarm, if it is small.
const MISFIRE_COST: usize = 10;
/// With this many needles it misses the processor's cache, and reads half as fast.
const LARGE: usize = 500;

/// Each has a loop of its own.
const STRIDES: [usize; 5] = [1, 2, 3, 5, 7];

/// Roughly how many of `needles` agree with a text in their own script, over `width` bytes.
pub(super) fn crowding(needles: &[Needle], width: usize, columns: &Columns) -> f32 {
    // How many bytes can follow another in a word.
    let choices: f32 = match columns.cube(needles[needles.len() / 2].column(0)).value {
        ..0x80 => 7.0,
        0x80..0xE0 => 2.7,
        0xE0.. => 4.5,
    };
    needles.len() as f32 / choices.powi(width as i32)
}

/// How the text is sampled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sampling {
    width: usize,
    stride: usize,
}

impl Sampling {
    /// For needles with at least `len` columns. A longer stride takes fewer samples, but leaves
    /// them narrower, and so more of them pass.
    pub fn new(needles: &[Needle], len: usize, columns: &Columns) -> Sampling {
        /// What a sample that passes costs, against one that does not.
        const PASS_COST: f32 = 40.0;
        let cost = |it: &Sampling| {
            let passing = it.stride as f32 * crowding(needles, it.width, columns);
            let hashing = if it.width > 8 { 1.4 } else { 1.0 };
            (hashing + PASS_COST * passing.min(1.0)) / it.stride as f32 + passing.max(1.0)
        };
        let mut best = Sampling { width: len.min(8), stride: 1 };
        for stride in STRIDES.into_iter().filter(|stride| stride + MIN_LEN <= len + 1) {
            for widest in [8, 16] {
                let other = Sampling { width: (len + 1 - stride).min(widest), stride };
                best = if cost(&other) < cost(&best) { other } else { best };
            }
        }
        best
    }

    fn windows(self, needle: &Needle) -> impl Iterator<Item = &[Column]> {
        needle.columns().windows(self.width).take(self.stride)
    }

    /// How many entries `needle` takes, if it can be hashed.
    pub fn entries(self, needle: &Needle, columns: &Columns) -> Option<usize> {
        let spellings = |window: &[Column]| {
            let ways = window.iter().map(|&column| columns.folded(column).len());
            Some(ways.fold(1, usize::saturating_mul)).filter(|&ways| ways <= MAX_SPELLINGS)
        };
        let is_long = needle.columns().len() + 1 >= self.width + self.stride;
        match is_long {
            true if needle.is_plain() => Some(self.stride),
            true => self.windows(needle).map(spellings).sum(),
            false => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    /// The needle's number, times eight, plus the shift.
    needle_and_shift: u32,
    hash: u32,
}

#[derive(Debug)]
pub(super) struct Many {
    sampling: Sampling,
    /// The bits that are set before hashing: the case bits, and the bytes past the width.
    ignored: [u64; 2],
    /// A Bloom filter: each hash clears two bits of one word. Its length is a power of two.
    filter: Vec<u32>,
    /// Where the entries for each word of `filter` begin.
    chains: Vec<u32>,
    entries: Vec<Entry>,
    templates: Templates,
    misfire_cost: usize,
}

impl Many {
    /// Every needle must have `entries` under `sampling`, `total` in all.
    pub fn new(
        needles: &[Needle],
        (sampling, total): (Sampling, usize),
        is_exact: bool,
        columns: &Columns,
    ) -> Option<Many> {
        (total <= MAX_ENTRIES).then_some(())?;
        let words = (2 * total).next_power_of_two().clamp(1 << 9, 1 << 18);
        let past_width = u128::MAX.unbounded_shl(8 * sampling.width as u32);
        let mut many = Many {
            sampling,
            misfire_cost: MISFIRE_COST * LARGE / (LARGE + needles.len()),
            ignored: halves(u128::from_le_bytes([CASE_BIT; 16]) | past_width),
            filter: vec![u32::MAX; words],
            chains: vec![0; words + 1],
            entries: vec![Entry::default(); total],
            templates: Templates::new(needles, is_exact || needles.len() < 1000, columns),
        };
        let mut unsorted = Vec::with_capacity(total);
        for (needle, number) in needles.iter().zip(0..) {
            for (window, shift) in sampling.windows(needle).zip(0..) {
                each_spelling(window, 0, columns, &mut |bytes| {
                    unsorted.push(Entry {
                        needle_and_shift: number * 8 + shift,
                        hash: many.hash(bytes),
                    });
                });
            }
        }
        for entry in &unsorted {
            many.filter[word_of(entry.hash, words)] &= !bits_of(entry.hash);
            many.chains[word_of(entry.hash, words)] += 1;
        }
        (1..=words).for_each(|word| many.chains[word] += many.chains[word - 1]);
        for entry in unsorted.into_iter().rev() {
            let chain = &mut many.chains[word_of(entry.hash, words)];
            *chain -= 1;
            many.entries[*chain as usize] = entry;
        }
        Some(many)
    }

    pub fn len(&self) -> usize {
        self.templates.len()
    }

    #[inline(always)]
    fn hash(&self, bytes: u128) -> u32 {
        match self.sampling.width {
            ..=8 => hash::<false>(halves(bytes), self.ignored),
            _ => hash::<true>(halves(bytes), self.ignored),
        }
    }

    #[inline(never)]
    pub fn find(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        let Sampling { width, stride } = self.sampling;
        let (mut sample, cost) = (from + stride - 1, self.misfire_cost);
        let hit = loop {
            sample = match width {
                ..=8 => self.skip_by::<false>(text, sample),
                _ => self.skip_by::<true>(text, sample),
            };
            if sample + width > text.len() {
                break None;
            }
            let (at, hash) = (sample + 1 - stride, self.hash(Window::new(text, sample).head));
            if passes(&self.filter, hash) {
                match self.confirm(text, sample, hash) {
                    None if aim.should_give_up(at - from, cost) => {
                        break Some(Hit::unsure(at));
                    }
                    None => {}
                    hit => break hit,
                }
            }
            sample += stride;
        };
        aim.advance(hit.map_or(text.len(), |hit| hit.at).saturating_sub(from));
        hit
    }

    #[inline(always)]
    fn skip_by<const IS_WIDE: bool>(&self, text: &[u8], sample: usize) -> usize {
        match self.sampling.stride {
            1 => self.skip::<1, IS_WIDE>(text, sample),
            2 => self.skip::<2, IS_WIDE>(text, sample),
            3 => self.skip::<3, IS_WIDE>(text, sample),
            5 => self.skip::<5, IS_WIDE>(text, sample),
            _ => self.skip::<7, IS_WIDE>(text, sample),
        }
    }

    /// The first sample from `sample` that passes the filter, or that is near the end.
    #[inline(never)]
    fn skip<const STRIDE: usize, const IS_WIDE: bool>(
        &self,
        text: &[u8],
        mut sample: usize,
    ) -> usize {
        // Knowing that it is not empty, the compiler drops the bounds checks.
        let filter @ [_, ..] = &self.filter[..] else { return sample };
        while let Some(bytes) = text.get(sample..sample + 3 * STRIDE + if IS_WIDE { 16 } else { 8 })
        {
            for offset in [0, STRIDE, 2 * STRIDE, 3 * STRIDE] {
                let word =
                    |at: usize| bytes[at..].first_chunk().map_or(0, |&it| u64::from_le_bytes(it));
                let words = [word(offset), if IS_WIDE { word(offset + 8) } else { 0 }];
                if passes(filter, hash::<IS_WIDE>(words, self.ignored)) {
                    return sample + offset;
                }
            }
            sample += 4 * STRIDE;
        }
        sample
    }

    /// Of the needles that have a window with this hash at `sample`, the earliest in the text, and
    /// then the first in order.
    #[inline(always)]
    fn confirm(&self, text: &[u8], sample: usize, hash: u32) -> Option<Hit> {
        let word = word_of(hash, self.filter.len());
        let chain = &self.entries[self.chains[word] as usize..self.chains[word + 1] as usize];
        if chain.len() > MAX_CHAIN {
            return Some(Hit::unsure(sample + 1 - self.sampling.stride));
        }
        let mut best: Option<Hit> = None;
        for entry in chain.iter().filter(|entry| entry.hash == hash) {
            let (number, shift) = (entry.needle_and_shift / 8, entry.needle_and_shift % 8);
            let at = sample - shift as usize;
            if best.is_none_or(|best| at < best.at) {
                let len = self.templates.check(number as usize, &Window::new(text, at));
                best = len.map(|len| Hit { at, len }).or(best);
            }
        }
        best
    }
}

#[inline(always)]
fn halves(bytes: u128) -> [u64; 2] {
    [bytes as u64, (bytes >> 64) as u64]
}

#[inline(always)]
fn hash<const IS_WIDE: bool>(words: [u64; 2], ignored: [u64; 2]) -> u32 {
    let mut mixed = words[0] | ignored[0];
    if IS_WIDE {
        mixed ^= (words[1] | ignored[1]).wrapping_mul(SPREAD).rotate_left(32);
    }
    // The middle of a product depends on every bit.
    ((u128::from(mixed) * u128::from(SPREAD)) >> 64) as u32
}

#[inline(always)]
fn word_of(hash: u32, words: usize) -> usize {
    hash as usize & (words - 1)
}

#[inline(always)]
fn bits_of(hash: u32) -> u32 {
    static PAIRS: [u32; 256] = {
        let (mut pairs, mut index) = ([0; 256], 0);
        while index < 256 {
            pairs[index] = 1 << (index / 16) | 1 << (16 + index % 16);
            index += 1;
        }
        pairs
    };
    PAIRS[(hash >> 24) as usize]
}

#[inline(always)]
fn passes(filter: &[u32], hash: u32) -> bool {
    filter[word_of(hash, filter.len())] & bits_of(hash) == 0
}

/// Calls `visit` with each way to fill `window`, below the bytes `later`.
fn each_spelling(
    mut window: &[Column],
    mut later: u128,
    columns: &Columns,
    visit: &mut impl FnMut(u128),
) {
    while let [earlier @ .., last] = window {
        window = earlier;
        match columns.folded(*last) {
            [only] => later = later << 8 | u128::from(*only),
            bytes => {
                let mut fill = |&byte: &u8| {
                    each_spelling(window, later << 8 | u128::from(byte), columns, visit)
                };
                return bytes.iter().for_each(&mut fill);
            }
        }
    }
    visit(later);
}
