//! Finds any of thousands of needles by hashing a few bytes of the text at a time.
//!
//! If every needle is long, it is hashed at several shifts, and the text only at every few bytes.

use super::Hit;
use super::column::{CASE_BIT, Column, Columns};
use super::few::Aim;
use super::needle::Needle;
use super::template::{Templates, Window};
use crate::hash::SPREAD;

pub(super) const MIN_LEN: usize = 3;

/// Set in every byte before hashing, so that both cases of a letter hash alike.
const FOLD: u64 = u64::from_le_bytes([CASE_BIT; 8]);

/// A needle is not hashed if one window of it has more spellings than this.
const MAX_SPELLINGS: usize = 256;
const MAX_ENTRIES: usize = 1 << 21;

/// How the text is sampled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sampling {
    width: usize,
    stride: usize,
}

impl Sampling {
    /// For needles with at least `len` columns.
    pub fn for_len(len: usize) -> Sampling {
        let stride = ((len - 1) / 2).clamp(1, 8);
        Sampling { width: (len + 1 - stride).min(8), stride }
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
        if is_long { self.windows(needle).map(spellings).sum() } else { None }
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    /// The needle's number, times eight, plus the shift.
    needle_and_shift: u32,
    /// The top of the hash.
    tag: u32,
}

#[derive(Debug)]
pub(super) struct Many {
    stride: usize,
    /// Multiplying by this drops the bytes past the width, and hashes the rest.
    multiplier: u64,
    /// A bit for each value of the hash's top bits.
    filter: Vec<u32>,
    filter_shift: u32,
    /// Where the entries for each word of `filter` begin.
    chains: Vec<u32>,
    entries: Vec<Entry>,
    templates: Templates,
}

impl Many {
    /// Every needle must have `entries` under `sampling`, `total` in all.
    pub fn new(
        needles: &[Needle],
        sampling: Sampling,
        total: usize,
        columns: &Columns,
    ) -> Option<Many> {
        (total <= MAX_ENTRIES).then_some(())?;
        let multiplier = SPREAD << (8 * (8 - sampling.width));
        let mut unsorted = Vec::with_capacity(total);
        for (needle, number) in needles.iter().zip(0..) {
            for (window, shift) in sampling.windows(needle).zip(0..) {
                each_spelling(window, 0, columns, &mut |bytes| {
                    let tag = tag(bytes, multiplier);
                    unsorted.push(Entry { needle_and_shift: number * 8 + shift, tag });
                });
            }
        }

        let words = (2 * total).next_power_of_two().clamp(1 << 10, 1 << 18);
        let filter_shift = 32 - 5 - words.ilog2();
        let (mut filter, mut chains) = (vec![0; words], vec![0; words + 1]);
        for entry in &unsorted {
            let bit = entry.tag >> filter_shift;
            filter[bit as usize / 32] |= 1 << (bit % 32);
            chains[bit as usize / 32] += 1;
        }
        (1..chains.len()).for_each(|word| chains[word] += chains[word - 1]);
        let mut entries = vec![Entry::default(); unsorted.len()];
        for entry in unsorted {
            let chain = &mut chains[(entry.tag >> filter_shift) as usize / 32];
            *chain -= 1;
            entries[*chain as usize] = entry;
        }
        let templates = Templates::new(needles, needles.len() < 1000, columns);
        Some(Many {
            stride: sampling.stride,
            multiplier,
            filter,
            filter_shift,
            chains,
            entries,
            templates,
        })
    }

    #[inline(always)]
    fn bit(&self, bytes: u64) -> u32 {
        let bit = tag(bytes, self.multiplier) >> self.filter_shift;
        self.filter[bit as usize / 32] >> (bit % 32) & 1
    }

    #[inline(never)]
    pub fn find(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        let hit = self.sample(text, from, aim);
        aim.advance(hit.map_or(text.len(), |hit| hit.at).saturating_sub(from));
        hit
    }

    #[inline(always)]
    fn sample(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        let word = |bytes: &[u8]| match bytes.first_chunk() {
            Some(&word) => u64::from_le_bytes(word),
            None => bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
        };
        let (mut sample, stride) = (from + self.stride - 1, self.stride);
        while sample < text.len() {
            // Four samples share one branch.
            while let Some(bytes) = text.get(sample..sample + 3 * stride + 8) {
                let bits =
                    (0..4).fold(0, |bits, it| bits | self.bit(word(&bytes[it * stride..])) << it);
                if bits != 0 {
                    sample += bits.trailing_zeros() as usize * stride;
                    break;
                }
                sample += 4 * stride;
            }
            let bytes = word(text.get(sample..)?);
            if self.bit(bytes) != 0 {
                let at = sample + 1 - stride;
                let hit = self.confirm(text, sample, tag(bytes, self.multiplier));
                if hit.is_some() || aim.should_give_up(at - from) {
                    return hit.or(Some(Hit { at, len: 0 }));
                }
            }
            sample += stride;
        }
        None
    }

    /// The earliest needle that has a window with this hash at `sample`.
    fn confirm(&self, text: &[u8], sample: usize, tag: u32) -> Option<Hit> {
        /// With more needles than this alike, the automaton tells them apart faster.
        const MAX_CHAIN: usize = 24;
        let word = (tag >> self.filter_shift) as usize / 32;
        let chain = &self.entries[self.chains[word] as usize..self.chains[word + 1] as usize];
        if chain.len() > MAX_CHAIN {
            return Some(Hit { at: sample + 1 - self.stride, len: self.stride });
        }
        let hits = chain.iter().filter(|entry| entry.tag == tag).filter_map(|entry| {
            let (number, shift) = (entry.needle_and_shift / 8, entry.needle_and_shift % 8);
            let at = sample - shift as usize;
            Some(Hit { at, len: self.templates.check(number as usize, &Window::new(text, at))? })
        });
        hits.min_by_key(|hit| hit.at)
    }
}

#[inline(always)]
fn tag(bytes: u64, multiplier: u64) -> u32 {
    ((bytes | FOLD).wrapping_mul(multiplier) >> 32) as u32
}

/// Calls `visit` with each way to fill `window`, below the bytes `later`.
fn each_spelling(
    mut window: &[Column],
    mut later: u64,
    columns: &Columns,
    visit: &mut impl FnMut(u64),
) {
    while let [earlier @ .., last] = window {
        window = earlier;
        match columns.folded(*last) {
            [only] => later = later << 8 | u64::from(*only),
            bytes => {
                let mut fill = |&byte: &u8| {
                    each_spelling(window, later << 8 | u64::from(byte), columns, visit)
                };
                return bytes.iter().for_each(&mut fill);
            }
        }
    }
    visit(later);
}
