//! What the height of the strips, which users cannot choose, and the threads must not change.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
#[cfg(feature = "rayon")]
use crate::Lines;
use crate::{Line, Ties, simd};

fn sorted<'a>(lines: impl Iterator<Item = Line<'a>>) -> Vec<(f64, Vec<[f64; 2]>, bool)> {
    let mut all: Vec<_> = lines
        .map(|line| (line.level(), line.points().to_vec(), line.is_depression()))
        .collect();
    all.sort_by(|a, b| a.partial_cmp(b).unwrap());
    all
}

fn sample(rough: bool) -> impl Strategy<Value = f64> {
    let rare = if rough { 4 } else { 0 };
    prop_oneof![
        60 => (0..5).prop_map(f64::from),
        3 => Just(f64::NAN),
        rare => (0..5, -20..20).prop_map(|(z, ulps)| f64::from(z) + f64::from(ulps) * 1e-15),
        rare / 4 => (12..20).prop_map(|exponent| -(10_f64.powi(exponent))),
    ]
}

fn samples() -> impl Strategy<Value = (usize, Vec<f64>)> {
    (2..9_usize, 2..16_usize, any::<bool>()).prop_flat_map(|(columns, rows, rough)| {
        (
            Just(columns),
            prop::collection::vec(sample(rough), columns * rows),
        )
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn lines_do_not_depend_on_strip_height(
        (columns, z) in samples(),
        (height, batch) in (1..5_usize, 1..12_usize),
        ties in prop_oneof![Just(Ties::Below), Just(Ties::Above)],
        shear in prop_oneof![Just(0.0), Just(0.3)],
    ) {
        let rows = z.len() / columns;
        let placement = Placement::Affine { origin: [0.1, 7.0], column_step: [0.7, shear], row_step: [shear, -1.1] };
        let grid = Grid::new(&z, columns, rows)?.with_placement(placement.clone())?;
        let levels = Levels::list([1.0, 2.0, 2.5, 3.0]).with_ties(ties);
        let whole = grid.contours_in_strips(&levels, rows)?;
        prop_assert_eq!(&grid.contours_in_strips(&levels, height)?, &whole);

        let mut stream = LineStream::new(columns, rows, &levels)?.with_placement(placement)?;
        stream.strip_height = height;
        let batches = z.chunks(batch * columns).map(|rows| stream.push(rows)).collect::<Result<Vec<_>, _>>()?;
        prop_assert_eq!(sorted(batches.iter().flat_map(|lines| lines.iter())), sorted(whole.lines().iter()));
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(3), failure_persistence: None, ..Default::default() })]

    #[test]
    fn every_set_of_vector_instructions_gives_the_same_lines(
        // Wide enough for several whole vectors, and a part of one.
        (columns, z) in (17..90_usize, 3..7_usize).prop_flat_map(|(columns, rows)| {
            (Just(columns), prop::collection::vec(sample(true), columns * rows))
        }),
        ties in prop_oneof![Just(Ties::Below), Just(Ties::Above)],
        last_level in prop_oneof![Just(3.0), Just(3.7)],
        nodata in prop_oneof![Just(None), Just(Some(4.0))],
    ) {
        let levels = Levels::list([1.0, 2.0, last_level]).with_ties(ties);
        let singles = Vec::from_iter(z.iter().map(|&z| z as f32));
        let bytes = Vec::from_iter(z.iter().map(|&z| z as u8));
        for samples in [Samples::from(&z), Samples::from(&singles), Samples::from(&bytes)] {
            let grid = Grid::new(samples, columns, z.len() / columns)?.with_nodata(nodata);
            let results = simd::at_each_level(|| (grid.range(), grid.contours(&levels)));
            prop_assert!(results.iter().all(|result| *result == results[0]));
        }
    }

    #[test]
    fn even_levels_are_ranked_as_any_others_are(
        z in prop::collection::vec((-40..40, -2..3), 35 * 3),
        (origin, step) in prop_oneof![Just((0.0, 0.1)), Just((1e9, 0.3)), Just((-7e-30, 1e-31))],
        ties in prop_oneof![Just(Ties::Below), Just(Ties::Above)],
    ) {
        // Samples at levels, an ulp or two beside them, between them and beyond them all.
        let value = |halves: i32| origin + step * f64::from(halves) / 2.0_f64;
        let nudged = |z: f64, ulps: i32| match z {
            0.0 => z,
            _ => f64::from_bits(z.to_bits().wrapping_add_signed(ulps.into())),
        };
        let z = Vec::from_iter(z.iter().map(|&(halves, ulps)| nudged(value(halves), ulps)));
        let grid = Grid::new(&z, 35, 3)?;
        let levels = Vec::from_iter((-15..15).map(|k| value(2 * k)));
        let traced = |levels: &[f64]| grid.contours(&Levels::list(levels.to_vec()).with_ties(ties));
        // One level more, far off, makes the others uneven.
        let uneven = [&levels[..], &[value(1000)]].concat();
        prop_assert_eq!(traced(&levels)?.into_lines(), traced(&uneven)?.into_lines());
    }
}

/// The lines of a stream in their order, on so many threads whatever the number of cores.
#[cfg(feature = "rayon")]
fn streamed(grid: &Grid<'_>, levels: &Levels, [height, batch, threads]: [usize; 3]) -> Vec<Lines> {
    let mut stream = LineStream::new(grid.columns(), grid.rows(), levels).unwrap();
    stream.strip_height = height;
    let (len, batch) = (grid.samples.len(), batch * grid.columns());
    let push = |start| {
        stream
            .push(grid.samples.slice(start..len.min(start + batch)))
            .unwrap()
    };
    pool(threads).install(|| (0..len).step_by(batch).map(push).collect())
}

#[cfg(feature = "rayon")]
fn pool(threads: usize) -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new()
        .num_threads(threads)
        .build()
        .unwrap()
}

#[cfg(feature = "rayon")]
proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..Default::default() })]

    #[test]
    fn lines_and_their_order_do_not_depend_on_threads(
        (columns, z) in samples(),
        (height, batch, threads) in (1..4_usize, 1..20_usize, 2..7_usize),
        ties in prop_oneof![Just(Ties::Below), Just(Ties::Above)],
        is_list in any::<bool>(),
    ) {
        // With an interval, the levels grow with the rows that have come. Cliffs would be too many.
        let floor = if is_list { f64::MIN } else { -3.0 };
        let z: Vec<f64> = z.iter().map(|z| z.clamp(floor, f64::MAX)).collect();
        let levels = if is_list { Levels::list([1.0, 2.0, 2.5]) } else { Levels::interval(1.0) };
        let (grid, levels) = (Grid::new(&z, columns, z.len() / columns)?, levels.with_ties(ties));
        prop_assert_eq!(
            streamed(&grid, &levels, [height, batch, 1]),
            streamed(&grid, &levels, [height, batch, threads])
        );

        let in_memory = |threads| pool(threads).install(|| {
            let contours = grid.contours_in_strips(&levels, height).unwrap();
            (contours.bands(), contours)
        });
        prop_assert_eq!(in_memory(1), in_memory(threads));
    }
}
