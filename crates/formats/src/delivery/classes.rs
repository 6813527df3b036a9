//! The classes of lidar points.

use std::fmt;
use std::str::FromStr;

use crate::note::grouped;
use crate::{Error, ErrorKind, text};

/// Those that LAS defines.
const NAMES: [(u8, &str); 20] = [
    (0, "never classified"),
    (1, "unclassified"),
    (2, "ground"),
    (3, "low vegetation"),
    (4, "medium vegetation"),
    (5, "high vegetation"),
    (6, "building"),
    (7, "low noise"),
    (8, "key point"),
    (9, "water"),
    (10, "rail"),
    (11, "road"),
    (12, "overlap"),
    (13, "guard wire"),
    (14, "conductor"),
    (15, "tower"),
    (16, "insulator"),
    (17, "bridge deck"),
    (18, "high noise"),
    (20, "ignored ground"),
];

/// A choice of lidar points. It parses from a number, a name such as `ground`, or `all`.
///
/// Points that are marked as withheld are never chosen.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// The class with this number.
    Number(u8),
    /// Every class but those of noise, 7 and 18.
    All,
}

impl From<u8> for Class {
    fn from(number: u8) -> Self {
        Self::Number(number)
    }
}

impl FromStr for Class {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let word = text.trim().to_lowercase();
        let name = word.replace(['-', '_'], " ");
        let named = NAMES.iter().find(|it| it.1 == name).map(|it| it.0);
        let number = word.parse().ok().or(named).map(Self::Number);
        number
            .or((word == "all").then_some(Self::All))
            .ok_or_else(|| {
                let cause = format!("\"{}\" is no class", text::excerpt(text));
                Error::new(ErrorKind::Invalid, "", cause)
                    .with_remedy("give a number up to 255, a name such as ground or water, or all")
            })
    }
}

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::All => f.write_str("all"),
        }
    }
}

/// The classes that were taken from a lidar cloud.
///
/// It is displayed as `2 (ground): 8,159 of 73,403 points`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Classes {
    pub(super) numbers: Vec<u8>,
    pub(super) chosen: usize,
    pub(super) total: usize,
}

impl Classes {
    /// Their numbers, ascending.
    pub fn numbers(&self) -> &[u8] {
        &self.numbers
    }
}

impl fmt::Display for Classes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [chosen, total] = [self.chosen, self.total].map(grouped);
        let numbers = match self.numbers.is_empty() {
            true => "none".into(),
            false => listed(&self.numbers),
        };
        write!(f, "{numbers}: {chosen} of {total} points")
    }
}

/// As in `2 (ground), 64`.
pub(super) fn listed(numbers: &[u8]) -> String {
    let label = |number: &u8| match NAMES.iter().find(|it| it.0 == *number) {
        Some((_, name)) => format!("{number} ({name})"),
        None => number.to_string(),
    };
    Vec::from_iter(numbers.iter().map(label)).join(", ")
}
