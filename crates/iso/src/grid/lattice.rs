//! A checked placement, cropped to the part in use.

use super::{Placement, kernel, seam};
use crate::weld::{self, CLEARANCE};
use crate::{Error, MAX_COORDINATE, Point, rect};

/// Below this size the products in exact predicates underflow.
const SMALLEST: f64 = 1e-120;

/// The positions of a grid's samples.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Lattice<'a> {
    pub placement: Placement<'a>,
    /// The columns and rows that `placement` describes.
    pub whole: [usize; 2],
    /// The first column and row of the part in use.
    pub start: [usize; 2],
    /// The columns and rows of the part in use.
    pub size: [usize; 2],
    /// Whether going from the columns' direction to the rows' is a clockwise turn.
    pub mirrored: bool,
    /// For each axis, the size of a rounding error.
    pub unit: [f64; 2],
    /// The fraction of an edge within which a crossing is too near a sample to be trusted.
    pub margin: f64,
}

impl<'a> Lattice<'a> {
    pub fn new(placement: Placement<'a>, whole: [usize; 2]) -> Result<Self, Error> {
        let [columns, rows] = whole;
        if columns == 0 || rows == 0 {
            return Err(Error::TooSmall { columns, rows });
        }
        placement.check(whole)?;
        let mut lattice = Self {
            placement,
            whole,
            start: [0; 2],
            size: whole,
            mirrored: false,
            unit: [1.0; 2],
            margin: 0.0,
        };
        lattice.unit = weld::unit(lattice.checked_bounds()?);
        if columns > 1 && rows > 1 {
            seam::close(&mut lattice.placement, whole, lattice.unit);
            let altitude = match lattice.placement {
                Placement::Curvilinear { .. } => lattice.survey_cells()?,
                _ if lattice.is_rectilinear() => lattice.survey_axes()?,
                _ => lattice.survey_first_cell()?,
            };
            lattice.margin = CLEARANCE / altitude;
        }
        Ok(lattice)
    }

    pub fn view(&self) -> Lattice<'_> {
        Lattice {
            placement: self.placement.view(),
            ..*self
        }
    }

    #[inline]
    pub fn point(&self, column: usize, row: usize) -> Point {
        self.placement
            .position(self.whole, self.start[0] + column, self.start[1] + row)
    }

    /// How many rows of cells the kernel takes at once.
    pub fn strip_height(&self) -> Result<usize, Error> {
        match kernel::strip_height(self.size[0], self.whole[0]) {
            0 => Err(Error::Limit {
                what: "the number of columns around a window",
                limit: u32::MAX as usize - self.size[0],
            }),
            height => Ok(height),
        }
    }

    /// The error for a stream that has had some `rows`, and `more` samples.
    pub fn shape_error(&self, rows: usize, more: usize) -> Error {
        Error::Shape {
            samples: rows * self.size[0] + more,
            columns: self.size[0],
            rows: self.size[1],
        }
    }

    /// Whether all cells have one shape.
    pub fn is_even(&self) -> bool {
        matches!(
            self.placement,
            Placement::Affine { .. } | Placement::Extent { .. }
        )
    }

    pub fn is_rectilinear(&self) -> bool {
        self.placement.is_rectilinear()
    }

    /// Whether the outline may meet itself, as a polar grid's does, or be spoilt by rounding.
    pub fn has_delicate_outline(&self) -> bool {
        matches!(self.placement, Placement::Curvilinear { .. }) || self.margin >= 0.5
    }

    fn checked_bounds(&self) -> Result<[Point; 2], Error> {
        let [last_column, last_row] = self.size.map(|count| count - 1);
        let corners = [
            (0, 0),
            (last_column, 0),
            (0, last_row),
            (last_column, last_row),
        ];
        let corners = corners.map(|(column, row)| self.point(column, row));
        let (x, y): (&[f64], &[f64]) = match &self.placement {
            Placement::Axes { x, y } | Placement::Curvilinear { x, y } => (x, y),
            _ => (&[], &[]),
        };
        let mut all = corners.iter().flatten().chain(x).chain(y);
        if let Some(bad) =
            all.find(|coordinate| !(-MAX_COORDINATE..=MAX_COORDINATE).contains(*coordinate))
        {
            return Err(Error::placement(format!(
                "a coordinate is {bad:?}, and none may pass {MAX_COORDINATE:e} in size"
            )));
        }
        let inner = x.iter().zip(y).map(|(&x, &y)| [x, y]);
        Ok(rect::bounds(corners.into_iter().chain(inner)).unwrap_or_default())
    }

    /// Finds the handedness, and returns the least altitude of a cell's corner, in units.
    fn survey_axes(&mut self) -> Result<f64, Error> {
        let mut altitude = f64::INFINITY;
        for (axis, name) in ["x", "y"].into_iter().enumerate() {
            let at = |index: usize| {
                if axis == 0 {
                    self.point(index, 0)[0]
                } else {
                    self.point(0, index)[1]
                }
            };
            let sign = (at(1) - at(0)).signum();
            let steps = self.size[axis] - 1;
            // Even steps differ only by rounding, which is worst at an end.
            let even = !matches!(self.placement, Placement::Axes { .. }) && steps > 1 << 20;
            let stride = if even { steps - 1 } else { 1 };
            let mut least = f64::INFINITY;
            for index in (0..steps).step_by(stride) {
                let (from, to) = (at(index), at(index + 1));
                if (to - from) * sign < SMALLEST {
                    return Err(Error::placement(format!(
                        "{name} must rise or fall throughout, but goes from {from:?} to {to:?}"
                    )));
                }
                least = least.min((to - from) * sign);
            }
            altitude = altitude.min(least / self.unit[axis] / 2.0);
            // Crossings lie exactly on these edges, so no cell need be lost, however narrow. An
            // axis of many decades has cells far below the rounding at its other end.
            let parts = if least < 16.0 * self.unit[axis] {
                1e6
            } else {
                256.0
            };
            self.unit[axis] = self.unit[axis].min(least / parts);
            self.mirrored ^= sign < 0.0;
        }
        Ok(altitude)
    }

    fn survey_first_cell(&mut self) -> Result<f64, Error> {
        let altitudes = self.altitudes(0, 0);
        let least = altitudes
            .iter()
            .fold(f64::INFINITY, |least, altitude| least.min(altitude.abs()));
        if least < 8.0 {
            return Err(Error::placement(
                "the steps between columns and between rows span no area at these coordinates",
            ));
        }
        self.mirrored = altitudes[0] < 0.0;
        Ok(least)
    }

    fn survey_cells(&mut self) -> Result<f64, Error> {
        let (mut least, mut sign) = (f64::INFINITY, 0.0);
        for row in 0..self.size[1] - 1 {
            for column in 0..self.size[0] - 1 {
                for altitude in self.altitudes(column, row) {
                    least = least.min(altitude.abs());
                    // A corner that is flat within rounding, as at a pole, turns neither way.
                    if altitude.abs() < 4.0 {
                        continue;
                    }
                    if sign * altitude < 0.0 {
                        let [x, y] = self.point(column, row);
                        return Err(Error::placement(format!(
                            "the cell at ({x}, {y}) is folded over or not convex"
                        )));
                    }
                    sign = altitude.signum();
                }
            }
        }
        if sign == 0.0 {
            return Err(Error::placement("the positions span no area"));
        }
        self.mirrored = sign < 0.0;
        Ok(least)
    }

    /// For each corner of a cell, the altitude of its triangle in units, negative if mirrored.
    fn altitudes(&self, column: usize, row: usize) -> [f64; 4] {
        let corners =
            [(0, 0), (1, 0), (1, 1), (0, 1)].map(|(c, r)| self.point(column + c, row + r));
        let zoom = self.unit.map(f64::recip);
        std::array::from_fn(|k| {
            weld::signed_altitude([k, k + 1, k + 3].map(|k| corners[k % 4]), zoom)
        })
    }
}
