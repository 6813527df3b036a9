//! GeoJSON and tables.

use epure_formats::Input;
use epure_formats::table::Options;
use epure_formats::vector::Features;

use crate::support::*;

#[test]
fn geojson_keeps_every_feature_with_its_own_properties() {
    let text = r#"{"type": "FeatureCollection", "features": [
        {"type": "Feature", "id": 9007199254740993, "properties": {"name": "Weir\u0003\n1", "z": 0.30000000000000004},
         "geometry": {"type": "GeometryCollection", "geometries": [
            {"type": "MultiPoint", "coordinates": [[1, 2], [3, 4, 5, 6]]},
            {"type": "LineString", "coordinates": [[0, 0], [1, 1]]}]}},
        {"type": "Feature", "properties": {"open": true, "z": -Infinity}, "geometry": null},
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [null, null]}}]}"#;
    let features = read("works.geojson", text);
    assert_eq!(sketches(&features), ["1 2;3 4 5;(0 0,1 1)", "", ""]);
    assert_eq!(column(&features, "NAME"), ["Weir  1", "", ""]);
    assert_eq!(column(&features, "z"), ["0.3", "", ""]);
    assert_eq!(column(&features, "open"), ["", "true", ""]);
    assert_eq!(column(&features, "id")[0], "9007199254740993");
    assert!(notes(&features).contains("first in feature 3"));
    assert!(features.is_geographic() && features.name() == "works");
    assert_refused("works.geojson:weirs", text, "no layers");
    assert_survives_damage("a.geojson", text.as_bytes());
}

#[test]
fn geojson_is_in_degrees_unless_it_says_or_shows_otherwise() {
    let point = |crs: &str, x| format!(r#"{{"type": "Point", {crs} "coordinates": [{x}, 5]}}"#);
    assert!(!read("a.json", point("", 5000)).is_geographic());
    for crs in [
        r#""name": "urn:ogc:def:crs:EPSG::28992""#,
        r#""code": 28992"#,
    ] {
        let features = read(
            "a.json",
            point(&format!(r#""crs": {{"properties": {{{crs}}}}},"#), 5),
        );
        assert_eq!(features.crs().unwrap().epsg(), Some(28992));
        assert!(!features.is_geographic());
    }
    let unknown = read(
        "a.json",
        point(r#""crs": {"properties": {"name": "mine"}},"#, 5),
    );
    assert!(notes(&unknown).contains("\"mine\", is not known"));
}

#[test]
fn a_table_gives_points_with_its_cells_as_they_were_typed() {
    let text = "Wells, 2024\nid;Lat;Lon;depth;pH;name\n007;50,5;6,25;12,50;7;\"Old \"\"A\"\"\"\n\
                # dry\n008;;;3;6;lost\n009;51;7;NA;8;B\n";
    let features = read("a.csv", text);
    assert_eq!(sketches(&features), ["6.25 50.5", "", "7 51"]);
    assert_eq!(column(&features, "id"), ["007", "008", "009"]);
    assert_eq!(column(&features, "name"), ["Old \"A\"", "lost", "B"]);
    assert_eq!(column(&features, "depth"), ["12,50", "3", ""]);
    let depth = features.as_slice()[0].attribute(3).unwrap();
    assert_eq!(depth.number(), Some(12.5));
    assert!(features.is_geographic() && notes(&features).contains("skipped 1 row"));
    assert_survives_damage("a.csv", text.as_bytes());
}

#[test]
fn a_table_needs_no_heights_and_no_names() {
    assert_eq!(
        sketches(&read("a.csv", "x,y,z\n1,2,3\n4,5,\n")),
        ["1 2 3", "4 5"]
    );
    assert_eq!(
        sketches(&read("a.txt", "1.5 2\n4 5.5\n")),
        ["1.5 2", "4 5.5"]
    );
    let input = Input::from_bytes("a.csv", "a,b,c,d\n1,2,3,4\n5,7,6,9\n").unwrap();
    let chosen = Features::read_with(&input, &Options::new().with_columns(["d", "a"]));
    assert_eq!(sketches(&chosen.unwrap()), ["4 1", "9 5"]);
}

#[test]
fn well_known_text_is_read_in_every_spelling() {
    for (text, sketch) in [
        ("point(1 2)", "1 2"),
        ("POINT M (1 2 3)", "1 2"),
        ("POINT ZM (1 2 3 4)", "1 2 3"),
        ("SRID=4326;POINTZ(1 2 -3e0)", "1 2 -3"),
        ("0101000020E6100000000000000000F03F0000000000000040", "1 2"),
        ("00000000013FF00000000000004000000000000000", "1 2"),
        ("MULTIPOINT (1 2, (3 4), EMPTY)", "1 2;3 4"),
        ("POLYGON ((0 0,4 0,0 3))", "[(0 0,4 0,0 3,0 0)]"),
        (
            "TIN Z (((0 0 1,4 0 1,0 3 1,0 0 1)))",
            "[(0 0 1,4 0 1,0 3 1,0 0 1)]",
        ),
        (
            "COMPOUNDCURVE ((0 0,1 0),CIRCULARSTRING (1 0,2 0,3 0))",
            "(0 0,1 0,2 0,3 0)",
        ),
        (
            "GEOMETRYCOLLECTION (POINT (1 2),MULTILINESTRING ((0 0,1 1)))",
            "1 2;(0 0,1 1)",
        ),
        ("MULTIPOLYGON EMPTY", ""),
    ] {
        for table in [
            format!("name,geom\nnone,\nA,\"{text}\"\n"),
            format!("name\tgeom\nnone\t\nA\t{text}"),
        ] {
            let features = read("a.csv", &table);
            assert_eq!(sketches(&features), ["", sketch], "{table}");
            assert_eq!(column(&features, "name"), ["none", "A"]);
            assert_eq!(
                features.is_geographic(),
                text.contains("4326") || text.contains("E610")
            );
            assert_survives_damage("a.csv", table.as_bytes());
        }
    }
}

#[test]
fn a_cell_may_hold_a_whole_coast() {
    let vertices = Vec::from_iter((0..20_000).map(|it| format!("{it} 1"))).join(", ");
    let features = read("a.csv", format!("WKT,n\n\"LINESTRING ({vertices})\",1\n"));
    assert_eq!(features.as_slice()[0].lines()[0].len(), 20_000);
}

#[test]
fn faults_in_well_known_text_are_named_by_line() {
    for (text, words) in [
        (
            "LINESTRING (0 0, 1",
            "line 3: the geometry has \"1\" where a position",
        ),
        ("LINESTRING (0 0, 1 1", "ends where ) should follow"),
        ("POINT (1 2) x", "where the end should be"),
        ("POINT (1 inf)", "not a finite number"),
        ("BLOB (1 2)", "a type such as POINT"),
        (&"GEOMETRYCOLLECTION (".repeat(9999), "nest over 32 deep"),
        ("0102000000FFFFFFFF00", "cut short"),
    ] {
        assert_refused("a.csv", format!("WKT\nPOINT (0 0)\n\"{text}\"\n"), words);
    }
}
