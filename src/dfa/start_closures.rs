//! Remembers which threads the start state gives on each symbol.
//!
//! Every step of an unanchored search follows the start state, and in a word list or a set that is
//! most of the step's work.

use std::ops::{ControlFlow, Range};

use crate::hash::FastMap;
use crate::nfa::{Closure, Machine, PatternId, Position, ProbeId, Sink, Slot, StateId};

/// A DFA that takes fewer steps than this would not earn the table back.
const WARM_UP: u32 = 32;

/// The table may have this many items, and four more for each NFA state.
const BASE_ROOM: usize = 1024;

#[derive(Debug, Default)]
pub(super) struct StartClosures {
    asked: u32,
    closure: Closure,
    /// Ranges of `threads`, or `None` where the start state also matches or asks a probe.
    known: FastMap<(StateId, Position), Option<Range<usize>>>,
    threads: Vec<StateId>,
}

impl StartClosures {
    /// The threads that the start state gives, in order, if that is known to be all that it does.
    pub fn at(
        &mut self,
        machine: &Machine,
        start: StateId,
        position: Position,
    ) -> Option<&[StateId]> {
        if self.asked < WARM_UP {
            self.asked += 1;
            return None;
        }
        let has_room =
            self.known.len() + self.threads.len() < BASE_ROOM + 4 * machine.nfa.states.len();
        let range = match self.known.get(&(start, position)) {
            Some(range) => range.clone(),
            None if has_room => self.learn(machine, start, position),
            None => None,
        };
        Some(&self.threads[range?])
    }

    #[cold]
    fn learn(
        &mut self,
        machine: &Machine,
        start: StateId,
        position: Position,
    ) -> Option<Range<usize>> {
        let first = self.threads.len();
        let is_plain =
            plain_successors(machine, &mut self.closure, start, position, &mut self.threads);
        let range = is_plain.then_some(first..self.threads.len());
        self.known.insert((start, position), range.clone());
        range
    }
}

/// Adds the threads that `from` gives, in order, and returns whether that is all that it does.
pub(super) fn plain_successors(
    machine: &Machine,
    closure: &mut Closure,
    from: StateId,
    position: Position,
    threads: &mut Vec<StateId>,
) -> bool {
    let mut list = ThreadList { threads, is_plain: true };
    closure.begin_step();
    let _ = closure.follow(machine.graph(), from, position, &mut list);
    list.is_plain
}

struct ThreadList<'a> {
    threads: &'a mut Vec<StateId>,
    is_plain: bool,
}

impl Sink for ThreadList<'_> {
    fn probe(&mut self, _: ProbeId) -> bool {
        self.is_plain = false;
        false
    }

    fn thread(&mut self, state: StateId, _: &[Slot]) {
        self.threads.push(state);
    }

    fn accept(&mut self, _: PatternId, _: &[Slot]) -> ControlFlow<()> {
        self.is_plain = false;
        ControlFlow::Break(())
    }
}
