//! NetCDF through the command: its flags, its summary and its warnings.

#[path = "../../crates/formats/tests/common/netcdf.rs"]
pub mod writer;

use serde_json::json;

use self::writer::{NetCdf, digits, four_dimensions};
use crate::support::Folder;

fn folder() -> Folder {
    Folder::new().with("a.nc", four_dimensions().bytes())
}

#[test]
fn the_summary_names_the_variable_and_the_slice() {
    let folder = folder();
    let printed = folder.run("contour a.nc --time 2 -o a.csv");
    let slice = "time 2020-01-02 (2 of 4), level 850 hPa (1 of 3)";
    let all = printed.stdout + &printed.stderr;
    assert!(
        all.contains(slice) && all.contains("--select level=500"),
        "{all}"
    );
    let summary = folder.summary("contour a.nc --time 2020-01-03 --select level=480 -o a.csv");
    assert_eq!(summary["slice"], json!({"time": 2.0, "level": 500.0}));
    assert_eq!(
        [&summary["x"], &summary["y"], &summary["z"]],
        ["lon", "lat", "v"]
    );
    assert_eq!(summary["min"], 2100.0);
    assert_eq!(
        folder.summary("contour a.nc --band 2 -o a.csv")["min"],
        100.0
    );
}

#[test]
fn a_selection_cuts_a_section() {
    let summary = folder().summary("contour a.nc --time 1 --select lon=-90 -o a.csv");
    assert_eq!([&summary["x"], &summary["y"]], ["lat", "level"]);
    assert_eq!([&summary["min"], &summary["max"]], [3.0, 223.0]);
}

#[test]
fn an_unknown_dimension_is_refused_with_those_that_there_are() {
    let message = folder().refusal(1, "contour a.nc --select depth=5 -o a.csv");
    assert!(
        message.contains("level (3)") && message.contains("--select"),
        "{message}"
    );
}

#[test]
fn stations_are_triangulated_and_gridded() {
    let file = NetCdf::new("station=4 time=2")
        .var("lon station", [10.0, 12.0, 10.0, 13.0])
        .var("lat station", [50.0, 50.0, 52.0, 53.0])
        .field("t station time", digits);
    let folder = Folder::new().with("a.nc", file.bytes());
    let summary = folder.summary("contour a.nc --time 2 -o a.csv");
    assert_eq!([&summary["triangles"], &summary["max"]], [2.0, 31.0]);
    folder.run("grid a.nc --time 2 --cell 0.5 -o a.tif");
}
