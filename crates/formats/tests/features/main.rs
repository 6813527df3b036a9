//! Points, lines and polygons in.

mod drawings;
#[cfg(feature = "geopackage")]
mod geopackages;
#[cfg(feature = "flatgeobuf")]
mod indexed;
mod shapefiles;
mod support;
mod texts;
mod written;
#[cfg(feature = "shapefile")]
mod written_shapefiles;
