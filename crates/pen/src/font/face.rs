//! One face of a font file.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use kurbo::{Affine, BezPath, Point, Rect};
use ttf_parser::{GlyphId, OutlineBuilder, Permissions, Tag, name_id};

use super::kerning;

/// Why a font cannot be used.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FontError {
    /// The bytes are of another format.
    #[error("it is not a TrueType or OpenType font")]
    NotAFont,
    /// The file is cut short or damaged, has no such face, or holds nothing that can be drawn.
    #[error("the font cannot be used: {0}")]
    Unusable(String),
    /// The face may not or cannot be put in a document.
    #[error("the font {family} cannot be embedded: {cause}")]
    #[non_exhaustive]
    NotEmbeddable {
        /// The name of the face's family.
        family: String,
        /// Why not.
        cause: String,
    },
}

impl From<FontError> for crate::Error {
    fn from(error: FontError) -> Self {
        Self::Other(Box::new(error))
    }
}

/// One weight and slant of a typeface, with TrueType or CFF outlines. Clones share their bytes, and
/// only they are equal.
#[derive(Clone)]
pub struct Face(Arc<Shared>);

struct Shared {
    bytes: Cow<'static, [u8]>,
    index: u32,
    family: String,
    name: String,
    is_bold: bool,
    is_italic: bool,
    has_cff: bool,
    /// What its licence forbids, if anything that matters here.
    ban: Option<&'static str>,
    /// A layout measures the same few characters many times over.
    glyphs: Mutex<BTreeMap<char, Option<Glyph>>>,
    pairs: Mutex<BTreeMap<[GlyphId; 2], f64>>,
}

/// Lengths are in ems.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Glyph {
    pub id: GlyphId,
    pub advance: f64,
    pub ink: Option<Rect>,
}

impl Face {
    /// Reads a `.ttf` or `.otf` file, or the face of a collection that has this `index`, from 0. A
    /// variable font gives its default instance.
    ///
    /// # Errors
    /// If the bytes hold no such face, or it has no outlines or no map from Unicode.
    pub fn new(bytes: impl Into<Cow<'static, [u8]>>, index: u32) -> Result<Self, FontError> {
        Self::named_by(bytes.into(), index, name_id::FAMILY)
    }

    /// `kind` is that of the name which is taken for the family's.
    pub(super) fn named_by(
        bytes: Cow<'static, [u8]>,
        index: u32,
        kind: u16,
    ) -> Result<Self, FontError> {
        let unusable = |cause: &str| FontError::Unusable(cause.into());
        let face = ttf_parser::Face::parse(&bytes, index).map_err(|error| match error {
            _ if bytes.starts_with(b"wOF") => unusable("it is packed for the web, as WOFF"),
            ttf_parser::FaceParsingError::UnknownMagic => FontError::NotAFont,
            other => unusable(&other.to_string()),
        })?;
        let (tables, mut records) = (face.tables(), face.raw_face().table_records.into_iter());
        if records.any(|it| u64::from(it.offset) + u64::from(it.length) > bytes.len() as u64) {
            return Err(unusable("its file is cut short"));
        }
        if face.raw_face().table(Tag::from_bytes(b"CFF2")).is_some() {
            return Err(unusable(
                "it is variable with CFF2 outlines, and its static edition is needed",
            ));
        }
        if tables.hmtx.is_none() || (tables.glyf.is_none() && tables.cff.is_none()) {
            return Err(unusable("it has neither TrueType nor CFF outlines"));
        }
        if !(tables.cmap.iter().flat_map(|cmap| cmap.subtables)).any(|map| map.is_unicode()) {
            return Err(unusable("it has no map from Unicode to its glyphs"));
        }
        let family = name(&face, kind).unwrap_or_else(|| "Unnamed".into());
        let shared = Shared {
            index,
            name: name(&face, name_id::POST_SCRIPT_NAME).unwrap_or_else(|| family.clone()),
            family,
            is_bold: face.is_bold(),
            is_italic: face.is_italic() || face.is_oblique(),
            has_cff: tables.cff.is_some(),
            ban: tables.os2.and_then(ban),
            glyphs: Mutex::default(),
            pairs: Mutex::default(),
            bytes,
        };
        Ok(Self(Arc::new(shared)))
    }

    /// The name of its family, such as `Liberation Sans`.
    pub fn family(&self) -> &str {
        &self.0.family
    }

    /// Its own PostScript name, such as `LiberationSans-Bold`.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Whether it is the bold of its family.
    pub fn is_bold(&self) -> bool {
        self.0.is_bold
    }

    /// Whether it is italic or oblique.
    pub fn is_italic(&self) -> bool {
        self.0.is_italic
    }

    /// Whether its outlines are CFF, rather than TrueType.
    pub fn has_cff(&self) -> bool {
        self.0.has_cff
    }

    /// Checks that its maker allows a subset of it in a document.
    ///
    /// # Errors
    /// [`FontError::NotEmbeddable`] if not.
    pub fn check_embedding(&self) -> Result<(), FontError> {
        self.0.ban.map_or(Ok(()), |ban| Err(self.refusal(ban)))
    }

    pub(super) fn refusal(&self, cause: impl fmt::Display) -> FontError {
        let (family, cause) = (self.family().into(), cause.to_string());
        FontError::NotEmbeddable { family, cause }
    }

    pub(super) fn source(&self) -> (&[u8], u32) {
        (&self.0.bytes, self.0.index)
    }

    /// This only finds the tables, and is quick.
    fn parsed(&self) -> Option<ttf_parser::Face<'_>> {
        let (bytes, index) = self.source();
        ttf_parser::Face::parse(bytes, index).ok()
    }

    pub(super) fn glyph(&self, character: char) -> Option<Glyph> {
        remembered(&self.0.glyphs, character, || {
            let face = self.parsed()?;
            let id = face.glyph_index(character)?;
            let ems = |units: f64| units / f64::from(face.units_per_em());
            let ink = face.glyph_bounding_box(id).map(|ink| {
                let sides = [ink.x_min, ink.y_min, ink.x_max, ink.y_max];
                let [x0, y0, x1, y1] = sides.map(|side| ems(side.into()));
                Rect::new(x0, y0, x1, y1)
            });
            let advance = ems(face.glyph_hor_advance(id)?.into());
            // Some fonts keep blank places for letters that they do not have.
            let is_real = id.0 != 0 && (ink.is_some() || !character.is_alphanumeric());
            (is_real && !character.is_control()).then_some(Glyph { id, advance, ink })
        })
    }

    /// What to add to the advance of the first of two glyphs, in ems.
    pub(super) fn kerning(&self, pair: [GlyphId; 2]) -> f64 {
        remembered(&self.0.pairs, pair, || {
            self.parsed().map_or(0.0, |face| {
                kerning::between(&face, pair) / f64::from(face.units_per_em())
            })
        })
    }

    /// Adds the outline of a glyph to `path`. `place` takes ems to the page.
    pub(super) fn trace(&self, id: GlyphId, place: Affine, path: &mut BezPath) {
        if let Some(face) = self.parsed() {
            let place = place.pre_scale(1.0 / f64::from(face.units_per_em()));
            let mut tracer = Tracer {
                path: BezPath::new(),
                place,
            };
            if face.outline_glyph(id, &mut tracer).is_some() {
                path.extend(tracer.path);
            }
        }
    }
}

impl PartialEq for Face {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Face {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Face").field(&self.name()).finish()
    }
}

fn remembered<K: Ord, V: Copy>(memo: &Mutex<BTreeMap<K, V>>, key: K, find: impl Fn() -> V) -> V {
    let mut memo = memo.lock().unwrap_or_else(PoisonError::into_inner);
    *memo.entry(key).or_insert_with(find)
}

/// The name of this kind, in English if there is a choice.
fn name(face: &ttf_parser::Face<'_>, kind: u16) -> Option<String> {
    let names = face.names().into_iter().filter(|it| it.name_id == kind);
    let names = names.filter_map(|it| match it.is_unicode() {
        true => it.to_string(),
        false => (it.name.is_ascii()).then(|| String::from_utf8_lossy(it.name).into()),
    });
    let names = names.filter(|it: &String| !it.is_empty() && !it.contains(char::is_control));
    names.min_by_key(|name| !name.is_ascii())
}

fn ban(table: ttf_parser::os2::Table<'_>) -> Option<&'static str> {
    if table.permissions() == Some(Permissions::Restricted) {
        Some("its licence forbids embedding")
    } else if !table.is_outline_embedding_allowed() {
        Some("its licence allows only bitmaps to be embedded")
    } else {
        (!table.is_subsetting_allowed()).then_some("its licence forbids embedding a subset")
    }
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
