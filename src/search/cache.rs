//! What one thread keeps between searches with one regex: automata and scratch space, no results.

use super::names::LocalNames;
use super::probes::Probes;
use crate::dfa::{Batch, Dfa, Trail};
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
}

#[derive(Debug)]
pub(super) struct Cache {
    /// For each [`Role`], made when first needed.
    pub dfas: [Option<Box<Dfa>>; 5],
    pub probes: Probes,
    pub prefilter: PrefilterState,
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
    pub fn dfa_bytes(&self) -> usize {
        self.dfas.iter().flatten().map(|dfa| dfa.cached_bytes()).sum()
    }
}
