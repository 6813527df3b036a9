//! Parts a formula's zeros into those that run along its seams, and the rest.
//!
//! `mod(x, 1)` and `acos(x)` never change sign. Their zeros lie on a jump and on an edge, and are
//! traced as the lines on which the argument of `mod` or `acos` has a certain value.

use epure_iso::implicit::{Expansion, Field, Verdict};

use super::cut::{Cut, Side, Strand, pinned};
use super::intervals;
use crate::interval::Interval;
use crate::interval_run::IntervalRun;
use crate::program::Program;
use crate::seam::{self, Gauge, Passing};

/// How many plain examinations one beside a seam is worth, on average.
const COST: u64 = 3;

/// What to do about the borders of whole areas on which the formula is zero.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Areas {
    /// Subdivide them, so that the areas' extent is known.
    Measure,
    /// Pass over them, since the seams are traced anyway.
    Skip,
}

pub(super) fn has_seams(program: &Program) -> bool {
    (program.steps.iter()).any(|&step| !seam::gauges(step).is_empty())
}

/// Fields that have the program's zeros between them. The seams come first, as they take less work.
pub(super) fn fields(program: Program, areas: Areas) -> Vec<Box<dyn Field>> {
    if !has_seams(&program) {
        return vec![Box::new(program)];
    }
    let program = std::sync::Arc::new(program);
    let mut fields: Vec<Box<dyn Field>> = Vec::new();
    for (step, &kind) in program.steps.iter().enumerate() {
        let mut gauges = seam::gauges(kind);
        // In x^x the whole exponents include the zero of the base.
        gauges.dedup();
        for gauge in gauges {
            let program = program.clone();
            fields.push(Box::new(OnSeam {
                program,
                step,
                gauge,
            }));
        }
    }
    fields.push(Box::new(OffSeams { program, areas }));
    fields
}

/// Whether a zero on a corner is one that the formula simply crosses.
fn is_crossed(verdict: Verdict, sides: [Side; 2]) -> bool {
    matches!(verdict, Verdict::Continuous { .. })
        && matches!(sides[0], Side::Vanishing { .. })
        && sides[0] == sides[1]
}

/// Whether a verdict leaves no doubt that a look at the seams could lift.
fn is_plain(verdict: Verdict) -> bool {
    match verdict {
        Verdict::Continuous { slopes } => slopes.iter().any(|&[low, high]| low > 0.0 || high < 0.0),
        _ => matches!(verdict, Verdict::NoZero | Verdict::Zero),
    }
}

/// A formula without the lines of zeros that run along its seams.
struct OffSeams {
    program: std::sync::Arc<Program>,
    areas: Areas,
}

impl Field for OffSeams {
    fn value(&self, point: [f64; 2]) -> f64 {
        self.program.value(point)
    }

    fn examine(&self, x: [f64; 2], y: [f64; 2]) -> Option<Verdict> {
        let verdict = self.program.examine(x, y)?;
        let cut = (!is_plain(verdict)).then(|| Cut::across(&self.program, intervals(x, y)));
        let is_clear = cut.flatten().is_some_and(|cut| {
            let sides = cut.sides();
            let is_flat = sides.contains(&Side::Flat);
            !sides.contains(&Side::Unknown)
                && !is_crossed(verdict, sides)
                && (!is_flat || self.areas == Areas::Skip)
                && (!cut.may_vanish() || cut.is_solution())
        });
        Some(if is_clear { Verdict::NoZero } else { verdict })
    }

    fn expand(&self, x: [f64; 2], y: [f64; 2]) -> Option<Expansion> {
        self.program.expand(x, y)
    }

    fn may_vanish_on_break(&self, x: [f64; 2], y: [f64; 2]) -> bool {
        self.program.may_vanish_on_break(x, y)
    }

    fn cost(&self) -> u64 {
        COST * self.program.cost()
    }
}

/// The stretches of one step's seams along which the formula is zero.
struct OnSeam {
    program: std::sync::Arc<Program>,
    step: usize,
    gauge: Gauge,
}

impl OnSeam {
    /// The seam in a rectangle, if there is just one and no other is near.
    fn strand(&self, area: [Interval; 2]) -> Result<Strand, Verdict> {
        let (program, step, gauge) = (&*self.program, self.step, self.gauge);
        program.with_slots(Interval::ZERO, |slots| {
            let values = IntervalRun::default().enclose(program, area, slots);
            if !values.is_some_and(|values| values.contains(0.0)) {
                return Err(Verdict::NoZero);
            }
            let readings = gauge.read(|step| slots[step]);
            let nearest = |value: f64| seam::nearest_level(program.steps[step], gauge, value);
            match seam::passing(program.steps[step], slots) {
                Passing::None | Passing::Pole => Err(Verdict::NoZero),
                Passing::One(other, _) if other != gauge => Err(Verdict::NoZero),
                Passing::One(_, level) if nearest(readings.low) == nearest(readings.high) => {
                    Ok(Strand { step, gauge, level })
                }
                _ => Err(Verdict::Break {
                    axes: program.uses[step],
                }),
            }
        })
    }
}

impl Field for OnSeam {
    fn value(&self, point: [f64; 2]) -> f64 {
        let reading = self.program.gauge_at(self.gauge, point);
        let level = seam::nearest_level(self.program.steps[self.step], self.gauge, reading);
        let [x, y] = point.map(|at| Interval::rounded(at, at, 8.0));
        let is_zero = || (self.program).may_vanish_on_break([x.low, x.high], [y.low, y.high]);
        match reading == level && !is_zero() {
            true => f64::NAN,
            false => reading - level,
        }
    }

    fn examine(&self, x: [f64; 2], y: [f64; 2]) -> Option<Verdict> {
        let area = intervals(x, y);
        let strand = match self.strand(area) {
            Ok(strand) => strand,
            Err(verdict) => return Some(verdict),
        };
        let verdict = self.program.examine(x, y)?;
        if is_plain(verdict) || !pinned(&self.program, [strand].into_iter()).may_be_zero(area) {
            return Some(Verdict::NoZero);
        }
        let Some(cut) = Cut::across(&self.program, area) else {
            return Some(Verdict::Break { axes: [true; 2] });
        };
        let is_own = cut.leader() == strand && cut.is_solution() && {
            let sides = cut.sides();
            !sides.contains(&Side::Flat) && !is_crossed(verdict, sides)
        };
        let slopes = cut.slopes.map(|slope| [slope.low, slope.high]);
        Some(match is_own {
            true => Verdict::Continuous { slopes },
            false => Verdict::NoZero,
        })
    }

    fn cost(&self) -> u64 {
        COST * self.program.cost()
    }
}
