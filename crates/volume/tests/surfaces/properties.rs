//! Small volumes of small integers, which are full of ties and ambiguous faces.

use epure_volume::{Saddle, Ties, Volume};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::check::{assert_sound, rim};

const NODATA: i8 = 9;

fn config() -> ProptestConfig {
    ProptestConfig {
        cases: 200,
        rng_seed: RngSeed::Fixed(1987),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn volumes() -> impl Strategy<Value = (Vec<i8>, [usize; 3])> {
    let ranges = prop_oneof![Just(0..=1_i8), Just(-1..=1), Just(-1..=0), Just(-3..=3)];
    ([2..=4_usize, 2..=4, 2..=3], ranges).prop_flat_map(|(size, range)| {
        (
            prop::collection::vec(range, size.iter().product::<usize>()),
            Just(size),
        )
    })
}

fn rules() -> impl Strategy<Value = (Ties, Saddle, f64)> {
    (
        prop_oneof![Just(Ties::Below), Just(Ties::Above)],
        prop_oneof![Just(Saddle::Mean), Just(Saddle::Bilinear)],
        prop_oneof![3 => Just(0.0), 1 => Just(0.5), 1 => Just(1e-300), 1 => Just(-1e-17)],
    )
}

/// The same samples with one more all round.
fn padded(values: &[i8], size: [usize; 3], pad: i8) -> (Vec<i8>, [usize; 3]) {
    let [columns, rows, layers] = size.map(|side| side + 2);
    let mut all = vec![pad; columns * rows * layers];
    for (row, values) in values.chunks(size[0]).enumerate() {
        let start = 1 + columns * (1 + row % size[1] + rows * (1 + row / size[1]));
        all[start..][..size[0]].copy_from_slice(values);
    }
    (all, [columns, rows, layers])
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn a_surface_clear_of_the_frame_is_closed_and_sound(
        (values, size) in volumes(),
        (ties, saddle, level) in rules(),
        pad in prop_oneof![Just(-2_i8), Just(2)],
        step in prop_oneof![Just(1.0), Just(-0.3)],
    ) {
        let (values, size) = padded(&values, size, pad);
        let volume = Volume::new(&values, size)?.with_spacing([0.0; 3], [1.0, step, 2.0])?;
        let surface = volume.with_ties(ties).with_saddle(saddle).surface(level)?;
        assert_sound(&surface);
        prop_assert!(surface.is_closed());
        prop_assert!(surface.is_empty() || surface.faces_lower_values() == (pad < 0));
    }

    #[test]
    fn a_surface_ends_only_at_the_frame_or_beside_a_gap(
        (mut values, size) in volumes(),
        (ties, saddle, level) in rules(),
        gaps in prop::collection::vec(any::<prop::sample::Index>(), 0..4),
    ) {
        let gaps: Vec<_> = gaps.iter().map(|gap| gap.index(values.len())).collect();
        gaps.iter().for_each(|&gap| values[gap] = NODATA);
        let volume = Volume::new(&values, size)?.with_nodata(NODATA.into());
        let surface = volume.with_ties(ties).with_saddle(saddle).surface(level)?;
        assert_sound(&surface);
        for [a, b] in rim(&surface) {
            let is_framed = |k: usize| a[k] == b[k] && [0.0, (size[k] - 1) as f64].contains(&a[k]);
            let is_beside = |gap: &usize| {
                let at = [gap % size[0], gap / size[0] % size[1], gap / size[0] / size[1]];
                (0..3).all(|k| (a[k] - at[k] as f64).abs().max((b[k] - at[k] as f64).abs()) <= 1.0)
            };
            prop_assert!((0..3).any(is_framed) || gaps.iter().any(is_beside));
        }
    }

    #[test]
    fn ties_above_are_the_ties_below_of_the_negated_samples((values, size) in volumes()) {
        let negated: Vec<i8> = values.iter().map(|value| -value).collect();
        let above = Volume::new(&values, size)?.with_ties(Ties::Above).surface(0.0)?;
        let below = Volume::new(&negated, size)?.surface(0.0)?;
        prop_assert_eq!(above.vertices(), below.vertices());
        prop_assert_eq!(above.area(), below.area());
    }
}

#[cfg(feature = "rayon")]
#[test]
fn the_result_is_the_same_for_any_number_of_threads() {
    let size = [67, 23, 45];
    let value = |at: usize| match (at * at / 7 + at / 67) % 101 {
        0 => NODATA,
        rest => (rest % 7) as i8 / 3 - i8::from(at % 67 < 50) * 3,
    };
    let values: Vec<i8> = (0..size.iter().product()).map(value).collect();
    let volume = Volume::new(&values, size)
        .unwrap()
        .with_nodata(NODATA.into());
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        let surface = pool.unwrap().install(|| volume.surface(1.0).unwrap());
        (surface.area(), surface)
    };
    let alone = on(1);
    assert!(alone.1.triangles().len() > 10_000);
    assert!([2, 5].iter().all(|&threads| on(threads) == alone));
}
