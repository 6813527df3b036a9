//! Boxes with their sides along the axes.

use crate::Point;
use crate::bits::ones;

/// A box by its lowest and its highest corner. Its sides belong to it.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Rect {
    pub low: Point,
    pub high: Point,
}

impl Rect {
    pub const EMPTY: Self = Self {
        low: [f64::INFINITY; 2],
        high: [f64::NEG_INFINITY; 2],
    };

    /// The box around `points`, grown by `margin` on every side.
    #[inline]
    pub fn around(points: &[Point], margin: f64) -> Self {
        let corners = points.iter().copied().map(Self::at);
        let Self { low, high } = corners.fold(Self::EMPTY, Self::union);
        Self {
            low: [low[0] - margin, low[1] - margin],
            high: [high[0] + margin, high[1] + margin],
        }
    }

    /// The box of one point.
    #[inline]
    pub fn at(point: Point) -> Self {
        Self {
            low: point,
            high: point,
        }
    }

    #[inline]
    pub fn union(self, other: Self) -> Self {
        // Plain comparisons, which are single instructions; `f64::min` also looks for NaN.
        let min = |a: f64, b: f64| if b < a { b } else { a };
        let max = |a: f64, b: f64| if b > a { b } else { a };
        Self {
            low: [
                min(self.low[0], other.low[0]),
                min(self.low[1], other.low[1]),
            ],
            high: [
                max(self.high[0], other.high[0]),
                max(self.high[1], other.high[1]),
            ],
        }
    }

    #[inline]
    pub fn meets(&self, other: &Self) -> bool {
        (self.low[0] <= other.high[0])
            & (other.low[0] <= self.high[0])
            & (self.low[1] <= other.high[1])
            & (other.low[1] <= self.high[1])
    }

    #[inline]
    pub fn contains(&self, point: Point) -> bool {
        self.meets(&Self::at(point))
    }

    /// The indices of the points in the box, among the first 64. All are tested before any is
    /// given, since a branch for each would be as good as random.
    #[inline]
    pub fn holding(&self, points: &[Point]) -> impl Iterator<Item = usize> + use<> {
        let points = points[..points.len().min(u64::BITS as usize)].iter();
        ones(points.rfold(0, |bits, &point| {
            bits << 1 | u64::from(self.contains(point))
        }))
    }

    #[inline]
    pub fn centre(&self) -> Point {
        [
            (self.low[0] + self.high[0]) / 2.0,
            (self.low[1] + self.high[1]) / 2.0,
        ]
    }
}

/// The lowest and the highest corner of the box around some points, as the public API gives it.
pub(crate) fn bounds(points: impl IntoIterator<Item = Point>) -> Option<[Point; 2]> {
    let Rect { low, high } = points.into_iter().map(Rect::at).reduce(Rect::union)?;
    Some([low, high])
}
