//! Writes GeoPackage 1.2: one table of features, with an R-tree index.

use std::fs::File;
use std::io;
use std::path::Path;

use rusqlite::types::{Null, ToSql};
use rusqlite::{Connection, ErrorCode, OpenFlags, params};

use super::feature::{Encoder, Feature, Point};
use super::layer::{FieldType, GeometryType, Layer, Value};
use crate::Crs;
use crate::crs::epsg;
use crate::output::Temporary;

/// The identifier of a system that has no EPSG code.
const CUSTOM_SRS: i32 = 1_000_000;

/// Least x, greatest x, least y, greatest y.
type Envelope = [f64; 4];

const EMPTY: Envelope = [f64::INFINITY, -f64::INFINITY, f64::INFINITY, -f64::INFINITY];

pub(super) struct GeoPackage {
    database: Connection,
    /// SQLite needs a file. Where the output has none, this one is copied to it at the end.
    stand_in: Option<Temporary>,
    table: String,
    srs: i32,
    insert: String,
    index: String,
    shapes: Vec<GeometryType>,
    envelope: Envelope,
    blob: Vec<u8>,
}

impl GeoPackage {
    /// Starts the database in the empty file at `path`, if there is one.
    pub(super) fn start(layer: &Layer, path: Option<&Path>) -> io::Result<Self> {
        let (path, stand_in) = match path {
            Some(path) => (std::path::absolute(path)?, None),
            None => {
                let stand_in = Temporary::anywhere()?;
                (stand_in.path().to_owned(), Some(stand_in))
            }
        };
        Self::open(layer, &path, stand_in).map_err(system_error)
    }

    fn open(layer: &Layer, path: &Path, stand_in: Option<Temporary>) -> rusqlite::Result<Self> {
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX;
        let database = Connection::open_with_flags(path, flags)?;
        database.execute_batch(include_str!("geopackage.sql"))?;
        add_system(&database, &Crs::from_epsg(epsg::WGS_84))?;
        let srs = layer
            .crs
            .as_ref()
            .map_or(Ok(-1), |crs| add_system(&database, crs))?;

        let table = table_name(&layer.name);
        let (features, rtree) = (quoted(&table), quoted(&format!("rtree_{table}_geom")));
        let mut columns = String::new();
        for (name, (_, field_type)) in layer
            .distinct_names(&["fid", "geom"])
            .iter()
            .zip(&layer.fields)
        {
            columns += &format!(", {} {}", quoted(name), column_type(*field_type));
        }
        database.execute_batch(&format!(
            "CREATE TABLE {features} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, \
             geom GEOMETRY{columns});
             CREATE VIRTUAL TABLE {rtree} USING rtree(id, minx, maxx, miny, maxy);"
        ))?;
        let marks = ", ?".repeat(layer.fields.len());
        Ok(Self {
            database,
            stand_in,
            insert: format!("INSERT INTO {features} VALUES (?, ?{marks})"),
            index: format!("INSERT INTO {rtree} VALUES (?, ?, ?, ?, ?)"),
            table,
            srs,
            shapes: Vec::from_iter(layer.shape),
            envelope: EMPTY,
            blob: Vec::new(),
        })
    }

    fn insert(&mut self, feature: Feature<'_>) -> rusqlite::Result<()> {
        let envelope = feature
            .paths()
            .flatten()
            .fold(EMPTY, |all, &[x, y]| union(all, [x, x, y, y]));
        self.envelope = union(self.envelope, envelope);
        if !self.shapes.contains(&feature.shape) {
            self.shapes.push(feature.shape);
        }
        self.blob.clear();
        push_geometry(&mut self.blob, self.srs, envelope, feature);

        let id = feature.number as i64;
        let mut row: Vec<&dyn ToSql> = vec![&id, &self.blob];
        row.extend(feature.values.iter().map(|value| -> &dyn ToSql {
            match value {
                Value::Real(value) if value.is_finite() => value,
                Value::Null | Value::Real(_) => &Null,
                Value::Integer(value) => value,
                Value::Boolean(value) => value,
                Value::Text(value) => value,
            }
        }));
        self.database.prepare_cached(&self.insert)?.execute(&*row)?;
        let [x0, x1, y0, y1] = envelope;
        self.database
            .prepare_cached(&self.index)?
            .execute((id, x0, x1, y0, y1))?;
        Ok(())
    }

    /// Registers the table, now that its extent and its kind of geometry are known.
    fn register(&self) -> rusqlite::Result<()> {
        let (database, table) = (&self.database, &self.table);
        let geometry = match self.shapes[..] {
            [shape] => shape.name().to_ascii_uppercase(),
            _ => "GEOMETRY".into(),
        };
        let [x0, x1, y0, y1] = self.envelope.map(|v| v.is_finite().then_some(v));
        // A fixed date keeps the file the same from run to run.
        database.execute(
            "INSERT INTO gpkg_contents VALUES \
             (?1, 'features', ?1, '', '1970-01-01T00:00:00.000Z', ?2, ?3, ?4, ?5, ?6)",
            params![table, x0, y0, x1, y1, self.srs],
        )?;
        database.execute(
            "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)",
            params![table, geometry, self.srs],
        )?;
        database.execute(
            "INSERT INTO gpkg_extensions VALUES (?, 'geom', 'gpkg_rtree_index', \
             'http://www.geopackage.org/spec120/#extension_rtree', 'write-only')",
            [table],
        )?;
        database.execute_batch(&index_triggers(table))?;
        // The column's declared type must agree too. It does not affect what is stored.
        database.execute_batch("PRAGMA writable_schema = ON")?;
        database.execute(
            "UPDATE sqlite_master SET sql = replace(sql, 'NULL, geom GEOMETRY', 'NULL, geom ' || ?) \
             WHERE type = 'table' AND name = ?",
            [&geometry, table],
        )?;
        database.execute_batch("COMMIT")
    }
}

impl Encoder for GeoPackage {
    fn feature(&mut self, feature: Feature<'_>, _: &mut Vec<u8>) -> io::Result<()> {
        self.insert(feature).map_err(system_error)
    }

    fn finish(self: Box<Self>, sink: &mut dyn io::Write) -> io::Result<()> {
        self.register().map_err(system_error)?;
        self.database
            .close()
            .map_err(|(_, error)| system_error(error))?;
        if let Some(stand_in) = self.stand_in {
            io::copy(&mut File::open(stand_in.path())?, sink)?;
        }
        Ok(())
    }
}

fn system_error(error: rusqlite::Error) -> io::Error {
    use io::ErrorKind::{FileTooLarge, QuotaExceeded};
    // SQLite calls these a "disk I/O error", which sends people to look for a broken disk.
    let system = io::Error::last_os_error();
    let is_limit = matches!(system.kind(), FileTooLarge | QuotaExceeded);
    match error.sqlite_error_code() {
        Some(ErrorCode::SystemIoFailure) if is_limit => system,
        Some(ErrorCode::DiskFull) => io::Error::new(io::ErrorKind::StorageFull, error),
        _ => io::Error::other(error),
    }
}

fn add_system(database: &Connection, crs: &Crs) -> rusqlite::Result<i32> {
    let definition = crs.wkt().unwrap_or("undefined");
    let (organization, id) = match crs.epsg().map(i32::try_from) {
        Some(Ok(code)) => ("EPSG", code),
        _ => ("NONE", CUSTOM_SRS),
    };
    let name = definition
        .split('"')
        .nth(1)
        .map_or_else(|| crs.to_string(), str::to_owned);
    database.execute(
        "INSERT OR IGNORE INTO gpkg_spatial_ref_sys VALUES (?1, ?2, ?3, ?2, ?4, NULL)",
        params![name, id, organization, definition],
    )?;
    Ok(id)
}

fn table_name(name: &str) -> String {
    let name = crate::text::printable(name);
    let lower = name.to_ascii_lowercase();
    let reserved = ["gpkg_", "sqlite_", "rtree_"]
        .iter()
        .any(|start| lower.starts_with(start));
    if reserved || name.is_empty() {
        format!("layer_{name}")
    } else {
        name
    }
}

fn quoted(identifier: &str) -> String {
    format!("\"{}\"", identifier.replace('"', "\"\""))
}

fn column_type(field_type: FieldType) -> &'static str {
    match field_type {
        FieldType::Real => "REAL",
        FieldType::Integer => "INTEGER",
        FieldType::Boolean => "BOOLEAN",
        FieldType::Text => "TEXT",
    }
}

/// The triggers that the standard requires, which keep the index right when a GIS edits the table.
fn index_triggers(table: &str) -> String {
    let (features, rtree) = (quoted(table), quoted(&format!("rtree_{table}_geom")));
    let present = "(NEW.geom NOT NULL AND NOT ST_IsEmpty(NEW.geom))";
    let absent = "(NEW.geom IS NULL OR ST_IsEmpty(NEW.geom))";
    let (kept, changed) = ("OLD.fid = NEW.fid", "OLD.fid != NEW.fid");
    let add = format!(
        "INSERT OR REPLACE INTO {rtree} VALUES (NEW.fid, ST_MinX(NEW.geom), ST_MaxX(NEW.geom), \
         ST_MinY(NEW.geom), ST_MaxY(NEW.geom));"
    );
    let remove = format!("DELETE FROM {rtree} WHERE id = OLD.fid;");
    let remove_both = format!("DELETE FROM {rtree} WHERE id IN (OLD.fid, NEW.fid);");
    [
        ("insert", "INSERT", present.into(), &add),
        (
            "update1",
            "UPDATE OF geom",
            format!("{kept} AND {present}"),
            &add,
        ),
        (
            "update2",
            "UPDATE OF geom",
            format!("{kept} AND {absent}"),
            &remove,
        ),
        (
            "update3",
            "UPDATE",
            format!("{changed} AND {present}"),
            &format!("{remove} {add}"),
        ),
        (
            "update4",
            "UPDATE",
            format!("{changed} AND {absent}"),
            &remove_both,
        ),
        ("delete", "DELETE", "OLD.geom NOT NULL".into(), &remove),
    ]
    .map(|(suffix, event, condition, action)| {
        let name = quoted(&format!("rtree_{table}_geom_{suffix}"));
        format!(
            "CREATE TRIGGER {name} AFTER {event} ON {features} WHEN {condition} BEGIN {action} END;"
        )
    })
    .concat()
}

#[inline]
fn union(a: Envelope, b: Envelope) -> Envelope {
    [
        a[0].min(b[0]),
        a[1].max(b[1]),
        a[2].min(b[2]),
        a[3].max(b[3]),
    ]
}

/// GeoPackage's own header, then well-known binary, all little-endian.
fn push_geometry(blob: &mut Vec<u8>, srs: i32, envelope: Envelope, feature: Feature<'_>) {
    blob.extend_from_slice(b"GP\0\x03");
    blob.extend(srs.to_le_bytes());
    push_reals(blob, &envelope);
    let push_polygon = |blob: &mut Vec<u8>, rings: &[&[Point]]| {
        blob.extend_from_slice(b"\x01\x03\0\0\0");
        push_count(blob, rings.len());
        rings.iter().for_each(|ring| push_path(blob, ring));
    };
    match feature.shape {
        GeometryType::Point => {
            blob.extend_from_slice(b"\x01\x01\0\0\0");
            push_reals(blob, &feature.parts[0][0][0]);
        }
        GeometryType::LineString => {
            blob.extend_from_slice(b"\x01\x02\0\0\0");
            push_path(blob, feature.parts[0][0]);
        }
        GeometryType::Polygon => push_polygon(blob, feature.parts[0]),
        GeometryType::MultiPolygon => {
            blob.extend_from_slice(b"\x01\x06\0\0\0");
            push_count(blob, feature.parts.len());
            feature
                .parts
                .iter()
                .for_each(|rings| push_polygon(blob, rings));
        }
    }
}

fn push_path(blob: &mut Vec<u8>, points: &[Point]) {
    push_count(blob, points.len());
    push_reals(blob, points.as_flattened());
}

fn push_count(blob: &mut Vec<u8>, count: usize) {
    blob.extend((count as u32).to_le_bytes());
}

fn push_reals(blob: &mut Vec<u8>, values: &[f64]) {
    blob.extend(values.iter().flat_map(|value| value.to_le_bytes()));
}
