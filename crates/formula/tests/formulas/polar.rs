//! Relations in r and θ.

use std::f64::consts::{PI, SQRT_2, TAU};

use epure_formula::Relation;

use crate::classical::length;
use crate::curves::{census, distance, window};
use crate::regions::{perimeter, region};

fn lines(text: &str, turns: f64) -> epure_iso::Lines {
    let (relation, tracer) = (
        Relation::parse(text).unwrap(),
        window(3.0).with_polar([0.0, turns * TAU]),
    );
    let curve = tracer.trace(relation.equation().unwrap()).unwrap();
    assert!(
        relation.is_polar() && curve.undecided().is_empty(),
        "{text}"
    );
    curve.into_lines()
}

#[test]
fn polar_curves_are_whole_and_given_once() {
    let spiral = |t: f64| 0.1 * (t * t.hypot(1.0) + t.asinh()) / 2.0;
    for (text, turns, expected, long) in [
        ("r = 2", 1.0, [0, 1, 0], 2.0 * TAU),
        ("r = 2", 0.25, [1, 0, 0], PI),
        ("r = 2 sin θ", 3.0, [0, 1, 0], TAU),
        ("r = 1 + cos theta", 1.0, [0, 1, 0], 8.0),
        ("r = cos 2θ", 1.0, [0, 1, 0], 9.688_448),
        ("r = sin 2θ", 1.0, [0, 1, 0], 9.688_448),
        ("r = sin 3θ", 1.0, [0, 1, 0], 6.682_447),
        ("r^2 = cos 2θ", 1.0, [0, 1, 0], 5.244_115),
        ("r = θ/10", 4.0, [1, 0, 0], spiral(4.0 * TAU)),
        ("r = 1/cos θ", 1.0, [1, 0, 0], 6.0),
        ("θ = pi/4", 1.0, [1, 0, 0], 6.0 * SQRT_2),
        ("sin θ = 0", 1.0, [1, 0, 0], 6.0),
        (
            "r = 4",
            1.0,
            [4, 0, 0],
            16.0 * (PI / 2.0 - 2.0 * 0.75_f64.acos()),
        ),
        ("r = 0", 1.0, [0, 0, 1], 0.0),
        ("r sin θ = x", 1.0, [1, 0, 0], 6.0 * SQRT_2),
    ] {
        let lines = lines(text, turns);
        assert_eq!(census(&lines), expected, "{text}");
        assert!(
            (length(&lines) - long).abs() <= 1e-3 * long,
            "{text}: {}",
            length(&lines)
        );
    }
}

#[test]
fn a_polar_curve_keeps_within_the_tolerance() {
    let lines = lines("r = 1 + 1.7 sin(5θ/2)", 2.0);
    for angle in (0..500).map(|step| f64::from(step) / 250.0 * TAU) {
        let radius = 1.0 + 1.7 * (2.5 * angle).sin();
        assert!(distance(&lines, [radius * angle.cos(), radius * angle.sin()]) <= 6e-4);
    }
}

#[test]
fn polar_regions_have_no_seam_and_no_negative_radius() {
    for (text, turns, polygons, area) in [
        ("r < 2", 1.0, 1, 4.0 * PI),
        ("1 <= r <= 2", 2.0, 1, 3.0 * PI),
        ("r > 1", 1.0, 1, 36.0 - PI),
        ("r < 1 + cos θ", 1.0, 1, 1.5 * PI),
        ("r < cos 2θ", 1.0, 2, PI / 4.0),
        ("r < 2 and 1 < θ < 2", 1.0, 1, 2.0),
        ("r < 2 and y > 0", 1.0, 1, TAU),
        ("r < 2", 0.25, 1, PI),
    ] {
        let region = region(text, window(3.0).with_polar([0.0, turns * TAU]));
        let (found, slack) = (
            region.polygons().area(),
            6e-4 * perimeter(region.polygons()),
        );
        assert!((found - area).abs() <= slack, "{text}: {found}");
        assert_eq!(region.polygons().len(), polygons, "{text}");
    }
}

#[test]
fn the_equations_of_a_relation_keep_their_negative_radii() {
    for (text, long) in [
        ("r = cos 2θ and y > 0.5", 1.273),
        ("r = -1 or r = -2", 3.0 * TAU),
        ("r = 1 + 2cos θ and x > -5", 13.365),
        ("r = cos 2θ or r = 2", 9.688 + 2.0 * TAU),
        ("r = sin 3θ or r = 2", 6.682 + 2.0 * TAU),
        ("r^2 = 1 and y > 0", PI),
        ("r < 2 and y >= 0", 0.0),
        ("r = -2 or r < 1", 2.0 * TAU),
        ("r = -1 or r < 2 and y > 0", PI),
    ] {
        let region = region(text, window(3.5).with_polar([0.0, TAU]));
        let found = length(region.curve().lines());
        assert!((found - long).abs() < 0.02, "{text}: {found}");
        assert_eq!(census(region.curve().lines())[2], 0, "{text}");
        assert!(!region.is_proved_empty(), "{text}");
    }
}

#[test]
fn a_polar_region_has_the_borders_of_its_image() {
    let spiral = |t: f64| 0.1 * (t * t.hypot(1.0) + t.asinh()) / 2.0;
    for (text, turns, included, excluded) in [
        ("r < θ/10", 2.0, TAU / 10.0, spiral(2.0 * TAU) - spiral(TAU)),
        ("r < 1", 0.25, 2.0, PI / 2.0),
        ("r < 1 and θ > 0", 0.25, 1.0, 1.0 + PI / 2.0),
        ("r < 1", 1.0, 0.0, TAU),
        ("1 <= r < 2", 2.0, TAU, 2.0 * TAU),
    ] {
        let region = region(text, window(3.0).with_polar([0.0, turns * TAU]));
        let found = [region.included(), region.excluded()].map(length);
        let error = (found[0] - included).abs().max((found[1] - excluded).abs());
        assert!(error < 0.01, "{text}: {found:?}");
    }
}

#[test]
fn a_parameter_called_r_or_theta_stays_one() {
    let circle = Relation::with_parameters("x^2 + y^2 = r^2", &[("r", 5.0)]).unwrap();
    let line = Relation::with_parameters("y = x tan theta", &[("theta", 0.0)]).unwrap();
    assert!(!circle.is_polar() && circle.holds(3.0, 4.0) && !line.is_polar());
}
