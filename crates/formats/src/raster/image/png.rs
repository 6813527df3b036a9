//! PNG, with its values as they are stored: not widened, and not corrected for gamma.

use std::io::BufReader;

use png::{ColorType, Decoder, Info};

use super::Picture;
use super::decoding::{self, damaged, unpack_bits};
use crate::raster::Header;
use crate::raster::number::{Number, Order};
use crate::{Error, Input};

/// Deflate packs no better than this.
const BEST_RATIO: u64 = 1032;

pub(super) fn read(input: &Input) -> Result<(Header, Picture), Error> {
    let failed = |error| damaged(input, error);
    let mut decoder = Decoder::new(BufReader::new(input.reader()));
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let (columns, rows) = decoder.read_header_info().map_err(failed)?.size();
    let mut header = decoding::header(input, columns.into(), rows.into())?;
    let mut reader = decoder.read_info().map_err(failed)?;
    let length = reader.output_buffer_size().unwrap_or(usize::MAX) as u64;
    input.require(length / BEST_RATIO)?;
    let mut bytes = input.zeros(length)?;
    let frame = reader.next_frame(&mut bytes).map_err(failed)?;
    if (frame.width, frame.height) != (columns, rows) {
        return Err(damaged(input, "its first frame is not of the full size"));
    }

    let info = reader.info();
    let (bits, channels) = (info.bit_depth as usize, info.color_type.samples());
    let samples = match bits {
        16 => Number::U16.samples(input, &bytes, Order::Big)?,
        8 => bytes.into(),
        _ => {
            let mut values = input.reserve::<u8>(u64::from(columns) * u64::from(rows))?;
            for row in bytes.chunks_exact(frame.line_size) {
                values.extend(unpack_bits(row, bits, header.columns).map(|value| value as u8));
            }
            values.into()
        }
    };
    let mut picture = Picture::new(samples, channels, f64::from((1_u32 << bits) - 1));
    match info.color_type {
        ColorType::Indexed => picture.palette = Some(palette(info)),
        ColorType::Grayscale if bits < 8 => {
            picture = picture.with_grey_ramp((1 << bits) - 1, false)
        }
        _ => {}
    }
    header.nodata = transparent_grey(info);
    Ok((header, picture))
}

fn palette(info: &Info<'_>) -> Vec<[u8; 4]> {
    let colours = info.palette.as_deref().unwrap_or_default().as_chunks().0;
    let alphas = info
        .trns
        .as_deref()
        .unwrap_or_default()
        .iter()
        .chain(std::iter::repeat(&255));
    colours
        .iter()
        .zip(alphas)
        .map(|(&[r, g, b], &alpha)| [r, g, b, alpha])
        .collect()
}

/// The one value that is transparent, which is how GDAL stores nodata.
fn transparent_grey(info: &Info<'_>) -> Option<f64> {
    let bytes = info
        .trns
        .as_deref()
        .filter(|_| info.color_type != ColorType::Indexed)?;
    let mut values = bytes.chunks((bytes.len() / info.color_type.samples()).max(1));
    let first = values.next()?;
    values
        .all(|value| value == first)
        .then(|| Order::Big.unsigned(first) as f64)
}
