//! The one error type of this crate.

use std::{fmt, io};

use epure_formats::note::{Mention, Note, Phrase};
use epure_formats::phrase;

/// Why a file gives no dataset.
///
/// It prints as one sentence that names the file, the cause and the way out.
#[derive(Debug)]
pub struct Error(Box<Details>);

/// The class of an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The options make no sense, in themselves or for this kind of data.
    Options,
    /// The data is damaged, too large, or does not hold what was asked for.
    Data,
    /// The operating system refused, for this reason.
    Io(io::ErrorKind),
}

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    cause: Phrase,
    remedy: Option<Phrase>,
    notes: Vec<Note>,
}

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong, and where.
    pub fn problem(&self) -> &Phrase {
        &self.0.cause
    }

    /// The way out.
    pub fn remedy(&self) -> Option<&Phrase> {
        self.0.remedy.as_ref()
    }

    /// The notes that were made before the failure, which often explain it.
    pub fn notes(&self) -> &[Note] {
        &self.0.notes
    }

    /// `cause` is a clause in lower case. `file` is empty if none is at fault.
    pub(crate) fn new(kind: ErrorKind, file: &str, cause: impl Into<Phrase>) -> Self {
        let colon = if file.is_empty() { "" } else { ": " };
        Self(Box::new(Details {
            kind,
            cause: phrase![file, colon, cause],
            remedy: None,
            notes: Vec::new(),
        }))
    }

    pub(crate) fn options(file: &str, cause: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Options, file, cause)
    }

    pub(crate) fn data(file: &str, cause: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Data, file, cause)
    }

    pub(crate) fn of_grid(file: &str, error: &epure_iso::Error) -> Self {
        match error {
            epure_iso::Error::Parameter { .. } => Self::options("", error.to_string()),
            _ => Self::data(file, error.to_string()),
        }
    }

    pub(crate) fn with_remedy(mut self, remedy: impl Into<Phrase>) -> Self {
        self.0.remedy = Some(remedy.into());
        self
    }

    pub(crate) fn with_notes(mut self, notes: Vec<Note>) -> Self {
        self.0.notes = notes;
        self
    }
}

impl From<epure_formats::Error> for Error {
    fn from(error: epure_formats::Error) -> Self {
        Self(Box::new(Details {
            kind: match error.kind() {
                epure_formats::ErrorKind::Io(kind) => ErrorKind::Io(kind),
                _ => ErrorKind::Data,
            },
            cause: error.problem(),
            remedy: error.remedy().cloned(),
            notes: Vec::new(),
        }))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut sentence = self.problem().clone();
        if let Some(remedy) = self.remedy() {
            sentence = phrase![sentence, "; ", remedy.clone()];
        }
        let words = sentence.spell(&Mention::to_string);
        f.write_str(&words.replace(char::is_control, " "))
    }
}

impl std::error::Error for Error {}
