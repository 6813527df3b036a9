//! The `.prj` files of ARC/INFO, which ArcGIS still writes beside ASCII grids.

use super::conversion::{Conversion, Values};
use super::datum::{Datum, Ellipsoid, UNKNOWN};
use super::definition::{Definition, US_FOOT};
use super::method::Role::{self, *};
use super::{excerpt, invalid, table};
use crate::Error;

const DATUMS: [(&str, u32); 5] = [
    ("EUR", 4230),
    ("ED50", 4230),
    ("GDA94", 4283),
    ("OGB_M", 4277),
    ("ETRS89", 4258),
];

/// A keyword and a value on each line, and after `Parameters` a number on each.
struct Lines(String);

impl Lines {
    fn get(&self, keyword: &str) -> Option<&str> {
        let mut lines = self.0.lines().map(str::split_whitespace);
        lines.find_map(|mut words| (words.next()? == keyword).then(|| words.next())?)
    }

    fn number(&self, keyword: &str) -> Result<Option<f64>, Error> {
        self.get(keyword).map(number).transpose()
    }

    fn parameters(&self) -> Result<Vec<f64>, Error> {
        let lines = self
            .0
            .split_once("PARAMETERS")
            .unwrap_or_default()
            .1
            .lines();
        let lines = lines.filter_map(|line| line.split("/*").next());
        lines
            .filter(|line| !line.trim().is_empty())
            .map(number)
            .collect()
    }
}

/// A number, or degrees, minutes and seconds.
fn number(text: &str) -> Result<f64, Error> {
    let parts = text.split_whitespace().zip([1.0, 60.0, 3600.0]);
    let sum = parts.map(|(part, divisor)| Some(part.parse::<f64>().ok()?.abs() / divisor));
    let sum = sum.sum::<Option<f64>>().filter(|it| it.is_finite());
    let sum = sum.ok_or_else(|| invalid(format!("\"{}\" is no number", excerpt(text.trim()))))?;
    Ok(if text.trim_start().starts_with('-') {
        -sum
    } else {
        sum
    })
}

pub(super) fn is_meant(text: &str) -> bool {
    (text.split_whitespace().next()).is_some_and(|it| it.eq_ignore_ascii_case("projection"))
}

pub(super) fn parse(text: &str) -> Result<Definition, Error> {
    let lines = Lines(text.to_ascii_uppercase().replace('\r', "\n"));
    let datum = datum(&lines)?;
    let unit = match lines.get("UNITS") {
        None | Some("METERS" | "DD") => 1.0,
        Some("FEET") => US_FOOT,
        Some("DS") => return Ok(Definition::geographic(datum.with_unit(1.0 / 3600.0)?)),
        Some(per_metre) => number(per_metre)?.recip(),
    };
    let (key, mut values) = match lines.get("PROJECTION").unwrap_or_default() {
        "GEOGRAPHIC" => return Ok(Definition::geographic(datum)),
        "STATEPLANE" => {
            let conversion = state_plane(&lines, &datum)?;
            return Definition::projected(datum, conversion, unit);
        }
        "UTM" => match lines
            .number("ZONE")?
            .filter(|it| (1.0..=60.0).contains(&it.abs()))
        {
            Some(zone) => ("tmerc", Values::utm(zone.abs() as u8, zone < 0.0)),
            None => return Err(invalid("UTM needs a zone from 1 to 60")),
        },
        name => listed(name, &lines.parameters()?)?,
    };
    for (role, keyword) in [(Easting, "XSHIFT"), (Northing, "YSHIFT")] {
        let shift = lines.number(keyword)?.unwrap_or(0.0) * unit;
        values.set(role, values.get(role).unwrap_or(0.0) + shift);
    }
    Definition::projected(datum, Conversion::new(key, values)?, unit)
}

fn datum(lines: &Lines) -> Result<Datum, Error> {
    let name = lines.get("DATUM").unwrap_or(UNKNOWN);
    let listed = DATUMS
        .iter()
        .find(|it| it.0 == name)
        .and_then(|it| table::base(it.1));
    if let Some(known) = listed.or_else(|| table::datums_named(name).next()) {
        return Ok(known);
    }
    let ellipsoid = match lines.get("SPHEROID") {
        Some("INT1909" | "INTERNATIONAL1909") => "intl",
        Some("KRASOVSKY") => "krass",
        Some(name) => name,
        None => return Err(invalid("it names no known datum, and no spheroid")),
    };
    let unknown = || Error::Unsupported(format!("the spheroid {}", excerpt(ellipsoid)));
    Ok(Datum::among(
        [],
        name,
        Ellipsoid::named(ellipsoid).ok_or_else(unknown)?,
    ))
}

fn state_plane(lines: &Lines, datum: &Datum) -> Result<Conversion, Error> {
    let system = datum.system_code.filter(|it| [4267, 4269].contains(it));
    let find = |zone: f64| table::state_plane(system?, zone as u32);
    let unknown = || Error::Unsupported("this zone of the State Plane system".into());
    lines.number("FIPSZONE")?.and_then(find).ok_or_else(unknown)
}

fn listed(name: &str, numbers: &[f64]) -> Result<(&'static str, Values), Error> {
    const CONE: &[Role] = &[
        Parallel,
        SecondParallel,
        Longitude,
        Latitude,
        Easting,
        Northing,
    ];
    let (key, roles): (_, &[Role]) = match name {
        "ALBERS" => ("aea", CONE),
        "LAMBERT" => ("lcc", CONE),
        "TRANSVERSE" => ("tmerc", &[Scale, Longitude, Latitude, Easting, Northing]),
        "POLAR" => ("stere-parallel", &[Longitude, Parallel, Easting, Northing]),
        "MERCATOR" => ("merc-parallel", &[Longitude, Parallel, Easting, Northing]),
        "POLYCONIC" => ("poly", &[Longitude, Latitude, Easting, Northing]),
        _ => {
            return Err(Error::Unsupported(format!(
                "ARC/INFO's projection {}",
                excerpt(name)
            )));
        }
    };
    if numbers.len() != roles.len() {
        return Err(invalid(format!("{name} needs {} parameters", roles.len())));
    }
    let mut values = Values::default();
    roles
        .iter()
        .zip(numbers)
        .for_each(|(&role, &value)| values.set(role, value));
    Ok((key, values))
}
