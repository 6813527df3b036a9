//! Pieces of the messages about tables.

use std::fmt::Display;

use crate::{Error, ErrorKind};

/// An error whose file is named later.
pub(super) fn invalid(cause: impl Display) -> Error {
    Error::new(ErrorKind::Invalid, "", cause)
}

pub(super) fn ambiguous(cause: impl Display) -> Error {
    Error::new(ErrorKind::Ambiguous, "", cause)
}

pub(super) fn rows(count: usize) -> String {
    format!("{count} row{}", if count == 1 { "" } else { "s" })
}
