//! The generalised NFA, whose arrows carry expressions, and the ripping of its states.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::algebra::{Algebra, EMPTY_WORD, Expr, NOTHING};
use crate::automata::alphabet::EPSILON;
use crate::automata::error::{Error, Result};
use crate::automata::limits::Limits;
use crate::automata::machine::Nfa;

/// No label may be deeper than this, so that whatever walks one is free to recurse.
const MAX_DEPTH: u32 = 245;

/// The algebra's steps allowed for each state of the limit, in one run of ripping.
const WORK_PER_STATE: usize = 60;

/// The arrows on one side of a state, in order of the state at their other end.
#[derive(Clone, Default)]
struct Arrows(Vec<(usize, Expr)>);

impl Arrows {
    fn find(&self, state: usize) -> std::result::Result<usize, usize> {
        self.0.binary_search_by_key(&state, |arrow| arrow.0)
    }

    fn set(&mut self, state: usize, label: Expr) {
        match self.find(state) {
            Ok(index) => self.0[index].1 = label,
            Err(index) => self.0.insert(index, (state, label)),
        }
    }

    fn take(&mut self, state: usize) -> Expr {
        self.find(state).map_or(NOTHING, |index| self.0.remove(index).1)
    }
}

/// The machine's states keep their numbers. The added start and accept states come after them.
#[derive(Clone)]
pub(super) struct Gnfa {
    leaving: Vec<Arrows>,
    entering: Vec<Arrows>,
    /// The length of all labels together.
    length: u64,
}

impl Gnfa {
    pub fn with_states(count: usize) -> Gnfa {
        let arrows = vec![Arrows::default(); count + 2];
        Gnfa { leaving: arrows.clone(), entering: arrows, length: 0 }
    }

    /// The GNFA of those states of `nfa` that `kept` marks.
    pub fn new(nfa: &Nfa, kept: &[bool], algebra: &mut Algebra) -> Gnfa {
        let mut gnfa = Gnfa::with_states(nfa.state_count());
        for state in nfa.states().filter(|&state| kept[state as usize]) {
            for (target, mut columns) in nfa.arrows(state) {
                if kept[target as usize] {
                    let empty = columns.pop_if(|it| *it == EPSILON).map_or(NOTHING, |_| EMPTY_WORD);
                    let symbols = algebra.symbols(&columns);
                    gnfa.add(
                        state as usize,
                        algebra.union(symbols, empty),
                        target as usize,
                        algebra,
                    );
                }
            }
            if nfa.accepts_at(state) {
                gnfa.add(state as usize, EMPTY_WORD, gnfa.accept(), algebra);
            }
        }
        gnfa.add(gnfa.start(), EMPTY_WORD, nfa.start(), algebra);
        gnfa
    }

    pub fn start(&self) -> usize {
        self.leaving.len() - 2
    }

    pub fn accept(&self) -> usize {
        self.leaving.len() - 1
    }

    /// The GNFA for the reversed language, if every label reads the same backwards.
    pub fn mirrored(self) -> Gnfa {
        let (start, accept) = (self.start(), self.accept());
        let mut sides = [self.entering, self.leaving];
        for side in &mut sides {
            side.swap(start, accept);
            // Only one of the two can be at the far end of a state's arrows, and it comes last.
            for (end, _) in side.iter_mut().filter_map(|arrows| arrows.0.last_mut()) {
                *end = if *end >= start { start + accept - *end } else { *end };
            }
        }
        let [leaving, entering] = sides;
        Gnfa { leaving, entering, length: self.length }
    }

    pub fn label(&self, from: usize, to: usize) -> Expr {
        self.leaving[from].find(to).map_or(NOTHING, |index| self.leaving[from].0[index].1)
    }

    /// Every arrow as (from, label, to), those from the start first.
    pub fn arrows(&self) -> impl Iterator<Item = (usize, Expr, usize)> {
        let leaving = |from: usize| self.leaving[from].0.iter().map(move |it| (from, it.1, it.0));
        [self.start()].into_iter().chain(0..self.start()).flat_map(leaving)
    }

    /// The machine's states that still have an arrow.
    pub fn remaining(&self) -> impl Iterator<Item = usize> {
        (0..self.start())
            .filter(|&it| !self.leaving[it].0.is_empty() || !self.entering[it].0.is_empty())
    }

    pub fn add(&mut self, from: usize, label: Expr, to: usize, algebra: &mut Algebra) -> Expr {
        let old = self.label(from, to);
        let new = algebra.union(old, label);
        let length = |expr: Expr| if expr == NOTHING { 0 } else { algebra.facts(expr).length + 1 };
        self.length = self.length - length(old) + length(new);
        self.leaving[from].set(to, new);
        self.entering[to].set(from, new);
        new
    }

    /// Removes `state`, and puts each path through it on an arrow that goes round it.
    /// Returns its neighbours.
    pub fn rip(&mut self, state: usize, algebra: &mut Algebra, room: Room) -> Result<Vec<usize>> {
        self.entering[state].take(state);
        let around = self.leaving[state].take(state);
        let sources = std::mem::take(&mut self.entering[state]).0;
        let targets = std::mem::take(&mut self.leaving[state]).0;
        sources.iter().for_each(|it| _ = self.leaving[it.0].take(state));
        targets.iter().for_each(|it| _ = self.entering[it.0].take(state));
        let labels = sources.iter().chain(&targets).map(|it| it.1).chain([around]);
        let labels = labels.filter(|&label| label != NOTHING);
        self.length -= labels.map(|label| algebra.facts(label).length + 1).sum::<u64>();
        for &(from, before) in &sources {
            for &(to, after) in &targets {
                let label = self.add(from, algebra.path(before, around, after), to, algebra);
                algebra.work += 4;
                if algebra.facts(label).depth > MAX_DEPTH {
                    return Err(too_deep());
                } else if self.length > room.length || algebra.work > room.work {
                    return Err(room.limits.too_long());
                }
            }
        }
        Ok(sources.iter().chain(&targets).map(|it| it.0).collect())
    }

    /// How much ripping `state` would add to the labels (Delgado and Morais's weight), and then how
    /// wide its own are. Taking narrow ones first keeps long chains from going quadratic.
    fn weight(&self, state: usize, algebra: &mut Algebra) -> (u64, u64) {
        // An ε-arrow counts a little, since it multiplies like any other.
        let size = |label: Expr| algebra.width(label).saturating_mul(8).saturating_add(1);
        let [(sources, before), (targets, after)] = [&self.entering, &self.leaving].map(|side| {
            let others = side[state].0.iter().filter(|arrow| arrow.0 != state);
            others.fold((0_u64, 0_u64), |sum, it| (sum.0 + 1, sum.1.saturating_add(size(it.1))))
        });
        let around = size(self.label(state, state)) - 1;
        let copies = [(before, targets), (after, sources), (around, sources * targets)];
        let growth = copies.map(|(size, count)| size.saturating_mul(count.saturating_sub(1)));
        algebra.work += 2 + (sources + targets) as usize / 8;
        (growth.into_iter().fold(0, u64::saturating_add), before.saturating_add(after))
    }

    /// Rips the lightest state, for as long as `goes_on` says to from its weight and the number of
    /// states left. Returns the order.
    pub fn rip_greedily(
        &mut self,
        algebra: &mut Algebra,
        room: Room,
        goes_on: impl Fn(u64, usize) -> bool,
    ) -> Result<Vec<usize>> {
        let mut weights = vec![None; self.start()];
        let mut heap = BinaryHeap::new();
        let mut changed: Vec<usize> = self.remaining().collect();
        let (total, mut order) = (changed.len(), Vec::new());
        loop {
            for state in changed.drain(..).filter(|&state| state < self.start()) {
                let weight = *weights[state].insert(self.weight(state, algebra));
                heap.push(Reverse((weight, state)));
            }
            match heap.pop() {
                Some(Reverse((weight, state))) if weights[state] != Some(weight) => {}
                Some(Reverse((weight, state))) if goes_on(weight.0, total - order.len()) => {
                    weights[state] = None;
                    order.push(state);
                    changed = self.rip(state, algebra, room)?;
                }
                _ => return Ok(order),
            }
        }
    }

    /// The expression that ripping every state greedily gives.
    pub fn into_expr(mut self, algebra: &mut Algebra, limits: Limits) -> Result<Expr> {
        self.rip_greedily(algebra, self.room(algebra, limits), |_, _| true)?;
        Ok(self.label(self.start(), self.accept()))
    }

    /// How far ripping may go from here. Every label ends up in the result unless factoring removes
    /// it, so labels that together are several times the limit will not come back under it.
    pub fn room(&self, algebra: &Algebra, limits: Limits) -> Room {
        let allowed = (limits.max_pattern_length as u64).clamp(10_000, 1 << 40);
        let states = limits.scale().max(limits.max_pattern_length.saturating_mul(5));
        let work = states.saturating_mul(WORK_PER_STATE).saturating_add(algebra.work);
        Room { length: 2 * self.length + 4 * allowed, work, limits }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Room {
    length: u64,
    work: usize,
    limits: Limits,
}

pub(super) fn too_deep() -> Error {
    Error::unsupported("the pattern would nest deeper than the 250 levels that an engine accepts")
}
