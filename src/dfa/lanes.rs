//! Steps several lines at once. Each step waits on the load before it, but lines are independent,
//! so the processor can overlap one step from each.

use std::ops::Range;

use super::entry::{Flags, Row};
use super::forward::Run;
use super::lazy::{Dfa, Start};
use crate::nfa::Oracle;

pub(crate) const LANES: usize = 4;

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
        let mut rows =
            parts.clone().map(|part| self.start(text, part.start, Start::Anywhere).state);
        let line_start = rows[0];
        let mut is_usable =
            clears == self.clears && rows.iter().all(|&row| self.store.is_cached(row));
        while is_usable && parts.iter().all(|part| !part.is_empty()) {
            self.sprint_lanes(text, parts, &mut rows);
            for (lane, (part, row)) in parts.iter_mut().zip(&mut rows).enumerate() {
                if part.start >= part.end {
                    break;
                }
                let (class, len) = self.program.alphabet.read(text, part.start);
                let mut entry = self.entry(*row, class);
                if entry.flags.has(Flags::UNKNOWN | Flags::PROBE) {
                    let index = self.resolve(Run::new(*row, part.start), class, text, oracle).0;
                    entry = self.store.table[index as usize];
                    is_usable = clears == self.clears
                        && (entry.flags.has(Flags::MATCH) || self.store.is_cached(entry.next));
                    if !is_usable {
                        break;
                    }
                }
                (*row, part.start) = match entry.flags.has(Flags::MATCH) {
                    true => (line_start, on_match(lane, part.start)),
                    false => (entry.next, part.start + len),
                };
            }
        }
    }

    /// Steps all lanes together, until one of them ends or needs attention.
    #[inline(never)]
    fn sprint_lanes(
        &mut self,
        text: &[u8],
        parts: &mut [Range<usize>; LANES],
        saved: &mut [Row; LANES],
    ) {
        let alphabet = &self.program.alphabet;
        let (mut rows, mut at) = (*saved, parts.clone().map(|part| part.start));
        let pause = Flags::MATCH | Flags::UNKNOWN | Flags::PROBE;
        'sprint: loop {
            for lane in 0..LANES {
                if at[lane] >= parts[lane].end {
                    break 'sprint;
                }
                let (class, len) = alphabet.read(text, at[lane]);
                let entry = self.entry(rows[lane], class);
                if entry.flags.has(pause) {
                    break 'sprint;
                }
                (rows[lane], at[lane]) = (entry.next, at[lane] + len);
            }
        }
        for (part, at) in parts.iter_mut().zip(at) {
            self.steps += (at - std::mem::replace(&mut part.start, at)) as u64;
        }
        *saved = rows;
    }
}
