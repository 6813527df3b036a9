//! Sifted and rounded contours.

use epure_iso::clean::{Rounding, Sieve};
use epure_iso::smooth::{Simplify, Spline};
use epure_iso::{Contours, Grid, Levels, Lines, Placement, Warp};
use geo::{Area, Distance, Euclidean, Length};
use proptest::prelude::*;
use proptest::sample::select;

use crate::scenes::scenes;
use crate::{assert_tiles, check, config, levels};

fn redrawn(contours: Contours, how: u8) -> Contours {
    match how {
        0 => Simplify::new(0.4).apply(&contours).unwrap(),
        1 => Spline::new().apply(&contours).unwrap().into_inner(),
        _ => contours,
    }
}

fn assert_rounded(before: &Contours, decimals: usize) {
    let rounding = Rounding::new(decimals);
    let after = rounding.contours(before);
    assert_eq!(after.warnings(), []);
    check::all(&after);
    let step = 0.1_f64.powi(decimals as i32);
    for &number in after.bands().polygons().points().as_flattened() {
        assert_eq!(format!("{number:.decimals$}").parse(), Ok(number));
    }
    let (old, new) = (before.bands(), after.bands());
    for band in old.iter() {
        let rings = band.polygons().flat_map(|it| it.rings());
        let border: f64 = rings.map(|it| Euclidean.length(&it.to_geo())).sum();
        let same = new.iter().find(|it| it.index() == band.index());
        let change = same.map_or(0.0, |it| it.area()) - band.area();
        assert!(
            change.abs() <= step * (border + step),
            "{change} of {band:?}"
        );
    }
    let again = rounding.contours(&after).bands();
    assert_eq!(
        again.polygons().points().len(),
        new.polygons().points().len()
    );
}

fn heights(rows: &[&str]) -> Grid<'static> {
    let digit = |it: char| it.to_digit(10).map_or(f64::NAN, f64::from);
    let values = Vec::from_iter(rows.concat().chars().map(digit));
    Grid::new(values, rows[0].len(), rows.len()).unwrap()
}

proptest! {
    #![proptest_config(config(200))]

    #[test]
    fn rounded_bands_are_valid_and_near_their_old_places(
        scene in scenes(5), levels in levels(), how in 0..4_u8,
        zoom in select(vec![0.4, 1.0, 1.0, 2.0, 3.3]), decimals in select(vec![0, 0, 0, 1, 1, 7]),
    ) {
        if let Some(data) = scene.data(|z| z) {
            let contours = redrawn(data.contours(&levels), how);
            let zoomed = Warp::new(|[x, y]: [f64; 2]| [x * zoom, y * zoom]).contours(&contours)?;
            assert_rounded(&zoomed, decimals);
        }
    }

    #[test]
    fn rounded_cyclic_bands_are_valid(scene in scenes(8), decimals in 0..3_usize) {
        if let Some(data) = scene.data(|z| 45.0 * z) {
            let levels = Levels::interval(60.0).with_offset(7.0).with_period(360.0);
            assert_rounded(&data.contours(&levels), decimals);
        }
    }

    #[test]
    fn sifted_bands_tile_the_domain_and_keep_all_but_specks(
        scene in scenes(5), levels in levels(), how in 0..4_u8, period in select(vec![None, None, Some(5.0)]),
        area in select(vec![0.0, 0.3, 2.0, 1e3]), length in select(vec![0.0, 0.7, 3.0]),
    ) {
        if let Some(data) = scene.data(|z| z) {
            let contours = redrawn(data.contours(&levels.with_period(period)), how);
            let sieve = Sieve::new().with_min_area(area).with_min_length(length);
            let sifted = sieve.contours(&contours);
            assert_tiles(&sifted, data.area());
            let large = |lines| Vec::from_iter(sieve.lines(lines).points().iter().copied());
            assert_eq!(large(sifted.lines()), large(contours.lines()));
        }
    }

    #[test]
    fn no_ring_under_the_least_area_is_left(
        values in prop::collection::vec(0..5_u8, 144), levels in levels(), area in 0.1..9.0,
    ) {
        let contours = Grid::new(&values, 12, 12)?.contours(&levels)?;
        let sifted = Sieve::new().with_min_area(area).contours(&contours);
        assert_tiles(&sifted, 121.0);
        for line in sifted.lines().iter().filter(|line| line.is_closed()) {
            let within = geo::Polygon::new(line.to_geo(), Vec::new()).unsigned_area();
            assert!(within >= area, "{line:?} holds {within}");
        }
    }
}

#[test]
fn a_pocket_at_the_frame_goes_with_its_short_line() {
    let contours = heights(&["9000", "0000", "0000"]).contours(&Levels::list([3.0, 6.0]));
    let sifted = Sieve::new()
        .with_min_length(1.0)
        .contours(&contours.unwrap());
    assert!(sifted.lines().is_empty());
    assert_tiles(&sifted, 6.0);
    assert_eq!(sifted.bands().get(0).unwrap().max(), Some(3.0));
}

#[test]
fn a_short_line_across_a_neck_stays_between_its_bands() {
    let strip = heights(&["0000099999", "0000099999"]);
    let contours = strip.contours(&Levels::list([5.0])).unwrap();
    let sieve = Sieve::new().with_min_length(1.5);
    assert_eq!(sieve.contours(&contours), contours);
    assert!(sieve.lines(contours.lines()).is_empty());
}

#[test]
fn a_small_ring_round_a_gap_goes_and_the_gap_stays() {
    let grid = heights(&["00000", "09990", "09-90", "09990", "00000"]);
    let contours = grid.contours(&Levels::list([5.0])).unwrap();
    let sifted = Sieve::new().with_min_area(10.0).contours(&contours);
    assert!(sifted.lines().is_empty());
    assert_tiles(&sifted, 14.0);
}

#[test]
fn more_decimals_than_a_double_holds_leave_fifteen_digits() {
    let far = Placement::regular([500_000.123, 5_000_000.456], [0.7, -0.7]);
    let grid = heights(&["1930", "8271", "0945"])
        .with_placement(far)
        .unwrap();
    let contours = grid.contours(&Levels::interval(1.1)).unwrap();
    let rounded = Rounding::new(40).contours(&contours);
    assert_eq!(rounded, Rounding::new(8).contours(&contours));
    assert_tiles(&rounded, 6.0 * 0.49);
}

#[test]
fn a_rounded_line_bends_round_a_vertex_that_would_cross_it() {
    let long = vec![[0.0, 0.4], [10.0, 1.4]];
    let near = vec![[4.0, 0.7], [4.0, -3.0]];
    let rounded = Rounding::new(0).lines(&Lines::new([long, near]).unwrap());
    assert_eq!(
        rounded.get(0).unwrap().points(),
        [[0.0, 0.0], [4.0, 1.0], [10.0, 1.0]]
    );
    let [a, b] = [0, 1].map(|it| rounded.get(it).unwrap().to_geo());
    assert_eq!(Euclidean.distance(&a, &b), 0.0);
}

#[test]
fn rounded_lines_lose_their_spikes_and_keep_their_points() {
    let spiked = vec![[0.0, 0.0], [3.0, 0.1], [3.1, 2.0], [3.2, 0.1], [6.0, 0.0]];
    let speck = vec![[9.0, 9.0], [9.2, 9.0], [9.0, 9.2], [9.0, 9.0]];
    let lines = Lines::new([spiked, speck, vec![[20.4, 1.6]]]).unwrap();
    let kept = [[0.0, 0.0], [3.0, 0.0], [6.0, 0.0], [20.0, 2.0]];
    assert_eq!(Rounding::new(0).lines(&lines).points(), kept);
}
