//! What the features of a file have in common, and the values of each.

use std::fmt;
use std::sync::Arc;

use epure_iso::Placement;

use crate::Crs;
use crate::digits::{push_integer, push_real};
use crate::raster::Header;

/// The type of a property.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FieldType {
    /// An `f64`.
    Real,
    /// An `i64`.
    Integer,
    /// True or false.
    Boolean,
    /// A string.
    Text,
}

/// The value of a property. Made with `into` from a number, a `bool`, a `&str` or an `Option`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// No value. NaN and infinities are written as this too.
    Null,
    /// A number.
    Real(f64),
    /// A whole number.
    Integer(i64),
    /// True or false.
    Boolean(bool),
    /// A string.
    Text(&'a str),
}

impl Value<'_> {
    pub(super) fn number(self) -> Option<f64> {
        match self {
            Self::Real(value) if value.is_finite() => Some(value),
            Self::Integer(value) => Some(value as f64),
            _ => None,
        }
    }

    /// Appends the value, as a text format with this `null` and this way to `quote` spells it.
    pub(super) fn push(self, out: &mut Vec<u8>, null: &str, quote: fn(&mut Vec<u8>, &str)) {
        match self {
            Self::Real(value) if value.is_finite() => push_real(out, value),
            Self::Null | Self::Real(_) => out.extend_from_slice(null.as_bytes()),
            Self::Integer(value) => push_integer(out, value),
            Self::Boolean(true) => out.extend_from_slice(b"true"),
            Self::Boolean(false) => out.extend_from_slice(b"false"),
            Self::Text(text) => quote(out, text),
        }
    }
}

impl From<f64> for Value<'_> {
    fn from(value: f64) -> Self {
        Self::Real(value)
    }
}

impl From<i64> for Value<'_> {
    fn from(value: i64) -> Self {
        Self::Integer(value)
    }
}

impl From<usize> for Value<'_> {
    fn from(value: usize) -> Self {
        i64::try_from(value).map_or(Self::Real(value as f64), Self::Integer)
    }
}

impl From<bool> for Value<'_> {
    fn from(value: bool) -> Self {
        Self::Boolean(value)
    }
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(value: &'a str) -> Self {
        Self::Text(value)
    }
}

impl<T: Into<Self>> From<Option<T>> for Value<'_> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

/// The type of a geometry.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum GeometryType {
    Point,
    LineString,
    Polygon,
    MultiPolygon,
}

impl GeometryType {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Point => "Point",
            Self::LineString => "LineString",
            Self::Polygon => "Polygon",
            Self::MultiPolygon => "MultiPolygon",
        }
    }
}

/// The name, properties and coordinate system of the features in a file.
#[derive(Clone)]
pub struct Layer {
    pub(super) name: String,
    pub(super) fields: Vec<(String, FieldType)>,
    pub(super) crs: Option<Crs>,
    is_geographic: bool,
    /// Known for contours and bands, whose first property is an elevation.
    pub(super) shape: Option<GeometryType>,
    pub(super) is_major: Arc<dyn Fn(f64) -> bool + Send + Sync>,
    /// For an image, DXF has this less y in place of y.
    pub(super) mirror: Option<f64>,
    pub(super) decimals: Option<usize>,
    with_z: bool,
}

impl Layer {
    /// A layer without properties.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            fields: Vec::new(),
            crs: None,
            is_geographic: false,
            shape: None,
            is_major: Arc::new(|_| false),
            mirror: None,
            decimals: None,
            with_z: false,
        }
    }

    /// The layer for [`Writer::lines`](super::Writer::lines): `level`, `closed` and `depression`.
    pub fn contours() -> Self {
        let mut layer = Self::new("contours");
        layer.shape = Some(GeometryType::LineString);
        layer
            .with_field("level", FieldType::Real)
            .with_field("closed", FieldType::Boolean)
            .with_field("depression", FieldType::Boolean)
    }

    /// The layer for [`Writer::bands`](super::Writer::bands): `min` and `max`.
    pub fn bands() -> Self {
        let mut layer = Self::new("bands");
        layer.shape = Some(GeometryType::Polygon);
        layer
            .with_field("min", FieldType::Real)
            .with_field("max", FieldType::Real)
    }

    /// Adds a property.
    #[must_use]
    pub fn with_field(mut self, name: impl Into<String>, field_type: FieldType) -> Self {
        self.fields.push((name.into(), field_type));
        self
    }

    /// Names the coordinate system.
    #[must_use]
    pub fn with_crs(mut self, crs: impl Into<Option<Crs>>) -> Self {
        self.crs = crs.into();
        self
    }

    /// Says whether x and y are longitude and latitude. Where no system is named, the formats that
    /// hold one then get WGS 84, as GeoJSON has anyway.
    #[must_use]
    pub fn with_geographic(mut self, is_geographic: bool) -> Self {
        self.is_geographic = is_geographic;
        self
    }

    /// Takes the coordinate system from a raster. If that is an image, DXF shows it upright.
    #[must_use]
    pub fn for_raster(mut self, header: &Header) -> Self {
        let header = header.uncropped();
        self.mirror = match header.placement() {
            _ if !header.is_y_down() => None,
            Placement::Extent { y, .. } => Some(y[0] + y[1]),
            _ => Some(header.rows().saturating_sub(1) as f64),
        };
        self.with_crs(header.crs().cloned())
            .with_geographic(header.is_geographic())
    }

    /// Says which levels of [`contours`](Self::contours) go on DXF's layer of major contours.
    #[must_use]
    pub fn with_major_levels(
        mut self,
        is_major: impl Fn(f64) -> bool + Send + Sync + 'static,
    ) -> Self {
        self.is_major = Arc::new(is_major);
        self
    }

    /// Gives each vertex of [`contours`](Self::contours) its level as a third coordinate, as DXF
    /// always does. Other layers have no level, and stay flat.
    #[must_use]
    pub fn with_z(mut self, with_z: bool) -> Self {
        self.with_z = with_z;
        self
    }

    /// Says that x and y have been rounded to so many decimals. Numbers are always written in the
    /// fewest digits that give them back, so this matters only where DXF turns an image upright.
    #[must_use]
    pub fn with_decimals(mut self, decimals: impl Into<Option<usize>>) -> Self {
        self.decimals = decimals.into();
        self
    }

    /// The coordinate system, if one is named.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    pub(super) fn has_z(&self) -> bool {
        self.with_z && self.shape == Some(GeometryType::LineString)
    }

    #[cfg(any(feature = "flatgeobuf", feature = "geopackage", feature = "shapefile"))]
    pub(super) fn crs_or_wgs84(&self) -> Option<Crs> {
        let wgs84 = || (self.is_geographic).then(|| epure_globe::System::wgs84().into());
        self.crs.clone().or_else(wgs84)
    }

    /// The names of the properties, lengthened where they clash, in any letter case, with each
    /// other or with the format's own columns.
    pub(super) fn distinct_names(&self, reserved: &[&str]) -> Vec<String> {
        let mut names: Vec<String> = reserved.iter().map(|&name| name.to_owned()).collect();
        for (name, _) in &self.fields {
            let mut name = crate::text::printable(name);
            while name.is_empty() || names.iter().any(|taken| taken.eq_ignore_ascii_case(&name)) {
                name.push('_');
            }
            names.push(name);
        }
        names.split_off(reserved.len())
    }
}

impl fmt::Debug for Layer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Layer")
            .field("name", &self.name)
            .field("fields", &self.fields)
            .field("crs", &self.crs)
            .field("is_geographic", &self.is_geographic)
            .finish_non_exhaustive()
    }
}
