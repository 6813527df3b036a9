//! Grids of samples, and their contours.

mod join;
mod kernel;
mod lattice;
mod periodic;
mod placement;
mod rows;
mod samples;
mod seam;
mod stream;
#[cfg(test)]
mod tests;
mod tiles;
mod whole;

use kernel::Kernel;
pub(crate) use kernel::middle;
use lattice::Lattice;
pub use placement::Placement;
use rows::Rows;
pub use samples::{Sample, Samples};
pub(crate) use samples::{with_slice, with_values};
pub use stream::LineStream;
pub use tiles::TileStream;

use crate::{Contours, Error, Levels, parallel, rect};

/// What decides which way the lines run in a cell whose two high corners lie opposite each other.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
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
    lattice: Lattice<'a>,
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
        let lattice = Lattice::new(Placement::default(), [columns, rows])?;
        Ok(Self {
            samples,
            lattice,
            nodata: None,
            saddle: Saddle::default(),
        })
    }

    /// As [`new`](Self::new), with the samples copied to `f64`, which rounds those past 2⁵³.
    ///
    /// ```
    /// # use epure_iso::Grid;
    /// let counts: Vec<i64> = vec![0, 5_000_000_000, i64::MIN, 7];
    /// let grid = Grid::from_i64(&counts, 2, 2)?.with_nodata(i64::MIN as f64);
    /// assert_eq!(grid.range(), Some([0.0, 5e9]));
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `new`.
    pub fn from_i64(samples: &[i64], columns: usize, rows: usize) -> Result<Self, Error> {
        let samples: Vec<f64> = samples.iter().map(|&sample| sample as f64).collect();
        Self::new(samples, columns, rows)
    }

    /// As [`from_i64`](Self::from_i64), for unsigned samples.
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub fn from_u64(samples: &[u64], columns: usize, rows: usize) -> Result<Self, Error> {
        let samples: Vec<f64> = samples.iter().map(|&sample| sample as f64).collect();
        Self::new(samples, columns, rows)
    }

    /// Says where the samples lie, all of them, whatever window has been cut.
    ///
    /// # Errors
    /// If the positions do not match the grid in number, are not finite, or coincide.
    pub fn with_placement(self, placement: Placement<'a>) -> Result<Self, Error> {
        let Lattice {
            whole, start, size, ..
        } = self.lattice;
        Ok(Self {
            lattice: Lattice {
                start,
                size,
                ..Lattice::new(placement, whole)?
            },
            ..self
        })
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
        let start = [0, 1].map(|k| self.lattice.start[k] + first[k]);
        Ok(Self {
            lattice: Lattice {
                start,
                size,
                ..self.lattice
            },
            ..self
        })
    }

    /// The same grid, borrowing this one's samples and positions.
    pub fn view(&self) -> Grid<'_> {
        Grid {
            samples: self.samples.view(),
            lattice: self.lattice.view(),
            ..*self
        }
    }

    /// Where the samples lie, counted from the first before any [`window`](Self::window) was cut.
    pub fn placement(&self) -> &Placement<'a> {
        &self.lattice.placement
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.lattice.size[0]
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.lattice.size[1]
    }

    /// The value that marks a missing sample.
    pub fn nodata(&self) -> Option<f64> {
        self.nodata
    }

    /// How saddles are decided.
    pub fn saddle(&self) -> Saddle {
        self.saddle
    }

    /// One sample, or `None` if it is missing or outside the grid.
    pub fn value(&self, column: usize, row: usize) -> Option<f64> {
        if column >= self.columns() || row >= self.rows() {
            return None;
        }
        let Lattice { whole, start, .. } = self.lattice;
        let z = self
            .samples
            .get((start[1] + row) * whole[0] + start[0] + column)?;
        (z.is_finite() && Some(z) != self.nodata).then_some(z)
    }

    /// Where a sample lies, or `None` outside the grid.
    pub fn position(&self, column: usize, row: usize) -> Option<[f64; 2]> {
        (column < self.columns() && row < self.rows()).then(|| self.point(column, row))
    }

    /// The lowest and the highest corner of the box around the outermost samples.
    pub fn bounds(&self) -> [[f64; 2]; 2] {
        let [columns, rows] = self.lattice.size;
        let across = (0..columns).flat_map(|column| [(column, 0), (column, rows - 1)]);
        let down = (0..rows).flat_map(|row| [(0, row), (columns - 1, row)]);
        let frame = across
            .chain(down)
            .map(|(column, row)| self.point(column, row));
        rect::bounds(frame).unwrap_or_default()
    }

    /// The lowest and the highest sample, or `None` if all are missing.
    pub fn range(&self) -> Option<[f64; 2]> {
        let (rows, batch) = (
            self.all_rows(),
            4 * (1_usize << 16).div_ceil(self.columns()),
        );
        let starts = (0..self.rows()).step_by(batch).collect();
        parallel::map(starts, |start| rows.range(start..start + batch))
            .into_iter()
            .fold(None, rows::hull)
    }

    /// The distinct values, ascending, unless there are more than `most`.
    pub fn classes(&self, most: usize) -> Option<Vec<f64>> {
        let mut classes: Vec<f64> = Vec::new();
        for row in 0..self.rows() {
            for value in (0..self.columns()).filter_map(|column| self.value(column, row)) {
                let place = classes.partition_point(|&class| class < value);
                if classes.get(place) != Some(&value) {
                    if classes.len() == most {
                        return None;
                    }
                    classes.insert(place, value);
                }
            }
        }
        Some(classes)
    }

    /// Traces the grid at `levels`.
    ///
    /// # Errors
    /// If the grid has no cell, the levels are bad, or a limit would be passed.
    pub fn contours(&self, levels: &Levels) -> Result<Contours, Error> {
        kernel::check_size(self.lattice.size)?;
        match levels.period() {
            Some(period) => periodic::contours(self, levels, period),
            None => self.contours_in_strips(levels, self.lattice.strip_height()?),
        }
    }

    fn contours_in_strips(&self, levels: &Levels, strip_height: usize) -> Result<Contours, Error> {
        let scale = levels.resolve(if levels.is_list() { None } else { self.range() })?;
        whole::contours(
            &Kernel::new(&self.lattice, &self.all_rows(), &scale, self.saddle),
            strip_height,
        )
    }

    /// The placement, the columns and rows that it places, and where this grid begins among them.
    pub(crate) fn placing(&self) -> (&Placement<'a>, [usize; 2], [usize; 2]) {
        (
            &self.lattice.placement,
            self.lattice.whole,
            self.lattice.start,
        )
    }

    /// All the samples, row after row, with NaN for those that are missing.
    pub(crate) fn values(&self) -> Vec<f64> {
        let mut values = Vec::with_capacity(self.columns() * self.rows());
        for row in 0..self.rows() {
            values.extend(
                (0..self.columns()).map(|column| self.value(column, row).unwrap_or(f64::NAN)),
            );
        }
        values
    }

    fn all_rows(&self) -> Rows<'_> {
        let Lattice {
            whole, start, size, ..
        } = self.lattice;
        Rows {
            samples: self.samples.view(),
            present: 0..size[1],
            columns: size[0],
            offset: start[1] * whole[0] + start[0],
            stride: whole[0],
            nodata: self.nodata.unwrap_or(f64::NAN),
        }
    }

    /// The position of a sample that is known to be in the grid.
    #[inline]
    pub(crate) fn point(&self, column: usize, row: usize) -> [f64; 2] {
        self.lattice.point(column, row)
    }
}
