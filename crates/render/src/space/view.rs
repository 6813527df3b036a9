//! A view and its settings.

use std::sync::OnceLock;

use epure_hull3d::Viewpoint;
use epure_iso::{Levels, Ties};
use epure_pen::{Color, Feature, Pen};
use kurbo::{Insets, Point, Rect, Size};

use super::layout::Layout;
use super::picture::Picture;
use super::vector::{Place, dot, length, times};
use super::{Solid, scene};
use crate::camera::{Camera, Viewport};
use crate::line_choice::LineChoice;
use crate::map::{ContourLayer, Notation};
use crate::sketch::adapted;
use crate::text::{Ruler, estimator};
use crate::theme::Theme;
use crate::{Error, Panel, Text, page, space_page};

/// About how many level curves a solid has, unless more is said.
const USUAL_CURVES: usize = 50;

/// A run of triangles with a colour of its own.
#[derive(Debug, Clone)]
pub(super) struct Part {
    pub triangles: usize,
    pub color: Color,
    pub name: Text,
}

/// A [`Solid`] in parallel projection, within a box with labelled axes: its level curves at their
/// heights, its outlines and its creases, as far as they can be seen.
///
/// On a device that takes images it may also be shaded, by [bands](Self::with_contours) or by
/// [parts](Self::with_part). The lines are the same on all devices.
#[derive(Debug, Clone)]
#[must_use]
pub struct View<'a> {
    pub(super) solid: &'a Solid<'a>,
    viewpoint: Viewpoint,
    lengths: [f64; 3],
    pub(super) exaggeration: Option<f64>,
    layer: Option<ContourLayer<'a>>,
    levels: Levels,
    pub(super) parts: Vec<Part>,
    pub(super) min_bend: f64,
    pub(super) title: Text,
    pub(super) axis_labels: [Text; 3],
    pub(super) notations: [Notation; 3],
    pub(super) text_size: Option<f64>,
    pub(super) choice: LineChoice,
    pub(super) keyless: bool,
    pub(super) bare: bool,
    /// Made once for all devices, and again if a setting changes it.
    picture: OnceLock<Picture>,
}

impl<'a> View<'a> {
    /// `solid` from `viewpoint`, with one scale on all axes and curves at about 50 round heights.
    /// From straight above or below, x points to the right, as on a map.
    pub fn new(solid: &'a Solid<'a>, viewpoint: Viewpoint) -> Self {
        Self {
            solid,
            viewpoint: north_up(viewpoint),
            lengths: [1.0; 3],
            exaggeration: None,
            layer: None,
            levels: Levels::count(USUAL_CURVES),
            parts: Vec::new(),
            min_bend: 40.0,
            title: Text::default(),
            axis_labels: ["x", "y", "z"].map(Text::from),
            notations: Default::default(),
            text_size: None,
            choice: LineChoice::default(),
            keyless: false,
            bare: false,
            picture: OnceLock::new(),
        }
    }

    fn reshaped(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self.picture.take();
        self
    }

    /// The same from another side.
    pub fn with_viewpoint(self, viewpoint: Viewpoint) -> Self {
        self.reshaped(|view| view.viewpoint = north_up(viewpoint))
    }

    /// Says how long a unit of x, of y and of z is, in any one measure. A negative length turns
    /// its axis over.
    pub fn with_unit_lengths(self, lengths: [f64; 3]) -> Self {
        self.reshaped(|view| view.lengths = lengths)
    }

    /// Multiplies the heights, and says so under the picture.
    pub fn with_exaggeration(self, factor: f64) -> Self {
        self.reshaped(|view| view.exaggeration = Some(factor))
    }

    /// Chooses the heights of the level curves. An empty list draws none.
    pub fn with_levels(self, levels: Levels) -> Self {
        self.reshaped(|view| view.levels = levels)
    }

    /// Takes the heights of the level curves from a map's layer, with their look, their key, and
    /// the colours of the bands if it is filled. The curves themselves are cut from the solid.
    pub fn with_contours(self, layer: ContourLayer<'a>) -> Self {
        self.reshaped(|view| view.layer = Some(layer))
    }

    /// Shades the next so many `triangles` in a colour. Several parts are named in a legend.
    pub fn with_part(mut self, triangles: usize, color: Color, name: impl Into<Text>) -> Self {
        let name = name.into();
        self.parts.push(Part {
            triangles,
            color,
            name,
        });
        self
    }

    /// Draws as creases the edges that bend by more than this many degrees; by default 40.
    pub fn with_min_bend(self, degrees: f64) -> Self {
        self.reshaped(|view| view.min_bend = degrees)
    }

    /// Sets the title above the picture.
    pub fn with_title(mut self, title: impl Into<Text>) -> Self {
        self.title = title.into();
        self
    }

    /// Names the x, y and z axes.
    pub fn with_axis_labels(mut self, labels: [impl Into<Text>; 3]) -> Self {
        self.axis_labels = labels.map(Into::into);
        self
    }

    /// Sets what the ticks of x, y and z say.
    pub fn with_notations(mut self, notations: [Notation; 3]) -> Self {
        self.notations = notations;
        self
    }

    /// Sets the em of ordinary text. By default it suits the page.
    pub fn with_text_size(mut self, millimetres: f64) -> Self {
        self.text_size = Some(millimetres);
        self
    }

    /// Sets the width in millimetres of level curves that have no layer. Outlines are twice as wide.
    pub fn with_line_width(mut self, millimetres: f64) -> Self {
        self.choice.set_width(millimetres);
        self
    }

    /// Sets the colour of those curves, and of the outlines.
    pub fn with_line_color(mut self, color: Color) -> Self {
        self.choice.color = Some(color);
        self
    }

    /// Sets whether the levels and the colours are explained. An exaggeration is always stated.
    pub fn with_key(mut self, key: bool) -> Self {
        self.keyless = !key;
        self
    }

    /// With `true`, draws the solid and nothing else.
    pub fn with_bare(mut self, bare: bool) -> Self {
        self.bare = bare;
        self
    }

    /// Where a point appears, in the plane of [`level_curves`](Self::level_curves): how far right,
    /// how far up, and how near. The longest side of the box is 2 long there.
    pub fn project(&self, position: [f64; 3]) -> [f64; 3] {
        self.placer()(position)
    }

    /// The height of each level, with the lines that can be seen of it.
    ///
    /// # Errors
    /// As for [`draw`](Self::draw), if a setting is impossible.
    pub fn level_curves(&self) -> Result<impl Iterator<Item = (f64, &[Vec<Point>])>, Error> {
        self.check()?;
        Ok(self
            .heights()
            .0
            .into_iter()
            .zip(self.picture().curves.iter().map(Vec::as_slice)))
    }

    /// The outlines, rims and creases that can be seen.
    ///
    /// # Errors
    /// As for [`draw`](Self::draw), if a setting is impossible.
    pub fn outlines(&self) -> Result<&[Vec<Point>], Error> {
        self.check()?;
        Ok(&self.picture().outlines)
    }

    /// The page that the drawing fills: `limit`, with its width or its height trimmed.
    pub fn fit_page(&self, limit: Size) -> Size {
        self.fit_page_with(limit, &estimator(limit))
    }

    /// As [`fit_page`](Self::fit_page), for a font other than the built-in one: `pen` has that
    /// font, and only measures text.
    pub fn fit_page_with(&self, limit: Size, pen: &dyn Pen) -> Size {
        space_page::trimmed(limit, |page| {
            let theme = Theme::new(pen.device(), page, self.text_size);
            self.needs(Ruler(pen), theme, page, limit)
        })
    }

    /// The page of this width that the drawing fills, with its text as `pen` measures it. Nothing
    /// is drawn, and the pen's own page does not matter.
    pub fn fit_width(&self, width: f64, pen: &mut dyn Pen) -> Size {
        let device = pen.device().clone();
        let fitted = adapted(pen, |pen| {
            let needs = |page| {
                self.needs(
                    Ruler(pen),
                    Theme::new(&device, page, self.text_size),
                    page,
                    page,
                )
            };
            Ok(page::of_width(width, needs))
        });
        fitted.unwrap_or(Size::new(width, width))
    }

    /// How much of `limit` the drawing takes, with the border of `page`.
    fn needs(&self, ruler: Ruler<'_>, theme: Theme, page: Size, limit: Size) -> Option<Size> {
        self.check().ok()?;
        let margin = theme.margin(page);
        let layout = Layout::new(self, ruler, theme, limit.to_rect().inset(-margin)).ok()?;
        Some(layout.bounds.inset(margin).size())
    }

    /// Draws on the whole of the pen's page, and leaves the pen unfinished.
    ///
    /// # Errors
    /// If the pen fails, the page is too small, or a setting is impossible.
    pub fn draw(&self, pen: &mut dyn Pen) -> Result<(), Error> {
        let page = pen.device().page();
        self.draw_in(pen, page.to_rect())
    }

    fn check(&self) -> Result<(), Error> {
        let is_positive = |it: f64| it > 0.0 && it.is_finite();
        let [low, high] = self.solid.bounds();
        let problem = if !self.camera().units.iter().all(|it| it.is_normal()) {
            "the lengths of the units are too large or too small".into()
        } else if !self
            .exaggeration
            .into_iter()
            .chain(self.text_size)
            .all(is_positive)
        {
            "the exaggeration and the size of text must be positive numbers".into()
        } else if let Some(layer) = &self.layer {
            return layer.check();
        } else if let Err(error) = self.levels.values(low[2], high[2]) {
            error.to_string()
        } else {
            return Ok(());
        };
        Err(Error::Parameter(problem))
    }

    fn camera(&self) -> Camera {
        let ([low, high], mut lengths) = (self.solid.bounds(), self.lengths);
        lengths[2] *= self.exaggeration.unwrap_or(1.0);
        let halves = [0, 1, 2].map(|k| (high[k] / 2.0 - low[k] / 2.0) * lengths[k].abs());
        let longest = halves.into_iter().fold(0.0, f64::max);
        Camera {
            centre: [0, 1, 2].map(|k| low[k].midpoint(high[k])),
            units: lengths.map(|length| {
                if longest > 0.0 {
                    longest / length
                } else {
                    length
                }
            }),
        }
    }

    pub(super) fn viewport(&self, scale: f64) -> Viewport {
        Viewport {
            camera: self.camera(),
            viewpoint: self.viewpoint,
            origin: Point::ZERO,
            scale,
        }
    }

    pub(super) fn placer(&self) -> impl Fn([f64; 3]) -> Place + use<> {
        let (camera, viewpoint, toward) =
            (self.camera(), self.viewpoint, self.viewpoint.direction());
        let largest = toward.into_iter().map(f64::abs).fold(0.0, f64::max);
        let toward = toward.map(|part| part / largest);
        let toward = times(toward, 1.0 / length(toward));
        move |position| {
            let reduced = camera.reduced(position);
            let [right, up] = viewpoint.project(reduced);
            [right, up, dot(reduced, toward)]
        }
    }

    pub(super) fn picture(&self) -> &Picture {
        self.picture.get_or_init(|| Picture::new(self))
    }

    /// Those of the level curves, ascending.
    pub(super) fn heights(&self) -> (Vec<f64>, Ties) {
        let [low, high] = self.solid.bounds();
        match self.layer.as_ref().map(ContourLayer::contours) {
            Some(contours) => (contours.levels().to_vec(), contours.ties()),
            None => (
                self.levels.values(low[2], high[2]).unwrap_or_default(),
                Ties::Below,
            ),
        }
    }

    /// The layer, without its bands where the device cannot shade.
    pub(super) fn layer_for(&self, theme: &Theme) -> Option<ContourLayer<'a>> {
        let layer = self.layer.clone()?;
        Some(match theme.device.has(Feature::Images) {
            true => layer,
            false => layer.with_fill(false).with_lines(true),
        })
    }
}

/// A hull's plan has x down the page. A lean to the south that no device can show turns it.
fn north_up(viewpoint: Viewpoint) -> Viewpoint {
    match viewpoint.direction() {
        [0.0, 0.0, z] => Viewpoint::new([0.0, -1e-30, z.signum()]).unwrap_or(viewpoint),
        _ => viewpoint,
    }
}

impl Panel for View<'_> {
    fn height(&self, pen: &mut dyn Pen, area: Rect, _: Insets) -> Result<f64, Error> {
        let (theme, size) = (
            Theme::new(pen.device(), area.size(), self.text_size),
            area.size(),
        );
        let needed = adapted(pen, |pen| Ok(self.needs(Ruler(pen), theme, size, size)))?;
        Ok(needed.unwrap_or(size).height)
    }

    fn draw_in(&self, pen: &mut dyn Pen, area: Rect) -> Result<(), Error> {
        self.check()?;
        let theme = Theme::new(pen.device(), area.size(), self.text_size);
        let within = area.inset(-theme.margin(area.size()));
        adapted(pen, |pen| {
            let layout =
                Layout::new(self, Ruler(pen), theme, within).map_err(|error| match error {
                    Error::NoRoom { .. } => Error::NoRoom {
                        width: area.width(),
                        height: area.height(),
                    },
                    other => other,
                })?;
            scene::draw(self, &layout, pen)
        })
    }
}
