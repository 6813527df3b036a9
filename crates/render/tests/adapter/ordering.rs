use epure_pen::kurbo::{Circle, Point, Shape};
use epure_pen::{Call, Color, Dash, Device, Feature, Pen};
use proptest::prelude::*;

use crate::{BLACK, adapted, assert_near, bare, calls, drawn, path, polylines, seeded};

fn plotter() -> Device {
    bare().with_nib(0.3)
}

fn sorted(lines: &[Vec<Point>]) -> Vec<Vec<Point>> {
    drawn(plotter(), |pen| {
        lines
            .iter()
            .try_for_each(|line| pen.stroke(&path(line.clone()), &BLACK))
    })
}

fn travel(lines: &[Vec<Point>]) -> f64 {
    let step = |(sum, at): (f64, Point), line: &Vec<Point>| {
        (sum + at.distance(line[0]), line[line.len() - 1])
    };
    lines.iter().fold((0.0, Point::ZERO), step).0
}

/// Every segment, whichever way it runs.
fn segments(lines: &[Vec<Point>]) -> Vec<[[u64; 2]; 2]> {
    let ends = |pair: &[Point]| {
        let [a, b] = [pair[0], pair[1]].map(|point| [point.x.to_bits(), point.y.to_bits()]);
        [a.min(b), a.max(b)]
    };
    let mut all: Vec<_> = lines
        .iter()
        .flat_map(|line| line.windows(2))
        .map(ends)
        .collect();
    all.sort_unstable();
    all
}

fn shuffled_rules() -> Vec<Vec<Point>> {
    let rule = |y: f64| vec![Point::new(0.0, y), Point::new(90.0, y)];
    (0..100)
        .map(|index| rule(f64::from(index * 37 % 100)))
        .collect()
}

#[test]
fn shuffled_rules_are_drawn_to_and_fro() {
    assert_near(travel(&sorted(&shuffled_rules())), 99.0, 1e-9);
}

#[test]
fn rings_are_entered_where_the_pen_is() {
    let lines = drawn(plotter(), |pen| {
        let mut rings = [20.0, 40.0, 10.0, 30.0]
            .into_iter()
            .map(|radius| Circle::new((50.0, 50.0), radius).to_path(1e-3));
        rings.try_for_each(|ring| pen.stroke(ring.elements(), &BLACK))
    });
    assert_near(travel(&lines), 50.0 * 2.0_f64.sqrt() - 10.0, 0.2);
}

#[test]
fn the_order_is_kept_on_request_and_wherever_it_could_show() {
    let rules = shuffled_rules();
    for mut pen in [
        adapted(plotter()).with_sorting(false),
        adapted(bare()),
        adapted(plotter().with_features(&[Feature::Fills])),
    ] {
        rules
            .iter()
            .for_each(|rule| pen.stroke(&path(rule.clone()), &BLACK).unwrap());
        assert_eq!(polylines(pen.get_ref().calls()), rules);
    }
}

#[test]
fn strokes_are_gathered_by_ink_and_line_style_but_stay_on_their_page() {
    let red = Color::rgb(200, 0, 0);
    let device = plotter()
        .with_inks(&[Color::BLACK, red])
        .with_features(&[Feature::LineStyles, Feature::Pages]);
    let styles = [
        BLACK.with_color(red),
        BLACK,
        BLACK.with_dash(Dash::Dotted),
        BLACK.with_color(Color::rgb(60, 60, 60)),
        BLACK.with_color(red),
    ];
    let line = path([(1.0, 1.0), (2.0, 2.0)]);
    let calls = calls(device, |pen| {
        styles
            .iter()
            .try_for_each(|style| pen.stroke(&line, style))?;
        pen.new_page()?;
        pen.stroke(&line, &BLACK)
    });
    let look = |call: &Call| {
        if let Call::Stroke(path, style) = call {
            Some((style.clone(), path.subpaths().count()))
        } else {
            None
        }
    };
    let expected = [
        Some((BLACK, 2)),
        Some((styles[2].clone(), 1)),
        Some((styles[0].clone(), 2)),
        None,
        Some((BLACK, 1)),
    ];
    assert_eq!(calls.iter().map(look).collect::<Vec<_>>(), expected);
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn sorting_draws_the_same_segments_with_no_more_travel(
        shapes in prop::collection::vec((prop::collection::vec((0..6_u8, 0..6_u8), 1..6), any::<bool>()), 0..60),
    ) {
        let line = |(corners, closed): (Vec<(u8, u8)>, bool)| {
            let mut line: Vec<_> = corners.iter().map(|&(x, y)| Point::new(x.into(), y.into())).collect();
            line.extend(closed.then_some(line[0]));
            line.dedup();
            line.resize(line.len().max(2), line[0]);
            line
        };
        let given: Vec<_> = shapes.into_iter().map(line).collect();
        let sorted = sorted(&given);
        prop_assert_eq!(segments(&sorted), segments(&given));
        prop_assert!(travel(&sorted) <= travel(&given) + 1e-9);
    }
}
