//! Breaklines and boundaries in other coordinates than the data's.

use serde_json::{Value, json};

use super::{Features, arc, assert_near, global, steps};
use crate::support::Folder;

/// A kilometre square of UTM zone 18, round 75°W 36.145°N.
const SURVEY: &str =
    "x,y,z\n499500,3999500,1\n500500,3999500,2\n500500,4000500,4\n499500,4000400,3\n";

fn file(kind: &str, coordinates: Value, crs: Option<&str>) -> String {
    let crs = crs.map(|it| json!({"type": "name", "properties": {"name": it}}));
    json!({"type": kind, "coordinates": coordinates, "crs": crs}).to_string()
}

fn with_ridge(ridge: Value, crs: Option<&str>) -> Folder {
    let folder = Folder::new().with("a.csv", SURVEY);
    folder.with("b.geojson", file("LineString", ridge, crs))
}

fn in_degrees() -> Value {
    json!([[-75.001, 36.144, 9], [-74.999, 36.146, 9]])
}

#[test]
fn breaklines_are_brought_into_the_system_of_the_data() {
    for crs in [None, Some("urn:ogc:def:crs:OGC:1.3:CRS84")] {
        let folder = with_ridge(in_degrees(), crs);
        let line = "contour a.csv --crs EPSG:32618 --breaklines b.geojson --levels 8.999";
        let [west, east] = Features::of(&folder, line).range(0);
        assert_near(west, 499_910.0, 1.0);
        assert_near(east, 500_090.0, 1.0);
        let note = folder.run(&format!("{line} -o b.csv")).stderr;
        assert!(note.contains("is reprojected"), "{note}");
    }
}

#[test]
fn breaklines_that_lie_on_the_data_stay() {
    let folder = with_ridge(json!([[499_900, 4e6, 9], [500_100, 4e6, 9]]), None);
    let printed = folder.run("contour a.csv --crs EPSG:32618 --breaklines b.geojson -o b.csv");
    assert!(!printed.stderr.contains("warning"), "{}", printed.stderr);
}

#[test]
fn breaklines_far_from_data_of_no_system_are_refused() {
    let line = "contour a.csv --breaklines b.geojson -o b.csv";
    let message = with_ridge(in_degrees(), None).refusal(1, line);
    assert!(
        message.contains("far from the data") && message.contains("--crs"),
        "{message}"
    );
}

fn rectangle([west, east]: [f64; 2], [south, north]: [f64; 2]) -> Value {
    json!([[[west, south], [east, south], [east, north], [west, north]]])
}

#[test]
fn a_boundary_is_brought_into_the_system_of_the_data() {
    let field = file(
        "Polygon",
        rectangle([-75.001, -74.999], [36.144, 36.146]),
        None,
    );
    let folder = Folder::new().with("a.csv", SURVEY).with("b.geojson", field);
    let line = "contour a.csv --crs EPSG:32618 --boundary b.geojson --fill";
    assert_near(Features::of(&folder, line).area(), 39_914.0, 5.0);
}

#[test]
fn a_boundary_may_lie_across_a_seam() {
    let y = [0.0, 10.0];
    let halves = json!([rectangle([170.0, 180.0], y), rectangle([-180.0, -170.0], y)]);
    for (x, kind, rings, range) in [
        (
            steps(0.0, 5.0, 72),
            "Polygon",
            rectangle([-10.0, 10.0], y),
            [-10.0, 10.0],
        ),
        (
            steps(-180.0, 5.0, 72),
            "MultiPolygon",
            halves,
            [170.0, 190.0],
        ),
        (
            steps(160.0, 5.0, 9),
            "Polygon",
            rectangle([170.0, -170.0], y),
            [170.0, 190.0],
        ),
        (
            steps(240.0, 5.0, 9),
            "Polygon",
            rectangle([-110.0, -90.0], y),
            [250.0, 270.0],
        ),
    ] {
        let folder = global(&x, |at| arc([0.0; 2], at)).with("b.geojson", file(kind, rings, None));
        let bands = Features::of(&folder, "contour a.nc --boundary b.geojson --fill");
        assert_eq!(bands.range(0), range);
        assert_near(bands.area(), 200.0, 1e-9);
    }
}

#[test]
fn a_breakline_runs_through_the_seam_of_a_global_grid() {
    let ridge = file("LineString", json!([[-12, 1, 500], [12, 3, 500]]), None);
    let folder = global(&steps(0.0, 5.0, 72), |at| arc([0.0; 2], at)).with("b.geojson", ridge);
    Features::of(&folder, "contour a.nc --breaklines b.geojson --levels 400").assert_seam(0.0);
}

#[test]
fn breaklines_on_another_datum_get_a_warning() {
    let line = "contour a.csv --crs EPSG:26718 --breaklines b.geojson -o b.csv";
    let warning = with_ridge(in_degrees(), None).run(line).stderr;
    assert!(warning.contains(" m off"), "{warning}");
}
