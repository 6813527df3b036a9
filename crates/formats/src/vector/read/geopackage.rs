//! Reads one layer of a GeoPackage.

use std::fmt::Write;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension};

use super::attribute::Attribute;
use super::features::{COPY_AGAIN, EXPORT_AGAIN, Feature, Features};
use super::{layers, wkb};
use crate::note::Note;
use crate::{Crs, Error, ErrorKind, Input, text};

/// The steps that SQLite may take for each byte of the file. A view is a program, and may not end.
const STEPS_PER_BYTE: u64 = 100;

pub(super) fn read(input: &Input) -> Result<Features, Error> {
    let unreadable = |error: io::Error| Error::reading(input.name(), &error);
    if let Some(path) = input.path().filter(|it| is_database(it)) {
        return read_file(input, path);
    }
    // SQLite needs a file, and this came from a pipe or an archive.
    let mut copy = tempfile::NamedTempFile::new().map_err(unreadable)?;
    io::copy(&mut input.reader(), &mut copy).map_err(unreadable)?;
    read_file(input, copy.path())
}

fn is_database(path: &Path) -> bool {
    let mut mark = [0; 6];
    let mut read = || File::open(path)?.read_exact(&mut mark);
    path.is_file() && read().is_ok() && mark == *b"SQLite"
}

fn open(path: &Path) -> rusqlite::Result<Connection> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let mut log = path.clone().into_os_string();
    log.push("-wal");
    // A GIS that has the file open keeps its latest edits in the log.
    if std::fs::metadata(log).is_ok_and(|it| it.len() > 0) {
        return Connection::open_with_flags(&path, OpenFlags::SQLITE_OPEN_READ_ONLY);
    }
    // Otherwise nothing may be written beside it, not even a lock.
    let mut address = String::from("file:");
    for byte in path.as_os_str().as_encoded_bytes() {
        let _ = write!(address, "%{byte:02x}");
    }
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    Connection::open_with_flags(address + "?immutable=1", flags)
}

fn explained(input: &Input, error: &rusqlite::Error) -> Error {
    if error.sqlite_error_code() == Some(ErrorCode::OperationInterrupted) {
        let cause = "the layer is a view that takes far too long to work out";
        return Error::new(ErrorKind::Limit, input.name(), cause).with_remedy("save it as a table");
    }
    let cause = format!("the GeoPackage cannot be read ({error})");
    input.invalid(cause).with_remedy(COPY_AGAIN)
}

fn read_file(input: &Input, path: &Path) -> Result<Features, Error> {
    /// SQLite reports after this many steps.
    const STRIDE: u16 = 10_000;
    let failed = |error| explained(input, &error);
    let mut database = open(path).map_err(failed)?;
    let mut left = STEPS_PER_BYTE * input.size().max(1 << 18) / u64::from(STRIDE);
    let is_spent = move || {
        left = left.saturating_sub(1);
        left == 0
    };
    (database.progress_handler(STRIDE.into(), Some(is_spent))).map_err(failed)?;
    let layers = list(&database).map_err(failed)?;
    if layers.is_empty() {
        let cause = "this SQLite database has no GeoPackage layer of points, lines or polygons";
        let remedy = "convert other features with `ogr2ogr out.gpkg FILE`";
        return Err(input.unsupported(cause).with_remedy(remedy));
    }
    let names = Vec::from_iter(layers.iter().map(|it| &it.table));
    let layer = &layers[layers::choose(input, &names)?];
    let mut features = Features::new(input);
    features.name = text::printable(&layer.table);
    take_system(&database, layer.system, &mut features).map_err(failed)?;
    read_rows(input, &database, layer, &mut features)?;
    Ok(features)
}

struct Layer {
    table: String,
    column: String,
    system: i64,
}

fn list(database: &Connection) -> rusqlite::Result<Vec<Layer>> {
    let exists = "SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'";
    if !database.prepare(exists)?.exists([])? {
        return Ok(Vec::new());
    }
    let query = "SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns";
    let layer = |row: &rusqlite::Row<'_>| {
        Ok(Layer {
            table: row.get(0)?,
            column: row.get(1)?,
            system: row.get(2)?,
        })
    };
    database.prepare(query)?.query_map([], layer)?.collect()
}

fn take_system(database: &Connection, id: i64, features: &mut Features) -> rusqlite::Result<()> {
    let query = "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?1";
    let spellings = |row: &rusqlite::Row<'_>| {
        let text = |name: &str| row.get::<_, String>(name).ok();
        let authority = text("organization").filter(|it| !it.eq_ignore_ascii_case("none"));
        let number = row.get::<_, i64>("organization_coordsys_id").ok();
        let code = authority.zip(number).map(|(it, n)| format!("{it}:{n}"));
        Ok([code, text("definition_12_063"), text("definition")])
    };
    // 0 and -1 stand for no system.
    let found = database.query_row(query, [id], spellings).optional()?;
    let found = found.filter(|_| id > 0).into_iter().flatten().flatten();
    let spellings = Vec::from_iter(found.filter(|it| it != "undefined"));
    let all = (spellings.iter()).filter_map(|it| Crs::from_definition(it).ok());
    features.crs = all.min_by_key(|crs| crs.system().is_err());
    // GDAL names a local system where there is none.
    let is_stand_in = |wkt: &str| wkt.contains("[\"Undefined");
    if features.crs.is_none() && !spellings.is_empty() {
        let text = "its coordinate system is not known, and is not used";
        features.notes.push(Note::new("unread-system", text));
    }
    features.crs.take_if(|it| it.wkt().is_some_and(is_stand_in));
    Ok(())
}

fn read_rows(
    input: &Input,
    database: &Connection,
    layer: &Layer,
    features: &mut Features,
) -> Result<(), Error> {
    let failed = |error| explained(input, &error);
    let query = format!("SELECT * FROM \"{}\"", layer.table.replace('"', "\"\""));
    let mut statement = database.prepare(&query).map_err(failed)?;
    let geometry = statement.column_index(&layer.column).map_err(failed)?;
    let names = statement.column_names().enumerate();
    let others = names.filter(|&(place, _)| place != geometry);
    let columns = Vec::from_iter(others.map(|(place, name)| (place, features.add_column(name))));
    let mut rows = statement.query([]).map_err(failed)?;
    while let Some(row) = rows.next().map_err(failed)? {
        let mut feature = Feature::default();
        add_geometry(row.get_ref(geometry).map_err(failed)?, &mut feature).map_err(|cause| {
            let number = features.as_slice().len() + 1;
            let cause = format!("in feature {number}, {cause}");
            input.invalid(cause).with_remedy(EXPORT_AGAIN)
        })?;
        for &(place, column) in &columns {
            let value = match row.get_ref(place).map_err(failed)? {
                ValueRef::Integer(number) => Some(Attribute::of_integer(number)),
                ValueRef::Real(number) => Attribute::of_real(number),
                ValueRef::Text(bytes) => Attribute::of_text(&String::from_utf8_lossy(bytes)),
                ValueRef::Null | ValueRef::Blob(_) => None,
            };
            feature.set(column, value);
        }
        features.push(input, feature)?;
    }
    Ok(())
}

/// GeoPackage's own header comes before the well-known binary.
fn add_geometry(value: ValueRef<'_>, feature: &mut Feature) -> Result<(), String> {
    let body = match value {
        ValueRef::Null => return Ok(()),
        ValueRef::Blob(blob @ [b'G', b'P', _, flags, ..]) => {
            let envelope = [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7));
            envelope.and_then(|length| blob.get(8 + length..))
        }
        _ => None,
    };
    let (node, _) = wkb::parse(body.ok_or("the geometry has no GeoPackage header")?)?;
    node.add_to(feature);
    Ok(())
}
