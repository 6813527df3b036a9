//! Layers that users write themselves.

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use epure_pen::{Color, Pen, Stroke};
use kurbo::{Affine, BezPath, Point, Rect};

use super::Map;
use super::key::{Entry, Key, Swatch};
use super::layer::Content;
use super::overlay::Overlay;
use super::scene::{Group, Setting};
use super::view::{View, bounds_of};
use crate::Error;
use crate::sketch::Tone;
use crate::theme::Theme;

/// A layer of your own. Pass a reference to it to [`Map::with_layer`].
///
/// The supertraits let a map that holds it be printed, sent to a thread and used across
/// `catch_unwind`. Plain data has them all, once `Debug` is derived.
///
/// ```
/// use epure_render::Error;
/// use epure_render::epure_pen::{Device, Pen, Recorder};
/// use epure_render::kurbo::{Circle, Rect, Shape, Size};
/// use epure_render::map::{Canvas, CustomLayer, LegendEntry, Map, Theme};
///
/// /// The ground within 500 m of a well.
/// #[derive(Debug)]
/// struct Catchment(Circle);
///
/// impl CustomLayer for Catchment {
///     fn bounds(&self) -> Option<Rect> {
///         Some(self.0.bounding_box())
///     }
///
///     fn draw(&self, pen: &mut dyn Pen, canvas: &Canvas<'_>) -> Result<(), Error> {
///         let ring = canvas.transform() * self.0.to_path(0.1);
///         Ok(pen.stroke(ring.elements(), &canvas.theme().line(2.0))?)
///     }
///
///     fn legend(&self, theme: &Theme) -> Vec<LegendEntry> {
///         vec![LegendEntry::line("Catchment", theme.line(2.0))]
///     }
/// }
///
/// let catchment = Catchment(Circle::new((1200.0, 800.0), 500.0));
/// // A plotter, which knows neither curves nor text.
/// let mut pen = Recorder::new(Device::new(Size::new(120.0, 90.0), 0.025).with_nib(0.3));
/// Map::new().with_layer(&catchment).draw(&mut pen)?;
/// pen.finish()?;
/// # Ok::<(), Error>(())
/// ```
pub trait CustomLayer: Debug + Sync + RefUnwindSafe {
    /// The part of the data's plane that the frame should take in, unless the map has a window.
    /// `None`, or a rectangle that is not finite, leaves that to the other layers.
    fn bounds(&self) -> Option<Rect>;

    /// Draws the layer, in the page's millimetres.
    ///
    /// On any device the pen takes curves, dashes, fills, hatching, clips, text and groups, as an
    /// [`Adapter`](crate::adapter::Adapter) does. The drawing is clipped to the frame, and the
    /// gaps for the map's labels are cut from its lines and hatching. Labels keep off its text,
    /// which a [bare](Map::with_bare) map leaves out.
    ///
    /// # Errors
    /// Any error ends the drawing of the map. It is one to finish the pen, start a page, leave a
    /// clip or a group open, or draw beyond [`MAX_REACH`](crate::adapter::MAX_REACH).
    fn draw(&self, pen: &mut dyn Pen, canvas: &Canvas<'_>) -> Result<(), Error>;

    /// The name of its group: a layer in PDF, a group in SVG. By default it is "Layer".
    fn name(&self) -> &str {
        "Layer"
    }

    /// Whether the frame stands a little way off its bounds, as it does by default. Symbols need
    /// that room; a layer that covers its bounds looks better without.
    fn wants_margin(&self) -> bool {
        true
    }

    /// The parts of the page that labels must keep off, besides its text. By default there are
    /// none.
    fn keep_clear(&self, canvas: &Canvas<'_>) -> Vec<Rect> {
        let _ = canvas;
        Vec::new()
    }

    /// Its entries in the legend; by default none. A map may ask with several themes while it
    /// looks for a size of type that fits.
    fn legend(&self, theme: &Theme) -> Vec<LegendEntry> {
        let _ = theme;
        Vec::new()
    }
}

/// Where a map has put its data on the page, and in what style it draws.
#[derive(Debug, Clone, Copy)]
pub struct Canvas<'a> {
    view: View,
    theme: &'a Theme,
}

impl Canvas<'_> {
    /// Where a point of the data lies on the page.
    pub fn point(&self, point: [f64; 2]) -> Point {
        self.view.point(point)
    }

    /// The transform from the data to the page, for whole paths. [`point`](Self::point) keeps more
    /// digits where the window is tiny beside its distance from the origin.
    ///
    /// Along a logarithmic axis it takes the coordinate's logarithm to base 10, where `point` takes
    /// the coordinate itself.
    pub fn transform(&self) -> Affine {
        self.view.transform()
    }

    /// The part of the data's plane that is shown.
    pub fn window(&self) -> Rect {
        self.view.window
    }

    /// The part of the page that shows it.
    pub fn frame(&self) -> Rect {
        self.view.frame
    }

    /// The type, lines and ink of the rest of the map.
    pub fn theme(&self) -> &Theme {
        self.theme
    }
}

/// One line of a legend: a sample of a [`CustomLayer`]'s look, and what it means. An entry without
/// text is left out.
#[derive(Debug, Clone)]
pub struct LegendEntry {
    text: String,
    swatch: Swatch,
}

impl LegendEntry {
    /// A short line.
    pub fn line(text: impl Into<String>, stroke: Stroke) -> Self {
        Self::new(text, Swatch::Line(stroke))
    }

    /// A box, which looks as [`Pen::fill`] makes that colour look on the device.
    pub fn area(text: impl Into<String>, fill: Color, outline: Stroke) -> Self {
        Self::new(text, Swatch::Area(Tone::Solid(fill), outline))
    }

    /// A stroked path in millimetres. It is centred in its place, and shrunk if it is too large.
    pub fn symbol(text: impl Into<String>, path: BezPath, stroke: Stroke) -> Self {
        Self::new(text, Swatch::Symbol(path, stroke))
    }

    fn new(text: impl Into<String>, swatch: Swatch) -> Self {
        let text = text.into();
        Self { text, swatch }
    }
}

impl Content for &dyn CustomLayer {
    fn bounds(&self) -> Option<Rect> {
        let Rect { x0, y0, x1, y1 } = CustomLayer::bounds(*self).filter(Rect::is_finite)?;
        bounds_of([[x0, y0], [x1, y1]])
    }

    fn wants_margin(&self) -> bool {
        CustomLayer::wants_margin(*self)
    }

    fn explain(&self, _: &Map<'_>, theme: &Theme, key: &mut Key) {
        for LegendEntry { text, swatch } in self.legend(theme) {
            key.entries.extend(Entry::new(&text, swatch));
        }
    }

    fn groups(&self, setting: &Setting<'_>) -> Result<Vec<Group>, Error> {
        let canvas = Canvas {
            view: setting.view,
            theme: setting.theme,
        };
        let mut overlay = Overlay::record(setting, |pen| self.draw(pen, &canvas))?;
        for place in self.keep_clear(&canvas) {
            overlay.reserve(place);
        }
        Ok(vec![Group {
            overlay: Some(overlay),
            ..Group::named(self.name())
        }])
    }
}
