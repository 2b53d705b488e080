//! Where everything goes in a state diagram.
//!
//! Several placements of the states are proposed. Each has its arrows bent and its labels set, with
//! more room until nothing collides, and the one that reads best is kept. A machine that is too large
//! or too dense for that is drawn in layers, where nothing can collide.

mod annealing;
mod geometry;
mod lanes;
mod layers;
mod pen;
mod placement;
mod routing;
mod tree;

pub(super) use geometry::{Curve, Point};
pub(super) use pen::Pen;
pub(super) use tree::lay_out_tree;

use super::machine::Nfa;
use geometry::{Line, Rect, point};
use placement::Placement;
use routing::Routing;

/// The most states that are laid out.
pub(super) const MAX_STATES: usize = 500;

/// The most arrows that are bent one by one. JFLAP, which has no other way to draw them, gets more.
const MAX_ROUTED: usize = 300;
const MAX_ROUTED_FOR_JFLAP: usize = 1500;

/// The steps of routing after which no further placement is tried.
const EFFORT: usize = 25_000_000;

/// The same for a sketch.
const SKETCH_EFFORT: usize = 100_000;

/// How much the room between states is multiplied by, in turn.
const SPREADS: [f32; 7] = [1.0, 1.2, 1.45, 1.75, 2.1, 2.6, 3.3];

/// How many of the best placements are given the most care.
const FINALISTS: usize = 3;

/// The radius that a state needs for each arrow that begins or ends at it.
const RADIUS_PER_END: f32 = 1.5;

const MARGIN: f32 = 10.0;

/// What is to be drawn.
pub(super) struct Diagram {
    pub radii: Vec<f32>,
    pub arrows: Vec<Arrow>,
    pub start: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    /// The width and height of its label.
    pub label: Point,
}

#[derive(Clone)]
pub(super) struct Route {
    /// From rim to rim.
    pub curves: Vec<Curve>,
    /// The centre of its label.
    pub label: Point,
}

#[derive(Clone)]
pub(super) struct Layout {
    pub centres: Vec<Point>,
    pub radii: Vec<f32>,
    pub routes: Vec<Route>,
    /// The arrow into the start state.
    pub entry: Curve,
    pub size: Point,
}

impl Diagram {
    /// Returns `None` if there is too much. `nfa` is the machine that this is the diagram of.
    pub fn lay_out(&self, nfa: &Nfa, pen: Pen) -> Option<Layout> {
        let most = if pen == Pen::Jflap { MAX_ROUTED_FOR_JFLAP } else { MAX_ROUTED };
        (self.radii.len() <= MAX_STATES).then_some(())?;
        let routed = (self.arrows.len() <= most).then(|| self.best_routing(nfa, pen)).flatten();
        let layout = match routed {
            Some(routing) if routing.faults() == 0 || pen == Pen::Jflap => routing.into_layout(),
            _ if pen == Pen::Jflap => return None,
            _ => lanes::lay_out(self)?,
        };
        Some(layout.fitted(self))
    }

    /// A layout from the few placements that are quick to make, and whether it is clean. If it is not,
    /// it may have faults, and [`Diagram::lay_out`] is likely to do better.
    pub fn sketch(&self, nfa: &Nfa) -> Option<(Layout, bool)> {
        let placements = placement::proposals(self, nfa, false);
        let (mut best, mut work) = (None::<Attempt<'_>>, 0);
        for (spread, placement) in [SPREADS[0], SPREADS[2]]
            .into_iter()
            .flat_map(|spread| (0..placements.len()).map(move |it| (spread, it)))
        {
            let attempt = self.attempt(&placements, placement, spread, Pen::Free);
            work += attempt.routing.work;
            if attempt.routing.is_clean() {
                return Some((attempt.routing.into_layout().fitted(self), true));
            }
            best = best.filter(|best| !attempt.beats(best)).or(Some(attempt));
            if work > SKETCH_EFFORT {
                break;
            }
        }
        Some((best?.routing.into_layout().fitted(self), false))
    }

    fn attempt(
        &self,
        placements: &[Placement],
        placement: usize,
        spread: f32,
        pen: Pen,
    ) -> Attempt<'_> {
        let centres = placements[placement].centres(self, spread);
        let routing = Routing::new(self, centres, self.grown_radii(spread, pen), pen);
        Attempt { cost: placements[placement].judged(routing.cost()), placement, routing }
    }

    /// The layout with the states at `places`, or at those moved apart, if one has no fault.
    pub fn lay_out_at(&self, places: &[Point]) -> Option<Layout> {
        let apart = |spread: f32| places.iter().map(|&place| place * spread).collect();
        let route =
            |&spread: &f32| Routing::new(self, apart(spread), self.radii.clone(), Pen::Free);
        let routing =
            [SPREADS[0], SPREADS[2]].iter().map(route).find(|routing| routing.faults() == 0)?;
        Some(routing.into_layout().fitted(self))
    }

    fn best_routing(&self, nfa: &Nfa, pen: Pen) -> Option<Routing<'_>> {
        let placements = placement::proposals(self, nfa, true);
        let route = |placement, spread| self.attempt(&placements, placement, spread, pen);
        // Each arrow that a state has beyond three is a sign that the least room will not do.
        let skipped = (self.arrows.len() / self.radii.len()).saturating_sub(3).min(3);
        let (mut attempts, mut work) = (Vec::new(), 0);
        for placement in 0..placements.len() {
            if work < EFFORT / 2 {
                attempts.push(route(placement, SPREADS[skipped]));
                work += attempts[placement].routing.work;
            }
        }
        // Faults mostly go with more room, so at first they are no reason to drop a placement.
        attempts.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        attempts.truncate(FINALISTS);
        for (place, best) in attempts.iter_mut().enumerate() {
            for &spread in &SPREADS[skipped + 1..] {
                if work > EFFORT && (place > 0 || best.routing.faults() == 0 || work > 2 * EFFORT) {
                    break;
                }
                let roomier = route(best.placement, spread);
                work += roomier.routing.work;
                if roomier.beats(best) {
                    *best = roomier;
                } else if best.routing.faults() == 0 {
                    break;
                }
            }
        }
        attempts
            .into_iter()
            .reduce(|best, it| if it.beats(&best) { it } else { best })
            .map(|it| it.routing)
    }

    /// More room between states does nothing for arrowheads that crowd on one, so that one grows.
    fn grown_radii(&self, spread: f32, pen: Pen) -> Vec<f32> {
        let mut ends = vec![0.0; self.radii.len()];
        self.arrows.iter().flat_map(|it| [it.from, it.to]).for_each(|state| ends[state] += 1.0);
        let grown = |(&radius, ends): (&f32, f32)| match pen {
            Pen::Free => {
                (RADIUS_PER_END * ends * spread.sqrt()).round().clamp(radius, radius * spread)
            }
            Pen::Jflap => radius,
        };
        self.radii.iter().zip(ends).map(grown).collect()
    }
}

struct Attempt<'a> {
    placement: usize,
    routing: Routing<'a>,
    cost: f32,
}

impl Attempt<'_> {
    fn beats(&self, other: &Attempt<'_>) -> bool {
        (self.routing.faults(), self.cost) < (other.routing.faults(), other.cost)
    }
}

impl Layout {
    /// Moves everything onto a page that just holds it.
    fn fitted(mut self, diagram: &Diagram) -> Layout {
        let circles = self.centres.iter().zip(&self.radii);
        let circles =
            circles.map(|(&centre, &radius)| Rect::around(centre, point(radius, radius) * 2.0));
        let labels =
            self.routes.iter().zip(&diagram.arrows).map(|it| Rect::around(it.0.label, it.1.label));
        let curves = self.routes.iter().flat_map(|it| &it.curves).chain([&self.entry]);
        let parts = circles.chain(labels).chain(curves.map(|&curve| Line::new(curve).bounds));
        let page = Rect::holding(parts.flat_map(|it| [it.min, it.max]));
        let shift = point((MARGIN - page.min.x).ceil(), (MARGIN - page.min.y).ceil());
        let routes = self.routes.iter_mut().flat_map(|Route { curves, label }| {
            curves.iter_mut().flat_map(|curve| &mut curve.0).chain([label])
        });
        routes.chain(&mut self.centres).chain(&mut self.entry.0).for_each(|it| *it = *it + shift);
        self.size =
            point((page.max.x + shift.x + MARGIN).ceil(), (page.max.y + shift.y + MARGIN).ceil());
        self
    }
}
