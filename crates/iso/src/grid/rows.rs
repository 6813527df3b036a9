//! Consecutive rows of a grid, wherever they are kept.

use std::ops::Range;

use fearless_simd::dispatch;

use super::samples::widen;
use super::{Sample, Samples, with_slice};
use crate::{Error, simd};

#[derive(Debug, Clone)]
pub(super) struct Rows<'a> {
    pub samples: Samples<'a>,
    /// The rows of the grid that are here.
    pub present: Range<usize>,
    pub columns: usize,
    /// Where the first of them starts in `samples`.
    pub offset: usize,
    /// The distance in `samples` from one row to the next.
    pub stride: usize,
    /// NaN if there is none.
    pub nodata: f64,
}

impl Rows<'_> {
    #[inline]
    pub fn start_of(&self, row: usize) -> usize {
        self.offset + (row - self.present.start) * self.stride
    }

    #[inline]
    pub fn span_of(&self, row: usize) -> Range<usize> {
        self.start_of(row)..self.start_of(row) + self.columns
    }

    /// One sample, or `None` if it is missing or not here.
    pub fn value(&self, column: usize, row: usize) -> Option<f64> {
        let here = column < self.columns && self.present.contains(&row);
        let z = self
            .samples
            .get(here.then(|| self.start_of(row) + column)?)?;
        (z.is_finite() && z != self.nodata).then_some(z)
    }

    /// The lowest and the highest sample in those of `rows` that are here.
    pub fn range(&self, rows: Range<usize>) -> Option<[f64; 2]> {
        let rows = rows.start.max(self.present.start)..rows.end.min(self.present.end);
        let spans = rows.map(|row| self.span_of(row));
        let [min, max] = with_slice!(&self.samples, values => {
            dispatch!(simd::level(), _ => extremes(values, spans, self.nodata))
        });
        (min <= max).then_some([min, max])
    }
}

/// For rows that lie end to end, as a stream's do.
impl<'a> Rows<'a> {
    pub fn of_batch(
        samples: &'a Samples<'_>,
        present: Range<usize>,
        columns: usize,
        nodata: Option<f64>,
    ) -> Self {
        Self {
            samples: samples.view(),
            present,
            columns,
            offset: 0,
            stride: columns,
            nodata: nodata.map_or(f64::NAN, |value| samples.nearest(value)),
        }
    }

    pub fn copy_of(&self, rows: Range<usize>) -> Rows<'static> {
        Rows {
            samples: self.samples_of(rows.clone()).into_owned(),
            present: rows,
            offset: 0,
            ..*self
        }
    }

    /// Adds the rows before number `end` from `more`, whose samples must be of the same type.
    pub fn extend_to(&mut self, end: usize, more: &Rows<'_>) -> Result<(), Error> {
        let rows = self.present.end..end.max(self.present.end);
        self.samples.append(&more.samples_of(rows.clone()))?;
        self.present.end = rows.end;
        Ok(())
    }

    pub fn drop_before(&mut self, row: usize) {
        self.samples.drop_front(self.start_of(row));
        self.present.start = row;
    }

    fn samples_of(&self, rows: Range<usize>) -> Samples<'_> {
        let [start, end] = [rows.start, rows.end].map(|row| self.start_of(row));
        self.samples.slice(start..end)
    }
}

/// The smallest range that holds two others.
pub(super) fn hull(a: Option<[f64; 2]>, b: Option<[f64; 2]>) -> Option<[f64; 2]> {
    a.into_iter()
        .chain(b)
        .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
}

/// The lowest and the highest of the samples that are not missing.
#[inline(always)]
fn extremes<T: Sample>(
    values: &[T],
    spans: impl Iterator<Item = Range<usize>> + Clone,
    nodata: f64,
) -> [f64; 2] {
    let ([least, most], marker) = (T::FINITE, T::nearest(nodata));
    let marked = widen(marker) == nodata;
    if !marked {
        // No comparison takes NaN, so only an infinity makes it necessary to look at each sample.
        let range = extremes_among(values, spans.clone(), |_| true);
        if range.iter().all(|z| z.is_finite()) {
            return range;
        }
    }
    let is_present = |z: T| (z >= least) & (z <= most) & !(marked & (z == marker));
    extremes_among(values, spans, is_present)
}

/// Separate extremes for each lane let the compiler use vectors, also for floats.
#[inline(always)]
fn extremes_among<T: Sample>(
    values: &[T],
    spans: impl Iterator<Item = Range<usize>>,
    is_present: impl Fn(T) -> bool,
) -> [f64; 2] {
    const LANES: usize = 32;
    let [least, most] = T::FINITE;
    let (mut min, mut max) = ([most; LANES], [least; LANES]);
    for span in spans {
        let (blocks, rest) = values[span].as_chunks::<LANES>();
        let last = [std::array::from_fn(|lane| {
            rest.get(lane)
                .copied()
                .unwrap_or_else(|| blocks.first().map_or_else(|| rest[0], |block| block[0]))
        })];
        for blocks in [blocks, &last] {
            for block in blocks {
                for lane in 0..LANES {
                    let z = block[lane];
                    let (low, high) = if is_present(z) { (z, z) } else { (most, least) };
                    min[lane] = if low < min[lane] { low } else { min[lane] };
                    max[lane] = if high > max[lane] { high } else { max[lane] };
                }
            }
        }
    }
    [
        min.map(widen).into_iter().fold(f64::INFINITY, f64::min),
        max.map(widen).into_iter().fold(f64::NEG_INFINITY, f64::max),
    ]
}
