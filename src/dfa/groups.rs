//! Finds groups with the DFA.
//!
//! Slots that all threads agree on are written on the way forward. Where threads differ, the
//! transitions taken are recorded, and then walked back from the match along each one's parent.

use super::entry::{Entry, Flags};
use super::forward::Input;
use super::lazy::{Dfa, Start};
use super::run::{Run, Tracker};
use crate::nfa::{Mark, Oracle};

/// A match that needs a longer record than this is left to the NFA simulation.
const MAX_RECORD: usize = 1 << 17;

/// The position and the entry of each recorded transition.
#[derive(Debug, Default)]
pub(crate) struct Trail(Vec<(usize, usize)>);

/// With `RECORDS` off, it is for a DFA that has no transition to record.
#[derive(Default)]
struct Recorder<'a, const RECORDS: bool> {
    marks: &'a mut [Mark],
    trail: &'a mut [(usize, usize)],
    len: usize,
}

impl<const RECORDS: bool> Tracker for Recorder<'_, RECORDS> {
    #[inline(always)]
    fn track(&mut self, run: &mut Run, entry: Entry, index: usize) {
        for slot in entry.extra {
            self.marks[usize::from(slot)] = run.at + 1;
        }
        if RECORDS {
            // A record that overflows is only counted, and is made again with enough room.
            if let Some(step) = self.trail.get_mut(self.len) {
                *step = (run.at, index);
            }
            self.len += usize::from(entry.flags.has(Flags::RECORD));
        }
        run.track_match(entry, index);
    }
}

impl Dfa {
    /// Looks for the match that starts at `start`, and sets its groups in `marks`, which must be
    /// unset. Returns the finished run, or else how far it had read when it ran out of memory.
    pub fn groups(
        &mut self,
        (input, start): (&Input<'_>, usize),
        trail: &mut Trail,
        oracle: &mut dyn Oracle,
        marks: &mut [Mark],
    ) -> Result<Run, usize> {
        loop {
            let (mut run, records) = (self.start(input.text, start, Start::Here), self.records);
            let (flags, len) = match records {
                true => self.record::<true>(&mut run, input, trail, oracle, marks),
                false => self.record::<false>(&mut run, input, trail, oracle, marks),
            };
            if len > MAX_RECORD || flags.has(Flags::LOST) {
                return Err(run.at);
            } else if len > trail.0.len() {
                trail.0.resize(len.next_power_of_two().max(32), (0, 0));
            } else if records == self.records {
                if run.has_match() {
                    self.walk_back(&run, &trail.0[..len], marks);
                }
                return Ok(run);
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
    ) -> (Flags, usize) {
        let mut recorder = Recorder::<RECORDS> { marks, trail: &mut trail.0, len: 0 };
        (self.drive(run, input, Flags::DEAD, oracle, &mut recorder), recorder.len)
    }

    #[inline(always)]
    fn walk_back(&self, run: &Run, trail: &[(usize, usize)], marks: &mut [Mark]) {
        let mut thread = self.undo(run.match_entry, 0, run.end, marks);
        for &(at, entry) in trail.iter().rev().filter(|step| step.0 < run.end) {
            thread = self.undo(entry, thread + 1, at, marks);
        }
    }

    /// Applies the saves of one move of an entry, and returns the thread that it came from.
    #[inline(always)]
    fn undo(&self, entry: usize, which: usize, at: usize, marks: &mut [Mark]) -> usize {
        let note = self.store.note(entry as u32);
        let [parent, start, end] = note.as_chunks().0[which];
        for &slot in &note[start as usize..end as usize] {
            marks[slot as usize] = marks[slot as usize].max(at + 1);
        }
        parent as usize
    }
}
