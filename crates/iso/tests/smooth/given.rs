//! Thinning and smoothing the user's own lines and polygons, which may cross and share borders.

use std::collections::BTreeSet;

use epure_iso::smooth::{Linework, Simplify, Spline};
use epure_iso::{Lines, Polygons};
use geo::line_intersection::{LineIntersection, line_intersection};
use geo::{Area, BooleanOps, Validation};
use proptest::prelude::*;

use crate::checks::{Point, crossing, distance, paths, rough_contours};

fn thinned<T: Linework>(input: &T, tolerance: f64) -> T {
    Simplify::new(tolerance).apply(input).unwrap()
}

fn smoothed<T: Linework>(input: &T) -> T {
    Spline::new().apply(input).unwrap().into_inner()
}

fn rings(polygons: &Polygons) -> Vec<Vec<Point>> {
    let rings = polygons.iter().flat_map(|polygon| polygon.rings());
    rings.map(|ring| ring.points().to_vec()).collect()
}

/// The pairs of paths that meet, and the points at which two edges cross between their ends.
fn contacts(paths: &[Vec<Point>]) -> (BTreeSet<[usize; 2]>, BTreeSet<[i64; 2]>) {
    let mut edges = Vec::new();
    for (index, path) in paths.iter().enumerate() {
        edges.extend(
            path.array_windows()
                .map(|&[a, b]| (index, geo::Line::new(a, b))),
        );
    }
    let (mut pairs, mut crossings) = (BTreeSet::new(), BTreeSet::new());
    for (at, &(second, b)) in edges.iter().enumerate() {
        for &(first, a) in &edges[..at] {
            let Some(meeting) = line_intersection(a, b) else {
                continue;
            };
            pairs.extend((first != second).then_some([first, second]));
            if let LineIntersection::SinglePoint {
                intersection,
                is_proper: true,
            } = meeting
            {
                crossings.insert(Point::from(intersection).map(|v| (v * 1e6 + 0.123) as i64));
            }
        }
    }
    (pairs, crossings)
}

/// Walks on a small lattice, where they often cross, touch, overlap and turn back.
fn walks() -> impl Strategy<Value = Vec<Vec<Point>>> {
    let steps = prop::collection::vec([-2..=2, -2..=2], 2..12);
    let walk = ([0..9, 0..9], steps, any::<bool>()).prop_map(|(start, steps, closed)| {
        let mut points = vec![start];
        for step in steps {
            let last = points[points.len() - 1];
            points.push([last[0] + step[0], last[1] + step[1]]);
        }
        points.extend(closed.then_some(start));
        points
            .into_iter()
            .map(|point| point.map(f64::from))
            .collect()
    });
    prop::collection::vec(walk, 1..5)
}

proptest! {
    #[test]
    fn lines_meet_where_they_did_and_nowhere_else(mut walks in walks(), tolerance in 0.0..6.0) {
        walks.retain(|walk| walk.iter().any(|point| *point != walk[0]));
        let lines = Lines::new(walks).unwrap();
        let (before, thin) = (paths(&lines), thinned(&lines, tolerance));
        for after in [&thin, &smoothed(&lines), &smoothed(&thin)] {
            prop_assert_eq!(contacts(&paths(after)), contacts(&before));
            for (old, new) in lines.iter().zip(after) {
                let (first, last) = (new.points().first(), new.points().last());
                prop_assert_eq!(first == last, old.is_closed());
                prop_assert!(old.is_closed() || (first, last) == (old.points().first(), old.points().last()));
            }
        }
        for (old, new) in before.iter().zip(paths(&thin)) {
            prop_assert!(old.iter().all(|&point| distance(point, &new) <= tolerance + 1e-9));
        }
    }

    #[test]
    fn tangled_rings_stay_rings_and_valid_ones_stay_valid(mut walks in walks(), tolerance in 0.0..6.0) {
        walks.iter_mut().for_each(|walk| walk.push(walk[0]));
        walks.retain(|walk| Polygons::new([[walk]]).is_ok());
        let polygons = Polygons::new(walks.iter().map(|walk| [walk])).unwrap();
        for after in [thinned(&polygons, tolerance), smoothed(&polygons)] {
            prop_assert_eq!(contacts(&rings(&after)), contacts(&rings(&polygons)));
            prop_assert!(Polygons::try_from(&after.to_geo()).is_ok());
            for (old, new) in polygons.iter().zip(&after) {
                if old.area() > 0.0 && old.to_geo().is_valid() {
                    prop_assert!(new.area() > 0.0 && new.to_geo().is_valid());
                }
            }
        }
    }

    #[test]
    fn no_scale_and_no_collapse_gives_a_panic_or_a_nan(
        walks in walks(),
        scales in prop::array::uniform2(prop::sample::select(&[0.0, 5e-324, 1e-200, 1e-9, 1.0, 1e118][..])),
        shift in prop::sample::select(&[0.0, 1.0, 1e15, 1e119][..]),
    ) {
        let map = |[x, y]: Point| [x * scales[0] + shift, y * scales[1]];
        let lines = Lines::new(&walks).unwrap().map_points(map).unwrap();
        for after in [thinned(&lines, scales[0]), smoothed(&lines)] {
            prop_assert!(after.points().as_flattened().iter().all(|v| v.is_finite()));
            prop_assert!(after.iter().all(|line| !line.points().is_empty()));
        }
    }
}

#[test]
fn polygons_that_tile_still_do() {
    let mut dropped = 0;
    for (case, contours) in rough_contours(60) {
        let bands = contours.bands();
        let tiles = Polygons::try_from(&bands.polygons().to_geo()).unwrap();
        // Each edge that is run both ways is a shared border. The rest is the outline.
        let outline = |polygons: &Polygons| {
            let mut edges = BTreeSet::new();
            for &[a, b] in rings(polygons).iter().flat_map(|ring| ring.array_windows()) {
                let [a, b] = [a, b].map(|point| point.map(|v| (v + 0.0).to_bits()));
                assert!(edges.remove(&[b, a]) || edges.insert([a, b]), "case {case}");
            }
            edges.len()
        };
        let (thin, smooth) = (thinned(&tiles, 0.7), smoothed(&tiles));
        assert!(outline(&thin) <= outline(&tiles), "case {case}");
        assert!(outline(&smooth) <= 5 * outline(&tiles), "case {case}");
        for after in [&thin, &smooth] {
            assert_eq!(crossing(&rings(after)), None, "case {case}");
            assert!(
                after.iter().all(|one| one.to_geo().is_valid()),
                "case {case}"
            );
        }
        dropped += tiles.points().len() - thin.points().len();
    }
    assert!(dropped > 1000, "{dropped}");
}

#[test]
fn a_shared_stretch_is_thinned_alike_in_both_directions() {
    let road = [[0., 0.], [1., 0.1], [2., 1.], [3., 0.1], [4., 0.]];
    let east = [&[[-1., 1.]], &road[..], &[[5., 1.]]].concat();
    let mut west = [&[[-1., -1.]], &road[..], &[[5., -1.]]].concat();
    west.reverse();
    let routes = paths(&thinned(&Lines::new([east, west]).unwrap(), 0.5));
    assert_eq!(routes[0][1..4], [[0., 0.], [2., 1.], [4., 0.]]);
    assert_eq!(routes[1][1..4], [[4., 0.], [2., 1.], [0., 0.]]);
}

#[test]
fn an_end_that_lies_on_an_edge_but_for_rounding_stays_on_it() {
    let river = vec![[-2., 0.], [-1., 0.1], [0., 0.], [3., 1.], [6., 0.]];
    for y in [(1.0_f64 / 3.0).next_down(), (1.0_f64 / 3.0).next_up()] {
        let lines = Lines::new([river.clone(), vec![[1., 9.], [1., y]]]).unwrap();
        let thin = thinned(&lines, 2.0);
        assert_eq!(paths(&thin)[0], [[-2., 0.], [0., 0.], [3., 1.], [6., 0.]]);
        assert!(distance([1., y], &paths(&smoothed(&thin))[0]) < 1e-15);
    }
}

#[test]
fn bricks_that_share_part_of_a_side_neither_part_nor_overlap() {
    let brick = |x: f64, y: f64| [[[x, y], [x + 4., y], [x + 4., y + 2.], [x, y + 2.], [x, y]]];
    let wall = Polygons::new([brick(0., 0.), brick(1., 2.)]).unwrap();
    for after in [thinned(&wall, 10.0), smoothed(&wall)] {
        assert!(
            rings(&after)
                .iter()
                .all(|ring| distance([2.5, 2.], ring) == 0.0)
        );
        let both = after.to_geo().0;
        assert_eq!(both[0].intersection(&both[1]).unsigned_area(), 0.0);
    }
}

/// Pair by pair, these would take many minutes.
#[test]
fn many_dots_in_one_place_count_as_one() {
    let mut paths = vec![vec![[1.0, 0.1]]; 100_000];
    paths.push(vec![[0.0, 0.0], [1.0, 0.2], [2.0, 0.0]]);
    let lines = Lines::new(paths).unwrap();
    assert_eq!(thinned(&lines, 1.0), lines);
    assert_eq!(
        smoothed(&lines).points()[..100_000],
        lines.points()[..100_000]
    );
}
