//! The subset step: follow ε-moves from each thread in order of priority, then read one symbol.
//!
//! A *thread* is the state reached by the last symbol, before any ε-move. Its closure waits for
//! the next symbol, because assertions need to see both.

use std::ops::ControlFlow;

use super::alphabet::SetId;
use super::check::Check;
use super::{Class, PatternId, ProbeId, SlotId, State, StateId, Traits};
use crate::tuning::count_work;

/// A place between two symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Position {
    /// The traits of the symbol just read.
    pub read: Traits,
    pub next: Class,
}

/// What a step walks over: a pattern's NFA, or a machine of the automata toolkit.
pub(crate) trait Graph: Copy {
    fn state(self, id: StateId) -> State;
    fn contains(self, set: SetId, class: Class) -> bool;
    /// Decides `check`, or names the probe that must be asked.
    fn decide(self, check: Check, position: Position) -> Result<bool, ProbeId>;
}

/// Hears what a step finds, in order of priority. `saved` lists the slots passed on the way.
pub(crate) trait Sink {
    fn probe(&mut self, probe: ProbeId) -> bool;
    /// Whether `saved` should list `slot`.
    fn wants(&self, _slot: SlotId) -> bool {
        true
    }
    /// A thread for the next position.
    fn thread(&mut self, state: StateId, saved: &[SlotId]);
    /// A match at this position. Breaking abandons the paths of lower priority.
    fn accept(&mut self, pattern: PatternId, saved: &[SlotId]) -> ControlFlow<()>;
}

/// A set of states that is emptied in constant time.
#[derive(Clone, Debug)]
struct Seen {
    /// A member has the current stamp.
    stamps: Vec<u16>,
    current: u16,
    len: usize,
}

impl Default for Seen {
    fn default() -> Seen {
        Seen { stamps: Vec::new(), current: 1, len: 0 }
    }
}

impl Seen {
    #[inline(always)]
    fn insert(&mut self, state: StateId) -> bool {
        if self.stamps.len() <= state as usize {
            self.grow(state);
        }
        let is_new =
            std::mem::replace(&mut self.stamps[state as usize], self.current) != self.current;
        self.len += usize::from(is_new);
        is_new
    }

    #[cold]
    fn grow(&mut self, state: StateId) {
        self.stamps.resize((state as usize + 1).next_multiple_of(32), 0);
    }

    #[inline]
    fn clear(&mut self) {
        count_work(std::mem::take(&mut self.len));
        if self.current == u16::MAX {
            self.stamps.fill(0);
            self.current = 0;
        }
        self.current += 1;
    }
}

/// Scratch space for steps.
#[derive(Clone, Debug, Default)]
pub(crate) struct Closure {
    visited: Seen,
    reached: Seen,
    /// Paths still to try, each with the length of `saved` where it branched off.
    pending: Vec<(StateId, u32)>,
    saved: Vec<SlotId>,
    /// Where in `saved` each slot was last put.
    place_of_slot: Vec<u32>,
}

impl Closure {
    pub fn begin_step(&mut self) {
        self.visited.clear();
        self.reached.clear();
    }

    /// How many states this step has passed through.
    #[cfg(feature = "automata")]
    pub fn visited_count(&self) -> usize {
        self.visited.len + self.reached.len
    }

    /// Lets later threads take ε-moves that were cut short, though not reach the same threads.
    pub fn forget_paths(&mut self) {
        self.visited.clear();
    }

    /// Lists a slot once, though a path through `(a?){1000}` passes it many times.
    fn save(&mut self, slot: SlotId) {
        self.place_of_slot.resize(self.place_of_slot.len().max(slot as usize + 1), 0);
        let place = &mut self.place_of_slot[slot as usize];
        if self.saved.get(*place as usize) != Some(&slot) {
            *place = self.saved.len() as u32;
            self.saved.push(slot);
        }
    }

    /// Steps the thread `from`, skipping whatever earlier threads of this step have reached.
    #[inline(always)]
    pub fn follow(
        &mut self,
        graph: impl Graph,
        from: StateId,
        position: Position,
        sink: &mut impl Sink,
    ) -> ControlFlow<()> {
        // Most threads have no ε-move to make.
        let State::Symbol(set, next) = graph.state(from) else {
            return self.follow_moves(graph, from, position, sink);
        };
        if graph.contains(set, position.next) && self.reached.insert(next) {
            sink.thread(next, &[]);
        }
        ControlFlow::Continue(())
    }

    fn follow_moves(
        &mut self,
        graph: impl Graph,
        from: StateId,
        position: Position,
        sink: &mut impl Sink,
    ) -> ControlFlow<()> {
        self.pending.clear();
        self.saved.clear();
        let mut id = from;
        loop {
            let onward = match graph.state(id) {
                State::Symbol(set, next) => {
                    if graph.contains(set, position.next) && self.reached.insert(next) {
                        sink.thread(next, &self.saved);
                    }
                    None
                }
                _ if !self.visited.insert(id) => None,
                State::Split(first, second) => match graph.state(first) {
                    // Most branches of a word list fail at once.
                    State::Symbol(set, _) if !graph.contains(set, position.next) => Some(second),
                    _ => {
                        self.pending.push((second, self.saved.len() as u32));
                        Some(first)
                    }
                },
                State::Save(slot, next) => {
                    if sink.wants(slot) {
                        self.save(slot);
                    }
                    Some(next)
                }
                State::Check(check, next) => {
                    let verdict = graph.decide(check, position);
                    verdict.unwrap_or_else(|probe| sink.probe(probe)).then_some(next)
                }
                State::Match(pattern) => {
                    sink.accept(pattern, &self.saved)?;
                    None
                }
            };
            id = match onward {
                Some(next) => next,
                None => {
                    let Some((next, saved)) = self.pending.pop() else {
                        return ControlFlow::Continue(());
                    };
                    self.saved.truncate(saved as usize);
                    next
                }
            };
        }
    }
}
