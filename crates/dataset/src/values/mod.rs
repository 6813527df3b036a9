//! What the values mean: their scale, their period, their ties and their strays.

mod period;
mod scale;
mod survey;
mod terraces;
mod ties;

use std::ops::Range;

use epure_iso::{Grid, Samples};

pub use period::Period;
pub(crate) use period::{Dial, between};
pub(crate) use scale::scaled;
pub use survey::Survey;
pub(crate) use ties::tied;

/// Evaluates `$body` with `$values` bound to the samples in their own type.
macro_rules! with_values {
    ($samples:expr, $values:ident => $body:expr) => {
        with_values!(@each $samples, $values, $body, U8 I8 U16 I16 U32 I32 F32 F64)
    };
    (@each $samples:expr, $values:ident, $body:expr, $($variant:ident)*) => {
        match $samples {
            $(Samples::$variant($values) => $body,)*
            other => {
                let $values = Vec::from_iter((0..other.len()).filter_map(|index| other.get(index)));
                $body
            }
        }
    };
}

pub(crate) use with_values;

/// What `value` makes of each sample, and NaN for each that is missing.
fn widened(samples: &Samples<'_>, nodata: Option<f64>, value: impl Fn(f64) -> f64) -> Vec<f64> {
    let nodata = as_sample(samples, nodata);
    let value = |z: f64| match z.is_finite() && Some(z) != nodata {
        true => value(z),
        false => f64::NAN,
    };
    with_values!(samples, values => values.iter().map(|&z| value(widen(z))).collect())
}

/// The sample that a nodata value stands for.
pub(crate) fn as_sample(samples: &Samples<'_>, nodata: Option<f64>) -> Option<f64> {
    let grid = Grid::new(samples, samples.len(), 1).ok()?;
    grid.with_nodata(nodata).nodata()
}

/// The shortest decimal that gives this number in single precision.
fn as_written(value: f64) -> f64 {
    (value as f32).to_string().parse().unwrap_or(value)
}

pub(crate) fn widen(sample: impl Into<f64>) -> f64 {
    sample.into()
}

/// The lowest and the highest of `samples[run]`, unless all are missing.
pub(crate) fn range(
    samples: &Samples<'_>,
    run: Range<usize>,
    nodata: Option<f64>,
) -> Option<[f64; 2]> {
    let count = run.len();
    with_values!(samples, values => Grid::new(&values[run], count, 1).ok()?.with_nodata(nodata).range())
}
