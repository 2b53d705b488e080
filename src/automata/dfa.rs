//! Machines that are known to be deterministic and complete.

use std::ops::Deref;

use super::alphabet::{ColumnId, EPSILON};
use super::error::{Error, Result};
use super::limits::Budget;
use super::machine::Nfa;
use super::names::{Names, mention};
use crate::nfa::StateId;

/// A deterministic finite automaton, with exactly one move for each state and symbol.
///
/// It dereferences to an [`Nfa`], where the operations are.
#[derive(Clone, Debug)]
pub struct Dfa(pub(super) Nfa);

impl Dfa {
    /// The machine (Q, Σ, δ, q₀, F), given as to [`Nfa::new`]. An ε-move or a choice of moves is an
    /// error. Missing moves lead to an added state, `∅`.
    ///
    /// ```
    /// use rxmatch::automata::Dfa;
    ///
    /// let moves = [("even", "a", "odd"), ("odd", "a", "even")];
    /// let even = Dfa::new(["even", "odd"], ["a"], moves, "even", ["even"])?;
    /// assert_eq!(even.to_regex()?, "(aa)*");
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn new<S: AsRef<str>>(
        states: impl IntoIterator<Item = S>,
        alphabet: impl IntoIterator<Item = S>,
        transitions: impl IntoIterator<Item = (S, S, S)>,
        start: S,
        accept: impl IntoIterator<Item = S>,
    ) -> Result<Dfa> {
        Nfa::new(states, alphabet, transitions, start, accept)?.try_into()
    }

    /// δ(`state`, `symbol`), or `None` if the symbol is outside Σ.
    pub fn next(&self, state: usize, symbol: &str) -> Option<usize> {
        Some(self.target(self.id(state), self.alphabet.find(symbol)?) as usize)
    }

    pub(super) fn target(&self, state: StateId, column: ColumnId) -> StateId {
        self.moves(state)[column as usize].target
    }
}

/// Keeps the states as they are, as [`Dfa::new`] does. [`Nfa::to_dfa`] determinises.
impl TryFrom<Nfa> for Dfa {
    type Error = Error;

    fn try_from(nfa: Nfa) -> Result<Dfa> {
        for state in nfa.states() {
            let mut runs = nfa.moves(state).chunk_by(|a, b| a.column == b.column);
            let cause = match runs.find(|run| run.len() > 1 || run[0].column == EPSILON) {
                None => continue,
                Some(run) if run[0].column == EPSILON => "an ε-move".to_owned(),
                Some(run) => format!("several moves on {}", nfa.alphabet.heading(run[0].column)),
            };
            let name = mention(&nfa.names.get(state));
            return Err(Error::invalid(format!("not a DFA: state {name} has {cause}")));
        }
        if nfa.is_complete_dfa() {
            return Ok(Dfa(nfa));
        }
        let dead = nfa.states().end;
        Budget::new(nfa.limits).store(3 * nfa.state_count() * nfa.alphabet.columns().len())?;
        let mut edges: Vec<_> = nfa.alphabet.ids().map(|column| (dead, column, dead)).collect();
        for state in nfa.states() {
            let edge = |column| (state, column, nfa.targets(state, column).next().unwrap_or(dead));
            edges.extend(nfa.alphabet.ids().map(edge));
        }
        let names = nfa.states().map(|state| nfa.names.get(state).into_owned());
        let names = Names::made_distinct(names.chain(["∅".to_owned()]));
        Ok(Dfa(nfa.with_edges([&nfa.accepting[..], &[false]].concat(), edges).named(names)))
    }
}

impl From<Dfa> for Nfa {
    fn from(dfa: Dfa) -> Nfa {
        dfa.0
    }
}

impl Deref for Dfa {
    type Target = Nfa;

    fn deref(&self) -> &Nfa {
        &self.0
    }
}
