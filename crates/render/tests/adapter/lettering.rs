use epure_pen::kurbo::{Affine, Point, Rect, Shape};
use epure_pen::{Call, Color, Feature, FillRule, Pen, TextStyle};

use crate::{adapted, assert_near, bare, calls, drawn};

const STYLE: TextStyle = TextStyle::new(Color::BLACK, 10.0);

/// The strokes of `text`, from the start of its baseline.
fn strokes(text: &str) -> Vec<Vec<Point>> {
    let lines = drawn(bare(), |pen| {
        pen.text(text, &STYLE, Affine::translate((20.0, 50.0)))
    });
    lines
        .iter()
        .map(|line| line.iter().map(|&point| point - (20.0, 50.0)).collect())
        .collect()
}

fn ink(text: &str) -> Rect {
    let boxes = strokes(text)
        .into_iter()
        .flatten()
        .map(|point| Rect::from_points(point, point));
    boxes
        .reduce(|all, next| all.union(next))
        .unwrap_or_else(|| panic!("{text} is blank"))
}

#[test]
fn latin_greek_cyrillic_and_mathematics_have_glyphs_that_stand_on_the_line() {
    let latin = ('!'..='~')
        .chain('¡'..='ž')
        .filter(|&letter| letter != '\u{ad}');
    let greek = ('Ά'..='ώ').filter(|letter| letter.is_alphabetic());
    let unknown = strokes("\u{4e2d}");
    for character in latin
        .chain(greek)
        .chain('Ѐ'..='џ')
        .chain("−×÷±√∞≈≠≤≥∂∇∑∫∆∈∩→↓‰′″–—‘’“”…€℃№".chars())
    {
        let text = character.to_string();
        assert_ne!(strokes(&text), unknown, "{character}");
        let Rect { y0, y1, .. } = ink(&text);
        assert!(
            y0 > -3.6 && y1 < 11.5,
            "{character} reaches from {y0} to {y1}"
        );
    }
}

#[test]
fn unknown_and_control_characters_are_boxes() {
    let unknown = strokes("\u{4e2d}");
    assert!(unknown.len() == 1 && unknown[0].len() == 5);
    for other in [
        "\u{3}",
        "\u{1b}",
        "\n",
        "\u{7f}",
        "\u{27ff}",
        "\u{fffd}",
        "\u{1f5fa}",
    ] {
        assert_eq!(strokes(other), unknown, "{other:?}");
    }
}

#[test]
fn superscripts_are_raised_and_subscripts_lowered() {
    assert!(ink("⁰¹²³⁴⁵⁶⁷⁸⁹⁻").y0 > 4.0);
    assert!(ink("₂").y0 < -1.0);
    assert!(ink("½").y0 < 1.0 && ink("½").y1 > 7.0);
}

#[test]
fn measures_hold_the_ink() {
    let pen = adapted(bare());
    for text in ["Hg", "Éçà µm²", "1250", "Ώ"] {
        let (room, ink) = (pen.measure(text, &STYLE).unwrap(), ink(text));
        assert_near(room.ascent(), ink.y1, 1e-9);
        assert_near(room.descent(), -ink.y0, 1e-9);
        assert!(
            ink.x0 > 0.0 && ink.x1 < room.width() && room.width() < ink.width() + 3.5,
            "{text}"
        );
    }
    assert_near(pen.measure("H", &STYLE).unwrap().ascent(), 7.29, 1e-9);
    let width = |text: &str| pen.measure(text, &STYLE).unwrap().width();
    assert_near(width(&"M".repeat(3000)), 3000.0 * width("M"), 1e-6);
}

#[test]
fn real_text_turns_into_strokes_only_where_a_clip_cuts_it() {
    let calls = calls(bare().with_features(&[Feature::Text]), |pen| {
        pen.begin_clip(
            Rect::new(0.0, 0.0, 50.0, 100.0).to_path(0.0).elements(),
            FillRule::EvenOdd,
        )?;
        pen.text("whole", &STYLE, Affine::translate((10.0, 50.0)))?;
        pen.text("cut", &STYLE, Affine::translate((40.0, 50.0)))?;
        pen.end_clip()
    });
    assert!(
        matches!(&calls[..], [Call::Text(..), Call::Stroke(path, _)] if path.bounding_box().x1 <= 50.0)
    );
}
