//! Minimisation as a textbook works it. Round k separates the states that some word of k symbols
//! tells apart. This takes quadratic time, so it is only for showing the work.

use super::dfa::Dfa;
use super::error::Result;
use super::limits::Budget;
use super::machine::Nfa;
use crate::hash::FastMap;
use crate::nfa::StateId;

pub(super) struct Rounds<'a> {
    dfa: &'a Dfa,
    reachable: Vec<StateId>,
    budget: Budget,
    pub minimal: Dfa,
    pub unreachable: Vec<StateId>,
    /// For each state of the minimal DFA, the states that it is made of.
    pub merged: Vec<Vec<StateId>>,
    /// The blocks after the latest round.
    pub blocks: Vec<Vec<StateId>>,
}

impl<'a> Rounds<'a> {
    /// The state of things after round 0.
    pub fn new(dfa: &'a Dfa) -> Result<Rounds<'a>> {
        let (minimal, mut budget) = (dfa.minimize()?, Budget::new(dfa.limits));
        // Walking both machines together pairs each reachable state with the one that it becomes.
        let (_, mut pairs) =
            Nfa::explore(&dfa.alphabet, &mut budget, [dfa.start, 0], |[p, q], moves, _| {
                let next = |column| (column, [dfa.target(p, column), minimal.target(q, column)]);
                moves.extend(dfa.alphabet.ids().map(next));
                Ok(false)
            })?;
        pairs.sort_unstable();
        let reachable: Vec<StateId> = pairs.iter().map(|pair| pair[0]).collect();
        let unreachable = dfa.states().filter(|it| reachable.binary_search(it).is_err()).collect();
        let mut merged = vec![Vec::new(); minimal.state_count()];
        pairs.iter().for_each(|&[state, merger]| merged[merger as usize].push(state));
        let blocks = group(&reachable, |state| vec![dfa.accepts_at(state).into()]);
        Ok(Rounds { dfa, reachable, budget, minimal, unreachable, merged, blocks })
    }

    /// Does one more round. Returns whether any block has split.
    pub fn split(&mut self) -> Result<bool> {
        if self.blocks.len() == self.minimal.state_count() {
            return Ok(false);
        }
        self.budget.store(self.reachable.len() * (self.dfa.alphabet.columns().len() + 1))?;
        let mut block_of = vec![0; self.dfa.state_count()];
        for (number, block) in self.blocks.iter().enumerate() {
            block.iter().for_each(|&state| block_of[state as usize] = number);
        }
        self.blocks = group(&self.reachable, |state| {
            let targets = self.dfa.moves(state).iter().map(|it| it.target);
            targets.chain([state]).map(|it| block_of[it as usize]).collect()
        });
        Ok(true)
    }
}

/// `states` in blocks that have equal keys.
fn group(states: &[StateId], key: impl Fn(StateId) -> Vec<usize>) -> Vec<Vec<StateId>> {
    let (mut blocks, mut numbers) = (Vec::<Vec<StateId>>::new(), FastMap::default());
    for &state in states {
        let number = *numbers.entry(key(state)).or_insert(blocks.len());
        blocks.resize_with(blocks.len().max(number + 1), Vec::new);
        blocks[number].push(state);
    }
    blocks
}
