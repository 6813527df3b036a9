//! The job `contour`.

mod contouring;
mod drawn;
mod levels;
mod map;
mod mesh;
mod stream;
mod tally;
mod unused;
mod view;

use std::borrow::Cow;

use epure_dataset::{Data, Dataset, Opened};
use epure_formats::vector::Layer;
use epure_hull3d::Viewpoint;
use epure_iso::Contours;

pub use contouring::Contouring;
pub(crate) use drawn::ContourMarks;
pub(crate) use levels::chosen as chosen_levels;
pub(crate) use tally::{list as list_levels, told_apart};

use crate::job::Run;
use crate::output::Content;
use crate::{Error, Source, Stage};

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    let from = view::asked(run)?;
    let needs_all = [Content::Drawing, Content::Mesh].map(|it| run.outputs.wants(it));
    let needs_all_lines =
        run.options.levels.fill || run.options.reshapes() || needs_all.contains(&true);
    if needs_all_lines || run.options.density.is_asked() || !source.is_file() {
        let dataset = run.read(source)?;
        return whole(run, dataset, &from);
    }
    run.stage(Stage::Reading);
    let (input, reading) = (source.open()?, run.reading()?);
    let dataset = match Dataset::open(&input, &reading)? {
        Opened::Stream(rows) => return stream::contour(run, rows),
        Opened::Whole(dataset) => dataset,
        _ => Dataset::read(&input, &reading)?,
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
    write_geometry(run, &traced.dataset, &traced.contours)?;
    if !run.outputs.wants(Content::Drawing) {
        return Ok(());
    }
    if !from.is_empty() {
        return view::draw(run, &traced, from);
    }
    let marks = ContourMarks::new(run, traced)?;
    run.draw_marks(Some(Box::new(marks)), None)
}

fn write_geometry(run: &mut Run<'_>, dataset: &Dataset, contours: &Contours) -> Result<(), Error> {
    let (options, placed) = (run.options, |layer| dataset.place_layer(layer));
    let has_bands = options.levels.fill && !matches!(dataset.data(), Data::Surface(_));
    let bands_of = |contours: &Contours| match options.density.enclosing.is_empty() {
        true => contours.bands(),
        false => contours.bands().above_lowest_level(),
    };
    if run.outputs.wants(Content::Geometry) {
        run.stage(Stage::Writing);
    }
    let own_bands = has_bands.then(|| bands_of(contours));
    if let Some(bands) = &own_bands {
        tally::summarise_bands(bands, &mut run.summary);
    }
    for export in run.exports(dataset.axes(), contours.bounds())? {
        let (outputs, formats) = (&mut run.outputs, &export.formats);
        let lines = levels::line_layer(options, contours.levels(), dataset.axes().period());
        // The curves of a surface that overhangs cross, and border nothing.
        if let Data::Surface(_) = dataset.data() {
            let (layer, lines) = (export.layer(lines, placed), export.lines(contours.lines())?);
            outputs.geometry(formats, &layer, |writer| writer.lines(&lines))?;
            continue;
        }
        let moved = export.contours(contours)?;
        let Some(own_bands) = &own_bands else {
            let layer = export.layer(lines, placed);
            outputs.geometry(formats, &layer, |writer| writer.lines(moved.lines()))?;
            continue;
        };
        let bands = matches!(moved, Cow::Owned(_)).then(|| bands_of(&moved));
        let (layer, bands) = (
            export.layer(Layer::bands(), placed),
            bands.as_ref().unwrap_or(own_bands),
        );
        outputs.geometry(formats, &layer, |writer| writer.bands(bands))?;
    }
    Ok(())
}
