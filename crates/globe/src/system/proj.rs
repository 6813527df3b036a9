//! Reads PROJ strings. A parameter that is not understood is an error, where PROJ would skip it.

use super::conversion::{Conversion, Values};
use super::datum::{Datum, Ellipsoid, UNKNOWN};
use super::definition::{Definition, UNITS};
use super::method::Method;
use super::method::Role::{self, *};
use super::{code, excerpt, invalid, table};
use crate::Error;

/// PROJ's datums, as geographic systems.
const DATUMS: [(&str, u32); 10] = [
    ("WGS84", 4326),
    ("NAD83", 4269),
    ("NAD27", 4267),
    ("GGRS87", 4121),
    ("potsdam", 4314),
    ("carthage", 4223),
    ("hermannskogel", 4312),
    ("ire65", 4299),
    ("nzgd49", 4272),
    ("OSGB36", 4277),
];

const DATUM_KEYS: [&str; 9] = [
    "datum", "ellps", "R", "a", "b", "rf", "f", "towgs84", "nadgrids",
];
/// These have no bearing on x and y within the map.
const IDLE_KEYS: [&str; 7] = [
    "no_defs",
    "type",
    "wktext",
    "over",
    "vunits",
    "vto_meter",
    "geoidgrids",
];

const ROLES: [(&str, Role); 15] = [
    ("lat_0", Latitude),
    ("o_lat_p", Latitude),
    ("lon_0", Longitude),
    ("lonc", Longitude),
    ("k", Scale),
    ("k_0", Scale),
    ("x_0", Easting),
    ("y_0", Northing),
    ("lat_1", Parallel),
    ("lat_ts", Parallel),
    ("lat_2", SecondParallel),
    ("alpha", Azimuth),
    ("gamma", Turn),
    ("o_lon_p", Turn),
    ("h", Height),
];

/// The keys and values that have not been used yet.
struct Words<'a>(Vec<(&'a str, &'a str)>);

impl<'a> Words<'a> {
    fn has(&self, key: &str) -> bool {
        self.0.iter().any(|word| word.0 == key)
    }

    /// As in PROJ, the first of a repeated key counts.
    fn take(&mut self, key: &str) -> Option<&'a str> {
        let value = self.0.iter().find(|word| word.0 == key)?.1;
        self.0.retain(|word| word.0 != key);
        Some(value)
    }

    fn parsed<T>(
        &mut self,
        key: &str,
        parse: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>, Error> {
        let wrong = |value| invalid(format!("+{key} cannot be \"{}\"", excerpt(value)));
        let value = self.take(key);
        value
            .map(|it| parse(it).ok_or_else(|| wrong(it)))
            .transpose()
    }

    fn number(&mut self, key: &str) -> Result<Option<f64>, Error> {
        self.parsed(key, number)
    }
}

fn number(text: &str) -> Option<f64> {
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    Some(above.parse::<f64>().ok()? / below.parse::<f64>().ok()?).filter(|it| it.is_finite())
}

/// Degrees as a number, or as `12d30'15"W`.
fn angle(text: &str) -> Option<f64> {
    if let Some(radians) = text.strip_suffix(['r', 'R']) {
        return number(radians).map(f64::to_degrees);
    }
    number(text).or_else(|| {
        let is_negative = text.starts_with('-') != text.ends_with(['S', 'W', 's', 'w']);
        let mut rest = text.trim_matches(|it| "+-NESWnesw".contains(it));
        let mut degrees = None;
        for (marks, divisor) in [("dD°", 1.0), ("'", 60.0), ("\"", 3600.0)] {
            if !rest.is_empty() {
                let (part, after) = rest
                    .split_once(|it| marks.contains(it))
                    .unwrap_or((rest, ""));
                (degrees, rest) = (
                    Some(degrees.unwrap_or(0.0) + number(part)? / divisor),
                    after,
                );
            }
        }
        degrees
            .filter(|_| rest.is_empty())
            .map(|it| if is_negative { -it } else { it })
    })
}

/// The system of a string, which is on the datum `usual` unless it names one.
pub(super) fn parse(text: &str, usual: Option<Datum>) -> Result<Definition, Error> {
    let words = text
        .split_whitespace()
        .map(|word| word.trim_start_matches('+'));
    let mut words = Words(
        words
            .map(|word| word.split_once('=').unwrap_or((word, "")))
            .collect(),
    );
    words.0.retain(|word| !IDLE_KEYS.contains(&word.0));
    let definition = match (words.parsed("init", code::parse)?, words.take("proj")) {
        (Some((code, _)), None) => {
            let known = code::look_up(code)?;
            let unit = unit(&mut words)?.unwrap_or(known.unit);
            known.with_unit(unit)?
        }
        (None, Some(method)) => {
            let usual = usual.filter(|_| !DATUM_KEYS.iter().any(|key| words.has(key)));
            let is_web = is_web_mercator(method, &words);
            let datum = datum(&mut words, usual, is_web)?;
            system(if is_web { "webmerc" } else { method }, datum, &mut words)?
        }
        _ => return Err(invalid("a PROJ string needs one of +proj and +init")),
    };
    match words.0.first() {
        Some((key, _)) => Err(Error::Unsupported(format!(
            "the parameter +{}, in this PROJ string,",
            excerpt(key)
        ))),
        None => Ok(definition),
    }
}

/// The old spelling: a sphere, whose latitudes are those of WGS 84.
fn is_web_mercator(method: &str, words: &Words<'_>) -> bool {
    let is = |key, value| {
        words
            .0
            .iter()
            .any(|it| it.0 == key && number(it.1) == Some(value))
    };
    let is_plain = [("lat_ts", 0.0), ("k", 1.0), ("k_0", 1.0)]
        .map(|(key, value)| !words.has(key) || is(key, value));
    method == "merc"
        && (is("R", 6_378_137.0) || is("a", 6_378_137.0) && is("b", 6_378_137.0))
        && words.0.contains(&("nadgrids", "@null"))
        && is_plain == [true; 3]
}

fn datum(words: &mut Words<'_>, usual: Option<Datum>, is_web: bool) -> Result<Datum, Error> {
    let by_name =
        |name: &str| table::base(DATUMS.iter().find(|it| it.0.eq_ignore_ascii_case(name))?.1);
    let named = words.parsed("datum", by_name)?.or(usual);
    let mut datum = match (ellipsoid(words, named.as_ref())?.filter(|_| !is_web), named) {
        (Some(ellipsoid), named) => Datum::among(named, UNKNOWN, ellipsoid),
        (None, Some(named)) => named,
        (None, None) => Datum::wgs84(),
    };
    // No grids are at hand, so the datum's own shift stands in for them, with its uncertainty.
    words.take("nadgrids");
    let meridian = |it: &str| {
        Some((
            table::meridian_named(it).or_else(|| angle(it))?,
            it.to_owned(),
        ))
    };
    if let Some((longitude, name)) = words.parsed("pm", meridian)? {
        datum = datum.with_meridian(&name, longitude)?.with_unit(1.0)?;
    }
    match words.parsed("towgs84", |list| {
        list.split(',').map(number).collect::<Option<Vec<_>>>()
    })? {
        Some(values) => datum.with_shift(&values),
        None => Ok(datum),
    }
}

fn ellipsoid(words: &mut Words<'_>, datum: Option<&Datum>) -> Result<Option<Ellipsoid>, Error> {
    let named = words.parsed("ellps", Ellipsoid::named)?;
    let [radius, major, minor, inverse, flattening] =
        ["R", "a", "b", "rf", "f"].map(|key| words.number(key));
    let inverse = inverse?.or(flattening?.map(f64::recip));
    let usual = named.as_ref().or(datum.map(|it| &it.ellipsoid));
    let (major, minor) = (major?, minor?);
    let ellipsoid = match (radius?, major.or(usual.map(|it| it.radius))) {
        (Some(radius), _) => Ellipsoid::new(UNKNOWN, radius, 0.0),
        _ if [major, minor, inverse] == [None; 3] => return Ok(named),
        (_, None) => Err(invalid("the ellipsoid lacks +a")),
        (_, Some(major)) => match (inverse, minor) {
            (None, Some(minor)) => Ellipsoid::with_axes(UNKNOWN, major, minor),
            _ => Ellipsoid::new(
                UNKNOWN,
                major,
                inverse
                    .or(usual.map(|it| it.inverse_flattening))
                    .unwrap_or(0.0),
            ),
        },
    };
    ellipsoid.map(Some)
}

fn unit(words: &mut Words<'_>) -> Result<Option<f64>, Error> {
    let by_name = |name: &str| UNITS.iter().find(|it| it.proj == name && !name.is_empty());
    let named = words.parsed("units", by_name)?.map(|it| it.metres);
    Ok(words.number("to_meter")?.or(named))
}

pub(super) fn is_angular(method: &str) -> bool {
    matches!(method, "longlat" | "latlong" | "lonlat" | "latlon")
}

fn system(method: &str, datum: Datum, words: &mut Words<'_>) -> Result<Definition, Error> {
    if is_angular(method) || method == "ob_tran" {
        words
            .0
            .retain(|word| !matches!(word.0, "units" | "to_meter" | "lon_wrap"));
    }
    if is_angular(method) {
        return Ok(Definition::geographic(datum));
    }
    if method == "ob_tran" && !words.take("o_proj").is_some_and(is_angular) {
        return Err(Error::Unsupported(
            "ob_tran with any +o_proj but longlat".into(),
        ));
    }
    let mut values = Values::default();
    for (key, role) in ROLES.into_iter().filter(|it| takes(method, it.0)) {
        let parse = if role.is_length() || role == Scale {
            number
        } else {
            angle
        };
        values.set(role, words.parsed(key, parse)?.or(values.get(role)));
    }
    let key = match (key(method, &mut values, words)?, words.take("axis")) {
        (key, None | Some("enu" | "neu")) => key,
        ("tmerc", Some("wsu")) => "tmerc-south",
        ("krovak", Some("swu")) => "krovak-south",
        (_, Some(axis)) => {
            return Err(Error::Unsupported(format!(
                "+axis={} in this projection",
                excerpt(axis)
            )));
        }
    };
    Definition::projected(
        datum,
        Conversion::new(key, values)?,
        unit(words)?.unwrap_or(1.0),
    )
}

/// Of the keys that share a role, each method has its own.
fn takes(method: &str, key: &str) -> bool {
    let is_cone = matches!(method, "lcc" | "aea" | "eqdc");
    match key {
        "lat_0" => method != "ob_tran",
        "o_lat_p" | "o_lon_p" => method == "ob_tran",
        "lon_0" => method != "omerc",
        "lonc" | "gamma" => method == "omerc",
        "lat_1" => is_cone,
        "lat_ts" => !is_cone,
        _ => true,
    }
}

fn fill(values: &mut Values, defaults: &[(Role, f64)]) {
    for &(role, value) in defaults {
        values.set(role, values.get(role).unwrap_or(value));
    }
}

/// Our key for a method of PROJ's, whose defaults it fills in.
fn key<'a>(method: &'a str, values: &mut Values, words: &mut Words<'_>) -> Result<&'a str, Error> {
    Ok(match method {
        "utm" => {
            let zone = words.parsed("zone", |it| {
                it.parse().ok().filter(|it| (1..=60).contains(it))
            })?;
            let zone = zone.ok_or_else(|| invalid("UTM needs a +zone from 1 to 60"))?;
            *values = Values::utm(zone, words.take("south").is_some());
            "tmerc"
        }
        "ups" => {
            let pole = if words.take("south").is_some() {
                -90.0
            } else {
                90.0
            };
            fill(
                values,
                &[
                    (Latitude, pole),
                    (Scale, 0.994),
                    (Easting, 2e6),
                    (Northing, 2e6),
                ],
            );
            "stere"
        }
        "stere" => {
            fill(values, &[(Latitude, 0.0)]);
            method
        }
        "etmerc" => "tmerc",
        "lcc" if values.get(SecondParallel).is_none() => {
            // PROJ's own programs disagree on the rest.
            let is_clear =
                values.get(Scale).is_some() || values.get(Latitude) == values.get(Parallel);
            values.set(Latitude, values.get(Latitude).unwrap_or(0.0));
            is_clear
                .then_some(method)
                .ok_or_else(|| invalid("lcc needs +lat_2, or a +lat_0 equal to +lat_1"))?
        }
        "somerc" => {
            fill(values, &[(Azimuth, 90.0)]);
            "omerc"
        }
        "omerc" if words.take("no_uoff").or(words.take("no_off")).is_some() => "omerc-natural",
        "krovak" => {
            fill(
                values,
                &[
                    (Latitude, 49.5),
                    (Longitude, 24.0 + 5.0 / 6.0),
                    (Scale, 0.9999),
                ],
            );
            method
        }
        "laea" if words.take("R_A").is_some() => "laea-sphere",
        "geos" if words.0.contains(&("sweep", "x")) => {
            words.take("sweep");
            values.take(Latitude);
            "geos-x"
        }
        "ob_tran" => {
            values.set(Longitude, values.get(Longitude).unwrap_or(0.0) - 180.0);
            values
                .get(Latitude)
                .map(|_| method)
                .ok_or_else(|| invalid("ob_tran needs +o_lat_p"))?
        }
        // PROJ pays no heed to a latitude of origin in these, and many strings carry one.
        "geos" | "merc" | "webmerc" | "cea" | "mill" | "sinu" | "robin" | "moll" | "eqearth" => {
            words.0.retain(|word| {
                !matches!(
                    (method, *word),
                    ("geos", ("sweep", "y")) | ("mill", ("R_A", _))
                )
            });
            values.take(Latitude);
            method
        }
        _ if method.contains('-') || Method::of(method).is_none() => {
            return Err(Error::Unsupported(format!(
                "the projection {}",
                excerpt(method)
            )));
        }
        _ => method,
    })
}
