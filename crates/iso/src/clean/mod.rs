//! Dropping specks and rounding coordinates, with bands and zones that stay valid and still tile.
//!
//! ```
//! use epure_iso::clean::{Rounding, Sieve};
//! use epure_iso::{Grid, Levels};
//!
//! let heights = [
//!     0, 0, 0, 0, 0, 0,
//!     0, 9, 9, 0, 3, 0,
//!     0, 9, 9, 0, 0, 0,
//!     0, 0, 0, 0, 0, 0,
//! ];
//! let traced = Grid::new(&heights, 6, 4)?.contours(&Levels::list([2.0]))?;
//! assert_eq!(traced.lines().len(), 2);
//!
//! let sifted = Sieve::new().with_min_area(1.0).contours(&traced);
//! let rounded = Rounding::new(1).contours(&sifted);
//! assert_eq!(rounded.lines().len(), 1);
//! assert_eq!(rounded.lines().bounds(), Some([[0.2, 0.2], [2.8, 2.8]]));
//! # Ok::<(), epure_iso::Error>(())
//! ```

mod hot_pixels;
mod patches;
mod rounding;
mod seam;
mod sieve;

pub(crate) use patches::sift;
pub use rounding::Rounding;
pub use sieve::Sieve;
