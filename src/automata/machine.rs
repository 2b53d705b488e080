//! The 5-tuple in memory, and the worklist that every construction builds one with.

use std::borrow::Cow;
use std::hash::Hash;
use std::ops::Range;
use std::sync::OnceLock;

use super::alphabet::{Alphabet, ColumnId, EPSILON};
use super::error::{Error, Result};
use super::limits::{Budget, Limits};
use super::names::{Names, mention};
use crate::hash::FastMap;
use crate::nfa::{State, StateId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    pub column: ColumnId,
    pub target: StateId,
}

/// A move, with the state that it leaves.
pub(super) type Edge = (StateId, ColumnId, StateId);

/// A nondeterministic finite automaton, which may have ε-moves.
///
/// Methods that take a state's number panic if it is not below [`Nfa::state_count`].
#[derive(Clone, Debug)]
pub struct Nfa {
    pub(super) alphabet: Alphabet,
    pub(super) names: Names,
    pub(super) start: StateId,
    pub(super) accepting: Vec<bool>,
    pub(super) limits: Limits,
    /// Each state's moves in order, one state after another.
    moves: Vec<Move>,
    /// Where each state's moves begin, and where the last one's end.
    offsets: Vec<usize>,
    /// The ε-moves, in the form that the engine's closure walks.
    pub(super) epsilon_graph: OnceLock<Vec<State>>,
}

impl Nfa {
    /// A machine with no states yet, which will start at the first.
    fn blank(alphabet: Alphabet, limits: Limits) -> Nfa {
        Nfa {
            alphabet,
            names: Names::Numbered,
            start: 0,
            accepting: Vec::new(),
            limits,
            moves: Vec::new(),
            offsets: vec![0],
            epsilon_graph: OnceLock::new(),
        }
    }

    fn push_state(&mut self, accepting: bool, moves: &mut Vec<Move>) {
        moves.sort_unstable();
        moves.dedup();
        self.moves.append(moves);
        self.offsets.push(self.moves.len());
        self.accepting.push(accepting);
    }

    /// A machine with numbered states, one for each of `accepting`.
    pub(super) fn from_edges(
        alphabet: Alphabet,
        start: StateId,
        accepting: Vec<bool>,
        mut edges: Vec<Edge>,
        limits: Limits,
    ) -> Nfa {
        edges.sort_unstable();
        edges.dedup();
        let begin = |state: usize| edges.partition_point(|edge| (edge.0 as usize) < state);
        let offsets = (0..=accepting.len()).map(begin).collect();
        let moves = edges.into_iter().map(|(_, column, target)| Move { column, target }).collect();
        Nfa { start, accepting, moves, offsets, ..Nfa::blank(alphabet, limits) }
    }

    /// Builds the machine that is reachable from `start`, breadth first. `visit` lists a state's
    /// moves and says whether it accepts. Also returns what each state stands for.
    pub(super) fn explore<K: Copy + Eq + Hash>(
        alphabet: &Alphabet,
        budget: &mut Budget,
        start: K,
        mut visit: impl FnMut(K, &mut Vec<(ColumnId, K)>, &mut Budget) -> Result<bool>,
    ) -> Result<(Nfa, Vec<K>)> {
        let mut nfa = Nfa::blank(alphabet.clone(), budget.limits);
        let mut keys = vec![start];
        let mut ids = FastMap::from_iter([(start, 0)]);
        let (mut found, mut moves) = (Vec::new(), Vec::new());
        while let Some(&key) = keys.get(nfa.state_count()) {
            let accepting = visit(key, &mut found, budget)?;
            budget.store(2 * found.len())?;
            moves.extend(found.drain(..).map(|(column, key)| {
                let target = *ids.entry(key).or_insert_with(|| {
                    keys.push(key);
                    keys.len() as StateId - 1
                });
                Move { column, target }
            }));
            budget.allow_states(keys.len())?;
            nfa.push_state(accepting, &mut moves);
        }
        Ok((nfa, keys))
    }

    pub(super) fn named(self, names: Names) -> Nfa {
        Nfa { names, ..self }
    }

    /// This machine with other limits on what is made from it.
    pub fn with_limits(self, limits: Limits) -> Nfa {
        Nfa { limits, ..self }
    }

    /// This machine over `alphabet`. Classes lose their members that are outside it, but a move on
    /// a single symbol that is outside it is an error.
    pub fn with_alphabet(&self, alphabet: &Alphabet) -> Result<Nfa> {
        let symbol = |id: ColumnId| self.alphabet.columns().get(id as usize)?.symbol();
        for (from, column, _) in self.edges() {
            if let Some(symbol) = symbol(column).filter(|it| !alphabet.contains(it)) {
                let place = format!("state {}", mention(&self.names.get(from)));
                return Err(Error::outside(&symbol, alphabet).at(place));
            }
        }
        Ok(self.over(&alphabet.split_by(&self.alphabet))?.into_owned())
    }

    /// This machine over an alphabet whose columns do not straddle its own.
    pub(super) fn over(&self, finer: &Alphabet) -> Result<Cow<'_, Nfa>> {
        if finer.columns() == self.alphabet.columns() {
            return Ok(Cow::Borrowed(self));
        }
        let mut parts = vec![Vec::new(); self.alphabet.columns().len()];
        for (id, column) in finer.ids().zip(finer.columns()) {
            if let Some(whole) = self.alphabet.find_column(column) {
                parts[whole as usize].push(id);
            }
        }
        let mut budget = Budget::new(self.limits);
        let (mut nfa, mut moves) = (Nfa::blank(finer.clone(), self.limits), Vec::new());
        for state in self.states() {
            for &Move { column, target } in self.moves(state) {
                let parts = parts.get(column as usize).map_or(&[EPSILON][..], Vec::as_slice);
                budget.store(2 * parts.len())?;
                moves.extend(parts.iter().map(|&column| Move { column, target }));
            }
            nfa.push_state(self.accepts_at(state), &mut moves);
        }
        Ok(Cow::Owned(Nfa { start: self.start, names: self.names.clone(), ..nfa }))
    }

    /// Both machines over the union of their alphabets.
    pub(super) fn aligned<'a>(&'a self, other: &'a Nfa) -> Result<[Cow<'a, Nfa>; 2]> {
        let alphabet = self.alphabet.union(&other.alphabet);
        Ok([self.over(&alphabet)?, other.over(&alphabet)?])
    }

    /// This machine and `others`, over the union of their alphabets.
    pub(super) fn aligned_with<'a>(
        &'a self,
        others: impl IntoIterator<Item = &'a Nfa>,
    ) -> Result<Vec<Cow<'a, Nfa>>> {
        let all: Vec<&Nfa> = [self].into_iter().chain(others).collect();
        let alphabet =
            all.iter().fold(self.alphabet.clone(), |union, it| union.union(&it.alphabet));
        all.into_iter().map(|nfa| nfa.over(&alphabet)).collect()
    }

    /// Σ.
    pub fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    /// The number of states, which is at least one.
    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    /// The name of `state`, which no other state has.
    pub fn name(&self, state: usize) -> Cow<'_, str> {
        self.names.get(self.id(state))
    }

    /// The number of the state with this name.
    pub fn state(&self, name: &str) -> Option<usize> {
        self.states().position(|state| self.names.get(state) == name)
    }

    /// The start state.
    pub fn start(&self) -> usize {
        self.start as usize
    }

    /// Whether `state` is an accept state.
    pub fn is_accepting(&self, state: usize) -> bool {
        self.accepting[state]
    }

    /// Every move as (from, column, to). The column indexes [`Alphabet::labels`], or is `None` for ε.
    pub fn transitions(&self) -> impl Iterator<Item = (usize, Option<usize>, usize)> {
        self.edges().map(|(from, column, to)| {
            (from as usize, (column != EPSILON).then_some(column as usize), to as usize)
        })
    }

    /// Whether there is no ε-move and no choice of moves. Moves may be missing.
    pub fn is_deterministic(&self) -> bool {
        let has_choice =
            |state| self.moves(state).windows(2).any(|pair| pair[0].column == pair[1].column);
        !self.has_epsilon() && !self.states().any(has_choice)
    }

    /// Whether this is a DFA with no move missing.
    pub(super) fn is_complete_dfa(&self) -> bool {
        self.moves.len() == self.state_count() * self.alphabet.columns().len()
            && self.is_deterministic()
    }

    pub(super) fn has_epsilon(&self) -> bool {
        self.moves.iter().any(|it| it.column == EPSILON)
    }

    pub(super) fn id(&self, state: usize) -> StateId {
        assert!(state < self.state_count(), "the machine has no state {state}");
        state as StateId
    }

    pub(super) fn states(&self) -> Range<StateId> {
        0..self.state_count() as StateId
    }

    pub(super) fn accepts_at(&self, state: StateId) -> bool {
        self.accepting[state as usize]
    }

    pub(super) fn accepts_any(&self, states: &[StateId]) -> bool {
        states.iter().any(|&state| self.accepts_at(state))
    }

    pub(super) fn accept_states(&self) -> impl Iterator<Item = StateId> {
        self.states().filter(|&state| self.accepts_at(state))
    }

    pub(super) fn moves(&self, state: StateId) -> &[Move] {
        &self.moves[self.offsets[state as usize]..self.offsets[state as usize + 1]]
    }

    pub(super) fn targets(
        &self,
        state: StateId,
        column: ColumnId,
    ) -> impl Iterator<Item = StateId> {
        let moves = self.moves(state);
        let from_column = &moves[moves.partition_point(|it| it.column < column)..];
        from_column.iter().take_while(move |it| it.column == column).map(|it| it.target)
    }

    /// The moves of `state` by target, as a diagram draws them.
    pub(super) fn arrows(&self, state: StateId) -> Vec<(StateId, Vec<ColumnId>)> {
        let mut moves = self.moves(state).to_vec();
        moves.sort_by_key(|it| it.target);
        let arrow = |run: &[Move]| (run[0].target, run.iter().map(|it| it.column).collect());
        moves.chunk_by(|a, b| a.target == b.target).map(arrow).collect()
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = Edge> {
        let leaving = |from| self.moves(from).iter().map(move |it| (from, it.column, it.target));
        self.states().flat_map(leaving)
    }

    /// This machine with every arrow turned round, and nothing else changed.
    pub(super) fn transposed(&self) -> Nfa {
        let edges = self.edges().map(|(from, column, to)| (to, column, from)).collect();
        self.with_edges(self.accepting.clone(), edges)
    }

    /// The same states with other moves.
    pub(super) fn with_edges(&self, accepting: Vec<bool>, edges: Vec<Edge>) -> Nfa {
        Nfa::from_edges(self.alphabet.clone(), self.start, accepting, edges, self.limits)
            .named(self.names.clone())
    }
}
