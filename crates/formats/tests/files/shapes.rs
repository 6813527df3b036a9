//! Breaklines and boundaries from GeoJSON.

use epure_formats::vector::Shapes;
use epure_formats::{Error, Input};

use crate::samples::{BOUNDARY, gzip, utf16};
use crate::support::assert_says;

fn shapes(bytes: impl AsRef<[u8]>) -> Result<Shapes, Error> {
    Shapes::read(&Input::from_bytes("a.geojson", bytes.as_ref())?)
}

#[test]
fn a_boundary_reads_the_same_however_it_was_saved() {
    let ring = "[[0, 0], [4.5, 0], [0, 3], [0, 0]]";
    let bare = format!(r#"{{"type": "Polygon", "coordinates": [{ring}]}}"#);
    let texts = [
        BOUNDARY.to_owned(),
        format!("\u{feff}\r\n{}", BOUNDARY.replace('\n', "\r\n")),
        BOUNDARY.replace(", [0, 0]]]", "]]"),
        BOUNDARY
            .replace("4.5", "\"4.5\"")
            .replace("[0, 3]", "[0.0, 3e0, 12]"),
        BOUNDARY.replace("Polygon", "polygon"),
        BOUNDARY.replace("[\n{", "[{\"type\": \"Feature\", \"geometry\": null}, {"),
        BOUNDARY.replace("\"Étang\"", "NaN"),
        format!(
            "// drawn by hand\n{}",
            BOUNDARY.replace("]]]}}]", "],]],},} /* last */,]")
        ),
        format!(r#"{{"type": "MultiPolygon", "coordinates": [[{ring}]]}}"#),
        format!(r#"{{"type": "LineString", "coordinates": {ring}}}"#),
        format!(r#"{{"type": "GeometryCollection", "geometries": [{bare}]}}"#),
        format!("\x1e{{\"type\": \"Point\", \"coordinates\": [1, 1]}}\n\x1e{bare}\n"),
        format!("[{bare}]"),
    ];
    let latin = BOUNDARY.chars().map(|c| c as u8).collect();
    let others = [
        utf16(&format!("\u{feff}{BOUNDARY}"), u16::to_le_bytes),
        latin,
        gzip(bare.as_bytes()),
    ];
    for bytes in texts.map(String::into_bytes).into_iter().chain(others) {
        let boundary = shapes(&bytes).and_then(|shapes| shapes.boundary());
        let boundary = boundary.unwrap_or_else(|error| panic!("{error}: {}", bytes.escape_ascii()));
        assert_eq!(
            boundary,
            [[[[0.0, 0.0], [4.5, 0.0], [0.0, 3.0], [0.0, 0.0]]]]
        );
    }
}

#[test]
fn a_height_comes_from_the_vertex_then_from_a_property() {
    let feature = |properties| {
        format!(
            r#"{{"type": "Feature", "properties": {properties}, "geometry": {{"type": "LineString", "coordinates": [[0, 0, 5], [1, 2]]}}}}"#
        )
    };
    let lines = shapes(feature(r#"{"ELEV": 7, "url": "http://a/*,]"}"#) + &feature("null"))
        .unwrap()
        .breaklines()
        .unwrap();
    assert_eq!(lines[0], [[0.0, 0.0, 5.0], [1.0, 2.0, 7.0]]);
    assert!(lines[1][1][2].is_nan());
}

#[test]
fn faults_are_named_by_line_or_feature() {
    let says =
        |from, to, parts| assert_says(shapes(BOUNDARY.replace(from, to)).unwrap_err(), parts);
    says("[4.5, 0],", "[4.5, 0]", &["a.geojson, line 3", "column"]);
    says("4.5", "null", &["feature 1", "[null,0] is not a position"]);
    says("4.5", "4,5,0,0", &["feature 1", "not a position"]);
    says("Polygon", "Circle", &["\"Circle\" is not a GeoJSON type"]);
    says("[4.5, 0], ", "", &["fewer than three corners"]);
    let open = shapes(r#"{"type": "LineString", "coordinates": [[0, 0], [1, 1]]}"#).unwrap();
    assert_says(open.boundary().unwrap_err(), &["no polygon"]);
    assert!(shapes(format!("{{\"a\": {}", "[".repeat(100_000))).is_err());
}
