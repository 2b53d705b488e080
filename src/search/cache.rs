//! What one thread keeps between searches with one regex: automata and scratch space, no results.

use std::ops::Range;

use super::names::LocalNames;
use super::probes::Probes;
use crate::dfa::{Batch, Chunk, Dfa, Trail};
use crate::nfa::{Mark, Simulation};
use crate::payoff::Payoff;
use crate::prefilter::PrefilterState;

/// What one of a regex's DFAs is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// Finds where the leftmost match ends.
    Leftmost,
    /// Finds where every match ends.
    Every,
    /// Finds where every match starts.
    Reverse,
    Groups,
    /// Finds, in reverse, where every beginning of a match starts.
    Unfinished,
    /// Is stepped in lanes. It never holds a paused search.
    Lanes,
}

/// What skimming keeps.
#[derive(Debug, Default)]
pub(super) struct SkimState {
    pub payoff: Payoff,
    pub chunk: Option<Box<Chunk>>,
    /// These two are about the current text: the places in the chunk, and where skimming may begin.
    pub covered: Range<usize>,
    pub prelude_end: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Cache {
    /// For each [`Role`], made when first needed.
    pub dfas: [Option<Box<Dfa>>; 6],
    pub probes: Probes,
    pub prefilter: PrefilterState,
    pub skim: SkimState,
    /// Of finding a match and its groups in one pass.
    pub one_pass: Payoff,
    /// Of finding all the patterns of a set with one DFA, and not one by one.
    pub joint_matches: Payoff,
    pub batch: Batch,
    pub trail: Trail,
    pub simulation: Option<Box<Simulation>>,
    pub spare_marks: Vec<Mark>,
    pub names: Option<LocalNames>,
}

impl Cache {
    #[inline(always)]
    pub fn forget_text(&mut self) {
        self.probes.forget_text();
        self.prefilter.accounts.choice.forget_text();
        (self.skim.covered.end, self.skim.prelude_end) = (0, None);
    }

    pub fn dfa_bytes(&self) -> usize {
        self.dfas.iter().flatten().map(|dfa| dfa.cached_bytes()).sum::<usize>()
            + self.probes.dfa_bytes()
    }
}
