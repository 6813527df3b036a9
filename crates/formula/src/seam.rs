//! Seams: the lines on which a step jumps, has a corner, or ceases to be defined.

use crate::enclosure::Enclosure;
use crate::interval::Interval;
use crate::operation::{Binary, Parity, Unary};
use crate::program::{Program, Step};

/// What sets a seam's place: the value of one step, less that of another for `min` and `max`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Gauge {
    pub plus: usize,
    pub minus: Option<usize>,
}

impl Gauge {
    pub fn of(plus: usize) -> Self {
        Self { plus, minus: None }
    }

    /// Its value, slope or range, given that of each step.
    pub fn read<T: std::ops::Sub<Output = T>>(self, of_step: impl Fn(usize) -> T) -> T {
        match self.minus {
            Some(minus) => of_step(self.plus) - of_step(minus),
            None => of_step(self.plus),
        }
    }
}

/// Which of a step's seams may pass through a rectangle.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Passing {
    None,
    /// The one on which a gauge has this level.
    One(Gauge, f64),
    Several,
    /// A line on which the step has no value.
    Pole,
}

/// The gauges of a step that can have a value on its seams.
pub(crate) fn gauges(step: Step) -> Vec<Gauge> {
    match step {
        Step::Unary(op, a) if !levels(op).is_empty() => vec![Gauge::of(a)],
        Step::Binary(Binary::Min | Binary::Max, plus, b) if plus != b => {
            let minus = Some(b);
            vec![Gauge { plus, minus }]
        }
        Step::Binary(Binary::Atan2, y, _) => vec![Gauge::of(y)],
        Step::Binary(Binary::Power, a, b) => vec![Gauge::of(a), Gauge::of(b)],
        _ => Vec::new(),
    }
}

/// The arguments at which `op` has a seam; of a staircase, one of them.
pub(crate) fn levels(op: Unary) -> &'static [f64] {
    match op {
        Unary::Floor | Unary::Ceil | Unary::Sign | Unary::Abs => &[0.0],
        Unary::Sqrt | Unary::Power(_, Parity::Undefined) => &[0.0],
        Unary::Round => &[0.5],
        Unary::Asin | Unary::Acos => &[-1.0, 1.0],
        Unary::Acosh => &[1.0],
        _ => &[],
    }
}

/// The level of a step's gauge that is nearest to `value`.
pub(crate) fn nearest_level(step: Step, gauge: Gauge, value: f64) -> f64 {
    match step {
        Step::Unary(Unary::Floor | Unary::Ceil, _) => value.round(),
        Step::Binary(Binary::Power, _, exponent) if exponent == gauge.plus => value.round(),
        Step::Unary(Unary::Round, _) => value.floor() + 0.5,
        Step::Unary(Unary::Asin | Unary::Acos, _) => value.signum(),
        Step::Unary(Unary::Acosh, _) => 1.0,
        _ => 0.0,
    }
}

/// Which seams of a step may lie where the steps before it have `values`.
pub(crate) fn passing(step: Step, values: &[Interval]) -> Passing {
    let one_if = |is_met: bool, a: usize, level: f64| match is_met {
        true => Passing::One(Gauge::of(a), level),
        false => Passing::None,
    };
    let stairs = |a: usize, offset: f64| {
        let Interval { low, high } = values[a];
        let [first, last] = [(low - offset).ceil(), (high - offset).floor()];
        match first < last {
            true => Passing::Several,
            false => one_if(first == last && low < high, a, first + offset),
        }
    };
    let from_below = |a: usize, level: f64| values[a].low < level && level <= values[a].high;
    match step {
        Step::Unary(Unary::Floor | Unary::Ceil, a) => stairs(a, 0.0),
        Step::Unary(Unary::Round, a) => stairs(a, 0.5),
        Step::Unary(Unary::Sign, a) => {
            one_if(values[a].contains(0.0) && values[a].width() > 0.0, a, 0.0)
        }
        Step::Unary(Unary::Asin | Unary::Acos, a) => {
            match [
                from_below(a, -1.0),
                values[a].low <= 1.0 && values[a].high > 1.0,
            ] {
                [true, true] => Passing::Several,
                [below, above] => one_if(below || above, a, if below { -1.0 } else { 1.0 }),
            }
        }
        Step::Unary(op, a) if let &[level] = levels(op) => one_if(from_below(a, level), a, level),
        Step::Unary(
            op @ (Unary::Tan | Unary::Ln | Unary::Log10 | Unary::Log2 | Unary::Atanh),
            a,
        ) if matches!(op.enclosure(values[a]), Enclosure::Broken(..)) => Passing::Pole,
        Step::Binary(Binary::Divide, _, b) if values[b].contains(0.0) => Passing::Pole,
        Step::Binary(Binary::Min | Binary::Max, plus, b)
            if plus != b && (values[plus] - values[b]).signs() == [true; 2] =>
        {
            let minus = Some(b);
            Passing::One(Gauge { plus, minus }, 0.0)
        }
        Step::Binary(Binary::Atan2, y, x) if values[y].contains(0.0) => match values[x] {
            x if x.contains(0.0) => Passing::Several,
            x => one_if(x.high < 0.0 && values[y].low < 0.0, y, 0.0),
        },
        Step::Binary(Binary::Power, a, b) if values[a].low <= 0.0 => match stairs(b, 0.0) {
            whole if values[a].high < 0.0 => whole,
            _ if values[b].high < 0.0 => Passing::Pole,
            Passing::None => one_if(values[a].low < 0.0 && values[b].low.fract() != 0.0, a, 0.0),
            _ => Passing::Several,
        },
        _ => Passing::None,
    }
}

impl Program {
    pub fn gauge_at(&self, gauge: Gauge, point: [f64; 2]) -> f64 {
        let count = gauge.plus.max(gauge.minus.unwrap_or(0)) + 1;
        self.run(point, count, |slots| gauge.read(|step| slots[step]))
    }

    /// The values on the jumps and edges that pass through `area`, which must be so narrow across
    /// them that they all count as one. `None` if there is no value.
    pub fn on_seams(&self, area: [Interval; 2]) -> Option<Interval> {
        self.with_slots(Interval::ZERO, |slots| {
            for (index, &step) in self.steps.iter().enumerate() {
                // One argument may put another on its seam as well, as in x^x.
                for _ in 0..2 {
                    match (passing(step, slots), step) {
                        (Passing::Pole, _) => return None,
                        (Passing::One(Gauge { plus, minus: None }, level), _) => {
                            slots[plus] = Interval::point(level)
                        }
                        (Passing::Several, Step::Binary(Binary::Atan2, y, x)) => {
                            (slots[y], slots[x]) = (Interval::ZERO, Interval::ZERO)
                        }
                        (Passing::Several, Step::Binary(Binary::Power, a, b))
                            if slots[b].width() < 1.0 =>
                        {
                            slots[b] = Interval::point(slots[b].high.floor());
                            slots[a] = Interval::ZERO;
                        }
                        _ => break,
                    }
                }
                slots[index] = match step.enclosure(area, slots) {
                    Enclosure::Empty => return None,
                    Enclosure::Whole(values) | Enclosure::Partial(values) => values,
                    Enclosure::Broken(first, second) => first.hull(second),
                };
            }
            Some(slots[self.result])
        })
    }
}
