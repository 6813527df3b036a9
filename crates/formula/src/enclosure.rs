//! Interval extensions: for each operation, an enclosure of its values over intervals.

use std::f64::consts::{FRAC_2_PI, PI};

use crate::interval::Interval;
use crate::operation::{Binary, Parity, Unary, whole_power};

/// The error allowed for the elementary functions, whose own is about one ulp.
const ULPS: f64 = 4.0;

const POSITIVE: Interval = Interval::new(0.0, f64::INFINITY);

/// Bounds on all the values of an operation over its arguments' intervals.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Enclosure {
    /// It is undefined throughout.
    Empty,
    /// It is defined and continuous throughout.
    Whole(Interval),
    /// It is undefined in places, and continuous elsewhere.
    Partial(Interval),
    /// It has a jump or a pole. Keeping the two sides apart shows that nothing lies between.
    Broken(Interval, Interval),
}

impl Unary {
    #[inline(always)]
    pub fn enclosure(self, a: Interval) -> Enclosure {
        Enclosure::Whole(match self {
            Self::Negate => -a,
            Self::Abs => a.abs(),
            Self::Square => a.square(),
            Self::WholePower(n) => power(a, n),
            Self::Sin => wave(a, 1, libm::sin),
            Self::Cos => wave(a, 0, libm::cos),
            _ => return self.rarer_enclosure(a),
        })
    }

    fn rarer_enclosure(self, a: Interval) -> Enclosure {
        let within = |domain: Interval| match a.intersection(domain) {
            None => Enclosure::Empty,
            Some(part) if part == a => Enclosure::Whole(self.monotonic(a)),
            Some(part) => Enclosure::Partial(self.monotonic(part)),
        };
        Enclosure::Whole(match self {
            Self::Tan => return tangent(a),
            Self::Power(_, Parity::Even) | Self::Cosh => self.monotonic(a.abs()),
            Self::Power(_, Parity::Undefined) | Self::Sqrt => return within(POSITIVE),
            Self::Asin | Self::Acos => return within(Interval::UNIT),
            Self::Acosh => return within(Interval::new(1.0, f64::INFINITY)),
            Self::Ln | Self::Log10 | Self::Log2 => return self.between_poles(a, POSITIVE),
            Self::Atanh => return self.between_poles(a, Interval::UNIT),
            Self::Sign | Self::Floor | Self::Ceil | Self::Round => return self.steps(a),
            // Odd roots, exp, atan, sinh, tanh, asinh and erf rise everywhere.
            _ => self.monotonic(a),
        })
    }

    /// The image under a function that only rises or only falls on `a`.
    fn monotonic(self, a: Interval) -> Interval {
        let (first, last) = (self.apply(a.low), self.apply(a.high));
        let signs = if matches!(self, Self::Exp | Self::Acos) {
            [false, true]
        } else {
            a.signs()
        };
        Interval::rounded(first.min(last), first.max(last), ULPS).with_underflow(|| signs)
    }

    /// The image under a function that rises from -∞ at the start of its `domain`.
    fn between_poles(self, a: Interval, domain: Interval) -> Enclosure {
        if a.high <= domain.low || a.low >= domain.high {
            return Enclosure::Empty;
        }
        let reaches = [
            a.low <= domain.low,
            a.high >= domain.high && domain.high.is_finite(),
        ];
        let low = if reaches[0] {
            f64::NEG_INFINITY
        } else {
            self.apply(a.low)
        };
        let high = if reaches[1] {
            f64::INFINITY
        } else {
            self.apply(a.high)
        };
        let values = Interval::rounded(low, high, ULPS);
        if reaches == [false; 2] {
            Enclosure::Whole(values)
        } else {
            Enclosure::Broken(values, values)
        }
    }

    fn steps(self, a: Interval) -> Enclosure {
        let (first, last) = (self.apply(a.low), self.apply(a.high));
        if first == last {
            Enclosure::Whole(Interval::point(first))
        } else if first.abs() < 1e15 {
            Enclosure::Broken(Interval::point(first), Interval::new(first + 1.0, last))
        } else {
            Enclosure::Broken(Interval::new(first, last), Interval::new(first, last))
        }
    }
}

/// A whole power from 1 up.
pub(crate) fn power(a: Interval, exponent: u32) -> Interval {
    let a = if exponent.is_multiple_of(2) {
        a.abs()
    } else {
        a
    };
    let [low, high] = [a.low, a.high].map(|bound| whole_power(bound, exponent));
    Interval::rounded(low, high, f64::from(exponent)).with_underflow(|| a.signs())
}

/// The first and last multiple of π/2 that may lie in `a`, unless it spans a whole turn.
#[inline]
fn quarter_turns(a: Interval) -> Option<[i64; 2]> {
    let turns = Interval::rounded(a.low * FRAC_2_PI, a.high * FRAC_2_PI, 2.0);
    let floor = |value: f64| value as i64 - i64::from(value < (value as i64) as f64);
    (turns.width() < 4.0 && turns.low.abs() < 1e15).then(|| [-floor(-turns.low), floor(turns.high)])
}

/// A sine or cosine, whose first crest is `crest` quarter turns from zero.
#[inline]
pub(crate) fn wave(a: Interval, crest: i64, function: impl Fn(f64) -> f64) -> Interval {
    let Some([first, last]) = quarter_turns(a) else {
        return Interval::UNIT;
    };
    let reaches = |quarter: i64| first + (quarter - first).rem_euclid(4) <= last;
    let start = function(a.low);
    let end = if a.low == a.high {
        start
    } else {
        function(a.high)
    };
    let ends = Interval::rounded(start.min(end), start.max(end), ULPS);
    Interval::new(
        if reaches(crest + 2) {
            -1.0
        } else {
            ends.low.max(-1.0)
        },
        if reaches(crest) {
            1.0
        } else {
            ends.high.min(1.0)
        },
    )
}

/// The same, given the range of the wave a quarter turn away, from which it mostly follows.
#[cfg(feature = "iso")]
#[inline]
pub(crate) fn wave_beside(
    a: Interval,
    crest: i64,
    function: impl Fn(f64) -> f64,
    other: Interval,
) -> Interval {
    let other = other.square();
    match quarter_turns(a) {
        // Near its own zeros the square root would lose the sign, and half the digits.
        Some([first, _]) if other.high < 0.9999 => {
            let size = Interval::rounded((1.0 - other.high).sqrt(), (1.0 - other.low).sqrt(), 2.0);
            if (first - crest).rem_euclid(4) <= 1 {
                size
            } else {
                -size
            }
        }
        _ => wave(a, crest, function),
    }
}

fn tangent(a: Interval) -> Enclosure {
    let poles =
        quarter_turns(a).map(|[first, last]| (first..=last).filter(|turn| turn % 2 != 0).count());
    let (start, end) = (libm::tan(a.low), libm::tan(a.high));
    match poles {
        Some(0) => Enclosure::Whole(Interval::rounded(start, end, ULPS)),
        Some(1) => Enclosure::Broken(
            Interval::rounded(start, f64::INFINITY, ULPS),
            Interval::rounded(f64::NEG_INFINITY, end, ULPS),
        ),
        _ => Enclosure::Broken(Interval::ALL, Interval::ALL),
    }
}

impl Binary {
    #[inline(always)]
    pub fn enclosure(self, a: Interval, b: Interval) -> Enclosure {
        Enclosure::Whole(match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide if b.contains(0.0) => return quotient_at_pole(a, b),
            Self::Divide => a.divide(b),
            Self::Power => return varying_power(a, b),
            Self::Min => Interval::new(a.low.min(b.low), a.high.min(b.high)),
            Self::Max => Interval::new(a.low.max(b.low), a.high.max(b.high)),
            Self::Atan2 => return angle(a, b),
            Self::Remainder => Interval::new(self.apply(a.low, b.low), self.apply(a.high, b.high)),
        })
    }
}

fn quotient_at_pole(a: Interval, b: Interval) -> Enclosure {
    let below = || a.divide(Interval::new(b.low, 0.0));
    let above = || a.divide(Interval::new(0.0, b.high));
    match b.signs() {
        [true, true] => Enclosure::Broken(below(), above()),
        [true, false] => Enclosure::Broken(below(), below()),
        [false, true] => Enclosure::Broken(above(), above()),
        [false, false] => Enclosure::Empty,
    }
}

/// The values at the corners of a rectangle, which bound a function that is monotonic in each
/// argument.
fn corners(a: Interval, b: Interval, function: impl Fn(f64, f64) -> f64) -> Interval {
    let values = [
        (a.low, b.low),
        (a.low, b.high),
        (a.high, b.low),
        (a.high, b.high),
    ];
    let values = values.map(|(a, b)| function(a, b));
    let low = values.into_iter().fold(f64::INFINITY, f64::min);
    Interval::rounded(low, values.into_iter().fold(low, f64::max), ULPS)
}

fn varying_power(base: Interval, exponent: Interval) -> Enclosure {
    let sizes =
        |base: Interval| corners(base.abs(), exponent, libm::pow).with_underflow(|| [false, true]);
    let has_pole = base.contains(0.0) && exponent.low <= 0.0 && exponent != Interval::ZERO;
    let (first_whole, last_whole) = (exponent.low.ceil(), exponent.high.floor());
    // A negative base has a power only where the exponent is whole.
    let of_negatives = (base.low < 0.0 && first_whole <= last_whole).then(|| {
        let size = sizes(Interval::new(base.low, base.high.min(0.0)));
        match first_whole % 2.0 == 0.0 {
            _ if first_whole < last_whole => size.hull(-size),
            true => size,
            false => -size,
        }
    });
    match (of_negatives, base.intersection(POSITIVE).map(sizes)) {
        (None, None) => Enclosure::Empty,
        (None, Some(values)) if has_pole => Enclosure::Broken(values, values),
        (None, Some(values)) if base.low < 0.0 => Enclosure::Partial(values),
        (None, Some(values)) => Enclosure::Whole(values),
        (Some(values), others) if exponent.width() == 0.0 && !has_pole => {
            Enclosure::Whole(values.hull(others.unwrap_or(values)))
        }
        (Some(values), others) => Enclosure::Broken(values, others.unwrap_or(values)),
    }
}

fn angle(y: Interval, x: Interval) -> Enclosure {
    let angles = |y: Interval| {
        corners(y, x, |y, x| libm::atan2(y, x + 0.0)).with_underflow(|| [y.low < 0.0, true])
    };
    let unsigned_zeros = Interval::new(y.low + 0.0, y.high + 0.0);
    if [x, y] == [Interval::ZERO; 2] {
        Enclosure::Whole(Interval::ZERO)
    } else if x.contains(0.0) && y.contains(0.0) {
        let turn = Interval::rounded(-PI, PI, ULPS);
        Enclosure::Broken(turn, turn)
    } else if x.low < 0.0 && y.low < 0.0 && y.high >= 0.0 {
        let below = angles(Interval::new(y.low, -0.0));
        Enclosure::Broken(below, angles(Interval::new(0.0, unsigned_zeros.high)))
    } else {
        Enclosure::Whole(angles(unsigned_zeros))
    }
}
