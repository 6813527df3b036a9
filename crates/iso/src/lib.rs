//! Contour lines and bands on grids and triangles, raster borders and implicit curves.
//!
//! ```
//! use epure_iso::{Grid, Levels};
//!
//! let heights = [
//!     4, 4, 4,
//!     4, 0, 4,
//!     4, 4, 4_i16,
//! ];
//! let contours = Grid::new(&heights, 3, 3)?.contours(&Levels::list([2.0]))?;
//!
//! let ring = contours.lines().get(0).unwrap();
//! assert!(ring.is_closed() && ring.is_depression());
//!
//! let areas: Vec<f64> = contours.bands().iter().map(|band| band.area()).collect();
//! assert_eq!(areas, [0.5, 3.5]);
//! # Ok::<(), epure_iso::Error>(())
//! ```
//!
//! A [`Grid`] borrows its samples and is traced at some [`Levels`]. The [`Contours`] hold whole
//! [`Lines`] with higher ground on their left, and give [`Bands`] that are valid polygons even
//! where samples equal a level or rounding collapses a part. A [`LineStream`] does the same for
//! lines on rasters larger than memory, and a [`TileStream`] for bands. Results are flat buffers with cheap views, and are
//! identical for any number of threads and any CPU.
//!
//! [`Lines`] and [`Polygons`] can also be made from your own coordinates or from `geo` geometry, to
//! be [`smooth`]ed, thinned or [`clean`]ed. The crates whose types appear here are re-exported.
//!
//! | Feature | Adds |
//! |---|---|
//! | `rayon` (default) | Threads, from the current `rayon` pool |
//! | `mesh` | The `triangles` module: contours of scattered points and meshes |
//! | `kurbo` | `to_kurbo` beside each `to_geo` |
//! | `ndarray` | `Grid::try_from` an array or a view |
//! | `serde` | `Serialize` for results; also `Deserialize` for levels and placements |

pub mod borders;
pub mod clean;
pub mod implicit;
pub mod smooth;
#[cfg(feature = "mesh")]
pub mod triangles;

mod bands;
mod bits;
mod box_tree;
mod contours;
mod convert;
mod crossing;
mod douglas_peucker;
#[cfg(feature = "mesh")]
mod draft;
mod error;
mod exact;
mod gather;
mod given;
mod grid;
mod hash;
mod iter;
mod levels;
mod lines;
mod memory;
mod parallel;
mod paths;
mod periodic;
mod polygons;
mod rect;
mod redraw;
mod rim;
mod ruler;
#[cfg(feature = "serde")]
mod serialize;
mod sets;
mod shelves;
mod simd;
mod topology;
mod warning;
mod warp;
mod weld;

pub use bands::{Band, Bands};
pub use contours::Contours;
pub use error::Error;
pub use grid::{Grid, LineStream, Placement, Saddle, Sample, Samples, TileStream};
pub use iter::Iter;
pub use levels::{Levels, Ties};
pub use lines::{Line, Lines};
pub use polygons::{Polygon, Polygons, Ring};
pub use warning::Warning;
pub use warp::Warp;

#[cfg(feature = "mesh")]
pub use epure_mesh;
pub use geo_types;
#[cfg(feature = "kurbo")]
pub use kurbo;
#[cfg(feature = "ndarray")]
pub use ndarray;

/// The most levels that one call will trace.
pub const MAX_LEVELS: usize = 30_000;

/// The most columns that a grid may have.
pub const MAX_COLUMNS: usize = 30_000_000;

/// The most vertices that one result may hold.
pub const MAX_VERTICES: usize = 400_000_000;

/// Beyond this size the products in exact predicates overflow.
pub(crate) const MAX_COORDINATE: f64 = 1e120;

pub(crate) type Point = [f64; 2];
