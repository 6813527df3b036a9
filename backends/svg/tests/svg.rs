//! The pen's contract, and what SVG readers depend on.

use epure_pen::Pen;
use epure_pen::kurbo::{Affine, BezPath, Size};
use epure_pen::{Call, Color, Image, Stroke, TextStyle, conformance};
use epure_svg::SvgPen;

const PAGE: Size = Size::new(100.0, 80.0);

fn svg(calls: &[Call]) -> String {
    let mut file = Vec::new();
    let mut pen = SvgPen::new(&mut file, PAGE).unwrap().with_title("a<\u{1b}");
    calls.iter().for_each(|call| call.play(&mut pen).unwrap());
    pen.finish().unwrap();
    String::from_utf8(file).unwrap()
}

#[test]
fn keeps_the_pen_contract() {
    conformance::check(|sink| SvgPen::new(sink, PAGE)).unwrap();
}

#[test]
fn paths_are_relative_with_y_down_and_dots_survive() {
    let path = BezPath::from_svg("M1 2 L3.004 2 L3 2 L2 1 Z M5 5 L5 5").unwrap();
    let file = svg(&[Call::Stroke(path, Stroke::default())]);
    assert!(file.contains(r#"d="M1 78l2 0-1 1zM5 75l0 0""#), "{file}");
}

#[test]
fn markup_and_control_characters_stay_text() {
    let style = TextStyle::new(Color::BLACK, 3.0);
    let file = svg(&[
        Call::BeginGroup("\"><x\u{3}".into()),
        Call::Text("</text>&\u{3}é".into(), style, Affine::IDENTITY),
        Call::EndGroup,
    ]);
    assert!(file.contains(">&lt;/text&gt;&amp;□é</text>"), "{file}");
    assert!(!file.contains("<x"));
    assert!(!file.contains(|each: char| each.is_control() && each != '\n'));
}

#[test]
fn groups_of_one_name_get_different_ids() {
    let group = [Call::BeginGroup("1 m".into()), Call::EndGroup];
    let file = svg(&[group.clone(), group].concat());
    assert!(file.contains(r#"id="_1-m""#) && file.contains(r#"id="_1-m_2""#));
}

#[test]
fn an_image_too_large_for_one_attribute_comes_in_strips() {
    let mut state = 1_u64;
    let noise = |_| {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        ((state >> 32) as u32).to_be_bytes()
    };
    let image = Image::new((0..1400 * 1400).map(noise).collect(), 1400).unwrap();
    let file = svg(&[Call::Image(image, Image::onto(PAGE.to_rect()))]);
    assert_eq!(file.matches("<image").count(), 2);
    assert!(
        file.split('"')
            .all(|attribute| attribute.len() < 10_000_000)
    );
}
