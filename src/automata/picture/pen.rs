//! The shapes that an arrow may take, and the spots where its label may go.

use std::sync::LazyLock;

use super::geometry::{Curve, Point, Rect, point};

pub(super) const ENTRY_LENGTH: f32 = 30.0;
pub(super) const LOOP_HEIGHT: f32 = 27.0;

/// Between a label and its own arrow.
pub(super) const LABEL_GAP: f32 = 3.0;

/// The angle at which each of two arrows leaves, when they join the same states both ways: for states
/// that are far apart, and for neighbours.
const TWO_WAY_BEND: (f32, f32) = (6.0, 20.0);

/// Who draws the arrows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::automata) enum Pen {
    /// We do, and choose everything.
    Free,
    /// JFLAP does. A file can only give the control point of a quadratic curve. Loops are on top,
    /// and labels lie along the middle of an arrow, on its left.
    Jflap,
}

#[derive(Clone, Copy)]
pub(super) struct Circle {
    pub centre: Point,
    pub radius: f32,
}

impl Circle {
    fn rim(self, direction: Point) -> Point {
        self.centre + direction * self.radius
    }
}

/// A curve, and how much less it is liked than the best.
pub(super) type Shape = (Curve, f32);

/// The angles to the left at which an arrow leaves and arrives, and each as a unit vector.
static BENDS: LazyLock<Vec<([f32; 2], [Point; 2])>> = LazyLock::new(|| {
    let even = [6.0, 12.0, 20.0, 30.0, 40.0, 52.0, 66.0, 82.0].map(|angle| [angle; 2]);
    let uneven = [[4.0, 18.0], [14.0, 32.0], [26.0, 48.0], [40.0, 68.0]];
    let leftwards = even.into_iter().chain(uneven).chain(uneven.map(|[a, b]| [b, a]));
    let all = [[0.0; 2]].into_iter().chain(leftwards.flat_map(|[a, b]| [[a, b], [-a, -b]]));
    all.map(|[out, into]| ([out, into], [Point::at_angle(out), Point::at_angle(180.0 - into)]))
        .collect()
});

impl Pen {
    /// The shapes from one state to another. `is_two_way` if an arrow comes back too.
    pub(super) fn links(self, from: Circle, to: Circle, is_two_way: bool) -> Vec<Shape> {
        let (ahead, size) = ((to.centre - from.centre).unit(), (to.centre - from.centre).length());
        let liked =
            if is_two_way { (2400.0 / size).clamp(TWO_WAY_BEND.0, TWO_WAY_BEND.1) } else { 0.0 };
        let shape = |&([out, into], [leaving, arriving]): &([f32; 2], [Point; 2])| {
            let [leaving, arriving] = [leaving, arriving].map(|it| ahead.turned(it));
            let curve = match self {
                Pen::Free => {
                    let (tail, tip) = (from.rim(leaving), to.rim(arriving));
                    // Handles of this length make it very nearly an arc of a circle.
                    let reach =
                        (tip - tail).length() / (1.5 + 0.75 * (leaving - arriving).dot(ahead));
                    Curve([tail, tail + leaving * reach, tip + arriving * reach, tip])
                }
                Pen::Jflap => {
                    let aside = ahead.left() * 0.125;
                    let (tail, tip) = (from.rim(ahead + aside), to.rim(aside - ahead));
                    let slide = ahead * (size * (into.abs() - out.abs()) / 120.0);
                    let bow = ahead.left() * ((size - 30.0) * (out + into) / 150.0);
                    Curve::quadratic(tail, tail.between(tip, 0.5) + bow + slide, tip)
                }
            };
            let bend = ((out + into) / 2.0 - liked).abs();
            let dislike =
                if bend > 0.0 && !is_two_way { 1.0 } else { 0.0 } + bend * (0.03 + bend * 0.0006);
            (curve, dislike + (out - into).abs() * 0.06 + if out < 0.0 { 0.05 } else { 0.0 })
        };
        BENDS.iter().map(shape).collect()
    }

    /// The shapes of a loop, which had better not point towards `middle`.
    pub(super) fn loops(self, circle: Circle, middle: Point) -> Vec<Shape> {
        if self == Pen::Jflap {
            let [tail, tip] = [60.0, 120.0].map(|angle| circle.rim(Point::at_angle(angle)));
            return vec![(
                Curve::quadratic(tail, tail.between(tip, 0.5) - point(0.0, 60.0), tip),
                0.0,
            )];
        }
        let shape = |step: u8| {
            let dislike = match step {
                0 => 0.0,
                8 => 0.4,
                4 | 12 => 0.9,
                _ => 1.4 + 0.6 * f32::from(step % 2),
            };
            let outwards = Point::at_angle(90.0 + 22.5 * f32::from(step));
            let inwards = outwards.dot((middle - circle.centre).unit()).max(0.0);
            (loop_curve(circle, outwards), dislike + 2.5 * inwards * inwards)
        };
        (0..16).map(shape).collect()
    }

    /// The shapes of the arrow into the start state.
    pub(super) fn entries(self, circle: Circle) -> Vec<Shape> {
        let angles = [
            (180.0, 0.0),
            (135.0, 5.0),
            (225.0, 6.0),
            (90.0, 6.0),
            (270.0, 8.0),
            (45.0, 20.0),
            (315.0, 20.0),
        ];
        let shape =
            |&(angle, dislike): &(f32, f32)| (entry_curve(circle, Point::at_angle(angle)), dislike);
        angles[..if self == Pen::Jflap { 1 } else { angles.len() }].iter().map(shape).collect()
    }

    /// Where a label of `size` may go beside `curve`, and how much each spot is disliked.
    pub(super) fn label_spots(self, curve: Curve, size: Point, is_loop: bool) -> Vec<(Rect, f32)> {
        let [tail, .., tip] = curve.0;
        let bow = curve.at(0.5) - tail.between(tip, 0.5);
        if self == Pen::Jflap {
            let along = (tip - tail).unit();
            let outwards = if is_loop { point(0.0, -1.0) } else { along.left() };
            let (x, y) = (along.x.abs(), along.y.abs());
            let turned = point(size.x * x + size.y * y, size.x * y + size.y * x);
            return vec![(
                Rect::around(curve.at(0.5) + outwards * (size.y / 2.0 + LABEL_GAP), turned),
                0.0,
            )];
        }
        let shares: &[f32] = match is_loop {
            true => &[0.5, 0.38, 0.62],
            false => &[0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1],
        };
        // The outside of a bow is best, and else above or to the right.
        let liked = if bow.length() > 1.0 { bow } else { point(0.1, -1.0) };
        let spots = shares.iter().flat_map(|&t| {
            let (at, left) = (curve.at(t), curve.direction(t).left());
            [left, left * -1.0].map(|side| {
                let reach = (side.x.abs() * size.x + side.y.abs() * size.y) / 2.0 + LABEL_GAP;
                let dislike = 4.0 * (t - 0.5).abs() + if side.dot(liked) > 0.0 { 0.0 } else { 0.5 };
                (Rect::around(at + side * reach, size), dislike)
            })
        });
        spots.collect()
    }
}

pub(super) fn loop_curve(circle: Circle, outwards: Point) -> Curve {
    let rim = (circle.radius * circle.radius - 49.0).sqrt();
    let at = |across: f32, out: f32| circle.centre + outwards * out + outwards.left() * across;
    let peak = rim + LOOP_HEIGHT / 0.75;
    Curve([at(7.0, rim), at(19.0, peak), at(-19.0, peak), at(-7.0, rim)])
}

pub(super) fn entry_curve(circle: Circle, outwards: Point) -> Curve {
    Curve::straight(circle.rim(outwards) + outwards * ENTRY_LENGTH, circle.rim(outwards))
}
