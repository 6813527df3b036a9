//! A strip or tile that is packed with LERC, which keeps its own size, type and masks.

use std::io::{self, Read};
use std::panic::catch_unwind;

use lerc::{DataType, Image, SampleData};

use super::directory::unsupported;
use crate::raster::number::Number;
use crate::{Error, Input};

const MARK: &[u8] = b"Lerc2 ";

/// What the TIFF says that each block holds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Lerc {
    /// What is packed round it: 0 for nothing, 1 for Deflate, 2 for Zstandard.
    pub(super) wrapping: u64,
    /// Columns, rows, and samples of a pixel.
    pub(super) size: [usize; 3],
    pub(super) number: Number,
    /// The bytes of a sample that is masked.
    pub(super) gap: Vec<u8>,
}

impl Lerc {
    /// Refuses the first version, and what else is not read. `first` is a block that is there.
    pub(super) fn check(&self, input: &Input, first: Option<(u64, u64)>) -> Result<(), Error> {
        let is_marked = match first.filter(|_| self.wrapping == 0) {
            Some((offset, length)) => *input.slice(offset, length.min(6))? == *MARK,
            None => true,
        };
        match is_marked && self.wrapping <= 2 {
            true => Ok(()),
            false => Err(unsupported(
                input,
                "is compressed with an old, unknown or damaged kind of LERC",
            )),
        }
    }

    /// The samples of a block, pixel by pixel, from a `stream` without its wrapping.
    pub(super) fn unpack(&self, input: &Input, stream: impl Read) -> io::Result<Vec<u8>> {
        let [columns, rows, channels] = self.size;
        let bytes = (columns * rows * channels * self.number.size()) as u64;
        let mut blob = Vec::new();
        stream.take(2 * bytes + (1 << 16)).read_to_end(&mut blob)?;
        // The decoder is another crate's, and believes the sizes that it reads.
        let decode = || {
            let info = lerc::decode_info(&blob).ok()?;
            let layers = u64::from(info.depth) * u64::from(info.bands);
            let fits = blob.starts_with(MARK)
                && number(info.data_type) == self.number
                && info.width as usize == columns
                && info.height as usize <= rows
                // The mask may stand for the last channel, which is then alpha.
                && (layers == channels as u64 || layers + 1 == channels as u64 && self.number == Number::U8);
            let is_free = fits && input.reserve::<u8>(2 * bytes).is_ok();
            self.pixels(&is_free.then(|| lerc::decode(&blob).ok())??)
        };
        let pixels = catch_unwind(std::panic::AssertUnwindSafe(decode));
        (pixels.ok().flatten()).ok_or(io::ErrorKind::InvalidData.into())
    }

    fn pixels(&self, image: &Image) -> Option<Vec<u8>> {
        macro_rules! bytes {
            ($($variant:ident)*) => {
                match &image.data {
                    $(SampleData::$variant(all) => Vec::from_iter(all.iter().map(|it| it.to_le_bytes())).into_flattened(),)*
                }
            };
        }
        let values = bytes!(I8 U8 I16 U16 I32 U32 F32 F64);
        let (size, channels) = (self.number.size(), self.size[2]);
        let (depth, bands) = (image.depth as usize, image.bands as usize);
        let count = image.width as usize * image.height as usize;
        let masks = &image.valid_masks;
        if depth == channels && masks.iter().all(|mask| mask.is_all_valid()) {
            return Some(values);
        }
        let has_alpha = depth * bands < channels;
        let mut pixels = Vec::with_capacity(count * channels * size);
        for pixel in 0..count {
            for band in 0..bands {
                let own = values.get((band * count + pixel) * depth * size..)?;
                match masks.get(band).or(masks.last())?.is_valid(pixel) {
                    true => pixels.extend_from_slice(own.get(..depth * size)?),
                    false => (0..depth).for_each(|_| pixels.extend_from_slice(&self.gap)),
                }
            }
            if has_alpha {
                pixels.push(255 * u8::from(masks.first()?.is_valid(pixel)));
            }
        }
        Some(pixels)
    }
}

fn number(stored: DataType) -> Number {
    match stored {
        DataType::Char => Number::I8,
        DataType::Byte => Number::U8,
        DataType::Short => Number::I16,
        DataType::UShort => Number::U16,
        DataType::Int => Number::I32,
        DataType::UInt => Number::U32,
        DataType::Float => Number::F32,
        DataType::Double => Number::F64,
    }
}
