//! A sample that is a level, as nearly as single precision can say, is that level.
//!
//! 0.6 in single precision is a little over 0.6 in double, and contouring compares exactly.

use epure_iso::{Levels, Samples};

use super::{as_written, range, widened};
use crate::{Data, Dataset, Error};

/// The levels that single precision cannot hold.
struct Inexact {
    /// Ascending.
    levels: Vec<f64>,
    /// Whether any of them rounds to a number with these low bits, which rules out most samples.
    may_tie: Vec<bool>,
}

impl Inexact {
    /// Those that data of this range may touch, if any.
    fn of(levels: &Levels, [min, max]: [f64; 2]) -> Option<Self> {
        let [below, above] = [(min as f32).next_down(), (max as f32).next_up()];
        // Bad levels are reported when they are traced.
        let fixed = match levels.needs_range() {
            true => levels.for_range(as_written(min), as_written(max)).ok()?,
            false => levels.clone(),
        };
        let [below, above] = [below.max(f32::MIN), above.min(f32::MAX)];
        let mut levels = fixed.values(below.into(), above.into()).ok()?;
        levels.retain(|&level| f64::from(level as f32) != level);
        let mut may_tie = vec![false; 1 << 16];
        for &level in &levels {
            may_tie[low_bits(level as f32)] = true;
        }
        (!levels.is_empty()).then_some(Self { levels, may_tie })
    }

    /// The level that `sample` stands for.
    #[inline]
    fn level(&self, sample: f32) -> Option<f64> {
        if !self.may_tie[low_bits(sample)] {
            return None;
        }
        let first = self.levels.partition_point(|&it| (it as f32) < sample);
        let level = self.levels.get(first).copied();
        level.filter(|&level| level as f32 == sample)
    }

    fn value(&self, z: f64) -> f64 {
        let is_single = f64::from(z as f32) == z;
        self.level(z as f32).filter(|_| is_single).unwrap_or(z)
    }
}

fn low_bits(value: f32) -> usize {
    usize::from(value.to_bits() as u16)
}

/// Single-precision `samples` in double precision, with each tie made exact. Others stay as they are.
pub(crate) fn tied(
    samples: Samples<'static>,
    nodata: Option<f64>,
    levels: &Levels,
) -> Samples<'static> {
    if !matches!(samples, Samples::F32(_)) {
        return samples;
    }
    let inexact =
        range(&samples, 0..samples.len(), nodata).and_then(|range| Inexact::of(levels, range));
    let value = |z| inexact.as_ref().map_or(z, |inexact| inexact.value(z));
    widened(&samples, nodata, value).into()
}

impl Dataset {
    /// The same data, in which each single-precision sample that is one of `levels`, as nearly as
    /// that precision can say, is exactly so. `range` is that of its [survey](Self::survey).
    ///
    /// # Errors
    /// If a level is so near the end of the range of numbers that the mesh cannot take it.
    pub fn with_ties_at(mut self, levels: &Levels, range: [f64; 2]) -> Result<Self, Error> {
        let is_single = self.axes.is_single_precision();
        let Some(inexact) = is_single.then(|| Inexact::of(levels, range)).flatten() else {
            return Ok(self);
        };
        self.data = match self.data {
            Data::Grid(raster) => match raster.samples() {
                Samples::F32(all) if !all.iter().any(|&z| inexact.level(z).is_some()) => {
                    Data::Grid(raster)
                }
                samples => {
                    let values = widened(samples, raster.header().nodata(), |z| inexact.value(z));
                    Data::Grid(raster.with_samples(values)?)
                }
            },
            Data::Mesh(mesh) => {
                let mesh = mesh.with_heights(|_, z| inexact.value(z));
                Data::Mesh(mesh.map_err(|error| Error::data(&self.name, error.to_string()))?)
            }
            other => other,
        };
        for [_, _, z] in self.sphere.iter_mut().flat_map(|it| &mut it.points) {
            *z = inexact.value(*z);
        }
        Ok(self)
    }
}
