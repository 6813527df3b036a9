//! Why a job ends early, with the option that helps.

use std::fmt::{self, Display};
use std::io;

use epure_formats::note::escaped;
use epure_formats::phrase;

use crate::{ErrorKind, Mention, Note, Phrase};

/// What stopped a job.
///
/// It prints as one sentence that names the file, the cause and the way out.
pub struct Error(Box<Details>);

struct Details {
    kind: ErrorKind,
    problem: Phrase,
    remedy: Option<Phrase>,
    /// Lines that show the place of the fault.
    excerpt: Option<String>,
    notes: Vec<Note>,
}

impl Error {
    /// The class of the error.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong, and where.
    pub fn problem(&self) -> &Phrase {
        &self.0.problem
    }

    /// The way out.
    pub fn remedy(&self) -> Option<&Phrase> {
        self.0.remedy.as_ref()
    }

    /// The notes that were made before the failure, which often explain it.
    pub fn notes(&self) -> &[Note] {
        &self.0.notes
    }

    /// The whole message, with each option as `spelling` writes it, and no control character but
    /// line ends.
    pub fn spell(&self, spelling: &dyn Fn(&Mention) -> String) -> String {
        let mut words = self.problem().spell(spelling);
        if let Some(remedy) = self.remedy() {
            // It may quote a column whose name spans lines.
            words = format!("{words}; {}", remedy.spell(spelling).replace('\n', " "));
        }
        for line in self.0.excerpt.iter().flat_map(|lines| lines.split('\n')) {
            words = format!("{words}\n  {line}");
        }
        escaped(&words)
    }

    fn new(kind: ErrorKind, problem: impl Into<Phrase>) -> Self {
        Self(Box::new(Details {
            kind,
            problem: problem.into(),
            remedy: None,
            excerpt: None,
            notes: Vec::new(),
        }))
    }

    /// The options make no sense.
    pub(crate) fn options(problem: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Options, problem)
    }

    /// The data is bad, or does not hold what was asked for.
    pub(crate) fn data(problem: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Data, problem)
    }

    /// A port or a pty has gone. That is never a reader that has had enough, whatever the `cause`.
    pub(crate) fn line_failed(cause: &io::Error) -> Self {
        let kind = ErrorKind::Io(io::ErrorKind::ConnectionAborted);
        Self::new(kind, format!("the line failed ({cause})"))
    }

    pub(crate) fn with_remedy(mut self, remedy: impl Into<Phrase>) -> Self {
        self.0.remedy = Some(remedy.into());
        self
    }

    pub(crate) fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn with_notes(mut self, notes: Vec<Note>) -> Self {
        self.0.notes = notes;
        self
    }

    pub(crate) fn in_file(mut self, file: impl Display) -> Self {
        self.0.problem = phrase![format!("{file}: "), self.0.problem];
        self
    }

    /// An error in `formula`, with the formula under it and carets at the fault.
    pub(crate) fn in_formula(formula: &str, error: &epure_formula::Error) -> Self {
        let Some(pointer) = error.pointer(formula) else {
            return match error {
                epure_formula::Error::TooLong => Self::data(error.to_string()),
                _ => Self::options(error.to_string()),
            };
        };
        let mut explained = Self::data(error.to_string());
        explained.0.excerpt = Some(pointer);
        match error {
            epure_formula::Error::UnknownName { name, .. } => explained.with_remedy(phrase![
                "give it one with ",
                Mention::setting("param", format!("{name}=1")),
                ", or see the functions in the help of ",
                Mention::Job("curve"),
            ]),
            _ => explained,
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(&Mention::to_string))
    }
}

/// The sentence too, since this is what a `main` that returns the error prints.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} ({:?})", self.kind())
    }
}

impl std::error::Error for Error {}

/// Names the file in the errors of crates that know nothing of files.
pub(crate) trait About<T> {
    fn about(self, file: impl Display) -> Result<T, Error>;
}

impl<T, E: Into<Error>> About<T> for Result<T, E> {
    fn about(self, file: impl Display) -> Result<T, Error> {
        self.map_err(|error| match error.into() {
            error if error.kind() == ErrorKind::Options => error,
            error => error.in_file(file),
        })
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        let kind = ErrorKind::Io(error.kind());
        match error.kind() {
            io::ErrorKind::StorageFull => Self::new(kind, "the disk is full")
                .with_remedy("free some space, or write elsewhere"),
            _ => Self::new(kind, error.to_string()),
        }
    }
}

impl From<epure_dataset::Error> for Error {
    fn from(error: epure_dataset::Error) -> Self {
        let mut converted = Self::new(error.kind(), error.problem().clone());
        converted.0.remedy = error.remedy().cloned();
        converted.with_notes(error.notes().to_vec())
    }
}

impl From<epure_formats::Error> for Error {
    fn from(error: epure_formats::Error) -> Self {
        epure_dataset::Error::from(error).into()
    }
}

impl From<epure_iso::Error> for Error {
    fn from(error: epure_iso::Error) -> Self {
        match error {
            epure_iso::Error::TooManyLevels { extreme, .. } if extreme.abs() >= 999.0 => {
                let nodata = Mention::setting("nodata", format!("{extreme:?}"));
                Self::data(error.to_string()).with_remedy(phrase![nodata, " does that"])
            }
            epure_iso::Error::Periodic { .. } => Self::data(error.to_string())
                .with_remedy(phrase!["give ", Mention::setting("period", "none")]),
            epure_iso::Error::Parameter { .. } => Self::options(error.to_string()),
            _ => Self::data(error.to_string()),
        }
    }
}

impl From<epure_pen::Error> for Error {
    fn from(error: epure_pen::Error) -> Self {
        match error {
            epure_pen::Error::Io(error) => error.into(),
            _ => Self::data(error.to_string()),
        }
    }
}

impl From<epure_render::Error> for Error {
    fn from(error: epure_render::Error) -> Self {
        match error {
            epure_render::Error::Pen(error) => error.into(),
            epure_render::Error::Fillings { areas, entries, .. } => {
                crate::colors::miscounted_fillings(areas, entries)
            }
            epure_render::Error::PageTooSmall { needed, .. } => {
                let page = Mention::setting("page", format!("{}x{}", needed.width, needed.height));
                let remedy = phrase![
                    "give ",
                    page,
                    ", or a larger ",
                    Mention::Option("map_scale")
                ];
                Self::data(error.to_string()).with_remedy(remedy)
            }
            epure_render::Error::LevelNames { levels, names, .. } => {
                crate::colors::miscounted_names(levels, names)
            }
            _ => Self::data(error.to_string()),
        }
    }
}

macro_rules! from_bad_data {
    ($($error:ty),*) => {$(
        impl From<$error> for Error {
            fn from(error: $error) -> Self {
                Self::data(error.to_string())
            }
        }
    )*};
}

from_bad_data!(
    epure_formula::Error,
    epure_globe::Error,
    epure_hull3d::Error,
    epure_mesh::Error,
    epure_volume::Error
);
