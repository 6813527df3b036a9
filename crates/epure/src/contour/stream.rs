//! Lines or tiles of bands from a large raster to geometry files, a few rows at a time.

use std::io;

use epure_dataset::Stream;
use epure_formats::phrase;
use epure_formats::vector::{Layer, Writer};
use epure_iso::clean::Sieve;
use epure_iso::smooth::Simplify;
use epure_iso::{Levels, LineStream, Lines, TileStream, Warning};

use super::geometry::{layer_for, write_each};
use super::tally::{self, BandTally, Tally};
use super::{levels, tiles};
use crate::error::About;
use crate::export::Export;
use crate::job::Run;
use crate::output::Content;
use crate::parallel::join;
use crate::{Error, ErrorKind, Format, Mention, Phrase, Stage};

/// What is known once the last row has been traced.
struct Streamed {
    tally: Tally,
    bands: Option<BandTally>,
    flaws: Vec<Warning>,
    levels: Vec<f64>,
}

/// Whether the outputs can be made without having all the lines at once: bands, in tiles.
pub(super) fn is_possible(run: &Run<'_>) -> bool {
    let (options, outputs) = (run.options, &run.outputs);
    let is_local = match options.levels.fill {
        true => outputs.wants(Content::Geometry) && options.smoothing.smooth.is_none(),
        false => !options.reshapes() && options.output.precision.is_none(),
    };
    let needs_all = outputs.wants(Content::Drawing) || outputs.wants(Content::Mesh);
    is_local && !needs_all && !options.density.is_asked()
}

/// Adds to the error of a raster that could be streamed, if that is too large to be read whole.
pub(super) fn suggest_tiles(error: Error) -> Error {
    let is_short = error.kind() == ErrorKind::Io(io::ErrorKind::OutOfMemory);
    let is_past_limit = |it: &Phrase| it.mentions().any(|it| *it == Mention::Option("window"));
    match error
        .remedy()
        .filter(|it| is_short || is_past_limit(it))
        .cloned()
    {
        Some(remedy) => {
            let tile = Mention::setting("tile", "512");
            error.with_remedy(phrase![remedy, "; or stream its bands with ", tile])
        }
        None => error,
    }
}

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
    let fixed = levels.for_range(min, max).about(name)?;
    if !levels::are_single(run.options, &values) {
        rows.tie_to(&fixed);
    }

    run.stage(Stage::Tracing);
    let exports = &run.exports(rows.axes(), rows.bounds())?;
    let streamed = match run.options.output.tile.filter(|_| run.options.levels.fill) {
        Some(side) => {
            let mut stream = TileStream::new(header.columns(), header.rows(), side, &levels);
            if levels.needs_range() {
                stream = stream.and_then(|it| it.with_range(min, max));
            }
            bands(run, &mut rows, stream.about(name)?, side, exports)?
        }
        None => {
            let layer = levels::line_layer(run.options, &values, None);
            lines(run, &mut rows, &fixed, &layer, exports)?
        }
    };

    run.note_all(&rows.late_notes());
    run.summary.add_row("Input", name.as_str());
    run.summarise_tiles(Some(&header));
    run.summarise_meaning(rows.axes());
    run.note_streamed_system(rows.axes(), &header);
    tally::summarise_grid(rows.grid_size(), &header, &mut run.summary);
    run.summarise_seam(rows.seam());
    tally::note_flaws(run, name, &streamed.flaws);
    streamed
        .tally
        .report(run, name, rows.survey(), &streamed.levels);
    streamed.bands.inspect(|it| it.summarise(&mut run.summary));
    Ok(())
}

fn bands(
    run: &mut Run<'_>,
    rows: &mut Stream,
    stream: TileStream<'_>,
    side: usize,
    exports: &[Export],
) -> Result<Streamed, Error> {
    let (options, name, header) = (run.options, &rows.name().to_owned(), rows.header().clone());
    let mut stream = (stream
        .with_placement(header.placement().clone())
        .about(name)?)
    .with_nodata(rows.nodata())
    .with_saddle(options.levels.saddle.unwrap_or_default())
    .with_sieve(options.sieve_across(rows.seam()).unwrap_or_default());
    let (mut tally, mut flaws) = (Tally::default(), Vec::new());
    let next = || loop {
        if let Some(mut tile) = stream.next_tile().about(name)? {
            if let Some(tolerance) = options.smoothing.simplify {
                // Thinning shrinks rings. A line that is short may only have been cut short.
                let rings = Sieve::new().with_min_area(options.cleaning.min_area.unwrap_or(0.0));
                tile = rings.contours(&Simplify::new(tolerance).apply(&tile).about(name)?);
            }
            tally.add(tile.lines());
            if flaws.is_empty() {
                flaws.extend_from_slice(tile.warnings());
            }
            return Ok(Some(tile));
        }
        match rows.next_batch()? {
            Some(samples) => stream.push(samples).about(name)?,
            None => return Ok(None),
        }
    };
    let size = [header.columns(), header.rows()];
    let bands = tiles::write(
        run,
        exports,
        |it| it.for_raster(&header),
        (size, side),
        next,
    )?;
    let levels = stream.finish().about(name)?;
    Ok(Streamed {
        tally,
        bands: Some(bands),
        flaws,
        levels,
    })
}

fn lines(
    run: &mut Run<'_>,
    rows: &mut Stream,
    levels: &Levels,
    layer: &Layer,
    exports: &[Export],
) -> Result<Streamed, Error> {
    let (name, header) = (&rows.name().to_owned(), rows.header().clone());
    let mut stream = LineStream::new(header.columns(), header.rows(), levels)
        .and_then(|stream| stream.with_placement(header.placement().clone()))
        .about(name)?
        .with_nodata(rows.nodata())
        .with_saddle(run.options.levels.saddle.unwrap_or_default());
    let mut writers = (run.outputs)
        .writers(|format| layer_for(exports, format, layer.clone(), |it| it.for_raster(&header)))?;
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
        let count = traced.len();
        if let Some(sieve) = run.options.sieve_across(rows.seam()) {
            traced = sieve.lines(&traced);
        }
        tally.add(&traced);
        tally.add_specks(count - traced.len());
        run.observer.progress(rows.rows_read(), header.rows());
    }
    run.observer.stage(Stage::Writing);
    // The longest lines end last, and need the memory in which their pieces were kept.
    let (flaws, levels) = (stream.warnings().to_vec(), stream.finish().about(name)?);
    write(&mut writers, exports, &traced)?;
    drop(traced);
    writers.into_iter().try_for_each(|it| it.1.finish())?;
    Ok(Streamed {
        tally,
        bands: None,
        flaws,
        levels,
    })
}

fn write(
    writers: &mut [(Format, Writer<'_>)],
    exports: &[Export],
    lines: &Lines,
) -> Result<(), Error> {
    for export in exports {
        let lines = export.lines(lines)?;
        write_each(writers, export, |writer| writer.lines(&lines))?;
    }
    Ok(())
}
