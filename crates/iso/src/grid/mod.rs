//! Grids of samples, and their contours.

mod placement;
mod samples;

pub use placement::Placement;
pub(crate) use samples::with_slice;
pub use samples::{Sample, Samples};

use crate::draft::Draft;
use crate::{Contours, Error, Levels, paths};

/// What decides which way the lines run in a cell whose two high corners lie opposite each other.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Saddle {
    /// The high corners are joined if the mean of the four corners is above the level.
    #[default]
    Mean,
    /// They are joined if the saddle point of the bilinear surface is above the level.
    Bilinear,
}

/// Samples in rows and columns, with their positions.
///
/// NaN, infinities and the [`nodata`](Self::with_nodata) value are missing.
#[derive(Debug, Clone, PartialEq)]
pub struct Grid<'a> {
    samples: Samples<'a>,
    placement: Placement<'a>,
    /// The columns and rows of `samples` and `placement`.
    whole: [usize; 2],
    /// The first column and row of the part in use.
    start: [usize; 2],
    /// The columns and rows of the part in use.
    size: [usize; 2],
    nodata: Option<f64>,
    saddle: Saddle,
}

impl<'a> Grid<'a> {
    /// A grid of `samples`, row after row. A slice is borrowed and a `Vec` is kept.
    ///
    /// # Errors
    /// If there is no sample, or not `columns * rows` of them.
    pub fn new(
        samples: impl Into<Samples<'a>>,
        columns: usize,
        rows: usize,
    ) -> Result<Self, Error> {
        let samples = samples.into();
        if columns.checked_mul(rows) != Some(samples.len()) {
            return Err(Error::Shape {
                samples: samples.len(),
                columns,
                rows,
            });
        }
        if samples.is_empty() {
            return Err(Error::TooSmall { columns, rows });
        }
        Ok(Self {
            samples,
            placement: Placement::default(),
            whole: [columns, rows],
            start: [0; 2],
            size: [columns, rows],
            nodata: None,
            saddle: Saddle::default(),
        })
    }

    /// Says where the samples lie, all of them, whatever window has been cut.
    ///
    /// # Errors
    /// If the positions do not match the grid in number, are not finite, or coincide.
    pub fn with_placement(self, placement: Placement<'a>) -> Result<Self, Error> {
        placement.check(self.whole)?;
        Ok(Self { placement, ..self })
    }

    /// Declares the value that marks a missing sample.
    #[must_use]
    pub fn with_nodata(self, nodata: impl Into<Option<f64>>) -> Self {
        Self {
            nodata: nodata.into().map(|value| self.samples.nearest(value)),
            ..self
        }
    }

    /// Chooses how saddles are decided.
    #[must_use]
    pub fn with_saddle(self, saddle: Saddle) -> Self {
        Self { saddle, ..self }
    }

    /// Crops the grid to the samples from `x[0]` to `x[1]` and `y[0]` to `y[1]`, without copying.
    ///
    /// A rotated or curvilinear grid keeps every row and column that has such a sample.
    ///
    /// # Errors
    /// If fewer than 2 x 2 samples are left.
    pub fn window(self, x: [f64; 2], y: [f64; 2]) -> Result<Self, Error> {
        let within = |v: f64, [a, b]: [f64; 2]| (a <= v && v <= b) || (b <= v && v <= a);
        let (mut first, mut end) = ([usize::MAX; 2], [0; 2]);
        for row in 0..self.rows() {
            for column in 0..self.columns() {
                let point = self.point(column, row);
                if within(point[0], x) && within(point[1], y) {
                    first = [first[0].min(column), first[1].min(row)];
                    end = [end[0].max(column + 1), end[1].max(row + 1)];
                }
            }
        }
        let size = [0, 1].map(|k| end[k].saturating_sub(first[k]));
        if size[0] < 2 || size[1] < 2 {
            return Err(Error::EmptyWindow {
                bounds: self.bounds(),
            });
        }
        Ok(Self {
            start: [0, 1].map(|k| self.start[k] + first[k]),
            size,
            ..self
        })
    }

    /// The same grid, borrowing this one's samples and positions.
    pub fn view(&self) -> Grid<'_> {
        Grid {
            samples: self.samples.view(),
            placement: self.placement.view(),
            ..*self
        }
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.size[0]
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.size[1]
    }

    /// The value that marks a missing sample.
    pub fn nodata(&self) -> Option<f64> {
        self.nodata
    }

    /// One sample, or `None` if it is missing or outside the grid.
    pub fn value(&self, column: usize, row: usize) -> Option<f64> {
        if column >= self.columns() || row >= self.rows() {
            return None;
        }
        let z = self
            .samples
            .get((self.start[1] + row) * self.whole[0] + self.start[0] + column)?;
        (z.is_finite() && Some(z) != self.nodata).then_some(z)
    }

    /// Where a sample lies, or `None` outside the grid.
    pub fn position(&self, column: usize, row: usize) -> Option<[f64; 2]> {
        (column < self.columns() && row < self.rows()).then(|| self.point(column, row))
    }

    /// The lowest and the highest corner of the box around the outermost samples.
    pub fn bounds(&self) -> [[f64; 2]; 2] {
        let [columns, rows] = self.size;
        let across = (0..columns).flat_map(|column| [(column, 0), (column, rows - 1)]);
        let down = (0..rows).flat_map(|row| [(0, row), (columns - 1, row)]);
        let frame = across
            .chain(down)
            .map(|(column, row)| self.point(column, row));
        paths::bounds(frame).unwrap_or_default()
    }

    /// The lowest and the highest sample, or `None` if all are missing.
    pub fn range(&self) -> Option<[f64; 2]> {
        let rows = (0..self.rows()).flat_map(|row| (0..self.columns()).map(move |c| (c, row)));
        let values = rows.filter_map(|(column, row)| self.value(column, row));
        values
            .map(|z| [z; 2])
            .reduce(|[min, max], [z, _]| [min.min(z), max.max(z)])
    }

    /// Traces the grid at `levels`.
    ///
    /// # Errors
    /// If the grid has no cell, the levels are bad, or a limit would be passed.
    pub fn contours(&self, levels: &Levels) -> Result<Contours, Error> {
        Ok(Draft::new(levels.resolve(self.range())?).finish())
    }

    /// The position of a sample that is known to be in the grid.
    #[inline]
    pub(crate) fn point(&self, column: usize, row: usize) -> [f64; 2] {
        self.placement
            .position(self.whole, self.start[0] + column, self.start[1] + row)
    }
}
