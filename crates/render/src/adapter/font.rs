//! The stroke font: Newstroke (CC0), with the glyphs mended that its crate gets wrong.

use epure_pen::TextMetrics;
use kurbo::{Affine, Point};
use vector_text_core::Renderer;
use vector_text_newstroke::NewstrokeRenderer;

use super::lines::Lines;

/// Height of a capital, in font units.
const CAP_HEIGHT: f64 = 21.0;
/// Font units to the em. Capitals are then as tall as those of the outline font.
const EM: f64 = CAP_HEIGHT / 0.729;
/// The crate counts y downwards, with the baseline here.
const BASELINE: f64 = 9.0;
/// Newstroke is a wide face; narrowed, it sets little longer than the outline font.
const NARROWING: f64 = 0.85;

/// The strokes of one character in font units, y up, from the left end of its baseline.
#[derive(Clone, Debug, Default, PartialEq)]
struct Glyph {
    strokes: Vec<Vec<Point>>,
    advance: f64,
}

impl Glyph {
    fn of(character: char) -> Self {
        if let Some(parts) = parts(character) {
            return parts.iter().fold(Self::default(), Self::with_part);
        }
        Self::stored(character).unwrap_or_else(Self::empty_box)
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
        (advance > 0.0 || !strokes.is_empty()).then_some(Self { strokes, advance })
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

fn is_covered(character: char) -> bool {
    matches!(character,
        ' '..='~'
        | '\u{a0}'..='\u{17f}' // Western and Central European
        | 'ƒ' | 'Ơ' | 'ơ' | 'Ư' | 'ư' | 'Ș'..='ț'
        | '\u{370}'..='\u{4ff}' // Greek and Cyrillic
        | '\u{1e00}'..='\u{1eff}' // further accents, Vietnamese among them
        | '\u{2000}'..='\u{22ff}' // punctuation, scripts, currencies, arrows, mathematics
    )
}

/// The crate forgets the vertical offset of every glyph that is a raised, lowered or upturned
/// copy of another. This is that offset.
fn lift(character: char) -> f64 {
    match character {
        'ª' | 'º' | '¹' | '²' | '³' | '⁰' | 'ⁱ' | '⁴'..='ⁿ' => 13.0,
        '₀'..='₎' | 'ₐ'..='ₔ' => -6.0,
        '¡' | '¿' | 'э' | 'ӭ' => 14.0,
        'Э' | 'Ӭ' | '‘' | '“' | '⁎' | '∀' | '∇' | '∋' | '∌' => 21.0,
        '‿'
        | '↓'
        | '↘'..='↚'
        | '↡'
        | '↧'
        | '↲'..='↵'
        | '↽'
        | '⇁'..='⇃'
        | '⇊'
        | '⇍'
        | '⇐'
        | '⇓'
        | '⇘'
        | '⇙'
        | '⇟'
        | '⇠'
        | '⇣'
        | '⇤'
        | '⇦'
        | '⇩'
        | '⇲'
        | '⇷'
        | '⇺'
        | '∐'
        | '∓'
        | '∧'
        | '∩'
        | '∵'
        | '≂' => 16.0,
        _ => 0.0,
    }
}

/// Characters that the crate leaves blank or incomplete, spelt as others, each with its kerning.
fn parts(character: char) -> Option<Vec<(char, f64)>> {
    let fraction = |above, below| vec![(above, 0.0), ('/', -6.0), (below, -6.0)];
    let stressed = |capital| vec![('\'', 0.0), (capital, -3.0)];
    let with_caron = |letter| vec![(letter, 0.0), ('’', -3.0)];
    let run = |text: &str| text.chars().map(|part| (part, 0.0)).collect();
    Some(match character {
        '¼' => fraction('¹', '₄'),
        '½' => fraction('¹', '₂'),
        '¾' => fraction('³', '₄'),
        '⅓' => fraction('¹', '₃'),
        '⅔' => fraction('²', '₃'),
        'Ά' => stressed('Α'),
        'Έ' => stressed('Ε'),
        'Ή' => stressed('Η'),
        'Ί' => stressed('Ι'),
        'Ό' => stressed('Ο'),
        'Ύ' => stressed('Υ'),
        'Ώ' => stressed('Ω'),
        'ď' => with_caron('d'),
        'ľ' => with_caron('l'),
        '↔' => vec![('←', 0.0), ('→', -26.0)],
        '↕' => vec![('↑', 0.0), ('↓', -12.0)],
        '∛' => vec![('³', 0.0), ('√', -14.0)],
        '∜' => vec![('⁴', 0.0), ('√', -14.0)],
        '∄' => vec![('∃', 0.0), ('/', -20.0)],
        'ģ' => vec![('g', 0.0), ('‘', -14.0), ('\u{2009}', 0.0)],
        'Ђ' => run("ђ"),
        'ΐ' => vec![('ϊ', 0.0), ('\'', -10.0)],
        'ΰ' => vec![('ϋ', 0.0), ('\'', -15.0), ('\u{2009}', 0.0)],
        'ℓ' => run("l"),
        'Ĳ' => run("IJ"),
        'ĳ' => run("ij"),
        'ŉ' => run("’n"),
        '…' => run("..."),
        '℃' => run("°C"),
        '℉' => run("°F"),
        '№' => run("Nº"),
        '™' => run("(TM)"),
        '\u{2126}' => run("Ω"),
        '\u{212a}' => run("K"),
        '\u{212b}' => run("Å"),
        '\u{202f}' => run("\u{2009}"),
        '\t' => run(" "),
        _ => return None,
    })
}

/// The room that `text` takes with an em of `size`.
pub(super) fn measure(text: &str, size: f64) -> TextMetrics {
    let (mut width, mut top, mut bottom) = (0.0, 0.0_f64, 0.0_f64);
    for glyph in text.chars().map(Glyph::of) {
        width += glyph.advance;
        for point in glyph.strokes.iter().flatten() {
            (top, bottom) = (top.max(point.y), bottom.min(point.y));
        }
    }
    let unit = size / EM;
    TextMetrics::new(width * NARROWING * unit, top * unit, bottom.abs() * unit)
}

/// The strokes of `text`, set from the origin with an em of `size` and then transformed.
pub(super) fn strokes(text: &str, size: f64, transform: Affine) -> Lines {
    let mut place = transform.pre_scale_non_uniform(NARROWING * size / EM, size / EM);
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
