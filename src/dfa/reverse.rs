//! Running the DFA of a reversed pattern from right to left.

use std::ops::ControlFlow;

use super::lazy::Dfa;
use super::run::Run;
use super::transition::Tags;
use crate::nfa::Oracle;

impl Dfa {
    /// Reads back from where `run` stands as far as `floor`, and reports each place where a match
    /// starts. Returns the last place reported.
    #[inline]
    pub fn search_reverse(
        &mut self,
        mut run: Run,
        text: &[u8],
        floor: usize,
        oracle: &mut dyn Oracle,
        mut report: impl FnMut(usize) -> ControlFlow<()>,
    ) -> Option<usize> {
        let (mut found, mut counted) = (None, run.at);
        loop {
            let (class, len) = self.alphabet().before(text, run.at);
            self.check_generation(&run);
            let mut transition = self.transition(run.state, class);
            if transition.is_unresolved() {
                self.steps += (std::mem::replace(&mut counted, run.at) - run.at) as u64;
                let id = self.resolve(&mut { run }, class, text, oracle);
                transition = self.store.table[id];
            }
            let is_match = transition.tags.has(Tags::MATCH);
            found = if is_match { Some(run.at) } else { found };
            if is_match && report(run.at).is_break()
                || transition.tags.has(Tags::DEAD)
                || run.at < floor + len
            {
                self.steps += (counted - run.at) as u64;
                return found;
            }
            run = Run::new(transition.next, run.at - len, self.store.generation);
        }
    }
}
