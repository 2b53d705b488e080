//! Finds the groups of a known match by plain simulation, with a row of slots for each thread.

use std::ops::ControlFlow;

use super::{
    Closure, Machine, Mark, Oracle, PatternId, Position, ProbeId, Sink, Slot, State, StateId,
};
use crate::span::Span;

#[derive(Debug, Default)]
struct Threads {
    states: Vec<StateId>,
    marks: Vec<Mark>,
}

#[derive(Debug)]
pub(crate) struct Simulation {
    machine: Machine,
    /// How many slots one pass finds, so that all the threads' rows stay within a budget.
    width: usize,
    closure: Closure,
    current: Threads,
    next: Threads,
}

impl Simulation {
    pub fn new(machine: Machine, bytes: usize) -> Simulation {
        let symbols = machine.nfa.states.iter().filter(|state| matches!(state, State::Symbol(..)));
        // There are two lists of threads, and either may have as much spare capacity again.
        let width = (bytes / (4 * size_of::<Mark>()) / (1 + symbols.count())).max(2);
        let (closure, current, next) = Default::default();
        Simulation { machine, width, closure, current, next }
    }

    /// Fills `marks` from the path of highest priority that reads exactly `span`.
    pub fn groups(&mut self, text: &[u8], span: Span, oracle: &mut dyn Oracle, marks: &mut [Mark]) {
        let (Machine { program, nfa }, width) = (&self.machine, self.width);
        for (pass, marks) in marks.chunks_mut(width).enumerate() {
            self.current.states.clear();
            self.current.states.push(nfa.starts[0]);
            self.current.marks.clear();
            self.current.marks.resize(marks.len(), 0);
            let mut read = program.alphabet.traits(program.alphabet.before(text, span.start).0);
            let mut at = span.start;
            loop {
                let (next, len) = program.alphabet.after(text, at);
                let is_last = at >= span.end;
                self.closure.begin_step();
                self.next.states.clear();
                self.next.marks.clear();
                let rows = self.current.marks.chunks(marks.len());
                let _ = self.current.states.iter().zip(rows).try_for_each(|(&state, parent)| {
                    let parent = Parent { marks: parent, first_slot: pass * width, at };
                    let result = is_last.then_some(&mut *marks);
                    let mut sink = Inherit { parent, next: &mut self.next, result, text, oracle };
                    self.closure.follow(
                        self.machine.graph(),
                        state,
                        Position { read, next },
                        &mut sink,
                    )
                });
                if is_last {
                    break;
                }
                std::mem::swap(&mut self.current, &mut self.next);
                (read, at) = (program.alphabet.traits(next), at + len);
            }
        }
    }
}

/// The slots of the thread being stepped.
struct Parent<'a> {
    marks: &'a [Mark],
    first_slot: usize,
    at: usize,
}

impl Parent<'_> {
    fn write(&self, saved: &[Slot], marks: &mut [Mark]) {
        marks.copy_from_slice(self.marks);
        saved.iter().for_each(|&slot| marks[slot as usize - self.first_slot] = self.at + 1);
    }
}

struct Inherit<'a> {
    parent: Parent<'a>,
    next: &'a mut Threads,
    /// Where a match goes, at the end of the span. Earlier matches are of no interest.
    result: Option<&'a mut [Mark]>,
    text: &'a [u8],
    oracle: &'a mut dyn Oracle,
}

impl Sink for Inherit<'_> {
    fn probe(&mut self, probe: ProbeId) -> bool {
        self.oracle.holds(probe, self.text, self.parent.at)
    }

    fn wants(&self, slot: Slot) -> bool {
        (slot as usize).wrapping_sub(self.parent.first_slot) < self.parent.marks.len()
    }

    fn thread(&mut self, state: StateId, saved: &[Slot]) {
        let start = self.next.marks.len();
        self.next.states.push(state);
        self.next.marks.resize(start + self.parent.marks.len(), 0);
        self.parent.write(saved, &mut self.next.marks[start..]);
    }

    fn accept(&mut self, _: PatternId, saved: &[Slot]) -> ControlFlow<()> {
        let Some(result) = &mut self.result else { return ControlFlow::Continue(()) };
        self.parent.write(saved, result);
        ControlFlow::Break(())
    }
}
