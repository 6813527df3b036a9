//! Stands in for what a device lacks.
//!
//! An [`Adapter`] is a [`Pen`] round another pen. What the device does natively goes straight
//! through; the rest is turned into plain strokes.
//!
//! ```
//! use epure_pen::kurbo::{Affine, Circle, Shape, Size};
//! use epure_pen::{Call, Color, Device, Fill, Pen, Recorder, TextStyle};
//! use epure_render::adapter::Adapter;
//!
//! // A device that knows only straight lines.
//! let plotter = Recorder::new(Device::new(Size::new(100.0, 100.0), 0.025).with_nib(0.3));
//! let mut pen = Adapter::new(plotter);
//!
//! let disc = Circle::new((50.0, 50.0), 30.0).to_path(0.01);
//! pen.fill(disc.elements(), &Fill::new(Color::rgb(160, 160, 160)))?;
//! pen.text("Température", &TextStyle::new(Color::BLACK, 5.0), Affine::translate((20.0, 5.0)))?;
//! pen.finish()?;
//!
//! assert!(pen.get_ref().calls().iter().all(|call| matches!(call, Call::Stroke(..))));
//! # Ok::<(), epure_pen::Error>(())
//! ```

mod budget;
mod clip;
mod dash;
mod font;
mod glyphs;
mod hatch;
mod lines;
mod mask;
mod nearest;
mod queue;
mod recording;
mod tour;

use std::collections::BTreeSet;

use epure_pen::backend::Nesting;
use epure_pen::{
    Dash, Device, Error, Feature, Fill, FillRule, Hatch, Image, Pen, Stroke, TextMetrics, TextStyle,
};
use kurbo::{Affine, PathEl, Rect};

use budget::Budget;
pub use budget::MAX_PIECES;
use clip::Region;
use lines::{Lines, control_bounds, is_curved};
use queue::Queue;
pub use recording::{MAX_RECORDED_POINTS, Recording, fit};

/// The farthest from the page, in millimetres, that geometry may lie if it has to be reworked.
pub const MAX_REACH: f64 = 1e9;

/// What the adapter can do on any device.
const SUPPLIED: &[Feature] = &[
    Feature::Curves,
    Feature::LineStyles,
    Feature::Dashes,
    Feature::Hatching,
    Feature::Clipping,
    Feature::Text,
    Feature::Groups,
];

/// A pen that supplies what the pen inside it lacks.
///
/// | The device has no | The adapter |
/// |---|---|
/// | curves | flattens them to within half its resolution |
/// | dashes or line styles | draws each dash |
/// | clipping | cuts the geometry, at the edge of the page too |
/// | hatching | draws each line |
/// | opaque fills | hatches, more densely for a darker colour |
/// | text | letters it in a stroke font: Latin, Greek, Cyrillic and mathematical signs |
/// | groups | ignores them |
/// | images | leaves them out, and [counts](Self::omitted_images) them |
///
/// Its [`device`](Pen::device) declares all of these but [`Feature::Fills`] and
/// [`Feature::Images`]: those calls are always accepted, but hatching hides nothing, and a caller
/// has to know that. Further pages are left to the device.
///
/// On a device with a [nib](Device::nib) and no opaque fills the order of strokes does not show,
/// so the adapter holds them until the page ends and then draws them ink by ink, ordered and
/// reversed to keep pen-up travel short. See [`with_sorting`](Self::with_sorting).
#[derive(Debug)]
pub struct Adapter<P> {
    pen: P,
    device: Device,
    nesting: Nesting,
    /// The page and the open clips, for a device that cannot clip.
    clips: Vec<Region>,
    sorting: bool,
    queue: Queue,
    budget: Budget,
    /// The characters that the stroke font was asked for and lacks.
    missing: BTreeSet<char>,
    omitted_images: usize,
}

impl<P: Pen> Adapter<P> {
    /// Wraps `pen`, which may be owned, boxed or borrowed.
    pub fn new(pen: P) -> Self {
        let native = pen.device();
        let mut clips = Vec::new();
        if !native.has(Feature::Clipping) {
            // The slack keeps a line that rounding has put a hair outside the edge.
            let slack = native.resolution() / 4.0;
            clips.push(Region::rectangle(
                native.page().to_rect().inflate(slack, slack),
            ));
        }
        Self {
            device: native.clone().with_features(SUPPLIED),
            nesting: Nesting::default(),
            clips,
            sorting: false,
            queue: Queue::default(),
            budget: Budget::default(),
            missing: BTreeSet::new(),
            omitted_images: 0,
            pen,
        }
        .with_sorting(true)
    }

    /// With `false`, every stroke is passed on at once, in the direction given.
    #[must_use]
    pub fn with_sorting(mut self, sort: bool) -> Self {
        // Sorting gives all strokes of an ink one colour.
        let shows_no_order = self.device.nib().is_some() && !self.native(Feature::Fills);
        self.sorting = sort && shows_no_order && !self.device.shades_dots();
        self
    }

    /// Draws the strokes that are being held for sorting, without ending the page.
    ///
    /// # Errors
    ///
    /// Those of the pen inside.
    pub fn flush(&mut self) -> Result<(), Error> {
        self.queue.draw(&mut self.pen)
    }

    /// How many images have been left out, since the device has none.
    pub fn omitted_images(&self) -> usize {
        self.omitted_images
    }

    /// The pen inside.
    pub fn get_ref(&self) -> &P {
        &self.pen
    }

    /// Gives the pen back. Strokes that are being held for sorting are lost, so
    /// [`flush`](Self::flush) or [`finish`](Pen::finish) first.
    pub fn into_inner(self) -> P {
        self.pen
    }

    fn native(&self, feature: Feature) -> bool {
        self.pen.device().has(feature)
    }

    /// The device's own pen, with all strokes that were held back drawn on it.
    fn caught_up(&mut self) -> Result<&mut P, Error> {
        self.flush()?;
        Ok(&mut self.pen)
    }

    /// Whether the device can be given `path` as it is.
    fn takes(&self, path: &[PathEl]) -> bool {
        (self.native(Feature::Curves) || !is_curved(path))
            && (self.clips.is_empty()
                || control_bounds(path).is_none_or(|bounds| self.shows(bounds)))
    }

    fn takes_dash(&self, dash: &Dash) -> bool {
        match dash {
            Dash::Solid => true,
            Dash::Pattern(_) => self.native(Feature::Dashes),
            _ => self.native(Feature::LineStyles),
        }
    }

    fn shows(&self, bounds: Rect) -> bool {
        self.clips.iter().all(|clip| clip.holds(bounds))
    }

    /// Where a line of this width may still show.
    fn surroundings(&self, width: f64) -> Rect {
        let page = self.device.page().to_rect();
        let visible = self
            .clips
            .iter()
            .fold(page, |area, clip| area.intersect(clip.bounds()));
        visible.inflate(width + 1.0, width + 1.0)
    }

    fn flatten(&self, path: &[PathEl]) -> Result<Lines, Error> {
        self.device.check_path(path)?;
        check_reach(path)?;
        Ok(Lines::flattened(path, self.resolution() / 2.0))
    }

    /// The device's resolution, within reason.
    fn resolution(&self) -> f64 {
        self.device.resolution().max(1e-4)
    }

    /// Dashes and clips `lines` as far as the device cannot, and draws or queues them.
    fn draw(&mut self, mut lines: Lines, style: &Stroke) -> Result<(), Error> {
        let mut style = style.clone();
        if !self.takes_dash(style.dash()) {
            let width = self.device.nib().unwrap_or(0.0).max(style.width());
            let pattern = style.clone().with_width(width).dash_lengths();
            if self.native(Feature::Dashes) {
                style = style.with_dash(Dash::Pattern(pattern));
            } else {
                // Only what is near the page is dashed, however far a line runs beyond it.
                let near = self
                    .device
                    .page()
                    .to_rect()
                    .inflate(width + 1.0, width + 1.0);
                lines = Region::rectangle(near).clip_lines(lines);
                lines = dash::dashes(lines, &pattern, self.resolution(), &mut self.budget)?;
                style = style.with_dash(Dash::Solid);
            }
        }
        let lines = self
            .clips
            .iter()
            .fold(lines, |lines, clip| clip.clip_lines(lines));
        if lines.is_empty() {
            Ok(())
        } else if self.sorting {
            self.queue.add(lines, &style, &self.device);
            Ok(())
        } else {
            self.caught_up()?.stroke(&lines.to_path(), &style)
        }
    }

    fn rule(&mut self, rings: &Lines, style: &Hatch) -> Result<(), Error> {
        let visible = self.surroundings(style.stroke().width());
        let lines = hatch::rule(rings, style, visible, self.resolution(), &mut self.budget)?;
        self.draw(lines, style.stroke())
    }

    /// Fills on a device that has opaque fills, but not the curves or the clipping for this one.
    fn fill_reworked(&mut self, rings: Lines, style: &Fill) -> Result<(), Error> {
        let clipped = self
            .clips
            .iter()
            .try_fold(rings.clone(), |rings, clip| clip.clip_rings(&rings));
        match clipped {
            Some(rings) if rings.is_empty() => Ok(()),
            Some(rings) => self.pen.fill(&rings.to_path(), style),
            // Lines can be cut to any shape, and overlapping ones are as opaque as a fill.
            None => {
                let spacing = self.resolution().max(0.05);
                let stroke = Stroke::new(style.color(), 2.0 * spacing);
                self.rule(
                    &rings,
                    &Hatch::new(stroke, spacing, 0.0).with_rule(style.rule()),
                )
            }
        }
    }
}

impl<P: Pen> Pen for Adapter<P> {
    fn device(&self) -> &Device {
        &self.device
    }

    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        if !self.sorting && self.takes_dash(style.dash()) && self.takes(path) {
            return self.caught_up()?.stroke(path, style);
        }
        self.device.check_stroke(&[], style)?;
        if self.native(Feature::Dashes) && !self.sorting && self.takes(path) {
            let style = style.clone().with_dash(Dash::Pattern(style.dash_lengths()));
            return self.caught_up()?.stroke(path, &style);
        }
        self.draw(self.flatten(path)?, style)
    }

    fn fill(&mut self, path: &[PathEl], style: &Fill) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        if !self.native(Feature::Fills) {
            return match hatch::for_tone(style, &self.device) {
                Some(hatch) => self.hatch(path, &hatch),
                None => self.device.check_path(path),
            };
        }
        if self.takes(path) {
            return self.pen.fill(path, style);
        }
        self.fill_reworked(self.flatten(path)?, style)
    }

    fn hatch(&mut self, path: &[PathEl], style: &Hatch) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        if self.native(Feature::Hatching)
            && self.takes_dash(style.stroke().dash())
            && self.takes(path)
        {
            return self.caught_up()?.hatch(path, style);
        }
        self.device.check_stroke(&[], style.stroke())?;
        if !(style.spacing().is_finite() && style.spacing() > 0.0 && style.angle().is_finite()) {
            return Err(Error::invalid(
                "hatching needs a positive spacing and a finite angle",
            ));
        }
        self.rule(&self.flatten(path)?, style)
    }

    fn image(&mut self, image: &Image, transform: Affine) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        if !self.native(Feature::Images) {
            self.omitted_images += 1;
            return Ok(());
        }
        self.device.check_image(transform)?;
        let image = match self.shows(transform.transform_rect_bbox(Rect::new(0.0, 0.0, 1.0, 1.0))) {
            true => image.clone(),
            false => mask::masked(image, transform, &self.clips)?,
        };
        self.caught_up()?.image(&image, transform)
    }

    fn begin_clip(&mut self, path: &[PathEl], rule: FillRule) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        if !self.native(Feature::Clipping) {
            let region = Region::polygon(&self.flatten(path)?, rule == FillRule::EvenOdd);
            self.clips.push(region);
        } else if self.takes(path) {
            self.caught_up()?.begin_clip(path, rule)?;
        } else {
            let path = self.flatten(path)?.to_path();
            self.caught_up()?.begin_clip(&path, rule)?;
        }
        self.nesting.begin_clip()
    }

    fn end_clip(&mut self) -> Result<(), Error> {
        self.nesting.end_clip()?;
        if self.native(Feature::Clipping) {
            return self.caught_up()?.end_clip();
        }
        self.clips.pop();
        Ok(())
    }

    fn text(&mut self, text: &str, style: &TextStyle, mut transform: Affine) -> Result<(), Error> {
        self.nesting.check_drawing()?;
        if self.native(Feature::Text) && self.clips.is_empty() {
            return self.caught_up()?.text(text, style, transform);
        }
        self.device.check_text(style, transform)?;
        if self.native(Feature::Text) {
            let room = self.pen.measure(text, style)?;
            let ink = Rect::new(0.0, -room.descent(), room.width(), room.ascent());
            if self.shows(transform.transform_rect_bbox(ink)) {
                return self.caught_up()?.text(text, style, transform);
            }
            // Only strokes can be cut. They take the room that was measured for the real text.
            let own = font::measure(text, style).width();
            if own > 0.0 {
                transform = transform.pre_scale_non_uniform(room.width() / own, 1.0);
            }
        }
        self.missing
            .extend(text.chars().filter(|&each| !font::has(each)));
        let lines = font::strokes(text, style, transform);
        if !lines.is_within(MAX_REACH) {
            return Err(too_far());
        }
        let em = style.size() * transform.determinant().abs().sqrt();
        let weight = if style.is_bold() { 0.11 } else { 0.07 };
        self.draw(
            lines,
            &Stroke::new(style.color(), (weight * em).min(MAX_REACH)),
        )
    }

    fn measure(&self, text: &str, style: &TextStyle) -> Result<TextMetrics, Error> {
        if self.native(Feature::Text) {
            return self.pen.measure(text, style);
        }
        Ok(font::measure(text, style))
    }

    fn missing_characters(&self) -> Vec<char> {
        let mut missing = self.missing.clone();
        missing.extend(self.pen.missing_characters());
        missing.into_iter().collect()
    }

    fn begin_group(&mut self, name: &str) -> Result<(), Error> {
        if self.native(Feature::Groups) {
            self.caught_up()?.begin_group(name)?;
        }
        self.nesting.begin_group()
    }

    fn end_group(&mut self) -> Result<(), Error> {
        self.nesting.end_group()?;
        if self.native(Feature::Groups) {
            self.caught_up()?.end_group()?;
        }
        Ok(())
    }

    fn new_page(&mut self) -> Result<(), Error> {
        self.device.require(Feature::Pages)?;
        self.nesting.check_page_end()?;
        self.budget = Budget::default();
        self.caught_up()?.new_page()
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.nesting.finish()?;
        self.caught_up()?.finish()
    }
}

/// Refuses a path that goes beyond [`MAX_REACH`].
pub(crate) fn check_reach(path: &[PathEl]) -> Result<(), Error> {
    let reach = Rect::new(-MAX_REACH, -MAX_REACH, MAX_REACH, MAX_REACH);
    if control_bounds(path).is_some_and(|bounds| !reach.contains_rect(bounds)) {
        return Err(too_far());
    }
    Ok(())
}

fn too_far() -> Error {
    Error::Limit(format!(
        "a point lies more than {MAX_REACH} mm from the page; scale the drawing down"
    ))
}
