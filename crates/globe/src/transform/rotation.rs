//! Longitudes and latitudes about another pole, as regional climate models use them.

use geo_types::Coord;

use super::plane::wrapped;

pub(super) struct Rotation {
    /// Of the latitude of the grid's pole.
    sine: f64,
    cosine: f64,
    /// The grid's longitude of the true pole.
    turn: f64,
}

impl Rotation {
    pub(super) fn new(pole_latitude: f64, turn: f64) -> Self {
        let (sine, cosine) = pole_latitude.to_radians().sin_cos();
        Self { sine, cosine, turn }
    }

    /// From a longitude counted from the meridian opposite the grid's pole.
    pub(super) fn forward(&self, place: Coord) -> Coord {
        let Coord { x, y } = tilt(place, self.sine, self.cosine);
        (wrapped(x + self.turn), y).into()
    }

    pub(super) fn inverse(&self, point: Coord) -> Coord {
        tilt(
            (point.x - self.turn, point.y).into(),
            self.sine,
            -self.cosine,
        )
    }
}

fn tilt(place: Coord, sine: f64, cosine: f64) -> Coord {
    let [(sin_lon, cos_lon), (z, across)] = [place.x, place.y].map(|it| it.to_radians().sin_cos());
    let (x, y) = (across * cos_lon, across * sin_lon);
    let (x, z) = (sine * x + cosine * z, sine * z - cosine * x);
    (
        y.atan2(x).to_degrees(),
        z.atan2((x * x + y * y).sqrt()).to_degrees(),
    )
        .into()
}
