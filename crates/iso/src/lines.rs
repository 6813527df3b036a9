//! Lines, whatever they were traced from.

use crate::Point;
use crate::hash::{Set, key};
use crate::paths::{self, Handles, Path, Paths};
use crate::rect;

/// Ordered lines in one flat buffer: traced, or [made](Self::new) from your own points.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Lines {
    pub(crate) paths: Paths,
    pub(crate) tags: Vec<Tag>,
}

/// What is known of a line besides its points.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Tag {
    pub level: f64,
    pub closed: bool,
    pub depression: bool,
}

impl Lines {
    /// The number of lines.
    pub fn len(&self) -> usize {
        self.tags.len()
    }

    /// Whether there is no line.
    pub fn is_empty(&self) -> bool {
        self.tags.is_empty()
    }

    /// One line, or `None` past the end.
    pub fn get(&self, index: usize) -> Option<Line<'_>> {
        (index < self.len()).then(|| self.line(index))
    }

    /// The lines, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Line<'_>> + DoubleEndedIterator + Clone {
        (0..self.len()).map(|index| self.line(index))
    }

    /// The vertices of all lines, one line after another.
    pub fn points(&self) -> &[[f64; 2]] {
        &self.paths.points
    }

    /// Where each line starts among the [`points`](Self::points), and then where the last ends.
    ///
    /// ```
    /// # use epure_iso::Lines;
    /// let lines = Lines::new([vec![[0.0, 0.0], [1.0, 0.0]], vec![[5.0, 5.0]]])?;
    /// assert!(lines.offsets().eq([0, 2, 3]));
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    pub fn offsets(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        paths::offsets(&self.paths.ends)
    }

    /// The same lines, each run backwards. A depression stays one.
    ///
    /// After a [map](Self::map_points) that mirrors, this puts higher ground back on the left.
    #[must_use]
    pub fn reversed(mut self) -> Self {
        (0..self.len()).for_each(|index| self.paths.reverse(index));
        self
    }

    /// The lowest and the highest corner of the box around all lines.
    pub fn bounds(&self) -> Option<[[f64; 2]; 2]> {
        rect::bounds(self.points().iter().copied())
    }

    #[inline]
    pub(crate) fn line(&self, index: usize) -> Line<'_> {
        Line {
            path: self.paths.get(index),
            tag: self.tags[index],
        }
    }

    /// The lines for whose index `keep` holds.
    pub(crate) fn only(&self, keep: impl Fn(usize) -> bool) -> Self {
        let mut kept = Self::default();
        kept.paths.given = self.paths.given;
        for index in (0..self.len()).filter(|&index| keep(index)) {
            kept.paths.push(self.paths.get(index));
            kept.tags.push(self.tags[index]);
        }
        kept
    }

    /// The lines of one level, among lines that are sorted by level.
    pub(crate) fn of_level(&self, level: f64) -> std::ops::Range<usize> {
        self.tags.partition_point(|tag| tag.level < level)
            ..self.tags.partition_point(|tag| tag.level <= level)
    }

    /// The indices of the first and the last vertex of each open line.
    pub(crate) fn open_ends(&self) -> impl Iterator<Item = usize> {
        let open = (0..self.len()).filter(|&index| !self.tags[index].closed);
        open.map(|index| self.paths.range(index))
            .flat_map(|range| [range.start, range.end - 1])
    }

    /// The indices, ascending, of the vertices that lie at any of some points.
    pub(crate) fn vertices_at(&self, points: &Set<(u64, u64)>) -> Vec<usize> {
        if points.is_empty() {
            return Vec::new();
        }
        let vertices = self.points().iter().enumerate();
        vertices
            .filter(|&(_, &point)| points.contains(&key(point)))
            .map(|(index, _)| index)
            .collect()
    }

    /// Adds a line. It is closed if it repeats its first point.
    pub(crate) fn push(&mut self, level: f64, points: &[Point], depression: bool) {
        self.push_curve(level, points, &[], depression);
    }

    /// Adds a line with one entry of `handles` for each point, or with none.
    pub(crate) fn push_curve(
        &mut self,
        level: f64,
        points: &[Point],
        handles: &[Handles],
        depression: bool,
    ) {
        self.paths.push(Path { points, handles });
        self.tags.push(Tag {
            level,
            closed: Path::straight(points).is_closed(),
            depression,
        });
    }
}

/// One line of [`Lines`]. On a contour, higher ground lies to its left.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Line<'a> {
    pub(crate) path: Path<'a>,
    tag: Tag,
}

impl<'a> Line<'a> {
    /// The value along the line.
    pub fn level(&self) -> f64 {
        self.tag.level
    }

    /// The vertices. A closed line repeats its first.
    ///
    /// There is only one for an isolated solution of an equation, or the border of a lone pixel.
    pub fn points(&self) -> &'a [[f64; 2]] {
        self.path.points
    }

    /// Whether the line returns to its first point.
    pub fn is_closed(&self) -> bool {
        self.tag.closed
    }

    /// Whether the line is closed around lower ground, or around a hole in a zone.
    pub fn is_depression(&self) -> bool {
        self.tag.depression
    }

    /// For a smoothed line, the cubic Béziers that its [`points`](Self::points) sample: each
    /// as its start, two control points and end.
    pub fn cubics(&self) -> Option<impl Iterator<Item = [[f64; 2]; 4]> + Clone + use<'a>> {
        self.path.cubics()
    }
}
