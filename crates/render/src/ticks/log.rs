//! The marks of a logarithmic axis.

use super::{Quantity, Ticks};
use crate::numbers::{Decimal, power_of_ten};

/// The leading digits that are marked in each decade, the densest first.
const DIGITS: [&[i64]; 4] = [
    &[1, 2, 3, 4, 5, 6, 7, 8, 9],
    &[1, 2, 3, 5, 7],
    &[1, 2, 5],
    &[1],
];

/// Every so many decades are marked, where not all can be.
const STRIDES: [i32; 8] = [2, 3, 5, 10, 20, 50, 100, 200];

/// A range of fewer decades holds too few leading digits, and takes evenly spaced numbers.
const NEARLY_LINEAR: f64 = 0.7;

/// Ever sparser ticks for an ascending range above zero. On average they are `least` decades
/// apart or more, and no minor ones are closer than `finest`.
pub(crate) fn choices(range: [f64; 2], least: f64, finest: f64) -> Vec<Ticks> {
    let decades = range[1].log10() - range[0].log10();
    if decades < NEARLY_LINEAR {
        let least = least / decades * (range[1] - range[0]);
        return super::choices(Quantity::Number, range, least);
    }
    let patterns = DIGITS.map(|digits| (digits, 1)).into_iter();
    let patterns = patterns.chain(STRIDES.map(|stride| (DIGITS[3], stride)));
    let has_decades_enough = marks(range, &[1], 1).len() >= 3;
    let ticks = |(digits, stride): (&[i64], i32)| {
        let (step, marks) = (
            f64::from(stride) / digits.len() as f64,
            marks(range, digits, stride),
        );
        let powers = [marks.first()?, marks.last()?].map(|mark| mark.magnitude());
        let is_plain = match digits {
            [_] => powers[0] >= -1 && powers[1] <= 3,
            // As far as pressures in pascals go.
            _ => powers[0] >= -2 && powers[1] <= 5,
        };
        // A row of names like 2 × 10⁻⁷ is clutter, where the powers alone would do.
        let is_cluttered = digits.len() > 1 && !is_plain && has_decades_enough;
        let name = |mark: &Decimal| match mark.digits() {
            _ if is_plain => mark.plain(0, false),
            1 => power_of_ten(mark.magnitude()),
            _ if mark.magnitude() == 0 => mark.plain(0, false),
            _ => mark.scientific(),
        };
        (step >= least && !is_cluttered).then(|| Ticks {
            step,
            major: marks.iter().map(|it| (it.value(), name(it))).collect(),
            minor: minor(range, stride, finest),
            ..Ticks::default()
        })
    };
    patterns.filter_map(ticks).collect()
}

fn minor(range: [f64; 2], stride: i32, finest: f64) -> Vec<f64> {
    let marks = match stride {
        // From 9 to 10 is the shortest step.
        1 if finest <= (10.0_f64 / 9.0).log10() => marks(range, DIGITS[0], 1),
        1 if finest <= 2.0_f64.log10() => marks(range, DIGITS[2], 1),
        _ if finest <= 1.0 => marks(range, &[1], 1),
        _ => Vec::new(),
    };
    marks.into_iter().map(Decimal::value).collect()
}

/// The numbers within `range` that have one of these `digits`, in every `stride`-th decade.
fn marks([low, high]: [f64; 2], digits: &[i64], stride: i32) -> Vec<Decimal> {
    // Ends that were stored in single precision miss their round numbers.
    let forgiving = low * (1.0 - 1e-6)..=(high * (1.0 + 1e-6)).min(f64::MAX);
    (low.log10().floor() as i32..=high.log10().ceil() as i32)
        .filter(|power| power % stride == 0)
        .flat_map(|power| digits.iter().map(move |&digit| Decimal::new(digit, power)))
        .filter(|mark| forgiving.contains(&mark.value()))
        .collect()
}
