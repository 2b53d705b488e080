//! Finds the groups of a known match by plain simulation, with a row of slots for each thread.

use std::ops::{ControlFlow, Range};

use super::{
    Closure, Mark, Nfa, Oracle, PatternId, Position, ProbeId, Program, Sink, Slot, StateId,
};

/// The most slots held for all threads together. Any more are found in further passes.
const MAX_MARKS: usize = 1 << 20;

#[derive(Debug, Default)]
struct Threads {
    states: Vec<StateId>,
    marks: Vec<Mark>,
}

#[derive(Debug, Default)]
pub(crate) struct Simulation {
    closure: Closure,
    current: Threads,
    next: Threads,
}

impl Simulation {
    /// Fills `marks` from the path of highest priority that reads exactly `span`.
    pub fn groups(
        &mut self,
        (program, nfa): (&Program, &Nfa),
        (text, span): (&[u8], Range<usize>),
        oracle: &mut dyn Oracle,
        marks: &mut [Mark],
    ) {
        let width = (MAX_MARKS / nfa.states.len()).max(2);
        for (pass, marks) in marks.chunks_mut(width).enumerate() {
            self.current.states.clear();
            self.current.states.push(nfa.start);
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
                    let row = Row { parent, first_slot: pass * width, at };
                    let result = is_last.then_some(&mut *marks);
                    let mut sink = Inherit { row, next: &mut self.next, result, text, oracle };
                    self.closure.follow((program, nfa), state, Position { read, next }, &mut sink)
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
struct Row<'a> {
    parent: &'a [Mark],
    first_slot: usize,
    at: usize,
}

impl Row<'_> {
    fn write(&self, saved: &[Slot], marks: &mut [Mark]) {
        marks.copy_from_slice(self.parent);
        saved.iter().for_each(|&slot| marks[slot as usize - self.first_slot] = self.at + 1);
    }
}

struct Inherit<'a> {
    row: Row<'a>,
    next: &'a mut Threads,
    /// Where a match goes, at the end of the span. Earlier matches are of no interest.
    result: Option<&'a mut [Mark]>,
    text: &'a [u8],
    oracle: &'a mut dyn Oracle,
}

impl Sink for Inherit<'_> {
    fn probe(&mut self, probe: ProbeId) -> bool {
        self.oracle.holds(probe, self.text, self.row.at)
    }

    fn wants(&self, slot: Slot) -> bool {
        (slot as usize).wrapping_sub(self.row.first_slot) < self.row.parent.len()
    }

    fn thread(&mut self, state: StateId, saved: &[Slot]) {
        let start = self.next.marks.len();
        self.next.states.push(state);
        self.next.marks.resize(start + self.row.parent.len(), 0);
        self.row.write(saved, &mut self.next.marks[start..]);
    }

    fn accept(&mut self, _: PatternId, saved: &[Slot]) -> ControlFlow<()> {
        let Some(result) = &mut self.result else { return ControlFlow::Continue(()) };
        self.row.write(saved, result);
        ControlFlow::Break(())
    }
}
