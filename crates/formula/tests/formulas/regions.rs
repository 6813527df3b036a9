//! Inequalities.

use std::f64::consts::{LN_2, PI, SQRT_2, TAU};

use epure_formula::Relation;
use epure_iso::Polygons;
use epure_iso::implicit::{Region, Tracer};
use geo::{Contains, Validation};
use proptest::prelude::*;

use crate::classical::length;
use crate::curves::{census, distance, window};
use crate::intervals::formulas;

#[track_caller]
pub fn region(text: &str, tracer: Tracer) -> Region {
    let region = tracer.region(&Relation::parse(text).unwrap()).unwrap();
    assert_eq!(
        region.polygons().to_geo().check_validation(),
        Ok(()),
        "{text}"
    );
    region
}

pub fn perimeter(polygons: &Polygons) -> f64 {
    let rings = polygons
        .iter()
        .flat_map(|it| it.rings())
        .map(|it| it.points());
    length(&epure_iso::Lines::new(rings).unwrap())
}

#[test]
fn areas_match_closed_forms_to_the_tolerance() {
    let lens = 2.0 * PI / 3.0 - 3.0_f64.sqrt() / 2.0;
    for (text, polygons, area) in [
        ("x^2 + y^2 < 4", 1, 4.0 * PI),
        ("x^2 + y^2 >= 4", 1, 36.0 - 4.0 * PI),
        ("1 < x^2 + y^2 <= 4", 1, 3.0 * PI),
        ("x^2 + y^2 < 1 and (x-1)^2 + y^2 < 1", 1, lens),
        ("x^2 + y^2 < 1 or (x-1)^2 + y^2 < 1", 1, TAU - lens),
        ("(x < -1 or x > 1) and |y| < 1", 2, 8.0),
        ("x < -1 or x > 1 and |y| < 1", 2, 16.0),
        ("x^2 < y < 1", 1, 4.0 / 3.0),
        ("|x| + |y| <= 1", 1, 2.0),
        ("x^(2/3) + y^(2/3) < 1", 1, 3.0 * PI / 8.0),
        ("(x^2+y^2)^2 < 2(x^2-y^2)", 2, 2.0),
        ("x^3 + y^3 < 3x y and x > 0 and y > 0", 1, 1.5),
        ("sin(pi x) sin(pi y) > 0", 18, 18.0),
        ("0 < y < 1/x and 1 < x < 2", 1, LN_2),
        ("y > 1/x", 2, 18.0),
        ("y < tan x", 3, 18.0),
        ("y < floor(x)", 1, 15.0),
        ("mod(floor(x) + floor(y), 2) = 0", 18, 18.0),
        ("mod(x^2+y^2, 2) < 1 and x^2+y^2 < 8", 4, 4.0 * PI),
        ("floor(x+y) <= 0", 1, 23.5),
        ("0 < y < sqrt(4-x^2)", 1, TAU),
        ("sqrt(1-x^2-y^2) >= 0", 1, PI),
        ("ln(x^2+y^2-1) < 0", 1, PI),
        ("|x-1| + |x+1| <= 2", 1, 12.0),
        ("max(0, x^2+y^2-1) = 0", 1, PI),
        ("x^2 - 2x y + y^2 > 0", 1, 36.0),
        ("exp(-1000x^2) > 0", 1, 36.0),
        ("x^2 + y^2 < 4 and (x-1)^2 + y^2 > 1", 1, 3.0 * PI),
        ("y < cos(atan2(0, x))", 1, 18.0),
        ("min(0x, x^1.5) = 0", 1, 18.0),
        ("x^2 + y^2 < 1e-12", 1, 0.0),
    ] {
        let region = region(text, window(3.0));
        let (found, slack) = (
            region.polygons().area(),
            6e-4 * perimeter(region.polygons()),
        );
        assert!(region.curve().undecided().is_empty(), "{text}");
        assert!((found - area).abs() <= slack, "{text}: {found}");
        assert_eq!(region.polygons().len(), polygons, "{text}");
    }
}

#[test]
fn a_border_is_included_where_the_relation_holds_on_it() {
    for (text, included, excluded) in [
        ("1 < x^2 + y^2 <= 4", 2.0 * TAU, TAU),
        ("x^2 + y^2 <= 1 and y > 0", PI, 2.0),
        ("x < 0 or x >= 0", 0.0, 0.0),
        ("x != y", 0.0, 6.0 * SQRT_2),
        ("0 <= floor(x) <= 1", 6.0, 6.0),
        ("1/x <= 0", 0.0, 6.0),
        ("sqrt(x) < 1", 6.0, 6.0),
        ("(x-y)^2 <= 0", 6.0 * SQRT_2, 0.0),
        ("x^2 + y^2 = 1 and x > 0", PI, 0.0),
        ("x^2 + y^2 <= 1 and x^2 + y^2 >= 1", TAU, 0.0),
        ("(x^2 + y^2 - 1)^2 < 1e-10", 2.0 * TAU, 0.0),
    ] {
        let region = region(text, window(3.0));
        let mut found = [region.included(), region.excluded()].map(length);
        found[0] += length(region.curve().lines());
        assert!(
            (found[0] - included).abs().max((found[1] - excluded).abs()) < 5e-3,
            "{text}: {found:?}"
        );
        assert_eq!(census(region.curve().lines())[2], 0, "{text}");
    }
}

#[test]
fn a_region_may_be_points_and_is_called_empty_only_by_proof() {
    for (text, points, is_empty) in [
        ("x^2 + y^2 <= 0", 1, false),
        ("x^2 + y^2 = 1 and y = x^2", 2, false),
        ("x >= 0 and y >= 0 and x + y <= 0", 1, false),
        ("x^2 + y^2 < 0", 0, true),
        ("x^2 + y^2 < 1 and x + y > 1.5", 0, true),
        ("x < 0.1 and x > 0.1", 0, false),
    ] {
        let region = region(text, window(3.0));
        assert!(
            region.polygons().is_empty() && region.excluded().is_empty(),
            "{text}"
        );
        assert_eq!(census(region.curve().lines()), [0, 0, points], "{text}");
        assert_eq!(region.is_proved_empty(), is_empty, "{text}");
    }
}

#[test]
fn a_line_is_cut_where_its_truth_changes() {
    for (text, height, lines, long) in [
        ("y > sqrt(-x^2)", 2.0, 1, 2.0),
        ("y < sqrt(-x^2)", 2.0, 1, 2.0),
        ("y < (-2)^x", 5.0, 5, 27.75),
        ("y < 1 - abs(sign(x)) and y > 0.5", 2.0, 1, 0.5),
        ("y < floor(x) + floor(-x)", 2.0, 5, 5.0),
    ] {
        let region = region(text, Tracer::new([-2.5, 2.5], [-height, height]));
        let found = region.curve().lines();
        assert_eq!(census(found), [lines, 0, 0], "{text}");
        assert!((length(found) - long).abs() < 5e-3, "{text}");
    }
}

#[test]
fn a_limit_that_is_not_reached_solves_no_system() {
    for (text, expected) in [
        ("y = floor(x) and y = x - 1", &[][..]),
        ("y = mod(x, 1) and y = 1", &[]),
        ("y = sign(x) and x = 0", &[[0.0, 0.0]]),
        ("y = floor(x) and x = 1", &[[1.0, 1.0]]),
        ("y = floor(x) + x^2 and x = 1", &[[1.0, 2.0]]),
        (
            "y = floor(x) and y = x^3 - 1 and x > 0.5",
            &[[2.0_f64.cbrt(), 1.0]],
        ),
    ] {
        let region = region(text, window(3.0));
        let found = region.curve().lines();
        assert_eq!(census(found), [0, 0, expected.len()], "{text}: {found:?}");
        assert!(
            expected.iter().all(|&it| distance(found, it) < 1e-6),
            "{text}"
        );
    }
}

#[test]
fn a_region_thinner_than_the_tolerance_is_not_lost() {
    for text in ["1 < x^2 + y^2 < 1.001", "1 <= x^2 + y^2 < 1.00001"] {
        let region = region(text, window(10.0));
        let found = region.curve().lines();
        assert_eq!(census(found), [0, 2, 0], "{text}");
        assert!((length(found) - 2.0 * TAU).abs() < 0.02, "{text}");
        assert!(!region.is_proved_empty(), "{text}");
    }
}

#[test]
fn faults_in_a_relation_are_pointed_at() {
    for (text, span, words) in [
        ("x < 1 and y", 11..11, "comparison"),
        ("x < 1 or", 8..8, "ends"),
        ("(x < 1) + 1", 8..9, "only `and`"),
        ("sin(x < 1)", 6..7, "no value"),
        ("(x < 1 and y < 1", 0..1, "closes"),
        ("x = y = 1", 6..7, "only one"),
        ("x^2 + y^2 = r^2", 12..13, "`r` has no meaning"),
    ] {
        let error = Relation::parse(text).unwrap_err();
        assert!(
            error.span() == Some(span) && error.to_string().contains(words),
            "{text}: {error}"
        );
    }
    assert!(Relation::parse(&format!("{}x < 1", "(".repeat(9000))).is_err());
}

proptest! {
    #![proptest_config(crate::seeded(40))]

    #[test]
    fn any_inequality_gives_valid_polygons_that_hold_its_solutions(sides in [formulas(), formulas(), formulas()]) {
        const NEAR: f64 = 0.02;
        let text = format!("{} + 0.3y < {} or {} > 1.1", sides[0], sides[1], sides[2]);
        let region = region(&text, window(3.0).with_tolerance(NEAR).with_work_limit(30_000));
        let (relation, polygons) = (Relation::parse(&text).unwrap(), region.polygons().to_geo());
        let doubt = region.curve().undecided_area().to_geo();
        let rings = region.polygons().iter().flat_map(|it| it.rings()).map(|it| it.points());
        let rings = epure_iso::Lines::new(rings).unwrap();
        for index in 0..144 {
            let [x, y] = [index % 12, index / 12].map(|it| f64::from(it) * 0.4937 - 2.731);
            let point = geo::Point::new(x, y);
            let lines = [&rings, region.excluded(), region.included(), region.curve().lines()];
            let is_excused = || doubt.contains(&point) || lines.iter().any(|it| distance(it, [x, y]) < 4.0 * NEAR);
            prop_assert!(polygons.contains(&point) == relation.holds(x, y) || is_excused(), "{text} at {x}, {y}");
        }
    }
}
