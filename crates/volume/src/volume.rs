//! The samples that a surface is found in, and the rules for finding it.

use std::fmt;

use crate::field::{Field, Typed};
use crate::placement::Placement;
use crate::rank::Ranker;
use crate::{Error, Sample, Surface, assemble};

/// The side of a level on which a sample equal to it counts.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ties {
    /// A sample is above a level when `value > level`.
    #[default]
    Below,
    /// A sample is above a level when `value >= level`.
    Above,
}

/// The value that decides a face whose two high corners lie opposite each other. They are joined
/// if it is above the level, by the same [`Ties`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Saddle {
    /// The mean of the four corners.
    #[default]
    Mean,
    /// The value at the saddle point of the bilinear surface through them.
    Bilinear,
}

/// Borrowed samples on a lattice in space.
#[derive(Clone)]
pub struct Volume<'a, T> {
    samples: &'a [T],
    size: [usize; 3],
    placement: Placement,
    nodata: Option<T>,
    ties: Ties,
    saddle: Saddle,
}

impl<'a, T: Sample> Volume<'a, T> {
    /// `size` samples along x, y and z, of which x varies fastest: an array of shape
    /// `(z, y, x)` in C's order. Sample `(i, j, k)` lies at those coordinates.
    ///
    /// # Errors
    /// If the samples do not fill the size, or an axis has fewer than two.
    pub fn new(samples: &'a [T], size: [usize; 3]) -> Result<Self, Error> {
        let count = samples.len();
        if size.into_iter().try_fold(1, usize::checked_mul) != Some(count) {
            return Err(Error::Size { count, size });
        }
        if size.iter().any(|&side| side < 2) {
            return Err(Error::Thin(size));
        }
        Ok(Self {
            samples,
            size,
            placement: Placement::by_index(size),
            nodata: None,
            ties: Ties::default(),
            saddle: Saddle::default(),
        })
    }

    /// Puts the first sample at `origin`, and the others at even `steps`, which may be negative.
    ///
    /// # Errors
    /// If a step is zero, or a number is not finite.
    pub fn with_spacing(self, origin: [f64; 3], steps: [f64; 3]) -> Result<Self, Error> {
        let axis = |k: usize| (0..self.size[k]).map(move |i| origin[k] + i as f64 * steps[k]);
        let axes = [0, 1, 2].map(|k| axis(k).collect());
        self.with_axes(axes)
    }

    /// Gives the samples along each axis their coordinates, which may be uneven.
    ///
    /// # Errors
    /// Unless each axis has a finite coordinate for each sample, and rises or falls throughout.
    pub fn with_axes(mut self, axes: [Vec<f64>; 3]) -> Result<Self, Error> {
        self.placement.set_axes(axes)?;
        Ok(self)
    }

    /// Takes the point `(x, y, z)` of the axes to `rows` times `(x, y, z, 1)`. It may turn, shear,
    /// mirror or exchange the axes.
    ///
    /// # Errors
    /// If the map is not finite, or has no inverse.
    pub fn with_transform(mut self, rows: [[f64; 4]; 3]) -> Result<Self, Error> {
        self.placement.set_transform(rows)?;
        Ok(self)
    }

    /// Counts samples of this value as missing, as NaN and infinities always are.
    #[must_use]
    pub fn with_nodata(mut self, nodata: f64) -> Self {
        self.nodata = T::stored(nodata);
        self
    }

    /// Chooses the side of samples that equal a level.
    #[must_use]
    pub fn with_ties(mut self, ties: Ties) -> Self {
        self.ties = ties;
        self
    }

    /// Chooses how ambiguous faces are decided.
    #[must_use]
    pub fn with_saddle(mut self, saddle: Saddle) -> Self {
        self.saddle = saddle;
        self
    }

    /// The number of samples along x, y and z.
    pub fn size(&self) -> [usize; 3] {
        self.size
    }

    /// The least and the greatest corner of the upright box that holds all samples.
    pub fn bounds(&self) -> [[f64; 3]; 2] {
        self.placement.bounds()
    }

    /// The surface at `level`, which is empty if no cell is crossed.
    ///
    /// # Errors
    /// If the level is not finite, the surface is too large, or the cells are too small for `f64`
    /// at their distance from the origin.
    pub fn surface(&self, level: f64) -> Result<Surface, Error> {
        if !level.is_finite() {
            return Err(Error::Level(level));
        }
        let margin = self.placement.margin()?;
        let Some(ranker) = Ranker::new(level, self.ties, self.nodata) else {
            return Ok(Surface::new(level, Vec::new(), Vec::new(), true));
        };
        let field = Field {
            size: self.size,
            placement: &self.placement,
            level,
            margin,
            is_flipped: self.ties == Ties::Above,
            saddle: self.saddle,
        };
        let samples = Typed {
            values: self.samples,
            ranker,
            field,
        };
        assemble::surface(&field, &samples)
    }
}

impl<T> fmt::Debug for Volume<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Volume")
            .field("size", &self.size)
            .field("ties", &self.ties)
            .field("saddle", &self.saddle)
            .finish_non_exhaustive()
    }
}
