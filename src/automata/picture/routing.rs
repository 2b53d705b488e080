//! Bends the arrows and sets the labels, among states that stay where they are.
//!
//! Each arrow in turn takes the shape and the label spot that cost least beside all the others. A
//! *fault* is what a picture must not have: a line through a state or a label, a label that is not
//! nearest to its own arrow, arrowheads that merge, or a line across the arrow into the start state. The rest of the cost is a matter of taste.

use std::ops::Add;

use super::geometry::{Curve, Line, Point, Rect, cross, point};
use super::pen::{Circle, LABEL_GAP, Pen, Shape};
use super::{Diagram, Layout, Route};
use crate::hash::FastSet;

const SWEEPS: usize = 5;

const FAULT: f32 = 60.0;
const CROSSING: f32 = 5.0;
const PER_PIXEL: f32 = 0.02;

/// Pairs of distances: under the first is a fault, and under the second is crowded.
const LINE_TO_STATE: (f32, f32) = (4.0, 16.0);
const LINE_TO_LABEL: (f32, f32) = (LABEL_GAP + 3.0, 15.0);
const LABEL_TO_STATE: (f32, f32) = (2.0, 7.0);
const LABEL_TO_LABEL: (f32, f32) = (4.0, 12.0);
const HEAD_TO_HEAD: (f32, f32) = (8.0, 12.0);
const HEAD_TO_LINE: (f32, f32) = (3.0, 8.0);

/// Lines that run closer than this are hard to follow.
const LINE_TO_LINE: f32 = 8.0;

#[derive(Clone, Copy, Default)]
struct Cost {
    total: f32,
    faults: usize,
    crossings: usize,
}

impl Add for Cost {
    type Output = Cost;

    fn add(self, other: Cost) -> Cost {
        let (faults, crossings) = (self.faults + other.faults, self.crossings + other.crossings);
        Cost { total: self.total + other.total, faults, crossings }
    }
}

impl Cost {
    const FAULT: Cost = Cost { total: FAULT, faults: 1, crossings: 0 };

    fn of(total: f32) -> Cost {
        Cost { total, ..Cost::default() }
    }

    /// For things that are `distance` apart. Crowding costs up to `weight`.
    fn of_gap(distance: f32, (least, ample): (f32, f32), weight: f32) -> Cost {
        match distance < least {
            true => Cost::FAULT,
            false => Cost::of(weight * (ample - distance).max(0.0) / (ample - least)),
        }
    }
}

#[derive(Clone, Copy)]
struct Label {
    rect: Rect,
    /// From its centre to its own arrow.
    reach: f32,
}

impl Label {
    fn beside(self, line: &Line) -> Cost {
        let gap = line.distance(self.rect, LINE_TO_LABEL.1);
        let is_nearer =
            line.distance_to_point(self.rect.centre(), self.reach + 2.0) < self.reach + 1.0;
        Cost::of_gap(if is_nearer { 0.0 } else { gap }, LINE_TO_LABEL, 3.0)
    }
}

struct Stroke {
    curve: Curve,
    line: Line,
    /// The middle of its arrowhead.
    head: Point,
    label: Option<Label>,
    is_entry: bool,
}

/// An arrow, or the entry to the start state, which has no label.
struct Task {
    ends: [usize; 2],
    label: Option<Point>,
    /// Each with the cost that no other arrow affects, cheapest first.
    shapes: Vec<(Curve, Line, Cost)>,
}

pub(super) struct Routing<'a> {
    diagram: &'a Diagram,
    pen: Pen,
    circles: Vec<Circle>,
    /// The entry comes last.
    strokes: Vec<Option<Stroke>>,
    cost: Cost,
    /// About how many pairs of things have been compared.
    pub work: usize,
}

impl<'a> Routing<'a> {
    pub fn new(
        diagram: &'a Diagram,
        centres: Vec<Point>,
        radii: Vec<f32>,
        pen: Pen,
    ) -> Routing<'a> {
        let circle = |(centre, radius): (Point, f32)| Circle { centre, radius };
        let circles = centres.into_iter().zip(radii).map(circle).collect();
        let mut this =
            Routing { diagram, pen, circles, strokes: Vec::new(), cost: Cost::default(), work: 0 };
        let tasks = this.tasks();
        this.strokes.resize_with(tasks.len(), || None);
        // Short arrows have the least room to give way in, and loops have the most choice.
        let mut order: Vec<usize> = (0..tasks.len()).collect();
        order.sort_by_key(|&id| match tasks[id] {
            Task { label: None, .. } => 0,
            Task { ends: [from, to], .. } if from == to && pen == Pen::Free => u32::MAX,
            Task { ends: [from, to], .. } => {
                (this.circles[to].centre - this.circles[from].centre).length() as u32
            }
        });
        for _ in 0..SWEEPS {
            let before = std::mem::take(&mut this.cost);
            for &id in &order {
                let cost = this.improve(id, &tasks[id]);
                this.cost = this.cost + cost;
            }
            if (before.total - this.cost.total).abs() < 0.5 {
                break;
            }
        }
        this
    }

    fn tasks(&mut self) -> Vec<Task> {
        let Diagram { arrows, start, .. } = self.diagram;
        let joined: FastSet<[usize; 2]> = arrows.iter().map(|it| [it.from, it.to]).collect();
        let task = |ends: [usize; 2], label: Option<Point>, shapes: Vec<Shape>| {
            let priced = |(curve, dislike): Shape| {
                let line = Line::new(curve);
                let cost =
                    Cost::of(dislike + PER_PIXEL * line.length()) + self.past_states(&line, ends);
                (curve, line, cost)
            };
            let mut shapes: Vec<_> = shapes.into_iter().map(priced).collect();
            shapes.sort_by(|a, b| a.2.total.total_cmp(&b.2.total));
            Task { ends, label, shapes }
        };
        let middle = Rect::holding(self.circles.iter().map(|it| it.centre)).centre();
        let mut tasks = Vec::new();
        for arrow in arrows {
            let (from, to) = (self.circles[arrow.from], self.circles[arrow.to]);
            let shapes = match arrow.from == arrow.to {
                true => self.pen.loops(from, middle),
                false => self.pen.links(from, to, joined.contains(&[arrow.to, arrow.from])),
            };
            tasks.push(task([arrow.from, arrow.to], Some(arrow.label), shapes));
        }
        tasks.push(task([*start; 2], None, self.pen.entries(self.circles[*start])));
        self.work += 10 * tasks.len() * (self.circles.len() + 20);
        tasks
    }

    fn past_states(&self, line: &Line, ends: [usize; 2]) -> Cost {
        let others = self.circles.iter().enumerate().filter(|it| !ends.contains(&it.0));
        others.fold(Cost::default(), |cost, (_, &Circle { centre, radius })| {
            let gap = line.distance_to_point(centre, radius + LINE_TO_STATE.1) - radius;
            let passing = Cost::of_gap(gap, LINE_TO_STATE, 5.0);
            // Where some fault cannot be helped, this is the last to have.
            cost + Cost { total: passing.total * (1 + 3 * passing.faults) as f32, ..passing }
        })
    }

    /// Gives arrow `id` its best shape and label spot, and returns what it then costs.
    fn improve(&mut self, id: usize, task: &Task) -> Cost {
        self.strokes[id] = None;
        let mut best = Cost::of(f32::MAX);
        let mut chosen = None;
        for (curve, line, own) in &task.shapes {
            let head = curve.0[3] - curve.direction(1.0) * 5.0;
            let mut stroke = Stroke {
                curve: *curve,
                line: line.clone(),
                head,
                label: None,
                is_entry: task.label.is_none(),
            };
            let mut cost = *own;
            for other in self.strokes.iter().flatten() {
                if cost.total >= best.total {
                    break;
                }
                cost = cost + stroke.against(other);
                self.work += 1;
            }
            if let Some(size) = task.label.filter(|_| cost.total < best.total) {
                let is_loop = task.ends[0] == task.ends[1];
                let Some(spot) = self.best_spot(&stroke, size, is_loop, best.total - cost.total)
                else {
                    continue;
                };
                (stroke.label, cost) = (Some(spot.0), cost + spot.1);
            }
            if cost.total < best.total {
                (best, chosen) = (cost, Some(stroke));
            }
        }
        self.strokes[id] = chosen;
        best
    }

    /// The best spot for the label of `stroke`, if any costs less than `limit`.
    fn best_spot(
        &mut self,
        stroke: &Stroke,
        size: Point,
        is_loop: bool,
        mut limit: f32,
    ) -> Option<(Label, Cost)> {
        let mut best = None;
        for (rect, dislike) in self.pen.label_spots(stroke.curve, size, is_loop) {
            if dislike >= limit {
                continue;
            }
            let label =
                Label { rect, reach: stroke.line.distance_to_point(rect.centre(), size.length()) };
            let mut cost = Cost::of(dislike);
            // JFLAP's labels are turned, so their boxes overstate them.
            if self.pen == Pen::Free {
                cost = cost + Cost::of_gap(stroke.line.distance(rect, 2.0), (1.5, 2.0), 0.0);
                cost = cost + Cost::of_gap(rect.distance_to_point(stroke.head), (5.0, 9.0), 1.0);
            }
            for circle in &self.circles {
                let gap = rect.distance_to_point(circle.centre) - circle.radius;
                cost = cost + Cost::of_gap(gap, LABEL_TO_STATE, 1.5);
            }
            for other in self.strokes.iter().flatten() {
                if cost.total >= limit {
                    break;
                }
                let gap = other.label.map_or(f32::MAX, |it| it.rect.distance(rect));
                cost = cost + label.beside(&other.line) + Cost::of_gap(gap, LABEL_TO_LABEL, 2.0);
                self.work += 1;
            }
            if cost.total < limit {
                (best, limit) = (Some((label, cost)), cost.total);
            }
        }
        best
    }

    pub fn faults(&self) -> usize {
        self.cost.faults
    }

    /// Whether there is no fault, and no two lines cross.
    pub fn is_clean(&self) -> bool {
        self.cost.faults + self.cost.crossings == 0
    }

    pub fn cost(&self) -> f32 {
        self.cost.total - 0.8 * FAULT * self.cost.faults as f32
    }

    pub fn into_layout(self) -> Layout {
        let route = |stroke: Stroke| Route {
            curves: vec![stroke.curve],
            label: stroke.label.map_or(stroke.head, |it| it.rect.centre()),
        };
        let mut routes: Vec<Route> = self.strokes.into_iter().flatten().map(route).collect();
        let entry = routes.remove(self.diagram.arrows.len()).curves[0];
        let (centres, radii) = self.circles.iter().map(|it| (it.centre, it.radius)).unzip();
        Layout { centres, radii, routes, entry, size: point(0.0, 0.0) }
    }
}

impl Stroke {
    /// What this line costs beside `other` and its label.
    fn against(&self, other: &Stroke) -> Cost {
        let cost = other.label.map_or(Cost::default(), |label| label.beside(&self.line));
        if !self.line.bounds.is_near(other.line.bounds, HEAD_TO_HEAD.1) {
            return cost;
        }
        let (mut tangle, mut crosses) = (0.0, false);
        for (ours, bounds) in self.line.near(other.line.bounds, LINE_TO_LINE) {
            let (along, middle) = (ours[1] - ours[0], ours[0].between(ours[1], 0.5));
            let mut crowding = 0.0_f32;
            for (theirs, _) in other.line.near(bounds, LINE_TO_LINE) {
                let alignment = along.unit().dot((theirs[1] - theirs[0]).unit()).abs();
                let is_crossing = cross(ours, theirs);
                crosses |= is_crossing;
                tangle +=
                    if is_crossing { CROSSING * (0.7 + 0.6 * alignment * alignment) } else { 0.0 };
                let nearness = 1.0 - middle.distance_to_segment(theirs) / LINE_TO_LINE;
                crowding = crowding.max(nearness * (5.0 * alignment - 4.0).max(0.0));
            }
            tangle += 0.3 * crowding * along.length();
        }
        let head_to_line = |head: Point, line: &Line| {
            Cost::of_gap(line.distance_to_point(head, HEAD_TO_LINE.1), HEAD_TO_LINE, 3.0)
        };
        let tips = (self.curve.0[3] - other.curve.0[3]).length() + 1.0;
        // The entry is too short to be followed past a crossing, or from a tail that touches a line.
        let past_entry = |entry: &Stroke, line: &Line| match entry.is_entry {
            true if crosses => Cost::FAULT,
            true => head_to_line(entry.curve.0[0], line),
            false => Cost::default(),
        };
        cost + Cost { crossings: crosses.into(), ..Cost::of(tangle) }
            + past_entry(self, &other.line)
            + past_entry(other, &self.line)
            + Cost::of_gap((self.head - other.head).length().min(tips), HEAD_TO_HEAD, 3.0)
            + head_to_line(self.head, &other.line)
            + head_to_line(other.head, &self.line)
    }
}
