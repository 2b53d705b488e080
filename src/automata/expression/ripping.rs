//! One elimination of a machine as it stands, a state at a time, for showing the work.

use super::algebra::{Algebra, EMPTY_WORD};
use super::gnfa::{Gnfa, Room};
use super::search::best_order;
use super::{Notation, checked, print};
use crate::automata::error::Result;
use crate::automata::limits::Limits;
use crate::automata::machine::Nfa;

pub(in crate::automata) struct Ripping {
    gnfa: Gnfa,
    algebra: Algebra,
    room: Room,
    notation: Notation,
    limits: Limits,
}

impl Ripping {
    /// The added start state has the number after the machine's last, and the accept state the next.
    pub fn new(nfa: &Nfa, notation: Notation) -> Ripping {
        let mut algebra = Algebra::new(&nfa.alphabet);
        let gnfa = Gnfa::new(nfa, &vec![true; nfa.state_count()], &mut algebra);
        Ripping {
            room: gnfa.room(&algebra, nfa.limits),
            gnfa,
            algebra,
            notation,
            limits: nfa.limits,
        }
    }

    pub fn rip(&mut self, state: usize) -> Result<()> {
        self.gnfa.rip(state, &mut self.algebra, self.room).map(drop)
    }

    /// A good order for the states that are left.
    pub fn good_order(&mut self) -> Result<Vec<usize>> {
        let (easy, core) = best_order(self.gnfa.clone(), &mut self.algebra, self.limits)?;
        self.room = self.gnfa.room(&self.algebra, self.limits);
        Ok([&easy[..], &core.states[..core.len()]].concat())
    }

    /// Every arrow as (from, label, to).
    pub fn arrows(&mut self) -> Result<Vec<(usize, String, usize)>> {
        let written = |(from, label, to)| {
            let notation = if label == EMPTY_WORD { Notation::Textbook } else { self.notation };
            Ok((from, print::print(&mut self.algebra, label, notation, self.limits)?, to))
        };
        self.gnfa.arrows().map(written).collect()
    }

    /// The label from start to accept.
    pub fn result(&mut self) -> Result<String> {
        let label = self.gnfa.label(self.gnfa.start(), self.gnfa.accept());
        checked(print::print(&mut self.algebra, label, self.notation, self.limits)?, self.notation)
    }
}
