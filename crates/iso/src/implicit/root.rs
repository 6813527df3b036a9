//! Placing a point on the curve.

use super::probe::{Area, Probe, centre};
use crate::Point;

/// A position on a line, and the function's value there.
#[derive(Debug, Clone, Copy)]
pub(super) struct Reading {
    pub at: f64,
    pub value: f64,
}

impl Reading {
    /// Whether the value is positive, if there is one. As for contours, zero counts as below.
    pub fn side(self) -> Option<bool> {
        (!self.value.is_nan()).then_some(self.value > 0.0)
    }

    pub fn nearer_zero(self, other: Self) -> Self {
        if other.value.abs() < self.value.abs() {
            other
        } else {
            self
        }
    }
}

/// The zero between samples on opposite sides, to the last few bits, by Chandrupatla's method:
/// inverse quadratic interpolation where it is safe, and bisection where not.
pub(super) fn solve(
    function: impl Fn(f64) -> f64,
    mut newest: Reading,
    mut opposite: Reading,
) -> Option<f64> {
    if newest.side()? == opposite.side()? {
        return None;
    }
    let largest = newest.value.abs().max(opposite.value.abs());
    let length = (opposite.at - newest.at).abs();
    let (resolution, mut last_step) = (1e-3 * f64::EPSILON * length, length);
    let mut fraction = newest.value / (newest.value - opposite.value);
    for _ in 0..200 {
        let (best, span) = (newest.nearer_zero(opposite), opposite.at - newest.at);
        let least = (2.0 * f64::EPSILON * best.at.abs() + resolution) / span.abs();
        if best.value == 0.0 || least >= 0.5 || span == 0.0 {
            // Values that grow as the bracket shrinks are those of a pole.
            return (best.value.abs() <= largest).then_some(best.at);
        }
        // Interpolation between near samples needs no further one to confirm it.
        if fraction < least && last_step < 1e-6 * length {
            return Some(best.at);
        }
        let step = if fraction.is_nan() {
            0.5
        } else {
            fraction.clamp(least, 1.0 - least)
        };
        let at = newest.at + step * span;
        let sample = Reading {
            at,
            value: function(at),
        };
        let mut dropped = std::mem::replace(&mut newest, sample);
        if Some(sample.side()?) != dropped.side() {
            std::mem::swap(&mut dropped, &mut opposite);
        }
        last_step = (step * span).abs();
        fraction = next_fraction(newest, opposite, dropped);
    }
    None
}

/// Where between `low` and `high` a function is least, if it falls and then rises.
pub(super) fn lowest(function: impl Fn(f64) -> f64, [mut low, mut high]: [f64; 2]) -> f64 {
    for _ in 0..40 {
        let [left, right] = [0.45, 0.55].map(|part| low + part * (high - low));
        (low, high) = match function(left) < function(right) {
            true => (low, right),
            false => (left, high),
        };
    }
    low
}

/// How far from `a` towards `b` to look next.
fn next_fraction(a: Reading, b: Reading, c: Reading) -> f64 {
    let place = (a.at - b.at) / (c.at - b.at);
    let height = (a.value - b.value) / (c.value - b.value);
    if height * height < place && (1.0 - height) * (1.0 - height) < 1.0 - place {
        let weight =
            |p: Reading, q: Reading| a.value / (p.value - a.value) * q.value / (p.value - q.value);
        weight(b, c) + (c.at - a.at) / (b.at - a.at) * weight(c, b)
    } else {
        0.5
    }
}

/// The number halfway between two others in the order of all `f64`, if there is one. Halving so
/// takes at most 64 steps, even towards zero.
pub(super) fn between(low: f64, high: f64) -> Option<f64> {
    let flip = |bits: i64| if bits < 0 { i64::MIN - bits } else { bits };
    let [a, b] = [low, high].map(|value| flip(value.to_bits().cast_signed()));
    let middle = f64::from_bits(flip(a.midpoint(b)).cast_unsigned());
    (low < middle && middle < high).then_some(middle)
}

/// The point of `area` with the fewest decimals. Equations are written with short numbers, so
/// their ends, crossings and isolated points tend to lie there exactly.
pub(super) fn simplest(area: Area) -> Point {
    let middle = centre(area);
    [0, 1].map(|k| {
        let [low, high] = area[k];
        let powers = std::iter::successors(Some(1.0), |power| Some(power * 10.0)).take(23);
        let rounded = powers.map(|power: f64| (middle[k] * power).round() / power + 0.0);
        let mut candidates = std::iter::once(0.0).chain(rounded);
        candidates
            .find(|value| (low..=high).contains(value))
            .unwrap_or(middle[k])
    })
}

impl Probe<'_> {
    /// The simplest point of `area`, if the function is exactly zero there.
    pub fn exact_zero(&self, area: Area) -> Option<Point> {
        Some(simplest(area)).filter(|&point| self.value(point) == 0.0)
    }

    /// Whether the function is exactly zero on an area beside `point`, as on a step.
    pub fn borders_zeros(&self, [x, y]: Point) -> bool {
        // Askew, so that a curve through the point is unlikely to be met again.
        let [dx, dy] = [0.83 * self.scales.unit[0], 0.59 * self.scales.unit[1]];
        [[dx, dy], [-dx, dy], [dx, -dy], [-dx, -dy]]
            .iter()
            .any(|[dx, dy]| self.value([x + dx, y + dy]) == 0.0)
    }

    /// A simpler point very near `point`, unless that is farther from zero.
    pub fn polished(&self, point: Point) -> Point {
        let reach = self.scales.unit.map(|unit| 1e-3 * unit);
        let simple = simplest([0, 1].map(|k| [point[k] - reach[k], point[k] + reach[k]]));
        let is_worse =
            self.value(simple).abs() > self.value(point).abs() || self.value(simple).is_nan();
        if is_worse { point } else { simple }
    }
}
