use epure_hpgl::{Error, HpglPen, Model, Profile, Reader};
use epure_pen::kurbo::{Point, Size, Vec2};
use epure_pen::{Call, Color, Pen, Stroke, conformance};
use proptest::prelude::*;

use crate::{polyline, read_with, seeded};

const MODELS: [Model; 4] = [Model::Hp7475A, Model::Hp7470A, Model::Hp7550A, Model::Large];
const BLACK: Stroke = Stroke::new(Color::BLACK, 0.3);

fn plotted(profile: Profile, lines: &[(Color, Vec<Point>)]) -> HpglPen<Vec<u8>> {
    let mut pen = HpglPen::new(Vec::new(), profile);
    for (color, points) in lines {
        pen.stroke(
            polyline(points.iter().copied()).elements(),
            &BLACK.with_color(*color),
        )
        .unwrap();
    }
    pen.finish().unwrap();
    pen
}

fn text(profile: Profile, lines: &[(Color, Vec<Point>)]) -> String {
    String::from_utf8(plotted(profile, lines).into_inner()).unwrap()
}

fn line(color: Color, from: (f64, f64), to: (f64, f64)) -> (Color, Vec<Point>) {
    (color, vec![from.into(), to.into()])
}

#[test]
fn every_model_keeps_the_contract_of_a_pen() {
    for model in MODELS {
        conformance::check(|sink| Ok(HpglPen::new(sink, Profile::new(model)))).unwrap();
    }
}

#[test]
fn a_long_circle_comes_in_short_instructions_on_lines_of_their_own() {
    let turn = |step| Vec2::from_angle(f64::from(step) * std::f64::consts::TAU / 3000.0);
    let circle = (0..=3000)
        .map(|step| Point::new(260.0, 260.0) + turn(step) * 250.0)
        .collect();
    let profile = Profile::new(Model::Large)
        .with_page(Size::new(1189.0, 841.0))
        .unwrap();
    let plot = text(profile, &[(Color::BLACK, circle)]);
    assert!(plot.lines().count() > 300 && plot.ends_with(";\n"));
    for instruction in plot.lines() {
        assert!(instruction.len() <= 255, "{instruction}");
        assert_eq!(instruction.find(';'), Some(instruction.len() - 1));
    }
}

#[test]
fn a_thousand_tiny_steps_end_where_they_should() {
    let steps = (0..=1000)
        .map(|step| Point::new(10.0 + 0.03 * f64::from(step), 10.0))
        .collect();
    let pen = plotted(Profile::new(Model::Hp7550A), &[(Color::BLACK, steps)]);
    assert_eq!(pen.pen_down_distance(), 30.0);
    assert!(pen.into_inner().ends_with(b"1600,400;\nPU;\nSP0;\n"));
}

#[test]
fn colours_go_to_the_nearest_pen_and_each_pen_is_fetched_once() {
    let [grey, pink, navy] = [[90, 90, 90], [255, 80, 80], [0, 0, 130]].map(Color::from);
    let lines: Vec<_> = [navy, grey, pink, Color::BLACK, navy]
        .map(|color| line(color, (1.0, 1.0), (2.0, 2.0)))
        .into();
    let plot = text(Profile::default(), &lines);
    let selections: Vec<_> = plot.lines().filter(|line| line.starts_with("SP")).collect();
    assert_eq!(selections, ["SP1;", "SP2;", "SP5;", "SP0;"]);
    assert_eq!(plotted(Profile::default(), &lines).pens_used(), [0, 1, 4]);
    assert_eq!(
        plotted(Profile::default().with_pens(&[navy]).unwrap(), &lines).pens_used(),
        [0]
    );
}

#[test]
fn travel_is_measured_in_the_order_of_plotting() {
    let red = Color::rgb(255, 0, 0);
    let lines = [
        line(red, (50.0, 40.0), (50.0, 60.0)),
        line(Color::BLACK, (30.0, 40.0), (40.0, 40.0)),
    ];
    let pen = plotted(Profile::new(Model::Hp7470A), &lines);
    assert_eq!(
        (pen.pen_down_distance(), pen.pen_up_distance()),
        (30.0, 60.0)
    );
}

#[test]
fn the_pen_stays_down_between_lines_that_touch_and_comes_down_for_a_dot() {
    let lines = [
        ((1.0, 1.0), (2.0, 1.0)),
        ((2.0, 1.0), (2.0, 2.0)),
        ((5.0, 5.0), (5.001, 5.0)),
    ];
    let plot = text(
        Profile::new(Model::Hp7470A),
        &lines.map(|(from, to)| line(Color::BLACK, from, to)),
    );
    assert_eq!(
        plot,
        "IN;\nSP1;\nPU40,40;\nPD80,40,80,80;\nPU200,200;\nPD;\nPU;\nSP0;\n"
    );
}

#[test]
fn the_corners_of_the_page_are_the_hard_clip_limits() {
    let cases = [
        (
            Model::Hp7475A,
            (210.0, 297.0),
            "PS4;\nSP1;\nPU0,0;\nPD11040,7721;",
        ),
        (
            Model::Hp7475A,
            (420.0, 297.0),
            "PS0;\nSP1;\nPU0,0;\nPD16158,11040;",
        ),
        (
            Model::Hp7470A,
            (215.9, 279.4),
            "IN;\nSP1;\nPU0,0;\nPD10300,7650;",
        ),
        (
            Model::Hp7550A,
            (100.0, 80.0),
            "IN;\nSP1;\nPU0,0;\nPD4000,3200;",
        ),
        (
            Model::Large,
            (841.0, 594.0),
            "PU-15740,-11280;\nPD15740,11280;",
        ),
    ];
    for (model, sheet, expected) in cases {
        let profile = Profile::new(model).with_page(sheet.into()).unwrap();
        let diagonal = line(Color::BLACK, (0.0, 0.0), profile.page().into());
        assert!(
            text(profile, &[diagonal]).contains(expected),
            "{model} {sheet:?}"
        );
    }
}

#[test]
fn a_point_beyond_reach_is_refused_not_clamped() {
    let mut pen = HpglPen::new(Vec::new(), Profile::default());
    for far in [(-0.1, 5.0), (5.0, 193.0), (1e300, 5.0)] {
        let path = polyline([Point::new(5.0, 5.0), far.into()]);
        assert!(pen.stroke(path.elements(), &BLACK).is_err());
    }
}

#[test]
fn impossible_setups_say_what_would_do() {
    let error = Profile::new(Model::Hp7470A)
        .with_page(Size::new(420.0, 297.0))
        .unwrap_err();
    assert!(
        error.to_string().ends_with("it takes A4, Letter"),
        "{error}"
    );
    assert!(
        Profile::default()
            .with_page(Size::new(f64::NAN, 10.0))
            .is_err()
    );
    assert!(matches!(
        Profile::default().with_pens(&[Color::BLACK; 7]),
        Err(Error::Pens { .. })
    ));
    assert_eq!("HP7550A".parse(), Ok(Model::Hp7550A));
    assert!("7580".parse::<Model>().is_err());
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn what_is_written_is_read_back_within_half_a_unit(
        model in prop::sample::select(&MODELS[..]),
        shares in prop::collection::vec(prop::collection::vec((0.0..=1.0, 0.0..=1.0), 2..30), 1..8),
        chunk in 1..40_usize,
    ) {
        let profile = Profile::new(model);
        let page = profile.page();
        let place = |&(x, y): &(f64, f64)| Point::new(x * page.width, y * page.height);
        let lines: Vec<(_, Vec<_>)> = shares.iter().map(|line| (Color::BLACK, line.iter().map(place).collect())).collect();
        let plot = text(profile.clone(), &lines);
        let calls = read_with(Reader::emulating(profile.clone()), plot.as_bytes(), chunk).unwrap();

        prop_assert_eq!(calls.len(), lines.len());
        for (call, (_, points)) in calls.iter().zip(&lines) {
            let Call::Stroke(path, _) = call else { panic!("{call:?}") };
            prop_assert_eq!(path.elements().len(), points.len());
            for (element, point) in path.iter().zip(points) {
                let error = element.end_point().unwrap() - *point;
                prop_assert!(error.x.abs().max(error.y.abs()) <= 0.5001 * profile.unit());
            }
        }
    }
}
