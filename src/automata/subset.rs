//! Sets of states: ε-closure, running a word, and the subset construction.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::alphabet::{ColumnId, EPSILON};
use super::dfa::Dfa;
use super::error::Result;
use super::limits::Budget;
use super::machine::Nfa;
use super::names::{Names, StateSet};
use crate::hash::FastMap;
use crate::nfa::{Check, Class, Closure, Graph, PatternId, Position, ProbeId};
use crate::nfa::{SetId, Sink, SlotId, State, StateId};

/// A machine's ε-moves as the engine's states. Node `q` fans out to the ε-targets of `q` and to a
/// `Match(q)`, so the matches that a walk reports are the members of the closure.
fn epsilon_graph(nfa: &Nfa) -> Vec<State> {
    let mut nodes: Vec<State> = nfa.states().map(State::Match).collect();
    for (from, _, to) in nfa.edges().filter(|edge| edge.1 == EPSILON) {
        nodes.push(nodes[from as usize]);
        nodes[from as usize] = State::Split(nodes.len() as StateId - 1, to);
    }
    nodes
}

/// The graph reads no symbols and asserts nothing: a machine's moves are looked up by column.
impl Graph for &[State] {
    fn state(self, id: StateId) -> State {
        self[id as usize]
    }

    fn contains(self, _: SetId, _: Class) -> bool {
        false
    }

    fn decide(self, _: Check, _: Position) -> std::result::Result<bool, ProbeId> {
        Ok(false)
    }
}

/// What the engine's step found.
#[derive(Default)]
struct Found {
    matches: Vec<PatternId>,
}

impl Sink for Found {
    fn probe(&mut self, _: ProbeId) -> bool {
        unreachable!("the graph asserts nothing");
    }

    fn thread(&mut self, _: StateId, _: &[SlotId]) {
        unreachable!("the graph reads no symbols");
    }

    fn accept(&mut self, pattern: PatternId, _: &[SlotId]) -> ControlFlow<()> {
        self.matches.push(pattern);
        ControlFlow::Continue(())
    }
}

/// Moves sets of states through a machine. The sets that it returns are sorted and ε-closed.
pub(super) struct Stepper<'a> {
    pub nfa: &'a Nfa,
    graph: &'a [State],
    closure: Closure,
    found: Found,
}

impl<'a> Stepper<'a> {
    pub fn new(nfa: &'a Nfa) -> Stepper<'a> {
        let graph = nfa.epsilon_graph.get_or_init(|| epsilon_graph(nfa));
        Stepper { nfa, graph, closure: Closure::default(), found: Found::default() }
    }

    pub fn close(&mut self, seeds: impl IntoIterator<Item = StateId>) -> &[StateId] {
        self.closure.begin_step();
        self.found.matches.clear();
        for seed in seeds {
            let anywhere = Position { read: 0, next: 0 };
            _ = self.closure.follow(self.graph, seed, anywhere, &mut self.found);
        }
        self.found.matches.sort_unstable();
        &self.found.matches
    }

    pub fn step(&mut self, set: &[StateId], column: ColumnId) -> &[StateId] {
        let nfa = self.nfa;
        self.close(set.iter().flat_map(|&state| nfa.targets(state, column)))
    }

    /// [`Stepper::step`], paid for.
    pub fn step_within(
        &mut self,
        set: &[StateId],
        column: ColumnId,
        budget: &mut Budget,
    ) -> Result<&[StateId]> {
        let (nfa, mut moves) = (self.nfa, 0);
        let targets = set.iter().flat_map(|&state| nfa.targets(state, column));
        self.close(targets.inspect(|_| moves += 1));
        budget.work(1 + set.len() + moves + self.closure.visited_count())?;
        Ok(&self.found.matches)
    }
}

/// The subset construction, a move at a time. Subset 0 is the start.
pub(super) struct Subsets<'a> {
    stepper: Stepper<'a>,
    pub sets: Vec<StateSet>,
    ids: FastMap<StateSet, StateId>,
}

impl<'a> Subsets<'a> {
    pub fn new(nfa: &'a Nfa) -> Subsets<'a> {
        let mut stepper = Stepper::new(nfa);
        let start = StateSet::from(stepper.close([nfa.start]));
        Subsets { stepper, sets: vec![start.clone()], ids: FastMap::from_iter([(start, 0)]) }
    }

    pub fn members(&self, subset: StateId) -> &[StateId] {
        &self.sets[subset as usize]
    }

    pub fn accepts(&self, subset: StateId) -> bool {
        self.stepper.nfa.accepts_any(self.members(subset))
    }

    pub fn next(
        &mut self,
        from: StateId,
        column: ColumnId,
        budget: &mut Budget,
    ) -> Result<StateId> {
        let set = self.stepper.step_within(&self.sets[from as usize], column, budget)?;
        if let Some(&id) = self.ids.get(set) {
            return Ok(id);
        }
        budget.store(set.len())?;
        let (set, id) = (StateSet::from(set), self.sets.len() as StateId);
        self.sets.push(set.clone());
        self.ids.insert(set, id);
        Ok(id)
    }
}

impl Nfa {
    /// The states that ε-moves alone reach from `states`, those included, in ascending order.
    pub fn epsilon_closure(&self, states: impl IntoIterator<Item = usize>) -> Vec<usize> {
        numbers(Stepper::new(self).close(states.into_iter().map(|state| self.id(state))))
    }

    /// The same states with no ε-moves: each takes over the moves and acceptance of its closure.
    pub fn without_epsilon(&self) -> Result<Nfa> {
        let (mut stepper, mut budget) = (Stepper::new(self), Budget::new(self.limits));
        let (mut accepting, mut edges) = (Vec::new(), Vec::new());
        for state in self.states() {
            let closure = stepper.close([state]);
            accepting.push(self.accepts_any(closure));
            for moves in closure.iter().map(|&member| self.moves(member)) {
                let moves = &moves[..moves.partition_point(|it| it.column != EPSILON)];
                budget.store(3 * moves.len())?;
                edges.extend(moves.iter().map(|it| (state, it.column, it.target)));
            }
            budget.work(stepper.closure.visited_count())?;
        }
        Ok(self.with_edges(accepting, edges))
    }

    /// Whether the machine accepts `word`, which [`Alphabet::word`](super::Alphabet::word) splits.
    pub fn accepts(&self, word: &str) -> bool {
        self.run(word).last().is_some_and(|set| self.accepts_any(&set))
    }

    /// The set of states before any symbol of `word`, and after each.
    ///
    /// ```
    /// use rxmatch::automata::Nfa;
    ///
    /// let nfa = Nfa::new(["p", "q"], ["a"], [("p", "a", "p"), ("p", "a", "q")], "p", ["q"])?;
    /// assert_eq!(nfa.trace("a").collect::<Vec<_>>(), [vec![0], vec![0, 1]]);
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn trace(&self, word: &str) -> impl Iterator<Item = Vec<usize>> {
        self.run(word).map(|set| numbers(&set))
    }

    pub(super) fn run(&self, word: &str) -> impl Iterator<Item = Vec<StateId>> {
        let word = self.alphabet.word(word);
        let columns: Vec<_> = word.symbols().iter().map(|it| self.alphabet.find(it)).collect();
        let (mut stepper, mut columns) = (Stepper::new(self), columns.into_iter());
        std::iter::successors(Some(stepper.close([self.start]).to_vec()), move |set| {
            Some(columns.next()?.map_or_else(Vec::new, |column| stepper.step(set, column).to_vec()))
        })
    }

    /// The subset construction. The states are the reachable subsets, named as sets, ∅ included.
    ///
    /// ```
    /// use rxmatch::automata::Nfa;
    ///
    /// let nfa = Nfa::new(["p", "q"], ["a"], [("p", "a", "p"), ("p", "a", "q")], "p", ["q"])?;
    /// let dfa = nfa.to_dfa()?;
    /// assert_eq!([dfa.name(0), dfa.name(1)], ["{p}", "{p,q}"]);
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn to_dfa(&self) -> Result<Dfa> {
        Ok(self.determinize(&mut Budget::new(self.limits))?.0)
    }

    /// The subset construction, with the members of each state.
    pub(super) fn determinize(&self, budget: &mut Budget) -> Result<(Dfa, Vec<StateSet>)> {
        let mut subsets = Subsets::new(self);
        // Subsets are numbered as they are first reached, and so are the states.
        let (nfa, _) = Nfa::explore(&self.alphabet, budget, 0, |subset, moves, budget| {
            for column in self.alphabet.ids() {
                moves.push((column, subsets.next(subset, column, budget)?));
            }
            Ok(subsets.accepts(subset))
        })?;
        let names = Names::Subsets(Arc::new((self.names.clone(), subsets.sets.clone())));
        Ok((Dfa(nfa.named(names).with_limits(self.limits)), subsets.sets))
    }
}

fn numbers(states: &[StateId]) -> Vec<usize> {
    states.iter().map(|&state| state as usize).collect()
}
