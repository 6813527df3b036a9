//! Where an output goes, and in which format.

use std::fmt;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use epure_formats::phrase;

use super::Format;
use crate::options::{Link, Named};
use crate::{Error, Mention, Task};

/// Where one output of a job goes.
///
/// A path converts into a file in the format of its extension. A [`Format`] converts into bytes in
/// memory, which [`Report::bytes`](crate::Report::bytes) gives.
pub struct Target {
    pub(super) name: String,
    pub(super) sink: Sink,
    /// The file that it is, or leads to.
    pub(super) place: Option<PathBuf>,
    format: Option<Format>,
}

pub(super) enum Sink {
    File(PathBuf),
    Memory,
    Port(PathBuf, Link),
    Writer(Box<dyn Write + Send>),
}

impl Target {
    /// A stream, which is written as the work goes, so that a failure may leave it incomplete.
    /// The `name` appears in messages, and its extension gives the format.
    pub fn writer(name: impl Into<String>, writer: impl Write + Send + 'static) -> Self {
        Self {
            name: name.into(),
            sink: Sink::Writer(Box::new(writer)),
            place: None,
            format: None,
        }
    }

    /// A stream that leads to the file at `path`, and so is refused if that is an input or another
    /// output.
    pub fn writer_to(
        path: impl Into<PathBuf>,
        name: impl Into<String>,
        writer: impl Write + Send + 'static,
    ) -> Self {
        Self {
            place: Some(path.into()),
            ..Self::writer(name, writer)
        }
    }

    /// The device on a serial port, which gets the drawing once that is complete.
    pub(crate) fn port(path: &Path, format: Format, link: &Link) -> Self {
        Self {
            sink: Sink::Port(path.to_owned(), link.clone()),
            ..Self::from(path).with_format(format)
        }
    }

    /// Writes this format, whatever the name.
    #[must_use]
    pub fn with_format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// The path, if it is written by that name.
    pub(crate) fn file(&self) -> Option<&Path> {
        match &self.sink {
            Sink::File(path) => Some(path),
            _ => None,
        }
    }

    /// Its format in a job of this kind. `fallback` serves where the name does not tell.
    pub(crate) fn format(&self, task: Task, fallback: Option<Format>) -> Result<Format, Error> {
        let fits = |format: &Format| task.contents().contains(&format.content());
        let named = Format::of_extension(self.name.as_ref());
        // GeoJSON often goes by the plainer extension.
        let geojson = (named == Some(Format::Json)).then_some(Format::GeoJson);
        let likeliest = [
            self.format,
            named.filter(fits),
            fallback,
            geojson.filter(fits),
            named,
        ];
        let choices = Format::list(task.contents());
        let error = match likeliest.into_iter().flatten().next() {
            Some(format) if fits(&format) => return Ok(format),
            Some(format) => {
                let job = Mention::Job(task.name());
                Error::options(phrase![job, format!(" does not write .{format}")])
                    .with_remedy(format!("it writes {choices}"))
            }
            None => Error::options("the name does not tell the format").with_remedy(phrase![
                "give ",
                Mention::Option("format"),
                format!(", or one of the extensions {choices}"),
            ]),
        };
        Err(error.in_file(&self.name))
    }
}

impl<P: AsRef<Path>> From<P> for Target {
    fn from(path: P) -> Self {
        Self {
            name: path.as_ref().display().to_string(),
            sink: Sink::File(path.as_ref().to_owned()),
            place: Some(path.as_ref().to_owned()),
            format: None,
        }
    }
}

impl From<Format> for Target {
    fn from(format: Format) -> Self {
        Self {
            name: format!("the .{format} in memory"),
            sink: Sink::Memory,
            place: None,
            format: Some(format),
        }
    }
}

impl fmt::Debug for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Target").field(&self.name).finish()
    }
}

/// Bytes that can still be reached once an output has taken their writer.
#[derive(Debug, Clone, Default)]
pub(super) struct Buffer(Arc<Mutex<Vec<u8>>>);

impl Buffer {
    pub fn take(&self) -> Vec<u8> {
        std::mem::take(&mut self.bytes())
    }

    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
