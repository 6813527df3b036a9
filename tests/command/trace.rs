//! `epure trace`.

use serde_json::{Value, json};

use crate::support::Folder;

const HORSE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/data/horse.png");

/// A folder with `in.asc`, a grid of 30 m cells whose rows are parted by `/`.
fn grid(rows: &str) -> Folder {
    let rows: Vec<&str> = rows.split('/').collect();
    let header = format!(
        "ncols {}\nnrows {}\nxllcorner 600000\nyllcorner 100\ncellsize 30\nNODATA_value -1\n",
        rows[0].split(' ').count(),
        rows.len()
    );
    Folder::new().with("in.asc", header + &rows.join("\n") + "\n")
}

/// One member of every feature that a run writes.
fn traced(folder: &Folder, arguments: &str, pointer: &str) -> Value {
    folder.run(&format!("trace {arguments} -o out.geojson"));
    let collection = folder.json("out.geojson");
    let features = collection["features"].as_array().unwrap().iter();
    features
        .map(|feature| feature.pointer(pointer).unwrap().clone())
        .collect()
}

fn numbers(value: &Value) -> Vec<f64> {
    match value {
        Value::Array(items) => items.iter().flat_map(numbers).collect(),
        number => vec![number.as_f64().unwrap()],
    }
}

#[test]
fn a_zone_keeps_its_place_on_the_ground() {
    let ring = numbers(&traced(&grid("0 9/0 0"), "in.asc", "/geometry/coordinates"));
    assert_eq!(
        ring,
        [
            600_030, 160, 600_030, 130, 600_060, 130, 600_060, 160, 600_030, 160
        ]
        .map(f64::from)
    );
}

#[test]
fn connectivity_decides_between_one_zone_and_two() {
    let folder = grid("1 0/0 1");
    assert_eq!(
        traced(&folder, "in.asc", "/geometry/type"),
        json!(["MultiPolygon"])
    );
    assert_eq!(
        traced(&folder, "in.asc --connectivity 4", "/geometry/type"),
        json!(["Polygon", "Polygon"])
    );
}

#[test]
fn a_chain_passes_its_start_twice() {
    let folder = Folder::new().with("in.pgm", "P2 3 2 1\n0 1 0\n1 0 1\n");
    let chain = numbers(&traced(
        &folder,
        "in.pgm --border pixels",
        "/geometry/coordinates",
    ));
    assert_eq!(chain, [1, 0, 2, 1, 1, 0, 0, 1, 1, 0].map(f64::from));
}

#[test]
fn chains_report_holes_lone_pixels_and_nesting() {
    let folder = grid("1 1 1 1 1/1 0 0 0 1/1 0 1 0 1/1 0 0 0 1/1 1 1 1 1");
    let arguments = "in.asc --border pixels";
    assert_eq!(
        traced(&folder, arguments, "/properties/hole"),
        json!([false, true, false])
    );
    assert_eq!(traced(&folder, arguments, "/geometry/type")[2], "Point");
    assert_eq!(
        folder.summary(&format!("trace {arguments}"))["parents"],
        json!([null, 1, 2])
    );
}

#[test]
fn missing_pixels_are_in_no_zone() {
    let folder = grid("5 5 -1/7 7 7");
    let pixels = |flags| folder.summary(&format!("trace in.asc {flags}"))["pixels"].clone();
    assert_eq!(
        ["--threshold 5", "--threshold 5 --invert", "--classes"].map(pixels),
        [3, 2, 5]
    );
    for border in ["edges", "pixels"] {
        let values = traced(
            &folder,
            &format!("in.asc --classes --border {border}"),
            "/properties/value",
        );
        assert_eq!(numbers(&values), [5.0, 7.0]);
    }
}

#[test]
fn a_colour_can_be_picked() {
    let folder = Folder::new().with("in.ppm", "P3 3 1 255\n255 128 0  0 0 255  255 128 0\n");
    assert_eq!(folder.summary("trace in.ppm --color ff8000")["zones"], 2);
    assert_eq!(
        folder.summary("trace in.ppm --color ff8000 --invert")["zones"],
        1
    );
    assert!(
        folder
            .run("trace in.ppm --color 123456 -o none.svg")
            .stderr
            .contains("no pixel lies in a zone")
    );
}

#[test]
fn classes_of_a_colour_picture_are_drawn_and_named_in_their_colours() {
    let folder = Folder::new().with("in.ppm", "P3 2 1 255\n255 128 0  18 52 86\n");
    folder.run("trace in.ppm --classes -o out.svg");
    let drawing = folder.text("out.svg");
    assert!(drawing.contains("fill=\"#123456\"") && drawing.contains("#123456<"));
}

#[test]
fn smoothed_outlines_reach_a_drawing_as_curves() {
    let folder = Folder::new();
    let vertices = |flags| {
        folder.summary(&format!("trace '{HORSE}' --invert {flags}"))["vertices"]
            .as_u64()
            .unwrap()
    };
    assert!(vertices("--simplify 1") * 4 < vertices(""));
    let curves = |flags| {
        folder.run(&format!(
            "trace '{HORSE}' --invert {flags} --bare -o horse.svg"
        ));
        let drawing = folder.text("horse.svg");
        let mut paths = drawing.split(" d=\"").skip(1);
        paths.any(|path| path[..path.find('"').unwrap()].contains(['C', 'c']))
    };
    assert!(curves("--smooth spline") && !curves(""));
}

#[test]
fn flags_that_do_not_fit_are_refused() {
    let folder = grid("1 0/0 1").with("points.csv", "x,y,z\n0,0,1\n3,1,2\n1,4,3\n");
    assert!(
        folder
            .refusal(2, "trace in.asc --smooth surface")
            .contains("--smooth spline")
    );
    assert!(
        folder
            .refusal(2, "trace in.asc --border pixels --simplify 1")
            .contains("--border edges")
    );
    assert!(
        folder
            .refusal(2, "trace in.asc --classes --threshold 1")
            .contains("--classes")
    );
    assert!(
        folder
            .refusal(1, "trace points.csv -o out.svg")
            .contains("epure grid")
    );
}

#[test]
fn too_many_classes_of_chains_are_refused() {
    let values: Vec<String> = (0..1025).map(|value| value.to_string()).collect();
    let message = grid(&values.join(" ")).refusal(1, "trace in.asc --classes --border pixels");
    assert!(message.contains("1024 classes"), "{message}");
}

#[test]
fn a_mask_that_is_set_everywhere_is_one_zone() {
    for (rows, pixels) in [("1", 1), ("1 1 1 1", 4), ("255 255/255 255", 4), ("0 0", 0)] {
        assert_eq!(grid(rows).summary("trace in.asc")["pixels"], pixels);
    }
}

#[test]
fn numbers_are_not_taken_for_colours() {
    let message = grid("1 0/0 1").refusal(1, "trace in.asc --color 000001");
    assert!(message.contains("not colours"), "{message}");
}
