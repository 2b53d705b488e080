//! A machine that is put together from a file whose moves come one by one, with Σ left unsaid.

use std::collections::{BTreeSet, HashMap};

use super::context::Context;
use super::labels::{MAX_CLASS, Sequence};
use crate::automata::alphabet::{Alphabet, COLUMN_BYTES, Column, ColumnId, EPSILON};
use crate::automata::error::{Error, Result};
use crate::automata::limits::{Budget, Memory};
use crate::automata::machine::Nfa;
use crate::automata::names::Names;
use crate::automata::tuple::States;
use crate::nfa::StateId;
use crate::unicode::CharSet;

/// About what a symbol of a label takes to hold, with the state that may follow it.
pub(super) const SYMBOL_BYTES: usize = 250;

/// About what a move of the finished machine takes while it is built.
const EDGE_BYTES: usize = 40;

#[derive(Default)]
pub(super) struct Draft {
    /// Σ as the file gives it. Moves may add to it.
    pub declared: Option<Alphabet>,
    pub start: Option<StateId>,
    /// Names may repeat in some formats, so states go by a key.
    keys: HashMap<String, StateId>,
    names: Vec<String>,
    accepting: Vec<bool>,
    moves: Vec<(StateId, Sequence, StateId)>,
}

impl Draft {
    pub fn find(&self, key: &str) -> Option<StateId> {
        self.keys.get(key).copied()
    }

    /// A state that has no key. These come after all that have one.
    pub fn add_state(&mut self, name: String) -> StateId {
        self.names.push(name);
        self.accepting.push(false);
        self.names.len() as StateId - 1
    }

    /// The state with this key, which is given `name` if it is new.
    pub fn state(&mut self, key: &str, name: &str, context: &mut Context<'_>) -> Result<StateId> {
        if let Some(known) = self.find(key) {
            return Ok(known);
        }
        context.memory.take(States::bytes_for(key) + 2 * name.len())?;
        context.states.push((context.place, false));
        let state = self.add_state(name.to_owned());
        self.keys.insert(key.to_owned(), state);
        Ok(state)
    }

    pub fn set_start(&mut self, state: StateId) -> Result<()> {
        match self.start.replace(state) {
            Some(other) if other != state => Err(Error::invalid("a second start state")),
            _ => Ok(()),
        }
    }

    pub fn accept(&mut self, state: StateId) {
        self.accepting[state as usize] = true;
    }

    pub fn add_move(
        &mut self,
        from: StateId,
        read: Sequence,
        to: StateId,
        memory: &mut Memory,
    ) -> Result<()> {
        let ranges = read.iter().filter_map(Column::chars).map(|set| set.ranges().len());
        memory.take(SYMBOL_BYTES * read.len().max(1) + 16 * ranges.sum::<usize>())?;
        self.moves.push((from, read, to));
        Ok(())
    }

    /// `remedy` says how the format marks a start state.
    pub fn finish(mut self, remedy: &str, context: &mut Context<'_>) -> Result<Nfa> {
        context.lists_alphabet = self.declared.is_some();
        let memory = &mut context.memory;
        let start =
            self.start.ok_or_else(|| Error::invalid(format!("no start state: {remedy}")))?;
        let alphabet = self.alphabet(memory)?;
        let mut edges = Vec::new();
        for (mut from, read, to) in std::mem::take(&mut self.moves) {
            edges.extend(read.is_empty().then_some((from, EPSILON, to)));
            for (index, symbols) in read.iter().enumerate() {
                // A sequence passes through a new state after each symbol but its last.
                let is_last = index + 1 == read.len();
                let next =
                    if is_last { to } else { self.add_state(format!("t{}", self.names.len())) };
                let columns: Vec<ColumnId> = alphabet.parts_of(symbols);
                memory.take(EDGE_BYTES * columns.len())?;
                edges.extend(columns.into_iter().map(|column| (from, column, next)));
                from = next;
            }
        }
        let nfa = Nfa::from_edges(alphabet, start, self.accepting, edges, memory.limits());
        Ok(nfa.named(Names::made_distinct(self.names)))
    }

    /// The declared Σ in its own order, if that is enough. A small class is listed unless it is there.
    fn alphabet(&self, memory: &mut Memory) -> Result<Alphabet> {
        let (mut symbols, mut classes) = (BTreeSet::new(), BTreeSet::new());
        for column in self.moves.iter().flat_map(|it| &it.1) {
            symbols.extend(column.symbol());
            classes.extend(column.class());
        }
        let has_classes = self.declared.as_ref().is_some_and(Alphabet::has_classes);
        for small in classes.iter().filter(|set| set.len() <= MAX_CLASS && !has_classes) {
            memory.take(COLUMN_BYTES * small.len())?;
            symbols.extend(small.units().filter_map(char::from_u32).map(String::from));
        }
        classes.retain(|set| set.len() > MAX_CLASS || has_classes);
        let mut used = Alphabet::new(symbols)?;
        if !classes.is_empty() {
            let all =
                CharSet::from_ranges(classes.iter().flat_map(|set| set.ranges().iter().copied()));
            let apart = Alphabet::telling_apart(classes, &mut Budget::new(memory.limits()))?;
            used = used.union(&Alphabet::from_columns(vec![Column::Chars(all)]).split_by(&apart));
        }
        let Some(declared) = &self.declared else { return Ok(used) };
        let union = declared.union(&used);
        Ok(if union.symbol_count() == declared.symbol_count() {
            declared.split_by(&used)
        } else {
            union
        })
    }
}
