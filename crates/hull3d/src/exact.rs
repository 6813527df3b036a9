//! Sums of products of `f64` values, without rounding, overflow or underflow.
//!
//! Floating-point expansions are exact only while no product leaves the range of `f64`. This
//! fixed-point accumulator is slower, but wide enough for any product of three finite values.

use crate::vector::{Point, shifted};

/// The weight of the lowest bit that a product of three values can have.
const LOWEST_EXPONENT: i32 = 3 * -1074;
const DIGIT_BITS: usize = 32;
/// Three exponent ranges of 2,046, three mantissas of 53 bits, and room for carries.
const DIGITS: usize = 202;

/// The number `mantissa * 2^exponent`, which may lie outside the range of `f64`.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Wide {
    pub mantissa: f64,
    pub exponent: i32,
}

impl Wide {
    /// The value in units of `2^exponent`.
    pub fn in_units(self, exponent: i32) -> f64 {
        shifted(self.mantissa, self.exponent - exponent)
    }
}

/// A running sum. Digits are far wider than their spacing, so carries can wait until the end.
struct Sum {
    digits: [i128; DIGITS],
    lowest: usize,
    highest: usize,
}

impl Sum {
    fn new() -> Self {
        Self {
            digits: [0; DIGITS],
            lowest: DIGITS,
            highest: 0,
        }
    }

    fn add_product(&mut self, a: f64, b: f64, c: f64) {
        if a == 0.0 || b == 0.0 || c == 0.0 {
            return;
        }
        let negative = (a < 0.0) ^ (b < 0.0) ^ (c < 0.0);
        let ((a, a_bit), (b, b_bit), (c, c_bit)) = (split(a), split(b), split(c));
        let pair = a * b;
        let low = u128::from(pair as u64) * c;
        let high = (pair >> 64) * c + (low >> 64);

        let bit = a_bit + b_bit + c_bit;
        let (digit, shift) = (bit / DIGIT_BITS, bit % DIGIT_BITS);
        for (step, word) in [(0, low as u64), (2, high as u64), (4, (high >> 64) as u64)] {
            let word = i128::from(word) << shift;
            self.digits[digit + step] += if negative { -word } else { word };
        }
        self.lowest = self.lowest.min(digit);
        self.highest = self.highest.max(digit + 7);
    }

    /// Adds `factor` times one component of `(b - a) × (c - a)`.
    fn add_normal(&mut self, [a, b, c]: [Point; 3], axis: usize, factor: f64) {
        for (p, q) in [(a, b), (b, c), (c, a)] {
            self.add_cross(p, q, axis, factor);
        }
    }

    /// Adds `factor` times one component of `p × q`.
    fn add_cross(&mut self, p: Point, q: Point, axis: usize, factor: f64) {
        let (i, j) = ((axis + 1) % 3, (axis + 2) % 3);
        self.add_product(p[i], q[j], factor);
        self.add_product(-p[j], q[i], factor);
    }

    /// The sum with its exact sign, and its size to within a rounding.
    fn total(&mut self) -> Wide {
        // With every digit between -2^31 and 2^31, the highest that is not zero gives the sign.
        let (mut carry, mut top) = (0, 0);
        for index in self.lowest..=self.highest {
            let value = self.digits[index] + carry;
            let digit = i128::from(value as i32);
            carry = (value - digit) >> DIGIT_BITS;
            self.digits[index] = digit;
            if digit != 0 {
                top = index;
            }
        }
        let bottom = top.saturating_sub(2);
        let leading = self.digits[bottom..=top].iter().rev();
        Wide {
            mantissa: leading.fold(0, |sum, digit| (sum << DIGIT_BITS) + digit) as f64,
            exponent: LOWEST_EXPONENT + (bottom * DIGIT_BITS) as i32,
        }
    }
}

/// A value's magnitude as an integer, and the place of that integer's lowest bit above 2^-1074.
fn split(value: f64) -> (u128, usize) {
    let bits = value.to_bits();
    let fraction = u128::from(bits & ((1 << 52) - 1));
    match (bits >> 52) as usize & 0x7ff {
        0 => (fraction, 0),
        biased => (fraction | 1 << 52, biased - 1),
    }
}

/// One component of a triangle's normal `(b - a) × (c - a)`.
pub(crate) fn normal_component(triangle: [Point; 3], axis: usize) -> Wide {
    let mut sum = Sum::new();
    sum.add_normal(triangle, axis, 1.0);
    sum.total()
}

/// The triangle's normal times `to - from`.
pub(crate) fn normal_dot(triangle: [Point; 3], from: Point, to: Point) -> Wide {
    let mut sum = Sum::new();
    for axis in 0..3 {
        sum.add_normal(triangle, axis, to[axis]);
        if from == triangle[0] {
            // Four of the six products cancel.
            sum.add_cross(triangle[1], triangle[2], axis, -from[axis]);
        } else {
            sum.add_normal(triangle, axis, -from[axis]);
        }
    }
    sum.total()
}

/// `form · (to - from)`.
pub(crate) fn form_dot(form: Point, from: Point, to: Point) -> Wide {
    let mut sum = Sum::new();
    for axis in 0..3 {
        sum.add_product(form[axis], to[axis], 1.0);
        sum.add_product(form[axis], from[axis], -1.0);
    }
    sum.total()
}

/// One component of `(to - from) × direction`.
pub(crate) fn cross_component(from: Point, to: Point, direction: Point, axis: usize) -> Wide {
    let mut sum = Sum::new();
    sum.add_cross(to, direction, axis, 1.0);
    sum.add_cross(from, direction, axis, -1.0);
    sum.total()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    #[test]
    fn the_smallest_product_survives_beside_the_largest() {
        let (huge, tiny) = (f64::MAX, f64::from_bits(1));
        let mut sum = Sum::new();
        for _ in 0..24 {
            sum.add_product(huge, huge, huge);
            sum.add_product(huge, -huge, huge);
        }
        sum.add_product(tiny, -tiny, tiny);
        assert_eq!(sum.total().in_units(LOWEST_EXPONENT), -1.0);
    }

    #[test]
    fn the_largest_sum_loses_no_carry() {
        let mut sum = Sum::new();
        for _ in 0..32 {
            sum.add_product(f64::MAX, f64::MAX, f64::MAX);
        }
        assert!((sum.total().in_units(3 * 1024) - 32.0).abs() < 1e-13);
    }

    proptest! {
        #[test]
        fn sums_agree_with_integers_at_any_scale(
            terms in prop::collection::vec(prop::array::uniform3(-1i64 << 40..1 << 40), 0..24),
            exponent in -1074..980,
        ) {
            let mut sum = Sum::new();
            let mut expected = 0;
            for term in terms {
                let [a, b, c] = term.map(|factor| shifted(factor as f64, exponent));
                sum.add_product(a, b, c);
                expected += term.into_iter().map(i128::from).product::<i128>();
            }
            let error = sum.total().in_units(3 * exponent) - expected as f64;
            prop_assert!(error.abs() <= (expected as f64).abs() * f64::EPSILON);
        }
    }
}
