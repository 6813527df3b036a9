//! Points, lines and polygons: written for GIS and CAD, and read as [`Features`].
//!
//! A [`Writer`] takes one feature at a time and holds none of them, so it serves a stream of lines
//! as well as a finished result.
//!
//! ```
//! use epure_formats::vector::{Encoding, Layer, Writer};
//! use epure_iso::{Grid, Levels};
//!
//! let contours = Grid::new(&[0, 10, 0, 10], 2, 2)?.contours(&Levels::list([5.0]))?;
//! let mut geojson = Vec::new();
//! let mut writer = Writer::new(&mut geojson, Encoding::GeoJson, &Layer::contours())?;
//! writer.lines(contours.lines())?;
//! writer.finish()?;
//! assert!(String::from_utf8(geojson)?.contains("[[0.5,1.0],[0.5,0.0]]"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod csv;
mod dxf;
mod feature;
#[cfg(feature = "flatgeobuf")]
mod flatgeobuf;
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
pub(crate) mod heights;
mod layer;
mod read;
#[cfg(feature = "shapefile")]
mod shapefile;
mod shapes;
#[cfg(any(feature = "flatgeobuf", feature = "shapefile"))]
mod spool;
mod writer;

pub use layer::{FieldType, Layer, Value};
#[cfg(feature = "landxml")]
pub(crate) use read::layers::choose as choose_layer;
pub use read::{Attribute, Feature, Features};
pub use shapes::Shapes;
pub use writer::{Encoding, Writer};
