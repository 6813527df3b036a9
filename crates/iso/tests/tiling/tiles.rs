//! Contours in tiles: cut from the whole, or streamed.

use std::collections::BTreeMap;

use epure_iso::clean::{Rounding, Sieve};
use epure_iso::smooth::{Simplify, Spline};
use epure_iso::{Contours, Error, Grid, Levels, Placement, TileStream};
use proptest::prelude::*;
use proptest::sample::select;

use crate::{check, config, levels};

fn placements(columns: usize, rows: usize) -> Vec<Placement<'static>> {
    let uneven = |count| Vec::from_iter((0..count).map(|k| k as f64 + (k * k % 7) as f64 / 10.0));
    vec![
        Placement::default(),
        Placement::regular([500_000.1, 5_000_000.3], [0.9, -0.9]),
        Placement::geotransform([3.0, 0.8, 0.6, -2.0, -0.6, 0.8]),
        Placement::geotransform([7e5, 0.1, 1.1, 4e6, 0.9, 0.3]),
        Placement::axes(uneven(columns), uneven(rows)),
    ]
}

fn grids(most: usize) -> impl Strategy<Value = Grid<'static>> {
    let shape = (2..most, 2..most, select(vec![0.999, 0.9]));
    shape.prop_flat_map(|(columns, rows, known)| {
        let value = prop::option::weighted(known, 0..5_u8);
        let values = prop::collection::vec(value, columns * rows);
        (values, select(placements(columns, rows))).prop_map(move |(values, placement)| {
            let values = Vec::from_iter(values.iter().map(|it| it.map_or(f64::NAN, f64::from)));
            let grid = Grid::new(values, columns, rows).unwrap();
            grid.with_placement(placement).unwrap()
        })
    })
}

fn streamed(grid: &Grid<'_>, side: usize, levels: &Levels, sieve: Sieve) -> Vec<Contours> {
    let stream = TileStream::new(grid.columns(), grid.rows(), side, levels).unwrap();
    let stream = stream.with_placement(grid.placement().clone()).unwrap();
    let (mut stream, mut tiles) = (stream.with_sieve(sieve), Vec::new());
    for row in 0..grid.rows() {
        let value = |column| grid.value(column, row).unwrap_or(f64::NAN);
        stream
            .push(Vec::from_iter((0..grid.columns()).map(value)))
            .unwrap();
        tiles.extend(std::iter::from_fn(|| stream.next_tile().unwrap()));
    }
    assert_eq!(
        stream.finish().unwrap(),
        grid.contours(levels).unwrap().levels()
    );
    tiles
}

/// The area of each band, by its bounds.
fn areas<'a>(tiles: impl IntoIterator<Item = &'a Contours>) -> BTreeMap<String, f64> {
    let mut areas = BTreeMap::new();
    for bands in tiles.into_iter().map(Contours::bands) {
        for band in bands.iter().filter(|band| band.area() > 1e-7) {
            let bounds = format!("{:?}", [band.min(), band.max()]);
            *areas.entry(bounds).or_default() += band.area();
        }
    }
    areas
}

/// Each tile is valid, and no vertex of one lies within an edge of another.
fn assert_shared(tiles: &[Contours]) {
    tiles.iter().for_each(check::all);
    let domains = Vec::from_iter(tiles.iter().map(Contours::domain));
    check::edges_meet_only_at_ends(domains.iter().flat_map(|it| it.iter()));
}

/// The tiles also have the outline and the areas of the whole.
fn assert_make_up(tiles: &[Contours], whole: &Contours) {
    assert_shared(tiles);
    let (own, expected) = (areas(tiles), areas([whole]));
    assert!(own.keys().eq(expected.keys()), "{own:?} {expected:?}");
    assert!(
        own.iter()
            .all(|(band, area)| (area - expected[band]).abs() < 1e-6)
    );

    let mut unmatched = BTreeMap::new();
    for (points, _) in tiles
        .iter()
        .flat_map(Contours::borders)
        .filter(|it| it.1[1].is_none())
    {
        let [from, to] = [points[0], points[1]].map(|it| it.map(f64::to_bits));
        if unmatched.remove(&[to, from]).is_none() {
            unmatched.insert([from, to], length(points));
        }
    }
    let outline = whole.borders().filter(|it| it.1[1].is_none());
    let outline: f64 = outline.map(|it| length(it.0)).sum();
    assert!((unmatched.values().sum::<f64>() - outline).abs() < 1e-6);
}

fn length(side: &[[f64; 2]]) -> f64 {
    (side[1][0] - side[0][0]).hypot(side[1][1] - side[0][1])
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn streamed_tiles_make_up_the_whole(grid in grids(10), levels in levels(), side in 1..6_usize) {
        let tiles = streamed(&grid, side, &levels, Sieve::new());
        let count = |samples: usize| (samples - 1).div_ceil(side);
        assert_eq!(tiles.len(), count(grid.columns()) * count(grid.rows()));
        assert_make_up(&tiles, &grid.contours(&levels)?);
    }

    #[test]
    fn cut_tiles_make_up_the_whole_however_it_was_redrawn(
        grid in grids(9), levels in levels(), side in 1..5_usize, how in 0..4_u8,
    ) {
        let whole = grid.contours(&levels.with_period((how == 3).then_some(5.0)))?;
        let whole = match how {
            0 => Simplify::new(0.6).apply(&whole)?,
            1 => Spline::new().with_subdivisions(3).apply(&whole)?.into_inner(),
            _ => whole,
        };
        assert_make_up(&Vec::from_iter(whole.tiles(&grid, side)?), &whole);
    }

    #[test]
    fn rounded_tiles_share_their_vertices(
        grid in grids(9), levels in levels(), side in 1..5_usize, decimals in 0..3_usize,
    ) {
        let thinned = |tile| Simplify::new(0.3).apply(&tile).unwrap();
        let tiles = Vec::from_iter(streamed(&grid, side, &levels, Sieve::new()).into_iter().map(thinned));
        let rounded = tiles.iter().map(|tile| Rounding::new(decimals).tile(tile, &tiles));
        assert_shared(&Vec::from_iter(rounded));
    }
}

#[test]
fn specks_across_seams_are_dropped_as_in_the_whole() {
    let (columns, rows) = (70, 90);
    let height = |k: usize| {
        let (x, y) = ((k % columns) as f64, (k / columns) as f64);
        let gap = if k.is_multiple_of(331) { f64::NAN } else { 0.0 };
        0.1 * x + 0.07 * y + (k * k % 17) as f64 / 20.0 + gap
    };
    let grid = Grid::new(
        Vec::from_iter((0..columns * rows).map(height)),
        columns,
        rows,
    )
    .unwrap();
    let (levels, sieve) = (
        Levels::interval(2.0),
        Sieve::new().with_min_area(2.0).with_min_length(3.0),
    );
    for placement in placements(columns, rows) {
        let grid = grid.clone().with_placement(placement).unwrap();
        let whole = grid.contours(&levels).unwrap();
        let sifted = sieve.contours(&whole);
        assert!(sifted.lines().len() < whole.lines().len() / 4);
        assert_make_up(&streamed(&grid, 16, &levels, sieve), &sifted);
    }
}

#[test]
fn a_count_of_levels_needs_the_range() {
    let stream = || TileStream::new(2, 2, 1, &Levels::count(4)).unwrap();
    let first =
        |mut stream: TileStream<'_>| stream.push(&[0, 1, 2, 3]).and_then(|()| stream.next_tile());
    assert_eq!(first(stream()), Err(Error::UnknownRange));
    let tile = first(stream().with_range(0.0, 8.0).unwrap())
        .unwrap()
        .unwrap();
    assert_eq!(tile.interval(), Some(2.0));
}

#[test]
fn a_stream_refuses_broken_rows_and_an_early_end() {
    let mut stream = TileStream::new(3, 3, 2, &Levels::interval(1.0)).unwrap();
    assert!(matches!(stream.push(&[0, 1]), Err(Error::Shape { .. })));
    stream.push(&[0, 1, 2]).unwrap();
    assert_eq!(stream.push(&[0.0, 1.0, 2.0]), Err(Error::MixedTypes));
    assert!(matches!(
        stream.finish(),
        Err(Error::Shape { samples: 3, .. })
    ));
    assert!(TileStream::new(3, 3, 0, &Levels::interval(1.0)).is_err());
}

/// Tracing that margin anew for each tile would trace the whole grid 1,600 times.
#[test]
fn a_sieve_that_reaches_over_many_tiles_gives_those_of_the_whole() {
    const SIDE: usize = 801;
    let height = |k: usize| ((k % SIDE) as f64 / 60.0).sin() * ((k / SIDE) as f64 / 70.0).sin();
    let (heights, levels) = (
        Vec::from_iter((0..SIDE * SIDE).map(height)),
        Levels::list([0.3, 0.9]),
    );
    let sieve = Sieve::new().with_min_area(10_000.0);
    let grid = Grid::new(&heights, SIDE, SIDE).unwrap();
    let whole = sieve.contours(&grid.contours(&levels).unwrap());
    let tiles = streamed(&grid, 20, &levels, sieve);
    assert_eq!(tiles.len(), 1600);
    for (own, cut) in tiles.iter().zip(whole.tiles(&grid, 20).unwrap()) {
        let [own, cut] = [own, &cut].map(|it| (it.bounds(), it.lines().points().len()));
        assert_eq!(own, cut);
    }
}
