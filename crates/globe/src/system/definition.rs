//! What every dialect is read into and written from.

use super::conversion::Conversion;
use super::datum::{Datum, UNKNOWN};
use super::{invalid, is_near};
use crate::Error;

#[derive(Debug, Clone)]
pub(crate) struct Definition {
    pub(super) name: String,
    /// That of the horizontal system.
    pub(super) code: Option<u32>,
    pub(crate) datum: Datum,
    pub(crate) conversion: Option<Conversion>,
    /// The metres in a unit of x and y, if they are lengths.
    pub(crate) unit: f64,
    pub(super) order: Order,
    pub(super) heights: Option<Heights>,
}

/// The order in which the authority lists the axes. It is only written out again.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Order {
    EastFirst,
    NorthFirst,
    /// Both run along meridians, which readers work out for themselves.
    Polar,
}

#[derive(Debug, Clone)]
pub(super) enum Heights {
    /// The third axis of the geographic system with this code.
    Ellipsoidal(u32),
    Vertical(Vertical),
    /// A vertical system of which only this code is known.
    Coded(u32),
}

impl Heights {
    /// Datums are spelt in too many ways to be told apart without their codes.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let code = |heights: &Self| match heights {
            Self::Ellipsoidal(_) => None,
            Self::Vertical(vertical) => vertical.code,
            Self::Coded(code) => Some(*code),
        };
        match (self, other, code(self).zip(code(other))) {
            (.., Some((a, b))) => a == b,
            (Self::Ellipsoidal(_), it, _) | (it, Self::Ellipsoidal(_), _) => {
                matches!(it, Self::Ellipsoidal(_))
            }
            (Self::Vertical(a), Self::Vertical(b), _) => {
                a.is_down == b.is_down && (a.unit / b.unit - 1.0).abs() < 1e-4
            }
            _ => true,
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Vertical {
    pub(super) name: String,
    pub(super) code: Option<u32>,
    pub(super) datum: String,
    pub(super) unit: f64,
    pub(super) is_down: bool,
    /// The code and name of the whole system.
    pub(super) compound: Option<(u32, String)>,
}

/// A unit of length.
pub(super) struct Unit {
    pub(super) name: &'static str,
    pub(super) code: u32,
    pub(super) proj: &'static str,
    pub(super) metres: f64,
}

const fn unit(name: &'static str, code: u32, proj: &'static str, metres: f64) -> Unit {
    Unit {
        name,
        code,
        proj,
        metres,
    }
}

pub(super) const US_FOOT: f64 = 1200.0 / 3937.0;

pub(super) const UNITS: &[Unit] = &[
    unit("metre", 9001, "m", 1.0),
    unit("foot", 9002, "ft", 0.3048),
    unit("US survey foot", 9003, "us-ft", US_FOOT),
    unit("kilometre", 9036, "km", 1000.0),
    unit("centimetre", 1033, "cm", 0.01),
    unit("millimetre", 1025, "mm", 0.001),
    unit("yard", 9096, "yd", 0.9144),
    unit("chain", 9097, "ch", 20.1168),
    unit("link", 9098, "link", 0.201_168),
    unit("fathom", 9014, "fath", 1.8288),
    unit("Statute mile", 9093, "mi", 1609.344),
    unit("US survey mile", 9035, "us-mi", 5280.0 * US_FOOT),
    unit("nautical mile", 9030, "kmi", 1852.0),
    unit("Clarke's foot", 9005, "", 0.304_797_265_4),
    unit("Clarke's yard", 9037, "", 0.914_391_796_2),
    unit("Clarke's link", 9039, "", 0.201_166_195_164),
    unit("German legal metre", 9031, "", 1.000_013_596_5),
    unit("Indian yard", 9084, "", 0.914_398_530_744_441),
    unit("Gold Coast foot", 9094, "", 0.304_799_710_181_509),
    unit("British yard (Sears 1922)", 9040, "", 0.914_398_414_616_029),
    unit("British foot (Sears 1922)", 9041, "", 0.304_799_471_538_676),
    unit("British chain (Sears 1922)", 9042, "", 20.116_765_121_552_6),
];

impl Unit {
    pub(super) fn of(metres: f64) -> Option<&'static Self> {
        UNITS
            .iter()
            .find(|it| is_near(it.metres / metres, 1.0, 1e-10))
    }
}

impl Definition {
    pub(super) fn geographic(datum: Datum) -> Self {
        Self {
            name: datum.system_name.clone(),
            code: datum.system_code,
            order: if datum.system_code.is_some() {
                Order::NorthFirst
            } else {
                Order::EastFirst
            },
            datum,
            conversion: None,
            unit: 1.0,
            heights: None,
        }
    }

    pub(super) fn projected(
        datum: Datum,
        conversion: Conversion,
        unit: f64,
    ) -> Result<Self, Error> {
        let definition = Self {
            name: UNKNOWN.into(),
            code: None,
            datum,
            conversion: Some(conversion),
            unit: 1.0,
            order: Order::EastFirst,
            heights: None,
        };
        definition.with_unit(unit)
    }

    /// The same projection with x and y in another unit, which no longer has its code.
    pub(super) fn with_unit(mut self, unit: f64) -> Result<Self, Error> {
        if !(1e-9..1e12).contains(&unit) {
            return Err(invalid(format!("a unit cannot be {unit} metres")));
        }
        if !self.is_geographic() && !is_near(unit / self.unit, 1.0, 1e-9) {
            (self.code, self.order) = (None, Order::EastFirst);
            self.unit = Unit::of(unit).map_or(unit, |known| known.metres);
            if let Some(Heights::Vertical(vertical)) = &mut self.heights {
                vertical.compound = None;
            }
        }
        Ok(self)
    }

    pub(super) fn key(&self) -> &'static str {
        self.conversion.as_ref().map_or("longlat", Conversion::key)
    }

    pub(crate) fn is_geographic(&self) -> bool {
        matches!(self.key(), "longlat" | "ob_tran")
    }

    pub(super) fn vertical(&self) -> Option<&Vertical> {
        match &self.heights {
            Some(Heights::Vertical(vertical)) => Some(vertical),
            _ => None,
        }
    }

    /// Whether a longitude and latitude get the same x and y from both, whatever their datums.
    pub(crate) fn projects_like(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.datum, &other.datum);
        is_near(ours.meridian, theirs.meridian, 1e-7)
            && match (&self.conversion, &other.conversion) {
                (None, None) => is_near(ours.degrees_per_unit, theirs.degrees_per_unit, 1e-9),
                (Some(a), Some(b)) => {
                    a.is_like(b)
                        && is_near(self.unit / other.unit, 1.0, 1e-9)
                        && (self.is_geographic()
                            || ours.ellipsoid.is_within(&theirs.ellipsoid, 2e-3))
                }
                _ => false,
            }
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.datum.is_like(&other.datum) && self.projects_like(other)
    }
}
