//! Any data as a raster, to be shown as an image or shaded.

use epure_formats::raster::Raster;
use epure_iso::{Grid, Placement};
use epure_mesh::Method;

use crate::tracing::{coordinates, values};
use crate::{Data, Dataset, Error, Lattice, Spacing};

/// The nodes along the longer side of a mesh.
const NODES: f64 = 900.0;

impl Dataset {
    /// The data as a raster that reaches past the edges of the window: a grid's own samples, or
    /// the planes of a mesh's triangles on a fine lattice.
    ///
    /// # Errors
    /// If the data is neither a grid nor a mesh.
    pub fn to_raster(&self) -> Result<Raster, Error> {
        match &self.data {
            Data::Grid(raster) if self.window.is_none() => Ok(raster.clone()),
            Data::Grid(raster) => {
                let grid = self.around_window(raster);
                self.raster_like(&grid, values(&grid, 0..grid.columns()))
            }
            Data::Mesh(_) => self.raster_of_mesh(),
            _ => Err(Error::data(
                &self.name,
                "this has no single value at each place, and so makes no image",
            )),
        }
    }

    /// The samples within the window, and enough beyond it for the slopes along its edges.
    pub(crate) fn around_window<'a>(&self, raster: &'a Raster) -> Grid<'a> {
        let whole = raster.grid();
        let Some(window) = self.window.map(crate::Extent::ascending) else {
            return whole;
        };
        let [x, y] = [0, 1].map(|axis| {
            let at = |column, row| whole.position(column, row).unwrap_or_default()[axis];
            let along = (1..whole.columns()).map(|it| (at(it, 0) - at(it - 1, 0)).abs());
            let down = (1..whole.rows()).map(|it| (at(0, it) - at(0, it - 1)).abs());
            let margin = 3.0 * along.chain(down).fold(0.0, f64::max);
            let [low, high] = [window.x(), window.y()][axis];
            [low - margin, high + margin]
        });
        whole.clone().window(x, y).unwrap_or(whole)
    }

    /// A raster of other `samples` where those of `grid` lie.
    pub(crate) fn raster_like(
        &self,
        grid: &Grid<'_>,
        samples: impl Into<epure_iso::Samples<'static>>,
    ) -> Result<Raster, Error> {
        let (columns, rows) = (grid.columns(), grid.rows());
        let at = |column, row| grid.position(column, row).unwrap_or_default();
        let placement = match (grid.placement(), coordinates(grid)) {
            (
                &Placement::Affine {
                    column_step,
                    row_step,
                    ..
                },
                _,
            ) => Placement::Affine {
                origin: at(0, 0),
                column_step,
                row_step,
            },
            (_, Some([x, y])) => Placement::axes(x, y),
            _ => {
                let all = (0..columns * rows).map(|it| at(it % columns, it / columns));
                let (x, y): (Vec<_>, Vec<_>) = all.map(|[x, y]| (x, y)).unzip();
                Placement::curvilinear(x, y)
            }
        };
        let raster = Raster::new(samples, columns, rows, placement);
        Ok(raster
            .map_err(|it| it.in_file(&self.name))?
            .with_crs(self.axes.crs().cloned()))
    }

    fn raster_of_mesh(&self) -> Result<Raster, Error> {
        let [low, high] = self.mesh()?.bounds();
        let sides = match self.axes.are_alike() && self.log_plane.is_none() {
            true => [high[0] - low[0], high[1] - low[1]],
            false => [1.0; 2],
        };
        let size = sides.map(|side| (NODES * (side / sides[0].max(sides[1])).max(0.2)) as usize);
        let raster =
            Lattice::fit(self, None, Spacing::Size(size))?.interpolate(self, Method::Linear)?;
        let Some((plane, [x, y])) = self.log_plane.as_ref().zip(coordinates(&raster.grid())) else {
            return Ok(raster);
        };
        let x = Vec::from_iter(x.iter().map(|&x| plane.to_data([x, 0.0])[0]));
        let y = Vec::from_iter(y.iter().map(|&y| plane.to_data([0.0, y])[1]));
        Ok(Raster::new(
            raster.samples().clone(),
            size[0],
            size[1],
            Placement::axes(x, y),
        )?)
    }
}
