//! Level curves of surfaces in space.

use std::f64::consts::TAU;

use epure_iso::triangles::{self, Surface};
use epure_iso::{Levels, Lines, Ties};

/// A surface that closes on itself both ways, from `point(u, v)` with `u` and `v` in radians.
fn torus(point: impl Fn(f64, f64) -> [f64; 3]) -> Surface {
    const N: u32 = 12;
    let angle = |k: u32| f64::from(k) / f64::from(N) * TAU;
    let points: Vec<_> = (0..N * N)
        .map(|k| point(angle(k % N), angle(k / N)))
        .collect();
    let node = |k: u32, du: u32, dv: u32| (k / N + dv) % N * N + (k + du) % N;
    let cell = |k| {
        [
            [k, node(k, 1, 0), node(k, 1, 1)],
            [k, node(k, 1, 1), node(k, 0, 1)],
        ]
    };
    Surface::new(&points, &(0..N * N).flat_map(cell).collect::<Vec<_>>()).unwrap()
}

fn slice(surface: &Surface, level: f64, ties: Ties) -> Lines {
    let contours = triangles::slices(surface, &Levels::list([level]).with_ties(ties)).unwrap();
    assert!(contours.bands().is_empty());
    contours.into_lines()
}

fn ring(u: f64, v: f64) -> [f64; 3] {
    [
        (3.0 + v.cos()) * u.cos(),
        (3.0 + v.cos()) * u.sin(),
        v.sin(),
    ]
}

#[test]
fn a_lying_ring_is_cut_in_an_outline_and_a_hole_whichever_way_it_was_wound() {
    for surface in [torus(ring), torus(|u, v| ring(v, u))] {
        for level in [-0.7, 0.0, 0.7] {
            let lines = slice(&surface, level, Ties::Below);
            assert_eq!(lines.len(), 2);
            for line in lines.iter() {
                let [x, y] = line.points()[0];
                assert!(line.is_closed());
                assert_eq!(line.is_depression(), x.hypot(y) < 3.0);
            }
        }
    }
}

#[test]
fn a_level_that_only_touches_a_ridge_gives_no_spike() {
    let tips = [
        [0.0, 0.0, 1.0],
        [2.0, 0.0, 1.0],
        [1.0, 1.0, 0.0],
        [1.0, -1.0, 0.0],
    ];
    let wedge = Surface::new(&tips, &[[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]]).unwrap();
    assert_eq!(slice(&wedge, 0.5, Ties::Below).points().len(), 5);
    assert!(
        slice(&wedge, 1.0, Ties::Above).is_empty() && slice(&wedge, 0.0, Ties::Below).is_empty()
    );
}

#[test]
fn curves_that_meet_in_plan_stay_apart() {
    // Two upright sheets that pass through each other, and meet where both have an edge.
    let wall = |[x, y]: [f64; 2], z: f64| [[-x, -y, -z], [x, y, -z], [x, y, z], [-x, -y, z]];
    let points = [wall([1.0, 0.0], 1.0), wall([0.0, 1.0], 2.0)].concat();
    let walls = Surface::new(&points, &[[0, 1, 2], [0, 2, 3], [4, 5, 6], [4, 6, 7]]).unwrap();
    let lines = slice(&walls, 0.0, Ties::Below);
    assert_eq!(lines.len(), 2);
    for line in lines.iter() {
        let [[x, y], middle, end] = *line.points() else {
            panic!("{line:?}")
        };
        assert_eq!([middle, end], [[0.0; 2], [-x, -y]]);
    }
}
