//! Level surfaces of volumes, as triangles with shared vertices.
//!
//! ```
//! use epure_volume::Volume;
//!
//! // One bright sample amid 26 dark ones, which are 2 mm apart. x varies fastest, then y.
//! let mut samples = [0_u8; 27];
//! samples[13] = 100;
//! let volume = Volume::new(&samples, [3, 3, 3])?.with_spacing([0.0; 3], [2.0; 3])?;
//!
//! let octahedron = volume.surface(25.0)?;
//! assert_eq!((octahedron.vertices().len(), octahedron.triangles().len()), (6, 8));
//! assert_eq!((octahedron.components(), octahedron.volume()), (1, Some(4.5)));
//! # Ok::<(), epure_volume::Error>(())
//! ```
//!
//! | Matter | Rule |
//! |---|---|
//! | What a surface is | The border, inside the domain, between the space above a level and the rest. |
//! | Ties | A sample is above a level when `value > level`, unless [`Ties`] says otherwise. Where it equals the level, a vertex lies exactly on it. Parts without volume leave no surface. |
//! | Ambiguous faces | Decided by [`Saddle`], alike for the cells on both sides. |
//! | Missing samples | NaN, infinities and the nodata value. A cell with one missing corner keeps the solid of the other seven; a cell with more is dropped. |
//! | Ends | A surface ends at the frame or at a gap, and never runs along either. Every other edge has exactly two triangles. |
//! | Touching | Triangles never cross, and none has zero area. Sheets may touch where samples equal the level; each then has its own vertices there. |
//! | Winding | Anticlockwise seen from outside, also under a mirror. For an open surface, outside is the lower side. |
//!
//! The result, with its order, depends on nothing but the input: not on the number of threads,
//! nor on the processor.
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `rayon` (default) | works on slabs of the volume on rayon's current pool |

mod assemble;
mod cases;
mod cell;
mod error;
mod field;
mod memory;
mod parallel;
mod placement;
mod rank;
mod sample;
mod sheets;
mod slab;
mod surface;
mod vector;
mod volume;

pub use error::Error;
pub use sample::Sample;
pub use surface::Surface;
pub use volume::{Saddle, Ties, Volume};

/// The most vertices of one surface.
pub const MAX_VERTICES: usize = 200_000_000;
