//! Rasters in, and rasters and geometry out.

mod arrays;
mod damage;
mod grids;
#[cfg(feature = "geotiff")]
mod lerc;
#[cfg(feature = "geotiff")]
mod mosaics;
#[cfg(feature = "netcdf")]
mod netcdf;
mod output;
mod pictures;
mod recognition;
#[path = "../common/remedy.rs"]
mod remedy;
mod samples;
mod scales;
mod shapes;
mod support;
#[cfg(feature = "geotiff")]
mod tiff;
mod vectors;
#[cfg(feature = "geotiff")]
mod virtual_rasters;
mod volumes;
#[cfg(feature = "geotiff")]
mod windows;
mod writing;
