//! Whether a language is empty or finite, and how many words it has.

use std::fmt;

use num_bigint::BigUint;

use super::alphabet::EPSILON;
use super::dfa::Dfa;
use super::error::Result;
use super::limits::Budget;
use super::machine::Nfa;
use crate::hash::FastMap;
use crate::nfa::StateId;

/// An exact number of words, however large. It displays in decimal.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Count(BigUint);

impl Count {
    /// The number, if it fits.
    pub fn to_u128(&self) -> Option<u128> {
        u128::try_from(&self.0).ok()
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Nfa {
    /// Whether the machine accepts no word at all.
    pub fn is_empty(&self) -> bool {
        !self.accepts_any(&self.postorder([self.start], &mut vec![false; self.state_count()]))
    }

    /// Whether the machine accepts finitely many words.
    pub fn is_finite(&self) -> bool {
        let (useful, component) = (self.useful_states(), self.components());
        !self.edges().any(|(from, column, to)| {
            let is_in_cycle = component[from as usize] == component[to as usize];
            column != EPSILON && is_in_cycle && useful[from as usize]
        })
    }

    /// For each state, one that stands for its strongly connected component (Kosaraju's algorithm).
    pub(super) fn components(&self) -> Vec<StateId> {
        let (turned, mut visited) = (self.transposed(), vec![false; self.state_count()]);
        let mut component = vec![0; self.state_count()];
        for root in self.postorder(self.states(), &mut visited.clone()).into_iter().rev() {
            for state in turned.postorder([root], &mut visited) {
                component[state as usize] = root;
            }
        }
        component
    }

    /// This machine without the states that are unreachable, or dead: those that lead to no accept
    /// state. The start state always stays, and so do the names and Σ.
    ///
    /// ```
    /// let complete = rxmatch::automata::Dfa::from_pattern("ab")?;
    /// assert_eq!((complete.state_count(), complete.trim().state_count()), (4, 3));
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn trim(&self) -> Nfa {
        let useful = self.useful_states();
        let kept: Vec<StateId> =
            self.states().filter(|&it| useful[it as usize] || it == self.start).collect();
        let number = |state: StateId| kept.partition_point(|&it| it < state) as StateId;
        let edges = self.edges().filter(|edge| useful[edge.0 as usize] && useful[edge.2 as usize]);
        let edges = edges.map(|(from, column, to)| (number(from), column, number(to))).collect();
        let accepting = kept.iter().map(|&state| self.accepts_at(state)).collect();
        Nfa::from_edges(self.alphabet.clone(), number(self.start), accepting, edges, self.limits)
            .named(self.names.select(kept))
    }

    /// The number of words, or `None` if there are infinitely many.
    ///
    /// ```
    /// use rxmatch::automata::Nfa;
    ///
    /// let times = Nfa::from_pattern("([01][0-9]|2[0-3]):[0-5][0-9]")?;
    /// assert_eq!(times.count_words()?.unwrap().to_u128(), Some(24 * 60));
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn count_words(&self) -> Result<Option<Count>> {
        if !self.is_finite() {
            return Ok(None);
        }
        let (dfa, mut budget) = (self.minimize()?, Budget::new(self.limits));
        let useful = dfa.useful_states();
        let mut ways = FastMap::from_iter([(dfa.start, BigUint::from(1_u8))]);
        let mut total = BigUint::ZERO;
        let mut visited: Vec<bool> = useful.iter().map(|&is_useful| !is_useful).collect();
        for state in dfa.postorder([dfa.start], &mut visited).into_iter().rev() {
            let here = ways.remove(&state).unwrap_or_default();
            dfa.pass_on(state, &here, &useful, &mut ways, &mut budget)?;
            if dfa.accepts_at(state) {
                total += here;
            }
        }
        Ok(Some(Count(total)))
    }

    /// The number of words that have exactly `length` symbols.
    pub fn count_words_of_length(&self, length: usize) -> Result<Count> {
        let (dfa, mut budget) = (self.minimize()?, Budget::new(self.limits));
        let useful = dfa.useful_states();
        let mut ways = FastMap::from_iter([(dfa.start, BigUint::from(1_u8))]);
        for _ in 0..length {
            for (state, here) in std::mem::take(&mut ways) {
                dfa.pass_on(state, &here, &useful, &mut ways, &mut budget)?;
            }
            if ways.is_empty() {
                break;
            }
        }
        Ok(Count(ways.iter().filter(|it| dfa.accepts_at(*it.0)).map(|it| it.1).sum()))
    }

    /// For each state, whether it lies on a path from the start to an accept state.
    pub(super) fn useful_states(&self) -> Vec<bool> {
        let [mut reachable, mut live] = [(); 2].map(|()| vec![false; self.state_count()]);
        self.postorder([self.start], &mut reachable);
        self.transposed().postorder(self.accept_states(), &mut live);
        reachable.iter().zip(live).map(|(&reachable, live)| reachable && live).collect()
    }

    /// Visits the unvisited states that `roots` reach, and lists each after those that it reaches.
    fn postorder(
        &self,
        roots: impl IntoIterator<Item = StateId>,
        visited: &mut [bool],
    ) -> Vec<StateId> {
        let mut order = Vec::new();
        let mut stack: Vec<(StateId, bool)> = roots.into_iter().map(|it| (it, false)).collect();
        while let Some((state, is_done)) = stack.pop() {
            if is_done {
                order.push(state);
            } else if !std::mem::replace(&mut visited[state as usize], true) {
                stack.push((state, true));
                stack.extend(self.moves(state).iter().map(|it| (it.target, false)));
            }
        }
        order
    }
}

impl Dfa {
    /// Adds the `here` words that reach `state`, each a symbol longer, to its useful successors.
    fn pass_on(
        &self,
        state: StateId,
        here: &BigUint,
        useful: &[bool],
        ways: &mut FastMap<StateId, BigUint>,
        budget: &mut Budget,
    ) -> Result<()> {
        budget.work(self.moves(state).len())?;
        for step in self.moves(state).iter().filter(|it| useful[it.target as usize]) {
            budget.work(20 + here.bits() as usize / 32)?;
            *ways.entry(step.target).or_default() += here * self.alphabet.column(step.column).len();
        }
        Ok(())
    }
}
