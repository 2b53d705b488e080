//! Steps several lines at once. Each step waits on the load before it, but lines are independent,
//! so the processor can overlap one step from each.

use std::array::from_fn;
use std::ops::Range;

use super::entry::{Entry, Flags};
use super::lazy::{Dfa, Start};
use super::run::Run;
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
        let clears = self.clears;
        let mut rows = from_fn(|lane| self.start(text, parts[lane].start, Start::Anywhere).state);
        let line_start = rows[0];
        let is_usable =
            |dfa: &Dfa, row: usize| clears == dfa.clears && dfa.store.is_cached(row as u32);
        if !rows.iter().all(|&row| is_usable(self, row)) {
            return;
        }
        let mut decodes = false;
        while parts.iter().all(|part| !part.is_empty()) {
            let before = parts[0].start;
            match std::mem::take(&mut decodes) {
                true => self.sprint_chars(text, parts, &mut rows),
                false => self.sprint_bytes(text, parts, &mut rows),
            }
            self.steps += (LANES * (parts[0].start - before)) as u64;
            for (lane, (part, row)) in parts.iter_mut().zip(&mut rows).enumerate() {
                if part.start >= part.end {
                    return;
                }
                let (class, len) = self.program.alphabet.after(text, part.start);
                let mut entry = self.entry(*row, class);
                if entry.flags.has(Flags::UNKNOWN | Flags::PROBE) {
                    let index =
                        self.resolve(&mut Run::new(*row as u32, part.start), class, text, oracle);
                    entry = self.store.table[index];
                    let onward = if entry.flags.has(Flags::MATCH) {
                        line_start
                    } else {
                        entry.next as usize
                    };
                    if !is_usable(self, onward) {
                        return;
                    }
                }
                (decodes, self.steps) = (decodes || len > 1, self.steps + 1);
                (*row, part.start) = match entry.flags.has(Flags::MATCH) {
                    true => (line_start, on_match(lane, part.start)),
                    false => (entry.next as usize, part.start + len),
                };
            }
        }
    }

    /// Steps all lanes together, until one of them ends or needs attention.
    #[inline(never)]
    fn sprint_bytes(
        &self,
        text: &[u8],
        parts: &mut [Range<usize>; LANES],
        saved: &mut [usize; LANES],
    ) {
        let len = parts.iter().fold(usize::MAX, |len, part| len.min(part.len()));
        let lanes: [&[u8]; LANES] = from_fn(|lane| &text[parts[lane].start..][..len]);
        let (reader, mut rows, mut at) = (self.program.alphabet.byte_reader(), *saved, 0);
        while at < len {
            let entries = from_fn(|lane| self.entry(rows[lane], reader.read(lanes[lane], at).0));
            let Some(next) = plain(entries) else { break };
            (rows, at) = (next, at + 1);
        }
        parts.iter_mut().for_each(|part| part.start += at);
        *saved = rows;
    }

    #[inline(never)]
    fn sprint_chars(
        &self,
        text: &[u8],
        parts: &mut [Range<usize>; LANES],
        saved: &mut [usize; LANES],
    ) {
        let steps = parts.iter().fold(DECODED_STEPS, |steps, part| steps.min(part.len() / 4));
        let (reader, mut rows) = (self.program.alphabet.char_reader(), *saved);
        let mut at: [usize; LANES] = from_fn(|lane| parts[lane].start);
        for _ in 0..steps {
            let [a, b, c, d] = at;
            let symbols = [
                reader.read(text, a),
                reader.read(text, b),
                reader.read(text, c),
                reader.read(text, d),
            ];
            let Some(next) = plain(from_fn(|lane| self.entry(rows[lane], symbols[lane].0))) else {
                break;
            };
            (rows, at) = (next, from_fn(|lane| at[lane] + symbols[lane].1));
        }
        parts.iter_mut().zip(at).for_each(|(part, at)| part.start = at);
        *saved = rows;
    }
}

/// The rows that the entries lead to, unless one of them needs attention.
#[inline(always)]
fn plain(entries: [Entry; LANES]) -> Option<[usize; LANES]> {
    let flags = entries.iter().fold(Flags::NONE, |flags, entry| flags | entry.flags);
    let is_plain = !flags.has(Flags::MATCH | Flags::UNKNOWN | Flags::PROBE);
    is_plain.then(|| from_fn(|lane| entries[lane].next as usize))
}
