//! What x, y and the values stand for.

use epure_formats::Crs;
use epure_formats::raster::Header;
use epure_formats::table::Points;

/// The names, units and coordinate system of x, y and the values. By default nothing is known.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Axes {
    names: [Option<String>; 3],
    units: [Option<String>; 3],
    crs: Option<Crs>,
    is_geographic: bool,
    is_in_metres: bool,
    is_y_down: bool,
}

impl Axes {
    pub(crate) fn in_system(crs: Option<Crs>) -> Self {
        Self {
            is_geographic: crs.as_ref().is_some_and(Crs::is_geographic),
            crs,
            ..Self::default()
        }
    }

    /// Those of a table. A system that the user `named` overrules the table's own.
    pub(crate) fn of_table(points: &Points, named: Option<&Crs>) -> Self {
        Self {
            names: owned(points.column_names()),
            crs: named.or(points.crs()).cloned(),
            is_geographic: named.map_or(points.is_geographic(), Crs::is_geographic),
            ..Self::default()
        }
    }

    /// What the file calls x, y and the values.
    pub fn names(&self) -> [Option<&str>; 3] {
        self.names.each_ref().map(Option::as_deref)
    }

    /// Their units, where the file gives them apart from the names.
    pub fn units(&self) -> [Option<&str>; 3] {
        self.units.each_ref().map(Option::as_deref)
    }

    /// The names with their units, as they are written along an axis: `Easting (m)`.
    pub fn labels(&self) -> [Option<String>; 3] {
        let usual = match self.crs {
            Some(_) => ["Easting", "Northing", "z"],
            None => ["x", "y", "z"],
        };
        let (names, units) = (self.names(), self.units());
        [0, 1, 2].map(|axis| match (names[axis], units[axis]) {
            (name, Some(unit)) => Some(format!("{} ({unit})", name.unwrap_or(usual[axis]))),
            (name, None) => name.map(str::to_owned),
        })
    }

    /// The coordinate system.
    pub fn crs(&self) -> Option<&Crs> {
        self.crs.as_ref()
    }

    /// Whether x and y are longitude and latitude, in degrees.
    pub fn is_geographic(&self) -> bool {
        self.is_geographic
    }

    /// Whether x and y are known to be metres.
    pub fn is_in_metres(&self) -> bool {
        self.is_in_metres
    }

    /// Whether this is an image, whose y must point down the page for it to look upright.
    pub fn is_y_down(&self) -> bool {
        self.is_y_down
    }
}

impl From<&Header> for Axes {
    fn from(header: &Header) -> Self {
        Self {
            names: owned(header.names()),
            units: owned(header.units()),
            crs: header.crs().cloned(),
            is_geographic: header.is_geographic(),
            is_in_metres: !header.is_geographic() && header.is_in_metres(),
            is_y_down: header.is_y_down(),
        }
    }
}

fn owned(names: [Option<&str>; 3]) -> [Option<String>; 3] {
    names.map(|name| name.map(str::to_owned))
}
