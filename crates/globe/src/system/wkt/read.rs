//! The meaning of well-known text.

use super::tree::Node;
use crate::Error;
use crate::system::conversion::{Conversion, Values};
use crate::system::datum::{Datum, Ellipsoid};
use crate::system::definition::{Definition, Heights, Order, Vertical};
use crate::system::method::Role::{self, *};
use crate::system::method::{Method, plain};
use crate::system::{code, excerpt, invalid, is_near, proj, table};

pub(super) const GEOGRAPHIC: &[&str] = &[
    "GEOGCS",
    "GEOGCRS",
    "GEODCRS",
    "GEOGRAPHICCRS",
    "GEODETICCRS",
    "BASEGEOGCRS",
    "BASEGEODCRS",
];
pub(super) const PROJECTED: &[&str] = &["PROJCS", "PROJCRS", "PROJECTEDCRS"];
pub(super) const VERTICAL: &[&str] = &["VERT_CS", "VERTCS", "VERTCRS", "VERTICALCRS"];
const UNIT: &[&str] = &["UNIT", "LENGTHUNIT", "ANGLEUNIT", "SCALEUNIT"];

pub(in crate::system) fn parse(text: &str) -> Result<Definition, Error> {
    parts(&Node::parse(text)?)
}

/// A horizontal system, and perhaps a vertical one.
fn parts(nodes: &[Node]) -> Result<Definition, Error> {
    let first = nodes
        .first()
        .ok_or_else(|| invalid("the well-known text holds no system"))?;
    let mut definition = system(first)?;
    let mut unbound = nodes.iter().map(|node| source(node).unwrap_or(node));
    if let Some(node) = unbound.find(|node| node.is(VERTICAL)) {
        definition.heights = Some(Heights::Vertical(vertical(node)?));
    }
    Ok(definition)
}

pub(super) fn source(bound: &Node) -> Option<&Node> {
    bound.child(&["SOURCECRS"])?.children.first()
}

/// A code counts unless the rest of the text says otherwise, as where someone changed the unit.
fn system(node: &Node) -> Result<Definition, Error> {
    let shift = |datum: &Datum| datum.shift.map(|it| it.parameters);
    let agree = |known: &Definition, stated: &Definition| {
        let (ours, theirs) = (&known.datum, &stated.datum);
        // WKT 1 spells these alike. The web's Mercator is 40 km from the true one.
        let is_variant = matches!(
            (known.key(), stated.key()),
            ("webmerc", "merc" | "merc-parallel")
                | ("krovak-south", "krovak")
                | ("laea-sphere", "laea")
        );
        (is_variant || known.projects_like(stated))
            && ours.ellipsoid.is_within(&theirs.ellipsoid, 0.5)
            // EPSG has since given some codes another datum that comes to the same.
            && (theirs.key.is_none() || theirs.key == ours.key || shift(theirs).is_none_or(|it| shift(ours) == Some(it)))
    };
    let known = match node.code().map(code::look_up) {
        // The text of such a code may read well, and yet not say what the code means.
        Some(Err(error @ Error::Unsupported(_))) => return Err(error),
        known => known.and_then(Result::ok),
    };
    match (known, stated(node)) {
        (Some(known), Ok(stated)) if node.keyword.starts_with("COMP") && agree(&known, &stated) => {
            Ok(table::adopt(
                known,
                Definition {
                    heights: None,
                    ..stated
                },
            ))
        }
        (Some(known), Ok(stated)) if agree(&known, &stated) => Ok(table::adopt(known, stated)),
        (Some(known), Err(_)) => Ok(known),
        (_, stated) => stated,
    }
}

fn stated(node: &Node) -> Result<Definition, Error> {
    match node.keyword.as_str() {
        "COMPD_CS" | "COMPOUNDCRS" => parts(&node.children),
        "BOUNDCRS" => bound(node),
        _ if node.is(PROJECTED) => projected(node),
        _ if node.is(GEOGRAPHIC) => geographic(node),
        _ if node.is(VERTICAL) => Err(invalid(
            "the well-known text gives a system of heights only",
        )),
        "LOCAL_CS" | "ENGCRS" => Err(Error::Unsupported(
            "a local system, which has no place on the Earth,".into(),
        )),
        keyword => Err(Error::Unsupported(format!(
            "well-known text of the kind {}",
            excerpt(keyword)
        ))),
    }
}

/// WKT 2's form of `TOWGS84`. With any other kind of shift, the datum's own stays.
fn bound(node: &Node) -> Result<Definition, Error> {
    let mut definition = parts(&node.required(&["SOURCECRS"])?.children)?;
    let target = parts(&node.required(&["TARGETCRS"])?.children)?;
    let shift = node.required(&["ABRIDGEDTRANSFORMATION"])?;
    let method = plain(shift.required(&["METHOD"])?.text(0));
    let is = |start| method.starts_with(start);
    let is_helmert = is("geocentrictranslation") || is("positionvector") || is("coordinateframe");
    if is_helmert && target.datum.is_like(&Datum::wgs84()) {
        let numbers = shift.all(&["PARAMETER"]).map(|it| it.number(1));
        let mut values = numbers.collect::<Result<Vec<_>, _>>()?;
        if let [_, _, _, turns @ .., scale] = &mut values[..] {
            *scale = ((*scale - 1.0) * 1e14).round() / 1e8;
            turns
                .iter_mut()
                .filter(|_| is("coordinateframe"))
                .for_each(|it| *it = -*it);
        }
        definition.datum = definition.datum.with_shift(&values)?;
    }
    Ok(definition)
}

/// The factor of a node's unit, which may be that of its first axis.
fn unit(node: &Node) -> Result<Option<f64>, Error> {
    let unit = node
        .child(UNIT)
        .or_else(|| node.child(&["AXIS"])?.child(UNIT));
    unit.map(|it| it.number(1)).transpose()
}

/// The degrees in a node's unit, without the rounding of its radians.
pub(super) fn degrees(node: &Node) -> Result<Option<f64>, Error> {
    let exact = |found: f64| {
        [1.0, 0.9]
            .into_iter()
            .find(|&it| is_near(it, found, 1e-6))
            .unwrap_or(found)
    };
    Ok(unit(node)?.map(|radians| exact(radians.to_degrees())))
}

pub(super) fn ellipsoid(datum: &Node) -> Result<Ellipsoid, Error> {
    let shape = datum.required(&["SPHEROID", "ELLIPSOID"])?;
    let radius = shape.number(1)? * unit(shape)?.unwrap_or(1.0);
    Ellipsoid::new(shape.text(0), radius, shape.number(2)?)
}

fn datum(system: &Node) -> Result<Datum, Error> {
    let node = system.required(&["DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF"])?;
    let coded = [
        system.code().and_then(table::base),
        node.code().and_then(table::datum),
    ];
    let known = coded
        .into_iter()
        .flatten()
        .chain([node.text(0)].into_iter().flat_map(table::datums_named));
    let mut datum = Datum::among(known, node.text(0), ellipsoid(node)?);

    let (name, meridian) = match system.child(&["PRIMEM", "PRIMEMERIDIAN"]) {
        Some(node) => (node.text(0), meridian(node, system)?),
        None => ("Greenwich", 0.0),
    };
    datum = datum.with_meridian(name, meridian)?;
    if let Some(unit) = degrees(system)? {
        datum = datum.with_unit(unit)?;
    }
    if datum.system_code.is_none() {
        datum.system_name = system.text(0).into();
    }
    match node.child(&["TOWGS84"]) {
        Some(shift) => {
            let numbers = (0..shift.values.len()).map(|index| shift.number(index));
            datum.with_shift(&numbers.collect::<Result<Vec<_>, _>>()?)
        }
        None => Ok(datum),
    }
}

/// The standard has it in the system's unit, but GDAL and ESRI write degrees.
fn meridian(node: &Node, system: &Node) -> Result<f64, Error> {
    let value = node.number(1)?;
    let in_unit = value * degrees(system)?.unwrap_or(1.0);
    let is_named =
        || table::meridian_named(node.text(0)).is_some_and(|it| is_near(it, in_unit, 1e-6));
    Ok(match degrees(node)? {
        Some(unit) => value * unit,
        None if value != in_unit && (system.keyword != "GEOGCS" || is_named()) => in_unit,
        None => value,
    })
}

fn geographic(node: &Node) -> Result<Definition, Error> {
    if node
        .child(&["CS"])
        .is_some_and(|it| it.text(0).eq_ignore_ascii_case("cartesian"))
    {
        return Err(Error::Unsupported("a geocentric system".into()));
    }
    let Some(deriving) = node.child(&["DERIVINGCONVERSION"]) else {
        return datum(node).map(Definition::geographic);
    };
    let method = deriving.required(&["METHOD"])?.text(0);
    let mut numbers = [0.0; 3];
    let mut values = Values::default();
    for (number, parameter) in numbers.iter_mut().zip(deriving.all(&["PARAMETER"])) {
        *number = parameter.number(1)? * degrees(parameter)?.unwrap_or(1.0);
        Role::named(parameter.text(0))
            .into_iter()
            .for_each(|role| values.set(role, *number));
    }
    match (plain(method).as_str(), numbers) {
        ("polerotationnetcdfcfconvention", _) => {}
        ("polerotationgribconvention", [south_latitude, south_longitude, turn]) => {
            values.set(Latitude, -south_latitude);
            values.set(Longitude, south_longitude - 180.0);
            values.set(Turn, -turn);
        }
        _ if method
            .strip_prefix("PROJ ob_tran o_proj=")
            .is_some_and(proj::is_angular) =>
        {
            values.set(Longitude, values.get(Longitude).unwrap_or(0.0) - 180.0);
        }
        _ => {
            return Err(Error::Unsupported(format!(
                "the conversion {}",
                excerpt(method)
            )));
        }
    }
    let conversion = Conversion::new("ob_tran", values)?;
    let definition = Definition::projected(datum(node.required(GEOGRAPHIC)?)?, conversion, 1.0)?;
    Ok(Definition {
        name: node.text(0).into(),
        ..definition
    })
}

fn projected(node: &Node) -> Result<Definition, Error> {
    projected_on(node, datum(node.required(GEOGRAPHIC)?)?)
}

pub(super) fn projected_on(node: &Node, datum: Datum) -> Result<Definition, Error> {
    let name = node.text(0).to_owned();
    // GDAL adds a PROJ string where WKT 1 cannot say what is meant.
    if let Some(extension) = node.all(&["EXTENSION"]).find(|it| it.text(0) == "PROJ4") {
        let mut definition = proj::parse(extension.text(1), Some(datum.clone()))?;
        if datum.key.is_some() && definition.datum.ellipsoid.is_within(&datum.ellipsoid, 2e-3) {
            definition.datum = datum;
        }
        return Ok(Definition { name, ..definition });
    }
    let holder = node.child(&["CONVERSION"]).unwrap_or(node);
    let stated = holder.required(&["PROJECTION", "METHOD"])?.text(0);
    let method = Method::named(stated).filter(|it| it.key != "ob_tran");
    let method =
        method.ok_or_else(|| Error::Unsupported(format!("the projection {}", excerpt(stated))))?;
    let metres = unit(node)?.unwrap_or(1.0);
    let (mut values, others) = parameters(holder, metres, datum.degrees_per_unit)?;
    let (key, order) = oriented(node, method.key, &mut values, &others)?;
    let key = match key {
        "merc" if plain(&name).contains("pseudomercator") => "webmerc",
        key => key,
    };
    if plain(stated) == "behrmann" {
        values.set(Parallel, values.get(Parallel).unwrap_or(30.0));
    }
    let definition = Definition::projected(datum, Conversion::new(key, values)?, metres)?;
    Ok(Definition {
        name,
        order,
        ..definition
    })
}

/// The parameters that have a role, and the plain names and values of the others.
fn parameters(
    holder: &Node,
    metres: f64,
    usual_degrees: f64,
) -> Result<(Values, Vec<(String, f64)>), Error> {
    let (mut values, mut others) = (Values::default(), Vec::new());
    for parameter in holder.all(&["PARAMETER"]) {
        let value = parameter.number(1)?;
        match Role::named(parameter.text(0)) {
            Some(Scale) => values.set(Scale, value * unit(parameter)?.unwrap_or(1.0)),
            Some(role) if role.is_length() => {
                values.set(role, value * unit(parameter)?.unwrap_or(metres))
            }
            Some(role) => values.set(role, value * degrees(parameter)?.unwrap_or(usual_degrees)),
            None if value == 0.0 => {}
            None => others.push((plain(parameter.text(0)), value)),
        }
    }
    Ok((values, others))
}

/// The variant of a method that the directions of the axes call for, and their order.
fn oriented(
    node: &Node,
    key: &'static str,
    values: &mut Values,
    others: &[(String, f64)],
) -> Result<(&'static str, Order), Error> {
    let directions = Vec::from_iter(node.all(&["AXIS"]).take(2).map(|it| plain(it.text(1))));
    let mut directions = directions.join(" ");
    let mut others = Vec::from_iter(others.iter().map(|(name, value)| (name.as_str(), *value)));
    if key.starts_with("krovak") {
        // ESRI turns the plane by parameters.
        match (&others[..], values.take(Turn).unwrap_or(0.0)) {
            ([("xscale", 1.0), ("yscale", 1.0)], 0.0) => directions = "south west".into(),
            ([("xscale", -1.0), ("yscale", 1.0)], 90.0) | ([], 0.0) => {}
            _ => {
                return Err(Error::Unsupported(
                    "Krovak's projection, turned in this way,".into(),
                ));
            }
        }
        others.clear();
    }
    match (key, &others[..], directions.as_str()) {
        ("geos", [("option", 1.0)], _) => Ok(("geos-x", Order::EastFirst)),
        (_, [(name, _), ..], _) => Err(Error::Unsupported(format!(
            "the parameter {}",
            excerpt(name)
        ))),
        ("tmerc" | "tmerc-south", _, "west south") => Ok(("tmerc-south", Order::EastFirst)),
        ("krovak", _, "south west") => Ok(("krovak-south", Order::EastFirst)),
        (_, _, "north east") => Ok((key, Order::NorthFirst)),
        (_, _, "north north" | "south south") => Ok((key, Order::Polar)),
        (_, _, "" | "east north" | "unknown unknown" | "other other") => {
            Ok((key, Order::EastFirst))
        }
        (_, _, others) => Err(Error::Unsupported(format!(
            "a system whose axes point {}",
            excerpt(&others.replace(' ', " and "))
        ))),
    }
}

fn vertical(node: &Node) -> Result<Vertical, Error> {
    let known = node.code().and_then(table::vertical);
    known.map_or_else(|| stated_vertical(node), Ok)
}

pub(super) fn stated_vertical(node: &Node) -> Result<Vertical, Error> {
    let datum = node.child(&[
        "VERT_DATUM",
        "VDATUM",
        "VERTICALDATUM",
        "VRF",
        "ENSEMBLE",
        "DATUM",
    ]);
    let is_down = |it: &Node| {
        plain(it.text(1)) == "down" || it.text(0) == "Direction" && it.text(1).starts_with('-')
    };
    Ok(Vertical {
        name: node.text(0).into(),
        code: node.code().filter(|&it| table::authority(it) == "EPSG"),
        datum: datum.unwrap_or(node).text(0).into(),
        unit: unit(node)?.unwrap_or(1.0),
        is_down: node.all(&["AXIS", "PARAMETER"]).any(is_down),
        compound: None,
    })
}
