//! Reads rasters, tables and meshes as people save them; writes geometry for GIS and CAD.

#[cfg(feature = "hull3d")]
pub mod hull;
pub mod surface;
pub mod table;
mod text;
