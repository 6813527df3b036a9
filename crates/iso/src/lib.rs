//! Contour lines and bands on grids and triangles, raster borders and implicit curves.

pub mod borders;
pub mod implicit;
pub mod smooth;
#[cfg(feature = "mesh")]
pub mod triangles;
