//! From the page back to the plane of a raster.

use kurbo::{Point, Vec2};

use crate::map::view::View;

/// Between points this many pixels apart, the way back is tried as a straight line.
const STRIDE: usize = 32;

/// How far, in pixels, that line may stray.
const TOLERANCE: f64 = 0.05;

#[derive(Clone, Copy)]
pub(super) struct Plane<'a> {
    pub view: View,
    /// From the map's plane to the raster's, if they differ.
    back: Option<&'a dyn Back>,
}

pub(super) trait Back: Sync {
    fn point(&self, point: Point) -> Option<Point>;
}

#[cfg(feature = "globe")]
impl Back for epure_globe::Transform {
    fn point(&self, point: Point) -> Option<Point> {
        Some(self.point((point.x, point.y).into())?.x_y().into())
    }
}

impl<'a> Plane<'a> {
    pub fn new(view: View) -> Self {
        Self { view, back: None }
    }

    #[cfg(feature = "globe")]
    pub fn through(self, back: &'a dyn Back) -> Self {
        let back = Some(back);
        Self { back, ..self }
    }

    /// Whether the raster's x and y run evenly along the sides of the frame.
    pub fn is_plain(&self) -> bool {
        self.back.is_none() && self.view.is_linear()
    }

    /// What lies at a point of the page, unless that is off the Earth.
    pub fn point(&self, at: Point) -> Option<Point> {
        let point = Point::new(self.view.value_at(0, at.x), self.view.value_at(1, at.y));
        self.back.map_or(Some(point), |back| back.point(point))
    }

    /// The same for `count` points from `start` on, `step` apart to the right.
    pub fn row(&self, start: Point, step: f64, count: usize) -> Vec<Option<Point>> {
        let exact = |index: usize| self.point(start + Vec2::new(step * index as f64, 0.0));
        if self.back.is_none() {
            return (0..count).map(exact).collect();
        }
        let mut row = vec![None; count];
        row[0] = exact(0);
        for first in (0..count - 1).step_by(STRIDE) {
            let last = (first + STRIDE).min(count - 1);
            row[last] = exact(last);
            fill(&mut row, [first, last], &exact);
        }
        row
    }
}

/// Finds the points between two that are known, by halving until they lie on a line.
fn fill(
    row: &mut [Option<Point>],
    [first, last]: [usize; 2],
    exact: &dyn Fn(usize) -> Option<Point>,
) {
    let (middle, span) = (first.midpoint(last), (last - first) as f64);
    if middle == first {
        return;
    }
    row[middle] = exact(middle);
    let share = |index: usize| (index - first) as f64 / span;
    match [row[first], row[middle], row[last]] {
        // The very rim of a globe may be missed, where it is a fraction of a pixel high.
        [None, None, None] => {}
        [Some(a), Some(b), Some(c)]
            if a.lerp(c, share(middle)).distance(b) * span <= TOLERANCE * a.distance(c) =>
        {
            (first + 1..last).for_each(|index| row[index] = Some(a.lerp(c, share(index))));
        }
        _ => {
            fill(row, [first, middle], exact);
            fill(row, [middle, last], exact);
        }
    }
}
