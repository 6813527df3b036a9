//! Runs a program on intervals.

use crate::enclosure::Enclosure;
use crate::interval::Interval;
use crate::operation::Binary;
use crate::program::{Program, Step};

/// One run of a program over a rectangle, and what it met on the way.
#[derive(Debug, Clone, Default)]
pub(crate) struct IntervalRun {
    /// Which side to take of each of the first `decided` breaks, a bit for each. Later breaks
    /// give both sides at once.
    pub sides: u32,
    pub decided: u32,
    /// How many steps had a jump or a pole with a gap in their values.
    pub breaks: u32,
    /// Whether a step with a jump or a pole depends on x, and on y.
    pub broken: [bool; 2],
    /// The same for steps that are undefined in places.
    pub partial: [bool; 2],
    /// The same for the divisors of quotients that may be 0/0.
    pub indeterminate: [bool; 2],
}

impl IntervalRun {
    /// Fills `slots` with the values of each step, and returns those of the program, unless it is
    /// undefined throughout.
    pub fn enclose(
        &mut self,
        program: &Program,
        area: [Interval; 2],
        slots: &mut [Interval],
    ) -> Option<Interval> {
        for (index, step) in program.steps.iter().enumerate() {
            let enclosure = step.enclosure(area, slots);
            let note = |axes: &mut [bool; 2], index: usize| {
                *axes = [0, 1].map(|k| axes[k] || program.uses[index][k])
            };
            slots[index] = match enclosure {
                Enclosure::Empty => return None,
                Enclosure::Whole(values) => values,
                Enclosure::Partial(values) => {
                    note(&mut self.partial, index);
                    values
                }
                Enclosure::Broken(first, second) => {
                    match *step {
                        Step::Binary(Binary::Divide, a, b) => {
                            note(&mut self.broken, b);
                            if slots[a].contains(0.0) {
                                note(&mut self.indeterminate, b);
                            }
                        }
                        _ => note(&mut self.broken, index),
                    }
                    self.choose(first, second)
                }
            };
        }
        Some(slots[program.result])
    }

    fn choose(&mut self, first: Interval, second: Interval) -> Interval {
        if first.intersection(second).is_some() {
            return first.hull(second);
        }
        self.breaks += 1;
        match self.breaks - 1 {
            index if index >= self.decided => first.hull(second),
            index if self.sides >> index & 1 == 0 => first,
            _ => second,
        }
    }
}

impl Step {
    /// Its values over `area`, where the steps before it have those in `slots`.
    #[inline(always)]
    pub fn enclosure(self, area: [Interval; 2], slots: &[Interval]) -> Enclosure {
        match self {
            Self::Constant(bits) => constant(f64::from_bits(bits)),
            Self::Variable(axis) => Enclosure::Whole(area[axis]),
            Self::Unary(op, a) => op.enclosure(slots[a]),
            Self::Binary(op, a, b) => op.enclosure(slots[a], slots[b]),
        }
    }
}

#[inline]
fn constant(value: f64) -> Enclosure {
    if value.is_finite() {
        Enclosure::Whole(Interval::point(value))
    } else if value.is_nan() {
        Enclosure::Empty
    } else {
        Enclosure::Whole(Interval::rounded(value, value, 1.0))
    }
}
