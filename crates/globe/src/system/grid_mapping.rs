//! The grid mappings of the CF conventions.

use super::conversion::{Conversion, Values};
use super::datum::{Datum, Ellipsoid, UNKNOWN};
use super::definition::Definition;
use super::method::Role::{self, *};
use super::{excerpt, invalid, table};
use crate::Error;

/// CF's name, ours, and the parameters that cannot be left out.
const METHODS: [(&str, &str, &[Role]); 16] = [
    ("albers_conical_equal_area", "aea", &[Parallel, Longitude]),
    ("azimuthal_equidistant", "aeqd", &[Latitude, Longitude]),
    ("geostationary", "geos", &[Height, Longitude]),
    (
        "lambert_azimuthal_equal_area",
        "laea",
        &[Latitude, Longitude],
    ),
    ("lambert_conformal_conic", "lcc", &[Parallel, Longitude]),
    ("lambert_cylindrical_equal_area", "cea", &[]),
    ("mercator", "merc", &[]),
    ("oblique_mercator", "omerc", &[Latitude, Longitude]),
    ("orthographic", "ortho", &[Latitude, Longitude]),
    ("polar_stereographic", "stere-polar", &[Longitude]),
    (
        "rotated_latitude_longitude",
        "ob_tran",
        &[Latitude, Longitude],
    ),
    ("sinusoidal", "sinu", &[]),
    ("stereographic", "stere", &[Latitude, Longitude]),
    ("oblique_stereographic", "sterea", &[Latitude, Longitude]),
    ("transverse_mercator", "tmerc", &[Longitude]),
    (
        "vertical_perspective",
        "nsper",
        &[Height, Latitude, Longitude],
    ),
];

#[rustfmt::skip]
const ROLES: [(Role, &[&str]); 9] = [
    (Latitude, &["latitude_of_projection_origin", "grid_north_pole_latitude"]),
    (Longitude, &["straight_vertical_longitude_from_pole", "longitude_of_central_meridian", "longitude_of_projection_origin", "grid_north_pole_longitude"]),
    (Scale, &["scale_factor_at_central_meridian", "scale_factor_at_projection_origin"]),
    (Easting, &["false_easting"]),
    (Northing, &["false_northing"]),
    (Parallel, &["standard_parallel", "standard_parallel_1"]),
    (Azimuth, &["azimuth_of_central_line"]),
    (Turn, &["north_pole_grid_longitude", "rectified_grid_angle"]),
    (Height, &["perspective_point_height"]),
];

/// The attributes of a mapping's variable, as text.
pub(super) struct Mapping<'a>(pub(super) &'a dyn Fn(&str) -> Option<String>);

impl Mapping<'_> {
    fn numbers(&self, name: &str) -> Result<Vec<f64>, Error> {
        let text = (self.0)(name).unwrap_or_default();
        let words = text
            .split([' ', ',', '[', ']'])
            .filter(|word| !word.is_empty());
        let numbers = words.map(|word| word.trim_end_matches('f').parse().ok());
        let wrong = || invalid(format!("{name} cannot be \"{}\"", excerpt(&text)));
        numbers.collect::<Option<_>>().ok_or_else(wrong)
    }

    fn number(&self, name: &str) -> Result<Option<f64>, Error> {
        Ok(self.numbers(name)?.first().copied())
    }

    /// The system, where x and y are in a unit of so many metres.
    pub(super) fn system(&self, unit: f64) -> Result<Definition, Error> {
        let name = (self.0)("grid_mapping_name")
            .ok_or_else(|| invalid("the grid mapping has no grid_mapping_name"))?;
        let name = name.trim().to_lowercase();
        if name == "latitude_longitude" {
            return self.datum().map(Definition::geographic);
        }
        let unsupported = || Error::Unsupported(format!("the grid mapping {}", excerpt(&name)));
        let &(_, key, needed) = METHODS
            .iter()
            .find(|it| it.0 == name)
            .ok_or_else(unsupported)?;
        let mut values = Values::default();
        for (role, names) in ROLES {
            for name in names {
                let factor = if matches!(role, Easting | Northing) {
                    unit
                } else {
                    1.0
                };
                values.set(
                    role,
                    values
                        .get(role)
                        .or(self.number(name)?.map(|it| it * factor)),
                );
            }
            if needed.contains(&role) && values.get(role).is_none() {
                return Err(invalid(format!(
                    "the grid mapping {name} lacks {}",
                    names.join(" or ")
                )));
            }
        }
        let second = self.numbers("standard_parallel")?.get(1).copied();
        values.set(
            SecondParallel,
            second.or(self.number("standard_parallel_2")?),
        );
        let key = self.settle(key, &mut values)?;
        Definition::projected(self.datum()?, Conversion::new(key, values)?, unit)
    }

    /// Fills in what CF leaves to be understood.
    fn settle(&self, key: &'static str, values: &mut Values) -> Result<&'static str, Error> {
        let axis = |name| (self.0)(name).map(|it| it.trim().to_lowercase());
        match key {
            "aea" => values.set(
                SecondParallel,
                values.get(SecondParallel).or(values.get(Parallel)),
            ),
            "stere-polar" if values.get(Latitude).or(values.get(Parallel)).is_none() => {
                return Err(invalid(
                    "the grid mapping lacks latitude_of_projection_origin",
                ));
            }
            "geos" if axis("sweep_angle_axis").as_deref() == Some("x") => return Ok("geos-x"),
            "geos" if axis("fixed_angle_axis").as_deref() == Some("y") => return Ok("geos-x"),
            _ => {}
        }
        Ok(key)
    }

    /// WGS 84 where nothing is said, as GDAL and pyproj have it.
    fn datum(&self) -> Result<Datum, Error> {
        let shape = (self.0)("reference_ellipsoid_name");
        let label = shape.as_deref().unwrap_or(UNKNOWN);
        let radius = self.number("earth_radius")?;
        let ellipsoid = match (
            self.number("semi_major_axis")?.or(radius),
            self.number("inverse_flattening")?,
        ) {
            (Some(major), Some(inverse)) => Some(Ellipsoid::new(label, major, inverse)?),
            (Some(major), None) => Some(Ellipsoid::with_axes(
                label,
                major,
                self.number("semi_minor_axis")?.unwrap_or(major),
            )?),
            (None, _) => Ellipsoid::named(label),
        };
        let name = (self.0)("horizontal_datum_name").unwrap_or_else(|| UNKNOWN.into());
        let datum = match ellipsoid {
            // Files that give only the figure of WGS 84 mean its datum.
            Some(ellipsoid)
                if name == UNKNOWN && ellipsoid.is_within(&Datum::wgs84().ellipsoid, 1e-5) =>
            {
                Datum::wgs84()
            }
            Some(ellipsoid) => Datum::among(table::datums_named(&name), &name, ellipsoid),
            None => table::datums_named(&name)
                .next()
                .unwrap_or_else(Datum::wgs84),
        };
        let meridian = self
            .number("longitude_of_prime_meridian")?
            .unwrap_or(datum.meridian);
        let name = (self.0)("prime_meridian_name").unwrap_or_else(|| UNKNOWN.into());
        let datum = datum.with_meridian(&name, meridian)?.with_unit(1.0)?;
        match &self.numbers("towgs84")?[..] {
            [] => Ok(datum),
            values @ [_, _, _, _, _, _] => datum.with_shift(&[values, &[0.0]].concat()),
            values => datum.with_shift(values),
        }
    }
}
