//! The job `contour`.

mod contouring;
mod drawn;
mod geometry;
mod levels;
mod map;
mod mesh;
mod stream;
mod tally;
mod tiles;
mod unused;
mod view;

use epure_dataset::{Dataset, Opened};
use epure_hull3d::Viewpoint;

pub use contouring::Contouring;
pub(crate) use drawn::ContourMarks;
pub(crate) use levels::chosen as chosen_levels;
pub(crate) use tally::{list as list_levels, told_apart};

use crate::job::Run;
use crate::output::Content;
use crate::{Error, Source, Stage};

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    let from = view::asked(run)?;
    if !stream::is_possible(run) || !source.is_file() {
        let dataset = run.read(source)?;
        return whole(run, dataset, &from);
    }
    let lacks_tiles = run.options.levels.fill && run.options.output.tile.is_none();
    run.stage(Stage::Reading);
    let (input, reading) = (source.open()?, run.reading()?);
    let dataset = match run.watching(|watch| Dataset::open_observed(&input, &reading, watch))? {
        Opened::Stream(rows) if !lacks_tiles => return stream::contour(run, rows),
        Opened::Whole(dataset) => dataset,
        _ => (run.watching(|watch| Dataset::read_observed(&input, &reading, watch)))
            .map_err(|error| stream::suggest_tiles(error.into()))?,
    };
    run.note_all(dataset.notes());
    whole(run, dataset, &from)
}

/// The contours as a layer of a figure.
pub(crate) fn marks(run: &mut Run<'_>, source: Source) -> Result<ContourMarks, Error> {
    view::note_flat(run);
    let dataset = run.read(source)?;
    let traced = contouring::trace(run, dataset)?;
    ContourMarks::new(run, traced)
}

fn whole(run: &mut Run<'_>, dataset: Dataset, from: &[Viewpoint]) -> Result<(), Error> {
    let traced = contouring::trace(run, dataset)?;
    geometry::write(run, &traced.dataset, &traced.contours)?;
    if !run.outputs.wants(Content::Drawing) {
        return Ok(());
    }
    if !from.is_empty() {
        return view::draw(run, &traced, from);
    }
    let marks = ContourMarks::new(run, traced)?;
    run.draw_marks(Some(Box::new(marks)), None)
}
