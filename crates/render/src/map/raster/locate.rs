//! From a point of a grid's plane to its place among the columns and rows.

use epure_iso::{Grid, Placement};
use kurbo::{Affine, Point, Rect, Vec2};

use super::cells::Cells;
use crate::map::view::bounds_of;

/// Coordinates within this share of a cell of even steps are even: files round them.
const EVEN: f64 = 0.02;

/// Places are counted from the first sample, so that cells end at halves.
pub(super) struct Locator<'a> {
    way: Way<'a>,
    size: [usize; 2],
    /// The longitude from which a whole turn takes in the grid, if x is one.
    west: Option<f64>,
}

enum Way<'a> {
    Even { origin: Point, back: Affine },
    Axes([Axis; 2]),
    Curved(Cells<'a>),
}

/// Uneven coordinates, turned so that they rise.
struct Axis {
    stops: Vec<f64>,
    sense: f64,
    is_log: bool,
}

impl Axis {
    fn new(values: &[f64], is_log: bool) -> Self {
        let mut axis = Self {
            stops: Vec::new(),
            sense: (values[values.len() - 1] - values[0]).signum(),
            is_log: is_log && values.iter().all(|&it| it > 0.0),
        };
        axis.stops = values.iter().map(|&it| axis.scaled(it)).collect();
        axis
    }

    fn scaled(&self, value: f64) -> f64 {
        self.sense * if self.is_log { value.ln() } else { value }
    }

    fn place(&self, value: f64) -> f64 {
        let (value, stops) = (self.scaled(value), &self.stops);
        let next = stops
            .partition_point(|&it| it < value)
            .clamp(1, stops.len() - 1);
        next as f64 - (stops[next] - value) / (stops[next] - stops[next - 1])
    }
}

impl<'a> Locator<'a> {
    /// `is_round` says that x is a longitude.
    pub fn new(grid: &'a Grid<'a>, is_log: [bool; 2], is_round: bool) -> Self {
        let size = [grid.columns(), grid.rows()];
        let at = |column, row| position(grid, column, row);
        let even = || {
            let [along, down] = steps(grid);
            let back = Affine::new([along.x, along.y, down.x, down.y, 0.0, 0.0]).inverse();
            Way::Even {
                origin: at(0, 0),
                back,
            }
        };
        let way = match grid.placement() {
            Placement::Affine { .. } | Placement::Extent { .. } => even(),
            Placement::Axes { .. } => {
                let x = Vec::from_iter((0..size[0]).map(|column| at(column, 0).x));
                let y = Vec::from_iter((0..size[1]).map(|row| at(0, row).y));
                match is_even(&x) && is_even(&y) {
                    true => even(),
                    false => Way::Axes([Axis::new(&x, is_log[0]), Axis::new(&y, is_log[1])]),
                }
            }
            _ => Way::Curved(Cells::new(grid)),
        };
        let middle = bounds(grid).filter(|_| is_round).map(|it| it.center().x);
        let west = middle.map(|it| it - 180.0);
        Self { way, size, west }
    }

    /// The origin, and the columns for each unit of x and rows for each of y, if those are fixed.
    pub fn along_axes(&self) -> Option<(Point, [f64; 2])> {
        let Way::Even { origin, back } = self.way else {
            return None;
        };
        let [x, b, c, y, ..] = back.as_coeffs();
        (b == 0.0 && c == 0.0).then_some((origin, [x, y]))
    }

    pub fn is_round(&self) -> bool {
        self.west.is_some()
    }

    /// `hint` is a cell near the last point, and is kept up to date.
    pub fn place(&self, mut point: Point, hint: &mut [usize; 2]) -> Option<Vec2> {
        if let Some(west) = self
            .west
            .filter(|&west| !(west..west + 360.0).contains(&point.x))
        {
            point.x = west + (point.x - west).rem_euclid(360.0);
        }
        let place = match &self.way {
            Way::Even { origin, back } => (*back * (point - *origin).to_point()).to_vec2(),
            Way::Axes([x, y]) => Vec2::new(x.place(point.x), y.place(point.y)),
            Way::Curved(cells) => cells.place(point, hint)?,
        };
        let holds = |at: f64, count: usize| at >= -0.5 && at <= count as f64 - 0.5;
        (holds(place.x, self.size[0]) && holds(place.y, self.size[1])).then_some(place)
    }
}

fn is_even(values: &[f64]) -> bool {
    let step = (values[values.len() - 1] - values[0]) / (values.len() - 1) as f64;
    let off = |(index, value): (usize, &f64)| (value - values[0]) / step - index as f64;
    values.iter().enumerate().all(|it| off(it).abs() <= EVEN)
}

pub(super) fn position(grid: &Grid<'_>, column: usize, row: usize) -> Point {
    let [x, y] = grid.position(column, row).unwrap_or_default();
    Point::new(x, y)
}

/// Whether its cells have a size. Only an affine placement gives one to a lone row or column.
pub(super) fn has_cells(grid: &Grid<'_>) -> bool {
    let least = if matches!(grid.placement(), Placement::Affine { .. }) {
        1
    } else {
        2
    };
    grid.columns().min(grid.rows()) >= least
}

/// The way from one column to the next, and from one row to the next, on an even grid.
fn steps(grid: &Grid<'_>) -> [Vec2; 2] {
    if let &Placement::Affine {
        column_step,
        row_step,
        ..
    } = grid.placement()
    {
        return [column_step, row_step].map(|[x, y]| Vec2::new(x, y));
    }
    let ends = [[grid.columns() - 1, 0], [0, grid.rows() - 1]];
    ends.map(|[i, j]| (position(grid, i, j) - position(grid, 0, 0)) / (i + j) as f64)
}

/// The box around the cells of an even grid, or else around the samples.
pub(super) fn bounds(grid: &Grid<'_>) -> Option<Rect> {
    let samples = bounds_of(grid.bounds()).filter(|_| has_cells(grid))?;
    let is_regular = match grid.placement() {
        Placement::Axes { x, y } => is_even(x) && is_even(y),
        other => matches!(other, Placement::Affine { .. } | Placement::Extent { .. }),
    };
    let [along, down] = steps(grid).map(|it| it / 2.0);
    let cells = samples.inflate(along.x.abs() + down.x.abs(), along.y.abs() + down.y.abs());
    Some(if is_regular { cells } else { samples })
}
