//! The hard part of a GNFA, as a matrix small enough for sets of states to be bit masks, and the
//! search for a good order to rip it in.

use super::algebra::{Algebra, Expr, NOTHING};
use super::gnfa::Gnfa;
use crate::automata::random::Random;

pub(super) type Mask = u64;

/// A mask also needs a bit for each of the added start and accept states.
pub(super) const MAX_STATES: usize = Mask::BITS as usize - 2;

pub(super) fn bits(mut mask: Mask) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lowest
    })
}

/// The states are numbered in the order that they are best ripped. Start and accept come last.
pub(super) struct Core {
    /// The GNFA's number for each state.
    pub states: Vec<usize>,
    labels: Vec<Expr>,
    pub successors: Vec<Mask>,
    pub predecessors: Vec<Mask>,
}

impl Core {
    /// `order` lists the remaining states of `gnfa`.
    pub fn new(gnfa: &Gnfa, order: &[usize]) -> Core {
        let states = [order, &[gnfa.start(), gnfa.accept()]].concat();
        let size = states.len();
        let row = |&from: &usize| states.iter().map(move |&to| gnfa.label(from, to));
        let labels: Vec<Expr> = states.iter().flat_map(row).collect();
        let (mut successors, mut predecessors) = (vec![0; size], vec![0; size]);
        for index in (0..labels.len()).filter(|&index| labels[index] != NOTHING) {
            successors[index / size] |= 1 << (index % size);
            predecessors[index % size] |= 1 << (index / size);
        }
        Core { states, labels, successors, predecessors }
    }

    /// The number of states to rip.
    pub fn len(&self) -> usize {
        self.states.len() - 2
    }

    pub fn label(&self, from: usize, to: usize) -> Expr {
        self.labels[from * self.states.len() + to]
    }

    /// A better order, in the GNFA's numbers, found by moving one state at a time. Orders are
    /// judged by widths alone, which is far quicker than building their expressions.
    pub fn improved_order(&self, algebra: &mut Algebra, effort: usize) -> Vec<usize> {
        let widths: Vec<f32> = self.labels.iter().map(|&it| algebra.width(it) as f32).collect();
        let mut random = Random::default();
        let mut current: Vec<usize> = (0..self.len()).collect();
        let mut width = self.estimate(&widths, &current, &mut algebra.work);
        let mut best = (width, current.clone());
        let (end, mut trials) = (algebra.work + effort, 4 * self.len().pow(3));
        while algebra.work < end && trials > 0 {
            let mut order = current.clone();
            let moved = order.remove(random.below(self.len()));
            order.insert(random.below(self.len()), moved);
            let tolerance = 1.0 + 0.08 * (end - algebra.work) as f32 / effort as f32;
            let estimate = self.estimate(&widths, &order, &mut algebra.work);
            if estimate <= width * tolerance {
                (width, current) = (estimate, order);
                if width < best.0 {
                    best = (width, current.clone());
                }
            }
            trials -= 1;
        }
        best.1.into_iter().map(|state| self.states[state]).collect()
    }

    /// The width that ripping in `order` gives with no simplification.
    fn estimate(&self, widths: &[f32], order: &[usize], work: &mut usize) -> f32 {
        let size = self.states.len();
        let mut widths = widths.to_vec();
        let (mut successors, mut predecessors) =
            (self.successors.clone(), self.predecessors.clone());
        let (mut left, mut steps) = (Mask::MAX, widths.len() / 8);
        for &state in order {
            left &= !(1 << state);
            let (sources, targets) = (predecessors[state] & left, successors[state] & left);
            for from in bits(sources) {
                let head = widths[from * size + state] + widths[state * size + state];
                bits(targets)
                    .for_each(|to| widths[from * size + to] += head + widths[state * size + to]);
                successors[from] |= targets;
            }
            bits(targets).for_each(|to| predecessors[to] |= sources);
            steps += 8 + (sources.count_ones() * targets.count_ones()) as usize;
        }
        *work += 8 + steps / 6;
        widths[(size - 2) * size + size - 1]
    }
}
