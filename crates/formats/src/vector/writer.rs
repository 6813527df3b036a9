//! The writer that all geometry formats share.

use std::fmt;
use std::io::{self, Write};
use std::path::Path;

use epure_iso::{Bands, Lines};

use super::feature::{Encoder, Feature, Point, refusal};
use super::layer::{GeometryType, Layer, Value};
use super::{csv, dxf, geojson};
use crate::note::Note;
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
    /// FlatGeobuf with a spatial index, in whose order the features lie. It needs the `flatgeobuf`
    /// feature.
    FlatGeobuf,
    /// A shapefile, which holds one kind of shape. It is several files, so only
    /// [`Writer::create`] starts one. It needs the `shapefile` feature.
    Shapefile,
}

impl Encoding {
    /// The format for `geojson`, `gpkg`, `dxf`, `csv`, `fgb` or `shp`, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "geojson" => Some(Self::GeoJson),
            "gpkg" => Some(Self::GeoPackage),
            "dxf" => Some(Self::Dxf),
            "csv" => Some(Self::Csv),
            "fgb" => Some(Self::FlatGeobuf),
            "shp" => Some(Self::Shapefile),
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
    has_z: bool,
    encoding: Encoding,
    notes: Vec<Note>,
}

impl<'a> Writer<'a> {
    /// Starts a file in an [`Output`], which errors then name. Commit the output afterwards,
    /// which also removes the logs that SQLite has left beside an older GeoPackage, and the
    /// indexes of an older shapefile. The other files of a shapefile are committed with it.
    pub fn create(
        output: &'a mut Output,
        encoding: Encoding,
        layer: &Layer,
    ) -> Result<Self, Error> {
        if encoding == Encoding::GeoPackage {
            // SQLite would play an old log onto the new database.
            output.outdate(&["-wal", "-shm", "-journal", ".aux.xml"]);
        }
        let (name, mut out, mut notes) = (output.name().to_owned(), Vec::new(), Vec::new());
        let encoder = match encoding {
            #[cfg(feature = "shapefile")]
            Encoding::Shapefile => Box::new(super::shapefile::Shapefile::start(
                output, layer, &mut notes,
            )?),
            _ => encoder(encoding, layer, output.temporary(), &mut out)
                .map_err(|error| output.error(&error))?,
        };
        Ok(Self {
            notes: notes.drain(..).map(|it: Note| it.in_file(&name)).collect(),
            name,
            ..Self::start(Box::new(output), (encoder, out), encoding, layer)
        })
    }

    /// Starts a file in any writer, which needs no buffer of its own.
    pub fn new(
        sink: impl Write + Send + 'a,
        encoding: Encoding,
        layer: &Layer,
    ) -> Result<Self, Error> {
        let mut out = Vec::new();
        let encoder = encoder(encoding, layer, None, &mut out);
        let encoder = encoder.map_err(|error| Error::writing("", &error))?;
        Ok(Self::start(Box::new(sink), (encoder, out), encoding, layer))
    }

    fn start(
        sink: Box<dyn Write + Send + 'a>,
        (encoder, out): (Box<dyn Encoder>, Vec<u8>),
        encoding: Encoding,
        layer: &Layer,
    ) -> Self {
        Self {
            name: String::new(),
            sink,
            encoder,
            out,
            fields: layer.fields.len(),
            features: 0,
            has_z: layer.has_z(),
            encoding,
            notes: Vec::new(),
        }
    }

    /// The format that it writes.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// What the format cannot hold of the layer: a long name, or a rare coordinate system.
    pub fn notes(&self) -> &[Note] {
        &self.notes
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
            z: values
                .first()
                .and_then(|it| it.number())
                .filter(|_| self.has_z),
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
        let is_area = !matches!(
            feature.shape,
            GeometryType::Point | GeometryType::LineString
        );
        let complete = |path: &[Point]| match is_area {
            false => !path.is_empty(),
            true => path.len() >= 4 && path.first() == path.last(),
        };
        let finite = |path: &[Point]| {
            path.as_flattened()
                .iter()
                .fold(true, |all, v| all & v.is_finite())
        };
        if feature.values.len() != self.fields {
            Some("its values are not as many as the layer's properties")
        } else if self.has_z && (feature.z.is_none() || is_area) {
            Some("it is no line with a level, and so has no z")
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

/// The encoder of a single file, whose start it puts in `out`. `path`, if given, is that empty file.
#[cfg_attr(
    not(any(feature = "flatgeobuf", feature = "geopackage")),
    allow(unused_variables)
)]
fn encoder(
    encoding: Encoding,
    layer: &Layer,
    path: Option<&Path>,
    out: &mut Vec<u8>,
) -> io::Result<Box<dyn Encoder>> {
    Ok(match encoding {
        Encoding::GeoJson => Box::new(geojson::GeoJson::start(layer, out)),
        Encoding::Dxf => Box::new(dxf::Dxf::start(layer, out)),
        Encoding::Csv => Box::new(csv::Csv::start(layer, out)),
        #[cfg(feature = "geopackage")]
        Encoding::GeoPackage => Box::new(super::geopackage::GeoPackage::start(layer, path)?),
        #[cfg(feature = "flatgeobuf")]
        Encoding::FlatGeobuf => Box::new(super::flatgeobuf::FlatGeobuf::start(layer, path)?),
        Encoding::Shapefile if cfg!(feature = "shapefile") => {
            let cause = "a shapefile is several files, and cannot go into a stream";
            return Err(refusal(ErrorKind::Unsupported, cause, "write FlatGeobuf"));
        }
        _ => {
            let cause = format!("this build does not write {encoding:?}");
            let feature = format!("{encoding:?}").to_lowercase();
            let remedy =
                format!("enable the `{feature}` feature of the Epure crate that you depend on");
            return Err(refusal(ErrorKind::Unsupported, cause, &remedy));
        }
    })
}

impl fmt::Debug for Writer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("name", &self.name)
            .field("features", &self.features)
            .finish_non_exhaustive()
    }
}
