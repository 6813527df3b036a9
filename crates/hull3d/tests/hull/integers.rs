//! Vectors of integers of any size.

use num_bigint::{BigInt, Sign};

pub type Vector = [BigInt; 3];

/// The points times one power of two that makes every coordinate whole.
pub fn whole(points: &[[f64; 3]]) -> Vec<Vector> {
    let nonzero = points.as_flattened().iter().filter(|&&value| value != 0.0);
    let lowest = nonzero.map(|&value| odd_part(value).1).min().unwrap_or(0);
    let scaled = |value: f64| match odd_part(value) {
        (0, _) => BigInt::ZERO,
        (odd, exponent) => BigInt::from(odd) << (exponent - lowest),
    };
    points.iter().map(|point| point.map(scaled)).collect()
}

/// `(odd, e)` such that `value` is `odd * 2^(e - 1075)`.
fn odd_part(value: f64) -> (i64, u32) {
    let biased = (value.to_bits() >> 52) as u32 & 0x7ff;
    let mantissa = (value.to_bits() as i64 & ((1 << 52) - 1)) | i64::from(biased > 0) << 52;
    let zeros = mantissa.trailing_zeros() % 64;
    (
        (mantissa >> zeros) * value.signum() as i64,
        biased.max(1) + zeros,
    )
}

pub fn add(a: &Vector, b: &Vector) -> Vector {
    [0, 1, 2].map(|axis| &a[axis] + &b[axis])
}

pub fn sub(a: &Vector, b: &Vector) -> Vector {
    [0, 1, 2].map(|axis| &a[axis] - &b[axis])
}

pub fn times(a: &Vector, factor: &BigInt) -> Vector {
    [0, 1, 2].map(|axis| &a[axis] * factor)
}

pub fn dot(a: &Vector, b: &Vector) -> BigInt {
    &a[0] * &b[0] + &a[1] * &b[1] + &a[2] * &b[2]
}

pub fn cross(a: &Vector, b: &Vector) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| &a[i] * &b[j] - &a[j] * &b[i])
}

pub fn normal(a: &Vector, b: &Vector, c: &Vector) -> Vector {
    cross(&sub(b, a), &sub(c, a))
}

pub fn is_zero(a: &Vector) -> bool {
    a.iter().all(|value| value.sign() == Sign::NoSign)
}
