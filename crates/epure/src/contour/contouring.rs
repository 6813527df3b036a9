//! The contours of a dataset, whatever its kind.

use std::borrow::Cow;
use std::fmt::Display;

use epure_dataset::{Charting, Data, Dataset};
use epure_formats::note::grouped;
use epure_formats::phrase;
use epure_formats::raster::Header;
use epure_iso::smooth::Bicubic;
use epure_iso::{Contours, Grid, Levels, Placement, triangles};
use epure_render::map::Map;

use super::drawn::Drawn;
use super::tally::{self, Tally};
use super::{levels, mesh};
use crate::error::About;
use crate::job::Run;
use crate::options::Smooth;
use crate::output::Content;
use crate::{Error, Mention, Note, Options, Source, Stage, Summary, Task};

/// What [`Job::contour`](crate::Job::contour) has before it writes: the data, its contours, and
/// their map, to which layers can be added.
///
/// ```
/// use epure::render::map::PointLayer;
/// use epure::{Contouring, FIGURE_LIMIT, Format, Options, Source};
///
/// let options = Options::new().with_interval(2.0).with_title("The mound");
/// let mound = Contouring::new(Source::bytes("mound.csv", "1,2,2,1\n2,9,7,2\n1,3,2,1\n"), &options)?;
/// assert_eq!(mound.contours().levels(), [2.0, 4.0, 6.0, 8.0]);
///
/// let map = mound.map()?.with_layer(PointLayer::new(vec![[1.2, 1.0]]).with_legend("Borehole"));
/// let report = epure::draw(&map, map.fit_page(FIGURE_LIMIT), &options, [Format::Hpgl])?;
/// assert!(report.bytes(Format::Hpgl).is_some());
/// # Ok::<(), epure::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Contouring {
    options: Options,
    dataset: Dataset,
    contours: Contours,
    drawn: Drawn,
    summary: Summary,
    notes: Vec<Note>,
}

impl Contouring {
    /// Reads the data whole, traces its levels, and smooths or thins them as the options ask.
    ///
    /// # Errors
    /// If the options make no sense, or the data is bad or does not suit them.
    pub fn new(source: impl Into<Source>, options: &Options) -> Result<Self, Error> {
        let (source, mut observer) = (source.into(), ());
        let mut run = Run::start(Task::Contour, &source, options, &mut observer)?;
        let traced = run.read(source).and_then(|it| trace(&mut run, it));
        let traced = traced.and_then(|it| Ok((it.for_drawing(&mut run)?, it)));
        match traced {
            Ok((
                drawn,
                Traced {
                    dataset, contours, ..
                },
            )) => Ok(Self {
                options: options.clone(),
                dataset,
                contours,
                drawn,
                summary: run.summary,
                notes: run.notes,
            }),
            Err(error) => Err(run.fail(error)),
        }
    }

    /// The data, as it was understood.
    pub fn dataset(&self) -> &Dataset {
        &self.dataset
    }

    /// The levels, lines and bands.
    pub fn contours(&self) -> &Contours {
        &self.contours
    }

    /// The way from the data's coordinates onto the map, if the options ask for a projection.
    pub fn charting(&self) -> Option<&Charting> {
        self.drawn.plate.cartography.charting()
    }

    /// Counts and ranges of the data and the lines.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// All that may not be what the user meant.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The map that the job would draw. With a projection its plane is that of the
    /// [`charting`](Self::charting).
    ///
    /// # Errors
    /// If an option of the figure does not suit the data.
    pub fn map(&self) -> Result<Map<'_>, Error> {
        self.drawn.map(&self.dataset, &self.contours, &self.options)
    }
}

/// The data as it was traced, and its contours.
pub(super) struct Traced {
    pub dataset: Dataset,
    pub contours: Contours,
    /// Those of the contours, whatever the range of the data.
    pub levels: Levels,
}

/// Traces the data, and gives the run its notes and its rows of the summary.
/// The outputs that hold a mesh are written on the way.
pub(super) fn trace(run: &mut Run<'_>, mut dataset: Dataset) -> Result<Traced, Error> {
    run.summary.add_row("Input", dataset.name());
    run.summarise_tiles(dataset.header());
    run.summarise_meaning(dataset.axes());
    run.note_system(&dataset);
    run.note_unused_on(&dataset);
    run.stage(Stage::Tracing);
    let survey = dataset.survey()?;
    run.summarise_density(&dataset);
    let levels = match dataset.density().zip(survey.range()) {
        Some((density, range)) => run.density_levels(density, levels::chosen(run.options), range),
        None => levels::fitted(run, dataset.name(), &survey),
    };
    if let Some(range) = survey.range() {
        dataset = dataset.with_ties_at(&levels, range)?;
    }
    let levels = levels.with_period(dataset.axes().period());
    let (raw, name) = (at_levels(run, &dataset, &levels)?, dataset.name());
    let count = raw.lines().len();
    let contours = finished(run, &dataset, raw)?;
    tally::note_flaws(run, name, contours.warnings());
    if run.options.smoothing.smooth == Some(Smooth::Surface) {
        run.note_all(dataset.terraces(contours.levels()).as_slice());
    }
    let mut tally = Tally::default();
    let lines = match run.options.levels.fill {
        true => Cow::Borrowed(contours.lines()),
        false => run.options.sifted(&dataset, contours.lines()),
    };
    tally.add(&lines);
    tally.add_specks(count.saturating_sub(lines.len()));
    drop(lines);
    let mut traced = contours.levels().to_vec();
    // As on other data, the levels that were not listed are those that the values reach.
    if contours.period().is_some() && run.options.levels.levels.is_empty() {
        traced = contours.lines().iter().map(|line| line.level()).collect();
        traced.sort_by(f64::total_cmp);
        traced.dedup();
    }
    tally.report(run, name, &survey, &traced);
    let fixed = survey
        .range()
        .filter(|_| levels.needs_range() && contours.period().is_none());
    let levels = match (fixed, contours.interval()) {
        (Some([min, max]), _) => levels.for_range(min, max).about(name)?,
        (None, Some(step)) if levels.needs_range() => {
            Levels::interval(step).with_period(levels.period())
        }
        (None, _) => levels,
    };
    Ok(Traced {
        dataset,
        contours,
        levels,
    })
}

/// The contours as they are traced, before they are [`finished`].
pub(super) fn at_levels(
    run: &mut Run<'_>,
    dataset: &Dataset,
    levels: &Levels,
) -> Result<Contours, Error> {
    let (options, name) = (run.options, dataset.name());
    let is_smooth = options.smoothing.smooth == Some(Smooth::Surface);
    let pieces = is_smooth.then(|| options.subdivisions());
    // A view is coloured by heights, and needs no bands.
    let is_only_viewed = !options.view.from.is_empty()
        && run.outputs.wants(Content::Drawing)
        && !run.outputs.wants(Content::Geometry);
    let contours = match dataset.data() {
        Data::Grid(raster) => {
            mesh::refuse_for_grid(run)?;
            let grid = dataset.grid_to_trace()?;
            tally::summarise_grid(dataset.grid_size()?, raster.header(), &mut run.summary);
            run.summarise_seam(dataset.seam());
            Ok(of_grid(options, dataset, grid, levels)?)
        }
        Data::Mesh(mesh) => {
            run.summarise_mesh(dataset)?;
            let finer = pieces.map(|pieces| dataset.smooth_mesh(pieces));
            let finer = finer.transpose().map_err(too_fine).about(name)?;
            let mesh = finer.as_ref().unwrap_or(mesh);
            mesh::write(run, dataset, mesh)?;
            run.stage(Stage::Tracing);
            triangles::contours(mesh, levels)
        }
        Data::Surface(_) if (options.levels.fill && !is_only_viewed) || is_smooth => {
            let problem =
                "the surface overhangs, so it has level curves but no bands and no smooth surface";
            let (fill, smooth) = (
                Mention::Option("fill"),
                Mention::setting("smooth", "surface"),
            );
            let remedy = phrase!["leave out ", fill, " and ", smooth];
            return Err(Error::data(problem).with_remedy(remedy).in_file(name));
        }
        Data::Surface(surface) => {
            let count = surface.triangles().len();
            let text = format!("{} triangles, with overhangs", grouped(count));
            run.summary
                .add_row("Surface", text)
                .set_field("triangles", count);
            mesh::write_triangles(run, dataset, surface.points(), surface.triangles())?;
            run.stage(Stage::Tracing);
            triangles::slices(surface, levels)
        }
        _ => return Err(Error::data("loose points have no contours").in_file(name)),
    };
    contours.about(name)
}

pub(super) fn of_grid(
    options: &Options,
    dataset: &Dataset,
    grid: Grid<'_>,
    levels: &Levels,
) -> Result<Contours, Error> {
    let name = dataset.name();
    let grid = grid.with_saddle(options.levels.saddle.unwrap_or_default());
    let finer = (options.smoothing.smooth == Some(Smooth::Surface)).then(|| {
        let bicubic = Bicubic::new().with_period(levels.period());
        dataset.smooth_grid(&grid, bicubic.with_subdivisions(options.subdivisions()))
    });
    let finer = finer.transpose().map_err(too_fine).about(name)?;
    finer.as_ref().unwrap_or(&grid).contours(levels).about(name)
}

/// Contours sifted, thinned and smoothed where they were traced, and then in the data's own coordinates.
pub(super) fn finished(
    run: &mut Run<'_>,
    dataset: &Dataset,
    contours: Contours,
) -> Result<Contours, Error> {
    let contours = run.sift(dataset, contours);
    let contours = match dataset.axes().are_alike() && dataset.log_plane().is_none() {
        true => run.reshape(contours),
        false => run.reshape_unlike(contours),
    };
    let mut contours = contours.about(dataset.name())?;
    // Thinning shrinks rings.
    if run.options.smoothing.simplify.is_some() {
        contours = run.sift(dataset, contours);
    }
    let Some(plane) = dataset.log_plane() else {
        return Ok(contours);
    };
    // Sides that each keep to a cell of a grid along the axes cannot come to cross.
    let is_curved = |it: &Header| matches!(it.placement(), Placement::Curvilinear { .. });
    let drawn_across =
        run.options.reshapes() || dataset.mesh().is_ok() || dataset.header().is_some_and(is_curved);
    plane
        .contours_in_data(&contours, drawn_across)
        .about(dataset.name())
}

fn too_fine(error: impl Display) -> Error {
    let (subdivide, spline) = (
        Mention::Option("subdivide"),
        Mention::setting("smooth", "spline"),
    );
    Error::data(error.to_string()).with_remedy(phrase!["try a lower ", subdivide, ", or ", spline])
}
