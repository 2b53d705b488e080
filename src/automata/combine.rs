//! The closure operations. Machines are combined over the union of their alphabets.

use std::sync::Arc;

use super::alphabet::EPSILON;
use super::dfa::Dfa;
use super::error::Result;
use super::interner::Interner;
use super::limits::Budget;
use super::machine::{Edge, Nfa};
use super::names::{Names, unused_name};
use crate::nfa::StateId;

impl Nfa {
    /// The words of either machine: a new start state with ε-moves to both.
    pub fn union(&self, other: &Nfa) -> Result<Nfa> {
        self.union_all([other])
    }

    /// The words of this machine or any of `others`: one new start state with ε-moves to them all.
    pub fn union_all<'a>(&'a self, others: impl IntoIterator<Item = &'a Nfa>) -> Result<Nfa> {
        let parts = self.aligned_with(others)?;
        let mut joined = Joined::with_new_start(false);
        for part in &parts {
            let start = joined.add(part) + part.start;
            joined.edges.push((0, EPSILON, start));
        }
        Ok(joined.finish(0))
    }

    /// A word of this machine, then one of `other`: ε-moves from our accept states to its start.
    pub fn concat(&self, other: &Nfa) -> Result<Nfa> {
        self.concat_all([other])
    }

    /// A word of this machine, then one of each of `others` in turn.
    pub fn concat_all<'a>(&'a self, others: impl IntoIterator<Item = &'a Nfa>) -> Result<Nfa> {
        let parts = self.aligned_with(others)?;
        let (mut joined, mut ends) = (Joined::default(), Vec::new());
        for part in &parts {
            let offset = joined.add(part);
            for end in ends.drain(..) {
                joined.accepting[end as usize] = false;
                joined.edges.push((end, EPSILON, offset + part.start));
            }
            ends.extend(part.accept_states().map(|state| offset + state));
        }
        Ok(joined.finish(self.start))
    }

    /// Any number of words in a row: a new accepting start state, and ε-moves back to the old one.
    pub fn star(&self) -> Nfa {
        let mut joined = Joined::with_new_start(true);
        let offset = joined.add(self);
        let sources = self.accept_states().map(|state| state + offset).chain([0]);
        joined.edges.extend(sources.map(|state| (state, EPSILON, self.start + offset)));
        joined.finish(0)
    }

    /// The words backwards: every arrow is turned round. A new start state is added unless there
    /// is exactly one accept state.
    pub fn reverse(&self) -> Nfa {
        let mut turned = self.transposed();
        turned.accepting = self.states().map(|state| state == self.start).collect();
        let starts: Vec<StateId> = self.accept_states().collect();
        if let [only] = starts[..] {
            turned.start = only;
            return turned;
        }
        let mut joined = Joined::with_new_start(false);
        let offset = joined.add(&turned);
        joined.edges.extend(starts.iter().map(|state| (0, EPSILON, state + offset)));
        joined.finish(0)
    }

    /// The words of both machines, by the product construction.
    pub fn intersection(&self, other: &Nfa) -> Result<Dfa> {
        self.intersection_all([other])
    }

    /// The words that this machine and all of `others` accept. Its states are tuples of theirs.
    pub fn intersection_all<'a>(
        &'a self,
        others: impl IntoIterator<Item = &'a Nfa>,
    ) -> Result<Dfa> {
        product(&self.factors(others)?, Others::Accept)
    }

    /// The words of this machine that `other` rejects, by the product construction.
    ///
    /// ```
    /// use rxmatch::automata::Nfa;
    ///
    /// let names = Nfa::from_pattern("[a-z]+")?.difference(&Nfa::from_pattern("if|else")?)?;
    /// assert!(names.accepts("iff") && !names.accepts("if"));
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn difference(&self, other: &Nfa) -> Result<Dfa> {
        product(&self.factors([other])?, Others::Reject)
    }

    /// The words over Σ that this machine rejects.
    ///
    /// ```
    /// use rxmatch::automata::Nfa;
    ///
    /// let only_a = Nfa::from_pattern("a*")?.with_alphabet(&"ab".parse()?)?;
    /// assert_eq!(only_a.complement()?.to_regex()?, "a*b[ab]*");
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn complement(&self) -> Result<Dfa> {
        let mut dfa = self.some_dfa()?;
        dfa.0.accepting.iter_mut().for_each(|accepts| *accepts = !*accepts);
        Ok(dfa)
    }

    /// This machine with its own names if it is deterministic, or else its minimal DFA.
    fn some_dfa(&self) -> Result<Dfa> {
        if self.is_deterministic() { self.clone().try_into() } else { self.minimize() }
    }

    /// The DFAs over one alphabet that a product of this machine and `others` is made from.
    pub(super) fn factors<'a>(
        &'a self,
        others: impl IntoIterator<Item = &'a Nfa>,
    ) -> Result<Vec<Dfa>> {
        self.aligned_with(others)?.iter().map(|nfa| nfa.some_dfa()).collect()
    }
}

/// What the other factors must do with a word that the first accepts, for a product to accept it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Others {
    Accept,
    Reject,
}

/// The reachable part of the product of `factors`, of which there is at least one.
pub(super) fn product(factors: &[Dfa], others: Others) -> Result<Dfa> {
    let mut tuple: Vec<StateId> = factors.iter().map(|dfa| dfa.start).collect();
    let mut tuples = Interner::starting_with(&tuple);
    let (alphabet, budget) = (&factors[0].alphabet, &mut Budget::new(factors[0].limits));
    let (nfa, ids) = Nfa::explore(alphabet, budget, 0, |id, moves, budget| {
        let states = tuples.get(id);
        let members = || factors.iter().zip(states.iter().copied());
        for column in alphabet.ids() {
            tuple.clear();
            tuple.extend(members().map(|(dfa, state)| dfa.target(state, column)));
            moves.push((column, tuples.id(&tuple, budget)?));
        }
        let mut answers = members().map(|(dfa, state)| dfa.accepts_at(state));
        Ok(answers.next() == Some(true) && answers.all(|it| it == (others == Others::Accept)))
    })?;
    let names = factors.iter().map(|dfa| dfa.names.clone()).collect();
    let members = ids.into_iter().flat_map(|id| tuples.get(id).to_vec()).collect();
    Ok(Dfa(nfa.named(Names::Tuples(Arc::new((names, members))))))
}

/// Machines over one alphabet, laid side by side.
#[derive(Default)]
struct Joined<'a> {
    has_new_start: bool,
    parts: Vec<&'a Nfa>,
    accepting: Vec<bool>,
    edges: Vec<Edge>,
}

impl<'a> Joined<'a> {
    fn with_new_start(accepts: bool) -> Joined<'a> {
        Joined { has_new_start: true, accepting: vec![accepts], ..Joined::default() }
    }

    /// Returns what has been added to the numbers of its states.
    fn add(&mut self, part: &'a Nfa) -> StateId {
        let offset = self.accepting.len() as StateId;
        self.accepting.extend(&part.accepting);
        self.edges.extend(part.edges().map(|(from, it, to)| (from + offset, it, to + offset)));
        self.parts.push(part);
        offset
    }

    fn finish(self, start: StateId) -> Nfa {
        let names = self.names();
        let Nfa { alphabet, limits, .. } = self.parts[0];
        Nfa::from_edges(alphabet.clone(), start, self.accepting, self.edges, *limits).named(names)
    }

    /// Names that someone chose are kept. Made-up ones are not worth keeping.
    fn names(&self) -> Names {
        if !self.parts.iter().any(|part| matches!(part.names, Names::Given(_))) {
            return Names::Numbered;
        }
        let of_part = |part: &&'a Nfa| {
            let part = *part;
            part.states().map(|state| part.names.get(state).into_owned())
        };
        let mut names: Vec<String> = self.parts.iter().flat_map(of_part).collect();
        if self.has_new_start {
            names.insert(0, unused_name("s", |name| names.iter().any(|it| it == name)));
        }
        Names::made_distinct(names)
    }
}
