//! A contoured surface, drawn in space.

use epure_dataset::{Data, Dataset};
use epure_formats::note::grouped;
use epure_formats::phrase;
use epure_hull3d::Viewpoint;
use epure_iso::smooth::Bicubic;
use epure_render::map::Notation;
use epure_render::space::Solid;

use super::contouring::Traced;
use super::map;
use crate::axes::reversed;
use crate::error::About;
use crate::job::Run;
use crate::options::Smooth;
use crate::output::Content;
use crate::view::{LATTICE_BEND, Setting, viewpoints};
use crate::{Error, Mention, Note, Stage};

/// The options for drawings alone that a view heeds. All others are for flat maps.
const HEEDED: [&str; 20] = [
    "title",
    "xlabel",
    "ylabel",
    "zlabel",
    "colormap",
    "aspect",
    "text_size",
    "bare",
    "index_every",
    "dash_negative",
    "no_lines",
    "min_bend",
    "color_range",
    "color_center",
    "level_names",
    "no_key",
    "reverse_x",
    "reverse_y",
    "no_reverse_y",
    "exaggeration",
];

/// A page shows no more samples of a grid than about these, in all its views.
const MOST_SAMPLES: usize = 1_500_000;

/// The directions of the views that are to be drawn. Notes or refuses what does not go with those.
pub(super) fn asked(run: &mut Run<'_>) -> Result<Vec<Viewpoint>, Error> {
    let (option, from) = (Mention::Option("from"), viewpoints(run.options)?);
    if !run.outputs.wants(Content::Drawing) {
        run.note_unused(&["from"], " without a drawing among the outputs");
        return Ok(Vec::new());
    }
    if from.is_empty() {
        note_flat(run);
        return Ok(from);
    }
    if let Some(axis) = run.options.axes.is_log().iter().position(|&it| it) {
        let log = Mention::setting(["xscale", "yscale"][axis], "log");
        return Err(Error::options(phrase![
            log,
            " cannot be used with ",
            option
        ]));
    }
    let flat = run
        .task
        .options()
        .filter(|it| it.is_for_drawings() && !HEEDED.contains(&it.name()));
    let mut flat = Vec::from_iter(flat.map(|it| it.name()));
    if !run.outputs.wants(Content::Geometry) {
        flat.push("saddle");
    }
    run.note_unused(
        &flat,
        phrase![" with ", option, ", since it is for flat maps"],
    );
    Ok(from)
}

/// Notes what has no effect on a flat map.
pub(super) fn note_flat(run: &mut Run<'_>) {
    run.note_unused(&["min_bend"], phrase![" without ", Mention::Option("from")]);
}

pub(super) fn draw(run: &mut Run<'_>, traced: &Traced, from: &[Viewpoint]) -> Result<(), Error> {
    run.stage(Stage::Drawing);
    let (options, dataset) = (run.options, &traced.dataset);
    if traced.contours.period().is_some() {
        let problem = "values that wrap round have no surface in space";
        let remedy = phrase![
            "leave out ",
            Mention::Option("from"),
            ", or give ",
            Mention::setting("period", "none")
        ];
        return Err(Error::data(problem)
            .with_remedy(remedy)
            .in_file(dataset.name()));
    }
    if options.reshapes() {
        let text =
            "the curves of a view lie on its surface, and are neither thinned nor made splines";
        let remedy = phrase![Mention::setting("smooth", "surface"), " smooths both"];
        run.note(Note::new("view-unsmoothed", text).with_remedy(remedy));
    }
    if options.sieve().is_some() {
        let text = "the curves of a view lie on its surface, and keep their specks";
        run.note(Note::new("view-unsifted", text));
    }
    if !options.levels.fill {
        run.note_unused_colors_of_lines();
    }
    if options.colors.no_key {
        run.note_unused(
            &["level_names"],
            phrase![" in a view with ", Mention::Option("no_key")],
        );
    }
    let solid = solid(run, dataset, from.len())?;
    let [leftward, downward] = reversed(dataset.axes(), options);
    let setting = Setting {
        axes: dataset.axes(),
        proportions: dataset.proportions(solid.bounds()),
        reversed: [leftward, downward, dataset.is_upside_down()],
        upright: (dataset.axes().labels()[2].is_none() && dataset.heights().is_some())
            .then(|| "Height".into()),
        upright_notation: Notation::Auto,
        is_counted: options.input.extent.is_none()
            && dataset.header().is_some_and(|it| !it.is_georeferenced()),
    };
    let mut view = run.view(&solid, from[0], setting)?;
    let usual_bend = match dataset.data() {
        _ if dataset.header().is_some() => Some(LATTICE_BEND),
        // Scattered samples have no creases, however steeply their triangles meet.
        Data::Mesh(_) if !dataset.has_given_edges() => Some(180.0),
        _ => None,
    };
    if let Some(bend) = options.figure.min_bend.or(usual_bend) {
        view = view.with_min_bend(bend);
    }
    run.draw_view(
        &view.with_contours(map::layer(dataset, &traced.contours, options)?),
        from,
    )
}

fn solid<'a>(run: &mut Run<'_>, dataset: &'a Dataset, views: usize) -> Result<Solid<'a>, Error> {
    let (options, name) = (run.options, dataset.name());
    let pieces =
        (options.smoothing.smooth == Some(Smooth::Surface)).then(|| options.subdivisions());
    let solid = match (dataset.data(), pieces) {
        (Data::Surface(surface), _) => Solid::new(surface.points(), surface.triangles()),
        (Data::Mesh(mesh), None) => Solid::new(mesh.points(), mesh.triangles()),
        (Data::Mesh(_), Some(pieces)) => {
            let finer = dataset.smooth_mesh(pieces).about(name)?;
            Solid::new(finer.points().to_vec(), finer.triangles().to_vec())
        }
        _ => {
            let grid = dataset.grid()?;
            let finer =
                pieces.map(|it| dataset.smooth_grid(&grid, Bicubic::new().with_subdivisions(it)));
            let finer = finer.transpose().about(name)?;
            let grid = finer.as_ref().unwrap_or(&grid);
            let count = grid.columns() * grid.rows();
            let every = (count as f64 * views as f64 / MOST_SAMPLES as f64)
                .sqrt()
                .ceil() as usize;
            if every > 1 {
                let text = format!(
                    "of {} samples, the view shows one column and one row in {every}",
                    grouped(count)
                );
                let note = Note::new("view-thinned", text)
                    .with_fact("every", every)
                    .in_file(name);
                run.note(note.with_remedy(phrase!["a ", Mention::Option("window"), " shows more"]));
            }
            Solid::of_grid(grid, every)
        }
    };
    solid.map_err(|_| {
        Error::data("no cell has three samples, so there is no surface to draw").in_file(name)
    })
}
