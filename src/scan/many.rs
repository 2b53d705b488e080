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

/// Each has a loop of its own.
const STRIDES: [usize; 5] = [1, 2, 3, 5, 7];

/// How the text is sampled.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sampling {
    width: usize,
    stride: usize,
}

impl Sampling {
    /// For needles with at least `len` columns.
    pub fn for_len(len: usize) -> Sampling {
        let stride = STRIDES.into_iter().rfind(|stride| 2 * stride < len).unwrap_or(1);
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
    tag: u32,
}

#[derive(Debug)]
pub(super) struct Many {
    stride: usize,
    /// The case bits, and the bytes past the width.
    ignored: u64,
    /// A Bloom filter: each hash clears two bits of one word. Its length is a power of two.
    filter: Vec<u32>,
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
        let ignored = FOLD | u64::MAX.unbounded_shl(8 * sampling.width as u32);
        let mut unsorted = Vec::with_capacity(total);
        for (needle, number) in needles.iter().zip(0..) {
            for (window, shift) in sampling.windows(needle).zip(0..) {
                each_spelling(window, 0, columns, &mut |bytes| {
                    let tag = tag(bytes, ignored);
                    unsorted.push(Entry { needle_and_shift: number * 8 + shift, tag });
                });
            }
        }

        let words = (2 * total).next_power_of_two().clamp(1 << 9, 1 << 18);
        let (mut filter, mut chains) = (vec![u32::MAX; words], vec![0; words + 1]);
        for entry in &unsorted {
            filter[word_of(entry.tag, words)] &= !bits_of(entry.tag);
            chains[word_of(entry.tag, words)] += 1;
        }
        (1..chains.len()).for_each(|word| chains[word] += chains[word - 1]);
        let mut entries = vec![Entry::default(); unsorted.len()];
        for entry in unsorted {
            let chain = &mut chains[word_of(entry.tag, words)];
            *chain -= 1;
            entries[*chain as usize] = entry;
        }
        let templates = Templates::new(needles, needles.len() < 1000, columns);
        Some(Many { stride: sampling.stride, ignored, filter, chains, entries, templates })
    }

    #[inline(never)]
    pub fn find(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        let hit = self.sample(text, from, aim);
        aim.advance(hit.map_or(text.len(), |hit| hit.at).saturating_sub(from));
        hit
    }

    #[inline(always)]
    fn sample(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        let mut sample = from + self.stride - 1;
        loop {
            sample = match self.stride {
                1 => self.skip::<1>(text, sample),
                2 => self.skip::<2>(text, sample),
                3 => self.skip::<3>(text, sample),
                5 => self.skip::<5>(text, sample),
                _ => self.skip::<7>(text, sample),
            };
            let tag = tag(Window::new(text, sample.min(text.len())).first_word(), self.ignored);
            if sample >= text.len() {
                return None;
            } else if passes(&self.filter, tag) {
                let (at, hit) = (sample + 1 - self.stride, self.confirm(text, sample, tag));
                if hit.is_some() || aim.should_give_up(at - from, 12) {
                    return hit.or(Some(Hit { at, len: 0 }));
                }
            }
            sample += self.stride;
        }
    }

    /// The first sample from `sample` that passes the filter, or that is near the end.
    #[inline(never)]
    fn skip<const STRIDE: usize>(&self, text: &[u8], mut sample: usize) -> usize {
        // Knowing that it is not empty, the compiler drops the bounds checks.
        let filter @ [_, ..] = &self.filter[..] else { return sample };
        while let Some(bytes) = text.get(sample..sample + 3 * STRIDE + 8) {
            for offset in [0, STRIDE, 2 * STRIDE, 3 * STRIDE] {
                let word =
                    bytes[offset..].first_chunk().map_or(0, |&word| u64::from_le_bytes(word));
                if passes(filter, tag(word, self.ignored)) {
                    return sample + offset;
                }
            }
            sample += 4 * STRIDE;
        }
        sample
    }

    /// The earliest needle that has a window with this hash at `sample`.
    fn confirm(&self, text: &[u8], sample: usize, tag: u32) -> Option<Hit> {
        /// With more needles than this alike, the automaton tells them apart faster.
        const MAX_CHAIN: usize = 24;
        let word = word_of(tag, self.filter.len());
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

/// The hash of the bytes of `word`, less the bits in `ignored`.
#[inline(always)]
fn tag(word: u64, ignored: u64) -> u32 {
    ((word | ignored).wrapping_mul(SPREAD) >> 32) as u32
}

#[inline(always)]
fn word_of(tag: u32, words: usize) -> usize {
    tag as usize & (words - 1)
}

#[inline(always)]
fn bits_of(tag: u32) -> u32 {
    static PAIRS: [u32; 256] = {
        let (mut pairs, mut index) = ([0; 256], 0);
        while index < 256 {
            pairs[index] = 1 << (index / 16) | 1 << (16 + index % 16);
            index += 1;
        }
        pairs
    };
    PAIRS[(tag >> 24) as usize]
}

#[inline(always)]
fn passes(filter: &[u32], tag: u32) -> bool {
    filter[word_of(tag, filter.len())] & bits_of(tag) == 0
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
