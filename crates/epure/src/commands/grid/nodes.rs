//! Where the nodes of the output lie, from the flags and the data.

use epure_formats::raster::Header;
use epure_iso::Placement;
use epure_mesh::MAX_GRID_NODES;

use crate::args::values::Extent;
use crate::failure::Failure;
use crate::summary::{Summary, rounded};
use crate::survey::Survey;

/// A length this close to a whole number of cells, as a share of one, is that number.
const WHOLE: f64 = 1e-3;

/// The default grid has at least this many cells along its longer side, and nodes for each point.
const LEAST_CELLS: f64 = 100.0;
const NODES_A_POINT: f64 = 4.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Nodes {
    /// Columns and rows.
    pub size: [usize; 2],
    /// The first and the last x, and y, ascending.
    pub ends: [[f64; 2]; 2],
}

impl Nodes {
    pub fn choose(
        survey: &Survey,
        extent: Option<Extent>,
        size: Option<[usize; 2]>,
        cell: Option<f64>,
    ) -> Result<Self, Failure> {
        let [low, high] = survey.mesh.bounds();
        let asked = extent.map(|Extent { x, y }| [x, y].map(|[a, b]| [a.min(b), a.max(b)]));
        let ends = asked.unwrap_or([0, 1].map(|k| [low[k], high[k]]));
        let nodes = match (size, cell) {
            (Some(size), _) => Self { size, ends },
            (None, Some(cell)) => Self::spaced(ends, [cell; 2], asked.is_none()),
            (None, None) => {
                let stations = survey.stations();
                let lattice = survey
                    .header
                    .as_ref()
                    .and_then(Self::of_raster)
                    .or_else(|| Self::of_lattice(&stations));
                let cell = round_cell(ends, stations.len());
                match (lattice, asked) {
                    (Some(lattice), None) => lattice,
                    (Some(lattice), Some(ends)) => Self::spaced(ends, lattice.steps(), false),
                    (None, Some(ends)) => Self {
                        ends,
                        ..Self::spaced(ends, [cell; 2], true)
                    },
                    (None, None) => {
                        let ends =
                            ends.map(|[low, high]| [(low / cell + WHOLE).floor() * cell, high]);
                        Self::spaced(ends, [cell; 2], true)
                    }
                }
            }
        };
        let [columns, rows] = nodes.size;
        if columns < 2 || rows < 2 {
            return Err(Failure::usage(
                "the cell is larger than --extent; give a smaller --cell",
            ));
        }
        if columns.saturating_mul(rows) > MAX_GRID_NODES {
            return Err(Failure::input(format!(
                "a grid of {} x {} has more than {MAX_GRID_NODES} nodes; give a larger --cell, or \
                 a smaller --size or --extent",
                rounded(columns as f64),
                rounded(rows as f64)
            )));
        }
        Ok(nodes)
    }

    /// Nodes from the low ends on, as far as the high ends: just past them if they must `cover`.
    fn spaced(ends: [[f64; 2]; 2], steps: [f64; 2], cover: bool) -> Self {
        let cells = [0, 1].map(|k| {
            let cells = (ends[k][1] - ends[k][0]) / steps[k];
            if cover {
                (cells - WHOLE).ceil().max(1.0)
            } else {
                (cells + WHOLE).floor()
            }
        });
        Self {
            size: cells.map(|cells| (cells + 1.0) as usize),
            ends: [0, 1].map(|k| [ends[k][0], ends[k][0] + cells[k] * steps[k]]),
        }
    }

    /// The nodes of a raster, if they are evenly spaced along the axes.
    fn of_raster(header: &Header) -> Option<Self> {
        let size = [header.columns(), header.rows()];
        let ends = match *header.placement() {
            Placement::Affine {
                origin,
                column_step: [dx, 0.0],
                row_step: [0.0, dy],
            } => [0, 1].map(|k| [origin[k], origin[k] + (size[k] - 1) as f64 * [dx, dy][k]]),
            Placement::Extent { x, y } => [x, y],
            _ => return None,
        };
        Some(Self {
            size,
            ends: ends.map(|[a, b]| [a.min(b), a.max(b)]),
        })
    }

    /// The even lattice on which all points lie, if they fill a fair part of one.
    fn of_lattice(points: &[[f64; 3]]) -> Option<Self> {
        let axis = |k: usize| {
            let mut values: Vec<f64> = points.iter().map(|p| p[k]).collect();
            values.sort_unstable_by(f64::total_cmp);
            values.dedup();
            let (low, high) = (*values.first()?, *values.last()?);
            let gap = values
                .windows(2)
                .map(|pair| pair[1] - pair[0])
                .reduce(f64::min)?;
            let cells = ((high - low) / gap).round();
            let places = values
                .iter()
                .map(|value| (value - low) / (high - low) * cells);
            let is_even = places
                .into_iter()
                .all(|place| (place - place.round()).abs() <= 10.0 * WHOLE);
            is_even.then_some((cells + 1.0, [low, high]))
        };
        let ((columns, x), (rows, y)) = (axis(0)?, axis(1)?);
        let is_filled = points.len() > 4 && columns * rows <= NODES_A_POINT * points.len() as f64;
        is_filled.then_some(Self {
            size: [columns as usize, rows as usize],
            ends: [x, y],
        })
    }

    pub fn steps(&self) -> [f64; 2] {
        [0, 1].map(|k| {
            // Undo the rounding of the last end, so that a cell of 0.1 is written as 0.1.
            let ([low, high], cells) = (self.ends[k], (self.size[k] - 1) as f64);
            let step = (high - low) / cells;
            let short = format!("{step:.7e}").parse().unwrap_or(step);
            let noise = 4.0 * f64::EPSILON * low.abs().max(high.abs());
            if (low + short * cells - high).abs() <= noise {
                short
            } else {
                step
            }
        })
    }

    pub fn summarise(&self, summary: &mut Summary) {
        let ([columns, rows], [dx, dy]) = (self.size, self.steps().map(rounded));
        let [[x0, x1], [y0, y1]] = self.ends.map(|ends| ends.map(rounded));
        let cell = if dx == dy { dx } else { format!("{dx} x {dy}") };
        summary.row("Grid", format!("{columns} x {rows} nodes, {cell} apart"));
        summary.row("Extent", format!("x {x0} to {x1}, y {y0} to {y1}"));
        summary.field("columns", columns).field("rows", rows);
        summary
            .field("extent", self.ends.as_flattened())
            .field("cell", self.steps().as_slice());
    }
}

/// One, two or five times a power of ten, small enough to show every point.
fn round_cell(ends: [[f64; 2]; 2], points: usize) -> f64 {
    let [width, height] = ends.map(|[low, high]| high - low);
    let dense = (width * height / (NODES_A_POINT * points as f64)).sqrt();
    let most = format!("{:e}", dense.min(width.max(height) / LEAST_CELLS));
    let (digits, exponent) = most.split_once('e').unwrap_or(("1", "0"));
    let lead = match digits.as_bytes()[0] {
        b'5'..=b'9' => 5,
        b'2'..=b'4' => 2,
        _ => 1,
    };
    format!("{lead}e{exponent}").parse().unwrap_or(1.0)
}
