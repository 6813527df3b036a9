//! The dimension of a cloud, and points that span it.

use super::cloud::Cloud;
use crate::predicates::{open_axis, side};
use crate::vector::{Point, cross, dot, sub};

/// Corners are indices into the cloud, each the first of the points at its position.
pub(super) enum Simplex {
    Point,
    /// The two ends of a collinear cloud.
    Segment([u32; 2]),
    /// A flat cloud, which is not edge-on along this axis.
    Triangle {
        open_axis: usize,
    },
    /// The first three corners run clockwise seen from the fourth.
    Tetrahedron([u32; 4]),
}

impl Simplex {
    pub fn spanning(cloud: &Cloud) -> Self {
        let points = &cloud.points[..];
        let [first, last] = ends(points);
        let (a, b) = (cloud.point(first), cloud.point(last));
        if a == b {
            return Self::Point;
        }

        let along = sub(b, a);
        let off_line = |point| {
            let normal = cross(along, sub(point, a));
            dot(normal, normal)
        };
        let Some((third, open_axis)) = pick(points, off_line, |point| open_axis([a, b, point]))
        else {
            return Self::Segment([first, last]);
        };

        let c = cloud.point(third);
        let normal = cross(along, sub(c, a));
        let off_plane = |point| dot(normal, sub(point, a)).abs();
        let is_above = |point| Some(side([a, b, c], point)).filter(|side| side.is_ne());
        match pick(points, off_plane, is_above) {
            None => Self::Triangle { open_axis },
            Some((apex, side)) if side.is_lt() => Self::Tetrahedron([first, last, third, apex]),
            Some((apex, _)) => Self::Tetrahedron([last, first, third, apex]),
        }
    }
}

/// The first and the last position in the order of x, then y, then z.
fn ends(points: &[Point]) -> [u32; 2] {
    let (mut least, mut greatest) = ((0, points[0]), (0, points[0]));
    for (index, &point) in points.iter().enumerate() {
        if point[0] <= least.1[0] && point < least.1 {
            least = (index as u32, point);
        }
        if point[0] >= greatest.1[0] && point > greatest.1 {
            greatest = (index as u32, point);
        }
    }
    [least.0, greatest.0]
}

/// A point that passes an exact test: the one with the best rounded score, or else the first.
fn pick<T>(
    points: &[Point],
    score: impl Fn(Point) -> f64,
    test: impl Fn(Point) -> Option<T>,
) -> Option<(u32, T)> {
    let best = first_greatest(points.iter().map(|&point| score(point)));
    std::iter::once(best)
        .chain(0..points.len())
        .find_map(|index| Some((index as u32, test(points[index])?)))
}

/// The place of the first of the greatest scores, so that the first of equal points wins.
#[inline]
pub(super) fn first_greatest(scores: impl Iterator<Item = f64>) -> usize {
    let mut best = (0, f64::NEG_INFINITY);
    for (index, score) in scores.enumerate() {
        if score > best.1 {
            best = (index, score);
        }
    }
    best.0
}
