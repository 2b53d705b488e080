//! Finds every occurrence of any of thousands of factors, in one pass.
//!
//! This is shift-or over pairs of bytes, after Hyperscan's FDR. Each factor has a *window* of up to
//! eight bytes, and belongs to one of eight buckets. For a pair of bytes, a table says which buckets
//! have no window with that pair at each distance from its end. Where a bucket is not ruled out, the
//! last bytes are hashed to find its factors.

use std::ops::{ControlFlow, Range};

use super::factors::{Factor, chance_of};
use crate::hash::{FastMap, SPREAD};
use crate::sort::sort_by;
use crate::vector::Cube;

const WINDOW: usize = 8;
const BUCKETS: usize = 8;

/// The bits of two bytes that pick their place in the table. Case is not among them.
pub(super) const PAIR_BITS: u16 = 0x1F5F;
/// Each entry of the table has eight zeros before it, and so has the end.
const TABLE_BYTES: usize = 16 * (PAIR_BITS as usize + 1) + 8;

const CASE_BITS: u64 = u64::from_le_bytes([Cube::CASE_BIT; 8]);

/// How many of a window's last bytes can be hashed. Each length takes at least one bucket.
const KEY_LENS: [usize; 6] = [8, 6, 4, 3, 2, 1];
/// A key is listed in each of its spellings, up to this many.
const MAX_SPELLINGS: usize = 16;

/// What sorts a factor into a bucket, beside those that are like it.
type Rank = (u8, usize, u64);

#[derive(Clone, Copy, Debug, Default)]
struct Key {
    hash: u32,
    factor: u32,
}

#[derive(Debug)]
struct Listed {
    cubes: Range<u32>,
    /// From its start to the end of its window.
    offset: u8,
    key_len: u8,
}

#[derive(Debug)]
pub(super) struct Index {
    /// Byte `n` of an entry has a bit for each bucket that the pair rules out, `n` places on.
    /// Loading it with some of the zeros before it shifts it for nothing.
    pairs: Box<[u8; TABLE_BYTES]>,
    /// What is ruled out at the first places of a text.
    at_start: u64,
    key_lens: [u8; BUCKETS],
    /// For each bucket, those with the same length of key. They are looked up together.
    peers: [u8; BUCKETS],
    /// Where the keys for each hash begin. The length is one more than a power of two.
    chains: Vec<u32>,
    keys: Vec<Key>,
    factors: Vec<Listed>,
    cubes: Vec<Cube>,
}

impl Index {
    pub fn new(factors: &[Factor]) -> Index {
        let (mut cubes, mut taken) = (Vec::new(), FastMap::default());
        let list = |factor: &Factor| {
            let (offset, start) = (choose_window(factor, &mut taken), cubes.len() as u32);
            cubes.extend(factor);
            Listed {
                cubes: start..cubes.len() as u32,
                offset: offset as u8,
                key_len: key_len(&factor[..offset]) as u8,
            }
        };
        let listed = factors.iter().map(list).collect();
        let pairs = vec![0; TABLE_BYTES].try_into().expect("that is its length");
        let (key_lens, peers, chains, keys) = Default::default();
        let mut index =
            Index { pairs, at_start: 0, key_lens, peers, chains, keys, factors: listed, cubes };
        index.fill_buckets();
        index.fill_keys();
        index.at_start = index.rule_out(0, 0).1;
        index
    }

    /// From the start of a factor to the place where `scan` reports it.
    pub fn offset(&self, factor: usize) -> usize {
        self.factors[factor].offset.into()
    }

    fn window(&self, factor: &Listed) -> &[Cube] {
        let head = &self.cubes[factor.cubes.start as usize..][..factor.offset.into()];
        &head[head.len().saturating_sub(WINDOW)..]
    }

    fn fill_buckets(&mut self) {
        // Windows that are as long and end alike blur each other least.
        let rank = |factor: &Listed| {
            let window = self.window(factor);
            (
                factor.key_len,
                window.len(),
                window.iter().rfold(0, |word, cube| word << 8 | u64::from(cube.folded().value)),
            )
        };
        let mut order = Vec::from_iter(self.factors.iter().map(rank).zip(0_usize..));
        sort_by(&mut order, |a, b| a < b);
        let mut kinds = Vec::from_iter(order.chunk_by(|a, b| a.0.0 == b.0.0).map(|kind| (kind, 1)));
        for _ in kinds.len()..BUCKETS {
            // Roughly the share of positions that a kind's buckets let through.
            let passing = |(kind, buckets): &&mut (&[(Rank, usize)], usize)| {
                let share = kind.len() as f32 / (kind.len() + 250 * buckets) as f32;
                if kind.len() > *buckets {
                    share.powi(kind[0].0.1 as i32 - 1) * share.sqrt()
                } else {
                    0.0
                }
            };
            kinds
                .iter_mut()
                .max_by(|a, b| passing(a).total_cmp(&passing(b)))
                .into_iter()
                .for_each(|it| it.1 += 1);
        }
        let (mut first, mut anything) = (0, 0_u64);
        let mut entries = vec![u64::MAX; usize::from(PAIR_BITS) + 1];
        for (kind, buckets) in kinds {
            self.key_lens[first..first + buckets].fill(kind[0].0.0);
            self.peers[first..first + buckets].fill((((1_u32 << buckets) - 1) << first) as u8);
            for (place, &(_, factor)) in kind.iter().enumerate() {
                let bucket = first + place * buckets / kind.len();
                let window = self.window(&self.factors[factor]).to_vec();
                anything |=
                    (0x0101_0101_0101_0101_u64 << bucket).unbounded_shl(8 * window.len() as u32);
                for (distance, at) in (0..window.len()).rev().enumerate() {
                    let before = at.checked_sub(1).map_or(Cube::ANY, |it| window[it]);
                    allow(&mut entries, before, window[at], 1 << (8 * distance + bucket));
                }
            }
            first += buckets;
        }
        for (slot, entry) in self.pairs.as_chunks_mut::<16>().0.iter_mut().zip(entries) {
            slot[8..].copy_from_slice(&(entry & !anything).to_le_bytes());
        }
    }

    fn fill_keys(&mut self) {
        let mut keys = Vec::with_capacity(self.factors.len());
        for (listed, factor) in self.factors.iter().zip(0..) {
            let window = self.window(listed);
            let key = &window[window.len() - usize::from(listed.key_len)..];
            for mut spelling in 0..spellings(key) {
                let word = key.iter().map(|cube| cube.folded()).fold(0, |word, cube| {
                    let byte = cube.bytes().nth(spelling % cube.len()).unwrap_or(0);
                    spelling /= cube.len();
                    word >> 8 | u64::from(byte) << 56
                });
                keys.push(Key { hash: hash(word, listed.key_len), factor });
            }
        }
        let mask = (2 * keys.len()).next_power_of_two() - 1;
        self.chains = vec![0; mask + 2];
        keys.iter().for_each(|key| self.chains[key.hash as usize & mask] += 1);
        (1..self.chains.len()).for_each(|at| self.chains[at] += self.chains[at - 1]);
        // Each chain fills from its end, which leaves its start in `chains`.
        self.keys = vec![Key::default(); keys.len()];
        for key in keys.into_iter().rev() {
            let free = &mut self.chains[key.hash as usize & mask];
            *free -= 1;
            self.keys[*free as usize] = key;
        }
    }

    /// Offers `visit` each factor that is in `text` with its window's last byte in `within`, and
    /// where it starts. They come in the order of their windows' ends.
    #[inline(always)]
    pub fn scan(
        &self,
        text: &[u8],
        within: Range<usize>,
        visit: &mut dyn FnMut(usize, usize) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let mut at = within.start;
        let (mut previous, mut carry) = (0, self.at_start);
        if at > 0 {
            previous =
                word_at(&text[..at], at.saturating_sub(8)) << (8 * 8_usize.saturating_sub(at));
            carry = self.rule_out(0, previous).1;
        }
        while at < within.end {
            let word = word_at(text, at);
            let (here, later) = self.rule_out(previous, word);
            let mut passed = !(here | carry);
            while passed != 0 {
                let (place, bucket) =
                    (passed.trailing_zeros() / 8, passed.trailing_zeros() as usize % 8);
                passed &= !(u64::from(self.peers[bucket]) << (8 * place));
                let last_bytes =
                    ((u128::from(word) << 64 | u128::from(previous)) >> (8 * (place + 1))) as u64;
                let (end, hash) =
                    (at + place as usize + 1, hash(last_bytes, self.key_lens[bucket]));
                let chain = hash as usize & (self.chains.len() - 2);
                for key in &self.keys[self.chains[chain] as usize..self.chains[chain + 1] as usize]
                {
                    if key.hash == hash
                        && end <= within.end
                        && let Some(start) = self.verify(key.factor, text, end)
                    {
                        visit(key.factor as usize, start)?;
                    }
                }
            }
            (previous, carry, at) = (word, later, at + 8);
        }
        ControlFlow::Continue(())
    }

    /// The buckets that the pairs ending in `word` rule out at its eight places, and at the next eight.
    #[inline(always)]
    fn rule_out(&self, previous: u64, word: u64) -> (u64, u64) {
        let (shifted, mut ruled_out) = (word << 8 | previous >> 56, 0_u128);
        for place in 0..8 {
            let pair = if place < 7 { shifted >> (8 * place) } else { word >> 48 };
            let start = 16 * usize::from(pair as u16 & PAIR_BITS) + 8 - place;
            ruled_out |= self.pairs[start..].first_chunk().map_or(0, |&it| u128::from_le_bytes(it));
        }
        (ruled_out as u64, (ruled_out >> 64) as u64)
    }

    #[inline]
    fn verify(&self, factor: u32, text: &[u8], window_end: usize) -> Option<usize> {
        let Listed { cubes, offset, .. } = &self.factors[factor as usize];
        let cubes = &self.cubes[cubes.start as usize..cubes.end as usize];
        let start = window_end.checked_sub(usize::from(*offset))?;
        Cube::all_contain(cubes, &text[start..]).then_some(start)
    }
}

/// Clears `bit` in the entry of each pair of a byte of `first` and one of `second`.
fn allow(entries: &mut [u64], first: Cube, second: Cube, bit: u64) {
    let [low, high] = PAIR_BITS.to_le_bytes();
    let within = |cube: Cube, bits: u8| Cube { mask: cube.mask | !bits, value: cube.value & bits };
    for second in within(second, high).bytes() {
        for first in within(first, low).bytes() {
            entries[usize::from(u16::from_le_bytes([first, second]))] &= !bit;
        }
    }
}

/// The eight bytes from `at`, with zeros past the end.
#[inline(always)]
pub(super) fn word_at(text: &[u8], at: usize) -> u64 {
    match (text[at..].first_chunk(), text.last_chunk()) {
        (Some(&word), _) => u64::from_le_bytes(word),
        (_, Some(&last)) => {
            u64::from_le_bytes(last).unbounded_shr(8 * (at + 8 - text.len()) as u32)
        }
        _ => text[at..].iter().rfold(0, |word, &byte| word << 8 | u64::from(byte)),
    }
}

/// Of the last `len` bytes of `word`, whatever their case.
#[inline(always)]
fn hash(word: u64, len: u8) -> u32 {
    (((word | CASE_BITS) >> ((64 - 8 * u32::from(len)) % 64)).wrapping_mul(SPREAD) >> 32) as u32
}

fn spellings(cubes: &[Cube]) -> usize {
    cubes.iter().map(|cube| cube.folded().len()).product()
}

fn key_len(head: &[Cube]) -> usize {
    let fits =
        |&len: &usize| len <= head.len() && spellings(&head[head.len() - len..]) <= MAX_SPELLINGS;
    KEY_LENS.into_iter().find(fits).unwrap_or(1)
}

/// Where the window of `factor` should end: at its rarest bytes, which other factors have not taken.
fn choose_window(factor: &[Cube], taken: &mut FastMap<u64, u32>) -> usize {
    let key_at = |end: usize| &factor[end - key_len(&factor[..end])..end];
    let id =
        |key: &[Cube]| key.iter().fold(0, |word, cube| word << 8 | u64::from(cube.folded().value));
    let cost = |end: usize| {
        let key = key_at(end);
        chance_of(key).max(1e-7) * (1 + taken.get(&id(key)).unwrap_or(&0)) as f32
    };
    // A long factor has many windows that would do, and every other one is enough to choose from.
    let ends = (1..=factor.len())
        .rev()
        .filter(|end| *end < WINDOW || (factor.len() - end).is_multiple_of(2) || *end == WINDOW);
    let mut best = (f32::MAX, factor.len());
    for end in ends {
        best = std::cmp::min_by(best, (cost(end), end), |a, b| a.0.total_cmp(&b.0));
        if best.0 <= 1e-7 {
            break;
        }
    }
    *taken.entry(id(key_at(best.1))).or_default() += 1;
    best.1
}
