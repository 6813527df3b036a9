//! Which levels to trace, and on which side of a level an equal sample lies.

mod cyclic;

pub(crate) use cyclic::{check_period, into_turn};

use crate::{Error, MAX_LEVELS};

/// The side on which a sample that equals a level is counted.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
#[non_exhaustive]
pub enum Ties {
    /// A sample is above a level when `z > level`, so a band is `(min, max]`.
    #[default]
    Below,
    /// A sample is above a level when `z >= level`, so a band is `[min, max)`.
    Above,
}

impl Ties {
    #[inline]
    pub(crate) fn is_above(self, z: f64, level: f64) -> bool {
        match self {
            Self::Below => z > level,
            Self::Above => z >= level,
        }
    }
}

/// The levels to trace: a list, an interval or a count of round values.
///
/// The default is about a dozen round values. Bad numbers are reported when the levels are used.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Levels {
    #[cfg_attr(feature = "serde", serde(flatten))]
    rule: Rule,
    #[cfg_attr(feature = "serde", serde(default))]
    offset: f64,
    #[cfg_attr(feature = "serde", serde(default))]
    ties: Ties,
    #[cfg_attr(
        feature = "serde",
        serde(default, skip_serializing_if = "Option::is_none")
    )]
    period: Option<f64>,
}

#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "snake_case"))]
enum Rule {
    List(Vec<f64>),
    Interval(f64),
    Count(usize),
    Logarithmic(usize),
}

impl Default for Levels {
    fn default() -> Self {
        Self::count(12)
    }
}

impl Levels {
    fn new(rule: Rule) -> Self {
        Self {
            rule,
            offset: 0.0,
            ties: Ties::default(),
            period: None,
        }
    }

    /// These levels, in any order. The two outer bands are open-ended.
    pub fn list(levels: impl IntoIterator<Item = f64>) -> Self {
        Self::new(Rule::List(levels.into_iter().collect()))
    }

    /// Every multiple of `interval` within the data, each the `f64` nearest its decimal value.
    pub fn interval(interval: f64) -> Self {
        Self::new(Rule::Interval(interval))
    }

    /// About `count` levels, at an interval of 1, 2, 2.5 or 5 times a power of ten.
    pub fn count(count: usize) -> Self {
        Self::new(Rule::Count(count))
    }

    /// About `count` round levels that grow by ratios (1, 2, 5, 10 or 1, 10, 100), from the
    /// highest sample down towards the lowest, or down `count` levels where that is not positive.
    pub fn logarithmic(count: usize) -> Self {
        Self::new(Rule::Logarithmic(count))
    }

    /// Shifts the levels of an interval or a count, so that they pass through `offset`.
    #[must_use]
    pub fn with_offset(self, offset: f64) -> Self {
        Self { offset, ..self }
    }

    /// Chooses the side on which samples equal to a level lie.
    #[must_use]
    pub fn with_ties(self, ties: Ties) -> Self {
        Self { ties, ..self }
    }

    /// Declares that values wrap round after `period`, as directions and phases do.
    ///
    /// Between neighbouring samples they then go the short way round, and the levels are those of
    /// one turn: from 0, or from minus half the period if the samples fit that better. Listed levels
    /// keep their numbers, as far as those lie within a period of the lowest. Data that nowhere
    /// wraps gives the same contours as without a period. See [`Contours::period`].
    ///
    /// ```
    /// use epure_iso::{Grid, Levels};
    ///
    /// let wind = Grid::new(&[350, 10, 350, 10], 2, 2)?;
    /// let contours = wind.contours(&Levels::interval(30.0).with_period(360.0))?;
    /// assert!(contours.lines().iter().map(|line| line.level()).eq([0.0]));
    /// assert!(contours.bands().iter().map(|band| band.max()).eq([Some(30.0), Some(360.0)]));
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    ///
    /// [`Contours::period`]: crate::Contours::period
    #[must_use]
    pub fn with_period(self, period: impl Into<Option<f64>>) -> Self {
        Self {
            period: period.into(),
            ..self
        }
    }

    /// The period after which values wrap round, if they do.
    pub fn period(&self) -> Option<f64> {
        self.period
    }

    /// Whether the levels can be chosen only once the range of all the data is known.
    pub fn needs_range(&self) -> bool {
        matches!(self.rule, Rule::Count(_) | Rule::Logarithmic(_))
    }

    /// The same levels as an interval or a list, fixed for data from `min` to `max`.
    ///
    /// # Errors
    /// As [`values`](Self::values).
    pub fn for_range(&self, min: f64, max: f64) -> Result<Self, Error> {
        let scale = self.resolve(Some([min, max]))?;
        let rule = scale
            .interval
            .map_or(Rule::List(scale.values), Rule::Interval);
        Ok(Self { rule, ..*self })
    }

    /// The levels, ascending, that data from `min` to `max` would be traced at, if it does not
    /// wrap round.
    ///
    /// # Errors
    /// If a number is not finite, an interval or count is not positive, or there would be more
    /// than [`MAX_LEVELS`] levels.
    pub fn values(&self, min: f64, max: f64) -> Result<Vec<f64>, Error> {
        Ok(self.resolve(Some([min, max]))?.values)
    }

    pub(crate) fn refuse_period(&self, what: &'static str) -> Result<(), Error> {
        self.period
            .map_or(Ok(()), |_| Err(Error::Periodic { what }))
    }

    /// Whether [`resolve`](Self::resolve) ignores the range.
    pub(crate) fn is_list(&self) -> bool {
        matches!(self.rule, Rule::List(_))
    }

    /// Fixes the levels for data whose lowest and highest values are `range` (`None`: no data).
    pub(crate) fn resolve(&self, range: Option<[f64; 2]>) -> Result<Scale, Error> {
        self.check()?;
        if let Some(&bad) = range.iter().flatten().find(|z| !z.is_finite()) {
            return Err(Error::parameter("the range of the data", "finite", bad));
        }
        let range = range.map(|[a, b]| [a.min(b), a.max(b)]);
        match (&self.rule, range) {
            (Rule::List(values), _) => Ok(Scale::open(values.clone(), self.ties)),
            (_, None) => Ok(Scale::open(Vec::new(), self.ties)),
            (&Rule::Interval(interval), Some(range)) => self.steps(interval, range),
            (&Rule::Count(count), Some(range)) => self.steps(round_interval(count, range), range),
            (&Rule::Logarithmic(count), Some(range)) => self.ratios(count, range),
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.period.map_or(Ok(()), check_period)?;
        if matches!(self.rule, Rule::Logarithmic(_)) {
            self.refuse_period("logarithmic levels")?;
        }
        if !self.offset.is_finite() {
            return Err(Error::parameter("the offset", "finite", self.offset));
        }
        let count = match self.rule {
            Rule::List(ref values) => match values.iter().find(|level| !level.is_finite()) {
                Some(&bad) => return Err(Error::parameter("a level", "finite", bad)),
                None => values.len(),
            },
            Rule::Interval(interval) if interval.is_finite() && interval > 0.0 => 0,
            Rule::Interval(bad) => {
                return Err(Error::parameter("the interval", "positive and finite", bad));
            }
            Rule::Count(0) | Rule::Logarithmic(0) => {
                return Err(Error::parameter("the count of levels", "at least 1", 0.0));
            }
            Rule::Count(count) | Rule::Logarithmic(count) => count,
        };
        if count > MAX_LEVELS {
            return Err(Error::Limit {
                what: "the number of levels",
                limit: MAX_LEVELS,
            });
        }
        Ok(())
    }

    fn steps(&self, interval: f64, [min, max]: [f64; 2]) -> Result<Scale, Error> {
        let too_many = || Error::TooManyLevels {
            interval,
            extreme: shortest(if min.abs() > max.abs() { min } else { max }),
        };
        let position = |z: f64| z / interval - self.offset / interval;
        let (first, last) = (position(min).floor(), position(max).ceil());
        if !(last - first).is_finite() || last - first > (MAX_LEVELS + 2) as f64 {
            return Err(too_many());
        }
        // Two more at each end absorb the rounding of the divisions.
        let steps = (first as i128).saturating_sub(2)..=(last as i128).saturating_add(2);
        let (step, origin) = (Decimal::of(interval), Decimal::of(self.offset));
        let level = |k: i128| {
            origin
                .plus_multiple(k, step)
                .unwrap_or(k as f64 * interval + self.offset)
        };
        let scale = Scale::within(steps.map(level).collect(), [min, max], self.ties);
        if scale.values.len() > MAX_LEVELS {
            return Err(too_many());
        }
        Ok(Scale {
            interval: Some(interval),
            ..scale
        })
    }

    fn ratios(&self, count: usize, [min, max]: [f64; 2]) -> Result<Scale, Error> {
        if max <= 0.0 {
            let expected = "positive for logarithmic levels";
            return Err(Error::parameter("the highest value", expected, max));
        }
        let top = max.log10().ceil() as i32 + 1;
        let series = |digits: &[i128], decades: i32| {
            let exponents = (-324 / decades..=top / decades + 1).map(|k| k * decades);
            let all = exponents.flat_map(|exponent| {
                digits
                    .iter()
                    .map(move |&digits| Decimal { digits, exponent }.value())
            });
            Scale::within(all.filter(|&z| z > 0.0).collect(), [min, max], self.ties)
        };
        if min <= 0.0 {
            let mut scale = series(&[1, 3], 1);
            scale
                .values
                .drain(..scale.values.len().saturating_sub(count));
            return Ok(scale);
        }
        let fine: [&[i128]; 4] = [&[1], &[1, 3], &[1, 2, 5], &[1, 2, 3, 4, 5, 6, 7, 8, 9]];
        let coarse = [50, 20, 10, 5, 3, 2].map(|decades| series(&[1], decades));
        let candidates = coarse
            .into_iter()
            .chain(fine.map(|digits| series(digits, 1)));
        match candidates.min_by_key(|scale| scale.values.len().abs_diff(count)) {
            Some(scale) if scale.values.len() >= count.min(2) => Ok(scale),
            // Within so narrow a range, equal ratios are equal steps.
            _ => self.steps(round_interval(count, [min, max]), [min, max]),
        }
    }
}

/// The round interval whose number of multiples within the range is nearest `count`.
fn round_interval(count: usize, [min, max]: [f64; 2]) -> f64 {
    let ideal = if min < max {
        (max / count as f64 - min / count as f64).clamp(1e-320, 1e307)
    } else if min == 0.0 {
        1.0
    } else {
        min.abs().max(1e-320)
    };
    let decade = ideal.log10().floor() as i32;
    let round = |digits| {
        Decimal {
            digits,
            exponent: decade - 2,
        }
        .value()
    };
    if min >= max {
        return round(100);
    }
    let miss = |interval: &f64| {
        let inside = (max / interval).ceil() - (min / interval).floor() - 1.0;
        let usable = (1.0..MAX_LEVELS as f64).contains(&inside);
        // Quarters are less round than the rest, and must be clearly better to be chosen.
        let handicap = if *interval == round(250) { 0.2 } else { 0.0 };
        if usable {
            (inside / count as f64).ln().abs() + handicap
        } else {
            f64::INFINITY
        }
    };
    let candidates = [1000, 500, 250, 200, 100, 50].map(round).into_iter();
    candidates
        .min_by(|a, b| miss(a).total_cmp(&miss(b)))
        .unwrap_or(ideal)
}

/// An `f32` sample, as its owner wrote it: -3.4e38 rather than -3.3999999521443642e38.
fn shortest(z: f64) -> f64 {
    let narrow = z as f32;
    if f64::from(narrow) == z {
        narrow.to_string().parse().unwrap_or(z)
    } else {
        z
    }
}

/// `digits` times ten to the `exponent`, exactly.
#[derive(Debug, Clone, Copy)]
struct Decimal {
    digits: i128,
    exponent: i32,
}

impl Decimal {
    /// The shortest decimal that reads back as `value`.
    fn of(value: f64) -> Self {
        let text = format!("{value:e}");
        let (mantissa, exponent) = text.split_once('e').unwrap_or((&text, "0"));
        let places = mantissa
            .split_once('.')
            .map_or(0, |(_, fraction)| fraction.len());
        Self {
            digits: mantissa.replace('.', "").parse().unwrap_or(0),
            exponent: exponent.parse().unwrap_or(0) - places as i32,
        }
    }

    fn value(self) -> f64 {
        format!("{}e{}", self.digits, self.exponent)
            .parse()
            .unwrap_or(f64::NAN)
    }

    /// `self + k * step`, rounded once. `None` if the digits overflow.
    fn plus_multiple(self, k: i128, step: Self) -> Option<f64> {
        let exponent = if self.digits == 0 {
            step.exponent
        } else {
            self.exponent.min(step.exponent)
        };
        let aligned = |term: Self| match term.digits {
            0 => Some(0),
            digits => digits.checked_mul(10_i128.checked_pow(term.exponent.abs_diff(exponent))?),
        };
        let digits = aligned(step)?.checked_mul(k)?.checked_add(aligned(self)?)?;
        Some(Self { digits, exponent }.value())
    }
}

/// Levels fixed for one set of data. Band `k` lies between `values[k - 1]` and `values[k]`.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Scale {
    /// Strictly ascending, at most [`MAX_LEVELS`].
    pub values: Vec<f64>,
    pub ties: Ties,
    /// The step between the levels, if they were made from one.
    pub interval: Option<f64>,
    /// The lower bound of the first band.
    pub floor: Option<f64>,
    /// The upper bound of the last band.
    pub ceiling: Option<f64>,
    /// If the bands are cyclic, the period. The last band then reaches round to the first level,
    /// and band 0 is empty unless there is no level.
    pub period: Option<f64>,
}

impl Scale {
    fn open(mut values: Vec<f64>, ties: Ties) -> Self {
        values.retain(|level| level.is_finite());
        values.iter_mut().for_each(|level| *level += 0.0); // no negative zero
        values.sort_by(f64::total_cmp);
        values.dedup();
        Self {
            values,
            ties,
            ..Self::default()
        }
    }

    /// Keeps the candidates that part the data, and the next on each side as outer bounds.
    fn within(candidates: Vec<f64>, [min, max]: [f64; 2], ties: Ties) -> Self {
        let all = Self::open(candidates, ties);
        let (first, end) = (all.rank(min), all.rank(max));
        let ([floor, _], [_, ceiling]) = (all.band(first), all.band(end));
        Self {
            values: all.values[first..end].to_vec(),
            floor,
            ceiling,
            ..all
        }
    }

    /// How many levels `z` is above, which is the index of its band.
    #[inline]
    pub fn rank(&self, z: f64) -> usize {
        self.values
            .partition_point(|&level| self.ties.is_above(z, level))
    }

    /// The distance from a level to the nearest other one.
    pub fn gap(&self, level: usize) -> f64 {
        let around = &self.values[level.saturating_sub(1)..self.values.len().min(level + 2)];
        let gaps = around.windows(2).map(|pair| pair[1] - pair[0]);
        self.interval
            .unwrap_or_else(|| gaps.fold(f64::MAX, f64::min))
    }

    /// The lower and upper bound of a band.
    pub fn band(&self, index: usize) -> [Option<f64>; 2] {
        let below = index.checked_sub(1).and_then(|k| self.values.get(k));
        [
            below.copied().or(self.floor),
            self.values.get(index).copied().or(self.ceiling),
        ]
    }
}
