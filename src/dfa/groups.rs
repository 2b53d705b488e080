//! Finds groups with the DFA.
//!
//! Slots that all threads agree on are written on the way forward. Where threads differ, the
//! transitions taken are recorded, and then walked back from the match along each one's parent.

use super::entry::{Entry, Flags};
use super::forward::{Run, Tracker};
use super::lazy::{Dfa, Start};
use crate::nfa::{Mark, Oracle};

/// A match that needs a longer record than this is left to the NFA simulation.
const MAX_RECORD: usize = 1 << 17;

/// The position and the entry of each recorded transition.
#[derive(Debug, Default)]
pub(crate) struct Trail(Vec<(usize, u32)>);

/// The DFA could not keep what it needed.
pub(crate) struct GaveUp;

struct Recorder<'a> {
    marks: &'a mut [Mark],
    trail: &'a mut [(usize, u32)],
    len: usize,
}

impl Tracker for Recorder<'_> {
    #[inline(always)]
    fn track(&mut self, run: &mut Run, entry: Entry, index: u32) {
        self.marks[usize::from(entry.extra[0])] = run.at + 1;
        self.marks[usize::from(entry.extra[1])] = run.at + 1;
        // A record that overflows is only counted, and is made again with enough room.
        if let Some(step) = self.trail.get_mut(self.len) {
            *step = (run.at, index);
        }
        self.len += usize::from(entry.flags.has(Flags::RECORD));
        run.track_match(entry, index);
    }
}

impl Dfa {
    /// Finds the match that starts at `start` and ends by `end`. Sets its groups in `marks`,
    /// which must be unset, and returns where it ends.
    pub fn groups(
        &mut self,
        (text, start, end): (&[u8], usize, usize),
        trail: &mut Trail,
        oracle: &mut dyn Oracle,
        marks: &mut [Mark],
    ) -> Result<Option<usize>, GaveUp> {
        let (run, len) = loop {
            let mut run = self.start(text, start, Start::Here);
            let mut recorder = Recorder { marks, trail: &mut trail.0, len: 0 };
            let flags = self.drive(&mut run, (text, end + 1), Flags::DEAD, oracle, &mut recorder);
            let recorded = recorder.len;
            match recorded {
                len if len > MAX_RECORD || flags.has(Flags::LOST) => return Err(GaveUp),
                len if len > trail.0.len() => {
                    trail.0.resize(len.next_power_of_two().max(32), (0, 0))
                }
                len => break (run, len),
            }
        };
        if !run.has_match() {
            return Ok(None);
        }
        let mut thread = self.undo(run.match_entry, 0, run.end, marks);
        for &(at, entry) in trail.0[..len].iter().rev().skip_while(|step| step.0 >= run.end) {
            thread = self.undo(entry, thread + 1, at, marks);
        }
        Ok(Some(run.end))
    }

    /// Applies the saves of one move of an entry, and returns the thread that it came from.
    #[inline(always)]
    fn undo(&self, entry: u32, which: usize, at: usize, marks: &mut [Mark]) -> usize {
        let note = self.store.note(entry);
        let [parent, start, end] = note.as_chunks().0[which].map(|word| word as usize);
        for &slot in &note[start..end] {
            marks[slot as usize] = marks[slot as usize].max(at + 1);
        }
        parent
    }
}
