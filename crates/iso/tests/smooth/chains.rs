//! Masks, thresholds and chains of pixels.

use std::collections::BTreeSet;

use epure_iso::borders::{Connectivity, MAX_PIXELS, Mask, Tracer, otsu};
use epure_iso::{Error, Grid, Placement};

use crate::checks::Random;

/// A mask from rows of `#` and `.`, parted by spaces.
pub fn drawn(picture: &str) -> Mask {
    let rows: Vec<&str> = picture.split(' ').collect();
    Mask::from_slice(
        rows.concat().as_bytes(),
        rows[0].len(),
        rows.len(),
        |&pixel| pixel == b'#',
    )
    .unwrap()
}

#[test]
fn the_walk_goes_on_past_its_first_return_to_the_start() {
    let chains = Tracer::new().chains(&drawn(".#. #.#"));
    assert_eq!(chains.len(), 1);
    assert_eq!(
        chains.get(0).unwrap().pixels().collect::<Vec<_>>(),
        [[1, 0], [2, 1], [1, 0], [0, 1]]
    );
    assert_eq!(chains.get(0).unwrap().codes(), [7, 3, 5, 1]);
}

#[test]
fn a_lone_pixel_is_a_point_and_lines_are_placed() {
    let mask = drawn("#.##")
        .with_placement(Placement::regular([10.0, 20.0], [2.0, -2.0]))
        .unwrap();
    let chains = Tracer::new().chains(&mask);
    assert_eq!(chains.bounds(), Some([[9.0, 19.0], [17.0, 21.0]]));
    let lines = chains.to_lines();
    assert_eq!(lines.get(0).unwrap().points(), [[10.0, 20.0]]);
    assert_eq!(
        lines.get(1).unwrap().points(),
        [[14.0, 20.0], [16.0, 20.0], [14.0, 20.0]]
    );
}

#[test]
fn borders_nest() {
    let mask = drawn("#####.# #...#.. #.#.#.. #...#.. #####..");
    for connectivity in [Connectivity::Four, Connectivity::Eight] {
        let chains = Tracer::new().with_connectivity(connectivity).chains(&mask);
        let tree: Vec<_> = chains
            .iter()
            .map(|chain| (chain.is_hole(), chain.parent()))
            .collect();
        assert_eq!(
            tree,
            [
                (false, None),
                (false, None),
                (true, Some(0)),
                (false, Some(2))
            ]
        );
    }
}

#[test]
fn chains_visit_exactly_the_border_pixels_with_the_zone_on_their_left() {
    for seed in 0..200 {
        let mut random = Random(seed);
        // Some rows are as long as a word, or a little more.
        let (columns, rows) = (
            [1, 2, 7, 9, 63, 64, 65][random.below(7)],
            1 + random.below(7),
        );
        let density = 3 + random.below(6);
        let mask = Mask::from_fn(columns, rows, |_, _| random.below(10) < density).unwrap();
        for (connectivity, diagonals) in [(Connectivity::Eight, false), (Connectivity::Four, true)]
        {
            let is_border = |&[column, row]: &[usize; 2]| {
                let mut around = (0..9).filter(|k| k % 2 == 1 || diagonals);
                mask.contains(column, row)
                    && around.any(|k| {
                        !mask.contains(
                            (column + k % 3).wrapping_sub(1),
                            (row + k / 3).wrapping_sub(1),
                        )
                    })
            };
            let expected: BTreeSet<_> = (0..columns * rows)
                .map(|k| [k % columns, k / columns])
                .filter(is_border)
                .collect();
            let tracer = Tracer::new().with_connectivity(connectivity);
            let chains = tracer.chains(&mask);
            assert_eq!(
                chains
                    .iter()
                    .flat_map(|chain| chain.pixels())
                    .collect::<BTreeSet<_>>(),
                expected,
                "case {seed}"
            );
            assert_eq!(
                chains.iter().filter(|chain| !chain.is_hole()).count(),
                tracer.zones(&mask).unwrap().len()
            );

            for (chain, line) in chains.iter().zip(chains.to_lines().iter()) {
                assert_eq!(
                    chain.pixels().min_by_key(|&[column, row]| [row, column]),
                    Some(chain.start())
                );
                let area: f64 = line
                    .points()
                    .array_windows()
                    .map(|[a, b]| a[0] * b[1] - a[1] * b[0])
                    .sum();
                assert_eq!(area < 0.0, chain.is_hole(), "case {seed}");
                let parent = chain
                    .parent()
                    .map(|parent| chains.get(parent).unwrap().is_hole());
                assert_eq!(parent.unwrap_or(true), !chain.is_hole(), "case {seed}");
            }
        }
    }
}

#[test]
fn otsu_splits_two_clusters_and_ignores_missing_samples() {
    let threshold = |samples: &[f64]| {
        otsu(
            &Grid::new(samples, samples.len(), 1)
                .unwrap()
                .with_nodata(-9999.0),
        )
    };
    assert_eq!(
        threshold(&[1.0, 2.0, 3.5, -9999.0, 10.0, 11.0, f64::NAN]),
        Some(3.5)
    );
    assert_eq!(threshold(&[f64::MIN, f64::MAX]), Some(f64::MIN));
    assert_eq!(threshold(&[7.0, 7.0]), Some(7.0));
    assert_eq!(threshold(&[f64::NAN]), None);
}

#[test]
fn impossible_masks_are_refused() {
    assert!(matches!(
        Mask::from_fn(MAX_PIXELS + 1, 1, |_, _| true),
        Err(Error::Limit { .. })
    ));
    assert!(matches!(
        Mask::from_fn(usize::MAX, 0, |_, _| true),
        Err(Error::Parameter { .. })
    ));
    assert!(matches!(
        Mask::from_slice(&[true; 3], 2, 2, |&pixel| pixel),
        Err(Error::Shape { .. })
    ));
}
