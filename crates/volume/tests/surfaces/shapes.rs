//! Shapes whose measures are known.

use std::f64::consts::PI;

use epure_volume::{Surface, Volume};

use crate::check::{Point, euler_number, rim, signed_volume};

/// Wider than a word of bits, and uneven along z.
fn surface(formula: impl Fn(Point) -> f64) -> Surface {
    let axis =
        |count: i32| (0..count).map(move |i| f64::from(2 * i + 1 - count) / f64::from(count));
    let [xs, ys]: [Vec<_>; 2] = [70, 64].map(|count| axis(count).map(|it| 1.5 * it).collect());
    let zs: Vec<_> = axis(50).map(|z| -z - 0.3 * z * z * z).collect();
    let mut values = Vec::new();
    for &z in &zs {
        for &y in &ys {
            values.extend(xs.iter().map(|&x| formula([x, y, z])));
        }
    }
    let volume = Volume::new(&values, [70, 64, 50]).unwrap();
    volume
        .with_axes([xs, ys, zs])
        .unwrap()
        .surface(0.0)
        .unwrap()
}

fn radius([x, y, z]: Point) -> f64 {
    x.hypot(y).hypot(z)
}

fn assert_measures(surface: &Surface, area: f64, volume: f64) {
    assert!(rim(surface).is_empty());
    let found = [
        surface.area(),
        surface.volume().unwrap(),
        signed_volume(surface),
    ];
    for (found, exact) in found.into_iter().zip([area, volume, volume]) {
        assert!(
            (found / exact - 1.0).abs() < 0.004,
            "{found} is not {exact}"
        );
    }
}

#[test]
fn a_sphere_faces_outward_whichever_side_is_higher() {
    for sign in [1.0, -1.0] {
        let sphere = surface(|point| sign * (1.0 - radius(point)));
        assert_measures(&sphere, 4.0 * PI, 4.0 * PI / 3.0);
        assert_eq!((sphere.components(), euler_number(&sphere)), (1, 2));
        assert_eq!(sphere.faces_lower_values(), sign > 0.0);
    }
}

#[test]
fn a_torus_has_its_area_its_volume_and_one_hole() {
    let torus = surface(|[x, y, z]| (x.hypot(y) - 0.9).hypot(z) - 0.5);
    assert_measures(&torus, 4.0 * PI * PI * 0.45, 2.0 * PI * PI * 0.9 * 0.25);
    assert_eq!((torus.components(), euler_number(&torus)), (1, 0));
}

#[test]
fn a_cavity_is_a_component_and_is_taken_from_the_volume() {
    let shell = surface(|point| 0.2 - (radius(point) - 0.8).abs());
    assert_measures(&shell, 4.0 * PI * 1.36, 4.0 * PI / 3.0 * (1.0 - 0.216));
    assert_eq!((shell.components(), euler_number(&shell)), (2, 4));
}

#[test]
fn an_open_surface_has_no_volume_and_faces_the_lower_values() {
    let plane = surface(|[_, _, z]| 0.1 - z);
    assert_eq!(plane.volume(), None);
    assert!(plane.faces_lower_values() && signed_volume(&plane) > 0.0);
}
