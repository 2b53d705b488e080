//! Steps several lines at once. Each step waits on the load before it, but lines are independent,
//! so the processor can overlap one step from each.

use std::array::from_fn;
use std::ops::Range;

use super::key::Start;
use super::lazy::Dfa;
use super::run::Run;
use super::store::UNCACHED;
use super::transition::{Tags, Transition};
use crate::nfa::{Oracle, Reader};

pub(crate) const LANES: usize = 4;

/// Once a lane needs decoding, all are decoded for so many steps.
const DECODED_STEPS: usize = 64;

impl Dfa {
    /// Searches each of `parts`, which are whole lines, until one is done or the cache gives out.
    ///
    /// `on_match` gets a lane and the end of a match, and returns the start of the next line.
    /// Each part is left starting at a place in its first line that is not yet decided.
    pub fn in_lanes(
        &mut self,
        text: &[u8],
        parts: &mut [Range<usize>; LANES],
        oracle: &mut dyn Oracle,
        on_match: &mut dyn FnMut(usize, usize) -> usize,
    ) {
        let generation = self.store.generation;
        let mut rows = from_fn(|lane| self.start(text, parts[lane].start, Start::Unanchored).state);
        let line_start = rows[0];
        let is_usable =
            |dfa: &Dfa, row: usize| generation == dfa.store.generation && row != UNCACHED as usize;
        if !rows.iter().all(|&row| is_usable(self, row)) {
            return;
        }
        let mut decodes = false;
        while parts.iter().all(|part| !part.is_empty()) {
            let before = parts[0].start;
            match std::mem::take(&mut decodes) {
                true => self.step_lanes_by_chars(text, parts, &mut rows),
                false => self.step_lanes_by_bytes(text, parts, &mut rows),
            }
            self.steps += (LANES * (parts[0].start - before)) as u64;
            for (lane, (part, row)) in parts.iter_mut().zip(&mut rows).enumerate() {
                if part.start >= part.end {
                    return;
                }
                let (class, len) = self.alphabet().after(text, part.start);
                let mut transition = self.transition(*row, class);
                if transition.is_unresolved() {
                    let id = self.resolve(
                        &mut Run::new(*row as u32, part.start, generation),
                        class,
                        text,
                        oracle,
                    );
                    transition = self.store.table[id];
                    let onward = if transition.tags.has(Tags::MATCH) {
                        line_start
                    } else {
                        transition.next as usize
                    };
                    if !is_usable(self, onward) {
                        return;
                    }
                }
                (decodes, self.steps) = (decodes || len > 1, self.steps + 1);
                (*row, part.start) = match transition.tags.has(Tags::MATCH) {
                    true => (line_start, on_match(lane, part.start)),
                    false => (transition.next as usize, part.start + len),
                };
            }
        }
    }

    /// Steps all lanes together, until one of them ends or needs attention.
    #[inline(never)]
    fn step_lanes_by_bytes(
        &self,
        text: &[u8],
        parts: &mut [Range<usize>; LANES],
        saved: &mut [usize; LANES],
    ) {
        let len = parts.iter().fold(usize::MAX, |len, part| len.min(part.len()));
        let lanes: [&[u8]; LANES] = from_fn(|lane| &text[parts[lane].start..][..len]);
        let (reader, mut rows, mut at) = (self.alphabet().byte_reader(), *saved, 0);
        while at < len {
            let transitions =
                from_fn(|lane| self.transition(rows[lane], reader.read(lanes[lane], at).0));
            let Some(next) = plain(transitions) else { break };
            (rows, at) = (next, at + 1);
        }
        parts.iter_mut().for_each(|part| part.start += at);
        *saved = rows;
    }

    #[inline(never)]
    fn step_lanes_by_chars(
        &self,
        text: &[u8],
        parts: &mut [Range<usize>; LANES],
        saved: &mut [usize; LANES],
    ) {
        let steps = parts.iter().fold(DECODED_STEPS, |steps, part| steps.min(part.len() / 4));
        let (reader, mut rows) = (self.alphabet().char_reader(), *saved);
        let mut at: [usize; LANES] = from_fn(|lane| parts[lane].start);
        for _ in 0..steps {
            let [a, b, c, d] = at;
            let symbols = [
                reader.read(text, a),
                reader.read(text, b),
                reader.read(text, c),
                reader.read(text, d),
            ];
            let Some(next) = plain(from_fn(|lane| self.transition(rows[lane], symbols[lane].0)))
            else {
                break;
            };
            (rows, at) = (next, from_fn(|lane| at[lane] + symbols[lane].1));
        }
        parts.iter_mut().zip(at).for_each(|(part, at)| part.start = at);
        *saved = rows;
    }
}

/// The rows that the transitions lead to, unless one of them needs attention.
#[inline(always)]
fn plain(transitions: [Transition; LANES]) -> Option<[usize; LANES]> {
    let tags = transitions.iter().fold(Tags::NONE, |tags, transition| tags | transition.tags);
    let is_plain = !tags.has(Tags::MATCH | Tags::UNKNOWN | Tags::PROBE);
    is_plain.then(|| from_fn(|lane| transitions[lane].next as usize))
}
