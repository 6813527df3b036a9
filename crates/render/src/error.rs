//! The crate's one error type.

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
    /// An option makes no sense, such as a window without area.
    #[error("{0}")]
    Parameter(String),
}
