//! Layers of contours, curves, zones, points and text on one pair of axes.
//!
//! ```
//! use epure_iso::{Grid, Levels};
//! use epure_pen::{Device, Pen, Recorder, kurbo::Size};
//! use epure_render::map::{ContourLayer, Map, PointLayer, TextLayer};
//!
//! let heights = [1.0, 2.0, 1.0, 2.0, 9.0, 3.0, 1.0, 4.0, 2.0];
//! let contours = Grid::new(&heights[..], 3, 3)?.contours(&Levels::interval(1.0))?;
//! let map = Map::new()
//!     .with_title("A hill")
//!     .with_zlabel("Height (m)")
//!     .with_layer(ContourLayer::new(&contours).with_fill(true))
//!     .with_layer(PointLayer::new(&[[0.3, 1.7]]))
//!     .with_layer(TextLayer::new("Well", [0.3, 1.6]));
//!
//! // A journal's column is 85 mm wide; the page is as tall as the map needs.
//! let page = map.fit_page(Size::new(85.0, 200.0));
//! let mut pen = Recorder::new(Device::new(page, 0.025));
//! map.draw(&mut pen)?;
//! pen.finish()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod annotation;
#[cfg(feature = "globe")]
mod atlas;
mod axes;
mod backdrop;
mod bands;
mod bar;
mod contour;
mod contour_lines;
mod contour_style;
mod contrast;
mod cover;
mod curves;
mod custom;
mod features;
mod graduation;
#[cfg_attr(not(feature = "globe"), allow(dead_code))]
mod graticule;
#[cfg(feature = "hull3d")]
mod in_space;
mod key;
mod labels;
mod ladder;
mod layer;
mod layout;
mod marks;
mod naming;
#[cfg(feature = "globe")]
mod net;
mod overlay;
mod palette;
mod panels;
#[cfg(feature = "globe")]
mod projected;
mod raster;
mod scale_bar;
mod scales;
mod scene;
mod shade;
mod shapes;
mod spots;
mod steps;
mod surround;
mod tags;
mod track;
mod true_scale;
mod view;
mod window;
mod zones;

use std::sync::Arc;

use epure_pen::Pen;
use kurbo::{Insets, Rect, Size};

#[cfg(feature = "hull3d")]
pub(crate) use {contour_style::SIENNA, track::thin};

pub use crate::theme::Theme;
pub use crate::ticks::dates::{Timeline, UnixDays};
#[cfg(feature = "globe")]
pub use atlas::AtlasLayer;
pub use contour::{ContourLayer, Quantity};
pub use curves::CurveLayer;
pub use custom::{Canvas, CustomLayer, LegendEntry};
pub use features::{Feature, FeatureLayer, Tally};
pub use layer::Layer;
pub use marks::{PointLayer, TextLayer};
pub use panels::Panels;
pub use raster::RasterLayer;
pub use scales::{Notation, Scale};
pub use shapes::PathLayer;
pub use spots::SpotLayer;
pub use steps::{cyclic_index_levels, index_interval, index_levels};
pub use zones::ZoneLayer;

use crate::sketch::adapted;
use crate::text::{Ruler, estimator};
use crate::{Colormap, Error, Panel, Text, page};
use layout::{Layout, Room};

/// The longest side of a map's page, in millimetres.
pub const MAX_SIDE: f64 = 20_000.0;

/// What a map's coordinates measure.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Coordinates {
    /// Plain numbers.
    #[default]
    Plain,
    /// Longitude and latitude. They are written as 84°15′W, and east-west distances are shortened
    /// by the cosine of the middle latitude.
    Degrees,
    /// Metres, so that a scale bar can be marked in metres or kilometres.
    Metres,
}

/// How the scales of the two axes relate.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Aspect {
    /// True, unless one side would be over 25 times the other, or the axes are unlike: one is
    /// logarithmic, or has dates, or alone has degrees.
    #[default]
    Auto,
    /// One scale for both axes, so that a circle is round.
    True,
    /// Whatever fills the page, for axes in different units.
    Free,
}

/// How the labels along lines read.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Labels {
    /// Never upside down.
    #[default]
    Upright,
    /// With higher ground above them, as on a topographic map.
    Uphill,
    /// There are none.
    None,
}

/// [`Layer`]s within a frame, with axes, a title and a key.
///
/// Margins follow from the measured text, so nothing is clipped and no two pieces of text meet.
/// Type and lines have physical sizes, and detail finer than the device shows is not written.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Map<'a> {
    layers: Vec<Layer<'a>>,
    title: Text,
    xlabel: Text,
    ylabel: Text,
    zlabel: Text,
    window: Option<Rect>,
    projection: Option<Arc<dyn graticule::Projected>>,
    ground: Option<Arc<dyn graticule::Ground>>,
    coordinates: Coordinates,
    aspect: Aspect,
    labels: Labels,
    colormap: Option<Colormap>,
    text_size: Option<f64>,
    y_down: bool,
    scales: scales::Scales,
    scale_bar: bool,
    true_scale: Option<true_scale::TrueScale>,
    bare: bool,
}

impl<'a> Map<'a> {
    /// A map with no layer yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a layer on top of the others: one of this module's, or a reference to a
    /// [`CustomLayer`].
    pub fn with_layer(mut self, layer: impl Into<Layer<'a>>) -> Self {
        self.layers.push(layer.into());
        self
    }

    /// Adds a layer beneath the others.
    pub fn with_layer_below(mut self, layer: impl Into<Layer<'a>>) -> Self {
        self.layers.insert(0, layer.into());
        self
    }

    /// Sets the title. Like the labels, it wraps where it must and at a newline.
    pub fn with_title(self, title: impl Into<String>) -> Self {
        self.with_rich_title(title.into())
    }

    /// As [`with_title`](Self::with_title), for [`Text`] that may hold mathematics.
    pub fn with_rich_title(mut self, title: impl Into<Text>) -> Self {
        self.title = title.into();
        self
    }

    /// Names the x axis.
    pub fn with_xlabel(self, label: impl Into<String>) -> Self {
        self.with_rich_xlabel(label.into())
    }

    /// As [`with_xlabel`](Self::with_xlabel), for [`Text`] that may hold mathematics.
    pub fn with_rich_xlabel(mut self, label: impl Into<Text>) -> Self {
        self.xlabel = label.into();
        self
    }

    /// Names the y axis.
    pub fn with_ylabel(self, label: impl Into<String>) -> Self {
        self.with_rich_ylabel(label.into())
    }

    /// As [`with_ylabel`](Self::with_ylabel), for [`Text`] that may hold mathematics.
    pub fn with_rich_ylabel(mut self, label: impl Into<Text>) -> Self {
        self.ylabel = label.into();
        self
    }

    /// Names the values: on the colour bar, else below the map or over the legend.
    pub fn with_zlabel(self, label: impl Into<String>) -> Self {
        self.with_rich_zlabel(label.into())
    }

    /// As [`with_zlabel`](Self::with_zlabel), for [`Text`] that may hold mathematics.
    pub fn with_rich_zlabel(mut self, label: impl Into<Text>) -> Self {
        self.zlabel = label.into();
        self
    }

    /// Shows only this part of the data. By default the frame takes in all layers.
    pub fn with_window(mut self, x: [f64; 2], y: [f64; 2]) -> Self {
        self.window = Some(Rect::new(x[0], y[0], x[1], y[1]));
        self
    }

    /// Says what the coordinates measure.
    pub fn with_coordinates(mut self, coordinates: Coordinates) -> Self {
        self.coordinates = coordinates;
        self
    }

    /// Sets how the scales of the axes relate.
    pub fn with_aspect(mut self, aspect: Aspect) -> Self {
        self.aspect = aspect;
        self
    }

    /// Sets whether y grows down the page, as depths and the rows of an image do.
    pub fn with_y_down(mut self, y_down: bool) -> Self {
        self.y_down = y_down;
        self
    }

    /// Sets how the labels along lines read, or that there are none.
    pub fn with_labels(mut self, labels: Labels) -> Self {
        self.labels = labels;
        self
    }

    /// Sets the colours of bands, curve families and zones, and of contours that have no bands.
    pub fn with_colormap(mut self, colormap: Colormap) -> Self {
        self.colormap = Some(colormap);
        self
    }

    /// Sets the em of ordinary text in millimetres (a point is 0.353 mm), as far as the device can
    /// show it and the page has room. By default it is 7 points in a column and 9 on A4.
    pub fn with_text_size(mut self, millimetres: f64) -> Self {
        self.text_size = Some(millimetres);
        self
    }

    /// Sets whether there is a scale bar below the map.
    pub fn with_scale_bar(mut self, scale_bar: bool) -> Self {
        self.scale_bar = scale_bar;
        self
    }

    /// Sets whether to draw all the geometry and nothing else: no frame, text, tick or gap.
    pub fn with_bare(mut self, bare: bool) -> Self {
        self.bare = bare;
        self
    }

    /// The page that the map fills: `limit`, with its width or its height trimmed. At a
    /// [true scale](Self::with_true_scale) it is as large as that takes.
    pub fn fit_page(&self, limit: Size) -> Size {
        self.fit_page_with(limit, &estimator(limit))
    }

    /// As [`fit_page`](Self::fit_page), for a font other than the built-in one: `pen` has that
    /// font, and only measures text.
    pub fn fit_page_with(&self, limit: Size, pen: &dyn Pen) -> Size {
        if let Ok(Some(page)) = self.true_page(Ruler(pen)) {
            return page;
        }
        let mut page = limit;
        // Sizes of type and margins depend on the page, so the second round corrects the first.
        for _ in 0..2 {
            let room = Room {
                trimmed: Some(page),
                ..Room::within(limit.to_rect())
            };
            if let Ok(layout) = Layout::new(self, Ruler(pen), room) {
                let needed = layout.bounds().inset(layout.theme.margin(page)).size();
                let trim = |needed: f64, limit: f64| match limit - needed {
                    ..1.5 => limit,
                    _ => needed.ceil(),
                };
                page = Size::new(
                    trim(needed.width, limit.width),
                    trim(needed.height, limit.height),
                );
            }
        }
        page
    }

    /// The page of this width that the map fills, with its text as `pen` measures it. Nothing is
    /// drawn, and the pen's own page does not matter.
    pub fn fit_width(&self, width: f64, pen: &mut dyn Pen) -> Size {
        let is_free = window::window(self).is_ok_and(|it| window::shape(self, it).is_none());
        let fitted = adapted(pen, |pen| {
            if let Some(page) = self.true_page(Ruler(pen))? {
                return Ok(Size::new(width, page.height));
            }
            let needed = |room: Room| {
                let layout = Layout::new(self, Ruler(pen), room).ok()?;
                let margin = layout
                    .theme
                    .margin(room.trimmed.unwrap_or(room.area.size()));
                Some(layout.bounds().inset(margin).size())
            };
            if !is_free {
                return Ok(page::of_width(width, |it| {
                    needed(Room::within(it.to_rect()))
                }));
            }
            // A free frame fills any page, so the height that its usual shape needs will do.
            let square = Size::new(width, width);
            let room = Room {
                trimmed: Some(square),
                ..Room::within(Size::new(width, page::TALLEST).to_rect())
            };
            Ok(needed(room).map_or(square, |it| Size::new(width, it.height.ceil())))
        });
        fitted.unwrap_or(Size::new(width, width))
    }

    /// Draws on the whole of the pen's page, and leaves the pen unfinished.
    ///
    /// # Errors
    /// If the pen fails, the window has no area, or the page is too small for the text.
    pub fn draw(&self, pen: &mut dyn Pen) -> Result<(), Error> {
        let page = pen.device().page();
        self.draw_in(pen, page.to_rect())
    }

    fn draw_within(&self, pen: &mut dyn Pen, room: Room) -> Result<(), Error> {
        adapted(pen, |pen| {
            // Margins that suit other panels are given up if they leave this one no room.
            let layout = Layout::new(self, Ruler(pen), room)
                .or_else(|_| Layout::new(self, Ruler(pen), Room::within(room.area)));
            match layout {
                Err(error @ Error::NoRoom { .. }) => {
                    let (page, needed) = (room.area.size(), self.true_page(Ruler(pen))?);
                    Err(needed.map_or(error, |needed| Error::PageTooSmall { page, needed }))
                }
                layout => layout?.draw(self, pen).map(drop),
            }
        })
    }
}

impl Panel for Map<'_> {
    fn draw_in(&self, pen: &mut dyn Pen, area: Rect) -> Result<(), Error> {
        self.draw_within(pen, Room::within(area))
    }

    fn margins(&self, pen: &mut dyn Pen, area: Rect) -> Result<Option<Insets>, Error> {
        adapted(pen, |pen| {
            let layout = Layout::new(self, Ruler(pen), Room::aligned(area, Insets::ZERO))?;
            Ok(Some(layout.bounds() - layout.view.frame))
        })
    }

    fn height(&self, pen: &mut dyn Pen, area: Rect, margins: Insets) -> Result<f64, Error> {
        adapted(pen, |pen| {
            let layout = Layout::new(self, Ruler(pen), Room::aligned(area, margins));
            Ok(layout.map_or(area.height(), |layout| {
                let extent = layout.bounds().union(layout.view.frame + margins);
                extent.height() + 2.0 * layout.theme.margin(area.size())
            }))
        })
    }

    fn draw_aligned(&self, pen: &mut dyn Pen, area: Rect, margins: Insets) -> Result<(), Error> {
        self.draw_within(pen, Room::aligned(area, margins))
    }
}
