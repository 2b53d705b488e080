//! Vector scans that choose where the automaton runs.
//!
//! Analysis finds *needles*, short runs of byte sets, such that every match contains one, and
//! the *reach*: what can lie between the start of a match and its needle. A search finds the first
//! needle, backs up as far as the reach allows, and runs the automaton forward from there.
//!
//! That keeps the leftmost match. Its needle is at or after the first one, and backing up from an
//! earlier place never ends later, so the match does not start before the automaton does.
//!
//! A look-behind that starts the pattern counts as part of the match for this. The scan then starts
//! earlier by its greatest length, and the automaton later by its least.

mod aim;
mod choose;
mod column;
mod few;
mod finder;
mod frequency;
mod ladder;
mod many;
mod needle;
mod reach;
mod template;

use std::ops::ControlFlow;

use crate::nfa::Preference;
use crate::syntax::hir::Hir;
use crate::vector::Isa;
pub(crate) use aim::Aim;
use choose::Choice;
use column::Columns;
use finder::Finder;
use reach::Reach;

/// The automaton for this many words misses the processor's cache at most steps.
const HUGE_LIST: usize = 2000;

/// A place where a match may have its needle. There is none before it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    pub at: usize,
    /// In an exact scan, the length of the match. Zero means that only the automaton can tell.
    pub len: usize,
}

impl Hit {
    fn unsure(at: usize) -> Hit {
        Hit { at, len: 0 }
    }

    #[inline]
    pub fn span(self) -> (usize, usize) {
        (self.at, self.at + self.len)
    }
}

#[derive(Debug)]
pub(crate) struct Scan {
    finder: Finder,
    reach: Reach,
    /// The fewest and the most bytes of a look-behind that counts as part of the match.
    behind: (usize, usize),
    isa: Isa,
    /// The needles are the pattern itself, in order of priority, so a sure hit is a match.
    pub is_exact: bool,
    /// No needle is longer.
    pub longest: usize,
}

impl Scan {
    /// Returns `None` if the patterns have no needles rare enough to be worth a scan.
    pub fn new(patterns: &[Hir], wanted: Preference, isa: Isa) -> Option<Scan> {
        let mut columns = Columns::default();
        if let [pattern] = patterns
            && wanted != Preference::All
            && let Some((finder, longest)) =
                Finder::exact(pattern, wanted == Preference::Longest, &mut columns, isa)
        {
            let (reach, behind) = Default::default();
            return Some(Scan { finder, reach, behind, isa, is_exact: true, longest });
        }
        let mut choice = choose::best(patterns, &mut columns)?;
        let finder = Finder::new(&mut choice, &columns, isa)?;
        let Choice { reach, behind, .. } = choice;
        Some(Scan { finder, reach, behind, isa, is_exact: false, longest: needle::MAX_LEN })
    }

    /// Whether it beats the automaton even where one match follows another. It does not if each hit
    /// has several suspects to check, unless the list is huge.
    pub fn lists_matches_quickly(&self) -> bool {
        self.is_exact && !(ladder::BUCKETS + 1..HUGE_LIST).contains(&self.finder.needle_count())
    }

    #[inline(always)]
    pub fn find(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        self.finder.find(text, from, aim)
    }

    /// As `find`, for a short text.
    #[inline(never)]
    pub fn glance(&self, text: &[u8], from: usize) -> Option<Hit> {
        match &self.finder {
            Finder::Few(few) => few.glance(text, from),
            Finder::Other(other) => other.find(text, from, &mut Aim::default()),
        }
    }

    /// Offers `visit` each hit that does not overlap the one before, while that is quicker than
    /// finding them one by one. Returns a place before which every hit has been taken.
    #[inline(always)]
    pub fn each(
        &self,
        text: &[u8],
        from: usize,
        aim: &mut Aim,
        visit: impl FnMut(Hit) -> ControlFlow<()>,
    ) -> usize {
        let Finder::Few(few) = &self.finder else { return from };
        few.each(text, from, aim, visit)
            .map_or(text.len().saturating_sub(self.longest), |hit| hit.at)
    }

    /// Where to scan from, for the matches that start at `start` or later.
    #[inline(always)]
    pub fn floor(&self, start: usize) -> usize {
        start.saturating_sub(self.behind.1)
    }

    /// The earliest start of a match whose needle is at `hit` or later, given the scan's `floor`.
    #[inline(always)]
    pub fn back_up(&self, text: &[u8], floor: usize, hit: usize) -> usize {
        self.reach.earliest(self.isa, &text[..hit], floor) + self.behind.0
    }
}

/// The places of the bits that are set, from the lowest.
#[inline(always)]
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let index = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(index)
    })
}
