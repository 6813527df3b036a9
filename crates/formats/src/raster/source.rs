//! What every reader hands out beside its header: samples, whole or as a stream of rows.

use std::ops::Range;

use epure_iso::Samples;

use super::Header;
use super::number::{Number, Order, PIECE};
use crate::limits::{MAX_CELLS, MAX_SIDE};
use crate::note::Note;
use crate::{Error, Input};

/// Some columns and rows of a raster.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Block {
    pub(crate) columns: Range<usize>,
    pub(crate) rows: Range<usize>,
}

impl Block {
    pub(super) fn all(size: [usize; 2]) -> Self {
        Self::at([0; 2], size)
    }

    /// From its first column and row, and how many it has.
    pub(super) fn at([column, row]: [usize; 2], [columns, rows]: [usize; 2]) -> Self {
        Self {
            columns: column..column + columns,
            rows: row..row + rows,
        }
    }

    pub(super) fn size(&self) -> [usize; 2] {
        [self.columns.len(), self.rows.len()]
    }
}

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

    /// Becomes the source of this `block` alone, if it can leave the rest unread. It is asked at
    /// most once, before any row.
    fn crop(&mut self, _block: &Block) -> bool {
        false
    }

    /// Whether the first rows can be had without reading all.
    fn is_incremental(&self) -> bool {
        true
    }

    /// All the samples, from a reader that learns from them what it tells the header.
    fn at_once(&mut self, _header: &mut Header) -> Result<Option<Samples<'static>>, Error> {
        Ok(None)
    }

    /// What the rows so far have shown that a user should know.
    fn findings(&self) -> Option<Note> {
        None
    }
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
    /// The bytes of a row that are wanted.
    kept: Range<usize>,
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
            kept: 0..row_bytes,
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
        let length = match self.kept.len() {
            all if all == self.row_bytes => (PIECE / all).clamp(1, wanted) * all,
            part => part,
        };
        let start = self.offset + row as u64 * self.row_bytes as u64 + self.kept.start as u64;
        self.number
            .decode(&self.input.slice(start, length as u64)?, self.order, out);
        Ok(())
    }

    fn crop(&mut self, block: &Block) -> bool {
        let size = self.number.size();
        self.offset += block.rows.start as u64 * self.row_bytes as u64;
        self.kept = block.columns.start * size..block.columns.end * size;
        true
    }
}
