//! Lists a language in order, without determinising.
//!
//! For each length there is a depth-first walk. It keeps only states that can accept in exactly
//! the number of symbols still to come, so it never meets a dead end.

use super::alphabet::{ColumnId, Word};
use super::error::Result;
use super::limits::Budget;
use super::machine::Nfa;
use super::subset::Stepper;
use crate::nfa::StateId;
use crate::unicode::Unit;

impl Nfa {
    /// The accepted words: shortest first, then by code point, with whole-word symbols last.
    /// An error, which only very long words can cause, ends the list.
    ///
    /// ```
    /// use rxmatch::automata::{Nfa, Word};
    ///
    /// let machine = Nfa::from_pattern("[ab]*b")?;
    /// let first: Vec<Word> = machine.words().take(3).collect::<Result<_, _>>()?;
    /// assert_eq!(first.iter().map(Word::to_string).collect::<Vec<_>>(), ["b", "ab", "bb"]);
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn words(&self) -> impl Iterator<Item = Result<Word>> {
        let useful = self.useful_states();
        let is_useful = |state: StateId| useful[state as usize];
        let edges = self.edges().filter(|edge| is_useful(edge.0)).map(|(a, it, b)| (b, it, a));
        let backward = self.with_edges(self.accepting.clone(), edges.collect());
        let accept = self.accept_states().filter(|&state| is_useful(state));
        let chars = self.alphabet.ranges().iter().copied();
        let words = self.alphabet.words().map(|(_, column)| (0, 0, column));
        let mut walk = Some(Walk {
            stepper: Stepper::new(self),
            finishers: vec![Stepper::new(&backward).close(accept).to_vec()],
            backward,
            runs: chars.chain(words).collect(),
            length: None,
            path: Vec::new(),
            budget: Budget::new(self.limits),
        });
        std::iter::from_fn(move || {
            let item = walk.as_mut()?.next_word().transpose();
            walk.take_if(|_| !matches!(item, Some(Ok(_))));
            item
        })
    }
}

/// One symbol of the word in hand.
struct Choice {
    /// The states before it.
    states: Vec<StateId>,
    run: usize,
    unit: Unit,
}

struct Walk<'a> {
    stepper: Stepper<'a>,
    backward: Nfa,
    /// For each number of symbols, the states that can accept after exactly so many.
    finishers: Vec<Vec<StateId>>,
    /// Σ in order, as runs of symbols that share a column.
    runs: Vec<(Unit, Unit, ColumnId)>,
    length: Option<usize>,
    path: Vec<Choice>,
    budget: Budget,
}

impl Walk<'_> {
    fn next_word(&mut self) -> Result<Option<Word>> {
        let Some(mut states) = self.advance().map_or_else(|| self.lengthen(), |it| Ok(Some(it)))?
        else {
            return Ok(None);
        };
        while Some(self.path.len()) < self.length {
            states = self.choose(states, 0, 0).unwrap_or_default();
        }
        let alphabet = &self.stepper.nfa.alphabet;
        let symbol = |choice: &Choice| {
            let symbol = alphabet.column(self.runs[choice.run].2).symbol();
            symbol.or_else(|| char::from_u32(choice.unit).map(String::from))
        };
        Ok(Some(alphabet.word_of(self.path.iter().filter_map(symbol).collect())))
    }

    /// Changes the last symbol that has a successor, and returns the states after it.
    fn advance(&mut self) -> Option<Vec<StateId>> {
        loop {
            let Choice { states, run, unit } = self.path.pop()?;
            let next = match unit < self.runs[run].1 {
                true => self.choose(states, run, unit + 1),
                false => self.choose(states, run + 1, 0),
            };
            if next.is_some() {
                return next;
            }
        }
    }

    /// Takes the first symbol from `run` and `unit` on that can still lead to a word.
    fn choose(&mut self, states: Vec<StateId>, run: usize, unit: Unit) -> Option<Vec<StateId>> {
        let finishers = &self.finishers[self.length? - self.path.len() - 1];
        let (run, next) = (run..self.runs.len()).find_map(|run| {
            let next = common(self.stepper.step(&states, self.runs[run].2), finishers);
            (!next.is_empty()).then_some((run, next))
        })?;
        self.path.push(Choice { states, run, unit: unit.max(self.runs[run].0) });
        Some(next)
    }

    /// Goes on to the next length that has words, and returns the states to start from.
    fn lengthen(&mut self) -> Result<Option<Vec<StateId>>> {
        let start = self.stepper.close([self.stepper.nfa.start]).to_vec();
        let mut stepper = Stepper::new(&self.backward);
        loop {
            let length = *self.length.insert(self.length.map_or(0, |length| length + 1));
            if length > 0 {
                let mut earlier = Vec::new();
                for column in self.backward.alphabet.ids() {
                    let later = &self.finishers[length - 1];
                    earlier.extend(stepper.step_within(later, column, &mut self.budget)?);
                }
                earlier.sort_unstable();
                earlier.dedup();
                earlier.shrink_to_fit();
                self.budget.store(2 * earlier.len() + 16)?;
                self.finishers.push(earlier);
            }
            let states = common(&start, &self.finishers[length]);
            if !states.is_empty() || self.finishers[length].is_empty() {
                return Ok((!states.is_empty()).then_some(states));
            }
        }
    }
}

fn common(states: &[StateId], sorted: &[StateId]) -> Vec<StateId> {
    states.iter().copied().filter(|state| sorted.binary_search(state).is_ok()).collect()
}
