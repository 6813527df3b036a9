//! Arithmetic on points in space.

pub(crate) type Point = [f64; 3];

#[inline(always)]
pub(crate) fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline(always)]
pub(crate) fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
pub(crate) fn cross(a: Point, b: Point) -> Point {
    [
        a[1] * b[2] - a[2] * b[1],
        a[2] * b[0] - a[0] * b[2],
        a[0] * b[1] - a[1] * b[0],
    ]
}

#[inline(always)]
pub(crate) fn length(a: Point) -> f64 {
    dot(a, a).sqrt()
}

/// Square to a triangle, and twice as long as its area.
#[inline(always)]
pub(crate) fn normal([a, b, c]: [Point; 3]) -> Point {
    cross(minus(b, a), minus(c, a))
}

pub(crate) fn mean(points: &[Point]) -> Point {
    let offset = |k: usize| points.iter().map(|it| it[k] - points[0][k]).sum::<f64>();
    [0, 1, 2].map(|k| points[0][k] + offset(k) / points.len() as f64)
}
