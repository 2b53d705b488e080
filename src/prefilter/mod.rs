//! Prefilters: vector searches that choose where the automaton runs.
//!
//! Every match contains one of the pattern's [literals](crate::literals). A search finds the first,
//! backs up as far as the reach allows, and runs the automaton forward from there.
//!
//! That keeps the leftmost match. Its literal is at or after the first one, and backing up from an
//! earlier place never ends later, so the match does not start before the automaton does.
//!
//! The literals are first chosen by the kinds of their bytes. The first long text is sampled, and they
//! are chosen again by what is rare there. So is any later text on which they do badly.
//!
//! A look-behind that starts the pattern counts as part of the match for this. The search for
//! literals then starts earlier by its greatest length, and the automaton later by its least.

mod accounts;
mod buckets;
mod candidate;
mod dictionary;
mod filters;
mod finder;
mod hashed;
mod hashing;
mod index;
mod packed;
mod verify;

use std::ops::{ControlFlow, RangeInclusive};

use crate::literals::{Columns, Frequencies, MAX_LEN, Reach, Required};
use crate::span::Span;
use crate::syntax::hir::Hir;
use crate::vector::Isa;
pub(crate) use accounts::{Accounts, CANDIDATE_PRICE};
pub(crate) use candidate::Candidate;
pub(crate) use dictionary::{Dictionary, Words};
use finder::Finder;
pub(crate) use index::Index;

/// The automaton for this many words misses the processor's cache at most steps.
const HUGE_LIST: usize = 2000;

#[derive(Debug)]
pub(crate) struct Prefilter {
    finder: Finder,
    reach: Reach,
    /// The lengths of a look-behind that counts as part of the match.
    behind: RangeInclusive<usize>,
    isa: Isa,
    /// No literal is longer.
    pub max_len: usize,
    /// An exact one beats the automaton even where one literal follows another, unless each candidate
    /// has several literals to verify and the list is not huge.
    pub is_quick_when_dense: bool,
}

impl Prefilter {
    /// Returns `None` if the patterns have no literals rare enough to be worth looking for.
    pub fn new(patterns: &[Hir], frequencies: &Frequencies, isa: Isa) -> Option<Prefilter> {
        let mut columns = Columns::new(frequencies);
        let mut required = Required::best(patterns, &mut columns)?;
        let finder = Finder::new(&mut required, &columns, isa)?;
        let (reach, behind) = (required.reach, required.behind.unwrap_or(0..=0));
        Some(Prefilter { finder, reach, behind, isa, max_len: MAX_LEN, is_quick_when_dense: false })
    }

    /// One whose literals are the pattern itself, in order of priority or else of length.
    pub fn exact(
        pattern: &Hir,
        longest: bool,
        frequencies: &Frequencies,
        isa: Isa,
    ) -> Option<Prefilter> {
        let (finder, max_len) =
            Finder::exact(pattern, longest, &mut Columns::new(frequencies), isa)?;
        let is_quick_when_dense =
            !(buckets::BUCKETS + 1..HUGE_LIST).contains(&finder.literal_count());
        Some(Prefilter {
            finder,
            is_quick_when_dense,
            reach: Reach::default(),
            behind: 0..=0,

            isa,
            max_len,
        })
    }

    /// Whether it is quick on a short text, with no accounts.
    pub fn is_light(&self) -> bool {
        matches!(self.finder, Finder::Packed(_))
    }

    #[inline(always)]
    pub fn find(&self, text: &[u8], from: usize, accounts: &mut Accounts) -> Option<Candidate> {
        self.finder.find(text, from, accounts)
    }

    /// As `find`, for a short text.
    #[inline(never)]
    pub fn find_in_short(&self, text: &[u8], from: usize) -> Option<Candidate> {
        match &self.finder {
            Finder::Packed(packed) => packed.find_in_short(text, from),
            Finder::Special(special) => special.find(text, from, &mut Accounts::unsampled()),
        }
    }

    /// Offers `visit` each literal that does not overlap the one before, while that is quicker than
    /// finding them one by one. Returns a place before which every one has been taken.
    #[inline(always)]
    pub fn each(
        &self,
        text: &[u8],
        from: usize,
        accounts: &mut Accounts,
        visit: impl FnMut(Span) -> ControlFlow<()>,
    ) -> usize {
        let Finder::Packed(packed) = &self.finder else { return from };
        let stop = packed.each(text, from, accounts, visit);
        stop.map_or(text.len().saturating_sub(self.max_len), Candidate::start)
    }

    /// Where to look from, for the matches that start at `start` or later.
    #[inline(always)]
    pub fn floor(&self, start: usize) -> usize {
        start.saturating_sub(*self.behind.end())
    }

    /// The earliest start of a match whose literal is at `literal` or later, given the `floor`.
    #[inline(always)]
    pub fn back_up(&self, text: &[u8], floor: usize, literal: usize) -> usize {
        self.reach.earliest(self.isa, &text[..literal], floor) + self.behind.start()
    }
}
