use epure_formula::Formula;
use proptest::prelude::*;
use proptest::sample::select;

const FUNCTIONS: &str = "sin cos tan sec csc cot asin acos atan sinh cosh tanh asinh acosh atanh exp ln log10 log2 sqrt cbrt abs sign floor ceil round erf -";
const POWERS: [&str; 11] = [
    "2", "3", "4", "-1", "-2", "0", "0.25", "(2/3)", "(3/5)", "1.5", "101",
];

pub fn formulas() -> impl Strategy<Value = String> {
    let leaf = select(&["x", "y", "x", "y", "1", "2", "0.1", "pi", "0"][..]).prop_map(String::from);
    leaf.prop_recursive(4, 12, 2, |inner| {
        let pair = || (inner.clone(), inner.clone());
        prop_oneof![
            3 => (select(Vec::from_iter(FUNCTIONS.split(' '))), inner.clone()).prop_map(|(f, a)| format!("{f}({a})")),
            1 => (inner.clone(), select(&POWERS[..])).prop_map(|(a, n)| format!("({a})^{n}")),
            3 => (select(&["+", "-", "*", "/"][..]), pair()).prop_map(|(op, (a, b))| format!("({a}){op}({b})")),
            1 => (select(&["pow", "mod", "min", "max", "atan2", "hypot"][..]), pair()).prop_map(|(f, (a, b))| format!("{f}({a},{b})")),
        ]
    })
}

/// Sides of many widths, often ending on the whole numbers where functions break.
fn sides() -> impl Strategy<Value = [f64; 2]> {
    let start = prop_oneof![(-3..=3).prop_map(f64::from), -4.0..4.0, -1e3..1e3];
    (start, select(&[0.0, 1e-12, 1e-3, 0.3, 1.0, 2.0, 7.0][..]))
        .prop_map(|(low, width)| [low, low + width])
}

fn points([x, y]: [[f64; 2]; 2]) -> impl Iterator<Item = [f64; 2]> {
    let along = |[low, high]: [f64; 2]| {
        [0.0, 0.13, 0.5, 0.81, 1.0].map(|t| (low + t * (high - low)).min(high))
    };
    along(x)
        .into_iter()
        .flat_map(move |x| along(y).map(|y| [x, y]))
}

proptest! {
    #![proptest_config(crate::seeded(1500))]

    #[test]
    fn bounds_hold_every_value_sampled_within_them(text in formulas(), x in sides(), y in sides()) {
        let formula = Formula::parse(&text).unwrap();
        let bounds = formula.bounds(x, y);
        for [x, y] in points([x, y]) {
            let value = formula.value(x, y);
            let is_held = bounds.is_some_and(|[low, high]| low <= value && value <= high);
            prop_assert!(value.is_nan() || is_held, "{value} at ({x}, {y}) is not in {bounds:?}");
        }
    }

    #[cfg(feature = "iso")]
    #[test]
    fn slopes_hold_every_difference_sampled_within_them(text in formulas(), x in sides(), y in sides()) {
        use epure_iso::implicit::{Field, Verdict};

        let start = Formula::parse(&text).unwrap().value(x[0], y[0]);
        if !(-1e6..1e6).contains(&start) { return Ok(()); }
        // Moved to be zero at a corner, so that the verdict has something to say.
        let formula = Formula::with_parameters(&format!("{text} = k"), &[("k", start)]).unwrap();
        let verdict = formula.examine(x, y).unwrap();
        let Verdict::Continuous { slopes } = verdict else { return Ok(()) };
        for point in points([x, y]) {
            let (value, steps) = (formula.value(point[0], point[1]), [point[0] - x[0], point[1] - y[0]]);
            let change = |end: usize| (0..2).filter(|&k| steps[k] > 0.0).map(|k| slopes[k][end] * steps[k]).sum::<f64>();
            let noise = 1e-7 * (1.0 + start.abs() + value.abs());
            prop_assert!(!(value < change(0) - noise || value > change(1) + noise), "{value} at {point:?}: {slopes:?}");
        }
    }
}

#[test]
fn bounds_are_rounded_outwards_and_stay_tight() {
    let [low, high] = Formula::parse("sqrt(x)")
        .unwrap()
        .bounds([2.0; 2], [0.0; 2])
        .unwrap();
    assert!(low < 2.0_f64.sqrt() && 2.0_f64.sqrt() < high && high - low < 1e-14);
    let [low, high] = Formula::parse("x*x + sin(y)")
        .unwrap()
        .bounds([-1.0, 2.0], [0.0, 3.0])
        .unwrap();
    assert!(low == 0.0 && (5.0..5.0 + 1e-13).contains(&high));
    assert_eq!(
        Formula::parse("ln(x)")
            .unwrap()
            .bounds([-2.0, 0.0], [0.0; 2]),
        None
    );
}
