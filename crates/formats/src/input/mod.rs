//! An opened input: its name, its bytes and its format.

mod foreign;
mod format;
mod open;
mod parts;
mod recognise;
mod store;
pub(crate) mod zip;

use std::borrow::Cow;
use std::fmt::{self, Display};

use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub(crate) use foreign::without_samples;
pub use format::{Format, Kind};
pub use open::unpacked;
pub(crate) use parts::files_at;

use self::store::Store;
use crate::{Error, ErrorKind};

/// How much of the start of a file decides its format.
const HEAD: usize = 8192;

/// A file, a stream or bytes in memory, with its format recognised by content.
///
/// Gzip is undone, and so is a zip archive of a single file. It may also stand for
/// [several files](Self::open_all).
///
/// Clones share the bytes.
#[derive(Clone)]
pub struct Input {
    name: String,
    path: Option<PathBuf>,
    store: Arc<Store>,
    format: Format,
    layer: Option<String>,
}

impl Input {
    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The path, if the input was opened by one.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// The format, as the content shows it.
    pub fn format(&self) -> Format {
        self.format
    }

    /// Chooses a layer of a GeoPackage or a drawing, a shapefile in an archive, or a sheet, to be
    /// read as [`Features`](crate::vector::Features).
    #[must_use]
    pub fn with_layer(mut self, layer: impl Into<Option<String>>) -> Self {
        self.layer = layer.into();
        self
    }

    /// The layer that was chosen.
    pub fn layer(&self) -> Option<&str> {
        self.layer.as_deref()
    }

    /// The size in bytes, after gzip is undone. Several files have none of their own.
    pub fn size(&self) -> u64 {
        match &*self.store {
            Store::Memory(bytes) => bytes.len() as u64,
            Store::File(_, size) | Store::Unheld(_, size) => *size,
            Store::Parts(_) => 0,
        }
    }

    /// All the bytes.
    pub(crate) fn bytes(&self) -> Result<Cow<'_, [u8]>, Error> {
        self.slice(0, self.size())
    }

    /// `length` bytes from `offset`, or an error that says the file is cut short.
    pub(crate) fn slice(&self, offset: u64, length: u64) -> Result<Cow<'_, [u8]>, Error> {
        self.require(offset.saturating_add(length))?;
        match &*self.store {
            Store::Memory(bytes) => Ok(bytes[offset as usize..][..length as usize].into()),
            store => {
                let mut bytes = self.reserve(length)?;
                (store.read_at(offset, |file| file.take(length).read_to_end(&mut bytes)))
                    .map_err(|error| Error::reading(&self.name, &error))?;
                if (bytes.len() as u64) < length {
                    return Err(self.invalid("the file shrank while it was read"));
                }
                Ok(bytes.into())
            }
        }
    }

    /// The first few thousand bytes.
    pub(crate) fn head(&self) -> Result<Cow<'_, [u8]>, Error> {
        self.slice(0, self.size().min(HEAD as u64))
    }

    /// An unbuffered reader with a position of its own.
    pub(crate) fn reader(&self) -> Reader {
        self.reader_at(0)
    }

    pub(crate) fn reader_at(&self, position: u64) -> Reader {
        Reader {
            input: self.clone(),
            position,
        }
    }

    /// Other bytes under the same name.
    pub(crate) fn with_bytes(&self, bytes: Vec<u8>) -> Self {
        Self {
            store: Arc::new(Store::Memory(bytes)),
            ..self.clone()
        }
    }

    /// The extension in lower case, not counting `.gz`.
    pub(crate) fn extension(&self) -> String {
        let name = self.name.to_ascii_lowercase();
        let name = Path::new(name.strip_suffix(".gz").unwrap_or(&name));
        let extension = name.extension().unwrap_or_default();
        extension.to_string_lossy().into_owned()
    }

    /// The small file beside this one that has another `extension`, in either letter case.
    pub(crate) fn sidecar(&self, extension: &str) -> Option<Vec<u8>> {
        std::fs::read(self.beside(extension, 1 << 20)?).ok()
    }

    /// Likewise, for one of any size without which this one would be misread.
    pub(crate) fn companion(&self, extension: &str) -> Result<Option<Vec<u8>>, Error> {
        let read = |path: PathBuf| {
            std::fs::read(&path).map_err(|error| Error::reading(path.display(), &error))
        };
        self.beside(extension, u64::MAX).map(read).transpose()
    }

    fn beside(&self, extension: &str, size: u64) -> Option<PathBuf> {
        let mut path = self.path.clone()?;
        if path
            .extension()
            .is_some_and(|e| e.eq_ignore_ascii_case("gz"))
        {
            path.set_extension("");
        }
        [extension.to_owned(), extension.to_ascii_uppercase()]
            .iter()
            .map(|extension| path.with_extension(extension))
            .find(|path| path.metadata().is_ok_and(|m| m.is_file() && m.len() < size))
    }

    /// Checks that the file has the `size` that its header promises.
    pub(crate) fn require(&self, size: u64) -> Result<(), Error> {
        if self.part_paths().is_some() {
            return Err(self.not_one_file());
        }
        if size <= self.size() {
            return Ok(());
        }
        Err(self
            .invalid(format_args!(
                "the file ends here, but its header promises at least {size} bytes"
            ))
            .at_byte(self.size())
            .with_remedy("it is cut short or damaged, so copy or download it again"))
    }

    /// An empty vector with room for `count` items, or an error if memory is short.
    pub(crate) fn reserve<T>(&self, count: u64) -> Result<Vec<T>, Error> {
        let mut items = Vec::new();
        match usize::try_from(count).map(|count| items.try_reserve_exact(count)) {
            Ok(Ok(())) => Ok(items),
            _ => Err(self.out_of_memory(count.saturating_mul(size_of::<T>() as u64))),
        }
    }

    /// A buffer of `length` zeros, or an error if memory is short.
    pub(crate) fn zeros(&self, length: u64) -> Result<Vec<u8>, Error> {
        // Zeroed pages cost nothing until they are written, but asking for them cannot fail gently.
        self.reserve::<u8>(length)?;
        Ok(vec![0; length as usize])
    }

    /// Gives a buffer that is about to be overwritten this `length`.
    #[cfg(feature = "geotiff")]
    pub(crate) fn resize(&self, buffer: &mut Vec<u8>, length: usize) -> Result<(), Error> {
        if length > buffer.capacity() {
            *buffer = self.zeros(length as u64)?;
        }
        buffer.resize(length, 0);
        Ok(())
    }

    pub(crate) fn out_of_memory(&self, bytes: u64) -> Error {
        let cause = format!(
            "reading it takes {} MB, which is not free",
            bytes / 1_000_000
        );
        Error::new(ErrorKind::Io(io::ErrorKind::OutOfMemory), &self.name, cause)
            .with_remedy("cut it into parts, or allow more memory")
    }

    pub(crate) fn invalid(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Invalid, &self.name, cause)
    }

    pub(crate) fn ambiguous(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Ambiguous, &self.name, cause)
    }

    pub(crate) fn unsupported(&self, cause: impl Display) -> Error {
        Error::new(ErrorKind::Unsupported, &self.name, cause)
    }

    /// Checks a `count` of `things` ("points") against its `limit`.
    pub(crate) fn check_limit(&self, count: u64, limit: usize, things: &str) -> Result<(), Error> {
        if count <= limit as u64 {
            return Ok(());
        }
        let cause = format!("it has {count} {things}, and the limit is {limit}");
        Err(Error::new(ErrorKind::Limit, &self.name, cause)
            .with_remedy("thin it or cut it into parts"))
    }

    /// The error for a format whose cargo `feature` is switched off.
    #[allow(dead_code, reason = "unused when every feature is on")]
    pub(crate) fn needs_feature(&self, feature: &str) -> Error {
        self.unsupported(format_args!("this build does not read {}", self.format))
            .with_remedy(format_args!(
                "enable the `{feature}` feature of the Epure crate that you depend on"
            ))
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input")
            .field("name", &self.name)
            .field("format", &self.format)
            .field("size", &self.size())
            .finish()
    }
}

/// Reads an [`Input`] from any position.
#[derive(Debug)]
pub(crate) struct Reader {
    input: Input,
    position: u64,
}

impl Read for Reader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match &*self.input.store {
            Store::Parts(_) => return Err(io::Error::other("these are several files")),
            _ if self.position >= self.input.size() => 0,
            Store::Memory(bytes) => (&bytes[self.position as usize..]).read(buffer)?,
            store => store.read_at(self.position, |file| file.read(buffer))?,
        };
        self.position += count as u64;
        Ok(count)
    }
}

impl Seek for Reader {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::End(step) => self.input.size().checked_add_signed(step),
            SeekFrom::Current(step) => self.position.checked_add_signed(step),
        };
        self.position = position.ok_or(io::ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
