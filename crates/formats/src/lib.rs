//! Reads rasters, tables and meshes as people save them; writes geometry for GIS and CAD.

#[cfg(feature = "hull3d")]
pub mod hull;
pub mod limits;
pub mod output;
pub mod raster;
pub mod surface;
pub mod table;
pub mod vector;

mod crs;
mod digits;
mod error;
mod input;
mod text;

pub use crs::Crs;
pub use error::{Error, ErrorKind};
pub use input::{Format, Input, Kind};
