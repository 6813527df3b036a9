//! Bands that are streamed in tiles.

use std::fs;
use std::path::{Path, PathBuf};

use epure_benches::{Target, figure, scratch, wants};

use crate::{contour, side, terrain, writing};

pub fn rows() {
    if !wants("bands") {
        return;
    }
    let filled = |input: &Path, interval: &str, flags: &str| {
        let mut epure = contour(input, interval);
        epure.args(["--fill", "--tile", "512"]);
        writing(epure.args(flags.split_whitespace()), "bands.fgb")
    };
    let (side, most) = (side(), Target::AtMost(400.0));
    let plain = filled(&terrain(), "20", "");
    let title = format!("{side} x {side} to filled FlatGeobuf, in tiles of 512");
    figure(&title, plain.seconds, " s", Target::None);
    figure("The same: peak memory", plain.megabytes, " MB", most);
    let flags = "--blur 2 --min-area 20000 --simplify 5 --precision 1";
    let clean = filled(&terrain(), "20", flags);
    let title = format!("The same with `{flags}`");
    figure(&title, clean.seconds, " s", Target::None);
    figure("The same: peak memory", clean.megabytes, " MB", most);

    let [once, tenfold] = [1, 10].map(|copies| filled(&stacked(copies), "200", "").megabytes);
    let title =
        "Filled FlatGeobuf in tiles: peak memory with ten times the rows, over that without";
    figure(title, tenfold / once, "x", Target::AtMost(1.1));
}

/// A virtual raster of so many `copies` of the terrain, each a row below the last.
fn stacked(copies: usize) -> PathBuf {
    let (side, file, path) = (side(), terrain(), scratch("stacked.vrt"));
    let (size, rows) = (
        format!(r#"xSize="{side}" ySize="{side}""#),
        copies * (side + 1),
    );
    let source = |copy: usize| {
        format!(
            r#"<SimpleSource><SourceFilename>{}</SourceFilename><SrcRect xOff="0" yOff="0" {size}/>
            <DstRect xOff="0" yOff="{}" {size}/></SimpleSource>"#,
            file.display(),
            copy * (side + 1)
        )
    };
    let text = format!(
        r#"<VRTDataset rasterXSize="{side}" rasterYSize="{rows}"><GeoTransform>0,30,0,0,0,-30</GeoTransform>
        <VRTRasterBand dataType="Float32" band="1"><NoDataValue>nan</NoDataValue>{}</VRTRasterBand></VRTDataset>"#,
        String::from_iter((0..copies).map(source))
    );
    fs::write(&path, text).expect("target/ is writable");
    path
}
