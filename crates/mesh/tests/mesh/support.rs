//! Inputs, and the checks that every mesh must pass.

use epure_mesh::Mesh;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1985),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Repeatable numbers in `[0, 1)`.
pub fn random(seed: u64) -> impl FnMut() -> f64 {
    let mut state = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15) | 1;
    move || {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        (state >> 11) as f64 / (1u64 << 53) as f64
    }
}

/// Samples of a function at random places in the unit square.
pub fn scatter(count: usize, seed: u64, f: impl Fn(f64, f64) -> f64) -> Vec<[f64; 3]> {
    let mut next = random(seed);
    (0..count)
        .map(|_| [next(), next()])
        .map(|[x, y]| [x, y, f(x, y)])
        .collect()
}

/// Samples of a function at the integer points from 0 to `last`.
pub fn lattice(last: u32, f: impl Fn(f64, f64) -> f64) -> Vec<[f64; 3]> {
    let positions = (0..=last).flat_map(|y| (0..=last).map(move |x| [f64::from(x), f64::from(y)]));
    positions.map(|[x, y]| [x, y, f(x, y)]).collect()
}

/// A few points of a small lattice: repeats, rows and circles abound.
pub fn tied_points() -> impl Strategy<Value = Vec<[f64; 3]>> {
    prop::collection::vec([0..7u8, 0..7, 0..4].prop_map(|p| p.map(f64::from)), 3..40)
}

pub fn corners(mesh: &Mesh) -> impl Iterator<Item = [[f64; 3]; 3]> {
    mesh.triangles()
        .iter()
        .map(|triangle| triangle.map(|corner| mesh.points()[corner as usize]))
}

pub fn coord(p: [f64; 3]) -> robust::Coord<f64> {
    robust::Coord { x: p[0], y: p[1] }
}

pub fn ring_area(mesh: &Mesh, ring: &[u32]) -> f64 {
    let at = |k: usize| coord(mesh.points()[ring[k] as usize]);
    (2..ring.len())
        .map(|k| robust::orient2d(at(0), at(k - 1), at(k)))
        .sum::<f64>()
        / 2.0
}

/// Triangles run anticlockwise and have heights, twins match, and the boundary encloses them.
pub fn assert_sound(mesh: &Mesh) {
    for [a, b, c] in corners(mesh) {
        assert!(
            robust::orient2d(coord(a), coord(b), coord(c)) > 0.0,
            "{a:?} {b:?} {c:?}"
        );
        assert!([a, b, c].iter().all(|p| p[2].is_finite()));
    }
    let ends = |side: usize| [side % 3, (side + 1) % 3].map(|k| mesh.triangles()[side / 3][k]);
    for side in 0..3 * mesh.triangles().len() {
        if let Some(twin) = mesh.twin(side) {
            assert_eq!(mesh.twin(twin), Some(side));
            assert_eq!(ends(side), [ends(twin)[1], ends(twin)[0]]);
        }
    }
    let enclosed: f64 = mesh
        .boundary()
        .iter()
        .map(|ring| ring_area(mesh, ring))
        .sum();
    assert_close(enclosed, mesh.area(), 1e-9 * mesh.area());
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not {expected}"
    );
}
