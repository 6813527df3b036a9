//! Meshes from points, grids and surface files.

use epure_formats::note::Mention;
use epure_formats::raster::Raster;
use epure_formats::table::Points;
use epure_formats::{Format, Input, phrase, surface};
use epure_iso::{Grid, Placement, triangles};
use epure_mesh::{Builder, Duplicates, Mesh, Surface, Warning};

use crate::boundary::Boundary;
use crate::mesh_messages::{self, explain, overhang, warning_at};
use crate::reading::Reading;
use crate::shapes::Bounds;
use crate::values::Dial;
use crate::{Axes, Data, Dataset, Error, Extent, Form};

/// One range this many times the other makes a sliver.
const SLIVER: f64 = 25.0;

/// What becomes of a grid's missing samples in its mesh.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Gaps {
    /// The samples are triangulated as points.
    Bridged,
    /// Likewise, and then the gaps are cut out.
    Kept,
    /// The cells are split, so that the gaps never fill.
    KeptWithCells,
}

/// What a mesh is made from.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Plan<'a> {
    pub points: &'a [[f64; 3]],
    pub triangles: Option<&'a [[u32; 3]]>,
    /// Where the points came from, for messages.
    pub table: Option<&'a Points>,
    pub domain: Option<&'a Mesh>,
}

/// The lines that shape a mesh, and those that cut it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Shaping<'a> {
    pub breaklines: &'a [Vec<[f64; 3]>],
    pub boundary: Option<&'a Boundary>,
    pub window: Option<Extent>,
}

impl<'a> Plan<'a> {
    pub fn new(points: &'a [[f64; 3]], triangles: Option<&'a [[u32; 3]]>) -> Self {
        Self {
            points,
            triangles,
            ..Self::default()
        }
    }
}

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
            return self.build(Plan::new(&scanned, None), self.axes_beside(input));
        }
        let builder = Builder::new(file.vertices()).with_triangles(file.triangles());
        // With no cliff and no fold it is a terrain, which has bands too.
        let terrain = builder.with_duplicates(Duplicates::Error).build();
        if terrain.is_ok_and(|mesh| mesh.warnings().is_empty()) {
            let plan = Plan::new(file.vertices(), Some(file.triangles()));
            return self.build(plan, self.axes_beside(input));
        }
        if options.shapes_mesh() || options.window.is_some() || options.form == Form::Mesh {
            return Err(overhang(name));
        }
        let surface = Surface::new(file.vertices(), file.triangles())
            .map_err(|error| explain(&error, self, None))?;
        Ok(self.dataset(Data::Surface(surface), self.axes_beside(input)))
    }

    pub fn mesh_of_points(
        &mut self,
        points: &Points,
        triangles: Option<&[[u32; 3]]>,
        format: Format,
    ) -> Result<Dataset, Error> {
        self.refuse_options_of_grids(format)?;
        let options = self.options;
        // To bridge gaps is then the purpose, or they have been seen to.
        let minds_gaps =
            options.form != Form::Mesh && options.max_edge.is_none() && options.boundary.is_none();
        let notes = points
            .notes()
            .iter()
            .filter(|it| minds_gaps || it.kind() != "bridged-gaps");
        self.note(&Vec::from_iter(notes.cloned()));
        let plan = Plan {
            table: Some(points),
            ..Plan::new(points.xyz(), triangles)
        };
        self.mesh_of_stations(plan, Axes::of_table(points, self.options.crs.as_ref()))
    }

    pub(crate) fn refuse_options_of_grids(&self, format: Format) -> Result<(), Error> {
        // Stations have their times and levels too.
        let of_layers = self
            .options
            .for_layers_only()
            .filter(|_| format != Format::NetCdf);
        let refusal =
            |option, rest| Error::options(self.name, phrase![Mention::Option(option), rest]);
        if self.options.diagonals.is_some() {
            Err(refusal(
                "diagonals",
                " splits a grid, and these points form none",
            ))
        } else if let Some(option) = of_layers.or(self.options.flip_y.then_some("flip_y")) {
            Err(refusal(option, " is for a grid, and these are points"))
        } else if self.options.extent.is_some() {
            Err(refusal("extent", " places a grid, and these are points")
                .with_remedy(phrase![Mention::Option("window"), " crops"]))
        } else {
            Ok(())
        }
    }

    pub fn mesh_of_grid(
        &mut self,
        raster: &Raster,
        axes: Axes,
        gaps: Gaps,
    ) -> Result<Dataset, Error> {
        let (options, grid) = (self.options, raster.grid());
        let split = || triangles::split_grid(&grid, options.diagonals.unwrap_or_default());
        let dataset = if gaps == Gaps::KeptWithCells || options.diagonals.is_some() {
            let split = split().map_err(|error| explain(&error, self, None))?;
            let is_whole = options.boundary.is_none()
                && options.breaklines.is_none()
                && options.max_edge.is_none()
                && options.window.is_none()
                && !options.has_log_axis()
                && options.rescale != Some(true);
            if is_whole {
                self.dataset(Data::Mesh(split), axes)
            } else {
                self.build(Plan::new(split.points(), Some(split.triangles())), axes)?
            }
        } else {
            let points = samples(&grid);
            let may_be_hollow = points.len() < grid.columns() * grid.rows()
                || matches!(grid.placement(), Placement::Curvilinear { .. });
            let domain = (gaps == Gaps::Kept && may_be_hollow)
                .then(split)
                .transpose();
            let domain = domain.map_err(|error| explain(&error, self, None))?;
            let plan = Plan {
                domain: domain.as_ref(),
                ..Plan::new(&points, None)
            };
            self.build(plan, axes)?
        };
        Ok(Dataset {
            meshed_header: Some(raster.header().clone()),
            ..dataset
        })
    }

    /// Makes the mesh as the options ask.
    pub fn build(&mut self, plan: Plan<'_>, axes: Axes) -> Result<Dataset, Error> {
        (self.watch)(crate::Step::Triangulating);
        let options = self.options;
        let has_shapes = options.breaklines.is_some()
            || options.boundary.is_some()
            || !self.own_breaklines.is_empty();
        let data = bounds(if has_shapes { plan.points } else { &[] });
        let breaklines = self.breaklines(&axes, data, plan.points)?;
        let boundary = self.boundary(&axes, data)?;
        let shaping = Shaping {
            breaklines: &breaklines,
            boundary: boundary.as_ref(),
            window: self.window,
        };
        let (mesh, log_plane) = if options.has_log_axis() {
            let (mesh, plane) = self.mesh_in_logarithms(plan, shaping, &axes)?;
            (mesh, Some(plane))
        } else {
            let rescale = options.rescale;
            let rescale = rescale.unwrap_or_else(|| self.should_rescale(plan, &axes));
            let mesh = self.mesh(plan, shaping, &axes, rescale);
            (
                mesh.map_err(|error| explain(&error, self, plan.table))?,
                None,
            )
        };
        let in_data = |warning: &Warning| match &log_plane {
            Some(plane) => warning_at(warning.clone(), |at| plane.to_data(at)),
            None => warning.clone(),
        };
        let warnings = Vec::from_iter(mesh.warnings().iter().map(in_data));
        self.note(&mesh_messages::notes(&warnings, options.duplicates));
        self.note_faults(boundary.as_ref());
        Ok(Dataset {
            boundary,
            log_plane,
            has_given_edges: plan.triangles.is_some() || !breaklines.is_empty(),
            ..self.dataset(Data::Mesh(mesh), axes)
        })
    }

    pub(crate) fn mesh(
        &self,
        plan: Plan<'_>,
        shaping: Shaping<'_>,
        axes: &Axes,
        rescale: bool,
    ) -> Result<Mesh, epure_mesh::Error> {
        let options = self.options;
        let Shaping {
            breaklines,
            boundary,
            window,
        } = shaping;
        let make = |points: &[[f64; 3]], breaklines: &[Vec<[f64; 3]>]| {
            let mut builder = Builder::new(points)
                .with_duplicates(options.duplicates)
                .with_rescale(rescale)
                .with_straight_border(true);
            builder = plan
                .triangles
                .into_iter()
                .fold(builder, Builder::with_triangles);
            builder = plan.domain.into_iter().fold(builder, Builder::with_domain);
            builder = breaklines
                .iter()
                .fold(builder, |it, line| it.with_breakline(line));
            builder = boundary
                .iter()
                .fold(builder, |it, boundary| boundary.cut(it));
            builder = options
                .max_edge
                .into_iter()
                .fold(builder, Builder::with_max_edge);
            match window {
                Some(window) => builder.with_window(window.x(), window.y()).build(),
                None => builder.build(),
            }
        };
        match self.stored_period(axes) {
            Some(period) => Dial::build(period, plan.points, breaklines, make),
            None => make(plan.points, breaklines),
        }
    }

    /// Whether x and y of scattered points are of unlike kinds. A note tells of any doubt.
    fn should_rescale(&mut self, plan: Plan<'_>, axes: &Axes) -> bool {
        if plan.table.is_none() || plan.triangles.is_some() || axes.is_geographic() {
            return false;
        }
        let [width, height] = [0, 1].map(|axis| {
            let [min, max] = extremes(plan.points, axis);
            max - min
        });
        let (ratio, meaning) = ((width / height).max(height / width), axes.meaning());
        if !ratio.is_finite() || (ratio <= SLIVER && !meaning.units_differ()) {
            return false;
        }
        let is_map = meaning.may_be_a_map() || axes.crs().is_some();
        let rescale = meaning.units_differ() || !is_map;
        self.note(&[mesh_messages::unlike_axes(
            rescale,
            meaning.units_differ(),
            ratio,
        )]);
        rescale
    }
}

/// The box round some points.
pub(crate) fn bounds(points: &[[f64; 3]]) -> Bounds {
    let [x, y] = [0, 1].map(|axis| extremes(points, axis));
    [[x[0], y[0]], [x[1], y[1]]]
}

/// The least and the greatest of one coordinate.
pub(crate) fn extremes(points: &[[f64; 3]], axis: usize) -> [f64; 2] {
    let values = || points.iter().map(|point| point[axis]);
    [
        values().fold(f64::NAN, f64::min),
        values().fold(f64::NAN, f64::max),
    ]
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
