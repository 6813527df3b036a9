//! Delaunay meshes of scattered points.

use epure_mesh::{Builder, Duplicates, Error, MAX_COORDINATE, Mesh, Warning};
use proptest::prelude::*;

use crate::support::*;

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn no_point_lies_inside_a_circumcircle(points in tied_points()) {
        let Ok(mesh) = Mesh::delaunay(&points) else { return Ok(()) };
        assert_sound(&mesh);
        for [a, b, c] in corners(&mesh).map(|triangle| triangle.map(coord)) {
            prop_assert!(points.iter().all(|&p| robust::incircle(a, b, c, coord(p)) <= 0.0));
        }
    }

    #[test]
    fn triangles_and_edges_number_as_chik_says(points in tied_points()) {
        let Ok(mesh) = Mesh::delaunay(&points) else { return Ok(()) };
        let rings = mesh.boundary();
        prop_assert_eq!(rings.len(), 1);
        let border = rings[0].len();
        let inner = mesh.points().len() - border;
        prop_assert_eq!(mesh.triangles().len(), border + 2 * inner - 2);
        prop_assert_eq!(mesh.edges().count(), 2 * border + 3 * inner - 3);
        prop_assert_eq!(ring_area(&mesh, &mesh.hull()), mesh.area());
    }

    #[test]
    fn the_order_of_the_points_changes_nothing(
        (points, shuffled) in tied_points().prop_flat_map(|p| (Just(p.clone()), Just(p).prop_shuffle()))
    ) {
        let Ok(mesh) = Mesh::delaunay(&points) else { return Ok(()) };
        let other = Mesh::delaunay(&shuffled).unwrap();
        prop_assert_eq!(mesh.points(), other.points());
        prop_assert_eq!(mesh.triangles(), other.triangles());
        for (index, p) in other.points().iter().enumerate() {
            prop_assert_eq!(other.source(index), shuffled.iter().position(|q| q[..2] == p[..2]));
        }
    }
}

const TWICE_IN_THE_MIDDLE: [[f64; 3]; 6] = [
    [0.0, 0.0, 0.0],
    [2.0, 0.0, 0.0],
    [2.0, 2.0, 0.0],
    [0.0, 2.0, 0.0],
    [1.0, 1.0, 0.0],
    [1.0, 1.0, 10.0],
];

#[test]
fn each_policy_settles_a_repeated_position() {
    let build = |policy| {
        Builder::new(&TWICE_IN_THE_MIDDLE)
            .with_duplicates(policy)
            .build()
    };
    for (policy, height) in [
        (Duplicates::Mean, 5.0),
        (Duplicates::Min, 0.0),
        (Duplicates::Max, 10.0),
    ] {
        let mesh = build(policy).unwrap();
        assert!(mesh.points().contains(&[1.0, 1.0, height]));
        assert!(matches!(
            mesh.warnings(),
            [Warning::Merged {
                positions: 1,
                at: [1.0, 1.0],
                heights: [0.0, 10.0],
                ..
            }]
        ));
    }
    assert_eq!(
        build(Duplicates::Error).unwrap_err(),
        Error::Duplicate {
            at: [1.0, 1.0],
            points: [4, 5]
        }
    );
}

#[test]
fn positions_that_differ_only_by_rounding_are_one() {
    let mut points = TWICE_IN_THE_MIDDLE;
    (points[4][0], points[5][0]) = (0.3, 0.1 + 0.2);
    let mesh = Mesh::delaunay(&points).unwrap();
    assert_eq!(mesh.points().len(), 5);
    assert!(mesh.points().contains(&[0.3, 1.0, 5.0]));
}

#[test]
fn points_on_one_line_are_refused() {
    for step in [1.0, 0.1] {
        let points: Vec<_> = (0..4)
            .map(f64::from)
            .map(|k| [k * step, 2.0 * k * step + 0.7, k])
            .collect();
        let error = Mesh::delaunay(&points).unwrap_err();
        assert!(error.to_string().contains("lie on one line"), "{error}");
    }
    for found in 0..3 {
        assert_eq!(
            Mesh::delaunay(&TWICE_IN_THE_MIDDLE[..found]).unwrap_err(),
            Error::TooFewPoints { found }
        );
    }
}

#[test]
fn a_shift_to_map_coordinates_changes_no_triangle() {
    let point = |k: u32| {
        let x = f64::from(k % 10) + f64::from(31 * k * k % 101) / 256.0;
        let y = f64::from(k / 10) + f64::from(k * k * k % 103) / 256.0;
        [x, y, f64::from(37 * k % 11)]
    };
    let near: Vec<_> = (0..100).map(point).collect();
    let far: Vec<_> = near
        .iter()
        .map(|&[x, y, z]| [x + 500_000.0, y + 5_000_000.0, z])
        .collect();
    let [near, far] = [near, far].map(|points| {
        let mesh = Mesh::delaunay(&points).unwrap();
        let sources = mesh
            .triangles()
            .iter()
            .map(|t| t.map(|corner| mesh.source(corner as usize)));
        sources.collect::<Vec<_>>()
    });
    assert_eq!(near, far);
    assert!((0..100).all(|k| far.as_flattened().contains(&Some(k))));
}

#[test]
fn a_turned_lattice_has_no_slivers_on_its_border() {
    let turn = |[x, y, z]: [f64; 3]| [0.8 * x - 0.6 * y + 1e5, 0.6 * x + 0.8 * y, z];
    let points: Vec<_> = lattice(10, |x, _| x).into_iter().map(turn).collect();
    assert_eq!(Mesh::delaunay(&points).unwrap().triangles().len(), 200);
}

#[test]
fn a_missing_height_drops_its_triangles() {
    let points = lattice(4, |x, y| {
        if [x, y] == [2.0, 2.0] {
            f64::INFINITY
        } else {
            x
        }
    });
    let mesh = Mesh::delaunay(&points).unwrap();
    assert_sound(&mesh);
    assert_eq!(mesh.boundary().len(), 2);
    assert_eq!(mesh.bounds(), [[0.0; 3], [4.0; 3]]);
    assert_eq!(
        Mesh::delaunay(&lattice(2, |_, _| f64::NAN)).unwrap_err(),
        Error::NoTriangles
    );
}

#[test]
fn coordinates_are_checked_at_the_door() {
    for bad in [f64::NAN, f64::INFINITY, 2.0 * MAX_COORDINATE] {
        let points = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, bad, 0.0]];
        assert!(matches!(
            Mesh::delaunay(&points),
            Err(Error::BadPosition { .. })
        ));
    }
    for [sx, sy] in [[1e-30, 1e-30], [1e59, 1e59], [1e-9, 1e9]] {
        let points: Vec<_> = lattice(3, |x, _| x)
            .iter()
            .map(|p| [p[0] * sx + 1e-300, p[1] * sy, p[2]])
            .collect();
        assert_eq!(Mesh::delaunay(&points).unwrap().triangles().len(), 18);
    }
}
