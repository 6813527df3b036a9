//! The font that the options name.

#[cfg(feature = "fonts")]
mod catalogue;
#[cfg(feature = "fonts")]
mod fallback;
#[cfg(feature = "fonts")]
mod names;

use std::io::Read;
use std::path::Path;

use epure_formats::phrase;
use epure_pen::font::{Face, Font, FontError};
use epure_pen::kurbo::Size;
use epure_pen::{Device, Feature, Recorder};

use crate::error::About;
use crate::job::Run;
use crate::options::Theme;
use crate::{Error, Format, Mention, Note, Source};

/// Several times the largest font there is. It stops the reading of a file that has no end.
const MAX_BYTES: u64 = 1 << 29;
/// The most missing characters that a note spells out.
const MOST_LISTED: usize = 8;

/// A font that was asked for.
#[derive(Debug, Clone)]
pub(crate) struct Chosen {
    pub font: Font,
    /// The family that is not installed, and whose widths this one has.
    stands_for: Option<&'static str>,
    #[cfg(feature = "fonts")]
    fallback: Option<std::sync::Arc<fallback::Fallback>>,
}

impl From<Font> for Chosen {
    fn from(font: Font) -> Self {
        Self {
            font,
            stands_for: None,
            #[cfg(feature = "fonts")]
            fallback: None,
        }
    }
}

/// The font of an installed family, or of a `.ttf`, `.otf` or `.ttc` file, as the option `font`
/// finds it. Give it to a back end's `with_font`.
///
/// Arial, Helvetica and a few more stand for any installed family of the same widths. A character
/// that the built-in font lacks too comes from any installed face. Without the feature `fonts`,
/// only a file can be named, and it gives only its first face.
///
/// # Errors
/// If there is no such family or file, or it is no usable font.
pub fn find_font(name: impl AsRef<Path>) -> Result<Font, Error> {
    Ok(find(name.as_ref())?.font)
}

#[cfg(feature = "fonts")]
use catalogue::find;

#[cfg(not(feature = "fonts"))]
fn find(name: &Path) -> Result<Chosen, Error> {
    if !name.exists() {
        let error = Error::options("there is no such font file").in_file(name.display());
        return Err(error.with_remedy("to name a family, build with the feature `fonts`"));
    }
    Ok(Font::new(read_face(name.into(), 0)?).into())
}

fn read_face(source: Source, index: u32) -> Result<Face, Error> {
    let (name, mut bytes) = (source.name().to_owned(), Vec::new());
    let mut stream = source.stream().about(&name)?.take(MAX_BYTES);
    stream.read_to_end(&mut bytes).about(&name)?;
    let face = Face::new(bytes, index);
    // Many a variable font has its thinnest weight for a default.
    #[cfg(feature = "fonts")]
    let face = face.and_then(|face| face.with_weight(fontdb::Weight::NORMAL.0));
    face.map_err(|error| {
        let error = Error::data(error.to_string()).in_file(name);
        error.with_remedy("name a .ttf, .otf or .ttc file, or an installed family")
    })
}

fn not_embeddable(error: FontError) -> Error {
    let remedy = phrase!["choose another with ", Mention::Option("font")];
    Error::data(error.to_string()).with_remedy(phrase![remedy, ", or draw a PNG"])
}

impl Run<'_> {
    /// Finds the font, if one is named and an output will show it.
    pub fn choose_font(&mut self) -> Result<(), Error> {
        let options = self.options;
        let Some(name) = options.figure.font.as_deref() else {
            return Ok(());
        };
        let formats = self.outputs.formats();
        let embeds = formats.contains(&Format::Pdf) || formats.contains(&Format::Svg);
        let is_bare = self.task.takes("bare") && options.figure.bare;
        if !self.task.takes("font") || is_bare || !(embeds || formats.contains(&Format::Png)) {
            return Ok(());
        }
        if !embeds && options.device.theme == Some(Theme::Phosphor) {
            self.note_unused(&["font"], " on a tube, which letters in strokes");
            return Ok(());
        }
        let chosen = match self.stand_ins.iter().any(|(known, _)| known == name) {
            true => Font::new(read_face(self.take_source(name), 0)?).into(),
            false => find(name)?,
        };
        if embeds {
            let face = chosen.font.regular();
            face.check_embedding().map_err(not_embeddable)?;
        }
        self.font = Some(chosen);
        Ok(())
    }

    /// The font to draw in.
    pub fn font(&self) -> Font {
        let chosen = self.font.as_ref();
        chosen.map(|it| it.font.clone()).unwrap_or_default()
    }

    /// A pen to fit a page with, if the font is not the one whose widths `fit_page` assumes.
    pub fn font_gauge(&self, limit: Size) -> Option<Recorder> {
        let device = Device::new(limit, 0.02).with_features(Feature::ALL);
        Some(Recorder::new(device).with_font(self.font.as_ref()?.font.clone()))
    }

    pub fn summarise_font(&mut self) {
        if let Some(chosen) = &self.font {
            let face = chosen.font.regular();
            let mut text = face.family().to_owned();
            for (has, word) in [(face.is_bold(), " Bold"), (face.is_italic(), " Italic")] {
                text.extend(has.then_some(word));
            }
            if let Some(asked) = chosen.stands_for {
                text += &format!(", for {asked}, which has the same widths");
            }
            #[cfg(feature = "fonts")]
            for family in chosen.fallback.iter().flat_map(|it| it.families()) {
                text += &format!("; some characters from {family}");
            }
            (self.summary.add_row("Font", text)).set_field("font", face.family());
        }
    }

    /// Tells of the characters that were drawn as boxes, once for each kind of lettering.
    pub fn note_missing(&mut self, missing: &[char], is_stroked: bool) {
        if missing.is_empty() {
            return;
        }
        let named = |&each: &char| match each.is_control() || each.is_whitespace() {
            true => format!("U+{:04X}", u32::from(each)),
            false => format!("{each} (U+{:04X})", u32::from(each)),
        };
        let mut list = Vec::from_iter(missing.iter().take(MOST_LISTED).map(named)).join(", ");
        if missing.len() > MOST_LISTED {
            list += &format!(" and {} more", missing.len() - MOST_LISTED);
        }
        let font = match is_stroked {
            true => "the stroke font".to_owned(),
            false => format!("the font {}", self.font().regular().family()),
        };
        let text = format!("{font} has no glyph for {list}, and a box is drawn instead");
        let note = Note::new("missing-glyphs", text);
        let note = note.with_fact("characters", String::from_iter(missing));
        let note = note.with_remedy(match is_stroked {
            true => phrase!["use other characters"],
            false if self.font.is_some() => {
                phrase![
                    "install a font that has them, or name its file with ",
                    Mention::Option("font")
                ]
            }
            false => phrase!["name a font that has them with ", Mention::Option("font")],
        });
        if !self.notes.contains(&note) {
            self.note(note);
        }
    }
}
