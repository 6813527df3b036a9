//! A relation as a condition whose region can be traced.

use std::collections::HashSet;
use std::f64::consts::PI;

use epure_iso::implicit::{Condition, Field};

use super::intervals;
use super::seams::Areas;
use crate::Relation;
use crate::interval::Interval;
use crate::interval_run::IntervalRun;
use crate::operation::{Binary, Unary};
use crate::program::{Builder, Program, Step};
use crate::relation::{Clause, EQUAL};
use crate::seam;

/// Bounds on a single value that lie farther apart say less than the rounded value does.
const NOISE: f64 = 1e-7;

impl Condition for Relation {
    /// The zeros of each comparison, and then all their seams and poles.
    fn borders(&self) -> Vec<Vec<Box<dyn Field + '_>>> {
        let fields = |program: &Program| match is_stepped(program) {
            true => Vec::new(),
            false => program.parts(Areas::Skip),
        };
        let programs = || self.comparisons.iter().map(|it| &it.formula.program);
        let mut known = HashSet::new();
        let breaks = programs()
            .flat_map(breaks)
            .filter(|it| known.insert(it.steps.clone()));
        let breaks = breaks.flat_map(|it| fields(&it)).collect();
        let groups = programs().map(fields).chain([breaks]);
        groups.map(|group| group as _).collect()
    }

    fn holds(&self, [x, y]: [f64; 2]) -> bool {
        self.clause.holds(&|index| {
            let comparison = &self.comparisons[index];
            let value = comparison.formula.value(x, y);
            match comparison.formula.bounds([x; 2], [y; 2]) {
                // An underflow keeps its sign.
                Some([low, high]) if high - low < 1e-280 => comparison.admits(low + high),
                Some([low, high]) if low <= 0.0 && high >= 0.0 && high - low < NOISE => {
                    comparison.orders[1]
                }
                _ => comparison.admits(value),
            }
        })
    }

    fn holds_on(&self, groups: &[usize], x: [f64; 2], y: [f64; 2]) -> bool {
        self.clause.holds(&|index| {
            let comparison = &self.comparisons[index];
            let (program, area) = (&comparison.formula.program, intervals(x, y));
            let is_traced = groups.contains(&index);
            // A line of zeros may end at a jump or a pole without reaching it.
            if is_traced && !is_broken(program, area) {
                return comparison.orders[1];
            }
            match program.on_seams(area) {
                Some(values) if is_traced && values.abs().low < NOISE => comparison.orders[1],
                Some(values) if values.abs().high < 1e-280 => {
                    comparison.admits(values.low + values.high)
                }
                Some(values) if values.contains(0.0) => comparison.orders[1],
                Some(values) => comparison.admits(values.low),
                None => false,
            }
        })
    }

    fn may_hold(&self, x: [f64; 2], y: [f64; 2]) -> bool {
        self.clause.holds(&|index| {
            let (comparison, [less, equal, greater]) =
                (&self.comparisons[index], self.comparisons[index].orders);
            comparison.formula.bounds(x, y).is_some_and(|[low, high]| {
                less && low < 0.0
                    || greater && high > 0.0
                    || equal && Interval::new(low, high).contains(0.0)
            })
        })
    }

    fn equations(&self) -> Option<Box<dyn Condition + '_>> {
        let is_equation = |index: usize| self.comparisons[index].orders == EQUAL;
        Some(Box::new(Self {
            clause: resting_on(&self.clause, &is_equation)?,
            ..self.clone()
        }))
    }
}

/// The ways for a clause to hold in which one of the chosen comparisons has a part.
fn resting_on(clause: &Clause, is_chosen: &impl Fn(usize) -> bool) -> Option<Clause> {
    let any = |clauses: &[Clause]| {
        let ways = clauses.iter().filter_map(|it| resting_on(it, is_chosen));
        let ways: Vec<_> = ways.collect();
        (!ways.is_empty()).then_some(Clause::Any(ways))
    };
    match clause {
        Clause::One(index) => is_chosen(*index).then(|| clause.clone()),
        Clause::Any(clauses) => any(clauses),
        Clause::All(clauses) => Some(Clause::All(vec![any(clauses)?, clause.clone()])),
    }
}

/// Whether a jump or a pole may pass through a rectangle.
fn is_broken(program: &Program, area: [Interval; 2]) -> bool {
    let mut run = IntervalRun::default();
    program.with_slots(Interval::ZERO, |slots| run.enclose(program, area, slots));
    run.broken != [false; 2]
}

/// Whether a program is constant between its jumps, so that its zeros have no other border.
fn is_stepped(program: &Program) -> bool {
    let mut stepped = Vec::new();
    for &step in &program.steps {
        stepped.push(match step {
            Step::Variable(_) => false,
            Step::Constant(_) => true,
            Step::Unary(Unary::Floor | Unary::Ceil | Unary::Round | Unary::Sign, _) => true,
            Step::Unary(_, a) => stepped[a],
            Step::Binary(_, a, b) => stepped[a] && stepped[b],
        });
    }
    stepped[program.result]
}

/// Programs whose zeros are all the seams and poles of this one.
fn breaks(program: &Program) -> Vec<Program> {
    let mut builder = Builder::resume(program);
    let mut all = Vec::new();
    for &step in &program.steps {
        let (zeros, guard) = breaks_of_step(&mut builder, step);
        all.extend(
            zeros
                .into_iter()
                .map(|it| Program::extract(&builder.steps, it, guard.as_slice())),
        );
    }
    all
}

/// The steps that are zero on the seams and poles of `step`, and one that limits where they count.
fn breaks_of_step(builder: &mut Builder, step: Step) -> (Vec<usize>, Option<usize>) {
    let mut less = |a: usize, level: f64| {
        let level = builder.constant(level);
        builder.binary(Binary::Subtract, a, level)
    };
    let zeros = match step {
        Step::Unary(op @ (Unary::Floor | Unary::Ceil | Unary::Round), a) => {
            let shifted = less(a, seam::levels(op)[0]);
            vec![zero_when_whole(builder, shifted)]
        }
        Step::Unary(Unary::Tan, a) => vec![builder.unary(Unary::Cos, a)],
        Step::Unary(Unary::Ln | Unary::Log10 | Unary::Log2, a) => vec![a],
        Step::Unary(Unary::Atanh, a) => vec![less(a, -1.0), less(a, 1.0)],
        Step::Unary(op, a) => seam::levels(op)
            .iter()
            .map(|&level| less(a, level))
            .collect(),
        Step::Binary(Binary::Divide, _, divisor) => vec![divisor],
        // Where y is zero on a whole area, the angle jumps with the sign of x.
        Step::Binary(Binary::Atan2, y, x) => vec![y, x],
        Step::Binary(Binary::Min | Binary::Max, a, b) => {
            vec![builder.binary(Binary::Subtract, a, b)]
        }
        Step::Binary(Binary::Power, base, exponent) => {
            let depth = builder.unary(Unary::Negate, base);
            let zeros = vec![depth, zero_when_whole(builder, exponent)];
            return (zeros, Some(builder.unary(Unary::Sqrt, depth)));
        }
        _ => Vec::new(),
    };
    (zeros, None)
}

fn zero_when_whole(builder: &mut Builder, a: usize) -> usize {
    let pi = builder.constant(PI);
    let angle = builder.binary(Binary::Multiply, pi, a);
    builder.unary(Unary::Sin, angle)
}
