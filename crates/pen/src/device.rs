//! What a device is, what it can do, and the checks of a call against that.

use std::fmt;

use kurbo::{Affine, PathEl, Size};

use crate::{Color, Dash, Error, Stroke, TextStyle};

/// Something that a device may do natively, beyond stroking straight solid lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// Quadratic and cubic Béziers in paths.
    Curves,
    /// The named kinds of [`Dash`], in the device's own proportions.
    LineStyles,
    /// [`Dash::Pattern`].
    Dashes,
    /// Opaque fills, which hide what was drawn before.
    Fills,
    /// Hatched fills.
    Hatching,
    /// Clipping to a path.
    Clipping,
    /// Text under any affine transform, and its measurement.
    Text,
    /// Named groups or layers.
    Groups,
    /// Pages after the first.
    Pages,
    /// Images, with transparency, under any affine transform.
    Images,
}

impl Feature {
    /// Every feature.
    pub const ALL: &'static [Self] = &[
        Self::Curves,
        Self::LineStyles,
        Self::Dashes,
        Self::Fills,
        Self::Hatching,
        Self::Clipping,
        Self::Text,
        Self::Groups,
        Self::Pages,
        Self::Images,
    ];

    fn bit(self) -> u32 {
        1 << self as u32
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Curves => "curves",
            Self::LineStyles => "line styles",
            Self::Dashes => "dash patterns",
            Self::Fills => "opaque fills",
            Self::Hatching => "hatching",
            Self::Clipping => "clipping",
            Self::Text => "text",
            Self::Groups => "groups",
            Self::Pages => "further pages",
            Self::Images => "images",
        })
    }
}

/// A device's page, resolution, colours and native [`Feature`]s.
#[derive(Clone, Debug, PartialEq)]
pub struct Device {
    page: Size,
    resolution: f64,
    paper: Color,
    inks: Vec<Color>,
    nib: Option<f64>,
    shades_dots: bool,
    features: u32,
}

impl Device {
    /// A device that strokes straight solid lines, of any colour and width, on white paper.
    ///
    /// `page` is the area that it can reach and `resolution` its smallest step, in millimetres.
    pub fn new(page: Size, resolution: f64) -> Self {
        Self {
            page,
            resolution,
            paper: Color::WHITE,
            inks: Vec::new(),
            nib: None,
            shades_dots: false,
            features: 0,
        }
    }

    /// Declares further features.
    #[must_use]
    pub fn with_features(mut self, features: &[Feature]) -> Self {
        for feature in features {
            self.features |= feature.bit();
        }
        self
    }

    /// Sets the colour of a blank page.
    #[must_use]
    pub fn with_paper(mut self, paper: Color) -> Self {
        self.paper = paper;
        self
    }

    /// Limits the device to these colours: a plotter's pens, or a tube's one phosphor.
    #[must_use]
    pub fn with_inks(mut self, inks: &[Color]) -> Self {
        self.inks = inks.to_vec();
        self
    }

    /// Declares that every line comes out this wide, whatever its style asks.
    #[must_use]
    pub fn with_nib(mut self, width: f64) -> Self {
        self.nib = Some(width);
        self
    }

    /// Declares that its one ink is fainter in a grey dot, as on a storage tube.
    #[must_use]
    pub fn with_shaded_dots(mut self) -> Self {
        self.shades_dots = true;
        self
    }

    /// The area that can be drawn on.
    pub fn page(&self) -> Size {
        self.page
    }

    /// The smallest step that the device shows. Finer detail need not be sent.
    pub fn resolution(&self) -> f64 {
        self.resolution
    }

    /// The colour of a blank page.
    pub fn paper(&self) -> Color {
        self.paper
    }

    /// The only colours that the device has; empty if it has all.
    pub fn inks(&self) -> &[Color] {
        &self.inks
    }

    /// Which of the [`inks`](Self::inks) stands for `color`; `None` if the device has all colours.
    pub fn ink_for(&self, color: Color) -> Option<usize> {
        (0..self.inks.len()).min_by_key(|&ink| self.inks[ink].distance(color))
    }

    /// The width of every line, on a device that has only one.
    pub fn nib(&self) -> Option<f64> {
        self.nib
    }

    /// Whether dots of different greys look different in the same ink.
    pub fn shades_dots(&self) -> bool {
        self.shades_dots
    }

    /// Whether the device declared `feature`.
    pub fn has(&self, feature: Feature) -> bool {
        self.features & feature.bit() != 0
    }

    /// Fails with [`Error::Unsupported`] unless the device declared `feature`.
    pub fn require(&self, feature: Feature) -> Result<(), Error> {
        self.has(feature)
            .then_some(())
            .ok_or(Error::Unsupported(feature))
    }

    /// For back ends: checks that `path` opens with a `MoveTo`, is finite, and is curved only if
    /// the device has curves.
    pub fn check_path(&self, path: &[PathEl]) -> Result<(), Error> {
        if !matches!(path.first(), None | Some(PathEl::MoveTo(_))) {
            return Err(Error::invalid("a path must begin with a move"));
        }
        for element in path {
            if !element.is_finite() {
                return Err(Error::invalid("a coordinate is not finite"));
            }
            if matches!(element, PathEl::QuadTo(..) | PathEl::CurveTo(..)) {
                self.require(Feature::Curves)?;
            }
        }
        Ok(())
    }

    /// For back ends: checks the arguments of [`Pen::stroke`](crate::Pen::stroke).
    pub fn check_stroke(&self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        let is_length = |length: &f64| length.is_finite() && *length >= 0.0;
        if !is_length(&style.width()) {
            return Err(Error::invalid("a line width is negative or not finite"));
        }
        match style.dash() {
            Dash::Solid => {}
            Dash::Pattern(lengths) => {
                self.require(Feature::Dashes)?;
                let period: f64 = lengths.iter().sum();
                if !(lengths.iter().all(is_length) && is_length(&period) && period > 0.0) {
                    return Err(Error::invalid("a dash pattern needs positive lengths"));
                }
            }
            _ => self.require(Feature::LineStyles)?,
        }
        self.check_path(path)
    }

    /// For back ends: checks the arguments of [`Pen::image`](crate::Pen::image).
    pub fn check_image(&self, transform: Affine) -> Result<(), Error> {
        self.require(Feature::Images)?;
        let is_near = transform.as_coeffs().iter().all(|it| it.abs() < 1e6);
        match is_near && transform.determinant().is_normal() {
            true => Ok(()),
            false => Err(Error::invalid(
                "an image needs an area, and a place within a kilometre of the page",
            )),
        }
    }

    /// For back ends: checks the arguments of [`Pen::text`](crate::Pen::text).
    pub fn check_text(&self, style: &TextStyle, transform: Affine) -> Result<(), Error> {
        self.require(Feature::Text)?;
        if style.size().is_finite() && style.size() > 0.0 && transform.is_finite() {
            Ok(())
        } else {
            Err(Error::invalid(
                "text needs a positive size and a finite place",
            ))
        }
    }
}
