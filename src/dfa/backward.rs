//! Running the DFA of a reversed pattern from right to left.

use std::ops::{ControlFlow, RangeInclusive};

use super::entry::Flags;
use super::lazy::{Dfa, Start};
use crate::nfa::Oracle;

impl Dfa {
    /// Reads back from the end of `within`, and reports each place in it where a match starts.
    /// Returns the last place reported.
    #[inline]
    pub fn retreat(
        &mut self,
        (text, within): (&[u8], RangeInclusive<usize>),
        start: Start,
        oracle: &mut dyn Oracle,
        mut report: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Option<usize> {
        let mut run = self.start(text, *within.end(), start);
        let (mut found, mut counted) = (None, run.at);
        loop {
            let (class, len) = self.program.alphabet.before(text, run.at);
            let mut entry = self.entry(run.state, class);
            if entry.flags.has(Flags::UNKNOWN | Flags::PROBE) {
                self.steps += (std::mem::replace(&mut counted, run.at) - run.at) as u64;
                let index = self.resolve(&mut { run }, class, text, oracle);
                entry = self.store.table[index];
            }
            let is_match = entry.flags.has(Flags::MATCH);
            found = if is_match { Some(run.at) } else { found };
            if is_match && report(run.at).is_break()
                || entry.flags.has(Flags::DEAD)
                || run.at < within.start() + len
            {
                self.steps += (counted - run.at) as u64;
                return found;
            }
            (run.state, run.at) = (entry.next as usize, run.at - len);
        }
    }
}
