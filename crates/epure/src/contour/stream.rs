//! Lines from a large raster to geometry files, a few rows at a time.

use epure_dataset::Stream;
use epure_formats::vector::Writer;
use epure_iso::LineStream;

use super::levels;
use super::tally::{self, Tally};
use crate::Error;
use crate::error::About;
use crate::job::Run;

pub(super) fn contour(run: &mut Run<'_>, mut rows: Stream) -> Result<(), Error> {
    let (name, header) = (&rows.name().to_owned(), rows.header().clone());
    run.note_all(rows.notes());
    let levels = levels::chosen(run.options);
    // Only a count of levels is worth a first pass over the file.
    let range = match levels.needs_range() {
        true => rows.range(|done| run.observer.progress(done, header.rows()))?,
        false => None,
    };
    let [min, max] = range.unwrap_or_default();
    let values = levels.values(min, max).about(name)?;
    let layer = levels::line_layer(run.options, &values).for_raster(&header);
    let levels = levels.for_range(min, max).about(name)?;
    let mut stream = LineStream::new(header.columns(), header.rows(), &levels)
        .and_then(|stream| stream.with_placement(header.placement().clone()))
        .about(name)?
        .with_nodata(header.nodata())
        .with_saddle(run.options.levels.saddle.unwrap_or_default());

    let mut writers = run.outputs.writers(&layer)?;
    let mut tally = Tally::default();
    while let Some(samples) = rows.next_batch()? {
        let lines = stream.push(samples).about(name)?;
        tally.add(&lines);
        writers
            .iter_mut()
            .try_for_each(|writer| writer.lines(&lines))?;
        run.observer.progress(rows.rows_read(), header.rows());
    }
    writers.into_iter().try_for_each(Writer::finish)?;

    run.summary.add_row("Input", name.as_str());
    tally::summarise_grid([header.columns(), header.rows()], &header, &mut run.summary);
    tally::note_flaws(run, name, stream.warnings());
    let range = stream.range();
    tally.report(run, name, range, &stream.finish().about(name)?);
    Ok(())
}
