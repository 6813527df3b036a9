//! Ellipsoids, datums and their ties to WGS 84.

use super::method::plain;
use super::{invalid, is_near, table};
use crate::Error;

#[derive(Debug, Clone)]
pub(crate) struct Ellipsoid {
    pub(super) name: String,
    pub(crate) radius: f64,
    /// Zero for a sphere.
    pub(super) inverse_flattening: f64,
}

/// PROJ's names, with the semi-major axis and the inverse flattening.
const ELLIPSOIDS: &[(&str, f64, f64)] = &[
    ("WGS84", 6_378_137.0, 298.257_223_563),
    ("GRS80", 6_378_137.0, 298.257_222_101),
    ("WGS72", 6_378_135.0, 298.26),
    ("WGS66", 6_378_145.0, 298.25),
    ("WGS60", 6_378_165.0, 298.3),
    ("NWL9D", 6_378_145.0, 298.25),
    ("GRS67", 6_378_160.0, 298.247_167_427),
    ("GSK2011", 6_378_136.5, 298.256_415_1),
    ("IAU76", 6_378_140.0, 298.257),
    ("PZ90", 6_378_136.0, 298.257_84),
    ("airy", 6_377_563.396, 299.324_964_6),
    ("mod_airy", 6_377_340.189, 299.324_937_365_482),
    ("aust_SA", 6_378_160.0, 298.25),
    ("bessel", 6_377_397.155, 299.152_812_8),
    ("bess_nam", 6_377_483.865, 299.152_812_8),
    ("clrk66", 6_378_206.4, 294.978_698_213_898),
    ("clrk80", 6_378_249.145, 293.466_3),
    ("clrk80ign", 6_378_249.2, 293.466_021_293_627),
    ("danish", 6_377_019.256_3, 300.0),
    ("evrst30", 6_377_276.345, 300.801_7),
    ("evrst48", 6_377_304.063, 300.801_7),
    ("evrst56", 6_377_301.243, 300.801_7),
    ("evrst69", 6_377_295.664, 300.801_7),
    ("evrstSS", 6_377_298.556, 300.801_7),
    ("fschr60m", 6_378_155.0, 298.3),
    ("helmert", 6_378_200.0, 298.3),
    ("hough", 6_378_270.0, 297.0),
    ("intl", 6_378_388.0, 297.0),
    ("krass", 6_378_245.0, 298.3),
    ("sphere", 6_370_997.0, 0.0),
];

impl Ellipsoid {
    pub(super) fn new(name: &str, radius: f64, inverse_flattening: f64) -> Result<Self, Error> {
        if !(1e-3..1e12).contains(&radius) {
            return Err(invalid(format!(
                "the ellipsoid's radius cannot be {radius}"
            )));
        }
        if !(inverse_flattening == 0.0 || inverse_flattening >= 2.0) {
            return Err(invalid(format!(
                "the inverse flattening cannot be {inverse_flattening}"
            )));
        }
        let inverse_flattening = if inverse_flattening > 1e12 {
            0.0
        } else {
            inverse_flattening
        };
        Ok(Self {
            name: name.into(),
            radius,
            inverse_flattening,
        })
    }

    pub(super) fn with_axes(name: &str, major: f64, minor: f64) -> Result<Self, Error> {
        Self::new(name, major, major / (major - minor))
    }

    /// By PROJ's name, or by EPSG's.
    pub(super) fn named(name: &str) -> Option<Self> {
        let name = plain(name);
        match ELLIPSOIDS.iter().find(|it| plain(it.0) == name) {
            Some(&(name, radius, inverse)) => Self::new(name, radius, inverse).ok(),
            None => table::ellipsoid_named(&name),
        }
    }

    pub(super) fn flattening(&self) -> f64 {
        if self.is_sphere() {
            0.0
        } else {
            self.inverse_flattening.recip()
        }
    }

    pub(crate) fn is_sphere(&self) -> bool {
        self.inverse_flattening == 0.0
    }

    /// Whether the axes agree within so many metres.
    pub(crate) fn is_within(&self, other: &Self, metres: f64) -> bool {
        let [a, b] = [self, other].map(|it| it.radius * (1.0 - it.flattening()));
        is_near(self.radius, other.radius, metres) && is_near(a, b, metres)
    }

    pub(crate) fn to_proj(&self) -> String {
        match self.is_sphere() {
            true => format!("+R={}", self.radius),
            false => format!("+a={} +rf={}", self.radius, self.inverse_flattening),
        }
    }
}

/// How a datum's positions become those of WGS 84.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Shift {
    /// As in `TOWGS84`.
    pub(crate) parameters: [f64; 7],
    /// In metres. Zero where the datum is commonly taken for WGS 84, or the user gave the shift.
    pub(crate) uncertainty: f64,
    /// Whether the definition gave it, so that it is written again.
    pub(super) is_stated: bool,
}

/// A datum with its prime meridian and unit of angle: a geographic system.
#[derive(Debug, Clone)]
pub(crate) struct Datum {
    /// The name and code of the geographic system.
    pub(super) system_name: String,
    pub(super) system_code: Option<u32>,
    pub(super) name: String,
    /// EPSG's code for the datum.
    pub(crate) key: Option<u32>,
    pub(crate) ellipsoid: Ellipsoid,
    pub(super) meridian_name: String,
    pub(crate) meridian: f64,
    pub(crate) degrees_per_unit: f64,
    pub(crate) shift: Option<Shift>,
}

pub(super) const UNKNOWN: &str = "unknown";
pub(crate) const WGS_84_DATUM: u32 = 6326;

impl Datum {
    pub(super) fn wgs84() -> Self {
        table::datum(WGS_84_DATUM).expect("WGS 84 is in the table")
    }

    pub(super) fn unknown(ellipsoid: Ellipsoid) -> Self {
        Self {
            system_name: UNKNOWN.into(),
            system_code: None,
            name: UNKNOWN.into(),
            key: None,
            ellipsoid,
            meridian_name: "Greenwich".into(),
            meridian: 0.0,
            degrees_per_unit: 1.0,
            shift: None,
        }
    }

    /// The first of the `known` datums that has this ellipsoid, or else one of this name only.
    pub(super) fn among(
        known: impl IntoIterator<Item = Self>,
        name: &str,
        ellipsoid: Ellipsoid,
    ) -> Self {
        // Files round the axes, some to single precision.
        let found = (known.into_iter()).find(|it| it.ellipsoid.is_within(&ellipsoid, 0.5));
        match found {
            Some(found) if found.ellipsoid.is_within(&ellipsoid, 2e-3) => found,
            Some(found) => Self {
                ellipsoid,
                system_code: None,
                ..found
            },
            None => Self {
                name: name.into(),
                ..Self::unknown(ellipsoid)
            },
        }
    }

    pub(super) fn with_meridian(self, name: &str, meridian: f64) -> Result<Self, Error> {
        if !(-360.0..=360.0).contains(&meridian) {
            return Err(invalid(format!("the prime meridian cannot be {meridian}")));
        }
        if is_near(meridian, self.meridian, 1e-7) {
            return Ok(self);
        }
        // EPSG counts a datum with another meridian as another datum: "NTF (Paris)".
        let sibling = table::sibling(&self, meridian).filter(|_| self.key.is_some());
        Ok(sibling.unwrap_or_else(|| Self {
            system_code: None,
            meridian_name: name.into(),
            meridian,
            ..self
        }))
    }

    pub(super) fn with_unit(self, degrees_per_unit: f64) -> Result<Self, Error> {
        if !(1e-9..=360.0).contains(&degrees_per_unit) {
            return Err(invalid(format!(
                "a unit cannot be {degrees_per_unit} degrees"
            )));
        }
        Ok(
            match is_near(degrees_per_unit / self.degrees_per_unit, 1.0, 1e-6) {
                true => self,
                false => Self {
                    system_code: None,
                    degrees_per_unit,
                    ..self
                },
            },
        )
    }

    /// With three or seven parameters that the definition states.
    pub(super) fn with_shift(self, values: &[f64]) -> Result<Self, Error> {
        if ![3, 7].contains(&values.len()) || !values.iter().all(|it| it.abs() < 1e5) {
            return Err(invalid(
                "a shift to WGS 84 must be three or seven small numbers",
            ));
        }
        let mut parameters = [0.0; 7];
        parameters[..values.len()].copy_from_slice(values);
        let uncertainty = self.shift.map_or(0.0, |it| it.uncertainty);
        let shift = Shift {
            parameters,
            uncertainty,
            is_stated: true,
        };
        Ok(Self {
            shift: Some(shift),
            ..self
        })
    }

    /// The same datum, in degrees from Greenwich.
    pub(super) fn at_greenwich(&self) -> Self {
        let moved = self.clone().with_meridian("Greenwich", 0.0);
        let moved = moved.and_then(|it| it.with_unit(1.0));
        Self {
            shift: self.shift,
            ..moved.unwrap_or_else(|_| self.clone())
        }
    }

    pub(crate) fn is_named(&self) -> bool {
        let name = plain(self.name.trim_start_matches("D_"));
        !(["unknown", "unnamed", "undefined", "notspecified"].iter()).any(|it| name.starts_with(it))
    }

    /// Whether a longitude from Greenwich and a latitude mean the same place in both.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(|it| it.shift.map(|it| it.parameters));
        let are_stated = [self, other]
            .iter()
            .all(|it| it.shift.is_some_and(|it| it.is_stated));
        let name = |it: &Self| {
            it.is_named()
                .then(|| plain(it.name.trim_start_matches("D_")))
        };
        self.ellipsoid.is_within(&other.ellipsoid, 2e-3)
            && match (self.key, other.key) {
                _ if are_stated && ours != theirs => false,
                (Some(a), Some(b)) => a == b,
                (None, None) => ours == theirs && name(self) == name(other),
                _ => false,
            }
    }
}
