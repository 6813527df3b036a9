//! Triangle meshes of scattered points, with breaklines and boundaries, and interpolation on them.
//!
//! ```
//! use epure_mesh::Builder;
//!
//! let survey = [[5.0, 2.0, 10.0], [5.0, -2.0, 10.0]];
//! let stream = [[0.0, 0.0, 0.0], [10.0, 0.0, 0.0]];
//! let mesh = Builder::new(&survey).with_breakline(&stream).build()?;
//! assert_eq!(mesh.triangles().len(), 2);
//! assert_eq!(mesh.area(), 20.0);
//! # Ok::<(), epure_mesh::Error>(())
//! ```
//!
//! A [`Mesh`] gives each position of the plane at most one height. It comes from scattered points
//! ([`Mesh::delaunay`]), from triangles of your own ([`Mesh::from_triangles`]) or from a grid
//! ([`Mesh::from_grid`]); a [`Builder`] adds breaklines, a boundary and a longest edge.
//! A [`Surface`] is a mesh in space, which may overhang. An [`Interpolator`] gives the heights
//! between the points, one at a time or on a grid.

mod adjacency;
mod border;
mod breaklines;
mod builder;
mod clip;
mod constraints;
mod delaunay;
mod error;
mod geometry;
mod given;
mod grid;
mod interpolate;
mod locate;
mod mesh;
mod patches;
mod seams;
mod sites;
mod stretch;
mod surface;

pub use builder::Builder;
pub use error::{Error, Warning};
pub use grid::Diagonals;
pub use interpolate::{Interpolator, Method};
pub use mesh::Mesh;
pub use sites::Duplicates;
pub use surface::Surface;

/// The most points that a mesh may have.
pub const MAX_POINTS: usize = 200_000_000;

/// The most triangles that a mesh may have.
pub const MAX_TRIANGLES: usize = 2 * MAX_POINTS;

/// The most points that crossings of breaklines, or of a boundary, may add to a mesh.
pub const MAX_CROSSINGS: usize = 1_000_000;

/// The greatest magnitude of a coordinate. Beyond it the geometric tests would not be exact.
pub const MAX_COORDINATE: f64 = 1e60;

/// The most nodes that [`Interpolator::grid`] fills.
pub const MAX_GRID_NODES: usize = 400_000_000;

/// The most triangles that [`Mesh::refine`] may be asked for.
pub const MAX_REFINED_TRIANGLES: usize = 50_000_000;
