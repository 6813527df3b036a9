//! Where a job's data comes from.

use std::fmt;
use std::fs::File;
use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};

use epure_formats::raster::Raster;
use epure_formats::{Input, files_behind};

use crate::Error;
use crate::options::Subject;

/// A file, a folder, several files, bytes, a stream, a raster or a formula. A path converts into one.
///
/// Nothing is read until the job runs. Data is recognised by its content.
pub struct Source {
    name: String,
    origin: Origin,
    /// The file behind a stream.
    place: Option<PathBuf>,
}

enum Origin {
    File(PathBuf),
    Files(Vec<PathBuf>),
    Bytes(Vec<u8>),
    Reader(Box<dyn Read + Send>),
    Raster(Box<Raster>),
    /// Several only for a curve.
    Formula(Vec<String>),
}

impl Source {
    /// Several files or folders as one: the tiles of a raster, or the parts of a cloud.
    pub fn files(paths: impl IntoIterator<Item = impl Into<PathBuf>>) -> Self {
        let paths = Vec::from_iter(paths.into_iter().map(Into::<PathBuf>::into));
        if let [only] = &paths[..] {
            return only.into();
        }
        let names = Vec::from_iter(paths.iter().map(|it| it.display().to_string()));
        Self::new(Input::name_of_all(&names), Origin::Files(paths))
    }

    /// Bytes in memory. The `name` appears in messages, and its extension settles what the content
    /// cannot.
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self::new(name, Origin::Bytes(bytes.into()))
    }

    /// A stream, which is read to its end.
    pub fn reader(name: impl Into<String>, reader: impl Read + Send + 'static) -> Self {
        Self::new(name, Origin::Reader(Box::new(reader)))
    }

    /// A stream that comes from the file at `path`, which no output may then replace.
    pub fn reader_from(
        path: impl Into<PathBuf>,
        name: impl Into<String>,
        reader: impl Read + Send + 'static,
    ) -> Self {
        Self {
            place: Some(path.into()),
            ..Self::reader(name, reader)
        }
    }

    /// Samples that are already in memory, to be contoured, traced or gridded. The `name` appears
    /// in messages.
    pub fn raster(name: impl Into<String>, raster: Raster) -> Self {
        Self::new(name, Origin::Raster(Box::new(raster)))
    }

    /// A function of x and y, to be sampled over the option `extent` and contoured.
    pub fn formula(text: impl Into<String>) -> Self {
        Self::of_formulas(vec![text.into()])
    }

    pub(crate) fn of_formulas(texts: Vec<String>) -> Self {
        Self::new(texts.join("; "), Origin::Formula(texts))
    }

    pub(crate) fn formulas(&self) -> &[String] {
        match &self.origin {
            Origin::Formula(texts) => texts,
            _ => &[],
        }
    }

    fn new(name: impl Into<String>, origin: Origin) -> Self {
        Self {
            name: name.into(),
            origin,
            place: None,
        }
    }

    /// The name in messages, which for a formula is its text.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::File(path) => Some(path),
            _ => self.place.as_deref(),
        }
    }

    /// All the files that it reads.
    pub(crate) fn files_behind(&self) -> Vec<PathBuf> {
        match &self.origin {
            Origin::File(path) => files_behind(path),
            Origin::Files(paths) => paths.iter().flat_map(files_behind).collect(),
            _ => Vec::from_iter(self.place.clone()),
        }
    }

    /// Whether it is a file that was named by its path.
    pub(crate) fn is_path(&self) -> bool {
        matches!(self.origin, Origin::File(_))
    }

    /// Another of the same, unless it can be read only once.
    pub(crate) fn again(&self) -> Option<Self> {
        let origin = match &self.origin {
            Origin::File(path) => Origin::File(path.clone()),
            Origin::Files(paths) => Origin::Files(paths.clone()),
            Origin::Bytes(bytes) => Origin::Bytes(bytes.clone()),
            _ => return None,
        };
        Some(Self::new(&self.name, origin))
    }

    pub(crate) fn subject(&self) -> Subject {
        match self.origin {
            Origin::Formula(_) => Subject::Formula,
            _ => Subject::Data,
        }
    }

    /// Whether it has bytes to open.
    pub(crate) fn is_file(&self) -> bool {
        !matches!(self.origin, Origin::Formula(_) | Origin::Raster(_))
    }

    pub(crate) fn into_raster(self) -> Result<Raster, Error> {
        match self.origin {
            Origin::Raster(raster) => Ok(*raster),
            _ => Err(needs_file(&self.name)),
        }
    }

    pub(crate) fn open(self) -> Result<Input, Error> {
        Ok(match self.origin {
            Origin::File(path) => Input::open(path)?,
            Origin::Files(paths) => Input::open_all(paths)?,
            Origin::Bytes(bytes) => Input::from_bytes(self.name, bytes)?,
            Origin::Reader(reader) => Input::from_reader(self.name, reader)?,
            Origin::Formula(_) | Origin::Raster(_) => return Err(needs_file(&self.name)),
        })
    }

    /// The bytes as they come, whatever they hold, with gzip undone.
    pub(crate) fn stream(self) -> Result<Box<dyn Read>, Error> {
        Ok(epure_formats::unpacked(self.raw_stream()?)?)
    }

    /// The bytes as they come, none of which has been waited for.
    pub(crate) fn raw_stream(self) -> Result<Box<dyn Read + Send>, Error> {
        match self.origin {
            Origin::File(path) => Ok(Box::new(File::open(path)?)),
            Origin::Bytes(bytes) => Ok(Box::new(Cursor::new(bytes))),
            Origin::Reader(reader) => Ok(reader),
            Origin::Files(_) => Err(Error::options("one file is needed here").in_file(self.name)),
            Origin::Formula(_) | Origin::Raster(_) => Err(needs_file(&self.name)),
        }
    }
}

fn needs_file(name: &str) -> Error {
    Error::options("a file is needed here, and this is none").in_file(name)
}

impl<P: AsRef<Path>> From<P> for Source {
    fn from(path: P) -> Self {
        let path = path.as_ref();
        Self::new(path.display().to_string(), Origin::File(path.to_owned()))
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Source").field(&self.name).finish()
    }
}
