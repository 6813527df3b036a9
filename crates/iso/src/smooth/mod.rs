//! Smoothing and thinning that never make lines cross.
//!
//! [`Spline`] curves lines and [`Simplify`] thins them. Both treat all lines together, so that
//! none crosses, touches or jumps over another, and bands and zones still tile. [`Bicubic`]
//! smooths a grid instead, before it is contoured.
//!
//! ```
//! use epure_iso::smooth::{Simplify, Spline};
//! use epure_iso::{Grid, Levels};
//!
//! let grid = Grid::new(&[0, 9, 6, 5, 7, 3, 7, 5, 1], 3, 3)?;
//! let chords = grid.contours(&Levels::list([4.5, 5.5]))?;
//!
//! let curves = Spline::new().with_subdivisions(8).apply(&chords)?.into_inner();
//! assert!(curves.lines().iter().all(|line| line.cubics().is_some()));
//!
//! let thinned = Simplify::new(0.05).apply(&curves)?;
//! assert!(thinned.lines().points().len() < curves.lines().points().len());
//! assert!((thinned.bands().polygons().area() - 4.0).abs() < 1e-12);
//! # Ok::<(), epure_iso::Error>(())
//! ```

mod angles;
mod apex;
mod bicubic;
mod contacts;
mod kept;
mod neighbours;
mod network;
mod numbering;
mod simplify;
mod span;
mod spline;
mod tighten;
pub(crate) mod vector;

pub use bicubic::{Bicubic, MAX_REFINED_SAMPLES};
pub use simplify::Simplify;
pub use spline::{MAX_SMOOTHED_VERTICES, Smoothed, Spline};

use crate::paths::Paths;
use crate::{Contours, Error, Lines, Polygons};

/// The most pieces into which a span or the side of a cell can be divided.
pub const MAX_SUBDIVISIONS: usize = 1000;

/// Chik's recommended number of pieces a span.
const DEFAULT_SUBDIVISIONS: usize = 5;

fn check_subdivisions(pieces: usize) -> Result<(), Error> {
    match pieces {
        0 => Err(Error::parameter("the subdivision", "at least 1", 0.0)),
        1..=MAX_SUBDIVISIONS => Ok(()),
        _ => Err(Error::Limit {
            what: "the subdivision",
            limit: MAX_SUBDIVISIONS,
        }),
    }
}

/// What can be smoothed and simplified: [`Contours`], [`Lines`], [`Polygons`] and
/// [`Zones`](crate::borders::Zones).
///
/// Polygons, and lines that you have [made](Lines::new) or [mapped](Lines::map_points), may meet
/// in any way, and go on meeting so:
///
/// - A stretch that several share, vertex for vertex, is changed alike in all, and its ends stay.
/// - A vertex at which they cross or touch stays.
/// - An edge that crosses, touches or overlaps another without such a vertex stays as it is, and
///   so does one that a line runs twice.
#[expect(private_bounds, reason = "the trait is sealed")]
pub trait Linework: Redraw {}

/// Paths that can be replaced by others of the same topology.
pub(crate) trait Redraw: Sized {
    fn source(&self) -> Source<'_>;

    fn with_paths(&self, paths: Paths) -> Self;
}

/// The paths to be redrawn, in their setting.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Source<'a> {
    pub paths: &'a Paths,
    /// The outline of the domain, which stays. Paths meet it only at its vertices, or run along
    /// whole edges of it.
    pub rim: Option<&'a Paths>,
    /// The size of a pixel, if the paths are the rings of zones.
    pub pixel: Option<f64>,
    /// Whether edges may cross, touch or overlap elsewhere than at common vertices.
    pub may_cross: bool,
}

impl Linework for Lines {}

impl Redraw for Lines {
    fn source(&self) -> Source<'_> {
        Source {
            paths: &self.paths,
            rim: None,
            pixel: None,
            may_cross: self.paths.given,
        }
    }

    fn with_paths(&self, paths: Paths) -> Self {
        Self {
            paths: Paths {
                given: self.paths.given,
                ..paths
            },
            tags: self.tags.clone(),
        }
    }
}

impl Linework for Polygons {}

impl Redraw for Polygons {
    fn source(&self) -> Source<'_> {
        Source {
            paths: &self.rings,
            rim: None,
            pixel: None,
            may_cross: true,
        }
    }

    fn with_paths(&self, rings: Paths) -> Self {
        Self {
            rings,
            ends: self.ends.clone(),
        }
    }
}

impl Linework for Contours {}

impl Redraw for Contours {
    fn source(&self) -> Source<'_> {
        Source {
            rim: Some(&self.rim),
            ..self.lines.source()
        }
    }

    fn with_paths(&self, paths: Paths) -> Self {
        self.with_lines(self.lines.with_paths(paths))
    }
}
