//! The transverse Mercator projection of a sphere.

use std::f64::consts::PI;

use geo_types::Coord;

pub(super) struct Transverse {
    /// Times the scale.
    pub(super) radius: f64,
    /// The latitude of origin, in radians.
    pub(super) origin: f64,
}

impl Transverse {
    /// From radians.
    pub(super) fn forward(&self, place: Coord) -> Coord {
        let [(sin_lon, cos_lon), (sin_lat, cos_lat)] = [place.x, place.y].map(f64::sin_cos);
        let along = sin_lat.atan2(cos_lat * cos_lon) - self.origin;
        Coord::from(((cos_lat * sin_lon).atanh(), along)) * self.radius
    }

    /// To degrees.
    pub(super) fn inverse(&self, point: Coord) -> Option<Coord> {
        let (across, along) = (
            (point.x / self.radius).sinh(),
            point.y / self.radius + self.origin,
        );
        let (sine, cosine) = along.sin_cos();
        let place = (
            across.atan2(cosine).to_degrees(),
            sine.atan2(across.hypot(cosine)).to_degrees(),
        );
        (along.abs() <= PI + 1e-12).then_some(place.into())
    }
}
