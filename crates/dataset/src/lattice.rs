//! Where the nodes of a new grid lie, and the heights of a mesh there.

use epure_formats::note::{Mention, rounded};
use epure_formats::phrase;
use epure_formats::raster::{Header, Raster};
use epure_iso::Placement;
use epure_mesh::{Interpolator, MAX_GRID_NODES, Mesh, Method};

use crate::values::Dial;
use crate::wrap::{overlaps, turned};
use crate::{Data, Dataset, Error, Extent};

/// A length this close to a whole number of cells, as a share of one, is that number.
const WHOLE: f64 = 1e-3;

/// The default grid has at least this many cells along its longer side, and nodes for each point.
const LEAST_CELLS: f64 = 100.0;
const NODES_A_POINT: f64 = 4.0;

/// How closely the nodes of a [`Lattice`] lie.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub enum Spacing {
    /// As the data's own, if they lie on a lattice; else a round distance that shows every point.
    #[default]
    Natural,
    /// This many columns and rows.
    Size([usize; 2]),
    /// This far apart.
    Cell(f64),
}

/// Evenly spaced nodes, at least two each way.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lattice {
    /// Columns and rows.
    size: [usize; 2],
    /// The first and the last x, and y, ascending.
    ends: [[f64; 2]; 2],
}

impl Lattice {
    /// The nodes for the mesh or the density of a dataset: over `extent`, or else around the data.
    ///
    /// # Errors
    /// If the data is no mesh, or there would be too few nodes or too many.
    pub fn fit(dataset: &Dataset, extent: Option<Extent>, spacing: Spacing) -> Result<Self, Error> {
        let [low, high] = match (dataset.density(), dataset.data()) {
            (Some(_), Data::Grid(raster)) => raster.grid().bounds(),
            _ => dataset.mesh()?.bounds().map(|[x, y, _]| [x, y]),
        };
        let asked = extent.map(Extent::ascending).map(|it| [it.x(), it.y()]);
        let ends = asked.unwrap_or([0, 1].map(|k| [low[k], high[k]]));
        let [cell, size, extent] = ["cell", "size", "extent"].map(Mention::Option);
        let refuse = |option, rest| Err(Error::options("", phrase![option, rest]));
        if !ends.iter().all(|[a, b]| a < b && (b - a).is_finite()) {
            return refuse(extent, " must have a finite area");
        }
        let lattice = match spacing {
            Spacing::Natural => Self::natural(dataset, ends, asked.is_some()),
            Spacing::Size(size) if size[0] >= 2 && size[1] >= 2 => Self { size, ends },
            Spacing::Size(_) => return refuse(size, " must be at least 2 x 2"),
            Spacing::Cell(cell) if cell > 0.0 && cell.is_finite() => {
                Self::spaced(ends, [cell; 2], asked.is_none())
            }
            Spacing::Cell(_) => return refuse(cell, " must be a finite number above 0"),
        };
        let [columns, rows] = lattice.size;
        if columns < 2 || rows < 2 {
            return Err(
                Error::options("", phrase!["the cell is larger than ", extent])
                    .with_remedy(phrase!["give a smaller ", cell]),
            );
        }
        if columns.saturating_mul(rows) > MAX_GRID_NODES {
            let [columns, rows] = lattice.size.map(|count| rounded(count as f64));
            let cause =
                format!("a grid of {columns} x {rows} has more than {MAX_GRID_NODES} nodes");
            let remedy = phrase![
                "give a larger ",
                cell,
                ", or a smaller ",
                size,
                " or ",
                extent
            ];
            return Err(Error::data("", cause).with_remedy(remedy));
        }
        Ok(lattice)
    }

    /// The number of columns and rows.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// Where the first and last column and row lie, ascending.
    pub fn extent(&self) -> Extent {
        Extent::new(self.ends[0], self.ends[1])
    }

    /// The heights of a dataset's mesh at the nodes, which are NaN outside it; or its density there.
    ///
    /// # Errors
    /// If the data is no mesh, or no node falls on it.
    pub fn interpolate(&self, dataset: &Dataset, method: Method) -> Result<Raster, Error> {
        if let (Some(density), Data::Grid(_)) = (dataset.density(), dataset.data()) {
            let mut values = density.sample(self.extent(), self.size);
            values
                .iter_mut()
                .for_each(|it| *it = dataset.axes().scaling().apply(*it));
            return self.raster(dataset, values);
        }
        let (name, mesh) = (dataset.name(), dataset.mesh()?);
        let ([columns, rows], [x, y]) = (self.size, self.ends);
        let turns = match dataset.axes().is_geographic() {
            true => overlaps([x[0] - 1e-6, x[1] + 1e-6], mesh.bounds().map(|it| it[0])),
            false => Vec::new(),
        };
        let on_plane = dataset.sphere.as_ref().map_or(method, |_| Method::Linear);
        let sample = |mesh: &Mesh| {
            let surface = Interpolator::new(mesh, on_plane);
            let mut values = surface.grid(columns, rows, x, y)?;
            for &turns in turns.iter().filter(|&&it| it != 0.0) {
                let more = surface.grid(columns, rows, x.map(|it| turned(it, turns)), y)?;
                let gaps = values.iter_mut().zip(more).filter(|it| it.0.is_nan());
                gaps.for_each(|(gap, z)| *gap = z);
            }
            Ok::<_, epure_mesh::Error>(values)
        };
        let round = |period| {
            let dial = Dial::new(period, mesh);
            let part = |part| sample(&mesh.clone().with_heights(|_, z| dial.part(part, z))?);
            let parts = part(0)?.into_iter().zip(part(1)?);
            Ok(parts
                .map(|(cosine, sine)| dial.value(cosine, sine))
                .collect())
        };
        let values = dataset.axes().period().map_or_else(|| sample(mesh), round);
        let mut values: Vec<f64> = values.map_err(|error| Error::data(name, error.to_string()))?;
        if on_plane != method {
            let [dx, dy] = self.steps();
            let place = |it: usize| {
                [
                    x[0] + (it % columns) as f64 * dx,
                    y[0] + (it / columns) as f64 * dy,
                ]
            };
            dataset.curve_on_sphere(method, (0..values.len()).map(place), &mut values);
        }
        if values.iter().all(|z| z.is_nan()) {
            let [[x0, y0, _], [x1, y1, _]] = mesh.bounds().map(|corner| corner.map(rounded));
            let cause =
                format!("no node falls on the data, which lies at x {x0} to {x1}, y {y0} to {y1}");
            let remedy = phrase![
                "change ",
                Mention::Option("extent"),
                ", or make the grid finer"
            ];
            return Err(Error::data(name, cause).with_remedy(remedy));
        }
        self.raster(dataset, values)
    }

    fn raster(&self, dataset: &Dataset, values: Vec<f64>) -> Result<Raster, Error> {
        let (name, [columns, rows], [x, y]) = (dataset.name(), self.size, self.ends);
        let placement = Placement::regular([x[0], y[0]], self.steps());
        let raster = Raster::new(values, columns, rows, placement);
        let raster = raster.map_err(|error| error.in_file(name))?;
        Ok(raster.with_crs(dataset.axes().crs().cloned()))
    }

    fn natural(dataset: &Dataset, ends: [[f64; 2]; 2], are_ends_asked: bool) -> Self {
        let stations = dataset.stations();
        // The header of a global grid has the columns that close it too.
        let header = dataset.header().filter(|_| dataset.seam.is_none());
        let own = header.and_then(Self::of_raster);
        let cells = match dataset.mesh().is_ok_and(Mesh::is_rescaled) {
            true => ends.map(|ends| round_cell([ends; 2], stations.len())),
            false => [round_cell(ends, stations.len()); 2],
        };
        match (own.or_else(|| Self::of_points(&stations)), are_ends_asked) {
            (Some(own), false) => own,
            (Some(own), true) => Self::spaced(ends, own.steps(), false),
            (None, true) => Self {
                ends,
                ..Self::spaced(ends, cells, true)
            },
            (None, false) => {
                let low = |k: usize| (ends[k][0] / cells[k] + WHOLE).floor() * cells[k];
                Self::spaced([0, 1].map(|k| [low(k), ends[k][1]]), cells, true)
            }
        }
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
    fn of_points(points: &[[f64; 3]]) -> Option<Self> {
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

    /// The distance between columns, and between rows.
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
