//! Directions of view and their picture planes.

use crate::error::Error;
use crate::vector::{Point, cross, dot, is_finite, unit};

/// An observer infinitely far away, looking at the origin, with z upward in the picture.
///
/// From straight above or below, y points to the right.
#[derive(Debug, Clone, Copy, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "[f64; 3]", into = "[f64; 3]")
)]
pub struct Viewpoint {
    direction: Point,
    right: Point,
    up: Point,
}

impl Viewpoint {
    /// From +x: y to the right, z up.
    pub const ELEVATION: Self = Self {
        direction: [1.0, 0.0, 0.0],
        right: [0.0, 1.0, 0.0],
        up: [0.0, 0.0, 1.0],
    };

    /// From +z: y to the right, x down.
    pub const PLAN: Self = Self {
        direction: [0.0, 0.0, 1.0],
        right: [0.0, 1.0, 0.0],
        up: [-1.0, 0.0, 0.0],
    };

    /// From -y, which is the elevation's left: x to the right, z up.
    pub const SIDE: Self = Self {
        direction: [0.0, -1.0, 0.0],
        right: [1.0, 0.0, 0.0],
        up: [0.0, 0.0, 1.0],
    };

    /// The observer who stands in this direction from the origin. Any length will do, and
    /// visibility is decided for exactly these numbers.
    ///
    /// # Errors
    ///
    /// If the direction is zero or not finite.
    pub fn new(direction: [f64; 3]) -> Result<Self, Error> {
        if !is_finite(direction) || direction == [0.0; 3] {
            return Err(Error::InvalidDirection);
        }
        let [x, y, _] = direction;
        let right = if x == 0.0 && y == 0.0 {
            [0.0, 1.0, 0.0]
        } else {
            unit([-y, x, 0.0])
        };
        let up = cross(unit(direction), right);
        Ok(Self {
            direction,
            right,
            up,
        })
    }

    /// The observer at `azimuth` degrees from +x toward +y, and `altitude` degrees above the
    /// xy plane. An azimuth that is a multiple of 45 is exact, and so is an altitude of 0 or 90.
    ///
    /// # Errors
    ///
    /// If an angle is not finite.
    pub fn from_angles(azimuth: f64, altitude: f64) -> Result<Self, Error> {
        let level = cosine(altitude);
        let direction = [
            level * cosine(azimuth),
            level * cosine(azimuth - 90.0),
            cosine(altitude - 90.0),
        ];
        Self::new(direction.map(|value| value + 0.0))
    }

    /// The direction toward the observer, as given.
    pub fn direction(&self) -> [f64; 3] {
        self.direction
    }

    /// A position's image: how far right, and how far up. Lengths square to the view are kept.
    pub fn project(&self, position: [f64; 3]) -> [f64; 2] {
        [dot(self.right, position), dot(self.up, position)]
    }
}

impl TryFrom<[f64; 3]> for Viewpoint {
    type Error = Error;

    fn try_from(direction: [f64; 3]) -> Result<Self, Error> {
        Self::new(direction)
    }
}

impl From<Viewpoint> for [f64; 3] {
    fn from(viewpoint: Viewpoint) -> Self {
        viewpoint.direction
    }
}

/// The cosine of an angle in degrees, with the symmetries of the circle kept exactly.
fn cosine(degrees: f64) -> f64 {
    let half_turn = 180.0 - (degrees.rem_euclid(360.0) - 180.0).abs();
    let from_upright = 90.0 - half_turn;
    from_upright.abs().to_radians().sin().copysign(from_upright)
}
