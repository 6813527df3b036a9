//! `epure contour` on grids.

use serde_json::{Value, json};

use crate::support::{Folder, JACKSBORO};

const PIT: &str = "4,4,4,4\n4,0,4,4\n4,4,4,4\n";

fn features(folder: &Folder, name: &str) -> Vec<Value> {
    folder.json(name)["features"].as_array().unwrap().clone()
}

fn points(line: &Value) -> Vec<[f64; 2]> {
    serde_json::from_value(line["geometry"]["coordinates"].clone()).unwrap()
}

#[test]
fn jacksboro_goes_to_every_format_in_one_run() {
    let folder = Folder::new();
    let starts: [(&str, &[u8]); 9] = [
        ("a.PDF", b"%PDF-"),
        ("a.svg", b"<?xml"),
        ("a.png", b"\x89PNG"),
        ("a.plt", b"IN;"),
        ("a.tek", b"\x1b\x0c"),
        ("a.geojson", b"{"),
        ("a.gpkg", b"SQLite format 3"),
        ("a.dxf", b"SECTION"),
        ("a.csv", b"feature,part,ring,level,closed,depression,x,y"),
    ];
    let outputs = starts.map(|(name, _)| format!("-o {name}")).join(" ");
    let summary = folder.summary(&format!(
        "contour '{JACKSBORO}' --interval 300 --dpi 40 {outputs}"
    ));
    assert_eq!(summary["levels"], json!([300.0, 600.0, 900.0]));
    assert!(summary["pen_down_mm"].as_f64().unwrap() > 1000.0);
    for (name, start) in starts {
        let bytes = folder.bytes(name);
        let head = &bytes[..start.len() + 4];
        assert!(
            head.windows(start.len()).any(|part| part == start),
            "{name}: {head:?}"
        );
    }
    let lines = features(&folder, "a.geojson");
    assert_eq!(summary["lines"], lines.len());
    assert_eq!(
        summary["vertices"],
        lines.iter().map(|line| points(line).len()).sum::<usize>()
    );
}

#[test]
fn the_summary_reads_at_a_glance() {
    let printed = Folder::new()
        .with("pit.csv", PIT)
        .run("contour pit.csv --levels 2 --fill");
    let expected = "\
Input     pit.csv
Grid      4 x 3 samples
Values    0 to 4
Levels    2
Lines     1, of which 1 closed
Vertices  5
Bands     2, in 2 polygons
";
    assert_eq!((&*printed.stdout, &*printed.stderr), (expected, ""));
}

#[test]
fn a_pit_is_a_depression_and_outer_bands_are_open() {
    let folder = Folder::new().with("pit.csv", PIT);
    folder.run("contour pit.csv --levels 2 -o lines.geojson");
    let expected = json!({"level": 2.0, "closed": true, "depression": true});
    assert_eq!(
        features(&folder, "lines.geojson")[0]["properties"],
        expected
    );
    folder.run("contour pit.csv --levels 2 --fill -o bands.json");
    let bands = features(&folder, "bands.json");
    assert_eq!(bands[0]["properties"], json!({"min": null, "max": 2.0}));
    assert_eq!(bands[1]["properties"], json!({"min": 2.0, "max": null}));
}

#[test]
fn ties_and_saddles_follow_their_flags() {
    let folder = Folder::new()
        .with("step.csv", "0,5,5,10\n0,5,5,10\n")
        .with("saddle.csv", "10,0\n0,2\n");
    let first_line = |line: &str| {
        folder.run(&format!("contour {line} -o out.geojson"));
        points(&features(&folder, "out.geojson")[0])
    };
    assert_eq!(first_line("step.csv --levels 5")[0][0], 2.0);
    assert_eq!(first_line("step.csv --levels 5 --ties above")[0][0], 1.0);
    let polygons = |rule: &str| {
        folder.run(&format!(
            "contour saddle.csv --levels 1.8 --saddle {rule} --fill -o out.geojson"
        ));
        let is_high = |band: &&Value| band["properties"]["max"].is_null();
        features(&folder, "out.geojson")
            .iter()
            .filter(is_high)
            .count()
    };
    assert_eq!((polygons("mean"), polygons("bilinear")), (1, 2));
}

#[test]
fn an_esri_corner_and_centre_differ_by_half_a_cell() {
    for (kind, x) in [("corner", 600_030.0), ("center", 600_015.0)] {
        let header = format!("ncols 3\nnrows 2\nxll{kind} 600000\nyll{kind} 0\ncellsize 30\n");
        let folder = Folder::new().with("a.asc", header + "0 10 20\n0 10 20\n");
        folder.run("contour a.asc --levels 5 --crs EPSG:32618 -o a.geojson");
        let lines = features(&folder, "a.geojson");
        assert_eq!(lines.len(), 1);
        assert!(points(&lines[0]).iter().all(|point| point[0] == x));
        assert!(
            folder.json("a.geojson")["crs"]
                .to_string()
                .contains("32618")
        );
    }
}

#[test]
fn constant_data_gives_a_note_and_one_band() {
    let folder = Folder::new().with("flat.csv", "7,7,7\n7,7,7\n7,7,7\n");
    let printed = folder.run("contour flat.csv --as grid --fill --json -o flat.svg");
    assert!(printed.stderr.contains("constant"), "{}", printed.stderr);
    let summary: Value = serde_json::from_str(&printed.stdout).unwrap();
    assert_eq!(
        (&summary["lines"], &summary["polygons"]),
        (&json!(0), &json!(1))
    );
    assert_eq!(folder.run("contour flat.csv --as grid --quiet").stderr, "");
}

#[test]
fn an_undeclared_nodata_value_is_named_with_its_flag() {
    let folder = Folder::new().with("a.csv", "1,2\n3,-3.4e38\n");
    let message = folder.refusal(1, "contour a.csv --interval 1 -o a.geojson");
    assert!(
        message.contains("a.csv") && message.contains("--nodata -3.4e38"),
        "{message}"
    );
    assert_eq!(
        folder.summary("contour a.csv --interval 1 --nodata -3.4e38")["max"],
        3.0
    );
}

#[test]
fn a_usual_marker_of_gaps_brings_a_warning() {
    let folder = Folder::new().with("a.csv", "1,2,3,4\n3,4,5,-9999\n");
    assert!(
        folder
            .run("contour a.csv")
            .stderr
            .contains("--nodata -9999")
    );
    assert_eq!(folder.run("contour a.csv --nodata -9999").stderr, "");
}

#[test]
fn flags_for_grids_are_refused_on_points() {
    let folder = Folder::new().with("a.csv", "x,y,z\n0,0,1\n4,1,2\n1,3,5\n");
    assert!(
        folder
            .refusal(2, "contour a.csv --flip-y")
            .contains("--flip-y is for a grid")
    );
}

#[test]
fn negative_values_need_no_equals_sign() {
    let line =
        "contour --formula -x --extent -3,3,-3,3 --size 7x7 --levels -1.5,0.5 --window -2,2,-1,1";
    let summary = Folder::new().summary(line);
    assert_eq!(summary["levels"], json!([-1.5, 0.5]));
    assert_eq!(
        (&summary["columns"], &summary["vertices"]),
        (&json!(5), &json!(6))
    );
}

#[test]
fn pahuds_aperture_has_his_rings() {
    let line = "contour --formula '(sin(pi x)/(pi x))^2 (sin(pi y)/(pi y))^2' --extent -3,3,-3,3 \
        --size 75x75 --levels 0.5,0.1,0.03,0.01,0.005,0.001";
    let summary = Folder::new().summary(line);
    assert_eq!(
        (&summary["lines"], &summary["closed"]),
        (&json!(38), &json!(38))
    );
}

#[test]
fn output_is_the_same_for_any_thread_count() {
    let folder = Folder::new();
    for threads in [1, 3] {
        let outputs = format!("-o {threads}.geojson -o {threads}.pdf");
        folder.run(&format!(
            "contour '{JACKSBORO}' --count 3 --fill --threads {threads} {outputs}"
        ));
    }
    assert!(folder.bytes("1.geojson") == folder.bytes("3.geojson"));
    assert!(folder.bytes("1.pdf") == folder.bytes("3.pdf"));
}

#[test]
fn a_large_raster_streams_to_the_lines_found_in_memory() {
    let side = 2100;
    let header = format!("{{'descr': '|u1', 'fortran_order': False, 'shape': ({side}, {side})}}");
    let mut file = [
        &b"\x93NUMPY\x01\x00\x76\x00"[..],
        format!("{header:<117}\n").as_bytes(),
    ]
    .concat();
    for row in 0..side {
        let start = file.len();
        file.resize(start + side, 1);
        // A ridge through all strips, and a pit every so often.
        file[start + 10 + row % 2] = 9;
        file[start + 500] = u8::from(row % 300 != 7);
    }
    let folder = Folder::new().with("big.npy", file);
    let streamed = folder.summary("contour big.npy --count 3 -o a.geojson");
    let whole = folder.summary("contour big.npy --count 3 --window 0,3000,0,3000 -o b.geojson");
    assert_eq!(streamed["levels"], whole["levels"]);
    let sorted = |name| {
        let mut lines: Vec<_> = features(&folder, name)
            .iter()
            .map(Value::to_string)
            .collect();
        lines.sort();
        lines
    };
    assert!(sorted("a.geojson").len() > 7 && sorted("a.geojson") == sorted("b.geojson"));
}

#[test]
fn dxf_parts_major_from_minor_contours() {
    let folder = Folder::new().with("ramp.csv", "1,239\n1,239\n");
    folder.run("contour ramp.csv --interval 20 -o a.dxf");
    let text = folder.text("a.dxf").to_uppercase();
    let entities = text.split("ENTITIES").nth(1).unwrap();
    assert_eq!(
        (
            entities.matches("POLYLINE\n8\nCONTOURS_MAJOR").count(),
            entities.matches("POLYLINE\n8\nCONTOURS_MINOR").count()
        ),
        (2, 9)
    );
}
