//! Steps several pieces of one text at once. Each step waits on the load before it, but the pieces
//! are independent, so the processor can overlap one step from each.
//!
//! The lanes decide nothing. They note each transition's tags, with no branch on the text, and so
//! show where no match can be. A lane knows nothing of the threads that enter its piece, so the start
//! of each piece is noted as if a match ended there.

use std::array::from_fn;

use super::key::Start;
use super::lane_decoder::{Decoded, LaneDecoder};
use super::lazy::Dfa;
use super::run::Run;
use super::transition::{Tags, UNCACHED};
use crate::nfa::{Class, Oracle};
use crate::unicode::utf8;
use crate::vector::Isa;

const LANES: usize = 6;
/// Not a power of two, so that the pieces do not share the processor's cache sets.
const PIECE: usize = 17 * 64;

/// The lanes take so many steps before they are checked.
const STEPS: usize = 32;

/// So much is read past a chunk, for the characters that end it.
const OVERRUN: usize = 64;

/// A DFA that must learn more transitions than this for one chunk is better run in one lane.
const MAX_LEARNED: usize = 256;

/// The tags of the transitions in a stretch of text.
#[derive(Debug)]
pub(crate) struct Chunk {
    pub start: usize,
    tags: [u8; Chunk::NEEDS],
    /// Made when the first character is met that needs it.
    decoder: Option<Box<LaneDecoder<{ Chunk::NEEDS / 64 }>>>,
}

impl Default for Chunk {
    fn default() -> Chunk {
        Chunk { start: 0, tags: [0; Chunk::NEEDS], decoder: None }
    }
}

impl Chunk {
    pub const LEN: usize = LANES * PIECE;

    /// So much text must follow the start of one.
    pub const NEEDS: usize = Chunk::LEN + OVERRUN;

    /// The first place from `from` where a match may end, or else the chunk's end.
    #[inline(always)]
    pub fn next_end(&self, from: usize) -> usize {
        let (mut at, wanted) = (from - self.start, u64::from_le_bytes([Tags::MATCH.low_byte(); 8]));
        let is_blank =
            |tags: &[u8; 32]| tags.iter().fold(0, |all, it| all | it) & wanted as u8 == 0;
        while self.tags[at..].first_chunk().is_some_and(is_blank) {
            at += 32;
        }
        while let Some(&word) = self.tags.get(at..Chunk::LEN + 8).and_then(<[u8]>::first_chunk) {
            match u64::from_le_bytes(word) & wanted {
                0 => at += 8,
                ends => {
                    return self.start + Chunk::LEN.min(at + ends.trailing_zeros() as usize / 8);
                }
            }
        }
        self.start + Chunk::LEN
    }

    /// The last place from `from` and before `end` that no earlier thread gets past, or else `from`.
    #[inline(always)]
    pub fn last_fresh(&self, from: usize, end: usize) -> usize {
        let (mut end, wanted) =
            (end - self.start, u64::from_le_bytes([(Tags::FRESH | Tags::IDLE).low_byte(); 8]));
        while self.start + end > from
            && let Some(&word) = self.tags[..end].last_chunk()
        {
            match u64::from_le_bytes(word) & wanted {
                0 => end -= 8,
                fresh => {
                    return from.max(self.start + end - 1 - fresh.leading_zeros() as usize / 8);
                }
            }
        }
        from
    }
}

/// One chunk being stepped. Once a transition is not cached, a lane stays in [`UNCACHED`], and its
/// steps are taken again with care.
struct Lanes<'a> {
    dfa: &'a mut Dfa,
    text: &'a [u8],
    start: usize,
    bytes: &'a [u8; Chunk::NEEDS],
    classes: &'a [Class; 256],
    tags: &'a mut [u8; Chunk::NEEDS],
    oracle: &'a mut dyn Oracle,
    generation: u64,
    learned: usize,
}

/// A row for each lane.
type States = [usize; LANES];

impl Dfa {
    /// Fills `chunk` from its start. This DFA must find every match and ask no probe. Returns the
    /// bytes that one lane would have read in the time, or `None` if it had too much to learn, or
    /// no room to.
    pub fn step_lanes(
        &mut self,
        text: &[u8],
        Chunk { start, tags, decoder }: &mut Chunk,
        oracle: &mut dyn Oracle,
    ) -> Option<usize> {
        let (start, generation) = (*start, self.store.generation);
        let window: &[u8; Chunk::NEEDS] = text[start..].first_chunk()?;
        let firsts: [usize; LANES] = from_fn(|lane| self.symbol_from(text, start + lane * PIECE));
        let states = firsts.map(|at| self.start(text, at, Start::Unanchored).state);
        (generation == self.store.generation).then_some(())?;
        self.steps += Chunk::LEN as u64;

        let (alphabet, config, ascii_classes) =
            (self.alphabet(), self.config, *self.alphabet().byte_classes());
        let Decoded { bytes, classes, replaced } = if !alphabet.decodes() || window.is_ascii() {
            Decoded { bytes: window, classes: &ascii_classes, replaced: 0 }
        } else {
            let new = || Box::new(LaneDecoder::new(alphabet, Isa::detect(config.tuning.vectors)));
            decoder.get_or_insert_with(new).decode(alphabet, window, config.utf8)
        };
        let bytes = bytes.first_chunk()?;
        Lanes { dfa: self, text, start, bytes, classes, tags, oracle, generation, learned: 0 }
            .step_all(states)?;
        firsts.iter().for_each(|at| tags[at - start] = Tags::MATCH.low_byte());
        Some(Chunk::LEN / 4 + replaced)
    }

    /// Where the first symbol from `at` starts.
    fn symbol_from(&self, text: &[u8], at: usize) -> usize {
        if self.alphabet().decodes() { utf8::ceil_boundary(text, at) } else { at }
    }

    #[inline(never)]
    fn step_together(
        &self,
        mut states: States,
        offset: usize,
        bytes: &[u8; Chunk::NEEDS],
        classes: &[Class; 256],
        tags: &mut [u8; Chunk::NEEDS],
    ) -> States {
        let (table, offset) = (self.rows(), offset.min(PIECE - STEPS));
        for step in offset..offset + STEPS {
            for (lane, state) in states.iter_mut().enumerate() {
                let transition =
                    table.get(*state, classes[usize::from(bytes[lane * PIECE + step])]);
                (*state, tags[lane * PIECE + step]) =
                    (transition.next as usize, transition.tags.low_byte());
            }
        }
        states
    }
}

impl Lanes<'_> {
    fn step_all(&mut self, mut states: States) -> Option<()> {
        for offset in (0..PIECE).step_by(STEPS) {
            let stepped =
                self.dfa.step_together(states, offset, self.bytes, self.classes, self.tags);
            for (lane, (state, after)) in states.iter_mut().zip(stepped).enumerate() {
                *state = match after == UNCACHED as usize {
                    true => self.step_with_care(*state, lane * PIECE + offset)?,
                    false => after,
                };
            }
        }
        Some(())
    }

    /// Takes the symbols that start in one lane's steps from `from`.
    #[inline(never)]
    fn step_with_care(&mut self, mut state: usize, from: usize) -> Option<usize> {
        self.tags[from..from + STEPS].fill(0);
        let mut at = self.dfa.symbol_from(self.text, self.start + from);
        while at < self.start + from + STEPS {
            let (class, len) = self.dfa.alphabet().after(self.text, at);
            let mut transition = self.dfa.transition(state, class);
            if transition.is_unresolved() {
                let run = &mut Run::new(state as u32, at, self.generation);
                let id = self.dfa.resolve(run, class, self.text, self.oracle);
                (transition, self.learned) = (self.dfa.store.table[id], self.learned + 1);
                let is_kept =
                    self.dfa.store.generation == self.generation && transition.next != UNCACHED;
                (is_kept && self.learned <= MAX_LEARNED).then_some(())?;
            }
            self.tags[at - self.start] = transition.tags.low_byte();
            (state, at) = (transition.next as usize, at + len);
        }
        Some(state)
    }
}
