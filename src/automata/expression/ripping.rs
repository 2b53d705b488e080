//! One elimination of a machine as it stands, a state at a time, for showing the work.

use super::algebra::{Algebra, EMPTY_WORD};
use super::gnfa::{Gnfa, Room};
use super::search::best_order;
use super::{Notation, checked, print};
use crate::automata::error::{Error, Result};
use crate::automata::limits::Limits;
use crate::automata::machine::Nfa;
use crate::automata::names::{quote, unused_name};
use crate::hash::FastSet;

pub(in crate::automata) struct Ripping {
    gnfa: Gnfa,
    algebra: Algebra,
    room: Room,
    notation: Notation,
    limits: Limits,
}

impl Ripping {
    /// Rips the states in `order`, then the rest in a good order, and returns the last label.
    /// `watch` is called before the first state is ripped, and with each one after it is.
    pub fn run(
        nfa: &Nfa,
        order: &[usize],
        notation: Notation,
        mut watch: impl FnMut(Option<usize>, &mut Ripping) -> Result<()>,
    ) -> Result<String> {
        let mut listed = FastSet::default();
        if let Some(&twice) = order.iter().find(|&&state| !listed.insert(nfa.id(state))) {
            let name = quote(&nfa.name(twice));
            return Err(Error::invalid(format!("the order lists the state {name} twice")));
        }
        let (mut algebra, limits) = (Algebra::new(&nfa.alphabet), nfa.limits);
        let gnfa = Gnfa::new(nfa, &vec![true; nfa.state_count()], &mut algebra);
        let mut this =
            Ripping { room: gnfa.room(&algebra, limits), gnfa, algebra, notation, limits };
        watch(None, &mut this)?;
        let mut rip_all = |states: &[usize], this: &mut Ripping| {
            states.iter().try_for_each(|&state| {
                this.gnfa.rip(state, &mut this.algebra, this.room)?;
                watch(Some(state), this)
            })
        };
        rip_all(order, &mut this)?;
        rip_all(&this.good_order()?, &mut this)?;
        let label = this.gnfa.label(this.gnfa.start(), this.gnfa.accept());
        checked(print::print(&mut this.algebra, label, notation, limits)?, notation)
    }

    /// The name of each state, with the added start and accept states last.
    pub fn names(nfa: &Nfa) -> Vec<String> {
        let added = ["start", "accept"].map(|name| unused_name(name, |it| nfa.state(it).is_some()));
        nfa.states().map(|state| nfa.names.member(state).into_owned()).chain(added).collect()
    }

    /// A good order for the states that are left.
    fn good_order(&mut self) -> Result<Vec<usize>> {
        let (easy, core) = best_order(self.gnfa.clone(), &mut self.algebra, self.limits)?;
        self.room = self.gnfa.room(&self.algebra, self.limits);
        Ok([&easy[..], &core.states[..core.len()]].concat())
    }

    /// Every arrow as (from, label, to). The added start and accept states are numbered last.
    pub fn arrows(&mut self) -> Result<Vec<(usize, String, usize)>> {
        let written = |(from, label, to)| {
            let notation = if label == EMPTY_WORD { Notation::Textbook } else { self.notation };
            Ok((from, print::print(&mut self.algebra, label, notation, self.limits)?, to))
        };
        self.gnfa.arrows().map(written).collect()
    }
}
