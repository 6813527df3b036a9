//! How the axes are named, and how they stand to each other on a page.

use epure_formats::{Label, Measure};

use crate::Axes;
use crate::vertical::is_named_downward;

/// A standard name that is longer than this is a definition, and no label.
const LONGEST_STANDARD_NAME: usize = 40;

/// Names that add nothing to ticks that are dates.
const TIMES: [&str; 11] = [
    "t",
    "time",
    "times",
    "date",
    "dates",
    "datetime",
    "date time",
    "timestamp",
    "time axis",
    "time counter",
    "elapsed time",
];

/// The coordinates of a drawing, which share a unit where none is given.
const PLAIN_COORDINATES: [&str; 5] = ["x", "y", "z", "r", "s"];

impl Axes {
    /// The names with their units, as a person would write them along an axis: `Latitude (°N)`,
    /// `Wind (m s⁻¹)`. An axis of dates has no unit, and no label unless its name says more.
    pub fn labels(&self) -> [Option<String>; 3] {
        [0, 1, 2].map(|axis| {
            let label = self.label(axis)?;
            match self.meaning().measures().get(axis) {
                Some(Some(Measure::Time(_))) => {
                    let says_more = !TIMES.contains(&label.name().to_lowercase().as_str());
                    (says_more && self.names()[axis].is_some()).then(|| label.name().to_owned())
                }
                _ if axis == 2 && !self.keeps_unit() => Some(label.name().to_owned()),
                _ => Some(label.to_string()),
            }
        })
    }

    /// The name and unit of x (0), y (1) or the values (2), if the file gives either.
    pub fn label(&self, axis: usize) -> Option<Label> {
        let (meaning, unit) = (self.meaning(), *self.units().get(axis)?);
        let usual = match self.crs() {
            Some(_) => ["Easting", "Northing", "z"],
            None => ["x", "y", "z"],
        };
        // A long name was written for people, and goes before a standard one.
        let name = self.names()[axis];
        let standard = meaning.standard_names()[axis]
            .filter(|it| name == meaning.sources()[axis] && it.len() <= LONGEST_STANDARD_NAME)
            .filter(|it| !it.ends_with("_coordinate"));
        Some(Label::new(
            standard.or(name).or(unit.and(Some(usual[axis])))?,
            unit,
        ))
    }

    /// What x and y measure, where the file says so or their names and units do.
    ///
    /// Only y is judged to run [downward](Measure::Downward) by its name, and not if its values are
    /// mostly below zero, as depths that are really heights are.
    pub fn measures(&self) -> [Option<Measure>; 2] {
        let labels = [0, 1].map(|axis| self.label(axis));
        [0, 1].map(|axis| {
            let by_name = || {
                let label = labels[axis].as_ref()?;
                match (label.name().to_lowercase().as_str(), label.unit()) {
                    (_, Some("°E")) | ("longitude", None | Some("°")) => Some(Measure::Longitude),
                    (_, Some("°N")) | ("latitude", None | Some("°")) => Some(Measure::Latitude),
                    _ if axis == 0 || self.is_y_negative => None,
                    _ => is_named_downward(labels[0].as_ref(), label).then_some(Measure::Downward),
                }
            };
            self.meaning().measures()[axis].or_else(by_name)
        })
    }

    /// The length of a unit of x, if its system or its unit tells.
    pub fn metres_per_unit(&self) -> Option<f64> {
        let by_unit = || match self.label(0)?.in_base_unit()? {
            (metres, "m") => Some(metres),
            _ => None,
        };
        let by_system = self.system().and_then(|it| it.ok()?.metres_per_unit());
        by_system
            .or_else(by_unit)
            .or(self.is_in_metres().then_some(1.0))
    }

    /// The unit of the values as it is printed, unless they have been scaled.
    pub fn value_unit(&self) -> Option<String> {
        Some(
            self.label(2)
                .filter(|_| self.keeps_unit())?
                .unit()?
                .to_owned(),
        )
    }

    /// Whether a length along x can be compared with one along y, so that a figure should show
    /// both at one scale: they have one unit, or may be the coordinates of a map or a drawing.
    pub fn are_alike(&self) -> bool {
        if self.is_geographic() {
            return true;
        }
        let labels = [0, 1].map(|axis| self.label(axis));
        let is_plain = |label: &Label| PLAIN_COORDINATES.contains(&&*label.name().to_lowercase());
        let is_no_length = |measure| {
            matches!(
                measure,
                Measure::Time(_) | Measure::Longitude | Measure::Latitude
            )
        };
        match labels.each_ref().map(|label| label.as_ref()?.unit()) {
            _ if self.meaning().units_differ() => false,
            _ if self.measures().into_iter().flatten().any(is_no_length) => false,
            [Some(x), Some(y)] => x == y,
            _ if self.crs().is_some() || labels.iter().flatten().all(is_plain) => true,
            _ => self.meaning().may_be_a_map() && self.measures()[1] != Some(Measure::Downward),
        }
    }

    /// Whether any two of x, y and the values are known to be in different units.
    pub fn has_mixed_units(&self) -> bool {
        let labels = [0, 1, 2].map(|axis| self.label(axis));
        let units = labels.iter().flatten().filter_map(Label::unit);
        // Degrees north and east are both degrees.
        let units = Vec::from_iter(units.map(|it| {
            if matches!(it, "°N" | "°E") {
                "°"
            } else {
                it
            }
        }));
        self.meaning().units_differ() || units.windows(2).any(|pair| pair[0] != pair[1])
    }
}
