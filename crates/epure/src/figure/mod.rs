//! Whole figures: layers on panels, and panels in rows.
//!
//! A [`Figure`] is built here or [read](Figure::read) from its file, and drawn by
//! [`Job::figure`](crate::Job::figure). The figure, each panel and each layer have [`Options`], and
//! the outer ones are defaults for the inner ones.
//!
//! ```
//! use epure::figure::{Figure, Layer, Panel};
//! use epure::{Format, Job, Options, Source};
//!
//! let panel = |title: &str, bands: &str| {
//!     let filled = Options::new().with_fill(true).with_zlabel("Warmth");
//!     Panel::new()
//!         .with_options(Options::new().with_title(title))
//!         .with_layer(Layer::contour(Source::formula(bands)).with_options(filled))
//!         .with_layer(Layer::curve("x^2 + y^2 = 1"))
//!         .with_layer(Layer::text("Origin", [0.0, 0.0]))
//! };
//! let figure = Figure::new()
//!     .with_options(Options::new().with_extent([-2.0, 2.0], [-2.0, 2.0]).with_size([41, 41]))
//!     .with_shared_key(true)
//!     .with_panel(panel("Morning", "x + y"))
//!     .with_panel(panel("Evening", "2x - y"));
//! let report = Job::figure(figure).with_output(Format::Hpgl).run()?;
//! assert!(report.notes().is_empty());
//! # Ok::<(), epure::Error>(())
//! ```

mod backdrops;
mod common;
mod compose;
mod defaults;
mod file;
mod keys;
mod layers;
mod lettering;
mod plan;
mod report;
mod scope;
mod shared;
mod text;
mod view;

use std::path::PathBuf;

pub(crate) use compose::run;
pub use keys::spelling;

use self::lettering::Coordinate;
use self::scope::Scope;
use crate::{Error, Options, Source};

/// The most panels in a figure.
const MAX_PANELS: usize = 100;

/// The most layers on a panel.
const MAX_LAYERS: usize = 100;

/// [`Panel`]s in rows, which are lettered if there are several.
#[derive(Debug, Default)]
#[must_use]
pub struct Figure {
    scope: Scope,
    panels: Vec<Panel>,
    panels_per_row: Option<usize>,
    has_shared_key: bool,
    is_unlettered: bool,
    /// The name of the file from which it was read, and its path if it has one.
    file: Option<(String, Option<PathBuf>)>,
}

impl Figure {
    /// With no panel yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a figure file. The paths in it start from the file's folder, or from the current one
    /// if the source is no file. No data is read yet.
    ///
    /// # Errors
    /// If the file cannot be read, or has a mistake, whose line the error names.
    pub fn read(source: impl Into<Source>) -> Result<Self, Error> {
        file::read(source.into())
    }

    /// Sets the options of the page and the device, and defaults for every panel. The title stands
    /// over all the panels.
    pub fn with_options(mut self, options: Options) -> Self {
        self.scope = Scope::new(options);
        self
    }

    /// Adds a panel, to the right of the last one or at the start of the next row.
    pub fn with_panel(mut self, panel: Panel) -> Self {
        self.panels.push(panel);
        self
    }

    /// Sets how many panels make a row. By default that is what makes the figure about square.
    pub fn with_panels_per_row(mut self, count: usize) -> Self {
        self.panels_per_row = Some(count);
        self
    }

    /// Sets whether all panels have the same levels and colours, and one key.
    pub fn with_shared_key(mut self, shared: bool) -> Self {
        self.has_shared_key = shared;
        self
    }

    /// Sets whether several panels are lettered a, b and so on, as they are by default.
    pub fn with_letters(mut self, letters: bool) -> Self {
        self.is_unlettered = !letters;
        self
    }
}

/// [`Layer`]s on one pair of axes, from the bottom up.
///
/// The first layer of contours, zones or curves sets the coordinate system and the frame; without
/// one, the first image or overlay does. The others are brought into that system.
#[derive(Debug, Default)]
#[must_use]
pub struct Panel {
    scope: Scope,
    layers: Vec<Layer>,
}

impl Panel {
    /// With no layer yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets its title, axes and projection, and defaults for its layers.
    pub fn with_options(mut self, options: Options) -> Self {
        self.scope.options = options;
        self
    }

    /// Takes back the figure's default for this option.
    pub fn without(mut self, option: &str) -> Self {
        self.scope.take_back(option);
        self
    }

    /// Adds a layer on top of the others.
    pub fn with_layer(mut self, layer: Layer) -> Self {
        self.layers.push(layer);
        self
    }
}

/// One thing on a [`Panel`], with its own data, system, levels and style.
#[derive(Debug)]
#[must_use]
pub struct Layer {
    scope: Scope,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    Contour(Source),
    Trace(Source),
    Curve(Source),
    /// The files are those of the option of that name, and this one before them.
    Overlay(Option<PathBuf>),
    Image(Option<PathBuf>),
    Text(String, [Coordinate; 2]),
}

impl Layer {
    /// What [`Job::contour`](crate::Job::contour) would draw.
    pub fn contour(source: impl Into<Source>) -> Self {
        Self::new(Kind::Contour(source.into()))
    }

    /// What [`Job::trace`](crate::Job::trace) would draw.
    pub fn trace(source: impl Into<Source>) -> Self {
        Self::new(Kind::Trace(source.into()))
    }

    /// What [`Job::curve`](crate::Job::curve) would draw.
    pub fn curve(equation: impl Into<String>) -> Self {
        Self::curves([equation])
    }

    /// What [`Job::curves`](crate::Job::curves) would draw.
    pub fn curves(equations: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let texts = equations.into_iter().map(Into::into).collect();
        Self::new(Kind::Curve(Source::of_formulas(texts)))
    }

    /// The points, lines and polygons of a file.
    pub fn overlay(path: impl Into<PathBuf>) -> Self {
        Self::new(Kind::Overlay(Some(path.into())))
    }

    /// A picture, or any other raster.
    pub fn image(path: impl Into<PathBuf>) -> Self {
        Self::new(Kind::Image(Some(path.into())))
    }

    /// Text, in which `$..$` is mathematics. Its place is in the coordinates of the
    /// panel's data, or in the system of its own option `crs`.
    pub fn text(text: impl Into<String>, at: [f64; 2]) -> Self {
        Self::new(Kind::Text(text.into(), at.map(Coordinate::Number)))
    }

    fn new(kind: Kind) -> Self {
        let scope = Scope::default();
        Self { scope, kind }
    }

    /// Sets its options.
    pub fn with_options(mut self, options: Options) -> Self {
        self.scope.options = options;
        self
    }

    /// Takes back the default that its panel or figure has for this option.
    pub fn without(mut self, option: &str) -> Self {
        self.scope.take_back(option);
        self
    }
}
