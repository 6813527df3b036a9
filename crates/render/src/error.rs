//! The crate's one error type.

use std::ops::Range;

/// Why a figure could not be drawn.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The pen failed.
    #[error(transparent)]
    Pen(#[from] epure_pen::Error),
    /// The figure and its text do not fit, even in the smallest legible type.
    #[error(
        "the figure and its text do not fit in {width:.0} x {height:.0} mm; \
         use a larger page or less text"
    )]
    #[non_exhaustive]
    NoRoom {
        /// The width that was available, in millimetres.
        width: f64,
        /// The height that was available, in millimetres.
        height: f64,
    },
    /// A colour map is neither a known name nor a list of colours.
    #[error(
        "there is no colour map {0:?}; choose from {names}, or list colours as RRGGBB,RRGGBB",
        names = crate::Colormap::names().collect::<Vec<_>>().join(", ")
    )]
    UnknownColormap(String),
    /// Mathematics between dollars cannot be read.
    #[error("{}", pointing(text, place, problem))]
    #[non_exhaustive]
    Mathematics {
        /// The whole title or label.
        text: String,
        /// The bytes of the command or sign that is at fault.
        place: Range<usize>,
        /// What is wrong with that.
        problem: String,
    },
    /// An option makes no sense, such as a window without area.
    #[error("{0}")]
    Parameter(String),
}

fn pointing(text: &str, place: &Range<usize>, problem: &str) -> String {
    let culprit = text.get(place.clone()).unwrap_or_default();
    let column = text.get(..place.start).unwrap_or_default().chars().count() + 1;
    format!("{culprit} at character {column} {problem}")
}
