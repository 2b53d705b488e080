//! From [`Hir`](crate::syntax::hir::Hir) to an ε-NFA over the pattern's own character classes.

mod alphabet;
mod check;
mod closure;
mod machine;
mod merged_runs;
mod neighbors;
mod partition;
mod program;
mod reader;
mod simulate;
pub(crate) mod spell;
mod thompson;
mod trie;

use std::ops::Range;

pub(crate) use alphabet::{Alphabet, Class, ClassSet, SetId};
#[cfg(feature = "fancy")]
pub(crate) use check::look_holds_at;
pub(crate) use check::{
    Check, Oracle, Probe, ProbeId, Traits, nearest_symbols, unicode_word_holds,
};
pub(crate) use closure::{Closure, Graph, Position, Sink};
pub(crate) use machine::Machine;
pub(crate) use merged_runs::MergedRuns;
pub(crate) use program::{Program, Reading};
pub(crate) use reader::Reader;
pub(crate) use simulate::Simulation;
pub(crate) use thompson::Shape;

pub(crate) type StateId = u32;
pub(crate) type PatternId = u32;

/// Where a group starts (even) or ends (odd).
pub(crate) type Slot = u32;

/// An offset plus one, so that zero is "unset" and a later offset is always the greater.
pub(crate) type Mark = usize;

#[derive(Clone, Copy, Debug)]
pub(crate) enum State {
    /// Reads one symbol of a set.
    Symbol(alphabet::SetId, StateId),
    /// Goes both ways, preferring the first.
    Split(StateId, StateId),
    Save(Slot, StateId),
    Check(check::Check, StateId),
    Match(PatternId),
}

const _: () = assert!(size_of::<State>() == crate::syntax::hir::STATE_BYTES);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Reverse,
}

/// Which matches a search wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Preference {
    /// Of those that start leftmost, the one that a backtracker would find.
    First,
    /// Of those that start leftmost, the longest.
    Longest,
    All,
}

#[derive(Debug)]
pub(crate) struct Nfa {
    pub states: Vec<State>,
    /// Where it can be entered: once for all the patterns, or once for each look-around body.
    pub starts: Vec<StateId>,
    pub direction: Direction,
    /// The traits of the symbol just read that its checks depend on.
    pub remembered: Traits,
    /// Every match starts at `\G`, so a search need try no later place.
    pub spawns_once: bool,
    /// The optional part of each long repeat of one set, such as `.{0,300}`, in order. Of two threads
    /// in one, the later state has more copies left, and so matches all that the other can.
    pub countdowns: Vec<Range<StateId>>,
}

impl Nfa {
    /// Drops each of `threads` from `first` on that another of them outlasts in a countdown.
    pub fn drop_outlasted(&self, threads: &mut Vec<StateId>, first: usize) {
        threads[first..].sort();
        let mut kept = first;
        for index in first..threads.len() {
            let thread = threads[index];
            let countdown =
                self.countdowns.get(self.countdowns.partition_point(|it| it.end <= thread));
            let is_outlasted = countdown
                .zip(threads.get(index + 1))
                .is_some_and(|(it, next)| it.contains(&thread) && it.contains(next));
            threads[kept] = thread;
            kept += usize::from(!is_outlasted);
        }
        threads.truncate(kept);
    }

    /// The automaton that starts at every symbol of this one, and so reads the ends of its words.
    pub fn starting_anywhere(mut self) -> Nfa {
        for id in 0..self.states.len() {
            if let State::Symbol(..) = self.states[id] {
                self.states.push(State::Split(id as StateId, self.starts[0]));
                self.starts[0] = (self.states.len() - 1) as StateId;
            }
        }
        self
    }
}
