//! Reading a raster a few rows at a time.

use std::fmt;

use epure_iso::Samples;

use super::number::{Number, Order, with_values};
use super::unpack::unpack;
use super::{Header, Options, Raster, esri, hgt, image, npy, npz, sidecars, surfer};
use crate::limits::{MAX_CELLS, MAX_SIDE};
use crate::note::Mention;
use crate::{Error, Format, Input, phrase, table};

/// A batch has about this many samples, and at least [`BATCH_ROWS`] rows unless they are very long.
const BATCH_CELLS: usize = 1 << 20;
const BATCH_ROWS: usize = 128;

/// Bytes are read in pieces of about this size, which stay in the cache until they are converted.
pub(super) const PIECE: usize = 1 << 17;

/// A decoder that works down a raster.
pub(super) trait Source: Send {
    /// The type that says how samples must be reserved.
    fn number(&self) -> Number;

    /// Appends whole rows, from `row` on: at least one, and about `wanted` or fewer.
    fn append(
        &mut self,
        row: usize,
        wanted: usize,
        out: &mut Samples<'static>,
    ) -> Result<(), Error>;
}

/// The samples of an opened raster.
pub(super) enum Body {
    Whole(Samples<'static>),
    Stream(Box<dyn Source>),
}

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

impl Rows {
    /// Reads the header.
    ///
    /// # Errors
    /// If the input is no raster, is damaged or too large, or does not hold what `options` ask for.
    pub fn open(input: &Input, options: &Options) -> Result<Self, Error> {
        let (mut header, body) = match input.format() {
            Format::Text | Format::Xlsx => {
                let raster = table::Table::read(input, &table::Options::new())?.raster(options)?;
                return Ok(Self::new(input, raster.header, Body::Whole(raster.samples)));
            }
            Format::EsriAscii => esri::open(input, options)?,
            Format::Hgt => hgt::open(input, options)?,
            Format::Npy => npy::open(input, options)?,
            Format::Npz => npz::open(input, options)?,
            Format::Surfer => surfer::open(input, options)?,
            Format::Png | Format::Jpeg | Format::Netpbm => image::open(input, options)?,
            #[cfg(feature = "geotiff")]
            Format::GeoTiff => super::tiff::open(input, options)?,
            #[cfg(not(feature = "geotiff"))]
            Format::GeoTiff => return Err(input.needs_feature("geotiff")),
            #[cfg(feature = "netcdf")]
            Format::NetCdf => super::netcdf::open(input, options)?,
            #[cfg(not(feature = "netcdf"))]
            Format::NetCdf => return Err(input.needs_feature("netcdf")),
            format => {
                return Err(input
                    .invalid(format_args!(
                        "this is a {format} file, which holds no raster"
                    ))
                    .with_remedy("give a grid or an image"));
            }
        };
        if options.variable.is_some() && !matches!(input.format(), Format::NetCdf | Format::Npz) {
            return Err(input
                .invalid(format_args!(
                    "a {} file has no named variables",
                    input.format()
                ))
                .with_remedy(phrase!["leave out ", Mention::Option("variable")]));
        }
        // TIFF and NetCDF have scales of their own. For the others GDAL keeps one beside the file.
        let scalable = matches!(
            input.format(),
            Format::EsriAscii | Format::Png | Format::Jpeg | Format::Netpbm
        );
        let packing = (scalable && !header.color_values)
            .then(|| sidecars::packing(input, options.band.unwrap_or(0)));
        let body = unpack(input, &mut header, body, packing.flatten(), None)?;
        options.apply(input, &mut header)?;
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

impl Body {
    pub(super) fn whole(
        self,
        input: &Input,
        [columns, rows]: [usize; 2],
    ) -> Result<Samples<'static>, Error> {
        match self {
            Self::Whole(samples) => Ok(samples),
            Self::Stream(mut source) => {
                input.check_limit(columns as u64 * rows as u64, MAX_CELLS, "samples")?;
                pull(input, source.as_mut(), columns, 0, rows)
            }
        }
    }
}

/// At least `count` rows from `first` on.
fn pull(
    input: &Input,
    source: &mut dyn Source,
    columns: usize,
    first: usize,
    count: usize,
) -> Result<Samples<'static>, Error> {
    let mut samples = source
        .number()
        .reserve(input, columns as u64 * count as u64)?;
    loop {
        match samples.len() / columns {
            done if done >= count => return Ok(samples),
            done => source.append(first + done, count - done, &mut samples)?,
        }
    }
}

/// The header of a raster whose file states this size.
pub(super) fn sized(input: &Input, columns: u64, rows: u64) -> Result<Header, Error> {
    if columns == 0 || rows == 0 {
        return Err(input.invalid(format_args!("the raster is empty: {columns} x {rows}")));
    }
    input.check_limit(columns, MAX_SIDE, "columns")?;
    input.check_limit(rows, MAX_SIDE, "rows")?;
    Ok(Header::new(columns as usize, rows as usize))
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

/// Numbers that lie in a file one row after another, with nothing between them.
pub(super) struct Packed {
    input: Input,
    offset: u64,
    number: Number,
    order: Order,
    row_bytes: usize,
}

impl Packed {
    pub(super) fn body(
        input: &Input,
        header: &Header,
        offset: u64,
        number: Number,
        order: Order,
    ) -> Result<Body, Error> {
        let row_bytes = header.columns * number.size();
        input.require(offset.saturating_add(row_bytes as u64 * header.rows as u64))?;
        Ok(Body::Stream(Box::new(Self {
            input: input.clone(),
            offset,
            number,
            order,
            row_bytes,
        })))
    }
}

impl Source for Packed {
    fn number(&self) -> Number {
        self.number
    }

    fn append(
        &mut self,
        row: usize,
        wanted: usize,
        out: &mut Samples<'static>,
    ) -> Result<(), Error> {
        let length = (PIECE / self.row_bytes).clamp(1, wanted) * self.row_bytes;
        let start = self.offset + row as u64 * self.row_bytes as u64;
        self.number
            .decode(&self.input.slice(start, length as u64)?, self.order, out);
        Ok(())
    }
}
