//! The points that the hull is built from.

use crate::vector::{Point, bounds, mul, normalising_factor};

/// Finite points, scaled where that keeps rounded arithmetic in range.
///
/// Scaling an axis by a power of two changes no sign. Without it a cloud of size 1e-120 would
/// still get the right hull, but every test would take the slow, exact route.
pub(super) struct Cloud {
    pub points: Vec<Point>,
    /// Each point's number in the input, ascending.
    pub numbers: Vec<u32>,
    /// What the input's coordinates were multiplied by.
    pub scale: Point,
    /// The greatest magnitude on each axis, after scaling.
    pub reach: Point,
}

impl Cloud {
    pub fn new(numbers: Vec<u32>, mut points: Vec<Point>) -> Self {
        let [low, high] = bounds(points.iter().copied());
        let reach = [0, 1, 2].map(|axis| high[axis].max(-low[axis]));
        let scale = [0, 1, 2].map(|axis| lossless_scale(&points, axis, reach[axis]));
        if scale != [1.0; 3] {
            points
                .iter_mut()
                .for_each(|point| *point = mul(*point, scale));
        }
        Self {
            points,
            numbers,
            scale,
            reach: mul(reach, scale),
        }
    }

    #[inline]
    pub fn point(&self, index: u32) -> Point {
        self.points[index as usize]
    }

    #[inline]
    pub fn triangle(&self, [a, b, c]: [u32; 3]) -> [Point; 3] {
        [self.point(a), self.point(b), self.point(c)]
    }

    /// A point's number and position as the caller gave them.
    pub fn original(&self, index: u32) -> (usize, Point) {
        let ([x, y, z], scale) = (self.point(index), self.scale);
        let number = self.numbers[index as usize] as usize;
        (number, [x / scale[0], y / scale[1], z / scale[2]])
    }
}

fn lossless_scale(points: &[Point], axis: usize, reach: f64) -> f64 {
    if (1e-20..1e20).contains(&reach) {
        return 1.0;
    }
    let factor = normalising_factor(reach);
    let survives = |point: &Point| point[axis] * factor / factor == point[axis];
    if points.iter().all(survives) {
        factor
    } else {
        1.0
    }
}
