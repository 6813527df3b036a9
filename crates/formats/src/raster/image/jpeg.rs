//! JPEG, turned upright as its Exif orientation asks.

use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::bytestream::ZCursor;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::Picture;
use super::decoding::{self, damaged};
use crate::raster::Header;
use crate::raster::number::{Order, gather};
use crate::{Error, Input};

/// Every block of 64 pixels takes at least a bit.
const PIXELS_PER_BYTE: u64 = 512;

pub(super) fn read(input: &Input) -> Result<(Header, Picture), Error> {
    let bytes = input.bytes()?;
    let (mut header, channels, pixels) = decode(input, &bytes, false)?;
    let mut samples = pixels.into();
    let exif = segments(&bytes).find_map(|(_, body, _)| body.strip_prefix(b"Exif\0\0"));
    if let Some(turn @ 2..=8) = exif.and_then(orientation) {
        let [columns, rows] = header.size();
        if turn >= 5 {
            (header.columns, header.rows) = (rows, columns);
        }
        samples = gather(
            &samples,
            [header.columns * channels, header.rows],
            |at, row| {
                let (x, y) = if turn >= 5 {
                    (row, at / channels)
                } else {
                    (at / channels, row)
                };
                let x = if matches!(turn, 2 | 3 | 7 | 8) {
                    columns - 1 - x
                } else {
                    x
                };
                let y = if matches!(turn, 3 | 4 | 6 | 7) {
                    rows - 1 - y
                } else {
                    y
                };
                (y * columns + x) * channels + at % channels
            },
        );
    }
    Ok((header, Picture::new(samples, channels, 255.0)))
}

/// The size, the number of channels and the pixels: grey or RGB, or with `as_stored` the channels
/// unconverted.
pub(in crate::raster) fn decode(
    input: &Input,
    bytes: &[u8],
    as_stored: bool,
) -> Result<(Header, usize, Vec<u8>), Error> {
    // The decoder would fill the rest of a short file with grey.
    let scan = segments(bytes).find(|(marker, ..)| *marker == 0xda);
    if scan.is_none_or(|(.., rest)| memchr::memmem::find(rest, b"\xff\xd9").is_none()) {
        return Err(damaged(input, "it has no end marker"));
    }
    let options = DecoderOptions::default()
        .set_max_width(1 << 16)
        .set_max_height(1 << 16);
    let mut decoder = JpegDecoder::new_with_options(ZCursor::new(bytes), options);
    decoder
        .decode_headers()
        .map_err(|error| damaged(input, error))?;
    let (columns, rows) = decoder.dimensions().unwrap_or_default();
    let header = decoding::header(input, columns as u64, rows as u64)?;
    input.require(columns as u64 * rows as u64 / PIXELS_PER_BYTE)?;
    let space = match decoder.input_colorspace() {
        Some(space) if as_stored || space == ColorSpace::Luma => space,
        _ => ColorSpace::RGB,
    };
    let options = options.jpeg_set_out_colorspace(space);
    let mut pixels = input.zeros((columns * rows * space.num_components()) as u64)?;
    let decoded =
        JpegDecoder::new_with_options(ZCursor::new(bytes), options).decode_into(&mut pixels);
    decoded.map_err(|error| damaged(input, error))?;
    Ok((header, space.num_components(), pixels))
}

/// The marker and body of each segment up to the first scan, and all that follows it.
fn segments(bytes: &[u8]) -> impl Iterator<Item = (u8, &[u8], &[u8])> {
    let mut rest = bytes.get(2..).unwrap_or_default();
    std::iter::from_fn(move || {
        let at = rest
            .windows(2)
            .position(|pair| pair[0] == 0xff && !matches!(pair[1], 0 | 0xff))?;
        let (&[_, marker, high, low], after) = rest[at..].split_first_chunk()?;
        let length = usize::from(u16::from_be_bytes([high, low])).checked_sub(2)?;
        let (body, after) = after.split_at_checked(length)?;
        rest = if marker == 0xda { &[] } else { after };
        Some((marker, body, after))
    })
}

/// The orientation tag in the first directory of the TIFF structure that Exif is.
fn orientation(exif: &[u8]) -> Option<u64> {
    let order = if exif.starts_with(b"II") {
        Order::Little
    } else {
        Order::Big
    };
    let directory = exif.get(order.unsigned(exif.get(4..8)?) as usize..)?;
    let (count, entries) = directory.split_at_checked(2)?;
    let mut entries = entries
        .chunks_exact(12)
        .take(order.unsigned(count) as usize);
    let entry = entries.find(|entry| order.unsigned(&entry[..2]) == 0x112)?;
    Some(order.unsigned(&entry[8..10]))
}
