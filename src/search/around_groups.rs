//! Finds the groups inside look-arounds.
//!
//! The pass over a match only marks where each look-around was last passed. Its body's groups are
//! then run from there, by a DFA, until those runs have read more than the length of the text. From
//! then on runs are merged, which keeps a whole iteration linear.
//!
//! A look-behind of varying length is read from right to left, so its last repeat takes the most.

use std::sync::Arc;

use crate::dfa::{Config, Dfa, Input, NoteKind, Outcome, Trail};
use crate::nfa::{Machine, Mark, MergedRuns, Oracle, Preference, Program, Shape};
use crate::syntax::hir::Side;

/// A run that reads no more than this is not counted.
const FREE_READING: usize = 64;

#[derive(Debug)]
pub(super) struct AroundGroups {
    program: Arc<Program>,
    /// For each look-around, how many symbols before it the body starts, if that is fixed.
    setbacks: Vec<Option<usize>>,
    forward: Machine,
    dfa: Dfa,
    trail: Trail,
    /// What the DFA has read of the current text.
    read: usize,
    /// Reading towards each [`Side`].
    merged: [Option<MergedRuns>; 2],
    /// The marks of the latest run: the groups, and then where each look-around was passed.
    marks: Vec<Mark>,
    /// The look-arounds whose groups are still to be run, and where.
    pending: Vec<(usize, usize)>,
}

impl AroundGroups {
    pub fn new(program: &Arc<Program>, config: Config) -> AroundGroups {
        let (checks, forward) = (&program.checks, machine(program, Shape::Capturing));
        let setbacks = checks.capturing.iter().map(|around| match around.side {
            Side::Ahead => Some(0),
            Side::Behind => around.body.fixed_symbols(),
        });
        AroundGroups {
            program: Arc::clone(program),
            setbacks: setbacks.collect(),
            dfa: Dfa::new(forward.clone(), Preference::First, NoteKind::Moves, config),
            forward,
            trail: Trail::default(),
            read: 0,
            merged: [None, None],
            marks: vec![0; checks.first_pass_slot as usize + checks.capturing.len()],
            pending: Vec::new(),
        }
    }

    pub fn forget_text(&mut self) {
        self.read = 0;
        self.merged.iter_mut().flatten().for_each(MergedRuns::forget_text);
    }

    #[cfg(feature = "tuning")]
    pub fn steps(&self) -> u64 {
        self.dfa.steps + self.merged.iter().flatten().map(|runs| runs.steps).sum::<u64>()
    }

    /// The marks for the pass over a match.
    pub fn unset_marks(&mut self) -> &mut [Mark] {
        self.marks.fill(0);
        &mut self.marks
    }

    /// Sets in `groups`, which must be unset, what that pass found and what its look-arounds have.
    pub fn finish(&mut self, text: &[u8], oracle: &mut dyn Oracle, groups: &mut [Mark]) {
        groups[..2].copy_from_slice(&self.marks[..2]);
        loop {
            let (found, passes) = self.marks.split_at(self.program.checks.first_pass_slot as usize);
            let pairs = groups.as_chunks_mut::<2>().0.iter_mut().zip(found.as_chunks().0);
            // In a branch reset, a group can be set in several places. The latest counts.
            pairs.skip(1).for_each(|(kept, found)| *kept = *found.max(kept));
            let passed = passes.iter().enumerate().filter(|(_, mark)| **mark > 0);
            self.pending.extend(passed.map(|(index, mark)| (index, mark - 1)));
            let Some((index, at)) = self.pending.pop() else { return };
            self.run(index, text, at, oracle);
        }
    }

    fn run(&mut self, index: usize, text: &[u8], mut at: usize, oracle: &mut dyn Oracle) {
        self.marks.fill(0);
        let Some(setback) = self.setbacks[index] else {
            let new = || MergedRuns::new(machine(&self.program, Shape::ReverseCapturing));
            let runs = self.merged[Side::Behind as usize].get_or_insert_with(new);
            return runs.groups(index, text, at, oracle, &mut self.marks);
        };
        (0..setback).for_each(|_| at -= self.program.alphabet.before(text, at).1);
        if self.read <= text.len() {
            let (outcome, end) = self.dfa.groups(
                index,
                &Input::whole(text),
                at,
                &mut self.trail,
                oracle,
                &mut self.marks,
            );
            self.read += (end - at).saturating_sub(FREE_READING);
            if let Outcome::Match { .. } = outcome {
                return;
            }
            self.marks.fill(0);
        }
        let runs = self.merged[Side::Ahead as usize]
            .get_or_insert_with(|| MergedRuns::new(self.forward.clone()));
        runs.groups(index, text, at, oracle, &mut self.marks);
    }
}

fn machine(program: &Arc<Program>, shape: Shape) -> Machine {
    let bodies = program.checks.capturing.iter().map(|around| &around.body);
    Machine::new(program, program.nfa_for(bodies, shape))
}
