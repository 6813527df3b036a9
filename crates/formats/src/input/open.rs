//! Opening an input: undoing gzip and zip, and then recognising the format.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::recognise::recognise;
use super::store::{Store, spool};
use super::{Format, Input, zip};
use crate::limits::MAX_STREAM_BYTES;
use crate::{Error, ErrorKind};

const GZIP: &[u8] = b"\x1f\x8b\x08";

impl Input {
    /// Opens a file. Only its start is read, unless it is a pipe or is packed with gzip.
    ///
    /// A folder stands for [all](Self::open_all) its data files, in order of name.
    ///
    /// # Errors
    /// If it cannot be read, is empty, or has a format that this crate does not read. The
    /// message then says what it is and how to convert it.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::open_all([path])
    }

    pub(crate) fn open_file(path: &Path) -> Result<Self, Error> {
        Self::unrecognised(path)?.recognised()
    }

    /// Opens one of very many files, which takes no handle between reads.
    pub(crate) fn open_unheld(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let metadata = path.metadata().map_err(|it| Error::reading(&name, &it))?;
        if !metadata.is_file() {
            return Err(not_plain(path));
        }
        let store = Store::Unheld(path.to_owned(), metadata.len());
        Self::new(name, Some(path.to_owned()), store)?.recognised()
    }

    /// The same input, which holds its file open from now on.
    pub(crate) fn held(mut self) -> Self {
        if let Store::Unheld(path, size) = &*self.store
            && let Ok(file) = File::open(path)
        {
            self.store = Arc::new(Store::File(Mutex::new(file), *size));
        }
        self
    }

    /// The file at `path`, if it is a virtual raster. Of any other only the start is read.
    #[cfg(feature = "geotiff")]
    pub(crate) fn open_if_virtual(path: &Path) -> Option<Self> {
        let (mut head, file) = (Vec::new(), path.is_file().then(|| File::open(path))?);
        let mut start = unpacked(file.ok()?).ok()?.take(super::HEAD as u64);
        start.read_to_end(&mut head).ok()?;
        let is_virtual = super::recognise::is_vrt(&crate::text::decode(&head));
        is_virtual.then(|| Self::open_file(path).ok())?
    }

    /// The other file of a pair: that beside this one with another `extension`, packed or not.
    pub(crate) fn partner(&self, extension: &str) -> Result<Option<Self>, Error> {
        let endings = [extension.to_owned(), format!("{extension}.gz")];
        let path = endings.iter().find_map(|it| self.beside(it, u64::MAX));
        path.map(|it| Self::unrecognised(&it)).transpose()
    }

    fn unrecognised(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        let failed = |error| Error::reading(&name, &error);
        let file = File::open(path).map_err(failed)?;
        let metadata = file.metadata().map_err(failed)?;
        let store = if metadata.is_file() {
            Store::File(Mutex::new(file), metadata.len())
        } else {
            spool(&name, file, MAX_STREAM_BYTES)?
        };
        Self::new(name, Some(path.to_owned()), store)
    }

    /// The file and the [layer](Self::with_layer) that `FILE:LAYER` names.
    ///
    /// Either may have colons of its own, so the file is the longest start for which `exists`
    /// holds. If there is none, all is taken for the file.
    pub fn split_layer(name: &Path, exists: impl Fn(&Path) -> bool) -> (&Path, Option<String>) {
        let text = name.to_str().filter(|_| !exists(name)).unwrap_or_default();
        let mut splits = text.rmatch_indices(':').map(|(at, _)| text.split_at(at));
        match splits.find(|(file, layer)| layer.len() > 1 && exists(Path::new(file))) {
            Some((file, layer)) => (Path::new(file), Some(layer[1..].to_owned())),
            None => (name, None),
        }
    }

    /// Takes bytes in memory. The `name` appears in messages, and its extension settles what the
    /// content cannot.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Self::new(name.into(), None, Store::Memory(bytes.into()))?.recognised()
    }

    /// Reads a stream, such as standard input, to its end.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> Result<Self, Error> {
        let name = name.into();
        let store = spool(&name, reader, MAX_STREAM_BYTES)?;
        Self::new(name, None, store)?.recognised()
    }

    fn new(name: String, path: Option<PathBuf>, store: Store) -> Result<Self, Error> {
        let mut input = Self {
            name,
            path,
            store: Arc::new(store),
            format: Format::Text,
            layer: None,
        };
        if input.head()?.starts_with(GZIP) {
            let unpacked = flate2::read::MultiGzDecoder::new(input.reader());
            input.store = Arc::new(spool(&input.name, unpacked, MAX_STREAM_BYTES)?);
        }
        Ok(input)
    }

    fn recognised(mut self) -> Result<Self, Error> {
        if self.head()?.starts_with(b"PK\x03\x04")
            && let [only] = &zip::members(&self)?[..]
            && !only.name.ends_with(".npy")
        {
            self = only.unpack(&self)?;
        }
        self.format = recognise(&self)?;
        Ok(self)
    }
}

fn not_plain(path: &Path) -> Error {
    let cause = "a tile is read more than once, so it must be a plain file";
    Error::new(ErrorKind::Unsupported, path.display(), cause).with_remedy("save it as one")
}

/// The `stream` with gzip undone if it is packed, for formats that other crates read.
///
/// # Errors
/// If its first bytes cannot be read.
pub fn unpacked<'a>(mut stream: impl Read + 'a) -> io::Result<Box<dyn Read + 'a>> {
    let mut mark = Vec::new();
    stream
        .by_ref()
        .take(GZIP.len() as u64)
        .read_to_end(&mut mark)?;
    let is_packed = mark == GZIP;
    let whole = io::Cursor::new(mark).chain(stream);
    if is_packed {
        return Ok(Box::new(flate2::read::MultiGzDecoder::new(whole)));
    }
    Ok(Box::new(whole))
}
