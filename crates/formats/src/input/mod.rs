//! An opened input: its name, its bytes and its format.

mod format;
pub(crate) mod zip;

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

pub use format::{Format, Kind};

use crate::limits::MAX_STREAM_BYTES;
use crate::{Error, ErrorKind};

/// How much of the start of a file decides its format.
const HEAD: usize = 8192;

const GZIP: &[u8] = b"\x1f\x8b\x08";

/// A stream longer than this is kept in a nameless temporary file rather than in memory.
const SPOOL: u64 = 64 << 20;

/// A file, a stream or bytes in memory, with its format recognised by content.
///
/// Gzip is undone, and so is a zip archive of a single file.
///
/// Clones share the bytes.
#[derive(Clone)]
pub struct Input {
    name: String,
    path: Option<PathBuf>,
    store: Arc<Store>,
    format: Format,
}

enum Store {
    Memory(Vec<u8>),
    File(Mutex<File>, u64),
}

impl Input {
    /// Opens a file. Only its start is read, unless it is a pipe or is packed with gzip.
    ///
    /// # Errors
    /// If it cannot be read, is empty, or has a format that this crate does not read. The
    /// message then says what it is and how to convert it.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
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

    /// Takes bytes in memory. The `name` appears in messages, and its extension settles what the
    /// content cannot.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn from_bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Result<Self, Error> {
        Self::new(name.into(), None, Store::Memory(bytes.into()))
    }

    /// Reads a stream, such as standard input, to its end.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn from_reader(name: impl Into<String>, reader: impl Read) -> Result<Self, Error> {
        let name = name.into();
        let store = spool(&name, reader, MAX_STREAM_BYTES)?;
        Self::new(name, None, store)
    }

    fn new(name: String, path: Option<PathBuf>, store: Store) -> Result<Self, Error> {
        let mut input = Self {
            name,
            path,
            store: Arc::new(store),
            format: Format::Text,
        };
        if input.head()?.starts_with(GZIP) {
            let unpacked = flate2::read::MultiGzDecoder::new(input.reader());
            input.store = Arc::new(spool(&input.name, unpacked, MAX_STREAM_BYTES)?);
        }
        if input.head()?.starts_with(b"PK\x03\x04")
            && let [only] = &zip::members(&input)?[..]
            && !only.name.ends_with(".npy")
        {
            input = only.unpack(&input)?;
        }
        input.format = format::recognise(&input)?;
        Ok(input)
    }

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

    /// The size in bytes, after gzip is undone.
    pub fn size(&self) -> u64 {
        match &*self.store {
            Store::Memory(bytes) => bytes.len() as u64,
            Store::File(_, size) => *size,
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
            Store::File(file, _) => {
                let mut bytes = self.reserve(length)?;
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(offset))
                    .and_then(|_| Read::take(&mut *file, length).read_to_end(&mut bytes))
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
            .find(|path| {
                path.metadata()
                    .is_ok_and(|m| m.is_file() && m.len() < 1 << 20)
            })
            .and_then(|path| std::fs::read(path).ok())
    }

    /// Checks that the file has the `size` that its header promises.
    pub(crate) fn require(&self, size: u64) -> Result<(), Error> {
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
                "enable the `{feature}` feature of epure-formats"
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

/// Keeps a stream where it can be read again, in bounded memory.
fn spool(name: &str, mut stream: impl Read, limit: u64) -> Result<Store, Error> {
    let failed = |error: io::Error| match error.kind() {
        io::ErrorKind::UnexpectedEof | io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
            let cause = format!("the packed data is cut short or damaged ({error})");
            Error::new(ErrorKind::Invalid, name, cause).with_remedy("copy or download it again")
        }
        _ => Error::reading(name, &error),
    };
    let mut start = Vec::new();
    let first = SPOOL.min(limit);
    let taken = stream.by_ref().take(first).read_to_end(&mut start);
    if (taken.map_err(failed)? as u64) < first {
        return Ok(Store::Memory(start));
    }
    if start.iter().all(|&byte| byte == 0) {
        let cause = "it starts with millions of zero bytes, as no known format does";
        return Err(Error::new(ErrorKind::Unsupported, name, cause));
    }
    let mut file = tempfile::tempfile().map_err(failed)?;
    file.write_all(&start).map_err(failed)?;
    let size = first + io::copy(&mut stream.take(limit - first + 1), &mut file).map_err(failed)?;
    if size > limit {
        let cause = format!("it runs to more than the limit of {limit} bytes for a stream");
        return Err(
            Error::new(ErrorKind::Limit, name, cause).with_remedy("save it as a plain file")
        );
    }
    Ok(Store::File(Mutex::new(file), size))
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
            _ if self.position >= self.input.size() => 0,
            Store::Memory(bytes) => (&bytes[self.position as usize..]).read(buffer)?,
            Store::File(file, _) => {
                let mut file = file.lock().unwrap_or_else(PoisonError::into_inner);
                file.seek(SeekFrom::Start(self.position))?;
                file.read(buffer)?
            }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_endless_stream_stops_at_the_limit() {
        let error = spool("pipe", io::repeat(b'1'), 1000).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Limit);
        let fits = spool("pipe", io::repeat(b'1').take(1000), 1000);
        assert!(matches!(fits, Ok(Store::File(_, 1000))));
    }

    #[test]
    fn endless_zeros_are_refused_without_filling_the_disk() {
        let error = spool("zeros", io::repeat(0), 1000).err().unwrap();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
    }
}
