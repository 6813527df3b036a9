//! GDAL's `.vrt` files.

use std::path::Path;

use epure_formats::raster::{Options, Raster, Rows};
use epure_formats::{Error, ErrorKind, Input, files_behind};

use crate::mosaics::{Folder, esri, streamed};
use crate::support::*;

fn source(file: &str, [from, to]: [i32; 2], more: &str) -> String {
    format!(
        r#"<ComplexSource><SourceFilename relativeToVRT="1">{file}</SourceFilename>
        <SrcRect xOff="{from}" yOff="0" xSize="2" ySize="2"/>
        <DstRect xOff="{to}" yOff="0" xSize="2" ySize="2"/>{more}</ComplexSource>"#
    )
}

/// Of 4 x 2 samples, with these `bands`.
fn vrt(bands: &[&str]) -> String {
    let band = |it| format!(r#"<VRTRasterBand dataType="Int16">{it}</VRTRasterBand>"#);
    format!(
        r#"<VRTDataset rasterXSize="4" rasterYSize="2"><SRS>EPSG:32633</SRS>
        <GeoTransform>100, 10, 0, 500, 0, -10</GeoTransform>{}</VRTDataset>"#,
        String::from_iter(bands.iter().map(band))
    )
}

fn folder() -> Folder {
    let folder = Folder::new();
    folder.add("a.asc", esri([0.0, 0.0, 1.0], "1 2\n3 -9"));
    folder.add("R&D/b.asc", esri([0.0, 0.0, 1.0], "5 6\n7 8"));
    folder
}

fn both() -> String {
    source("a.asc", [0, 0], "") + &source("R&amp;D/b.asc", [0, 2], "")
}

fn read_with(path: &Path, options: &Options) -> Result<Raster, Error> {
    Raster::read(&Input::open(path)?, options)
}

fn of_band(band: &str) -> Result<Raster, Error> {
    read_with(&folder().add("m.vrt", vrt(&[band])), &Options::new())
}

#[test]
fn sources_are_laid_where_it_says_in_its_own_system() {
    let raster = of_band(&both()).unwrap();
    assert_eq!(values(&raster), [1.0, 2.0, 5.0, 6.0, 3.0, GAP, 7.0, 8.0]);
    assert_eq!(ends(&raster), [[105.0, 495.0], [135.0, 485.0]]);
    assert_eq!(raster.header().crs().unwrap().epsg(), Some(32633));
}

#[test]
fn rectangles_may_reach_beyond_the_source_and_the_raster() {
    let sources =
        [[0, -1], [1, 1], [0, 3], [5, 2], [0, 9]].map(|at| source("R&amp;D/b.asc", at, ""));
    let raster = of_band(&sources.concat()).unwrap();
    assert_eq!(values(&raster), [6.0, 6.0, GAP, 5.0, 8.0, 8.0, GAP, 7.0]);
}

#[test]
fn nodata_and_scales_are_applied_in_gdals_order() {
    let more = "<NODATA>1</NODATA><ScaleRatio>1.4</ScaleRatio><ScaleOffset>10</ScaleOffset>";
    let band = "<NoDataValue>6</NoDataValue><Scale>0.5</Scale><Offset>100</Offset>".to_owned()
        + &source("a.asc", [0, 0], more)
        + &source("R&amp;D/b.asc", [0, 2], "");
    let expected = [GAP, 106.5, 102.5, GAP, 107.0, GAP, 103.5, 104.0];
    assert_eq!(values(&of_band(&band).unwrap()), expected);
}

#[test]
fn a_band_is_chosen_and_one_may_lie_within_another() {
    let folder = folder();
    let inner = folder.add("in.vrt", vrt(&["", &both()]));
    let first = read_with(&inner, &Options::new()).unwrap();
    assert_eq!(first.header().notes()[0].kind(), "first-band");
    let second = read_with(&inner, &Options::new().with_band(1)).unwrap();
    assert_eq!(values(&second)[0], 1.0);
    let outer = vrt(&[&source("in.vrt", [1, 0], "<SourceBand>2</SourceBand>")]);
    let outer = folder.add("out.vrt", outer);
    let raster = read_with(&outer, &Options::new()).unwrap();
    assert_eq!(values(&raster), [2.0, 5.0, GAP, GAP, GAP, 7.0, GAP, GAP]);
    assert!(files_behind(outer).contains(&folder.0.path().join("R&D/b.asc")));
}

#[test]
fn circles_depth_and_copies_of_copies_are_refused() {
    assert_says(
        of_band(&source("m.vrt", [0, 0], "")).unwrap_err(),
        &["leads back"],
    );
    for (depth, copies, words) in [(9, 1, "deep"), (7, 10, "sources")] {
        let folder = folder();
        let mut last = folder.add("0.vrt", vrt(&[&both()]));
        for level in 1..=depth {
            let sources = source(&format!("{}.vrt", level - 1), [0, 0], "").repeat(copies);
            last = folder.add(&format!("{level}.vrt"), vrt(&[&sources]));
        }
        let error = read_with(&last, &Options::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit);
        assert_says(error, &[words]);
    }
}

#[test]
fn what_only_gdal_can_follow_is_refused() {
    let plain = source("a.asc", [0, 0], "");
    for (band, words) in [
        (plain.replacen("xSize=\"2\"", "xSize=\"1\"", 1), "resamples"),
        (plain.replacen("yOff=\"0\"", "yOff=\"0.5\"", 1), "resamples"),
        (
            plain.replace("ComplexSource", "KernelFilteredSource"),
            "Kernel",
        ),
        (source("a.asc", [0, 0], "<LUT>0:1</LUT>"), "LUT"),
        (source("/vsizip/a.zip/a.tif", [0, 0], ""), "/vsizip"),
        (source("s3://bucket/a.tif", [0, 0], ""), "network"),
        (source("HDF5:a.h5:z", [0, 0], ""), "driver"),
        (
            "<subClass>VRTDerivedRasterBand</subClass>".into(),
            "Derived",
        ),
    ] {
        let error = of_band(&band).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert_says(error, &["m.vrt, line", words, "gdal_translate"]);
    }
}

#[test]
fn a_lost_or_changed_source_is_an_error_only_where_it_is_needed() {
    let changed = r#"<SourceProperties RasterXSize="2" RasterYSize="3"/>"#;
    for (file, more, words) in [
        ("lost.tif", "", "cannot be read"),
        ("a.asc", changed, "2 x 3"),
    ] {
        let (folder, band) = (
            folder(),
            source(file, [0, 0], more) + &source("a.asc", [0, 2], ""),
        );
        let input = Input::open(folder.add("m.vrt", vrt(&[&band]))).unwrap();
        let rows = || Rows::open(&input, &Options::new()).unwrap();
        assert_says(rows().into_raster().unwrap_err(), &[file, words]);
        assert_eq!(streamed(rows().cropped(2..4, 0..1).unwrap()), [1.0, 2.0]);
    }
}

#[test]
fn one_that_is_cut_short_is_an_error_and_one_that_is_spoiled_no_panic() {
    let (folder, whole) = (folder(), vrt(&[&both()]).into_bytes());
    let read = |bytes: &[u8]| read_with(&folder.add("m.vrt", bytes), &Options::new());
    for at in 0..whole.len() {
        assert_says(read(&whole[..at]).unwrap_err(), &["m.vrt"]);
        for byte in [b'9', b'<', b'-', 0xff] {
            let mut spoiled = whole.clone();
            spoiled[at] = byte;
            drop(read(&spoiled));
        }
    }
}
