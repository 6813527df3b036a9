use epure_formats::vector::Features;
use epure_formats::{ErrorKind, Input};

use crate::support::*;
use crate::written::sample;

/// The sample after some statements.
fn edited(statements: &str) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("a.gpkg");
    std::fs::write(&path, sample("gpkg").unwrap()).unwrap();
    let database = rusqlite::Connection::open(&path).unwrap();
    database
        .execute_batch(&format!("PRAGMA foreign_keys = OFF; {statements}"))
        .unwrap();
    drop(database);
    std::fs::read(path).unwrap()
}

fn with_view(name: &str, query: &str) -> Vec<u8> {
    let quoted = name.replace('"', "\"\"");
    edited(&format!(
        "CREATE VIEW \"{quoted}\" AS {query};
         INSERT INTO gpkg_geometry_columns VALUES ('{name}', 'geom', 'GEOMETRY', -1, 0, 0)"
    ))
}

#[test]
fn one_of_several_layers_must_be_named() {
    let bytes = with_view("We\"ir: 1", "SELECT NULL AS geom, 7 AS n");
    assert_eq!(
        try_read("a.gpkg", &bytes).unwrap_err().kind(),
        ErrorKind::Ambiguous
    );
    assert_refused(
        "a.gpkg",
        &bytes,
        "2 layers: site, We\"ir: 1; name one, as in a.gpkg:site",
    );
    assert_refused("a.gpkg:sight", &bytes, "no layer \"sight\", only site");
    let weir = read("a.gpkg:we\"ir: 1", &bytes);
    assert_eq!((weir.name(), weir.crs()), ("We\"ir: 1", None));
    assert_eq!(column(&weir, "n"), ["7"]);
}

#[test]
fn a_view_without_end_is_given_up() {
    let endless = "WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) \
                   SELECT NULL AS geom FROM r WHERE n < 0";
    assert_refused("a.gpkg:v", with_view("v", endless), "far too long");
}

#[test]
fn damage_is_named() {
    let bytes = sample("gpkg").unwrap();
    assert_refused("a.gpkg", &bytes[..bytes.len() / 2], "cut short or damaged");
    let halved = with_view("v", "SELECT substr(geom, 1, 60) AS geom FROM site");
    assert_refused(
        "a.gpkg:v",
        halved,
        "in feature 1, the geometry is cut short",
    );
    assert_refused(
        "a.gpkg",
        edited("DROP TABLE gpkg_geometry_columns"),
        "no GeoPackage layer",
    );
}

#[test]
fn reading_leaves_nothing_beside_the_file_and_colons_in_its_name_stay_there() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("12:30 #1?.gpkg");
    std::fs::write(&path, edited("PRAGMA journal_mode = WAL")).unwrap();
    let named = folder.path().join("12:30 #1?.gpkg:a:b");
    let split = |name| Input::split_layer(name, std::path::Path::exists);
    assert_eq!(
        [split(&path), split(&named)],
        [(&*path, None), (&*path, Some("a:b".into()))]
    );
    let features = Features::read(&Input::open(&path).unwrap()).unwrap();
    assert_eq!(features.as_slice().len(), 3);
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}
