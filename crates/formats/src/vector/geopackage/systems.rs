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
    let crs = layer.crs_or_wgs84();
    let [first, second] = crs.as_ref().map(Crs::definitions).unwrap_or_default();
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
    let code = crs
        .stored_code()
        .map_or(("NONE", CUSTOM), |(authority, number)| {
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
