//! `epure contour` on scattered points, meshes and surfaces.

use crate::support::Folder;

const TWICE: &str = "x,y,z\n0,0,0\n2,0,0\n2,2,0\n0,2,0\n1,1,0\n1,1,10\n";

const CUBE: &str = "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nv 0 0 1\nv 1 0 1\nv 1 1 1\nv 0 1 1\n\
                    f 1 4 3 2\nf 5 6 7 8\nf 1 2 6 5\nf 2 3 7 6\nf 3 4 8 7\nf 4 1 5 8\n";

/// The integer points from 0 to 6 that pass a test, on the plane z = x + y.
fn lattice(keep: fn(u32, u32) -> bool) -> String {
    let nodes = (0..49).map(|k| (k % 7, k / 7)).filter(|&(x, y)| keep(x, y));
    nodes.fold("x,y,z\n".into(), |table, (x, y)| {
        format!("{table}{x},{y},{}\n", x + y)
    })
}

#[test]
fn a_repeated_position_is_merged_with_a_warning_or_refused() {
    let folder = Folder::new().with("twice.csv", TWICE);
    let warning = folder.run("contour twice.csv --levels 2.5").stderr;
    assert!(
        warning.contains("twice.csv: 1 repeated position was merged"),
        "{warning}"
    );
    let lines = |rule: &str| {
        folder.summary(&format!(
            "contour twice.csv --levels 2.5,7.5 --duplicates {rule}"
        ))["lines"]
            .clone()
    };
    assert_eq!(["min", "mean", "max"].map(lines), [0, 1, 2]);
    assert!(
        folder
            .refusal(1, "contour twice.csv --duplicates error")
            .contains("points 5 and 6")
    );
}

#[test]
fn points_on_one_line_are_refused() {
    let folder = Folder::new().with("line.csv", "x,y,z\n0,0,0\n1,2,1\n2,4,2\n3,6,3\n");
    assert!(
        folder
            .refusal(1, "contour line.csv -o map.svg")
            .contains("line.csv: the points lie on one line")
    );
}

#[test]
fn a_longest_edge_or_a_boundary_trims_the_survey() {
    let outline =
        r#"{"type":"Polygon","coordinates":[[[0,0],[6,0],[6,1],[1,1],[1,6],[0,6],[0,0]]]}"#;
    let folder = Folder::new()
        .with("l.csv", lattice(|x, y| x < 2 || y < 2))
        .with("full.csv", lattice(|_, _| true))
        .with("l.geojson", outline);
    let area = |line: &str| folder.summary(&format!("contour {line} --fill"))["area"].clone();
    assert_eq!(
        [
            "l.csv",
            "l.csv --max-edge 1.5",
            "l.csv --boundary l.geojson"
        ]
        .map(area),
        [23.5, 11.5, 11.0]
    );
    assert_eq!(
        ["full.csv --boundary l.geojson", "l.csv --window 0,1,0,2"].map(area),
        [11.0, 2.0]
    );
    assert!(
        folder
            .refusal(1, "contour l.csv --max-edge 1")
            .contains("raise --max-edge")
    );
    assert!(
        folder
            .refusal(2, "contour l.csv --boundary l.geojson -o l.geojson")
            .contains("also an input")
    );
}

#[test]
fn breaklines_that_disagree_are_reported_by_place() {
    let lines =
        r#"{"type":"MultiLineString","coordinates":[[[0,1.5,1],[2,1.5,1]],[[0.5,0,3],[0.5,2,3]]]}"#;
    let folder = Folder::new()
        .with("twice.csv", TWICE)
        .with("lines.geojson", lines);
    let warnings = folder
        .run("contour twice.csv --breaklines lines.geojson")
        .stderr;
    assert!(
        warnings.contains("at (0.5, 1.5), from 1 to 3"),
        "{warnings}"
    );
}

#[test]
fn given_triangles_may_count_from_0_or_1() {
    let folder = Folder::new()
        .with("nodes.csv", "x,y,z\n0,0,9\n1,0,0\n0,1,0\n1,1,9\n")
        .with("from0.csv", "0,1,3\n0,2,3\n")
        .with("from1.csv", "1,2,3\n2,3,4\n")
        .with("folded.csv", "0,1,2\n0,1,3\n");
    let polygons = |file: &str| {
        folder.summary(&format!(
            "contour nodes.csv --triangles {file} --levels 5 --fill"
        ))["polygons"]
            .clone()
    };
    assert_eq!(["from0.csv", "from1.csv"].map(polygons), [3, 3]);
    assert!(
        folder
            .refusal(1, "contour nodes.csv --triangles folded.csv")
            .contains("overlap")
    );
}

#[test]
fn diagonals_split_a_grid_and_nothing_else() {
    let folder = Folder::new()
        .with("full.csv", lattice(|_, _| true))
        .with("twice.csv", TWICE);
    assert_eq!(
        folder.summary("contour full.csv --diagonals alternating")["triangles"],
        72
    );
    assert!(
        folder
            .refusal(2, "contour twice.csv --diagonals data")
            .contains("--diagonals")
    );
}

#[test]
fn a_solid_is_sliced_and_a_terrain_has_bands() {
    let folder = Folder::new()
        .with("cube.obj", CUBE)
        .with("ramp.obj", "v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3\n");
    folder.run("contour cube.obj --levels 0.5 -o slice.geojson");
    assert_eq!(
        folder.json("slice.geojson")["features"][0]["properties"]["closed"],
        true
    );
    assert_eq!(
        folder.summary("contour ramp.obj --levels 0.5 --fill")["polygons"],
        2
    );
    assert!(folder.refusal(1, "grid cube.obj").contains("overhangs"));
}
