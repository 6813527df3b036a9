//! What the decoders of pictures share.

use crate::limits::MAX_IMAGE_PIXELS;
use crate::raster::Header;
use crate::raster::source::sized;
use crate::{Error, Input};

/// The header of a picture whose file states this size.
pub(super) fn header(input: &Input, columns: u64, rows: u64) -> Result<Header, Error> {
    input.check_limit(columns.saturating_mul(rows), MAX_IMAGE_PIXELS, "pixels")?;
    let mut header = sized(input, columns, rows)?;
    header.y_down = true;
    Ok(header)
}

/// The first `count` numbers of `bits` bits each in a row, most significant bit first.
pub(in crate::raster) fn unpack_bits(
    row: &[u8],
    bits: usize,
    count: usize,
) -> impl Iterator<Item = u32> {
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
pub(super) fn damaged(input: &Input, reason: impl std::fmt::Display) -> Error {
    let reason = reason.to_string();
    let reason = reason.trim_matches(|c: char| c.is_whitespace() || c == '.' || c == '"');
    (input.invalid(format_args!("the image is cut short or damaged ({reason})")))
        .with_remedy("copy or download it again")
}
