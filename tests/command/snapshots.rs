//! Small figures, held byte for byte, so that a change of layout is seen and made on purpose.
//!
//! After looking at a change, accept it with `EPURE_ACCEPT=1 cargo test -p epure snapshots`.

use std::fs;
use std::path::Path;

use crate::support::Folder;

const HILL: &str = "\
ncols 5\nnrows 4\nxllcorner 7\nyllcorner 46\ncellsize 0.25\n\
10 22 25 18 9\n20 64 58 30 12\n24 51 33 5 16\n12 21 26 22 14\n";
const WGS_84: &str = r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984"]]"#;
const STATIONS: &str = "\
east,north,anomaly\n0,0,-4\n62,-4,1\n121,3,-2\n-3,44,0.5\n35,31,6\n58,52,9\n88,29,5\n124,47,2\n47,83,3\n";
const COVER: &str = "1,1,2,2,2\n1,3,1,2,2\n1,1,1,2,3\n3,3,2,2,3\n";
const SOLID: &str = "x,y,z\n0,0,0\n4,1,0\n1,5,1\n2,2,6\n5,4,3\n2,2,2\n";
const PLOT: &str = "IN;SP1;PU0,0;PD2400,0,2400,1600,0,1600,0,0;SP2;PU1200,900;CI400;LT2;PU200,1400;PD2200,1400;\
     PU300,150;SI0.3,0.4;LBReplayed\x03SP0;";

/// Draws `name` with this command line, and compares it with its snapshot.
#[track_caller]
fn assert_unchanged(name: &str, line: &str) {
    let folder = Folder::new()
        .with("hill.asc", HILL)
        .with("hill.prj", WGS_84)
        .with("stations.csv", STATIONS)
        .with("cover.csv", COVER)
        .with("solid.csv", SOLID)
        .with("plot.hpgl", PLOT);
    folder.run(&format!("{line} -o {name}"));
    let drawn = without_font(&folder.text(name));
    let snapshots = concat!(env!("CARGO_MANIFEST_DIR"), "/../../tests/snapshots");
    let kept = Path::new(snapshots).join(name);
    if std::env::var_os("EPURE_ACCEPT").is_some() {
        fs::write(&kept, &drawn).unwrap();
    }
    if fs::read_to_string(&kept).ok().as_ref() != Some(&drawn) {
        let new = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::write(&new, drawn).unwrap();
        let [kept, new] = [&kept, &new].map(|path| path.display());
        panic!("{new} differs from {kept}; if that is meant, run this again with EPURE_ACCEPT=1");
    }
}

/// The embedded font is most of an SVG's bytes, and none of its layout.
fn without_font(svg: &str) -> String {
    match (svg.split_once("<style"), svg.split_once("</style>")) {
        (Some((before, _)), Some((_, after))) => format!("{before}{after}"),
        _ => svg.to_owned(),
    }
}

#[test]
fn lines_in_degrees() {
    let line = "contour hill.asc --interval 5 --spot-heights --scale-bar --page 85x70";
    assert_unchanged("lines.svg", line);
}

#[test]
fn bands_with_a_colour_bar() {
    let line = "contour hill.asc --interval 10 --fill --title Hill --zlabel 'Height (m)'";
    assert_unchanged("bands.svg", line);
}

#[test]
fn bands_hatched_on_a_plotter() {
    assert_unchanged("bands.hpgl", "contour hill.asc --levels 20,50 --fill");
}

#[test]
fn a_survey_with_its_mesh() {
    let line = "contour stations.csv --interval 2 --dash-negative --show hull,mesh,points";
    assert_unchanged("survey.svg", &format!("{line} --page 85x70"));
}

#[test]
fn zones_with_a_legend() {
    assert_unchanged("zones.svg", "trace cover.csv --classes --page 85x70");
}

#[test]
fn chains_of_pixels() {
    let line = "trace cover.csv --threshold 1 --border pixels --page 85x70";
    assert_unchanged("chains.svg", line);
}

#[test]
fn a_family_of_curves() {
    let line = "curve 'x^2 - y^2 = a' --param a=-1,1 --extent -2,2,-2,2 --tolerance 0.01";
    assert_unchanged("curves.svg", &format!("{line} --page 85x85"));
}

#[test]
fn a_hull_in_three_views() {
    assert_unchanged("hull.svg", "hull solid.csv --from 35,25");
}

#[test]
fn a_replayed_plot() {
    assert_unchanged("replay.svg", "replay plot.hpgl");
}
