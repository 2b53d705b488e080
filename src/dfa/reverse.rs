//! Running the DFA of a reversed pattern from right to left.

use std::ops::ControlFlow;

use super::cursor::Cursor;
use super::lazy::Dfa;
use super::store::look_up;
use super::transition::Tags;
use crate::nfa::Oracle;

impl Dfa {
    /// Reads back from where the search stands as far as `floor`, and reports each place where a
    /// match starts. Returns the last place reported.
    #[inline]
    pub fn search_reverse(
        &mut self,
        text: &[u8],
        floor: usize,
        oracle: &mut dyn Oracle,
        mut report: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Option<usize> {
        let (mut found, Cursor { mut state, mut at, .. }) = (None, self.cursor);
        loop {
            let (class, len) = self.alphabet.before(text, at);
            let mut transition = look_up(&self.store.table, state, class);
            if transition.is_unresolved() {
                self.steps += (self.cursor.at - at) as u64;
                (self.cursor.state, self.cursor.at) = (state, at);
                let id = self.resolve(class, text, oracle);
                transition = self.store.table[id];
            }
            let is_match = transition.tags.has(Tags::MATCH);
            found = if is_match { Some(at) } else { found };
            if is_match && report(at).is_break()
                || transition.tags.has(Tags::DEAD)
                || at < floor + len
            {
                self.steps += (self.cursor.at - at) as u64;
                return found;
            }
            (state, at) = (transition.next as usize, at - len);
        }
    }
}
