use epure_pen::kurbo::{Affine, Point, Rect, Shape, Size};
use epure_pen::{Call, Color, Dash, Error, Feature, FillRule, Pen, TextStyle};
use epure_render::adapter::{MAX_RECORDED_POINTS, Recording, fit};

use crate::{BLACK, assert_near, bare, calls, drawn, path};

fn recording() -> Recording {
    Recording::new(Size::new(10.0, 10.0))
}

#[test]
fn a_drawing_far_off_the_page_is_placed_whole_and_centred() {
    let mut plot = recording();
    plot.stroke(
        &path([(-5000.0, 3000.0), (-1000.0, 4000.0)]),
        &BLACK.with_width(0.0),
    )
    .unwrap();
    let placement = fit(plot.bounds().unwrap(), Rect::new(10.0, 10.0, 90.0, 90.0));
    let lines = drawn(bare(), |pen| plot.play(0, placement, pen));
    assert!(
        lines[0][0].distance((10.0, 40.0).into()) < 1e-9
            && lines[0][1].distance((90.0, 60.0).into()) < 1e-9
    );
}

#[test]
fn a_single_point_is_centred() {
    assert_eq!(
        fit(Rect::ZERO, Rect::new(0.0, 0.0, 8.0, 6.0)) * Point::ZERO,
        Point::new(4.0, 3.0)
    );
}

#[test]
fn bounds_span_all_pages_and_leave_out_what_is_clipped() {
    let mut plot = recording();
    assert_eq!(plot.bounds(), None);
    plot.begin_clip(
        Rect::new(0.0, 0.0, 5.0, 5.0).to_path(0.0).elements(),
        FillRule::EvenOdd,
    )
    .unwrap();
    plot.stroke(&path([(2.0, 2.0), (99.0, 99.0)]), &BLACK.with_width(2.0))
        .unwrap();
    plot.stroke(&path([(-50.0, 2.0), (-40.0, 2.0)]), &BLACK)
        .unwrap();
    plot.end_clip().unwrap();
    plot.new_page().unwrap();
    plot.stroke(&path([(7.0, 3.0), (7.0, 3.0)]), &BLACK.with_width(2.0))
        .unwrap();
    assert_eq!(
        (plot.pages(), plot.bounds()),
        (2, Some(Rect::new(1.0, 1.0, 8.0, 5.0)))
    );
    assert_eq!(
        drawn(bare(), |pen| plot.play(1, Affine::IDENTITY, pen)).len(),
        1
    );
    assert!(plot.play(2, Affine::IDENTITY, &mut recording()).is_err());
}

#[test]
fn dashes_wide_lines_and_text_scale_but_fine_lines_stay_fine() {
    let (mut plot, line, style) = (
        recording(),
        path([(0.0, 0.0), (1.0, 1.0)]),
        TextStyle::new(Color::BLACK, 2.0),
    );
    plot.stroke(&line, &BLACK.with_dash(Dash::Pattern(vec![1.0, 2.0])))
        .unwrap();
    plot.stroke(&line, &BLACK.with_width(2.0)).unwrap();
    plot.text("illicit", &style, Affine::IDENTITY).unwrap();
    let calls = calls(bare().with_features(Feature::ALL), |pen| {
        plot.play(0, Affine::scale(4.0), pen)
    });
    let [
        Call::Stroke(_, fine),
        Call::Stroke(_, wide),
        Call::Text(_, large, place),
    ] = &calls[..]
    else {
        panic!()
    };
    assert_eq!(
        (fine, wide.width(), large.size()),
        (&BLACK.with_dash(Dash::Pattern(vec![4.0, 8.0])), 8.0, 8.0)
    );
    let end = *place * Point::new(7.0 * 0.6 * 8.0, 0.0);
    assert_near(
        end.x,
        4.0 * plot.measure("illicit", &style).unwrap().width(),
        1e-9,
    );
}

#[test]
fn a_recording_is_limited() {
    let refusal = recording().begin_group(&"x".repeat(MAX_RECORDED_POINTS));
    assert!(matches!(refusal, Err(Error::Limit(_))));
}
