//! The samples of a volume, and where they lie.

use epure_iso::Samples;

use super::Header;
use crate::{Error, ErrorKind, Measure};

/// An affine map, as three rows that multiply `(x, y, z, 1)`.
pub(super) type Transform = [[f64; 4]; 3];

/// Samples on a lattice in space, in their own number type and in the order of their file.
#[derive(Debug, Clone, PartialEq)]
pub struct Voxels {
    pub(super) samples: Samples<'static>,
    pub(super) axes: [Vec<f64>; 3],
    pub(super) transform: Option<Transform>,
    pub(super) header: Header,
    pub(super) upright: Upright,
}

/// What a file says of a volume's z.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Upright {
    pub(super) name: Option<String>,
    pub(super) source: Option<String>,
    pub(super) unit: Option<String>,
    pub(super) measure: Option<Measure>,
}

impl Upright {
    /// What the file calls it.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The variable or array that gave its coordinates.
    pub fn source(&self) -> Option<&str> {
        self.source.as_deref()
    }

    /// Its unit.
    pub fn unit(&self) -> Option<&str> {
        self.unit.as_deref()
    }

    /// What it measures, where the file states it.
    pub fn measure(&self) -> Option<Measure> {
        self.measure
    }
}

impl Voxels {
    /// `samples` at each x for each y for each z of `axes`.
    ///
    /// # Errors
    /// If there are not that many.
    pub fn new(samples: impl Into<Samples<'static>>, axes: [Vec<f64>; 3]) -> Result<Self, Error> {
        let (samples, [x, y, z]) = (samples.into(), axes.each_ref().map(Vec::len));
        if x.saturating_mul(y).saturating_mul(z) != samples.len() {
            let cause = format!(
                "{} samples do not make a volume of {x} x {y} x {z}",
                samples.len()
            );
            return Err(Error::new(ErrorKind::Invalid, "", cause));
        }
        Ok(Self {
            samples,
            axes,
            transform: None,
            header: Header::new(x, y),
            upright: Upright::default(),
        })
    }

    /// The same volume with other `samples`, in which NaN alone marks a missing one.
    ///
    /// # Errors
    /// If there are not as many as before.
    pub fn with_samples(mut self, samples: impl Into<Samples<'static>>) -> Result<Self, Error> {
        self.header.nodata = None;
        let Self { samples, axes, .. } = Self::new(samples, self.axes)?;
        Ok(Self {
            samples,
            axes,
            ..self
        })
    }

    /// The samples. The first of the [`axes`](Self::axes) varies fastest.
    pub fn samples(&self) -> &Samples<'static> {
        &self.samples
    }

    /// The number of samples along each of the [`axes`](Self::axes).
    pub fn size(&self) -> [usize; 3] {
        self.axes.each_ref().map(Vec::len)
    }

    /// The coordinates along each axis of the samples. They are x, y and z unless there is a
    /// [`transform`](Self::transform).
    pub fn axes(&self) -> &[Vec<f64>; 3] {
        &self.axes
    }

    /// Three rows that take a point of the [`axes`](Self::axes), with a 1 after it, to x, y and z.
    pub fn transform(&self) -> Option<[[f64; 4]; 3]> {
        self.transform
    }

    /// What x, y and the values stand for, the nodata value, and the notes. Its size and placement
    /// say nothing.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// What z stands for.
    pub fn upright(&self) -> &Upright {
        &self.upright
    }
}

/// The transform that makes the stored axis `order[k]` the `k`th of x, y and z, unless it is already.
pub(super) fn exchange(order: [usize; 3]) -> Option<Transform> {
    let row = |axis: usize| [0, 1, 2, 3].map(|column| f64::from(u8::from(column == axis)));
    (order != [0, 1, 2]).then(|| order.map(row))
}

/// 0, 1, 2 and so on.
pub(super) fn counting(count: usize) -> Vec<f64> {
    (0..count).map(|index| index as f64).collect()
}
