//! The job `trace`: the borders between the zones of a raster.

mod chains;
mod choice;
mod zones;

use epure_dataset::Dataset;
use epure_formats::note::{grouped, rounded};
use epure_formats::phrase;
use epure_formats::raster::Header;
use epure_iso::borders::Tracer;

use crate::cartography::{Cartography, ranges};
use crate::export::Export;
use crate::job::Run;
use crate::options::{Border, Smooth};
use crate::output::Content;
use crate::plate::{Marks, Plate};
use crate::underlay::Underlay;
use crate::{Error, Fact, Mention, Note, Options, Source, Stage};

/// The most classes that a legend lists.
const LEGEND_CLASSES: usize = 24;

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    let marks = marks(run, source)?;
    run.draw_marks(marks, None)
}

/// Traces the zones and writes their geometry. Gives their marks, if a drawing is wanted.
pub(crate) fn marks(run: &mut Run<'_>, source: Source) -> Result<Option<Box<dyn Marks>>, Error> {
    let options = run.options;
    let dataset = &run.read(source)?;
    let (name, grid) = (dataset.name(), dataset.grid_to_trace()?);
    let size = format!("{name}, {} x {} pixels", grid.columns(), grid.rows());
    run.summary.add_row("Input", size);
    run.summarise_tiles(dataset.header());
    run.summarise_meaning(dataset.axes());
    run.note_system(dataset);
    if !dataset.header().is_some_and(Header::has_color_values) {
        run.note_all(dataset.survey()?.undeclared_nodata().as_slice());
    }
    run.stage(Stage::Tracing);
    let mut tracing = Tracing {
        run,
        options,
        dataset,
        name,
    };
    match options.zones.border {
        Some(Border::Pixels) => tracing.pixels(&grid),
        Some(Border::Edges) | None => tracing.edges(&grid),
    }
}

pub(crate) fn check(options: &Options) -> Result<(), Error> {
    if options.smoothing.smooth == Some(Smooth::Surface) {
        let (spline, contour) = (
            Mention::setting("smooth", "spline"),
            Mention::Job("contour"),
        );
        let error = Error::options("zones have no surface to smooth");
        Err(error.with_remedy(phrase!["use ", spline, ", or ", contour]))
    } else if options.reshapes() && options.zones.border == Some(Border::Pixels) {
        let problem = "a chain visits every border pixel, so it cannot be smoothed or simplified";
        let remedy = phrase!["use ", Mention::setting("border", "edges")];
        Err(Error::options(problem).with_remedy(remedy))
    } else {
        Ok(())
    }
}

/// The way from one raster to its outputs.
struct Tracing<'a, 'r> {
    run: &'a mut Run<'r>,
    options: &'a Options,
    dataset: &'a Dataset,
    name: &'a str,
}

impl Tracing<'_, '_> {
    fn tracer(&self) -> Tracer {
        let tracer = Tracer::new().with_straightening(self.options.smoothing.smooth.is_some());
        tracer
            .with_connectivity(self.options.zones.connectivity.unwrap_or_default())
            .with_sieve(self.options.sieve().unwrap_or_default())
    }

    fn has_color_values(&self) -> bool {
        self.dataset.header().is_some_and(Header::has_color_values)
    }

    fn count_classes(&mut self, classes: usize) {
        if self.options.zones.classes {
            self.run
                .summary
                .add_row("Classes", grouped(classes))
                .set_field("classes", classes);
        }
    }

    fn count(&mut self, holes: usize, vertices: usize, parents: Vec<Option<usize>>) {
        if parents.is_empty() && self.options.sieve().is_some() {
            let note = Note::new("no-zone", "no zone is large enough to keep");
            let note = note.with_remedy(self.options.finer_sieve());
            self.run.note(note.in_file(self.name));
        } else if parents.is_empty() {
            let [threshold, color, invert] = ["threshold", "color", "invert"].map(Mention::Option);
            let note = Note::new("no-zone", "no pixel lies in a zone")
                .with_remedy(phrase!["check ", threshold, ", ", color, " and ", invert]);
            self.run.note(note.in_file(self.name));
        }
        self.run
            .summary
            .add_row("Holes", grouped(holes))
            .set_field("holes", holes);
        self.run
            .summary
            .add_row("Vertices", grouped(vertices))
            .set_field("vertices", vertices);
        let from_one = |parent: Option<usize>| parent.map(|index| index + 1);
        let parents = Fact::from_iter(parents.into_iter().map(from_one));
        self.run.summary.set_field("parents", parents);
    }

    /// The ways into the geometry files for what lies among these `points`.
    fn exports(&mut self, points: &[[f64; 2]]) -> Result<Vec<Export>, Error> {
        let corner = |pick: fn(f64, f64) -> f64| {
            let all = points.iter().copied();
            all.reduce(|a, b| [pick(a[0], b[0]), pick(a[1], b[1])])
        };
        let bounds = corner(f64::min).zip(corner(f64::max));
        self.run
            .exports(self.dataset.axes(), bounds.map(Into::into))
    }

    /// A class's entry in the legend, or nothing.
    fn label(&self, class: f64, classes: usize) -> String {
        if !self.options.zones.classes || classes > LEGEND_CLASSES {
            String::new()
        } else if self.has_color_values() {
            format!("#{:06x}", class as u32)
        } else {
            rounded(class)
        }
    }

    /// The way onto the map for a raster with these `bounds`, unless nothing is drawn.
    fn cartography(&mut self, bounds: Option<[[f64; 2]; 2]>) -> Result<Option<Cartography>, Error> {
        let is_drawn = self.run.outputs.wants(Content::Drawing);
        let cartography = is_drawn.then(|| Cartography::new(self.run, self.dataset, bounds));
        cartography.transpose()
    }

    /// `bounds` are those of the raster, in the plane in which it was traced.
    fn plate(
        &mut self,
        bounds: Option<[[f64; 2]; 2]>,
        cartography: Cartography,
    ) -> Result<Plate, Error> {
        let (options, axes) = (self.options, self.dataset.axes());
        let is_named = options.figure.zlabel.is_some() || axes.labels()[2].is_some();
        self.run.note_unused_key(options.zones.classes || is_named);
        if options.zones.border == Some(Border::Pixels) {
            self.run.note_unused_colors_of_lines();
        }
        let in_data = |corner| {
            self.dataset
                .log_plane()
                .map_or(corner, |it| it.to_data(corner))
        };
        let corners = bounds.map(|corners| corners.map(in_data));
        let window = corners.map(ranges);
        let underlay = Underlay::read(self.run, self.dataset)?;
        Plate::new(cartography, axes, window)
            .with_underlay(self.run, underlay)?
            .overlaid(self.run, None)
    }
}
