//! TIFF's compressions, each as a stream of unpacked bytes, and its predictors.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use fax::decoder::{DecodeStatus, Group4Decoder};
use weezl::LzwStatus;

use super::directory::unsupported;
use super::lerc::Lerc;
use crate::raster::number::Order;
use crate::{Error, Input};

pub(super) type Stream = Box<dyn Read + Send>;

#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) enum Codec {
    Stored,
    Lzw,
    Deflate,
    PackBits,
    Zstd,
    Lerc(Lerc),
    /// Fax coding, as scanners use it, and whether each byte is filled from its lowest bit.
    Group4(bool),
    /// With the tables that all blocks share, and whether their channels are YCbCr.
    #[cfg(feature = "images")]
    Jpeg(Vec<u8>, bool),
}

impl Codec {
    pub(super) fn new(input: &Input, code: u64) -> Result<Self, Error> {
        let name = match code {
            1 => return Ok(Self::Stored),
            5 => return Ok(Self::Lzw),
            8 | 32946 => return Ok(Self::Deflate),
            32773 => return Ok(Self::PackBits),
            50000 => return Ok(Self::Zstd),
            2 | 3 => "Group 3 fax coding".into(),
            6 | 7 => "JPEG".into(),
            34925 => "LZMA".into(),
            50001 => "WebP".into(),
            _ => format!("method {code}"),
        };
        Err(unsupported(
            input,
            format_args!("is compressed with {name}"),
        ))
    }

    /// A byte unpacks to no more than this many.
    pub(super) fn best_ratio(&self) -> u64 {
        match self {
            Self::Stored => 1,
            Self::PackBits => 64,
            Self::Deflate => 1032,
            Self::Lzw => 4096,
            Self::Group4(_) | Self::Lerc(_) => u64::MAX,
            _ => 1 << 15,
        }
    }

    /// Opens the block of `length` bytes at `offset`, whose rows have `columns` pixels in
    /// `row_bytes` bytes.
    pub(super) fn open(
        &self,
        input: &Input,
        offset: u64,
        length: u64,
        columns: usize,
        #[allow(clippy::only_used_in_recursion, reason = "JPEG is a feature")] row_bytes: usize,
    ) -> io::Result<Stream> {
        let packed = input.reader_at(offset).take(length);
        let buffered = |packed| BufReader::with_capacity(length.min(1 << 16) as usize, packed);
        Ok(match self {
            Self::Stored => Box::new(packed),
            Self::Deflate => Box::new(flate2::bufread::ZlibDecoder::new(buffered(packed))),
            Self::Lzw => {
                let decoder =
                    weezl::decode::Configuration::with_tiff_size_switch(weezl::BitOrder::Msb, 8);
                Box::new(Lzw(
                    buffered(packed),
                    decoder.with_yield_on_full_buffer(true).build(),
                ))
            }
            Self::PackBits => pack_bits(buffered(packed)),
            Self::Group4(reversed) => group_4(buffered(packed), columns, *reversed)?,
            Self::Zstd => {
                let decoder = ruzstd::decoding::StreamingDecoder::new(buffered(packed));
                Box::new(decoder.map_err(io::Error::other)?)
            }
            Self::Lerc(lerc) => {
                let wrapping = match lerc.wrapping {
                    0 => Self::Stored,
                    1 => Self::Deflate,
                    _ => Self::Zstd,
                };
                let blob = wrapping.open(input, offset, length, columns, row_bytes)?;
                Box::new(Cursor::new(lerc.unpack(input, blob)?))
            }
            #[cfg(feature = "images")]
            Self::Jpeg(tables, ycbcr) => {
                let block = input.slice(offset, length).map_err(io::Error::other)?;
                let joined = match tables.strip_suffix(b"\xff\xd9") {
                    Some(tables) => [tables, block.get(2..).unwrap_or_default()].concat(),
                    None => block.into_owned(),
                };
                match crate::raster::image::jpeg::decode(input, &joined, !ycbcr) {
                    Ok((header, channels, pixels)) if header.columns * channels == row_bytes => {
                        Box::new(Cursor::new(pixels))
                    }
                    _ => return Err(io::ErrorKind::InvalidData.into()),
                }
            }
        })
    }
}

struct Lzw<R>(R, weezl::decode::Decoder);

impl<R: BufRead> Read for Lzw<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            let step = self.1.decode_bytes(self.0.fill_buf()?, out);
            self.0.consume(step.consumed_in);
            let stuck = step.consumed_in == 0 && !matches!(step.status, Ok(LzwStatus::Ok));
            match step.status {
                _ if step.consumed_out > 0 => return Ok(step.consumed_out),
                Err(error) => return Err(io::Error::other(error)),
                Ok(LzwStatus::Done) => return Ok(0),
                _ if stuck || out.is_empty() => return Ok(0),
                _ => {}
            }
        }
    }
}

/// A stream of the pieces that a function puts in an empty buffer, one a call.
struct Pieces<F>(F, Cursor<Vec<u8>>);

impl<F: FnMut(&mut Vec<u8>) -> io::Result<()>> Read for Pieces<F> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while self.1.fill_buf()?.is_empty() {
            self.1.set_position(0);
            self.1.get_mut().clear();
            self.0(self.1.get_mut())?;
        }
        self.1.read(out)
    }
}

fn pack_bits(mut packed: impl Read + Send + 'static) -> Stream {
    let next_run = move |run: &mut Vec<u8>| {
        let mut byte = [0];
        packed.read_exact(&mut byte)?;
        match usize::from(byte[0]) {
            count @ 0..128 => {
                run.resize(count + 1, 0);
                packed.read_exact(run)
            }
            128 => Ok(()),
            count => packed
                .read_exact(&mut byte)
                .map(|()| run.resize(257 - count, byte[0])),
        }
    };
    Box::new(Pieces(next_run, Cursor::default()))
}

fn group_4(
    packed: impl BufRead + Send + 'static,
    columns: usize,
    reversed: bool,
) -> io::Result<Stream> {
    let ordered = move |byte: u8| if reversed { byte.reverse_bits() } else { byte };
    let mut decoder = Group4Decoder::new(
        packed.bytes().map(move |byte| byte.map(ordered)),
        columns as u32,
    )?;
    let next_row = move |row: &mut Vec<u8>| {
        if !matches!(decoder.advance(), Ok(DecodeStatus::Incomplete)) {
            return Err(io::ErrorKind::InvalidData.into());
        }
        row.resize(columns.div_ceil(8), 0);
        for (column, colour) in decoder.line().pels().take(columns).enumerate() {
            row[column / 8] |= u8::from(colour == fax::Color::Black) << (7 - column % 8);
        }
        Ok(())
    };
    Ok(Box::new(Pieces(next_row, Cursor::default())))
}

/// Undoes predictor 2 in a row: each number of `size` bytes was stored less the one `step` before.
pub(super) fn sum_numbers(row: &mut [u8], size: usize, step: usize, order: Order) {
    macro_rules! sum {
        ($type:ty) => {
            match order {
                Order::Little => sum(row, step, |a, b| {
                    <$type>::from_le_bytes(a)
                        .wrapping_add(<$type>::from_le_bytes(b))
                        .to_le_bytes()
                }),
                Order::Big => sum(row, step, |a, b| {
                    <$type>::from_be_bytes(a)
                        .wrapping_add(<$type>::from_be_bytes(b))
                        .to_be_bytes()
                }),
            }
        };
    }
    match size {
        1 => sum!(u8),
        2 => sum!(u16),
        4 => sum!(u32),
        _ => sum!(u64),
    }
}

#[inline]
fn sum<const N: usize>(row: &mut [u8], step: usize, add: impl Fn([u8; N], [u8; N]) -> [u8; N]) {
    let numbers = row.as_chunks_mut().0;
    for channel in 0..step {
        let mut total = [0; N];
        for number in numbers.iter_mut().skip(channel).step_by(step) {
            total = add(total, *number);
            *number = total;
        }
    }
}

/// Undoes predictor 3 in a row: the bytes were sorted by significance and then differenced.
/// The numbers come out in the file's `order`.
pub(super) fn sum_bytes(
    row: &mut [u8],
    size: usize,
    step: usize,
    order: Order,
    scratch: &mut Vec<u8>,
) {
    sum_numbers(row, 1, step, order);
    scratch.clear();
    scratch.extend_from_slice(row);
    for (rank, plane) in scratch.chunks_exact(row.len() / size).enumerate() {
        let place = if order == Order::Big {
            rank
        } else {
            size - 1 - rank
        };
        for (number, &byte) in row.chunks_exact_mut(size).zip(plane) {
            number[place] = byte;
        }
    }
}
