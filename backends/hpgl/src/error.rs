//! Why a plotter cannot be set up as asked.

use crate::Model;

/// Why a [`Profile`](crate::Profile) cannot be made. Drawing and reading fail with
/// [`epure_pen::Error`], as on any pen.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The name is not that of a [`Model`].
    #[error("there is no plotter {0:?}; choose 7475a, 7470a, 7550a or large")]
    UnknownModel(String),
    /// The plotter takes no such sheet, and cannot reach an area of that size on any that it takes.
    #[error(
        "the {model} cannot draw a page of {width} x {height} mm; it takes {}",
        model.paper_names()
    )]
    Paper {
        /// The plotter.
        model: Model,
        /// The width asked for, in millimetres.
        width: f64,
        /// The height asked for, in millimetres.
        height: f64,
    },
    /// No pens were given, or more than the plotter holds.
    #[error("the {model} holds from 1 to {} pens, not {count}", model.stalls())]
    Pens {
        /// The plotter.
        model: Model,
        /// The number of pens given.
        count: usize,
    },
    /// The plotter cannot draw so fast or so slowly.
    #[error(
        "the {model} draws at {} to {} cm/s, not {speed}",
        model.speeds().start(),
        model.speeds().end()
    )]
    Speed {
        /// The plotter.
        model: Model,
        /// The speed asked for, in centimetres a second.
        speed: f64,
    },
}
