use std::f64::consts::{PI, SQRT_2, TAU};
use std::sync::atomic::{AtomicU64, Ordering};

use epure_formula::Formula;
use epure_iso::implicit::{Curve, Field, Tracer, Verdict};
use epure_iso::{Line, Lines};
use proptest::prelude::*;

use crate::intervals::formulas;

/// The default tolerance of a window from -3 to 3.
const TOLERANCE: f64 = 6e-4;

fn window(reach: f64) -> Tracer {
    Tracer::new([-reach, reach], [-reach, reach])
}

fn trace(text: &str, tracer: Tracer) -> Curve {
    tracer.trace(&Formula::parse(text).unwrap()).unwrap()
}

/// The lines of an equation about which nothing stays undecided.
#[track_caller]
fn lines(text: &str, tracer: Tracer) -> Lines {
    let curve = trace(text, tracer);
    assert!(
        curve.undecided().is_empty() && curve.regions().is_empty(),
        "{text}: {curve:?}"
    );
    curve.into_lines()
}

/// How many open lines, closed lines and points there are.
fn census(lines: &Lines) -> [usize; 3] {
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

fn distance(lines: &Lines, [x, y]: [f64; 2]) -> f64 {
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

/// The zeros that bisection finds between samples on some slanting lines across a window of 3.
fn sampled_zeros(formula: &Formula) -> Vec<[f64; 2]> {
    let mut zeros = Vec::new();
    for (line, step) in (0..12).flat_map(|line| (0..30).map(move |step| (line, step))) {
        let offset = f64::from(line / 2) * 0.93 - 2.41;
        let point = |t: f64| {
            if line % 2 == 0 {
                [t, offset + 0.11 * t]
            } else {
                [offset + 0.07 * t, t]
            }
        };
        let value = |t: f64| formula.value(point(t)[0], point(t)[1]);
        let [mut low, mut high] = [step, step + 1].map(|step| f64::from(step) * 0.197 - 2.96);
        if value(low) * value(high) < 0.0 {
            for _ in 0..50 {
                let middle = low.midpoint(high);
                *(if value(middle) * value(low) > 0.0 {
                    &mut low
                } else {
                    &mut high
                }) = middle;
            }
            zeros.extend((value(low).abs() + value(high).abs() < 1e-10).then(|| point(low)));
        }
    }
    zeros
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn any_equation_has_all_its_zeros_drawn_or_reported_and_nothing_else(left in formulas(), right in formulas()) {
        const NEAR: f64 = 0.02;
        let formula = Formula::parse(&format!("{left} + 0.3y = {right}")).unwrap();
        let curve = window(3.0).with_tolerance(NEAR).with_work_limit(20_000).trace(&formula).unwrap();
        for zero in sampled_zeros(&formula) {
            let holds = |[low, high]: &[[f64; 2]; 2]| (0..2).all(|k| (low[k] - NEAR..=high[k] + NEAR).contains(&zero[k]));
            let is_reported = curve.undecided().iter().chain(curve.regions()).any(holds);
            prop_assert!(is_reported || distance(curve.lines(), zero) <= NEAR, "{zero:?} is missed");
        }
        for pair in curve.lines().iter().flat_map(|line| line.points().windows(2)) {
            let [x, y] = [0, 1].map(|k| pair[0][k].midpoint(pair[1][k])).map(|middle| [middle - NEAR, middle + NEAR]);
            prop_assert_ne!(formula.examine(x, y), Some(Verdict::NoZero), "{:?} is false", pair);
        }
    }
}
