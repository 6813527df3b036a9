//! Clouds large enough for the sieve, for threads and for long lists.

use std::f64::consts::TAU;

use epure_hull3d::Hull;

use crate::check::counts;

pub fn lattice(side: u32) -> Vec<[f64; 3]> {
    let at = |i: u32| [i / side / side, i / side % side, i % side].map(f64::from);
    (0..side.pow(3)).map(at).collect()
}

/// Points scattered in the cube from -1 to 1.
pub fn scattered() -> impl Iterator<Item = [f64; 3]> {
    let mut state = 1_u64;
    let mut next = move || {
        state = state
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        (state >> 11) as f64 / (1_u64 << 52) as f64 - 1.0
    };
    std::iter::repeat_with(move || [next(), next(), next()])
}

fn length([x, y, z]: [f64; 3]) -> f64 {
    (x * x + y * y + z * z).sqrt()
}

/// The vertices, by way of parts too small to be sieved.
fn vertices_without_sieve(points: &[[f64; 3]]) -> Vec<usize> {
    let mut kept = Vec::new();
    for (start, part) in (0..).step_by(4000).zip(points.chunks(4000)) {
        kept.extend(
            Hull::new(part)
                .unwrap()
                .vertices()
                .iter()
                .map(|vertex| start + vertex),
        );
    }
    let hull = Hull::new(&Vec::from_iter(kept.iter().map(|&point| points[point]))).unwrap();
    hull.vertices().iter().map(|&vertex| kept[vertex]).collect()
}

#[test]
fn the_sieve_loses_no_vertex() {
    let cube = Vec::from_iter(scattered().take(5003));
    let ball = Vec::from_iter(scattered().filter(|&point| length(point) < 1.0).take(5003));
    let moved = |points: &[[f64; 3]], to: fn([f64; 3]) -> [f64; 3]| {
        Vec::from_iter(points.iter().copied().map(to))
    };
    for points in [
        moved(&ball, |[x, y, z]| [x * 1e-120, y * 1e120, z]),
        moved(&cube, |[x, y, z]| [x + y + 5e6, x - y, (x + z) * 1e-3]),
        moved(&ball, |point| point.map(|value| (value * 6.0).round())),
        cube,
    ] {
        assert_eq!(
            Hull::new(&points).unwrap().vertices(),
            vertices_without_sieve(&points)
        );
    }
}

#[test]
fn a_large_lattice_has_eight_vertices_in_any_type() {
    let points = lattice(18);
    let hull = Hull::new(&points).unwrap();
    assert_eq!((counts(&hull), hull.volume()), ([8, 12, 6], 4913.0));
    let bytes = Vec::from_iter(points.iter().map(|point| point.map(|value| value as u8)));
    assert_eq!(Hull::new(&bytes), Ok(hull));
}

#[test]
fn every_point_of_a_sphere_is_a_vertex_and_its_repeat_is_not() {
    let sphere = scattered()
        .take(1500)
        .map(|point| point.map(|value| value / length(point)));
    let hull = Hull::new(&Vec::from_iter(sphere).repeat(2)).unwrap();
    assert_eq!(counts(&hull), [1500, 4494, 2996]);
    assert!(hull.interior().eq(1500..3000));
    assert!((0..1500).all(|vertex| hull.support(vertex).is_some()));
}

#[test]
fn a_cylinder_has_two_large_faces() {
    let rim = (0..400).map(|step| (f64::from(step) * TAU / 400.0).sin_cos());
    let points = Vec::from_iter(rim.flat_map(|(y, x)| [0.5, 0.0, 1.0].map(|z| [x, y, z])));
    let hull = Hull::new(&points).unwrap();
    assert_eq!(counts(&hull), [800, 1200, 402]);
    assert!((hull.volume() - 200.0 * (TAU / 400.0).sin()).abs() < 1e-12);
}

#[cfg(feature = "rayon")]
#[test]
fn threads_change_nothing() {
    let points = Vec::from_iter(scattered().take(70_000));
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        pool.install(|| Hull::new(&points).unwrap())
    });
    assert_eq!(one, three);
}
