//! Points, lines and polygons in.

mod drawings;
#[cfg(feature = "geopackage")]
mod geopackages;
mod shapefiles;
mod support;
mod texts;
mod written;
