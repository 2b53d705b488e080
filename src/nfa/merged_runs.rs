//! Finds the groups of one body from many places in a text, in linear time for them all.
//!
//! Runs from nearby places soon reach the same state at the same place, and from there they have
//! the same fate. So a run goes a block at a time. At the end of each it takes its threads one by
//! one, in order of priority, and the fate of each is worked out once and remembered.

use std::sync::Arc;

use super::simulate::{Leg, Simulation};
use super::{Oracle, Slot, SlotId, StateId};
use crate::memo::Memo;
use crate::tuning::Knob;

/// Fates are kept at the end of each block of this many bytes.
const LONG_BLOCK: Knob = Knob::new(256, 1);

/// Until a run has reached one of those, its blocks are short. Only so many of their fates are kept.
const SHORT_BLOCK: Knob = Knob::new(8, 1);
const MAX_SHORT_FATES: Knob = Knob::new(1 << 12, 0);

/// The greatest value for each slot that is saved on some way, in the order of the slots.
type Saves = Arc<[(SlotId, Slot)]>;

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
    simulation: Simulation,
    /// For short blocks, and for long ones.
    fates: [Memo<Entrant, Fate>; 2],
    /// Bytes stepped over.
    pub steps: u64,
}

impl MergedRuns {
    pub fn new(simulation: Simulation) -> MergedRuns {
        MergedRuns { simulation, fates: Default::default(), steps: 0 }
    }

    pub fn forget_text(&mut self) {
        self.fates = Default::default();
    }

    /// Raises `slots` to those of the first way from the NFA's start number `entry` at `at`.
    pub fn groups(
        &mut self,
        entry: usize,
        text: &[u8],
        at: usize,
        oracle: &mut dyn Oracle,
        slots: &mut [Slot],
    ) {
        if self.fates[0].len() > MAX_SHORT_FATES.get() {
            self.fates[0] = Memo::default();
        }
        let first = Entrant { state: self.simulation.nfa.starts[entry], at, is_block_long: false };
        let mut pending = vec![self.cross(first, text, oracle, slots.len())];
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
                            let block = self.cross(*next, text, oracle, slots.len());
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
            for &(slot, value) in fate.iter().flat_map(|saves| saves.iter()) {
                slots[slot as usize] = slots[slot as usize].max(value);
            }
        }
    }

    /// Simulates the NFA from `entrant` to the end of its block.
    fn cross(
        &mut self,
        entrant: Entrant,
        text: &[u8],
        oracle: &mut dyn Oracle,
        slots: usize,
    ) -> Passage {
        let Entrant { state, at: from, is_block_long } = entrant;
        let size = if is_block_long { LONG_BLOCK } else { SHORT_BLOCK }.get();
        let steps = from / size * size..from / size * size + size;
        let leg = Leg { text, state, from, steps, end: None };
        let mut ways = Vec::new();
        for window in self.simulation.windows(slots) {
            let at = self.simulation.run(&leg, window.clone(), oracle);
            self.steps += at.abs_diff(from) as u64;
            let is_block_long = at / LONG_BLOCK.get() != from / LONG_BLOCK.get();
            let alive = self.simulation.survivors(window.len());
            let alive = alive.map(|(state, row)| (Some(Entrant { state, at, is_block_long }), row));
            let accepted = self.simulation.accepted.chunks(window.len()).map(|row| (None, row));
            // Every window has the same ways, in the same order.
            for (index, (next, row)) in alive.chain(accepted).enumerate() {
                if index == ways.len() {
                    ways.push((next, Vec::<(SlotId, Slot)>::new()));
                }
                let saves = (window.start as SlotId..).zip(row.iter().copied());
                ways[index].1.extend(saves.filter(|save| save.1 > 0));
            }
        }
        let survivors = ways.into_iter().rev().map(|(next, saves)| (next, saves.into()));
        Passage { entrant, survivors: survivors.collect() }
    }
}

fn merged(earlier: &Saves, later: &Saves) -> Saves {
    if earlier.is_empty() {
        return Arc::clone(later);
    }
    let mut all = later.to_vec();
    for &(slot, value) in earlier.iter() {
        match all.binary_search_by_key(&slot, |save| save.0) {
            Ok(index) => all[index].1 = all[index].1.max(value),
            Err(index) => all.insert(index, (slot, value)),
        }
    }
    all.into()
}
