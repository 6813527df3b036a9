//! Volumes: NIfTI scans, NumPy arrays of three dimensions, and NetCDF variables.
//!
//! [`Voxels::read`] reads one whole. [`Raster::read`](crate::raster::Raster::read) reads a slice.
//!
//! ```
//! use epure_formats::volume::Voxels;
//!
//! let axes = [vec![0.0, 1.0], vec![0.0, 1.0], vec![0.0, 10.0, 50.0]];
//! let voxels = Voxels::new(vec![7_u8; 12], axes)?;
//! assert_eq!(voxels.size(), [2, 2, 3]);
//! # Ok::<(), epure_formats::Error>(())
//! ```

pub use crate::raster::voxels::{Upright, Voxels};
