//! The writer that all geometry formats share.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use epure_iso::{Bands, Lines};

use super::feature::{Encoder, Feature, Point};
use super::layer::{GeometryType, Layer, Value};
use super::{csv, dxf, geojson};
use crate::output::Output;
use crate::{Error, ErrorKind};

/// Bytes are handed on in pieces of about this size, which stay in the cache.
const PIECE: usize = 1 << 18;

/// A file format for geometry.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// A GeoJSON feature collection, one feature a line.
    GeoJson,
    /// A GeoPackage with a spatial index. It needs the `geopackage` feature.
    GeoPackage,
    /// DXF of release 12, which every CAD program reads.
    Dxf,
    /// A row for each vertex: `feature`, `part` and `ring` from 1, the properties, `x` and `y`.
    Csv,
}

impl Encoding {
    /// The format for `geojson`, `gpkg`, `dxf` or `csv`, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "geojson" => Some(Self::GeoJson),
            "gpkg" => Some(Self::GeoPackage),
            "dxf" => Some(Self::Dxf),
            "csv" => Some(Self::Csv),
            _ => None,
        }
    }
}

/// Writes features one by one. The file is whole only after [`finish`](Self::finish).
///
/// Every method fails if the bytes cannot be written, if a coordinate is not finite, if a path has
/// too few points for its shape, or if the values are not as many as the layer's properties.
pub struct Writer<'a> {
    name: String,
    sink: Box<dyn Write + Send + 'a>,
    encoder: Box<dyn Encoder>,
    out: Vec<u8>,
    fields: usize,
    features: u64,
}

impl<'a> Writer<'a> {
    /// Starts a file in an [`Output`], which errors then name. Commit the output afterwards,
    /// which also removes the logs that SQLite has left beside an older GeoPackage.
    pub fn create(
        output: &'a mut Output,
        encoding: Encoding,
        layer: &Layer,
    ) -> Result<Self, Error> {
        if encoding == Encoding::GeoPackage {
            // SQLite would play an old log onto the new database.
            output.outdate(&["-wal", "-shm", "-journal", ".aux.xml"]);
        }
        let name = output.name().to_owned();
        let path = output.temporary().map(Path::to_owned);
        Self::start(name, Box::new(output), path.as_deref(), encoding, layer)
    }

    /// Starts a file in any writer, which needs no buffer of its own.
    pub fn new(
        sink: impl Write + Send + 'a,
        encoding: Encoding,
        layer: &Layer,
    ) -> Result<Self, Error> {
        Self::start(String::new(), Box::new(sink), None, encoding, layer)
    }

    /// `path`, if given, is the empty file behind `sink`.
    fn start(
        name: String,
        sink: Box<dyn Write + Send + 'a>,
        path: Option<&Path>,
        encoding: Encoding,
        layer: &Layer,
    ) -> Result<Self, Error> {
        let mut out = Vec::new();
        let encoder: Box<dyn Encoder> = match encoding {
            Encoding::GeoJson => Box::new(geojson::GeoJson::start(layer, &mut out)),
            Encoding::Dxf => Box::new(dxf::Dxf::start(layer, &mut out)),
            Encoding::Csv => Box::new(csv::Csv::start(layer, &mut out)),
            Encoding::GeoPackage => geopackage(&name, layer, path)?,
        };
        Ok(Self {
            name,
            sink,
            encoder,
            out,
            fields: layer.fields.len(),
            features: 0,
        })
    }

    /// Writes contour lines to the layer [`Layer::contours`]. Call it as often as lines arrive.
    pub fn lines(&mut self, lines: &Lines) -> Result<(), Error> {
        lines.iter().try_for_each(|line| {
            let (closed, depression) = (line.is_closed(), line.is_depression());
            self.line(
                line.points(),
                &[line.level().into(), closed.into(), depression.into()],
            )
        })
    }

    /// Writes each polygon of the bands to the layer [`Layer::bands`].
    pub fn bands(&mut self, bands: &Bands) -> Result<(), Error> {
        for band in bands.iter() {
            let values = [band.min().into(), band.max().into()];
            for polygon in band.polygons() {
                self.polygon(polygon.rings().map(|ring| ring.points()), &values)?;
            }
        }
        Ok(())
    }

    /// Writes a point.
    pub fn point(&mut self, point: [f64; 2], values: &[Value<'_>]) -> Result<(), Error> {
        self.feature(GeometryType::Point, &[&[&[point]]], values)
    }

    /// Writes a line string, or a point if there is only one.
    pub fn line(&mut self, points: &[[f64; 2]], values: &[Value<'_>]) -> Result<(), Error> {
        match points {
            [point] => self.point(*point, values),
            _ => self.feature(GeometryType::LineString, &[&[points]], values),
        }
    }

    /// Writes a polygon: its shell and then its holes, each ending on its first point.
    pub fn polygon<'p>(
        &mut self,
        rings: impl IntoIterator<Item = &'p [[f64; 2]]>,
        values: &[Value<'_>],
    ) -> Result<(), Error> {
        self.feature(GeometryType::Polygon, &[&Vec::from_iter(rings)], values)
    }

    /// Writes several polygons as one feature.
    pub fn multi_polygon<'p>(
        &mut self,
        polygons: impl IntoIterator<Item = impl IntoIterator<Item = &'p [[f64; 2]]>>,
        values: &[Value<'_>],
    ) -> Result<(), Error> {
        let polygons = Vec::from_iter(polygons.into_iter().map(Vec::from_iter));
        let parts = Vec::from_iter(polygons.iter().map(Vec::as_slice));
        self.feature(GeometryType::MultiPolygon, &parts, values)
    }

    /// Ends the file.
    pub fn finish(mut self) -> Result<(), Error> {
        (self.sink.write_all(&self.out))
            .and_then(|()| self.encoder.finish(&mut self.sink))
            .and_then(|()| self.sink.flush())
            .map_err(|error| Error::writing(&self.name, &error))
    }

    fn feature(
        &mut self,
        shape: GeometryType,
        parts: &[&[&[Point]]],
        values: &[Value<'_>],
    ) -> Result<(), Error> {
        let number = self.features + 1;
        let feature = Feature {
            number,
            shape,
            parts,
            values,
        };
        if let Some(fault) = self.fault(feature) {
            let cause = format!("feature {number} cannot be written, because {fault}");
            return Err(Error::new(ErrorKind::Invalid, &self.name, cause));
        }
        self.features = number;
        self.encode(feature)
            .map_err(|error| Error::writing(&self.name, &error))
    }

    fn fault(&self, feature: Feature<'_>) -> Option<&'static str> {
        let complete = |path: &[Point]| match feature.shape {
            GeometryType::Point | GeometryType::LineString => !path.is_empty(),
            _ => path.len() >= 4 && path.first() == path.last(),
        };
        let finite = |path: &[Point]| {
            path.as_flattened()
                .iter()
                .fold(true, |all, v| all & v.is_finite())
        };
        if feature.values.len() != self.fields {
            Some("its values are not as many as the layer's properties")
        } else if !feature.paths().all(finite) {
            Some("a coordinate is not finite")
        } else if feature.parts.is_empty() || feature.parts.iter().any(|part| part.is_empty()) {
            Some("it has no ring")
        } else if !feature.paths().all(complete) {
            Some("a line is empty, or a ring is not closed")
        } else {
            None
        }
    }

    fn encode(&mut self, feature: Feature<'_>) -> io::Result<()> {
        self.encoder.feature(feature, &mut self.out)?;
        if self.out.len() >= PIECE {
            self.sink.write_all(&self.out)?;
            self.out.clear();
        }
        Ok(())
    }
}

#[cfg(feature = "geopackage")]
fn geopackage(name: &str, layer: &Layer, path: Option<&Path>) -> Result<Box<dyn Encoder>, Error> {
    match super::geopackage::GeoPackage::start(layer, path) {
        Ok(encoder) => Ok(Box::new(encoder)),
        Err(error) => Err(Error::writing(name, &error)),
    }
}

#[cfg(not(feature = "geopackage"))]
fn geopackage(name: &str, _: &Layer, _: Option<&Path>) -> Result<Box<dyn Encoder>, Error> {
    let error = Error::new(
        ErrorKind::Unsupported,
        name,
        "this build does not write GeoPackage",
    );
    Err(error.with_remedy("enable the `geopackage` feature of the Epure crate that you depend on"))
}

impl fmt::Debug for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("name", &self.name)
            .field("features", &self.features)
            .finish_non_exhaustive()
    }
}
