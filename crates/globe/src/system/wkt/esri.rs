//! Writes well-known text in ESRI's dialect, for the `.prj` of a shapefile.
//!
//! The codes go with it, since ESRI's names of datums follow no rule.

use super::write::{list, node};
use crate::system::conversion::Conversion;
use crate::system::datum::{Datum, WGS_84_DATUM};
use crate::system::definition::{Definition, Order, Unit, Vertical};
use crate::system::method::Role;
use crate::system::table;

/// `None` for a projection that has no plain counterpart at ESRI.
pub(in crate::system) fn esri(definition: &Definition) -> Option<String> {
    let datum = &definition.datum;
    let horizontal = match &definition.conversion {
        None => geographic(datum, definition.code),
        Some(conversion) => {
            let parts = [
                geographic(datum, datum.system_code),
                projection(conversion, definition)?,
                length(definition.unit),
                axes(definition),
                authority(definition.code),
            ];
            of_parts("PROJCS", &joined(&definition.name), &parts)
        }
    };
    let parts = [horizontal].into_iter();
    Some(Vec::from_iter(parts.chain(definition.vertical().map(vertical))).join(","))
}

fn of_parts(keyword: &str, name: &str, parts: &[String]) -> String {
    let parts = Vec::from_iter(parts.iter().map(String::as_str));
    node(keyword, name, &parts)
}

fn joined(name: &str) -> String {
    let words = name.split(|it: char| !it.is_alphanumeric() && it != '+');
    let name = Vec::from_iter(words.filter(|word| !word.is_empty())).join("_");
    name.replace("WGS_84", "WGS_1984")
}

fn prefixed(prefix: &str, name: &str) -> String {
    format!("{prefix}{}", joined(name).trim_start_matches(prefix))
}

fn authority(code: Option<u32>) -> String {
    let spelt = |code| format!("AUTHORITY[\"{}\",{code}]", table::authority(code));
    code.map(spelt).unwrap_or_default()
}

/// ESRI lists no axes, but without these a code whose first axis is north is not taken for itself.
fn axes(definition: &Definition) -> String {
    match definition.code.is_some() && definition.order == Order::NorthFirst {
        true => r#"AXIS["Northing",NORTH],AXIS["Easting",EAST]"#.into(),
        false => String::new(),
    }
}

fn parameter(name: &str, value: f64) -> String {
    node("PARAMETER", name, &[&list(&[value])])
}

fn length(metres: f64) -> String {
    let name = match Unit::of(metres).map(|it| it.proj) {
        Some("m") => "Meter",
        Some("ft") => "Foot",
        Some("us-ft") => "Foot_US",
        Some("km") => "Kilometer",
        _ => "Unknown",
    };
    node("UNIT", name, &[&list(&[metres])])
}

fn geographic(datum: &Datum, code: Option<u32>) -> String {
    let name = match datum.key {
        Some(WGS_84_DATUM) => "D_WGS_1984".into(),
        _ => prefixed(
            "D_",
            &datum.name.replace("Datum_", "").replace("Datum ", ""),
        ),
    };
    let shape = &datum.ellipsoid;
    let figure = list(&[shape.radius, shape.inverse_flattening]);
    let key = datum.key.filter(|&key| table::authority(key) == "EPSG");
    // Nothing else ties a datum without a code to the Earth.
    let shift = datum.shift.filter(|it| it.is_stated && code.is_none());
    let shift = shift.map(|it| format!("TOWGS84[{}]", list(&it.parameters)));
    let of_datum = [
        node("SPHEROID", &joined(&shape.name), &[&figure]),
        shift.unwrap_or_default(),
        authority(key),
    ];
    let unit = match datum.degrees_per_unit {
        0.9 => "Grad",
        _ => "Degree",
    };
    let parts = [
        of_parts("DATUM", &name, &of_datum),
        node("PRIMEM", &datum.meridian_name, &[&list(&[datum.meridian])]),
        node(
            "UNIT",
            unit,
            &[&list(&[datum.degrees_per_unit.to_radians()])],
        ),
        authority(code),
    ];
    of_parts("GEOGCS", &prefixed("GCS_", &datum.system_name), &parts)
}

fn vertical(system: &Vertical) -> String {
    let parts = [
        node("VDATUM", &joined(&system.datum), &[]),
        parameter("Vertical_Shift", 0.0),
        parameter("Direction", if system.is_down { -1.0 } else { 1.0 }),
        length(system.unit),
        authority(system.code),
    ];
    of_parts("VERTCS", &joined(&system.name), &parts)
}

fn projection(conversion: &Conversion, definition: &Definition) -> Option<String> {
    let value = |role: Role| match role {
        Role::Scale => conversion.value(role),
        _ if role.is_length() => conversion.value(role) / definition.unit,
        _ => conversion.value(role) / definition.datum.degrees_per_unit,
    };
    let is_plain = value(Role::Latitude) == 0.0 && value(Role::Scale) == 1.0;
    let first = |value| vec![("Standard_Parallel_1", value)];
    let (name, more) = match conversion.key() {
        "tmerc" => ("Transverse_Mercator", vec![]),
        "lcc" | "lcc-scaled" => ("Lambert_Conformal_Conic", vec![]),
        "lcc-1" => ("Lambert_Conformal_Conic", first(value(Role::Latitude))),
        "aea" => ("Albers", vec![]),
        "cass" => ("Cassini", vec![("Scale_Factor", 1.0)]),
        "sterea" => ("Double_Stereographic", vec![]),
        "stere" | "stere-polar" => ("Stereographic", vec![]),
        "stere-parallel" if value(Role::Parallel) < 0.0 => ("Stereographic_South_Pole", vec![]),
        "stere-parallel" => ("Stereographic_North_Pole", vec![]),
        "merc" if is_plain => ("Mercator", first(0.0)),
        "merc-parallel" => ("Mercator", vec![]),
        "webmerc" if value(Role::Latitude) == 0.0 => (
            "Mercator_Auxiliary_Sphere",
            vec![("Standard_Parallel_1", 0.0), ("Auxiliary_Sphere_Type", 0.0)],
        ),
        "omerc" => ("Rectified_Skew_Orthomorphic_Center", vec![]),
        "omerc-natural" => ("Rectified_Skew_Orthomorphic_Natural_Origin", vec![]),
        "eqdc" | "poly" | "laea" | "aeqd" | "cea" | "mill" | "sinu" | "robin" | "moll"
        | "eqearth" => (conversion.method.wkt1.trim_start_matches('*'), vec![]),
        _ => return None,
    };
    let is_oblique = conversion.key().starts_with("omerc");
    let own = NAMES.iter().filter(|(role, ..)| {
        let is_implied = matches!(role, Role::Latitude | Role::Scale) && name.starts_with("Merc");
        conversion.method.takes(*role) && !is_implied
    });
    let own = own.map(|&(role, names)| (names[usize::from(is_oblique)], value(role)));
    let parameters = own.chain(more).map(|(name, value)| parameter(name, value));
    let parts = [node("PROJECTION", name, &[])].into_iter();
    Some(Vec::from_iter(parts.chain(parameters)).join(","))
}

/// The name of each parameter, and its name in an oblique Mercator.
const NAMES: [(Role, [&str; 2]); 9] = [
    (Role::Easting, ["False_Easting"; 2]),
    (Role::Northing, ["False_Northing"; 2]),
    (Role::Longitude, ["Central_Meridian", "Longitude_Of_Center"]),
    (Role::Parallel, ["Standard_Parallel_1"; 2]),
    (Role::SecondParallel, ["Standard_Parallel_2"; 2]),
    (Role::Scale, ["Scale_Factor"; 2]),
    (Role::Azimuth, ["Azimuth"; 2]),
    (Role::Latitude, ["Latitude_Of_Origin", "Latitude_Of_Center"]),
    (Role::Turn, ["XY_Plane_Rotation"; 2]),
];
