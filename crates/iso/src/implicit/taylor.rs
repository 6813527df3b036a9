//! Second-order Taylor forms, whose excess shrinks with the cube of a rectangle's size.

use super::probe::{Area, centre};
use super::{Expansion, Verdict};
use crate::Point;

/// Covers the rounding of the few operations here.
const MARGIN: f64 = 1.0 + 1e-9;

fn size([low, high]: [f64; 2]) -> f64 {
    low.abs().max(high.abs())
}

impl Expansion {
    /// The least size of the slope along `axis` on a `part` of `area`, or a negative number.
    pub(super) fn least_slope(&self, area: Area, part: Area, axis: usize) -> f64 {
        let ([mut low, mut high], middle) = (self.slopes[axis], centre(area));
        for k in 0..2 {
            let ([a, b], [c, d]) = (self.curvatures[axis + k], part[k].map(|at| at - middle[k]));
            low += (a * c).min(a * d).min((b * c).min(b * d));
            high += (a * c).max(a * d).max((b * c).max(b * d));
        }
        low.max(-high)
    }

    /// How far from zero the function can be on a chord between two of its zeros.
    pub(super) fn height_on(&self, [from, to]: [Point; 2]) -> f64 {
        let [x, y] = [0, 1].map(|k| to[k] - from[k]);
        let (mut middle, mut radius) = (0.0, 0.0);
        for (weight, [low, high]) in [x * x, 2.0 * x * y, y * y].into_iter().zip(self.curvatures) {
            middle += weight * (low + high);
            radius += weight.abs() * (high - low);
        }
        (f64::abs(middle) + radius) / 16.0
    }

    /// The axis along which the slopes change the most, so that dividing it helps the most.
    pub(super) fn roughest_axis(&self, area: Area, unit: [f64; 2]) -> usize {
        let [xx, xy, yy] = self.curvatures.map(size);
        let [width, height] = area.map(|[low, high]| high - low);
        usize::from((xy * unit[0] + yy * unit[1]) * height > (xx * unit[0] + xy * unit[1]) * width)
    }

    /// What can be said of the `area` on which this holds.
    pub(super) fn verdict(&self, area: Area) -> Verdict {
        let slopes = self.all_slopes;
        if self.all_values[0] > 0.0 || self.all_values[1] < 0.0 {
            return Verdict::NoZero;
        }
        let reach = area.map(|[low, high]| {
            let middle = low.midpoint(high);
            MARGIN * (high - middle).max(middle - low)
        });
        let [xx, xy, yy] = self.curvatures;
        let mut spread = size(xy) * reach[0] * reach[1];
        let (mut change, mut closer) = ([0.0; 2], slopes);
        for (k, along) in [xx, yy].into_iter().enumerate() {
            spread += size(self.slopes[k]) * reach[k];
            change[0] += along[0].min(0.0) * reach[k] * reach[k] / 2.0;
            change[1] += along[1].max(0.0) * reach[k] * reach[k] / 2.0;
            let turn = size(along) * reach[k] + size(xy) * reach[1 - k];
            closer[k] = [
                slopes[k][0].max(self.slopes[k][0] - turn),
                slopes[k][1].min(self.slopes[k][1] + turn),
            ];
        }
        let ([low, high], [fall, rise]) = (self.value, [spread - change[0], spread + change[1]]);
        if low > fall || high < -rise {
            Verdict::NoZero
        } else if fall + rise <= 3.0 * (high - low) && (high - low).is_finite() {
            // No subdivision gets below the rounding error at a single point.
            Verdict::Zero
        } else {
            Verdict::Continuous { slopes: closer }
        }
    }
}
