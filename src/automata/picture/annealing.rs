//! Improves a placement by simulated annealing. The unit is the distance between neighbours.

use std::collections::{BTreeMap, VecDeque};

use super::geometry::{Point, cross, point};
use super::{Arrow, Diagram};
use crate::automata::random::Random;

/// One run of annealing.
#[derive(Clone, Copy)]
pub(super) struct Run {
    /// States move by multiples of this. With none, they only change places on a ring.
    pub step: Option<f32>,
    /// How much worse a change may be at first, and still be taken.
    heat: f32,
    /// How much long and slanting arrows matter, beside those that cross or pass a state.
    neatness: f32,
}

const fn run(step: Option<f32>, heat: f32, neatness: f32) -> Run {
    Run { step, heat, neatness }
}

pub(super) const SPARSE_RUNS: [Run; 6] = [
    run(Some(1.0), 1.5, 1.0),
    run(Some(0.5), 1.5, 1.0),
    run(Some(0.5), 0.25, 1.0),
    run(Some(1.0), 1.0, 1.0),
    run(Some(0.5), 1.0, 0.6),
    run(None, 1.5, 1.0),
];

/// Arrows need more room to pass between states, and no lattice will make these look regular.
pub(super) const DENSE_RUNS: [Run; 6] = [
    run(Some(0.25), 3.0, 0.3),
    run(Some(0.5), 2.0, 0.5),
    run(Some(0.25), 2.0, 0.15),
    run(Some(0.25), 4.0, 0.3),
    run(Some(0.5), 1.5, 1.0),
    run(None, 1.5, 1.0),
];

pub(super) const LONG_RUN: Run = run(Some(0.5), 4.0, 0.6);

/// The diagram with straight lines for arrows, which is quick to judge.
pub(super) struct Graph {
    /// Two states, and how many arrows join them.
    pub links: Vec<([usize; 2], f32)>,
    links_at: Vec<Vec<usize>>,
    /// The state from which a search from the start first comes to each.
    parents: Vec<Option<usize>>,
    start: usize,
}

impl Graph {
    pub fn new(diagram: &Diagram) -> Graph {
        let count = diagram.radii.len();
        let (mut weights, mut targets) = (BTreeMap::new(), vec![Vec::new(); count]);
        for &Arrow { from, to, .. } in diagram.arrows.iter().filter(|it| it.from != it.to) {
            *weights.entry([from.min(to), from.max(to)]).or_insert(0.0) += 1.0;
            targets[from].push(to);
        }
        let links: Vec<([usize; 2], f32)> = weights.into_iter().collect();
        let mut links_at = vec![Vec::new(); count];
        for (id, (ends, _)) in links.iter().enumerate() {
            ends.iter().for_each(|&end| links_at[end].push(id));
        }
        let (mut parents, mut pending) = (vec![None; count], VecDeque::from([diagram.start]));
        while let Some(state) = pending.pop_front() {
            for &target in &targets[state] {
                if target != diagram.start && parents[target].is_none() {
                    parents[target] = Some(state);
                    pending.push_back(target);
                }
            }
        }
        Graph { links, links_at, parents, start: diagram.start }
    }

    /// What it costs that `state` is not to the right of the start, and of its parent.
    pub fn disorder(&self, places: &[Point], state: usize) -> f32 {
        let lead = |other: usize| places[state].x - places[other].x;
        let after_parent = match self.parents[state].map(lead) {
            Some(..-0.1) => 0.9,
            Some(..0.1) => 0.3,
            _ => 0.0,
        };
        after_parent + if lead(self.start) < -0.1 { 0.8 } else { 0.0 }
    }

    /// The part of the cost that moving `state` can change.
    fn cost_at(&self, places: &[Point], state: usize, neatness: f32) -> f32 {
        let segment = |[from, to]: [usize; 2]| [places[from], places[to]];
        let passing = |place: Point, line: [Point; 2]| {
            let nearness = 1.0 - place.distance_to_segment(line) / 0.45;
            if nearness > 0.0 { 0.5 + nearness * (0.9 + 3.0 * (1.0 - neatness)) } else { 0.0 }
        };
        let mut cost: f32 = (0..places.len()).map(|it| self.disorder(places, it)).sum();
        for &(ends, weight) in self.links.iter().filter(|it| !it.0.contains(&state)) {
            cost += weight * passing(places[state], segment(ends));
        }
        for &(ends, weight) in self.links_at[state].iter().map(|&id| &self.links[id]) {
            let line = segment(ends);
            let (along, stretch) = (line[1] - line[0], (line[1] - line[0]).length() - 1.0);
            let slant = match (along.x.abs(), along.y.abs()) {
                (_, ..0.01) => 0.0,
                (..0.01, _) => 0.1,
                _ => 0.15,
            };
            cost += neatness * (slant + (0.6 + 0.4 * weight) * stretch * (0.45 + 0.03 * stretch));
            // Two arrows that leave a state in nearly one direction are hard to tell apart.
            for &end in ends.iter().filter(|_| neatness < 1.0) {
                let heading =
                    |ends: [usize; 2]| (places[ends[0] + ends[1] - end] - places[end]).unit();
                let siblings =
                    self.links_at[end].iter().map(|&id| self.links[id].0).filter(|&it| it != ends);
                let closeness = |other| (heading(ends).dot(heading(other)) - 0.94).max(0.0) / 0.06;
                let share = if end == state { 0.5 } else { 1.0 };
                cost += 1.5 * share * (1.0 - neatness) * siblings.map(closeness).sum::<f32>();
            }
            for (_, &place) in places.iter().enumerate().filter(|it| !ends.contains(&it.0)) {
                cost += weight * passing(place, line);
            }
            for &([a, b], other) in &self.links {
                if !ends.contains(&a) && !ends.contains(&b) && cross(line, segment([a, b])) {
                    cost += 1.2 * weight * other;
                }
            }
        }
        cost
    }

    pub fn anneal(
        &self,
        mut places: Vec<Point>,
        run: Run,
        effort: usize,
        random: &mut Random,
    ) -> Vec<Point> {
        let Run { step, heat, neatness } = run;
        let (count, links) = (places.len(), self.links.len());
        let per_trial = (2 * links / count + 1) * (links + count);
        let trials = (step.map_or(20, |step| (60.0 / step) as usize + 40) * count * count)
            .min(effort / per_trial);
        for trial in 0..trials {
            let (state, other) = (random.below(count), random.below(count));
            let target = match step.filter(|_| random.below(5) > 0) {
                None => places[other],
                Some(step) => {
                    let neighbours = &self.links_at[state];
                    let link = neighbours.get(random.below(2 * neighbours.len() + 1));
                    let anchor =
                        link.map_or(state, |&id| self.links[id].0.iter().sum::<usize>() - state);
                    let reach = (1.0 / step) as usize;
                    let [x, y] =
                        [(); 2].map(|()| (random.below(2 * reach + 1) as f32) * step - 1.0);
                    places[anchor] + point(x, y)
                }
            };
            let (origin, holder) = (places[state], places.iter().position(|&it| it == target));
            let is_crowded = |it: usize| it != state && (places[it] - target).length() < 0.99;
            if holder == Some(state) || holder.is_none() && (0..count).any(is_crowded) {
                continue;
            }
            // A swap is judged as two moves.
            let mut change = 0.0;
            let mut shift = |state: usize, to: Point| {
                change -= self.cost_at(&places, state, neatness);
                places[state] = to;
                change += self.cost_at(&places, state, neatness);
            };
            shift(state, target);
            holder.into_iter().for_each(|holder| shift(holder, origin));
            let left = 1.0 - trial as f32 / trials as f32;
            let luck = random.below(1000) as f32 / 1000.0;
            if change > 2.0 * heat * left * left * luck * luck {
                places[state] = origin;
                holder.into_iter().for_each(|holder| places[holder] = target);
            }
        }
        places
    }
}
