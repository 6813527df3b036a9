//! Intervals as a middle and a radius, whose arithmetic needs no comparisons.
//!
//! Sums and products are not rounded outwards here. Every ball that enters a computation has a
//! radius of some ulps, and that share of their size covers the roundings of the next operations.

use std::ops::{Add, Mul, Neg};

use crate::interval::Interval;

/// One that is unbounded ends as NaN.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Ball {
    pub middle: f64,
    pub radius: f64,
}

impl Ball {
    #[inline(always)]
    pub const fn exact(middle: f64) -> Self {
        Self::new(middle, 0.0)
    }

    #[inline(always)]
    pub const fn new(middle: f64, radius: f64) -> Self {
        Self { middle, radius }
    }

    /// Allows for a few roundings.
    #[inline(always)]
    pub fn rounded(self, ulps: f64) -> Self {
        let error = ulps * f64::EPSILON * (self.middle.abs() + self.radius);
        Self::new(self.middle, self.radius + error)
    }

    #[inline(always)]
    pub fn bounds(self) -> [f64; 2] {
        [self.middle - self.radius, self.middle + self.radius]
    }

    #[inline(always)]
    pub fn square(self) -> Self {
        let (size, radius) = (self.middle.abs(), self.radius);
        match size > radius {
            true => Self::new(size * size + radius * radius, 2.0 * size * radius),
            false => Self::new(0.5, 0.5) * Self::exact((size + radius) * (size + radius)),
        }
    }

    /// The part within ±1.
    #[inline(always)]
    pub fn within_unit(self) -> Self {
        let [low, high] = self.bounds();
        Interval::new(low.max(-1.0), high.min(1.0)).into()
    }
}

impl From<Interval> for Ball {
    #[inline(always)]
    fn from(Interval { low, high }: Interval) -> Self {
        Self::new(0.5 * (low + high), 0.5 * (high - low)).rounded(2.0)
    }
}

impl Neg for Ball {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.middle, self.radius)
    }
}

impl Add for Ball {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self::new(self.middle + other.middle, self.radius + other.radius)
    }
}

impl Mul for Ball {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let spread = self.radius * (other.middle.abs() + other.radius);
        Self::new(
            self.middle * other.middle,
            self.middle.abs() * other.radius + spread,
        )
    }
}
