//! What a custom layer drew, held back until the labels have their places.
//!
//! Labels depend on the drawing, for what to avoid and what colour to take, and the drawing on the
//! labels, for its gaps.

use epure_pen::backend::Nesting;
use epure_pen::{
    Call, Device, Error, Fill, FillRule, Hatch, Image, Pen, Stroke, TextMetrics, TextStyle,
};
use kurbo::{Affine, BezPath, PathEl, Rect, Shape};

use super::backdrop::Paint;
use super::scene::Setting;
use crate::adapter::check_reach;
use crate::obstacles::Obstacles;

/// A custom layer's calls on its pen.
#[derive(Debug)]
pub(super) struct Overlay {
    calls: Vec<Call>,
    frame: Rect,
    /// Whether fills are painted. If not, they become hatching, which needs gaps as lines do.
    opaque: bool,
    /// The parts of the frame that labels keep off.
    pub reserved: Vec<Rect>,
}

impl Overlay {
    pub fn record(
        setting: &Setting<'_>,
        draw: impl FnOnce(&mut dyn Pen) -> Result<(), crate::Error>,
    ) -> Result<Self, crate::Error> {
        let mut pen = OverlayPen {
            page: setting.ruler.0,
            bare: setting.map.bare,
            nesting: Nesting::default(),
            overlay: Self {
                calls: Vec::new(),
                frame: setting.view.frame,
                opaque: setting.theme.is_opaque(),
                reserved: Vec::new(),
            },
        };
        draw(&mut pen)?;
        pen.nesting.check_page_end()?;
        Ok(pen.overlay)
    }

    pub fn is_empty(&self) -> bool {
        self.calls.is_empty()
    }

    pub fn reserve(&mut self, place: Rect) {
        if !place.is_nan() && place.abs().overlaps(self.frame) {
            self.reserved.push(place.abs().intersect(self.frame));
        }
    }

    /// The areas that are painted, from the bottom up, and their clips.
    pub fn paint(&self) -> impl Iterator<Item = Paint<'_>> {
        self.calls.iter().filter_map(|call| match call {
            _ if !self.opaque => None,
            Call::Fill(path, fill) => Some(Paint::Fill(path, *fill)),
            Call::BeginClip(path, rule) => Some(Paint::BeginClip(path, *rule)),
            Call::EndClip => Some(Paint::EndClip),
            Call::Image(image, place) => Some(Paint::Image(image, *place)),
            _ => None,
        })
    }

    /// Draws within the frame and around the `gaps`.
    pub fn draw(&self, pen: &mut dyn Pen, gaps: &Obstacles) -> Result<(), Error> {
        pen.begin_clip(self.frame.to_path(0.1).elements(), FillRule::EvenOdd)?;
        for call in &self.calls {
            // A layer may have thousands of symbols, so each is clipped only to the gaps it meets.
            let met = self.inked_by(call).into_iter().flat_map(|bounds| {
                (gaps.near(bounds)).filter(move |gap| gap.bounds().overlaps(bounds))
            });
            let mut met = met.peekable();
            if met.peek().is_none() {
                call.play(pen)?;
                continue;
            }
            let clip = Obstacles::cut_from(self.frame, met);
            pen.begin_clip(clip.elements(), FillRule::EvenOdd)?;
            call.play(pen)?;
            pen.end_clip()?;
        }
        pen.end_clip()
    }

    /// The box around the lines that a call draws, if it draws any.
    fn inked_by(&self, call: &Call) -> Option<Rect> {
        let (path, width) = match call {
            Call::Stroke(path, stroke) => (path, stroke.width()),
            Call::Hatch(path, hatch) => (path, hatch.stroke().width()),
            Call::Fill(path, _) if !self.opaque => (path, 0.0),
            _ => return None,
        };
        Some(path.control_box().inset(width / 2.0))
    }
}

/// The pen that a custom layer is given. Unlike a `Recorder`, it measures text with the map's own
/// pen, and takes fills on any device.
struct OverlayPen<'a> {
    page: &'a dyn Pen,
    bare: bool,
    nesting: Nesting,
    overlay: Overlay,
}

impl OverlayPen<'_> {
    fn checked(&self, path: &[PathEl]) -> Result<BezPath, Error> {
        self.device().check_path(path)?;
        check_reach(path)?;
        Ok(BezPath::from_vec(path.to_vec()))
    }

    fn keep(&mut self, call: Call) -> Result<(), Error> {
        self.overlay.calls.push(call);
        Ok(())
    }
}

impl Pen for OverlayPen<'_> {
    fn device(&self) -> &Device {
        self.page.device()
    }

    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        self.device().check_stroke(&[], style)?;
        self.keep(Call::Stroke(self.checked(path)?, style.clone()))
    }

    fn fill(&mut self, path: &[PathEl], style: &Fill) -> Result<(), Error> {
        self.keep(Call::Fill(closed(&self.checked(path)?), *style))
    }

    fn hatch(&mut self, path: &[PathEl], style: &Hatch) -> Result<(), Error> {
        self.device().check_stroke(&[], style.stroke())?;
        self.keep(Call::Hatch(self.checked(path)?, style.clone()))
    }

    fn image(&mut self, image: &Image, transform: Affine) -> Result<(), Error> {
        self.keep(Call::Image(image.clone(), transform))
    }

    fn begin_clip(&mut self, path: &[PathEl], rule: FillRule) -> Result<(), Error> {
        let path = closed(&self.checked(path)?);
        self.nesting.begin_clip()?;
        self.keep(Call::BeginClip(path, rule))
    }

    fn end_clip(&mut self) -> Result<(), Error> {
        self.nesting.end_clip()?;
        self.keep(Call::EndClip)
    }

    fn text(&mut self, text: &str, style: &TextStyle, transform: Affine) -> Result<(), Error> {
        self.device().check_text(style, transform)?;
        if self.bare {
            return Ok(());
        }
        let room = self.measure(text, style)?;
        let ink = Rect::new(0.0, -room.descent(), room.width(), room.ascent());
        self.overlay.reserve(transform.transform_rect_bbox(ink));
        self.keep(Call::Text(text.to_owned(), *style, transform))
    }

    fn measure(&self, text: &str, style: &TextStyle) -> Result<TextMetrics, Error> {
        self.page.measure(text, style)
    }

    fn begin_group(&mut self, name: &str) -> Result<(), Error> {
        self.nesting.begin_group()?;
        self.keep(Call::BeginGroup(name.to_owned()))
    }

    fn end_group(&mut self) -> Result<(), Error> {
        self.nesting.end_group()?;
        self.keep(Call::EndGroup)
    }

    fn new_page(&mut self) -> Result<(), Error> {
        Err(Error::invalid("a layer of a map cannot start a page"))
    }

    fn finish(&mut self) -> Result<(), Error> {
        Err(Error::invalid("a layer of a map cannot finish the pen"))
    }
}

/// The path with every subpath closed. A pen closes them itself, but the backdrop does not.
fn closed(path: &BezPath) -> BezPath {
    let subpaths = (path.elements()).chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)));
    let close = |subpath: &[PathEl]| {
        (subpath.last() != Some(&PathEl::ClosePath)).then_some(PathEl::ClosePath)
    };
    subpaths
        .flat_map(|subpath| subpath.iter().copied().chain(close(subpath)))
        .collect()
}
