//! The crate's error type.

use std::ops::Range;

use crate::{MAX_FAMILY, MAX_LENGTH, MAX_SAMPLES};

/// Why a formula or a parameter was refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text breaks the grammar, or nests deeper than [`MAX_DEPTH`](crate::MAX_DEPTH).
    #[error("at character {} of the formula, {reason}", span.start + 1)]
    #[non_exhaustive]
    Syntax {
        /// What is wrong.
        reason: String,
        /// The characters at fault, counted from 0.
        span: Range<usize>,
    },
    /// A name is no variable, constant, function or parameter.
    #[error("at character {} of the formula, `{name}` has no meaning", span.start + 1)]
    #[non_exhaustive]
    UnknownName {
        /// The name.
        name: String,
        /// Its characters, counted from 0.
        span: Range<usize>,
    },
    /// The text is longer than [`MAX_LENGTH`].
    #[error("the formula is longer than the limit of {MAX_LENGTH} characters")]
    TooLong,
    /// A parameter's name or values are unusable.
    #[error("{reason}")]
    #[non_exhaustive]
    Parameter {
        /// What is wrong.
        reason: String,
    },
    /// A family has more than [`MAX_FAMILY`] members.
    #[error("the family has more than the limit of {MAX_FAMILY} members; take a longer step")]
    FamilyTooLarge,
    /// A grid has more than [`MAX_SAMPLES`] values, or more than memory holds.
    #[error(
        "{columns} x {rows} samples do not fit in memory or in the limit of {MAX_SAMPLES}; take fewer"
    )]
    #[non_exhaustive]
    TooManySamples {
        /// The columns asked for.
        columns: usize,
        /// The rows asked for.
        rows: usize,
    },
}

impl Error {
    /// The characters of the formula that are at fault, counted from 0.
    pub fn span(&self) -> Option<Range<usize>> {
        match self {
            Self::Syntax { span, .. } | Self::UnknownName { span, .. } => Some(span.clone()),
            _ => None,
        }
    }

    /// Two lines for a terminal: the part of `formula` around the fault, and carets under it.
    pub fn pointer(&self, formula: &str) -> Option<String> {
        const CONTEXT: usize = 36;
        let span = self.span()?;
        let (first, length) = (
            span.start.saturating_sub(CONTEXT),
            span.len().clamp(1, CONTEXT),
        );
        let indent = span.start - first;
        let shown = formula.chars().skip(first).take(indent + length + CONTEXT);
        let shown: String = shown
            .map(|c| if c.is_control() { ' ' } else { c })
            .collect();
        Some(format!(
            "{shown}\n{}{}",
            " ".repeat(indent),
            "^".repeat(length)
        ))
    }

    pub(crate) fn syntax(reason: impl Into<String>, span: Range<usize>) -> Self {
        Self::Syntax {
            reason: reason.into(),
            span,
        }
    }

    pub(crate) fn parameter(reason: impl Into<String>) -> Self {
        Self::Parameter {
            reason: reason.into().replace(char::is_control, " "),
        }
    }
}
