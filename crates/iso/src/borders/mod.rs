//! The borders between zones of a raster.
//!
//! A [`Tracer`] finds every outer border and every hole of a [`Mask`], or of each value of a
//! grid. It gives them as [`Zones`], which are valid polygons along the edges of the pixels, or
//! as [`Chains`] of the border pixels themselves.
//!
//! ```
//! use epure_iso::borders::{Mask, Tracer};
//!
//! let frame = Mask::from_fn(3, 3, |column, row| (column, row) != (1, 1))?;
//!
//! let zones = Tracer::new().zones(&frame)?;
//! assert_eq!(zones.len(), 1);
//! assert_eq!(zones.polygons().area(), 8.0);
//!
//! let chains = Tracer::new().chains(&frame);
//! let codes: Vec<&[u8]> = chains.iter().map(|chain| chain.codes()).collect();
//! assert_eq!(codes, [&[0, 0, 6, 6, 4, 4, 2, 2][..], &[5, 7, 1, 3]]);
//! # Ok::<(), epure_iso::Error>(())
//! ```

mod chains;
mod frame;
mod labels;
mod mask;
mod otsu;
mod rings;
mod specks;
mod straighten;
mod zones;

pub use chains::{Chain, Chains};
pub use mask::Mask;
pub use otsu::otsu;
pub use zones::{Zone, Zones};

use crate::clean::Sieve;
use crate::{Error, Grid};
use frame::Frame;
use labels::Runs;

/// The most pixels that a traced raster may have. A side of less than 64 counts as 64.
pub const MAX_PIXELS: usize = 1_000_000_000;

/// Which neighbours of a pixel join it in a zone.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Connectivity {
    /// Those that share an edge with it.
    Four,
    /// Those that share an edge or a corner with it.
    #[default]
    Eight,
}

/// Traces borders.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Tracer {
    connectivity: Connectivity,
    straighten: bool,
    sieve: Sieve,
}

impl Tracer {
    /// A tracer of 8-connected zones, along the edges of their pixels.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses whether pixels that meet only at a corner are joined.
    #[must_use]
    pub fn with_connectivity(self, connectivity: Connectivity) -> Self {
        Self {
            connectivity,
            ..self
        }
    }

    /// Replaces the staircases of zones by the slopes and bends that they stand for, ready for a
    /// [`Spline`](crate::smooth::Spline).
    ///
    /// The zones stay valid, classes still tile, and no border moves by more than about half a pixel.
    /// Right angles between sides of three pixels or more are kept. Chains are not affected.
    #[must_use]
    pub fn with_straightening(self, straighten: bool) -> Self {
        Self { straighten, ..self }
    }

    /// Drops the zones and holes under the sieve's area, or with a border under its length. The
    /// pixels of each go to its largest neighbour, so classes still tile.
    #[must_use]
    pub fn with_sieve(self, sieve: Sieve) -> Self {
        Self { sieve, ..self }
    }

    /// The zones of a mask, each with the value 1.
    ///
    /// # Errors
    /// If they would have more than [`MAX_VERTICES`](crate::MAX_VERTICES) vertices.
    pub fn zones(&self, mask: &Mask) -> Result<Zones, Error> {
        let runs = self.sifted(Runs::of_mask(mask), mask.frame());
        rings::trace(&runs, mask.frame(), *self)
    }

    /// The zones of every value in a grid. They tile it, but for its missing samples.
    ///
    /// # Errors
    /// If the grid has more than [`MAX_PIXELS`] samples, or the zones would have more than
    /// [`MAX_VERTICES`](crate::MAX_VERTICES) vertices.
    pub fn classes(&self, grid: &Grid<'_>) -> Result<Zones, Error> {
        let frame = Frame::of_grid(grid)?;
        rings::trace(&self.sifted(Runs::of_grid(grid), &frame), &frame, *self)
    }

    /// The chains of border pixels of a mask.
    pub fn chains(&self, mask: &Mask) -> Chains {
        if self.sieve == Sieve::new() {
            return chains::trace(mask, self.connectivity);
        }
        let runs = self.sifted(Runs::of_mask(mask), mask.frame());
        chains::trace(
            &Mask::of_runs(mask.frame().clone(), &runs),
            self.connectivity,
        )
    }

    fn sifted(&self, runs: Runs, frame: &Frame) -> Runs {
        match self.sieve == Sieve::new() {
            true => runs,
            false => specks::sift(runs, frame, self.sieve, self.connectivity),
        }
    }
}
