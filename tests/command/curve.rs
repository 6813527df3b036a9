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

#[test]
fn an_inequality_gives_polygons_and_a_dashed_strict_border() {
    let folder = Folder::new();
    let summary =
        folder.summary("curve '1 < x^2+y^2 <= 4' --extent -3,3,-3,3 -o c.geojson -o c.svg");
    assert_eq!([&summary["polygons"], &summary["lines"]], [1, 0]);
    assert!((summary["area"].as_f64().unwrap() - 3.0 * std::f64::consts::PI).abs() < 0.01);
    let features = folder.json("c.geojson")["features"].clone();
    assert_eq!(features.as_array().unwrap().len(), 1);
    assert_eq!(
        features[0]["geometry"]["coordinates"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
    assert!(folder.text("c.svg").contains("dasharray"));
    folder.run("curve 'x^2+y^2 <= 4' -o d.svg");
    assert!(!folder.text("d.svg").contains("dasharray"));
}

#[test]
fn an_inequality_has_its_true_area_on_logarithmic_axes() {
    let summary =
        Folder::new().summary("curve 'x y < 1' --xscale log --yscale log --extent 0.1,10,0.1,10");
    assert!((summary["area"].as_f64().unwrap() - (100_f64.ln() - 0.99)).abs() < 0.01);
}

#[test]
fn several_equations_share_axes_parameters_and_a_legend() {
    let folder = Folder::new();
    let summary =
        folder.summary("curve 'y = a x' -o c.svg '-x^2 = y' --param a=1,2 'r = 3' -o c.geojson");
    assert_eq!([&summary["curves"], &summary["lines"]], [4, 4]);
    let drawing = folder.text("c.svg");
    assert!(
        ["a = 2", "−x² = y", "r = 3"]
            .iter()
            .all(|it| drawing.contains(it))
    );
    let properties = &folder.json("c.geojson")["features"][2]["properties"];
    assert_eq!(*properties, json!({"a": null, "equation": "-x^2 = y"}));
    assert!(
        folder
            .refusal(2, "curve y=x y=2x --param a=1")
            .contains("no equation mentions")
    );
    assert!(
        folder
            .run("curve y=x x^2=-1")
            .stderr
            .contains("`x^2=-1` has no solution")
    );
}

#[test]
fn theta_sets_the_range_of_a_polar_angle() {
    let folder = Folder::new();
    assert_eq!(folder.summary("curve 'r = 2 cos(θ/3)'")["closed"], 0);
    assert_eq!(
        folder.summary("curve 'r = 2 cos(θ/3)' --theta -pi,2pi")["closed"],
        1
    );
    assert!(
        folder
            .refusal(2, "curve r=1 --theta 1,1")
            .contains("--theta")
    );
    assert!(
        folder
            .refusal(2, "curve r=1 --xscale log")
            .contains("linear axes")
    );
    assert!(
        folder
            .refusal(1, "curve x^2+y^2=r^2")
            .contains("--param r=1")
    );
}

#[test]
fn whole_areas_and_undecided_places_are_shaded() {
    let folder = Folder::new();
    let summary = folder.summary("curve 'floor x = floor y' --extent -1.5,1.5,-1.5,1.5");
    assert_eq!([&summary["polygons"], &summary["area"]], [4.0, 2.5]);
    folder.run("curve 'y = sin(1/x)' --extent -1,1,-2,2 --work-limit 100000 -o c.svg");
    assert!(folder.text("c.svg").contains("undecided"));
}

#[test]
fn no_solution_is_said_only_when_proved() {
    for (relation, is_said) in [
        ("y=(-2)^x", false),
        ("x<1 and x>1", false),
        ("x^2+y^2<0", true),
    ] {
        let warnings = Folder::new().run(&format!("curve '{relation}'")).stderr;
        assert_eq!(warnings.contains("no solution"), is_said, "{relation}");
    }
}

#[test]
fn contours_of_a_formula_cross_no_pole_or_jump() {
    for (formula, lines, has_breaks) in [
        ("y - tan(x)", 3, true),
        ("y - 1/(x-0.01)", 2, true),
        ("y - 1/(x-y/7-0.01)", 2, true),
        ("y - floor(x/2) - 0.5", 4, true),
        ("atan2(y,x) - 1", 1, true),
        ("y - sin(x)/x", 1, false),
        ("y - (1-cos x)/x^2", 1, false),
        ("y - |mod(x,2)-1| - 0.01", 1, false),
    ] {
        let line = format!("contour --formula '{formula}' --extent -4,4,-4,4 --levels 0");
        assert_eq!(Folder::new().summary(&line)["lines"], lines, "{formula}");
        assert_eq!(
            Folder::new().run(&line).stderr.contains("pole or a jump"),
            has_breaks,
            "{formula}"
        );
    }
}

#[test]
fn gaps_at_poles_get_no_outline_and_leave_the_frame_on_the_extent() {
    let folder = Folder::new();
    folder.run("contour --formula 'y - tan(x)' --extent -4,4,-4,4 --levels 0 -o a.svg");
    assert!(!folder.text("a.svg").contains("Edge of data"));
    folder.run("contour --formula 'floor(10x)+y' --extent 30,40,30,40 --size 20x20 -o a.svg");
    assert!(folder.text("a.svg").contains(">40<"));
}

#[test]
fn a_sector_that_reaches_below_the_angle_zero_is_warned_of() {
    let warns = |line: &str| Folder::new().run(line).stderr.contains("--theta -pi,pi");
    assert!(warns(
        "curve '-pi/4 < theta < pi/4 and r < 1' --extent -2,2,-2,2"
    ));
    assert!(!warns(
        "curve '-pi/4 < theta < pi/4 and r < 1' --extent -2,2,-2,2 --theta -1,1"
    ));
    assert!(!warns("curve 'r < 1 + cos(theta)' --extent -3,3,-3,3"));
}
