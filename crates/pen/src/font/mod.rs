//! Outline fonts, for back ends with real text.
//!
//! A [`Font`] is made from the bytes of TrueType or OpenType files. The default one, DejaVu Sans
//! Condensed, is built in, and also supplies the characters that another lacks. Text is set one
//! glyph a character, kerned and without ligatures, so that what is measured is what is drawn.
//!
//! ```
//! use epure_pen::font::{Face, Font};
//! use epure_pen::{Color, TextStyle};
//!
//! # let bytes = dejavu::serif::regular().to_vec();
//! let serif = Font::new(Face::new(bytes, 0)?);
//! let width = |text| serif.measure(text, &TextStyle::new(Color::BLACK, 4.0)).width();
//! assert!(width("AV") < width("A") + width("V"));
//! # Ok::<(), epure_pen::font::FontError>(())
//! ```

mod face;
mod kerning;
mod lettering;
mod run;
mod scripts;
#[cfg(feature = "subset")]
mod subset;
#[cfg(feature = "subset")]
mod variable;

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::{Arc, OnceLock};

use kurbo::BezPath;

pub use face::{Face, FontError};
pub use lettering::Lettering;
pub use run::Run;

use crate::{TextMetrics, TextStyle};

/// The family name of the built-in font.
pub const FAMILY: &str = "DejaVu Sans Condensed";

/// Bits of the index of a face within its font.
const BOLD: usize = 1;
const ITALIC: usize = 2;

/// A regular face, and the bold and italic ones that go with it. Where one of those is not given,
/// the regular one is thickened or slanted. Clones share their bytes.
#[derive(Clone, Debug, Default)]
pub struct Font {
    faces: [Option<Face>; 4],
    fallback: Option<Fallback>,
}

#[derive(Clone)]
struct Fallback(Arc<dyn Fn(char) -> Option<Face> + Send + Sync + RefUnwindSafe>);

impl fmt::Debug for Fallback {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("Fallback")
    }
}

impl Font {
    /// A font with only this face.
    pub fn new(regular: Face) -> Self {
        Self::default().with(0, regular)
    }

    /// Adds the bold face.
    #[must_use]
    pub fn with_bold(self, face: Face) -> Self {
        self.with(BOLD, face)
    }

    /// Adds the italic face.
    #[must_use]
    pub fn with_italic(self, face: Face) -> Self {
        self.with(ITALIC, face)
    }

    /// Adds the bold italic face.
    #[must_use]
    pub fn with_bold_italic(self, face: Face) -> Self {
        self.with(BOLD | ITALIC, face)
    }

    /// Sets where to get a character that neither these faces nor the built-in ones have. `find`
    /// is asked whenever one is measured or drawn, and must give clones of the same face each time.
    #[must_use]
    pub fn with_fallback(
        mut self,
        find: impl Fn(char) -> Option<Face> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        self.fallback = Some(Fallback(Arc::new(find)));
        self
    }

    fn with(mut self, index: usize, face: Face) -> Self {
        self.faces[index] = Some(face);
        self
    }

    /// The face of ordinary text.
    pub fn regular(&self) -> &Face {
        self.faces[0].as_ref().unwrap_or_else(|| built_in(0))
    }

    /// The room that `text` takes.
    pub fn measure(&self, text: &str, style: &TextStyle) -> TextMetrics {
        let runs = run::set(self, text, style, &mut |_| {});
        let width = runs.last().map_or(0.0, Run::end);
        match runs.iter().filter_map(Run::ink).reduce(|a, b| a.union(b)) {
            Some(ink) => TextMetrics::of_ink(width, ink),
            None => TextMetrics::new(width, 0.0, 0.0),
        }
    }

    /// The faces to try for a character, best first, each with the bits of the style that it lacks.
    fn candidates(
        &self,
        character: char,
        style: &TextStyle,
    ) -> impl Iterator<Item = (Face, usize)> {
        let wanted = BOLD * usize::from(style.is_bold()) + ITALIC * usize::from(style.is_italic());
        // A slant is imitated better than a weight.
        let order = [wanted, wanted & BOLD, wanted & ITALIC, 0].into_iter();
        let own = (order.clone()).filter_map(|index| Some((self.faces[index].clone()?, index)));
        let built_in = order.map(|index| (built_in(index).clone(), index));
        let last = (self.fallback.iter()).filter_map(move |find| Some((find.0(character)?, 0)));
        own.chain(built_in).chain(last).map(move |(face, index)| {
            let has = BOLD * usize::from(face.is_bold()) + ITALIC * usize::from(face.is_italic());
            (face, wanted & !(index | has))
        })
    }
}

/// Each is read when it is first needed.
fn built_in(index: usize) -> &'static Face {
    use dejavu::sans_condensed::{bold, bold_oblique, oblique, regular};
    static FACES: [OnceLock<Face>; 4] = [const { OnceLock::new() }; 4];
    FACES[index].get_or_init(|| {
        let file = [regular, bold, oblique, bold_oblique][index]();
        Face::new(file, 0).expect("the embedded font is sound")
    })
}

/// `text` as the built-in font draws it: with a box for each control character and each that the
/// font lacks.
pub fn printable(text: &str, style: &TextStyle) -> String {
    let runs = Lettering::default().set(text, style);
    runs.iter().map(|run| run.meaning()).collect()
}

/// The room that `text` takes in the built-in font, kerned as the back ends and [`outline`] draw it.
pub fn measure(text: &str, style: &TextStyle) -> TextMetrics {
    Font::default().measure(text, style)
}

/// The outlines of `text` in the built-in font, from the start of its baseline, to be filled under
/// the non-zero rule.
pub fn outline(text: &str, style: &TextStyle) -> BezPath {
    let runs = Lettering::default().set(text, style);
    runs.iter().flat_map(Run::outline).collect()
}

/// A TrueType file of the built-in regular or bold face with only the glyphs for `characters`.
/// It holds no kerning; [`Lettering`] tells that, for text that is to be as wide as [`measure`] says.
#[cfg(feature = "subset")]
pub fn subset(
    characters: impl IntoIterator<Item = char>,
    bold: bool,
) -> Result<Vec<u8>, crate::Error> {
    let style = TextStyle::new(crate::Color::BLACK, 1.0).with_bold(bold);
    let text = printable(&String::from_iter(characters), &style);
    Ok(built_in(BOLD * usize::from(bold)).subset(text.chars())?)
}
