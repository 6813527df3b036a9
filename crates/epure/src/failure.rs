//! Why a run ends early, in words that name the flag that helps.

use std::fmt::Display;
use std::io;

/// What stopped the command.
#[derive(Debug, thiserror::Error)]
pub enum Failure {
    /// The flags make no sense: exit status 2.
    #[error("{0}")]
    Usage(String),
    /// The input is bad, or a file cannot be read or written: exit status 1.
    #[error("{0}")]
    Input(String),
    /// Whoever read our output has had enough, which is no error.
    #[error("the pipe was closed")]
    ClosedPipe,
}

impl Failure {
    pub fn usage(message: impl Display) -> Self {
        Self::Usage(message.to_string())
    }

    pub fn input(message: impl Display) -> Self {
        Self::Input(message.to_string())
    }
}

/// Names the file in the errors of crates that know nothing of files.
pub trait About<T> {
    fn about(self, file: impl Display) -> Result<T, Failure>;
}

impl<T, E: Into<Failure>> About<T> for Result<T, E> {
    fn about(self, file: impl Display) -> Result<T, Failure> {
        self.map_err(|error| match error.into() {
            Failure::Input(message) => Failure::Input(format!("{file}: {message}")),
            other => other,
        })
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            io::ErrorKind::StorageFull => {
                Self::input("the disk is full; free some space, or write elsewhere")
            }
            _ => Self::input(error),
        }
    }
}

impl From<epure_formats::Error> for Failure {
    fn from(error: epure_formats::Error) -> Self {
        match error.kind() {
            epure_formats::ErrorKind::Io(io::ErrorKind::BrokenPipe) => Self::ClosedPipe,
            _ => Self::input(error),
        }
    }
}

impl From<epure_iso::Error> for Failure {
    fn from(error: epure_iso::Error) -> Self {
        match error {
            epure_iso::Error::TooManyLevels { extreme, .. } if extreme.abs() >= 999.0 => {
                Self::input(format!("{error}, with --nodata {extreme:?}"))
            }
            epure_iso::Error::Parameter { .. } => Self::usage(error),
            _ => Self::input(error),
        }
    }
}

impl From<epure_pen::Error> for Failure {
    fn from(error: epure_pen::Error) -> Self {
        match error {
            epure_pen::Error::Io(error) => error.into(),
            _ => Self::input(error),
        }
    }
}

impl From<epure_render::Error> for Failure {
    fn from(error: epure_render::Error) -> Self {
        match error {
            epure_render::Error::Pen(error) => error.into(),
            _ => Self::input(error),
        }
    }
}

impl From<epure_mesh::Error> for Failure {
    fn from(error: epure_mesh::Error) -> Self {
        Self::input(error)
    }
}
