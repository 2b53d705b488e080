//! Draws a machine as SVG, by the convention of textbooks.

use std::collections::BTreeMap;
use std::fmt;

use unicode_width::UnicodeWidthStr;

use super::diagram::{arrow_label, visible};
use super::layout::{Arrow, Extent, Item, Layout, Route};
use super::xml::escape;
use crate::automata::error::{Error, Result};
use crate::automata::machine::Nfa;

const MAX_STATES: usize = 500;

const FONT_SIZE: f32 = 14.0;
/// The advance of the monospaced font, which is what lets text be measured without the font.
const CHAR_WIDTH: f32 = 0.61 * FONT_SIZE;
const LINE_HEIGHT: f32 = 16.0;
const MIN_RADIUS: f32 = 21.0;
const RING_GAP: f32 = 4.0;
const LOOP_HEIGHT: f32 = 26.0;
const START_LENGTH: f32 = 30.0;
const HEAD_LENGTH: f32 = 9.0;
/// How far from level an arrow may meet a state, in radians. Loops have the top and bottom.
const MAX_ANGLE: f32 = 1.05;
const MARGIN: f32 = 10.0;

type Point = (f32, f32);

struct Circle {
    lines: Vec<String>,
    radius: f32,
    accepts: bool,
    /// The label of its loop.
    around: Option<String>,
    /// -1 if the loop is above it, and 1 if below.
    loop_side: f32,
}

impl Circle {
    fn extent(&self) -> Extent {
        let reach = |side: f32| match self.around.is_some() && side == self.loop_side {
            true => self.radius + LOOP_HEIGHT + LINE_HEIGHT,
            false => self.radius + 4.0,
        };
        let sideways = self.radius.max(self.around.as_deref().map_or(0.0, text_width) / 2.0);
        Extent { sideways, above: reach(-1.0), below: reach(1.0) }
    }
}

pub(super) struct Picture {
    circles: Vec<Circle>,
    labels: Vec<String>,
    layout: Layout,
    start: usize,
    size: Point,
}

impl Picture {
    pub fn new(nfa: &Nfa) -> Result<Picture> {
        let too_large = |what: &str| {
            Error::unsupported(format!("the machine has too many {what} for SVG; DOT has no limit"))
        };
        if nfa.state_count() > MAX_STATES {
            return Err(too_large(&format!("states (over {MAX_STATES})")));
        }
        let (mut circles, mut arrows, mut labels) = (Vec::new(), Vec::new(), Vec::new());
        for state in nfa.states() {
            let lines = wrap(&visible(&nfa.names.get(state)));
            let width = lines.iter().map(|line| text_width(line)).fold(0.0, f32::max);
            let radius = width.hypot(lines.len() as f32 * LINE_HEIGHT - 4.0) / 2.0 + RING_GAP + 3.0;
            let (radius, accepts) = (radius.max(MIN_RADIUS), nfa.accepts_at(state));
            let mut circle = Circle { lines, radius, accepts, around: None, loop_side: -1.0 };
            for (target, columns) in nfa.arrows(state) {
                let text = arrow_label(nfa, &columns);
                if target == state {
                    circle.around = Some(text);
                } else {
                    let label = Extent {
                        sideways: text_width(&text) / 2.0,
                        above: LINE_HEIGHT,
                        below: 0.0,
                    };
                    arrows.push(Arrow { from: state as usize, to: target as usize, label });
                    labels.push(text);
                }
            }
            circles.push(circle);
        }
        let extents: Vec<Extent> = circles.iter().map(Circle::extent).collect();
        let layout =
            Layout::new(&extents, &arrows, nfa.start()).ok_or_else(|| too_large("arrows"))?;
        let mut picture = Picture { circles, labels, layout, start: nfa.start(), size: (0.0, 0.0) };
        picture.choose_loop_sides();
        picture.choose_label_sides();
        picture.layout.place();
        picture.fit_page();
        Ok(picture)
    }

    /// A loop goes below its state if arrows crowd the space above and leave that below free.
    fn choose_loop_sides(&mut self) {
        for (id, circle) in self.circles.iter_mut().enumerate() {
            let y = self.layout.items[id].y;
            let steepest = |side: f32| {
                self.layout.neighbours(id).map(|it| side * (it.y - y)).fold(0.0, f32::max)
            };
            if steepest(-1.0) > 1.5 * circle.radius && steepest(1.0) < circle.radius {
                circle.loop_side = 1.0;
            }
            self.layout.items[id].extent = circle.extent();
        }
    }

    /// A label goes on the outside of its arrow's bow.
    fn choose_label_sides(&mut self) {
        let items = &mut self.layout.items;
        for Route { items: stops, label } in &self.layout.routes {
            let lowest_end = items[stops[0]].y.max(items[stops[stops.len() - 1]].y);
            let Item { y, extent, .. } = &mut items[*label];
            if *y > lowest_end + 4.0 {
                std::mem::swap(&mut extent.above, &mut extent.below);
            }
        }
    }

    fn fit_page(&mut self) {
        let items = &mut self.layout.items;
        let top = items.iter().map(|it| it.y - it.extent.above).fold(f32::MAX, f32::min);
        let first = &items[self.start];
        let left =
            first.x - first.extent.sideways.max(self.circles[self.start].radius + START_LENGTH);
        for item in items {
            (item.x, item.y) = (item.x - left + MARGIN, item.y - top + MARGIN);
            self.size.0 = self.size.0.max(item.x + item.extent.sideways + MARGIN);
            self.size.1 = self.size.1.max(item.y + item.extent.below + MARGIN);
        }
    }

    pub fn centres(&self) -> Vec<Point> {
        self.layout.items[..self.circles.len()].iter().map(point).collect()
    }

    pub fn write(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (width, height) = (self.size.0.ceil(), self.size.1.ceil());
        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}""#)?;
        writeln!(f, r#" viewBox="0 0 {width} {height}">"#)?;
        writeln!(f, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
        writeln!(f, r#"<g fill="none" stroke="black" stroke-width="1.2">"#)?;
        let mut texts: Vec<(Point, &str)> = Vec::new();
        for (circle, (x, y)) in self.circles.iter().zip(self.centres()) {
            for radius in [circle.radius]
                .into_iter()
                .chain(circle.accepts.then_some(circle.radius - RING_GAP))
            {
                writeln!(f, r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius:.1}"/>"#)?;
            }
            let first = y - (circle.lines.len() - 1) as f32 * LINE_HEIGHT / 2.0;
            let lines = circle.lines.iter().zip(0_u16..);
            texts.extend(
                lines.map(|(line, it)| ((x, first + f32::from(it) * LINE_HEIGHT), &**line)),
            );
            if let Some(label) = &circle.around {
                write_arrow(f, &loop_curve((x, y), circle))?;
                let reach = circle.radius + LOOP_HEIGHT + LINE_HEIGHT / 2.0;
                texts.push(((x, y + circle.loop_side * reach), label));
            }
        }
        let (x, y) = point(&self.layout.items[self.start]);
        let tip = (x - self.circles[self.start].radius, y);
        let tail = (tip.0 - START_LENGTH, y);
        write_arrow(f, &[tail, tail, tail, tip])?;
        for ((route, label), curve) in
            self.layout.routes.iter().zip(&self.labels).zip(self.curves())
        {
            write_arrow(f, &curve)?;
            let Item { x, y, extent, .. } = self.layout.items[route.label];
            texts.push(((x, y + 0.62 * (extent.below - extent.above)), label));
        }
        write!(
            f,
            r#"</g>
<g font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="{FONT_SIZE}""#
        )?;
        writeln!(f, r#" text-anchor="middle">"#)?;
        for ((x, y), text) in texts {
            writeln!(
                f,
                r#"<text x="{x:.1}" y="{:.1}">{}</text>"#,
                y + 0.35 * FONT_SIZE,
                escape(text)
            )?;
        }
        f.write_str("</g>\n</svg>\n")
    }

    /// Each arrow as a start and three points for each cubic piece.
    fn curves(&self) -> impl Iterator<Item = Vec<Point>> {
        let mut all: Vec<Vec<Stop>> = self.layout.routes.iter().map(|it| self.stops(it)).collect();
        let mut ports = BTreeMap::<(usize, bool), Vec<&mut Stop>>::new();
        for (stops, route) in all.iter_mut().zip(&self.layout.routes) {
            if let [tail, .., head] = &mut stops[..] {
                let rightwards = tail.at.0 < head.at.0;
                ports.entry((route.items[0], rightwards)).or_default().push(tail);
                ports
                    .entry((route.items[route.items.len() - 1], !rightwards))
                    .or_default()
                    .push(head);
            }
        }
        for ((node, is_right), ends) in ports {
            let radius = self.circles[node].radius;
            spread(ends, if is_right { radius } else { -radius });
        }
        all.into_iter().map(|stops| {
            let piece = |pair: &[Stop]| {
                let run = 0.4 * (pair[1].at.0 - pair[0].at.0);
                [pair[0].along(run), pair[1].along(-run), pair[1].at]
            };
            [stops[0].at].into_iter().chain(stops.windows(2).flat_map(piece)).collect()
        })
    }

    /// An arrow is level where it passes a label or turns back, and elsewhere leans towards its
    /// next waypoint. Its ends are still at the centres of their states.
    fn stops(&self, route: &Route) -> Vec<Stop> {
        let items = &self.layout.items;
        let level = |&id: &usize| Stop { at: point(&items[id]), slope: 0.0 };
        let mut stops: Vec<Stop> = route.items.iter().map(level).collect();
        let last = stops.len() - 1;
        for (index, &id) in route.items.iter().enumerate().take(last).skip(1) {
            let [before, after] =
                [index - 1, index + 1].map(|it| slope(stops[index].at, stops[it].at));
            if before * after > 0.0 {
                // Steeper than this, it would cut into its label or the items beside it.
                let room = match id == route.label {
                    true => 4.0 / items[id].extent.sideways,
                    false => 14.0 / self.layout.half_widths[items[id].layer],
                };
                stops[index].slope = before.abs().min(after.abs()).min(room).copysign(before);
            }
        }
        for (end, next) in [(0, 1), (last, last - 1)] {
            // Aiming short of the waypoint makes the arrow bow out, and parts the two of a pair.
            let aim = stops[next].along(0.3 * (stops[end].at.0 - stops[next].at.0));
            stops[end].slope = slope(stops[end].at, aim);
        }
        stops
    }
}

/// A point that an arrow passes through, and its slope there.
struct Stop {
    at: Point,
    slope: f32,
}

impl Stop {
    fn along(&self, run: f32) -> Point {
        (self.at.0 + run, self.at.1 + run * self.slope)
    }
}

/// Moves the ends of the arrows on one side of a state out to its rim, far enough apart for their
/// heads. `radius` is negative for the left side.
fn spread(mut ends: Vec<&mut Stop>, radius: f32) {
    ends.sort_by(|a, b| a.slope.total_cmp(&b.slope));
    let gap = (HEAD_LENGTH / radius.abs()).min(2.0 * MAX_ANGLE / ends.len() as f32);
    let mut angles: Vec<f32> = ends.iter().map(|end| end.slope.atan()).collect();
    for _ in 0..4 * angles.len().min(16) {
        for index in 1..angles.len() {
            let push = (gap - (angles[index] - angles[index - 1])).max(0.0) / 2.0;
            angles[index - 1] = (angles[index - 1] - push).max(-MAX_ANGLE);
            angles[index] = (angles[index] + push).min(MAX_ANGLE);
        }
    }
    for (end, angle) in ends.into_iter().zip(angles) {
        end.slope = angle.tan();
        end.at = end.along(radius * angle.cos());
    }
}

fn loop_curve((x, y): Point, circle: &Circle) -> [Point; 4] {
    let at = |across: f32, out: f32| (x + across, y + circle.loop_side * out);
    let rim = (circle.radius.powi(2) - 81.0).sqrt();
    let peak = rim + 1.3 * LOOP_HEIGHT;
    [at(-9.0, rim), at(-24.0, peak), at(24.0, peak), at(9.0, rim)]
}

/// Draws a curve, whose last stretch gives way to an arrowhead.
fn write_arrow(f: &mut fmt::Formatter<'_>, points: &[Point]) -> fmt::Result {
    let [start, middle @ .., handle, tip] = points else { return Ok(()) };
    let base = towards(*tip, *handle, HEAD_LENGTH);
    let reach = (handle.0 - tip.0).hypot(handle.1 - tip.1).max(1.4 * HEAD_LENGTH);
    write!(f, r#"<path d="M{:.1},{:.1} C"#, start.0, start.1)?;
    for (x, y) in middle.iter().chain([&towards(*tip, *handle, reach)]) {
        write!(f, "{x:.1},{y:.1} ")?;
    }
    writeln!(f, r#"{:.1},{:.1}"/>"#, base.0, base.1)?;
    let (dx, dy) = (0.4 * (base.1 - tip.1), 0.4 * (tip.0 - base.0));
    let corners = [*tip, (base.0 + dx, base.1 + dy), (base.0 - dx, base.1 - dy)];
    let corners = corners.map(|(x, y)| format!("{x:.1},{y:.1}")).join(" ");
    writeln!(f, r#"<polygon points="{corners}" fill="black" stroke="none"/>"#)
}

fn point(item: &Item) -> Point {
    (item.x, item.y)
}

fn slope(from: Point, to: Point) -> f32 {
    (to.1 - from.1) / (to.0 - from.0)
}

/// The point at `distance` from `from`, on the way to `to`.
fn towards(from: Point, to: Point, distance: f32) -> Point {
    let scale = distance / (to.0 - from.0).hypot(to.1 - from.1).max(0.01);
    (from.0 + scale * (to.0 - from.0), from.1 + scale * (to.1 - from.1))
}

fn text_width(text: &str) -> f32 {
    text.width() as f32 * CHAR_WIDTH
}

/// Breaks a long set after commas, so that it fills a circle rather than stretching it.
fn wrap(name: &str) -> Vec<String> {
    let limit = (2 * name.width()).isqrt().max(10);
    let mut lines = vec![String::new()];
    for piece in name.split_inclusive(',') {
        match lines.last_mut() {
            Some(line) if line.is_empty() || line.width() + piece.width() <= limit => {
                *line += piece
            }
            _ => lines.push(piece.to_owned()),
        }
    }
    lines
}
