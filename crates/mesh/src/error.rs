//! What stops a mesh from being made, and what is only worth a word.

use std::fmt;

/// Why a mesh could not be made or used. Points, triangles and breaklines count from 0.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are fewer than three distinct positions.
    #[error("a surface needs at least three points at different positions, and there are {found}")]
    TooFewPoints {
        /// How many distinct positions there are.
        found: usize,
    },
    /// All points lie on one line, to within rounding.
    #[error("the points lie on one line, so they span no surface")]
    Collinear,
    /// A coordinate is NaN, infinite or beyond [`MAX_COORDINATE`](crate::MAX_COORDINATE).
    #[error("the position ({:?}, {:?}) is not finite, or is beyond 1e60", at[0], at[1])]
    BadPosition {
        /// The position.
        at: [f64; 2],
    },
    /// Two points share a position, and the policy is [`Duplicates::Error`](crate::Duplicates).
    #[error("two points lie at ({}, {})", at[0], at[1])]
    Duplicate {
        /// The position.
        at: [f64; 2],
        /// Two of the points that lie there.
        points: [usize; 2],
    },
    /// A triangle names a point that does not exist.
    #[error("a triangle names point {index}, and there are only {points} points")]
    BadIndex {
        /// The triangle.
        triangle: usize,
        /// The point that it names.
        index: u32,
        /// How many points there are.
        points: usize,
    },
    /// Given triangles cover some place twice. Such a mesh can be a [`Surface`](crate::Surface).
    #[error("triangles overlap near ({}, {}), so the surface has more than one height there", at[0], at[1])]
    Overlap {
        /// A position at or next to the overlap.
        at: [f64; 2],
    },
    /// Breaklines were combined with given triangles.
    #[error("breaklines shape a triangulation, so they cannot be added to given triangles")]
    BreaklinesOnGivenTriangles,
    /// A breakline vertex has no height, and the points cannot give it one.
    #[error("the breakline vertex at ({}, {}) has no height and lies outside the points", at[0], at[1])]
    BreaklineWithoutHeight {
        /// The vertex.
        at: [f64; 2],
    },
    /// So many lines pass within rounding of one place that they cannot be told apart.
    #[error("lines are too tangled to separate near ({}, {}); round their coordinates", at[0], at[1])]
    Tangled {
        /// The place.
        at: [f64; 2],
    },
    /// No triangle has both an area and three heights.
    #[error("no triangle has an area and a height at each corner")]
    NoTriangles,
    /// The longest edge is not positive, or it leaves no triangle.
    #[error("no triangle has all its edges within {limit}; the smallest needs {needed}")]
    MaxEdge {
        /// The longest edge that was allowed.
        limit: f64,
        /// The least limit that would keep a triangle.
        needed: f64,
    },
    /// The boundary and the mesh have no area in common.
    #[error("the boundary encloses none of the data; check that both use the same coordinates")]
    OutsideBoundary,
    /// A limit of this crate was passed.
    #[error("there are more than {limit} {what}")]
    TooMany {
        /// What was counted, in the plural.
        what: &'static str,
        /// The limit.
        limit: usize,
    },
    /// A height was changed to NaN or infinity.
    #[error("the height at ({}, {}) is not finite", at[0], at[1])]
    BadHeight {
        /// The position.
        at: [f64; 2],
    },
}

impl Error {
    pub(crate) fn check_count(count: usize, limit: usize, what: &'static str) -> Result<(), Self> {
        if count > limit {
            return Err(Self::TooMany { what, limit });
        }
        Ok(())
    }
}

/// Something in the input that was settled by rule.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Warning {
    /// Points at the same position became one.
    #[non_exhaustive]
    Merged {
        /// How many positions held more than one point.
        positions: usize,
        /// The position whose heights differed most.
        at: [f64; 2],
        /// The least and greatest height there.
        heights: [f64; 2],
    },
    /// A breakline meets another, or a point, at a different height.
    #[non_exhaustive]
    HeightsDisagree {
        /// Where they meet.
        at: [f64; 2],
        /// The least and greatest height there.
        heights: [f64; 2],
        /// The height that the mesh has: the mean of the breaklines'.
        used: f64,
    },
    /// The longest edge left some points in no triangle.
    #[non_exhaustive]
    PointsStranded {
        /// How many.
        count: usize,
        /// The position of one of them.
        at: [f64; 2],
    },
    /// Given triangles that have no area, or repeat another, were left out.
    #[non_exhaustive]
    TrianglesSkipped {
        /// How many.
        count: usize,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Merged {
                positions,
                at,
                heights,
            } => {
                let ([x, y], [low, high]) = (at, heights);
                match positions {
                    1 => write!(f, "1 repeated position was merged")?,
                    _ => write!(f, "{positions} repeated positions were merged")?,
                }
                if low < high {
                    let most = if positions == 1 { "" } else { " most" };
                    write!(
                        f,
                        "; heights differ{most} at ({x}, {y}), from {low} to {high}"
                    )?;
                }
                Ok(())
            }
            Self::HeightsDisagree { at, heights, used } => {
                let [x, y, low, high, used] =
                    [at[0], at[1], heights[0], heights[1], used].map(short);
                write!(
                    f,
                    "heights disagree on a breakline at ({x}, {y}), from {low} to {high}; {used} is used"
                )
            }
            Self::PointsStranded {
                count: 1,
                at: [x, y],
            } => {
                write!(
                    f,
                    "the point at ({x}, {y}) is too far from others to be in any triangle"
                )
            }
            Self::PointsStranded { count, at: [x, y] } => write!(
                f,
                "{count} points are too far from others to be in any triangle, as at ({x}, {y})"
            ),
            Self::TrianglesSkipped { count: 1 } => {
                write!(
                    f,
                    "1 triangle has no area or repeats another, and was left out"
                )
            }
            Self::TrianglesSkipped { count } => {
                write!(
                    f,
                    "{count} triangles have no area or repeat another, and were left out"
                )
            }
        }
    }
}

/// Rounds a computed number to ten digits, so that a message shows no noise.
fn short(value: f64) -> f64 {
    format!("{value:.9e}").parse().unwrap_or(value)
}
