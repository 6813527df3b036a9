//! Meshes that suit their data: unlike units, borders, gaps and heights, and meshes as files.

use serde_json::{Value, json};

use crate::support::{Folder, npy, scattered};

fn peak(u: f64, v: f64) -> f64 {
    (-8.0 * ((u - 0.5).powi(2) + (v - 0.5).powi(2))).exp()
}

fn sweep(header: &str, [width, height]: [f64; 2]) -> Folder {
    let point = |u, v| [1000.0 + width * u, 0.5 + height * v, peak(u, v)];
    Folder::new().with("a.csv", scattered(header, 400, point))
}

#[test]
fn axes_of_unlike_units_are_triangulated_as_if_their_ranges_were_equal() {
    for (header, ranges) in [
        ("rpm,load,efficiency", [5000.0, 1.0]),
        ("angle,temperature,yield", [0.2, 300.0]),
        ("speed (m/s),mass (kg),drag", [20.0, 1.0]),
    ] {
        let folder = sweep(header, ranges);
        for flags in ["", "--smooth surface"] {
            let summary = folder.summary(&format!("contour a.csv --levels 0.5 {flags}"));
            assert_eq!([&summary["lines"], &summary["closed"]], [1, 1], "{header}");
        }
        assert!(folder.run("contour a.csv").stderr.contains("--no-rescale"));
        let plain = folder.run("contour a.csv --no-rescale").stderr;
        assert!(!plain.contains("rescale"), "{plain}");
        let grid = folder.summary("grid a.csv --method natural");
        assert!(grid["columns"].as_u64().min(grid["rows"].as_u64()) >= Some(100));
    }
    let streaks = sweep("rpm,load,efficiency", [5000.0, 1.0]);
    assert!(streaks.summary("contour a.csv --levels 0.5 --no-rescale")["lines"].as_u64() > Some(5));
}

#[test]
fn a_sliver_of_a_map_is_left_as_it_is_with_a_warning() {
    let folder = sweep("easting,northing,z", [5000.0, 1.0]);
    assert!(folder.run("contour a.csv").stderr.contains("--rescale"));
    let lines =
        |flags| folder.summary(&format!("contour a.csv --levels 0.5 {flags}"))["lines"].take();
    assert_eq!(lines(""), lines("--no-rescale"));
    assert_eq!(lines("--rescale"), 1);
    assert_eq!(sweep("x,y,z", [20.0, 1.0]).run("contour a.csv").stderr, "");
}

fn lengths(collection: &Value) -> Vec<f64> {
    let length = |feature: &Value| {
        let line: Vec<[f64; 2]> =
            serde_json::from_value(feature["geometry"]["coordinates"].clone()).unwrap();
        line.array_windows()
            .map(|[a, b]| (a[0] - b[0]).hypot(a[1] - b[1]))
            .sum()
    };
    collection["features"]
        .as_array()
        .unwrap()
        .iter()
        .map(length)
        .collect()
}

#[test]
fn no_line_hooks_along_the_border_of_a_rounded_lattice() {
    for degrees in [20.0_f64, 3.0, 33.3, 71.0, 128.0] {
        let (sine, cosine) = degrees.to_radians().sin_cos();
        let mut table = String::from("x,y,z\n");
        for (i, j) in (0..27).map(|it| (f64::from(it % 9), f64::from(it / 9))) {
            let [x, y] = [i * cosine - j * sine, i * sine + j * cosine].map(|it| 25.0 * it);
            table += &format!("{:.2},{:.2},{}\n", 5000.0 + x, 8000.0 + y, (i - 4.0).abs());
        }
        let folder = Folder::new().with("a.csv", table);
        folder.run("contour a.csv --levels 0.5,1.5,2.5,3.5 -o a.geojson");
        let lengths = lengths(&folder.json("a.geojson"));
        assert_eq!(lengths.len(), 8);
        assert!(
            lengths.iter().all(|it| (it - 50.0).abs() < 0.05),
            "{degrees}: {lengths:?}"
        );
    }
}

fn lake(missing: &str) -> String {
    let cell = |x: usize, y: usize| match (2..5).contains(&x) && (2..5).contains(&y) {
        true => missing.to_owned(),
        false => (x + y * y).to_string(),
    };
    String::from_iter((0..7).map(|y| Vec::from_iter((0..7).map(|x| cell(x, y))).join(" ") + "\n"))
}

#[test]
fn a_gap_in_a_grid_stays_a_gap_under_every_mesh_flag() {
    let header = "ncols 7\nnrows 7\nxllcenter 0\nyllcenter 0\ncellsize 1\nNODATA_value -9\n";
    let folder = Folder::new()
        .with("lake.asc", header.to_owned() + &lake("-9"))
        .with("lake.txt", lake("NaN"))
        .with(
            "kerb.json",
            r#"{"type":"LineString","coordinates":[[0.5,0.2,3],[5.5,0.4,4]]}"#,
        )
        .with(
            "stream.json",
            r#"{"type":"LineString","coordinates":[[0.5,2.7,3],[3,3.1,2],[5.5,3.4,1]]}"#,
        )
        .with(
            "all.json",
            r#"{"type":"Polygon","coordinates":[[[-1,-1],[9,-1],[9,9],[-1,9]]]}"#,
        );
    for name in ["lake.asc", "lake.txt"] {
        for flags in [
            "--max-edge 99",
            "--breaklines kerb.json",
            "--breaklines stream.json --smooth surface",
            "--boundary all.json",
            "--boundary all.json --breaklines stream.json",
        ] {
            let area = folder.summary(&format!("contour {name} --fill {flags}"))["area"].as_f64();
            assert!(
                (area.unwrap() - 22.0).abs() < 1e-9,
                "{name} {flags}: {area:?}"
            );
        }
        assert_eq!(folder.summary(&format!("grid {name}"))["missing"], 0);
    }
}

fn plateau() -> Folder {
    let table = "x,y,z\n0,0,31\n10,0,33\n10,10,35\n0,10,32\n4,7,34\n";
    Folder::new().with("a.csv", table)
}

/// The lowest height and the warnings, with one breakline whose vertices end in `ends`.
fn with_breakline(properties: Value, ends: [&str; 2]) -> (f64, String) {
    let [first, second] = ends;
    let line = format!(r#"{{"type":"LineString","coordinates":[[2,2{first}],[8,3{second}]]}}"#);
    let feature = format!(r#"{{"type":"Feature","properties":{properties},"geometry":{line}}}"#);
    let folder = plateau().with("b.json", feature);
    let printed = folder.run("contour a.csv --breaklines b.json --json");
    let summary: Value = serde_json::from_str(&printed.stdout).unwrap();
    (summary["min"].as_f64().unwrap(), printed.stderr)
}

#[test]
fn a_breakline_without_heights_of_its_own_takes_those_of_a_property() {
    for (name, ends) in [
        ("elevation", ",0"),
        ("ELEV_M", ""),
        ("ContourElevation", ",0.0"),
        ("Höhe", ""),
        ("Height (ft)", ""),
    ] {
        let (lowest, warning) = with_breakline(json!({"id": 3, name: 20}), [ends; 2]);
        assert!(
            lowest == 20.0 && warning.contains(name),
            "{lowest} {warning}"
        );
    }
    assert_eq!(
        with_breakline(json!({"elevation": 20}), [""; 2]),
        (20.0, String::new())
    );
    assert_eq!(
        with_breakline(json!({"level_id": 20}), [""; 2]),
        (31.0, String::new())
    );
}

#[test]
fn third_coordinates_that_are_not_all_zero_prevail() {
    assert_eq!(
        with_breakline(json!({"elevation": 20}), [",0", ",25"]).0,
        0.0
    );
    assert_eq!(
        with_breakline(json!({"ELEV_M": 20}), [",24", ",25"]),
        (24.0, String::new())
    );
    let (lowest, warning) = with_breakline(json!({}), [",0"; 2]);
    assert!(lowest == 0.0 && warning.contains("height 0"), "{warning}");
}

#[test]
fn a_mesh_is_written_with_its_points_in_the_order_of_the_table() {
    let folder = plateau();
    let summary = folder.summary("contour a.csv -o m.obj -o m.ply -o m.stl");
    let obj = folder.text("m.obj");
    assert!(
        obj.contains("v 0.0 0.0 31.0\nv 10.0 0.0 33.0\nv 10.0 10.0 35.0\n"),
        "{obj}"
    );
    assert_eq!(obj.lines().filter(|line| line.starts_with("f ")).count(), 4);
    for name in ["m.obj", "m.ply", "m.stl"] {
        let again = folder.summary(&format!("contour {name}"));
        for field in ["points", "triangles", "area", "min", "max", "vertices"] {
            assert_eq!(again[field], summary[field], "{name} {field}");
        }
    }
    folder.run("contour a.csv --smooth surface --subdivide 3 -o fine.ply");
    assert!(folder.text("fine.ply").contains("element face 36\n"));
    folder.run("hull a.csv -o hull.ply");
    assert_eq!(
        folder.summary("hull hull.ply")["volume"],
        folder.summary("hull a.csv")["volume"]
    );
}

#[test]
fn a_mesh_that_cannot_be_written_is_refused_with_the_way_out() {
    let far = scattered("x,y,z", 50, |u, v| [500_000.0 + 9.0 * u, 5e6 + 9.0 * v, u]);
    let folder = Folder::new()
        .with("far.csv", far)
        .with("grid.csv", "0,1\n2,3\n");
    assert!(
        folder
            .refusal(1, "contour far.csv -o a.stl")
            .contains("OBJ")
    );
    assert!(
        folder
            .refusal(2, "contour grid.csv -o a.obj")
            .contains("--diagonals")
    );
    folder.run("contour grid.csv --diagonals data -o a.obj");
}

#[test]
fn quadrilaterals_are_elements_too() {
    let folder = Folder::new()
        .with(
            "nodes.csv",
            "x,y,z\n0,0,1\n1,0,2\n2,0,3\n0,1,2\n1,1,3\n2,1,4\n",
        )
        .with("quads.csv", "1,2,5,4\n2,3,6,5\n")
        .with("mixed.csv", "1,2,5,4\n2,3,6\n2,6,5\n");
    for name in ["quads.csv", "mixed.csv"] {
        let summary = folder.summary(&format!("contour nodes.csv --triangles {name} --fill"));
        assert_eq!(
            (&summary["points"], &summary["area"]),
            (&json!(6), &json!(2.0)),
            "{name}"
        );
    }
}

#[test]
fn two_columns_have_a_planar_hull_drawn_in_one_view() {
    let array = [0.0_f64, 0.0, 4.0, 0.0, 4.0, 3.0, 0.0, 3.0, 1.0, 1.0].map(f64::to_le_bytes);
    let folder = Folder::new()
        .with("named.csv", "x,y\n0,0\n4,0\n4,3\n0,3\n1,1\n")
        .with("wide.csv", "a,b,c\n0,7,0\n4,2,0\n4,9,3\n0,1,3\n1,5,1\n")
        .with("pairs.npy", npy("<f8", [5, 2], array.into_iter().flatten()));
    for source in ["named.csv", "pairs.npy", "wide.csv --columns a,c"] {
        let summary = folder.summary(&format!("hull {source} -o a.svg"));
        assert_eq!(
            (&summary["vertices"], &summary["area"]),
            (&json!(4), &json!(12.0)),
            "{source}"
        );
        assert!(
            !folder
                .run(&format!("hull {source}"))
                .stdout
                .contains("elevation")
        );
    }
}

#[test]
fn no_line_hooks_along_a_rounded_row_that_is_unevenly_spaced() {
    let (sine, cosine) = 0.35_f64.sin_cos();
    for stations in [
        [0.0, 5.0, 15.0, 20.0, 30.0, 35.0, 45.0, 50.0, 60.0],
        [0.0, 7.0, 11.0, 24.0, 30.0, 37.0, 51.0, 55.0, 60.0],
    ] {
        let mut table = String::from("x,y,z\n");
        for (u, v) in stations
            .iter()
            .flat_map(|u| [0.0, 25.0, 50.0].map(|v| (u, v)))
        {
            let [x, y] = [u * cosine - v * sine, u * sine + v * cosine];
            table += &format!("{x:.2},{y:.2},{}\n", (u - 30.0_f64).abs());
        }
        let folder = Folder::new().with("a.csv", table);
        folder.run("contour a.csv --levels 3,13,22 -o a.geojson");
        let lengths = lengths(&folder.json("a.geojson"));
        assert!(
            lengths.len() == 6 && lengths.iter().all(|it| (it - 50.0).abs() < 0.05),
            "{lengths:?}"
        );
    }
}

#[test]
fn a_doubtful_property_of_a_breakline_is_named() {
    let (lowest, warning) = with_breakline(json!({"Level": 2, "Elev_m": 25}), [""; 2]);
    assert!(lowest == 2.0 && warning.contains("Elev_m"), "{warning}");
    let (lowest, warning) = with_breakline(json!({"elev": "about 20"}), [""; 2]);
    assert!(lowest == 31.0 && warning.contains("no number"), "{warning}");
}
