//! Meshes from points, grids and surface files.

use epure_formats::note::{Mention, Note};
use epure_formats::raster::Raster;
use epure_formats::table::Points;
use epure_formats::vector::Shapes;
use epure_formats::{Crs, Input, phrase, surface};
use epure_iso::{Grid, triangles};
use epure_mesh::{Builder, Duplicates, Surface};

use crate::boundary::Boundary;
use crate::mesh_messages::{self, explain, overhang};
use crate::reading::Reading;
use crate::{Axes, Data, Dataset, Error, Form};

impl Reading<'_> {
    /// A scan, a terrain or an overhanging surface, whichever the PLY, OBJ or STL file holds.
    pub fn surface_file(&mut self, input: &Input) -> Result<Dataset, Error> {
        let (name, options) = (self.name, self.options);
        if options.triangles.is_some() || options.diagonals.is_some() {
            let cause = phrase![
                Mention::Option("triangles"),
                " is for a table and ",
                Mention::Option("diagonals"),
                " for a grid, and this is neither",
            ];
            return Err(Error::options(name, cause));
        }
        let file = surface::Surface::read(input)?.welded();
        self.note(file.notes());
        if file.triangles().is_empty() {
            let is_finite = |point: &[f64; 3]| point.iter().all(|value| value.is_finite());
            let scanned = Vec::from_iter(file.vertices().iter().copied().filter(is_finite));
            return self.build(Builder::new(&scanned), self.axes_beside(input), None);
        }
        let builder = Builder::new(file.vertices()).with_triangles(file.triangles());
        // With no cliff and no fold it is a terrain, which has bands too.
        let terrain = builder.clone().with_duplicates(Duplicates::Error).build();
        if terrain.is_ok_and(|mesh| mesh.warnings().is_empty()) {
            return self.build(builder, self.axes_beside(input), None);
        }
        if options.shapes_mesh() || options.window.is_some() || options.form == Form::Mesh {
            return Err(overhang(name));
        }
        let surface = Surface::new(file.vertices(), file.triangles())
            .map_err(|error| explain(&error, self, None))?;
        Ok(self.dataset(Data::Surface(surface), Axes::default()))
    }

    pub fn mesh_of_points(
        &mut self,
        points: &Points,
        triangles: Option<&[[u32; 3]]>,
    ) -> Result<Dataset, Error> {
        self.refuse_options_of_grids()?;
        self.note(points.notes());
        let builder = Builder::new(points.xyz());
        let builder = triangles.into_iter().fold(builder, Builder::with_triangles);
        let axes = Axes::of_table(points, self.options.crs.as_ref());
        self.build(builder, axes, Some(points))
    }

    fn refuse_options_of_grids(&self) -> Result<(), Error> {
        let refusal =
            |option, rest| Error::options(self.name, phrase![Mention::Option(option), rest]);
        if self.options.diagonals.is_some() {
            Err(refusal(
                "diagonals",
                " splits a grid, and these points form none",
            ))
        } else if let Some(option) = self.options.for_grids_only() {
            Err(refusal(option, " is for a grid, and these are points"))
        } else if self.options.extent.is_some() {
            Err(refusal("extent", " places a grid, and these are points")
                .with_remedy(phrase![Mention::Option("window"), " crops"]))
        } else {
            Ok(())
        }
    }

    pub fn mesh_of_grid(&mut self, raster: &Raster, keeps_gaps: bool) -> Result<Dataset, Error> {
        let (options, grid, axes) = (self.options, raster.grid(), Axes::from(raster.header()));
        let dataset = if keeps_gaps || options.diagonals.is_some() {
            let split = triangles::split_grid(&grid, options.diagonals.unwrap_or_default())
                .map_err(|error| explain(&error, self, None))?;
            let is_whole = options.boundary.is_none()
                && options.breaklines.is_none()
                && options.max_edge.is_none()
                && options.window.is_none();
            if is_whole {
                self.dataset(Data::Mesh(split), axes)
            } else {
                let builder = Builder::new(split.points()).with_triangles(split.triangles());
                self.build(builder, axes, None)?
            }
        } else {
            self.build(Builder::new(&samples(&grid)), axes, None)?
        };
        Ok(Dataset {
            meshed_header: Some(raster.header().clone()),
            ..dataset
        })
    }

    /// Applies the options to a builder, and builds. `table` is where its points came from.
    fn build(
        &mut self,
        builder: Builder<'_>,
        axes: Axes,
        table: Option<&Points>,
    ) -> Result<Dataset, Error> {
        let options = self.options;
        let breaklines = match &options.breaklines {
            Some(file) => self.shapes(file, axes.crs())?.breaklines()?,
            None => Vec::new(),
        };
        let boundary = match &options.boundary {
            Some(file) => Some(Boundary::new(self.shapes(file, axes.crs())?.boundary()?)),
            None => None,
        };
        let mut builder = builder.with_duplicates(options.duplicates);
        for line in &breaklines {
            builder = builder.with_breakline(line);
        }
        if let Some(boundary) = &boundary {
            builder = boundary.cut(builder);
        }
        if let Some(window) = options.window {
            builder = builder.with_window(window.x(), window.y());
        }
        if let Some(length) = options.max_edge {
            builder = builder.with_max_edge(length);
        }
        let mesh = builder
            .build()
            .map_err(|error| explain(&error, self, table))?;
        self.note(&mesh_messages::notes(mesh.warnings(), options.duplicates));
        // The cut has refused any coordinate that the checks could not take.
        if let (Some(file), Some(boundary)) = (&options.boundary, &boundary) {
            self.note_about(file.name(), &boundary.faults());
        }
        Ok(Dataset {
            boundary,
            ..self.dataset(Data::Mesh(mesh), axes)
        })
    }

    fn shapes(&mut self, file: &Input, data: Option<&Crs>) -> Result<Shapes, Error> {
        let shapes = Shapes::read(file)?;
        if let [Some(theirs), Some(ours)] = [shapes.crs(), data].map(|crs| crs?.epsg())
            && theirs != ours
        {
            let text = format!(
                "this is in EPSG:{theirs} and the data in EPSG:{ours}; nothing is reprojected"
            );
            let note = Note::new("systems-differ", text)
                .with_fact("epsg", theirs)
                .with_fact("data_epsg", ours);
            self.note_about(file.name(), &[note]);
        }
        Ok(shapes)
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
