//! How a run ends early.

use std::fmt::Display;
use std::io;

use epure::{ErrorKind, Mention};

use crate::flags;

/// What stopped the command, in words that name flags.
#[derive(Debug)]
pub enum Failure {
    /// The flags make no sense: exit status 2.
    Usage(String),
    /// The input is bad, or a file cannot be read or written: exit status 1.
    Input(String),
    /// The user stopped a job on a port: exit status 130.
    Interrupted(String),
    /// The program in a terminal failed with this exit status, as has been said.
    Program(u8),
    /// Whoever read our output has had enough, which is no error.
    ClosedPipe,
}

impl Failure {
    /// A failure of the system with this file.
    pub fn with_file(file: impl Display, error: io::Error) -> Self {
        match epure::Error::from(error).into() {
            Self::Input(message) => Self::Input(format!("{file}: {message}")),
            other => other,
        }
    }
}

impl From<epure::Error> for Failure {
    fn from(error: epure::Error) -> Self {
        Self::spelled(&error, &flags::spelling)
    }
}

impl Failure {
    pub fn spelled(error: &epure::Error, spelling: &dyn Fn(&Mention) -> String) -> Self {
        let message = error.spell(spelling);
        match error.kind() {
            ErrorKind::Options => Self::Usage(message),
            ErrorKind::Io(io::ErrorKind::BrokenPipe) => Self::ClosedPipe,
            ErrorKind::Io(io::ErrorKind::Interrupted) => Self::Interrupted(message),
            _ => Self::Input(message),
        }
    }
}
