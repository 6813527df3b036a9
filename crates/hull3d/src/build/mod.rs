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
    Ok(hull_of_cloud(&candidates(points)?, points.len()))
}

/// The points that may be vertices, in their order.
fn candidates<T: Copy + Into<f64> + Sync>(points: &[[T; 3]]) -> Result<Cloud, Error> {
    let (numbers, positions): (Vec<u32>, Vec<Point>) = match core(points) {
        Some(core) => core.sieve(points),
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
fn core<T: Copy + Into<f64>>(points: &[[T; 3]]) -> Option<Core> {
    if points.len() < SIEVE_FROM {
        return None;
    }
    core_of_sample(&sieve::sample(points))
}

fn core_of_sample(sample: &[Point]) -> Option<Core> {
    let cloud = candidates(sample).ok()?;
    match Simplex::spanning(&cloud) {
        Simplex::Tetrahedron(corners) => Core::inside(&quickhull::grow(&cloud, corners), &cloud),
        _ => None,
    }
}

fn hull_of_cloud(cloud: &Cloud, point_count: usize) -> Hull {
    let corners = match Simplex::spanning(cloud) {
        Simplex::Point => vec![0],
        Simplex::Segment(ends) => ends.to_vec(),
        Simplex::Triangle { open_axis } => convex_polygon(&cloud.points, open_axis),
        Simplex::Tetrahedron(corners) => {
            return merge::solid(&quickhull::grow(cloud, corners), cloud, point_count);
        }
    };
    merge::flat(corners, cloud, point_count)
}

#[inline(always)]
fn widen<T: Copy + Into<f64>>(&[x, y, z]: &[T; 3]) -> Point {
    [x.into(), y.into(), z.into()]
}
