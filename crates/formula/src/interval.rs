//! Closed intervals, with arithmetic that rounds outwards.
//!
//! Bounds are widened in proportion to their size, so a zero stays a zero and a sum of squares
//! never seems negative. A bound is never NaN; the lower is never +∞, nor the upper -∞.

use std::ops::{Add, Mul, Neg, Sub};

/// Below this a product may have lost bits to underflow.
const TINY: f64 = 1e-290;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Interval {
    pub low: f64,
    pub high: f64,
}

impl Interval {
    pub const ZERO: Self = Self::point(0.0);
    pub const ALL: Self = Self::new(f64::NEG_INFINITY, f64::INFINITY);
    pub const UNIT: Self = Self::new(-1.0, 1.0);

    pub const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub const fn point(value: f64) -> Self {
        Self::new(value, value)
    }

    /// Holds bounds that are each within `ulps` of the truth.
    #[inline(always)]
    pub fn rounded(low: f64, high: f64, ulps: f64) -> Self {
        let (low, high) = (least(low, f64::MAX), greatest(high, f64::MIN));
        let error = ulps * f64::EPSILON;
        Self::new(low - low.abs() * error, high + high.abs() * error)
    }

    /// Allows for underflow in a result that may be negative, or positive.
    #[inline(always)]
    pub fn with_underflow(mut self, signs: impl FnOnce() -> [bool; 2]) -> Self {
        if self.low.abs() < TINY || self.high.abs() < TINY {
            let [negative, positive] = signs();
            if self.low.abs() < TINY {
                self.low = if negative { -TINY } else { 0.0 };
            }
            if self.high.abs() < TINY {
                self.high = if positive { TINY } else { 0.0 };
            }
        }
        self
    }

    /// Whether there are negative numbers in it, and positive ones.
    #[inline(always)]
    pub fn signs(self) -> [bool; 2] {
        [self.low < 0.0, self.high > 0.0]
    }

    #[inline(always)]
    pub fn contains(self, value: f64) -> bool {
        self.low <= value && value <= self.high
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn hull(self, other: Self) -> Self {
        Self::new(least(self.low, other.low), greatest(self.high, other.high))
    }

    pub fn intersection(self, other: Self) -> Option<Self> {
        let common = Self::new(greatest(self.low, other.low), least(self.high, other.high));
        (common.low <= common.high).then_some(common)
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        Self::new(
            greatest(greatest(self.low, -self.high), 0.0),
            greatest(-self.low, self.high),
        )
    }

    #[inline(always)]
    pub fn square(self) -> Self {
        let size = self.abs();
        if size.is_short() {
            return Self::point(size.low * size.low);
        }
        Self::rounded(size.low * size.low, size.high * size.high, 1.0)
            .with_underflow(|| size.signs())
    }

    /// The reciprocals of its members other than zero.
    pub fn reciprocal(self) -> Self {
        match self.signs() {
            [false, true] => Self::rounded(1.0 / self.high, 1.0 / self.low.abs(), 1.0)
                .with_underflow(|| [false, true]),
            [true, false] => -(-self).reciprocal(),
            _ => Self::ALL,
        }
    }

    /// The quotients by the members of `divisor` other than zero.
    pub fn divide(self, divisor: Self) -> Self {
        if self.is_short() && divisor.is_short() {
            let quotient = Self::point(self.low / divisor.low);
            if quotient.is_short() && quotient.low * divisor.low == self.low {
                return quotient;
            }
        }
        self * divisor.reciprocal()
    }

    /// Whether it is one number of so few bits that products of such are exact. Keeping these
    /// exact lets `floor(x) + 1` be known for a whole number.
    #[inline(always)]
    fn is_short(self) -> bool {
        self.low == self.high
            && self.low.to_bits().trailing_zeros() >= 27
            && (self.low == 0.0 || (1e-9..1e9).contains(&self.low.abs()))
    }
}

// Unlike `f64::min` and `max` these need not mind NaN, and are single instructions.
#[inline(always)]
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greatest(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Neg for Interval {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.high, -self.low)
    }
}

impl Add for Interval {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (low, high) = (self.low + other.low, self.high + other.high);
        let is_exact = || low - self.low == other.low && low - other.low == self.low;
        if self.is_short() && other.is_short() && is_exact() {
            return Self::point(low);
        }
        Self::rounded(low, high, 1.0)
    }
}

impl Sub for Interval {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Interval {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let [a, b] = [other.low, other.high].map(|factor| self.low * factor);
        let [c, d] = [other.low, other.high].map(|factor| self.high * factor);
        let low = least(least(a, b), least(c, d));
        let high = greatest(greatest(a, b), greatest(c, d));
        if low < high && least(low.abs(), high.abs()) > 2.0 * TINY && (a + b + c + d).is_finite() {
            return Self::new(
                low - low.abs() * f64::EPSILON,
                high + high.abs() * f64::EPSILON,
            );
        }
        self.rarer_product(other)
    }
}

impl Interval {
    /// A product that may be exact, or has a bound near zero or infinity.
    fn rarer_product(self, other: Self) -> Self {
        if self.is_short() && other.is_short() {
            return Self::point(self.low * other.low);
        }
        // Zero times an infinite bound is zero, since the bound itself is no member.
        let product = |a: f64, b: f64| if (a * b).is_nan() { 0.0 } else { a * b };
        let [a, b] = [other.low, other.high].map(|factor| product(self.low, factor));
        let [c, d] = [other.low, other.high].map(|factor| product(self.high, factor));
        let low = least(least(a, b), least(c, d));
        let high = greatest(greatest(a, b), greatest(c, d));
        Self::rounded(low, high, 1.0).with_underflow(|| {
            let ([a_minus, a_plus], [b_minus, b_plus]) = (self.signs(), other.signs());
            [
                a_minus && b_plus || a_plus && b_minus,
                a_minus && b_minus || a_plus && b_plus,
            ]
        })
    }
}
