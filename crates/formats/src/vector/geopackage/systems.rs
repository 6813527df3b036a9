//! A GeoPackage's table of coordinate systems.

use epure_globe::System;
use rusqlite::{Connection, ToSql};

use crate::Crs;
use crate::vector::Layer;

/// The identifier of a system that has no code.
const CUSTOM: i64 = 1_000_000;
const UNDEFINED: &str = "undefined";

/// Makes the table, and gives the identifier of the layer's system.
pub(super) fn register(database: &Connection, layer: &Layer) -> rusqlite::Result<i32> {
    let wgs84 = Crs::from(System::wgs84());
    let crs = layer.crs.as_ref().or(layer.is_geographic.then_some(&wgs84));
    let [first, second] = crs.map(Crs::definitions).unwrap_or_default();
    // Version 2 has a column of its own, in an extension that older readers do not know.
    let is_extended = first.is_none() && second.is_some();
    let [column, mark] = if is_extended {
        [",\n  definition_12_063 TEXT NOT NULL", ", ?5"]
    } else {
        [""; 2]
    };
    database.execute_batch(&format!(
        "CREATE TABLE gpkg_spatial_ref_sys (
  srs_name TEXT NOT NULL,
  srs_id INTEGER NOT NULL PRIMARY KEY,
  organization TEXT NOT NULL,
  organization_coordsys_id INTEGER NOT NULL,
  definition TEXT NOT NULL,
  description TEXT{column})"
    ))?;
    if is_extended {
        database.execute_batch(
            "INSERT INTO gpkg_extensions VALUES ('gpkg_spatial_ref_sys', 'definition_12_063', \
             'gpkg_crs_wkt', 'http://www.geopackage.org/spec120/#extension_crs_wkt', 'read-write')",
        )?;
    }
    let insert = format!(
        "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL{mark})"
    );
    let add = |name: &str, (organization, id): (&str, i64), texts: [Option<&str>; 2]| {
        let [first, second] = texts.map(|text| text.unwrap_or(UNDEFINED));
        let values: [&dyn ToSql; 5] = [&name, &id, &organization, &first, &second];
        database.execute(&insert, &values[..4 + usize::from(is_extended)])
    };
    add("Undefined Cartesian SRS", ("NONE", -1), [None; 2])?;
    add("Undefined geographic SRS", ("NONE", 0), [None; 2])?;
    add(
        "WGS 84",
        ("EPSG", 4326),
        [wgs84.wkt(), Some(&System::wgs84().to_wkt2())],
    )?;
    let Some(crs) = crs else {
        return Ok(-1);
    };
    // Of a pair of codes that no text defines, the horizontal one is all that can be kept.
    let is_spelt_out = crs.wkt().is_some_and(|wkt| wkt.starts_with("COMP"));
    let horizontal = crs.epsg().filter(|_| !is_spelt_out).map(|it| ("EPSG", it));
    let code = (crs.code().or(horizontal)).filter(|code| i32::try_from(code.1).is_ok());
    let code = code.map_or(("NONE", CUSTOM), |(authority, number)| {
        (authority, number.into())
    });
    let name = crs.wkt().and_then(|wkt| wkt.split('"').nth(1));
    add(
        name.unwrap_or(&crs.to_string()),
        code,
        [first.as_deref(), second.as_deref()],
    )?;
    Ok(code.1 as i32)
}
