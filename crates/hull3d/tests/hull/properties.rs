//! Small clouds full of ties and near ties, through every check and against the reference.

use epure_hull3d::Hull;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::check::checked;

fn lattice_points(side: i32, most: usize) -> impl Strategy<Value = Vec<[f64; 3]>> {
    prop::collection::vec(
        prop::array::uniform3((0..side).prop_map(f64::from)),
        1..most,
    )
}

fn is_supported(hull: &Hull) -> bool {
    hull.vertices()
        .iter()
        .all(|&vertex| hull.support(vertex).is_some())
}

fn config() -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(32, |cases| cases.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1979),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn small_lattices(points in (2..6).prop_flat_map(|side| lattice_points(side, 30))) {
        prop_assert!(is_supported(&checked(&points)));
    }

    #[test]
    fn planes_and_lines(points in lattice_points(4, 12), [u, v] in prop::array::uniform2(prop::array::uniform3(-1..2))) {
        let place = |&[s, t, _]: &[f64; 3]| [0, 1, 2].map(|axis| s * f64::from(u[axis]) + t * f64::from(v[axis]));
        prop_assert!(is_supported(&checked(&Vec::from_iter(points.iter().map(place)))));
    }

    #[test]
    fn lattices_that_rounding_has_bent(points in lattice_points(3, 18), offset in prop::sample::select(vec![0.0, 0.7, 5e6])) {
        let turned = |&[x, y, z]: &[f64; 3]| [0.6 * x - 0.8 * y + offset, 0.8 * x + 0.6 * y + 0.1 * z, 0.3 * z - 0.1 * x];
        checked(&Vec::from_iter(points.iter().map(turned)));
    }

    #[test]
    fn planes_that_rounding_has_bent(points in lattice_points(50, 14)) {
        checked(&Vec::from_iter(points.iter().map(|&[x, y, _]| [0.1 * x, 0.1 * y, 0.03 * x + 0.07 * y])));
    }

    #[test]
    fn scaling_an_axis_changes_no_list(points in lattice_points(4, 14), powers in prop::array::uniform3(-1000..1000)) {
        let scaled = |point: &[f64; 3]| [0, 1, 2].map(|axis| point[axis] * 2.0_f64.powi(powers[axis]));
        let (plain, hull) = (Hull::new(&points).unwrap(), checked(&Vec::from_iter(points.iter().map(scaled))));
        let faces = |hull: &Hull| Vec::from_iter(hull.faces().map(|face| Vec::from_iter(face.vertices())));
        prop_assert_eq!(faces(&hull), faces(&plain));
        prop_assert!(hull.dimension() < 3 || is_supported(&hull));
    }

    #[test]
    fn every_coordinate_at_its_own_scale(
        points in prop::collection::vec(
            prop::array::uniform3(prop::sample::select(vec![
                0.0, 1.0, -1.0, 1e-120, -3e-120, 1e120, -7e119, 5e-324, 1e-300, f64::MAX, f64::MIN,
            ])),
            1..8,
        ),
    ) {
        let hull = checked(&points);
        prop_assert!(hull.volume() >= 0.0 && hull.area() >= 0.0);
    }
}
