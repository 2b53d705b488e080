//! Finds the groups inside look-arounds.
//!
//! The pass over a match only notes where each look-around was last passed. Its body's groups are
//! then run from there, by a DFA, until those runs have read more than the length of the text. From
//! then on runs are merged, which keeps a whole iteration linear.
//!
//! A look-behind of varying length is read from right to left, so its last repeat takes the most.

use std::sync::Arc;

use super::program::Program;
use crate::dfa::{Dfa, Input, NoteKind, Outcome, Trail};
use crate::nfa::{MergedRuns, Nfa, Oracle, Preference, Shape, Simulation, Slot};
use crate::syntax::hir::Side;
use crate::tuning::Knob;

/// A run that reads no more than this is not counted.
const FREE_READING: Knob = Knob::new(64, 0);

#[derive(Debug)]
pub(super) struct AroundGroups {
    program: Arc<Program>,
    /// For each look-around, how many symbols before it the body starts, if that is fixed.
    setbacks: Vec<Option<usize>>,
    forward: Arc<Nfa>,
    pub dfa: Dfa,
    trail: Trail,
    /// What the DFA has read of the current text.
    read: usize,
    /// Reading towards each [`Side`].
    merged: [Option<MergedRuns>; 2],
    /// The slots of the latest run: the groups, and then where each look-around was passed.
    slots: Vec<Slot>,
    /// The look-arounds whose groups are still to be run, and where.
    pending: Vec<(usize, usize)>,
}

impl AroundGroups {
    pub fn new(program: &Arc<Program>) -> AroundGroups {
        let (checks, forward) = (&program.alphabet.checks, nfa(program, Shape::Capturing));
        let setbacks = checks.capturing.iter().map(|around| match around.side {
            Side::Ahead => Some(0),
            Side::Behind => around.body.fixed_symbols(),
        });
        AroundGroups {
            program: Arc::clone(program),
            setbacks: setbacks.collect(),
            dfa: Dfa::new(
                Arc::clone(&forward),
                Preference::First,
                NoteKind::Moves,
                program.dfa_config(),
            ),
            forward,
            trail: Trail::default(),
            read: 0,
            merged: [None, None],
            slots: vec![0; checks.first_pass_slot as usize + checks.capturing.len()],
            pending: Vec::new(),
        }
    }

    pub fn forget_text(&mut self) {
        self.read = 0;
        self.merged.iter_mut().flatten().for_each(MergedRuns::forget_text);
    }

    pub fn merged_steps(&self) -> u64 {
        self.merged.iter().flatten().map(|runs| runs.steps).sum()
    }

    /// The slots for the pass over a match.
    pub fn unset_slots(&mut self) -> &mut [Slot] {
        self.slots.fill(0);
        &mut self.slots
    }

    /// Sets in `groups`, which must be unset, what that pass found and what its look-arounds have.
    pub fn finish(&mut self, text: &[u8], oracle: &mut dyn Oracle, groups: &mut [Slot]) {
        groups[..2].copy_from_slice(&self.slots[..2]);
        loop {
            let (found, passes) =
                self.slots.split_at(self.program.alphabet.checks.first_pass_slot as usize);
            let pairs = groups.as_chunks_mut::<2>().0.iter_mut().zip(found.as_chunks().0);
            // In a branch reset, a group can be set in several places. The latest counts.
            pairs.skip(1).for_each(|(kept, found)| *kept = *found.max(kept));
            let passed = passes.iter().enumerate().filter(|(_, value)| **value > 0);
            self.pending.extend(passed.map(|(index, value)| (index, value - 1)));
            let Some((index, at)) = self.pending.pop() else { return };
            self.run(index, text, at, oracle);
        }
    }

    fn run(&mut self, index: usize, text: &[u8], mut at: usize, oracle: &mut dyn Oracle) {
        self.slots.fill(0);
        let Some(setback) = self.setbacks[index] else {
            let new = || merged_runs(&self.program, nfa(&self.program, Shape::ReverseCapturing));
            let runs = self.merged[Side::Behind as usize].get_or_insert_with(new);
            return runs.groups(index, text, at, oracle, &mut self.slots);
        };
        (0..setback).for_each(|_| at -= self.program.alphabet.before(text, at).1);
        if self.read <= text.len() {
            let outcome = self.dfa.groups(
                index,
                &Input::whole(text),
                at,
                &mut self.trail,
                oracle,
                &mut self.slots,
            );
            self.read += (self.dfa.at() - at).saturating_sub(FREE_READING.get());
            if let Outcome::Match { .. } = outcome {
                return;
            }
            self.slots.fill(0);
        }
        let runs = self.merged[Side::Ahead as usize]
            .get_or_insert_with(|| merged_runs(&self.program, Arc::clone(&self.forward)));
        runs.groups(index, text, at, oracle, &mut self.slots);
    }
}

fn nfa(program: &Program, shape: Shape) -> Arc<Nfa> {
    Arc::new(program.thompson(shape).each_of(&program.alphabet.checks.capturing))
}

fn merged_runs(program: &Program, nfa: Arc<Nfa>) -> MergedRuns {
    MergedRuns::new(Simulation::new(nfa, program.dfa_config().scratch_limit()))
}
