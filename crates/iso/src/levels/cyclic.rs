//! Levels for values that wrap round.

use std::ops::Range;

use super::{Decimal, Levels, Rule, Scale};
use crate::{Error, MAX_LEVELS};

/// Levels that differ from a whole number of periods by less than this part of one are the same.
const SAME: f64 = 1e-9;

pub(crate) fn check_period(period: f64) -> Result<(), Error> {
    // Within these, sums of a few periods and small parts of one are ordinary numbers.
    if (1e-290..=1e290).contains(&period) {
        return Ok(());
    }
    Err(Error::parameter(
        "the period",
        "positive and finite",
        period,
    ))
}

/// The value that lies whole periods from `z`, from `start` up to but without `start + period`.
#[inline]
pub(crate) fn into_turn(z: f64, start: f64, period: f64) -> f64 {
    let end = start + period;
    if (start..end).contains(&z) || z.is_nan() {
        return z;
    }
    // The remainder is exact, however large the value.
    let rest = z % period;
    let moved = rest - ((rest - start) / period).floor() * period;
    moved.min(end.next_down()).max(start) + 0.0
}

impl Levels {
    /// The ordinary scale for data that fills `range` in the turn from `start` without wrapping,
    /// unless that would miss a level or give one band two names.
    pub(crate) fn resolve_straight(
        &self,
        range: Option<[f64; 2]>,
        start: f64,
        period: f64,
    ) -> Result<Option<Scale>, Error> {
        if let Rule::List(values) = &self.rule {
            let scale = Scale::open(one_turn(values, period), self.ties);
            let is_missed = |&level: &f64| {
                let alias = into_turn(level, start, period);
                alias != level && range.is_some_and(|[min, max]| (min..=max).contains(&alias))
            };
            return Ok((!scale.values.iter().any(is_missed)).then_some(scale));
        }
        let scale = self.resolve(range)?;
        let span = scale.ceiling.zip(scale.floor).map(|(high, low)| high - low);
        let overlaps = span.is_some_and(|span| span > period * (1.0 + SAME));
        Ok((!overlaps).then_some(scale))
    }

    /// The levels of the turn from `start`. `share` tells how much of a turn the data covers.
    pub(crate) fn resolve_cyclic(
        &self,
        start: f64,
        period: f64,
        share: impl FnOnce() -> f64,
    ) -> Result<Scale, Error> {
        let [low, high] = [start, start + period].map(|end| end - SAME * period);
        let multiples = |step: f64| {
            let mut values = self.steps(step, [low, start + period])?.values;
            values.retain(|&level| level < high);
            Ok::<_, Error>((values, Some(step)))
        };
        let (values, interval) = match self.rule {
            Rule::List(ref values) => (one_turn(values, period), None),
            Rule::Interval(step) => multiples(step)?,
            Rule::Count(count) | Rule::Logarithmic(count) => {
                // Half the limit leaves room for rounding the step down.
                let parts = (count as f64 / share()).min((MAX_LEVELS / 2) as f64);
                match round_divisor(period, parts) {
                    Some(step) => multiples(step)?,
                    // As in radians, the steps are then those that are round in degrees.
                    None => {
                        let parts = round_divisor(360.0, parts).map_or(parts, |step| 360.0 / step);
                        let (parts, offset) = (parts.round() as i32, self.offset % period);
                        let level = |k| offset + period * (f64::from(k) / f64::from(parts));
                        let all = (-2 * parts..=2 * parts).map(level);
                        let within = all.filter(|level| (low..high).contains(level));
                        (within.collect(), Some(period / f64::from(parts)))
                    }
                }
            }
        };
        let scale = Scale::open(values, self.ties);
        Ok(Scale {
            interval,
            ceiling: scale.values.first().map(|&first| next_turn(first, period)),
            period: Some(period),
            ..scale
        })
    }
}

/// A level one period on, as its decimal value.
fn next_turn(level: f64, period: f64) -> f64 {
    let sum = Decimal::of(level).plus_multiple(1, Decimal::of(period));
    sum.unwrap_or(level + period)
}

/// Listed levels within a period of the lowest, without those that come round to another.
fn one_turn(listed: &[f64], period: f64) -> Vec<f64> {
    let lowest = listed.iter().copied().fold(f64::INFINITY, f64::min);
    // Much farther out, a turn would have too few numbers in it.
    let start = if lowest.abs() < 1e6 * period {
        lowest
    } else {
        0.0
    };
    let (near, end) = (SAME * period, start + period * (1.0 - SAME));
    let (mut kept, beyond): (Vec<f64>, Vec<f64>) = listed
        .iter()
        .partition(|&level| (start..end).contains(level));
    kept.sort_by(f64::total_cmp);
    for level in beyond {
        let moved = into_turn(level, start - near, period);
        let place = kept.partition_point(|&other| other < moved - near);
        if kept.get(place).is_none_or(|&other| other > moved + near) {
            kept.insert(place, moved);
        }
    }
    kept
}

/// The round step that cuts a period into equal parts, nearest `parts` in number, if any is near.
fn round_divisor(period: f64, parts: f64) -> Option<f64> {
    let decade = (period / parts).log10().floor() as i32;
    let steps = (decade - 2..=decade).flat_map(|exponent| {
        let step = move |digits| Decimal { digits, exponent }.value();
        // Steps such as 15, 30 and 45 are round only as large parts of a turn.
        let coarse = [12, 15, 18, 30, 45, 60, 90].map(step).into_iter();
        let coarse = coarse.filter(move |step| period / step < 24.5 && period / step > 0.5);
        let is_natural = move |step: &f64| 24.0 % (period / step).round() == 0.0;
        [10, 20, 25, 50]
            .map(step)
            .into_iter()
            .chain(coarse.filter(is_natural))
    });
    let divides = |step: &f64| ((period / step).round() * step - period).abs() < SAME * period;
    let miss = |step: &f64| (period / step / parts).ln().abs();
    let best = steps
        .filter(divides)
        .min_by(|a, b| miss(a).total_cmp(&miss(b)));
    best.filter(|step| miss(step) < 1.5_f64.ln())
}

impl Scale {
    /// The band on the low side of a level.
    pub fn band_below(&self, level: usize) -> usize {
        match self.period {
            Some(_) if level == 0 => self.values.len(),
            _ => level,
        }
    }

    /// The levels whose lines border a run of bands, below and above.
    pub fn levels_around(&self, bands: Range<usize>) -> [Option<usize>; 2] {
        let (below, count) = (bands.start.checked_sub(1), self.values.len());
        match self.period {
            None => [below, (bands.end <= count).then(|| bands.end - 1)],
            // Band 0 is empty, and a whole turn has no border.
            Some(_) if bands.start == 0 || bands.len() == count => [None; 2],
            Some(_) => [below, Some((bands.end - 1) % count)],
        }
    }

    /// Whether values rise from band `other` to `band`. Cyclic ones go the short way round.
    pub fn is_higher(&self, band: usize, other: usize) -> bool {
        let middle = |band| self.band(band).into_iter().flatten().sum::<f64>() / 2.0;
        let wraps = |period: f64| (middle(band) - middle(other)).abs() > period / 2.0;
        (band > other) != self.period.is_some_and(wraps)
    }
}
