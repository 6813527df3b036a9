//! `epure curve`.

use serde_json::json;

use crate::support::Folder;

#[test]
fn geometry_has_branches_and_points_with_their_parameters() {
    let folder = Folder::new();
    let line =
        "curve 'x^2 + y^2 = k r' --param r=0:1:1 --param k=4 --extent -3,3,-3,3 -o c.geojson";
    let summary = folder.summary(line);
    assert_eq!(
        [&summary["curves"], &summary["lines"], &summary["points"]],
        [2, 1, 1]
    );
    let features = &folder.json("c.geojson")["features"];
    assert_eq!(
        features[0]["geometry"],
        json!({"type": "Point", "coordinates": [0.0, 0.0]})
    );
    assert_eq!(features[1]["geometry"]["type"], "LineString");
    let properties = &features[1]["properties"];
    assert_eq!(
        [properties["r"].as_f64(), properties["k"].as_f64()],
        [Some(1.0), Some(4.0)]
    );
}

#[test]
fn a_family_is_drawn_with_its_equation_and_a_legend() {
    let folder = Folder::new();
    folder.run("curve '-x^2 = a*y' --param a=1,2.5 -o c.svg");
    let drawing = folder.text("c.svg");
    assert!(
        ["−x² = a·y", "a = 1", "a = 2.5"]
            .iter()
            .all(|text| drawing.contains(text))
    );
}

#[test]
fn a_fault_in_the_equation_is_pointed_at() {
    let message = Folder::new().refusal(1, "curve 'y = k x' -o c.svg");
    assert!(
        message.contains("--param k=1") && message.contains("  y = k x\n      ^"),
        "{message}"
    );
}

#[test]
fn what_is_not_drawn_is_told() {
    for (arguments, words) in [
        (
            "'y = sin(x^2)' --work-limit 100",
            "may be missing in x -10 to 10",
        ),
        ("'x = x'", "whole areas"),
        ("'x^2 + y^2 = -1'", "no solution"),
        ("'x^2 - 1'", "put `y =`"),
    ] {
        let warnings = Folder::new().run(&format!("curve {arguments}")).stderr;
        assert!(warnings.contains(words), "{arguments}: {warnings}");
    }
}

#[test]
fn limits_are_refused_at_once() {
    let folder = Folder::new();
    assert!(
        folder
            .refusal(2, "curve y=ax --param a=0:1e9:1 -o c.svg")
            .contains("limit of 1000")
    );
    assert!(
        folder
            .refusal(2, "curve y=x --tolerance 1e-30 -o c.svg")
            .contains("tolerance")
    );
    assert!(
        folder
            .refusal(1, &format!("curve {}x -o c.svg", "(".repeat(9000)))
            .contains("deeper")
    );
}
