//! Tiles as one raster: several files, or those that a virtual raster lists.

mod canvas;
pub(crate) mod files;
mod lattice;
#[cfg(feature = "geotiff")]
mod listing;
mod tile;
#[cfg(feature = "geotiff")]
pub(crate) mod vrt;
#[cfg(feature = "geotiff")]
mod xml;
