//! Coordinate systems. Each dialect is read into one `Definition`.

mod code;
mod conversion;
mod datum;
mod definition;
mod dialects;
mod geotiff;
mod grid_mapping;
mod keywords;
mod method;
mod proj;
mod table;
mod wkt;

use std::fmt;
use std::sync::Arc;

use geo_types::Coord;

pub(crate) use self::conversion::Conversion;
pub(crate) use self::datum::{Datum, WGS_84_DATUM};
pub(crate) use self::definition::Definition;
pub use self::dialects::well_known_text;
pub(crate) use self::method::Role;
use crate::Error;
use crate::transform::Plane;

/// A coordinate system that points can be taken to and from.
///
/// It parses from a code (`EPSG:32618`, `ESRI:54030`, `EPSG:32618+5703`, a URN), a PROJ string,
/// well-known text of version 1 or 2 or in ESRI's dialect, and the keywords of an ARC/INFO `.prj`
/// file. Whatever order of axes those state, x is the easting or longitude.
///
/// Two systems are equal if x and y mean the same in both. Names, codes and heights do not count.
///
/// ```
/// use epure_globe::System;
///
/// let utm: System = "+proj=utm +zone=18 +datum=WGS84".parse()?;
/// assert_eq!(utm, System::from_epsg(32618)?);
/// assert_eq!(utm.to_string(), "EPSG:32618");
/// # Ok::<(), epure_globe::Error>(())
/// ```
#[derive(Clone)]
pub struct System(Arc<(Definition, Plane)>);

impl System {
    fn new(definition: Definition) -> Result<Self, Error> {
        let plane = Plane::new(&definition)?;
        Ok(Self(Arc::new((definition, plane))))
    }

    fn on(datum: Datum) -> Self {
        let plane = Plane::angular(&datum);
        Self(Arc::new((Definition::geographic(datum), plane)))
    }

    pub(crate) fn definition(&self) -> &Definition {
        &self.0.0
    }

    /// Longitude and latitude on WGS 84.
    pub fn wgs84() -> Self {
        Self::on(Datum::wgs84())
    }

    /// Whether x and y are longitude and latitude, about the true pole or a rotated one. They are
    /// degrees from Greenwich, but for a few old systems such as EPSG:4807, in grads from Paris.
    pub fn is_geographic(&self) -> bool {
        self.definition().is_geographic()
    }

    /// Whether x and y are degrees about a rotated pole.
    pub fn is_rotated(&self) -> bool {
        self.method() == "ob_tran"
    }

    /// Degrees of longitude from Greenwich and of latitude, on the same datum.
    pub fn geographic(&self) -> Self {
        Self::on(self.definition().datum.at_greenwich())
    }

    /// A projection of this system's datum, such as `+proj=robin +lon_0=150`.
    ///
    /// # Errors
    /// If the PROJ string is malformed, or its projection is not supported.
    pub fn with_projection(&self, proj: &str) -> Result<Self, Error> {
        Self::new(proj::parse(
            dialects::bounded(proj)?,
            Some(self.definition().datum.at_greenwich()),
        )?)
    }

    /// Where a point of [`geographic`](Self::geographic) lies, if it is on the map.
    ///
    /// A longitude 180° west of the central meridian is on the left edge, and one 180° east of it on
    /// the right. Those further off wrap round, unless the system is plain longitude and latitude.
    pub fn project(&self, lon_lat: Coord) -> Option<Coord> {
        self.0.1.project(lon_lat)
    }

    /// The longitude and latitude of a point, if it is on the map.
    pub fn unproject(&self, xy: Coord) -> Option<Coord> {
        self.0.1.unproject(xy)
    }

    /// PROJ's name for the projection: `longlat`, `tmerc` (for UTM too), `stere` and so on.
    pub fn method(&self) -> &str {
        let conversion = self.definition().conversion.as_ref();
        conversion.map_or("longlat", Conversion::proj_name)
    }

    /// A parameter of the projection by PROJ's name, in degrees or metres, if it takes one of that
    /// name. Every system has `lon_0`, which is from Greenwich.
    pub fn parameter(&self, name: &str) -> Option<f64> {
        let Definition {
            conversion, datum, ..
        } = self.definition();
        let parameters = conversion.iter().flat_map(Conversion::proj_parameters);
        let stated = |name| parameters.clone().find(|it| it.0 == name).map(|it| it.1);
        let central = conversion
            .as_ref()
            .map_or(0.0, Conversion::central_meridian);
        match name {
            "lon_0" => Some(central + datum.meridian),
            "lonc" => stated(name).map(|it| it + datum.meridian),
            "k" => stated("k_0"),
            _ => stated(name),
        }
    }

    /// The length of the unit of x and y, unless they are angles.
    pub fn metres_per_unit(&self) -> Option<f64> {
        (!self.is_geographic()).then_some(self.definition().unit)
    }

    /// Whether both measure heights alike, if both say how. Equality leaves heights out.
    pub fn shares_heights_with(&self, other: &Self) -> Option<bool> {
        let [own, other] = [self, other].map(|it| it.definition().heights.as_ref());
        Some(own?.is_like(other?))
    }

    /// The same projection, with x and y in a unit of so many metres. Angles stay as they are.
    ///
    /// # Errors
    /// If no unit is that long.
    pub fn with_unit(&self, metres: f64) -> Result<Self, Error> {
        Self::new(table::identify(
            self.definition().clone().with_unit(metres)?,
        ))
    }
}

impl PartialEq for System {
    fn eq(&self, other: &Self) -> bool {
        self.definition().is_like(other.definition())
    }
}

/// Its code, or else its name, or else that of its projection.
impl fmt::Display for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let definition = self.definition();
        let is_named = !["", "unknown", "unnamed", "undefined"].contains(&definition.name.as_str());
        match (definition.spelt_code(), &definition.conversion) {
            (Some(code), _) => f.write_str(&code),
            _ if is_named => f.write_str(&excerpt(&definition.name)),
            _ if self.is_rotated() => f.write_str("a rotated pole"),
            (_, Some(conversion)) => f.write_str(conversion.method.name),
            (_, None) => f.write_str("longitude and latitude"),
        }
    }
}

impl fmt::Debug for System {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("System")
            .field(&format_args!("{}", self.to_wkt()))
            .finish()
    }
}

fn is_near(a: f64, b: f64, tolerance: f64) -> bool {
    (a - b).abs() <= tolerance
}

fn invalid(text: impl Into<String>) -> Error {
    Error::Invalid(text.into())
}

/// The start of a user's text, fit for a message.
fn excerpt(text: &str) -> String {
    let printable = |letter: char| if letter.is_control() { ' ' } else { letter };
    text.chars().take(80).map(printable).collect()
}
