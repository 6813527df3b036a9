//! Arithmetic on points. Only correctly rounded operations are used, so every CPU agrees.

use crate::Point;

#[inline]
pub(crate) fn sub(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

#[inline]
pub(crate) fn times(a: Point, factor: f64) -> Point {
    [a[0] * factor, a[1] * factor]
}

/// `from + factor * direction`.
#[inline]
pub(crate) fn step(from: Point, direction: Point, factor: f64) -> Point {
    [
        from[0] + factor * direction[0],
        from[1] + factor * direction[1],
    ]
}

#[inline]
pub(crate) fn lerp(a: Point, b: Point, t: f64) -> Point {
    step(a, sub(b, a), t)
}

#[inline]
pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

#[inline]
pub(crate) fn cross(a: Point, b: Point) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

/// A quarter turn anticlockwise.
#[inline]
pub(crate) fn normal(a: Point) -> Point {
    [-a[1], a[0]]
}

#[inline]
pub(crate) fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

/// The direction of `a`, or zero if it has none.
#[inline]
pub(crate) fn unit(a: Point) -> Point {
    match length(a) {
        0.0 => [0.0; 2],
        length => times(a, 1.0 / length),
    }
}

/// The square of the distance from `point` to the segment from `a` to `b`.
#[inline(always)]
pub(crate) fn squared_distance(point: Point, a: Point, b: Point) -> f64 {
    let (chord, offset) = (sub(b, a), sub(point, a));
    let (along, reach) = (dot(offset, chord), dot(chord, chord));
    // Working out all three lets a loop over points use vectors.
    let beside = cross(chord, offset) * cross(chord, offset) / reach;
    let (before, beyond) = (dot(offset, offset), dot(sub(point, b), sub(point, b)));
    if along <= 0.0 {
        before
    } else if along >= reach {
        beyond
    } else {
        beside
    }
}

/// A power of two that brings `magnitude` near 1. Scaling by it loses no digit.
pub(crate) fn normaliser(magnitude: f64) -> f64 {
    let exponent = (magnitude.to_bits() >> 52 & 0x7ff).clamp(23, 2023);
    f64::from_bits((2046 - exponent) << 52)
}

/// A distance that covers the rounding errors in coordinates as large as those of `points`.
pub(crate) fn rounding_margin(points: &[Point]) -> f64 {
    let largest = points
        .as_flattened()
        .iter()
        .fold(0.0, |max, v| v.abs().max(max));
    32.0 * f64::EPSILON * largest
}
