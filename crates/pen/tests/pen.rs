//! The data types, the shared parts of back ends, and the conformance suite's own judgement.

use std::io::Write;

use epure_pen::backend::{Nesting, push_decimal, to_steps};
use epure_pen::conformance::{self, Sink};
use epure_pen::kurbo::{PathEl, Point, Shape, Size};
use epure_pen::{Color, Dash, Device, Error, Fill, Pen, Stroke, TextStyle, font};

#[test]
fn decimals_have_no_exponent_trailing_zero_or_negative_zero() {
    let cases = [
        (1e-7, "0"),
        (-0.0004, "0"),
        (-0.05, "-0.05"),
        (12.3456, "12.346"),
        (100.0, "100"),
        (5_412_345.678, "5412345.678"),
    ];
    for (value, expected) in cases {
        let mut text = String::new();
        push_decimal(&mut text, value, 3);
        assert_eq!(text, expected);
    }
}

#[test]
fn steps_are_rounded_and_bounded() {
    assert_eq!(
        to_steps(Point::new(1.006, -1.006), 100.0).unwrap(),
        [101, -101]
    );
    assert!(matches!(
        to_steps(Point::new(1e30, 0.0), 100.0),
        Err(Error::Limit(_))
    ));
}

#[test]
fn colours_go_to_the_ink_of_their_hue() {
    let inks = [Color::BLACK, Color::rgb(220, 0, 0), Color::rgb(0, 0, 220)];
    let device = Device::new(Size::new(10.0, 10.0), 0.1).with_inks(&inks);
    assert_eq!(device.ink_for(Color::rgb(150, 150, 150)), Some(0));
    assert_eq!(device.ink_for(Color::rgb(255, 120, 110)), Some(1));
    assert_eq!(device.ink_for(Color::rgb(20, 40, 160)), Some(2));
}

#[test]
fn an_odd_dash_pattern_alternates_ink_and_gap() {
    let stroke = Stroke::default().with_dash(Dash::Pattern(vec![2.0]));
    assert_eq!(stroke.dash_lengths(), [2.0, 2.0]);
}

#[test]
fn clips_and_groups_must_nest() {
    let mut nesting = Nesting::default();
    nesting.begin_group().unwrap();
    nesting.begin_clip().unwrap();
    assert!(nesting.end_group().is_err());
    nesting.end_clip().unwrap();
    assert!(nesting.finish().is_err());
    nesting.end_group().unwrap();
    nesting.finish().unwrap();
    assert!(matches!(nesting.begin_clip(), Err(Error::Finished)));
}

#[test]
fn measures_enclose_the_outlines() {
    let style = TextStyle::new(Color::BLACK, 10.0);
    let text = "Température Изолинии −5 µm²";
    let (metrics, ink) = (
        font::measure(text, &style),
        font::outline(text, &style).bounding_box(),
    );
    assert!(ink.x1 <= metrics.width() && ink.x1 > metrics.width() - 1.0);
    assert!((ink.y1 - metrics.ascent()).abs() < 0.05);
    assert!((ink.y0 + metrics.descent()).abs() < 0.05);
    assert_eq!(font::printable(text, &style), text);
    assert_eq!(font::printable("a\u{3}等", &style), "a□□");
}

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    None,
    DrawsNothing,
    FakesFills,
    SkipsChecks,
    DropsWriteErrors,
}

struct Faulty(Sink, Device, Nesting, Fault);

impl Pen for Faulty {
    fn device(&self) -> &Device {
        &self.1
    }

    fn stroke(&mut self, path: &[PathEl], style: &Stroke) -> Result<(), Error> {
        self.2.check_drawing()?;
        if self.3 != Fault::SkipsChecks {
            self.1.check_stroke(path, style)?;
        }
        match self.3 {
            Fault::DrawsNothing => {}
            Fault::DropsWriteErrors => drop(write!(self.0, "{path:?}")),
            _ => write!(self.0, "{path:?}")?,
        }
        Ok(())
    }

    fn fill(&mut self, _: &[PathEl], _: &Fill) -> Result<(), Error> {
        match self.3 {
            Fault::FakesFills => Ok(()),
            _ => self.1.require(epure_pen::Feature::Fills),
        }
    }

    fn finish(&mut self) -> Result<(), Error> {
        self.2.finish()
    }
}

#[test]
fn the_suite_passes_a_sound_pen_and_names_each_fault() {
    let verdict = |fault| {
        let device = Device::new(Size::new(100.0, 100.0), 0.1);
        conformance::check(|sink| Ok(Faulty(sink, device.clone(), Nesting::default(), fault)))
            .map_or_else(|violation| violation.to_string(), |()| "sound".into())
    };
    assert_eq!(verdict(Fault::None), "sound");
    assert!(verdict(Fault::DrawsNothing).contains("comes out as \"blank\""));
    assert!(verdict(Fault::FakesFills).contains("without opaque fills"));
    assert!(verdict(Fault::SkipsChecks).contains("without curves"));
    assert!(verdict(Fault::DropsWriteErrors).contains("failure to write"));
}
