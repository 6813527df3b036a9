//! From a cloud to its hull.
//!
//! 1. [`sieve`] drops the points that lie deep inside the hull of a sample.
//! 2. [`simplex`] finds the dimension of the rest, and four points to start from.
//! 3. [`quickhull`] grows a triangulated surface, while [`conflicts`] keeps the points that are
//!    still outside it.
//! 4. [`merge`] joins coplanar triangles, and puts everything in an order that does not depend
//!    on the steps before.

mod cloud;
mod conflicts;
mod merge;
mod quickhull;
mod sieve;
mod simplex;
mod surface;

use fearless_simd::Level;

use crate::error::{Error, check_count};
use crate::hull::Hull;
use crate::planar::convex_polygon;
use crate::vector::{Point, is_finite};
use cloud::Cloud;
use sieve::Core;
use simplex::Simplex;

/// Smaller clouds are not worth sampling.
const SIEVE_FROM: usize = 4096;

pub(crate) fn hull<T: Copy + Into<f64> + Sync>(points: &[[T; 3]]) -> Result<Hull, Error> {
    check_count(points.len())?;
    let level = Level::new();
    Ok(hull_of_cloud(
        &candidates(points, level)?,
        points.len(),
        level,
    ))
}

/// The points that may be vertices, in their order.
fn candidates<T: Copy + Into<f64> + Sync>(points: &[[T; 3]], level: Level) -> Result<Cloud, Error> {
    let (numbers, positions): (Vec<u32>, Vec<Point>) = match core(points, level) {
        Some(core) => core.sieve(points, level),
        None => (
            (0..points.len() as u32).collect(),
            points.iter().map(widen).collect(),
        ),
    };
    // NaN and infinities are inside no core, so all of them are still here.
    match positions.iter().position(|&position| !is_finite(position)) {
        Some(index) => Err(Error::NotFinite {
            point: numbers[index] as usize,
        }),
        None => Ok(Cloud::new(numbers, positions)),
    }
}

/// A region strictly inside the hull, found from a sample.
fn core<T: Copy + Into<f64>>(points: &[[T; 3]], level: Level) -> Option<Core> {
    if points.len() < SIEVE_FROM {
        return None;
    }
    core_of_sample(&sieve::sample(points), level)
}

fn core_of_sample(sample: &[Point], level: Level) -> Option<Core> {
    let cloud = candidates(sample, level).ok()?;
    match Simplex::spanning(&cloud) {
        Simplex::Tetrahedron(corners) => {
            Core::inside(&quickhull::grow(&cloud, corners, level), &cloud)
        }
        _ => None,
    }
}

fn hull_of_cloud(cloud: &Cloud, point_count: usize, level: Level) -> Hull {
    let corners = match Simplex::spanning(cloud) {
        Simplex::Point => vec![0],
        Simplex::Segment(ends) => ends.to_vec(),
        Simplex::Triangle { open_axis } => convex_polygon(&cloud.points, open_axis),
        Simplex::Tetrahedron(corners) => {
            return merge::solid(&quickhull::grow(cloud, corners, level), cloud, point_count);
        }
    };
    merge::flat(corners, cloud, point_count)
}

#[inline(always)]
fn widen<T: Copy + Into<f64>>(&[x, y, z]: &[T; 3]) -> Point {
    [x.into(), y.into(), z.into()]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A ball, sheared and far from the origin.
    fn cloud() -> Vec<Point> {
        let steps = [0.819172513, 0.671043607, 0.549700478];
        let cube = (0..10_000).map(|i| steps.map(|step| (step * f64::from(i * i)).fract() - 0.5));
        let ball = cube.filter(|[x, y, z]| x * x + y * y + z * z < 0.25);
        ball.map(|[x, y, z]| [x + 1e6, y + 3.0 * x, 0.01 * z - y])
            .collect()
    }

    #[test]
    fn the_sieve_drops_a_good_part_of_a_slanting_cloud() {
        let points = cloud();
        let kept = candidates(&points, Level::new()).unwrap().points.len();
        assert!(kept < points.len() * 3 / 4, "{kept} of {}", points.len());
    }

    #[test]
    fn every_set_of_vector_instructions_gives_the_same_hull() {
        let points = cloud();
        let others = [
            Some(Level::baseline()),
            #[cfg(target_arch = "x86_64")]
            Level::new().as_avx2().map(Level::Avx2),
        ];
        let best = hull(&points).unwrap();
        for level in others.into_iter().flatten() {
            let cloud = candidates(&points, level).unwrap();
            assert_eq!(hull_of_cloud(&cloud, points.len(), level), best);
        }
    }
}
