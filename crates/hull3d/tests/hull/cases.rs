//! Worked cases.

use epure_hull3d::{Error, Hull, Location, PlanarHull, Viewpoint, Visibility};

use crate::check::{checked, counts, from_lowest};
use crate::clouds::lattice;

/// Maïti, §4.5.
fn particles() -> Vec<[f64; 3]> {
    let x = [
        755, -990, 192, 194, 847, -85, 20, -44, -191, -168, -209, -69, 74, -217, -716,
    ];
    let y = [
        -631, 102, 859, -950, -478, 171, -786, 635, -462, 962, -956, 995, -983, -417, -289,
    ];
    let z = [
        -174, -70, -466, -223, -83, 896, -462, -546, -369, 210, 198, 40, -155, 844, -311,
    ];
    (0..15)
        .map(|i| [x[i], y[i], z[i]].map(|value| f64::from(value) / 1000.0))
        .collect()
}

const TETRAHEDRON: [[f64; 3]; 4] = [[0.0; 3], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

fn count(hull: &Hull, direction: [f64; 3], wanted: Visibility) -> usize {
    let view = hull.view(Viewpoint::new(direction).unwrap());
    view.edges()
        .filter(|&(_, visibility)| visibility == wanted)
        .count()
}

#[test]
fn the_fifteen_particles_give_the_papers_hull() {
    let hull = checked(&particles());
    assert_eq!(counts(&hull), [14, 36, 24]);
    assert!(hull.interior().eq([8]));
    assert!((hull.volume() - 1.434117708).abs() < 1e-9);
    assert!((hull.area() - 7.267434462).abs() < 1e-9);
    assert!(
        hull.vertices()
            .iter()
            .all(|&vertex| hull.support(vertex).is_some())
    );
    assert_eq!((hull.support(8), hull.neighbours(8).len()), (None, 0));
}

#[test]
fn the_fifteen_particles_give_the_papers_views() {
    let hull = Hull::new(&particles()).unwrap();
    for (from, outline, hidden) in [
        (
            Viewpoint::PLAN,
            [10, 2, 15, 11, 13, 4, 1, 5, 3, 12],
            "1-3 1-7 2-8 2-12 3-7 3-8 4-7 7-8 7-11 7-13 7-15 8-12 8-15",
        ),
        (
            Viewpoint::ELEVATION,
            [6, 14, 11, 13, 4, 7, 8, 3, 12, 10],
            "2-6 2-8 2-10 2-11 2-12 2-14 2-15 7-11 7-13 7-15 8-12 8-15 11-15",
        ),
    ] {
        let view = hull.view(from);
        assert_eq!(
            view.outline(),
            from_lowest(outline.map(|number| number - 1).to_vec())
        );
        let pairs = view.hidden().map(|edge| {
            edge.vertices()
                .map(|point| (point + 1).to_string())
                .join("-")
        });
        assert_eq!(Vec::from_iter(pairs).join(" "), hidden);
    }
}

#[test]
fn a_lattice_is_a_cube_with_six_faces() {
    let hull = checked(&lattice(3));
    assert_eq!(counts(&hull), [8, 12, 6]);
    assert_eq!((hull.volume(), hull.area()), (8.0, 24.0));
    assert!(hull.edges().all(|edge| edge.bend() == 90.0));
    assert_eq!(hull.support(0), Some([1.0; 3]));

    let kinds = [
        Visibility::Outline,
        Visibility::Seen,
        Visibility::Hidden,
        Visibility::EdgeOn,
    ];
    assert_eq!(
        kinds.map(|kind| count(&hull, [3.0, 2.0, 1.0], kind)),
        [6, 3, 3, 0]
    );
    assert_eq!(
        kinds.map(|kind| count(&hull, [0.0, 0.0, 1.0], kind)),
        [4, 0, 0, 8]
    );
    assert_eq!(
        kinds.map(|kind| count(&hull, [1.0, 1.0, 0.0], kind)),
        [6, 1, 1, 4]
    );
}

#[test]
fn a_nearly_flat_tetrahedron_is_solid() {
    let mut points = TETRAHEDRON;
    for height in [1e-5, 1e-300, 5e-324] {
        points[3] = [0.25, 0.25, height];
        assert_eq!(counts(&checked(&points)), [4, 6, 4]);
    }
}

#[test]
fn a_tetrahedron_is_whole_at_any_scale() {
    for scale in [1e-24, 1e-120, 1e120, 1e-310, f64::MAX] {
        let hull = checked(&TETRAHEDRON.map(|point| point.map(|value| value * scale)));
        assert_eq!(counts(&hull), [4, 6, 4]);
        assert!((0..4).all(|vertex| hull.support(vertex).is_some()));
        let expected = [
            scale * scale * scale / 6.0,
            scale * scale * (1.5 + 0.75_f64.sqrt()),
        ];
        for (found, expected) in [hull.volume(), hull.area()].into_iter().zip(expected) {
            assert!(
                found == expected || (found / expected - 1.0).abs() < 1e-14,
                "{found} at {scale}"
            );
        }
    }
}

#[test]
fn a_sliver_has_its_true_volume() {
    // The rounded determinant is all error: its terms are near 2^120, and their sum is 1.
    let n = 2.0_f64.powi(40);
    let hull = checked(&[
        [0.0; 3],
        [n, n + 1.0, n],
        [n - 1.0, n, n - 1.0],
        [n, n, n + 1.0],
    ]);
    assert_eq!(hull.volume(), 1.0 / 6.0);
}

#[test]
fn flat_collinear_and_repeated_points_have_lower_dimensions() {
    let rectangle = checked(&[
        [0.0, 0.0, 1.0],
        [2.0, 3.0, 1.0],
        [1.0, 1.0, 1.0],
        [2.0, 0.0, 1.0],
        [0.0, 3.0, 1.0],
    ]);
    assert_eq!((rectangle.dimension(), counts(&rectangle)), (2, [4, 4, 1]));
    assert_eq!((rectangle.volume(), rectangle.area()), (0.0, 6.0));
    assert!(
        rectangle
            .faces()
            .next()
            .unwrap()
            .vertices()
            .eq([0, 3, 1, 4])
    );

    let line = checked(&[1.0, 3.0, 0.0, 2.0].map(|t| [t, 2.0 * t, -t]));
    assert_eq!((line.dimension(), line.vertices()), (1, &[1, 2][..]));
    assert_eq!(
        line.view(Viewpoint::new([-1.0, -2.0, 1.0]).unwrap())
            .outline(),
        [2]
    );

    let point = checked(&[[1.0, 0.0, 3.0], [1.0, -0.0, 3.0], [1.0, 0.0, 3.0]]);
    assert_eq!((point.dimension(), point.vertices()), (0, &[0][..]));
    assert_eq!((point.volume(), point.area()), (0.0, 0.0));
}

#[test]
fn one_ulp_decides_inside_and_outside() {
    let solid = Hull::new(&TETRAHEDRON).unwrap();
    let at = |z: f64| solid.locate([0.25, 0.25, z]);
    assert_eq!(
        [0.5_f64.next_down(), 0.5, 0.5_f64.next_up()].map(at),
        [Location::Inside, Location::Boundary, Location::Outside]
    );
    assert_eq!([f64::NAN, f64::INFINITY].map(at), [Location::Outside; 2]);

    let slanted = Hull::new(&TETRAHEDRON[1..]).unwrap();
    assert!(
        slanted.contains([0.25, 0.25, 0.5]) && !slanted.contains([0.25, 0.25, 0.5_f64.next_down()])
    );
    let level = Hull::new(&TETRAHEDRON[..3]).unwrap();
    assert!(level.contains([0.5, 0.5, 0.0]) && !level.contains([0.5, 0.5_f64.next_up(), 0.0]));
    let segment = Hull::new(&TETRAHEDRON[1..3]).unwrap();
    assert!(
        segment.contains([0.5, 0.5, 0.0]) && !segment.contains([0.5, 0.5_f64.next_down(), 0.0])
    );
}

#[test]
fn the_first_point_that_is_not_finite_is_named() {
    assert_eq!(Hull::new::<f64>(&[]), Err(Error::NoPoints));
    // The larger cloud goes through the sieve.
    for (side, point) in [(3, 13), (20, 4210)] {
        for bad in [f64::NAN, f64::INFINITY] {
            let mut points = lattice(side);
            points[point][1] = bad;
            assert_eq!(Hull::new(&points), Err(Error::NotFinite { point }));
            points[point..].fill([bad; 3]);
            assert_eq!(Hull::new(&points), Err(Error::NotFinite { point }));
        }
    }
}

#[test]
fn viewpoints_follow_the_conventions() {
    let at = [1.0, 2.0, 3.0];
    for (from, angles, image) in [
        (Viewpoint::ELEVATION, [0.0, 0.0], [2.0, 3.0]),
        (Viewpoint::PLAN, [0.0, 90.0], [2.0, -1.0]),
        (Viewpoint::SIDE, [-90.0, 0.0], [1.0, 3.0]),
    ] {
        assert_eq!(from.project(at), image);
        assert_eq!(Viewpoint::from_angles(angles[0], angles[1]), Ok(from));
    }
    let [x, y, _] = Viewpoint::from_angles(135.0, 20.0).unwrap().direction();
    assert!(x < 0.0 && x == -y);
    assert_eq!(Viewpoint::new([0.0; 3]), Err(Error::InvalidDirection));
    assert_eq!(
        Viewpoint::from_angles(f64::NAN, 0.0),
        Err(Error::InvalidDirection)
    );
}

#[test]
fn the_planar_hull_starts_from_the_left_and_supports_each_corner() {
    let points = Vec::from_iter(particles().into_iter().map(|[x, y, _]| [x, y]));
    let hull = PlanarHull::new(&points).unwrap();
    assert_eq!(
        hull.vertices(),
        [2, 15, 11, 13, 4, 1, 5, 3, 12, 10].map(|number| number - 1)
    );
    assert!(
        hull.interior().all(|point| hull.contains(points[point])) && !hull.contains([0.8, 0.9])
    );
    for &vertex in hull.vertices() {
        let [a, b] = hull.support(vertex).unwrap();
        let value = |point: usize| a * points[point][0] + b * points[point][1];
        assert!((0..15).all(|other| other == vertex || value(other) > value(vertex)));
    }
}
