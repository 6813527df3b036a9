//! What a file says about a feature.

use std::fmt;

use crate::note::rounded;
use crate::text;

/// The value of one column for one feature: a text, a number, or a number as it was typed.
///
/// It prints as a label would show it: on one line, and with long fractions rounded.
#[derive(Debug, Clone, PartialEq)]
pub struct Attribute {
    text: Option<Box<str>>,
    number: Option<f64>,
}

impl Attribute {
    /// The number, unless it is stored as text.
    pub fn number(&self) -> Option<f64> {
        self.number
    }

    /// The text as the file has it, unless it is stored as a number.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// Nothing, for a text that is blank.
    pub(super) fn of_text(text: &str) -> Option<Self> {
        (!text.trim().is_empty()).then(|| Self {
            text: Some(text.into()),
            number: None,
        })
    }

    pub(super) fn of_real(number: f64) -> Option<Self> {
        number.is_finite().then_some(Self {
            text: None,
            number: Some(number),
        })
    }

    /// An identifier may have more digits than a real number keeps.
    pub(super) fn of_integer(number: i64) -> Self {
        Self {
            text: (number.unsigned_abs() >= 1 << 53).then(|| number.to_string().into()),
            number: Some(number as f64),
        }
    }

    /// A cell of a table, whose spelling is kept: `007`, `12.50`.
    pub(super) fn of_cell(text: &str, number: Option<f64>) -> Option<Self> {
        let number = number.filter(|it| it.is_finite());
        match Self::of_text(text) {
            Some(cell) => Some(Self { number, ..cell }),
            None => Self::of_real(number?),
        }
    }

    /// The number, also where it is stored as text.
    pub(crate) fn as_number(&self) -> Option<f64> {
        let quoted = || text::number(self.text()?.trim()).filter(|it| it.is_finite());
        self.number.or_else(quoted)
    }
}

impl fmt::Display for Attribute {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// A fraction that is spelt with more characters was written by a program.
        const TYPED: usize = 12;
        let is_noisy = |text: &str| text.len() > TYPED && text::number(text) == self.number;
        match (self.text(), self.number) {
            (Some(text), Some(number)) if number.fract() != 0.0 && is_noisy(text) => {
                f.write_str(&rounded(number))
            }
            (Some(text), _) => f.write_str(text::printable(text).trim()),
            (None, Some(number)) if (1e6..1e16).contains(&number.abs()) => write!(f, "{number:.0}"),
            (None, number) => f.write_str(&rounded(number.unwrap_or_default())),
        }
    }
}
