//! Plane geometry on points that carry a height.

use crate::{Error, MAX_COORDINATE};

/// A position and its height.
pub(crate) type Point = [f64; 3];

#[inline]
pub(crate) fn xy(p: Point) -> [f64; 2] {
    [p[0], p[1]]
}

#[inline]
pub(crate) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline]
pub(crate) fn dot(u: Point, v: Point) -> f64 {
    u[0] * v[0] + u[1] * v[1]
}

#[inline]
pub(crate) fn cross(u: Point, v: Point) -> f64 {
    u[0] * v[1] - u[1] * v[0]
}

#[inline]
pub(crate) fn distance2(a: Point, b: Point) -> f64 {
    let d = minus(a, b);
    dot(d, d)
}

#[inline]
fn coord(p: Point) -> robust::Coord<f64> {
    robust::Coord { x: p[0], y: p[1] }
}

/// Twice the area of a triangle, positive when it runs anticlockwise. The sign is exact.
#[inline]
pub(crate) fn orient(a: Point, b: Point, c: Point) -> f64 {
    robust::orient2d(coord(a), coord(b), coord(c))
}

/// Whether `p` lies strictly inside the circle through an anticlockwise triangle. It is exact.
#[inline]
pub(crate) fn in_circle([a, b, c]: [Point; 3], p: Point) -> bool {
    robust::incircle(coord(a), coord(b), coord(c), coord(p)) > 0.0
}

/// The point a fraction `t` of the way from `a` to `b`. It is exact at both ends, and in any
/// coordinate that they share.
#[inline]
pub(crate) fn lerp(a: Point, b: Point, t: f64) -> Point {
    let (from, to, t) = if t <= 0.5 { (a, b, t) } else { (b, a, 1.0 - t) };
    [0, 1, 2].map(|k| from[k] + t * (to[k] - from[k]))
}

/// The point of the segment `ab` that is nearest to `p` in plan.
pub(crate) fn foot(a: Point, b: Point, p: Point) -> Point {
    let t = dot(minus(p, a), minus(b, a)) / distance2(a, b);
    lerp(a, b, if t > 0.0 { t.min(1.0) } else { 0.0 })
}

/// The barycentric weights of `p` in a triangle.
#[inline]
pub(crate) fn weights([a, b, c]: [Point; 3], p: [f64; 2]) -> [f64; 3] {
    let p = [p[0], p[1], 0.0];
    let [a, b, c] = [a, b, c].map(|corner| minus(corner, p));
    let areas = [cross(b, c), cross(c, a), cross(a, b)];
    let total = areas[0] + areas[1] + areas[2];
    if total > 0.0 {
        areas.map(|area| area / total)
    } else {
        [1.0 / 3.0; 3]
    }
}

/// The height of a flat triangle at the given weights: exact at a corner and on a level triangle,
/// and never beyond the corners.
#[inline]
pub(crate) fn blend([a, b, c]: [f64; 3], weights: [f64; 3]) -> f64 {
    let z = weights[0] * a + weights[1] * b + weights[2] * c;
    z.max(a.min(b).min(c)).min(a.max(b).max(c))
}

/// Checks a position, and writes each zero and each missing height in one way.
#[inline]
pub(crate) fn checked(p: Point) -> Result<Point, Error> {
    if p[0].abs() <= MAX_COORDINATE && p[1].abs() <= MAX_COORDINATE {
        Ok(normalized(p))
    } else {
        Err(Error::BadPosition { at: xy(p) })
    }
}

/// Coordinates too small for exact tests become zero.
#[inline]
pub(crate) fn normalized([x, y, z]: Point) -> Point {
    let flush = |v: f64| {
        if v.abs() < spade::MIN_ALLOWED_VALUE {
            0.0
        } else {
            v
        }
    };
    [flush(x), flush(y), if z.is_finite() { z } else { f64::NAN }]
}

/// An upright rectangle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Bounds {
    pub min: [f64; 2],
    pub max: [f64; 2],
}

impl Bounds {
    pub const EMPTY: Self = Self {
        min: [f64::INFINITY; 2],
        max: [f64::NEG_INFINITY; 2],
    };

    pub fn of(points: impl IntoIterator<Item = Point>) -> Self {
        let single = |p| Self {
            min: xy(p),
            max: xy(p),
        };
        points
            .into_iter()
            .map(single)
            .fold(Self::EMPTY, Self::union)
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self {
            min: [0, 1].map(|k| self.min[k].min(other.min[k])),
            max: [0, 1].map(|k| self.max[k].max(other.max[k])),
        }
    }

    /// A key that sorts positions along a Z-shaped curve, so that near keys mean near positions.
    pub fn curve_key(self) -> impl Fn([f64; 2]) -> u64 {
        let side = (self.max[0] - self.min[0]).max(self.max[1] - self.min[1]);
        let scale = f64::from(u32::MAX) / side;
        move |p| {
            let [x, y] = [0, 1].map(|k| spread(((p[k] - self.min[k]) * scale) as u32));
            x | y << 1
        }
    }
}

/// Moves bit `k` to bit `2k`.
#[inline]
fn spread(bits: u32) -> u64 {
    let mut wide = u64::from(bits);
    for shift in [16, 8, 4, 2, 1] {
        wide = (wide | wide << shift) & (u64::MAX / ((1 << shift) + 1));
    }
    wide
}

/// How far rounding may have moved a position, on each axis.
///
/// Points that are on one line in decimal seldom are in binary. The slivers between them hold no
/// area to speak of, yet no contour can be drawn across them without rounding over an edge.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Slack(pub [f64; 2]);

impl Slack {
    /// A few hundred units in the last place of the largest coordinate.
    pub const RELATIVE: f64 = 256.0 * f64::EPSILON;

    pub fn of(bounds: Bounds) -> Self {
        Self([0, 1].map(|k| Self::RELATIVE * bounds.min[k].abs().max(bounds.max[k].abs())))
    }

    #[inline]
    pub fn same(self, a: Point, b: Point) -> bool {
        (a[0] - b[0]).abs() <= self.0[0] && (a[1] - b[1]).abs() <= self.0[1]
    }

    /// The most that rounding can add to [`orient`] of `a`, `b` and a third point.
    #[inline]
    pub fn area(self, a: Point, b: Point) -> f64 {
        self.0[0] * (b[1] - a[1]).abs() + self.0[1] * (b[0] - a[0]).abs()
    }

    pub fn on_line(self, a: Point, b: Point, p: Point) -> bool {
        orient(a, b, p).abs() <= self.area(a, b)
    }

    /// Whether `p` lies on the segment `ab`, short of both its ends.
    pub fn between(self, a: Point, b: Point, p: Point) -> bool {
        self.on_line(a, b, p) && dot(minus(a, p), minus(b, p)) < 0.0
    }
}
