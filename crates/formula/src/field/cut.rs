//! A rectangle that one seam cuts in two, with a smooth formula for each side and for the seam.
//!
//! Where a formula is zero all along a seam, no subdivision would ever clear the rectangles on it.
//! But a smooth formula that is zero at two arbitrary points of the seam is taken to be zero all
//! along it, and if it is also monotonic across the seam, it has no other zero.

use super::slopes;
use crate::interval::Interval;
use crate::interval_run::IntervalRun;
use crate::operation::{Binary, Unary};
use crate::program::{Program, Step};
use crate::seam::{self, Gauge, Passing};

type Area = [Interval; 2];

/// Where the seam is sampled, as parts of the rectangle's side.
const PLACES: [f64; 2] = [0.213_7, 0.829_3];

/// One step's seam.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Strand {
    pub step: usize,
    pub gauge: Gauge,
    pub level: f64,
}

/// What a formula does on one side of a seam.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Side {
    /// It has no zero, or no value.
    Clear,
    /// It tends to zero at the seam, and nowhere else.
    Vanishing {
        rises: bool,
    },
    /// It is zero throughout.
    Flat,
    Unknown,
}

pub(super) struct Cut<'a> {
    program: &'a Program,
    area: Area,
    /// The axis along which every line meets the seam once.
    axis: usize,
    /// The `area`, lengthened along the axis until it holds all those meetings.
    reach: Area,
    /// The steps that share the seam, each with whether its gauge rises along the axis.
    strands: Vec<(Strand, bool)>,
    /// Two specks on the seam.
    samples: [Area; 2],
    /// Those of the first strand's gauge.
    pub slopes: [Interval; 2],
}

impl<'a> Cut<'a> {
    /// `None` unless the rectangle has one seam, which runs smoothly across it.
    pub fn across(program: &'a Program, area: Area) -> Option<Self> {
        let (strands, near) = survey(program, area)?;
        let (leader, [(values, slopes), ..]) = (*strands.first()?, &near[..]) else {
            return None;
        };
        let least = slopes.map(|slope| slope.abs().low);
        let axis = usize::from(least[1] > least[0]);
        let offsets = *values - Interval::point(leader.level);
        let moves = -offsets.divide(slopes[axis]) * Interval::point(1.5);
        let mut reach = area;
        reach[axis] = area[axis] + moves;
        if least[axis] == 0.0 || !reach[axis].width().is_finite() {
            return None;
        }
        let (_, far) = survey(program, reach).filter(|(far, _)| *far == strands)?;
        let is_crossed = far.iter().all(|(_, slopes)| !slopes[axis].contains(0.0));
        if !is_crossed || 1.5 * far[0].1[axis].abs().low < least[axis] {
            return None;
        }
        let sample = |place: f64| {
            let speck = speck_on(program, leader, reach, axis, place)?;
            // Seams that only run near each other are not one.
            let is_shared = strands.len() == 1 || survey(program, speck)?.0 == strands;
            is_shared.then_some(speck)
        };
        let samples = [sample(PLACES[0])?, sample(PLACES[1])?];
        let rises = far.iter().map(|(_, slopes)| slopes[axis].low > 0.0);
        Some(Self {
            program,
            area,
            axis,
            reach,
            strands: strands.iter().copied().zip(rises).collect(),
            samples,
            slopes: *slopes,
        })
    }

    /// The first step that has the seam.
    pub fn leader(&self) -> Strand {
        self.strands[0].0
    }

    /// Whether the formula may be zero anywhere on the seam.
    pub fn may_vanish(&self) -> bool {
        self.on_seam().may_be_zero(self.area)
    }

    /// Whether the formula is zero all along the seam.
    pub fn is_solution(&self) -> bool {
        let is_zero = |cut: &Cut<'_>| {
            let on_seam = cut.on_seam();
            cut.samples.iter().all(|&it| on_seam.may_be_zero(it))
        };
        if !is_zero(self) {
            return false;
        }
        // Around an isolated zero, a short stretch is zero as far as rounding can tell.
        let (mut area, run) = (self.area, 1 - self.axis);
        for _ in (0..10).filter(|_| self.area[run].width() > 0.0) {
            area[run] = area[run] + Interval::UNIT * Interval::point(16.0 * area[run].width());
            match Cut::across(self.program, area) {
                Some(longer) if !is_zero(&longer) => return false,
                Some(_) => {}
                None => break,
            }
        }
        true
    }

    /// What the formula does before the seam, and after it.
    pub fn sides(&self) -> [Side; 2] {
        [false, true].map(|is_after| self.side(is_after).unwrap_or(Side::Clear))
    }

    fn on_seam(&self) -> Program {
        pinned(self.program, self.strands.iter().map(|it| it.0))
    }

    /// `None` if the formula has no zero on that side.
    fn side(&self, is_after: bool) -> Option<Side> {
        let (mut smooth, mut run) = (self.program.clone(), IntervalRun::default());
        for &(strand, rises) in &self.strands {
            let (step, is_above) = (&mut smooth.steps[strand.step], rises == is_after);
            *step = beside(*step, strand, is_above)?;
            if matches!(step, Step::Binary(Binary::Atan2, ..)) {
                run.sides |= u32::from(is_above) << run.decided.min(31);
                run.decided += 1;
            }
        }
        smooth.with_slots(Interval::ZERO, |slots| {
            let values = |area: Area, slots: &mut [Interval]| {
                let values = run.clone().enclose(&smooth, area, slots);
                values.filter(|values| values.contains(0.0))
            };
            values(self.area, slots)?;
            // This is exact where a speck is not, as under a root. But it would close an angle's cut.
            let is_exact =
                |it: &Strand| !matches!(smooth.steps[it.step], Step::Binary(Binary::Atan2, ..));
            let limit = pinned(&smooth, self.strands.iter().map(|it| it.0).filter(is_exact));
            let mut is_zero = |speck: &Area| {
                let values = run.clone().enclose(&limit, *speck, slots);
                values.is_some_and(|values| values.contains(0.0))
            };
            let vanishes = self.samples.iter().all(&mut is_zero);
            values(self.reach, slots)?;
            let slopes = slopes::of(&smooth, slots);
            // A slope that may be zero leaves open whether the formula ever leaves zero.
            let mut stays_zero = || {
                let (mut far, ends) = (self.samples[0], self.reach[self.axis]);
                far[self.axis] = Interval::point(if is_after { ends.high } else { ends.low });
                values(far, slots).is_some()
            };
            Some(match slopes[self.axis] {
                slope if vanishes && slope.abs().high < 1e-14 => Side::Flat,
                slope if vanishes && slope.contains(0.0) && stays_zero() => Side::Unknown,
                slope if vanishes && slope.signs() != [true; 2] => Side::Vanishing {
                    rises: slope.high > 0.0,
                },
                _ => Side::Unknown,
            })
        })
    }
}

/// The program that has the same values on the seams of some strands.
pub(super) fn pinned(program: &Program, strands: impl Iterator<Item = Strand>) -> Program {
    let mut pinned = program.clone();
    for Strand { step, gauge, level } in strands {
        match gauge.minus {
            None => pinned.steps[gauge.plus] = Step::Constant(level.to_bits()),
            Some(_) => pinned.steps[step] = copy_of(gauge.plus),
        }
    }
    pinned
}

fn copy_of(step: usize) -> Step {
    Step::Binary(Binary::Max, step, step)
}

/// What a step is where its gauge is above its level, or below; `None` if it has no value there.
fn beside(step: Step, Strand { gauge, level, .. }: Strand, is_above: bool) -> Option<Step> {
    let near = level + if is_above { 0.25 } else { -0.25 };
    match step {
        Step::Unary(op @ (Unary::Floor | Unary::Ceil | Unary::Round | Unary::Sign), _) => {
            Some(Step::Constant(op.apply(near).to_bits()))
        }
        Step::Unary(Unary::Abs, a) if is_above => Some(copy_of(a)),
        Step::Unary(Unary::Abs, a) => Some(Step::Unary(Unary::Negate, a)),
        Step::Unary(op, _) => (!op.apply(near).is_nan()).then_some(step),
        Step::Binary(op @ (Binary::Min | Binary::Max), a, b) => {
            Some(copy_of(if is_above == (op == Binary::Max) {
                a
            } else {
                b
            }))
        }
        Step::Binary(Binary::Power, base, _) => (is_above && gauge.plus == base).then_some(step),
        _ => Some(step),
    }
}

/// The values and the slopes of a gauge.
type Readings = (Interval, [Interval; 2]);

/// The seams in a rectangle and their gauges' readings, unless a step has several or a pole.
fn survey(program: &Program, area: Area) -> Option<(Vec<Strand>, Vec<Readings>)> {
    program.with_slots(Interval::ZERO, |values| {
        IntervalRun::default().enclose(program, area, values)?;
        let mut strands = Vec::new();
        for (step, &kind) in program.steps.iter().enumerate() {
            match seam::passing(kind, values) {
                Passing::None => {}
                Passing::One(gauge, level) => strands.push(Strand { step, gauge, level }),
                Passing::Several | Passing::Pole => return None,
            }
        }
        let steps = strands.last()?.step;
        let readings = slopes::of_steps(program, values, [0, 1], steps, |slopes| {
            let read = |&Strand { gauge, .. }: &Strand| {
                let slope = |k: usize| gauge.read(|step| slopes[step][k]);
                (gauge.read(|step| values[step]), [slope(0), slope(1)])
            };
            strands.iter().map(read).collect()
        });
        Some((strands, readings))
    })
}

/// A stretch of a few ulps along `axis` in which a seam crosses `area`, by the Illinois method.
fn speck_on(
    program: &Program,
    strand: Strand,
    mut area: Area,
    axis: usize,
    place: f64,
) -> Option<Area> {
    let mut point = area.map(|side| side.low + place * side.width());
    area[1 - axis] = Interval::point(point[1 - axis]);
    let mut offset = |at: f64| {
        point[axis] = at;
        (at, program.gauge_at(strand.gauge, point) - strand.level)
    };
    let (mut old, mut new) = (offset(area[axis].low), offset(area[axis].high));
    let blur = 8.0 * f64::EPSILON * area[axis].abs().high;
    for _ in 0..40 {
        let next = offset(new.0 - new.1 * ((new.0 - old.0) / (new.1 - old.1)));
        if next.1 == 0.0 || (next.0 - new.0).abs() <= blur {
            area[axis] = Interval::new(next.0 - blur, next.0 + blur);
            return Some(area);
        }
        old = match next.1 * new.1 < 0.0 {
            true => new,
            false => (old.0, old.1 / 2.0),
        };
        new = next;
    }
    None
}
