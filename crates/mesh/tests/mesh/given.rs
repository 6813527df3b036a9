//! Meshes from given triangles and from grids, and surfaces in space.

use epure_mesh::{Builder, Diagonals, Error, MAX_POINTS, Mesh, Surface, Warning};

use crate::support::*;

/// The triangles of a lattice from 0 to 3 without its middle cell, half of them clockwise.
fn frame() -> Vec<[u32; 3]> {
    let cells = [0, 1, 2, 4, 6, 8, 9, 10];
    cells
        .into_iter()
        .flat_map(|k| [[k, k + 1, k + 5], [k, k + 4, k + 5]])
        .collect()
}

#[test]
fn either_winding_is_taken_and_holes_stay() {
    let points = lattice(3, |x, _| x);
    let mesh = Mesh::from_triangles(&points, &frame()).unwrap();
    assert_sound(&mesh);
    assert_eq!(mesh.points(), points);
    let areas: Vec<_> = mesh
        .boundary()
        .iter()
        .map(|ring| ring_area(&mesh, ring))
        .collect();
    assert_eq!(areas, [9.0, -1.0]);
    let half = [[-1.0, -1.0], [1.5, -1.0], [1.5, 4.0], [-1.0, 4.0]];
    assert_eq!(
        Builder::new(&points)
            .with_triangles(&frame())
            .with_boundary(&half)
            .build()
            .unwrap()
            .area(),
        4.0
    );
}

#[test]
fn loose_triangles_are_joined_and_idle_ones_left_out() {
    let nodes = lattice(3, |x, _| x);
    let listed = [frame(), vec![[0, 1, 5], [0, 0, 1], [0, 1, 2]]].concat();
    let points: Vec<_> = listed
        .as_flattened()
        .iter()
        .map(|&k| nodes[k as usize])
        .collect();
    let loose: Vec<_> = (0..listed.len() as u32)
        .map(|t| [3 * t, 3 * t + 1, 3 * t + 2])
        .collect();
    let mesh = Mesh::from_triangles(&points, &loose).unwrap();
    assert_eq!((mesh.area(), mesh.boundary().len()), (8.0, 2));
    assert!(matches!(
        mesh.warnings(),
        [
            Warning::Merged { .. },
            Warning::TrianglesSkipped { count: 3, .. }
        ]
    ));
}

#[test]
fn corners_that_differ_only_by_rounding_are_joined() {
    let (nodes, mut next) = (lattice(3, |x, _| x), random(1));
    let corners = frame()
        .into_flattened()
        .into_iter()
        .map(|k| nodes[k as usize]);
    let points: Vec<_> = corners
        .map(|[x, y, z]| [x + 1e-14 * next(), y + 1e-14 * next(), z])
        .collect();
    let loose: Vec<_> = (0..16).map(|t| [3 * t, 3 * t + 1, 3 * t + 2]).collect();
    let mesh = Mesh::from_triangles(&points, &loose).unwrap();
    assert_eq!(
        mesh.boundary().iter().map(Vec::len).collect::<Vec<_>>(),
        [12, 4]
    );
}

#[test]
fn a_hanging_node_leaves_no_slit() {
    for [x, y] in [[0.5, 0.5], [0.1, 0.9], [0.3, 0.7]] {
        let points = [
            [0.0, 0.0, 0.0],
            [1.0, 0.0, 0.0],
            [0.0, 1.0, 0.0],
            [1.0, 1.0, 0.0],
            [x, y, 1.0],
        ];
        let mesh = Mesh::from_triangles(&points, &[[0, 1, 2], [1, 3, 4], [4, 3, 2]]).unwrap();
        assert_sound(&mesh);
        assert_eq!((mesh.triangles().len(), mesh.boundary().len()), (4, 1));
    }
}

#[test]
fn triangles_that_overlap_or_name_no_point_are_refused() {
    let points = lattice(4, |x, _| x);
    let [folded, crossed, nested] = [[0, 4, 24], [2, 24, 22], [6, 7, 11]];
    for other in [folded, crossed, nested] {
        let result = Mesh::from_triangles(&points, &[[0, 4, 20], other]);
        assert!(matches!(result, Err(Error::Overlap { .. })), "{other:?}");
    }
    let error = Mesh::from_triangles(&points, &[[0, 1, 5], [0, 25, 1]]).unwrap_err();
    assert_eq!(
        error,
        Error::BadIndex {
            triangle: 1,
            index: 25,
            points: 25
        }
    );
    let both = Builder::new(&points)
        .with_triangles(&[[0, 1, 5]])
        .with_breakline(&points[..2])
        .build();
    assert_eq!(both.unwrap_err(), Error::BreaklinesOnGivenTriangles);
}

#[test]
fn each_rule_picks_its_diagonals_whatever_the_row_order() {
    for step in [1.0, -1.0] {
        let rising = |rule| {
            let ridge = |c: usize, r: usize| {
                [
                    c as f64,
                    r as f64 * step,
                    -(c as f64 + r as f64 * step).abs(),
                ]
            };
            let mesh = Mesh::from_grid(3, 3, rule, ridge).unwrap();
            assert_sound(&mesh);
            let edges = mesh
                .edges()
                .map(|edge| edge.map(|end| mesh.points()[end as usize]));
            edges
                .filter(|[a, b]| (a[0] - b[0]) * (a[1] - b[1]) > 0.0)
                .count()
        };
        let rules = [
            Diagonals::Rising,
            Diagonals::Falling,
            Diagonals::Alternating,
        ];
        assert_eq!(rules.map(rising), [4, 0, 2]);
    }
    let ridge = |c: usize, r: usize| [c as f64, r as f64, if c + r == 1 { 5.0 } else { c as f64 }];
    assert!(
        Mesh::from_grid(2, 2, Diagonals::Data, ridge)
            .unwrap()
            .edges()
            .any(|e| e == [1, 2] || e == [2, 1])
    );
}

#[test]
fn a_cell_with_one_missing_corner_keeps_a_triangle() {
    let sample = |c: usize, r: usize| {
        [
            c as f64,
            r as f64,
            if [c, r] == [2, 2] { f64::NAN } else { 1.0 },
        ]
    };
    assert_eq!(
        Mesh::from_grid(5, 5, Diagonals::Rising, sample)
            .unwrap()
            .area(),
        14.0
    );
}

#[test]
fn a_grid_beyond_the_limit_is_refused_unread() {
    let result = Mesh::from_grid(MAX_POINTS, 2, Diagonals::Data, |_, _| unreachable!());
    assert_eq!(
        result.unwrap_err(),
        Error::TooMany {
            what: "points",
            limit: MAX_POINTS
        }
    );
}

#[test]
fn loose_faces_of_any_winding_make_a_solid_that_faces_out() {
    let tips = [
        [0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0],
        [0.0, 1.0, 0.0],
        [0.0, 0.0, 1.0],
    ];
    for turned in 0..16 {
        let mut faces = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]];
        (0..4)
            .filter(|k| turned >> k & 1 == 1)
            .for_each(|k| faces[k].reverse());
        let points: Vec<_> = faces.as_flattened().iter().map(|&k| tips[k]).collect();
        let solid = Surface::new(&points, &[[0, 1, 2], [3, 4, 5], [6, 7, 8], [9, 10, 11]]).unwrap();
        assert!(solid.is_closed());
        assert_eq!(solid.edges().count(), 6);
        let [a, b, c] = solid.triangles()[0].map(|corner| coord(points[corner as usize]));
        assert!(robust::orient2d(a, b, c) < 0.0, "the base faces down");
    }
}
