//! Lines and polygons from the user's coordinates, and maps of their points.

use epure_iso::smooth::Spline;
use epure_iso::{Contours, Error, Levels, Lines, Polygons};
use geo::{Validation, Winding};

use crate::{hills, sampled};

const SQUARE: [[f64; 2]; 5] = [[0., 0.], [4., 0.], [4., 4.], [0., 4.], [0., 0.]];
const HOLE: [[f64; 2]; 5] = [[1., 1.], [1., 2.], [2., 2.], [2., 1.], [1., 1.]];

fn backwards(mut ring: [[f64; 2]; 5]) -> [[f64; 2]; 5] {
    ring.reverse();
    ring
}

fn contours() -> Contours {
    let levels = Levels::interval(20.0);
    sampled(30, 25, hills).contours(&levels).unwrap()
}

fn message<T: std::fmt::Debug>(result: Result<T, Error>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn lines_keep_their_direction_and_lose_repeated_points() {
    let stutter = [[0., 0.], [-0., 0.], [1., 0.], [1., 0.]];
    let lines = Lines::new([&SQUARE[..], &HOLE, &stutter, &[[7., 7.]; 3]]).unwrap();
    assert!(lines.offsets().eq([0, 5, 10, 12, 13]));
    assert_eq!(lines.points()[..10], [SQUARE, HOLE].concat());
    let kinds = lines
        .iter()
        .map(|line| (line.is_closed(), line.is_depression()));
    assert!(kinds.eq([(true, false), (true, true), (false, false), (false, false)]));
}

#[test]
fn traced_results_can_be_made_again_from_their_points() {
    let contours = contours();
    let parts = contours
        .lines()
        .iter()
        .map(|line| (line.level(), line.points()));
    assert_eq!(&Lines::at_levels(parts).unwrap(), contours.lines());
    let bands = contours.bands();
    assert_eq!(
        &Polygons::try_from(&bands.polygons().to_geo()).unwrap(),
        bands.polygons()
    );
}

#[test]
fn rings_may_run_either_way() {
    let expected = Polygons::new([[SQUARE, HOLE]]).unwrap();
    assert_eq!(expected.points(), [SQUARE, HOLE].concat());
    assert_eq!(
        Polygons::new([[backwards(SQUARE), backwards(HOLE)]]),
        Ok(expected)
    );
}

#[test]
fn the_winding_of_a_sliver_is_exact_and_a_small_loop_does_not_turn_a_ring() {
    let sliver = [
        [0.5, 0.5_f64.next_up()],
        [24., 24.],
        [12., 12.],
        [0.5, 0.5_f64.next_up()],
    ];
    let polygons = Polygons::new([[sliver]]).unwrap();
    assert_eq!(polygons.points()[1], [12., 12.]);

    let looped = [[0., 9.], [5., 0.], [4., 0.], [9., 9.], [0., 9.]];
    assert!(Polygons::new([[backwards(looped)]]).unwrap().area() > 0.0);
}

#[test]
fn the_winding_is_found_where_products_underflow() {
    for size in [1e-160, 1e-170, 1e-300, 5e-324] {
        let ring = SQUARE.map(|point| point.map(|part| part * size));
        assert_eq!(Polygons::new([[backwards(ring)]]).unwrap().points(), ring);
        let lines = Lines::new([ring, backwards(ring)]).unwrap();
        assert!(
            lines
                .iter()
                .map(|line| line.is_depression())
                .eq([false, true])
        );
    }
}

#[test]
fn what_makes_no_line_or_polygon_is_refused_by_its_index() {
    assert_eq!(
        message(Lines::new([&SQUARE[..], &[]])),
        "line 1 has no point"
    );
    assert_eq!(
        message(Lines::at_levels([(f64::NAN, SQUARE)])),
        "line 0 has a level that is not finite"
    );
    for bad in [f64::NAN, f64::INFINITY, -1e121] {
        let ring = [[0., 0.], [1., bad], [2., 0.], [0., 0.]];
        let defect = "has a coordinate that is NaN or past 1e120 in size";
        assert_eq!(message(Lines::new([ring])), format!("line 0 {defect}"));
        assert_eq!(
            message(Polygons::new([[ring]])),
            format!("polygon 0 {defect}")
        );
    }
    let second = |rings: &[&[[f64; 2]]]| message(Polygons::new([&[&SQUARE[..]], rings]));
    assert_eq!(second(&[]), "polygon 1 has no ring");
    assert_eq!(
        second(&[&SQUARE, &HOLE[..4]]),
        "polygon 1 has a ring that does not end with its first point"
    );
    for short in [
        &[][..],
        &[[0., 0.]; 4],
        &[[0., 0.], [1., 0.], [1., 0.], [0., 0.]],
    ] {
        assert_eq!(
            second(&[short]),
            "polygon 1 has a ring of fewer than three corners"
        );
    }
}

#[test]
fn offsets_part_the_flat_buffers() {
    fn lengths(offsets: impl Iterator<Item = usize>) -> Vec<usize> {
        let offsets: Vec<_> = offsets.collect();
        assert_eq!(offsets[0], 0);
        offsets.array_windows().map(|[a, b]| b - a).collect()
    }
    let bands = contours().bands();
    let polygons = bands.polygons();
    let rings = polygons.iter().flat_map(|polygon| polygon.rings());
    assert!(
        bands
            .iter()
            .map(|band| band.polygons().len())
            .eq(lengths(bands.offsets()))
    );
    assert!(
        polygons
            .iter()
            .map(|one| one.rings().len())
            .eq(lengths(polygons.offsets()))
    );
    assert!(
        rings
            .map(|ring| ring.points().len())
            .eq(lengths(polygons.ring_offsets()))
    );
    assert!(Lines::default().offsets().eq([0]));
}

#[test]
fn mirrored_polygons_keep_their_winding() {
    let polygons = contours().above(2);
    let mirror = |[x, y]: [f64; 2]| [x, -y];
    let mirrored = polygons.map_points(mirror).unwrap();
    assert!((mirrored.area() - polygons.area()).abs() < 1e-9);
    assert!(mirrored.to_geo().is_valid());
    assert_eq!(mirrored.map_points(mirror), Ok(polygons));
}

#[test]
fn mirrored_lines_have_higher_ground_on_their_left_once_reversed() {
    let lines = contours().into_lines();
    let mirrored = lines.map_points(|[x, y]| [-x, y]).unwrap().reversed();
    assert!(lines.iter().any(|line| line.is_depression()));
    for (before, after) in lines.iter().zip(&mirrored) {
        assert_eq!(before.level(), after.level());
        assert_eq!(before.is_depression(), after.is_depression());
        assert_eq!(
            after.is_closed() && after.to_geo().is_cw(),
            after.is_depression()
        );
    }
}

#[test]
fn splines_are_reversed_as_curves_and_mapped_as_pieces() {
    let curves = Spline::new()
        .apply(&Lines::new([SQUARE]).unwrap())
        .unwrap()
        .into_inner();
    let cubics = |lines: &Lines| Some(Vec::from_iter(lines.get(0)?.cubics()?));
    let mut expected = cubics(&curves).unwrap();
    expected.as_flattened_mut().reverse();
    assert_eq!(cubics(&curves.clone().reversed()), Some(expected));

    let mapped = curves.map_points(|point| point).unwrap();
    assert_eq!((mapped.points(), cubics(&mapped)), (curves.points(), None));
}

#[test]
fn a_map_may_close_a_line_but_never_opens_one() {
    let parallel = Lines::new([[0., 1., 2., 3., 4.].map(|x| [x, 0.])]).unwrap();
    let wrapped = parallel.map_points(|[x, _]| HOLE[x as usize]).unwrap();
    assert_eq!(wrapped, Lines::new([HOLE]).unwrap());

    let mut drift = 0.0;
    let drifted = wrapped.map_points(|[x, y]| {
        drift += 0.01;
        [x + drift, y]
    });
    assert!(drifted.unwrap().to_geo().is_closed());
}

#[test]
fn a_map_fails_with_its_own_error_or_on_an_unusable_point() {
    let polygons = Polygons::new([[HOLE], [SQUARE]]).unwrap();
    let refused = polygons.try_map_points(|point| match point {
        [4., 4.] => Err(Box::<dyn std::error::Error>::from("off the map")),
        _ => Ok(point),
    });
    assert_eq!(refused.unwrap_err().to_string(), "off the map");
    let logarithms = polygons.map_points(|point| point.map(f64::ln));
    assert!(matches!(logarithms, Err(Error::Geometry { index: 1, .. })));
}
