//! What one thread keeps between searches with one regex: automata and scratch space, no results.

use std::sync::Arc;

use super::gauge::{Gauge, Odds};
use super::names::LocalNames;
use super::plan::Plan;
use super::probes::Probes;
use crate::dfa::{Batch, Dfa, Notes, Trail};
use crate::nfa::{Mark, Preference, Shape, Simulation};

/// The DFAs of a regex, each made when first needed.
#[derive(Debug, Default)]
pub(super) struct Dfas {
    leftmost: Option<Box<Dfa>>,
    every: Option<Box<Dfa>>,
    backward: Option<Box<Dfa>>,
    groups: Option<Box<Dfa>>,
    unfinished: Option<Box<Dfa>>,
}

impl Dfas {
    /// Finds where the leftmost match ends.
    #[inline]
    pub fn leftmost(&mut self, plan: &Plan) -> &mut Dfa {
        self.leftmost.get_or_insert_with(|| plan.dfa(Shape::Forward, plan.settings.preference()))
    }

    /// Finds where every match ends.
    #[inline]
    pub fn every(&mut self, plan: &Plan) -> &mut Dfa {
        self.every.get_or_insert_with(|| plan.dfa(Shape::Forward, Preference::All))
    }

    /// Finds where every match starts.
    #[inline]
    pub fn backward(&mut self, plan: &Plan) -> &mut Dfa {
        self.backward.get_or_insert_with(|| plan.dfa(Shape::Backward, Preference::All))
    }

    #[inline]
    pub fn groups(&mut self, plan: &Plan) -> &mut Dfa {
        self.groups.get_or_insert_with(|| plan.dfa(Shape::Capturing, plan.settings.preference()))
    }

    /// Finds, reading backward, where every beginning of a match starts.
    pub fn unfinished(&mut self, plan: &Plan) -> &mut Dfa {
        self.unfinished.get_or_insert_with(|| {
            let nfa = plan.program.nfa(Shape::Backward).starting_anywhere();
            let machine = (Arc::clone(&plan.program), Arc::new(nfa));
            Box::new(Dfa::new(machine, Preference::All, Notes::None, plan.dfa_config()))
        })
    }

    #[cfg(feature = "tuning")]
    pub fn steps(&self) -> u64 {
        let all = [&self.leftmost, &self.every, &self.backward, &self.groups, &self.unfinished];
        all.into_iter().flatten().map(|dfa| dfa.steps).sum()
    }
}

#[derive(Debug)]
pub(super) struct Cache {
    pub dfas: Dfas,
    pub probes: Probes,
    pub gauge: Gauge,
    pub odds: Odds,
    pub batch: Batch,
    pub trail: Trail,
    pub simulation: Option<Box<Simulation>>,
    pub spare_marks: Vec<Mark>,
    pub names: Option<LocalNames>,
}

impl Cache {
    #[cold]
    pub fn new(plan: &Plan) -> Cache {
        let has_names = plan.names.has_any();
        Cache {
            dfas: Dfas::default(),
            probes: Probes::new(&plan.program, plan.dfa_config()),
            gauge: Gauge::default(),
            odds: Odds::default(),
            batch: Batch::default(),
            trail: Trail::default(),
            simulation: None,
            spare_marks: Vec::new(),
            names: has_names.then(|| Arc::new(Arc::clone(&plan.names))),
        }
    }
}
