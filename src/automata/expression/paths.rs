//! State elimination in which every label chooses its own order.
//!
//! The label from one state to another, once some set is ripped, depends only on which of the set
//! went last: it is the paths that avoid that *pivot*, and those into it, round it and out of it.
//! Each of the four is a smaller label, and is free to choose its own pivot.
//!
//! Depth 0 takes the pivots from one good order. Each further depth tries every pivot, judges it at
//! the depth before, and follows the best. With enough depth that is an exhaustive search.

use super::algebra::{Algebra, Expr, NOTHING};
use super::core::{Core, Mask, bits};
use crate::hash::FastMap;

/// The paths of one or more arrows that touch only the states `through` between their ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Paths {
    from: u8,
    to: u8,
    through: Mask,
}

/// At which of their visits to a pivot the paths are cut.
#[derive(Clone, Copy)]
enum Cut {
    Every,
    First,
    Last,
}

struct Solver<'a> {
    core: &'a Core,
    algebra: &'a mut Algebra,
    /// The best expression so far, and the depth that it was sought at.
    known: FastMap<Paths, (Expr, usize)>,
    /// The algebra's count of work at which to stop looking.
    end: usize,
}

/// The best expression for `core` that `effort` steps find.
pub(super) fn solve(core: &Core, algebra: &mut Algebra, effort: usize) -> Expr {
    let size = core.len();
    let all = Paths { from: size as u8, to: size as u8 + 1, through: (1 << size) - 1 };
    let end = algebra.work + effort;
    let mut solver = Solver { core, algebra, known: FastMap::default(), end };
    (0..=size).fold(NOTHING, |_, depth| solver.best(all, depth))
}

impl Solver<'_> {
    fn best(&mut self, paths: Paths, depth: usize) -> Expr {
        let paths = self.trimmed(paths);
        let Some(last) = paths.through.checked_ilog2() else {
            return self.core.label(paths.from.into(), paths.to.into());
        };
        let depth = depth.min(paths.through.count_ones() as usize);
        let mut best = match self.known.get(&paths) {
            Some(&(expr, searched)) if searched >= depth || self.algebra.work > self.end => {
                return expr;
            }
            Some(&(expr, _)) => expr,
            None => self.cut(paths, last as u8, Cut::Every, 0),
        };
        if depth > 0 {
            let mut choices = Vec::new();
            for (pivot, cut) in choices_for(paths) {
                if self.algebra.work <= self.end {
                    choices.push((self.cut(paths, pivot, cut, depth - 1), pivot, cut));
                }
            }
            if let Some(&(expr, pivot, cut)) =
                choices.iter().min_by_key(|it| self.algebra.cost(it.0))
            {
                let deeper = self.cut(paths, pivot, cut, depth);
                best = self.algebra.cheaper(best, self.algebra.cheaper(expr, deeper));
            }
        }
        self.known.insert(paths, (best, depth));
        best
    }

    fn cut(&mut self, paths: Paths, pivot: u8, cut: Cut, depth: usize) -> Expr {
        let Paths { from, to, through } = paths;
        let others = through & !(1 << pivot);
        let mut part =
            |from: u8, to: u8, through: Mask| self.best(Paths { from, to, through }, depth);
        let avoiding = part(from, to, others);
        let (before, around, after) = match cut {
            Cut::Every => {
                (part(from, pivot, others), part(pivot, pivot, others), part(pivot, to, others))
            }
            Cut::First => (part(from, pivot, others), NOTHING, part(pivot, to, through)),
            Cut::Last => (part(from, pivot, through), NOTHING, part(pivot, to, others)),
        };
        let looped = self.algebra.star(around);
        if pivot == to {
            self.algebra.concat(before, looped)
        } else if pivot == from {
            self.algebra.concat(looped, after)
        } else {
            let visiting = self.algebra.path(before, around, after);
            self.algebra.union(avoiding, visiting)
        }
    }

    /// Leaves out the states that none of the paths visits, so that equal problems meet.
    fn trimmed(&mut self, paths: Paths) -> Paths {
        let reach = |arrows: &[Mask], origin: u8, within: Mask| {
            let (mut reached, mut fresh) = (0, arrows[usize::from(origin)] & within);
            while fresh != 0 {
                reached |= fresh;
                fresh = bits(fresh).fold(0, |all, state| all | arrows[state]) & within & !reached;
            }
            reached
        };
        let reachable = reach(&self.core.successors, paths.from, paths.through);
        self.algebra.work += 3 + reachable.count_ones() as usize / 3;
        Paths { through: reach(&self.core.predecessors, paths.to, reachable), ..paths }
    }
}

/// A cut at one visit makes the pivot an end of a problem that is no smaller. Allowing that only
/// once for each end keeps the recursion finite.
fn choices_for(paths: Paths) -> impl Iterator<Item = (u8, Cut)> {
    let is_outside = move |end: u8| paths.through >> end & 1 == 0;
    bits(paths.through).map(|pivot| pivot as u8).flat_map(move |pivot| {
        let first = (is_outside(paths.from) && pivot != paths.to).then_some(Cut::First);
        let last = (is_outside(paths.to) && pivot != paths.from).then_some(Cut::Last);
        [Some(Cut::Every), first, last].into_iter().flatten().map(move |cut| (pivot, cut))
    })
}
