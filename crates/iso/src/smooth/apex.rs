//! The point at which a stretch is split.

use std::ops::Range;

use fearless_simd::dispatch;

use super::vector::squared_distance;
use crate::bits::ones;
use crate::douglas_peucker::Stretch;
use crate::{Point, simd};

/// The point `among` some that is farthest from a stretch's chord, and the square of its distance.
/// Of several, it is the nearest to the middle.
pub(super) fn farthest(points: &[Point], stretch: Stretch, among: Range<usize>) -> (usize, f64) {
    const BLOCK: usize = 16;
    let (a, b, middle) = (points[stretch.from], points[stretch.to], stretch.middle());
    let (mut apex, mut greatest) = (middle, 0.0);
    dispatch!(simd::level(), _ => for first in among.clone().step_by(BLOCK) {
        // A whole block is measured where there is one, and what lies past the end is ignored.
        let (mut distances, len) = ([0.0; BLOCK], BLOCK.min(among.end - first));
        match points[first..].first_chunk::<BLOCK>() {
            Some(block) => measure_all(block, [a, b], len, &mut distances),
            None => measure_all(&points[first..], [a, b], len, &mut distances),
        }
        // No distance is negative, so their bits are in their order.
        let most = distances.iter().fold(0, |most, distance| distance.to_bits().max(most));
        if f64::from_bits(most) < greatest {
            continue;
        }
        let is_most = |distance: &f64| u64::from(distance.to_bits() == most);
        let lanes = distances.iter().rfold(0, |bits, distance| bits << 1 | is_most(distance));
        for index in ones(lanes).filter(|&lane| lane < len).map(|lane| first + lane) {
            if f64::from_bits(most) > greatest || index.abs_diff(middle) < apex.abs_diff(middle) {
                (apex, greatest) = (index, f64::from_bits(most));
            }
        }
    });
    (apex, greatest)
}

#[inline(always)]
fn measure_all(points: &[Point], [a, b]: [Point; 2], len: usize, out: &mut [f64]) {
    for (lane, (&point, out)) in points.iter().zip(out).enumerate() {
        let distance = squared_distance(point, a, b);
        *out = if lane < len { distance } else { 0.0 };
    }
}
