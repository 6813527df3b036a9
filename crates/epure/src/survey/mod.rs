//! The way from a file to a mesh.

mod flags;
mod messages;

use std::path::{Path, PathBuf};

use epure_formats::raster::{Header, Raster};
use epure_formats::table::{Points, Samples, Table};
use epure_formats::vector::Shapes;
use epure_formats::{Crs, Input, Kind, surface};
use epure_iso::{Grid, triangles};
use epure_mesh::{Builder, Mesh, Surface};

use crate::args::values::Extent;
use crate::args::{self, RasterArgs, TableArgs};
use crate::console::Console;
use crate::failure::Failure;
use crate::summary::{Summary, grouped, rounded};
pub use flags::MeshArgs;
use messages::{explain, overhang};

/// What an input turned out to be.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "made once for a run")]
pub enum Loaded {
    /// A grid that no flag turns into a mesh. Its warnings and the window are left to the caller.
    Grid(Raster),
    Mesh(Survey),
    /// Triangles that overhang or stand upright.
    Surface(Surface),
}

/// A mesh, and what its file says about it.
#[derive(Debug)]
pub struct Survey {
    pub mesh: Mesh,
    /// What the file calls x, y and z.
    pub names: [Option<String>; 3],
    pub crs: Option<Crs>,
    pub is_geographic: bool,
    /// The header of the grid that the mesh was made from, if it was.
    pub header: Option<Header>,
}

impl Survey {
    /// The points of the file that are corners of the mesh.
    pub fn stations(&self) -> Vec<[f64; 3]> {
        let mut is_corner = vec![false; self.mesh.points().len()];
        for &corner in self.mesh.triangles().as_flattened() {
            is_corner[corner as usize] = true;
        }
        let points = self.mesh.points().iter().enumerate();
        points
            .filter(|&(index, _)| is_corner[index] && self.mesh.source(index).is_some())
            .map(|(_, &p)| p)
            .collect()
    }

    /// Adds the size of the mesh to a summary.
    pub fn summarise(&self, summary: &mut Summary) {
        let (points, triangles) = (self.stations().len(), self.mesh.triangles().len());
        let area = self.mesh.area();
        let text = format!(
            "{} points, {} triangles, area {}",
            grouped(points),
            grouped(triangles),
            rounded(area)
        );
        summary
            .row("Mesh", text)
            .field("points", points)
            .field("triangles", triangles)
            .field("area", area);
    }
}

/// One input, with the flags that say how to read it.
#[derive(Debug, Clone, Copy)]
pub struct Source<'a> {
    pub input: &'a Input,
    pub raster: &'a RasterArgs,
    pub table: &'a TableArgs,
    /// The rectangle to which a mesh is cut.
    pub window: Option<Extent>,
    /// Takes the warnings about whatever becomes a mesh or a surface.
    pub console: &'a Console,
}

impl MeshArgs {
    /// Reads any raster, table or surface file.
    pub fn load(&self, source: Source<'_>) -> Result<Loaded, Failure> {
        self.read(source, false)
    }

    /// Reads any file as a mesh. The samples of a grid count as points, so its gaps are bridged.
    pub fn load_mesh(&self, source: Source<'_>) -> Result<Survey, Failure> {
        match self.read(source, true)? {
            Loaded::Mesh(survey) => Ok(survey),
            _ => Err(overhang(source.input)),
        }
    }

    fn read(&self, source: Source<'_>, bridges_gaps: bool) -> Result<Loaded, Failure> {
        let Source {
            input,
            raster,
            table,
            ..
        } = source;
        if input.format().kind() == Kind::Surface {
            return self.read_surface(source);
        }
        if let Some(path) = &self.triangles {
            return self.read_elements(source, path).map(Loaded::Mesh);
        }
        let options = table.options().with_nodata(raster.nodata);
        match epure_formats::read(input, &raster.options(), &options)? {
            Samples::Grid(grid) if !self.is_set() && !bridges_gaps => Ok(Loaded::Grid(grid)),
            Samples::Grid(grid) => {
                // A raster that is only cut keeps its gaps.
                let only_cut =
                    !bridges_gaps && self.breaklines.is_none() && self.max_edge.is_none();
                self.mesh_grid(
                    source,
                    &grid,
                    only_cut && input.format().kind() == Kind::Raster,
                )
                .map(Loaded::Mesh)
            }
            Samples::Points(points) => self.mesh_points(source, &points, None).map(Loaded::Mesh),
            _ => Err(Failure::input(format!(
                "{}: this holds neither a grid nor points",
                input.name()
            ))),
        }
    }

    fn read_elements(&self, source: Source<'_>, path: &Path) -> Result<Survey, Failure> {
        let options = source.table.options().with_nodata(source.raster.nodata);
        let nodes = Table::read(source.input, &options)?.nodes()?;
        let file = args::open(path)?;
        let table = Table::read(&file, &source.table.side_options())?;
        let triangles = table.triangles(nodes.xyz().len(), self.index_base)?;
        source.console.warn_about(file.name(), triangles.warnings());
        self.mesh_points(source, &nodes, Some(triangles.indices()))
    }

    fn read_surface(&self, source: Source<'_>) -> Result<Loaded, Failure> {
        let input = source.input;
        if self.triangles.is_some() || self.diagonals.is_some() {
            return Err(Failure::usage(format!(
                "{}: --triangles is for a table and --diagonals for a grid, and this is neither",
                input.name()
            )));
        }
        let file = surface::Surface::read(input)?.welded();
        source.console.warn_about(input.name(), file.warnings());
        let mut builder = Builder::new(file.vertices());
        let scanned: Vec<[f64; 3]>;
        if file.triangles().is_empty() {
            scanned = file
                .vertices()
                .iter()
                .copied()
                .filter(|p| p.iter().all(|v| v.is_finite()))
                .collect();
            builder = Builder::new(&scanned);
        } else {
            builder = builder.with_triangles(file.triangles());
            // With no cliff and no fold it is a terrain, which has bands too.
            let terrain = builder
                .clone()
                .with_duplicates(epure_mesh::Duplicates::Error)
                .build();
            if !terrain.is_ok_and(|mesh| mesh.warnings().is_empty()) {
                if self.is_set() || source.window.is_some() {
                    return Err(overhang(input));
                }
                let surface = Surface::new(file.vertices(), file.triangles());
                return surface
                    .map(Loaded::Surface)
                    .map_err(|error| explain(&error, source, None));
            }
        }
        let crs = source.raster.crs.clone().or_else(|| Crs::beside(input));
        Ok(Loaded::Mesh(Survey {
            mesh: self.build(source, builder, crs.as_ref(), None)?,
            names: Default::default(),
            is_geographic: crs.as_ref().is_some_and(Crs::is_geographic),
            crs,
            header: None,
        }))
    }

    fn mesh_points(
        &self,
        source: Source<'_>,
        points: &Points,
        triangles: Option<&[[u32; 3]]>,
    ) -> Result<Survey, Failure> {
        let name = source.input.name();
        if self.diagonals.is_some() {
            return Err(Failure::usage(format!(
                "{name}: --diagonals splits a grid, and these points form none"
            )));
        }
        if let Some(flag) = source.raster.flag_for_grids_only() {
            return Err(Failure::usage(format!(
                "{name}: {flag} is for a grid, and these are points"
            )));
        }
        if source.raster.extent.is_some() {
            return Err(Failure::usage(format!(
                "{name}: --extent places a grid, and these are points; --window crops"
            )));
        }
        source
            .console
            .warn_about(source.input.name(), points.warnings());
        let builder = Builder::new(points.xyz());
        let builder = triangles.into_iter().fold(builder, Builder::with_triangles);
        let named = source.raster.crs.as_ref();
        let crs = named.or(points.crs());
        Ok(Survey {
            mesh: self.build(source, builder, crs, Some(points))?,
            names: points.column_names().map(|name| name.map(str::to_owned)),
            crs: crs.cloned(),
            is_geographic: named.map_or(points.is_geographic(), Crs::is_geographic),
            header: None,
        })
    }

    fn mesh_grid(
        &self,
        source: Source<'_>,
        raster: &Raster,
        keeps_gaps: bool,
    ) -> Result<Survey, Failure> {
        let (header, grid) = (raster.header(), raster.grid());
        source
            .console
            .warn_about(source.input.name(), header.warnings());
        let mesh = if keeps_gaps || self.diagonals.is_some() {
            let split = triangles::split_grid(&grid, self.diagonals.unwrap_or_default().into());
            let split = split.map_err(|error| explain(&error, source, None))?;
            if self.boundary.is_some() || self.max_edge.is_some() || source.window.is_some() {
                self.build(
                    source,
                    Builder::new(split.points()).with_triangles(split.triangles()),
                    header.crs(),
                    None,
                )?
            } else {
                split
            }
        } else {
            self.build(source, Builder::new(&samples(&grid)), header.crs(), None)?
        };
        Ok(Survey {
            mesh,
            names: header.names().map(|name| name.map(str::to_owned)),
            crs: header.crs().cloned(),
            is_geographic: header.is_geographic(),
            header: Some(header.clone()),
        })
    }

    /// Applies the flags to a builder, and builds.
    fn build(
        &self,
        source: Source<'_>,
        builder: Builder<'_>,
        crs: Option<&Crs>,
        points: Option<&Points>,
    ) -> Result<Mesh, Failure> {
        let shapes = |path: &Option<PathBuf>| {
            path.as_deref()
                .map(|path| read_shapes(path, crs, source.console))
                .transpose()
        };
        let lines = shapes(&self.breaklines)?
            .map(|shapes| shapes.breaklines())
            .transpose()?;
        let polygons = shapes(&self.boundary)?
            .map(|shapes| shapes.boundary())
            .transpose()?;
        let mut builder = builder.with_duplicates(self.duplicates.into());
        for line in lines.iter().flatten() {
            builder = builder.with_breakline(line);
        }
        for (index, ring) in polygons
            .iter()
            .flatten()
            .flat_map(|rings| rings.iter().enumerate())
        {
            builder = if index == 0 {
                builder.with_boundary(ring)
            } else {
                builder.with_hole(ring)
            };
        }
        if let Some(Extent { x, y }) = source.window {
            builder = builder.with_window(x, y);
        }
        if let Some(length) = self.max_edge {
            builder = builder.with_max_edge(length);
        }
        let mesh = builder
            .build()
            .map_err(|error| explain(&error, source, points))?;
        self.report(mesh.warnings(), source);
        Ok(mesh)
    }
}

/// The samples of a grid that have a value, as points.
fn samples(grid: &Grid<'_>) -> Vec<[f64; 3]> {
    let nodes =
        (0..grid.rows()).flat_map(|row| (0..grid.columns()).map(move |column| (column, row)));
    let sample = |(column, row)| {
        let [x, y] = grid.position(column, row)?;
        Some([x, y, grid.value(column, row)?])
    };
    nodes.filter_map(sample).collect()
}

fn read_shapes(path: &Path, data: Option<&Crs>, console: &Console) -> Result<Shapes, Failure> {
    let file = args::open(path)?;
    let shapes = Shapes::read(&file)?;
    if let [Some(theirs), Some(ours)] = [shapes.crs(), data].map(|crs| crs?.epsg())
        && theirs != ours
    {
        let message =
            format!("this is in EPSG:{theirs} and the data in EPSG:{ours}; nothing is reprojected");
        console.warn_about(file.name(), [message]);
    }
    Ok(shapes)
}
