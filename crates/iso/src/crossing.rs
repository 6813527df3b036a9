//! The one formula for a point on a level, so that lines and outline agree bit for bit.

use crate::Point;

/// Where `level` crosses the edge from a sample that is not above it to one that is.
///
/// A sample equal to the level gives its own position exactly.
#[inline]
pub(crate) fn crossing(low: Point, z_low: f64, high: Point, z_high: f64, level: f64) -> Point {
    let rise = z_high - z_low;
    let t = if rise.is_finite() {
        (level - z_low) / rise
    } else {
        (level / 2.0 - z_low / 2.0) / (z_high / 2.0 - z_low / 2.0)
    };
    if t >= 1.0 {
        return high;
    }
    [0, 1].map(|k| {
        let along = low[k] + t * (high[k] - low[k]);
        let beyond = if low[k] < high[k] {
            along > high[k]
        } else {
            along < high[k]
        };
        if beyond { high[k] } else { along }
    })
}
