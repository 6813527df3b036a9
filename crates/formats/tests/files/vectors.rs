//! Writing geometry.

use epure_formats::vector::{Encoding, FieldType, Layer, Value, Writer};
use epure_formats::{Crs, Error, ErrorKind};
use epure_iso::{Contours, Grid, Levels};
use proptest::num::f64::{NORMAL, SUBNORMAL};
use proptest::prelude::*;
use serde_json::json;

use crate::support::*;

const SHELL: &[[f64; 2]] = &[[0.0, 0.0], [4.0, 0.0], [0.0, 4.0], [0.0, 0.0]];
const HOLE: &[[f64; 2]] = &[[1.0, 1.0], [1.0, 2.0], [2.0, 1.0], [1.0, 1.0]];
const HOSTILE: &str = "=cmd|\"a\",b'); DROP TABLE zones;--\n0\nEOF\x1b";

fn written(
    encoding: Encoding,
    layer: &Layer,
    write: impl FnOnce(&mut Writer<'_>) -> Result<(), Error>,
) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut writer = Writer::new(&mut bytes, encoding, layer).unwrap();
    write(&mut writer).unwrap();
    writer.finish().unwrap();
    bytes
}

fn text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes).unwrap()
}

fn json(bytes: Vec<u8>) -> serde_json::Value {
    serde_json::from_slice(&bytes).unwrap()
}

/// A pit, ringed at 1 and 2.
fn pit() -> Contours {
    let grid = Grid::new(&[4, 4, 4, 4, 0, 4, 4, 4, 4], 3, 3).unwrap();
    grid.contours(&Levels::list([1.0, 2.0])).unwrap()
}

/// The values of one group code in the entities of a DXF file.
fn dxf_values(bytes: Vec<u8>, code: &str) -> Vec<String> {
    let text = text(bytes);
    let lines = Vec::from_iter(text.split_once("ENTITIES\n").unwrap().1.lines());
    let (pairs, rest) = lines.as_chunks();
    assert!(rest.is_empty() && pairs.last() == Some(&["0", "EOF"]));
    let mut values = Vec::from_iter(
        pairs
            .iter()
            .filter(|pair| pair[0] == code)
            .map(|pair| pair[1].to_owned()),
    );
    values.dedup();
    values
}

#[test]
fn geojson_has_the_properties_of_lines_and_bands() {
    let contours = pit();
    let lines = json(written(Encoding::GeoJson, &Layer::contours(), |w| {
        w.lines(contours.lines())
    }));
    assert_eq!(
        lines["features"][1]["properties"],
        json!({"level": 2.0, "closed": true, "depression": true})
    );
    assert_eq!(
        lines["features"][1]["geometry"]["coordinates"],
        json!(contours.lines().get(1).unwrap().points())
    );
    let bands = json(written(Encoding::GeoJson, &Layer::bands(), |w| {
        w.bands(&contours.bands())
    }));
    assert_eq!(
        bands["features"][0]["properties"],
        json!({"min": null, "max": 1.0})
    );
    assert_eq!(
        bands["features"][2]["geometry"]["coordinates"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
}

#[test]
fn geojson_names_every_system_but_wgs_84() {
    let member = |code| {
        json(written(
            Encoding::GeoJson,
            &Layer::new("a").with_crs(Crs::from_epsg(code)),
            |_| Ok(()),
        ))["crs"]
            .clone()
    };
    assert_eq!(
        member(32618)["properties"]["name"],
        "urn:ogc:def:crs:EPSG::32618"
    );
    assert!(member(4326).is_null());
}

#[test]
fn csv_numbers_features_parts_and_rings() {
    let layer = Layer::new("zones")
        .with_field("X", FieldType::Real)
        .with_field("pixels", FieldType::Integer);
    let csv = text(written(Encoding::Csv, &layer, |writer| {
        writer.line(&[[0.5, -1.0]], &[Value::Null, 1_usize.into()])?;
        writer.multi_polygon(
            [vec![SHELL], vec![SHELL, HOLE]],
            &[(-2.5).into(), 7_i64.into()],
        )
    }));
    let rows = Vec::from_iter(csv.lines());
    assert_eq!(
        rows[..3],
        [
            "feature,part,ring,X_,pixels,x,y",
            "1,1,1,,1,0.5,-1.0",
            "2,1,1,-2.5,7,0.0,0.0"
        ]
    );
    assert_eq!(rows[13..], ["2,2,2,-2.5,7,1.0,1.0"]);
}

#[test]
fn dxf_puts_lines_at_their_level_on_major_and_minor_layers() {
    let layer = Layer::contours().with_major_levels(|level| level == 2.0);
    let dxf = written(Encoding::Dxf, &layer, |writer| writer.lines(pit().lines()));
    assert_eq!(
        dxf_values(dxf.clone(), "8"),
        ["CONTOURS_MINOR", "CONTOURS_MAJOR"]
    );
    assert_eq!(dxf_values(dxf.clone(), "30"), ["1.0", "2.0"]);
    assert_eq!(dxf_values(dxf.clone(), "70"), ["1"]);
    assert_eq!(text(dxf).matches("VERTEX").count(), 8);
}

#[test]
fn an_image_is_upright_in_dxf_only() {
    let layer = Layer::new("a").for_raster(read("a.pgm", "P2 1 3 9\n1 2 3").header());
    let top = |encoding| written(encoding, &layer, |writer| writer.point([0.0, 0.0], &[]));
    assert_eq!(dxf_values(top(Encoding::Dxf), "20"), ["2.0"]);
    assert!(text(top(Encoding::Csv)).ends_with(",0.0,0.0\n"));
}

fn hostile(encoding: Encoding) -> Vec<u8> {
    let layer = Layer::new(HOSTILE).with_field(HOSTILE, FieldType::Text);
    written(encoding, &layer, |writer| {
        writer.polygon([SHELL], &[HOSTILE.into()])
    })
}

#[test]
fn a_users_text_stays_text() {
    assert_eq!(
        json(hostile(Encoding::GeoJson))["features"][0]["properties"][HOSTILE],
        HOSTILE
    );
    let csv = text(hostile(Encoding::Csv));
    assert_eq!(csv.lines().count(), 5);
    assert!(
        csv.lines()
            .all(|row| row.contains(",\"'=cmd|\"\"a\"\",b')"))
            && !csv.contains('\x1b')
    );
    assert_eq!(
        dxf_values(hostile(Encoding::Dxf), "8"),
        ["_CMD__A__B____DROP_TABLE_ZONES_"]
    );
}

#[test]
fn a_feature_that_no_reader_would_take_is_refused() {
    let mut writer = Writer::new(Vec::new(), Encoding::GeoJson, &Layer::new("a")).unwrap();
    assert_says(
        writer.point([f64::NAN, 0.0], &[]).unwrap_err(),
        &["not finite"],
    );
    assert_says(
        writer.point([0.0, 0.0], &[1.0.into()]).unwrap_err(),
        &["values"],
    );
    assert_says(
        writer.polygon([&SHELL[..3]], &[]).unwrap_err(),
        &["not closed"],
    );
    assert!(writer.polygon([], &[]).is_err() && writer.line(&[], &[]).is_err());
}

#[test]
fn a_failure_to_write_is_reported() {
    let mut room = [0; 10];
    let writer = Writer::new(&mut room[..], Encoding::Dxf, &Layer::new("a")).unwrap();
    assert!(matches!(
        writer.finish().unwrap_err().kind(),
        ErrorKind::Io(_)
    ));
}

#[cfg(feature = "geopackage")]
mod geopackage {
    use epure_formats::output::Output;

    use super::*;

    fn query<T: rusqlite::types::FromSql>(bytes: &[u8], sql: &str) -> T {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytes).unwrap();
        rusqlite::Connection::open(&file)
            .unwrap()
            .query_row(sql, [], |row| row.get(0))
            .unwrap()
    }

    #[test]
    fn its_index_is_sound_and_finds_each_feature_at_every_depth() {
        // Up to a full root, a full second level, and more than are packed at once.
        for count in [0_i64, 1, 51, 52, 2_601, 2_602, 105_000] {
            let at = |index: i64| [index * 37 % 1000, index * 91 % 997].map(|it| it as f64 + 0.1);
            let bytes = written(Encoding::GeoPackage, &Layer::new("t"), |writer| {
                (0..count).try_for_each(|index| writer.point(at(index), &[]))
            });
            assert_eq!(
                query::<String>(&bytes, "SELECT rtreecheck('rtree_t_geom')"),
                "ok"
            );
            let is_found = |&index: &i64| at(index)[0] <= 500.1 && at(index)[1] >= 300.1;
            let sql =
                "SELECT ifnull(sum(id), 0) FROM rtree_t_geom WHERE minx <= 500.1 AND maxy >= 300.1";
            let ids = (0..count).filter(is_found).map(|index| index + 1);
            assert_eq!(query::<i64>(&bytes, sql), ids.sum::<i64>(), "{count}");
            assert_eq!(
                query::<i64>(&bytes, "SELECT ifnull(max(seq), 0) FROM sqlite_sequence"),
                count
            );
        }
    }

    #[test]
    fn it_holds_features_index_and_system_and_is_the_same_through_a_pipe() {
        let layer = Layer::contours().with_crs(Crs::from_epsg(32618));
        let bytes = written(Encoding::GeoPackage, &layer, |writer| {
            writer.lines(pit().lines())
        });
        let text = |sql| query::<String>(&bytes, sql);
        assert_eq!(text("PRAGMA integrity_check"), "ok");
        assert_eq!(text("SELECT rtreecheck('rtree_contours_geom')"), "ok");
        assert_eq!(
            text("SELECT group_concat(level || depression) FROM contours"),
            "1.01,2.01"
        );
        assert_eq!(
            text("SELECT type FROM pragma_table_info('contours') WHERE name = 'geom'"),
            "LINESTRING"
        );
        assert_eq!(
            text("SELECT srs_name FROM gpkg_contents JOIN gpkg_spatial_ref_sys USING (srs_id)"),
            "WGS 84 / UTM zone 18N"
        );
        assert_eq!(
            query::<i64>(
                &bytes,
                "SELECT id FROM rtree_contours_geom WHERE maxx > 1.4"
            ),
            2
        );

        let folder = tempfile::tempdir().unwrap();
        let mut output = Output::create(folder.path().join("a.gpkg")).unwrap();
        let mut writer = Writer::create(&mut output, Encoding::GeoPackage, &layer).unwrap();
        writer
            .lines(pit().lines())
            .and_then(|()| writer.finish())
            .unwrap();
        output.commit().unwrap();
        assert!(std::fs::read(folder.path().join("a.gpkg")).unwrap() == bytes);
        assert_eq!(std::fs::read_dir(&folder).unwrap().count(), 1);
    }

    #[test]
    fn a_users_text_stays_text_in_sql() {
        let bytes = hostile(Encoding::GeoPackage);
        let name =
            query::<String>(&bytes, "SELECT table_name FROM gpkg_contents").replace('"', "\"\"");
        assert_eq!(
            query::<String>(&bytes, &format!("SELECT \"{name}\" FROM \"{name}\"")),
            HOSTILE
        );
    }
}

fn assert_read_back([x, y]: [f64; 2]) {
    let point = |encoding| written(encoding, &Layer::new("a"), |w| w.point([x, y], &[]));
    let geojson = json(point(Encoding::GeoJson));
    assert_eq!(
        geojson["features"][0]["geometry"]["coordinates"],
        json!([x, y])
    );
    assert_eq!(dxf_values(point(Encoding::Dxf), "10")[0].parse(), Ok(x));
    let csv = text(point(Encoding::Csv));
    assert_eq!(csv.trim().rsplit(',').next().unwrap().parse(), Ok(y));
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn numbers_read_back_exactly(x in NORMAL | SUBNORMAL, y in -1e7..1e7) {
        assert_read_back([x, y]);
    }
}
