use epure_pen::kurbo::{PathEl, Point};
use epure_pen::{Call, Color, Dash, Pen, Stroke, conformance};
use epure_tek4014::{Model, Options, TekPen};
use proptest::prelude::*;

use crate::{lines, read, seeded};

fn path(line: &[[u16; 2]]) -> Vec<PathEl> {
    let point = |&[x, y]: &[u16; 2]| Point::new(f64::from(x) / 20.0, f64::from(y) / 20.0);
    let rest = line[1..].iter().map(point).map(PathEl::LineTo);
    [PathEl::MoveTo(point(&line[0]))]
        .into_iter()
        .chain(rest)
        .collect()
}

fn written(options: Options, strokes: &[(&[[u16; 2]], Dash)]) -> Vec<u8> {
    let mut pen = TekPen::new(Vec::new(), options);
    for (line, dash) in strokes {
        pen.stroke(
            &path(line),
            &Stroke::new(Color::BLACK, 0.3).with_dash(dash.clone()),
        )
        .unwrap();
    }
    pen.finish().unwrap();
    pen.into_inner()
}

fn solid(options: Options, line: &[[u16; 2]]) -> Vec<u8> {
    written(options, &[(line, Dash::Solid)])
}

fn all_options() -> Vec<Options> {
    let models = [Model::Tek4014, Model::Tek4010].map(|model| Options::new().with_model(model));
    models
        .into_iter()
        .flat_map(|options| {
            [
                options,
                options.with_full_addresses(true),
                options.with_xterm(true),
            ]
        })
        .collect()
}

#[test]
fn every_mode_keeps_the_contract_of_a_pen() {
    for options in all_options() {
        conformance::check(|sink| Ok(TekPen::new(sink, options))).unwrap();
    }
}

#[test]
fn twelve_bit_addresses_have_five_bytes() {
    let stream = solid(Options::new(), &[[1001, 2002], [4095, 3119]]);
    assert!(stream.starts_with(b"\x1b\x0c\x1d\x2f\x69\x74\x27\x5a\x1b`\x38\x6f\x6b\x3f\x5f\x1d"));
}

#[test]
fn addresses_are_shortened_unless_full_ones_are_asked_for() {
    let line = [[400, 800], [464, 800], [464, 848], [912, 848], [912, 1232]];
    let options = Options::new().with_model(Model::Tek4010);
    assert!(
        solid(options, &line)
            .starts_with(b"\x1b\x0c\x1d\x26\x68\x23\x44\x54\x74\x54\x74\x27\x44\x29\x44\x1d")
    );
    assert_eq!(
        solid(options.with_full_addresses(true), &line).len(),
        2 + 1 + 5 * 4 + 1 + 4 + 1
    );
}

#[test]
fn the_extra_byte_is_left_out_only_between_whole_ten_bit_addresses() {
    let length = |from, to| solid(Options::new(), &[[from, 800], [to, 800]]).len();
    let bare = length(400, 404);
    assert_eq!(
        [length(401, 405), length(401, 404), length(400, 405)],
        [bare + 2; 3]
    );
}

#[test]
fn line_styles_are_the_terminals_own_and_end_solid() {
    let dashes = [Dash::Dotted, Dash::DotDash, Dash::ShortDash, Dash::LongDash];
    let strokes = dashes
        .clone()
        .map(|dash| (&[[0, 0], [99, 99], [0, 0]][..], dash));
    let stream = written(Options::new(), &strokes);
    let dash = |call| {
        if let Call::Stroke(_, style) = call {
            Some(style.dash().clone())
        } else {
            None
        }
    };
    assert_eq!(
        read(&stream)
            .into_iter()
            .filter_map(dash)
            .collect::<Vec<_>>(),
        dashes
    );
    assert!(stream.ends_with(b"\x1b`\x1f"));
}

#[test]
fn an_xterm_is_switched_over_and_handed_back() {
    let stream = written(Options::new().with_xterm(true), &[]);
    assert!(stream.starts_with(b"\x1b[?38h\x1b\x0c") && stream.ends_with(b"\x1f\x1b\x03"));
}

#[test]
fn a_stroke_too_short_to_show_is_a_dot() {
    let stream = solid(
        Options::new().with_model(Model::Tek4010),
        &[[400, 400], [401, 400]],
    );
    assert_eq!(lines(&stream), [[[400, 400], [400, 400]]]);
}

#[test]
fn a_point_off_the_screen_is_refused_not_wrapped() {
    let mut pen = TekPen::new(Vec::new(), Options::new());
    for far in [[4096, 0], [0, 3120]] {
        assert!(
            pen.stroke(&path(&[[0, 0], far]), &Stroke::new(Color::BLACK, 0.3))
                .is_err()
        );
    }
}

/// Values that often share their high, low or extra bits with each other.
fn coordinate(limit: u16) -> impl Strategy<Value = u16> {
    prop_oneof![
        0..=limit,
        120..136_u16,
        (0..8_u16).prop_map(|step| step * 64)
    ]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn what_is_written_is_read_back_exactly(
        options in prop::sample::select(all_options()),
        drawn in prop::collection::vec([coordinate(4092), coordinate(3068)], 2..40),
    ) {
        let step = (TekPen::new(Vec::new(), options).device().resolution() * 20.0).round() as u16;
        let mut line: Vec<_> = drawn.iter().map(|point| point.map(|value| value / step * step)).collect();
        line.dedup();
        prop_assume!(line.len() > 1);
        prop_assert_eq!(lines(&solid(options, &line)), [line]);
    }
}
