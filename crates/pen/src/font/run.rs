//! Chooses a glyph for each character, and gives it its place.

use kurbo::{Affine, BezPath, Rect, Vec2};

use super::face::Glyph;
use super::{BOLD, Face, Font, ITALIC, scripts};
use crate::TextStyle;

/// What stands for a character that cannot be shown.
const BOX: char = '\u{25a1}';
/// The lean of an imitated italic: 12 degrees.
const SLANT: f64 = 0.21;
/// What an imitated bold adds to the width of a stem, in ems.
const THICKENING: f64 = 0.04;

/// Characters in a row that share a face, a size and a baseline.
#[derive(Clone, Debug)]
pub struct Run {
    face: Face,
    /// The bits of the style that the face lacks.
    imitated: usize,
    size: f64,
    origin: Vec2,
    letters: Vec<Letter>,
}

#[derive(Clone, Copy, Debug)]
struct Letter {
    meant: char,
    drawn: char,
    glyph: Glyph,
    /// In ems, after its own advance.
    kerning: f64,
}

impl Run {
    /// The face that has its glyphs.
    pub fn face(&self) -> &Face {
        &self.face
    }

    /// Its em, in millimetres.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// The start of its baseline, from that of the whole text.
    pub fn origin(&self) -> Vec2 {
        self.origin
    }

    /// Its move to its [origin](Self::origin), and its slant if it imitates an italic.
    pub fn transform(&self) -> Affine {
        let slant = if self.imitated & ITALIC == 0 {
            0.0
        } else {
            SLANT
        };
        Affine::skew(slant, 0.0).then_translate(self.origin)
    }

    /// If it imitates a bold, the width of the line to draw round its glyphs.
    pub fn thickening(&self) -> Option<f64> {
        (self.imitated & BOLD != 0).then_some(THICKENING * self.size)
    }

    /// The characters to draw, each with the ems to add to its advance.
    pub fn characters(&self) -> impl Iterator<Item = (char, f64)> {
        self.letters.iter().map(|it| (it.drawn, it.kerning))
    }

    /// The text that it stands for, which differs from its characters where a raised 3 is a ³.
    pub fn meaning(&self) -> String {
        self.letters.iter().map(|letter| letter.meant).collect()
    }

    /// Its outlines, from the start of the whole text, to be filled under the non-zero rule.
    pub fn outline(&self) -> BezPath {
        let mut path = BezPath::new();
        for (glyph, place) in self.placed() {
            self.face.trace(glyph.id, place, &mut path);
        }
        path
    }

    /// Each glyph, and the transform from its ems.
    fn placed(&self) -> impl Iterator<Item = (Glyph, Affine)> {
        let mut next = self.transform().pre_scale(self.size);
        self.letters.iter().map(move |letter| {
            let place = next;
            next = next.pre_translate((letter.glyph.advance + letter.kerning, 0.0).into());
            (letter.glyph, place)
        })
    }

    pub(super) fn end(&self) -> f64 {
        let advances = self.letters.iter().map(|it| it.glyph.advance + it.kerning);
        self.origin.x + self.size * advances.sum::<f64>()
    }

    pub(super) fn ink(&self) -> Option<Rect> {
        let boxes = self.placed();
        let boxes = boxes.filter_map(|(glyph, place)| Some(place.transform_rect_bbox(glyph.ink?)));
        let ink = boxes.reduce(|a, b| a.union(b))?;
        Some(ink.inset(self.thickening().unwrap_or(0.0) / 2.0))
    }
}

/// Sets one line of text, and tells `missing` of each character that shows as a box.
pub(super) fn set(
    font: &Font,
    text: &str,
    style: &TextStyle,
    missing: &mut dyn FnMut(char),
) -> Vec<Run> {
    let mut runs: Vec<Run> = Vec::new();
    let find = |character| {
        let mut faces = font.candidates(character, style);
        faces.find_map(|(face, imitated)| Some((letter(&face, character)?, face, imitated)))
    };
    for character in text.chars().map(|it| if it == '\t' { ' ' } else { it }) {
        let found = find(character).or_else(|| {
            missing(character);
            find(BOX)
        });
        let Some(((letter, rise), face, imitated)) = found else {
            continue;
        };
        let rise = rise * style.size();
        match runs.last_mut() {
            Some(run) if run.face == face && run.origin.y == rise => {
                if let Some(last) = run.letters.last_mut() {
                    last.kerning += face.kerning([last.glyph.id, letter.glyph.id]);
                }
                run.letters.push(letter);
            }
            last => {
                let origin = Vec2::new(last.map_or(0.0, |run| run.end()), rise);
                let least = TextStyle::LEAST_SIZE.min(style.size());
                let share = if rise == 0.0 { 1.0 } else { scripts::SIZE };
                runs.push(Run {
                    face,
                    imitated,
                    size: (share * style.size()).max(least),
                    origin,
                    letters: vec![letter],
                });
            }
        }
    }
    runs
}

/// How `face` shows a character, if it can, and how many ems above the baseline.
fn letter(face: &Face, meant: char) -> Option<(Letter, f64)> {
    let (ordinary, rise) = scripts::imitation(face, meant).unwrap_or((meant, 0.0));
    let mut choices = [Some(ordinary), twin(ordinary)].into_iter().flatten();
    let (drawn, glyph) = choices.find_map(|each| Some((each, face.glyph(each)?)))?;
    let kerning = match (meant, drawn) {
        // A thin space is a fifth of an em.
        ('\u{2009}' | '\u{202f}', ' ') => 0.2 - glyph.advance,
        _ => 0.0,
    };
    let letter = Letter {
        meant,
        drawn,
        glyph,
        kerning,
    };
    Some((letter, rise))
}

/// A character of the same look, which is better than bringing in another face.
fn twin(character: char) -> Option<char> {
    Some(match character {
        '\u{a0}' | '\u{2009}' | '\u{202f}' => ' ',
        '−' => '–',
        '\u{2010}' | '\u{2011}' => '-',
        '⋅' => '·',
        '\u{b5}' => '\u{3bc}',
        '\u{3bc}' => '\u{b5}',
        '\u{3a9}' => '\u{2126}',
        '\u{2126}' => '\u{3a9}',
        '\u{394}' => '\u{2206}',
        '\u{2206}' => '\u{394}',
        '\u{212b}' => '\u{c5}',
        _ => return None,
    })
}
