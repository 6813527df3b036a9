//! The crate's one error type.

use std::ops::Range;

use kurbo::Size;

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
    /// A map at a true scale does not fit.
    #[error(
        "at this scale the map needs a page of {:.0} x {:.0} mm, and has {:.0} x {:.0} mm",
        needed.width, needed.height, page.width, page.height
    )]
    #[non_exhaustive]
    PageTooSmall {
        /// The room that was available, in millimetres.
        page: Size,
        /// A page that would do.
        needed: Size,
    },
    /// A colour map is neither a known name nor a list of colours.
    #[error(
        "there is no colour map {0:?}; choose from {names}, or list colours as RRGGBB,RRGGBB, \
         among which may be none, hatch and dots",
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
    /// The names of a layer's levels are not as many as the levels.
    #[error("there are {levels} levels, but {names} names for them")]
    #[non_exhaustive]
    LevelNames {
        /// How many levels there are.
        levels: usize,
        /// How many names were given.
        names: usize,
    },
    /// A list with unfilled, hatched or stippled entries cannot be blended, and does not have one
    /// entry for each area.
    #[error("the list of fillings has {entries} entries, but there are {areas} areas to fill")]
    #[non_exhaustive]
    Fillings {
        /// How many bands or classes there are; 0 where only lines are drawn.
        areas: usize,
        /// How many entries were given.
        entries: usize,
    },
    /// An option makes no sense, such as a window without area.
    #[error("{0}")]
    Parameter(String),
}

#[cfg(feature = "globe")]
impl From<epure_globe::Error> for Error {
    fn from(error: epure_globe::Error) -> Self {
        Self::Parameter(error.to_string())
    }
}

fn pointing(text: &str, place: &Range<usize>, problem: &str) -> String {
    let culprit = text.get(place.clone()).unwrap_or_default();
    let column = text.get(..place.start).unwrap_or_default().chars().count() + 1;
    format!("{culprit} at character {column} {problem}")
}
