//! Contour lines and bands on grids and triangles, raster borders and implicit curves.

pub mod borders;
pub mod implicit;
pub mod smooth;
#[cfg(feature = "mesh")]
pub mod triangles;

mod bands;
mod contours;
mod convert;
mod draft;
mod error;
mod exact;
mod grid;
mod hash;
mod levels;
mod lines;
mod parallel;
mod paths;
mod polygons;
mod rim;
mod topology;
mod weld;

pub use bands::{Band, Bands};
pub use contours::Contours;
pub use error::Error;
pub use grid::{Grid, LineStream, Placement, Saddle, Sample, Samples};
pub use levels::{Levels, Ties};
pub use lines::{Line, Lines};
pub use polygons::{Polygon, Polygons, Ring};

/// The most levels that one call will trace.
pub const MAX_LEVELS: usize = 30_000;

/// The most columns that a grid may have.
pub const MAX_COLUMNS: usize = 30_000_000;

/// The most vertices that one result may hold.
pub const MAX_VERTICES: usize = 400_000_000;

pub(crate) type Point = [f64; 2];
