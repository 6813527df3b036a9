//! Between longitudes and latitudes and a system's x and y.

use geo_types::Coord;
use proj4rs::Proj;

use super::mollweide;
use super::rotation::Rotation;
use super::transverse::Transverse;
use crate::Error;
use crate::system::{Conversion, Datum, Definition, Role};

/// How far rounding may take an angle past its range, in degrees.
const SLACK: f64 = 1e-9;

pub(crate) struct Plane {
    formulas: Formulas,
    /// The longitude of the central meridian, from Greenwich.
    centre: f64,
    /// The false origin, in metres.
    origin: Coord,
    /// The metres or degrees in a unit; negative where the axes point west and south.
    unit: f64,
    /// Whether the southing comes first, as in Krovak's own system.
    is_swapped: bool,
}

/// They know nothing of the central meridian, the false origin or the unit.
enum Formulas {
    Angles,
    Rotation(Rotation),
    /// With the radius. That of proj4rs snaps to the pole from 89.15°.
    Mollweide(f64),
    /// That of proj4rs ends 90° from the central meridian.
    Transverse(Transverse),
    Library {
        globe: Box<Proj>,
        map: Box<Proj>,
        /// The metres by which the inverse and the forward formulas may disagree.
        tolerance: f64,
    },
}

/// A longitude within ±180°. Both ends stay where they are.
pub(super) fn wrapped(longitude: f64) -> f64 {
    match longitude.abs() <= 180.0 + SLACK {
        true => longitude.clamp(-180.0, 180.0),
        false => longitude - 360.0 * (longitude / 360.0).round(),
    }
}

fn finite(point: Coord) -> Option<Coord> {
    (point.x.is_finite() && point.y.is_finite()).then_some(point)
}

fn on_globe(place: Coord) -> Option<Coord> {
    finite(place)
        .filter(|it| it.y.abs() <= 90.0 + SLACK)
        .map(|it| (it.x, it.y.clamp(-90.0, 90.0)).into())
}

pub(super) fn convert(from: &Proj, to: &Proj, point: Coord) -> Option<Coord> {
    let mut point = (point.x, point.y, 0.0);
    proj4rs::transform::transform(from, to, &mut point).ok()?;
    finite((point.0, point.1).into())
}

impl Formulas {
    fn library(conversion: &Conversion, datum: &Datum) -> Result<Self, Error> {
        let (name, shape) = (conversion.proj_name(), datum.ellipsoid.to_proj());
        if name == "krovak" && (datum.ellipsoid.radius - 6_377_397.155).abs() > 1e-3 {
            return Err(Error::Unsupported(
                "Krovak's projection on any ellipsoid but Bessel's".into(),
            ));
        }
        let mut text = format!("+proj={name} {shape} +lon_0=0");
        for (key, value) in conversion.proj_parameters() {
            if !matches!(key, "lon_0" | "lonc" | "x_0" | "y_0") {
                text += &format!(" +{key}={value}");
            }
        }
        text += match conversion.key() {
            "omerc-natural" => " +no_uoff",
            "laea-sphere" | "mill" => " +R_A",
            "geos-x" => " +sweep=x",
            _ => "",
        };
        let proj = |text: &str| match Proj::from_proj_string(text) {
            Ok(proj) => Ok(Box::new(proj)),
            Err(error) => Err(Error::Invalid(format!(
                "the parameters of the projection {name} are wrong: {error}"
            ))),
        };
        Ok(Self::Library {
            globe: proj("+proj=longlat")?,
            map: proj(&text)?,
            // Robinson's table has small steps.
            tolerance: datum.ellipsoid.radius * if name == "robin" { 1e-6 } else { 1e-8 },
        })
    }

    fn forward(&self, place: Coord) -> Option<Coord> {
        let radians = Coord::from((place.x.to_radians(), place.y.to_radians()));
        match self {
            Self::Angles => Some(place),
            Self::Rotation(rotation) => Some(rotation.forward(place)),
            Self::Mollweide(radius) => Some(mollweide::forward(place) * *radius),
            Self::Transverse(sphere) => Some(sphere.forward(radians)),
            Self::Library { globe, map, .. } => convert(globe, map, radians),
        }
    }

    fn inverse(&self, point: Coord) -> Option<Coord> {
        match self {
            Self::Angles => on_globe(point),
            Self::Rotation(rotation) => Some(rotation.inverse(on_globe(point)?)),
            Self::Mollweide(radius) => mollweide::inverse(point / *radius),
            Self::Transverse(sphere) => sphere.inverse(point),
            Self::Library {
                globe,
                map,
                tolerance,
            } => {
                // Many inverses give a plausible place for a point off the map, so it must lead back.
                let tolerance = tolerance + 1e-7 * (point.x.abs() + point.y.abs());
                let attempt = |near: Coord| {
                    let radians = convert(map, globe, near)?;
                    let place = on_globe((radians.x.to_degrees(), radians.y.to_degrees()).into())?;
                    let miss = self.forward(place)? - point;
                    (miss.x.abs().max(miss.y.abs()) <= tolerance).then_some(place)
                };
                // Rounding may have put a point of the edge just outside.
                NUDGES
                    .iter()
                    .find_map(|&(x, y)| attempt((point.x * (1.0 + x), point.y * (1.0 + y)).into()))
            }
        }
    }
}

const NUDGES: [(f64, f64); 5] = [
    (0.0, 0.0),
    (-1e-13, -1e-13),
    (-1e-11, 1e-13),
    (-1e-10, -1e-10),
    (-3e-7, 0.0),
];

impl Plane {
    pub(crate) fn angular(datum: &Datum) -> Self {
        Self {
            formulas: Formulas::Angles,
            centre: datum.meridian,
            origin: Coord::zero(),
            unit: datum.degrees_per_unit,
            is_swapped: false,
        }
    }

    pub(crate) fn new(definition: &Definition) -> Result<Self, Error> {
        let Definition { datum, unit, .. } = definition;
        let Some(conversion) = &definition.conversion else {
            return Ok(Self::angular(datum));
        };
        let value = |role| conversion.value(role);
        Ok(Self {
            formulas: match conversion.key() {
                "ob_tran" => {
                    Formulas::Rotation(Rotation::new(value(Role::Latitude), value(Role::Turn)))
                }
                "moll" => Formulas::Mollweide(datum.ellipsoid.radius),
                "tmerc" | "tmerc-south" if datum.ellipsoid.is_sphere() => {
                    Formulas::Transverse(Transverse {
                        radius: datum.ellipsoid.radius * value(Role::Scale),
                        origin: value(Role::Latitude).to_radians(),
                    })
                }
                _ => Formulas::library(conversion, datum)?,
            },
            centre: datum.meridian + conversion.central_meridian(),
            origin: (value(Role::Easting), value(Role::Northing)).into(),
            unit: if conversion.key().ends_with("-south") {
                -unit
            } else {
                *unit
            },
            is_swapped: conversion.key() == "krovak-south",
        })
    }

    fn swapped(&self, point: Coord) -> Coord {
        if self.is_swapped {
            (point.y, point.x).into()
        } else {
            point
        }
    }

    fn wrapped(&self, longitude: f64) -> f64 {
        match self.formulas {
            Formulas::Angles => longitude,
            _ => wrapped(longitude),
        }
    }

    pub(crate) fn project(&self, place: Coord) -> Option<Coord> {
        let Coord { x, y } = on_globe(place)?;
        let point = self
            .formulas
            .forward((self.wrapped(x - self.centre), y).into())?;
        finite(self.swapped((point + self.origin) / self.unit))
    }

    pub(crate) fn unproject(&self, point: Coord) -> Option<Coord> {
        let Coord { x, y } = self
            .formulas
            .inverse(finite(self.swapped(point) * self.unit - self.origin)?)?;
        finite((self.wrapped(x + self.centre), y).into())
    }
}
