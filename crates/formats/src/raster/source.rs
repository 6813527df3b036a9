//! What every reader hands out beside its header: samples, whole or as a stream of rows.

use epure_iso::Samples;

use super::Header;
use super::number::{Number, Order, PIECE};
use crate::limits::{MAX_CELLS, MAX_SIDE};
use crate::{Error, Input};

/// A decoder that works down a raster.
pub(crate) trait Source: Send {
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
pub(crate) enum Body {
    Whole(Samples<'static>),
    Stream(Box<dyn Source>),
}

impl Body {
    pub(super) fn number(&self) -> Number {
        match self {
            Self::Whole(samples) => Number::of(samples),
            Self::Stream(source) => source.number(),
        }
    }

    pub(crate) fn whole(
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
pub(crate) fn pull(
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
