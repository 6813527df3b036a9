//! The whole `epure contour` command, from start to exit, against contourpy and `gdal_contour`.

use std::fs;
use std::path::Path;
use std::process::Command;

use epure_benches::{
    Array, Measure, Target, command, compare, corpus, figure, is_quick, peer, run, scratch, wants,
};

fn main() {
    if wants("srtm")
        && let (Some(tile), Some(grid)) = (corpus("grids/N44W072.hgt"), Array::workload("srtm"))
    {
        summary_only(&tile, &grid);
        let (ours, theirs) = against_gdal(&tile, "20", "geojson");
        let name = "Command, `srtm` to GeoJSON";
        compare(
            name,
            ours.seconds,
            "gdal_contour",
            theirs.seconds,
            Some(20.0),
        );
    }
    if wants("large") {
        larger_than_memory(if is_quick() { 2_000 } else { 12_000 });
    }
}

/// The command on one thread, at levels that equal no sample.
fn contour(input: &Path, interval: &str) -> Command {
    let mut epure = Command::new(command());
    epure.arg("contour").arg(input);
    epure.args(["--interval", interval, "--offset", "0.5"]);
    epure.args(["--threads", "1", "--quiet"]);
    epure
}

/// Starting, reading and tracing, against contourpy's tracing alone.
fn summary_only(tile: &Path, grid: &Array) {
    let ours = run(contour(tile, "20").arg("--json"), || {});
    let theirs = peer("command", "lines", &[&grid.path.display(), &20.0]);
    let printed: String = ours.output.split_whitespace().collect();
    let same = [',', '}'].map(|end| format!("\"lines\":{}{end}", theirs.output));
    assert!(
        same.iter().any(|lines| printed.contains(lines)),
        "the lines differ in number"
    );
    let name = "Command, `srtm`, summary only";
    compare(name, ours.seconds, "contourpy", theirs.seconds, Some(10.0));
}

fn against_gdal(input: &Path, interval: &str, extension: &str) -> (Measure, Measure) {
    let output = scratch(&format!("contours.{extension}"));
    let clear = || drop(fs::remove_file(&output));
    let ours = run(contour(input, interval).arg("-o").arg(&output), clear);
    let mut gdal = Command::new("gdal_contour");
    gdal.args(["-q", "-a", "level", "-i", interval, "-off", "0.5"]);
    let theirs = run(gdal.arg(input).arg(&output), clear);
    clear();
    (ours, theirs)
}

fn larger_than_memory(side: usize) {
    let tiff = scratch("large.tif");
    peer("command", "save_terrain", &[&tiff.display(), &side]);
    let (ours, theirs) = against_gdal(&tiff, "100", "gpkg");
    let name = format!("Command, {side} x {side} GeoTIFF to GeoPackage");
    compare(
        &name,
        ours.seconds,
        "gdal_contour",
        theirs.seconds,
        Some(5.0),
    );
    figure(
        &format!("{name}, peak memory"),
        ours.megabytes,
        " MB",
        Target::AtMost(300.0),
    );
    fs::remove_file(tiff).expect("the file was made");
}
