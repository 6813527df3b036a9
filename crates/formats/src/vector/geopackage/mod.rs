//! Writes GeoPackage 1.2: one table of features, with an R-tree index.

mod geometry;
mod names;
mod rtree;
mod systems;

use std::fs::File;
use std::io;
use std::path::Path;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, ErrorCode, OpenFlags, params, params_from_iter};

use self::geometry::{EMPTY, Envelope, push_geometry, union};
use self::names::{quoted, table_name};
use self::rtree::PackedTree;
use super::feature::{Encoder, Feature};
use super::layer::{FieldType, GeometryType, Layer, Value};
use crate::output::Temporary;

pub(super) struct GeoPackage {
    database: Connection,
    /// SQLite needs a file. Where the output has none, this one is copied to it at the end.
    stand_in: Option<Temporary>,
    table: String,
    srs: i32,
    has_z: bool,
    insert: String,
    index: PackedTree,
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
        database.execute_batch(include_str!("schema.sql"))?;
        let srs = systems::register(&database, layer)?;

        let table = table_name(&layer.name);
        let features = quoted(&table);
        let mut columns = String::new();
        for (name, (_, field_type)) in layer
            .distinct_names(&["fid", "geom"])
            .iter()
            .zip(&layer.fields)
        {
            columns += &format!(", {} {}", quoted(name), column_type(*field_type));
        }
        // With AUTOINCREMENT each insertion would update a second table, so `register` adds that.
        database.execute_batch(&format!(
            "CREATE TABLE {features} (fid INTEGER PRIMARY KEY NOT NULL, geom GEOMETRY{columns});"
        ))?;
        let index = PackedTree::create(&database, &table)?;
        let marks = ", ?".repeat(layer.fields.len());
        Ok(Self {
            database,
            stand_in,
            insert: format!("INSERT INTO {features} VALUES (NULL, ?{marks})"),
            index,
            table,
            srs,
            has_z: layer.has_z(),
            shapes: Vec::from_iter(layer.shape),
            envelope: EMPTY,
            blob: Vec::new(),
        })
    }

    fn insert(&mut self, feature: Feature<'_>) -> rusqlite::Result<()> {
        let envelope = feature.envelope();
        self.envelope = union(self.envelope, envelope);
        if !self.shapes.contains(&feature.shape) {
            self.shapes.push(feature.shape);
        }
        self.blob.clear();
        push_geometry(&mut self.blob, self.srs, envelope, feature);

        let values = feature.values.iter().map(|&value| match value {
            Value::Real(value) if value.is_finite() => ValueRef::Real(value),
            Value::Null | Value::Real(_) => ValueRef::Null,
            Value::Integer(value) => ValueRef::Integer(value),
            Value::Boolean(value) => ValueRef::Integer(value.into()),
            Value::Text(value) => ValueRef::Text(value.as_bytes()),
        });
        let row = [ValueRef::Blob(&self.blob)].into_iter().chain(values);
        self.database
            .prepare_cached(&self.insert)?
            .execute(params_from_iter(row))?;
        self.index
            .add(&self.database, self.database.last_insert_rowid(), envelope)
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
            "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, ?, 0)",
            params![table, geometry, self.srs, self.has_z],
        )?;
        database.execute(
            "INSERT INTO gpkg_extensions VALUES (?, 'geom', 'gpkg_rtree_index', \
             'http://www.geopackage.org/spec120/#extension_rtree', 'write-only')",
            [table],
        )?;
        database.execute(
            &format!(
                "INSERT INTO sqlite_sequence SELECT ?, fid FROM {} ORDER BY fid DESC LIMIT 1",
                quoted(table)
            ),
            [table],
        )?;
        // Neither the key's rule nor the column's declared type affects what is stored.
        database.execute_batch("PRAGMA writable_schema = ON")?;
        database.execute(
            "UPDATE sqlite_master SET sql = replace(sql, 'KEY NOT NULL, geom GEOMETRY', \
             'KEY AUTOINCREMENT NOT NULL, geom ' || ?) WHERE type = 'table' AND name = ?",
            [&geometry, table],
        )?;
        Ok(())
    }
}

impl Encoder for GeoPackage {
    fn feature(&mut self, feature: Feature<'_>, _: &mut Vec<u8>) -> io::Result<()> {
        self.insert(feature).map_err(system_error)
    }

    fn finish(mut self: Box<Self>, sink: &mut dyn io::Write) -> io::Result<()> {
        self.register()
            .and_then(|()| self.index.finish(&self.database, &self.table))
            .and_then(|()| self.database.execute_batch("COMMIT"))
            .map_err(system_error)?;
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

fn column_type(field_type: FieldType) -> &'static str {
    match field_type {
        FieldType::Real => "REAL",
        FieldType::Integer => "INTEGER",
        FieldType::Boolean => "BOOLEAN",
        FieldType::Text => "TEXT",
    }
}
