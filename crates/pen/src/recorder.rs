//! A pen that keeps its calls.

use kurbo::{Affine, BezPath, PathEl};

use crate::backend::Nesting;
use crate::{
    Device, Error, Feature, Fill, FillRule, Hatch, Image, Pen, Stroke, TextMetrics, TextStyle,
};

/// One call on a [`Pen`], with its arguments.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Call {
    /// [`Pen::stroke`].
    Stroke(BezPath, Stroke),
    /// [`Pen::fill`].
    Fill(BezPath, Fill),
    /// [`Pen::hatch`].
    Hatch(BezPath, Hatch),
    /// [`Pen::begin_clip`].
    BeginClip(BezPath, FillRule),
    /// [`Pen::end_clip`].
    EndClip,
    /// [`Pen::text`].
    Text(String, TextStyle, Affine),
    /// [`Pen::begin_group`].
    BeginGroup(String),
    /// [`Pen::end_group`].
    EndGroup,
    /// [`Pen::new_page`].
    NewPage,
    /// [`Pen::image`].
    Image(Image, Affine),
}

impl Call {
    /// Makes this call on `pen`.
    pub fn play(&self, pen: &mut dyn Pen) -> Result<(), Error> {
        match self {
            Self::Stroke(path, style) => pen.stroke(path.elements(), style),
            Self::Fill(path, style) => pen.fill(path.elements(), style),
            Self::Hatch(path, style) => pen.hatch(path.elements(), style),
            Self::BeginClip(path, rule) => pen.begin_clip(path.elements(), *rule),
            Self::EndClip => pen.end_clip(),
            Self::Text(text, style, transform) => pen.text(text, style, *transform),
            Self::BeginGroup(name) => pen.begin_group(name),
            Self::EndGroup => pen.end_group(),
            Self::NewPage => pen.new_page(),
            Self::Image(image, transform) => pen.image(image, *transform),
        }
    }
}

/// A pen that poses as any [`Device`] and keeps the calls made on it, to inspect or play later.
///
/// It refuses what that device would. It measures text as if each character were 0.6 em wide,
/// unless given a [measure](Self::with_measure).
#[derive(Clone, Debug)]
pub struct Recorder {
    device: Device,
    measure: fn(&str, &TextStyle) -> TextMetrics,
    #[cfg(feature = "font")]
    font: Option<crate::font::Font>,
    calls: Vec<Call>,
    nesting: Nesting,
}

impl Recorder {
    /// A recorder that poses as `device`.
    pub fn new(device: Device) -> Self {
        Self {
            device,
            measure: |text, style| {
                let em = style.size();
                TextMetrics::new(0.6 * em * text.chars().count() as f64, 0.76 * em, 0.2 * em)
            },
            #[cfg(feature = "font")]
            font: None,
            calls: Vec::new(),
            nesting: Nesting::default(),
        }
    }

    /// Measures text with `measure`, such as `font::measure`.
    #[must_use]
    pub fn with_measure(self, measure: fn(&str, &TextStyle) -> TextMetrics) -> Self {
        Self { measure, ..self }
    }

    /// Measures text as a back end with this font does, in place of any other measure.
    #[cfg(feature = "font")]
    #[must_use]
    pub fn with_font(self, font: crate::font::Font) -> Self {
        let font = Some(font);
        Self { font, ..self }
    }

    /// The calls so far, in order.
    pub fn calls(&self) -> &[Call] {
        &self.calls
    }

    fn checked(&self, feature: Feature, path: &[PathEl]) -> Result<BezPath, Error> {
        self.device.require(feature)?;
        self.device.check_path(path)?;
        Ok(BezPath::from_vec(path.to_vec()))
    }

    fn record(&mut self, call: Call) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.calls.push(call);
        Ok(())
    }
}

impl Pen for Recorder {
    fn device(&self) -> &Device {
        &self.device
    }

    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        self.device.check_stroke(path, style)?;
        let path = BezPath::from_vec(path.to_vec());
        self.record(Call::Stroke(path, style.clone()))
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.nesting.finish()
    }

    fn fill(&mut self, path: &[PathEl], style: &Fill) -> Result<(), Error> {
        self.record(Call::Fill(self.checked(Feature::Fills, path)?, *style))
    }

    fn hatch(&mut self, path: &[PathEl], style: &Hatch) -> Result<(), Error> {
        let path = self.checked(Feature::Hatching, path)?;
        self.record(Call::Hatch(path, style.clone()))
    }

    fn image(&mut self, image: &Image, transform: Affine) -> Result<(), Error> {
        self.device.check_image(transform)?;
        self.record(Call::Image(image.clone(), transform))
    }

    fn begin_clip(&mut self, path: &[PathEl], rule: FillRule) -> Result<(), Error> {
        let path = self.checked(Feature::Clipping, path)?;
        self.nesting.begin_clip()?;
        self.record(Call::BeginClip(path, rule))
    }

    fn end_clip(&mut self) -> Result<(), Error> {
        self.device.require(Feature::Clipping)?;
        self.nesting.end_clip()?;
        self.record(Call::EndClip)
    }

    fn text(&mut self, text: &str, style: &TextStyle, transform: Affine) -> Result<(), Error> {
        self.device.check_text(style, transform)?;
        self.record(Call::Text(text.to_owned(), *style, transform))
    }

    fn measure(&self, text: &str, style: &TextStyle) -> Result<TextMetrics, Error> {
        self.device.require(Feature::Text)?;
        #[cfg(feature = "font")]
        if let Some(font) = &self.font {
            return Ok(font.measure(text, style));
        }
        Ok((self.measure)(text, style))
    }

    fn begin_group(&mut self, name: &str) -> Result<(), Error> {
        self.device.require(Feature::Groups)?;
        self.nesting.begin_group()?;
        self.record(Call::BeginGroup(name.to_owned()))
    }

    fn end_group(&mut self) -> Result<(), Error> {
        self.device.require(Feature::Groups)?;
        self.nesting.end_group()?;
        self.record(Call::EndGroup)
    }

    fn new_page(&mut self) -> Result<(), Error> {
        self.device.require(Feature::Pages)?;
        self.nesting.check_page_end()?;
        self.record(Call::NewPage)
    }
}
