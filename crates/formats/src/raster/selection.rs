//! How a user names one slice of a variable that has many dimensions.

use std::fmt;
use std::str::FromStr;

use crate::date::Date;
use crate::text::excerpt;
use crate::{Error, ErrorKind};

/// A place on a time axis: a step counted from 1, or the step nearest to an ISO date.
///
/// ```
/// use epure_formats::raster::Time;
///
/// assert_eq!("2".parse::<Time>()?.to_string(), "2");
/// assert!("1996-01-06T12:00".parse::<Time>().is_ok());
/// assert!("6 January".parse::<Time>().is_err());
/// # Ok::<(), epure_formats::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Time(When);

#[derive(Debug, Clone, PartialEq)]
enum When {
    /// From 1.
    Step(usize),
    /// As it was written.
    Date(String),
}

impl Time {
    /// The step, from 0, unless this is a date.
    pub(super) fn index(&self) -> Option<usize> {
        match self.0 {
            When::Step(step) => Some(step - 1),
            When::Date(_) => None,
        }
    }
}

/// The date that a user means by `text`. A month alone stands for its middle.
pub(super) fn date(text: &str) -> Option<Date> {
    Date::parse_iso(text).or_else(|| Date::parse_iso(&format!("{text}-15")))
}

impl FromStr for Time {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        match text.parse() {
            Ok(step @ 1..) => Ok(Self(When::Step(step))),
            _ if date(text).is_some() => Ok(Self(When::Date(text.to_owned()))),
            _ => Err(unreadable(text, "neither a step nor a date")
                .with_remedy("count steps from 1, or write a date as 1996-01-06T12:00")),
        }
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            When::Step(step) => step.fmt(f),
            When::Date(text) => text.fmt(f),
        }
    }
}

/// Where to cut one dimension, written `DIM=VALUE`.
///
/// `DIM` names a dimension or its coordinate. `VALUE` is a number in the coordinate's units or an
/// ISO date, of which the nearest is taken, or one of the coordinate's labels. A dimension
/// without coordinates counts from 0.
///
/// ```
/// use epure_formats::raster::{Options, Selection};
///
/// let level: Selection = "level=850".parse()?;
/// assert_eq!(level.to_string(), "level=850");
/// let options = Options::new().with_selection(level);
/// # Ok::<(), epure_formats::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct Selection {
    pub(super) dimension: String,
    pub(super) value: String,
}

impl FromStr for Selection {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let parts = text.split_once('=').map(|(a, b)| [a.trim(), b.trim()]);
        match parts.filter(|parts| !parts.contains(&"")) {
            Some([dimension, value]) => Ok(Self {
                dimension: dimension.to_owned(),
                value: value.to_owned(),
            }),
            None => Err(unreadable(text, "not a dimension and a value")
                .with_remedy("write them as in level=850")),
        }
    }
}

impl fmt::Display for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.dimension, self.value)
    }
}

fn unreadable(text: &str, what: &str) -> Error {
    let cause = format!("\"{}\" is {what}", excerpt(text));
    Error::new(ErrorKind::Invalid, "", cause)
}
