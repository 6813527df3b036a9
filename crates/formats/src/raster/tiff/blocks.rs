//! Rows out of a TIFF's strips or tiles.

use std::io::{self, Read};
use std::ops::Range;

use epure_iso::Samples;

use super::codec::{self, Codec, Stream};
use crate::raster::image::unpack_bits;
use crate::raster::number::PIECE;
use crate::raster::number::{Number, Order};
use crate::raster::source::{Block, Source};
use crate::{Error, Input};

/// How an image is stored. A block is a strip or a tile.
#[derive(Clone)]
pub(super) struct BlockLayout {
    pub(super) columns: usize,
    pub(super) rows: usize,
    pub(super) channels: usize,
    /// Whether each channel has blocks of its own.
    pub(super) planar: bool,
    pub(super) tiled: bool,
    pub(super) block_columns: usize,
    pub(super) block_rows: usize,
    pub(super) bits: usize,
    /// The type of a sample, once it is widened to whole bytes.
    pub(super) number: Number,
    pub(super) order: Order,
    pub(super) codec: Codec,
    pub(super) predictor: u64,
    /// The offset and length of each block. One of no length was left out, as all nodata.
    pub(super) blocks: Vec<(u64, u64)>,
}

impl BlockLayout {
    /// The samples of a pixel within one block.
    fn step(&self) -> usize {
        if self.planar { 1 } else { self.channels }
    }

    pub(super) fn row_bytes(&self) -> u64 {
        (self.block_columns as u64 * (self.step() * self.bits) as u64).div_ceil(8)
    }

    /// The numbers of blocks across and down.
    pub(super) fn grid(&self) -> [usize; 2] {
        [
            self.columns.div_ceil(self.block_columns),
            self.rows.div_ceil(self.block_rows),
        ]
    }
}

/// Decodes some of the channels, pixel by pixel.
pub(super) struct Blocks {
    input: Input,
    layout: BlockLayout,
    channels: Range<usize>,
    window: Block,
    /// The bytes of the sample that fills a block which was left out.
    fill: Vec<u8>,
    /// For each plane, the strip that is partly read: one may be larger than memory.
    open: Vec<Option<Stream>>,
    block: Vec<u8>,
    scratch: Vec<u8>,
}

impl Blocks {
    pub(super) fn new(
        input: &Input,
        layout: BlockLayout,
        channels: Range<usize>,
        nodata: Option<f64>,
    ) -> Self {
        Self {
            input: input.clone(),
            fill: fill(layout.number, layout.order, nodata.unwrap_or(0.0)),
            open: channels.clone().map(|_| None).collect(),
            window: Block::all([layout.columns, layout.rows]),
            layout,
            channels,
            block: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// Puts the next `count` rows of a block in `self.block`, as samples of whole bytes.
    /// They may be its `last`. If the block is not open yet, its `first` rows are passed over.
    fn unpack(
        &mut self,
        index: usize,
        plane: usize,
        [first, count]: [usize; 2],
        last: bool,
    ) -> Result<(), Error> {
        let Self {
            input,
            layout,
            block,
            ..
        } = self;
        let (offset, length) = layout.blocks[index];
        let (size, step) = (layout.number.size(), layout.step());
        let row_samples = layout.block_columns * step;
        if length == 0 {
            input.resize(block, count * row_samples * size)?;
            block
                .chunks_exact_mut(size)
                .for_each(|sample| sample.copy_from_slice(&self.fill));
            return Ok(());
        }
        let row_bytes = layout.row_bytes() as usize;
        input.resize(block, count * row_bytes)?;
        let stream = self.open[plane].take();
        let columns = layout.block_columns;
        let open = || {
            let (codec, skipped) = (&layout.codec, first as u64 * row_bytes as u64);
            if *codec == Codec::Stored {
                let rest = length.saturating_sub(skipped);
                return codec.open(input, offset + skipped, rest, columns, row_bytes);
            }
            let mut stream = codec.open(input, offset, length, columns, row_bytes)?;
            io::copy(&mut stream.by_ref().take(skipped), &mut io::sink())?;
            Ok(stream)
        };
        let stream = stream.map_or_else(open, Ok);
        let stream = stream.and_then(|mut stream| {
            stream.read_exact(block)?;
            if last && layout.codec == Codec::Deflate {
                verify_checksum(&mut stream)?;
            }
            Ok(stream)
        });
        self.open[plane] = Some(stream.map_err(|_| {
            let error = input.invalid("the strip or tile that starts here is damaged");
            error
                .at_byte(offset)
                .with_remedy("copy or download the file again")
        })?);
        if layout.bits != 8 * size {
            return self.widen(row_bytes, row_samples);
        }
        for row in block.chunks_exact_mut(row_bytes) {
            match layout.predictor {
                2 => codec::sum_numbers(row, size, step, layout.order),
                3 => codec::sum_bytes(row, size, step, layout.order, &mut self.scratch),
                _ => {}
            }
        }
        Ok(())
    }

    /// Gives whole bytes to samples of 1, 4, 12 or other such numbers of bits.
    fn widen(&mut self, row_bytes: usize, row_samples: usize) -> Result<(), Error> {
        let BlockLayout {
            bits,
            number,
            order,
            ..
        } = self.layout;
        let size = number.size();
        self.input.resize(
            &mut self.scratch,
            self.block.len() / row_bytes * row_samples * size,
        )?;
        let values = self
            .block
            .chunks(row_bytes)
            .flat_map(|row| unpack_bits(row, bits, row_samples));
        for (sample, value) in self.scratch.chunks_exact_mut(size).zip(values) {
            match order {
                Order::Little => sample.copy_from_slice(&value.to_le_bytes()[..size]),
                Order::Big => sample.copy_from_slice(&value.to_be_bytes()[4 - size..]),
            }
        }
        std::mem::swap(&mut self.block, &mut self.scratch);
        Ok(())
    }

    /// Copies the wanted channels of `self.block` to their place in the `rows` of the window.
    fn place(&self, across: usize, plane: usize, rows: &mut [u8]) {
        let layout = &self.layout;
        let size = layout.number.size();
        let (from_pixel, to_pixel) = (layout.step() * size, self.channels.len() * size);
        let (from, to, length) = match layout.planar {
            true => (0, plane * size, size),
            false => (self.channels.start * size, 0, to_pixel),
        };
        let sources = self.block.chunks_exact(layout.block_columns * from_pixel);
        let (left, columns) = (across * layout.block_columns, &self.window.columns);
        for (source, row) in sources.zip(rows.chunks_exact_mut(columns.len() * to_pixel)) {
            let source = &source[columns.start.saturating_sub(left) * from_pixel..];
            let target = &mut row[left.saturating_sub(columns.start) * to_pixel..];
            if from_pixel == to_pixel {
                let shared = source.len().min(target.len());
                target[..shared].copy_from_slice(&source[..shared]);
                continue;
            }
            for (pixel, place) in source
                .chunks_exact(from_pixel)
                .zip(target.chunks_exact_mut(to_pixel))
            {
                place[to..][..length].copy_from_slice(&pixel[from..][..length]);
            }
        }
    }
}

impl Source for Blocks {
    fn number(&self) -> Number {
        self.layout.number
    }

    fn append(
        &mut self,
        row: usize,
        wanted: usize,
        out: &mut Samples<'static>,
    ) -> Result<(), Error> {
        let BlockLayout {
            block_columns,
            block_rows,
            number,
            order,
            planar,
            tiled,
            ..
        } = self.layout;
        let [across, down] = self.layout.grid();
        let Block { columns, rows } = self.window.clone();
        let row = rows.start + row;
        let row_bytes = columns.len() * self.channels.len() * number.size();
        let left = (block_rows - row % block_rows).min(rows.end - row);
        let count = match tiled {
            true => left,
            false => (PIECE / self.layout.row_bytes() as usize).clamp(1, left.min(wanted)),
        };
        let mut bytes = self.input.zeros(count as u64 * row_bytes as u64)?;
        let planes = if planar { self.channels.clone() } else { 0..1 };
        for (plane, stored) in planes.enumerate() {
            for tile in columns.start / block_columns..columns.end.div_ceil(block_columns) {
                if tiled || row.is_multiple_of(block_rows) {
                    self.open[plane] = None;
                }
                let index = (stored * down + row / block_rows) * across + tile;
                self.unpack(index, plane, [row % block_rows, count], count == left)?;
                self.place(tile, plane, &mut bytes);
            }
        }
        number.decode(&bytes, order, out);
        Ok(())
    }

    fn crop(&mut self, block: &Block) -> bool {
        self.window = block.clone();
        true
    }
}

/// Reads to the end of a zlib stream, past the rows below the image. Some writers leave the
/// checksum out, so only a wrong one is an error.
fn verify_checksum(stream: &mut Stream) -> io::Result<()> {
    match io::copy(&mut stream.take(1 << 24), &mut io::sink()) {
        Err(error) if error.kind() != io::ErrorKind::UnexpectedEof => Err(error),
        _ => Ok(()),
    }
}

pub(super) fn fill(number: Number, order: Order, value: f64) -> Vec<u8> {
    let bits = match number {
        Number::F64 => value.to_bits(),
        Number::F32 => (value as f32).to_bits().into(),
        Number::F16 if value != 0.0 => 0x7e00, // NaN
        Number::U64 => value as u64,
        _ => value as i64 as u64,
    };
    let mut bytes = bits.to_le_bytes()[..number.size()].to_vec();
    if order == Order::Big {
        bytes.reverse();
    }
    bytes
}
