//! `--smooth` and `--simplify` of `epure contour`.

use crate::support::Folder;

/// A 9 x 9 cone as a matrix, and as scattered points.
fn cone() -> Folder {
    let height = |x: i32, y: i32| f64::from(x - 4).hypot(f64::from(y - 4));
    let row = |y| {
        (0..9)
            .map(|x| height(x, y).to_string())
            .collect::<Vec<_>>()
            .join(",")
            + "\n"
    };
    let point = |k: i32| format!("{}.0{},{},{}\n", k % 9, k % 7, k / 9, height(k % 9, k / 9));
    Folder::new()
        .with("grid.csv", (0..9).map(row).collect::<String>())
        .with(
            "points.csv",
            "x,y,z\n".to_owned() + &(0..81).map(point).collect::<String>(),
        )
}

#[test]
fn each_way_changes_the_vertices_but_not_the_lines_or_bands() {
    let folder = cone();
    for input in ["grid.csv", "points.csv"] {
        let vertices = |flags| {
            let summary = folder.summary(&format!("contour {input} --levels 2.5 --fill {flags}"));
            assert_eq!([&summary["lines"], &summary["polygons"]], [1, 2]);
            let summary = folder.summary(&format!("contour {input} --levels 2.5 {flags}"));
            summary["vertices"].as_u64().unwrap()
        };
        let spans = vertices("") - 1;
        assert_eq!(vertices("--smooth spline"), 5 * spans + 1);
        assert_eq!(vertices("--smooth spline --subdivide 3"), 3 * spans + 1);
        assert!(vertices("--smooth surface") > 3 * spans);
        assert!(vertices("--simplify 0.3") < spans);
    }
}

#[test]
fn splines_reach_svg_as_beziers_whatever_the_subdivision() {
    let folder = cone();
    let drawing = |flags| {
        folder.run(&format!(
            "contour grid.csv --levels 2.5 --fill --bare {flags} -o out.svg"
        ));
        folder.text("out.svg")
    };
    let curves = drawing("--smooth spline");
    assert_ne!(curves, drawing(""));
    assert_eq!(curves, drawing("--smooth spline --subdivide 20"));
}
