//! Writes a shapefile: the `.shp`, and the `.shx`, `.dbf`, `.prj` and `.cpg` that go with it.

mod shapes;
mod table;

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};

use shapefile::record::EsriShape;
use shapefile::{ShapeType, ShapeWriter};

use self::table::{OTHER_FORMAT, Table};
use super::feature::{Encoder, Feature, refusal};
use super::layer::{GeometryType, Layer};
use crate::note::Note;
use crate::output::Output;
use crate::{Error, ErrorKind};

/// Readers keep offsets in 32 bits with a sign.
const MAX_BYTES: u64 = i32::MAX as u64;

const HEADER_BYTES: u64 = 100;
/// A record's number, its length and its type.
const RECORD_BYTES: u64 = 12;
const PLACE_OF_TYPE: u64 = 32;

/// What describes an older shapefile of the same name: its parts, its indexes and its metadata.
const OUTDATED: [&str; 15] = [
    "shx", "dbf", "prj", "cpg", "qpj", "qix", "sbn", "sbx", "fbn", "fbx", "ain", "aih", "idm",
    "ind", "shp.xml",
];

pub(super) struct Shapefile {
    layer: Layer,
    shapes: ShapeWriter<BufWriter<File>>,
    /// The `.shp`, the `.shx` and the `.dbf`.
    files: [File; 3],
    table: Table,
    /// That of the first feature.
    kind: Option<ShapeType>,
    bytes: u64,
    limit: u64,
}

impl Shapefile {
    /// Starts the files that go with `output`, which commits them too.
    pub(super) fn start(
        output: &mut Output,
        layer: &Layer,
        notes: &mut Vec<Note>,
    ) -> Result<Self, Error> {
        let shp = output.reopen()?;
        output.outdate_siblings(&OUTDATED);
        let shx = output.companion("shx")?.reopen()?;
        let dbf = output.companion("dbf")?.reopen()?;
        let crs = layer.crs_or_wgs84();
        let prj = crs.as_ref().and_then(|it| it.to_esri());
        if let (Some(crs), None) = (&crs, &prj) {
            let text = format!(
                "a .prj file cannot hold this coordinate system ({crs}), so none is written"
            );
            notes.push(Note::new("unwritten-crs", text).with_remedy(OTHER_FORMAT));
        }
        for (extension, text) in [("prj", prj.as_deref()), ("cpg", Some("UTF-8"))] {
            if let Some(text) = text {
                let file = output.companion(extension)?;
                (file.write_all(text.as_bytes())).map_err(|error| file.error(&error))?;
            }
        }
        let table = Table::new(layer, output.temporary(), notes);
        let started = table.and_then(|table| Self::in_files([shp, shx, dbf], layer, table));
        started.map_err(|error| output.error(&error))
    }

    fn in_files(files: [File; 3], layer: &Layer, table: Table) -> io::Result<Self> {
        let buffered = |file: &File| {
            file.try_clone()
                .map(|it| BufWriter::with_capacity(1 << 16, it))
        };
        Ok(Self {
            layer: layer.clone(),
            shapes: ShapeWriter::with_shx(buffered(&files[0])?, buffered(&files[1])?),
            files,
            table,
            kind: None,
            bytes: HEADER_BYTES,
            limit: MAX_BYTES,
        })
    }

    fn add<S: EsriShape>(&mut self, shape: &S) -> io::Result<()> {
        let (first, own) = (*self.kind.get_or_insert(S::shapetype()), S::shapetype());
        if first != own {
            let [first, own] = [first, own].map(plural);
            let cause = format!(
                "a shapefile holds one kind of shape, and there are both {first} and {own}"
            );
            return Err(refusal(ErrorKind::Unsupported, cause, OTHER_FORMAT));
        }
        self.bytes += RECORD_BYTES + shape.size_in_bytes() as u64;
        for (extension, bytes) in [("shp", self.bytes), ("dbf", self.table.bytes())] {
            if bytes > self.limit {
                let cause = format!("the .{extension} file would pass a shapefile's limit of 2 GB");
                return Err(refusal(ErrorKind::Limit, cause, OTHER_FORMAT));
            }
        }
        self.shapes.write_shape(shape).map_err(system_error)
    }
}

impl Encoder for Shapefile {
    fn feature(&mut self, feature: Feature<'_>, _: &mut Vec<u8>) -> io::Result<()> {
        self.table.add(&self.layer, feature)?;
        let path = feature.parts[0][0];
        match (feature.shape, feature.z) {
            (GeometryType::Point, None) => self.add(&shapes::point(path[0])),
            (GeometryType::Point, Some(z)) => self.add(&shapes::point_at(path[0], z)),
            (GeometryType::LineString, None) => self.add(&shapes::line(path)),
            (GeometryType::LineString, Some(z)) => self.add(&shapes::line_at(path, z)),
            _ => self.add(&shapes::polygon(feature.parts)),
        }
    }

    fn finish(mut self: Box<Self>, _: &mut dyn Write) -> io::Result<()> {
        self.shapes.finalize().map_err(system_error)?;
        let [shp, shx, dbf] = &self.files;
        // The crate learns the type from the first shape, and an empty file should have one too.
        if let (None, Some(shape)) = (self.kind, self.layer.shape) {
            let kind = match shape {
                GeometryType::LineString if self.layer.has_z() => ShapeType::PolylineZ,
                GeometryType::LineString => ShapeType::Polyline,
                _ => ShapeType::Polygon,
            };
            for mut file in [shp, shx] {
                file.seek(SeekFrom::Start(PLACE_OF_TYPE))?;
                file.write_all(&(kind as i32).to_le_bytes())?;
            }
        }
        self.table.write(BufWriter::new(dbf))
    }
}

fn plural(kind: ShapeType) -> &'static str {
    match kind {
        ShapeType::Point | ShapeType::PointZ => "points",
        ShapeType::Polyline | ShapeType::PolylineZ => "lines",
        _ => "polygons",
    }
}

fn system_error(error: shapefile::Error) -> io::Error {
    match error {
        shapefile::Error::IoError(error) => error,
        other => io::Error::other(other.to_string()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vector::{FieldType, Value};

    /// The error at which lines with this text pass a limit of 1000 bytes.
    fn overflow(text: &str) -> Error {
        let folder = tempfile::tempdir().unwrap();
        let mut output = Output::create(folder.path().join("big.shp")).unwrap();
        let layer = Layer::new("big").with_field("text", FieldType::Text);
        let mut file = Shapefile::start(&mut output, &layer, &mut Vec::new()).unwrap();
        file.limit = 1000;
        let feature = Feature {
            number: 1,
            shape: GeometryType::LineString,
            parts: &[&[&[[0.0, 0.0], [1.0, 1.0]]]],
            values: &[Value::Text(text)],
            z: None,
        };
        let failed = (0..20).find_map(|_| file.feature(feature, &mut Vec::new()).err());
        let error = output.error(&failed.unwrap());
        drop((file, output));
        assert_eq!(folder.path().read_dir().unwrap().count(), 0);
        error
    }

    #[test]
    fn either_file_past_the_limit_is_an_error_that_names_another_format() {
        for (text, file) in [("a", "the .shp"), (&"a".repeat(200), "the .dbf")] {
            let error = overflow(text);
            assert_eq!(error.kind(), ErrorKind::Limit);
            let message = error.to_string();
            for part in ["big.shp", file, "2 GB", ".fgb"] {
                assert!(message.contains(part), "{message}");
            }
        }
    }
}
