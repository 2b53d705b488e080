//! Points, boxes and curves, in pixels, with y growing downwards.
//!
//! Only arithmetic and square roots are used. Those round alike everywhere, so a machine has the
//! same picture on every platform.

use std::ops::{Add, Mul, Sub};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(in crate::automata) struct Point {
    pub x: f32,
    pub y: f32,
}

pub(super) const fn point(x: f32, y: f32) -> Point {
    Point { x, y }
}

impl Add for Point {
    type Output = Point;

    #[inline]
    fn add(self, other: Point) -> Point {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    #[inline]
    fn sub(self, other: Point) -> Point {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Point {
    type Output = Point;

    #[inline]
    fn mul(self, factor: f32) -> Point {
        point(self.x * factor, self.y * factor)
    }
}

impl Point {
    /// The unit vector that is `degrees` anticlockwise from east, by Taylor's series.
    pub fn at_angle(degrees: f32) -> Point {
        let radians = f64::from((degrees + 180.0).rem_euclid(360.0) - 180.0).to_radians();
        let (mut sums, mut term) = ([0.0; 4], 1.0);
        for power in 0..20_u8 {
            sums[usize::from(power % 4)] += term;
            term *= radians / f64::from(power + 1);
        }
        point((sums[0] - sums[2]) as f32, (sums[3] - sums[1]) as f32)
    }

    /// This vector, turned as far as `unit` is from east.
    pub fn turned(self, unit: Point) -> Point {
        point(self.x * unit.x - self.y * unit.y, self.x * unit.y + self.y * unit.x)
    }

    /// A quarter turn anticlockwise.
    pub fn left(self) -> Point {
        point(self.y, -self.x)
    }

    #[inline]
    pub fn dot(self, other: Point) -> f32 {
        self.x * other.x + self.y * other.y
    }

    #[inline]
    pub fn cross(self, other: Point) -> f32 {
        self.x * other.y - self.y * other.x
    }

    #[inline]
    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    pub fn unit(self) -> Point {
        self * (1.0 / greater(self.length(), 1e-6))
    }

    #[inline]
    pub fn between(self, other: Point, share: f32) -> Point {
        self + (other - self) * share
    }

    #[inline]
    pub fn distance_to_segment(self, [from, to]: [Point; 2]) -> f32 {
        let (along, offset) = (to - from, self - from);
        let share = (offset.dot(along) / greater(along.dot(along), 1e-6)).clamp(0.0, 1.0);
        (offset - along * share).length()
    }
}

// In wasm, `f32::min` and `f32::max` are calls, for the sake of a NaN that never occurs here.

#[inline]
fn lesser(a: f32, b: f32) -> f32 {
    if b < a { b } else { a }
}

#[inline]
fn greater(a: f32, b: f32) -> f32 {
    if b > a { b } else { a }
}

/// Whether two segments cross. If one ends on the other, that counts from one side only, so that a
/// line of several segments is crossed once.
#[inline]
pub(super) fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let parts = |from: Point, to: Point, p: Point, q: Point| {
        ((to - from).cross(p - from) > 0.0) != ((to - from).cross(q - from) > 0.0)
    };
    parts(a, b, c, d) && parts(c, d, a, b)
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Rect {
    pub min: Point,
    pub max: Point,
}

impl Rect {
    pub fn around(centre: Point, size: Point) -> Rect {
        Rect { min: centre - size * 0.5, max: centre + size * 0.5 }
    }

    #[inline]
    pub fn holding(points: impl IntoIterator<Item = Point>) -> Rect {
        let nothing = Rect { min: point(f32::MAX, f32::MAX), max: point(f32::MIN, f32::MIN) };
        points.into_iter().fold(nothing, |Rect { min, max }, it| Rect {
            min: point(lesser(min.x, it.x), lesser(min.y, it.y)),
            max: point(greater(max.x, it.x), greater(max.y, it.y)),
        })
    }

    pub fn centre(self) -> Point {
        self.min.between(self.max, 0.5)
    }

    pub fn corners(self) -> [Point; 4] {
        [self.min, point(self.max.x, self.min.y), self.max, point(self.min.x, self.max.y)]
    }

    #[inline]
    pub fn is_near(self, other: Rect, reach: f32) -> bool {
        self.min.x - reach < other.max.x
            && other.min.x - reach < self.max.x
            && self.min.y - reach < other.max.y
            && other.min.y - reach < self.max.y
    }

    pub fn distance(self, other: Rect) -> f32 {
        let (before, after) = (self.min - other.max, other.min - self.max);
        let gap = |before: f32, after: f32| greater(greater(before, after), 0.0);
        point(gap(before.x, after.x), gap(before.y, after.y)).length()
    }

    pub fn distance_to_point(self, point: Point) -> f32 {
        self.distance(Rect { min: point, max: point })
    }

    fn distance_to_segment(self, segment: [Point; 2]) -> f32 {
        let [a, b, c, d] = self.corners();
        if cross([a, c], segment) || cross([b, d], segment) {
            return 0.0;
        }
        let ends = lesser(self.distance_to_point(segment[0]), self.distance_to_point(segment[1]));
        [a, b, c, d].iter().fold(ends, |least, it| lesser(least, it.distance_to_segment(segment)))
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy, Debug)]
pub(in crate::automata) struct Curve(pub [Point; 4]);

impl Curve {
    pub fn straight(from: Point, to: Point) -> Curve {
        Curve::quadratic(from, from.between(to, 0.5), to)
    }

    pub fn quadratic(from: Point, control: Point, to: Point) -> Curve {
        Curve([from, from.between(control, 2.0 / 3.0), to.between(control, 2.0 / 3.0), to])
    }

    /// The control point of a curve that is quadratic.
    pub fn control(self) -> Point {
        self.0[0].between(self.0[1], 1.5)
    }

    /// The curve as far as `t`, by de Casteljau's algorithm.
    pub fn until(self, t: f32) -> Curve {
        let [a, b, c, d] = self.0;
        let [ab, bc, cd] = [a.between(b, t), b.between(c, t), c.between(d, t)];
        let [abc, bcd] = [ab.between(bc, t), bc.between(cd, t)];
        Curve([a, ab, abc, abc.between(bcd, t)])
    }

    pub fn at(self, t: f32) -> Point {
        self.until(t).0[3]
    }

    /// Which way it runs at `t`, which is above zero.
    pub fn direction(self, t: f32) -> Point {
        let [.., handle, end] = self.until(t).0;
        (end - handle).unit()
    }

    pub fn reversed(self) -> Curve {
        let [a, b, c, d] = self.0;
        Curve([d, c, b, a])
    }
}

const SEGMENTS: usize = 12;

/// A curve as straight segments, for measuring.
#[derive(Clone)]
pub(super) struct Line {
    points: [Point; SEGMENTS + 1],
    boxes: [Rect; SEGMENTS],
    pub bounds: Rect,
}

impl Line {
    pub fn new(curve: Curve) -> Line {
        let points = std::array::from_fn(|index| curve.at(index as f32 / SEGMENTS as f32));
        let boxes = std::array::from_fn(|index| Rect::holding([points[index], points[index + 1]]));
        Line { points, boxes, bounds: Rect::holding(points) }
    }

    pub fn length(&self) -> f32 {
        self.points.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum()
    }

    /// The segments that may come within `reach` of `rect`, each with its box.
    #[inline]
    pub fn near(&self, rect: Rect, reach: f32) -> impl Iterator<Item = ([Point; 2], Rect)> {
        let count = if self.bounds.is_near(rect, reach) { SEGMENTS } else { 0 };
        let near = (0..count).filter(move |&index| self.boxes[index].is_near(rect, reach));
        near.map(|index| ([self.points[index], self.points[index + 1]], self.boxes[index]))
    }

    /// The distance to `rect`, or `reach` if that is less.
    pub fn distance(&self, rect: Rect, reach: f32) -> f32 {
        self.near(rect, reach)
            .fold(reach, |least, it| lesser(least, rect.distance_to_segment(it.0)))
    }

    /// The distance to `point`, or `reach` if that is less.
    pub fn distance_to_point(&self, point: Point, reach: f32) -> f32 {
        let near = self.near(Rect { min: point, max: point }, reach);
        near.fold(reach, |least, it| lesser(least, point.distance_to_segment(it.0)))
    }
}
