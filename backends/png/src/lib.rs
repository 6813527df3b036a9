//! PNG back end for Epure's pen, on white paper or on the green phosphor of a storage tube.
//!
//! ```
//! use epure_pen::kurbo::{Circle, Shape, Size};
//! use epure_pen::{Pen, Stroke};
//! use epure_png::{PngPen, Theme};
//!
//! let mut file = Vec::new();
//! let mut pen = PngPen::new(&mut file, Size::new(40.0, 30.0), 96.0)?.with_theme(Theme::Phosphor);
//! let circle = Circle::new((20.0, 15.0), 10.0).to_path(0.01);
//! pen.stroke(circle.elements(), &Stroke::default())?;
//! pen.finish()?;
//! assert!(file.starts_with(b"\x89PNG"));
//! # Ok::<(), epure_pen::Error>(())
//! ```

mod image;
mod nib;
mod paste;
mod skia;

use std::fmt;
use std::io::Write;

use epure_pen::backend::{Nesting, check_page, dot_brightness};
use epure_pen::font::{Font, Lettering};
use epure_pen::kurbo::{Affine, PathEl, Size};
use epure_pen::{
    Color, Device, Error, Feature, Fill, FillRule, Image, Pen, Stroke, TextMetrics, TextStyle,
};
use tiny_skia::{IntSize, LineCap, LineJoin, Mask, Pixmap, Transform};

use crate::nib::Nib;

pub use epure_pen::{self, kurbo};

/// The most pixels in a picture; A0 at 400 dpi has a little less.
pub const MAX_PIXELS: u64 = 1 << 28;

const MILLIMETRES_PER_INCH: f64 = 25.4;

/// The widest dot on phosphor, in millimetres.
const DEFOCUSED: f64 = 0.5;

/// What the picture imitates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Theme {
    /// A printed page.
    #[default]
    Paper,
    /// A storage tube: glowing green lines of one width on a dark screen. Like the tube, the
    /// device then has no fills, images or text of its own, and only dots have a brightness: of grey
    /// ones, the darkest on paper is the brightest here.
    Phosphor,
}

/// A pen that writes one antialiased PNG picture when it is finished.
pub struct PngPen<W> {
    out: W,
    device: Device,
    nesting: Nesting,
    theme: Theme,
    pixels_per_millimetre: f64,
    to_pixels: Affine,
    pixmap: Pixmap,
    clips: Vec<Mask>,
    nib: Nib,
    lettering: Lettering,
}

impl<W: Write> PngPen<W> {
    /// A pen for a page of this size in millimetres, at `dpi` pixels to the inch.
    pub fn new(out: W, page: Size, dpi: f64) -> Result<Self, Error> {
        check_page(page)?;
        if !(dpi.is_finite() && dpi > 0.0) {
            return Err(Error::invalid(
                "the dots per inch must be a positive number",
            ));
        }
        let pixels_per_millimetre = dpi / MILLIMETRES_PER_INCH;
        let Size { width, height } = (page * pixels_per_millimetre).round();
        let (width, height) = (width.max(1.0), height.max(1.0));
        let size = IntSize::from_wh(width as u32, height as u32);
        let size = size.filter(|_| width * height <= MAX_PIXELS as f64);
        let too_large = || {
            Error::Limit(format!(
                "a picture of {width} x {height} pixels is over the limit of {MAX_PIXELS}: \
                 use a smaller page or fewer dots per inch"
            ))
        };
        let size = size.ok_or_else(too_large)?;
        let pixels = image::buffer(4 * (width * height) as usize)?;
        let pixmap = Pixmap::from_vec(pixels, size).ok_or_else(too_large)?;
        let (across, up) = (width / page.width, height / page.height);
        let pen = Self {
            out,
            device: Device::new(page, 0.25 / pixels_per_millimetre),
            nesting: Nesting::default(),
            theme: Theme::Paper,
            pixels_per_millimetre,
            to_pixels: Affine::new([across, 0.0, 0.0, -up, 0.0, height]),
            nib: Nib::new(&pixmap, image::buffer((width * height) as usize)?),
            pixmap,
            clips: Vec::new(),
            lettering: Lettering::default(),
        };
        Ok(pen.with_theme(Theme::Paper))
    }

    /// Sets the theme, and clears the picture.
    #[must_use]
    pub fn with_theme(mut self, theme: Theme) -> Self {
        let lines = [
            Feature::Curves,
            Feature::LineStyles,
            Feature::Dashes,
            Feature::Clipping,
        ];
        let device =
            Device::new(self.device.page(), self.device.resolution()).with_features(&lines);
        self.device = match theme {
            Theme::Paper => device.with_features(&[Feature::Fills, Feature::Text, Feature::Images]),
            Theme::Phosphor => device
                .with_paper(Color::rgb(4, 20, 10))
                .with_inks(&[Color::rgb(110, 255, 150)])
                .with_shaded_dots()
                .with_nib(f64::max(0.18, 1.0 / self.pixels_per_millimetre)),
        };
        self.theme = theme;
        self.nib.is_light = theme == Theme::Phosphor;
        self.pixmap.fill(skia::color(self.device.paper()));
        self
    }

    /// Sets the font of all text on paper.
    #[must_use]
    pub fn with_font(mut self, font: Font) -> Self {
        self.lettering.set_font(font);
        self
    }

    /// The colour and width in which the device draws `path`.
    fn trace(&self, path: &[PathEl], style: &Stroke) -> (Color, f64) {
        let (Some(&ink), Some(nib)) = (self.device.inks().first(), self.device.nib()) else {
            return (style.color(), style.width());
        };
        let [red, green, blue] = style.color().components();
        if red != green || red != blue || !is_dots(path) {
            return (ink, nib);
        }
        // Such dots make a picture, so they overlap enough not to beat with the pixels.
        let glow = self.device.paper().mix(ink, dot_brightness(style.color()));
        let width = style.width().min(DEFOCUSED).max(nib);
        (glow, width + 0.8 / self.pixels_per_millimetre)
    }

    fn paint_area(&mut self, path: &[PathEl], place: Affine, style: &Fill) -> Result<(), Error> {
        if let Some(path) = skia::path(path, self.to_pixels * place)? {
            let (paint, rule) = (skia::paint(style.color()), skia::rule(style.rule()));
            self.pixmap.fill_path(
                &path,
                &paint,
                rule,
                Transform::identity(),
                self.clips.last(),
            );
        }
        Ok(())
    }
}

fn is_dots(path: &[PathEl]) -> bool {
    path.windows(2).all(|pair| match pair[1] {
        PathEl::LineTo(to) => pair[0].end_point() == Some(to),
        next => matches!(next, PathEl::MoveTo(_)),
    })
}

impl<W: Write> Pen for PngPen<W> {
    fn device(&self) -> &Device {
        &self.device
    }

    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_stroke(path, style)?;
        let (ink, width) = self.trace(path, style);
        let stroke = skia::stroke(style, width, self.pixels_per_millimetre);
        let is_round = stroke.line_cap == LineCap::Round && stroke.line_join == LineJoin::Round;
        for batch in skia::batches(path) {
            if let Some(path) = skia::path(batch, self.to_pixels)? {
                let path = skia::dashed(path, style, self.pixels_per_millimetre)?;
                let clip = self.clips.last();
                if is_round && stroke.width <= nib::WIDEST {
                    self.nib
                        .stroke(&path, stroke.width, ink, &mut self.pixmap, clip);
                } else {
                    self.pixmap.stroke_path(
                        &path,
                        &skia::paint(ink),
                        &stroke,
                        Transform::identity(),
                        clip,
                    );
                }
            }
        }
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.nesting.finish()?;
        if self.theme == Theme::Phosphor {
            let radius = (0.35 * self.pixels_per_millimetre).ceil() as usize;
            image::glow(&mut self.pixmap, radius, self.device.paper())?;
        }
        self.out
            .write_all(&image::encode(&self.pixmap, self.pixels_per_millimetre)?)?;
        Ok(self.out.flush()?)
    }

    fn fill(&mut self, path: &[PathEl], style: &Fill) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.require(Feature::Fills)?;
        self.device.check_path(path)?;
        self.paint_area(path, Affine::IDENTITY, style)
    }

    fn image(&mut self, image: &Image, transform: Affine) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_image(transform)?;
        let place = self.to_pixels * transform;
        paste::paste(image, place, &mut self.pixmap, self.clips.last());
        Ok(())
    }

    fn begin_clip(&mut self, path: &[PathEl], rule: FillRule) -> Result<(), Error> {
        self.device.check_path(path)?;
        let path = skia::path(path, self.to_pixels)?;
        let coverage = image::buffer(self.pixmap.pixels().len())?;
        let mut mask = IntSize::from_wh(self.pixmap.width(), self.pixmap.height())
            .and_then(|size| Mask::from_vec(coverage, size))
            .ok_or_else(|| Error::Limit("the picture is too large to clip".into()))?;
        self.nesting.begin_clip()?;
        if let Some(path) = path {
            mask.fill_path(&path, skia::rule(rule), true, Transform::identity());
        }
        if let Some(outer) = self.clips.last() {
            for (inner, outer) in mask.data_mut().iter_mut().zip(outer.data()) {
                *inner = (*inner).min(*outer);
            }
        }
        self.clips.push(mask);
        Ok(())
    }

    fn end_clip(&mut self) -> Result<(), Error> {
        self.nesting.end_clip()?;
        self.clips.pop();
        Ok(())
    }

    fn text(&mut self, text: &str, style: &TextStyle, transform: Affine) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.device.check_text(style, transform)?;
        let ink = Fill::new(style.color()).with_rule(FillRule::NonZero);
        for run in self.lettering.set(text, style) {
            let outline = run.outline();
            self.paint_area(outline.elements(), transform, &ink)?;
            if let Some(width) = run.thickening() {
                // As an area, since a stroke is never finer than a pixel.
                let (line, options) = (kurbo::Stroke::new(width), Default::default());
                let rim = kurbo::stroke(outline, &line, &options, width / 20.0);
                self.paint_area(rim.elements(), transform, &ink)?;
            }
        }
        Ok(())
    }

    fn measure(&self, text: &str, style: &TextStyle) -> Result<TextMetrics, Error> {
        self.device.require(Feature::Text)?;
        Ok(self.lettering.font().measure(text, style))
    }

    fn missing_characters(&self) -> Vec<char> {
        self.lettering.missing_characters()
    }
}

impl<W> fmt::Debug for PngPen<W> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("PngPen")
            .field("device", &self.device)
            .field("theme", &self.theme)
            .finish_non_exhaustive()
    }
}
