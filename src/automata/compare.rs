//! Equivalence, inclusion and overlap, each with a shortest witness.
//!
//! The search runs both subset constructions side by side, breadth first, and stops at the first
//! pair of subsets that answers the question. It drops a pair whose every witness some earlier pair
//! also has (the antichain idea), so it often finishes where a DFA would be out of reach.

use super::alphabet::{ColumnId, EPSILON, Word};
use super::error::Result;
use super::limits::Budget;
use super::machine::Nfa;
use super::subset::Subsets;
use crate::hash::{FastMap, FastSet};
use crate::nfa::StateId;

/// How many earlier subsets are kept for each state, to compare new ones with.
const MAX_RIVALS: usize = 8;

/// One of two machines that are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The machine whose method was called.
    First,
    /// Its argument.
    Second,
}

/// A shortest word that just one of two machines accepts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Witness {
    /// The word.
    pub word: Word,
    /// The machine that accepts it.
    pub accepted_by: Side,
}

impl Nfa {
    /// A shortest word that only one of the machines accepts, or `None` if they are equivalent.
    ///
    /// ```
    /// use rxmatch::automata::{Nfa, Side};
    ///
    /// let (plus, star) = (Nfa::from_pattern("a+")?, Nfa::from_pattern("a*")?);
    /// let witness = plus.equivalence_counterexample(&star)?.unwrap();
    /// assert_eq!((witness.word.to_string().as_str(), witness.accepted_by), ("", Side::Second));
    /// assert_eq!(plus.star().equivalence_counterexample(&star)?, None);
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn equivalence_counterexample(&self, other: &Nfa) -> Result<Option<Witness>> {
        self.search(other, Goal::OnlyEither, &mut Budget::new(self.limits))
    }

    /// A shortest word that only this machine accepts, or `None` if `other` accepts all its words.
    pub fn inclusion_counterexample(&self, other: &Nfa) -> Result<Option<Word>> {
        let found = self.search(other, Goal::OnlyFirst, &mut Budget::new(self.limits))?;
        Ok(found.map(|witness| witness.word))
    }

    /// Whether `other` accepts all the words of this machine.
    pub(super) fn is_within(&self, other: &Nfa, budget: &mut Budget) -> Result<bool> {
        Ok(self.search(other, Goal::OnlyFirst, budget)?.is_none())
    }

    /// A shortest word that both machines accept, or `None` if they do not overlap.
    ///
    /// ```
    /// use rxmatch::automata::Nfa;
    ///
    /// let (hex, float) = (Nfa::from_pattern("0x[0-9a-f]+")?, Nfa::from_pattern(r"\w+e[0-9]+")?);
    /// assert_eq!(hex.common_word(&float)?.unwrap().to_string(), "0xe0");
    /// # Ok::<(), rxmatch::automata::Error>(())
    /// ```
    pub fn common_word(&self, other: &Nfa) -> Result<Option<Word>> {
        let found = self.search(other, Goal::Both, &mut Budget::new(self.limits))?;
        Ok(found.map(|witness| witness.word))
    }

    fn search(&self, other: &Nfa, goal: Goal, budget: &mut Budget) -> Result<Option<Witness>> {
        let [first, second] = self.aligned(other)?;
        let mut search = Search {
            goal,
            sides: [&first, &second].map(|nfa| Explored::new(nfa)),
            pairs: vec![Pair { subsets: [0, 0], parent: 0, column: EPSILON }],
            seen: FastSet::from_iter([[0, 0]]),
            met: FastSet::default(),
            budget,
        };
        let Some(mut pair) = search.run(first.alphabet.ids())? else { return Ok(None) };
        let first_accepts = search.sides[0].subsets.accepts(pair.subsets[0]);
        let mut symbols = Vec::new();
        while pair.column != EPSILON {
            symbols.push(first.alphabet.column(pair.column).example());
            pair = search.pairs[pair.parent];
        }
        symbols.reverse();
        let accepted_by = if first_accepts { Side::First } else { Side::Second };
        Ok(Some(Witness { word: first.alphabet.word_of(symbols), accepted_by }))
    }
}

/// Who must accept the word that is sought.
#[derive(Clone, Copy)]
enum Goal {
    OnlyEither,
    OnlyFirst,
    Both,
}

/// Where a word leaves both machines, and the pair and column that it came by.
#[derive(Clone, Copy)]
struct Pair {
    subsets: [StateId; 2],
    parent: usize,
    column: ColumnId,
}

struct Explored<'a> {
    subsets: Subsets<'a>,
    /// The states that can add a word to a closed set: they are live, and read a symbol or accept.
    matters: Vec<bool>,
    /// For each state, small subsets of the other machine that it has been seen with.
    rivals: FastMap<StateId, Vec<StateId>>,
}

impl<'a> Explored<'a> {
    fn new(nfa: &'a Nfa) -> Explored<'a> {
        let mut matters = nfa.useful_states();
        for state in nfa.states() {
            let reads = nfa.moves(state).first().is_some_and(|it| it.column != EPSILON);
            matters[state as usize] &= reads || nfa.accepts_at(state);
        }
        Explored { subsets: Subsets::new(nfa), matters, rivals: FastMap::default() }
    }

    fn members(&self, subset: StateId) -> Vec<StateId> {
        let members = self.subsets.members(subset).iter().copied();
        members.filter(|&state| self.matters[state as usize]).collect()
    }
}

struct Search<'a> {
    goal: Goal,
    sides: [Explored<'a>; 2],
    pairs: Vec<Pair>,
    seen: FastSet<[StateId; 2]>,
    /// The pairs of single states that have been seen together.
    met: FastSet<[StateId; 2]>,
    budget: &'a mut Budget,
}

impl Search<'_> {
    fn run(&mut self, columns: std::ops::Range<ColumnId>) -> Result<Option<Pair>> {
        let mut level = 0..1;
        while !level.is_empty() {
            if let Some(&pair) = self.pairs[level.clone()].iter().find(|it| self.is_goal(it)) {
                return Ok(Some(pair));
            }
            for parent in self.worth_expanding(level.clone())? {
                let [p, q] = self.pairs[parent].subsets;
                for column in columns.clone() {
                    let subsets = [
                        self.sides[0].subsets.next(p, column, self.budget)?,
                        self.sides[1].subsets.next(q, column, self.budget)?,
                    ];
                    if self.seen.insert(subsets) {
                        self.pairs.push(Pair { subsets, parent, column });
                    }
                }
                self.budget.allow_states(self.pairs.len())?;
            }
            level = level.end..self.pairs.len();
        }
        Ok(None)
    }

    fn is_goal(&self, pair: &Pair) -> bool {
        let [first, second] = [0, 1].map(|it| self.sides[it].subsets.accepts(pair.subsets[it]));
        match self.goal {
            Goal::OnlyEither => first != second,
            Goal::OnlyFirst => first && !second,
            Goal::Both => first && second,
        }
    }

    /// The pairs of one level that may lead to a witness that no other leads to, in order.
    fn worth_expanding(&mut self, level: std::ops::Range<usize>) -> Result<Vec<usize>> {
        let mut order: Vec<usize> = level.collect();
        if !matches!(self.goal, Goal::Both) {
            // Small subsets go first, since they are the ones that make others needless.
            let size =
                |it: usize, pair: Pair| self.sides[it].subsets.members(pair.subsets[it]).len();
            order.sort_by_key(|&index| size(0, self.pairs[index]) + size(1, self.pairs[index]));
        }
        let mut kept = Vec::new();
        for index in order {
            let [p, q] = self.pairs[index].subsets;
            let is_new = match self.goal {
                Goal::OnlyEither => {
                    self.has_weaker_rival(0, p, q)? | self.has_weaker_rival(1, q, p)?
                }
                Goal::OnlyFirst => self.has_weaker_rival(0, p, q)?,
                Goal::Both => self.has_new_meeting(p, q)?,
            };
            kept.extend(is_new.then_some(index));
        }
        kept.sort_unstable();
        Ok(kept)
    }

    /// Whether some state of `subset` has never faced `rival`, or a part of it. A word that the
    /// state accepts and `rival` rejects is rejected by every part of `rival` too.
    fn has_weaker_rival(&mut self, side: usize, subset: StateId, rival: StateId) -> Result<bool> {
        let [first, second] = &mut self.sides;
        let (ours, theirs) =
            if side == 0 { (first, &second.subsets) } else { (second, &first.subsets) };
        let whole = theirs.members(rival);
        let (mut is_new, mut steps, mut cells) = (false, 0, 0);
        let mut verdicts = FastMap::default();
        for state in ours.members(subset) {
            let earlier = ours.rivals.entry(state).or_default();
            let mut is_part = |&part: &StateId| {
                *verdicts.entry(part).or_insert_with(|| {
                    steps += theirs.members(part).len();
                    theirs.members(part).iter().all(|member| whole.binary_search(member).is_ok())
                })
            };
            if !earlier.iter().any(&mut is_part) {
                is_new = true;
                cells += usize::from(earlier.len() < MAX_RIVALS);
                earlier.push(rival);
                earlier.sort_by_key(|&it| theirs.members(it).len());
                earlier.truncate(MAX_RIVALS);
            }
            steps += 2 * earlier.len();
        }
        self.budget.work(steps)?;
        self.budget.store(cells)?;
        Ok(is_new)
    }

    fn has_new_meeting(&mut self, p: StateId, q: StateId) -> Result<bool> {
        let before = self.met.len();
        let (ours, theirs) = (self.sides[0].members(p), self.sides[1].members(q));
        for first in ours {
            let known = self.met.len();
            self.met.extend(theirs.iter().map(|&second| [first, second]));
            self.budget.work(2 * theirs.len())?;
            self.budget.store(4 * (self.met.len() - known))?;
        }
        Ok(self.met.len() > before)
    }
}
