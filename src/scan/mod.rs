//! Vector scans that choose where the automaton runs.
//!
//! Analysis finds *needles*, short runs of byte sets, such that every match contains one, and
//! the *reach*: what can lie between the start of a match and its needle. A search finds the first
//! needle, backs up as far as the reach allows, and runs the automaton forward from there.
//!
//! That keeps the leftmost match. Its needle is at or after the first one, and backing up from an
//! earlier place never ends later, so the match does not start before the automaton does.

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

use crate::syntax::hir::Hir;
use crate::vector::Isa;
use column::Columns;
pub(crate) use few::Aim;
use finder::Finder;
use reach::Reach;

/// A place where a match may have its needle. There is none before it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    pub at: usize,
    /// The length of the first needle that is there. Zero means that the scan misfired so often
    /// that it stopped here without looking.
    pub len: usize,
}

impl Hit {
    #[inline]
    pub fn span(self) -> (usize, usize) {
        (self.at, self.at + self.len)
    }
}

#[derive(Debug)]
pub(crate) struct Scan {
    finder: Finder,
    reach: Reach,
    isa: Isa,
    /// The needles are the pattern itself, in order of priority, so a hit is a match.
    pub is_exact: bool,
    /// No needle is longer.
    pub longest: usize,
}

impl Scan {
    /// Returns `None` if the patterns have no needles rare enough to be worth a scan.
    pub fn new(patterns: &[Hir], may_be_exact: bool, isa: Isa) -> Option<Scan> {
        let mut columns = Columns::default();
        if let [pattern] = patterns
            && may_be_exact
            && let Some((finder, longest)) = Finder::exact(pattern, &mut columns)
        {
            return Some(Scan { finder, reach: Reach::default(), isa, is_exact: true, longest });
        }
        let mut choice = choose::best(patterns, &mut columns)?;
        let finder = Finder::new(&mut choice, &columns)?;
        Some(Scan { finder, reach: choice.reach, isa, is_exact: false, longest: needle::MAX_LEN })
    }

    #[inline(never)]
    pub fn find(&self, text: &[u8], from: usize, aim: &mut Aim) -> Option<Hit> {
        self.finder.find(self.isa, text, from, aim)
    }

    /// As `find`, for a short text.
    #[inline(never)]
    pub fn glance(&self, text: &[u8], from: usize) -> Option<Hit> {
        match &self.finder {
            Finder::Few(few) => few.glance(self.isa, text, from),
            _ => self.find(text, from, &mut Aim::default()),
        }
    }

    /// The earliest start, from `floor` on, of a match whose needle is at `hit` or later.
    #[inline]
    pub fn back_up(&self, text: &[u8], floor: usize, hit: usize) -> usize {
        floor + self.reach.earliest(&text[floor..hit])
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
