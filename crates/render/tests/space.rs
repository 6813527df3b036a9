//! Views in space, held against a depth buffer that is worked out at sampled points.

#![cfg(all(feature = "hull3d", feature = "iso"))]

use epure_hull3d::Viewpoint;
use epure_iso::{Grid, Levels};
use epure_pen::{Device, Feature, Recorder};
use epure_render::map::ContourLayer;
use epure_render::space::{Solid, View};
use kurbo::{Line, ParamCurveNearest, Point, Size};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

type Place = [f64; 3];

/// The nearest depth at a point of the picture.
fn depth(triangles: &[[Place; 3]], at: Point) -> f64 {
    let of = |&[a, b, c]: &[Place; 3]| {
        let area =
            |p: Place, q: Place| (Point::new(p[0], p[1]) - at).cross(Point::new(q[0], q[1]) - at);
        let weights = [area(b, c), area(c, a), area(a, b)];
        let whole: f64 = weights.iter().sum();
        let is_within = whole.abs() > 1e-12 && weights.iter().all(|it| it / whole >= 0.0);
        is_within.then(|| (weights[0] * a[2] + weights[1] * b[2] + weights[2] * c[2]) / whole)
    };
    triangles.iter().filter_map(of).fold(f64::MIN, f64::max)
}

fn is_drawn(lines: &[Vec<Point>], at: Point) -> bool {
    let mut sides = lines.iter().flat_map(|line| line.windows(2));
    sides.any(|ends| Line::new(ends[0], ends[1]).nearest(at, 0.0).distance_sq < 1e-15)
}

fn length(lines: &[Vec<Point>]) -> f64 {
    let sides = lines.iter().flat_map(|line| line.windows(2));
    sides.map(|ends| ends[0].distance(ends[1])).sum()
}

fn between([a, b]: [Place; 2], share: f64) -> Place {
    [0, 1, 2].map(|k| a[k] + share * (b[k] - a[k]))
}

fn sides([a, b, c]: [Place; 3]) -> [[Place; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// Checks points along a line of the scene, and counts those that are hidden and those seen.
fn compare(
    view: &View<'_>,
    images: &[[Place; 3]],
    line: [Place; 2],
    drawn: &[Vec<Point>],
    counts: &mut [usize; 2],
) {
    for share in [0.071, 0.293, 0.517, 0.739, 0.961] {
        let [x, y, own] = view.project(between(line, share));
        let at = Point::new(x, y);
        let is_seen = depth(images, at) < own + 1e-7;
        assert_eq!(is_drawn(drawn, at), is_seen, "at {at:?}");
        counts[usize::from(is_seen)] += 1;
    }
}

/// Checks the level curves, and if all triangles are `apart`, their rims.
fn compare_scene(
    vertices: &[Place],
    triangles: &[[u32; 3]],
    from: Viewpoint,
    apart: bool,
) -> [usize; 2] {
    let solid = Solid::new(vertices, triangles).unwrap();
    let view = View::new(&solid, from)
        .with_levels(Levels::interval(0.13))
        .with_unit_lengths([1.0, -1.5, 1.0]);
    let corners = Vec::from_iter(
        triangles
            .iter()
            .map(|it| it.map(|it| vertices[it as usize])),
    );
    let images = Vec::from_iter(corners.iter().map(|it| it.map(|it| view.project(it))));
    let mut counts = [0; 2];
    for (level, drawn) in view.level_curves().unwrap() {
        for &triangle in &corners {
            let crossed = sides(triangle)
                .into_iter()
                .filter(|[a, b]| (a[2] > level) != (b[2] > level));
            let ends = crossed.map(|[a, b]| between([a, b], (level - a[2]) / (b[2] - a[2])));
            if let [a, b] = Vec::from_iter(ends)[..] {
                compare(&view, &images, [a, b], drawn, &mut counts);
            }
        }
    }
    for side in corners.iter().flat_map(|&it| sides(it)).filter(|_| apart) {
        compare(&view, &images, side, view.outlines().unwrap(), &mut counts);
    }
    counts
}

fn viewpoints() -> impl Strategy<Value = Viewpoint> {
    (0.0..360.0, prop_oneof![5.0..40.0, -40.0..-5.0])
        .prop_map(|(a, b)| Viewpoint::from_angles(a, b).unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 24,
        rng_seed: RngSeed::Fixed(23),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn triangles_that_pierce_each_other_hide_what_a_depth_buffer_does(
        vertices in prop::collection::vec([0.0..1.0, 0.0..1.0, 0.0..1.0], 60),
        from in viewpoints(),
    ) {
        let triangles = Vec::from_iter((0..20).map(|it| [3 * it, 3 * it + 1, 3 * it + 2]));
        let counts = compare_scene(&vertices, &triangles, from, true);
        prop_assert!(counts.iter().all(|&count| count > 50));
    }

    #[test]
    fn rough_ground_hides_what_a_depth_buffer_does(
        heights in prop::collection::vec(0.0..0.6, 49),
        from in viewpoints(),
    ) {
        let vertex = |(at, z): (usize, &f64)| [(at % 7) as f64 / 6.0, (at / 7) as f64 / 6.0, *z];
        let vertices = Vec::from_iter(heights.iter().enumerate().map(vertex));
        let cells = (0..42).filter(|a| a % 7 < 6);
        let triangles = Vec::from_iter(cells.flat_map(|a| [[a, a + 1, a + 8], [a, a + 8, a + 7]]));
        let counts = compare_scene(&vertices, &triangles, from, false);
        prop_assert!(counts.iter().all(|&count| count > 20));
    }
}

fn cube(side: f64) -> Solid<'static> {
    let corner = |at: u32| [0, 1, 2].map(|k| side * f64::from(at >> k & 1));
    let faces = [
        [0, 4, 6, 2],
        [1, 3, 7, 5],
        [0, 1, 5, 4],
        [2, 6, 7, 3],
        [0, 2, 3, 1],
        [4, 5, 7, 6],
    ];
    // Half of the triangles are wound the wrong way.
    let halves = faces
        .into_iter()
        .flat_map(|[a, b, c, d]| [[a, b, c], [a, d, c]]);
    Solid::new(Vec::from_iter((0..8).map(corner)), Vec::from_iter(halves)).unwrap()
}

#[test]
fn a_cube_of_any_size_shows_nine_edges_or_a_square() {
    for solid in [1e-120, 1.0, 1e120].map(cube) {
        let drawn = |from, bend| {
            let view = View::new(&solid, Viewpoint::new(from).unwrap()).with_min_bend(bend);
            length(view.outlines().unwrap())
        };
        let edge = 2.0 * (2.0_f64 / 3.0).sqrt();
        assert!((drawn([1.0; 3], 40.0) - 9.0 * edge).abs() < 1e-6);
        assert!((drawn([1.0; 3], 100.0) - 6.0 * edge).abs() < 1e-6);
        assert!((drawn([1.0, 0.0, 0.0], 40.0) - 8.0).abs() < 1e-6);
    }
}

#[test]
fn a_grid_keeps_three_corners_of_a_cell_and_its_last_row() {
    let values = [0.0, 1.0, 2.0, 3.0, 1.0, 2.0, 3.0, f64::NAN];
    let grid = Grid::new(&values, 4, 2).unwrap();
    assert_eq!(
        Solid::of_grid(&grid, 2).unwrap().bounds(),
        [[0.0; 3], [3.0, 1.0, 3.0]]
    );
    assert!(Solid::of_grid(&Grid::new(&values[4..], 4, 1).unwrap(), 1).is_err());
    assert!(Solid::new(vec![[0.0; 3]], vec![[0, 0, 1]]).is_err());
}

#[test]
fn every_direction_and_a_flat_solid_draw_on_a_page_and_on_a_plotter() {
    let page = Device::new(Size::new(60.0, 50.0), 0.025);
    let devices = [page.clone().with_features(Feature::ALL), page.with_nib(0.3)];
    for values in [[0.0, 1.0, 3.0, 1.0], [2.0; 4]] {
        let grid = Grid::new(&values, 2, 2).unwrap();
        let (solid, contours) = (
            Solid::of_grid(&grid, 1).unwrap(),
            grid.contours(&Levels::count(4)).unwrap(),
        );
        for from in [
            [0.0, 0.0, 1.0],
            [1.0, 0.0, 0.0],
            [0.0, -1.0, 1.0],
            [1.0, 2.0, -3.0],
        ] {
            let view = View::new(&solid, Viewpoint::new(from).unwrap());
            let view = view.with_contours(ContourLayer::new(&contours).with_fill(true));
            for device in &devices {
                view.draw(&mut Recorder::new(device.clone())).unwrap();
            }
            for factor in [0.0, -1.0, f64::NAN, f64::INFINITY] {
                assert!(view.clone().with_exaggeration(factor).outlines().is_err());
            }
        }
    }
}

#[test]
fn from_straight_above_north_is_up() {
    let corners = vec![[-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [0.0, 1.0, 0.0]];
    let solid = Solid::new(corners, vec![[0, 1, 2]]).unwrap();
    let [right, up, _] = View::new(&solid, Viewpoint::PLAN).project([0.25, 0.5, 0.0]);
    assert_eq!([right, up], [0.25, 0.5]);
}
