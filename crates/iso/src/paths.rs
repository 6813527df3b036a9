//! The flat storage beneath lines and polygons.

use std::ops::Range;

use crate::Point;

/// The Bézier control points before and after a vertex of a curved path.
///
/// `None` marks a vertex that only samples the cubic between the two nearest vertices with
/// handles. A handle that equals its vertex makes that end straight. Ends always have handles.
pub(crate) type Handles = Option<[Point; 2]>;

/// Polylines, one after another in one buffer.
#[derive(Debug, Clone, Default)]
pub(crate) struct Paths {
    pub points: Vec<Point>,
    /// One for each point, or empty if no path is curved.
    pub handles: Vec<Handles>,
    /// Where each path ends in `points`.
    pub ends: Vec<usize>,
    /// Whether these are lines that the user made or mapped, which may cross or overlap anywhere.
    pub given: bool,
}

/// Paths are equal by their shape, wherever it came from.
impl PartialEq for Paths {
    fn eq(&self, other: &Self) -> bool {
        self.ends == other.ends && self.points == other.points && self.handles == other.handles
    }
}

impl Paths {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn range(&self, index: usize) -> Range<usize> {
        span(&self.ends, index)
    }

    #[inline]
    pub fn get(&self, index: usize) -> Path<'_> {
        self.slice(self.range(index))
    }

    #[inline]
    pub fn slice(&self, range: Range<usize>) -> Path<'_> {
        let handles = self.handles.get(range.clone()).unwrap_or_default();
        Path {
            points: &self.points[range],
            handles,
        }
    }

    pub fn push(&mut self, path: Path<'_>) {
        if !path.handles.is_empty() {
            self.straighten();
            self.handles.extend_from_slice(path.handles);
        }
        self.points.extend_from_slice(path.points);
        if !self.handles.is_empty() {
            self.straighten();
        }
        self.ends.push(self.points.len());
    }

    /// Makes a path of the points that were added since the last one.
    pub fn end_path(&mut self) -> Path<'_> {
        self.ends.push(self.points.len());
        self.get(self.len() - 1)
    }

    pub fn reverse(&mut self, index: usize) {
        let range = self.range(index);
        self.points[range.clone()].reverse();
        let handles = self.handles.get_mut(range).unwrap_or_default();
        handles.reverse();
        handles.iter_mut().flatten().for_each(|pair| pair.reverse());
    }

    /// Gives the points that lack an entry in `handles` those of a corner.
    fn straighten(&mut self) {
        let bare = &self.points[self.handles.len()..];
        self.handles
            .extend(bare.iter().map(|&point| Some([point; 2])));
    }
}

/// The range of item `index`, given where each item ends.
#[inline]
pub(crate) fn span(ends: &[usize], index: usize) -> Range<usize> {
    index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]
}

/// Where each item starts, and then where the last one ends.
pub(crate) fn offsets(ends: &[usize]) -> impl ExactSizeIterator<Item = usize> + Clone {
    (0..ends.len() + 1).map(|index| index.checked_sub(1).map_or(0, |before| ends[before]))
}

/// One polyline, and perhaps the curve that it samples.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Path<'a> {
    pub points: &'a [Point],
    /// One for each point, or empty.
    pub handles: &'a [Handles],
}

impl<'a> Path<'a> {
    pub fn straight(points: &'a [Point]) -> Self {
        Self {
            points,
            handles: &[],
        }
    }

    pub fn is_closed(self) -> bool {
        self.points.len() > 2 && self.points.first() == self.points.last()
    }

    pub fn cubics(self) -> Option<impl Iterator<Item = [Point; 4]> + Clone + use<'a>> {
        let knots = self.points.iter().zip(self.handles);
        let knots = knots.filter_map(|(&point, &handles)| Some((point, handles?)));
        let pairs = knots.clone().zip(knots.skip(1));
        let cubics = pairs.map(|((from, [_, after]), (to, [before, _]))| [from, after, before, to]);
        (!self.handles.is_empty()).then_some(cubics)
    }
}

/// The area within a ring, positive if it runs anticlockwise.
pub(crate) fn signed_area(ring: &[Point]) -> f64 {
    let Some(&[x, y]) = ring.first() else {
        return 0.0;
    };
    let cross = |w: &[Point]| (w[0][0] - x) * (w[1][1] - y) - (w[1][0] - x) * (w[0][1] - y);
    ring.windows(2).map(cross).sum::<f64>() / 2.0
}
