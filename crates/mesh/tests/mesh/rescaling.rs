//! Meshes whose x and y have unlike units.

use epure_mesh::{Builder, Interpolator, Mesh, Method, Warning};

use crate::support::*;

fn in_units(factor: f64) -> Vec<[f64; 3]> {
    let points = scatter(200, 5, |x, y| (3.0 * x).sin() * y);
    Vec::from_iter(points.into_iter().map(|[x, y, z]| [x, y * factor, z]))
}

fn rescaled(points: &[[f64; 3]]) -> Mesh {
    Builder::new(points).with_rescale(true).build().unwrap()
}

#[test]
fn the_surface_does_not_depend_on_the_unit_of_y() {
    let plain = rescaled(&in_units(1.0));
    for factor in [1e-7, 0.3, 86_400.0] {
        let points = in_units(factor);
        let mesh = rescaled(&points);
        assert_sound(&mesh);
        for (index, point) in mesh.points().iter().enumerate() {
            assert_eq!(*point, points[mesh.source(index).unwrap()]);
        }
        let fine = mesh.refine(3).unwrap();
        assert_sound(&fine);
        assert_close(fine.area() / factor, plain.area(), 1e-9);
        for method in [Method::Linear, Method::Akima, Method::Natural] {
            let grid = |mesh, factor: f64| {
                let y = [0.2 * factor, 0.8 * factor];
                Interpolator::new(mesh, method)
                    .grid(5, 5, [0.2, 0.8], y)
                    .unwrap()
            };
            for (found, expected) in grid(&mesh, factor).into_iter().zip(grid(&plain, 1.0)) {
                assert_close(found, expected, 1e-9);
            }
        }
    }
}

#[test]
fn cuts_and_warnings_are_in_the_given_coordinates() {
    let mut points = in_units(0.001);
    points.push(points[7]);
    let builder = Builder::new(&points).with_rescale(true);
    let mesh = builder
        .with_window([0.3, 0.7], [0.000_3, 0.000_7])
        .build()
        .unwrap();
    assert_eq!(mesh.bounds().map(|corner| corner[1]), [0.000_3, 0.000_7]);
    assert!(matches!(mesh.warnings(), [Warning::Merged { at, .. }] if at[1] == points[7][1]));
}
