//! The trait itself.

use kurbo::{Affine, PathEl};

use crate::{Device, Error, Feature, Fill, FillRule, Hatch, Image, Stroke, TextMetrics, TextStyle};

/// Something to draw on, in millimetres from the bottom left of the page, with y up.
///
/// A back end implements the first three methods, and the others as far as its [`Device`] declares
/// them. It never accepts a call and draws nothing: a call that was not declared fails with
/// [`Error::Unsupported`], and any call after `finish` with [`Error::Finished`].
///
/// A path is any number of subpaths, each opened by a `MoveTo`. Clips and groups nest within each
/// other, and must be closed before the page ends.
pub trait Pen {
    /// What the device is and what it can do. It does not change while drawing.
    fn device(&self) -> &Device;

    /// Draws along `path`. A line from a point to itself is a dot; a lone `MoveTo` is nothing.
    ///
    /// Curved elements need [`Feature::Curves`], and dashes the feature that [`Dash`](crate::Dash)
    /// names. [`Device::check_stroke`] makes those checks.
    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error>;

    /// Ends the drawing, and writes and flushes all that remains. Dropping a pen does not.
    fn finish(&mut self) -> Result<(), Error>;

    /// Paints the inside of `path`, hiding what lay there. Needs [`Feature::Fills`].
    fn fill(&mut self, path: &[PathEl], style: &Fill) -> Result<(), Error> {
        let _ = (path, style);
        Err(Error::Unsupported(Feature::Fills))
    }

    /// Rules parallel lines across the inside of `path`. Needs [`Feature::Hatching`].
    fn hatch(&mut self, path: &[PathEl], style: &Hatch) -> Result<(), Error> {
        let _ = (path, style);
        Err(Error::Unsupported(Feature::Hatching))
    }

    /// Paints `image` over what lay there. It fills the unit square, with its first row at the top,
    /// before `transform` takes that to the page. Needs [`Feature::Images`].
    fn image(&mut self, image: &Image, transform: Affine) -> Result<(), Error> {
        let _ = (image, transform);
        Err(Error::Unsupported(Feature::Images))
    }

    /// Confines drawing to the inside of `path`, and of the clips already open, until
    /// [`end_clip`](Pen::end_clip). Needs [`Feature::Clipping`].
    fn begin_clip(&mut self, path: &[PathEl], rule: FillRule) -> Result<(), Error> {
        let _ = (path, rule);
        Err(Error::Unsupported(Feature::Clipping))
    }

    /// Lifts the innermost clip.
    fn end_clip(&mut self) -> Result<(), Error> {
        Err(Error::Unsupported(Feature::Clipping))
    }

    /// Writes one line of text, whose baseline starts at the origin and runs along +x before
    /// `transform` takes it to the page. Needs [`Feature::Text`].
    ///
    /// Text stays text: a control character, or one that the font lacks, shows as a box.
    fn text(&mut self, text: &str, style: &TextStyle, transform: Affine) -> Result<(), Error> {
        let _ = (text, style, transform);
        Err(Error::Unsupported(Feature::Text))
    }

    /// The room that [`text`](Pen::text) would take, before its transform.
    fn measure(&self, text: &str, style: &TextStyle) -> Result<TextMetrics, Error> {
        let _ = (text, style);
        Err(Error::Unsupported(Feature::Text))
    }

    /// The characters that have been shown as a box so far, in order and each once.
    fn missing_characters(&self) -> Vec<char> {
        Vec::new()
    }

    /// Opens a named group or layer, until [`end_group`](Pen::end_group). Needs
    /// [`Feature::Groups`].
    fn begin_group(&mut self, name: &str) -> Result<(), Error> {
        let _ = name;
        Err(Error::Unsupported(Feature::Groups))
    }

    /// Closes the innermost group.
    fn end_group(&mut self) -> Result<(), Error> {
        Err(Error::Unsupported(Feature::Groups))
    }

    /// Ends this page and starts a blank one of the same size. Needs [`Feature::Pages`].
    fn new_page(&mut self) -> Result<(), Error> {
        Err(Error::Unsupported(Feature::Pages))
    }
}

macro_rules! forward_to_pointee {
    ($($pointer:ty),*) => {$(
        impl<P: Pen + ?Sized> Pen for $pointer {
            fn device(&self) -> &Device {
                (**self).device()
            }
            fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
                (**self).stroke(path, style)
            }
            fn finish(&mut self) -> Result<(), Error> {
                (**self).finish()
            }
            fn fill(&mut self, path: &[PathEl], style: &Fill) -> Result<(), Error> {
                (**self).fill(path, style)
            }
            fn hatch(&mut self, path: &[PathEl], style: &Hatch) -> Result<(), Error> {
                (**self).hatch(path, style)
            }
            fn image(&mut self, image: &Image, transform: Affine) -> Result<(), Error> {
                (**self).image(image, transform)
            }
            fn begin_clip(&mut self, path: &[PathEl], rule: FillRule) -> Result<(), Error> {
                (**self).begin_clip(path, rule)
            }
            fn end_clip(&mut self) -> Result<(), Error> {
                (**self).end_clip()
            }
            fn text(&mut self, text: &str, style: &TextStyle, at: Affine) -> Result<(), Error> {
                (**self).text(text, style, at)
            }
            fn measure(&self, text: &str, style: &TextStyle) -> Result<TextMetrics, Error> {
                (**self).measure(text, style)
            }
            fn missing_characters(&self) -> Vec<char> {
                (**self).missing_characters()
            }
            fn begin_group(&mut self, name: &str) -> Result<(), Error> {
                (**self).begin_group(name)
            }
            fn end_group(&mut self) -> Result<(), Error> {
                (**self).end_group()
            }
            fn new_page(&mut self) -> Result<(), Error> {
                (**self).new_page()
            }
        }
    )*};
}

forward_to_pointee!(&mut P, Box<P>);
