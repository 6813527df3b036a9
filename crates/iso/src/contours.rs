//! The contours of a surface: its levels, its lines and the outline of its domain.

use crate::hash::{Set, key};
use crate::levels::Scale;
use crate::paths::Paths;
use crate::rect;
use crate::rim::Rim;
use crate::topology::{fill, nesting};
use crate::{Bands, Lines, Polygons, Ties, Warning};

/// The contours of a surface, from which its bands and their nesting follow.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Contours {
    pub(crate) scale: Scale,
    /// Sorted by level.
    pub(crate) lines: Lines,
    /// The outline of the domain, which lies on its left, as separate segments.
    pub(crate) rim: Paths,
    /// The band beside each segment of `rim`.
    pub(crate) rim_bands: Vec<u32>,
    /// The vertices, ascending, at which a line may meet another line or the outline. The ends
    /// of open lines need not be among them.
    pub(crate) touches: Vec<usize>,
    pub(crate) warnings: Vec<Warning>,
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

    /// The period, if the levels [had one](crate::Levels::with_period) and the data wraps round.
    ///
    /// The [`levels`](Self::levels) are then all those of one turn, with or without a line. The
    /// bands are cyclic: there is none below the first level, and the last reaches from the last
    /// level to the first plus the period. Lines may also end where the values make a whole turn
    /// round one point.
    pub fn period(&self) -> Option<f64> {
        self.scale.period
    }

    /// The side on which samples equal to a level were counted.
    pub fn ties(&self) -> Ties {
        self.scale.ties
    }

    /// The lines, from the lowest level to the highest.
    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    /// The flaws that the lines and their bands may have. Smoothing and thinning keep them.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Keeps only the lines.
    pub fn into_lines(self) -> Lines {
        self.lines
    }

    /// The lowest and the highest corner of the box around the domain, or without one
    /// around the lines.
    pub fn bounds(&self) -> Option<[[f64; 2]; 2]> {
        rect::bounds(self.rim.points.iter().copied()).or_else(|| self.lines.bounds())
    }

    /// The areas between neighbouring levels. They tile the domain, and share the vertices of
    /// the lines bit for bit. Each call assembles them anew.
    pub fn bands(&self) -> Bands {
        fill::bands(self)
    }

    /// The domain: the area in which the surface has values.
    pub fn domain(&self) -> Polygons {
        fill::from_band(self, 0)
    }

    /// All of the domain that is above level number `index`.
    ///
    /// Painting the [`domain`](Self::domain) and then these, from low to high, leaves no seams.
    /// With a [`period`](Self::period), each reaches up to the end of the last band.
    pub fn above(&self, index: usize) -> Polygons {
        fill::from_band(self, index.saturating_add(1))
    }

    /// For each line, the index of the closed line that most nearly encloses it, of any level.
    ///
    /// It is `None` for an open line and for a ring that nothing encloses. A double peak is two
    /// rings with one parent; a crater is a depression whose parent has the same level.
    /// With a [`period`](Self::period) rings nest alike, but a depression is only a ring into which
    /// the values turn backwards.
    pub fn parents(&self) -> Vec<Option<usize>> {
        nesting::parents(&self.lines)
    }

    pub(crate) fn new(scale: Scale, lines: Lines, rim: Rim, touches: Vec<usize>) -> Self {
        Self {
            scale,
            lines,
            rim: rim.segments,
            rim_bands: rim.bands,
            touches,
            warnings: Vec::new(),
        }
    }

    /// The same contours with each line replaced by the one of the same index in `lines`, which
    /// keeps its ends (if open) and its touches bit for bit, and meets nothing elsewhere.
    pub(crate) fn with_lines(&self, lines: Lines) -> Self {
        let touches = lines.vertices_at(&self.touching_points());
        let (rim, rim_bands) = (self.rim.clone(), self.rim_bands.clone());
        Self {
            scale: self.scale.clone(),
            lines,
            rim,
            rim_bands,
            touches,
            warnings: self.warnings.clone(),
        }
    }

    pub(crate) fn touching_points(&self) -> Set<(u64, u64)> {
        self.touches
            .iter()
            .map(|&vertex| key(self.lines.points()[vertex]))
            .collect()
    }
}
