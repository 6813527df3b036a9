//! Every case of one cell.

use std::collections::BTreeSet;

use epure_volume::{Saddle, Volume};

use crate::check::{assert_sound, rim};

/// The corners of each face, as its two diagonals.
fn faces() -> impl Iterator<Item = [[usize; 2]; 2]> {
    let face = |axis: usize, end: usize| {
        let [base, u, v] = [end << axis, 1 << ((axis + 1) % 3), 1 << ((axis + 2) % 3)];
        [[base, base + u + v], [base + u, base + v]]
    };
    (0..6).map(move |number| face(number / 2, number % 2))
}

/// For each face: `None` unless it is ambiguous, or else whether its high corners are joined.
fn decisions(values: [f64; 8]) -> Vec<Option<bool>> {
    let decide = |diagonals: [[usize; 2]; 2]| {
        let [[a, b], [c, d]] = diagonals.map(|it| it.map(|corner| values[corner]));
        let is_ambiguous =
            (a > 0.0) == (b > 0.0) && (c > 0.0) == (d > 0.0) && (a > 0.0) != (c > 0.0);
        is_ambiguous.then_some(a + b + c + d > 0.0)
    };
    faces().map(decide).collect()
}

/// Seeded sizes from 1/64 to 64, which put vertices both near the corners and far from them.
fn sizes() -> impl FnMut() -> f64 {
    let mut state = 1987_u64;
    move || {
        state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        2_f64.powf((state >> 40) as f64 / f64::from(1 << 24) * 12.0 - 6.0)
    }
}

/// Checks cells with these signs: a few for each way in which their faces can be decided.
/// Returns the number of those ways.
fn check_cell(signs: [f64; 8], size: &mut impl FnMut() -> f64, repeats: usize) -> usize {
    let ambiguous = decisions(signs).iter().flatten().count();
    let mut met = BTreeSet::new();
    for attempt in 0..repeats << (2 * ambiguous).min(9) {
        let values = signs.map(|sign| sign * size());
        if !met.insert(decisions(values)) && attempt >= repeats << ambiguous {
            continue;
        }
        let surface = Volume::new(&values, [2; 3]).unwrap().surface(0.0).unwrap();
        assert_sound(&surface);
        if signs.iter().all(|sign| !sign.is_nan()) {
            for [a, b] in rim(&surface) {
                let is_on_a_face = (0..3).any(|k| a[k] == b[k] && a[k].fract() == 0.0);
                assert!(is_on_a_face, "{values:?} has a hole");
            }
        }
    }
    met.len()
}

#[test]
fn every_case_without_ties_is_sound_however_its_faces_are_decided() {
    let mut size = sizes();
    let signs = |case: usize| std::array::from_fn(|corner| [-1.0, 1.0][case >> corner & 1]);
    let cases: usize = (0..256)
        .map(|case| check_cell(signs(case), &mut size, 8))
        .sum();
    // Of 656, 36 cannot occur: opposite faces of a chequered cell have the same sum as any other two.
    assert_eq!(cases, 620);
}

fn ternary(case: usize) -> [f64; 8] {
    std::array::from_fn(|corner| (case / 3_usize.pow(corner as u32) % 3) as f64 - 1.0)
}

#[test]
fn every_case_with_ties_is_sound() {
    let mut size = sizes();
    for case in 0..3_usize.pow(8) {
        check_cell(ternary(case), &mut size, 1);
    }
}

#[test]
fn every_case_with_a_missing_corner_is_sound() {
    let mut size = sizes();
    for case in 0..3_usize.pow(7) {
        for missing in 0..8 {
            let mut signs = ternary(case);
            signs[7] = f64::NAN;
            signs.swap(7, missing);
            check_cell(signs, &mut size, 1);
        }
    }
}

#[test]
fn an_ambiguous_face_is_decided_by_its_mean_or_by_its_saddle() {
    let parts = |face: [i32; 4], saddle| {
        let values = [face, [-1; 4]].concat();
        let volume = Volume::new(&values, [2; 3]).unwrap().with_saddle(saddle);
        volume.surface(0.0).unwrap().components()
    };
    assert_eq!(parts([9, -4, -4, 1], Saddle::Mean), 1);
    assert_eq!(parts([9, -4, -4, 1], Saddle::Bilinear), 2);
    assert_eq!(parts([4, -4, -4, 4], Saddle::Mean), 2);
    assert_eq!(parts([4, -9, -1, 4], Saddle::Bilinear), 1);
}
