//! Reads a stream in either language into a recording.

use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::PathBuf;

use epure_formats::phrase;
use epure_pen::kurbo::Rect;
use epure_render::adapter::Recording;
use epure_tek4014::SCREEN;

use crate::options::{Language, Named};
use crate::{Error, Mention, Source};

/// Bytes that are looked at to tell the language.
const HEAD: u64 = 1 << 16;
/// Any text spells a few instructions by chance, among more kinds of unknown ones than this.
const MOST_UNKNOWN_KINDS: usize = 30;

/// A stream that has been read.
pub(super) struct Plot {
    pub language: Language,
    pub recording: Recording,
    /// What must show, in millimetres.
    pub area: Rect,
    /// How far the plot was turned to suit its paper, in radians.
    pub rotation: f64,
    /// What was not understood, and how often.
    pub skipped: Vec<(String, usize)>,
}

impl Plot {
    pub fn read(source: Source, language: Option<Language>) -> Result<Self, Error> {
        let path = PathBuf::from(source.name());
        let (mut rest, mut head) = (source.stream()?, Vec::new());
        rest.by_ref().take(HEAD).read_to_end(&mut head)?;
        let is_guess = language.is_none() && Language::of_extension(&path).is_none();
        let language = match language.or_else(|| Language::of(&head, &path)) {
            Some(language) => language,
            None if head.is_empty() => return Err(Error::data("the file is empty")),
            None => return Err(Language::neither()),
        };
        let stream = BufReader::new(Cursor::new(head).chain(rest));
        let mut recording = Recording::new(SCREEN);
        let owned = |(name, count): (&str, usize)| (name.to_owned(), count);
        let (skipped, rotation): (Vec<_>, _) = match language {
            Language::Hpgl => {
                let mut reader = epure_hpgl::Reader::new();
                feed(stream, |bytes| reader.feed(bytes, &mut recording))?;
                reader.finish(&mut recording)?;
                (reader.skipped().map(owned).collect(), reader.rotation())
            }
            Language::Tek => {
                let mut reader = epure_tek4014::Reader::new();
                feed(stream, |bytes| reader.feed(bytes, &mut recording))?;
                reader.flush(&mut recording)?;
                (reader.skipped().map(owned).collect(), 0.0)
            }
        };
        if is_guess && language == Language::Hpgl && skipped.len() > MOST_UNKNOWN_KINDS {
            return Err(Language::neither());
        }
        let ink = recording.bounds().ok_or_else(|| {
            let cause = match language {
                Language::Hpgl => " (no PD or LB, or only with a white pen or none, as after SP0)",
                Language::Tek => "",
            };
            let problem = format!("read as {}, it draws nothing{cause}", language.title());
            let option = Mention::Option("language");
            Error::data(problem)
                .with_remedy(phrase!["if that is the wrong language, give ", option])
        })?;
        // A screen is shown whole, so that a picture keeps its place on it.
        let area = if language == Language::Tek {
            ink.union(SCREEN.to_rect())
        } else {
            ink
        };
        Ok(Self {
            language,
            recording,
            area,
            rotation,
            skipped,
        })
    }
}

/// Passes the stream to a reader. A file cannot be answered, so the reader's events are dropped.
fn feed<Events>(
    mut stream: impl BufRead,
    mut reader: impl FnMut(&[u8]) -> Result<Events, epure_pen::Error>,
) -> Result<(), Error> {
    loop {
        let bytes = stream.fill_buf()?;
        let count = bytes.len();
        if count == 0 {
            return Ok(());
        }
        reader(bytes)?;
        stream.consume(count);
    }
}
