//! Exact 3-D convex hulls, their outlines, and the edges that a view hides.
//!
//! ```
//! use epure_hull3d::{Hull, Viewpoint};
//!
//! // A square pyramid, with one point inside it and one in the middle of its base.
//! let points = [[0, 0, 0], [4, 0, 0], [4, 4, 0], [0, 4, 0], [2, 2, 3], [2, 2, 1], [2, 2, 0]];
//! let hull = Hull::new(&points)?;
//!
//! assert_eq!(hull.vertices(), [0, 1, 2, 3, 4]);
//! assert!(hull.interior().eq([5, 6]));
//! assert_eq!((hull.faces().len(), hull.edges().len()), (5, 8));
//! assert_eq!(hull.volume(), 16.0);
//! assert!(hull.contains([1.0, 1.0, 1.5]));
//!
//! assert_eq!(hull.view(Viewpoint::PLAN).outline(), [0, 1, 2, 3]);
//! assert_eq!(hull.view(Viewpoint::new([3.0, 2.0, 1.0])?).hidden().count(), 3);
//! # Ok::<(), epure_hull3d::Error>(())
//! ```
//!
//! Every decision is the sign of a determinant of the coordinates as given, and is right for
//! all finite `f64` values. There is no tolerance: points that are coplanar only up to rounding
//! make several faces. [`Edge::bend`] tells such edges apart.
//!
//! Points are counted from 0, in the order given. The result, with the order of all its lists,
//! depends on nothing but the input: not on the number of threads, nor on the processor.
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `rayon` (default) | discards the inner points of large clouds on rayon's current pool |
//! | `ndarray` | `Hull::from_array` |
//! | `serde` | `Serialize` and `Deserialize` for [`Hull`], [`Viewpoint`] and the enums |

mod build;
mod error;
mod exact;
mod hull;
mod lists;
mod locate;
mod parts;
mod planar;
mod predicates;
#[cfg(feature = "serde")]
mod serial;
mod support;
mod vector;
mod view;
mod viewpoint;

#[cfg(feature = "ndarray")]
pub use ndarray;

pub use error::Error;
pub use hull::Hull;
pub use locate::Location;
pub use parts::{Edge, Face};
pub use planar::PlanarHull;
pub use view::{View, Visibility};
pub use viewpoint::Viewpoint;

/// The most points that one hull takes.
pub const MAX_POINTS: usize = 500_000_000;
