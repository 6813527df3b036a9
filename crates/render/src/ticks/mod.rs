//! Round positions along an axis, and what to call them.

pub(crate) mod dates;
pub(crate) mod log;

use crate::numbers::{Decimal, names, power_of_ten};

/// What an axis measures.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantity {
    Number,
    /// An easting or a northing, which is written in full even where it is round.
    Position,
    /// Degrees with a sign, not a compass point.
    Angle,
    Longitude,
    Latitude,
}

/// The marks of one axis, ascending.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Ticks {
    pub step: f64,
    /// A name may have a second line.
    pub major: Vec<(f64, String)>,
    /// The finer divisions, with the major ones among them.
    pub minor: Vec<f64>,
    /// The factor or offset that was taken out of the names.
    pub note: Option<String>,
    /// Whether long names may be turned to run along an upright axis.
    pub may_turn: bool,
}

impl Ticks {
    /// Marks for a range that holds no two round numbers.
    pub fn at_ends(range: [f64; 2]) -> Self {
        Self {
            step: range[1] - range[0],
            major: range.into_iter().zip(names(&range)).collect(),
            ..Self::default()
        }
    }
}

/// The first and last mark of each of the `choices` that has two, the roundest first.
pub(crate) fn pairs(choices: Vec<Ticks>) -> impl Iterator<Item = Ticks> {
    choices.into_iter().rev().filter_map(|ticks| {
        let [first, later @ ..] = &ticks.major[..] else {
            return None;
        };
        let (value, name) = later.last()?;
        // The second line of a mark that is left out may still hold for the last.
        let context = later.iter().rev().find_map(|it| it.1.lines().nth(1));
        let name = Vec::from_iter(name.lines().take(1).chain(context)).join("\n");
        Some(Ticks {
            major: vec![first.clone(), (*value, name)],
            ..ticks
        })
    })
}

/// Steps in seconds of arc, each with the parts that it divides into.
#[rustfmt::skip]
const ARCS: [(i64, i64); 22] = [
    (1, 2), (2, 2), (5, 5), (10, 2), (15, 3), (30, 3),
    (60, 2), (120, 2), (300, 5), (600, 2), (900, 3), (1800, 3),
    (3600, 2), (7200, 2), (18_000, 5), (36_000, 2), (54_000, 3), (108_000, 3),
    (216_000, 2), (324_000, 3), (648_000, 2), (1_296_000, 2),
];

/// Names with more significant digits than this have their common part taken out.
const LONGEST_NAME: usize = 8;

/// Ever sparser ticks for an ascending range, none closer than `least`.
pub(crate) fn choices(quantity: Quantity, range: [f64; 2], least: f64) -> Vec<Ticks> {
    let span = range[1] - range[0];
    let reach = range[0].abs().max(range[1].abs());
    let is_angle = !matches!(quantity, Quantity::Number | Quantity::Position);
    if is_angle && span * 3600.0 >= 3.0 && reach <= 1080.0 {
        let wide_enough = |&&(step, _): &&(i64, i64)| step as f64 >= least * 3600.0;
        let steps = ARCS.iter().filter(wide_enough).take(6);
        return steps.map(|&step| arcs(quantity, range, step)).collect();
    }
    // Finer steps than this would fall between neighbouring floats.
    let least = least.max(reach * 1e-15);
    let power = Decimal::rounded(least, 17).magnitude();
    (power..power + 4)
        .flat_map(|power| [1, 2, 5].map(|digit| (digit, power)))
        .filter(|&(digit, power)| (least..f64::MAX).contains(&Decimal::new(digit, power).value()))
        .take(6)
        .map(|(digit, power)| numbers(quantity, range, digit, power))
        .collect()
}

/// The whole multiples of `step` within `range`, forgiving an end that misses one by rounding.
fn multiples([low, high]: [f64; 2], step: f64) -> std::ops::RangeInclusive<i64> {
    (low / step - 1e-6).ceil() as i64..=(high / step + 1e-6).floor() as i64
}

fn numbers(quantity: Quantity, range: [f64; 2], digit: i64, power: i32) -> Ticks {
    let step = Decimal::new(digit, power).value();
    let counts: Vec<i64> = multiples(range, step).map(|k| k * digit).collect();
    let (first, last) = (counts.first().unwrap_or(&0), counts.last().unwrap_or(&0));

    let mut base = 0;
    if first.abs().max(last.abs()) >= 10_i64.pow(LONGEST_NAME as u32) {
        let unit = 10_i64.pow((last - first).max(1).ilog10() + 1);
        base = first.div_euclid(unit) * unit;
    }
    let largest = (first - base).abs().max((last - base).abs());
    let magnitude = Decimal::new(largest, power).magnitude();
    // Names of one or two digits and a power are short enough to carry it themselves.
    let has_powers = base == 0
        && magnitude - power < 2
        && (magnitude < -3 || magnitude >= if quantity == Quantity::Position { 8 } else { 6 });
    let factor = match magnitude {
        _ if has_powers => 0,
        -3..=7 => 0,
        _ => magnitude.div_euclid(3) * 3,
    };
    let places = (factor - power).max(0) as usize;
    let grouped = magnitude - factor >= 5;
    let tick = |&count: &i64| {
        let number = Decimal::new(count - base, power - factor);
        let name = match has_powers {
            true => number.scientific(),
            false => number.plain(places, grouped),
        };
        (Decimal::new(count, power).value(), name)
    };

    let mut notes = Vec::new();
    if factor != 0 {
        notes.push(format!("× {}", power_of_ten(factor)));
    }
    if base != 0 {
        let sign = if base < 0 { '−' } else { '+' };
        notes.push(format!(
            "{sign} {}",
            Decimal::new(base.abs(), power).short()
        ));
    }
    let fine = step / if digit == 2 { 4.0 } else { 5.0 };
    Ticks {
        step,
        major: counts.iter().map(tick).collect(),
        minor: multiples(range, fine).map(|k| k as f64 * fine).collect(),
        note: (!notes.is_empty()).then(|| notes.join(" ")),
        may_turn: !has_powers,
    }
}

fn arcs(quantity: Quantity, range: [f64; 2], (seconds, parts): (i64, i64)) -> Ticks {
    let step = seconds as f64 / 3600.0;
    let fine = step / parts as f64;
    let tick = |k: i64| (k as f64 * step, arc_name(quantity, k * seconds, seconds));
    Ticks {
        step,
        major: multiples(range, step).map(tick).collect(),
        minor: multiples(range, fine).map(|k| k as f64 * fine).collect(),
        note: None,
        may_turn: true,
    }
}

/// The name of the nearest whole degree.
#[cfg(feature = "globe")]
pub(crate) fn degree_name(quantity: Quantity, degrees: f64) -> String {
    arc_name(quantity, degrees.round() as i64 * 3600, 3600)
}

/// `84°15′W`, down to the unit that `step` needs. Both are in seconds.
fn arc_name(quantity: Quantity, seconds: i64, step: i64) -> String {
    const HALF_TURN: i64 = 180 * 3600;
    let (seconds, [below, above]) = match quantity {
        Quantity::Longitude => (
            (seconds + HALF_TURN).rem_euclid(2 * HALF_TURN) - HALF_TURN,
            ['W', 'E'],
        ),
        _ => (seconds, ['S', 'N']),
    };
    let size = seconds.abs();
    let mut name = format!("{}°", size / 3600);
    if step % 3600 != 0 {
        name += &format!("{:02}′", size / 60 % 60);
    }
    if step % 60 != 0 {
        name += &format!("{:02}″", size % 60);
    }
    if quantity == Quantity::Angle {
        name.insert_str(0, if seconds < 0 { "−" } else { "" });
    } else if size % HALF_TURN != 0 {
        name.push(if seconds < 0 { below } else { above });
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    fn names(quantity: Quantity, range: [f64; 2], least: f64) -> (Vec<String>, Option<String>) {
        let ticks = choices(quantity, range, least).remove(0);
        (ticks.major.into_iter().map(|t| t.1).collect(), ticks.note)
    }

    #[test]
    fn degrees_are_named_with_minutes_and_a_compass_point() {
        let (names, _) = names(Quantity::Longitude, [-84.41, -84.07], 0.08);
        assert_eq!(names, ["84°20′W", "84°15′W", "84°10′W", "84°05′W"]);
    }

    #[test]
    fn longitudes_wrap_and_the_date_line_has_no_side() {
        let (names, _) = names(Quantity::Longitude, [170.0, 190.0], 9.0);
        assert_eq!(names, ["170°E", "180°", "170°W"]);
    }

    #[test]
    fn eastings_are_written_in_full() {
        let (names, note) = names(Quantity::Number, [5_119_500.0, 5_121_200.0], 900.0);
        assert_eq!(names, ["5 120 000", "5 121 000"]);
        assert_eq!(note, None);
    }

    #[test]
    fn round_numbers_of_extreme_size_carry_their_power_of_ten() {
        let small = names(Quantity::Number, [0.0, 4e-9], 1.5e-9).0;
        assert_eq!(small, ["0", "2 × 10⁻⁹", "4 × 10⁻⁹"]);
        let large = |quantity| names(quantity, [0.0, 1e7], 4e6).0;
        assert_eq!(large(Quantity::Number), ["0", "5 × 10⁶", "10⁷"]);
        assert_eq!(large(Quantity::Position), ["0", "5 000 000", "10 000 000"]);
    }

    #[test]
    fn a_common_factor_or_offset_is_taken_out() {
        let (names_, note) = names(Quantity::Number, [4.02e-9, 4.06e-9], 1.5e-11);
        assert_eq!(names_, ["4.02", "4.04", "4.06"]);
        assert_eq!(note.as_deref(), Some("× 10⁻⁹"));
        let (names_, note) = names(Quantity::Number, [5e6 - 1e-4, 5e6 + 0.021], 0.009);
        assert_eq!(names_, ["0.00", "0.01", "0.02"]);
        assert_eq!(note.as_deref(), Some("+ 5 × 10⁶"));
    }
}
