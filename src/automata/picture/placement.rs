//! Proposes places for the states: a grid or a ring if the machine has that shape, layers from left
//! to right, and what annealing finds. The unit is the distance between neighbours.

use std::collections::{BTreeMap, VecDeque};

use super::geometry::{Point, cross, point};
use super::layers::{self, Extent, Layers};
use super::{Arrow, Diagram};
use crate::automata::alphabet::ColumnId;
use crate::automata::machine::Nfa;
use crate::automata::random::Random;
use crate::nfa::StateId;

/// The most states that are annealed.
const MAX_ANNEALED: usize = 100;

/// With more states than this, the effort of all the runs goes into one.
const MAX_RERUN: usize = 30;

/// The most pairs of things that annealing compares.
const EFFORT: usize = 48_000_000;

/// Between the rims of neighbours, in pixels.
const GAP: f32 = 50.0;

/// What a label needs beyond its own width, to fit between two rims.
const LABEL_ROOM: f32 = 28.0;

/// The share of its cost that a picture is judged by, if it shows the machine's own shape.
const TRUE_TO_SHAPE: f32 = 0.15;

/// The most symbols that are tried as the axes of a grid or the step of a ring.
const MAX_AXES: u32 = 12;

/// One run of annealing.
#[derive(Clone, Copy)]
struct Run {
    /// States move by multiples of this. With none, they only change places on a ring.
    step: Option<f32>,
    /// How much worse a change may be at first, and still be taken.
    heat: f32,
    /// How much long and slanting arrows matter, beside those that cross or pass a state.
    neatness: f32,
}

const fn run(step: Option<f32>, heat: f32, neatness: f32) -> Run {
    Run { step, heat, neatness }
}

const SPARSE_RUNS: [Run; 6] = [
    run(Some(1.0), 1.5, 1.0),
    run(Some(0.5), 1.5, 1.0),
    run(Some(0.5), 0.25, 1.0),
    run(Some(1.0), 1.0, 1.0),
    run(Some(0.5), 1.0, 0.6),
    run(None, 1.5, 1.0),
];

/// Arrows need more room to pass between states, and no lattice will make these look regular.
const DENSE_RUNS: [Run; 6] = [
    run(Some(0.25), 3.0, 0.3),
    run(Some(0.5), 2.0, 0.5),
    run(Some(0.25), 2.0, 0.15),
    run(Some(0.25), 4.0, 0.3),
    run(Some(0.5), 1.5, 1.0),
    run(None, 1.5, 1.0),
];

const LONG_RUN: Run = run(Some(0.5), 4.0, 0.6);

#[derive(Clone, Copy, PartialEq)]
enum Frame {
    /// A lattice, whose columns may be set further apart one by one.
    Lattice,
    Free,
}

pub(super) struct Placement {
    places: Vec<Point>,
    frame: Frame,
    favour: f32,
    /// What it costs that the picture does not read from left to right.
    disorder: f32,
}

impl Placement {
    /// The cost of a picture with this placement, given that of its arrows.
    pub fn judged(&self, arrows: f32) -> f32 {
        self.favour * (arrows + self.disorder)
    }

    /// The places in pixels, with `spread` times the usual room.
    pub fn centres(&self, diagram: &Diagram, spread: f32) -> Vec<Point> {
        let diameter = 2.0 * diagram.radii.iter().fold(0.0_f32, |most, &it| most.max(it));
        let unit = (diameter + GAP) * spread;
        if self.frame == Frame::Free {
            return self.places.iter().map(|&place| place * unit).collect();
        }
        // Columns are half a unit apart, unless a label between two of them needs more.
        let column = |state: usize| (2.0 * self.places[state].x).round() as i32;
        let mut needs = BTreeMap::<i32, Vec<(i32, f32)>>::new();
        (0..self.places.len()).for_each(|state| _ = needs.entry(column(state)).or_default());
        for &Arrow { from, to, label } in &diagram.arrows {
            let (left, right) = (column(from).min(column(to)), column(from).max(column(to)));
            if right - left >= 2 && (self.places[from].y - self.places[to].y).abs() < 0.75 {
                needs.entry(right).or_default().push((left, diameter + label.x + LABEL_ROOM));
            }
        }
        let mut xs = BTreeMap::<i32, f32>::new();
        for (column, needs) in needs {
            let even = xs
                .last_key_value()
                .map_or(0.0, |(last, x)| x + (column - last) as f32 * unit / 2.0);
            xs.insert(column, needs.iter().fold(even, |x, (left, need)| x.max(xs[left] + need)));
        }
        self.places
            .iter()
            .enumerate()
            .map(|(state, it)| point(xs[&column(state)], it.y * unit))
            .collect()
    }
}

/// The likeliest come first.
pub(super) fn proposals(diagram: &Diagram, nfa: &Nfa) -> Vec<Placement> {
    let (graph, count) = (Graph::new(diagram), diagram.radii.len());
    // A sparse machine, such as the NFA of an expression, reads best from left to right.
    let density = graph.links.len() as f32 / count as f32;
    let (layers_favour, order_weight) = if density < 1.35 { (0.5, 12.0) } else { (0.9, 4.0) };
    let mut all: Vec<Placement> = Vec::new();
    let mut propose = |places: Vec<Point>, frame: Frame, favour: f32| {
        let places: Vec<Point> = places.iter().map(|&it| it - places[diagram.start]).collect();
        if all.iter().all(|known| known.places != places) {
            let disorder =
                order_weight * (0..count).map(|state| graph.disorder(&places, state)).sum::<f32>();
            all.push(Placement { places, frame, favour, disorder });
        }
    };
    let is_small = count <= MAX_ANNEALED;
    let is_nearly_complete = count > 4 && density > 0.4 * (count - 1) as f32;
    let order = || cycle(nfa).or_else(|| is_nearly_complete.then(|| Vec::from_iter(0..count)));
    let round = || Some((ring(&order().filter(|_| is_small)?), Frame::Free));
    let shaped = grid(nfa).map(|places| (places, Frame::Lattice)).or_else(round);
    let own_shape = shaped.map(|(places, frame)| Placement {
        places,
        frame,
        favour: TRUE_TO_SHAPE,
        disorder: 0.0,
    });
    let layered = in_layers(diagram, 1);
    propose(layered.clone(), Frame::Lattice, layers_favour);
    if density < 2.0 && diagram.arrows.len() <= MAX_ANNEALED {
        propose(in_layers(diagram, count), Frame::Lattice, layers_favour);
    }
    if is_small && count > 2 {
        let in_order = ring(&Vec::from_iter(0..count));
        let mut random = Random::default();
        let runs = if density < 2.0 { &SPARSE_RUNS } else { &DENSE_RUNS };
        let runs = if count > MAX_RERUN { &[LONG_RUN] } else { &runs[..] };
        for &run in runs {
            let snapped = |step: f32| {
                layered.iter().map(|it| point(it.x, (it.y / step + 0.25).floor() * step)).collect()
            };
            let places = run.step.map_or_else(|| in_order.clone(), snapped);
            let frame = if run.step >= Some(0.5) { Frame::Lattice } else { Frame::Free };
            propose(graph.anneal(places, run, EFFORT / runs.len(), &mut random), frame, 1.0);
        }
    }
    own_shape.into_iter().chain(all).collect()
}

/// The states that `column` leads through from `origin`, until it comes to one again or has a choice.
fn orbit(nfa: &Nfa, origin: StateId, column: ColumnId) -> Vec<StateId> {
    let mut states = vec![origin];
    while let [next] = Vec::from_iter(nfa.targets(states[states.len() - 1], column))[..]
        && !states.contains(&next)
    {
        states.push(next);
    }
    states
}

/// The states in order, if one symbol takes the machine round them all.
fn cycle(nfa: &Nfa) -> Option<Vec<usize>> {
    nfa.alphabet.ids().take(MAX_AXES as usize).find_map(|column| {
        let states = orbit(nfa, nfa.start, column);
        let closes = nfa.targets(states[states.len() - 1], column).eq([nfa.start]);
        let is_ring = closes && states.len() == nfa.state_count() && states.len() > 2;
        is_ring.then(|| states.iter().map(|&state| state as usize).collect())
    })
}

/// The states in rows and columns, if the machine counts two symbols, each along one axis.
fn grid(nfa: &Nfa) -> Option<Vec<Point>> {
    let axes = || nfa.alphabet.ids().take(MAX_AXES as usize);
    axes().flat_map(|across| axes().map(move |down| (across, down))).find_map(|(across, down)| {
        let (top, left) = (orbit(nfa, nfa.start, across), orbit(nfa, nfa.start, down));
        let fits = left.len() > 1
            && top.len() >= left.len()
            && top.len() * left.len() == nfa.state_count();
        fits.then_some(())?;
        let rows: Vec<Vec<StateId>> = left.iter().map(|&first| orbit(nfa, first, across)).collect();
        let mut places = vec![None; nfa.state_count()];
        for (x, &first) in top.iter().enumerate() {
            for (y, state) in orbit(nfa, first, down).into_iter().enumerate() {
                (rows.get(y)?.get(x) == Some(&state)).then_some(())?;
                places[state as usize] = Some(point(x as f32, y as f32));
            }
        }
        places.into_iter().collect()
    })
}

/// Clockwise from the left.
fn ring(order: &[usize]) -> Vec<Point> {
    let step = 360.0 / order.len() as f32;
    let radius = 1.0 / (Point::at_angle(step) - Point::at_angle(0.0)).length();
    let mut places = vec![Point::default(); order.len()];
    for (index, &state) in order.iter().enumerate() {
        places[state] = Point::at_angle(180.0 - step * index as f32) * radius;
    }
    places
}

/// Layers from left to right. Arrows that go on by up to `reach` layers get a lane, and the others
/// will bend round.
fn in_layers(diagram: &Diagram, reach: usize) -> Vec<Point> {
    const UNIT: f32 = 100.0;
    let count = diagram.radii.len();
    let link = |it: &Arrow| layers::Arrow { from: it.from, to: it.to, label: Extent::default() };
    let mut links: Vec<_> = diagram.arrows.iter().filter(|it| it.from != it.to).map(link).collect();
    let ranks = layers::rank(count, &links, diagram.start);
    links.retain(|it| (ranks[it.from] + 1..=ranks[it.from] + reach).contains(&ranks[it.to]));
    let half = (UNIT + 1.0 - layers::ITEM_GAP) / 2.0;
    let nodes = vec![Extent { sideways: half, above: half, below: half }; count];
    let items = Layers::new(&nodes, &links, &ranks).items;
    let place = |state: usize| {
        let y = (items[state].y - items[diagram.start].y) / UNIT;
        point(ranks[state] as f32, (2.0 * y + 0.5).floor() / 2.0)
    };
    (0..count).map(place).collect()
}

/// The diagram with straight lines for arrows, which is quick to judge.
struct Graph {
    /// Two states, and how many arrows join them.
    links: Vec<([usize; 2], f32)>,
    links_at: Vec<Vec<usize>>,
    /// The state from which a search from the start first comes to each.
    parents: Vec<Option<usize>>,
    start: usize,
}

impl Graph {
    fn new(diagram: &Diagram) -> Graph {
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
    fn disorder(&self, places: &[Point], state: usize) -> f32 {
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

    fn anneal(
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
