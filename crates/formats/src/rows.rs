//! Reading a raster, whole or a few rows at a time.
//!
//! A raster may come from a table, and a table gives rasters, so this stands above both.

use std::fmt;

use epure_iso::Samples;

use crate::raster::number::{Number, with_values};
use crate::raster::source::{Body, Source, pull};
use crate::raster::{Header, Options, Raster, readers};
use crate::table::{self, Table};
use crate::{Error, Input, Kind};

/// A batch has about this many samples, and at least [`BATCH_ROWS`] rows unless they are very long.
const BATCH_CELLS: usize = 1 << 20;
const BATCH_ROWS: usize = 128;

/// A raster that is handed out in batches of rows, first to last, for an
/// [`epure_iso::LineStream`].
///
/// GeoTIFF, ESRI ASCII, `.hgt` and `.npy` are decoded as they go, so they may be larger than
/// memory. Other formats, and colour pictures, are read whole when they are opened.
pub struct Rows {
    input: Input,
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
        if input.format().kind() == Kind::Table {
            let raster = Table::read(input, &table::Options::new())?.raster(options)?;
            return Ok(Self::new(input, raster.header, Body::Whole(raster.samples)));
        }
        let (header, body) = readers::open(input, options)?;
        Ok(Self::new(input, header, body))
    }

    fn new(input: &Input, header: Header, body: Body) -> Self {
        Self {
            input: input.clone(),
            header,
            body,
            read: 0,
        }
    }

    /// The size, position and meaning of the samples.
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
        Ok(Some(batch))
    }

    /// Reads all the rows, for a caller that has seen the header and chooses not to stream.
    ///
    /// # Errors
    /// If rows have been handed out already, or the file is damaged or too large.
    pub fn into_raster(self) -> Result<Raster, Error> {
        if self.read > 0 {
            let cause = "it cannot be read whole once rows have been handed out";
            return Err(self.input.invalid(cause).with_remedy("open it again"));
        }
        let samples = self
            .body
            .whole(&self.input, [self.header.columns, self.header.rows])?;
        Raster::from_parts(self.input.name(), self.header, samples)
    }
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
