//! Random equations, against their samples.

use epure_formula::Formula;
use epure_iso::implicit::{Field, Verdict};
use proptest::prelude::*;

use crate::curves::{distance, window};
use crate::intervals::formulas;

/// The zeros that bisection finds between samples on some slanting lines across a window of 3, and
/// the exact ones at round numbers.
fn sampled_zeros(formula: &Formula) -> Vec<[f64; 2]> {
    let round =
        (0..23 * 23).map(|index| [index % 23, index / 23].map(|it| f64::from(it - 11) / 4.0));
    // A zero that is only an underflow, or a rounding of a sum, has no sure bounds around it.
    let is_exact = |&[x, y]: &[f64; 2]| formula.bounds([x; 2], [y; 2]) == Some([0.0; 2]);
    let mut zeros: Vec<_> = round.filter(is_exact).collect();
    for (line, step) in (0..12).flat_map(|line| (0..30).map(move |step| (line, step))) {
        let offset = f64::from(line / 2) * 0.93 - 2.41;
        let point = |t: f64| {
            if line % 2 == 0 {
                [t, offset + 0.11 * t]
            } else {
                [offset + 0.07 * t, t]
            }
        };
        let value = |t: f64| formula.value(point(t)[0], point(t)[1]);
        let [mut low, mut high] = [step, step + 1].map(|step| f64::from(step) * 0.197 - 2.96);
        if value(low) * value(high) < 0.0 {
            for _ in 0..50 {
                let middle = low.midpoint(high);
                *(if value(middle) * value(low) > 0.0 {
                    &mut low
                } else {
                    &mut high
                }) = middle;
            }
            // A sign may also change through a pole of some part, where there is no value.
            let [x, y] = point(low).map(|at| [at - 1e-12, at + 1e-12]);
            let is_defined = matches!(formula.examine(x, y), Some(Verdict::Continuous { .. }))
                || formula.may_vanish_on_break(x, y);
            let is_zero = value(low).abs() + value(high).abs() < 1e-10;
            zeros.extend((is_zero && is_defined).then(|| point(low)));
        }
    }
    zeros
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    #[test]
    fn any_equation_has_all_its_zeros_drawn_or_reported_and_nothing_else(
        left in formulas(),
        right in formulas(),
        form in proptest::sample::select(&["L + 0.3y = R", "L = R", "L = 0", "mod(L, 1) = 0", "floor(L) = R"][..]),
    ) {
        const NEAR: f64 = 0.02;
        let formula = Formula::parse(&form.replace('L', &left).replace('R', &right)).unwrap();
        let curve = window(3.0).with_tolerance(NEAR).with_work_limit(20_000).trace(&formula).unwrap();
        for zero in sampled_zeros(&formula) {
            let holds = |[low, high]: &[[f64; 2]; 2]| (0..2).all(|k| (low[k] - NEAR..=high[k] + NEAR).contains(&zero[k]));
            let is_reported = curve.undecided().iter().chain(curve.regions()).any(holds)
                || curve.sporadic().iter().any(|&point| holds(&[point; 2]));
            prop_assert!(is_reported || distance(curve.lines(), zero) <= NEAR, "{zero:?} is missed");
        }
        for pair in curve.lines().iter().flat_map(|line| line.points().windows(2)) {
            let [x, y] = [0, 1].map(|k| pair[0][k].midpoint(pair[1][k])).map(|middle| [middle - NEAR, middle + NEAR]);
            prop_assert_ne!(formula.examine(x, y), Some(Verdict::NoZero), "{:?} is false", pair);
        }
    }
}
