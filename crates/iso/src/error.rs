//! The crate's error type.

use crate::{MAX_LEVELS, MAX_VERTICES};

/// Why contours, lines or polygons could not be made.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The samples do not fill the grid.
    #[error("{samples} samples do not make a grid of {columns} columns and {rows} rows")]
    Shape {
        /// How many samples were given.
        samples: usize,
        /// How many columns were declared.
        columns: usize,
        /// How many rows were declared.
        rows: usize,
    },
    /// The grid has no cell.
    #[error("a grid needs at least 2 columns and 2 rows to be contoured, not {columns} x {rows}")]
    TooSmall {
        /// The number of columns.
        columns: usize,
        /// The number of rows.
        rows: usize,
    },
    /// The positions of the samples are unusable.
    #[error("the samples cannot be placed: {reason}")]
    Placement {
        /// What is wrong with the positions.
        reason: String,
    },
    /// A window holds no cell of the grid.
    #[error(
        "the window holds fewer than 2 x 2 samples; the data lies at x {} to {}, y {} to {}",
        bounds[0][0], bounds[1][0], bounds[0][1], bounds[1][1]
    )]
    EmptyWindow {
        /// The lowest and the highest corner of the data.
        bounds: [[f64; 2]; 2],
    },
    /// An option has a value that makes no sense.
    #[error("{name} must be {expected}, not {}", format!("{value:?}").trim_end_matches(".0"))]
    Parameter {
        /// What the value was given for.
        name: &'static str,
        /// What would have been accepted.
        expected: &'static str,
        /// The value.
        value: f64,
    },
    /// An interval would give more than [`MAX_LEVELS`] levels.
    #[error(
        "an interval of {interval:?} gives more than {MAX_LEVELS} levels, because the data reaches \
         {extreme:?}; widen the interval, or declare that value missing if it marks gaps"
    )]
    TooManyLevels {
        /// The interval that was asked for.
        interval: f64,
        /// The sample farthest from zero, which is often an undeclared nodata value.
        extreme: f64,
    },
    /// The result would hold more than [`MAX_VERTICES`] vertices.
    #[error(
        "the result would have more than {MAX_VERTICES} vertices; use fewer levels or less data"
    )]
    TooManyVertices,
    /// Some other quantity is past its limit.
    #[error("{what} would exceed the limit of {limit}")]
    Limit {
        /// The quantity.
        what: &'static str,
        /// Its greatest allowed value.
        limit: usize,
    },
    /// A stream was asked for a count of levels, which depends on data that it has not seen yet.
    #[error("a count of levels needs the range of the data; give a list or an interval")]
    UnknownRange,
    /// Levels with a period were used where values cannot wrap round.
    #[error("values that wrap round cannot be traced with {what}")]
    #[non_exhaustive]
    Periodic {
        /// What does not go with a period.
        what: &'static str,
    },
    /// A stream was given rows of another number type than before.
    #[error("all rows of a stream must have the same number type")]
    MixedTypes,
    /// Coordinates that were given, or that a map gave, make no line or polygon.
    #[error("{what} {index} has {defect}")]
    #[non_exhaustive]
    Geometry {
        /// `"line"` or `"polygon"`.
        what: &'static str,
        /// Which one, counted from 0.
        index: usize,
        /// What is wrong with it.
        defect: &'static str,
    },
}

impl Error {
    pub(crate) fn parameter(name: &'static str, expected: &'static str, value: f64) -> Self {
        Self::Parameter {
            name,
            expected,
            value,
        }
    }

    pub(crate) fn placement(reason: impl Into<String>) -> Self {
        Self::Placement {
            reason: reason.into(),
        }
    }
}
