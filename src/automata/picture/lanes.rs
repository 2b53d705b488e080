//! Draws any diagram with nothing colliding, by giving each arrow a lane through the layers.
//!
//! An arrow is level within a layer, where its label sits on it, and moves up or down only between
//! layers, where there is nothing but arrows.

use std::collections::BTreeMap;

use super::geometry::{Curve, Point, point};
use super::layers::{self, Extent, Item, Layers};
use super::pen::{Circle, LABEL_GAP, LOOP_HEIGHT, entry_curve, loop_curve};
use super::{Arrow, Diagram, Layout, Route};
use crate::hash::FastMap;

/// The most states and waypoints that are laid out.
const MAX_ITEMS: usize = 60_000;

/// How far from level an arrow may meet a state, in degrees. Loops have the top.
const MAX_ANGLE: f32 = 55.0;

/// The rim that each arrow needs. A state grows to have enough, up to a most.
const PORT_WIDTH: f32 = 9.0;
const MAX_GROWN_RADIUS: f32 = 200.0;

/// Between a state or a label and the edge of its layer.
const PADDING: f32 = 16.0;

/// Returns `None` if there is too much.
pub(super) fn lay_out(diagram: &Diagram) -> Option<Layout> {
    let count = diagram.radii.len();
    let link = |&Arrow { from, to, label }: &Arrow| {
        let label =
            Extent { sideways: label.x / 2.0 + PADDING, above: label.y + LABEL_GAP, below: 0.0 };
        layers::Arrow { from, to, label }
    };
    let links: Vec<_> = diagram.arrows.iter().filter(|it| it.from != it.to).map(link).collect();
    let ranks = layers::rank(count, &links, diagram.start);
    let spans = links.iter().map(|link| 2 * ranks[link.from].abs_diff(ranks[link.to]));
    (spans.sum::<usize>() + count <= MAX_ITEMS).then_some(())?;

    // For each state and side, the links that end there.
    let mut sides = BTreeMap::<(usize, bool), Vec<usize>>::new();
    for (id, &layers::Arrow { from, to, .. }) in links.iter().enumerate() {
        sides.entry((from, ranks[from] < ranks[to])).or_default().push(id);
        sides.entry((to, ranks[to] < ranks[from])).or_default().push(id);
    }
    let mut radii = diagram.radii.clone();
    for (&(state, _), ends) in &sides {
        let needed = PORT_WIDTH * (ends.len() - 1) as f32 / (2.0 * MAX_ANGLE).to_radians();
        radii[state] = radii[state].max(needed.min(MAX_GROWN_RADIUS));
    }
    let extent = |&radius: &f32| Extent {
        sideways: radius + PADDING,
        above: radius + 4.0,
        below: radius + 4.0,
    };
    let mut nodes: Vec<Extent> = radii.iter().map(extent).collect();
    for arrow in diagram.arrows.iter().filter(|it| it.from == it.to) {
        let node = &mut nodes[arrow.from];
        node.sideways = node.sideways.max(arrow.label.x / 2.0 + PADDING);
        node.above += LOOP_HEIGHT + arrow.label.y;
    }
    let layers = Layers::new(&nodes, &links, &ranks);
    let circle =
        |state: usize| Circle { centre: place(&layers.items[state]), radius: radii[state] };

    let mut ports = FastMap::<(usize, usize), Curve>::default();
    for ((state, is_right), mut ends) in sides {
        let height = |id: usize| {
            let items = &layers.routes[id].items;
            layers.items[items[if items[0] == state { 1 } else { items.len() - 2 }]].y
        };
        ends.sort_by(|&a, &b| height(a).total_cmp(&height(b)));
        let step = (2.0 * MAX_ANGLE / (ends.len() as f32 - 1.0)).min(32.0);
        let reach = layers.half_widths[layers.items[state].layer];
        for (index, &id) in ends.iter().enumerate() {
            let angle = step * ((ends.len() - 1) as f32 / 2.0 - index as f32);
            ports.insert(
                (id, state),
                port(circle(state), angle, if is_right { reach } else { -reach }),
            );
        }
    }
    let mut ids = 0..;
    let route = |arrow: &Arrow| {
        let lift = point(0.0, arrow.label.y / 2.0 + LABEL_GAP);
        match (arrow.from != arrow.to).then(|| ids.next()).flatten() {
            Some(id) => Route {
                curves: lane(
                    &layers,
                    id,
                    ports[&(id, arrow.from)],
                    ports[&(id, arrow.to)].reversed(),
                ),
                label: place(&layers.items[layers.routes[id].label]) - lift,
            },
            None => {
                let curve = loop_curve(circle(arrow.from), point(0.0, -1.0));
                Route { curves: vec![curve], label: curve.at(0.5) - lift }
            }
        }
    };
    let routes = diagram.arrows.iter().map(route).collect();
    let entry = entry_curve(circle(diagram.start), point(-1.0, 0.0));
    let centres = (0..count).map(|state| circle(state).centre).collect();
    Some(Layout { centres, radii, routes, entry, size: Point::default() })
}

fn place(item: &Item) -> Point {
    point(item.x, item.y)
}

/// From the rim of a state to the edge of its layer, which is `reach` to the right of its centre.
fn port(Circle { centre, radius }: Circle, angle: f32, reach: f32) -> Curve {
    let outwards = Point::at_angle(angle);
    let outwards = point(outwards.x.copysign(reach), outwards.y);
    let (rim, handle) = (centre + outwards * radius, centre + outwards * (radius + 12.0));
    let edge = point(centre.x + reach, centre.y + outwards.y * (radius + 14.0));
    Curve([rim, handle, point((handle.x + edge.x) / 2.0, edge.y), edge])
}

/// The curves of link `id`, from those at its two ends.
fn lane(layers: &Layers, id: usize, first: Curve, last: Curve) -> Vec<Curve> {
    let items = &layers.routes[id].items;
    let heading = (last.0[0].x - first.0[3].x).signum();
    let across = |&item: &usize| {
        let item = &layers.items[item];
        let half = point(heading * layers.half_widths[item.layer], 0.0);
        Curve::straight(place(item) - half, place(item) + half)
    };
    let mut curves = vec![first];
    for next in items[1..items.len() - 1].iter().map(across).chain([last]) {
        let (from, to) = (curves[curves.len() - 1].0[3], next.0[0]);
        let middle = (from.x + to.x) / 2.0;
        curves.extend([Curve([from, point(middle, from.y), point(middle, to.y), to]), next]);
    }
    curves
}
