//! Zones along the edges of pixels, and their clean outlines.

use epure_iso::borders::{Connectivity, Mask, Tracer, Zones};
use epure_iso::clean::{Rounding, Sieve};
use epure_iso::smooth::{Simplify, Spline};
use epure_iso::{Grid, Placement};
use geo::{Area, Contains, Validation};

use crate::chains::drawn;
use crate::checks::*;

fn rings(zones: &Zones) -> Vec<Vec<Point>> {
    let rings = zones.polygons().iter().flat_map(|polygon| polygon.rings());
    rings.map(|ring| ring.points().to_vec()).collect()
}

fn outlines(mask: &Mask) -> Zones {
    Spline::new()
        .apply(&Tracer::new().with_straightening(true).zones(mask).unwrap())
        .unwrap()
        .into_inner()
}

/// Two or three classes in blocks of one to three pixels, with some samples missing.
fn random_classes(random: &mut Random) -> (Grid<'static>, Tracer) {
    let (columns, rows, block, classes) = (
        2 + random.below(7),
        2 + random.below(7),
        1 + random.below(3),
        2 + random.below(2),
    );
    let blocks: Vec<u8> = (0..64).map(|_| random.below(classes) as u8).collect();
    let mut value = |k: usize| {
        if random.below(8) == 0 {
            random.below(4) as u8
        } else {
            blocks[k / columns / block * 8 + k % columns / block]
        }
    };
    let grid = Grid::new(
        (0..columns * rows).map(&mut value).collect::<Vec<_>>(),
        columns,
        rows,
    )
    .unwrap();
    let grid = grid.with_nodata((random.below(2) == 0).then_some(3.0));
    let tracer =
        Tracer::new().with_connectivity([Connectivity::Four, Connectivity::Eight][random.below(2)]);
    (
        grid.with_placement(random.placement(columns, rows))
            .unwrap(),
        tracer,
    )
}

#[track_caller]
fn assert_valid(zones: &Zones, case: u64) {
    assert_eq!(crossing(&rings(zones)), None, "case {case}");
    for zone in zones.iter() {
        assert_eq!(
            multipolygon(zone.polygons()).check_validation(),
            Ok(()),
            "case {case}"
        );
        assert!(
            zone.polygons().all(|polygon| polygon.area() > 0.0),
            "case {case}"
        );
    }
}

/// Asserts that each pixel's centre lies in one zone, of the value that `expected` gives, or in none.
#[track_caller]
fn assert_fills(zones: &Zones, grid: &Grid<'_>, expected: impl Fn(f64) -> Option<f64>, case: u64) {
    let shapes: Vec<_> = zones
        .iter()
        .map(|zone| multipolygon(zone.polygons()))
        .collect();
    let mut pixels = vec![0; zones.len()];
    for (column, row) in
        (0..grid.rows()).flat_map(|row| (0..grid.columns()).map(move |column| (column, row)))
    {
        let centre = geo::Point::from(grid.position(column, row).unwrap());
        let holders = (0..zones.len())
            .filter(|&zone| shapes[zone].contains(&centre))
            .inspect(|&zone| pixels[zone] += 1);
        let values: Vec<f64> = holders
            .map(|zone| zones.get(zone).unwrap().value())
            .collect();
        assert_eq!(
            values,
            grid.value(column, row).and_then(&expected).as_slice(),
            "case {case}"
        );
    }
    assert!(
        zones.iter().map(|zone| zone.pixels()).eq(pixels),
        "case {case}"
    );
}

#[test]
fn thin_and_full_zones_have_the_area_of_their_pixels() {
    let pictures = [
        ("... .#. ...", 1),
        ("...... .####. ......", 4),
        ("..... .###. .###. .###. .....", 9),
        ("### ###", 6),
        ("#", 1),
    ];
    for (picture, area) in pictures {
        let zones = Tracer::new().zones(&drawn(picture)).unwrap();
        let zone = zones.get(0).unwrap();
        assert_eq!(
            (zones.len(), zone.pixels(), zone.area()),
            (1, area, area as f64)
        );
        assert_eq!(zones.polygons().points().len(), 5);
    }
}

#[test]
fn pixels_that_meet_at_a_corner_are_one_zone_or_two() {
    let parts = |connectivity| {
        let zones = Tracer::new()
            .with_connectivity(connectivity)
            .zones(&drawn("#. .#"))
            .unwrap();
        assert_valid(&zones, 0);
        zones
            .iter()
            .map(|zone| zone.polygons().len())
            .collect::<Vec<_>>()
    };
    assert_eq!(parts(Connectivity::Eight), [2]);
    assert_eq!(parts(Connectivity::Four), [1, 1]);
}

#[test]
fn a_hole_that_touches_the_exterior_is_a_ring_of_its_own() {
    let zones = Tracer::new().zones(&drawn("### #.# ##.")).unwrap();
    assert_valid(&zones, 0);
    assert_eq!((zones.polygons().len(), rings(&zones).len()), (1, 2));
}

#[test]
fn zones_know_the_zone_in_whose_hole_they_lie() {
    let parents = |zones: Zones| zones.iter().map(|zone| zone.parent()).collect::<Vec<_>>();
    let mask = drawn("#######.# #.....#.. #.#.#.#.# #.....#.. #######..");
    assert_eq!(
        parents(Tracer::new().zones(&mask).unwrap()),
        [None, None, Some(0), Some(0), None]
    );
    let target = sampled(5, |x, y| (x - 2.0).abs().max((y - 2.0).abs()) % 2.0);
    assert_eq!(
        parents(Tracer::new().classes(&target).unwrap()),
        [None, Some(0), Some(1)]
    );
}

#[test]
fn georeferencing_is_kept_in_a_window() {
    let placement = Placement::geotransform([600_000.0, 30.0, 0.0, 4_000_000.0, 0.0, -30.0]);
    let grid = sampled(4, |x, y| f64::from(u8::from((x, y) == (2.0, 1.0))))
        .with_placement(placement)
        .unwrap();
    let window = grid
        .window([600_030.0, 600_120.0], [3_999_900.0, 3_999_970.0])
        .unwrap();
    let zones = Tracer::new()
        .zones(&Mask::from_grid(&window, |value| value > 0.0).unwrap())
        .unwrap();
    assert_eq!(
        zones.polygons().bounds(),
        Some([[600_060.0, 3_999_940.0], [600_090.0, 3_999_970.0]])
    );
    assert_eq!(
        zones.bounds(),
        Some([[600_030.0, 3_999_910.0], [600_120.0, 3_999_970.0]])
    );
    assert_eq!(zones.polygons().area(), 900.0);
}

#[test]
fn filling_the_polygons_gives_back_the_mask_and_the_classes() {
    for seed in 0..120 {
        let (grid, tracer) = random_classes(&mut Random(seed));

        let zones = tracer
            .zones(&Mask::from_grid(&grid, |value| value > 0.0).unwrap())
            .unwrap();
        assert_valid(&zones, seed);
        assert_fills(&zones, &grid, |value| (value > 0.0).then_some(1.0), seed);
        let classes = tracer.classes(&grid).unwrap();
        assert_valid(&classes, seed);
        assert_fills(&classes, &grid, Some, seed);
    }
}

#[test]
fn straightened_zones_are_valid_and_stay_near_their_pixels() {
    for seed in 0..80 {
        let (grid, tracer) = random_classes(&mut Random(seed));
        let grid = grid.with_placement(Placement::default()).unwrap();
        let mask = Mask::from_grid(&grid, |value| value > 0.0).unwrap();
        let trace = |tracer: Tracer| {
            if seed % 2 == 0 {
                tracer.zones(&mask)
            } else {
                tracer.classes(&grid)
            }
        };
        let [stairs, straight] =
            [tracer, tracer.with_straightening(true)].map(|tracer| trace(tracer).unwrap());
        assert_valid(&straight, seed);
        assert!(
            straight
                .iter()
                .map(|zone| zone.pixels())
                .eq(stairs.iter().map(|zone| zone.pixels()))
        );
        let edges = rings(&stairs);
        let is_near = |&point: &Point| edges.iter().any(|ring| distance(point, ring) < 0.5);
        assert!(
            straight.polygons().points().iter().all(is_near),
            "case {seed}"
        );
    }
}

#[test]
fn classes_still_tile_after_thinning_and_smoothing() {
    for seed in 0..40 {
        let (grid, tracer) = random_classes(&mut Random(seed));
        let grid = grid.with_nodata(None);
        let area = tracer
            .zones(&Mask::from_grid(&grid, |_| true).unwrap())
            .unwrap()
            .polygons()
            .area();
        let classes = tracer
            .with_straightening(seed % 2 == 0)
            .classes(&grid)
            .unwrap();
        let thinned = Simplify::new([0.0, 0.8, 9.0][seed as usize % 3])
            .apply(&classes)
            .unwrap();
        let curves = Spline::new()
            .with_subdivisions(3)
            .apply(&thinned)
            .unwrap()
            .into_inner();
        for zones in [classes, thinned, curves] {
            assert_valid(&zones, seed);
            assert!(
                (zones.polygons().area() - area).abs() < 1e-7 * area,
                "case {seed}"
            );
        }
    }
}

#[test]
fn a_disc_gets_a_round_outline_without_wiggles() {
    for radius in [5.3, 12.0, 40.7] {
        let from_centre = |[x, y]: Point| (x - 50.2).hypot(y - 49.9);
        let zones = outlines(
            &Mask::from_fn(100, 100, |x, y| from_centre([x as f64, y as f64]) < radius).unwrap(),
        );
        let ring = zones.polygons().points();
        let error = ring
            .iter()
            .map(|&point| (from_centre(point) - radius).abs())
            .fold(0.0, f64::max);
        let turning: f64 = ring
            .array_windows::<3>()
            .map(|three| largest_turn(&[three.to_vec()]))
            .sum();
        assert!(error < 0.5, "radius {radius}: off by {error}");
        assert!(
            turning < 1.5 * std::f64::consts::TAU,
            "radius {radius}: turns by {turning}"
        );
    }
}

#[test]
fn a_shallow_slope_becomes_straight_and_a_rectangle_keeps_its_corners() {
    let slope =
        outlines(&Mask::from_fn(200, 20, |x, y| (y as f64) < 3.3 + x as f64 / 17.0).unwrap());
    let inner = slope
        .polygons()
        .points()
        .iter()
        .filter(|[x, y]| *y > 0.0 && (15.0..185.0).contains(x));
    assert!(
        inner
            .map(|[x, y]| (y - 3.3 - x / 17.0).abs())
            .reduce(f64::max)
            .unwrap()
            < 0.15
    );

    let rectangle =
        Mask::from_fn(12, 9, |x, y| (2..10).contains(&x) && (3..6).contains(&y)).unwrap();
    assert_eq!(
        rings(&outlines(&rectangle)),
        rings(&Tracer::new().zones(&rectangle).unwrap())
    );
}

#[test]
fn sifted_zones_have_no_specks_and_classes_still_tile() {
    for case in 0..400 {
        let random = &mut Random(case);
        let (grid, tracer) = random_classes(random);
        let all = tracer.classes(&grid).unwrap();
        let mean = all.polygons().area() / all.iter().map(|it| it.pixels()).sum::<usize>() as f64;
        let least = mean * (1.3 + random.below(4) as f64);
        let tracer = tracer.with_sieve(Sieve::new().with_min_area(least));
        let mask = Mask::from_grid(&grid, |value| value == 1.0).unwrap();
        let (classes, zones) = (tracer.classes(&grid).unwrap(), tracer.zones(&mask).unwrap());
        for sifted in [&classes, &zones] {
            assert_valid(sifted, case);
            let is_alone = sifted.len() == 1 && sifted == &classes;
            assert!(
                is_alone || sifted.iter().all(|zone| zone.area() > 0.99 * least),
                "case {case}"
            );
            // A hole of a class may be filled by a limb of a large zone, which leaves by a corner.
            for hole in zones.polygons().iter().flat_map(|it| it.holes()) {
                let area = geo::Polygon::new(hole.to_geo(), Vec::new()).unsigned_area();
                assert!(area > 0.99 * least, "case {case}");
            }
        }
        if grid.nodata().is_none() {
            assert!((classes.polygons().area() / all.polygons().area() - 1.0).abs() < 1e-6);
        }
    }
}

#[test]
fn a_sieve_measures_borders_and_serves_chains_too() {
    let mask = Mask::from_fn(9, 5, |x, y| (x < 5 && (x, y) != (2, 2)) || (x, y) == (7, 1)).unwrap();
    let sifted = |length| Tracer::new().with_sieve(Sieve::new().with_min_length(length));
    assert_eq!(sifted(4.0).zones(&mask), Tracer::new().zones(&mask));
    assert_eq!(sifted(4.1).zones(&mask).unwrap().polygons().area(), 25.0);
    assert_eq!(sifted(4.1).chains(&mask).iter().count(), 1);
    assert!(sifted(30.0).zones(&mask).unwrap().is_empty());
}

#[test]
fn rounded_zones_are_valid_and_share_their_borders() {
    for case in 0..300 {
        let random = &mut Random(case);
        let (grid, tracer) = random_classes(random);
        let zones = tracer
            .with_straightening(case % 2 == 0)
            .classes(&grid)
            .unwrap();
        let rounding = Rounding::new(random.below(2));
        let areas = rounding
            .areas(zones.iter().map(|zone| zone.polygons()))
            .unwrap();
        assert_eq!(areas.len(), zones.len());
        let rings = areas
            .iter()
            .flat_map(|it| it.iter())
            .flat_map(|it| it.rings());
        let rings = Vec::from_iter(rings.map(|ring| ring.points().to_vec()));
        assert_eq!(crossing(&rings), None, "case {case}");
        for area in &areas {
            assert_eq!(
                multipolygon(area.iter()).check_validation(),
                Ok(()),
                "case {case}"
            );
        }
    }
}
