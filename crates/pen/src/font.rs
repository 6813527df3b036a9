//! The outline font that back ends with real text share: DejaVu Sans Condensed, regular and bold.
//!
//! Text is set one glyph a character, without kerning or ligatures, so that what is measured here
//! is what every renderer draws.

use std::sync::LazyLock;

use kurbo::{Affine, BezPath, Point};
use ttf_parser::{Face, GlyphId, OutlineBuilder};

use crate::{TextMetrics, TextStyle};

/// The font's family name.
pub const FAMILY: &str = "DejaVu Sans Condensed";

/// What stands for a character that cannot be shown.
const BOX: char = '\u{25a1}';

fn file(bold: bool) -> &'static [u8] {
    if bold {
        dejavu::sans_condensed::bold()
    } else {
        dejavu::sans_condensed::regular()
    }
}

fn face(bold: bool) -> &'static Face<'static> {
    static FACES: LazyLock<[Face<'static>; 2]> = LazyLock::new(|| {
        [false, true].map(|bold| Face::parse(file(bold), 0).expect("the embedded font is sound"))
    });
    &FACES[usize::from(bold)]
}

/// The character that is drawn for `character`, and its glyph.
fn glyph(face: &Face<'_>, character: char) -> (char, GlyphId) {
    let character = if character == '\t' { ' ' } else { character };
    match face.glyph_index(character) {
        Some(id) if !character.is_control() && id.0 != 0 => (character, id),
        _ => (BOX, face.glyph_index(BOX).unwrap_or_default()),
    }
}

fn millimetres_per_unit(face: &Face<'_>, style: &TextStyle) -> f64 {
    style.size() / f64::from(face.units_per_em())
}

fn advance(face: &Face<'_>, id: GlyphId) -> f64 {
    f64::from(face.glyph_hor_advance(id).unwrap_or(0))
}

/// `text` as it is drawn: with a box for each control character and each that the font lacks.
pub fn printable(text: &str, style: &TextStyle) -> String {
    let face = face(style.is_bold());
    text.chars().map(|each| glyph(face, each).0).collect()
}

/// The room that `text` takes.
pub fn measure(text: &str, style: &TextStyle) -> TextMetrics {
    let face = face(style.is_bold());
    let (mut width, mut top, mut bottom) = (0.0, 0, 0);
    for character in text.chars() {
        let (_, id) = glyph(face, character);
        width += advance(face, id);
        if let Some(ink) = face.glyph_bounding_box(id) {
            top = top.max(ink.y_max);
            bottom = bottom.min(ink.y_min);
        }
    }
    let unit = millimetres_per_unit(face, style);
    let descent = f64::from(bottom.unsigned_abs());
    TextMetrics::new(width * unit, f64::from(top) * unit, descent * unit)
}

/// The outlines of `text`, from the start of its baseline, to be filled under the non-zero rule.
pub fn outline(text: &str, style: &TextStyle) -> BezPath {
    let face = face(style.is_bold());
    let mut tracer = Tracer {
        path: BezPath::new(),
        place: Affine::scale(millimetres_per_unit(face, style)),
    };
    for character in text.chars() {
        let (_, id) = glyph(face, character);
        face.outline_glyph(id, &mut tracer);
        tracer.place = tracer.place.pre_translate((advance(face, id), 0.0).into());
    }
    tracer.path
}

/// A TrueType file of the regular or bold face with only the glyphs for `characters`.
#[cfg(feature = "subset")]
pub fn subset(
    characters: impl IntoIterator<Item = char>,
    bold: bool,
) -> Result<Vec<u8>, crate::Error> {
    use allsorts::subset::{CmapTarget, SubsetProfile};

    fn failed(cause: impl std::fmt::Display) -> crate::Error {
        crate::Error::Other(format!("cannot subset the font: {cause}").into())
    }

    let glyphs = characters
        .into_iter()
        .map(|each| glyph(face(bold), each).1.0);
    let mut glyphs: Vec<u16> = glyphs.chain([0]).collect();
    glyphs.sort_unstable();
    glyphs.dedup();
    let font = allsorts::binary::read::ReadScope::new(file(bold))
        .read::<allsorts::font_data::FontData<'_>>()
        .map_err(failed)?;
    let tables = font.table_provider(0).map_err(failed)?;
    allsorts::subset::subset(
        &tables,
        &glyphs,
        &SubsetProfile::Minimal,
        CmapTarget::Unicode,
    )
    .map_err(failed)
}

struct Tracer {
    path: BezPath,
    place: Affine,
}

impl Tracer {
    fn at(&self, x: f32, y: f32) -> Point {
        self.place * Point::new(x.into(), y.into())
    }
}

impl OutlineBuilder for Tracer {
    fn move_to(&mut self, x: f32, y: f32) {
        self.path.move_to(self.at(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.path.line_to(self.at(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.path.quad_to(self.at(x1, y1), self.at(x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.path
            .curve_to(self.at(x1, y1), self.at(x2, y2), self.at(x, y));
    }

    fn close(&mut self) {
        self.path.close_path();
    }
}
