//! A formula as a field whose zeros can be traced.

mod ball;
mod condition;
mod cut;
mod expansion;
mod factors;
mod polynomial;
mod seams;
mod slopes;
mod square_free;

use epure_iso::implicit::{Expansion, Field, Verdict};

use self::seams::Areas;
use crate::Formula;
use crate::interval::Interval;
use crate::interval_run::IntervalRun;
use crate::operation::Binary;
use crate::program::{Program, Step};
use crate::seam::Gauge;

/// How many jumps and poles in one rectangle are followed down both of their sides.
const MOST_BREAKS: u32 = 4;

impl Field for Formula {
    fn value(&self, point: [f64; 2]) -> f64 {
        self.program.value(point)
    }

    fn examine(&self, x: [f64; 2], y: [f64; 2]) -> Option<Verdict> {
        self.program.examine(x, y)
    }

    fn expand(&self, x: [f64; 2], y: [f64; 2]) -> Option<Expansion> {
        self.program.expand(x, y)
    }

    fn may_vanish_on_break(&self, x: [f64; 2], y: [f64; 2]) -> bool {
        self.program.may_vanish_on_break(x, y)
    }

    fn is_sporadic(&self, point: [f64; 2]) -> bool {
        self.program.steps.iter().any(|&step| match step {
            Step::Binary(Binary::Power, base, _) => {
                self.program.gauge_at(Gauge::of(base), point) < 0.0
            }
            _ => false,
        })
    }

    fn factors(&self) -> Option<Vec<Box<dyn Field + '_>>> {
        let is_simple = factors::of(&self.program).is_none() && !seams::has_seams(&self.program);
        (!is_simple).then(|| self.program.parts(Areas::Measure) as _)
    }

    fn cost(&self) -> u64 {
        self.program.cost()
    }
}

impl Field for Program {
    fn value(&self, point: [f64; 2]) -> f64 {
        Program::value(self, point)
    }

    fn examine(&self, x: [f64; 2], y: [f64; 2]) -> Option<Verdict> {
        let area = intervals(x, y);
        Some(self.with_slots(Interval::ZERO, |slots| self.verdict(area, slots)))
    }

    fn expand(&self, x: [f64; 2], y: [f64; 2]) -> Option<Expansion> {
        expansion::of(self, [x, y])
    }

    fn may_vanish_on_break(&self, x: [f64; 2], y: [f64; 2]) -> bool {
        self.on_seams(intervals(x, y))
            .is_some_and(|values| values.contains(0.0))
    }

    fn cost(&self) -> u64 {
        1 + self.steps.len() as u64 / 32
    }
}

fn intervals(x: [f64; 2], y: [f64; 2]) -> [Interval; 2] {
    [x, y].map(|[low, high]| Interval::new(low, high))
}

impl Program {
    /// Fields that are simpler to trace, and have this one's zeros between them.
    fn parts(&self, areas: Areas) -> Vec<Box<dyn Field>> {
        let factors = factors::of(self).unwrap_or_else(|| vec![self.clone()]);
        let parts = factors.into_iter().map(|it| seams::fields(it, areas));
        parts.flatten().collect()
    }

    fn may_be_zero(&self, area: [Interval; 2]) -> bool {
        let enclose = |slots: &mut [Interval]| IntervalRun::default().enclose(self, area, slots);
        self.with_slots(Interval::ZERO, enclose)
            .is_some_and(|values| values.contains(0.0))
    }

    fn verdict(&self, area: [Interval; 2], slots: &mut [Interval]) -> Verdict {
        let mut run = IntervalRun::default();
        let values = match run.enclose(self, area, slots) {
            Some(values) if values.contains(0.0) => values,
            _ => return Verdict::NoZero,
        };
        if run.broken != [false; 2] {
            let sides = |side| self.may_vanish(area, side, 1, slots);
            return match run.breaks == 0 || [0, 1].into_iter().any(sides) {
                true if run.indeterminate != [false; 2] => Verdict::Indeterminate {
                    axes: run.indeterminate,
                },
                true => Verdict::Break {
                    axes: [0, 1].map(|k| run.broken[k] || run.partial[k]),
                },
                false => Verdict::NoZero,
            };
        }
        if run.partial != [false; 2] {
            return Verdict::Edge { axes: run.partial };
        }
        // Nobody needs the slope across a segment.
        let slopes = match area.map(|side| side.width() > 0.0) {
            [true, false] => [slopes::along(self, slots, [0])[0], Interval::ALL],
            [false, true] => [Interval::ALL, slopes::along(self, slots, [1])[0]],
            _ => slopes::of(self, slots),
        };
        let is_monotonic = (0..2).any(|k| area[k].width() > 0.0 && !slopes[k].contains(0.0));
        let closer_look = (!is_monotonic).then(|| self.about_centre(area, values, slopes, slots));
        closer_look.flatten().unwrap_or(Verdict::Continuous {
            slopes: slopes.map(|s| [s.low, s.high]),
        })
    }

    /// Whether there may be a zero on the given `sides` of the first `decided` breaks.
    fn may_vanish(
        &self,
        area: [Interval; 2],
        sides: u32,
        decided: u32,
        slots: &mut [Interval],
    ) -> bool {
        let mut run = IntervalRun {
            sides,
            decided,
            ..IntervalRun::default()
        };
        if !run
            .enclose(self, area, slots)
            .is_some_and(|values| values.contains(0.0))
        {
            return false;
        }
        let further =
            |side: u32| self.may_vanish(area, sides | side << decided, decided + 1, slots);
        run.breaks <= decided || decided == MOST_BREAKS || [0, 1].into_iter().any(further)
    }

    /// Tries the mean value theorem, whose bounds shrink with the square of the rectangle.
    fn about_centre(
        &self,
        area: [Interval; 2],
        values: Interval,
        slopes: [Interval; 2],
        slots: &mut [Interval],
    ) -> Option<Verdict> {
        let centre = area.map(|side| Interval::point(side.low + side.width() / 2.0));
        let axes = (0..2).filter(|&k| area[k].width() > 0.0);
        let change = axes.fold(Interval::ZERO, |sum, k| {
            sum + slopes[k] * (area[k] - centre[k])
        });
        // Well above rounding error, a plain value shows when the theorem cannot help.
        let largest = slots
            .iter()
            .fold(0.0, |most: f64, slot| most.max(slot.abs().high));
        if values.width().min(change.width()) > 1e-10 * largest
            && change.contains(-self.value(centre.map(|c| c.low)))
        {
            return None;
        }
        let at_centre = IntervalRun::default().enclose(self, centre, slots)?;
        match (at_centre + change).intersection(values) {
            Some(values) if values.contains(0.0) => {
                // No subdivision gets below the rounding error at a single point. But that error may
                // be local, as in the sine of a huge number, so the slopes must be small as well.
                let noise = at_centre.width();
                let is_noise = values.width() <= 4.0 * noise
                    && change.width() <= 16.0 * noise
                    && noise.is_finite();
                is_noise.then_some(Verdict::Zero)
            }
            _ => Some(Verdict::NoZero),
        }
    }
}
