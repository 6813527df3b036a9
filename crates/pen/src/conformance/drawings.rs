//! The test drawings, each in a square of 100 units that is scaled to the page.

use std::f64::consts::TAU;

use kurbo::{Affine, BezPath, Circle, Point, Shape, Size};

use crate::{
    Call, Cap, Color, Dash, Device, Feature, Fill, FillRule, Hatch, Image, Join, Stroke, TextStyle,
};

/// The test drawings that `device` declares itself fit for, by name, scaled to its page.
pub fn drawings(device: &Device) -> Vec<(&'static str, Vec<Call>)> {
    all(device.page())
        .into_iter()
        .filter(|(_, needs, _)| needs.is_none_or(|feature| device.has(feature)))
        .map(|(name, _, calls)| (name, calls))
        .collect()
}

/// Every drawing, with the feature that it needs.
pub(super) fn all(page: Size) -> Vec<(&'static str, Option<Feature>, Vec<Call>)> {
    let square = TestSquare(Affine::scale(page.min_side() / 100.0));
    let plain = |path| Call::Stroke(path, Stroke::default());
    let cross = || plain(square.line(&[(10.0, 10.0), (90.0, 90.0), (90.0, 10.0), (10.0, 90.0)]));
    let dot = square.line(&[(50.0, 50.0), (50.0, 50.0)]);
    let curves = square.0 * Circle::new((50.0, 50.0), 30.0).to_path(0.01);
    let named = [Dash::Dotted, Dash::DotDash, Dash::ShortDash, Dash::LongDash];
    let patterns = [vec![3.0, 1.0], vec![0.0, 2.0], vec![4.0, 1.0, 2.0]].map(Dash::Pattern);
    let fill = Fill::new(Color::rgb(40, 100, 180));
    let non_zero = fill.with_rule(FillRule::NonZero);
    let hatch = Hatch::new(Stroke::default(), 2.0, TAU / 8.0);
    let clip = Call::BeginClip(square.frame(), FillRule::EvenOdd);
    let group = Call::BeginGroup("Température <&\"(\\\u{1b}".into());
    vec![
        ("cross", None, vec![cross()]),
        ("rings", None, vec![plain(square.frame())]),
        (
            "dot",
            None,
            vec![Call::Stroke(dot, Stroke::new(Color::BLACK, 1.0))],
        ),
        ("long circle", None, vec![plain(square.circle(3000))]),
        ("colours and widths", None, square.styles()),
        ("curves", Some(Feature::Curves), vec![plain(curves)]),
        (
            "line styles",
            Some(Feature::LineStyles),
            square.dashed(named),
        ),
        ("dashes", Some(Feature::Dashes), square.dashed(patterns)),
        (
            "even-odd fill",
            Some(Feature::Fills),
            vec![Call::Fill(square.frame(), fill)],
        ),
        (
            "non-zero fill",
            Some(Feature::Fills),
            vec![Call::Fill(square.frame(), non_zero)],
        ),
        (
            "hatching",
            Some(Feature::Hatching),
            vec![Call::Hatch(square.frame(), hatch)],
        ),
        (
            "clip",
            Some(Feature::Clipping),
            vec![clip, cross(), Call::EndClip],
        ),
        ("images", Some(Feature::Images), square.images()),
        ("text", Some(Feature::Text), square.text()),
        (
            "group",
            Some(Feature::Groups),
            vec![group, plain(square.circle(5)), Call::EndGroup],
        ),
        (
            "two pages",
            Some(Feature::Pages),
            vec![cross(), Call::NewPage, cross()],
        ),
    ]
}

/// The square of 100 units, as the transform that takes it to the page.
struct TestSquare(Affine);

impl TestSquare {
    fn line(&self, points: &[(f64, f64)]) -> BezPath {
        let mut path = BezPath::new();
        path.move_to(points[0]);
        points[1..].iter().for_each(|&point| path.line_to(point));
        self.0 * path
    }

    /// Two closed squares, one within the other, both anticlockwise.
    fn frame(&self) -> BezPath {
        let mut path = BezPath::new();
        for (low, high) in [(20.0, 80.0), (40.0, 60.0)] {
            path.extend(self.line(&[(low, low), (high, low), (high, high), (low, high)]));
            path.close_path();
        }
        path
    }

    fn circle(&self, sides: u32) -> BezPath {
        let corner = |index: u32| {
            let (sine, cosine) = (TAU * f64::from(index) / f64::from(sides)).sin_cos();
            (50.0 + 40.0 * cosine, 50.0 + 40.0 * sine)
        };
        self.line(&(0..=sides).map(corner).collect::<Vec<_>>())
    }

    fn styles(&self) -> Vec<Call> {
        let square = Stroke::new(Color::rgb(0, 0, 200), 3.0).with_cap(Cap::Square);
        let styles = [
            Stroke::new(Color::BLACK, 0.0),
            Stroke::new(Color::rgb(200, 0, 0), 1.0),
            Stroke::new(Color::rgb(0, 140, 0), 2.0).with_cap(Cap::Butt),
            square.with_join(Join::Miter),
        ];
        self.rows(styles, 8.0)
    }

    fn dashed(&self, dashes: impl IntoIterator<Item = Dash>) -> Vec<Call> {
        let styles = dashes
            .into_iter()
            .map(|dash| Stroke::default().with_dash(dash));
        self.rows(styles, 0.0)
    }

    fn rows(&self, styles: impl IntoIterator<Item = Stroke>, peak: f64) -> Vec<Call> {
        let row =
            |(style, y)| Call::Stroke(self.line(&[(10.0, y), (50.0, y + peak), (90.0, y)]), style);
        styles
            .into_iter()
            .zip([20.0, 40.0, 60.0, 80.0])
            .map(row)
            .collect()
    }

    /// Over a line: an upright image whose top left is red and whose bottom fades out, and a smooth
    /// grey one that is turned.
    fn images(&self) -> Vec<Call> {
        let colors = [[220, 0, 0], [0, 150, 0], [0, 0, 220]];
        let row = |alpha| colors.map(|[red, green, blue]| [red, green, blue, alpha]);
        let upright = Image::new([255, 128, 0].map(row).concat(), 3);
        let greys = [0, 90, 160, 230].map(|grey| [grey, grey, grey, 255]);
        let turned = Image::new(greys.into(), 2).map(|it| it.with_smooth(true));
        let at = |x, y| self.0 * Affine::translate((x, y)).pre_scale(30.0);
        let places = [at(10.0, 50.0), at(65.0, 10.0).pre_rotate(TAU / 12.0)];
        let line = Call::Stroke(self.line(&[(25.0, 5.0), (25.0, 95.0)]), Stroke::default());
        let images = [upright, turned].into_iter().flatten().zip(places);
        let images = images.map(|(image, place)| Call::Image(image, place));
        [line].into_iter().chain(images).collect()
    }

    fn text(&self) -> Vec<Call> {
        let style = TextStyle::new(Color::BLACK, 4.0 * self.0.as_coeffs()[0]);
        let at = |x, y| Affine::translate((self.0 * Point::new(x, y)).to_vec2());
        let lines = [
            ("Température Изолинии −5 µm² 等", style, at(5.0, 90.0)),
            ("</text><b>&\"\u{3}\u{1b};PD (\\", style, at(5.0, 80.0)),
            ("Bold,   spaced", style.with_bold(true), at(5.0, 70.0)),
            ("Turned", style, at(20.0, 30.0).pre_rotate(TAU / 12.0)),
            ("Slanted", style, at(50.0, 30.0) * Affine::skew(0.4, 0.0)),
            ("Mirrored", style, at(50.0, 10.0) * Affine::FLIP_X),
        ];
        let call = |(text, style, place): (&str, _, _)| Call::Text(text.into(), style, place);
        lines.into_iter().map(call).collect()
    }
}
