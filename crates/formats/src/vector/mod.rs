//! Points, lines and polygons: written for GIS and CAD, and read from GeoJSON.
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
mod geojson;
#[cfg(feature = "geopackage")]
mod geopackage;
mod layer;
mod shapes;
mod writer;

pub use layer::{FieldType, Layer, Value};
pub use shapes::Shapes;
pub use writer::{Encoding, Writer};

use std::io;

type Point = [f64; 2];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Shape {
    Point,
    LineString,
    Polygon,
    MultiPolygon,
}

impl Shape {
    fn name(self) -> &'static str {
        match self {
            Self::Point => "Point",
            Self::LineString => "LineString",
            Self::Polygon => "Polygon",
            Self::MultiPolygon => "MultiPolygon",
        }
    }
}

/// A checked feature. Every shape is parts of paths; only a multipolygon has several parts.
#[derive(Clone, Copy)]
struct Feature<'a> {
    /// Counted from 1.
    number: u64,
    shape: Shape,
    parts: &'a [&'a [&'a [Point]]],
    values: &'a [Value<'a>],
}

impl<'a> Feature<'a> {
    fn paths(&self) -> impl Iterator<Item = &'a [Point]> + use<'a> {
        self.parts.iter().copied().flatten().copied()
    }
}

/// One file format. It appends to `out`, which the writer empties from time to time.
trait Encoder: Send {
    fn feature(&mut self, feature: Feature<'_>, out: &mut Vec<u8>) -> io::Result<()>;

    /// Writes the end of the file, after all that was appended.
    fn finish(self: Box<Self>, sink: &mut dyn io::Write) -> io::Result<()>;
}
