//! Rasters through the command: its flags, its inputs, and its refusals under a memory cap.

use std::fs::File;

use serde_json::json;

use crate::support::{Folder, JACKSBORO};

const SLOPE: &str =
    "ncols 3\nnrows 2\nxllcorner 600000\nyllcorner 0\ncellsize 30\n0 10 20\n0 10 20\n";

fn first_line(folder: &Folder, arguments: &str) -> serde_json::Value {
    folder.run(&format!("contour {arguments} -o out.geojson"));
    folder.json("out.geojson")["features"][0]["geometry"]["coordinates"].take()
}

#[test]
fn an_esri_grid_is_known_under_any_name_and_placed_by_its_header() {
    let folder = Folder::new()
        .with("slope.csv", SLOPE)
        .with("centred", SLOPE.replace("xllcorner", "xllcenter"));
    assert_eq!(
        first_line(&folder, "slope.csv --levels 5"),
        json!([[600_030.0, 45.0], [600_030.0, 15.0]])
    );
    assert_eq!(first_line(&folder, "centred --levels 5")[0][0], 600_015.0);
}

#[test]
fn a_geotiff_on_standard_input_gives_the_same_file() {
    let folder = Folder::new();
    folder.run(&format!(
        "contour '{JACKSBORO}' --levels 1000 -o named.geojson"
    ));
    let mut piped = folder.command("contour - --levels 1000 -o piped.geojson");
    assert!(
        piped
            .stdin(File::open(JACKSBORO).unwrap())
            .output()
            .unwrap()
            .status
            .success()
    );
    assert!(folder.bytes("piped.geojson") == folder.bytes("named.geojson"));
}

#[test]
fn bands_count_from_one_and_an_image_takes_an_extent() {
    let folder = Folder::new().with("a.ppm", "P3 2 2 9\n0 0 0  8 2 0\n0 0 0  8 2 0\n");
    assert_eq!(
        first_line(&folder, "a.ppm --levels 1 --band 1")[0][0],
        0.125
    );
    assert_eq!(
        first_line(&folder, "a.ppm --levels 1 --band 2 --extent 10,20,0,1")[0][0],
        15.0
    );
    assert!(
        folder
            .refusal(1, "contour a.ppm --band 4")
            .contains("--band from 1 to 3")
    );
}

#[test]
fn a_prj_file_or_a_flag_names_the_system() {
    let folder = Folder::new()
        .with("a.asc", SLOPE)
        .with("a.prj", r#"PROJCS["NAD_1983_UTM_Zone_17N"]"#);
    for (flag, code) in [("", 26917), ("--crs epsg:2154", 2154)] {
        folder.run(&format!("contour a.asc {flag} -o out.geojson"));
        let name = &folder.json("out.geojson")["crs"]["properties"]["name"];
        assert_eq!(*name, format!("urn:ogc:def:crs:EPSG::{code}"));
    }
}

#[test]
fn a_grid_that_fails_while_it_streams_leaves_no_file() {
    let folder = Folder::new().with("a.asc", SLOPE.replace("20\n0 10", "20\n0 1O"));
    let message = folder.refusal(1, "contour a.asc --interval 5 -o a.gpkg -o a.dxf");
    assert!(message.contains("a.asc, line 7"), "{message}");
}

/// A TIFF of bytes whose one block is left out, as in a sparse file.
#[cfg(target_os = "linux")]
fn sparse_tiff(side: u32, tile: Option<u32>) -> Vec<u8> {
    let mut tags = vec![(256, side), (257, side), (258, 8)];
    match tile {
        Some(tile) => tags.extend([(322, tile), (323, tile), (324, 0), (325, 0)]),
        None => tags.extend([(273, 0), (279, 0)]),
    }
    let mut bytes = [&b"II*\0\x08\0\0\0"[..], &[tags.len() as u8, 0]].concat();
    for (tag, value) in tags {
        bytes.extend([tag | 4 << 16, 1, value].map(u32::to_le_bytes).concat());
    }
    bytes.extend([0; 4]);
    bytes
}

#[cfg(target_os = "linux")]
#[test]
fn refusals_hold_under_a_memory_cap_of_one_gigabyte() {
    let promise = |size: &str| SLOPE.replace("ncols 3\nnrows 2", size).into_bytes();
    for (bytes, reason) in [
        (
            promise("ncols 40000\nnrows 40000"),
            "more than the file can hold",
        ),
        (promise("ncols 5000000\nnrows 2"), "the limit is 4000000"),
        (b"P5 30000 30000 255\n".to_vec(), "the limit is 500000000"),
        (b"P5 20000 20000 65535\n".to_vec(), "cut short"),
        (sparse_tiff(100_000, None), "the limit is 2000000000"),
        (sparse_tiff(2, Some(1 << 20)), "the limit is 4000000000"),
        (sparse_tiff(40_000, None), "1600 MB, which is not free"),
    ] {
        let folder = Folder::new().with("input", bytes);
        let script =
            r#"ulimit -v 1000000 && exec "$0" contour input --fill --threads 1 -o out.svg"#;
        let mut capped = std::process::Command::new("sh");
        capped.args(["-c", script, env!("CARGO_BIN_EXE_epure")]);
        let done = capped.current_dir(folder.path("")).output().unwrap();
        let message = String::from_utf8_lossy(&done.stderr);
        assert!(
            done.status.code() == Some(1) && message.contains(reason),
            "{reason}: {message}"
        );
        assert_eq!(folder.names(), ["input"]);
    }
}
