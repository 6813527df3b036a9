//! Arithmetic on points as the camera has them: how far right, how far up, and how near.

pub(super) type Place = [f64; 3];

pub(super) fn minus(a: Place, b: Place) -> Place {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

pub(super) fn dot(a: Place, b: Place) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

pub(super) fn length(a: Place) -> f64 {
    dot(a, a).sqrt()
}

pub(super) fn times(a: Place, factor: f64) -> Place {
    [a[0] * factor, a[1] * factor, a[2] * factor]
}

pub(super) fn plus(a: Place, b: Place) -> Place {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2]]
}

/// The point at `share` of the way, and at 0 and 1 exactly the end.
pub(super) fn between([a, b]: [Place; 2], share: f64) -> Place {
    if share == 1.0 {
        b
    } else {
        plus(a, times(minus(b, a), share))
    }
}

/// Twice the signed area of the triangle's image.
pub(super) fn turn(a: Place, b: Place, c: Place) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

/// Square to a triangle, and twice as long as its area.
pub(super) fn normal([a, b, c]: [Place; 3]) -> Place {
    let (u, v) = (minus(b, a), minus(c, a));
    [
        u[1] * v[2] - u[2] * v[1],
        u[2] * v[0] - u[0] * v[2],
        u[0] * v[1] - u[1] * v[0],
    ]
}

pub(super) fn corners(places: &[Place], [a, b, c]: [u32; 3]) -> [Place; 3] {
    [places[a as usize], places[b as usize], places[c as usize]]
}
