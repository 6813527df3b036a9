//! What a result may lack, though it could be made.

use std::fmt;

/// A flaw that a result may have.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub enum Warning {
    /// Lines that lie within rounding of each other were still tangled when snapping them
    /// together reached its limit of rounds or of distance. They may cross there, and the bands
    /// beside them may not be valid polygons.
    #[non_exhaustive]
    SnappingStopped {
        /// How many rounds were run.
        rounds: usize,
        /// One place where work was left. There may be others.
        at: [f64; 2],
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::SnappingStopped { rounds, at: [x, y] } => {
                let plural = if rounds == 1 { "" } else { "s" };
                write!(
                    f,
                    "lines within rounding of each other near ({x:?}, {y:?}) were still tangled \
                     after {rounds} round{plural} of snapping; they may cross there"
                )
            }
        }
    }
}
