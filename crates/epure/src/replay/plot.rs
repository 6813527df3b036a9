//! Reads a stream in either language into a recording.

use std::io::{BufRead, BufReader, Cursor, Read};
use std::path::PathBuf;

use epure_formats::phrase;
use epure_hpgl::{Handling, Reader};
use epure_pen::Color;
use epure_pen::kurbo::Rect;
use epure_render::adapter::Recording;
use epure_tek4014::SCREEN;

use crate::options::{Language, Named};
use crate::{Error, Mention, Source};

/// Any text spells a few instructions by chance, among more kinds of unknown ones than this.
const MOST_UNKNOWN_KINDS: usize = 30;
/// A plot of up to so many bytes is kept, in case it has to be read again with another scaling.
const MOST_KEPT: usize = 1 << 22;

/// How to read a stream.
pub(super) struct Reading<'a> {
    pub language: Option<Language>,
    /// The plotter, as earlier plots have left it.
    pub plotter: &'a mut Reader,
    /// Unless there are none, HP-GL is also drawn with these.
    pub pens: &'a [Color],
    pub infers_scaling: bool,
}

/// A stream that has been read.
pub(super) struct Plot {
    pub language: Language,
    pub recording: Recording,
    /// The same, drawn with the pens that were given.
    pub inked: Option<Recording>,
    /// What must show, in millimetres.
    pub area: Rect,
    /// How far the plot was turned to suit its paper, in radians.
    pub rotation: f64,
    /// The parameters of the `SC` that was put in the place of a lost one.
    pub inferred_scaling: Option<[f64; 4]>,
    pub handling: Handling,
    /// What was not understood, and how often.
    pub skipped: Vec<(String, usize)>,
}

impl Plot {
    pub fn read(source: Source, reading: Reading<'_>) -> Result<Self, Error> {
        let path = PathBuf::from(source.name());
        let (mut rest, mut head) = (source.stream()?, Vec::new());
        rest.by_ref()
            .take(Language::HEAD as u64)
            .read_to_end(&mut head)?;
        let is_guess = reading.language.is_none() && Language::of_extension(&path).is_none();
        let language = match reading.language {
            Some(language) => language,
            None if head.is_empty() => return Err(Error::data("the file is empty")),
            None => Language::of(&head, &path)?,
        };
        let stream = BufReader::new(Cursor::new(head).chain(rest));
        let mut plot = Self {
            language,
            recording: Recording::new(SCREEN),
            inked: None,
            area: Rect::ZERO,
            rotation: 0.0,
            inferred_scaling: None,
            handling: Handling::default(),
            skipped: Vec::new(),
        };
        match language {
            Language::Hpgl => plot.read_hpgl(stream, reading)?,
            Language::Tek => plot.read_tek(stream)?,
        }
        if is_guess && language == Language::Hpgl && plot.skipped.len() > MOST_UNKNOWN_KINDS {
            return Err(Language::neither());
        }
        let ink = plot.recording.bounds().ok_or_else(|| {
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
        plot.area = if language == Language::Tek {
            ink.union(SCREEN.to_rect())
        } else {
            ink
        };
        Ok(plot)
    }

    fn read_tek(&mut self, stream: impl BufRead) -> Result<(), Error> {
        let mut reader = epure_tek4014::Reader::new();
        feed(stream, |bytes| reader.feed(bytes, &mut self.recording))?;
        reader.flush(&mut self.recording)?;
        self.skipped = owned(reader.skipped());
        Ok(())
    }

    fn read_hpgl(&mut self, stream: impl BufRead, reading: Reading<'_>) -> Result<(), Error> {
        let (reader, pens) = (reading.plotter, reading.pens);
        let at_start = reader.clone();
        let kept = self.record_hpgl(stream, reader, pens)?;
        self.skipped = owned(reader.skipped());
        (self.rotation, self.handling) = (reader.rotation(), reader.handling().clone());
        if let Some(bytes) = kept.filter(|_| reading.infers_scaling)
            && let Some(ranges) = reader.lost_scaling()
        {
            self.record_hpgl(&bytes[..], &mut at_start.with_scaling(ranges), pens)?;
            self.inferred_scaling = Some(ranges);
        }
        Ok(())
    }

    /// Makes the recordings. Returns the bytes, unless there are too many to keep.
    fn record_hpgl(
        &mut self,
        stream: impl BufRead,
        reader: &mut Reader,
        pens: &[Color],
    ) -> Result<Option<Vec<u8>>, Error> {
        self.recording = Recording::new(SCREEN);
        self.inked = (!pens.is_empty()).then(|| Recording::new(SCREEN));
        let mut inker = reader.clone().with_pens(pens);
        let mut plotters = vec![(reader, &mut self.recording)];
        plotters.extend(self.inked.as_mut().map(|inked| (&mut inker, inked)));
        let mut kept = Some(Vec::new());
        feed(stream, |bytes| {
            kept.take_if(|kept| kept.len() > MOST_KEPT);
            kept.iter_mut().for_each(|kept| kept.extend(bytes));
            (plotters.iter_mut()).try_for_each(|(reader, pen)| reader.feed(bytes, *pen).map(drop))
        })?;
        for (reader, pen) in plotters {
            reader.finish(pen)?;
        }
        Ok(kept)
    }
}

fn owned<'a>(skipped: impl Iterator<Item = (&'a str, usize)>) -> Vec<(String, usize)> {
    Vec::from_iter(skipped.map(|(name, count)| (name.to_owned(), count)))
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
