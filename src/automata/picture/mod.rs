//! Where everything goes in a state diagram.
//!
//! Several placements of the states are proposed. Each has its arrows bent and its labels set, with
//! more room until nothing collides, and the one that reads best is kept. A machine that is too large
//! or too dense for that is drawn in layers, where nothing can collide.

mod geometry;
mod lanes;
mod layers;
mod pen;
mod placement;
mod routing;

pub(super) use geometry::{Curve, Point};
pub(super) use pen::Pen;

use super::machine::Nfa;
use geometry::{Line, Rect, point};
use routing::Routing;

/// The most states that are laid out.
pub(super) const MAX_STATES: usize = 500;

/// The most arrows that are bent one by one. JFLAP, which has no other way to draw them, gets more.
const MAX_ROUTED: usize = 300;
const MAX_ROUTED_FOR_JFLAP: usize = 1500;

/// The steps of routing after which no further placement is tried.
const EFFORT: usize = 25_000_000;

/// How much the room between states is multiplied by, in turn.
const SPREADS: [f32; 7] = [1.0, 1.2, 1.45, 1.75, 2.1, 2.6, 3.3];

/// How many of the best placements are given the most care.
const FINALISTS: usize = 3;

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

pub(super) struct Route {
    /// From rim to rim.
    pub curves: Vec<Curve>,
    /// The centre of its label.
    pub label: Point,
}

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

    fn best_routing(&self, nfa: &Nfa, pen: Pen) -> Option<Routing<'_>> {
        let placements = placement::proposals(self, nfa);
        let mut work = 0;
        let mut route = |index: usize, spread: f32, is_needed: bool| {
            (is_needed || work < EFFORT).then_some(())?;
            let placement = &placements[index];
            let routing = Routing::new(self, placement.centres(self, spread), pen);
            work += routing.work;
            Some((placement.judged(routing.cost()), index, routing))
        };
        // Faults mostly go with more room, so at first they are no reason to drop a placement.
        let first = (0..placements.len()).filter_map(|index| route(index, SPREADS[0], index == 0));
        let mut tried: Vec<(f32, usize, Routing)> = first.collect();
        tried.sort_by(|a, b| a.0.total_cmp(&b.0));
        tried.truncate(FINALISTS);
        for finalist in &mut tried {
            for &spread in &SPREADS[1..] {
                let Some(roomier) = route(finalist.1, spread, false) else { break };
                if finalist.2.faults() == 0 && roomier.0 >= finalist.0 {
                    break;
                } else if (roomier.2.faults(), roomier.0) < (finalist.2.faults(), finalist.0) {
                    *finalist = roomier;
                }
            }
        }
        let best = tried
            .into_iter()
            .min_by(|a, b| a.2.faults().cmp(&b.2.faults()).then(a.0.total_cmp(&b.0)));
        best.map(|it| it.2)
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
