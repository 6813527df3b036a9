//! Refining a grid along a bicubic surface.

use super::vector::{lerp, step, sub};
use super::{DEFAULT_SUBDIVISIONS, check_subdivisions};
use crate::{Error, Grid, Placement, Point, parallel};

/// The most samples that a refined grid may hold, at eight bytes each.
pub const MAX_REFINED_SAMPLES: usize = 400_000_000;

/// Adds samples between those of a grid, on a smooth surface through them.
///
/// Contours of the finer grid are smooth, and cannot cross because they are contours. The surface
/// is bicubic in each cell, with a continuous gradient. It is held within the range of the data,
/// leaves flats flat, and has the same domain, gaps included.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bicubic {
    pieces: usize,
    /// As bits, which can be `Eq`.
    period: Option<u64>,
}

impl Default for Bicubic {
    fn default() -> Self {
        Self {
            pieces: DEFAULT_SUBDIVISIONS,
            period: None,
        }
    }
}

impl Bicubic {
    /// Refinement of each cell into 5 x 5.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the number of pieces into which each side of a cell is divided.
    #[must_use]
    pub fn with_subdivisions(self, pieces: usize) -> Self {
        Self { pieces, ..self }
    }

    /// Declares that values wrap round after `period`. Their sine and cosine are then refined.
    /// Trace the result at [levels with that period](crate::Levels::with_period).
    #[must_use]
    pub fn with_period(self, period: impl Into<Option<f64>>) -> Self {
        Self {
            period: period.into().map(f64::to_bits),
            ..self
        }
    }

    /// The finer grid, which includes the samples of `grid`.
    ///
    /// # Errors
    /// If the subdivision is 0 or above [`MAX_SUBDIVISIONS`](super::MAX_SUBDIVISIONS), the grid has
    /// no cell, or the result would have more than [`MAX_REFINED_SAMPLES`] samples, or the period
    /// is not positive.
    pub fn apply(&self, grid: &Grid<'_>) -> Result<Grid<'static>, Error> {
        check_subdivisions(self.pieces)?;
        let (columns, rows) = (grid.columns(), grid.rows());
        if columns < 2 || rows < 2 {
            return Err(Error::TooSmall { columns, rows });
        }
        let [width, height] =
            [columns, rows].map(|n| (n - 1).saturating_mul(self.pieces).saturating_add(1));
        if width.saturating_mul(height) > MAX_REFINED_SAMPLES {
            return Err(Error::Limit {
                what: "the samples of the refined grid",
                limit: MAX_REFINED_SAMPLES,
            });
        }
        let refine = |grid: &Grid<'_>| {
            let surface = Surface::new(grid, self.pieces);
            let mut values = vec![0.0; width * height];
            let strips = values.chunks_mut(width * self.pieces).enumerate().collect();
            parallel::map(strips, |(row, strip)| surface.fill(row, strip, width));
            values
        };
        let values = match self.period.map(f64::from_bits) {
            Some(period) => super::angles::refine(grid, period, self.pieces, refine)?,
            None => refine(grid),
        };

        let placement = refined_placement(grid, self.pieces, [width, height]);
        Ok(Grid::new(values, width, height)?
            .with_placement(placement)?
            .with_saddle(grid.saddle()))
    }
}

/// The cubic with these values and slopes at 0 and 1. It is exact at 0, and where it is constant.
#[inline]
fn hermite([a, b]: [f64; 2], [slope_a, slope_b]: [f64; 2], t: f64) -> f64 {
    let rest = 1.0 - t;
    a + (b - a) * (t * t * (3.0 - 2.0 * t)) + slope_a * (t * rest * rest) - slope_b * (t * t * rest)
}

/// The samples, NaN where missing, with their derivatives.
struct Surface {
    columns: usize,
    pieces: usize,
    /// The widths of the cells along each axis, relative to the first.
    spacing: [Vec<f64>; 2],
    /// What the values were divided by, so that their differences cannot overflow.
    unit: f64,
    range: [f64; 2],
    z: Vec<f64>,
    zx: Vec<f64>,
    zy: Vec<f64>,
    zxy: Vec<f64>,
}

impl Surface {
    fn new(grid: &Grid<'_>, pieces: usize) -> Self {
        let (columns, rows) = (grid.columns(), grid.rows());
        let range = grid.range().unwrap_or_default();
        let unit = if range[1].max(-range[0]) > 1e290 {
            2f64.powi(60)
        } else {
            1.0
        };
        let nodes = || (0..rows).flat_map(|row| (0..columns).map(move |column| (column, row)));
        let z: Vec<f64> = nodes()
            .map(|(c, r)| grid.value(c, r).map_or(f64::NAN, |z| z / unit))
            .collect();
        let spacing = spacing(grid);
        let derive = |values: &[f64], axis: usize, extremes: [f64; 2]| -> Vec<f64> {
            let slopes = nodes().map(|(column, row)| {
                let (at, stride) = [(column, 1), (row, columns)][axis];
                let line = Transect {
                    values: &values[row * columns + column - at * stride..],
                    stride,
                    spacing: &spacing[axis],
                };
                line.slope(at, extremes)
            });
            slopes.collect()
        };
        let [zx, zy] = [0, 1].map(|axis| derive(&z, axis, range.map(|z| z / unit)));
        // Both ways round, so that transposing the grid transposes the surface.
        let twists = derive(&zx, 1, [0.0; 2])
            .into_iter()
            .zip(derive(&zy, 0, [0.0; 2]));
        let zxy = twists.map(|(a, b)| {
            if a == 0.0 || b == 0.0 {
                0.0
            } else {
                (a + b) / 2.0
            }
        });
        Self {
            zxy: zxy.collect(),
            columns,
            pieces,
            spacing,
            unit,
            range,
            z,
            zx,
            zy,
        }
    }

    fn fraction(&self, piece: usize) -> f64 {
        piece as f64 / self.pieces as f64
    }

    #[inline]
    fn held(&self, z: f64) -> f64 {
        let z = z * self.unit;
        // Comparisons let NaN through, and are cheaper than `clamp` with its checks.
        let z = if z < self.range[0] { self.range[0] } else { z };
        if z > self.range[1] { self.range[1] } else { z }
    }

    /// One row of `values`, refined along x.
    fn across(&self, values: &[f64], slopes: &[f64], row: usize) -> Vec<f64> {
        let first = row * self.columns;
        let mut fine = Vec::with_capacity(self.columns * self.pieces);
        for (node, width) in (first..).zip(&self.spacing[0]) {
            let (ends, slopes) = (
                [values[node], values[node + 1]],
                [slopes[node] * width, slopes[node + 1] * width],
            );
            fine.push(ends[0]);
            fine.extend((1..self.pieces).map(|piece| hermite(ends, slopes, self.fraction(piece))));
        }
        fine.push(values[first + self.columns - 1]);
        fine
    }

    /// Fills the fine rows from coarse row `row` up to the next.
    fn fill(&self, row: usize, strip: &mut [f64], width: usize) {
        let near = self.across(&self.z, &self.zx, row);
        let (first, rest) = strip.split_at_mut(width);
        first
            .iter_mut()
            .zip(&near)
            .for_each(|(out, &z)| *out = self.held(z));
        if rest.is_empty() {
            return;
        }
        let far = self.across(&self.z, &self.zx, row + 1);
        let slopes = [row, row + 1].map(|row| self.across(&self.zy, &self.zxy, row));
        let height = self.spacing[1][row];
        for (piece, line) in (1..).zip(rest.chunks_mut(width)) {
            let t = self.fraction(piece);
            let ends = near.iter().zip(&far).zip(slopes[0].iter().zip(&slopes[1]));
            for (out, ((&a, &b), (slope_a, slope_b))) in line.iter_mut().zip(ends) {
                *out = self.held(hermite([a, b], [slope_a * height, slope_b * height], t));
            }
        }
        (0..self.columns - 1).for_each(|column| self.fill_triangle(column, row, strip, width));
    }

    /// Fills the half that is left of a cell with one missing corner.
    fn fill_triangle(&self, column: usize, row: usize, strip: &mut [f64], width: usize) {
        let nodes = [0, 1, self.columns, self.columns + 1].map(|k| row * self.columns + column + k);
        let Some(gap) = sole_gap(nodes.map(|node| self.z[node].is_nan())) else {
            return;
        };
        // The corner that completes a plane has no effect on the sides that the triangle keeps.
        let [z, zx, zy, zxy] = [&self.z, &self.zx, &self.zy, &self.zxy].map(|values| {
            let mut corners = nodes.map(|node| values[node]);
            corners[gap] = corners[gap ^ 1] - corners[gap ^ 3] + corners[gap ^ 2];
            corners
        });
        let (dx, dy) = (self.spacing[0][column], self.spacing[1][row]);
        for (i, j) in (1..self.pieces).flat_map(|j| (1..self.pieces).map(move |i| (i, j))) {
            if within_triangle(gap, [i, j], self.pieces) {
                let along = |values: [f64; 4], slopes: [f64; 4]| {
                    [0, 2].map(|k| {
                        hermite(
                            [values[k], values[k + 1]],
                            [slopes[k] * dx, slopes[k + 1] * dx],
                            self.fraction(i),
                        )
                    })
                };
                let value = hermite(
                    along(z, zx),
                    along(zy, zxy).map(|slope| slope * dy),
                    self.fraction(j),
                );
                strip[j * width + column * self.pieces + i] = self.held(value);
            }
        }
    }
}

/// The missing corner of a cell, if there is just one. Corners are numbered in row order.
fn sole_gap(missing: [bool; 4]) -> Option<usize> {
    let mut gaps = (0..4).filter(|&corner| missing[corner]);
    gaps.next().filter(|_| gaps.next().is_none())
}

/// Whether fine node `[i, j]` of a cell is at least as far from corner `gap` as the diagonal.
fn within_triangle(gap: usize, [i, j]: [usize; 2], pieces: usize) -> bool {
    i.abs_diff(gap % 2 * pieces) + j.abs_diff(gap / 2 * pieces) >= pieces
}

/// One row or column of values.
struct Transect<'a> {
    values: &'a [f64],
    stride: usize,
    spacing: &'a [f64],
}

impl Transect<'_> {
    /// The slope and width of the cell that begins `offset` nodes from `at`, if it has both ends.
    #[inline]
    fn cell(&self, at: usize, offset: isize) -> Option<(f64, f64)> {
        let start = at.checked_add_signed(offset)?;
        let width = *self.spacing.get(start)?;
        let rise = self.values[(start + 1) * self.stride] - self.values[start * self.stride];
        (!rise.is_nan()).then_some((rise / width, width))
    }

    /// The slope at node `at` of the parabola through it and its two nearest neighbours.
    ///
    /// It is zero on a flat: three equal values, or two that are among the `extremes`. A cubic
    /// would ring there, and strew a sea with islands.
    #[inline]
    fn slope(&self, at: usize, extremes: [f64; 2]) -> f64 {
        let value = self.values[at * self.stride];
        let [far_before, before, after, far_after] =
            [-2, -1, 0, 1].map(|offset| self.cell(at, offset));
        let level = |cell: Option<(f64, f64)>| cell.is_some_and(|(slope, _)| slope == 0.0);
        let flat = |near, far| level(near) && (level(far) || extremes.contains(&value));
        let outward = |(near, h): (f64, f64), far: Option<(f64, f64)>| {
            let slope = far.map_or(near, |(far, k)| near + (near - far) * h / (h + k));
            // Extrapolation must not turn the slope round.
            if slope.signum() == near.signum() && near != 0.0 {
                slope
            } else {
                0.0
            }
        };
        match (before, after) {
            _ if value.is_nan() => f64::NAN,
            _ if flat(before, far_before) || flat(after, far_after) => 0.0,
            (Some((left, h)), Some((right, k))) => (left * k + right * h) / (h + k),
            (Some(near), None) => outward(near, far_before),
            (None, Some(near)) => outward(near, far_after),
            (None, None) => 0.0,
        }
    }
}

/// The coordinates of the columns and of the rows, if the grid lies along the axes.
pub(super) fn axes(grid: &Grid<'_>) -> Option<[Vec<f64>; 2]> {
    match grid.placement() {
        Placement::Curvilinear { .. } => None,
        Placement::Affine {
            column_step,
            row_step,
            ..
        } if column_step[1] != 0.0 || row_step[0] != 0.0 => None,
        _ => Some([
            (0..grid.columns())
                .map(|column| grid.point(column, 0)[0])
                .collect(),
            (0..grid.rows()).map(|row| grid.point(0, row)[1]).collect(),
        ]),
    }
}

fn spacing(grid: &Grid<'_>) -> [Vec<f64>; 2] {
    let relative = |axis: Vec<f64>| {
        axis.windows(2)
            .map(|pair| (pair[1] - pair[0]) / (axis[1] - axis[0]))
            .collect()
    };
    match axes(grid) {
        Some(axes) if matches!(grid.placement(), Placement::Axes { .. }) => axes.map(relative),
        _ => [grid.columns(), grid.rows()].map(|count| vec![1.0; count - 1]),
    }
}

fn refined_placement(
    grid: &Grid<'_>,
    pieces: usize,
    [width, height]: [usize; 2],
) -> Placement<'static> {
    // Listing the coordinates keeps those of the old samples, and so the frame, bit for bit.
    if let Some(axes) = axes(grid) {
        let [x, y] = axes.map(|axis| {
            let between = |pair: &[f64]| {
                let (from, gap) = (pair[0], pair[1] - pair[0]);
                (0..pieces).map(move |piece| from + gap * (piece as f64 / pieces as f64))
            };
            axis.windows(2)
                .flat_map(between)
                .chain(axis.last().copied())
                .collect::<Vec<_>>()
        });
        return Placement::axes(x, y);
    }
    if let Placement::Affine {
        column_step,
        row_step,
        ..
    } = grid.placement()
    {
        return Placement::Affine {
            origin: grid.point(0, 0),
            column_step: column_step.map(|step| step / pieces as f64),
            row_step: row_step.map(|step| step / pieces as f64),
        };
    }
    let nodes = (0..height).flat_map(|j| (0..width).map(move |i| [i, j]));
    let (x, y): (Vec<f64>, Vec<f64>) = nodes
        .map(|node| <(f64, f64)>::from(curvilinear_point(grid, pieces, node)))
        .unzip();
    Placement::curvilinear(x, y)
}

/// The position of a fine node in a curvilinear grid.
fn curvilinear_point(grid: &Grid<'_>, pieces: usize, [i, j]: [usize; 2]) -> Point {
    let (column, row, i, j) = (i / pieces, j / pieces, i % pieces, j % pieces);
    let (next_column, next_row) = (column + i.min(1), row + j.min(1));
    let nodes = [
        (column, row),
        (next_column, row),
        (column, next_row),
        (next_column, next_row),
    ];
    let corners = nodes.map(|(column, row)| grid.point(column, row));
    let [u, v] = [i, j].map(|piece| piece as f64 / pieces as f64);
    let Some(gap) = sole_gap(nodes.map(|(column, row)| grid.value(column, row).is_none())) else {
        return lerp(
            lerp(corners[0], corners[1], u),
            lerp(corners[2], corners[3], u),
            v,
        );
    };
    // Bilinear positions would bend the diagonal, which here is the edge of the domain. So each
    // half of the cell is mapped on its own.
    let apex = if within_triangle(gap, [i, j], pieces) {
        gap ^ 3
    } else {
        gap
    };
    let [u, v] = [(u - (apex % 2) as f64).abs(), (v - (apex / 2) as f64).abs()];
    let side = |other: usize| sub(corners[apex ^ other], corners[apex]);
    step(step(corners[apex], side(1), u), side(2), v)
}
