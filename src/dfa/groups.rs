//! Finds groups with the DFA.
//!
//! Slots that all threads agree on are written on the way forward. Where threads differ, the
//! transitions taken are recorded, and then walked back from the match along each one's parent.

use super::cursor::{Cursor, Tracker};
use super::input::Input;
use super::key::Start;
use super::lazy::Dfa;
use super::transition::{Tags, Transition, TransitionId};
use crate::nfa::{Oracle, Slot};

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
    slots: &'a mut [Slot],
    trail: &'a mut [Record],
    len: usize,
}

impl<const RECORDS: bool> Tracker for Recorder<'_, RECORDS> {
    #[inline(always)]
    fn track(&mut self, cursor: &mut Cursor, transition: Transition, id: TransitionId) {
        for slot in transition.saves {
            self.slots[usize::from(slot)] = cursor.at + 1;
        }
        if RECORDS {
            // A record that overflows is only counted, and is made again with enough room.
            if let Some(step) = self.trail.get_mut(self.len) {
                *step = Record { at: cursor.at, taken: id };
            }
            self.len += usize::from(transition.tags.has(Tags::RECORD));
        }
        cursor.track_match(transition, id);
    }
}

impl Dfa {
    /// Looks for the match that starts at `start` and at the NFA's start number `entry`, and sets
    /// its groups in `slots`, which must be unset.
    pub fn groups(
        &mut self,
        entry: usize,
        input: &Input<'_>,
        start: usize,
        trail: &mut Trail,
        oracle: &mut dyn Oracle,
        slots: &mut [Slot],
    ) -> Outcome {
        loop {
            self.enter(entry, input.text, start, Start::Anchored);
            let records = self.records;
            let (tags, len) = match records {
                true => self.record::<true>(input, trail, oracle, slots),
                false => self.record::<false>(input, trail, oracle, slots),
            };
            if tags.has(Tags::LOST) {
                return Outcome::GaveUp;
            } else if len > trail.0.len() {
                if len > self.config.scratch_limit() / (4 * size_of::<Record>()) {
                    return Outcome::GaveUp;
                }
                trail.0 = vec![Record::default(); len.next_power_of_two().max(32)];
            } else if records == self.records {
                let Some(end) = self.match_end() else { return Outcome::NoMatch };
                self.walk_back(&trail.0[..len], slots);
                return Outcome::Match { end };
            }
        }
    }

    #[inline(always)]
    fn record<const RECORDS: bool>(
        &mut self,
        input: &Input<'_>,
        trail: &mut Trail,
        oracle: &mut dyn Oracle,
        slots: &mut [Slot],
    ) -> (Tags, usize) {
        let mut recorder = Recorder::<RECORDS> { slots, trail: &mut trail.0, len: 0 };
        (self.drive(input, Tags::DEAD, oracle, &mut recorder), recorder.len)
    }

    #[inline(always)]
    fn walk_back(&self, trail: &[Record], slots: &mut [Slot]) {
        let Cursor { matched_by, end, .. } = self.cursor;
        let mut thread = self.undo(matched_by, 0, end, slots);
        for &Record { at, taken } in trail.iter().rev().filter(|step| step.at < end) {
            thread = self.undo(taken, thread + 1, at, slots);
        }
    }

    /// Applies the saves of one move of a transition, and returns the thread that it came from.
    #[inline(always)]
    fn undo(&self, id: TransitionId, which: usize, at: usize, slots: &mut [Slot]) -> usize {
        let note = self.store.note(id);
        let [parent, start, end] = note.as_chunks().0[which];
        for &slot in &note[start as usize..end as usize] {
            slots[slot as usize] = slots[slot as usize].max(at + 1);
        }
        parent as usize
    }
}
