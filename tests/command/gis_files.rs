//! FlatGeobuf, shapefiles, and lines with a third coordinate.

use epure::formats::Input;
use epure::formats::vector::Features;

use crate::support::{Folder, JACKSBORO, doubles, sampled};

const GRID: &str = "ncols 3\nnrows 3\nxllcorner 500000\nyllcorner 4000000\ncellsize 10\n\
                    0 0 0\n0 9 0\n0 0 0\n";

fn hill() -> Folder {
    Folder::new().with("hill.asc", GRID)
}

fn features(folder: &Folder, name: &str) -> Features {
    Features::read(&Input::open(folder.path(name)).unwrap()).unwrap()
}

#[test]
fn a_shapefile_comes_with_its_other_files_and_its_system() {
    let folder = hill();
    folder.run("contour hill.asc --crs EPSG:32616 --levels 3,6 -o a.shp -o B.SHP");
    let names = "B.CPG B.DBF B.PRJ B.SHP B.SHX a.cpg a.dbf a.prj a.shp a.shx hill.asc";
    assert_eq!(folder.names().join(" "), names);
    assert!((folder.text("a.prj")).contains(r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984""#));
    let read = features(&folder, "a.shp");
    assert_eq!(read.crs().unwrap().epsg(), Some(32616));
    assert_eq!(read.columns(), ["level", "closed", "depression"]);
    assert_eq!(read.as_slice().len(), 2);
}

#[test]
fn what_described_an_older_shapefile_goes_but_not_after_an_error() {
    let stale = ["a.prj", "a.qix", "a.sbn", "a.SBX", "a.shp.xml", "a.DBF"];
    let folder = (stale.iter()).fold(hill(), |folder, name| folder.with(name, "old"));
    let folder = folder.with("a.qml", "style");
    folder.refusal(1, "curve 'x^2 + y^2 = a' --param a=0,1 -o a.shp");
    assert_eq!(folder.text("a.prj"), "old");
    folder.run("contour hill.asc -o a.shp");
    let names = "a.cpg a.dbf a.qml a.shp a.shx hill.asc";
    assert_eq!(folder.names().join(" "), names);
}

#[test]
fn no_file_of_a_shapefile_replaces_one_of_an_input() {
    let system = epure::formats::Crs::from_epsg(32616).to_prj().unwrap();
    let folder = hill().with("hill.prj", &system).with("t.dbf", GRID);
    folder.run("contour hill.asc -o hill.shp");
    let message = folder.refusal(2, "contour hill.asc --to-crs EPSG:4326 -o hill.shp");
    assert!(message.contains("share hill.prj"), "{message}");
    assert_eq!(folder.text("hill.prj"), system);
    assert!((folder.refusal(2, "contour t.dbf -o t.shp")).contains("t.dbf is also an input"));
}

#[test]
fn the_files_of_an_input_are_safe_in_capitals_too() {
    let system = epure::formats::Crs::from_epsg(32616).to_prj().unwrap();
    let folder = hill().with("hill.PRJ", &system);
    folder.run("contour hill.asc -o hill.shp -o EDGE.SHP");
    assert_eq!(folder.text("hill.PRJ"), system);
    folder.refusal(2, "contour hill.asc --boundary EDGE.SHP -o EDGE.shp");
}

#[test]
fn the_system_file_beside_a_geotiff_is_the_shapefiles_own() {
    let folder = Folder::new().with("dem.tif", std::fs::read(JACKSBORO).unwrap());
    folder.run("contour dem.tif --levels 900 -o dem.shp");
    folder.run("contour dem.tif --levels 900 --to-crs EPSG:32616 -o dem.shp");
    assert!(folder.text("dem.prj").contains("Transverse_Mercator"));
}

#[test]
fn what_a_shapefile_cannot_be_or_hold_names_another_format() {
    let folder = hill();
    for (status, line, cause) in [
        (2, "contour hill.asc --format shp -o -", "several files"),
        (2, "contour hill.asc --format shp -o a.dbf", "several files"),
        (
            1,
            "curve 'x^2 + y^2 = a' --param a=0,1 -o a.shp",
            "both points and lines",
        ),
    ] {
        let message = folder.refusal(status, line);
        assert!(
            message.contains(cause) && message.contains(".fgb"),
            "{message}"
        );
    }
    let said = folder.run("curve 'x = displacement' --param displacement=1 -o a.shp");
    assert!(
        said.stderr.contains("is called displaceme"),
        "{}",
        said.stderr
    );
}

#[test]
fn a_lone_pixel_is_a_line_in_a_shapefile_of_chains() {
    let folder = Folder::new().with("dots.csv", "1,0,0,0\n0,0,1,1\n0,0,1,1\n0,0,0,0\n");
    folder.run("trace dots.csv --as grid --threshold 0.5 --border pixels -o a.shp");
    assert_eq!(features(&folder, "a.shp").as_slice().len(), 2);
}

#[test]
fn flatgeobuf_is_the_same_in_a_file_and_in_a_pipe() {
    let folder = hill();
    folder.run("contour hill.asc --fill -o a.fgb");
    let mut piped = folder.command("contour hill.asc --fill --format fgb -o -");
    assert!(folder.bytes("a.fgb").starts_with(b"fgb\x03"));
    assert_eq!(piped.output().unwrap().stdout, folder.bytes("a.fgb"));
    assert_eq!(folder.names(), ["a.fgb", "hill.asc"]);
}

#[test]
fn lines_carry_their_level_whole_or_streamed() {
    let ramp = |side| doubles(&sampled(side, |x, _| x));
    let folder = Folder::new()
        .with("small.npy", ramp(9))
        .with("large.npy", ramp(2050));
    for input in ["small.npy", "large.npy"] {
        let names = ["a.geojson", "a.gpkg", "a.shp", "a.csv"];
        let outputs = names.join(" -o ");
        let said = folder.run(&format!(
            "contour {input} --levels 2.5 --with-z -o {outputs}"
        ));
        assert_eq!(said.stderr, "");
        for name in names {
            let read = features(&folder, name);
            let line = &read.as_slice()[0].lines()[0];
            assert!(line.iter().all(|it| it[2] == 2.5), "{name}");
        }
    }
}

#[test]
fn a_third_coordinate_that_changes_nothing_is_warned_of() {
    for rest in ["--fill -o a.fgb", "-o a.dxf", "-o a.svg"] {
        let said = hill().run(&format!("contour hill.asc --with-z {rest}"));
        assert!(said.stderr.contains("--with-z has no effect"), "{rest}");
    }
}

#[test]
fn an_image_that_dxf_turns_upright_keeps_its_decimals() {
    let pixels = String::from_iter((0..400).map(|it| format!("{} ", it * it % 251)));
    let folder = Folder::new().with("a.pgm", format!("P2 20 20 255 {pixels}"));
    folder.run("contour a.pgm --levels 100 --precision 2 -o a.dxf");
    let text = folder.text("a.dxf");
    let mut decimals = text.lines().filter_map(|it| it.split_once('.'));
    assert!(text.contains("VERTEX") && decimals.all(|it| it.1.len() <= 2));
}
