//! Where the samples lie: along three axes, and then through an affine map.

use crate::Error;
use crate::vector::{Point, cross, dot, length};

/// How far a vertex stays from a sample that does not equal the level, in units of the largest
/// coordinate's last place. Any nearer, and rounding could flatten or turn its triangles.
const CLEARANCE: f64 = 1024.0;

#[derive(Debug, Clone)]
pub(crate) struct Placement {
    pub axes: [Vec<f64>; 3],
    pub transform: Option<[[f64; 4]; 3]>,
}

impl Placement {
    pub fn by_index(size: [usize; 3]) -> Self {
        Self {
            axes: size.map(|count| (0..count).map(|index| index as f64).collect()),
            transform: None,
        }
    }

    pub fn set_axes(&mut self, axes: [Vec<f64>; 3]) -> Result<(), Error> {
        for (number, (new, old)) in axes.iter().zip(&self.axes).enumerate() {
            let is_ordered = new.is_sorted_by(|a, b| a < b) || new.is_sorted_by(|a, b| a > b);
            if new.len() != old.len() || !is_ordered || !new.iter().all(|it| it.is_finite()) {
                return Err(Error::Axis(number));
            }
        }
        self.axes = axes;
        Ok(())
    }

    pub fn set_transform(&mut self, rows: [[f64; 4]; 3]) -> Result<(), Error> {
        self.transform = Some(rows);
        let is_finite = rows.as_flattened().iter().all(|it| it.is_finite());
        if is_finite && self.determinant().is_normal() {
            Ok(())
        } else {
            Err(Error::Transform)
        }
    }

    /// Where the transform takes a unit step along each axis.
    fn steps(&self) -> [Point; 3] {
        let step = |axis: usize| match self.transform {
            Some(rows) => rows.map(|row| row[axis]),
            None => [0, 1, 2].map(|k| f64::from(u8::from(k == axis))),
        };
        [0, 1, 2].map(step)
    }

    fn determinant(&self) -> f64 {
        let [a, b, c] = self.steps();
        dot(cross(a, b), c)
    }

    pub fn has_mirrored_axes(&self) -> bool {
        self.axes.iter().filter(|axis| axis[1] < axis[0]).count() % 2 == 1
    }

    pub fn is_mirrored(&self) -> bool {
        self.has_mirrored_axes() != (self.determinant() < 0.0)
    }

    /// A sample's place before the transform.
    #[inline(always)]
    pub fn sample(&self, [i, j, k]: [usize; 3]) -> Point {
        [self.axes[0][i], self.axes[1][j], self.axes[2][k]]
    }

    #[inline(always)]
    pub fn transformed(&self, point: Point) -> Point {
        match &self.transform {
            Some(rows) => rows.map(|[a, b, c, shift]| dot([a, b, c], point) + shift),
            None => point,
        }
    }

    /// The least and the greatest coordinates of any sample.
    pub fn bounds(&self) -> [Point; 2] {
        let mut bounds = [[f64::INFINITY; 3], [f64::NEG_INFINITY; 3]];
        for corner in 0..8 {
            let index = [0, 1, 2].map(|k| (corner >> k & 1) * (self.axes[k].len() - 1));
            let point = self.transformed(self.sample(index));
            bounds[0] = [0, 1, 2].map(|k| bounds[0][k].min(point[k]));
            bounds[1] = [0, 1, 2].map(|k| bounds[1][k].max(point[k]));
        }
        bounds
    }

    /// [`CLEARANCE`], as a part of the shortest edge.
    pub fn margin(&self) -> Result<f64, Error> {
        let (steps, [low, high]) = (self.steps(), self.bounds());
        let largest = [0, 1, 2].map(|k| low[k].abs().max(high[k].abs()));
        let mut margin: f64 = 0.0;
        for (number, axis) in self.axes.iter().enumerate() {
            let gaps = axis.windows(2).map(|pair| (pair[1] - pair[0]).abs());
            let gap = gaps.fold(f64::INFINITY, f64::min);
            // How far the errors of the placed coordinates reach along this axis.
            let across = cross(steps[(number + 1) % 3], steps[(number + 2) % 3]);
            let placed = dot(across.map(f64::abs), largest) / self.determinant().abs();
            let own = axis[0].abs().max(axis[axis.len() - 1].abs());
            margin = margin.max(CLEARANCE * f64::EPSILON * placed.max(own) / gap);
            if gap * length(steps[number]) < 1e-60 || largest[number] > 1e60 {
                return Err(Error::Precision);
            }
        }
        if margin < 0.01 {
            Ok(margin)
        } else {
            Err(Error::Precision)
        }
    }
}
