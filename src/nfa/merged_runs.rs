//! Finds the groups of one body from many places in a text, in linear time for them all.
//!
//! Runs from nearby places soon reach the same state at the same place, and from there they have
//! the same fate. So a run goes a block at a time. At the end of each it takes its threads one by
//! one, in order of priority, and the fate of each is worked out once and remembered.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::{
    Closure, Direction, Machine, Mark, Oracle, PatternId, Position, ProbeId, Sink, Slot, StateId,
};
use crate::hash::FastMap;

/// Fates are kept at the end of each block of this many bytes.
const LONG_BLOCK: usize = 256;

/// Until a run has reached one of those, its blocks are short. Only so many of their fates are kept.
const SHORT_BLOCK: usize = 8;
const MAX_SHORT_FATES: usize = 1 << 12;

/// The greatest mark for each slot that is saved on some way, in the order of the slots.
type Saves = Arc<[(Slot, Mark)]>;

/// What a thread saves on its first way to a match, if it has one.
type Fate = Option<Saves>;

/// A thread at the start of a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Entrant {
    state: StateId,
    at: usize,
    is_block_long: bool,
}

/// What came of one entrant within its block.
struct Passage {
    entrant: Entrant,
    /// The threads that outlived it, the best last. A match counts as one that needs no more.
    survivors: Vec<(Option<Entrant>, Saves)>,
}

#[derive(Debug)]
pub(crate) struct MergedRuns {
    machine: Machine,
    closure: Closure,
    /// For short blocks, and for long ones.
    fates: [FastMap<Entrant, Fate>; 2],
    threads: [Vec<Thread>; 2],
    history: Vec<Save>,
    /// Symbols stepped over.
    pub steps: u64,
}

/// A state, and the last of its saves in the history, counted from 1.
type Thread = (StateId, usize);

#[derive(Debug)]
struct Save {
    slot: Slot,
    mark: Mark,
    previous: usize,
}

impl MergedRuns {
    pub fn new(machine: Machine) -> MergedRuns {
        let (closure, fates, threads, history) = Default::default();
        MergedRuns { machine, closure, fates, threads, history, steps: 0 }
    }

    pub fn forget_text(&mut self) {
        self.fates = Default::default();
    }

    /// Raises `marks` to those of the first way from the NFA's start number `entry` at `at`.
    pub fn groups(
        &mut self,
        entry: usize,
        text: &[u8],
        at: usize,
        oracle: &mut dyn Oracle,
        marks: &mut [Mark],
    ) {
        if self.fates[0].len() > MAX_SHORT_FATES {
            self.fates[0].clear();
        }
        let first = Entrant { state: self.machine.nfa.starts[entry], at, is_block_long: false };
        let mut pending = vec![self.cross(first, text, oracle)];
        while let Some(block) = pending.last_mut() {
            let fate = match block.survivors.last() {
                None => None,
                Some((None, saves)) => Some(Arc::clone(saves)),
                Some((Some(next), saves)) => {
                    match self.fates[usize::from(next.is_block_long)].get(next) {
                        Some(Some(later)) => Some(merged(saves, later)),
                        Some(None) => {
                            block.survivors.pop();
                            continue;
                        }
                        None => {
                            let block = self.cross(*next, text, oracle);
                            pending.push(block);
                            continue;
                        }
                    }
                }
            };
            let entrant = block.entrant;
            pending.pop();
            if !pending.is_empty() {
                self.fates[usize::from(entrant.is_block_long)].insert(entrant, fate);
                continue;
            }
            for &(slot, mark) in fate.iter().flat_map(|saves| saves.iter()) {
                marks[slot as usize] = marks[slot as usize].max(mark);
            }
        }
    }

    /// Simulates the NFA from `entrant` to the end of its block.
    fn cross(&mut self, entrant: Entrant, text: &[u8], oracle: &mut dyn Oracle) -> Passage {
        let alphabet = &self.machine.program.alphabet;
        let is_forward = self.machine.nfa.direction == Direction::Forward;
        let symbol = |is_after: bool, at: usize| {
            if is_after { alphabet.after(text, at) } else { alphabet.before(text, at) }
        };
        let size = if entrant.is_block_long { LONG_BLOCK } else { SHORT_BLOCK };
        let ([current, next], mut at) = (&mut self.threads, entrant.at);
        let (mut read, mut accepted) = (alphabet.traits(symbol(!is_forward, at).0), None);
        self.history.clear();
        current.clear();
        current.push((entrant.state, 0));
        while !current.is_empty() && at / size == entrant.at / size {
            let (class, len) = symbol(is_forward, at);
            let (history, accepted) = (&mut self.history, &mut accepted);
            let mut step = MergedStep { text, at, oracle, history, parent: 0, next, accepted };
            self.closure.begin_step();
            let _ = current.drain(..).try_for_each(|(state, latest)| {
                step.parent = latest;
                self.closure.follow(
                    self.machine.graph(),
                    state,
                    Position { read, next: class },
                    &mut step,
                )
            });
            std::mem::swap(current, next);
            (read, at) = (alphabet.traits(class), if is_forward { at + len } else { at - len });
            self.steps += 1;
        }
        let is_block_long = at / LONG_BLOCK != entrant.at / LONG_BLOCK;
        let alive = current
            .iter()
            .rev()
            .map(|&(state, latest)| (Some(Entrant { state, at, is_block_long }), latest));
        let survivors = accepted.map(|latest| (None, latest)).into_iter().chain(alive);
        let survivors =
            survivors.map(|(next, latest)| (next, saves_of(&self.history, latest))).collect();
        Passage { entrant, survivors }
    }
}

fn saves_of(history: &[Save], latest: usize) -> Saves {
    let save = |number: usize| history.get(number.checked_sub(1)?);
    let saves = std::iter::successors(save(latest), |it| save(it.previous));
    greatest(saves.map(|it| (it.slot, it.mark)).collect())
}

fn merged(earlier: &Saves, later: &Saves) -> Saves {
    if earlier.is_empty() { Arc::clone(later) } else { greatest([&earlier[..], later].concat()) }
}

fn greatest(all: Vec<(Slot, Mark)>) -> Saves {
    let mut kept = Vec::<(Slot, Mark)>::new();
    for (slot, mark) in all {
        match kept.binary_search_by_key(&slot, |save| save.0) {
            Ok(index) => kept[index].1 = kept[index].1.max(mark),
            Err(index) => kept.insert(index, (slot, mark)),
        }
    }
    if kept.is_empty() { Saves::default() } else { kept.into() }
}

struct MergedStep<'a> {
    text: &'a [u8],
    at: usize,
    oracle: &'a mut dyn Oracle,
    history: &'a mut Vec<Save>,
    parent: usize,
    next: &'a mut Vec<Thread>,
    accepted: &'a mut Option<usize>,
}

impl MergedStep<'_> {
    fn record(&mut self, saved: &[Slot]) -> usize {
        saved.iter().fold(self.parent, |previous, &slot| {
            self.history.push(Save { slot, mark: self.at + 1, previous });
            self.history.len()
        })
    }
}

impl Sink for MergedStep<'_> {
    fn probe(&mut self, probe: ProbeId) -> bool {
        self.oracle.holds(probe, self.text, self.at)
    }

    fn thread(&mut self, state: StateId, saved: &[Slot]) {
        let latest = self.record(saved);
        self.next.push((state, latest));
    }

    fn accept(&mut self, _: PatternId, saved: &[Slot]) -> ControlFlow<()> {
        *self.accepted = Some(self.record(saved));
        ControlFlow::Break(())
    }
}
