//! Finds groups by plain simulation of the NFA, as Pike's machine does: each thread has a row of slots.
//!
//! Threads times groups can be very many. So the rows hold only a *window* of the slots, and the text
//! is read once for each window.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use super::{
    Closure, Direction, Nfa, Oracle, PatternId, Position, ProbeId, Sink, Slot, SlotId, State,
    StateId,
};
use crate::span::Span;

#[derive(Debug, Default)]
struct Threads {
    states: Vec<StateId>,
    rows: Vec<Slot>,
}

/// A part of the text to simulate.
#[derive(Clone)]
pub(super) struct Leg<'t> {
    pub text: &'t [u8],
    pub state: StateId,
    pub from: usize,
    /// A step is taken at each of these places that is reached.
    pub steps: Range<usize>,
    /// A match counts only here, if this is given.
    pub end: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Simulation {
    pub(super) nfa: Arc<Nfa>,
    /// How many slots are in a window.
    width: usize,
    closure: Closure,
    current: Threads,
    next: Threads,
    /// The row of the best match, which is empty while there is none.
    pub(super) accepted: Vec<Slot>,
}

impl Simulation {
    /// Its rows take about `bytes` at most.
    pub fn new(nfa: Arc<Nfa>, bytes: usize) -> Simulation {
        let symbols = nfa.states.iter().filter(|state| matches!(state, State::Symbol(..)));
        // There are two lists of threads, and either may have as much spare capacity again.
        let width = (bytes / (4 * size_of::<Slot>()) / (1 + symbols.count())).max(2);
        let (closure, current, next, accepted) = Default::default();
        Simulation { nfa, width, closure, current, next, accepted }
    }

    /// Fills `slots` from the path of highest priority that reads exactly `span`.
    pub fn groups(&mut self, text: &[u8], span: Span, oracle: &mut dyn Oracle, slots: &mut [Slot]) {
        let (state, steps) = (self.nfa.starts[0], span.start..span.end + 1);
        let leg = Leg { text, state, from: span.start, steps, end: Some(span.end) };
        for window in self.windows(slots.len()) {
            self.run(&leg, window.clone(), oracle);
            slots[window].iter_mut().zip(&self.accepted).for_each(|(to, from)| *to = *from);
        }
    }

    pub(super) fn windows(&self, slots: usize) -> impl Iterator<Item = Range<usize>> + use<> {
        let width = self.width;
        (0..slots).step_by(width).map(move |first| first..slots.min(first + width))
    }

    /// The threads that outlived the latest run, the best first, with their rows of `width` slots.
    pub(super) fn survivors(&self, width: usize) -> impl Iterator<Item = (StateId, &[Slot])> {
        self.current.states.iter().copied().zip(self.current.rows.chunks(width))
    }

    /// Returns where it stopped.
    pub(super) fn run(
        &mut self,
        leg: &Leg<'_>,
        window: Range<usize>,
        oracle: &mut dyn Oracle,
    ) -> usize {
        let (nfa, text, mut at) = (&*self.nfa, leg.text, leg.from);
        let is_forward = nfa.direction == Direction::Forward;
        let symbol = |is_after: bool, at: usize| {
            if is_after { nfa.alphabet.after(text, at) } else { nfa.alphabet.before(text, at) }
        };
        let mut read = nfa.alphabet.traits(symbol(!is_forward, at).0);
        self.accepted.clear();
        self.current.states.clear();
        self.current.states.push(leg.state);
        self.current.rows.clear();
        self.current.rows.resize(window.len(), 0);
        while !self.current.states.is_empty() && leg.steps.contains(&at) {
            let (class, len) = symbol(is_forward, at);
            self.closure.begin_step();
            self.next.states.clear();
            self.next.rows.clear();
            let accepted = leg.end.is_none_or(|end| end == at).then_some(&mut self.accepted);
            let (next, first) = (&mut self.next, window.start);
            let mut heirs = Heirs { parent: &[], first, next, accepted, text, at, oracle };
            let mut threads =
                self.current.states.iter().zip(self.current.rows.chunks(window.len()));
            let _ = threads.try_for_each(|(&state, row)| {
                heirs.parent = row;
                self.closure.follow(nfa, state, Position { read, next: class }, &mut heirs)
            });
            std::mem::swap(&mut self.current, &mut self.next);
            (read, at) = (nfa.alphabet.traits(class), if is_forward { at + len } else { at - len });
        }
        at
    }
}

/// Hands the row of the thread being stepped on to what that becomes.
struct Heirs<'a> {
    parent: &'a [Slot],
    /// The first slot of the window.
    first: usize,
    next: &'a mut Threads,
    /// Where a match goes, if one counts here.
    accepted: Option<&'a mut Vec<Slot>>,
    text: &'a [u8],
    at: usize,
    oracle: &'a mut dyn Oracle,
}

/// Appends `parent` to `rows`. Whichever way the text is read, a slot keeps its latest place.
fn inherit(rows: &mut Vec<Slot>, parent: &[Slot], first: usize, saved: &[SlotId], at: usize) {
    let start = rows.len();
    rows.extend(parent);
    for &slot in saved {
        let kept = &mut rows[start + slot as usize - first];
        *kept = (*kept).max(at + 1);
    }
}

impl Sink for Heirs<'_> {
    fn probe(&mut self, probe: ProbeId) -> bool {
        self.oracle.holds(probe, self.text, self.at)
    }

    fn wants(&self, slot: SlotId) -> bool {
        (slot as usize).wrapping_sub(self.first) < self.parent.len()
    }

    fn thread(&mut self, state: StateId, saved: &[SlotId]) {
        self.next.states.push(state);
        inherit(&mut self.next.rows, self.parent, self.first, saved, self.at);
    }

    fn accept(&mut self, _: PatternId, saved: &[SlotId]) -> ControlFlow<()> {
        let Some(accepted) = &mut self.accepted else { return ControlFlow::Continue(()) };
        accepted.clear();
        inherit(accepted, self.parent, self.first, saved, self.at);
        ControlFlow::Break(())
    }
}
