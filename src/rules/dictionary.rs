//! Finds any of very many plain words by hashing, with no automaton.
//!
//! A word's beginnings are hashed at *checkpoints*: as many bytes as the shortest word has, and then
//! every few more. A table says, for such a beginning, which lengths of word end before the next
//! checkpoint, and whether any goes on. Only those lengths are looked up among the words.

use std::num::NonZero;
use std::ops::{ControlFlow, Range};

use super::index::word_at;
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
        self.bounds.windows(2).map(|word| &self.bytes[word[0] as usize..word[1] as usize])
    }
}

#[derive(Clone, Copy, Debug)]
struct ListedWord {
    /// Where the word is in `bytes`. An earlier word comes first.
    start: u32,
    len: NonZero<u16>,
    hash: u16,
}

#[derive(Debug)]
pub(crate) struct Dictionary {
    bytes: Vec<u8>,
    ignores_ascii_case: bool,
    /// The bits that are set in every byte before it is hashed.
    ignored: u64,
    first_checkpoint: usize,
    /// A Bloom filter of the first checkpoints. The length of each table is a power of two.
    filter: Vec<u32>,
    lengths: Vec<u8>,
    postings: Vec<Option<ListedWord>>,
}

impl Dictionary {
    /// No word is empty.
    pub fn new(words: Words, ignores_ascii_case: bool) -> Dictionary {
        let first_checkpoint = words.iter().map(<[u8]>::len).fold(8, usize::min);
        let checkpoints =
            words.len() + words.bytes.len().saturating_sub(first_checkpoint * words.len()) / STEP;
        let mut dictionary = Dictionary {
            filter: vec![0; (words.len() / 2).next_power_of_two().clamp(1 << 11, 1 << 18)],
            lengths: vec![0; (3 * checkpoints).next_power_of_two().min(1 << 23)],
            postings: vec![None; (words.len() + words.len() / 2 + 1).next_power_of_two()],
            ignored: if ignores_ascii_case { u64::from_le_bytes([Cube::CASE_BIT; 8]) } else { 0 },
            bytes: words.bytes,
            ignores_ascii_case,
            first_checkpoint,
        };
        words.bounds.windows(2).for_each(|word| dictionary.add(word[0] as usize..word[1] as usize));
        dictionary
    }

    fn add(&mut self, place: Range<usize>) {
        let (word, mask) = (&self.bytes[place.clone()], self.lengths.len() - 1);
        let (mut checkpoint, mut hash) =
            (self.first_checkpoint, self.mix(0, word_at(word, 0), self.first_checkpoint));
        let (cell, bits) = bloom(hash, self.filter.len());
        self.filter[cell] |= bits;
        while word.len() >= checkpoint + STEP {
            self.lengths[hash as usize & mask] |= GOES_ON;
            (hash, checkpoint) =
                (self.mix(hash, word_at(word, checkpoint), STEP), checkpoint + STEP);
        }
        self.lengths[hash as usize & mask] |= 1 << (word.len() - checkpoint);
        let hash = self.mix(hash, word_at(word, checkpoint), word.len() - checkpoint);
        // Of equal words, only the first can ever be preferred.
        if let Err(free) = self.look_up(hash, word) {
            self.postings[free] = NonZero::new(word.len() as u16).map(|len| ListedWord {
                start: place.start as u32,
                len,
                hash: hash as u16,
            });
        }
    }

    /// Adds the first `len` of `bytes`, which may be none, to a hash.
    #[inline(always)]
    fn mix(&self, hash: u64, bytes: u64, len: usize) -> u64 {
        let bytes = (bytes | self.ignored) & !u64::MAX.unbounded_shl(8 * len as u32);
        let product = u128::from(bytes ^ hash ^ len as u64) * u128::from(SPREAD);
        (product >> 64) as u64 ^ product as u64
    }

    /// The rank of the word that `text` is, or else the free place where it belongs.
    #[inline(always)]
    fn look_up(&self, hash: u64, text: &[u8]) -> Result<usize, usize> {
        let mut place = (hash >> 32) as usize;
        loop {
            place &= self.postings.len() - 1;
            let posting = self.postings[place].ok_or(place)?;
            if posting.hash == hash as u16 {
                let word = &self.bytes[posting.start as usize..][..posting.len.get().into()];
                if word == text || self.ignores_ascii_case && word.eq_ignore_ascii_case(text) {
                    return Ok(posting.start as usize);
                }
            }
            place += 1;
        }
    }

    /// The first of `starts` where a word may begin.
    #[inline]
    pub fn candidate(&self, text: &[u8], starts: Range<usize>) -> Option<usize> {
        // Knowing that it is not empty, the compiler drops the bounds checks.
        let filter @ [_, ..] = &self.filter[..] else { return None };
        let passes = |bytes: u64| {
            let (cell, bits) = bloom(self.mix(0, bytes, self.first_checkpoint), filter.len());
            filter[cell] & bits == bits
        };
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

    /// Offers `visit` the rank and the end of each word that is at `start`, the shortest first.
    #[inline(always)]
    pub fn each_at(
        &self,
        text: &[u8],
        start: usize,
        mut visit: impl FnMut(usize, usize) -> ControlFlow<()>,
    ) {
        let (mut hash, mut bytes, mut at, mut step) =
            (0, word_at(text, start), start, self.first_checkpoint);
        while at + step <= text.len() {
            (hash, at) = (self.mix(hash, bytes, step), at + step);
            let lengths = self.lengths[hash as usize & (self.lengths.len() - 1)];
            (bytes, step) = (word_at(text, at), STEP);
            for more in ones((lengths & !GOES_ON).into()) {
                let word = text
                    .get(start..at + more)
                    .and_then(|it| self.look_up(self.mix(hash, bytes, more), it).ok());
                if word.is_some_and(|word| visit(word, at + more).is_break()) {
                    return;
                }
            }
            if lengths & GOES_ON == 0 {
                return;
            }
        }
    }
}

/// The cell of a filter that has `cells`, and the two bits in it, that stand for `hash`.
#[inline(always)]
fn bloom(hash: u64, cells: usize) -> (usize, u32) {
    (hash as usize & (cells - 1), 1 << (hash >> 59) | 1 << (hash >> 32 & 31))
}
