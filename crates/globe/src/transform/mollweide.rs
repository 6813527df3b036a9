//! Mollweide's projection of the unit sphere.
//!
//! Its equation, 2θ + sin 2θ = π sin φ, has a triple root at the pole. Counted from there, with
//! δ = π − 2θ, it is δ − sin δ = π (1 − sin φ), of which both sides can be had in full precision.

use std::f64::consts::{PI, SQRT_2};

use geo_types::Coord;

/// δ − sin δ.
fn excess(delta: f64, sine: f64) -> f64 {
    if delta > 0.5 {
        return delta - sine;
    }
    let square = delta * delta;
    let factors = [210.0, 156.0, 110.0, 72.0, 42.0, 20.0].iter();
    factors.fold(1.0, |sum, factor| 1.0 - sum * square / factor) * square * delta / 6.0
}

pub(super) fn forward(place: Coord) -> Coord {
    let target = 2.0 * PI * ((90.0 - place.y.abs()).to_radians() / 2.0).sin().powi(2);
    let first = (6.0 * target).cbrt();
    let mut delta = first * (1.0 + first * first / 60.0 + first.powi(4) / 1400.0);
    // A fixed number of Halley's steps, so that the result has no steps of its own.
    for _ in 0..if target > 0.0 { 2 } else { 0 } {
        let (sin_half, cos_half) = (delta / 2.0).sin_cos();
        let (slope, sine) = (2.0 * sin_half * sin_half, 2.0 * sin_half * cos_half);
        let miss = excess(delta, sine) - target;
        delta -= miss / (slope - miss * sine / (2.0 * slope));
    }
    let (width, height) = (delta / 2.0).sin_cos();
    let y = if place.y == 0.0 {
        0.0
    } else {
        SQRT_2 * height.copysign(place.y)
    };
    (2.0 * SQRT_2 * place.x / 180.0 * width, y).into()
}

pub(super) fn inverse(point: Coord) -> Option<Coord> {
    let (across, height) = (point.x / (2.0 * SQRT_2), point.y.abs() / SQRT_2);
    if across * across + height * height > 1.0 + 1e-12 {
        return None;
    }
    let delta = 2.0 * height.min(1.0).acos();
    let colatitude = 2.0 * (excess(delta, delta.sin()) / (2.0 * PI)).sqrt().asin();
    let longitude = if delta > 0.0 {
        180.0 * across / (delta / 2.0).sin()
    } else {
        0.0
    };
    let latitude = (90.0 - colatitude.to_degrees()).copysign(point.y);
    Some((longitude.clamp(-180.0, 180.0), latitude).into())
}
