//! What can be wrong with a volume.

use crate::MAX_VERTICES;

/// Why a volume cannot be made, placed or traced.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An axis has fewer than two samples.
    #[error("a volume needs two samples or more along each axis, but this one is {} x {} x {}", .0[0], .0[1], .0[2])]
    Thin([usize; 3]),
    /// The samples are too few or too many for the size.
    #[error("{count} samples do not make a volume of {} x {} x {}", size[0], size[1], size[2])]
    Size {
        /// How many were given.
        count: usize,
        /// The size that was given.
        size: [usize; 3],
    },
    /// The coordinates along this axis, counted from 0, cannot be used.
    #[error("the {} axis needs a finite coordinate for each sample, rising or falling throughout", ["x", "y", "z"][*.0 % 3])]
    Axis(usize),
    /// The transform is not finite, or flattens the volume.
    #[error("the placement of the volume is not finite, or flattens it")]
    Transform,
    /// Double precision cannot keep the vertices of a cell apart.
    #[error("the cells are too small for their distance from the origin, or beyond 1e-60 to 1e60")]
    Precision,
    /// The level is NaN or infinite.
    #[error("the level {0} is not a finite number")]
    Level(f64),
    /// The surface has more than [`MAX_VERTICES`].
    #[error("the surface has more than {MAX_VERTICES} vertices")]
    TooLarge,
}
