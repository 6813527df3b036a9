//! The readers of points, lines and polygons.

mod attribute;
mod code_page;
mod curves;
mod dbf;
mod dxf;
mod features;
#[cfg(feature = "flatgeobuf")]
mod flatgeobuf;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
pub(super) mod layers;
mod open;
pub(super) mod rings;
mod shapefile;
mod table;
mod tree;
mod wkb;
mod wkt;

pub use attribute::Attribute;
pub use features::{Feature, Features};
