//! The blur, and the formats for GIS.

use std::fs;

use epure_benches::{Target, figure, in_turn, scratch, wants};

use crate::{contour, side, terrain, writing};

pub fn rows() {
    if wants("blur") {
        blur();
    }
    if wants("formats") {
        formats();
    }
}

fn blur() {
    let lines = |flags: &[&str]| writing(contour(&terrain(), "100").args(flags), "blur.fgb");
    let blurred = || lines(&["--blur", "3"]);
    let [with, without] = in_turn(|| blurred().seconds, || lines(&[]).seconds);
    let side = side();
    let title = format!("{side} x {side} to FlatGeobuf: time with `--blur 3` over that without");
    figure(&title, with / without, "x", Target::None);
    figure(
        "The same: peak memory",
        blurred().megabytes,
        " MB",
        Target::AtMost(400.0),
    );
}

fn formats() {
    let lines = |name: &str| writing(&mut contour(&terrain(), "100"), name);
    for (format, name) in [("FlatGeobuf", "formats.fgb"), ("Shapefile", "formats.shp")] {
        let [own, usual] = in_turn(|| lines(name).seconds, || lines("formats.gpkg").seconds);
        let title = format!(
            "{0} x {0} to {format}: time over that to GeoPackage",
            side()
        );
        figure(&title, own / usual, "x", Target::None);
        figure(
            "The same: peak memory",
            lines(name).megabytes,
            " MB",
            Target::AtMost(400.0),
        );
    }
    for extension in ["shx", "dbf", "prj", "cpg"] {
        drop(fs::remove_file(scratch(&format!("formats.{extension}"))));
    }
}
