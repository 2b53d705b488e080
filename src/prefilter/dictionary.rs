//! Finds any of very many plain words by hashing, with no automaton.
//!
//! A word's beginnings are hashed at *checkpoints*: as many bytes as the shortest word has, and then
//! every few more. A table says, for such a beginning, which lengths of word end before the next
//! checkpoint, and whether any goes on. Only those lengths are looked up among the words.

use std::ops::Range;

use super::hashing::{Bloom, Chains, Posting, word_at};
use crate::hash::SPREAD;
use crate::vector::{Cube, ones};

/// The bytes from one checkpoint to the next.
const STEP: usize = 4;
const GOES_ON: u8 = 1 << STEP;

/// Words, one after another.
#[derive(Debug)]
pub(crate) struct Words {
    pub bytes: Vec<u8>,
    /// Where each begins, and where the last ends.
    pub bounds: Vec<u32>,
}

impl Words {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|number| self.get(number))
    }

    #[inline(always)]
    fn get(&self, number: usize) -> &[u8] {
        &self.bytes[self.bounds[number] as usize..self.bounds[number + 1] as usize]
    }
}

#[derive(Debug)]
pub(crate) struct Dictionary {
    words: Words,
    hasher: WordHasher,
    first_checkpoint: usize,
    /// Of the first checkpoints.
    filter: Bloom,
    /// Its length is a power of two.
    lengths: Vec<u8>,
    chains: Chains,
}

/// Has the bits that are set in every byte before it is hashed.
#[derive(Clone, Copy, Debug)]
struct WordHasher(u64);

impl WordHasher {
    /// Adds the first `len` of `bytes`, which may be none, to a hash.
    #[inline(always)]
    fn mix(self, hash: u64, bytes: u64, len: usize) -> u64 {
        let bytes = (bytes | self.0) & !u64::MAX.unbounded_shl(8 * len as u32);
        let product = u128::from(bytes ^ hash ^ len as u64) * u128::from(SPREAD);
        (product >> 64) as u64 ^ product as u64
    }
}

impl Dictionary {
    /// No word is empty.
    pub fn new(words: Words, ignores_ascii_case: bool) -> Dictionary {
        let first_checkpoint = words.iter().map(<[u8]>::len).fold(8, usize::min);
        let checkpoints =
            words.len() + words.bytes.len().saturating_sub(first_checkpoint * words.len()) / STEP;
        let hasher =
            WordHasher(u64::from_le_bytes([Cube::CASE_BIT; 8]) * u64::from(ignores_ascii_case));
        let mut filter = Bloom::new(words.len() / 2);
        let mut lengths = vec![0; (3 * checkpoints).next_power_of_two().min(1 << 23)];
        let mask = lengths.len() - 1;
        let posting = |(word, item): (&[u8], u32)| {
            let (mut hash, mut at) =
                (hasher.mix(0, word_at(word, 0), first_checkpoint), first_checkpoint);
            filter.insert(hash as u32);
            while word.len() >= at + STEP {
                lengths[hash as usize & mask] |= GOES_ON;
                (hash, at) = (hasher.mix(hash, word_at(word, at), STEP), at + STEP);
            }
            lengths[hash as usize & mask] |= 1 << (word.len() - at);
            Posting { hash: hasher.mix(hash, word_at(word, at), word.len() - at) as u32, item }
        };
        let chains =
            Chains::new(&Vec::from_iter(words.iter().zip(0..).map(posting)), words.len() / 2);
        Dictionary { words, hasher, first_checkpoint, filter, lengths, chains }
    }

    /// The first of `starts` where a word may begin.
    #[inline]
    pub fn candidate(&self, text: &[u8], starts: Range<usize>) -> Option<usize> {
        let is_listed = self.filter.test();
        let passes =
            |bytes: u64| is_listed(self.hasher.mix(0, bytes, self.first_checkpoint) as u32);
        let mut at = starts.start;
        while at + 4 <= starts.end
            && let Some(bytes) = text.get(at..at + 11)
        {
            if let Some(offset) = (0..4).find(|&offset| passes(word_at(bytes, offset))) {
                return Some(at + offset);
            }
            at += 4;
        }
        (at..starts.end).find(|&at| passes(word_at(text, at)))
    }

    /// Offers `visit` the number and the end of each word that is at `start`, the shortest first. Of
    /// equal words, it offers the first.
    #[inline(always)]
    pub fn each_at(&self, text: &[u8], start: usize, mut visit: impl FnMut(usize, usize)) {
        let (mut hash, mut bytes, mut at, mut step) =
            (0, word_at(text, start), start, self.first_checkpoint);
        while at + step <= text.len() {
            (hash, at) = (self.hasher.mix(hash, bytes, step), at + step);
            let lengths = self.lengths[hash as usize & (self.lengths.len() - 1)];
            (bytes, step) = (word_at(text, at), STEP);
            for more in ones((lengths & !GOES_ON).into()) {
                let Some(found) = text.get(start..at + more) else { return };
                let is_found = |word: &[u8]| {
                    word == found || self.hasher.0 != 0 && word.eq_ignore_ascii_case(found)
                };
                let mut numbers = self.chains.items(self.hasher.mix(hash, bytes, more) as u32);
                if let Some(number) = numbers.find(|&number| is_found(self.words.get(number))) {
                    visit(number, at + more);
                }
            }
            if lengths & GOES_ON == 0 {
                return;
            }
        }
    }
}
