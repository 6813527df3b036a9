//! Pictures: PNG, JPEG and Netpbm.

#[cfg(feature = "images")]
pub(super) mod jpeg;
mod netpbm;
mod picture;
#[cfg(feature = "images")]
mod png;

pub(super) use picture::Picture;

use super::rows::{Body, sized};
use super::{Header, Options, sidecars};
use crate::limits::MAX_IMAGE_PIXELS;
use crate::{Error, Format, Input};

pub(super) fn open(input: &Input, options: &Options) -> Result<(Header, Body), Error> {
    let (mut header, picture) = match input.format() {
        Format::Netpbm => netpbm::read(input)?,
        #[cfg(feature = "images")]
        Format::Png => png::read(input)?,
        #[cfg(feature = "images")]
        Format::Jpeg => jpeg::read(input)?,
        _ => return Err(input.needs_feature("images")),
    };
    sidecars::georeference(input, &mut header)?;
    let samples = picture.into_samples(input, options, &mut header)?;
    Ok((header, Body::Whole(samples)))
}

fn header(input: &Input, columns: u64, rows: u64) -> Result<Header, Error> {
    input.check_limit(columns.saturating_mul(rows), MAX_IMAGE_PIXELS, "pixels")?;
    let mut header = sized(input, columns, rows)?;
    header.y_down = true;
    Ok(header)
}

/// The first `count` numbers of `bits` bits each in a row, most significant bit first.
pub(super) fn unpack_bits(row: &[u8], bits: usize, count: usize) -> impl Iterator<Item = u32> {
    let mut bytes = row.iter();
    let (mut held, mut have) = (0_u64, 0);
    (0..count).map(move |_| {
        while have < bits {
            held = held << 8 | u64::from(bytes.next().copied().unwrap_or_default());
            have += 8;
        }
        have -= bits;
        (held >> have & ((1 << bits) - 1)) as u32
    })
}

#[cfg(feature = "images")]
fn damaged(input: &Input, reason: impl std::fmt::Display) -> Error {
    let reason = reason.to_string();
    let reason = reason.trim_matches(|c: char| c.is_whitespace() || c == '.' || c == '"');
    (input.invalid(format_args!("the image is cut short or damaged ({reason})")))
        .with_remedy("copy or download it again")
}
