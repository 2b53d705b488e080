//! Finds groups with the DFA.
//!
//! Slots that all threads agree on are written on the way forward. Where threads differ, the
//! transitions taken are recorded, and then walked back from the match along each one's parent.

use super::input::Input;
use super::key::Start;
use super::lazy::Dfa;
use super::run::{Run, Tracker};
use super::transition::{Tags, Transition, TransitionId};
use crate::nfa::{Mark, Oracle};

#[derive(Clone, Copy, Debug, Default)]
struct Record {
    at: usize,
    taken: TransitionId,
}

/// The transitions that were recorded on the way to a match.
#[derive(Debug, Default)]
pub(crate) struct Trail(Vec<Record>);

/// How a search for groups ended.
#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    Match {
        end: usize,
    },
    NoMatch,
    /// The cache or the trail had no room.
    GaveUp,
}

/// With `RECORDS` off, it is for a DFA that has no transition to record.
#[derive(Default)]
struct Recorder<'a, const RECORDS: bool> {
    marks: &'a mut [Mark],
    trail: &'a mut [Record],
    len: usize,
}

impl<const RECORDS: bool> Tracker for Recorder<'_, RECORDS> {
    #[inline(always)]
    fn track(&mut self, run: &mut Run, transition: Transition, id: TransitionId) {
        for slot in transition.saves {
            self.marks[usize::from(slot)] = run.at + 1;
        }
        if RECORDS {
            // A record that overflows is only counted, and is made again with enough room.
            if let Some(step) = self.trail.get_mut(self.len) {
                *step = Record { at: run.at, taken: id };
            }
            self.len += usize::from(transition.tags.has(Tags::RECORD));
        }
        run.track_match(transition, id);
    }
}

impl Dfa {
    /// Looks for the match that starts at `start` and at the NFA's start number `entry`, and sets
    /// its groups in `marks`, which must be unset. Also returns how far it read.
    pub fn groups(
        &mut self,
        entry: usize,
        input: &Input<'_>,
        start: usize,
        trail: &mut Trail,
        oracle: &mut dyn Oracle,
        marks: &mut [Mark],
    ) -> (Outcome, usize) {
        loop {
            let (mut run, records) =
                (self.enter(entry, input.text, start, Start::Anchored), self.records);
            let (tags, len) = match records {
                true => self.record::<true>(&mut run, input, trail, oracle, marks),
                false => self.record::<false>(&mut run, input, trail, oracle, marks),
            };
            if tags.has(Tags::LOST) {
                return (Outcome::GaveUp, run.at);
            } else if len > trail.0.len() {
                if len > self.config.scratch_limit() / (4 * size_of::<Record>()) {
                    return (Outcome::GaveUp, run.at);
                }
                trail.0 = vec![Record::default(); len.next_power_of_two().max(32)];
            } else if records == self.records {
                let Some(end) = run.match_end() else { return (Outcome::NoMatch, run.at) };
                self.walk_back(&run, &trail.0[..len], marks);
                return (Outcome::Match { end }, run.at);
            }
        }
    }

    #[inline(always)]
    fn record<const RECORDS: bool>(
        &mut self,
        run: &mut Run,
        input: &Input<'_>,
        trail: &mut Trail,
        oracle: &mut dyn Oracle,
        marks: &mut [Mark],
    ) -> (Tags, usize) {
        let mut recorder = Recorder::<RECORDS> { marks, trail: &mut trail.0, len: 0 };
        (self.drive(run, input, Tags::DEAD, oracle, &mut recorder), recorder.len)
    }

    #[inline(always)]
    fn walk_back(&self, run: &Run, trail: &[Record], marks: &mut [Mark]) {
        let mut thread = self.undo(run.matched_by, 0, run.end, marks);
        for &Record { at, taken } in trail.iter().rev().filter(|step| step.at < run.end) {
            thread = self.undo(taken, thread + 1, at, marks);
        }
    }

    /// Applies the saves of one move of a transition, and returns the thread that it came from.
    #[inline(always)]
    fn undo(&self, id: TransitionId, which: usize, at: usize, marks: &mut [Mark]) -> usize {
        let note = self.store.note(id);
        let [parent, start, end] = note.as_chunks().0[which];
        for &slot in &note[start as usize..end as usize] {
            marks[slot as usize] = marks[slot as usize].max(at + 1);
        }
        parent as usize
    }
}
