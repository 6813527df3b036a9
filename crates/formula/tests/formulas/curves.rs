use std::f64::consts::{PI, SQRT_2, TAU};
use std::sync::atomic::{AtomicU64, Ordering};

use epure_formula::Formula;
use epure_iso::implicit::{Curve, Field, Tracer, Verdict};
use epure_iso::{Line, Lines};
use proptest::prelude::*;

/// The default tolerance of a window from -3 to 3.
const TOLERANCE: f64 = 6e-4;

pub fn window(reach: f64) -> Tracer {
    Tracer::new([-reach, reach], [-reach, reach])
}

pub fn trace(text: &str, tracer: Tracer) -> Curve {
    tracer.trace(&Formula::parse(text).unwrap()).unwrap()
}

/// The lines of an equation about which nothing stays undecided.
#[track_caller]
pub fn lines(text: &str, tracer: Tracer) -> Lines {
    let curve = trace(text, tracer);
    assert!(
        curve.undecided().is_empty() && curve.regions().is_empty(),
        "{text}: {curve:?}"
    );
    curve.into_lines()
}

/// How many open lines, closed lines and points there are.
pub fn census(lines: &Lines) -> [usize; 3] {
    let points = lines.iter().filter(|line| line.points().len() == 1).count();
    let closed = lines
        .iter()
        .filter(|line| line.points().len() > 1 && line.is_closed())
        .count();
    [lines.len() - points - closed, closed, points]
}

fn area(line: Line<'_>) -> f64 {
    line.points()
        .windows(2)
        .map(|p| p[0][0] * p[1][1] - p[1][0] * p[0][1])
        .sum::<f64>()
        / 2.0
}

pub fn distance(lines: &Lines, [x, y]: [f64; 2]) -> f64 {
    let to_segment = |p: &[[f64; 2]]| {
        let (dx, dy, px, py) = (
            p[1][0] - p[0][0],
            p[1][1] - p[0][1],
            x - p[0][0],
            y - p[0][1],
        );
        let t = ((px * dx + py * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        (px - t * dx).hypot(py - t * dy)
    };
    let to_vertices = lines
        .points()
        .iter()
        .map(|point| (point[0] - x).hypot(point[1] - y));
    lines
        .iter()
        .flat_map(|line| line.points().windows(2))
        .map(to_segment)
        .chain(to_vertices)
        .fold(f64::INFINITY, f64::min)
}

fn ends(line: Line<'_>) -> [[f64; 2]; 2] {
    let (first, last) = (line.points()[0], *line.points().last().unwrap());
    if first <= last {
        [first, last]
    } else {
        [last, first]
    }
}

#[test]
fn nothing_is_drawn_at_poles() {
    for (text, branches, graph) in [
        ("y = tan(x)", 3, f64::tan as fn(f64) -> f64),
        ("y = 1/x", 2, f64::recip),
    ] {
        let lines = lines(text, window(3.0));
        assert_eq!(census(&lines), [branches, 0, 0], "{text}");
        assert!(
            lines
                .points()
                .iter()
                .all(|&[x, y]| (y - graph(x)).abs() < 1e-10),
            "{text}"
        );
    }
}

#[test]
fn steps_are_separate_and_reach_their_ends() {
    let lines = lines("y = floor(x) + 0.5", Tracer::new([-2.5, 2.5], [-3.0, 3.0]));
    assert_eq!(census(&lines), [6, 0, 0]);
    for (line, step) in lines.iter().zip(-3..) {
        let ([left, right], step) = (ends(line), f64::from(step));
        assert!(
            line.points()
                .iter()
                .all(|point| (point[1] - step - 0.5).abs() < 1e-12)
        );
        assert!(
            (left[0] - step.max(-2.5)).abs() < 1e-9
                && (right[0] - (step + 1.0).min(2.5)).abs() < 1e-9
        );
    }
}

#[test]
fn a_squared_circle_is_a_circle() {
    for text in [
        "(x^2+y^2-2)^2 = 0",
        "0 = 3|x^2+y^2-2|",
        "sqrt(x^2+y^2-2) = 0",
        "(x^2+y^2-2)^4 e^x/(9+y) = 0",
    ] {
        let lines = lines(text, window(3.0));
        assert_eq!(census(&lines), [0, 1, 0], "{text}");
        assert!(
            lines
                .points()
                .iter()
                .all(|&[x, y]| (x.hypot(y) - SQRT_2).abs() < 1e-14),
            "{text}"
        );
    }
}

#[test]
fn sums_of_squares_give_isolated_points() {
    for (text, points) in [
        ("x^2+y^2 = 0", &[[0.0, 0.0]][..]),
        ("|x-0.3| + |y+1| = 0", &[[0.3, -1.0]]),
        ("x^2 - 2x + 1 + y^2 = 0", &[[1.0, 0.0]]),
        ("(x^2+y^2-2)^2 + (x-y)^2 = 0", &[[-1.0, -1.0], [1.0, 1.0]]),
    ] {
        let lines = lines(text, window(3.0));
        assert_eq!(
            (lines.points(), lines.len()),
            (points, points.len()),
            "{text}"
        );
    }
    assert!(lines("x^2 + y^2 + 1e-12 = 0", window(3.0)).is_empty());
}

#[test]
fn a_touching_curve_is_found_even_where_the_formula_hides_it() {
    let half = lines(
        "(x^2+y^2-4)^2 + (|y|-y)^2 = 0",
        window(3.0).with_tolerance(0.01),
    );
    assert_eq!(census(&half), [1, 0, 0]);
    assert!(
        [[-2.0, 0.0], [0.0, 2.0], [2.0, 0.0]]
            .iter()
            .all(|&point| distance(&half, point) <= 0.01)
    );
    assert!(half.points().iter().all(|point| point[1] > -0.01));
    let diagonal = lines("x^2 - 2xy + y^2 = 0", window(3.0).with_tolerance(0.01));
    assert_eq!(census(&diagonal), [1, 0, 0]);
    assert!(diagonal.points().iter().all(|&[x, y]| (x - y).abs() < 1e-6));
}

#[test]
fn a_curve_reaches_the_edge_of_its_domain() {
    for text in ["y = sqrt(4-x^2)", "y = (4-x^2)^0.25"] {
        let lines = lines(text, window(3.0));
        assert_eq!(census(&lines), [1, 0, 0], "{text}");
        assert!(
            distance(&lines, [-2.0, 0.0]).max(distance(&lines, [2.0, 0.0])) <= TOLERANCE,
            "{text}"
        );
    }
}

#[test]
fn a_factor_is_drawn_only_where_the_whole_is_defined() {
    let lines = lines("(y-1) ln(x) = 0", window(3.0));
    assert_eq!(census(&lines), [2, 0, 0]);
    assert!(
        lines.points().iter().all(|point| point[0] >= 0.0)
            && distance(&lines, [0.0, 1.0]) <= TOLERANCE
    );
}

#[test]
fn a_tiny_circle_is_found_however_small() {
    for radius in [1e-3, 1e-6, 1e-10] {
        let lines = lines(&format!("(x-0.3)^2+(y-0.2)^2 = {radius}^2"), window(3.0));
        assert_eq!(census(&lines), [0, 1, 0], "{radius}");
        assert!(lines.points().len() > 24, "{radius}");
        assert!(
            lines
                .points()
                .iter()
                .all(|&[x, y]| ((x - 0.3).hypot(y - 0.2) - radius).abs() < 1e-15)
        );
    }
    assert_eq!(
        lines("(x-0.3)^2+(y-0.2)^2 = 1e-60", window(3.0)).points(),
        [[0.3, 0.2]]
    );
}

#[test]
fn the_folium_has_a_loop_and_tails_that_meet_at_the_origin() {
    let lines = lines("x^3+y^3 = 3*x*y", window(3.0));
    assert_eq!(census(&lines), [1, 1, 0]);
    for line in lines.iter() {
        assert!(line.points().contains(&[0.0, 0.0]));
        if line.is_closed() {
            assert!(
                line.is_depression() && (area(line) + 1.5).abs() < 2e-3,
                "{}",
                area(line)
            );
        } else {
            assert_eq!((ends(line)[0][0], ends(line)[1][1]), (-3.0, -3.0));
        }
    }
}

#[test]
fn hard_equations_have_the_right_branches() {
    for (text, reach, expected) in [
        ("x^2 + y^2 = 9", 3.0, [0, 1, 0]),
        ("max(|x|, |y|) = 3", 3.0, [0, 1, 0]),
        ("x^2 = y^2", 3.0, [2, 0, 0]),
        ("x y (x-y) = 0", 3.0, [3, 0, 0]),
        ("sin x = sin y", 10.0, [13, 0, 0]),
        ("2 sin x = 2 sin y", 10.0, [13, 0, 0]),
        ("x sin x = 0", 4.0, [3, 0, 0]),
        ("sin x = cos x", 4.0, [3, 0, 0]),
        ("cos x + cos y = 2", 10.0, [0, 0, 9]),
        ("y^2 = x^3", 2.0, [1, 0, 0]),
        ("y^2 = x^2 (x-1)", 2.0, [1, 0, 1]),
        ("y^2 = x^4 - x^6", 2.0, [0, 2, 0]),
        ("(x^2+y^2)^2 = 2(x^2-y^2)", 1.5, [0, 2, 0]),
        ("(x^2+y^2-1)^3 = x^2 y^3", 1.5, [0, 1, 0]),
        ("x^(2/3) + y^(2/3) = 1", 1.5, [0, 1, 0]),
        ("hypot(x,y) = sin(3 atan2(y,x))", 1.2, [0, 3, 0]),
        ("y = sin(x)/x", 10.0, [1, 0, 0]),
        ("y = (1 - cos x)/x^2", 10.0, [1, 0, 0]),
        ("y = x/|x|", 3.0, [2, 0, 0]),
        ("y = mod(x, 1)", 3.0, [6, 0, 1]),
        ("(x^2+y^2)^3 = 4 x^2 y^2", 1.2, [0, 4, 0]),
        ("x y = 1e-12", 3.0, [2, 0, 0]),
        ("y = x^x", 3.0, [1, 0, 0]),
        ("y = ln|x|", 20.0, [2, 0, 0]),
        ("exp(-x^2-y^2) = 0", 100.0, [0, 0, 0]),
    ] {
        assert_eq!(census(&lines(text, window(reach))), expected, "{text}");
    }
}

#[test]
fn waves_that_cross_have_the_branches_of_their_factors() {
    let factored = "sin((x^2+y^2-x y-pi/2)/2) cos((x^2+y^2+x y+pi/2)/2) = 0";
    let factored = lines(factored, window(4.0));
    for text in ["sin(x^2+y^2) = cos(x y)", "2sin(x^2+y^2) = 2cos(x y)"] {
        let whole = lines(text, window(4.0));
        assert_eq!(census(&whole), census(&factored), "{text}");
        for (one, other) in [(&factored, &whole), (&whole, &factored)] {
            let mut some = one.points().iter().step_by(7);
            assert!(some.all(|&point| distance(other, point) <= 8e-4), "{text}");
        }
    }
}

#[test]
fn whole_powers_of_negative_numbers_are_sporadic_solutions() {
    let expected = [[-3.0, -1.0 / 27.0], [-2.0, 0.25], [-1.0, -1.0]];
    let mut found = trace("y = x^x", window(3.0)).sporadic().to_vec();
    found.sort_by(|a, b| a[0].total_cmp(&b[0]));
    assert_eq!(found.len(), 3, "{found:?}");
    let mut pairs = found.as_flattened().iter().zip(expected.as_flattened());
    assert!(pairs.all(|(a, b)| (a - b).abs() < 1e-9), "{found:?}");
    assert_eq!(trace("y = (-2)^x", window(3.0)).sporadic().len(), 5);
}

#[test]
fn multiple_roots_are_lines_and_take_little_work() {
    for (text, work, length) in [
        ("x^3-3x^2+3x-1 = 0", 1_000, 4.0),
        ("x^3-3x^2 y+3x y^2-y^3 = 0", 1_000, 4.0 * SQRT_2),
        ("x^2 - 0.2x y + 0.01y^2 = 0", 1_000, 4.0 * 1.01_f64.sqrt()),
        ("x^4+2x^2y^2+y^4-2x^2-2y^2+1 = 0", 20_000, TAU),
        ("(x^2-2x+1)(y+3) + (x-1)^2 x = 0", 2_000, 4.0 + SQRT_2),
        ("(e^x)^2 - 2y e^x + y^2 = 0", 20_000, 3.443_45),
        ("x^2 - 2pi x/3 + pi^2/9 = 0", 2_000_000, 4.0),
        ("sin(x-y) = x-y", 2_000_000, 4.0 * SQRT_2),
    ] {
        let lines = lines(text, window(2.0).with_work_limit(work));
        let found = crate::classical::length(&lines);
        assert!(
            census(&lines)[2] == 0 && (found - length).abs() < 2e-3,
            "{text}: {found}"
        );
    }
    assert_eq!(
        trace("(x+y)^2 = x^2+2x y+y^2", window(3.0)).regions().len(),
        1
    );
    assert_eq!(
        census(&lines("x^2 - 2x + 1 = 1e-12", window(3.0))),
        [2, 0, 0]
    );
}

#[test]
fn a_corner_that_is_too_fine_leaves_the_rest_drawn() {
    let text = "exp(sin(x)+cos(y)) = sin(exp(x+y))";
    let curve = trace(text, window(10.0).with_work_limit(2_000_000));
    let undecided = curve.undecided_area();
    assert!(undecided.points().iter().all(|[x, y]| x + y > 0.5));
    assert!(
        (40.0..90.0).contains(&undecided.area()),
        "{}",
        undecided.area()
    );
    let in_quadrant = |point: &&[f64; 2]| point[0] > 0.0 && point[1] > 0.0;
    assert!(curve.lines().points().iter().filter(in_quadrant).count() > 20);
}

#[test]
fn curves_closer_than_the_tolerance_are_drawn_all_round() {
    let rings = lines("|x^2+y^2-2| = 1e-4", window(3.0).with_tolerance(0.02));
    assert!(rings.iter().all(|line| line.is_closed()));
    for angle in (0..100).map(|i| f64::from(i) / 100.0 * TAU) {
        assert!(distance(&rings, [SQRT_2 * angle.cos(), SQRT_2 * angle.sin()]) <= 0.02);
    }
}

#[test]
fn a_narrow_spike_and_a_steep_tail_are_followed() {
    assert!(distance(&lines("y = exp(-1e8 (x-1)^2)", window(3.0)), [1.0, 1.0]) <= TOLERANCE);
    assert!(distance(&lines("y = ln x", window(100.0)), [0.0, -100.0]) <= 0.02);
}

#[test]
fn areas_of_solutions_are_reported() {
    assert_eq!(
        trace("x = x", window(3.0)).regions(),
        [[[-3.0, -3.0], [3.0, 3.0]]]
    );
    let squares = trace(
        "floor(x)^2 + floor(y)^2 = 0",
        window(3.0).with_tolerance(0.05),
    );
    let [[low, high]] = *squares.regions() else {
        panic!("{squares:?}")
    };
    assert!(low.iter().all(|v| v.abs() < 0.1) && high.iter().all(|v| (v - 1.0).abs() < 0.1));
}

#[test]
fn what_the_work_limit_leaves_out_is_reported() {
    let text = "sin(x^2) = y";
    for limit in [0, 30, 300, 1000] {
        let curve = trace(text, window(10.0).with_work_limit(limit));
        assert!(!curve.undecided().is_empty(), "{limit}");
        for x in (-100..=100).map(|i| f64::from(i) / 10.0) {
            let point = [x, (x * x).sin()];
            let holds = |[low, high]: &[[f64; 2]; 2]| {
                (0..2).all(|k| (low[k]..=high[k]).contains(&point[k]))
            };
            assert!(
                curve.undecided().iter().any(holds) || distance(curve.lines(), point) <= 2e-3,
                "{limit}: {x}"
            );
        }
    }
}

/// Checks that a graph is drawn where `is_plain`, and drawn or reported elsewhere.
#[track_caller]
fn assert_salvaged(text: &str, limit: u64, graph: fn(f64) -> f64, is_plain: fn(f64) -> bool) {
    let tracer = Tracer::new([-40.0, 40.0], [-2.0, 2.0]).with_work_limit(limit);
    let curve = trace(text, tracer);
    let boxes = curve.undecided();
    assert!(
        boxes
            .iter()
            .all(|[low, high]| low[0] < high[0] && low[1] < high[1])
    );
    for x in (-160..=160).map(|i| f64::from(i) / 4.0) {
        let point = [x, graph(x)];
        let holds =
            |[low, high]: &[[f64; 2]; 2]| (0..2).all(|k| (low[k]..=high[k]).contains(&point[k]));
        let is_drawn = distance(curve.lines(), point) <= 8e-3;
        assert!(
            is_drawn || !is_plain(x) && boxes.iter().any(holds),
            "{text} at {x}: {boxes:?}"
        );
    }
    let is_true = |&[x, y]: &[f64; 2]| (y - graph(x)).abs() < 1e-3;
    assert!(curve.lines().points().iter().all(is_true), "{text}");
}

#[test]
fn overflow_at_the_ends_leaves_the_middle_of_a_curve() {
    let graph = |x: f64| 1.0 / (1.0 + (-x * x).exp());
    assert_salvaged("y = exp(x^2)/(1+exp(x^2))", 300_000, graph, |x| {
        x.abs() < 1.1
    });
}

#[test]
fn overflow_is_reported_even_where_the_frame_is_clear() {
    let graph = |x: f64| (1.0 / (1.0 + (-x * x).exp())).atan();
    assert_salvaged("y = atan(exp(x^2)/(1+exp(x^2)))", 400_000, graph, |x| {
        x.abs() < 1.1
    });
}

#[test]
fn a_hopeless_place_does_not_take_the_work_of_the_others() {
    let text = "y = 3sin(exp(x))";
    let curve = trace(
        text,
        Tracer::new([-40.0, 40.0], [-2.0, 2.0]).with_work_limit(200_000),
    );
    for x in (-40..0).map(f64::from) {
        assert!(
            distance(curve.lines(), [x, 3.0 * x.exp().sin()]) <= 8e-3,
            "{x}"
        );
    }
    assert!(!curve.undecided().is_empty());
    assert!(curve.undecided().iter().all(|[low, _]| low[0] > -1.0));
}

#[test]
fn rounding_error_in_one_place_does_not_hide_the_curve_in_another() {
    let curve = trace("x + 0.3y = sin(x^101)", window(3.0).with_work_limit(20_000));
    let holds = |[low, high]: &[[f64; 2]; 2]| low[0] <= -1.02 && high[1] >= 2.2;
    assert!(
        curve.regions().is_empty() && curve.undecided().iter().any(holds),
        "{curve:?}"
    );
}

#[test]
fn the_search_of_tiny_cells_keeps_to_the_work_limit() {
    struct Counted(Formula, AtomicU64);
    impl Field for Counted {
        fn value(&self, [x, y]: [f64; 2]) -> f64 {
            self.0.value(x, y)
        }

        fn examine(&self, x: [f64; 2], y: [f64; 2]) -> Option<Verdict> {
            self.1.fetch_add(1, Ordering::Relaxed);
            self.0.examine(x, y)
        }
    }
    let field = Counted(
        "(x-y^1.3)^12 + 23y + e x^2".parse().unwrap(),
        AtomicU64::new(0),
    );
    let curve = window(2.0)
        .with_tolerance(0.05)
        .with_work_limit(2000)
        .trace(&field)
        .unwrap();
    assert!(!curve.undecided().is_empty() && field.1.into_inner() < 10_000);
}

#[test]
fn windows_may_be_lopsided_or_far_from_the_origin() {
    let flat = lines(
        "y = 1e-6 sin(x/1000)",
        Tracer::new([0.0, 2000.0 * PI], [-2e-6, 2e-6]),
    );
    assert!(flat.len() == 1 && flat.points().len() > 50);
    let far = lines(
        "(x-5e5)^2 + (y-5e6)^2 = 1",
        Tracer::new([5e5 - 2.0, 5e5 + 2.0], [5e6 - 2.0, 5e6 + 2.0]),
    );
    assert_eq!(census(&far), [0, 1, 0]);
}

proptest! {
    #![proptest_config(crate::seeded(16))]

    #[test]
    fn wavy_rings_are_whole_and_within_the_tolerance(
        centre in [-1.0..1.0, -1.0..1.0],
        lobes in 0..7,
        tolerance in proptest::sample::select(&[1e-2, 1e-3, 1e-4][..]),
    ) {
        let parameters = [("a", centre[0]), ("b", centre[1]), ("n", f64::from(lobes))];
        let text = "hypot(x-a, y-b) = 1.2 + 0.6 cos(n atan2(y-b, x-a))";
        let formula = Formula::with_parameters(text, &parameters).unwrap();
        let lines = window(3.0).with_tolerance(tolerance).trace(&formula).unwrap().into_lines();
        prop_assert_eq!(census(&lines), [0, 1, 0]);
        prop_assert!(lines.points().iter().all(|&[x, y]| formula.value(x, y).abs() < 1e-13));
        for angle in (0..100).map(|i| f64::from(i) / 100.0 * TAU) {
            let radius = 1.2 + 0.6 * (f64::from(lobes) * angle).cos();
            let point = [centre[0] + radius * angle.cos(), centre[1] + radius * angle.sin()];
            prop_assert!(distance(&lines, point) <= tolerance);
        }
    }
}

#[test]
fn sums_of_waves_have_the_same_curve_whether_or_not_they_are_factored() {
    for (first, second) in [
        ("sin", "-sin"),
        ("sin", "+cos"),
        ("cos", "-sin"),
        ("cos", "+cos"),
        ("sin", "+sin"),
    ] {
        let texts = ["", "1"].map(|factor| {
            format!(
                "{first}(x^2 + y) {}{factor}{}(x y) = 0",
                &second[..1],
                &second[1..]
            )
        });
        let [factored, whole] = texts.map(|text| lines(&text, window(2.0).with_tolerance(0.01)));
        for (one, other) in [(&factored, &whole), (&whole, &factored)] {
            assert!(
                !one.is_empty()
                    && one
                        .points()
                        .iter()
                        .all(|&point| distance(other, point) <= 0.01),
                "{first} {second}"
            );
        }
    }
}
