//! The data of one file, and what is known about it.

use epure_formats::note::Note;
use epure_formats::raster::{Header, Raster};
use epure_formats::vector::Layer;
use epure_iso::Grid;
use epure_mesh::{Mesh, Surface};

use crate::boundary::Boundary;
use crate::wrap::{Seam, Sphere};
use crate::{Axes, Cloud, Error, Extent, LogPlane};

/// The samples of a [`Dataset`].
#[derive(Debug, Clone)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "made once for a file")]
pub enum Data {
    /// A raster: of a large one, only what lies round the window. [`Dataset::grid`] crops it to that.
    /// One of longitudes is closed at its
    /// [seam](Dataset::seam), and holds only the columns round a window that lies across that.
    Grid(Raster),
    /// Triangles with one height at each position, already cut to the boundary and the window.
    /// On logarithmic axes they lie in the [`Dataset::log_plane`].
    Mesh(Mesh),
    /// Triangles that overhang or stand upright.
    Surface(Surface),
    /// Points in space.
    Points(Cloud),
}

/// A grid, points, a mesh or an overhanging surface, with its axes and window.
#[derive(Debug, Clone)]
pub struct Dataset {
    pub(crate) name: String,
    pub(crate) data: Data,
    pub(crate) axes: Axes,
    pub(crate) window: Option<Extent>,
    pub(crate) log_plane: Option<LogPlane>,
    /// That of the raster that a mesh was made from.
    pub(crate) meshed_header: Option<Header>,
    pub(crate) has_given_edges: bool,
    pub(crate) boundary: Option<Boundary>,
    pub(crate) seam: Option<Seam>,
    /// What a mesh was laid out from, if it goes round the Earth or over a pole.
    pub(crate) sphere: Option<Sphere>,
    /// The columns and rows that a grid has in its file.
    pub(crate) file_size: Option<[usize; 2]>,
    pub(crate) density: Option<std::sync::Arc<crate::Density>>,
    /// What was known of the values, if they have been blurred since.
    pub(crate) unblurred: Option<Box<crate::Survey>>,
    pub(crate) notes: Vec<Note>,
}

impl Dataset {
    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The samples.
    pub fn data(&self) -> &Data {
        &self.data
    }

    /// What x, y and the values stand for.
    pub fn axes(&self) -> &Axes {
        &self.axes
    }

    /// The part of the data that was asked for, if not all. Its longitudes are in the data's turn.
    pub fn window(&self) -> Option<Extent> {
        self.window
    }

    /// The plane in which the data is traced, if an axis is logarithmic.
    pub fn log_plane(&self) -> Option<&LogPlane> {
        self.log_plane.as_ref()
    }

    /// A point of the [`mesh`](Self::mesh) in the data's own coordinates, which differ from the
    /// mesh's only on logarithmic axes.
    pub fn in_data(&self, [x, y, z]: [f64; 3]) -> [f64; 3] {
        let [x, y] = self.log_plane().map_or([x, y], |it| it.to_data([x, y]));
        [x, y, z]
    }

    /// What was chosen or left out while reading.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Whether a mesh has triangles or breaklines that were given. Otherwise its edges only join
    /// samples, and mean nothing.
    pub fn has_given_edges(&self) -> bool {
        self.has_given_edges
    }

    /// The header of the raster that this is, or that its mesh was made from.
    pub fn header(&self) -> Option<&Header> {
        match &self.data {
            Data::Grid(raster) => Some(raster.header()),
            _ => self.meshed_header.as_ref(),
        }
    }

    /// The samples within the window.
    ///
    /// # Errors
    /// If the data is no grid, or the window holds no cell of it.
    pub fn grid(&self) -> Result<Grid<'_>, Error> {
        let Data::Grid(raster) = &self.data else {
            return Err(Error::data(&self.name, "this is not a grid"));
        };
        let Some(window) = self.window else {
            return Ok(raster.grid());
        };
        let cropped = raster.grid().window(window.x(), window.y());
        cropped.map_err(|error| Error::of_grid(&self.name, &error))
    }

    /// The columns and rows of the [`grid`](Self::grid) that are the file's, without those that
    /// close a seam.
    ///
    /// # Errors
    /// As for `grid`.
    pub fn grid_size(&self) -> Result<[usize; 2], Error> {
        let grid = self.grid()?;
        let added = self
            .seam
            .map_or(0, |it| 1 + usize::from(it.is_interpolated));
        let whole = self.file_size.filter(|_| self.window.is_none());
        Ok(whole.unwrap_or([grid.columns().saturating_sub(added), grid.rows()]))
    }

    /// The mesh.
    ///
    /// # Errors
    /// If the data is no mesh.
    pub fn mesh(&self) -> Result<&Mesh, Error> {
        match &self.data {
            Data::Mesh(mesh) => Ok(mesh),
            _ => Err(Error::data(&self.name, "this is not a mesh")),
        }
    }

    /// The points in space.
    ///
    /// # Errors
    /// If the data was not read as [`Form::Points`](crate::Form::Points).
    pub fn cloud(&self) -> Result<&Cloud, Error> {
        match &self.data {
            Data::Points(cloud) => Ok(cloud),
            _ => Err(Error::data(&self.name, "this is not a cloud of points")),
        }
    }

    /// The corners of a mesh that are points of the file: not those of breaklines and cuts. Other
    /// data has none.
    pub fn stations(&self) -> Vec<[f64; 3]> {
        let Data::Mesh(mesh) = &self.data else {
            return Vec::new();
        };
        let mut is_corner = vec![false; mesh.points().len()];
        for &corner in mesh.triangles().as_flattened() {
            is_corner[corner as usize] = true;
        }
        let is_own = |source: usize, x: f64| match (&self.sphere, self.seam) {
            (Some(sphere), _) => source < sphere.stations,
            (None, seam) => seam.is_none_or(|it| it.is_own(x)),
        };
        let points = mesh.points().iter().enumerate();
        points
            .filter(|&(index, _)| is_corner[index])
            .filter(|&(index, point)| mesh.source(index).is_some_and(|it| is_own(it, point[0])))
            .map(|(_, &point)| self.in_data(point))
            .collect()
    }

    /// The region to which a mesh was cut, with overlapping polygons combined.
    ///
    /// Combining moves vertices by about a billionth of the region's size. The cut itself is exact.
    pub fn boundary(&self) -> Option<geo::MultiPolygon> {
        self.boundary.as_ref().map(Boundary::combined)
    }

    /// `layer` with this data's coordinate system and orientation, for geometry made from it.
    pub fn place_layer(&self, layer: Layer) -> Layer {
        match self.header() {
            Some(header) => layer.for_raster(header),
            None => layer
                .with_crs(self.axes.crs().cloned())
                .with_geographic(self.axes.is_geographic()),
        }
    }
}
