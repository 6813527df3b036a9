//! The whole command on deliveries as surveyors get them. Each subject has a file in `survey/`.

#[path = "survey/bands.rs"]
mod bands;
#[path = "survey/lidar.rs"]
mod lidar;
#[path = "survey/mosaics.rs"]
mod mosaics;
#[path = "survey/outputs.rs"]
mod outputs;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use epure_benches::{Measure, command, is_quick, peer, run, scratch};

fn main() {
    bands::rows();
    lidar::rows();
    mosaics::rows();
    outputs::rows();
}

/// The side of the large raster.
fn side() -> usize {
    if is_quick() { 2_200 } else { 9_000 }
}

/// A GeoTIFF of [`side`] squared heights in deflated tiles, which is made once. Its cells are 30 m
/// wide, and its upper left corner is at (300000, 4400000).
fn terrain() -> PathBuf {
    let tiff = scratch(&format!("terrain-{}.tif", side()));
    if !tiff.exists() {
        peer("command", "save_terrain", &[&tiff.display(), &side()]);
    }
    tiff
}

/// `epure contour`, at levels that equal no sample.
fn contour(input: &Path, interval: &str) -> Command {
    let mut epure = Command::new(command());
    epure.arg("contour").arg(input);
    epure.args(["--interval", interval, "--offset", "0.5", "--quiet"]);
    epure
}

/// Times the command as it writes a new file of this name, which is then removed.
fn writing(epure: &mut Command, name: &str) -> Measure {
    let output = scratch(name);
    let remove = || drop(fs::remove_file(&output));
    let measure = run(epure.arg("-o").arg(&output), remove);
    remove();
    measure
}
