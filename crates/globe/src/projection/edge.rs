//! Where a map ends, on the sphere.
//!
//! Grids put whole rows and columns on the antimeridian, the equator and the poles. So that none
//! of that is a special case, the edge has a [`THICKNESS`], and what lies on it is out of sight.

use geo_types::{Coord, Rect};

use crate::sphere::{Vector, dot, near, place_of, vector};

/// In degrees: about a centimetre, and no round number that data might hold.
pub(crate) const THICKNESS: f64 = 1.23e-7;

/// A stretch that spans more longitude than this is too near a pole to be judged as a whole.
const WIDEST: f64 = 30.0;

/// The part of the sphere that a map shows. A *place* is a longitude and a latitude.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Edge {
    /// Between two meridians, which may be the two sides of one, and two parallels.
    Quadrangle(Rect),
    Cap(Cap),
}

/// All that lies within some distance of a centre.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Cap {
    pub centre: Coord,
    /// East, north and up at the centre.
    axes: [Vector; 3],
    /// The sine and the cosine of the radius.
    radius: (f64, f64),
}

/// One of the smooth parts of an edge, anticlockwise.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    South,
    East,
    North,
    West,
    Horizon,
}

/// How much of a short stretch is on the map.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sight {
    All,
    None,
    Unsure,
}

impl Edge {
    /// A whole turn round a meridian, between two latitudes.
    pub fn belt(centre: f64, [south, north]: [f64; 2]) -> Self {
        Self::Quadrangle(Rect::new((centre - 180.0, south), (centre + 180.0, north)))
    }

    pub fn cap(centre: Coord, radius: f64) -> Self {
        let east = vector((centre.x + 90.0, 0.0).into());
        let north = vector((centre.x, centre.y + 90.0).into());
        Self::Cap(Cap {
            centre,
            axes: [east, north, vector(centre)],
            radius: radius.to_radians().sin_cos(),
        })
    }

    pub fn centre(&self) -> Coord {
        match self {
            Self::Quadrangle(limits) => limits.center(),
            Self::Cap(cap) => cap.centre,
        }
    }

    /// A place with the longitude that the map gives it.
    pub fn unwrapped(&self, place: Coord) -> Coord {
        near(place, self.centre().x)
    }

    /// How many degrees an [`unwrapped`](Self::unwrapped) place lies within one side. That is
    /// exact only near the side.
    pub fn depth(&self, side: Side, place: Coord) -> f64 {
        match (self, side) {
            (Self::Cap(Cap { axes, radius, .. }), _) => {
                ((dot(vector(place), axes[2]) - radius.1) / radius.0).to_degrees()
            }
            (Self::Quadrangle(limits), Side::South) => place.y - limits.min().y,
            (Self::Quadrangle(limits), Side::East) => limits.max().x - place.x,
            (Self::Quadrangle(limits), Side::North) => limits.max().y - place.y,
            (Self::Quadrangle(limits), _) => place.x - limits.min().x,
        }
    }

    /// The side within which an unwrapped place lies least, and how far.
    pub fn nearest(&self, place: Coord) -> (Side, f64) {
        let sides: &[Side] = match self {
            Self::Quadrangle(_) => &[Side::South, Side::East, Side::North, Side::West],
            Self::Cap(_) => &[Side::Horizon],
        };
        let depths = sides.iter().map(|&side| (side, self.depth(side, place)));
        let least = depths.min_by(|a, b| a.1.total_cmp(&b.1));
        least.unwrap_or((Side::Horizon, 0.0))
    }

    /// Judges a short, smooth stretch by its start, its middle and its end.
    pub fn sight(&self, places: [Coord; 3]) -> Sight {
        let Self::Quadrangle(limits) = self else {
            return match reach(places.map(|it| self.depth(Side::Horizon, it))) {
                [least, _] if least > THICKNESS => Sight::All,
                [_, most] if most <= THICKNESS => Sight::None,
                _ => Sight::Unsure,
            };
        };
        let middle = self.unwrapped(places[1]).x;
        let [west, east] = reach(places.map(|it| near(it, middle).x));
        let [south, north] = reach(places.map(|it| it.y));
        let inset = Coord::from((THICKNESS, THICKNESS));
        let (low, high) = (limits.min() + inset, limits.max() - inset);
        let misses = |turn: f64| east + turn <= low.x || west + turn >= high.x;
        if north <= low.y || south >= high.y {
            Sight::None
        } else if east - west > WIDEST {
            Sight::Unsure
        } else if west > low.x && east < high.x && south > low.y && north < high.y {
            Sight::All
        } else if [-360.0, 0.0, 360.0].into_iter().all(misses) {
            Sight::None
        } else {
            Sight::Unsure
        }
    }

    /// The point of a side that is next to an unwrapped place.
    pub fn stop(&self, side: Side, place: Coord) -> Stop {
        let limits = match self {
            Self::Quadrangle(limits) => limits,
            Self::Cap(cap) => {
                let [east, north, _] = cap.axes.map(|axis| dot(vector(place), axis));
                return self.stop_at((north.atan2(east).to_degrees() / 90.0).rem_euclid(4.0));
            }
        };
        let (low, high, Coord { x, y }) = (limits.min(), limits.max(), self.held(place));
        let (across, up) = ((x - low.x) / limits.width(), (y - low.y) / limits.height());
        let (quarters, mark) = match side {
            Side::South => (across, (x, low.y)),
            Side::East => (1.0 + up, (high.x, y)),
            Side::North => (3.0 - across, (x, high.y)),
            _ => (4.0 - up, (low.x, y)),
        };
        Stop {
            quarters,
            mark: mark.into(),
        }
    }

    /// The point that lies so many `quarters` along the edge, of which there are four to a lap.
    pub fn stop_at(&self, quarters: f64) -> Stop {
        let mark = match self {
            Self::Cap(_) => (90.0 * quarters, 0.0).into(),
            Self::Quadrangle(limits) => {
                let (low, high) = (limits.min(), limits.max());
                let corners = [low, (high.x, low.y).into(), high, (low.x, high.y).into()];
                let [from, to] = [0, 1].map(|next| corners[(quarters as usize + next) % 4]);
                from + (to - from) * quarters.fract()
            }
        };
        Stop { quarters, mark }
    }

    /// The same point, a lap later.
    pub fn lapped(&self, stop: Stop) -> Stop {
        let quarters = stop.quarters + 4.0;
        match self {
            Self::Cap(_) => self.stop_at(quarters),
            Self::Quadrangle(_) => Stop { quarters, ..stop },
        }
    }

    /// The place of a [mark](Stop::mark), moved `inward` by some degrees.
    pub fn place(&self, mark: Coord, inward: f64) -> Coord {
        match self {
            Self::Quadrangle(limits) => {
                let inset = Coord::from((inward, inward));
                held_in(mark, limits.min() + inset, limits.max() - inset)
            }
            Self::Cap(Cap { axes, radius, .. }) => {
                let (sin, cos) = (radius.0.atan2(radius.1) - inward.to_radians()).sin_cos();
                let (north, east) = mark.x.to_radians().sin_cos();
                let part =
                    |k: usize| sin * (east * axes[0][k] + north * axes[1][k]) + cos * axes[2][k];
                self.unwrapped(place_of([0, 1, 2].map(part)))
            }
        }
    }

    /// An unwrapped place that rounding has put off a quadrangle, back on it.
    pub fn held(&self, place: Coord) -> Coord {
        match self {
            Self::Quadrangle(_) => self.place(place, 0.0),
            Self::Cap(_) => place,
        }
    }
}

/// A point of the edge.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Stop {
    /// How far along the edge it lies, anticlockwise. Corners are whole numbers.
    pub quarters: f64,
    /// Coordinates in which the edge runs straight from corner to corner: the place itself, or on
    /// a horizon the angle round its centre.
    pub mark: Coord,
}

fn held_in(place: Coord, low: Coord, high: Coord) -> Coord {
    (
        place.x.max(low.x).min(high.x),
        place.y.max(low.y).min(high.y),
    )
        .into()
}

/// The least and the most that a smooth function can be, given its values at start, middle and end.
fn reach([start, middle, end]: [f64; 3]) -> [f64; 2] {
    let slack = 2.0 * (middle - start.midpoint(end)).abs();
    [start.min(end) - slack, start.max(end) + slack]
}
