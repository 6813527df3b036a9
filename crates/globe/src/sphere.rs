//! Longitudes and latitudes as directions in space.

use geo_types::Coord;

use crate::System;

pub(crate) type Vector = [f64; 3];

/// The mean radius of the Earth, in metres.
pub(crate) const RADIUS: f64 = 6_371_008.8;

/// Whether a system's x and y are themselves a place: degrees, and not grads or counted from Paris.
pub(crate) fn is_sphere(system: &System) -> bool {
    system.is_rotated() || (system.is_geographic() && *system == system.geographic())
}

pub(crate) fn vector(place: Coord) -> Vector {
    let (east, north) = (
        place.x.to_radians().sin_cos(),
        place.y.to_radians().sin_cos(),
    );
    [north.1 * east.1, north.1 * east.0, north.0]
}

pub(crate) fn place_of([x, y, z]: Vector) -> Coord {
    (y.atan2(x).to_degrees(), z.atan2(x.hypot(y)).to_degrees()).into()
}

pub(crate) fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

/// The angle between two places, in radians.
pub(crate) fn apart(a: Coord, b: Coord) -> f64 {
    let (a, b) = (vector(a), vector(b));
    let chord = [0, 1, 2].map(|k| a[k] - b[k]);
    2.0 * (dot(chord, chord).sqrt() / 2.0).min(1.0).asin()
}

/// The same place, with the longitude that lies within half a turn of `longitude`.
pub(crate) fn near(place: Coord, longitude: f64) -> Coord {
    let turns = ((place.x - longitude) / 360.0).round_ties_even();
    (place.x - 360.0 * turns, place.y).into()
}
