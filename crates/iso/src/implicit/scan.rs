//! Finds every zero on a segment parallel to an axis.

use super::probe::{Area, Probe, Stop, oriented};
use super::root::{self, Reading};
use super::{DEFAULT_TOLERANCE, Expansion, Verdict};
use crate::Point;

/// The most examinations within one tolerance. A double root takes about a quarter of this.
const CROWD: u32 = 800;

/// So many zeros in a row, less than the default tolerance apart, are not worth tracing.
const THRONG: usize = 24;

/// After so many examinations within one tolerance, a Taylor form is worth its cost.
const DELAY: u32 = 4;

/// A point where the curve meets a segment.
#[derive(Debug, Clone, Copy)]
pub(super) struct Crossing {
    pub point: Point,
    /// The function is zero here, but has the same sign on either side.
    pub touches: bool,
    /// The slope vanishes too, as it does wherever a smooth function touches.
    pub is_multiple: bool,
}

/// The crossings on `segment`, in order.
pub(super) fn scan(
    probe: &mut Probe<'_>,
    segment: Area,
    axis: usize,
) -> Result<Vec<Crossing>, Stop> {
    let mut scan = Scan {
        probe,
        axis,
        across: segment[1 - axis][0],
        zeros: Vec::new(),
    };
    let (unit, floor) = (scan.probe.scales.unit[axis], scan.probe.scales.floor[axis]);
    let (mut crowd_start, mut crowd) = (f64::NEG_INFINITY, 0);
    // The stretches still to do, from left to right, are those up to each of these ends.
    let (mut low, mut ends) = (segment[axis][0], vec![segment[axis][1]]);
    while let Some(&high) = ends.last() {
        if low > crowd_start + unit {
            (crowd_start, crowd) = (low, 0);
        }
        crowd += 1;
        let is_stuck = |slopes: [[f64; 2]; 2]| crowd > DELAY && !is_one_sided(slopes[axis]);
        let (verdict, expansion) = scan.probe.look(scan.area(low, high), is_stuck)?;
        match verdict {
            // Where the function is defined, only an overflow leaves it without a value.
            Verdict::Continuous { slopes }
                if expansion.is_none() && is_stuck(slopes) && scan.sample(low).value.is_nan() =>
            {
                return Err(Stop::Crowded);
            }
            Verdict::NoZero => {}
            Verdict::Continuous { slopes } if is_one_sided(slopes[axis]) => {
                let ends = match expansion.and_then(|it| scan.bracket([low, high], &it)) {
                    Some(ends) => ends,
                    None => [low, high].map(|at| scan.sample(at)),
                };
                if ends.iter().any(|end| end.value.is_nan()) {
                    return Err(Stop::Crowded);
                }
                scan.simple_zero(ends)?
            }
            Verdict::Zero => scan.unresolved(low, high, high - low <= unit)?,
            verdict if high - low <= floor => {
                scan.unresolved(low, high, matches!(verdict, Verdict::Continuous { .. }))?;
            }
            Verdict::Break { .. } | Verdict::Edge { .. }
                if scan.probe.has_guessed && high - low <= unit / 16.0 =>
            {
                scan.unresolved(low, high, false)?
            }
            _ if crowd > CROWD && high - low <= unit => return Err(Stop::Crowded),
            _ => {
                ends.push(low + 0.4937 * (high - low));
                continue;
            }
        }
        if scan.is_thronged() {
            return Err(Stop::Crowded);
        }
        low = high;
        ends.pop();
    }
    let crossing = |zero: &Zero| Crossing {
        point: oriented(axis, zero.at, scan.across),
        touches: !zero.changes_sign,
        is_multiple: !zero.changes_sign || zero.blur > 0.0,
    };
    Ok(scan.zeros.iter().map(crossing).collect())
}

pub(super) fn is_one_sided([low, high]: [f64; 2]) -> bool {
    low > 0.0 || high < 0.0
}

struct Scan<'a, 'b> {
    probe: &'a mut Probe<'b>,
    axis: usize,
    across: f64,
    zeros: Vec<Zero>,
}

struct Zero {
    at: f64,
    /// The length over which rounding blurs it.
    blur: f64,
    changes_sign: bool,
}

impl Scan<'_, '_> {
    fn area(&self, low: f64, high: f64) -> Area {
        oriented(self.axis, [low, high], [self.across; 2])
    }

    fn is_thronged(&self) -> bool {
        let Some([first, .., last]) = self.zeros.last_chunk::<THRONG>() else {
            return false;
        };
        let (scales, axis) = (self.probe.scales, self.axis);
        let [low, high] = scales.window[axis];
        let spacing = scales.unit[axis].min(DEFAULT_TOLERANCE * (high - low));
        last.at - first.at < THRONG as f64 * spacing
    }

    fn sample(&self, at: f64) -> Reading {
        Reading {
            at,
            value: self.probe.value(oriented(self.axis, at, self.across)),
        }
    }

    /// Samples around the zero of a monotonic stretch, if it has one, by a step of Newton's method.
    fn bracket(&self, [low, high]: [f64; 2], expansion: &Expansion) -> Option<[Reading; 2]> {
        let [value, slope] =
            [expansion.value, expansion.slopes[self.axis]].map(|[a, b]| a.midpoint(b));
        let at = low.midpoint(high);
        let end = if (value > 0.0) == (slope > 0.0) {
            low
        } else {
            high
        };
        let guess = self.sample((at - 1.05 * value / slope).clamp(low, high));
        let is_sure = is_one_sided(expansion.value) && is_one_sided(expansion.slopes[self.axis]);
        is_sure.then(
            || match guess.side() == Some(value > 0.0) && guess.at != end {
                true => [guess, self.sample(end)],
                false => [guess, Reading { at, value }],
            },
        )
    }

    /// Looks on a stretch where the function only rises or only falls.
    fn simple_zero(&mut self, [low, high]: [Reading; 2]) -> Result<(), Stop> {
        if let Some(at) = root::solve(|at| self.sample(at).value, low, high) {
            let point = oriented(self.axis, at, self.across);
            if !(self.probe.has_guessed && self.probe.is_indeterminate(point)) {
                self.add(Zero {
                    at,
                    blur: 0.0,
                    changes_sign: true,
                });
            }
            self.probe.charge(4)?;
        }
        Ok(())
    }

    /// Looks by signs alone on a stretch where intervals have no more to say.
    fn unresolved(&mut self, low: f64, high: f64, is_zero: bool) -> Result<(), Stop> {
        let area = self.area(low, high);
        let simplest = self.sample(root::simplest(area)[self.axis]);
        let stops = [self.sample(low), simplest, self.sample(high)];
        let is_exact = high - low <= self.probe.scales.floor[self.axis] && simplest.value == 0.0;
        let blur = if is_zero || is_exact { high - low } else { 0.0 };
        let mut is_found = false;
        for pair in stops.windows(2) {
            if let Some(at) = self.change_of_sign(pair[0], pair[1])? {
                self.add(Zero {
                    at,
                    blur,
                    changes_sign: true,
                });
                is_found = true;
            }
        }
        let point = oriented(self.axis, simplest.at, self.across);
        if !is_found && (is_zero || is_exact) && !self.probe.borders_zeros(point) {
            self.add(Zero {
                at: simplest.at,
                blur,
                changes_sign: false,
            });
        }
        Ok(())
    }

    /// Halves down to neighbouring numbers, staying where the function is defined, and accepts
    /// the change of sign there unless it is a jump.
    fn change_of_sign(&mut self, mut low: Reading, mut high: Reading) -> Result<Option<f64>, Stop> {
        if low.side() == high.side() {
            return Ok(None);
        }
        self.probe.charge(12)?;
        let largest = low.value.abs().max(high.value.abs());
        while let Some(at) = root::between(low.at, high.at) {
            let middle = self.sample(at);
            let keeps_high = match low.side() {
                Some(_) => middle.side() == low.side(),
                None => middle.side() != high.side(),
            };
            *(if keeps_high { &mut low } else { &mut high }) = middle;
        }
        let best = low.nearer_zero(high);
        let is_jump = match self.probe.examine(self.area(low.at, high.at))? {
            _ if self.probe.has_guessed => (high.value - low.value).abs() > largest / 64.0,
            // Within rounding of a break, a line may cross the curve in the ordinary way.
            Verdict::Break { .. } => (high.value - low.value).abs() >= largest / 4.0,
            Verdict::NoZero => best.value != 0.0,
            _ => false,
        };
        Ok((low.side().is_some() && high.side().is_some() && !is_jump).then_some(best.at))
    }

    /// Zeros within each other's blur are one, which changes sign if an odd number of them do.
    fn add(&mut self, zero: Zero) {
        let unit = self.probe.scales.unit[self.axis];
        match self.zeros.last_mut() {
            Some(last) if zero.at - last.at <= (16.0 * last.blur.max(zero.blur)).min(unit) => {
                last.changes_sign ^= zero.changes_sign;
                last.blur = last.blur.max(zero.blur);
                if zero.changes_sign {
                    last.at = zero.at;
                }
            }
            _ => self.zeros.push(zero),
        }
    }
}
