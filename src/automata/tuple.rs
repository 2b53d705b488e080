//! Building a machine from named parts, as a caller or a file gives them.

use std::collections::HashMap;

use super::alphabet::{Alphabet, EPSILON};
use super::error::{Error, Result};
use super::limits::Limits;
use super::machine::{Edge, Nfa};
use super::names::{Names, mention};
use crate::nfa::StateId;

/// The states declared so far.
#[derive(Default)]
pub(super) struct States {
    names: Vec<String>,
    ids: HashMap<String, StateId>,
}

impl States {
    /// About the memory that declaring `name` takes.
    pub fn bytes_for(name: &str) -> usize {
        160 + 2 * name.len()
    }

    pub fn declare(&mut self, name: &str) -> Result<StateId> {
        let id = self.names.len() as StateId;
        if self.ids.insert(name.to_owned(), id).is_some() {
            return Err(Error::invalid(format!("the state {} is listed twice", mention(name))));
        }
        self.names.push(name.to_owned());
        Ok(id)
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn get(&self, name: &str) -> Option<StateId> {
        self.ids.get(name).copied()
    }

    pub fn find(&self, name: &str) -> Result<StateId> {
        self.get(name).ok_or_else(|| Error::invalid(format!("unknown state {}", mention(name))))
    }

    pub fn finish(
        self,
        alphabet: Alphabet,
        edges: Vec<Edge>,
        start: StateId,
        accept: &[StateId],
    ) -> Nfa {
        let mut accepting = vec![false; self.names.len()];
        accept.iter().for_each(|&state| accepting[state as usize] = true);
        Nfa::from_edges(alphabet, start, accepting, edges, Limits::default())
            .named(Names::Given(self.names.into()))
    }
}

impl Nfa {
    /// The machine (Q, Σ, δ, q₀, F). Each transition is (from, symbol, to), with `""` for ε.
    ///
    /// ```
    /// use rxmatch::automata::Nfa;
    ///
    /// let moves = [("p", "0", "p"), ("p", "1", "p"), ("p", "1", "q")];
    /// let ends_in_one = Nfa::new(["p", "q"], ["0", "1"], moves, "p", ["q"])?;
    /// assert!(ends_in_one.accepts("001") && !ends_in_one.accepts("10"));
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn new<S: AsRef<str>>(
        states: impl IntoIterator<Item = S>,
        alphabet: impl IntoIterator<Item = S>,
        transitions: impl IntoIterator<Item = (S, S, S)>,
        start: S,
        accept: impl IntoIterator<Item = S>,
    ) -> Result<Nfa> {
        let mut declared = States::default();
        states.into_iter().try_for_each(|name| declared.declare(name.as_ref()).map(drop))?;
        let alphabet = Alphabet::new(alphabet)?;
        let edge = |from: &str, symbol: &str, to: &str| -> Result<Edge> {
            let column = if symbol.is_empty() { Some(EPSILON) } else { alphabet.find(symbol) };
            let column = column.ok_or_else(|| Error::outside(symbol, &alphabet))?;
            Ok((declared.find(from)?, column, declared.find(to)?))
        };
        let mut edges = Vec::new();
        for (from, symbol, to) in transitions {
            let parts = (from.as_ref(), symbol.as_ref(), to.as_ref());
            let placed = |error: Error| error.at(format_args!("transition {parts:?}"));
            edges.push(edge(parts.0, parts.1, parts.2).map_err(placed)?);
        }
        let start = declared.find(start.as_ref()).map_err(|error| error.at("start"))?;
        let accept: Result<Vec<_>> =
            accept.into_iter().map(|name| declared.find(name.as_ref())).collect();
        Ok(declared.finish(alphabet, edges, start, &accept.map_err(|error| error.at("accept"))?))
    }
}
