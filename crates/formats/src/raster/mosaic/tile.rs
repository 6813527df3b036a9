//! One tile of a mosaic: where it goes, and its rows once it is open.

use std::ops::Range;
use std::path::PathBuf;

use epure_iso::Samples;

use crate::raster::crop::{Feed, cropped};
use crate::raster::number::{Number, gather};
use crate::raster::source::{Block, Body};
use crate::raster::{Header, Options};
use crate::{Error, Format, Input, Kind};

/// Opens a raster of any kind, and so also a mosaic.
pub(crate) type Opener = fn(&Input, &Options) -> Result<(Header, Body), Error>;

/// A block of a file, and its place in the mosaic.
#[derive(Debug, Clone, Default)]
pub(super) struct Tile {
    pub(super) path: PathBuf,
    pub(super) band: Option<usize>,
    pub(super) variable: Option<String>,
    /// The columns and rows that the file is known to have.
    pub(super) size: Option<[usize; 2]>,
    /// Whether its columns, and its rows, run against the mosaic's. `None` is as GDAL reads it.
    pub(super) is_reversed: Option<[bool; 2]>,
    /// The first column and row that are used, counted in the mosaic's directions.
    pub(super) from: [usize; 2],
    pub(super) place: Block,
    /// A value that is missing, besides the file's own.
    pub(super) nodata: Option<f64>,
    /// What its values are multiplied by, and what is then added.
    pub(super) scaling: Option<[f64; 2]>,
}

/// The columns and rows that two blocks share.
pub(super) fn shared(a: &Block, b: &Block) -> Option<Block> {
    let both = |a: &Range<usize>, b: &Range<usize>| a.start.max(b.start)..a.end.min(b.end);
    let (columns, rows) = (both(&a.columns, &b.columns), both(&a.rows, &b.rows));
    (!columns.is_empty() && !rows.is_empty()).then_some(Block { columns, rows })
}

impl Tile {
    /// What is left of it in the mosaic that is only this `window`.
    pub(super) fn within(mut self, window: &Block) -> Option<Self> {
        let Block { columns, rows } = shared(&self.place, window)?;
        self.from[0] += columns.start - self.place.columns.start;
        self.from[1] += rows.start - self.place.rows.start;
        let [left, top] = [window.columns.start, window.rows.start];
        self.place = Block {
            columns: columns.start - left..columns.end - left,
            rows: rows.start - top..rows.end - top,
        };
        Some(self)
    }

    pub(super) fn options(&self, common: &Options) -> Options {
        Options {
            band: self.band,
            variable: self.variable.clone(),
            ..common.clone()
        }
    }

    /// Opens its `file`. `None` if that ends before the block starts.
    pub(super) fn open(
        &self,
        file: &Input,
        common: &Options,
        opener: Opener,
    ) -> Result<Option<Open>, Error> {
        let (header, body) = opener(file, &self.options(common))?;
        let size @ [columns, rows] = header.size();
        if let Some([across, down]) = self.size.filter(|known| *known != size) {
            let cause =
                format!("it has {columns} x {rows} samples, where {across} x {down} were listed");
            return Err(file
                .invalid(cause)
                .with_remedy("it has been changed, so list it again"));
        }
        let wanted = Block::at(self.from, self.place.size());
        let Some(used) = shared(&wanted, &Block::all(size)) else {
            return Ok(None);
        };
        let is_reversed = (self.is_reversed).unwrap_or([false, is_flipped_by_gdal(file, &header)]);
        let (start, kept) = ([used.columns.start, used.rows.start], used.size());
        let mirrored = |k: usize, at: usize, length: usize| match is_reversed[k] {
            true => length - at,
            false => 0,
        };
        let first = [0, 1].map(|k| mirrored(k, kept[k], size[k]).abs_diff(start[k]));
        let mut body = cropped(file, body, columns, &Block::at(first, kept));
        if is_reversed.contains(&true) {
            let index = |k: usize, at: usize| mirrored(k, 1, kept[k]).abs_diff(at);
            let turned = gather(&body.whole(file, kept)?, kept, |column, row| {
                index(1, row) * kept[0] + index(0, column)
            });
            body = Body::Whole(turned);
        }
        Ok(Some(Open {
            feed: Feed::new(file, body, kept[0]),
            place: Block::at([self.place.columns.start, self.place.rows.start], kept),
            own_nodata: header.nodata,
            overlaps: false,
        }))
    }
}

/// GDAL turns these formats so that north is up.
fn is_flipped_by_gdal(file: &Input, header: &Header) -> bool {
    let format = file.format();
    let is_turned =
        matches!(format, Format::NetCdf | Format::Surfer) || format.kind() == Kind::Table;
    let [first, last] = [0, header.rows - 1].map(|row| header.position(0, row).map(|it| it[1]));
    is_turned && first < last
}

/// A tile whose rows are being read.
pub(super) struct Open {
    pub(super) feed: Feed,
    pub(super) place: Block,
    pub(super) own_nodata: Option<f64>,
    /// Whether it shares samples with another.
    pub(super) overlaps: bool,
}

/// One sample of this type, if it has the `value` or is a type of reals.
pub(super) fn sample(number: Number, value: f64) -> Option<Samples<'static>> {
    let value = match number.limits() {
        Some([least, most]) if value.fract() != 0.0 || value < least || value > most => {
            return None;
        }
        None if number == Number::F32 => value.clamp(f32::MIN.into(), f32::MAX.into()),
        _ => value,
    };
    let mut one = number.none();
    crate::raster::number::append(&mut one, &vec![value].into(), 0..1);
    Some(one)
}
