//! Drops most inner points in one pass, with vector instructions and threads.

use fearless_simd::{Level, Simd, dispatch, f64x8, mask32x8, prelude::*, u32x8};

use super::cloud::Cloud;
use super::surface::Surface;
use super::widen;
use crate::vector::{Point, abs, add, cross, dot, length, mul, sub};

const LANES: usize = 8;
/// One point in this many is sampled.
const STRIDE: usize = 32;
/// Points in a unit of work: few enough to be still in cache when the survivors are copied.
const BLOCK: usize = 4096;
/// Shrinks the core by far more than the few roundings in measuring it and testing against it.
const SAFETY: f64 = 1.0 - 1e-9;

/// How much of its half side is cut from each edge of the core's cube. A sample's hull misses the
/// corners of a box, and a cube with sharp edges would have to shrink all over to fit in it.
const CHAMFER: f64 = 0.1;

/// A point from each stretch of the input, at a place that does not fall in step with a lattice.
pub(super) fn sample<T: Copy + Into<f64>>(points: &[[T; 3]]) -> Vec<Point> {
    let scatter = |number: u64| {
        let mixed = number.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32
    };
    (0..)
        .zip(points.chunks_exact(STRIDE))
        .map(|(number, stretch)| widen(&stretch[scatter(number) as usize % STRIDE]))
        .collect()
}

/// A chamfered box and an ellipsoid about one centre, both strictly inside the hull.
///
/// They are a cube and a ball in the coordinates `q` of `point * scale = centre + shape * q`.
pub(super) struct Core {
    scale: Point,
    centre: Point,
    /// The columns of a lower triangular matrix.
    shape: [Point; 3],
    half_side: f64,
    radius_squared: f64,
}

impl Core {
    /// The largest core with the surface's proportions, unless rounding leaves room for none.
    pub fn inside(surface: &Surface, cloud: &Cloud) -> Option<Self> {
        let (centre, covariance) = moments(surface, cloud);
        let shape = cholesky(covariance)?;
        let (mut half_side, mut radius) = (f64::INFINITY, f64::INFINITY);
        for (_, triangle) in surface.triangles() {
            let plane = triangle.plane;
            // One margin for the centre's height, and one for that of the point tested.
            let room = -plane.height(centre) - 2.0 * plane.margin;
            // The sieve's substitution is exact for a shape that is off by a few roundings.
            let slope = shape.map(|column| {
                dot(plane.normal, column).abs() + 1e-14 * dot(abs(plane.normal), abs(column))
            });
            if !(room > 0.0 && (1e-140..1e140).contains(&length(slope))) {
                return None;
            }
            half_side = half_side.min(SAFETY * room / reach_of_cube(slope));
            radius = radius.min(SAFETY * room / length(slope));
        }
        Some(Self {
            scale: cloud.scale,
            centre,
            shape,
            half_side,
            radius_squared: radius * radius,
        })
    }

    /// The numbers and positions of the points that are not in the core, in their order.
    pub fn sieve<T: Copy + Into<f64> + Sync>(
        &self,
        points: &[[T; 3]],
        level: Level,
    ) -> (Vec<u32>, Vec<Point>) {
        #[cfg(feature = "rayon")]
        {
            use rayon::prelude::*;
            const SHARE: usize = 16 * BLOCK;
            if points.len() > SHARE && rayon::current_num_threads() > 1 {
                let shares = points.par_chunks(SHARE).enumerate();
                let (numbers, positions): (Vec<_>, Vec<_>) = shares
                    .map(|(number, share)| self.sieve_from(number * SHARE, share, level))
                    .unzip();
                return (numbers.concat(), positions.concat());
            }
        }
        self.sieve_from(0, points, level)
    }

    fn sieve_from<T: Copy + Into<f64>>(
        &self,
        first: usize,
        points: &[[T; 3]],
        level: Level,
    ) -> (Vec<u32>, Vec<Point>) {
        let expected = points.len() / 6;
        let (mut numbers, mut positions) =
            (Vec::with_capacity(expected), Vec::with_capacity(expected));
        let mut kept = [0; BLOCK];
        for (start, block) in (first as u32..).step_by(BLOCK).zip(points.chunks(BLOCK)) {
            let count = dispatch!(level, simd => self.sieve_block(simd, block, &mut kept));
            numbers.extend(kept[..count].iter().map(|place| start + place));
            positions.extend(
                kept[..count]
                    .iter()
                    .map(|&place| widen(&block[place as usize])),
            );
        }
        (numbers, positions)
    }

    /// Writes the places of the block's survivors to `kept`, and counts them.
    #[inline(always)]
    fn sieve_block<S: Simd, T: Copy + Into<f64>>(
        &self,
        simd: S,
        block: &[[T; 3]],
        kept: &mut [u32; BLOCK],
    ) -> usize {
        let (batches, rest) = block.as_chunks::<LANES>();
        let mut places = u32x8::from_slice(simd, &[0, 1, 2, 3, 4, 5, 6, 7]);
        let shape = self.shape;
        let inverses = [0, 1, 2].map(|axis| shape[axis][axis].recip());
        let mut count = 0;
        for batch in batches {
            let x = self.offsets(simd, batch, 0) * inverses[0];
            let y = (self.offsets(simd, batch, 1) - x * shape[0][1]) * inverses[1];
            let z =
                (self.offsets(simd, batch, 2) - x * shape[0][2] - y * shape[1][2]) * inverses[2];
            let (side, pair) = (self.half_side, (2.0 - CHAMFER) * self.half_side);
            let (x, y, z) = (x.abs(), y.abs(), z.abs());
            let in_cube = (x.simd_lt(side) & y.simd_lt(side) & z.simd_lt(side))
                & ((x + y).simd_lt(pair) & (y + z).simd_lt(pair) & (z + x).simd_lt(pair));
            let in_ball = (x * x + y * y + z * z).simd_lt(self.radius_squared);
            let outside = !(in_cube | in_ball).to_bitmask() & 0xff;
            places
                .compress(mask32x8::from_bitmask(simd, outside))
                .store_slice(&mut kept[count..count + LANES]);
            count += outside.count_ones() as usize;
            places += LANES as u32;
        }
        for place in block.len() - rest.len()..block.len() {
            kept[count] = place as u32;
            count += 1;
        }
        count
    }

    #[inline(always)]
    fn offsets<S: Simd, T: Copy + Into<f64>>(
        &self,
        simd: S,
        batch: &[[T; 3]; LANES],
        axis: usize,
    ) -> f64x8<S> {
        let values = f64x8::from_fn(simd, |lane| batch[lane][axis].into());
        values * self.scale[axis] - self.centre[axis]
    }
}

/// The greatest value of a form without negative coefficients on the chamfered cube of half side 1.
/// With `c` for the chamfer, its corners are like `(1, 1 - c, 1 - c)` and `(1 - c/2, 1 - c/2, 1 - c/2)`.
fn reach_of_cube([a, b, c]: Point) -> f64 {
    let (sum, largest) = (a + b + c, a.max(b).max(c));
    (1.0 - CHAMFER) * sum + CHAMFER * largest.max(sum / 2.0)
}

/// Roughly the centre of gravity of the solid, and its covariance.
fn moments(surface: &Surface, cloud: &Cloud) -> (Point, [Point; 3]) {
    let origin = cloud.point(0);
    let (mut mass, mut first, mut second) = (0.0, [0.0; 3], [[0.0; 3]; 3]);
    for (_, triangle) in surface.triangles() {
        let [a, b, c] = cloud
            .triangle(triangle.corners)
            .map(|corner| sub(corner, origin));
        let (volume, sum) = (dot(cross(a, b), c), add(add(a, b), c));
        mass += volume;
        first = add(first, mul(sum, [volume / 4.0; 3]));
        for vector in [a, b, c, sum] {
            for (row, value) in second.iter_mut().zip(vector) {
                *row = add(*row, mul(vector, [value * volume / 20.0; 3]));
            }
        }
    }
    let mean = first.map(|value| value / mass);
    let covariance = [0, 1, 2].map(|i| [0, 1, 2].map(|j| second[i][j] / mass - mean[i] * mean[j]));
    (add(origin, mean), covariance)
}

/// The columns of the lower triangular `L` with `L Lᵀ = matrix`, if its diagonal is safe to divide by.
fn cholesky(mut matrix: [Point; 3]) -> Option<[Point; 3]> {
    let mut columns = [[0.0; 3]; 3];
    for (axis, column) in columns.iter_mut().enumerate() {
        let pivot = matrix[axis][axis].sqrt();
        if !(1e-100..1e100).contains(&pivot) {
            return None;
        }
        *column = matrix[axis].map(|value| value / pivot);
        column[..axis].fill(0.0);
        for (row, value) in matrix.iter_mut().zip(*column) {
            *row = sub(*row, mul(*column, [value; 3]));
        }
    }
    Some(columns)
}
