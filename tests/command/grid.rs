//! `epure grid`.

use serde_json::json;

use crate::support::{Folder, JACKSBORO};

/// The plane z = x + 10y over the triangle (0, 0), (4, 0), (0, 2).
const PLANE: &str = "x,y,z\n0,0,0\n4,0,4\n0,2,20\n0.7,0.3,3.7\n";

/// The values in a `.npy` file of `f64`.
fn values(folder: &Folder, name: &str) -> Vec<f64> {
    let bytes = folder.bytes(name);
    let start = 10 + usize::from(u16::from_le_bytes([bytes[8], bytes[9]]));
    bytes[start..]
        .as_chunks()
        .0
        .iter()
        .map(|&word| f64::from_le_bytes(word))
        .collect()
}

#[track_caller]
fn assert_values(found: &[f64], expected: &[f64]) {
    let same = |(a, b): (&f64, &f64)| (a - b).abs() < 1e-9 || (a.is_nan() && b.is_nan());
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(same),
        "{found:?}"
    );
}

#[test]
fn the_first_row_is_the_lowest_and_the_outside_has_no_data() {
    let folder = Folder::new().with("plane.csv", PLANE);
    for method in ["linear", "akima", "natural"] {
        let summary = folder.summary(&format!(
            "grid plane.csv --method {method} --size 3x3 -o out.npy"
        ));
        let none = f64::NAN;
        assert_values(
            &values(&folder, "out.npy"),
            &[0.0, 2.0, 4.0, 10.0, 12.0, none, 20.0, none, none],
        );
        assert_eq!(
            (&summary["missing"], &summary["method"]),
            (&json!(3), &json!(method))
        );
    }
}

#[test]
fn cells_cover_the_data_and_stay_within_an_extent() {
    let folder = Folder::new().with("plane.csv", PLANE);
    let extent = |flags: &str| folder.summary(&format!("grid plane.csv {flags}"))["extent"].clone();
    assert_eq!(extent("--cell 1.5"), json!([0.0, 4.5, 0.0, 3.0]));
    assert_eq!(
        extent("--cell 1.5 --extent -1,3,0,2"),
        json!([-1.0, 2.0, 0.0, 1.5])
    );
    assert_eq!(
        extent("--size 2x2 --extent 3,-1,0,1"),
        json!([-1.0, 3.0, 0.0, 1.0])
    );
    assert_eq!(
        folder.summary("grid plane.csv")["cell"],
        json!([0.02, 0.02])
    );
}

#[test]
fn a_lattice_with_missing_nodes_is_mended_on_its_own_nodes() {
    let rows = (0..12)
        .filter(|&k| k != 5)
        .map(|k| format!("{},{},{k}\n", k % 4 * 10, k / 4 * 5));
    let esri = "ncols 4\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 2\nnodata_value -9\n\
                8 9 10 11\n4 -9 -9 7\n0 1 2 3\n";
    let folder = Folder::new()
        .with("table.csv", format!("x,y,z\n{}", String::from_iter(rows)))
        .with("esri.asc", esri);
    for input in ["table.csv", "esri.asc"] {
        folder.run(&format!("grid {input} -o out.npy"));
        assert_values(
            &values(&folder, "out.npy"),
            &Vec::from_iter((0..12).map(f64::from)),
        );
    }
}

#[test]
fn a_grid_is_read_back_where_it_was_written() {
    let folder = Folder::new().with("plane.csv", PLANE);
    folder.run("grid plane.csv --cell 0.5 --crs EPSG:32618 -o out.tif -o out.asc");
    assert!(folder.text("out.prj").contains("18N"));
    for name in ["out.tif", "out.asc"] {
        let summary = folder.summary(&format!("grid {name}"));
        assert_eq!(summary["extent"], json!([0.0, 4.0, 0.0, 2.0]));
        assert_eq!(summary["range"], json!([0.0, 20.0]));
    }
}

#[test]
fn the_mesh_flags_shape_the_grid() {
    let half = r#"{"type":"Polygon","coordinates":[[[-1,-1],[3,-1],[3,0.5],[-1,0.5],[-1,-1]]]}"#;
    let ditch = r#"{"type":"LineString","coordinates":[[0,1,-5],[2,1,-5]]}"#;
    let folder = Folder::new()
        .with("plane.csv", PLANE)
        .with("half.json", half)
        .with("ditch.json", ditch);
    let summary = |flags: &str| {
        folder.summary(&format!(
            "grid plane.csv --size 3x3 --extent 0,4,0,2 --method natural {flags}"
        ))
    };
    assert_eq!(summary("--boundary half.json")["missing"], 7);
    assert_eq!(
        summary("--breaklines ditch.json")["range"],
        json!([-5.0, 20.0])
    );
    assert_eq!(summary("--max-edge 2.5")["missing"], 6);
}

#[test]
fn a_grid_that_cannot_be_made_is_refused_with_the_way_out() {
    let folder = Folder::new().with("plane.csv", PLANE);
    let refusal =
        |status, flags: &str| folder.refusal(status, &format!("grid plane.csv -o out.tif {flags}"));
    assert!(refusal(1, "--cell 1e-300").contains("larger --cell"));
    assert!(refusal(1, "--size 100000x100000").contains("400000000"));
    assert!(refusal(1, "--extent 7,8,7,8").contains("x 0 to 4"));
    assert!(refusal(2, "--extent 0,1,0,1 --cell 2").contains("smaller --cell"));
    assert!(refusal(2, "--cell 1 --size 3x3").contains("--size"));
    assert!(
        folder
            .refusal(2, &format!("grid '{JACKSBORO}' -o out.svg"))
            .contains(".asc")
    );
}

#[test]
fn a_projection_file_left_from_another_grid_brings_a_warning() {
    let folder = Folder::new().with("a.csv", "x,y,z\n0,0,1\n4,1,2\n1,3,5\n");
    folder.run("grid a.csv --cell 1 --crs EPSG:32618 -o out.asc");
    assert!(
        folder
            .run("grid a.csv --cell 1 -o out.asc")
            .stderr
            .contains("out.prj")
    );
}
