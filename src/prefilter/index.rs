//! Finds every occurrence of any of thousands of literals, in one pass.
//!
//! This is shift-or over pairs of bytes, after Hyperscan's FDR. Each literal has a *window* of up to
//! eight bytes, and belongs to one of eight buckets. For a pair of bytes, a table says which buckets
//! have no window with that pair at each distance from its end. Where a bucket is not ruled out, the
//! last bytes are hashed to find its literals.

use std::ops::{ControlFlow, Range};

use super::hashing::{Chains, Posting, word_at};
use super::verify::{Rest, Verifier};
use crate::hash::SPREAD;
use crate::literals::{Columns, Frequencies, Literal};
use crate::memo::Memo;
use crate::sort::sort_by;
use crate::vector::Cube;

const WINDOW: usize = 8;
const BUCKETS: usize = 8;

/// The bits of two bytes that pick their place in the table. Case is not among them.
const PAIR_BITS: u16 = 0x1F5F;
/// Each entry of the table has eight zeros before it, and so has the end.
const TABLE_BYTES: usize = 16 * (PAIR_BITS as usize + 1) + 8;

const CASE_BITS: u64 = u64::from_le_bytes([Cube::CASE_BIT; 8]);

/// How many of a window's last bytes can be hashed. Each length takes at least one bucket.
const KEY_LENS: [usize; 6] = [8, 6, 4, 3, 2, 1];
/// A key is listed in each of its spellings, up to this many.
const MAX_SPELLINGS: usize = 16;

/// What sorts a literal into a bucket, beside those that are like it.
type Rank = (u8, usize, u64);

/// The last bytes of a literal that the pairs are taken from.
struct Window {
    cubes: Vec<Cube>,
    key_len: u8,
}

#[derive(Debug)]
pub(crate) struct Index {
    /// Byte `n` of an entry has a bit for each bucket that the pair rules out, `n` places on.
    /// Loading it with some of the zeros before it shifts it for nothing.
    pairs: Box<[u8; TABLE_BYTES]>,
    /// What is ruled out at the first places of a text.
    at_start: u64,
    key_lens: [u8; BUCKETS],
    /// For each bucket, those with the same length of key. They are looked up together.
    peers: [u8; BUCKETS],
    chains: Chains,
    /// For each literal, from its start to the end of its window.
    offsets: Vec<u8>,
    verifier: Verifier,
}

impl Index {
    /// No literal is empty.
    pub fn new(literals: &[Literal], columns: &Columns) -> Index {
        let (mut offsets, mut taken) = (Vec::with_capacity(literals.len()), Memo::default());
        let window = |literal: &Literal| {
            let mut cubes = Vec::from_iter(literal.columns().iter().map(|&it| columns.cube(it)));
            cubes.truncate(choose_window(&cubes, &mut taken));
            offsets.push(cubes.len() as u8);
            cubes.drain(..cubes.len().saturating_sub(WINDOW));
            Window { key_len: key_len(&cubes) as u8, cubes }
        };
        let windows = Vec::from_iter(literals.iter().map(window));
        let mut index = Index {
            pairs: vec![0; TABLE_BYTES].try_into().expect("that is its length"),
            at_start: 0,
            key_lens: [0; BUCKETS],
            peers: [0; BUCKETS],
            chains: chains_of(&windows),
            offsets,
            verifier: Verifier::new(literals, true, columns),
        };
        index.fill_buckets(&windows);
        index.at_start = index.rule_out(0, 0).1;
        index
    }

    /// From the start of a literal to the place where `scan` reports it.
    #[inline]
    pub fn offset(&self, literal: usize) -> usize {
        self.offsets[literal].into()
    }

    fn fill_buckets(&mut self, windows: &[Window]) {
        // Windows that are as long and end alike blur each other least.
        let rank = |Window { cubes, key_len }: &Window| {
            let ending =
                cubes.iter().rfold(0, |word, cube| word << 8 | u64::from(cube.folded().value));
            (*key_len, cubes.len(), ending)
        };
        let mut order = Vec::from_iter(windows.iter().map(rank).zip(0_usize..));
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
            for (place, &(_, literal)) in kind.iter().enumerate() {
                let bucket = first + place * buckets / kind.len();
                let window = &windows[literal].cubes;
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

    /// Offers `visit` each literal that is in `text` with its window's last byte in `within`, and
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
                for literal in self.chains.items(hash) {
                    if end <= within.end
                        && let Some(start) = end.checked_sub(self.offset(literal))
                        && self.verifier.check(literal, &Rest::new(text, start)).is_some()
                    {
                        visit(literal, start)?;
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
}

fn chains_of(windows: &[Window]) -> Chains {
    let mut postings = Vec::with_capacity(windows.len());
    for (Window { cubes, key_len }, item) in windows.iter().zip(0..) {
        let key = &cubes[cubes.len() - usize::from(*key_len)..];
        for mut spelling in 0..spellings(key) {
            let word = key.iter().map(|cube| cube.folded()).fold(0, |word, cube| {
                let byte = cube.bytes().nth(spelling % cube.len()).unwrap_or(0);
                spelling /= cube.len();
                word >> 8 | u64::from(byte) << 56
            });
            postings.push(Posting { hash: hash(word, *key_len), item });
        }
    }
    Chains::new(&postings, 2 * postings.len())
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

/// Where the window of `literal` should end: at its rarest bytes, which other literals have not taken.
fn choose_window(literal: &[Cube], taken: &mut Memo<u64, u32>) -> usize {
    let key_at = |end: usize| &literal[end - key_len(&literal[..end])..end];
    let id =
        |key: &[Cube]| key.iter().fold(0, |word, cube| word << 8 | u64::from(cube.folded().value));
    let cost = |end: usize| {
        let key = key_at(end);
        let chance = Frequencies::PRIOR.of_cubes(key.iter().copied());
        chance.max(1e-7) * (1 + taken.get(&id(key)).unwrap_or(&0)) as f32
    };
    // A long literal has many windows that would do, and every other one is enough to choose from.
    let ends = (1..=literal.len())
        .rev()
        .filter(|end| *end < WINDOW || (literal.len() - end).is_multiple_of(2) || *end == WINDOW);
    let mut best = (f32::MAX, literal.len());
    for end in ends {
        best = std::cmp::min_by(best, (cost(end), end), |a, b| a.0.total_cmp(&b.0));
        if best.0 <= 1e-7 {
            break;
        }
    }
    *taken.get_or_insert_with(id(key_at(best.1)), Default::default) += 1;
    best.1
}
