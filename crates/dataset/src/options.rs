//! How a file is to be read.

use epure_formats::delivery::Class;
use epure_formats::note::Mention;
use epure_formats::raster::{self, Pixels, RgbHeights, Selection, Time};
use epure_formats::table::{self, Decimal, Layout};
use epure_formats::{Crs, Input, Scaling, phrase};
use epure_mesh::{Diagonals, Duplicates};

use crate::{Error, Extent, MAX_BLUR, Period};

/// What a job needs its data to be.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Form {
    /// Whatever has level curves: a grid if the file holds one and no option asks for a mesh, an
    /// overhanging surface if it holds one, and else a mesh.
    #[default]
    Heights,
    /// A grid of pixels, which needs no column to close a seam. The options of meshes do not apply.
    Grid,
    /// A mesh. The samples of a grid count as points, so its gaps are bridged.
    Mesh,
    /// Points in space, in the order of the file. Only the options of tables apply.
    Points,
}

/// What to make of a file. By default, all is judged from the file.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    pub(crate) form: Form,
    pub(crate) density: bool,
    pub(crate) window: Option<Extent>,
    pub(crate) is_log: [bool; 2],
    pub(crate) crs: Option<Crs>,
    pub(crate) nodata: Option<f64>,
    z_scale: Option<f64>,
    z_offset: Option<f64>,
    pub(crate) period: Option<Period>,

    pub(crate) band: Option<usize>,
    pub(crate) time: Option<Time>,
    pub(crate) select: Vec<Selection>,
    pub(crate) variable: Option<String>,
    pub(crate) pixels: Pixels,
    pub(crate) rgb_heights: Option<RgbHeights>,
    pub(crate) blur: Option<f64>,
    pub(crate) extent: Option<Extent>,
    pub(crate) flip_y: bool,

    pub(crate) columns: Vec<String>,
    pub(crate) names: Option<String>,
    pub(crate) layout: Option<Layout>,
    pub(crate) decimal: Option<Decimal>,
    pub(crate) sheet: Option<String>,
    pub(crate) classes: Vec<Class>,

    pub(crate) triangles: Option<Input>,
    pub(crate) index_base: Option<u32>,
    pub(crate) breaklines: Option<Input>,
    pub(crate) boundary: Option<Input>,
    pub(crate) max_edge: Option<f64>,
    pub(crate) duplicates: Duplicates,
    pub(crate) diagonals: Option<Diagonals>,
    pub(crate) rescale: Option<bool>,
}

/// Setters of options that may be left out.
macro_rules! optional {
    ($($(#[$doc:meta])* $setter:ident($field:ident: $type:ty);)*) => {$(
        $(#[$doc])*
        pub fn $setter(mut self, $field: impl Into<Option<$type>>) -> Self {
            self.$field = $field.into();
            self
        }
    )*};
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Says what the data must be.
    pub fn with_form(mut self, form: Form) -> Self {
        self.form = form;
        self
    }

    /// Makes the data a grid of the [`Density`](crate::Density) of a table's x and y. A window only
    /// crops that grid: all points count.
    pub fn with_density(mut self, density: bool) -> Self {
        self.density = density;
        self
    }

    /// Crops a grid or a mesh to these ranges of x and y. Longitudes may be of any turn.
    pub fn with_window(mut self, x: [f64; 2], y: [f64; 2]) -> Self {
        self.window = Some(Extent::new(x, y));
        self
    }

    /// Says whether x is logarithmic, and y. Such data is triangulated and traced in its
    /// [`LogPlane`](crate::LogPlane). This applies to [`Form::Heights`] and [`Form::Grid`].
    pub fn with_log_axes(mut self, is_log: [bool; 2]) -> Self {
        self.is_log = is_log;
        self
    }

    /// Says where the first and last column and row lie, for a grid whose file does not.
    pub fn with_extent(mut self, x: [f64; 2], y: [f64; 2]) -> Self {
        self.extent = Some(Extent::new(x, y));
        self
    }

    /// Says where the first and last samples lie, for a [`Volume`](crate::Volume) whose file does not.
    pub fn with_box(mut self, x: [f64; 2], y: [f64; 2], z: [f64; 2]) -> Self {
        self.extent = Some(Extent::new(x, y).with_z(z));
        self
    }

    /// Chooses the variable of a NetCDF file, or the array of an `.npz` archive.
    pub fn with_variable(mut self, name: impl Into<String>) -> Self {
        self.variable = Some(name.into());
        self
    }

    /// Cuts further dimensions of a NetCDF variable or a volume, each nearest a value of its coordinate.
    pub fn with_select(mut self, selections: impl IntoIterator<Item = Selection>) -> Self {
        self.select = selections.into_iter().collect();
        self
    }

    /// Says what value a coloured pixel has.
    pub fn with_pixels(mut self, pixels: Pixels) -> Self {
        self.pixels = pixels;
        self
    }

    /// Reverses the rows of a matrix or image.
    pub fn with_flip_y(mut self, flip: bool) -> Self {
        self.flip_y = flip;
        self
    }

    /// Chooses a table's columns of x, y and z, by name or by number from 1; or the attribute that
    /// holds the values of features.
    pub fn with_columns<S: Into<String>>(mut self, columns: impl IntoIterator<Item = S>) -> Self {
        self.columns = columns.into_iter().map(Into::into).collect();
        self
    }

    /// Chooses the column that names the points, for [`Form::Points`].
    pub fn with_names(mut self, column: impl Into<String>) -> Self {
        self.names = Some(column.into());
        self
    }

    /// Chooses the sheet of a workbook, by name or by number from 1.
    pub fn with_sheet(mut self, sheet: impl Into<String>) -> Self {
        self.sheet = Some(sheet.into());
        self
    }

    /// Chooses the classes of lidar points. With none it is ground, if the cloud has any.
    pub fn with_classes(mut self, classes: impl IntoIterator<Item = Class>) -> Self {
        self.classes = classes.into_iter().collect();
        self
    }

    /// Says what to make of points at the same position.
    pub fn with_duplicates(mut self, rule: Duplicates) -> Self {
        self.duplicates = rule;
        self
    }

    optional! {
        /// Names the coordinate system, in place of the file's. The data is not moved.
        with_crs(crs: Crs);
        /// Declares the value that marks a missing sample, in place of the file's.
        with_nodata(nodata: f64);
        /// Multiplies the values, and the heights of breaklines.
        with_z_scale(z_scale: f64);
        /// Adds to the values, after the scale.
        with_z_offset(z_offset: f64);
        /// Says whether the values, once scaled, wrap round, in place of the file.
        with_period(period: Period);
        /// Reads the colours of a picture as heights.
        with_rgb_heights(rgb_heights: RgbHeights);
        /// Blurs a raster by a Gaussian with this standard deviation, in cells, which ignores
        /// missing samples. Directions are blurred as unit vectors, and of classes the commonest wins.
        with_blur(blur: f64);
        /// Chooses the band, colour channel or other layer, from 1.
        with_band(band: usize);
        /// Chooses a step of the time axis, or the band where there is none.
        with_time(time: Time);
        /// Says whether to triangulate as if x and y had the same range.
        with_rescale(rescale: bool);
        /// Says whether the rows of a table are points, or those of a matrix.
        with_layout(layout: Layout);
        /// Says which decimal mark the tables have.
        with_decimal(decimal: Decimal);
        /// Gives a table of triangles, three point numbers a row, instead of triangulating.
        with_triangles(triangles: Input);
        /// Says which number the first point has in the table of triangles.
        with_index_base(index_base: u32);
        /// Gives a file of lines, with heights, that no triangle may cross.
        with_breaklines(breaklines: Input);
        /// Gives a file of polygons, to which the surface is cut.
        with_boundary(boundary: Input);
        /// Leaves out triangles with an edge longer than this.
        with_max_edge(max_edge: f64);
        /// Splits each cell of a grid into two triangles.
        with_diagonals(diagonals: Diagonals);
    }

    /// Refuses what no file could satisfy.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.band == Some(0) {
            let cause = phrase![Mention::Option("band"), " counts from 1"];
            return Err(Error::options("", cause));
        }
        let [scale, offset] = [self.z_scale.unwrap_or(1.0), self.z_offset.unwrap_or(0.0)];
        let is_period = |period| matches!(period, Period::Of(it) if it > 0.0 && it < f64::INFINITY);
        let (option, rule) = match self.period {
            _ if !scale.is_normal() => ("z_scale", " must be finite, and not 0"),
            _ if !offset.is_finite() => ("z_offset", " must be finite"),
            _ if self.blur.is_some_and(|it| !(it > 0.0 && it <= MAX_BLUR)) => {
                ("blur", " must be more than 0, and at most 250")
            }
            Some(period) if period != Period::None && !is_period(period) => {
                ("period", " must be finite, and more than 0")
            }
            _ => return Ok(()),
        };
        Err(Error::options("", phrase![Mention::Option(option), rule]))
    }

    /// That of the blur, if there is to be one and it reaches another sample.
    pub(crate) fn sigma(&self) -> Option<f64> {
        (self.blur).filter(|&it| crate::blur::reach(it) > 0 && !self.density)
    }

    pub(crate) fn scaling(&self) -> Scaling {
        Scaling::new(self.z_scale.unwrap_or(1.0), self.z_offset.unwrap_or(0.0))
    }

    /// The period of the scaled values, for a file that says `stated` of its own.
    pub(crate) fn period_for(&self, stated: Option<f64>) -> Option<f64> {
        match self.period {
            Some(Period::Of(period)) => Some(period),
            Some(Period::None) => None,
            None => stated.map(|it| Scaling::new(self.scaling().scale().abs(), 0.0).apply(it)),
        }
    }

    /// The same, in the file's own unit.
    pub(crate) fn stored_period(&self, stated: Option<f64>) -> Option<f64> {
        Some(self.period_for(stated)? / self.scaling().scale().abs())
    }

    pub(crate) fn has_log_axis(&self) -> bool {
        matches!(self.form, Form::Heights | Form::Grid) && self.is_log.contains(&true)
    }

    /// Whether any option asks for a mesh.
    pub(crate) fn shapes_mesh(&self) -> bool {
        let files = [&self.triangles, &self.breaklines, &self.boundary];
        files.iter().any(|file| file.is_some())
            || self.max_edge.is_some()
            || self.diagonals.is_some()
    }

    /// Whether any option says that the file lists points.
    pub(crate) fn asks_for_columns(&self) -> bool {
        !self.columns.is_empty() || self.layout == Some(Layout::Points)
    }

    /// An option that is set, and that points in a table cannot satisfy.
    pub(crate) fn for_layers_only(&self) -> Option<&'static str> {
        let band = self.band.map(|_| "band");
        band.or(self.time.as_ref().map(|_| "time"))
    }

    pub(crate) fn for_raster(&self) -> raster::Options {
        let mut options = raster::Options::new()
            .with_nodata(self.nodata)
            .with_band(self.band.map(|band| band.saturating_sub(1)))
            .with_time(self.time.clone())
            .with_pixels(self.pixels)
            .with_rgb_heights(self.rgb_heights)
            .with_flip_y(self.flip_y)
            .with_positions_on_globe(true)
            .with_crs(self.crs.clone());
        let selections = self.select.iter().cloned();
        options = selections.fold(options, raster::Options::with_selection);
        if let Some(name) = &self.variable {
            options = options.with_variable(name);
        }
        match self.extent {
            Some(extent) => options.with_extent(extent.x(), extent.y()),
            None => options,
        }
    }

    pub(crate) fn for_table(&self) -> table::Options {
        let mut options = self
            .for_further_table()
            .with_columns(&self.columns)
            .with_layout(self.layout)
            .with_nodata(self.nodata);
        if let Some(column) = &self.names {
            options = options.with_names(column);
        }
        match &self.sheet {
            Some(sheet) => options.with_sheet(sheet),
            None => options,
        }
    }

    /// For a table such as the triangles, which was saved in the same way as the points.
    pub(crate) fn for_further_table(&self) -> table::Options {
        table::Options::new().with_decimal(self.decimal)
    }
}
