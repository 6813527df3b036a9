//! Finds the samples of a grid between which a formula has a pole or a jump.

use std::ops::Range;

use crate::Formula;
use crate::interval::Interval;
use crate::interval_run::IntervalRun;

/// A break is located to this part of the way between two samples. Much nearer to a removable 0/0,
/// rounding would hide everything.
const NARROWEST: f64 = 1.0 / 4096.0;

/// How many stretches are examined between two samples.
const ALLOWANCE: usize = 200;

impl Formula {
    /// Sets to NaN the nearer of any two neighbouring `samples` that have a pole or a jump between
    /// them, so that no contour is drawn across it. Returns how many it has set.
    ///
    /// The samples lie row after row, at each of `x` for each of `y`. A removable 0/0 is no break.
    pub fn blank_breaks(&self, x: &[f64], y: &[f64], samples: &mut [f64]) -> usize {
        let (axes, mut blanks) = ([x, y], Vec::new());
        let mut pending = vec![[0..x.len(), 0..y.len()]];
        // Each sample of a block answers for the ways to the next column and the next row.
        while let Some(block) = pending.pop() {
            let ends = |k: usize| [block[k].start, block[k].end.min(axes[k].len() - 1)];
            if block.iter().any(Range::is_empty)
                || !self.may_break([0, 1].map(|k| ends(k).map(|it| axes[k][it])))
            {
                continue;
            }
            let axis = usize::from(block[1].len() > block[0].len());
            if block[axis].len() > 1 {
                let (mut lower, mut upper) = (block.clone(), block.clone());
                let middle = block[axis].start.midpoint(block[axis].end);
                (lower[axis].end, upper[axis].start) = (middle, middle);
                pending.extend([lower, upper]);
                continue;
            }
            let ([column, right], [row, above]) = (ends(0), ends(1));
            for places in [
                [[column, row], [right, row]],
                [[column, row], [column, above]],
            ] {
                let indices = places.map(|[column, row]| row * x.len() + column);
                let has_value = |&index: &usize| samples.get(index).is_some_and(|it| !it.is_nan());
                if indices[0] != indices[1] && indices.iter().all(has_value) {
                    let part = self.break_between(places.map(|[column, row]| [x[column], y[row]]));
                    blanks.extend(part.map(|part| indices[usize::from(part > 0.5)]));
                }
            }
        }
        blanks.sort_unstable();
        blanks.dedup();
        blanks.iter().for_each(|&index| samples[index] = f64::NAN);
        blanks.len()
    }

    fn may_break(&self, area: [[f64; 2]; 2]) -> bool {
        let area = area.map(|[a, b]| Interval::new(a.min(b), a.max(b)));
        let mut run = IntervalRun::default();
        let enclose = |slots: &mut [Interval]| run.enclose(&self.program, area, slots);
        self.program.with_slots(Interval::ZERO, enclose).is_some() && run.broken != [false; 2]
    }

    /// How far along the way from one point to another a break lies.
    fn break_between(&self, [from, to]: [[f64; 2]; 2]) -> Option<f64> {
        let point = |part: f64| [0, 1].map(|k| from[k] + part * (to[k] - from[k]));
        let value = |part: f64| self.program.value(point(part));
        let mut pending = vec![[0.0, 1.0]];
        for _ in 0..ALLOWANCE {
            let [low, high]: [f64; 2] = pending.pop()?;
            let ends = [point(low), if high == 1.0 { to } else { point(high) }];
            if !self.may_break([0, 1].map(|k| ends.map(|end| end[k]))) {
                continue;
            }
            let middle = low.midpoint(high);
            if high - low > NARROWEST {
                pending.extend([[middle, high], [low, middle]]);
                continue;
            }
            // Where the formula is continuous, even as a root is, its values draw together.
            let places =
                |reach: f64| [-2.9, -1.0, 1.3, 3.7].map(|it| middle + it * reach * NARROWEST);
            let spread = |reach: f64| {
                let values = places(reach).map(value).into_iter();
                values.clone().fold(f64::NAN, f64::max) - values.fold(f64::NAN, f64::min)
            };
            let bounds = places(1.0)
                .map(point)
                .map(|[x, y]| self.bounds([x; 2], [y; 2]));
            let noise: f64 = bounds
                .into_iter()
                .flatten()
                .map(|[low, high]| high - low)
                .sum();
            if spread(1.0) > noise.max(0.4 * spread(64.0)) {
                return Some(middle);
            }
        }
        None
    }
}
