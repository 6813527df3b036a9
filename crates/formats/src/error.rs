//! The one error type of this crate.

use std::fmt::{self, Display};
use std::io;

use crate::note::{Mention, Phrase};
use crate::text::printable;

/// Why a file could not be read or written.
///
/// It prints as one sentence that names the file, the line or byte, the cause and the way out.
/// Control characters from the file or its name never reach that sentence.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(Box<Details>);

/// The class of an [`Error`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The operating system refused, for this reason.
    Io(io::ErrorKind),
    /// The file is damaged, or does not hold what was asked for.
    Invalid,
    /// The file can be read in several ways, and an option must choose.
    Ambiguous,
    /// The format, or a part of it, is not one that this crate handles.
    Unsupported,
    /// One of the [`limits`](crate::limits) would be passed.
    Limit,
}

#[derive(Debug, Clone)]
struct Details {
    kind: ErrorKind,
    file: String,
    line: Option<usize>,
    byte: Option<u64>,
    cause: String,
    remedy: Option<Phrase>,
    aside: Option<&'static str>,
}

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The name of the file, which is empty if there is none.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The offset of the byte at fault.
    pub fn byte(&self) -> Option<u64> {
        self.0.byte
    }

    /// What is wrong, and where: the sentence without its remedy.
    pub fn problem(&self) -> Phrase {
        printable(&self.0.problem()).into()
    }

    /// What to do about it.
    pub fn remedy(&self) -> Option<&Phrase> {
        self.0.remedy.as_ref()
    }

    /// The whole sentence, with each option as `spelling` writes it.
    pub fn spell(&self, spelling: &dyn Fn(&Mention) -> String) -> String {
        self.0.spell(spelling)
    }

    /// Names the file, for an error that came from a bare writer.
    #[must_use]
    pub fn in_file(mut self, file: impl Display) -> Self {
        self.0.file = file.to_string();
        self
    }

    /// `cause` is a clause in lower case, without a full stop.
    #[cold]
    pub(crate) fn new(kind: ErrorKind, file: impl Display, cause: impl Display) -> Self {
        Self(Box::new(Details {
            kind,
            file: file.to_string(),
            line: None,
            byte: None,
            cause: cause.to_string(),
            remedy: None,
            aside: None,
        }))
    }

    pub(crate) fn reading(file: impl Display, error: &io::Error) -> Self {
        let failed = Self::from_system(file, "cannot be read", error);
        match error.kind() {
            io::ErrorKind::NotFound => failed.with_remedy("check the name and the folder"),
            io::ErrorKind::IsADirectory => failed.with_remedy("name a file inside it"),
            io::ErrorKind::PermissionDenied => failed.with_remedy("check its permissions"),
            _ => failed,
        }
    }

    pub(crate) fn writing(file: impl Display, error: &io::Error) -> Self {
        if let Some(own) = error.get_ref().and_then(|it| it.downcast_ref::<Self>()) {
            return Self(own.0.clone()).in_file(file);
        }
        let failed = Self::from_system(file, "cannot be written", error);
        match error.kind() {
            io::ErrorKind::NotFound => failed.with_remedy("create its folder first"),
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                failed.with_remedy("free some space, or write elsewhere")
            }
            io::ErrorKind::FileTooLarge => {
                failed.with_remedy("raise the limit on the size of files, or write elsewhere")
            }
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                failed.with_remedy("check the permissions, or write elsewhere")
            }
            io::ErrorKind::IsADirectory => failed.with_remedy("name a file inside it"),
            _ => failed,
        }
    }

    fn from_system(file: impl Display, what: &str, error: &io::Error) -> Self {
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        Self::new(
            ErrorKind::Io(error.kind()),
            file,
            format_args!("{what} ({reason})"),
        )
    }

    pub(crate) fn at_line(mut self, line: usize) -> Self {
        self.0.line = Some(line);
        self
    }

    /// For rows that are no lines of the file.
    pub(crate) fn without_line(mut self) -> Self {
        self.0.line = None;
        self
    }

    pub(crate) fn at_byte(mut self, byte: u64) -> Self {
        self.0.byte = Some(byte);
        self
    }

    /// Adds the way out, as a command in lower case: "save it again".
    #[cold]
    pub(crate) fn with_remedy(mut self, remedy: impl Into<Phrase>) -> Self {
        self.0.remedy = Some(remedy.into());
        self
    }

    /// Adds words for callers of this crate alone, which only `Display` shows.
    pub(crate) fn with_aside(mut self, aside: &'static str) -> Self {
        self.0.aside = Some(aside);
        self
    }
}

impl Details {
    fn problem(&self) -> String {
        let mut text = match (self.line, self.byte) {
            (Some(line), _) => format!("{}, line {line}", self.file),
            (None, Some(byte)) => format!("{}, byte {byte}", self.file),
            (None, None) => self.file.clone(),
        };
        if !text.is_empty() {
            text.push_str(": ");
        }
        text + &self.cause
    }

    fn spell(&self, spelling: &dyn Fn(&Mention) -> String) -> String {
        let mut text = self.problem();
        if let Some(remedy) = &self.remedy {
            text.push_str("; ");
            text.push_str(&remedy.spell(spelling));
        }
        printable(&text)
    }
}

impl Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(&Mention::to_string))?;
        self.aside.map_or(Ok(()), |aside| write!(f, " ({aside})"))
    }
}
