//! What must hold of every surface.

use std::collections::{BTreeMap, BTreeSet};

use epure_volume::Surface;
use robust::{Coord, Coord3D};

pub type Point = [f64; 3];

fn sign(value: f64) -> i32 {
    i32::from(value > 0.0) - i32::from(value < 0.0)
}

fn side(points: [Point; 4]) -> i32 {
    let [a, b, c, d] = points.map(|[x, y, z]| Coord3D { x, y, z });
    sign(robust::orient3d(a, b, c, d))
}

/// The turn of three points, seen along an axis.
fn turn(points: [Point; 3], axis: usize) -> i32 {
    let [a, b, c] = points.map(|point| Coord {
        x: point[(axis + 1) % 3],
        y: point[(axis + 2) % 3],
    });
    sign(robust::orient2d(a, b, c))
}

/// Whether the segment, without its ends, meets the triangle anywhere but along one of its sides.
fn cuts([p, q]: [Point; 2], [a, b, c]: [Point; 3]) -> bool {
    let sides = [[a, b], [b, c], [c, a]];
    match [side([a, b, c, p]), side([a, b, c, q])] {
        [0, 0] => {
            let axis = (0..3).find(|&axis| turn([a, b, c], axis) != 0).unwrap();
            let inward = turn([a, b, c], axis);
            let is_beyond =
                |&[u, v]: &[Point; 2]| [p, q].iter().all(|&it| turn([u, v, it], axis) != inward);
            let turns = [a, b, c].map(|it| turn([p, q, it], axis));
            !sides.iter().any(is_beyond) && turns.contains(&1) && turns.contains(&-1)
        }
        [near, far] if near * far < 0 => {
            let turns = sides.map(|[u, v]| side([p, q, u, v]));
            !(turns.contains(&1) && turns.contains(&-1))
        }
        _ => false,
    }
}

fn cross_or_overlap(one: [Point; 3], other: [Point; 3]) -> bool {
    let is_below = |low: [Point; 3], high: [Point; 3]| {
        (0..3).any(|k| low.iter().all(|a| high.iter().all(|b| a[k] < b[k])))
    };
    if is_below(one, other) || is_below(other, one) {
        return false;
    }
    let is_cut =
        |[a, b, c]: [Point; 3], by| [[a, b], [b, c], [c, a]].iter().any(|&it| cuts(it, by));
    one.iter().all(|it| other.contains(it)) || is_cut(one, other) || is_cut(other, one)
}

fn corners(surface: &Surface) -> Vec<[Point; 3]> {
    let at = |corner: u32| surface.vertices()[corner as usize];
    surface.triangles().iter().map(|it| it.map(at)).collect()
}

/// The sides that no triangle runs back along. No side may be run twice in one direction.
pub fn rim(surface: &Surface) -> Vec<[Point; 2]> {
    let mut sides = BTreeSet::new();
    for &[a, b, c] in surface.triangles() {
        for side in [[a, b], [b, c], [c, a]] {
            assert!(sides.insert(side), "{side:?} is run twice");
        }
    }
    let lone = sides.iter().filter(|&&[a, b]| !sides.contains(&[b, a]));
    lone.map(|side| side.map(|it| surface.vertices()[it as usize]))
        .collect()
}

pub fn signed_volume(surface: &Surface) -> f64 {
    let cone = |[a, b, c]: [Point; 3]| {
        let minor = |i: usize, j: usize| b[i] * c[j] - b[j] * c[i];
        (a[0] * minor(1, 2) + a[1] * minor(2, 0) + a[2] * minor(0, 1)) / 6.0
    };
    corners(surface).into_iter().map(cone).sum()
}

pub fn euler_number(surface: &Surface) -> isize {
    surface.vertices().len() as isize - surface.triangles().len() as isize / 2
}

/// The triangles round each vertex of a closed surface are one fan.
fn assert_single_fans(surface: &Surface) {
    let mut fans = vec![BTreeMap::new(); surface.vertices().len()];
    for &[a, b, c] in surface.triangles() {
        for [at, from, to] in [[a, b, c], [b, c, a], [c, a, b]] {
            fans[at as usize].insert(from, to);
        }
    }
    for mut fan in fans {
        let (_, mut at) = fan.pop_first().unwrap();
        while let Some(next) = fan.remove(&at) {
            at = next;
        }
        assert!(fan.is_empty(), "two fans share a vertex");
    }
}

pub fn assert_sound(surface: &Surface) {
    let used = BTreeSet::from_iter(surface.triangles().as_flattened());
    assert_eq!(used.len(), surface.vertices().len());
    let triangles = corners(surface);
    for (at, &triangle) in triangles.iter().enumerate() {
        assert!(
            (0..3).any(|axis| turn(triangle, axis) != 0),
            "{triangle:?} has no area"
        );
        for &other in &triangles[..at] {
            assert!(
                !cross_or_overlap(triangle, other),
                "{triangle:?} meets {other:?}"
            );
        }
    }
    assert_eq!(surface.is_closed(), rim(surface).is_empty());
    if let Some(volume) = surface.volume() {
        assert_single_fans(surface);
        assert!((signed_volume(surface) - volume).abs() < 1e-9 * (1.0 + volume));
    }
}

#[test]
fn the_check_tells_crossing_and_overlapping_triangles_from_touching_ones() {
    let base = [[0.0, 0.0, 0.0], [4.0, 0.0, 0.0], [0.0, 4.0, 0.0]];
    let [a, b, c] = base;
    assert!(cross_or_overlap(
        base,
        [[1.0, 1.0, -1.0], [1.0, 1.0, 1.0], [9.0, 9.0, 0.0]]
    ));
    assert!(cross_or_overlap(
        base,
        [a, [1.0, 1.0, 1.0], [1.0, 1.0, -1.0]]
    ));
    assert!(cross_or_overlap(base, [a, b, [4.0, 4.0, 0.0]]));
    assert!(cross_or_overlap(base, [a, c, b]));
    assert!(!cross_or_overlap(base, [c, b, [4.0, 4.0, 0.0]]));
    assert!(!cross_or_overlap(base, [a, b, [1.0, 1.0, 1.0]]));
}
