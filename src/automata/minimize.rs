//! Hopcroft's minimisation.
//!
//! States start in two blocks, accepting and not. Each block in turn splits the others by who
//! moves into it. Only the smaller half of a split needs a turn, which makes the whole O(n log n).

use std::ops::Range;

use super::dfa::Dfa;
use super::error::Result;
use super::limits::Budget;
use super::machine::Nfa;
use crate::nfa::StateId;

type BlockId = u32;

impl Nfa {
    /// The smallest complete DFA for the language. Its states are `q0`, `q1` and so on, breadth
    /// first, so equal languages over one alphabet give the same machine.
    ///
    /// ```
    /// use rxmatch::automata::Reader;
    ///
    /// let machine = Reader::new().textbook("(00)* ∪ (000)*")?;
    /// assert_eq!(machine.minimize()?.state_count(), 6);
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn minimize(&self) -> Result<Dfa> {
        self.minimize_within(&mut Budget::new(self.limits))
    }

    pub(super) fn minimize_within(&self, budget: &mut Budget) -> Result<Dfa> {
        let dfa = match self.is_complete_dfa() {
            true => Dfa(self.clone()),
            false => self.determinize(budget)?.0,
        };
        let blocks = Blocks::of_equivalent_states(&dfa);
        let start = blocks.block_of[dfa.start as usize];
        let budget = &mut Budget::new(self.limits);
        let (quotient, _) = Nfa::explore(&dfa.alphabet, budget, start, |block, moves, _| {
            let state = blocks.members(block)[0];
            let targets = dfa.moves(state).iter();
            moves.extend(targets.map(|it| (it.column, blocks.block_of[it.target as usize])));
            Ok(dfa.accepts_at(state))
        })?;
        Ok(Dfa(quotient))
    }
}

/// A partition of the states, in which each block is a run of one array.
struct Blocks {
    states: Vec<StateId>,
    /// Where each state is in `states`.
    position: Vec<u32>,
    block_of: Vec<BlockId>,
    runs: Vec<Range<u32>>,
    /// How many states at the front of each block are marked.
    marked: Vec<u32>,
    touched: Vec<BlockId>,
}

impl Blocks {
    fn of_equivalent_states(dfa: &Dfa) -> Blocks {
        let mut blocks = Blocks {
            states: dfa.states().collect(),
            position: dfa.states().collect(),
            block_of: vec![0; dfa.state_count()],
            runs: vec![dfa.states()],
            marked: vec![0],
            touched: Vec::new(),
        };
        let mut waiting = Vec::new();
        dfa.accept_states().for_each(|state| blocks.mark(state));
        blocks.split_marked(&mut waiting);

        let sources = Sources::of(dfa);
        let mut splitter = Vec::new();
        while let Some(block) = waiting.pop() {
            blocks.members(block).clone_into(&mut splitter);
            for column in 0..sources.columns {
                for &target in &splitter {
                    sources.get(target, column).iter().for_each(|&source| blocks.mark(source));
                }
                blocks.split_marked(&mut waiting);
            }
        }
        blocks
    }

    fn members(&self, block: BlockId) -> &[StateId] {
        let run = &self.runs[block as usize];
        &self.states[run.start as usize..run.end as usize]
    }

    /// Moves an unmarked state to the marked front of its block.
    fn mark(&mut self, state: StateId) {
        let block = self.block_of[state as usize] as usize;
        if self.marked[block] == 0 {
            self.touched.push(block as BlockId);
        }
        let (from, to) =
            (self.position[state as usize], self.runs[block].start + self.marked[block]);
        self.position.swap(state as usize, self.states[to as usize] as usize);
        self.states.swap(from as usize, to as usize);
        self.marked[block] += 1;
    }

    /// Splits each block that is partly marked. The smaller half is the new block, and waits.
    fn split_marked(&mut self, waiting: &mut Vec<BlockId>) {
        while let Some(block) = self.touched.pop() {
            let run = &mut self.runs[block as usize];
            let middle = run.start + std::mem::take(&mut self.marked[block as usize]);
            let mut halves = [run.start..middle, middle..run.end];
            halves.sort_by_key(ExactSizeIterator::len);
            let [smaller, larger] = halves;
            if !smaller.is_empty() {
                *run = larger;
                let new = self.runs.len() as BlockId;
                for index in smaller.clone() {
                    self.block_of[self.states[index as usize] as usize] = new;
                }
                self.runs.push(smaller);
                self.marked.push(0);
                waiting.push(new);
            }
        }
    }
}

/// The inverse of δ: for each target and column, the states that move there.
struct Sources {
    columns: usize,
    states: Vec<StateId>,
    offsets: Vec<usize>,
}

impl Sources {
    fn of(dfa: &Dfa) -> Sources {
        let columns = dfa.alphabet.columns().len();
        let cells = dfa.state_count() * columns;
        let cell = |column: u32, target: StateId| target as usize * columns + column as usize;
        let mut offsets = vec![0; cells + 1];
        dfa.edges().for_each(|(_, column, to)| offsets[cell(column, to)] += 1);
        (0..cells).for_each(|index| offsets[index + 1] += offsets[index]);
        let mut states = vec![0; cells];
        for (from, column, to) in dfa.edges() {
            let offset = &mut offsets[cell(column, to)];
            *offset -= 1;
            states[*offset] = from;
        }
        Sources { columns, states, offsets }
    }

    fn get(&self, target: StateId, column: usize) -> &[StateId] {
        let cell = target as usize * self.columns + column;
        &self.states[self.offsets[cell]..self.offsets[cell + 1]]
    }
}
