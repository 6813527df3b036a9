use epure_pen::kurbo::{BezPath, Circle, ParamCurveNearest, Point, Rect, Shape};
use epure_pen::{Call, Dash, Device, Error, Feature, FillRule, Pen, conformance};
use epure_render::adapter::{MAX_PIECES, MAX_REACH};
use proptest::prelude::*;

use crate::{BLACK, adapted, assert_near, bare, calls, drawn, length, path, seeded};

fn play(drawing: &[Call], pen: &mut dyn Pen) -> Result<(), Error> {
    drawing.iter().try_for_each(|call| call.play(pen))
}

#[test]
fn a_device_that_can_do_everything_gets_the_very_same_calls() {
    let device = bare().with_features(Feature::ALL);
    for (name, drawing) in conformance::drawings(&device) {
        assert_eq!(
            calls(device.clone(), |pen| play(&drawing, pen)),
            drawing,
            "{name}"
        );
    }
}

#[test]
fn every_drawing_comes_out_whatever_the_device_lacks() {
    let drawings = conformance::drawings(&bare().with_features(Feature::ALL));
    let only = Feature::ALL
        .iter()
        .map(|&feature| vec![feature, Feature::Pages]);
    let all_but = Feature::ALL.iter().map(|lacking| {
        Feature::ALL
            .iter()
            .copied()
            .filter(|feature| feature != lacking || *feature == Feature::Pages)
            .collect()
    });
    for (index, features) in only.chain(all_but).enumerate() {
        let device = if index % 2 == 0 {
            bare().with_nib(0.5)
        } else {
            bare()
        }
        .with_features(&features);
        for (name, drawing) in &drawings {
            assert!(
                !calls(device.clone(), |pen| play(drawing, pen)).is_empty(),
                "{name} with {features:?}"
            );
        }
    }
}

#[test]
fn it_does_not_claim_what_it_cannot_supply() {
    let mut pen = adapted(bare());
    assert!(!pen.device().has(Feature::Fills) && pen.device().has(Feature::Text));
    assert!(matches!(
        pen.new_page(),
        Err(Error::Unsupported(Feature::Pages))
    ));
    assert!(pen.end_clip().is_err() && pen.end_group().is_err());
    assert!(
        pen.stroke(&path([(0.0, 0.0), (f64::NAN, 1.0)]), &BLACK)
            .is_err()
    );
}

#[test]
fn curves_are_flattened_to_the_resolution() {
    let circle = Circle::new((50.0, 50.0), 40.0);
    for resolution in [1.0, 0.1, 0.01] {
        let device = Device::new(bare().page(), resolution);
        let lines = drawn(device, |pen| {
            pen.stroke(circle.to_path(1e-6).elements(), &BLACK)
        });
        let sag = |pair: &[Point]| (40.0 - pair[0].midpoint(pair[1]).distance(circle.center)).abs();
        let worst = lines[0].windows(2).map(sag).fold(0.0, f64::max);
        assert!(worst <= resolution / 2.0, "{worst} at {resolution}");
        assert_eq!(lines[0].first(), lines[0].last());
    }
}

#[test]
fn dashes_run_on_round_corners_in_order_and_ink_of_no_length_is_a_dot() {
    let style = BLACK.with_dash(Dash::Pattern(vec![4.0, 1.0, 0.0, 1.0]));
    let lines = drawn(bare(), |pen| {
        pen.stroke(&path([(0.0, 0.0), (8.0, 0.0), (8.0, 2.5)]), &style)
    });
    let rounded = |line: &Vec<Point>| {
        line.iter()
            .map(|point| point.round().into())
            .collect::<Vec<(f64, f64)>>()
    };
    assert_eq!(
        lines.iter().map(rounded).collect::<Vec<_>>(),
        [
            vec![(0.0, 0.0), (4.0, 0.0)],
            vec![(5.0, 0.0); 2],
            vec![(6.0, 0.0), (8.0, 0.0), (8.0, 2.0)]
        ]
    );
}

#[test]
fn a_line_that_leaves_the_page_keeps_its_slope() {
    let lines = drawn(bare(), |pen| {
        pen.stroke(
            &path([(50.0, 50.0), (250.0, 150.0), (50.0, 150.0), (50.0, 90.0)]),
            &BLACK,
        )
    });
    assert_eq!(lines.len(), 2);
    assert!(
        lines[0][1].distance((100.0, 75.0).into()) < 0.01
            && lines[1][0].distance((50.0, 100.0).into()) < 0.01
    );
}

#[test]
fn a_ring_is_not_cut_at_its_own_seam() {
    let ring = Rect::new(50.0, 10.0, 150.0, 20.0).to_path(0.0);
    assert_eq!(
        drawn(bare(), |pen| pen.stroke(ring.elements(), &BLACK)).len(),
        1
    );
}

#[test]
fn only_the_visible_part_of_a_long_line_is_dashed() {
    let style = BLACK.with_dash(Dash::Pattern(vec![1.0]));
    let lines = drawn(bare(), |pen| {
        pen.stroke(&path([(-MAX_REACH, 5.0), (MAX_REACH, 5.0)]), &style)
    });
    assert_near(length(&lines), 50.0, 0.1);
}

#[test]
fn reach_and_the_number_of_dashes_are_limited() {
    let far = adapted(bare()).stroke(&path([(0.0, 0.0), (2.0 * MAX_REACH, 0.0)]), &BLACK);
    assert!(matches!(far, Err(Error::Limit(_))));
    let zigzag = path((0..MAX_PIECES / 900).map(|step| (100.0 * (step % 2) as f64, 5.0)));
    let fine = adapted(bare()).stroke(&zigzag, &BLACK.with_dash(Dash::Pattern(vec![0.05])));
    assert!(matches!(fine, Err(Error::Limit(_))));
}

#[test]
fn clips_nest_and_are_lifted() {
    let across = path([(0.0, 50.0), (100.0, 50.0)]);
    let lines = drawn(bare(), |pen| {
        pen.begin_clip(
            Rect::new(40.0, 0.0, 95.0, 99.0).to_path(0.0).elements(),
            FillRule::EvenOdd,
        )?;
        pen.begin_clip(
            Circle::new((50.0, 50.0), 20.0).to_path(1e-3).elements(),
            FillRule::EvenOdd,
        )?;
        pen.stroke(&across, &BLACK)?;
        pen.end_clip()?;
        pen.stroke(&across, &BLACK)?;
        pen.end_clip()
    });
    assert_near(length(&lines[..1]), 30.0, 0.02);
    assert_near(length(&lines[1..]), 55.0, 1e-9);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn clipping_keeps_exactly_what_is_inside(
        corners in prop::collection::vec((0..8_u8, 0..8_u8), 3..24),
        ends in [(0..8_u8, 0..8_u8), (0..8_u8, 0..8_u8)],
        even_odd: bool,
    ) {
        prop_assume!(ends[0] != ends[1]);
        let place = |(x, y): (u8, u8)| Point::new(f64::from(x) * 10.0, f64::from(y) * 10.0);
        let mut outline = BezPath::from_vec(path(corners.into_iter().map(place)));
        outline.close_path();
        let [a, b] = ends.map(place);
        let kept = drawn(bare(), |pen| {
            pen.begin_clip(outline.elements(), if even_odd { FillRule::EvenOdd } else { FillRule::NonZero })?;
            pen.stroke(&path([a, b]), &BLACK)?;
            pen.end_clip()
        });
        let inside = |point| if even_odd { outline.winding(point) % 2 != 0 } else { outline.winding(point) != 0 };
        for step in 0..40 {
            let probe = a.lerp(b, (f64::from(step) + 0.412_345_7) / 40.0);
            // On the outline itself either answer will do.
            if outline.segments().all(|edge| edge.nearest(probe, 1e-9).distance_sq > 1e-12) {
                let covers = |line: &Vec<Point>| (line[0] - probe).dot(line[line.len() - 1] - probe) < 0.0;
                prop_assert_eq!(kept.iter().any(covers), inside(probe));
            }
        }
    }
}
