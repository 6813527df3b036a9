//! What the height of the strips, which users cannot choose, must not change.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::*;
use crate::{Line, Ties};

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
        height in 1..5_usize,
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
        let batches = z.chunks(columns).map(|row| stream.push(row)).collect::<Result<Vec<_>, _>>()?;
        prop_assert_eq!(sorted(batches.iter().flat_map(|lines| lines.iter())), sorted(whole.lines().iter()));
    }
}
