//! Nodata values that are not given quite as they are stored.

use epure_iso::Samples;

use super::Header;
use super::number::{Number, is_nodata, widen};
use super::source::{Block, Body, Source};
use crate::note::Note;
use crate::{Error, Scaling};

/// Whether a real number is the nodata value but for rounding. As in GDAL, a few units in the last
/// place of single precision are allowed.
#[inline]
pub(super) fn is_near(value: f64, nodata: f64) -> bool {
    is_nodata(value, nodata) || (value - nodata).abs() < 4.0 * widen(f32::EPSILON) * nodata.abs()
}

/// The stored numbers that a user means by `nodata`: the one that has this value; and `nodata`
/// itself, if no number has that value, or it is a mark such as -9999 or the end of the type.
pub(super) fn stored_nodata(nodata: f64, scaling: Scaling, stored: Number) -> Vec<f64> {
    let packed = scaling.undo(nodata);
    let is_nines = nodata <= -999.0 && (1.0 - nodata).log10().fract() == 0.0;
    let (packed, is_extreme) = match stored.limits() {
        Some([least, most]) => {
            let whole = Some(packed.round()).filter(|whole| (least..=most).contains(whole));
            (
                whole.filter(|whole| (whole - packed).abs() < 0.01),
                nodata != 0.0 && (nodata <= least + 1.0 && least < 0.0 || nodata == most),
            )
        }
        None => (Some(packed), nodata.abs() > 1e30),
    };
    let is_stored = packed.is_none() || is_nines || is_extreme;
    Vec::from_iter(packed.into_iter().chain(is_stored.then_some(nodata)))
}

/// Makes the real samples that are [near](is_near) the nodata value equal to it.
pub(super) fn gather_near(body: Body, nodata: Option<f64>) -> Body {
    // A small whole number is written exactly, and needs no pass over the samples.
    let is_exact = |nodata: &f64| nodata.fract() == 0.0 && nodata.abs() < 1e7;
    let is_real = body.number().limits().is_none();
    match (nodata.filter(|nodata| is_real && !is_exact(nodata)), body) {
        (None, body) => body,
        (Some(nodata), Body::Stream(source)) => Body::Stream(Box::new(Near { source, nodata })),
        (Some(nodata), Body::Whole(mut samples)) => {
            equalise(&mut samples, 0, nodata);
            Body::Whole(samples)
        }
    }
}

fn equalise(samples: &mut Samples<'static>, first: usize, nodata: f64) {
    fn replace<T: Copy + Into<f64>>(values: &mut [T], nodata: f64, by: T) {
        for value in values {
            *value = if is_near(widen(*value), nodata) {
                by
            } else {
                *value
            };
        }
    }
    match samples {
        Samples::F32(values) => {
            let single = (nodata as f32).clamp(f32::MIN, f32::MAX);
            replace(&mut values.to_mut()[first..], nodata, single);
        }
        Samples::F64(values) => replace(&mut values.to_mut()[first..], nodata, nodata),
        _ => {}
    }
}

struct Near {
    source: Box<dyn Source>,
    nodata: f64,
}

impl Source for Near {
    fn number(&self) -> Number {
        self.source.number()
    }

    fn append(
        &mut self,
        row: usize,
        wanted: usize,
        out: &mut Samples<'static>,
    ) -> Result<(), Error> {
        let first = out.len();
        self.source.append(row, wanted, out)?;
        equalise(out, first, self.nodata);
        Ok(())
    }

    fn crop(&mut self, block: &Block) -> bool {
        self.source.crop(block)
    }

    fn is_incremental(&self) -> bool {
        self.source.is_incremental()
    }

    fn at_once(&mut self, header: &mut Header) -> Result<Option<Samples<'static>>, Error> {
        let mut all = self.source.at_once(header)?;
        (all.iter_mut()).for_each(|samples| equalise(samples, 0, self.nodata));
        Ok(all)
    }

    fn findings(&self) -> Option<Note> {
        self.source.findings()
    }
}
