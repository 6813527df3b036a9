//! A parsed formula.

use std::str::FromStr;

use crate::interval::Interval;
use crate::interval_run::IntervalRun;
use crate::lexer::Language;
use crate::program::Program;
use crate::{Error, MAX_SAMPLES, lexer, parser};

/// A function of x and y. The [crate's page](crate) describes the language.
#[derive(Debug, Clone, PartialEq)]
pub struct Formula {
    pub(crate) program: Program,
    pub(crate) is_equation: bool,
}

impl Formula {
    /// Parses a formula or an equation.
    ///
    /// # Errors
    /// If the text is malformed, too long, or has an unknown name. The error has the place.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::with_parameters(text, &[])
    }

    /// Parses a formula in which some names stand for numbers. One of them may be `e`.
    ///
    /// # Errors
    /// As for [`parse`](Self::parse), and if a parameter's name is malformed, repeated or taken.
    pub fn with_parameters(text: &str, parameters: &[(&str, f64)]) -> Result<Self, Error> {
        Ok(Self::compile(text, parameters)?.0)
    }

    /// Also says which parameters the text mentions.
    pub(crate) fn compile(
        text: &str,
        parameters: &[(&str, f64)],
    ) -> Result<(Self, Vec<bool>), Error> {
        Self::compile_in(Language::Plane, text, parameters)
    }

    pub(crate) fn compile_in(
        language: Language,
        text: &str,
        parameters: &[(&str, f64)],
    ) -> Result<(Self, Vec<bool>), Error> {
        let tokens = lexer::tokens(text, parameters, language)?;
        let (program, is_equation) = parser::parse(&tokens.list)?;
        Ok((
            Self {
                program,
                is_equation,
            },
            tokens.used,
        ))
    }

    /// Whether the text had two sides, so that the value is their difference.
    pub fn is_equation(&self) -> bool {
        self.is_equation
    }

    /// Whether the formula mentions x, and y.
    pub fn variables(&self) -> [bool; 2] {
        self.program.uses[self.program.result]
    }

    /// The value at a point, or NaN where the formula is undefined.
    pub fn value(&self, x: f64, y: f64) -> f64 {
        self.program.value([x, y])
    }

    /// A lower and an upper bound for every value on a rectangle, or `None` if there is no value.
    ///
    /// They hold for [`value`](Self::value), and for exact arithmetic on the formula's constants
    /// as rounded to `f64`. They may be wider than the true range.
    pub fn bounds(&self, x: [f64; 2], y: [f64; 2]) -> Option<[f64; 2]> {
        let side = |[a, b]: [f64; 2]| {
            (!a.is_nan() && !b.is_nan())
                .then(|| Interval::new(a.min(b).min(f64::MAX), a.max(b).max(f64::MIN)))
        };
        let area = [side(x)?, side(y)?];
        let enclose =
            |slots: &mut [Interval]| IntervalRun::default().enclose(&self.program, area, slots);
        let values = self.program.with_slots(Interval::ZERO, enclose)?;
        Some([values.low, values.high])
    }

    /// The values on a grid, row after row. `x` and `y` say where the first and last column and
    /// row lie.
    ///
    /// A sample where the formula is undefined but has a limit, as `sin(x)/x` has at 0, takes that
    /// limit. Other undefined samples are NaN.
    ///
    /// # Errors
    /// If there are more than [`MAX_SAMPLES`], or than memory holds.
    pub fn sample(
        &self,
        x: [f64; 2],
        y: [f64; 2],
        columns: usize,
        rows: usize,
    ) -> Result<Vec<f64>, Error> {
        let mut values = Vec::new();
        let count = columns.saturating_mul(rows);
        if count > MAX_SAMPLES || values.try_reserve_exact(count).is_err() {
            return Err(Error::TooManySamples { columns, rows });
        }
        let steps = [columns, rows].map(|count| count.max(2) as f64 - 1.0);
        // Weighting the ends gives them exactly, and an exact zero midway between opposites.
        let place = |[first, last]: [f64; 2], index: usize, steps: f64| {
            first * ((steps - index as f64) / steps) + last * (index as f64 / steps)
        };
        let spacing = [(x[1] - x[0]) / steps[0], (y[1] - y[0]) / steps[1]];
        values.extend((0..count).map(|index| {
            let point = [
                place(x, index % columns, steps[0]),
                place(y, index / columns, steps[1]),
            ];
            let value = self.program.value(point);
            if value.is_nan() {
                self.limit(point, spacing).unwrap_or(value)
            } else {
                value
            }
        }));
        Ok(values)
    }

    /// The value that the formula approaches from four sides, if it does.
    fn limit(&self, [x, y]: [f64; 2], spacing: [f64; 2]) -> Option<f64> {
        let around = |distance: f64| {
            // Askew, to keep off the axes and diagonals along which formulas are often undefined.
            let (dx, dy) = (distance * spacing[0], 0.73 * distance * spacing[1]);
            let mut values = [0.0; 4];
            for (value, (dx, dy)) in
                values
                    .iter_mut()
                    .zip([(dx, dy), (-dx, dy), (-dx, -dy), (dx, -dy)])
            {
                *value = Some(self.value(x + dx, y + dy)).filter(|value| value.is_finite())?;
            }
            Some(values)
        };
        let (near, farther, far) = (around(1e-3)?, around(2e-3)?, around(0.5)?);
        let [near_mean, farther_mean] =
            [near, farther].map(|values| values.iter().sum::<f64>() / 4.0);
        let variation = |values: &[f64]| {
            values
                .iter()
                .fold(0.0, |most: f64, v| most.max((v - near_mean).abs()))
        };
        let converges = variation(&near).max(variation(&farther))
            <= 0.02 * variation(&far) + 1e-9 * near_mean.abs();
        // The error of the mean falls with the square of the distance.
        converges.then_some((4.0 * near_mean - farther_mean) / 3.0)
    }
}

impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }
}
