//! Boundaries, holes and the longest edge.

use epure_mesh::{Builder, Error, Mesh, Warning};
use proptest::prelude::*;

use crate::support::*;

fn rectangle([x0, x1]: [f64; 2], [y0, y1]: [f64; 2]) -> [[f64; 2]; 4] {
    [[x0, y0], [x1, y0], [x1, y1], [x0, y1]]
}

fn volume(mesh: &Mesh) -> f64 {
    let prism = |[a, b, c]: [[f64; 3]; 3]| {
        robust::orient2d(coord(a), coord(b), coord(c)) * (a[2] + b[2] + c[2])
    };
    corners(mesh).map(prism).sum::<f64>() / 6.0
}

#[test]
fn an_l_shaped_survey_is_trimmed_by_edge_or_boundary() {
    let points: Vec<_> = lattice(6, |x, y| x + y)
        .into_iter()
        .filter(|p| p[0] < 2.0 || p[1] < 2.0)
        .collect();
    let outline = [
        [0.0, 0.0],
        [6.0, 0.0],
        [6.0, 1.0],
        [1.0, 1.0],
        [1.0, 6.0],
        [0.0, 6.0],
    ];
    let builder = Builder::new(&points);
    assert_eq!(builder.build().unwrap().area(), 23.5);
    assert_eq!(
        builder.clone().with_max_edge(1.5).build().unwrap().area(),
        11.5
    );
    assert_eq!(
        builder
            .clone()
            .with_boundary(&outline)
            .build()
            .unwrap()
            .area(),
        11.0
    );
    assert_eq!(
        builder.with_max_edge(1.0).build().unwrap_err(),
        Error::MaxEdge {
            limit: 1.0,
            needed: 2f64.sqrt()
        }
    );
}

#[test]
fn a_point_beyond_the_longest_edge_is_reported() {
    let points = [lattice(2, |x, _| x), vec![[9.0, 1.0, 0.0]]].concat();
    let mesh = Builder::new(&points).with_max_edge(2.0).build().unwrap();
    assert!(matches!(
        mesh.warnings(),
        [Warning::PointsStranded {
            count: 1,
            at: [9.0, 1.0],
            ..
        }]
    ));
}

#[test]
fn polygons_unite_and_each_keeps_its_own_holes() {
    let points = lattice(10, |x, y| x * y);
    let mesh = Builder::new(&points)
        .with_boundary(&rectangle([0.5, 6.5], [0.5, 6.5]))
        .with_hole(&rectangle([1.5, 5.5], [1.5, 5.5]))
        .with_boundary(&rectangle([4.5, 50.0], [4.5, 50.0]))
        .build()
        .unwrap();
    assert_sound(&mesh);
    assert_close(mesh.area(), 36.0 - 16.0 + 5.5 * 5.5 - 3.0, 1e-12);
    assert_eq!(mesh.boundary().len(), 2);
}

#[test]
fn a_window_cuts_with_or_without_a_boundary() {
    let points = lattice(4, |x, y| x * y);
    let window = Builder::new(&points).with_window([2.5, -1.0], [0.5, 3.0]);
    assert_eq!(window.build().unwrap().area(), 6.25);
    let both = window.with_boundary(&rectangle([1.0, 4.0], [1.0, 4.0]));
    assert_eq!(both.build().unwrap().area(), 3.0);
}

#[test]
fn a_boundary_elsewhere_is_an_error() {
    let points = lattice(2, |x, _| x);
    for ring in [
        &rectangle([5.0, 6.0], [0.0, 1.0])[..],
        &[],
        &[[1.0, 1.0], [2.0, 2.0]],
    ] {
        assert_eq!(
            Builder::new(&points)
                .with_boundary(ring)
                .build()
                .unwrap_err(),
            Error::OutsideBoundary
        );
    }
}

#[test]
fn a_cut_keeps_breaklines_and_level_ground() {
    let points = scatter(60, 5, |_, _| 0.3);
    let line = [[0.0, 0.5, 0.3], [1.0, 0.5, 0.3]];
    let mesh = Builder::new(&points)
        .with_breakline(&line)
        .with_boundary(&rectangle([0.25, 0.75], [0.3, 0.7]))
        .build()
        .unwrap();
    assert_eq!(mesh.bounds(), [[0.25, 0.3, 0.3], [0.75, 0.7, 0.3]]);
    let widths = mesh
        .breakline_edges()
        .map(|[a, b]| (mesh.points()[a as usize][0] - mesh.points()[b as usize][0]).abs());
    assert_close(widths.sum(), 0.5, 1e-15);
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn inside_and_outside_of_any_ring_make_up_the_surface(
        points in tied_points(),
        ring in prop::collection::vec([-1..8i8, -1..8], 3..7),
        scale in prop::sample::select(vec![1.0, 0.1]),
    ) {
        let points: Vec<_> = points.iter().map(|p| [p[0] * scale, p[1] * scale, p[2]]).collect();
        let ring: Vec<_> = ring.iter().map(|p| p.map(|v| f64::from(v) * scale)).collect();
        let Ok(whole) = Mesh::delaunay(&points) else { return Ok(()) };
        let (mut area, mut held) = (0.0, 0.0);
        for part in [Builder::new(&points).with_boundary(&ring), Builder::new(&points).with_hole(&ring)] {
            match part.build() {
                Ok(mesh) => {
                    assert_sound(&mesh);
                    (area, held) = (area + mesh.area(), held + volume(&mesh));
                }
                Err(error) => prop_assert_eq!(error, Error::OutsideBoundary),
            }
        }
        assert_close(area, whole.area(), 1e-10);
        assert_close(held, volume(&whole), 1e-10);
    }
}
