//! Lines from a large raster to geometry files, a few rows at a time.

use epure_dataset::Stream;
use epure_formats::vector::Writer;
use epure_iso::{LineStream, Lines};

use super::levels;
use super::tally::{self, Tally};
use crate::error::About;
use crate::export::Export;
use crate::job::Run;
use crate::parallel::join;
use crate::{Error, Format, Stage};

pub(super) fn contour(run: &mut Run<'_>, mut rows: Stream) -> Result<(), Error> {
    if let Some(west) = run.common_seam() {
        rows.cut_open_at(west);
    }
    let (name, header) = (&rows.name().to_owned(), rows.header().clone());
    run.note_all(rows.notes());
    run.note_unused_on_grid();
    let mut levels = levels::chosen(run.options);
    let mut range = None;
    // Only a count of levels is worth a first pass over the file.
    if levels.needs_range() {
        run.stage(Stage::Surveying);
        let survey = rows.survey_ahead(|done| run.observer.progress(done, header.rows()))?;
        (levels, range) = (levels::fitted(run, name, &survey), survey.range());
    }
    let [min, max] = range.unwrap_or_default();
    let values = levels.values(min, max).about(name)?;
    let layer = levels::line_layer(run.options, &values, None);
    let levels = levels.for_range(min, max).about(name)?;
    if !levels::are_single(run.options, &values) {
        rows.tie_to(&levels);
    }
    let mut stream = LineStream::new(header.columns(), header.rows(), &levels)
        .and_then(|stream| stream.with_placement(header.placement().clone()))
        .about(name)?
        .with_nodata(rows.nodata())
        .with_saddle(run.options.levels.saddle.unwrap_or_default());

    run.stage(Stage::Tracing);
    let exports = &run.exports(rows.axes(), rows.bounds())?;
    let mut writers = run.outputs.writers(|format| {
        let export = exports.iter().find(|it| it.formats.contains(&format))?;
        Some(export.layer(layer.clone(), |it| it.for_raster(&header)))
    })?;
    let mut tally = Tally::default();
    // While one batch is traced, the next is decoded and the lines of the last are written.
    let (mut next, mut traced) = (rows.next_batch()?, Lines::default());
    while let Some(samples) = next {
        let (writers, last) = (&mut writers, std::mem::take(&mut traced));
        // The lines go first, and are freed, so that memory seldom holds two batches of them.
        let ((written, decoded), lines) = join(
            || join(move || write(writers, exports, &last), || rows.next_batch()),
            || stream.push(samples),
        );
        written?;
        (traced, next) = (lines.about(name)?, decoded?);
        tally.add(&traced);
        run.observer.progress(rows.rows_read(), header.rows());
    }
    run.observer.stage(Stage::Writing);
    // The longest lines end last, and need the memory in which their pieces were kept.
    let (flaws, levels) = (stream.warnings().to_vec(), stream.finish().about(name)?);
    write(&mut writers, exports, &traced)?;
    drop(traced);
    writers.into_iter().try_for_each(|it| it.1.finish())?;

    run.note_all(&rows.late_notes());
    run.summary.add_row("Input", name.as_str());
    run.summarise_tiles(Some(&header));
    run.summarise_meaning(rows.axes());
    run.note_streamed_system(rows.axes(), &header);
    tally::summarise_grid(rows.grid_size(), &header, &mut run.summary);
    run.summarise_seam(rows.seam());
    tally::note_flaws(run, name, &flaws);
    tally.report(run, name, rows.survey(), &levels);
    Ok(())
}

fn write(
    writers: &mut [(Format, Writer<'_>)],
    exports: &[Export],
    lines: &Lines,
) -> Result<(), Error> {
    for export in exports {
        let lines = export.lines(lines)?;
        for (_, writer) in writers
            .iter_mut()
            .filter(|it| export.formats.contains(&it.0))
        {
            writer.lines(&lines)?;
        }
    }
    Ok(())
}
