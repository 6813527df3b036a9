//! Ranks samples among evenly spaced levels, by arithmetic on whole vectors.
//!
//! A sample's *steps* are its distance from the first level in intervals, as an `f32`. They never
//! fall as the sample rises. So a sample with more steps than a level is above it, whatever the
//! rounding, and only those whose steps are almost a whole number need an exact comparison.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, f64x8, u32x16};

pub(super) const BLOCK: usize = 16;

/// Levels further than this from their whole numbers of steps would leave too many in doubt.
const MOST_SLACK: f32 = 0.01;

/// Adding this rounds to a whole number, and leaves that in the low bits.
const ROUNDER: f32 = (3 << 22) as f32;

#[derive(Debug, Clone, Copy)]
pub(super) struct EvenLevels {
    origin: f64,
    per_unit: f64,
    count: f32,
    /// How far any level is from its whole number of steps.
    slack: f32,
    /// The steps of the nodata value.
    nodata: f32,
    /// The code below all levels, and how it changes at each.
    codes: [f32; 2],
}

impl EvenLevels {
    /// `None` if the levels are not even, or nearly so.
    pub fn new(levels: &[f64], nodata: f64, flipped: bool) -> Option<Self> {
        let (&origin, count) = (levels.first()?, levels.len() as f32);
        let per_unit = f64::from(count - 1.0) / (levels.last()? - origin);
        let steps = |z: f64| ((z - origin) * per_unit) as f32;
        let misses = (0..).zip(levels).map(|(k, &z)| (steps(z) - k as f32).abs());
        let slack = misses.fold(0.0, f32::max);
        (per_unit.is_normal() && slack < MOST_SLACK).then_some(Self {
            origin,
            per_unit,
            count,
            slack,
            nodata: steps(nodata),
            codes: if flipped {
                [2.0 * count, -2.0]
            } else {
                [0.0, 2.0]
            },
        })
    }

    /// Writes the codes of a block, and gives a bit for each that is in doubt: ties and missing
    /// samples are among those.
    #[inline(always)]
    pub fn rank<S: Simd>(self, block: [f64x8<S>; 2], out: &mut [u16; BLOCK]) -> u64 {
        let [first, second] = block;
        let steps: f32x16<S> =
            ((first - self.origin) * self.per_unit).narrow((second - self.origin) * self.per_unit);
        let nearest = steps + ROUNDER - ROUNDER;
        // This is NaN for an infinity too.
        let beyond = steps - nearest;
        let is_sure = beyond.abs().simd_gt(self.slack) & !steps.simd_eq(self.nodata);
        let below = beyond.simd_gt(0.0).select(nearest + 1.0, nearest);
        let codes = below.max(0.0).min(self.count) * self.codes[1] + (self.codes[0] + ROUNDER);
        // `ROUNDER`'s own low 16 bits are zero, so narrowing the bits is the cast to `u16`.
        let (low, high) = codes.bitcast::<u32x16<S>>().split();
        *out = low.narrow(high).to_array();
        (!is_sure).to_bitmask()
    }
}
