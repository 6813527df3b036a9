//! Heights between the points: single values, grids and refined meshes.

use epure_mesh::{
    Builder, Error, Interpolator, MAX_GRID_NODES, MAX_REFINED_TRIANGLES, Mesh, Method,
};
use proptest::prelude::*;
use spade::Triangulation;

use crate::support::*;

const METHODS: [Method; 3] = [Method::Linear, Method::Akima, Method::Natural];

fn quadratic(x: f64, y: f64) -> f64 {
    1.0 - 2.0 * x + 3.0 * y + 4.0 * x * x - 5.0 * x * y + 2.0 * y * y
}

/// The greatest error on a grid over the unit square, moved by `origin`.
fn worst_error(mesh: &Mesh, method: Method, origin: f64, truth: impl Fn(f64, f64) -> f64) -> f64 {
    let ends = [origin, origin + 1.0];
    let grid = Interpolator::new(mesh, method)
        .grid(33, 33, ends, ends)
        .unwrap();
    assert!(grid.iter().filter(|z| z.is_finite()).count() > 200);
    let errors = grid
        .iter()
        .enumerate()
        .map(|(k, z)| z - truth((k % 33) as f64 / 32.0, (k / 33) as f64 / 32.0));
    errors.map(f64::abs).fold(0.0, f64::max)
}

#[test]
fn every_method_reproduces_a_plane_in_map_coordinates() {
    let plane = |x: f64, y: f64| 300.0 + 2.0 * x - 7.0 * y;
    let far = scatter(80, 1, plane)
        .into_iter()
        .map(|p| [p[0] + 5e6, p[1] + 5e6]);
    let points: Vec<_> = far.map(|[x, y]| [x, y, plane(x - 5e6, y - 5e6)]).collect();
    let mesh = Mesh::delaunay(&points).unwrap();
    for method in METHODS {
        assert_close(worst_error(&mesh, method, 5e6, plane), 0.0, 1e-10);
    }
}

#[test]
fn the_quintic_reproduces_a_quadratic() {
    let square: Vec<_> = lattice(4, |_, _| 0.0)
        .iter()
        .map(|p| [p[0] / 4.0, p[1] / 4.0, quadratic(p[0] / 4.0, p[1] / 4.0)])
        .collect();
    for points in [
        scatter(8, 2, quadratic),
        scatter(30, 3, quadratic),
        scatter(300, 4, quadratic),
        square,
    ] {
        assert_close(
            worst_error(
                &Mesh::delaunay(&points).unwrap(),
                Method::Akima,
                0.0,
                quadratic,
            ),
            0.0,
            1e-10,
        );
    }
}

#[test]
fn the_gradient_of_the_quintic_is_continuous_across_edges() {
    let mesh = Mesh::delaunay(&scatter(60, 5, |x, y| (9.0 * x).sin() * (7.0 * y).cos())).unwrap();
    let greatest_kink = |method| {
        let surface = Interpolator::new(&mesh, method);
        let kinks = mesh.edges().filter_map(|edge| {
            let [a, b] = edge.map(|end| mesh.points()[end as usize]);
            let (dx, dy) = (b[0] - a[0], b[1] - a[1]);
            let step = 1e-10 / dx.hypot(dy);
            let at = |side: f64| {
                surface.value([
                    a[0] + 0.3 * dx - side * step * dy,
                    a[1] + 0.3 * dy + side * step * dx,
                ])
            };
            Some((at(-1.0)? - 2.0 * at(0.0)? + at(1.0)?).abs() / 1e-10)
        });
        kinks.fold(0.0, f64::max)
    };
    assert_close(greatest_kink(Method::Akima), 0.0, 1e-4);
    assert!(greatest_kink(Method::Linear) > 1.0);
}

#[test]
fn the_quintic_does_not_swing_along_the_hull() {
    let hills = |x: f64, y: f64| (6.0 * x).sin() + (5.0 * y).cos();
    let mesh = Mesh::delaunay(&scatter(600, 6, hills)).unwrap();
    let worst = mesh
        .refine(3)
        .unwrap()
        .points()
        .iter()
        .map(|p| (p[2] - hills(p[0], p[1])).abs())
        .fold(0.0, f64::max);
    assert_close(worst, 0.0, 0.02);
}

#[test]
fn the_quintic_does_not_carry_noise_across_the_gaps_between_tracks() {
    let mut next = random(11);
    let mut sounding = |k: u32| {
        let (along, track) = (f64::from(k % 150) / 150.0, f64::from(k / 150));
        [
            along,
            track / 4.0 + 0.2 * along * (track % 2.0) + 0.002 * next(),
            next(),
        ]
    };
    let mesh = Mesh::delaunay(&(0..750).map(&mut sounding).collect::<Vec<_>>()).unwrap();
    assert_close(worst_error(&mesh, Method::Akima, 0.0, |_, _| 0.5), 0.0, 1.0);
}

#[test]
fn natural_neighbours_weigh_as_in_spade() {
    let height = |x: f64, y: f64| (9.0 * x).sin() * y;
    let points = scatter(50, 7, height);
    let mesh = Mesh::delaunay(&points).unwrap();
    let ours = Interpolator::new(&mesh, Method::Natural);
    let theirs = spade::DelaunayTriangulation::<spade::Point2<f64>>::bulk_load(
        points.iter().map(|p| [p[0], p[1]].into()).collect(),
    )
    .unwrap();
    for [x, y, _] in scatter(300, 8, height) {
        let expected = theirs
            .natural_neighbor()
            .interpolate(|v| height(v.position().x, v.position().y), [x, y].into());
        assert_eq!(ours.value([x, y]).is_some(), expected.is_some());
        assert_close(
            ours.value([x, y]).unwrap_or(0.0),
            expected.unwrap_or(0.0),
            1e-11,
        );
    }
}

#[test]
fn no_method_looks_across_a_breakline() {
    let valley = |x: f64, y: f64| 3.0 * (y - 0.5).abs() + x;
    let stream = [[0.0, 0.5, 0.0], [0.4, 0.5, 0.4], [1.0, 0.5, 1.0]];
    let mesh = Builder::new(&scatter(50, 9, valley))
        .with_breakline(&stream)
        .build()
        .unwrap();
    for method in METHODS {
        assert_close(worst_error(&mesh, method, 0.0, valley), 0.0, 1e-10);
    }
    let fine = mesh.refine(4).unwrap();
    assert_eq!(fine.breakline_edges().count(), 8);
    fine.points()
        .iter()
        .for_each(|p| assert_close(p[2], valley(p[0], p[1]), 1e-10));
}

#[test]
fn a_boundary_masks_a_curved_surface_without_bending_it() {
    let points = scatter(60, 10, quadratic);
    let mesh = Builder::new(&points)
        .with_boundary(&[[0.1, 0.1], [0.9, 0.2], [0.5, 0.9]])
        .build()
        .unwrap();
    assert_close(
        worst_error(&mesh, Method::Akima, 0.0, quadratic),
        0.0,
        1e-10,
    );
    assert_eq!(
        Interpolator::new(&mesh, Method::Akima).value([0.25, 0.7]),
        None
    );
    assert_close(mesh.refine(3).unwrap().area(), mesh.area(), 1e-12);
}

#[test]
fn a_grid_may_descend_and_keeps_its_nodes_on_the_hull() {
    let points: Vec<_> = lattice(7, |x, y| x + 10.0 * y)
        .iter()
        .map(|p| [0.1 * p[0] + 0.3, 0.7 * p[1], p[2]])
        .collect();
    let mesh = Mesh::delaunay(&points).unwrap();
    for method in METHODS {
        let grid = Interpolator::new(&mesh, method)
            .grid(8, 141, [0.3, 1.0], [4.9, 0.0])
            .unwrap();
        for (k, &z) in grid.iter().enumerate() {
            assert_close(z, (k % 8) as f64 + 70.0 - (k / 8) as f64 / 2.0, 1e-9);
        }
    }
}

#[test]
fn grids_and_refinements_beyond_the_limits_are_refused() {
    let mesh = Mesh::delaunay(&lattice(1, |x, _| x)).unwrap();
    let grid = |columns, rows, end| {
        Interpolator::new(&mesh, Method::Linear).grid(columns, rows, [0.5, end], [0.5, 1.0])
    };
    assert!(matches!(
        grid(MAX_GRID_NODES, 2, 1.0),
        Err(Error::TooMany {
            limit: MAX_GRID_NODES,
            ..
        })
    ));
    assert!(matches!(
        grid(2, 2, f64::NAN),
        Err(Error::BadPosition { .. })
    ));
    assert_eq!(
        (grid(0, usize::MAX, 1.0), grid(1, 1, 1.0)),
        (Ok(vec![]), Ok(vec![0.5]))
    );
    assert!(matches!(
        mesh.refine(usize::MAX),
        Err(Error::TooMany {
            limit: MAX_REFINED_TRIANGLES,
            ..
        })
    ));
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn grids_and_single_values_agree_and_pass_through_the_points(points in tied_points()) {
        let Ok(mesh) = Mesh::delaunay(&points) else { return Ok(()) };
        for method in METHODS {
            let surface = Interpolator::new(&mesh, method);
            for (k, z) in surface.grid(13, 13, [0.0, 6.0], [0.0, 6.0]).unwrap().into_iter().enumerate() {
                let value = surface.value([(k % 13) as f64 / 2.0, (k / 13) as f64 / 2.0]);
                prop_assert_eq!(value.is_none(), z.is_nan());
                value.into_iter().for_each(|value| assert_close(value, z, 1e-9));
            }
            prop_assert!(mesh.points().iter().all(|p| surface.value([p[0], p[1]]) == Some(p[2])));
        }
    }

    #[test]
    fn refining_keeps_the_domain_and_the_range(points in tied_points(), pieces in 1..5usize) {
        let Ok(mesh) = Builder::new(&points).with_max_edge(4.0).build() else { return Ok(()) };
        let fine = mesh.refine(pieces).unwrap();
        assert_sound(&fine);
        assert_close(fine.area(), mesh.area(), 1e-10);
        prop_assert_eq!(fine.bounds(), mesh.bounds());
        prop_assert_eq!(fine.boundary().len(), mesh.boundary().len());
    }
}
