//! Where the samples of a grid lie.

use std::borrow::Cow;

use crate::{Error, Point};

/// Where the samples of a grid lie. By default, sample (column, row) lies at (x, y).
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Placement<'a> {
    /// At `origin + column * column_step + row * row_step`: regular, rotated or sheared.
    Affine {
        /// The position of the first sample, which is the centre of its pixel.
        origin: [f64; 2],
        /// The way from one column to the next.
        column_step: [f64; 2],
        /// The way from one row to the next.
        row_step: [f64; 2],
    },
    /// Evenly spaced between the first and the last column and row.
    Extent {
        /// The x of the first and of the last column.
        x: [f64; 2],
        /// The y of the first and of the last row.
        y: [f64; 2],
    },
    /// Unevenly spaced along the axes, each strictly rising or strictly falling.
    Axes {
        /// The x of each column.
        x: Cow<'a, [f64]>,
        /// The y of each row.
        y: Cow<'a, [f64]>,
    },
    /// Each sample at a position of its own. Cells must be convex and must not overlap.
    Curvilinear {
        /// The x of each sample, row after row.
        x: Cow<'a, [f64]>,
        /// The y of each sample, row after row.
        y: Cow<'a, [f64]>,
    },
}

impl Default for Placement<'_> {
    fn default() -> Self {
        Self::regular([0.0; 2], [1.0; 2])
    }
}

impl<'a> Placement<'a> {
    /// The first sample at `origin`, columns `step[0]` apart and rows `step[1]` apart.
    pub fn regular(origin: [f64; 2], step: [f64; 2]) -> Self {
        Self::Affine {
            origin,
            column_step: [step[0], 0.0],
            row_step: [0.0, step[1]],
        }
    }

    /// From GDAL's six numbers, which place the outer corner of the first pixel.
    pub fn geotransform([x, a, b, y, c, d]: [f64; 6]) -> Self {
        Self::Affine {
            origin: [x + (a + b) / 2.0, y + (c + d) / 2.0],
            column_step: [a, c],
            row_step: [b, d],
        }
    }

    /// Columns at `x` and rows at `y`.
    pub fn axes(x: impl Into<Cow<'a, [f64]>>, y: impl Into<Cow<'a, [f64]>>) -> Self {
        Self::Axes {
            x: x.into(),
            y: y.into(),
        }
    }

    /// Each sample at its own `x` and `y`.
    pub fn curvilinear(x: impl Into<Cow<'a, [f64]>>, y: impl Into<Cow<'a, [f64]>>) -> Self {
        Self::Curvilinear {
            x: x.into(),
            y: y.into(),
        }
    }

    /// Whether x depends only on the column, and y only on the row.
    pub fn is_rectilinear(&self) -> bool {
        match self {
            Self::Affine {
                column_step,
                row_step,
                ..
            } => column_step[1] == 0.0 && row_step[0] == 0.0,
            Self::Extent { .. } | Self::Axes { .. } => true,
            Self::Curvilinear { .. } => false,
        }
    }

    pub(crate) fn view(&self) -> Placement<'_> {
        match self {
            Self::Axes { x, y } => Placement::axes(&x[..], &y[..]),
            Self::Curvilinear { x, y } => Placement::curvilinear(&x[..], &y[..]),
            other => other.clone(),
        }
    }

    /// The position of a sample, in a grid of a `size` that passed [`check`](Self::check).
    #[inline]
    pub(crate) fn position(&self, size: [usize; 2], column: usize, row: usize) -> Point {
        let point = match self {
            Self::Affine {
                origin,
                column_step,
                row_step,
            } => {
                return affine(
                    [*origin, *column_step, *row_step],
                    [column as f64, row as f64],
                );
            }
            Self::Extent { x, y } => [spaced(*x, column, size[0]), spaced(*y, row, size[1])],
            Self::Axes { x, y } => [x[column], y[row]],
            Self::Curvilinear { x, y } => [x[row * size[0] + column], y[row * size[0] + column]],
        };
        point.map(|coordinate| coordinate + 0.0) // no negative zero
    }

    pub(crate) fn check(&self, size: [usize; 2]) -> Result<(), Error> {
        let lengths = |x: &[f64], y: &[f64], wanted: [usize; 2]| {
            if [x.len(), y.len()] == wanted {
                return Ok(());
            }
            Err(Error::placement(format!(
                "there are {} x and {} y coordinates, where {} and {} are needed",
                x.len(),
                y.len(),
                wanted[0],
                wanted[1]
            )))
        };
        match self {
            Self::Axes { x, y } => lengths(x, y, size),
            Self::Curvilinear { x, y } => lengths(x, y, [size[0].saturating_mul(size[1]); 2]),
            _ => Ok(()),
        }
    }
}

/// The position of a column and a row, from the origin and the two steps.
#[inline(always)]
pub(super) fn affine([origin, across, down]: [Point; 3], [column, row]: [f64; 2]) -> Point {
    // Adding zero leaves no negative zero.
    let coordinate = |k: usize| origin[k] + (column * across[k] + row * down[k]) + 0.0;
    [coordinate(0), coordinate(1)]
}

/// Value number `index` of `count` from `first` to `last`, which are both met exactly.
fn spaced([first, last]: [f64; 2], index: usize, count: usize) -> f64 {
    match index {
        0 => first,
        _ if index + 1 == count => last,
        _ => first + index as f64 * ((last - first) / (count - 1) as f64),
    }
}
