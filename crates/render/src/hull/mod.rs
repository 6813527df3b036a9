//! The *épure* of a convex hull: aligned views, with seen edges solid and hidden ones dotted.
//!
//! ```
//! use epure_hull3d::{Hull, Viewpoint};
//! use epure_pen::{Device, Pen, Recorder, kurbo::Size};
//! use epure_render::hull::{Epure, Projection};
//!
//! let points = [[0., 0., 0.], [4., 1., 0.], [1., 5., 1.], [2., 2., 4.], [2., 2., 1.]];
//! let hull = Hull::new(&points)?;
//! let askew = Projection::Axonometric(Viewpoint::from_angles(30.0, 20.0)?);
//! let epure = Epure::new(&hull, &points)
//!     .with_views([Projection::Elevation, Projection::Plan, askew])
//!     .with_title("A tetrahedron");
//!
//! // Any back end will do in place of the recorder.
//! let mut pen = Recorder::new(Device::new(epure.fit_page(Size::new(180.0, 230.0)), 0.025));
//! epure.draw(&mut pen)?;
//! pen.finish()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod axes;
mod labels;
mod layout;
mod look;
mod picture;
mod scene;
mod segments;
mod space;

use epure_hull3d::{Hull, Viewpoint};
use epure_pen::{Color, Pen};
use kurbo::{Rect, Size};

use crate::line_choice::LineChoice;
use crate::sketch::adapted;
use crate::text::{Ruler, estimator};
use crate::theme::Theme;
use crate::{Error, Panel, Text, page};
use layout::Layout;
use space::Space;

/// The most views in one drawing.
pub const MAX_VIEWS: usize = 12;

/// One view in an [`Epure`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Projection {
    /// From +x: y to the right, z up.
    Elevation,
    /// From +z, drawn below the elevation: y to the right, x down.
    Plan,
    /// From -y, drawn to the right of the elevation: x to the right, z up.
    Side,
    /// From any direction, with a small set of axes to show which.
    Axonometric(Viewpoint),
}

impl Projection {
    /// `elevation`, `plan`, `side` or `axonometric`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Elevation => "elevation",
            Self::Plan => "plan",
            Self::Side => "side",
            Self::Axonometric(_) => "axonometric",
        }
    }

    /// Where the hull is seen from.
    pub fn viewpoint(&self) -> Viewpoint {
        match self {
            Self::Elevation => Viewpoint::ELEVATION,
            Self::Plan => Viewpoint::PLAN,
            Self::Side => Viewpoint::SIDE,
            Self::Axonometric(viewpoint) => *viewpoint,
        }
    }

    /// The name as a heading.
    fn heading(&self) -> String {
        let (first, rest) = self.name().split_at(1);
        first.to_ascii_uppercase() + rest
    }
}

/// Views of a hull and its cloud at one scale, so that a point's images lie on one line.
///
/// The outline is heavier than other edges, and no edge is drawn over another. Vertices and inner
/// points have different marks. Every point is labelled where there is room; in a large cloud the
/// outline's vertices come first, and no two labels ever meet.
#[derive(Debug, Clone)]
#[must_use]
pub struct Epure<'a> {
    hull: &'a Hull,
    points: &'a [[f64; 3]],
    views: Vec<Projection>,
    numbers: Option<&'a [usize]>,
    names: Option<&'a [String]>,
    title: Text,
    axis_labels: [Text; 3],
    min_bend: f64,
    text_size: Option<f64>,
    headings: bool,
    labels: bool,
    hidden_edges: bool,
    inner_points: bool,
    is_stretched: bool,
    bare: bool,
    keyless: bool,
    choice: LineChoice,
}

impl<'a> Epure<'a> {
    /// The elevation and the plan of `hull`, which was made from `points`.
    pub fn new(hull: &'a Hull, points: &'a [[f64; 3]]) -> Self {
        Self {
            hull,
            points,
            views: vec![Projection::Elevation, Projection::Plan],
            numbers: None,
            names: None,
            title: Text::default(),
            axis_labels: ["x", "y", "z"].map(Text::from),
            min_bend: 0.0,
            text_size: None,
            headings: true,
            labels: true,
            hidden_edges: true,
            inner_points: true,
            is_stretched: false,
            bare: false,
            keyless: false,
            choice: LineChoice::default(),
        }
    }

    /// Whether each view has its name above it, as it has by default.
    pub fn with_headings(mut self, headings: bool) -> Self {
        self.headings = headings;
        self
    }

    /// Chooses the views. One that is given twice is drawn once.
    pub fn with_views(mut self, views: impl IntoIterator<Item = Projection>) -> Self {
        self.views.clear();
        for view in views {
            if self.views.len() <= MAX_VIEWS && !self.views.contains(&view) {
                self.views.push(view);
            }
        }
        self
    }

    /// Gives each point the number to label it with. By default they are counted from 1.
    pub fn with_numbers(mut self, numbers: &'a [usize]) -> Self {
        self.numbers = Some(numbers);
        self
    }

    /// Gives each point a name to label it with. Where that is empty, its number stands.
    pub fn with_names(mut self, names: &'a [String]) -> Self {
        self.names = Some(names);
        self
    }

    /// Sets the title above the views.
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
        self.axis_labels[0] = label.into();
        self
    }

    /// Names the y axis.
    pub fn with_ylabel(self, label: impl Into<String>) -> Self {
        self.with_rich_ylabel(label.into())
    }

    /// As [`with_ylabel`](Self::with_ylabel), for [`Text`] that may hold mathematics.
    pub fn with_rich_ylabel(mut self, label: impl Into<Text>) -> Self {
        self.axis_labels[1] = label.into();
        self
    }

    /// Names the z axis.
    pub fn with_zlabel(self, label: impl Into<String>) -> Self {
        self.with_rich_zlabel(label.into())
    }

    /// As [`with_zlabel`](Self::with_zlabel), for [`Text`] that may hold mathematics.
    pub fn with_rich_zlabel(mut self, label: impl Into<Text>) -> Self {
        self.axis_labels[2] = label.into();
        self
    }

    /// Leaves out edges whose faces meet at less than this many degrees, such as those that
    /// rounded coordinates put across the flat faces of a CAD part. The outline stays whole.
    pub fn with_min_bend(mut self, degrees: f64) -> Self {
        self.min_bend = degrees;
        self
    }

    /// Sets the em of ordinary text. By default it suits the page.
    pub fn with_text_size(mut self, millimetres: f64) -> Self {
        self.text_size = Some(millimetres);
        self
    }

    /// With `false`, points are not labelled.
    pub fn with_labels(mut self, labels: bool) -> Self {
        self.labels = labels;
        self
    }

    /// With `false`, hidden edges are left out instead of dotted.
    pub fn with_hidden_edges(mut self, hidden_edges: bool) -> Self {
        self.hidden_edges = hidden_edges;
        self
    }

    /// With `false`, only vertices are marked.
    pub fn with_inner_points(mut self, inner_points: bool) -> Self {
        self.inner_points = inner_points;
        self
    }

    /// Sets whether the kinds of edge and point have a key.
    pub fn with_key(mut self, key: bool) -> Self {
        self.keyless = !key;
        self
    }

    /// Sets the width of seen edges in millimetres, from a quarter of a point. The outline and
    /// the dots of hidden edges are wider in proportion.
    pub fn with_line_width(mut self, millimetres: f64) -> Self {
        self.choice.set_width(millimetres);
        self
    }

    /// Sets the colour of all edges.
    pub fn with_line_color(mut self, color: Color) -> Self {
        self.choice.color = Some(color);
        self
    }

    /// With `true`, each axis has a scale of its own, at which the hull is as long as along the
    /// others. That suits axes in different units. By default all have one scale.
    pub fn with_free_aspect(mut self, free: bool) -> Self {
        self.is_stretched = free;
        self
    }

    /// With `true`, draws the edges and the points and nothing else.
    pub fn with_bare(mut self, bare: bool) -> Self {
        self.bare = bare;
        self
    }

    /// The page that the drawing fills: `limit`, with its width or its height trimmed.
    pub fn fit_page(&self, limit: Size) -> Size {
        self.fit_page_with(limit, &estimator(limit))
    }

    /// As [`fit_page`](Self::fit_page), for a font other than the built-in one: `pen` has that
    /// font, and only measures text.
    pub fn fit_page_with(&self, limit: Size, pen: &dyn Pen) -> Size {
        let Ok(space) = self.check().and_then(|()| Space::around(self)) else {
            return limit;
        };
        crate::space_page::trimmed(limit, |page| {
            let theme = Theme::new(pen.device(), page, self.text_size);
            let margin = theme.margin(page);
            let within = limit.to_rect().inset(-margin);
            let layout = Layout::new(self, &space, Ruler(pen), theme, within).ok()?;
            Some(layout.bounds.inset(margin).size())
        })
    }

    /// The page of this width that the drawing fills, with its text as `pen` measures it. Nothing
    /// is drawn, and the pen's own page does not matter.
    pub fn fit_width(&self, width: f64, pen: &mut dyn Pen) -> Size {
        let device = pen.device().clone();
        let fitted = adapted(pen, |pen| {
            self.check()?;
            let space = Space::around(self)?;
            Ok(page::of_width(width, |page| {
                let theme = Theme::new(&device, page, self.text_size);
                let margin = theme.margin(page);
                let within = page.to_rect().inset(-margin);
                let layout = Layout::new(self, &space, Ruler(pen), theme, within).ok()?;
                Some(layout.bounds.inset(margin).size())
            }))
        });
        fitted.unwrap_or(Size::new(width, width))
    }

    /// Draws on the whole of the pen's page, and leaves the pen unfinished.
    ///
    /// # Errors
    /// If the pen fails, the page is too small, there is no view or more than [`MAX_VIEWS`], or
    /// the points, numbers or names are not those of the hull.
    pub fn draw(&self, pen: &mut dyn Pen) -> Result<(), Error> {
        let page = pen.device().page();
        self.draw_in(pen, page.to_rect())
    }

    fn check(&self) -> Result<(), Error> {
        let count = self.hull.point_count();
        let lists = [
            ("points", Some(self.points.len())),
            ("numbers", self.numbers.map(<[_]>::len)),
            ("names", self.names.map(<[_]>::len)),
        ];
        for (things, given) in lists {
            if let Some(given) = given.filter(|&given| given != count) {
                return Err(Error::Parameter(format!(
                    "the hull was made from {count} points, but {given} {things} were given"
                )));
            }
        }
        if !(1..=MAX_VIEWS).contains(&self.views.len()) {
            return Err(Error::Parameter(format!(
                "a drawing takes from 1 to {MAX_VIEWS} views"
            )));
        }
        if self
            .text_size
            .is_some_and(|size| !(size > 0.0 && size.is_finite()))
        {
            return Err(Error::Parameter(
                "the size of text must be a positive number".into(),
            ));
        }
        Ok(())
    }

    fn has_labels(&self) -> bool {
        self.labels && !self.bare
    }

    /// How many points may be marked.
    fn shown_points(&self) -> usize {
        if self.inner_points {
            self.points.len()
        } else {
            self.hull.vertices().len()
        }
    }

    fn label(&self, point: usize) -> String {
        match self.names.map(|names| names[point].trim()) {
            Some(name) if !name.is_empty() => name.to_owned(),
            _ => self
                .numbers
                .map_or(point + 1, |numbers| numbers[point])
                .to_string(),
        }
    }
}

impl Panel for Epure<'_> {
    fn draw_in(&self, pen: &mut dyn Pen, area: Rect) -> Result<(), Error> {
        self.check()?;
        let space = Space::around(self)?;
        let theme = Theme::new(pen.device(), area.size(), self.text_size);
        let within = area.inset(-theme.margin(area.size()));
        adapted(pen, |pen| {
            let layout =
                Layout::new(self, &space, Ruler(pen), theme, within).map_err(
                    |error| match error {
                        Error::NoRoom { .. } => Error::NoRoom {
                            width: area.width(),
                            height: area.height(),
                        },
                        other => other,
                    },
                )?;
            scene::draw(self, &space, &layout, pen)
        })
    }
}
