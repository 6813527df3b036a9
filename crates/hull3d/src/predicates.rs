//! Every geometric decision, and the two measures that cancellation could spoil.
//!
//! Each function tries rounded arithmetic, and turns to exact arithmetic when the result is
//! within its error bound. Overflow makes a bound infinite or NaN, which no result exceeds.

use std::cmp::Ordering;

use crate::exact::{self, Wide};
use crate::vector::{Point, abs, cross, cross_magnitudes, dot, length, sub};

/// Bounds the error of a rounded 3 x 3 determinant of differences, relative to the sum of its
/// terms' magnitudes. Shewchuk's analysis gives a little over 7 half-ulps; this is 9.
const ROUNDING: f64 = 1e-15;

/// A measure is recomputed exactly when it is less than this part of its terms' magnitudes.
const CANCELLATION: f64 = 1.0 / 4096.0;

fn sign(value: f64) -> Ordering {
    value.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}

/// Whether the expansions in `robust` can neither overflow nor underflow on these values.
fn suits_expansions(values: &[f64]) -> bool {
    let suits = |value: &f64| *value == 0.0 || (1e-60..1e60).contains(&value.abs());
    values.iter().all(suits)
}

/// The rounded product of a triangle's normal with a vector, and a bound on its error.
#[inline]
fn estimate([a, b, c]: [Point; 3], vector: Point) -> (f64, f64) {
    let (u, v) = (sub(b, a), sub(c, a));
    let underflow = f64::MIN_POSITIVE * (1.0 + dot(abs(vector), [1.0; 3]));
    let error = dot(cross_magnitudes(u, v), abs(vector)) * ROUNDING + underflow;
    (dot(cross(u, v), vector), error)
}

/// `Greater` if the triangle runs anticlockwise seen from `point`; `Equal` if they are coplanar.
pub(crate) fn side(triangle: [Point; 3], point: Point) -> Ordering {
    let [a, b, c] = triangle;
    // Lattices and machined parts are full of faces that are square to an axis.
    let is_level = |axis: usize| {
        (a[axis] == point[axis]) & (b[axis] == point[axis]) & (c[axis] == point[axis])
    };
    if is_level(0) | is_level(1) | is_level(2) {
        return Ordering::Equal;
    }
    let (value, error) = estimate(triangle, sub(point, a));
    if value.abs() > error {
        sign(value)
    } else if triangle.contains(&point) {
        Ordering::Equal
    } else if suits_expansions([a, b, c, point].as_flattened()) {
        let [a, b, c, point] = [a, b, c, point].map(|[x, y, z]| robust::Coord3D { x, y, z });
        sign(-robust::orient3d(a, b, c, point))
    } else {
        sign(exact::normal_dot(triangle, a, point).mantissa)
    }
}

/// `Greater` if the triangle runs anticlockwise seen from infinitely far along `direction`.
pub(crate) fn facing(triangle: [Point; 3], direction: Point) -> Ordering {
    let (value, error) = estimate(triangle, direction);
    if value.abs() > error {
        return sign(value);
    }
    sign(exact::normal_dot(triangle, [0.0; 3], direction).mantissa)
}

/// `Greater` if the triangle runs anticlockwise seen from the positive end of `axis`.
pub(crate) fn turn(triangle: [Point; 3], axis: usize) -> Ordering {
    let flat = triangle.map(|point| [point[(axis + 1) % 3], point[(axis + 2) % 3]]);
    if suits_expansions(flat.as_flattened()) {
        let [a, b, c] = flat.map(|[x, y]| robust::Coord { x, y });
        return sign(robust::orient2d(a, b, c));
    }
    sign(exact::normal_component(triangle, axis).mantissa)
}

/// An axis along which the triangle is not seen edge-on, z for choice; none if it is collinear.
pub(crate) fn open_axis(triangle: [Point; 3]) -> Option<usize> {
    [2, 0, 1]
        .into_iter()
        .find(|&axis| turn(triangle, axis).is_ne())
}

/// `Greater` if, seen along `axis`, `direction` points to the left of the line `from`-`to`.
pub(crate) fn heading(from: Point, to: Point, direction: Point, axis: usize) -> Ordering {
    sign(exact::cross_component(from, to, direction, axis).mantissa)
}

/// Whether a linear form is strictly greater at `to` than at `from`.
pub(crate) fn rises(form: Point, from: Point, to: Point) -> bool {
    let step = sub(to, from);
    dot(form, step) > dot(abs(form), abs(step)) * ROUNDING + f64::MIN_POSITIVE
        || exact::form_dot(form, from, to).mantissa > 0.0
}

/// A triangle's normal, twice as long as its area, as a vector and a power of two.
#[inline]
pub(crate) fn normal(triangle: [Point; 3]) -> (Point, i32) {
    let [a, b, c] = triangle;
    let (u, v) = (sub(b, a), sub(c, a));
    let rounded = cross(u, v);
    let size = length(rounded);
    if (1e-140..1e140).contains(&size) && size > dot(cross_magnitudes(u, v), [CANCELLATION; 3]) {
        return (rounded, 0);
    }
    let parts = [0, 1, 2].map(|axis| exact::normal_component(triangle, axis));
    let exponent = parts[0]
        .exponent
        .max(parts[1].exponent)
        .max(parts[2].exponent);
    (parts.map(|part| part.in_units(exponent)), exponent)
}

/// Six times the volume of a tetrahedron.
#[inline]
pub(crate) fn sixfold_volume(base: [Point; 3], apex: Point) -> f64 {
    let (value, error) = estimate(base, sub(apex, base[0]));
    if value.abs() > error * (CANCELLATION / ROUNDING) {
        return value.abs();
    }
    Wide::in_units(exact::normal_dot(base, base[0], apex), 0).abs()
}
