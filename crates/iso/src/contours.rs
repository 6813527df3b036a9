//! The contours of a surface: its levels, its lines and the outline of its domain.

use crate::levels::Scale;
use crate::paths::{self, Paths};
use crate::{Bands, Lines, Polygons, Ties};

/// The contours of a surface, from which its bands and their nesting follow.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Contours {
    pub(crate) scale: Scale,
    /// Sorted by level.
    pub(crate) lines: Lines,
    /// The outline of the domain, which lies on its left, in pieces cut where lines end.
    pub(crate) rim: Paths,
}

impl Contours {
    /// The levels, ascending. A listed level is here even if it has no line.
    pub fn levels(&self) -> &[f64] {
        &self.scale.values
    }

    /// The step between the levels, if they came from an interval or a count.
    pub fn interval(&self) -> Option<f64> {
        self.scale.interval
    }

    /// The side on which samples equal to a level were counted.
    pub fn ties(&self) -> Ties {
        self.scale.ties
    }

    /// The lines, from the lowest level to the highest.
    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    /// Keeps only the lines.
    pub fn into_lines(self) -> Lines {
        self.lines
    }

    /// The lowest and the highest corner of the box around the domain.
    pub fn bounds(&self) -> Option<[[f64; 2]; 2]> {
        paths::bounds(self.rim.points.iter().copied())
    }

    /// The areas between neighbouring levels. They tile the domain.
    pub fn bands(&self) -> Bands {
        Bands::default()
    }

    /// The domain: the area in which the surface has values.
    pub fn domain(&self) -> Polygons {
        self.above_rank(0)
    }

    /// All of the domain that is above level number `index`.
    ///
    /// Painting the [`domain`](Self::domain) and then these, from low to high, leaves no seams.
    pub fn above(&self, index: usize) -> Polygons {
        self.above_rank(index.saturating_add(1))
    }

    fn above_rank(&self, _rank: usize) -> Polygons {
        Polygons::default()
    }

    /// For each line, the closed line that most nearly encloses it, as an index into the lines.
    pub fn parents(&self) -> Vec<Option<usize>> {
        vec![None; self.lines.len()]
    }

    /// The vertices of a line, ascending, at which it touches itself, another line or the
    /// outline. The two ends of an open line may be left out.
    pub(crate) fn touches(&self, _line: usize) -> Vec<usize> {
        Vec::new()
    }

    /// The same contours with each line replaced by the one of the same index in `lines`, which
    /// keeps its ends (if open) and its touches bit for bit, and meets nothing elsewhere.
    pub(crate) fn with_lines(&self, lines: Lines) -> Self {
        Self {
            scale: self.scale.clone(),
            lines,
            rim: self.rim.clone(),
        }
    }
}
