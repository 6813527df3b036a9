//! One cubic span, and whether it keeps clear of another.
//!
//! A stretch of a Bézier lies within the hull of its control points, and so does its chord. If
//! the hulls of all pieces are apart, then, both the curves and their pieces are. Hulls count as
//! apart only with a margin for rounding between them, so that doubt means "they meet".

use super::vector::{cross, dot, lerp, normal, step, sub, unit};
use crate::Point;

/// A cubic Bézier that never turns back along its chord, and so cannot cross itself.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    pub points: [Point; 4],
    /// How many straight pieces stand for it.
    pub pieces: usize,
}

/// The control points of some consecutive pieces of a span.
#[derive(Clone, Copy)]
struct Pieces<'a> {
    span: &'a Span,
    from: usize,
    to: usize,
    hull: [Point; 4],
}

impl Span {
    pub fn straight(from: Point, to: Point, pieces: usize) -> Self {
        Self {
            points: [
                from,
                lerp(from, to, 1.0 / 3.0),
                lerp(to, from, 1.0 / 3.0),
                to,
            ],
            pieces,
        }
    }

    pub fn chord(&self) -> Self {
        Self::straight(self.points[0], self.points[3], 1)
    }

    /// Where piece number `piece` begins.
    #[inline]
    fn sample(&self, piece: usize) -> Point {
        match piece {
            0 => self.points[0],
            _ if piece == self.pieces => self.points[3],
            _ => self.at(piece as f64 / self.pieces as f64).0,
        }
    }

    /// The point at `t`, and a third of the velocity there.
    #[inline]
    pub fn at(&self, t: f64) -> (Point, Point) {
        let [a, b, c, d] = self.points;
        let middle = lerp(b, c, t);
        let (before, after) = (
            lerp(lerp(a, b, t), middle, t),
            lerp(middle, lerp(c, d, t), t),
        );
        (lerp(before, after, t), sub(after, before))
    }

    fn whole(&self) -> Pieces<'_> {
        Pieces {
            span: self,
            from: 0,
            to: self.pieces,
            hull: self.points,
        }
    }

    fn part(&self, from: usize, to: usize) -> Pieces<'_> {
        let [t0, t1] = [from, to].map(|piece| piece as f64 / self.pieces as f64);
        let (start, end) = (self.sample(from), self.sample(to));
        let (leaving, arriving) = (self.at(t0).1, self.at(t1).1);
        Pieces {
            span: self,
            from,
            to,
            hull: [
                start,
                step(start, leaving, t1 - t0),
                step(end, arriving, t0 - t1),
                end,
            ],
        }
    }

    /// Whether the hulls of the two spans, which hold their chords too, are apart.
    #[inline]
    pub fn is_far_from(&self, other: &Self, margin: f64) -> bool {
        let ([a, b, c, d], next) = (self.points, &other.points);
        // Most pairs follow each other smoothly, and the normal at their knot parts them.
        let knot_margin = margin_at_knot(margin, self.pieces.max(other.pieces));
        (d == next[0] && divides(sub(c, next[1]), &[d, c, b, a], next, knot_margin))
            || self.whole().is_apart_from(&other.whole(), margin)
    }

    /// Whether the spans, or their pieces, may meet elsewhere than at a common end.
    pub fn meets(&self, other: &Self, margin: f64) -> bool {
        self.whole().meets(&other.whole(), margin)
    }

    /// Whether an end of `other` lies between this span and its chord, and so was jumped over.
    pub fn has_swept(&self, other: &Self, margin: f64) -> bool {
        let [from, .., to] = self.points;
        let ends = [other.points[0], other.points[3]];
        ends.iter()
            .any(|&end| end != from && end != to && self.covers(end, margin))
    }

    fn covers(&self, point: Point, margin: f64) -> bool {
        let [from, b, c, to] = self.points;
        let direction = unit(sub(to, from));
        let along = |point| dot(direction, sub(point, from));
        let aside = |point| cross(direction, sub(point, from));
        let (x, y) = (along(point), aside(point));
        let reaches =
            |a: f64, b: f64| a.min(b).min(0.0) - margin <= y && y <= a.max(b).max(0.0) + margin;
        if x <= 0.0 || x >= along(to) || !reaches(aside(b), aside(c)) {
            return false;
        }
        let (mut low, mut high) = (0.0, 1.0);
        for _ in 0..f64::MANTISSA_DIGITS {
            let t = (low + high) / 2.0;
            *(if along(self.at(t).0) < x {
                &mut low
            } else {
                &mut high
            }) = t;
        }
        reaches(aside(self.at(low).0), 0.0)
    }
}

impl Pieces<'_> {
    fn meets(&self, other: &Self, margin: f64) -> bool {
        if self.is_apart_from(other, margin) {
            return false;
        }
        let (long, short) = if self.to - self.from >= other.to - other.from {
            (self, other)
        } else {
            (other, self)
        };
        let Self { span, from, to, .. } = *long;
        let half = from.midpoint(to);
        half == from
            || span.part(from, half).meets(short, margin)
            || span.part(half, to).meets(short, margin)
    }

    #[inline]
    fn is_apart_from(&self, other: &Self, margin: f64) -> bool {
        let ends = |hull: &[Point; 4]| [hull[0], hull[3]];
        let ([p, q], [r, s]) = (ends(&self.hull), ends(&other.hull));
        if (p[0] == r[0]) | (p[0] == s[0]) | (q[0] == r[0]) | (q[0] == s[0]) {
            for a in self.hulls_from_knots() {
                if let Some(b) = other.hulls_from_knots().find(|b| b[0] == a[0]) {
                    let pieces = (self.to - self.from).max(other.to - other.from);
                    return diverge(&a, &b, margin_at_knot(margin, pieces));
                }
            }
        }
        let (a, b) = (&self.hull, &other.hull);
        let (first, second) = (sub(a[3], a[0]), sub(b[3], b[0]));
        let parts = |axis| parts(axis, a, b, margin);
        parts(normal(first)) || parts(normal(second)) || parts(first) || parts(second)
    }

    /// The hull, begun from each of its ends that is also an end of the span.
    #[inline]
    fn hulls_from_knots(&self) -> impl Iterator<Item = [Point; 4]> {
        let [a, b, c, d] = self.hull;
        let forward = (self.from == 0).then_some(self.hull);
        forward
            .into_iter()
            .chain((self.to == self.span.pieces).then_some([d, c, b, a]))
    }
}

/// The pieces next to a common knot are that much nearer to each other than their hulls are.
#[inline]
fn margin_at_knot(margin: f64, pieces: usize) -> f64 {
    4.0 * margin * pieces as f64
}

/// Whether two hulls from one point lie on either side of a line that halves the angle between
/// their chords, or between their tangents.
#[inline]
fn diverge(a: &[Point; 4], b: &[Point; 4], margin: f64) -> bool {
    [3, 1].into_iter().any(|toward| {
        let axis = sub(unit(sub(a[toward], a[0])), unit(sub(b[toward], a[0])));
        divides(axis, a, b, margin)
    })
}

/// Whether, of two hulls from one point, the first goes along `axis` and the second against it.
#[inline]
fn divides(axis: Point, a: &[Point; 4], b: &[Point; 4], margin: f64) -> bool {
    let gap = margin * (axis[0].abs() + axis[1].abs());
    let side = |point: Point| dot(axis, sub(point, a[0]));
    (1..4).all(|k| side(a[k]) > gap && side(b[k]) < -gap)
}

/// Whether the shadows of two hulls on `axis` are more than `margin` apart.
#[inline]
fn parts(axis: Point, a: &[Point; 4], b: &[Point; 4], margin: f64) -> bool {
    let shadow = |hull: &[Point; 4]| {
        let at = |k: usize| dot(axis, sub(hull[k], a[0]));
        let ordered = |p: f64, q: f64| if p < q { (p, q) } else { (q, p) };
        let (p, q) = (ordered(at(0), at(1)), ordered(at(2), at(3)));
        (ordered(p.0, q.0).0, ordered(p.1, q.1).1)
    };
    let ((a_low, a_high), (b_low, b_high)) = (shadow(a), shadow(b));
    let gap = margin * (axis[0].abs() + axis[1].abs());
    a_high + gap < b_low || b_high + gap < a_low
}
