//! Lines from a large raster to geometry files, a few rows at a time.

use epure_formats::raster::Rows;
use epure_formats::vector::Writer;
use epure_formats::{Format, Input};
use epure_iso::{Grid, LineStream};

use super::tally::{self, Tally};
use super::{Args, line_layer};
use crate::console::Console;
use crate::failure::{About, Failure};
use crate::output::{Content, Outputs};
use crate::summary::Summary;

/// Smaller rasters are quicker in memory, where their lines also come sorted by level.
const LEAST_SAMPLES: usize = 1 << 22;

/// The input's rows, if this run can be streamed and is large enough to gain by it.
pub fn open(args: &Args, input: &Input, outputs: &Outputs) -> Option<Rows> {
    let needs_everything = args.fill
        || args.window.is_some()
        || args.shape.smooth.is_some()
        || args.shape.simplify.is_some()
        || args.mesh.is_set()
        || args.table.is_set()
        || outputs.wants(Content::Drawing);
    let has_rows = matches!(
        input.format(),
        Format::GeoTiff | Format::EsriAscii | Format::Hgt | Format::Npy
    );
    if needs_everything || !has_rows {
        return None;
    }
    // Reading it the ordinary way will report any error.
    let rows = Rows::open(input, &args.raster.options()).ok()?;
    let (columns, count) = (rows.header().columns(), rows.header().rows());
    // An array of three columns is a table of points.
    (columns > 3 && columns.saturating_mul(count) > LEAST_SAMPLES).then_some(rows)
}

pub fn contour(
    args: &Args,
    input: &Input,
    mut rows: Rows,
    outputs: &mut Outputs,
    console: &Console,
) -> Result<Summary, Failure> {
    let (name, header) = (input.name(), rows.header().clone());
    console.warn_about(name, header.warnings());
    let levels = args.levels.levels();
    // Only a count of levels is worth a first pass over the file.
    let [min, max] = if levels.needs_range() {
        range(args, input, console)?
    } else {
        [0.0; 2]
    };
    let layer = line_layer(args, &levels.values(min, max).about(name)?).for_raster(&header);
    let levels = levels.for_range(min, max).about(name)?;
    let mut stream = LineStream::new(header.columns(), header.rows(), &levels)
        .and_then(|stream| stream.with_placement(header.placement().clone()))
        .about(name)?
        .with_nodata(header.nodata())
        .with_saddle(args.levels.saddle());

    let mut writers = outputs.writers(&layer)?;
    let (mut tally, mut progress) = (Tally::default(), console.progress(header.rows()));
    while let Some(samples) = rows.next_batch()? {
        let lines = stream.push(samples).about(name)?;
        tally.add(&lines);
        writers
            .iter_mut()
            .try_for_each(|writer| writer.lines(&lines))?;
        progress.set(rows.rows_read());
    }
    writers.into_iter().try_for_each(Writer::finish)?;
    drop(progress);

    let range = stream.range();
    let mut summary = Summary::new();
    summary.row("Input", name);
    tally::summarise_grid([header.columns(), header.rows()], &header, &mut summary);
    tally.warn(name, range, console);
    tally.summarise(range, &stream.finish().about(name)?, &mut summary);
    Ok(summary)
}

/// The lowest and the highest sample; zero if all are missing.
fn range(args: &Args, input: &Input, console: &Console) -> Result<[f64; 2], Failure> {
    let mut rows = Rows::open(input, &args.raster.options())?;
    let (columns, nodata) = (rows.header().columns(), rows.header().nodata());
    let mut progress = console.progress(rows.header().rows());
    let mut range: Option<[f64; 2]> = None;
    while let Some(samples) = rows.next_batch()? {
        let count = samples.len() / columns;
        let batch = Grid::new(samples, columns, count).about(input.name())?;
        let ranges = range.into_iter().chain(batch.with_nodata(nodata).range());
        range = ranges.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        progress.set(rows.rows_read());
    }
    Ok(range.unwrap_or_default())
}
