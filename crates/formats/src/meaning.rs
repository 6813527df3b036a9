//! What a file says of x, y and the values, beyond their numbers.

use std::fmt;

use crate::Clock;

/// What a coordinate measures, where that is more than a plain number.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Measure {
    /// Degrees east.
    Longitude,
    /// Degrees north.
    Latitude,
    /// Dates and times.
    Time(Clock),
    /// The way down, as a depth or a pressure level does.
    Downward,
    /// The way up.
    Upward,
}

/// Which parts of a file gave x, y and the values, and what kind of quantities they are.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Meaning {
    pub(crate) sources: [Option<String>; 3],
    pub(crate) standard_names: [Option<String>; 3],
    pub(crate) measures: [Option<Measure>; 2],
    pub(crate) slice: Vec<Cut>,
    pub(crate) period: Option<f64>,
    pub(crate) single_precision: bool,
    pub(crate) units_differ: bool,
    pub(crate) not_a_map: bool,
    pub(crate) on_the_ground: Hint,
}

/// What a file's format suggests. It takes no part in comparisons, since a raster that is written
/// and read back must equal itself.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Hint(pub bool);

impl PartialEq for Hint {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Meaning {
    /// The columns, variables or arrays that gave x, y and the values, by their names in the file.
    pub fn sources(&self) -> [Option<&str>; 3] {
        self.sources.each_ref().map(Option::as_deref)
    }

    /// Their standard names, in a NetCDF file.
    pub fn standard_names(&self) -> [Option<&str>; 3] {
        self.standard_names.each_ref().map(Option::as_deref)
    }

    /// What x and y measure, where the file states it.
    pub fn measures(&self) -> [Option<Measure>; 2] {
        self.measures
    }

    /// Where each further dimension was cut, in the order of the file.
    pub fn slice(&self) -> &[Cut] {
        &self.slice
    }

    /// The full turn, in the values' unit, if the file says that they are directions or phases.
    pub fn period(&self) -> Option<f64> {
        self.period
    }

    /// Whether the file stores the values in single precision.
    pub fn is_single_precision(&self) -> bool {
        self.single_precision
    }

    /// Whether the file gives x and y different units, as metres and days.
    pub fn units_differ(&self) -> bool {
        self.units_differ
    }

    /// Whether x and y may be map coordinates: they are called so, or are not named.
    pub fn may_be_a_map(&self) -> bool {
        !self.not_a_map
    }

    /// Whether x and y are places on the ground, even if in no named system: they are a GIS
    /// format's own, or are called easting and northing.
    pub fn is_on_the_ground(&self) -> bool {
        self.on_the_ground.0
    }
}

/// The place at which a slice cuts one dimension. It is displayed as `level 850 hPa (2 of 5)`.
#[derive(Debug, Clone, PartialEq)]
pub struct Cut {
    pub(crate) dimension: String,
    pub(crate) index: u64,
    pub(crate) length: u64,
    pub(crate) value: f64,
    /// The value as a person would write it: a date, a name, or a number with its unit.
    pub(crate) text: String,
}

impl Cut {
    /// The name of the dimension.
    pub fn dimension(&self) -> &str {
        &self.dimension
    }

    /// The place along the dimension, from 0.
    pub fn index(&self) -> u64 {
        self.index
    }

    /// The coordinate there, in the file's units. A dimension without coordinates counts from 0.
    pub fn value(&self) -> f64 {
        self.value
    }
}

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (place, length) = (self.index + 1, self.length);
        write!(f, "{} {} ({place} of {length})", self.dimension, self.text)
    }
}
