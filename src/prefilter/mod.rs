//! Prefilters: vector searches that choose where the automaton runs.
//!
//! Analysis finds *literals* such that every match contains one. Here a literal is a short run of
//! *columns*, each a byte or a set of bytes. It also finds the *reach*: what can lie between the
//! start of a match and its literal. A search finds the first literal, backs up as far as the reach
//! allows, and runs the automaton forward from there.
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
mod choose;
mod column;
mod context;
mod filters;
mod finder;
mod frequency;
mod hashed;
mod literal;
mod packed;
mod reach;
mod verify;

use std::ops::{ControlFlow, RangeInclusive};

use crate::span::Span;
use crate::syntax::hir::Hir;
use crate::vector::Isa;
use accounts::Choice;
pub(crate) use accounts::{Accounts, CANDIDATE_PRICE};
pub(crate) use candidate::Candidate;
use column::Columns;
use finder::Finder;
pub(crate) use frequency::Frequencies;
use frequency::Sample;
use reach::Reach;

/// The automaton for this many words misses the processor's cache at most steps.
const HUGE_LIST: usize = 2000;

const SPARSE: f32 = 0.012;

#[derive(Debug)]
pub(crate) struct Prefilter {
    finder: Finder,
    reach: Reach,
    /// The lengths of a look-behind that counts as part of the match.
    behind: RangeInclusive<usize>,
    /// The candidates that are expected for each byte of a text.
    rate: f32,
    isa: Isa,
    /// No literal is longer.
    pub max_len: usize,
}

impl Prefilter {
    /// Returns `None` if the patterns have no literals rare enough to be worth looking for.
    pub fn new(patterns: &[Hir], frequencies: &Frequencies, isa: Isa) -> Option<Prefilter> {
        let mut columns = Columns::new(frequencies);
        let mut required = choose::best(patterns, &mut columns)?;
        let finder = Finder::new(&mut required, &columns, isa)?;
        let (rate, reach, behind) =
            (required.rate, required.reach, required.behind.unwrap_or(0..=0));
        Some(Prefilter { finder, reach, behind, rate, isa, max_len: literal::MAX_LEN })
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
        Some(Prefilter { finder, reach: Reach::default(), behind: 0..=0, rate: 0.0, isa, max_len })
    }

    /// Whether it beats the automaton even where one literal follows another. It does not if each
    /// candidate has several literals to verify, unless the list is huge.
    pub fn is_quick_when_dense(&self) -> bool {
        !(buckets::BUCKETS + 1..HUGE_LIST).contains(&self.finder.literal_count())
    }

    /// Whether most lines have no candidate, and are quick to rule out with no accounts.
    pub fn is_sparse(&self) -> bool {
        self.rate <= SPARSE && matches!(self.finder, Finder::Packed(_))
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
            Finder::Special(special) => special.find(text, from, &mut Accounts::default()),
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

/// What a thread has learnt from the texts that it has seen lately.
#[derive(Debug)]
pub(crate) struct PrefilterState {
    pub accounts: Accounts,
    sample: Option<Box<Sample>>,
    /// One that was chosen from a sample.
    adapted: Option<Box<Prefilter>>,
}

impl PrefilterState {
    /// For a pattern with so many states.
    pub fn new(states: usize) -> PrefilterState {
        PrefilterState { accounts: Accounts::new(Choice::new(states)), sample: None, adapted: None }
    }

    #[inline(always)]
    pub fn is_adapted(&self) -> bool {
        self.adapted.is_some()
    }

    /// The prefilter to use, if `first` is the one that was chosen with no sample.
    #[inline(always)]
    pub fn current<'a>(
        &'a mut self,
        first: Option<&'a Prefilter>,
    ) -> Option<(&'a Prefilter, &'a mut Accounts)> {
        Some((self.adapted.as_deref().or(first)?, &mut self.accounts))
    }

    /// Samples the text that is `ahead`, and chooses again once the sample is large enough.
    pub fn adapt(&mut self, ahead: &[u8], build: impl FnOnce(&Frequencies) -> Option<Prefilter>) {
        if let Some(frequencies) = self.sample.get_or_insert_default().add(ahead) {
            (self.sample, self.adapted) = (None, build(&frequencies).map(Box::new));
            self.accounts.reopen();
        }
    }
}
