//! The one error type of every pen.

use crate::Feature;

/// Why a call on a [`Pen`](crate::Pen) failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The output could not be written.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// The call needs a feature that the device did not declare.
    #[error("the device has no {0}; draw through the adapter of epure-render")]
    Unsupported(Feature),
    /// An argument makes no sense: a coordinate that is not finite, a negative width, a group
    /// ended before it began.
    #[error("cannot draw: {0}")]
    Invalid(String),
    /// The drawing is larger than the device, or a stated limit, allows.
    #[error("{0}")]
    Limit(String),
    /// The pen was used after [`finish`](crate::Pen::finish).
    #[error("the drawing is already finished")]
    Finished,
    /// A failure of a back end's own.
    #[error(transparent)]
    Other(Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Shorthand for [`Error::Invalid`].
    pub fn invalid(cause: impl Into<String>) -> Self {
        Self::Invalid(cause.into())
    }
}
