//! Steps several pieces of one text at once. Each step waits on the load before it, but the pieces
//! are independent, so the processor can overlap one step from each.
//!
//! The lanes decide nothing. They note each transition's tags, with no branch on the text, and so
//! show where no match can be. A lane knows nothing of the threads that enter its piece, so the start
//! of each piece is noted as if a match ended there.

use std::array::from_fn;

use super::key::Start;
use super::lazy::Dfa;
use super::run::Run;
use super::transition::{Tags, UNCACHED};
use crate::nfa::Oracle;
use crate::unicode::utf8;

const LANES: usize = 6;
/// Not a power of two, so that the pieces do not share the processor's cache sets.
const PIECE: usize = 17 * 64;

/// The lanes take so many steps before they are checked.
const BYTE_STEPS: usize = 32;
const CHAR_STEPS: usize = 16;

/// A lane may read this far past its piece.
const OVERRUN: usize = 3 * CHAR_STEPS + 8;

/// A DFA that must learn more transitions than this for one chunk is better run in one lane.
const MAX_LEARNED: usize = 256;

/// The tags of the transitions in a stretch of text.
#[derive(Debug)]
pub(crate) struct Chunk {
    pub start: usize,
    tags: [u8; Chunk::LEN + OVERRUN],
}

impl Default for Chunk {
    fn default() -> Chunk {
        Chunk { start: 0, tags: [0; Chunk::LEN + OVERRUN] }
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

/// Where a lane stands, in the chunk.
#[derive(Clone, Copy)]
struct Lane {
    at: usize,
    state: usize,
}

/// One chunk being stepped. Once a transition is not cached, a lane stays in [`UNCACHED`], and its
/// steps are taken again with care.
struct Lanes<'a> {
    dfa: &'a mut Dfa,
    text: &'a [u8],
    chunk: &'a mut Chunk,
    oracle: &'a mut dyn Oracle,
    generation: u64,
    learned: usize,
}

impl Dfa {
    /// Fills `chunk` from its start. This DFA must find every match and ask no probe. Returns the
    /// bytes that one lane would have read in the time, or `None` if it had too much to learn, or
    /// no room to.
    pub fn step_lanes(
        &mut self,
        text: &[u8],
        chunk: &mut Chunk,
        oracle: &mut dyn Oracle,
    ) -> Option<usize> {
        let (base, generation, decodes) =
            (chunk.start, self.store.generation, self.alphabet().decodes());
        let window: &[u8; Chunk::NEEDS] = text[base..].first_chunk()?;
        let lanes: [Lane; LANES] = from_fn(|lane| {
            let at = base + lane * PIECE;
            let at = if decodes { utf8::ceil_boundary(text, at) } else { at };
            Lane { at: at - base, state: self.start(text, at, Start::Unanchored).state }
        });
        (generation == self.store.generation).then_some(())?;
        self.steps += Chunk::LEN as u64;
        // Each character that the byte lanes meet costs as much as decoding some dozens.
        let long_chars = window.iter().step_by(16).filter(|byte| !byte.is_ascii()).count();
        let mut this = Lanes { dfa: self, text, chunk, oracle, generation, learned: 0 };
        let price = if decodes && long_chars > 4 {
            this.chunk.tags.fill(0);
            this.step_chars(window, from_fn(|lane| lanes[lane]), 0)?;
            this.step_chars(window, from_fn(|lane| lanes[LANES / 2 + lane]), LANES / 2)?;
            Chunk::LEN * 5 / 8
        } else {
            this.step_bytes(window, lanes)?;
            Chunk::LEN / 4
        };
        lanes.iter().for_each(|lane| chunk.tags[lane.at] = Tags::MATCH.low_byte());
        Some(price)
    }

    #[inline(never)]
    fn step_byte_lanes(
        &self,
        window: &[u8; Chunk::NEEDS],
        tags: &mut [u8; Chunk::NEEDS],
        offset: usize,
        mut states: [usize; LANES],
    ) -> [usize; LANES] {
        let (classes, offset) = (self.alphabet().byte_classes(), offset.min(PIECE - BYTE_STEPS));
        let table = self.rows();
        for step in offset..offset + BYTE_STEPS {
            for (lane, state) in states.iter_mut().enumerate() {
                let transition =
                    table.get(*state, classes[usize::from(window[lane * PIECE + step])]);
                (*state, tags[lane * PIECE + step]) =
                    (transition.next as usize, transition.tags.low_byte());
            }
        }
        states
    }

    #[inline(never)]
    fn step_char_lanes(
        &self,
        window: &[u8; Chunk::NEEDS],
        tags: &mut [u8; Chunk::NEEDS],
        mut lanes: [Lane; LANES / 2],
    ) -> [Lane; LANES / 2] {
        let (reader, table) = (self.alphabet().plane_reader(), self.rows());
        assert!(lanes.iter().all(|lane| lane.at < Chunk::LEN));
        for _ in 0..CHAR_STEPS {
            for Lane { at, state } in &mut lanes {
                // SAFETY: a lane starts in the chunk and moves by at most three bytes a step, so it
                // stays four bytes short of the overrun's end.
                let (bytes, tag) = unsafe {
                    (window.as_ptr().add(*at).cast::<[u8; 4]>().read(), tags.get_unchecked_mut(*at))
                };
                let (class, len) = reader.read(bytes);
                let transition = table.get(*state, class);
                (*state, *at, *tag) =
                    (transition.next as usize, *at + len, transition.tags.low_byte());
            }
        }
        lanes
    }
}

impl Lanes<'_> {
    fn step_bytes(&mut self, window: &[u8; Chunk::NEEDS], mut lanes: [Lane; LANES]) -> Option<()> {
        for offset in (0..PIECE).step_by(BYTE_STEPS) {
            // A character may have taken a lane past the start of these steps.
            let state_of = |lane: usize| {
                if lanes[lane].at == lane * PIECE + offset {
                    lanes[lane].state
                } else {
                    UNCACHED as usize
                }
            };
            let states =
                self.dfa.step_byte_lanes(window, &mut self.chunk.tags, offset, from_fn(state_of));
            for (index, (lane, state)) in lanes.iter_mut().zip(states).enumerate() {
                let end = index * PIECE + offset + BYTE_STEPS;
                if state == UNCACHED as usize {
                    self.chunk.tags[end - BYTE_STEPS..end].fill(0);
                    *lane = self.step_with_care(*lane, end)?;
                } else {
                    *lane = Lane { at: end, state };
                }
            }
        }
        Some(())
    }

    /// A lane that is done early goes over its piece again, which changes nothing.
    fn step_chars(
        &mut self,
        window: &[u8; Chunk::NEEDS],
        starts: [Lane; LANES / 2],
        first: usize,
    ) -> Option<()> {
        let (mut lanes, mut is_done) = (starts, [false; LANES / 2]);
        while is_done.contains(&false) {
            let stepped = self.dfa.step_char_lanes(window, &mut self.chunk.tags, lanes);
            for (index, (lane, mut after)) in lanes.iter_mut().zip(stepped).enumerate() {
                if after.state == UNCACHED as usize {
                    after = self.step_with_care(*lane, after.at)?;
                }
                let has_ended = after.at >= (first + index + 1) * PIECE;
                is_done[index] |= has_ended;
                *lane = if has_ended { starts[index] } else { after };
            }
        }
        Some(())
    }

    #[inline(never)]
    fn step_with_care(&mut self, Lane { mut at, mut state }: Lane, end: usize) -> Option<Lane> {
        while at < end {
            let (class, len) = self.dfa.alphabet().after(self.text, self.chunk.start + at);
            let mut transition = self.dfa.transition(state, class);
            if transition.is_unresolved() {
                let run = &mut Run::new(state as u32, self.chunk.start + at, self.generation);
                let id = self.dfa.resolve(run, class, self.text, self.oracle);
                (transition, self.learned) = (self.dfa.store.table[id], self.learned + 1);
                let is_kept =
                    self.dfa.store.generation == self.generation && transition.next != UNCACHED;
                (is_kept && self.learned <= MAX_LEARNED).then_some(())?;
            }
            self.chunk.tags[at] = transition.tags.low_byte();
            (state, at) = (transition.next as usize, at + len);
        }
        Some(Lane { at, state })
    }
}
