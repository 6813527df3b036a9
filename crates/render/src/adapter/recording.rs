//! Keeps a drawing whose extent is not known beforehand, to place it on a page afterwards.

use epure_pen::backend::Nesting;
use epure_pen::{
    Call, Dash, Device, Error, Feature, Fill, FillRule, Hatch, Image, Pen, Stroke, TextMetrics,
    TextStyle,
};
use kurbo::{Affine, BezPath, PathEl, Rect, Shape, Size};

use super::font;

/// The most points that a [`Recording`] keeps, on all pages together. Each call counts as three.
pub const MAX_RECORDED_POINTS: usize = 8_000_000;

/// Strokes of one style share a path until it has this many elements. Old plots come as a great
/// many dots and short lines, and a device that holds its page pays for each call.
const SHARED_PATH: usize = 1024;

/// Lines up to this wide, in millimetres, are a pen's trace rather than a shape, and do not grow.
const PEN_WIDTH: f64 = 0.5;
/// Lines do not shrink below this.
const HAIRLINE: f64 = 0.1;

/// The transform that makes `area` as large as fits in `frame`, and centres it there.
pub fn fit(area: Rect, frame: Rect) -> Affine {
    let scale = (frame.width() / area.width()).min(frame.height() / area.height());
    Affine::translate(-area.center().to_vec2())
        .then_scale(if scale.is_finite() { scale } else { 1.0 })
        .then_translate(frame.center().to_vec2())
}

/// A pen that can do everything and has no edge. It keeps what is drawn and tells its extent, so
/// that an old plot can be placed whole on a new page.
///
/// ```
/// use epure_pen::kurbo::{Line, Rect, Shape, Size};
/// use epure_pen::{Color, Device, Pen, Recorder, Stroke};
/// use epure_render::adapter::{Adapter, Recording, fit};
///
/// let mut plot = Recording::new(Size::new(297.0, 210.0));
/// let line = Line::new((-900.0, -500.0), (900.0, 500.0)).to_path(0.0);
/// plot.stroke(line.elements(), &Stroke::new(Color::BLACK, 0.3))?;
///
/// let mut pen = Adapter::new(Recorder::new(Device::new(Size::new(100.0, 100.0), 0.1)));
/// let placement = fit(plot.bounds().unwrap_or_default(), Rect::new(5.0, 5.0, 95.0, 95.0));
/// plot.play(0, placement, &mut pen)?;
/// pen.finish()?;
/// # Ok::<(), epure_pen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Recording {
    device: Device,
    nesting: Nesting,
    calls: Vec<Call>,
    /// Where each page begins among the calls.
    page_starts: Vec<usize>,
    /// What the open clips leave visible, innermost last.
    windows: Vec<Rect>,
    bounds: Option<Rect>,
    points: usize,
}

impl Recording {
    /// An empty recording, whose device claims a page of this size.
    pub fn new(page: Size) -> Self {
        Self {
            device: Device::new(page, 0.01).with_features(Feature::ALL),
            nesting: Nesting::default(),
            calls: Vec::new(),
            page_starts: vec![0],
            windows: Vec::new(),
            bounds: None,
            points: 0,
        }
    }

    /// The number of pages: at least one.
    pub fn pages(&self) -> usize {
        self.page_starts.len()
    }

    /// A box round the ink of all pages; `None` if there is none.
    pub fn bounds(&self) -> Option<Rect> {
        self.bounds
    }

    /// Draws one page on `pen`, which needs every [`Feature`] that was used: wrap it in an
    /// [`Adapter`](super::Adapter).
    ///
    /// `placement` may move, turn and scale, alike in x and y. Dashes, hatching and wide lines
    /// scale with it, while fine lines stay fine. Text keeps its length in the pen's own font.
    /// Successive strokes of one style may come as one path.
    ///
    /// # Errors
    ///
    /// Those of the pen, and [`Error::Invalid`] if there is no such page.
    pub fn play(&self, page: usize, placement: Affine, pen: &mut dyn Pen) -> Result<(), Error> {
        let start = *self
            .page_starts
            .get(page)
            .ok_or_else(|| Error::invalid("the recording has no such page"))?;
        let end = self
            .page_starts
            .get(page + 1)
            .copied()
            .unwrap_or(self.calls.len());
        self.calls[start..end]
            .iter()
            .try_for_each(|call| placed(call, placement, pen)?.play(pen))
    }

    fn keep(&mut self, call: Call, points: usize, ink: Option<Rect>) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        self.points += points + 3;
        if self.points > MAX_RECORDED_POINTS {
            return Err(Error::Limit(format!(
                "the drawing has more than {MAX_RECORDED_POINTS} points; split it"
            )));
        }
        self.push(call);
        let visible = match (ink, self.windows.last()) {
            (Some(ink), Some(&window)) => ink.overlaps(window).then(|| ink.intersect(window)),
            _ => ink,
        };
        self.bounds = visible
            .into_iter()
            .chain(self.bounds)
            .reduce(|a, b| a.union(b));
        Ok(())
    }

    fn push(&mut self, call: Call) {
        let page_start = self.page_starts.last().copied().unwrap_or(0);
        match (self.calls[page_start..].last_mut(), call) {
            (Some(Call::Stroke(shared, old)), Call::Stroke(path, style))
                if *old == style && shared.elements().len() < SHARED_PATH =>
            {
                shared.extend(path);
            }
            (_, call) => self.calls.push(call),
        }
    }

    fn keep_path(
        &mut self,
        path: &[PathEl],
        width: f64,
        call: impl FnOnce(BezPath) -> Call,
    ) -> Result<(), Error> {
        self.device.check_path(path)?;
        let ink = extent(path).map(|bounds| bounds.inflate(width / 2.0, width / 2.0));
        self.keep(call(BezPath::from_vec(path.to_vec())), path.len(), ink)
    }
}

/// A box round what `path` draws, leaving out lone moves.
fn extent(path: &[PathEl]) -> Option<Rect> {
    path.path_segments(0.0)
        .map(|segment| Shape::bounding_box(&segment))
        .reduce(|a, b| a.union(b))
}

fn placed(call: &Call, placement: Affine, pen: &dyn Pen) -> Result<Call, Error> {
    let scale = placement.determinant().abs().sqrt();
    Ok(match call {
        Call::Stroke(path, style) => Call::Stroke(placement * path, scaled(style, scale)),
        Call::Fill(path, style) => Call::Fill(placement * path, *style),
        Call::BeginClip(path, rule) => Call::BeginClip(placement * path, *rule),
        Call::Image(image, transform) => Call::Image(image.clone(), placement * *transform),
        Call::Hatch(path, style) => {
            let [cos, sin, ..] = placement.as_coeffs();
            let hatch = Hatch::new(
                scaled(style.stroke(), scale),
                style.spacing() * scale,
                style.angle() + sin.atan2(cos),
            );
            Call::Hatch(placement * path, hatch.with_rule(style.rule()))
        }
        Call::Text(text, style, transform) => {
            let style = style.with_size(style.size() * scale);
            let stretch = font::measure(text, &style).width() / pen.measure(text, &style)?.width();
            let stretch = if stretch.is_normal() { stretch } else { 1.0 };
            Call::Text(
                text.clone(),
                style,
                (placement * *transform).pre_scale_non_uniform(stretch / scale, 1.0 / scale),
            )
        }
        other => other.clone(),
    })
}

fn scaled(style: &Stroke, scale: f64) -> Stroke {
    let width = style.width();
    let growth = if width <= PEN_WIDTH {
        scale.min(1.0)
    } else {
        scale
    };
    let dash = match style.dash() {
        Dash::Pattern(lengths) => {
            Dash::Pattern(lengths.iter().map(|length| length * scale).collect())
        }
        named => named.clone(),
    };
    style
        .clone()
        .with_width((width * growth).max(width.min(HAIRLINE)))
        .with_dash(dash)
}

impl Pen for Recording {
    fn device(&self) -> &Device {
        &self.device
    }

    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        self.device.check_stroke(&[], style)?;
        self.keep_path(path, style.width(), |path| {
            Call::Stroke(path, style.clone())
        })
    }

    fn fill(&mut self, path: &[PathEl], style: &Fill) -> Result<(), Error> {
        self.keep_path(path, 0.0, |path| Call::Fill(path, *style))
    }

    fn hatch(&mut self, path: &[PathEl], style: &Hatch) -> Result<(), Error> {
        self.device.check_stroke(&[], style.stroke())?;
        self.keep_path(path, style.stroke().width(), |path| {
            Call::Hatch(path, style.clone())
        })
    }

    fn image(&mut self, image: &Image, transform: Affine) -> Result<(), Error> {
        self.device.check_image(transform)?;
        let ink = transform.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0));
        self.keep(Call::Image(image.clone(), transform), 4, Some(ink))
    }

    fn begin_clip(&mut self, path: &[PathEl], rule: FillRule) -> Result<(), Error> {
        self.device.check_path(path)?;
        self.keep(
            Call::BeginClip(BezPath::from_vec(path.to_vec()), rule),
            path.len(),
            None,
        )?;
        let window = extent(path).unwrap_or_default();
        self.windows.push(
            self.windows
                .last()
                .map_or(window, |outer| outer.intersect(window)),
        );
        self.nesting.begin_clip()
    }

    fn end_clip(&mut self) -> Result<(), Error> {
        self.nesting.end_clip()?;
        self.windows.pop();
        self.keep(Call::EndClip, 0, None)
    }

    fn text(&mut self, text: &str, style: &TextStyle, transform: Affine) -> Result<(), Error> {
        self.device.check_text(style, transform)?;
        let room = font::measure(text, style);
        let ink = transform.transform_rect_bbox(Rect::new(
            0.0,
            -room.descent(),
            room.width(),
            room.ascent(),
        ));
        // A letter may come to a dozen points in the stroke font.
        self.keep(
            Call::Text(text.to_owned(), *style, transform),
            12 * text.len(),
            Some(ink),
        )
    }

    fn measure(&self, text: &str, style: &TextStyle) -> Result<TextMetrics, Error> {
        Ok(font::measure(text, style))
    }

    fn begin_group(&mut self, name: &str) -> Result<(), Error> {
        self.nesting.begin_group()?;
        self.keep(Call::BeginGroup(name.to_owned()), name.len(), None)
    }

    fn end_group(&mut self) -> Result<(), Error> {
        self.nesting.end_group()?;
        self.keep(Call::EndGroup, 0, None)
    }

    fn new_page(&mut self) -> Result<(), Error> {
        self.nesting.check_page_end()?;
        self.page_starts.push(self.calls.len());
        Ok(())
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.nesting.finish()
    }
}
