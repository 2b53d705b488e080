//! Steps several pieces of one text at once. Each step waits on the load before it, but the pieces
//! are independent, so the processor can overlap one step from each.
//!
//! The lanes decide nothing. They note each transition's tags, with no branch on the text, and so
//! show where no match can be. A lane knows nothing of the threads that enter its piece, so the start
//! of each piece is noted as if a match ended there.

use std::array::from_fn;
use std::ops::Range;
use std::sync::Arc;

use super::cursor::Cursor;
use super::key::Start;
use super::lazy::{Config, Dfa};
use super::subset::NoteKind;
use super::transition::{Row, Tags, UNCACHED};
use crate::nfa::{Nfa, NoProbes, Preference};
use crate::tuning::Knob;
use crate::unicode::utf8;

const LANES: usize = 6;

/// The lanes are checked after each round of so many steps.
const STEPS: Knob = Knob::new(32, 1);
/// Not a power of two, so that the pieces do not share the processor's cache sets.
const ROUNDS: Knob = Knob::new(34, 1);
const LONGEST_CHUNK: usize = LANES * STEPS.real() * ROUNDS.real();

/// A chunk is better read in one lane if it takes more rounds with care than this, as text in
/// another script does, or a DFA that has much to learn.
const MAX_CAREFUL: usize = 96;

/// A row for each lane.
type States = [Row; LANES];

/// A DFA that is stepped in lanes, and the tags that it met in one chunk of a text. The DFA is its
/// own, so lanes disturb no other search.
#[derive(Debug)]
pub(crate) struct Lanes {
    dfa: Dfa,
    /// The places that `tags` are for.
    pub chunk: Range<usize>,
    /// They are read a word at a time, so there are some to spare.
    tags: [u8; LONGEST_CHUNK + 64],
}

impl Lanes {
    /// For an NFA that asks no probe.
    pub fn new(nfa: Arc<Nfa>, config: Config) -> Lanes {
        let config = Config { accelerator: None, ..config };
        let dfa = Dfa::new(nfa, Preference::All, NoteKind::None, config);
        Lanes { dfa, chunk: 0..0, tags: [0; LONGEST_CHUNK + 64] }
    }

    #[inline(always)]
    pub fn chunk_len() -> usize {
        LANES * STEPS.get() * ROUNDS.get()
    }

    pub fn dfa(&self) -> &Dfa {
        &self.dfa
    }

    /// Steps the chunk of `text` from `start`. Returns the bytes that one lane would have read in the
    /// time, or `None` if one lane is the better way.
    pub fn step(&mut self, text: &[u8], start: usize) -> Option<usize> {
        let (piece, generation) = (Lanes::chunk_len() / LANES, self.dfa.store.generation);
        self.chunk = start..start;
        self.dfa.learning.payoff.is_on().then_some(())?;
        self.dfa.steps += Lanes::chunk_len() as u64;
        let firsts: [usize; LANES] = from_fn(|lane| self.symbol_from(text, start + lane * piece));
        let mut states = firsts.map(|at| {
            self.dfa.start(text, at, Start::Unanchored);
            self.dfa.cursor.row()
        });
        let mut careful = 0;
        for offset in (0..piece).step_by(STEPS.get()) {
            (self.dfa.store.generation == generation && !states.contains(&UNCACHED))
                .then_some(())?;
            let stepped = self.step_together(states, &text[start..], offset);
            for (lane, after) in stepped.into_iter().enumerate() {
                // A lane stays in `UNCACHED` once it has met a transition that is not known.
                states[lane] = if after == UNCACHED {
                    careful += 1;
                    self.step_with_care(states[lane], text, start + lane * piece + offset)?
                } else {
                    after
                };
            }
            (careful <= MAX_CAREFUL).then_some(())?;
        }
        firsts.iter().for_each(|at| self.tags[at - start] = Tags::MATCH.low_byte());
        self.chunk.end = start + Lanes::chunk_len();
        Some(Lanes::chunk_len() / 4 + careful * 2 * STEPS.get())
    }

    /// Where the first symbol from `at` starts.
    fn symbol_from(&self, text: &[u8], at: usize) -> usize {
        if self.dfa.alphabet.decodes() { utf8::ceil_boundary(text, at) } else { at }
    }

    /// One round, from `offset` in each piece.
    #[inline(never)]
    fn step_together(&mut self, mut states: States, bytes: &[u8], offset: usize) -> States {
        let (table, classes) = (&self.dfa.store.table[..], self.dfa.alphabet.byte_classes());
        let (steps, piece) = (STEPS.get(), STEPS.get() * ROUNDS.get());
        let (bytes, offset) = (&bytes[..LANES * piece], offset.min(piece - steps));
        for step in offset..offset + steps {
            for (lane, state) in states.iter_mut().enumerate() {
                let class = classes[usize::from(bytes[lane * piece + step])];
                let transition = table[*state as usize + usize::from(class)];
                *state = transition.next;
                self.tags[lane * piece + step] = transition.tags.low_byte();
            }
        }
        states
    }

    /// Takes the symbols that start in one lane's round from `from`. Fails if the cache is full.
    #[inline(never)]
    fn step_with_care(&mut self, mut state: Row, text: &[u8], from: usize) -> Option<Row> {
        let (start, generation) = (self.chunk.start, self.dfa.store.generation);
        self.tags[from - start..][..STEPS.get()].fill(0);
        let mut at = self.symbol_from(text, from);
        while at < from + STEPS.get() {
            let (class, len) = self.dfa.alphabet.after(text, at);
            let mut transition = self.dfa.store.table[state as usize + usize::from(class)];
            if transition.is_unresolved() {
                self.dfa.cursor = Cursor::new(state, at);
                let id = self.dfa.resolve(class, text, &mut NoProbes);
                transition = self.dfa.store.table[id];
            }
            (self.dfa.store.generation == generation && transition.next != UNCACHED)
                .then_some(())?;
            self.tags[at - start] = transition.tags.low_byte();
            (state, at) = (transition.next, at + len);
        }
        Some(state)
    }

    /// The first place from `from` where a match may end, or else the chunk's end.
    #[inline]
    pub fn next_end(&self, from: usize) -> usize {
        let (mut at, wanted) = (from - self.chunk.start, Tags::MATCH.low_byte());
        let tags = &self.tags[..self.chunk.len() + 8];
        let is_blank = |tags: &[u8; 32]| tags.iter().fold(0, |all, it| all | it) & wanted == 0;
        while tags[at..].first_chunk().is_some_and(is_blank) {
            at += 32;
        }
        while let Some(&word) = tags[at..].first_chunk() {
            match u64::from_le_bytes(word) & u64::from_le_bytes([wanted; 8]) {
                0 => at += 8,
                ends => {
                    let end = self.chunk.start + at + ends.trailing_zeros() as usize / 8;
                    return end.min(self.chunk.end);
                }
            }
        }
        self.chunk.end
    }

    /// The last place from `from` and before `end` that no earlier thread gets past, or else `from`.
    #[inline]
    pub fn last_fresh(&self, from: usize, mut end: usize) -> usize {
        let wanted = u64::from_le_bytes([(Tags::FRESH | Tags::IDLE).low_byte(); 8]);
        while end > from
            && let Some(&word) = self.tags[..end - self.chunk.start].last_chunk()
        {
            match u64::from_le_bytes(word) & wanted {
                0 => end -= 8,
                fresh => return from.max(end - 1 - fresh.leading_zeros() as usize / 8),
            }
        }
        from
    }
}
