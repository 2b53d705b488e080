//! Proposes places for the states: a grid or a ring if the machine has that shape, layers from left
//! to right, and what annealing finds. The unit is the distance between neighbours.

use std::collections::BTreeMap;

use super::annealing::{DENSE_RUNS, Graph, LONG_RUN, SPARSE_RUNS};
use super::geometry::{Point, point};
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

/// The likeliest come first. Nearly all the time goes on those that are annealed.
pub(super) fn proposals(diagram: &Diagram, nfa: &Nfa, anneals: bool) -> Vec<Placement> {
    let (graph, count) = (Graph::new(diagram), diagram.radii.len());
    // A sparse machine, such as the NFA of an expression, reads best from left to right.
    let density = graph.links.len() as f32 / count as f32;
    let (layers_favour, backward_cost) = if density < 1.35 { (0.5, 12.0) } else { (0.9, 0.0) };
    let ranks = layers::rank(count, &links(diagram), diagram.start);
    let mut all: Vec<Placement> = Vec::new();
    let mut propose = |places: Vec<Point>, frame: Frame, favour: f32| {
        let places: Vec<Point> = places.iter().map(|&it| it - places[diagram.start]).collect();
        if all.iter().all(|known| known.places != places) {
            let points_back =
                |it: &&Arrow| ranks[it.from] < ranks[it.to] && places[it.from].x >= places[it.to].x;
            let backward = diagram.arrows.iter().filter(points_back).count() as f32;
            let disorder = 4.0
                * (0..count).map(|state| graph.disorder(&places, state)).sum::<f32>()
                + backward_cost * backward;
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
    if anneals && is_small && count > 2 {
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

/// The arrows that are not loops.
fn links(diagram: &Diagram) -> Vec<layers::Arrow> {
    let link = |it: &Arrow| layers::Arrow { from: it.from, to: it.to, label: Extent::default() };
    diagram.arrows.iter().filter(|it| it.from != it.to).map(link).collect()
}

/// Layers from left to right. Arrows that go on by up to `reach` layers get a lane, and the others
/// will bend round.
fn in_layers(diagram: &Diagram, reach: usize) -> Vec<Point> {
    const UNIT: f32 = 100.0;
    let count = diagram.radii.len();
    let mut links = links(diagram);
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
