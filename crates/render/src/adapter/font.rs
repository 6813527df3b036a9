//! The stroke font: Newstroke (CC0), with the glyphs mended that its crate gets wrong.

use epure_pen::{TextMetrics, TextStyle};
use kurbo::{Affine, BezPath, PathEl, Point, Rect};
use vector_text_core::Renderer;
use vector_text_newstroke::NewstrokeRenderer;

use super::glyphs::{drawn, is_covered, lift, parts};
use super::lines::Lines;

/// Height of a capital, in font units.
const CAP_HEIGHT: f64 = 21.0;
/// Font units to the em. Capitals are then as tall as those of the outline font.
const EM: f64 = CAP_HEIGHT / 0.729;
/// The crate counts y downwards, with the baseline here.
const BASELINE: f64 = 9.0;
/// Newstroke is a wide face; narrowed, it sets little longer than the outline font.
const NARROWING: f64 = 0.85;
/// The lean of italics: 12 degrees.
const SLANT: f64 = 0.21;

/// The strokes of one character in font units, y up, from the left end of its baseline.
#[derive(Clone, Debug, Default, PartialEq)]
struct Glyph {
    strokes: Vec<Vec<Point>>,
    advance: f64,
}

impl Glyph {
    fn of(character: char) -> Self {
        Self::find(character).unwrap_or_else(Self::empty_box)
    }

    fn find(character: char) -> Option<Self> {
        if let Some(parts) = parts(character) {
            return Some(parts.iter().fold(Self::default(), Self::with_part));
        }
        Self::own(character).or_else(|| Self::stored(character))
    }

    fn own(character: char) -> Option<Self> {
        let (advance, path) = drawn(character)?;
        let mut strokes: Vec<Vec<Point>> = Vec::new();
        for element in BezPath::from_svg(path).ok()? {
            match (element, strokes.last_mut()) {
                (PathEl::LineTo(point), Some(stroke)) => stroke.push(point),
                _ => strokes.push(Vec::from_iter(element.end_point())),
            }
        }
        Some(Self { strokes, advance })
    }

    /// The crate's own glyph. It panics on high code points, so only known blocks are asked for.
    fn stored(character: char) -> Option<Self> {
        if !is_covered(character) {
            return None;
        }
        // The crate tells no advance, but it shows in how far a following bar is pushed.
        let bar = NewstrokeRenderer::render_text("|", ());
        let both = NewstrokeRenderer::render_text(&format!("{character}|"), ());
        let (own, pushed) = both.split_at_checked(both.len().checked_sub(bar.len())?)?;
        let advance = f64::from(pushed.first()?.x - bar.first()?.x);

        let mut strokes: Vec<Vec<Point>> = Vec::new();
        for vertex in own {
            let y = BASELINE - f64::from(vertex.y) + lift(character);
            let point = Point::new(f64::from(vertex.x), y);
            match strokes.last_mut() {
                Some(stroke) if vertex.pen => stroke.push(point),
                _ => strokes.push(vec![point]),
            }
        }
        // It also keeps blank places for signs that it does not have.
        let is_space = advance > 0.0 && (character.is_whitespace() || character == '\u{ad}');
        (is_space || !strokes.is_empty()).then_some(Self { strokes, advance })
    }

    fn empty_box() -> Self {
        let corners = [
            (4.0, 0.0),
            (4.0, CAP_HEIGHT),
            (18.0, CAP_HEIGHT),
            (18.0, 0.0),
            (4.0, 0.0),
        ];
        Self {
            strokes: vec![corners.map(Point::from).to_vec()],
            advance: 22.0,
        }
    }

    fn with_part(mut self, &(character, kern): &(char, f64)) -> Self {
        let part = Self::of(character);
        let shift = (self.advance + kern, 0.0);
        for stroke in part.strokes {
            self.strokes
                .push(stroke.into_iter().map(|point| point + shift).collect());
        }
        self.advance += kern + part.advance;
        self
    }
}

/// Whether `character` is drawn as itself, and not as a box.
pub(super) fn has(character: char) -> bool {
    Glyph::find(character).is_some()
}

/// From font units to millimetres.
fn scale(style: &TextStyle) -> Affine {
    let unit = style.size() / EM;
    let slant = if style.is_italic() { SLANT } else { 0.0 };
    Affine::skew(slant, 0.0).pre_scale_non_uniform(NARROWING * unit, unit)
}

/// The room that `text` takes.
pub(super) fn measure(text: &str, style: &TextStyle) -> TextMetrics {
    let (scale, mut advance, mut ink) = (scale(style), 0.0, None::<Rect>);
    for glyph in text.chars().map(Glyph::of) {
        for &point in glyph.strokes.iter().flatten() {
            let point = scale * (point + (advance, 0.0));
            ink = Some(ink.map_or(Rect::from_points(point, point), |it| it.union_pt(point)));
        }
        advance += glyph.advance;
    }
    let width = advance * NARROWING * (style.size() / EM);
    ink.map_or(TextMetrics::new(width, 0.0, 0.0), |ink| {
        TextMetrics::of_ink(width, ink)
    })
}

/// The strokes of `text`, set from the origin and then transformed.
pub(super) fn strokes(text: &str, style: &TextStyle, transform: Affine) -> Lines {
    let mut place = transform * scale(style);
    let mut lines = Lines::default();
    for glyph in text.chars().map(Glyph::of) {
        for stroke in &glyph.strokes {
            lines.start(place * stroke[0]);
            stroke.iter().for_each(|&point| lines.extend(place * point));
        }
        place = place.pre_translate((glyph.advance, 0.0).into());
    }
    lines
}
