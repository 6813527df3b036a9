//! Pictures made of pixels.

use std::fmt;
use std::sync::Arc;

use kurbo::{Affine, Rect};

use crate::Error;

/// Rows of sRGB pixels, from the top, each with its opacity. Clones share the pixels.
///
/// Its own plane is the unit square, with y up as on the page.
#[derive(Clone, PartialEq, Eq)]
pub struct Image {
    pixels: Arc<Vec<[u8; 4]>>,
    width: usize,
    is_smooth: bool,
}

impl Image {
    /// An image with rows of `width` pixels: red, green, blue and alpha, not premultiplied.
    ///
    /// # Errors
    /// Unless the pixels fill one or more whole rows.
    pub fn new(pixels: Vec<[u8; 4]>, width: usize) -> Result<Self, Error> {
        if pixels.is_empty() || !pixels.len().is_multiple_of(width) {
            return Err(Error::invalid("an image's pixels must fill whole rows"));
        }
        Ok(Self {
            pixels: Arc::new(pixels),
            width,
            is_smooth: false,
        })
    }

    /// Asks for the pixels to be blended where they are enlarged. By default they stay squares.
    #[must_use]
    pub fn with_smooth(self, is_smooth: bool) -> Self {
        Self { is_smooth, ..self }
    }

    /// The transform that lays an image upright on `area`.
    pub fn onto(area: Rect) -> Affine {
        Affine::new([area.width(), 0.0, 0.0, area.height(), area.x0, area.y0])
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.pixels.len() / self.width
    }

    /// The pixels, row after row.
    pub fn pixels(&self) -> &[[u8; 4]] {
        &self.pixels
    }

    /// Whether enlarged pixels are to be blended.
    pub fn is_smooth(&self) -> bool {
        self.is_smooth
    }

    /// Whether one channel can hold the colours.
    pub fn is_grey(&self) -> bool {
        (self.pixels.iter()).all(|[red, green, blue, _]| red == green && green == blue)
    }

    /// Whether it hides all that lies beneath it.
    pub fn is_opaque(&self) -> bool {
        self.pixels.iter().all(|pixel| pixel[3] == u8::MAX)
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "Image({} x {})", self.width, self.height())
    }
}
