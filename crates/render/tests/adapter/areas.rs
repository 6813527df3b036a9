use epure_pen::kurbo::{BezPath, Circle, Rect, Shape};
use epure_pen::{Call, Color, Error, Feature, Fill, FillRule, Hatch, Pen};

use crate::{BLACK, adapted, assert_near, bare, calls, drawn, length, path};

fn square(from: f64, to: f64) -> BezPath {
    Rect::new(from, from, to, to).to_path(0.0)
}

fn ink_for(color: Color) -> f64 {
    let device = bare()
        .with_nib(0.3)
        .with_inks(&[Color::BLACK, Color::rgb(200, 0, 0)]);
    length(&drawn(device, |pen| {
        pen.fill(square(10.0, 90.0).elements(), &Fill::new(color))
    }))
}

#[test]
fn hatching_covers_the_area_under_either_rule() {
    let mut nested = square(10.0, 90.0);
    nested.extend(square(30.0, 70.0));
    for (rule, area) in [(FillRule::EvenOdd, 4800.0), (FillRule::NonZero, 6400.0)] {
        for angle in [0.0, 0.6, std::f64::consts::FRAC_PI_2, -2.0] {
            let lines = drawn(bare(), |pen| {
                pen.hatch(
                    nested.elements(),
                    &Hatch::new(BLACK, 0.5, angle).with_rule(rule),
                )
            });
            assert_near(length(&lines) * 0.5, area, 2.0);
            assert!(
                lines
                    .iter()
                    .all(|line| ((line[1] - line[0]).atan2() - angle).sin().abs() < 1e-9)
            );
        }
    }
}

#[test]
fn hatch_lines_go_to_and_fro() {
    let lines = drawn(bare(), |pen| {
        pen.hatch(square(10.0, 20.0).elements(), &Hatch::new(BLACK, 1.0, 0.0))
    });
    assert_eq!(lines.len(), 10);
    assert!(
        lines
            .windows(2)
            .all(|pair| pair[0][1].distance(pair[1][0]) == 1.0)
    );
}

#[test]
fn each_darker_tone_takes_clearly_more_ink() {
    let inks =
        [240, 210, 180, 150, 120, 90, 60, 30].map(|grey| ink_for(Color::rgb(grey, grey, grey)));
    assert!(
        inks[0] > 0.0 && inks.windows(2).all(|pair| pair[1] > 1.2 * pair[0]),
        "{inks:?}"
    );
}

#[test]
fn paper_takes_no_ink_and_the_colour_of_a_pen_is_solid() {
    assert_eq!(ink_for(Color::WHITE), 0.0);
    assert!(ink_for(Color::BLACK) * 0.3 > 6400.0 && ink_for(Color::rgb(200, 0, 0)) * 0.3 > 6400.0);
}

#[test]
fn a_vast_area_is_hatched_only_on_the_page() {
    let lines = drawn(bare(), |pen| {
        pen.hatch(square(-1e8, 1e8).elements(), &Hatch::new(BLACK, 1.0, 0.0))
    });
    assert_eq!(lines.len(), 100);
}

#[test]
fn hatch_lines_are_limited_and_need_a_spacing() {
    let comb = path((0..3000).map(|tooth| (f64::from(tooth) / 30.0, f64::from(tooth % 2) * 100.0)));
    assert!(matches!(
        adapted(bare()).hatch(&comb, &Hatch::new(BLACK, 0.025, 0.0)),
        Err(Error::Limit(_))
    ));
    assert!(matches!(
        adapted(bare()).hatch(&comb, &Hatch::new(BLACK, 0.0, 0.0)),
        Err(Error::Invalid(_))
    ));
}

#[test]
fn opaque_fills_are_cut_for_a_device_that_cannot_clip() {
    let clipped = |clip: BezPath| {
        calls(bare().with_features(&[Feature::Fills]), |pen| {
            pen.begin_clip(clip.elements(), FillRule::EvenOdd)?;
            pen.fill(square(50.0, 150.0).elements(), &Fill::new(Color::BLACK))?;
            pen.end_clip()
        })
    };
    let [Call::Fill(part, _)] = &clipped(square(0.0, 60.0))[..] else {
        panic!()
    };
    assert_near(part.area(), 100.0, 1e-9);
    let [Call::Stroke(rules, style)] = &clipped(Circle::new((50.0, 50.0), 10.0).to_path(1e-3))[..]
    else {
        panic!()
    };
    assert_near(
        rules.perimeter(1e-3) * style.width() / 2.0,
        25.0 * std::f64::consts::PI,
        0.3,
    );
}
