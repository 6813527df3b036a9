//! Writes well-known text as GDAL does.

use crate::system::conversion::Conversion;
use crate::system::datum::{Datum, UNKNOWN, WGS_84_DATUM};
use crate::system::definition::{Definition, Heights, Order, Unit, Vertical};
use crate::system::method::Role;
use crate::system::table;

const DEGREE: &str = r#"ANGLEUNIT["degree",0.0174532925199433]"#;
const METRE: &str = r#"LENGTHUNIT["metre",1]"#;

/// To 15 digits, which hides the rounding of a change of unit.
fn number(value: f64) -> f64 {
    format!("{value:.14e}").parse().unwrap_or(value) + 0.0
}

/// `KEYWORD["name",part,part]`, without the parts that are empty.
pub(super) fn node(keyword: &str, name: &str, parts: &[&str]) -> String {
    let mut text = format!("{keyword}[\"{}\"", name.replace('"', "\"\""));
    for part in parts.iter().filter(|part| !part.is_empty()) {
        text.extend([",", part]);
    }
    text + "]"
}

pub(super) fn list(values: &[f64]) -> String {
    Vec::from_iter(values.iter().map(|&it| number(it).to_string())).join(",")
}

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    Gdal,
    /// Readers know ESRI's names of methods only beside its names of datums.
    Esri,
    Second,
}

use Dialect::*;

impl Dialect {
    fn pick<'a>(self, first: &'a str, second: &'a str) -> &'a str {
        if self == Second { second } else { first }
    }

    fn id(self, code: Option<u32>) -> String {
        match code.map(|code| (table::authority(code), code)) {
            Some((authority, code)) if self == Second => format!("ID[\"{authority}\",{code}]"),
            Some((authority, code)) => format!("AUTHORITY[\"{authority}\",\"{code}\"]"),
            None => String::new(),
        }
    }

    fn length(self, metres: f64) -> String {
        let known = Unit::of(metres);
        let parts = [list(&[metres]), self.id(known.map(|it| it.code))];
        node(
            self.pick("UNIT", "LENGTHUNIT"),
            known.map_or(UNKNOWN, |it| it.name),
            &[&parts[0], &parts[1]],
        )
    }

    fn angle(self, degrees: f64) -> String {
        let name = match degrees {
            1.0 => "degree",
            0.9 => "grad",
            _ => UNKNOWN,
        };
        node(
            self.pick("UNIT", "ANGLEUNIT"),
            name,
            &[&list(&[degrees.to_radians()])],
        )
    }

    /// The datum and the prime meridian.
    fn datum(self, datum: &Datum) -> String {
        let shape = &datum.ellipsoid;
        let figure = list(&[shape.radius, shape.inverse_flattening]);
        let shape = node(self.pick("SPHEROID", "ELLIPSOID"), &shape.name, &[&figure]);
        let shift = datum.shift.filter(|it| it.is_stated && self != Second);
        let shift = shift.map(|it| format!("TOWGS84[{}]", list(&it.parameters)));
        let words = datum
            .name
            .split(|it: char| !it.is_alphanumeric() && it != '+');
        let joined = Vec::from_iter(words.filter(|word| !word.is_empty())).join("_");
        let joined = if datum.key == Some(WGS_84_DATUM) {
            "WGS_1984"
        } else {
            &joined
        };
        let name = match self {
            Esri if !joined.starts_with("D_") => &format!("D_{joined}"),
            _ => self.pick(joined, &datum.name),
        };
        let id = self.id(datum.key.filter(|&key| table::authority(key) == "EPSG"));
        let meridian = node(
            "PRIMEM",
            &datum.meridian_name,
            &[&list(&[datum.meridian]), self.pick("", DEGREE)],
        );
        format!(
            "{},{meridian}",
            node("DATUM", name, &[&shape, &shift.unwrap_or_default(), &id])
        )
    }

    /// The geographic system within a projected one.
    fn base(self, datum: &Datum) -> String {
        let parts = [
            self.datum(datum),
            self.angle(datum.degrees_per_unit),
            self.id(datum.system_code),
        ];
        node(
            self.pick("GEOGCS", "BASEGEOGCRS"),
            &datum.system_name,
            &parts.each_ref().map(String::as_str),
        )
    }

    /// The axes, with their unit before them in version 1 and within them in version 2.
    fn axes(self, kind: &str, axes: &[(&str, &str, &str)]) -> String {
        let axis = |&(name, direction, unit): &(&str, &str, &str)| match self {
            Second => node("AXIS", name, &[&direction.to_lowercase(), unit]),
            _ => node("AXIS", name, &[direction]),
        };
        let start = format!("CS[{kind},{}]", axes.len());
        let start = self.pick(axes[0].2, &start).to_owned();
        Vec::from_iter([start].into_iter().chain(axes.iter().map(axis))).join(",")
    }

    fn conversion(self, conversion: &Conversion, definition: &Definition) -> String {
        let method = conversion.method;
        let name = self.pick(method.wkt1.trim_start_matches('*'), method.name);
        let mut parts = vec![node(self.pick("PROJECTION", "METHOD"), name, &[])];
        for parameter in method.parameters {
            let (role, value) = (parameter.role, conversion.value(parameter.role));
            let (factor, unit) = match role {
                Role::Scale => (1.0, r#"SCALEUNIT["unity",1]"#),
                _ if role.is_length() => (definition.unit, METRE),
                _ => (definition.datum.degrees_per_unit, DEGREE),
            };
            let value = list(&[if self == Second {
                value
            } else {
                value / factor
            }]);
            parts.push(node(
                "PARAMETER",
                self.pick(parameter.wkt1, parameter.name),
                &[&value, self.pick("", unit)],
            ));
        }
        match (self, method.key) {
            (Second, "ob_tran") => node("DERIVINGCONVERSION", name, &[&parts.join(",")]),
            (Second, _) => node("CONVERSION", UNKNOWN, &[&parts.join(",")]),
            _ => parts.join(","),
        }
    }

    fn horizontal(self, definition: &Definition) -> String {
        let Definition { datum, order, .. } = definition;
        let (angle, length) = (
            self.angle(datum.degrees_per_unit),
            self.length(definition.unit),
        );
        let mut axes = match definition.key() {
            "longlat" => vec![
                ("Longitude", "EAST", &*angle),
                ("Latitude", "NORTH", &angle),
            ],
            "ob_tran" => vec![("Latitude", "NORTH", DEGREE), ("Longitude", "EAST", DEGREE)],
            "tmerc-south" => vec![
                ("Westing", "WEST", &*length),
                ("Southing", "SOUTH", &length),
            ],
            "krovak-south" => vec![
                ("Southing", "SOUTH", &*length),
                ("Westing", "WEST", &length),
            ],
            _ => vec![
                ("Easting", "EAST", &*length),
                ("Northing", "NORTH", &length),
            ],
        };
        if *order == Order::NorthFirst {
            axes.reverse();
        }
        let mut code = definition.code;
        if let (Second, Some(Heights::Ellipsoidal(whole))) = (self, &definition.heights) {
            axes.push(("Ellipsoidal height", "UP", METRE));
            code = Some(*whole);
        }
        let (keyword, axes) = match definition.is_geographic() {
            true => (
                self.pick("GEOGCS", "GEOGCRS"),
                self.axes("ellipsoidal", &axes),
            ),
            false if *order == Order::Polar && self != Second => ("PROJCS", length.clone()),
            false => (
                self.pick("PROJCS", "PROJCRS"),
                self.axes("Cartesian", &axes),
            ),
        };
        let start = match &definition.conversion {
            Some(conversion) => format!(
                "{},{}",
                self.base(datum),
                self.conversion(conversion, definition)
            ),
            None => self.datum(datum),
        };
        let extension = web_extension(definition)
            .filter(|_| self != Second)
            .unwrap_or_default();
        node(
            keyword,
            &definition.name,
            &[&start, &axes, &extension, &self.id(code)],
        )
    }

    /// The horizontal system's text, with the vertical one if there is one.
    fn compound(self, definition: &Definition, horizontal: String) -> String {
        let Some(Vertical {
            name,
            code,
            datum,
            unit,
            is_down,
            compound,
        }) = definition.vertical()
        else {
            return horizontal;
        };
        let datum = node(
            self.pick("VERT_DATUM", "VDATUM"),
            datum,
            &[self.pick("2005", "")],
        );
        let (axis, direction) = if *is_down {
            ("Depth", "DOWN")
        } else {
            ("Gravity-related height", "UP")
        };
        let axes = self.axes("vertical", &[(axis, direction, &self.length(*unit))]);
        let vertical = node(
            self.pick("VERT_CS", "VERTCRS"),
            name,
            &[&datum, &axes, &self.id(*code)],
        );
        let (code, name) = match compound {
            Some((code, name)) => (Some(*code), name.clone()),
            None => (None, format!("{} + {name}", definition.name)),
        };
        node(
            self.pick("COMPD_CS", "COMPOUNDCRS"),
            &name,
            &[&horizontal, &vertical, &self.id(code)],
        )
    }
}

/// WKT 1 has no name for the web's Mercator, so GDAL adds its PROJ string.
fn web_extension(definition: &Definition) -> Option<String> {
    let conversion = definition
        .conversion
        .as_ref()
        .filter(|it| it.key() == "webmerc")?;
    let [lon, x, y] =
        [Role::Longitude, Role::Easting, Role::Northing].map(|it| conversion.value(it));
    let radius = definition.datum.ellipsoid.radius;
    let unit = match definition.unit {
        1.0 => "+units=m".into(),
        unit => format!("+to_meter={unit}"),
    };
    Some(format!(
        "EXTENSION[\"PROJ4\",\"+proj=merc +a={radius} +b={radius} +lat_ts=0 +lon_0={lon} +x_0={x} +y_0={y} \
         +k=1 {unit} +nadgrids=@null +wktext +no_defs\"]"
    ))
}

/// Version 1, if it can say the system. With `loosely` that may take a name of ESRI's for the
/// projection, or leave out ellipsoidal heights.
pub(in crate::system) fn first_version(definition: &Definition, loosely: bool) -> Option<String> {
    let dialect = match definition.conversion.as_ref().map(|it| it.method.wkt1) {
        Some("") => return None,
        Some(name) if name.starts_with('*') => Esri,
        _ => Gdal,
    };
    let is_exact = dialect == Gdal && !matches!(definition.heights, Some(Heights::Ellipsoidal(_)));
    (is_exact || loosely).then(|| dialect.compound(definition, dialect.horizontal(definition)))
}

pub(in crate::system) fn second_version(definition: &Definition) -> String {
    let horizontal = Second.horizontal(definition);
    let horizontal = match definition.datum.shift.filter(|it| it.is_stated) {
        Some(shift) => bound(&horizontal, shift.parameters),
        None => horizontal,
    };
    Second.compound(definition, horizontal)
}

fn bound(source: &str, mut values: [f64; 7]) -> String {
    values[6] = 1.0 + values[6] * 1e-6;
    let moves = ["translation", "rotation"]
        .map(|kind| ["X", "Y", "Z"].map(|axis| format!("{axis}-axis {kind}")));
    let names = moves
        .into_iter()
        .flatten()
        .chain(["Scale difference".into()]);
    let parameters = names
        .zip(values)
        .map(|(name, value)| node("PARAMETER", &name, &[&list(&[value])]));
    let method = r#"METHOD["Position Vector transformation (geog2D domain)",ID["EPSG",9606]]"#;
    let shift = node(
        "ABRIDGEDTRANSFORMATION",
        "To WGS 84",
        &[method, &Vec::from_iter(parameters).join(",")],
    );
    let target = Second.horizontal(&Definition::geographic(Datum::wgs84()));
    format!("BOUNDCRS[SOURCECRS[{source}],TARGETCRS[{target}],{shift}]")
}
