//! From [`Hir`](crate::syntax::hir::Hir) to an ε-NFA over the pattern's own character classes.

mod alphabet;
mod check;
mod closure;
mod merged_runs;
mod neighbors;
mod partition;
mod reader;
mod simulate;
pub(crate) mod spell;
mod symbols;
mod thompson;
mod trie;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use alphabet::{Alphabet, Class, ClassSet, SetId};
#[cfg(feature = "fancy")]
pub(crate) use check::look_holds_at;
pub(crate) use check::{Check, NoProbes, Oracle, Probe, ProbeId, Traits, UnicodeWord};
pub(crate) use closure::{Closure, Graph, Position, Sink};
pub(crate) use merged_runs::MergedRuns;
pub(crate) use reader::Reader;
pub(crate) use simulate::Simulation;
#[cfg(feature = "automata")]
pub(crate) use symbols::over_chars;
pub(crate) use symbols::{Reading, Symbols};
pub(crate) use thompson::{Shape, Thompson};

use neighbors::Neighbors;

pub(crate) type StateId = u32;
pub(crate) type PatternId = u32;

/// The number of a slot. A group starts in an even one, and ends in the next.
pub(crate) type SlotId = u32;

/// What a slot holds: an offset plus one, so that zero is "unset" and a later offset is always the greater.
pub(crate) type Slot = usize;

#[derive(Clone, Copy, Debug)]
pub(crate) enum State {
    /// Reads one symbol of a set.
    Symbol(alphabet::SetId, StateId),
    /// Goes both ways, preferring the first.
    Split(StateId, StateId),
    Save(SlotId, StateId),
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
    /// Gives its symbols and assertions their meaning. All the automata of a pattern share it.
    pub alphabet: Arc<Alphabet>,
    pub states: Vec<State>,
    /// Where it can be entered: once for all the patterns, or once for each look-around body.
    pub starts: Vec<StateId>,
    pub direction: Direction,
    /// The traits of the symbol just read that its checks depend on.
    pub remembered: Traits,
    /// Every match starts at `^` or at `\G`, so a search need try no later place.
    pub spawns_once: bool,
    /// The optional part of each long repeat of one set, such as `.{0,300}`, in order. Of two threads
    /// in one, the later state has more copies left, and so matches all that the other can.
    pub countdowns: Vec<Range<StateId>>,
}

impl Nfa {
    /// What it needs to know of a symbol once it has read it.
    pub fn memory_of(&self, class: Class) -> Traits {
        self.alphabet.traits(class) & self.remembered
    }

    /// As [`Graph::decide`], but alike for all the symbols that have the traits of the next.
    #[inline]
    pub fn decide_by_traits(&self, check: Check, position: Position) -> Result<bool, ProbeId> {
        let (checks, unread) = (&self.alphabet.checks, self.alphabet.traits(position.next));
        match self.direction {
            Direction::Forward => checks.decide(check, position.read, unread),
            Direction::Reverse => checks.decide(check, unread, position.read),
        }
    }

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

impl Graph for &Nfa {
    #[inline]
    fn state(self, id: StateId) -> State {
        self.states[id as usize]
    }

    #[inline]
    fn contains(self, set: SetId, class: Class) -> bool {
        self.alphabet.contains(set, class)
    }

    #[inline]
    fn decide(self, check: Check, position: Position) -> Result<bool, ProbeId> {
        self.decide_by_traits(check, position).or_else(|probe| {
            let neighbors =
                Neighbors::new(&self.alphabet, self.direction, self.remembered, position);
            neighbors.decide(probe).ok_or(probe)
        })
    }
}
