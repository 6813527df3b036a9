//! The grids that are traced: on logarithmic axes, and out to the edges of a window.

use std::ops::Range;

use epure_formats::note::Mention;
use epure_formats::{Measure, phrase};
use epure_iso::{Grid, Placement};

use crate::logarithms::AXES;
use crate::values::between;
use crate::{Data, Dataset, Error, Extent, LogPlane};

/// A window's edge this close to a sample, as a share of a cell, lies on it.
const ON_SAMPLE: f64 = 1e-6;

/// A column or a row of a new grid: at `position`, and `share` of the way between two old ones.
#[derive(Debug, Clone, Copy)]
struct Line {
    position: f64,
    between: [usize; 2],
    share: f64,
}

impl Dataset {
    /// The [`grid`](Self::grid), placed in the [`log_plane`](Self::log_plane) if there is one.
    ///
    /// # Errors
    /// As for `grid`, or if its cells fold over in that plane.
    pub fn grid_to_trace(&self) -> Result<Grid<'_>, Error> {
        self.placed(self.grid()?)
    }

    /// As [`grid_to_trace`](Self::grid_to_trace), but reaching to the edges of the window, where
    /// the samples within it stop short of them. `None` if there is nothing to add.
    ///
    /// # Errors
    /// As for `grid_to_trace`.
    pub fn grid_to_draw(&self) -> Result<Option<Grid<'_>>, Error> {
        let (Data::Grid(raster), Some(window)) = (&self.data, self.window) else {
            return Ok(None);
        };
        let (whole, within, window) = (raster.grid(), self.grid()?, window.ascending());
        let wider = match coordinates(&whole) {
            Some(coordinates) => self.cut_to(&whole, coordinates, window),
            None => self.cells_meeting(&whole, window),
        };
        let wider = wider.map_err(|error| Error::of_grid(&self.name, &error))?;
        let is_same = [wider.columns(), wider.rows()] == [within.columns(), within.rows()];
        (!is_same).then(|| self.placed(wider)).transpose()
    }

    /// Gives a grid its plane. A mesh has had one since it was built.
    pub(crate) fn on_log_axes(mut self, is_log: [bool; 2]) -> Result<Self, Error> {
        let is_dated = |&axis: &usize| matches!(self.axes.measures()[axis], Some(Measure::Time(_)));
        if let Some(axis) = (0..2).filter(|&axis| is_log[axis]).find(is_dated) {
            let (name, scale) = AXES[axis];
            let error = Error::options(
                &self.name,
                format!("{name} is dates, which have no logarithm"),
            );
            return Err(error.with_remedy(phrase!["leave out ", Mention::Option(scale)]));
        }
        match self.data {
            Data::Grid(_) => self.log_plane = Some(self.plane_of_grid(is_log)?),
            Data::Surface(_) => {
                let cause = "the surface overhangs, so it cannot be put on logarithmic axes";
                return Err(Error::data(&self.name, cause));
            }
            Data::Mesh(_) | Data::Points(_) => {}
        }
        Ok(self)
    }

    /// The plane for a grid's samples within the window.
    fn plane_of_grid(&self, is_log: [bool; 2]) -> Result<LogPlane, Error> {
        let grid = self.grid()?;
        let points = match coordinates(&grid) {
            Some([x, y]) => {
                let along_x = x.iter().map(|&it| [it, y[0]]);
                Vec::from_iter(along_x.chain(y.iter().map(|&it| [x[0], it])))
            }
            None => positions(&grid).collect(),
        };
        let corners = self.window.iter().flat_map(Extent::corners);
        LogPlane::of_points(
            &self.name,
            is_log,
            points.into_iter().chain(corners),
            "window",
        )
    }

    fn placed<'a>(&self, grid: Grid<'a>) -> Result<Grid<'a>, Error> {
        let Some(plane) = &self.log_plane else {
            return Ok(grid);
        };
        let placement = match coordinates(&grid) {
            Some([x, y]) => Placement::axes(
                Vec::from_iter(x.iter().map(|&x| plane.to_plane([x, 1.0])[0])),
                Vec::from_iter(y.iter().map(|&y| plane.to_plane([1.0, y])[1])),
            ),
            None => curvilinear(positions(&grid).map(|point| plane.to_plane(point))),
        };
        let values = values(&grid, 0..grid.columns());
        Grid::new(values, grid.columns(), grid.rows())
            .and_then(|grid| grid.with_placement(placement))
            .map_err(|error| Error::of_grid(&self.name, &error))
    }

    fn is_log(&self) -> [bool; 2] {
        self.log_plane.as_ref().map_or([false; 2], LogPlane::is_log)
    }

    /// The samples within the window, and a column or row interpolated on each of its edges.
    fn cut_to(
        &self,
        whole: &Grid<'_>,
        [x, y]: [Vec<f64>; 2],
        window: Extent,
    ) -> Result<Grid<'static>, epure_iso::Error> {
        let columns = lines(&x, window.x(), self.is_log()[0]);
        let rows = lines(&y, window.y(), self.is_log()[1]);
        let blend = |ends, share| between(ends, share, self.axes.period());
        let sample = |column: &Line, row: &Line| {
            let along = |row| {
                blend(
                    column.between.map(|it| value(whole, [it, row])),
                    column.share,
                )
            };
            blend(row.between.map(along), row.share)
        };
        let values = rows
            .iter()
            .flat_map(|row| columns.iter().map(|it| sample(it, row)));
        let [x, y] = [&columns, &rows].map(|it| Vec::from_iter(it.iter().map(|it| it.position)));
        Grid::new(Vec::from_iter(values), x.len(), y.len())?.with_placement(Placement::axes(x, y))
    }

    /// The block of a turned or curved grid that holds all the cells which meet the window.
    fn cells_meeting<'a>(
        &self,
        whole: &Grid<'a>,
        window: Extent,
    ) -> Result<Grid<'a>, epure_iso::Error> {
        let (mut first, mut last) = ([usize::MAX; 2], [0; 2]);
        for [column, row] in nodes(whole).filter(|node| node[0] > 0 && node[1] > 0) {
            let corners = [[1, 1], [1, 0], [0, 1], [0, 0]];
            let corners =
                corners.map(|[i, j]| whole.position(column - i, row - j).unwrap_or_default());
            let meets = |axis: usize, [low, high]: [f64; 2]| {
                corners.iter().any(|it| it[axis] > low) && corners.iter().any(|it| it[axis] < high)
            };
            if meets(0, window.x()) && meets(1, window.y()) {
                first = [first[0].min(column - 1), first[1].min(row - 1)];
                last = [last[0].max(column), last[1].max(row)];
            }
        }
        let block =
            (first[1]..=last[1]).flat_map(|row| (first[0]..=last[0]).map(move |it| [it, row]));
        let points = Vec::from_iter(block.clone().filter_map(|[i, j]| whole.position(i, j)));
        let has_logarithm = |point: &[f64; 2]| LogPlane::holds(self.is_log(), point);
        if points.is_empty() || !points.iter().all(has_logarithm) {
            return whole.clone().window(window.x(), window.y());
        }
        let values = Vec::from_iter(block.map(|node| value(whole, node)));
        Grid::new(values, last[0] - first[0] + 1, last[1] - first[1] + 1)?
            .with_placement(curvilinear(points.into_iter()))
    }
}

/// The `positions` within a range, and each end of the range that falls between two of them.
fn lines(positions: &[f64], range: [f64; 2], is_log: bool) -> Vec<Line> {
    let mut lines = Vec::new();
    for (index, &position) in positions.iter().enumerate() {
        if (range[0]..=range[1]).contains(&position) {
            lines.push(Line {
                position,
                between: [index; 2],
                share: 0.0,
            });
        }
        let Some(&next) = positions.get(index + 1) else {
            break;
        };
        // A sample at or below zero, outside the window, has no logarithm to go by.
        let scaled = |it: f64| {
            if is_log && position.min(next) > 0.0 {
                it.ln()
            } else {
                it
            }
        };
        for edge in if position < next {
            range
        } else {
            [range[1], range[0]]
        } {
            let share = (scaled(edge) - scaled(position)) / (scaled(next) - scaled(position));
            let inner = if (range[0]..=range[1]).contains(&position) {
                share
            } else {
                1.0 - share
            };
            if share > 0.0 && share < 1.0 && inner > ON_SAMPLE {
                lines.push(Line {
                    position: edge,
                    between: [index, index + 1],
                    share,
                });
            }
        }
    }
    lines
}

/// The x of each column and the y of each row, if they run along the axes.
pub(crate) fn coordinates(grid: &Grid<'_>) -> Option<[Vec<f64>; 2]> {
    let x = (0..grid.columns()).filter_map(|column| Some(grid.position(column, 0)?[0]));
    let y = (0..grid.rows()).filter_map(|row| Some(grid.position(0, row)?[1]));
    grid.placement()
        .is_rectilinear()
        .then(|| [x.collect(), y.collect()])
}

/// The column and row of each sample, row after row.
fn nodes(grid: &Grid<'_>) -> impl Iterator<Item = [usize; 2]> + use<> {
    let columns = grid.columns();
    (0..grid.rows()).flat_map(move |row| (0..columns).map(move |column| [column, row]))
}

fn positions(grid: &Grid<'_>) -> impl Iterator<Item = [f64; 2]> {
    nodes(grid).filter_map(|[column, row]| grid.position(column, row))
}

/// The samples in some `columns`, row after row, with NaN for those that are missing.
pub(crate) fn values(grid: &Grid<'_>, columns: Range<usize>) -> Vec<f64> {
    let row = |row| {
        columns
            .clone()
            .map(move |column| value(grid, [column, row]))
    };
    (0..grid.rows()).flat_map(row).collect()
}

fn value(grid: &Grid<'_>, [column, row]: [usize; 2]) -> f64 {
    grid.value(column, row).unwrap_or(f64::NAN)
}

fn curvilinear(points: impl Iterator<Item = [f64; 2]>) -> Placement<'static> {
    let (x, y): (Vec<_>, Vec<_>) = points.map(|[x, y]| (x, y)).unzip();
    Placement::curvilinear(x, y)
}
