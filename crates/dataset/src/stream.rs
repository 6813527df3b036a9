//! Rasters that are better read a few rows at a time, and the choice to do so.

use std::fmt;

use epure_formats::note::Note;
use epure_formats::raster::{self, Header, Rows};
use epure_formats::{Format, Input};
use epure_iso::{Grid, Samples};

use crate::{Dataset, Error, Form, Options};

/// Smaller rasters are quicker in memory, where their lines also come sorted by level.
const LEAST_SAMPLES: usize = 1 << 22;

/// What [`Dataset::open`] gives.
#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "made once for a file")]
#[non_exhaustive]
pub enum Opened {
    /// The data, read whole.
    Whole(Dataset),
    /// A large raster, of which only the header has been read.
    Stream(Stream),
}

impl Dataset {
    /// Opens a file for a job that can take its data whole or row by row.
    ///
    /// A GeoTIFF, ESRI ASCII, `.hgt` or `.npy` raster of over 2048 x 2048 samples is streamed,
    /// unless `options` ask for a window, a mesh or points.
    ///
    /// # Errors
    /// As for [`read`](Self::read).
    pub fn open(input: &Input, options: &Options) -> Result<Opened, Error> {
        options.check()?;
        let Some(rows) = open_rows(input, options) else {
            return Self::read(input, options).map(Opened::Whole);
        };
        let (name, header) = (input.name(), rows.header());
        if header.columns().saturating_mul(header.rows()) <= LEAST_SAMPLES {
            return Self::of_read_raster(name, rows.into_raster()?, options).map(Opened::Whole);
        }
        let notes = header.notes().iter().map(|note| note.clone().in_file(name));
        Ok(Opened::Stream(Stream {
            notes: notes.collect(),
            input: input.clone(),
            options: options.for_raster(),
            rows,
        }))
    }
}

fn open_rows(input: &Input, options: &Options) -> Option<Rows> {
    let needs_everything = !matches!(options.form, Form::Heights | Form::Grid)
        || options.window.is_some()
        || options.shapes_mesh()
        || options.asks_for_columns();
    let has_rows = matches!(
        input.format(),
        Format::GeoTiff | Format::EsriAscii | Format::Hgt | Format::Npy
    );
    if needs_everything || !has_rows {
        return None;
    }
    // An array that is no raster may still be a table, as one of three columns is.
    let rows = Rows::open(input, &options.for_raster()).ok()?;
    (rows.header().columns() > 3).then_some(rows)
}

/// A raster that is handed out in batches of rows, for an [`epure_iso::LineStream`].
pub struct Stream {
    input: Input,
    options: raster::Options,
    rows: Rows,
    notes: Vec<Note>,
}

impl Stream {
    /// The name that messages use.
    pub fn name(&self) -> &str {
        self.input.name()
    }

    /// The size, position and meaning of the samples.
    pub fn header(&self) -> &Header {
        self.rows.header()
    }

    /// What was chosen while reading.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// How many rows have been handed out.
    pub fn rows_read(&self) -> usize {
        self.rows.rows_read()
    }

    /// The next whole rows, or `None` after the last.
    ///
    /// # Errors
    /// If the file is damaged there.
    pub fn next_batch(&mut self) -> Result<Option<Samples<'static>>, Error> {
        Ok(self.rows.next_batch()?)
    }

    /// The lowest and the highest sample, unless all are missing. This takes a pass of its own
    /// over the file, and tells `progress` how many rows that has read.
    ///
    /// # Errors
    /// If the file is damaged.
    pub fn range(&self, mut progress: impl FnMut(usize)) -> Result<Option<[f64; 2]>, Error> {
        let mut rows = Rows::open(&self.input, &self.options)?;
        let (columns, nodata) = (rows.header().columns(), rows.header().nodata());
        let mut range: Option<[f64; 2]> = None;
        while let Some(samples) = rows.next_batch()? {
            let count = samples.len() / columns;
            let batch = Grid::new(samples, columns, count)
                .map_err(|error| Error::of_grid(self.name(), &error))?;
            let ranges = range.into_iter().chain(batch.with_nodata(nodata).range());
            range = ranges.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
            progress(rows.rows_read());
        }
        Ok(range)
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.rows.fmt(f)
    }
}
