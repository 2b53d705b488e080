//! Lets lanes step bytes whatever the script, by a table that has a class for every byte.
//!
//! A character's first byte has its class, and the others have one that moves no state. Most first
//! bytes tell the class by themselves. In a copy of the text, each of the rest is replaced by a byte
//! that does. What is not plain UTF-8 gets the escape, which makes a lane take those steps with care.

use std::array::from_fn;

use crate::nfa::{Alphabet, Class};
use crate::vector::{ByteSet, Isa, ones};

/// The byte that has the escape.
const ESCAPE: u8 = 0xFF;

/// For a stretch of `64 * WORDS` bytes.
#[derive(Debug)]
pub(super) struct LaneDecoder<const WORDS: usize> {
    classes: [Class; 256],
    /// The first bytes that do not tell the class. As none is left in the copy, they can stand there
    /// for the classes that no other byte has.
    undecided: ByteSet,
    /// For each class and the escape, a byte that has it, or else [`ESCAPE`].
    stand_ins: Vec<u8>,
    copy: [[u8; 64]; WORDS],
    isa: Isa,
}

/// A stretch as lanes read it.
pub(super) struct Decoded<'a> {
    pub bytes: &'a [u8],
    pub classes: &'a [Class; 256],
    /// How many characters that took decoding.
    pub replaced: usize,
}

impl<const WORDS: usize> LaneDecoder<WORDS> {
    pub fn new(alphabet: &Alphabet, isa: Isa) -> Self {
        let mut classes = from_fn(|byte| match byte as u8 {
            ..0x80 => alphabet.byte_classes()[byte],
            0x80..0xC0 => alphabet.continuation(),
            lead => alphabet.class_of_lead(lead).unwrap_or(alphabet.escape()),
        });
        let undecided = ByteSet::from_fn(|byte| classes[usize::from(byte)] == alphabet.escape());
        let mut stand_ins = vec![ESCAPE; usize::from(alphabet.continuation()) + 1];
        (0..=u8::MAX).for_each(|byte| stand_ins[usize::from(classes[usize::from(byte)])] = byte);
        let unspelled = (0..alphabet.escape()).zip(&mut stand_ins).filter(|it| *it.1 == ESCAPE);
        let spare = undecided.bytes().filter(|&byte| byte != ESCAPE);
        for ((class, stand_in), byte) in unspelled.zip(spare) {
            (classes[usize::from(byte)], *stand_in) = (class, byte);
        }
        LaneDecoder { classes, undecided, stand_ins, copy: [[0; 64]; WORDS], isa }
    }

    /// The last 64 bytes are only looked ahead to. With `is_utf8`, the text is not checked.
    #[inline(never)]
    pub fn decode<'a>(
        &'a mut self,
        alphabet: &Alphabet,
        stretch: &'a [u8],
        is_utf8: bool,
    ) -> Decoded<'a> {
        let undecided = self.members(&self.undecided, stretch);
        let mut doubted = if is_utf8 { [0; WORDS] } else { self.faults(stretch) };
        if undecided == [0; WORDS] && doubted == [0; WORDS] {
            return Decoded { bytes: stretch, classes: &self.classes, replaced: 0 };
        }
        self.copy.as_flattened_mut().copy_from_slice(stretch);
        let (reader, stand_ins) = (alphabet.whole_char_reader(), &self.stand_ins[..]);
        let mut replaced = 0;
        for (word, copy) in self.copy.iter_mut().enumerate() {
            let Some(bytes) = stretch[64 * word..].first_chunk::<66>() else { break };
            for at in ones(undecided[word]) {
                let class = reader.read([bytes[at], bytes[at + 1], bytes[at + 2]]);
                (copy[at], replaced) = (stand_ins[usize::from(class)], replaced + 1);
            }
        }
        let escapes = self.members(&ByteSet::from_iter([ESCAPE]), self.copy.as_flattened());
        doubted.iter_mut().zip(escapes).for_each(|(doubted, escapes)| *doubted |= escapes);
        let copy = self.copy.as_flattened_mut();
        for (word, &bits) in doubted.iter().enumerate() {
            for at in ones(bits).map(|bit| 64 * word + bit) {
                // Any of these may have been taken for a part of one character with it.
                copy[at.saturating_sub(2)..stretch.len().min(at + 4)].fill(ESCAPE);
            }
        }
        Decoded { bytes: copy, classes: &self.classes, replaced }
    }

    fn members(&self, set: &ByteSet, stretch: &[u8]) -> [u64; WORDS] {
        let mut words = [0; WORDS];
        self.isa.classify(set, stretch, &mut words);
        words
    }

    /// The places that have a continuation byte where none is due, or lack one that is. None is
    /// counted as due in a character of four bytes.
    fn faults(&self, stretch: &[u8]) -> [u64; WORDS] {
        let [continuations, leads, leads_of_three] = [(0x80, 0xBF), (0xC2, 0xEF), (0xE0, 0xEF)]
            .map(|(low, high)| self.members(&ByteSet::range(low, high), stretch));
        let mut carry = 0;
        from_fn(|word| {
            let due = u128::from(leads[word]) << 1 | u128::from(leads_of_three[word]) << 2;
            (due as u64 | std::mem::replace(&mut carry, (due >> 64) as u64)) ^ continuations[word]
        })
    }
}
