//! LAZ, one chunk at a time. Every size is checked before `laz` sees it, since that believes them all.

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use las::PointData;
use laz::laszip::ChunkTable;
use laz::record::{
    LayeredPointRecordDecompressor, RecordDecompressor, SequentialPointRecordDecompressor,
};
use laz::{DecompressionSelection, LazItem, LazItemRecordBuilder, LazItemType, LazVlr};

use super::file::{Block, File, damaged, integer};
use super::times::Times;
use crate::Error;
use crate::limits::{MAX_LAZ_RECORD_BYTES, MAX_POINTS};
use crate::note::grouped;

/// The points that are unpacked at once.
const BATCH: u64 = 4096;

/// No encoder starts a stream so, and the decoder would leave its tables.
const IMPOSSIBLE: [u8; 4] = [0xff; 4];

pub(super) struct Codec {
    vlr: LazVlr,
    is_chunked: bool,
    /// How many streams a chunk has, in the formats that keep each field apart.
    layers: Option<usize>,
}

impl Codec {
    pub fn of(file: &File) -> Result<Self, Error> {
        let (input, format) = (&file.input, file.format);
        input.check_limit(
            file.record_length() as u64,
            MAX_LAZ_RECORD_BYTES,
            "bytes to a point",
        )?;
        let record = file
            .record(LazVlr::USER_ID, LazVlr::RECORD_ID)?
            .unwrap_or_default();
        let number = file.header.point_data_record_format & 0x3f;
        let usual = LazItemRecordBuilder::default_for_point_format_id(number, format.extra_bytes);
        let fields =
            |items: &[LazItem]| Vec::from_iter(items.iter().map(|it| (it.item_type(), it.size())));
        let vlr = LazVlr::from_buffer(&record).ok();
        let vlr = vlr.filter(|vlr| usual.is_ok_and(|it| fields(&it) == fields(vlr.items())));
        match (vlr, integer::<2>(&record, 0), format.is_extended) {
            (Some(vlr), Some(kind @ (1 | 2)), false) | (Some(vlr), Some(kind @ (2 | 3)), true) => {
                Ok(Self {
                    is_chunked: kind != 1,
                    layers: (format.is_extended).then(|| vlr.items().iter().map(layers).sum()),
                    vlr,
                })
            }
            _ => Err(damaged(
                input,
                "the record that describes its compression is missing, or does not fit its points",
            )),
        }
    }

    pub fn chunks(&self, file: &File) -> Result<Vec<Block>, Error> {
        if !self.is_chunked {
            let (start, points) = (file.start(), file.count());
            return Ok(vec![Block {
                start,
                length: file.end() - start,
                points,
            }]);
        }
        let (mut start, mut chunks) = (file.start() + 8, Vec::new());
        let (table, end) = self.table(file)?;
        let mut left = file.count();
        for (place, entry) in table.as_ref().iter().enumerate() {
            let length = entry.byte_count;
            if length > end - start {
                return Err(damaged(
                    &file.input,
                    "its table of chunks does not fit its points",
                ));
            }
            let is_last = place + 1 == table.len();
            let points = match self.layers {
                _ if length < file.record_length() as u64
                    && (is_last || self.vlr.uses_variable_size_chunks())
                    && entry.point_count == 0 =>
                {
                    0
                }
                Some(_) => {
                    let count = file.input.slice(start + file.record_length() as u64, 4)?;
                    integer::<4>(&count, 0).unwrap_or_default()
                }
                None if self.vlr.uses_variable_size_chunks() => entry.point_count,
                None if is_last && (1..=self.vlr.chunk_size().into()).contains(&left) => left,
                None if is_last => return Err(miscounted(file)),
                None => self.vlr.chunk_size().into(),
            };
            file.input
                .check_limit(points, MAX_POINTS, "points in one chunk")?;
            chunks.extend((points > 0).then_some(Block {
                start,
                length,
                points,
            }));
            (start, left) = (start + length, left.saturating_sub(points));
        }
        if start != end {
            return Err(damaged(
                &file.input,
                "its table of chunks does not fit its points",
            ));
        }
        Ok(chunks)
    }

    /// The table of chunks, and where it starts.
    fn table(&self, file: &File) -> Result<(ChunkTable, u64), Error> {
        let input = &file.input;
        let offset =
            |at: u64| Ok::<_, Error>(integer::<8>(&input.slice(at, 8)?, 0).unwrap_or_default());
        let at = match offset(file.start())? {
            // A writer that could not go back puts it last.
            u64::MAX => offset(input.size() - 8)?,
            at => at,
        };
        let unusable = || damaged(input, "its table of chunks is missing or cannot be read");
        let room = at.checked_sub(file.start() + 8).ok_or_else(unusable)?;
        let count = integer::<4>(&input.slice(at, 8)?, 4).unwrap_or_default();
        // All but a last, empty chunk start with one whole point.
        if count > 1 + room / file.record_length() as u64 {
            return Err(unusable());
        }
        let bytes = input.slice(at, (input.size() - at).min(64 + 24 * count))?;
        if bytes[8..].starts_with(&IMPOSSIBLE) {
            return Err(unusable());
        }
        let table = ChunkTable::read(
            &mut Cursor::new(bytes),
            self.vlr.uses_variable_size_chunks(),
        );
        Ok((table.map_err(|_| unusable())?, at))
    }

    pub fn decompress(
        &self,
        file: &File,
        block: Block,
        bytes: &[u8],
        mut take: impl FnMut(&PointData),
    ) -> Result<(), Error> {
        let mut unpack = || {
            let mut decoder = self.decoder(bytes, file.record_length())?;
            let mut points = file.buffer();
            for first in (0..block.points).step_by(BATCH as usize) {
                let count = BATCH.min(block.points - first) as usize;
                decoder.decompress_many(points.resize_for(count)).ok()?;
                take(&points);
            }
            // LAZ has no checksum, but a sound stream ends exactly with its last point.
            let is_used_up = decoder.get().position() == bytes.len() as u64;
            (is_used_up || !self.is_chunked || self.layers.is_some()).then_some(())
        };
        let failure = || {
            let error = damaged(
                &file.input,
                "these compressed points are damaged, or their number is wrong",
            );
            error.at_byte(block.start)
        };
        // The checks cover all that is known to make `laz` panic. It does not promise that this is all.
        (catch_unwind(AssertUnwindSafe(&mut unpack)).ok().flatten()).ok_or_else(failure)
    }

    fn decoder<'a>(
        &self,
        bytes: &'a [u8],
        record: usize,
    ) -> Option<Box<dyn RecordDecompressor<Cursor<&'a [u8]>> + 'a>> {
        let rest = bytes.get(record..)?;
        let Some(layers) = self.layers else {
            let mut decoder = SequentialPointRecordDecompressor::new(Cursor::new(bytes));
            for item in self.vlr.items() {
                match (item.item_type(), item.version()) {
                    (LazItemType::GpsTime, 2) => decoder.add_field_decompressor(Times::new()),
                    _ => decoder.set_fields_from(&vec![*item]).ok()?,
                }
            }
            return (!rest.starts_with(&IMPOSSIBLE)).then(|| Box::new(decoder) as _);
        };
        check_layers(rest, layers)?;
        let mut decoder = LayeredPointRecordDecompressor::new(Cursor::new(bytes));
        decoder.set_fields_from(self.vlr.items()).ok()?;
        let wanted = DecompressionSelection::base().decompress_z();
        decoder.set_selection(wanted.decompress_classification().decompress_flags());
        Some(Box::new(decoder))
    }
}

fn layers(item: &LazItem) -> usize {
    match item.item_type() {
        LazItemType::Point14 => 9,
        LazItemType::RGBNIR14 => 2,
        LazItemType::Byte14(count) => count.into(),
        _ => 1,
    }
}

/// After its first point, a chunk has its count, the size of each layer, and then just those layers.
fn check_layers(chunk: &[u8], layers: usize) -> Option<()> {
    let mut rest = chunk.get(4 + 4 * layers..)?;
    for layer in 0..layers {
        let (own, after) = rest.split_at_checked(integer::<4>(chunk, 4 + 4 * layer)? as usize)?;
        // That of x and y is read even if it is empty.
        if own.starts_with(&IMPOSSIBLE)
            || layer == 0 && own.is_empty() && integer::<4>(chunk, 0)? > 1
        {
            return None;
        }
        rest = after;
    }
    rest.is_empty().then_some(())
}

fn miscounted(file: &File) -> Error {
    let count = grouped(file.count() as usize);
    let cause = format!("its header counts {count} points, which is not what its chunks hold");
    (file.input.invalid(cause)).with_remedy("copy it again, or have it exported again")
}
