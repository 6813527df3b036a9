//! Polylines in one flat buffer: the form in which the adapter works on geometry.

use kurbo::{PathEl, Point, Rect};

/// A line that ends where it began is closed. A line of one point is a dot.
#[derive(Clone, Debug, Default)]
pub(super) struct Lines {
    points: Vec<Point>,
    starts: Vec<usize>,
}

impl Lines {
    /// Replaces curves by chords that stay within `tolerance` of them.
    pub(super) fn flattened(path: &[PathEl], tolerance: f64) -> Self {
        let mut lines = Self::default();
        // Where the subpath began, and whether it has drawn anything yet.
        let (mut first, mut drawing) = (Point::ZERO, false);
        let mut add = |element| {
            let end = match element {
                PathEl::MoveTo(point) => {
                    (first, drawing) = (point, false);
                    return;
                }
                other => other.end_point().unwrap_or(first),
            };
            if !drawing {
                lines.start(first);
            }
            lines.extend(end);
            drawing = element != PathEl::ClosePath;
        };
        kurbo::flatten(path.iter().copied(), tolerance, &mut add);
        lines
    }

    pub(super) fn start(&mut self, point: Point) {
        self.starts.push(self.points.len());
        self.points.push(point);
    }

    /// Continues the last line, unless it is there already.
    pub(super) fn extend(&mut self, point: Point) {
        if self.points.last() != Some(&point) {
            self.points.push(point);
        }
    }

    pub(super) fn push(&mut self, line: &[Point]) {
        self.starts.push(self.points.len());
        self.points.extend_from_slice(line);
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len()
    }

    /// Whether every coordinate is a number of at most this size.
    pub(super) fn is_within(&self, reach: f64) -> bool {
        self.points
            .iter()
            .all(|point| point.x.abs() <= reach && point.y.abs() <= reach)
    }

    pub(super) fn to_path(&self) -> Vec<PathEl> {
        let mut path = Vec::with_capacity(self.points.len());
        self.iter().for_each(|line| trace(line, &mut path));
        path
    }

    pub(super) fn is_empty(&self) -> bool {
        self.starts.is_empty()
    }

    pub(super) fn line(&self, index: usize) -> &[Point] {
        let end = self
            .starts
            .get(index + 1)
            .copied()
            .unwrap_or(self.points.len());
        &self.points[self.starts[index]..end]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[Point]> {
        (0..self.len()).map(|index| self.line(index))
    }

    /// The edges of the lines taken as rings, each closed if it was not.
    pub(super) fn ring_edges(&self) -> impl Iterator<Item = [Point; 2]> {
        self.iter().flat_map(|ring| {
            let closing = [ring[ring.len() - 1], ring[0]];
            let edges = ring.windows(2).map(|pair| [pair[0], pair[1]]);
            edges.chain((closing[0] != closing[1]).then_some(closing))
        })
    }

    pub(super) fn bounds(&self) -> Rect {
        let first = self.points.first().copied().unwrap_or_default();
        self.points
            .iter()
            .fold(Rect::from_points(first, first), |bounds, &point| {
                bounds.union_pt(point)
            })
    }
}

pub(super) fn is_ring(line: &[Point]) -> bool {
    line.len() > 3 && line.first() == line.last()
}

/// Appends one line to a path.
pub(super) fn trace(line: &[Point], path: &mut Vec<PathEl>) {
    path.push(PathEl::MoveTo(line[0]));
    match line {
        [dot] => path.push(PathEl::LineTo(*dot)),
        [_, between @ .., _] if is_ring(line) => {
            path.extend(between.iter().map(|&point| PathEl::LineTo(point)));
            path.push(PathEl::ClosePath);
        }
        _ => path.extend(line[1..].iter().map(|&point| PathEl::LineTo(point))),
    }
}

/// A box round the path's points, and so round its curves; `None` for an empty path.
pub(super) fn control_bounds(path: &[PathEl]) -> Option<Rect> {
    let boxes = path.iter().filter_map(|element| match *element {
        PathEl::MoveTo(a) | PathEl::LineTo(a) => Some(Rect::from_points(a, a)),
        PathEl::QuadTo(a, b) => Some(Rect::from_points(a, b)),
        PathEl::CurveTo(a, b, c) => Some(Rect::from_points(a, b).union_pt(c)),
        PathEl::ClosePath => None,
    });
    boxes.reduce(|all, next| all.union(next))
}

pub(super) fn is_curved(path: &[PathEl]) -> bool {
    path.iter()
        .any(|element| matches!(element, PathEl::QuadTo(..) | PathEl::CurveTo(..)))
}
