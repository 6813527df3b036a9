//! Contours that are all in memory, to geometry files.

use std::borrow::Cow;

use epure_dataset::{Data, Dataset};
use epure_formats::vector::{Layer, Writer};
use epure_iso::{Bands, Contours, Grid, Placement};

use super::tally::BandTally;
use super::{levels, tiles};
use crate::error::About;
use crate::export::Export;
use crate::job::Run;
use crate::output::Content;
use crate::{Error, Format, Options, Stage};

pub(super) fn write(
    run: &mut Run<'_>,
    dataset: &Dataset,
    contours: &Contours,
) -> Result<(), Error> {
    if run.outputs.wants(Content::Geometry) {
        run.stage(Stage::Writing);
    }
    // The curves of a surface that overhangs cross, and border nothing.
    let is_bordered = !matches!(dataset.data(), Data::Surface(_));
    if run.options.levels.fill && is_bordered {
        return write_bands(run, dataset, contours);
    }
    let (period, lines) = (
        dataset.axes().period(),
        run.options.sifted(dataset, contours.lines()),
    );
    for export in run.exports(dataset.axes(), contours.bounds())? {
        let layer = levels::line_layer(run.options, contours.levels(), period);
        let layer = export.layer(layer, |it| dataset.place_layer(it));
        let (outputs, formats) = (&mut run.outputs, &export.formats);
        if is_bordered && matches!(lines, Cow::Borrowed(_)) {
            let moved = export.contours(contours)?;
            outputs.geometry(formats, &layer, |writer| writer.lines(moved.lines()))?;
        } else {
            let moved = export.lines(&lines)?;
            outputs.geometry(formats, &layer, |writer| writer.lines(&moved))?;
        }
        run.note_coarse(&export.precision);
    }
    Ok(())
}

fn write_bands(run: &mut Run<'_>, dataset: &Dataset, contours: &Contours) -> Result<(), Error> {
    let (options, placed) = (run.options, |layer| dataset.place_layer(layer));
    if let Some((grid, side)) = tiling(run, dataset)? {
        let exports = run.exports(dataset.axes(), contours.bounds())?;
        let mut cut = contours.tiles(&grid, side).about(dataset.name())?;
        let size = [grid.columns(), grid.rows()];
        let tally = tiles::write(run, &exports, placed, (size, side), || Ok(cut.next()))?;
        tally.summarise(&mut run.summary);
        return Ok(());
    }
    let (own, mut tally) = (bands_of(options, contours), BandTally::default());
    tally.add(&own);
    tally.summarise(&mut run.summary);
    for export in run.exports(dataset.axes(), contours.bounds())? {
        let moved = match export.contours(contours)? {
            Cow::Owned(moved) => Some(bands_of(options, &moved)),
            Cow::Borrowed(_) => None,
        };
        let (layer, bands) = (
            export.layer(Layer::bands(), placed),
            moved.as_ref().unwrap_or(&own),
        );
        (run.outputs).geometry(&export.formats, &layer, |writer| writer.bands(bands))?;
        run.note_coarse(&export.precision);
    }
    Ok(())
}

/// The grid along which bands are cut, and the side of a tile, if they are.
fn tiling<'a>(run: &mut Run<'_>, dataset: &'a Dataset) -> Result<Option<(Grid<'a>, usize)>, Error> {
    let side = run.options.output.tile;
    let Some(side) = side.filter(|_| run.outputs.wants(Content::Geometry)) else {
        return Ok(None);
    };
    let grid = matches!(dataset.data(), Data::Grid(_)).then(|| dataset.grid());
    let is_straight = |it: &Grid<'_>| !matches!(it.placement(), Placement::Curvilinear { .. });
    let grid = grid.transpose()?.filter(is_straight);
    if grid.is_none() {
        run.note_unused(
            &["tile"],
            " on triangles or a curved grid, which have no straight rows",
        );
    }
    Ok(grid.map(|grid| (grid, side)))
}

pub(super) fn bands_of(options: &Options, contours: &Contours) -> Bands {
    match options.density.enclosing.is_empty() {
        true => contours.bands(),
        false => contours.bands().above_lowest_level(),
    }
}

/// The layer for the file of a `format`, as [`Export::layer`] gives it.
pub(super) fn layer_for(
    exports: &[Export],
    format: Format,
    plain: Layer,
    placed: impl FnOnce(Layer) -> Layer,
) -> Option<Layer> {
    let export = exports.iter().find(|it| it.formats.contains(&format))?;
    Some(export.layer(plain, placed))
}

/// Has `write` add to each of the open files that an `export` leads to.
pub(super) fn write_each(
    writers: &mut [(Format, Writer<'_>)],
    export: &Export,
    write: impl Fn(&mut Writer<'_>) -> Result<(), epure_formats::Error>,
) -> Result<(), Error> {
    let mut own = writers
        .iter_mut()
        .filter(|it| export.formats.contains(&it.0));
    Ok(own.try_for_each(|(_, writer)| write(writer))?)
}
