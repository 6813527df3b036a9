//! Windows and tiles.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use epure_benches::{Target, figure, in_turn, scratch, wants};

use crate::{contour, side, terrain, writing};

pub fn rows() {
    if wants("window") {
        window();
    }
    if wants("tiles") {
        tiles();
    }
}

fn window() {
    let side = side();
    let [x, y] = [300_000 + 15 * side, 4_400_000 - 15 * side];
    let window = format!("{x},{},{y},{}", x + 6000, y + 6000);
    let mut epure = contour(&terrain(), "20");
    let measure = writing(epure.args(["--window", &window]), "window.gpkg");
    let title = format!("A window of 200 x 200 in a GeoTIFF of {side} x {side}, to GeoPackage");
    figure(&title, measure.seconds, " s", Target::AtMost(0.2));
    let most = Target::AtMost(60.0);
    figure("The same: peak memory", measure.megabytes, " MB", most);
}

fn tiles() {
    let (whole, side) = (terrain(), side());
    let lines = |input: &Path| writing(&mut contour(input, "100"), "tiles.gpkg");
    let all = cut(&whole, "tiles");
    let [apart, together] = in_turn(|| lines(&all).seconds, || lines(&whole).seconds);
    let title = format!("100 tiles of {side} x {side} to GeoPackage: time over that of one file");
    figure(&title, apart / together, "x", Target::AtMost(1.3));
    let memory = lines(&all).megabytes;
    figure("The same: peak memory", memory, " MB", Target::None);
    // Both stacks have gaps, which widen the samples' type, and long lines that end midway.
    let stacked = scratch("stacked");
    let [short, tall] = [2, 20].map(|copies| {
        stack(&all, &stacked, side, copies);
        lines(&stacked).megabytes
    });
    let title = "Tiles to GeoPackage: peak memory with ten times the rows, over that without";
    figure(title, tall / short, "x", Target::AtMost(1.1));
    for folder in [all, stacked] {
        fs::remove_dir_all(folder).expect("it was made");
    }
}

/// A folder with the raster in 10 x 10 tiles, packed as it is.
fn cut(whole: &Path, name: &str) -> PathBuf {
    let (folder, size) = (scratch(name), side() / 10);
    fs::create_dir_all(&folder).expect("target/ is writable");
    for tile in 0..100 {
        let block = [tile % 10 * size, tile / 10 * size, size, size];
        let mut gdal = Command::new("gdal_translate");
        gdal.args("-q -co TILED=YES -co COMPRESS=DEFLATE -co PREDICTOR=2 -srcwin".split(' '));
        gdal.args(block.map(|it| it.to_string())).arg(whole);
        let made = gdal.arg(folder.join(format!("{tile:02}.tif"))).status();
        assert!(made.expect("GDAL is installed").success());
    }
    folder
}

/// Fills `taller` with `copies` of the upper half of the `tiles`, each a row below the last, so that
/// as many lines are open at once. Links place them, by the files that GDAL keeps beside a raster.
fn stack(tiles: &Path, taller: &Path, side: usize, copies: usize) {
    drop(fs::remove_dir_all(taller));
    fs::create_dir_all(taller).expect("target/ is writable");
    for (copy, tile) in (0..50 * copies).map(|it| (it / 50, it % 50)) {
        let x = 300_000 + tile % 10 * side * 3;
        let y = 4_400_000 - (tile / 10 * side * 3 + copy * (side / 2 + 1) * 30);
        let name = format!("{copy}{tile:02}.tif");
        let place =
            format!("<PAMDataset><GeoTransform>{x},30,0,{y},0,-30</GeoTransform></PAMDataset>");
        fs::hard_link(tiles.join(format!("{tile:02}.tif")), taller.join(&name))
            .and_then(|()| fs::write(taller.join(name + ".aux.xml"), place))
            .expect("target/ is writable");
    }
}
