//! Reading a raster, whole or a few rows at a time.
//!
//! A raster may come from a table, and a table gives rasters, so this stands above both.

use std::fmt;
use std::ops::Range;

use epure_iso::Samples;

use crate::limits::MAX_CELLS;
use crate::note::Mention;
use crate::raster::crop::{cropped, side_by_side};
use crate::raster::number::{Number, with_values};
use crate::raster::source::{Block, Body, Source, pull};
use crate::raster::{Header, Options, Raster, mosaic, readers};
use crate::table::{self, Table};
use crate::{Error, Format, Input, Kind, phrase};

/// A batch has about this many samples, and at least [`BATCH_ROWS`] rows unless they are very long.
const BATCH_CELLS: usize = 1 << 20;
const BATCH_ROWS: usize = 128;

/// A NetCDF slice or a picture of no more samples than this is read when it is opened, so that its
/// header is complete.
const SMALL_SLICE: usize = 1 << 22;

/// A raster that is handed out in batches of rows, first to last, for an
/// [`epure_iso::LineStream`].
///
/// GeoTIFF, ESRI ASCII, `.hgt`, `.npy`, large NetCDF grids and mosaics are decoded as they go, so
/// they may be larger than memory. Other formats are read whole when they are opened.
pub struct Rows {
    input: Input,
    options: Options,
    header: Header,
    body: Body,
    read: usize,
}

impl Raster {
    /// Reads a whole raster.
    ///
    /// # Errors
    /// If the input is no raster, is damaged or too large, or does not hold what `options` ask for.
    pub fn read(input: &Input, options: &Options) -> Result<Self, Error> {
        Rows::open(input, options)?.into_raster()
    }
}

impl Rows {
    /// Reads the header.
    ///
    /// # Errors
    /// If the input is no raster, is damaged or too large, or does not hold what `options` ask for.
    pub fn open(input: &Input, options: &Options) -> Result<Self, Error> {
        let (mut header, mut body) = open(input, options)?;
        if let Body::Stream(source) = &mut body
            && header.columns.saturating_mul(header.rows) <= SMALL_SLICE
            && let Some(samples) = source.at_once(&mut header)?
        {
            body = Body::Whole(samples);
        }
        Ok(Self {
            input: input.clone(),
            options: options.clone(),
            header,
            body,
            read: 0,
        })
    }

    /// As [`open`](Self::open), but `None` if the file's values lie at stations.
    ///
    /// # Errors
    /// As for `open`.
    pub fn open_grid(input: &Input, options: &Options) -> Result<Option<Self>, Error> {
        let is_grid = input.parts().len() > 1 || readers::stations(input, options)?.is_none();
        is_grid.then(|| Self::open(input, options)).transpose()
    }

    /// Keeps only these `columns`, in ascending order, and these `rows`. As little else is read as
    /// the format allows, and the limit on the number of samples applies to what is kept.
    ///
    /// # Errors
    /// If the [header](Header::cropped) cannot be cropped so, or has been already, or rows have
    /// been handed out.
    pub fn cropped(
        mut self,
        columns: impl IntoIterator<Item = usize>,
        rows: Range<usize>,
    ) -> Result<Self, Error> {
        let (input, stride) = (&self.input, self.header.columns);
        let columns = Vec::from_iter(columns.into_iter().take(stride + 1));
        let is_new = self.read == 0 && self.header.uncropped.is_none();
        let header = self.header.cropped(columns.iter().copied(), rows.clone());
        self.header = (header.filter(|_| is_new))
            .ok_or_else(|| input.invalid("it cannot be cropped to these columns and rows"))?;
        // Each further run of columns has a reader of its own.
        let (mut unused, mut runs) = (Some(self.body), Vec::new());
        for run in columns.chunk_by(|a, b| a + 1 == *b) {
            let reopened = || open(input, &self.options).map(|it| it.1);
            let block = Block {
                columns: run[0]..run[0] + run.len(),
                rows: rows.clone(),
            };
            let body = unused.take().map_or_else(reopened, Ok)?;
            runs.push((cropped(input, body, stride, &block), run.len()));
        }
        self.body = side_by_side(input, runs);
        Ok(self)
    }

    /// Whether rows are decoded as they are asked for, so that memory does not grow with them.
    pub fn is_incremental(&self) -> bool {
        matches!(&self.body, Body::Stream(source) if source.is_incremental())
    }

    /// The size, position and meaning of the samples. The last batch may add to its notes.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// How many rows have been handed out.
    pub fn rows_read(&self) -> usize {
        self.read
    }

    /// The next whole rows, or `None` after the last.
    ///
    /// # Errors
    /// If the file is damaged there. No more rows can be read after an error.
    pub fn next_batch(&mut self) -> Result<Option<Samples<'static>>, Error> {
        let Header { columns, rows, .. } = self.header;
        let first = self.read;
        if first == rows {
            return Ok(None);
        }
        let least = BATCH_ROWS.min(16 * BATCH_CELLS / columns);
        let count = (BATCH_CELLS / columns).max(least).min(rows - first);
        // The decoder's state is lost if it fails, so it is put back only if it does not.
        let failed = Body::Stream(Box::new(Failed(self.input.clone())));
        let mut body = std::mem::replace(&mut self.body, failed);
        let batch = match &mut body {
            Body::Whole(samples) => {
                let span = first * columns..(first + count) * columns;
                with_values!(samples, all => all[span].to_vec().into())
            }
            Body::Stream(source) => pull(&self.input, source.as_mut(), columns, first, count)?,
        };
        self.body = body;
        self.read += batch.len() / columns;
        if let (Body::Stream(source), true) = (&self.body, self.read == rows) {
            (source.findings().into_iter()).for_each(|note| self.header.notes.push(note));
        }
        Ok(Some(batch))
    }

    /// Reads all the rows, for a caller that has seen the header and chooses not to stream.
    ///
    /// # Errors
    /// If rows have been handed out already, or the file is damaged or too large.
    pub fn into_raster(mut self) -> Result<Raster, Error> {
        if self.read > 0 {
            let cause = "it cannot be read whole once rows have been handed out";
            return Err(self.input.invalid(cause).with_remedy("open it again"));
        }
        let samples = match self.body {
            Body::Whole(samples) => samples,
            Body::Stream(mut source) => all_of(&self.input, source.as_mut(), &mut self.header)?,
        };
        Raster::from_parts(self.input.name(), self.header, samples)
    }
}

/// Opens a raster of any kind. A mosaic opens its tiles by this too.
fn open(input: &Input, options: &Options) -> Result<(Header, Body), Error> {
    match input.format() {
        _ if input.parts().len() > 1 => mosaic::files::open(input, options, open),
        #[cfg(feature = "geotiff")]
        Format::Vrt => mosaic::vrt::open(input, options, open),
        #[cfg(not(feature = "geotiff"))]
        Format::Vrt => Err(input.needs_feature("geotiff")),
        format if format.kind() == Kind::Table => {
            let raster = Table::read(input, &table::Options::new())?.raster(options)?;
            Ok((raster.header, Body::Whole(raster.samples)))
        }
        _ => readers::open(input, options),
    }
}

/// All the rows of a `source`, whose `header` learns what they show.
fn all_of(
    input: &Input,
    source: &mut dyn Source,
    header: &mut Header,
) -> Result<Samples<'static>, Error> {
    let [columns, rows] = header.size();
    let remedy = phrase![
        "thin it or cut it into parts, or read less of it with ",
        Mention::Option("window")
    ];
    let allowed = input.check_limit(columns as u64 * rows as u64, MAX_CELLS, "samples");
    allowed.map_err(|error| error.with_remedy(remedy))?;
    let samples = match source.at_once(header)? {
        Some(samples) => samples,
        None => pull(input, source, columns, 0, rows)?,
    };
    (source.findings().into_iter()).for_each(|note| header.notes.push(note));
    Ok(samples)
}

impl fmt::Debug for Rows {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Rows")
            .field("input", &self.input)
            .field("header", &self.header)
            .field("read", &self.read)
            .finish_non_exhaustive()
    }
}

struct Failed(Input);

impl Source for Failed {
    fn number(&self) -> Number {
        Number::U8
    }

    fn append(&mut self, _: usize, _: usize, _: &mut Samples<'static>) -> Result<(), Error> {
        Err(self.0.invalid("reading cannot go on after an error"))
    }
}
