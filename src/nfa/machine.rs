//! An NFA together with the program that gives its symbols and assertions their meaning.

use std::sync::Arc;

use super::neighbors::Neighbors;
use super::{
    Check, Class, Direction, Graph, Nfa, Position, ProbeId, Program, SetId, State, StateId,
};

#[derive(Clone, Debug)]
pub(crate) struct Machine {
    pub program: Arc<Program>,
    pub nfa: Arc<Nfa>,
}

impl Machine {
    pub fn new(program: &Arc<Program>, nfa: Nfa) -> Machine {
        Machine { program: Arc::clone(program), nfa: Arc::new(nfa) }
    }

    /// What the NFA needs to know of a symbol once it has read it.
    pub fn memory_of(&self, class: Class) -> super::Traits {
        self.program.alphabet.traits(class) & self.nfa.remembered
    }

    /// As [`Graph::decide`], but alike for all the symbols that have the traits of the next.
    pub fn decide_by_traits(&self, check: Check, position: Position) -> Result<bool, ProbeId> {
        decide_by_traits(&self.program, &self.nfa, check, position)
    }

    #[inline(always)]
    pub fn graph(&self) -> impl Graph {
        (&*self.program, &*self.nfa)
    }
}

impl Graph for (&Program, &Nfa) {
    #[inline]
    fn state(self, id: StateId) -> State {
        self.1.states[id as usize]
    }

    #[inline]
    fn contains(self, set: SetId, class: Class) -> bool {
        self.0.alphabet.contains(set, class)
    }

    #[inline]
    fn decide(self, check: Check, position: Position) -> Result<bool, ProbeId> {
        let (program, nfa) = self;
        decide_by_traits(program, nfa, check, position).or_else(|probe| {
            Neighbors::new(program, nfa.direction, nfa.remembered, position)
                .decide(probe)
                .ok_or(probe)
        })
    }
}

#[inline]
fn decide_by_traits(
    program: &Program,
    nfa: &Nfa,
    check: Check,
    position: Position,
) -> Result<bool, ProbeId> {
    let unread = program.alphabet.traits(position.next);
    match nfa.direction {
        Direction::Forward => program.checks.decide(check, position.read, unread),
        Direction::Reverse => program.checks.decide(check, unread, position.read),
    }
}
