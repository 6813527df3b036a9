//! Pictures: PNG, JPEG and Netpbm.

mod decoding;
pub(super) mod heights;
#[cfg(feature = "images")]
pub(super) mod jpeg;
mod netpbm;
mod picture;
#[cfg(feature = "images")]
mod png;

#[cfg(feature = "geotiff")]
pub(super) use decoding::unpack_bits;
pub use heights::RgbHeights;
pub(super) use picture::Picture;

use super::source::Body;
use super::{Header, Options, sidecars};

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
    let beside = sidecars::band(input, None, options.band.unwrap_or(0));
    header.nodata = header.nodata.or(beside.nodata);
    if input.format() == Format::Jpeg && options.rgb_heights.is_some() {
        header.notes.push(heights::lossy());
    }
    let samples = picture.into_samples(input, options, &mut header)?;
    Ok((header, Body::Whole(samples)))
}
