//! Rounded vector arithmetic. Nothing here decides the shape of a hull.

pub(crate) type Point = [f64; 3];

#[inline]
pub(crate) fn add(a: Point, b: Point) -> Point {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

#[inline]
pub(crate) fn sub(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

/// The product, axis by axis.
#[inline]
pub(crate) fn mul(a: Point, b: Point) -> Point {
    [a[0] * b[0], a[1] * b[1], a[2] * b[2]]
}

#[inline]
pub(crate) fn abs(a: Point) -> Point {
    [a[0].abs(), a[1].abs(), a[2].abs()]
}

#[inline]
pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline]
pub(crate) fn cross(a: Point, b: Point) -> Point {
    [
        a[1] * b[2] - a[2] * b[1],
        a[2] * b[0] - a[0] * b[2],
        a[0] * b[1] - a[1] * b[0],
    ]
}

/// The cross product with its terms added as magnitudes: its rounding error is relative to this.
#[inline]
pub(crate) fn cross_magnitudes(a: Point, b: Point) -> Point {
    [
        (a[1] * b[2]).abs() + (a[2] * b[1]).abs(),
        (a[2] * b[0]).abs() + (a[0] * b[2]).abs(),
        (a[0] * b[1]).abs() + (a[1] * b[0]).abs(),
    ]
}

#[inline]
pub(crate) fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

pub(crate) fn is_finite(a: Point) -> bool {
    a[0].is_finite() && a[1].is_finite() && a[2].is_finite()
}

/// The same direction with a largest component of ±1; zero stays zero.
pub(crate) fn with_largest_one(a: Point) -> Point {
    let largest = a[0].abs().max(a[1].abs()).max(a[2].abs());
    if largest == 0.0 {
        return [0.0; 3];
    }
    // Adding zero turns -0 into 0.
    a.map(|value| value / largest + 0.0)
}

/// The same direction with length 1, at any scale; zero stays zero.
pub(crate) fn unit(a: Point) -> Point {
    let a = with_largest_one(a);
    let length = length(a).max(1.0);
    a.map(|value| value / length)
}

/// The least and the greatest value on each axis.
pub(crate) fn bounds(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    let (mut low, mut high) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
    for point in points {
        for axis in 0..3 {
            let value = point[axis];
            low[axis] = if value < low[axis] { value } else { low[axis] };
            high[axis] = if value > high[axis] {
                value
            } else {
                high[axis]
            };
        }
    }
    [low, high]
}

/// `2^exponent`, for an exponent from -1022 to 1023.
fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// `value * 2^exponent`, for any exponent.
#[inline]
pub(crate) fn shifted(mut value: f64, mut exponent: i32) -> f64 {
    while exponent != 0 {
        let step = exponent.clamp(-1000, 1000);
        value *= power_of_two(step);
        exponent -= step;
    }
    value
}

/// A power of two that brings `magnitude` near 1.
pub(crate) fn normalising_factor(magnitude: f64) -> f64 {
    if magnitude == 0.0 {
        return 1.0;
    }
    let exponent = ((magnitude.to_bits() >> 52) & 0x7ff) as i32 - 1023;
    power_of_two((-exponent).clamp(-1022, 1023))
}
