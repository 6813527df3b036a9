//! Output files that appear whole or not at all.
//!
//! ```
//! use std::io::Write;
//! use epure_formats::output::Output;
//!
//! let folder = tempfile::tempdir()?;
//! let path = folder.path().join("note.txt");
//! let mut output = Output::create(&path)?;
//! output.write_all(b"all of it")?;
//! assert!(!path.exists());
//! output.commit()?;
//! assert_eq!(std::fs::read(&path)?, b"all of it");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#[cfg(feature = "shapefile")]
mod companions;
mod pending;

use std::fmt;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use pending::Replacement;
pub(crate) use pending::Temporary;
pub use pending::{discard_all, discard_all_then};

use crate::Error;

/// A buffered writer to a temporary file, which [`commit`](Self::commit) renames into place.
///
/// Dropping it removes the temporary file and leaves an earlier file of that name as it was.
/// A device or a pipe, which cannot be replaced, is written directly.
#[derive(Debug)]
pub struct Output {
    name: String,
    writer: BufWriter<Sink>,
    replacement: Option<Replacement>,
    /// The other files of a format that has several.
    companions: Vec<Output>,
}

#[derive(Debug)]
struct Sink {
    channel: Channel,
    outlasts_reader: bool,
}

#[derive(Debug)]
enum Channel {
    File(File),
    Stdout(io::Stdout),
    Writer(AnyWriter),
    /// A pipe whose reader has gone.
    Unread(io::Sink),
    Closed,
}

/// The mutex is never locked. It makes an [`Output`] `Sync` and unwind-safe whatever the writer.
struct AnyWriter(Mutex<Box<dyn Write + Send>>);

impl AnyWriter {
    fn get(&mut self) -> &mut dyn Write {
        self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for AnyWriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("..")
    }
}

impl Output {
    /// Starts the file at `path`. A symbolic link is followed, and permissions are kept.
    ///
    /// # Errors
    /// If the folder is missing, or the file or folder may not be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        match open(path.as_ref()) {
            Ok((file, replacement)) => Ok(Self::new(name, Channel::File(file), replacement)),
            Err(error) => Err(Error::writing(name, &error)),
        }
    }

    /// Writes to standard output.
    pub fn stdout() -> Self {
        Self::new(
            "standard output".into(),
            Channel::Stdout(io::stdout()),
            None,
        )
    }

    /// Writes to any writer, which messages call `name`. As with standard output, bytes reach it
    /// before the commit, and a failure does not take them back.
    pub fn to_writer(name: impl Into<String>, writer: impl Write + Send + 'static) -> Self {
        let writer = AnyWriter(Mutex::new(Box::new(writer)));
        Self::new(name.into(), Channel::Writer(writer), None)
    }

    fn new(name: String, channel: Channel, replacement: Option<Replacement>) -> Self {
        let sink = Sink {
            channel,
            outlasts_reader: false,
        };
        Self {
            name,
            writer: BufWriter::with_capacity(1 << 16, sink),
            replacement,
            companions: Vec::new(),
        }
    }

    /// If this is a pipe whose reader goes away, drops the rest of the bytes instead of failing,
    /// so that the outputs beside it can still be finished.
    pub fn outlast_reader(&mut self) {
        self.writer.get_mut().outlasts_reader = true;
    }

    /// Keeps the file at `path`, though the commit would remove it as a companion of the old
    /// output: `-wal` beside a GeoPackage, say, or `.ovr` beside a grid. A shapefile's `.prj`
    /// that is spared is not written.
    pub fn spare(&mut self, path: impl AsRef<Path>) {
        if let Some(replacement) = &mut self.replacement {
            replacement.outdated.retain(|it| !same_file(it, &path));
        }
        let is_it = |it: &Replacement| same_file(&it.named, &path);
        (self.companions).retain(|it| !it.replacement.as_ref().is_some_and(is_it));
    }

    /// Ends the writing and frees the file's handle, for a commit that is still to come.
    ///
    /// # Errors
    /// If the last bytes cannot be written.
    pub fn close(&mut self) -> Result<(), Error> {
        self.companions.iter_mut().try_for_each(Self::close)?;
        self.flush().map_err(|error| self.error(&error))?;
        let closed = Sink {
            channel: Channel::Closed,
            outlasts_reader: false,
        };
        self.writer = BufWriter::with_capacity(0, closed);
        Ok(())
    }

    /// The name that messages use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Turns a failure to write into an error that names this output and the way out.
    pub fn error(&self, error: &io::Error) -> Error {
        Error::writing(&self.name, error)
    }

    /// Puts the finished file in place.
    ///
    /// # Errors
    /// If the last bytes cannot be written, or the file cannot be renamed.
    pub fn commit(self) -> Result<(), Error> {
        commit_all([self])
    }

    /// The file to write, for a library that wants a path.
    pub(crate) fn temporary(&self) -> Option<&Path> {
        self.replacement.as_ref().map(|it| it.temporary.path())
    }

    /// Has the commit remove the files whose names are this one's with one of `suffixes`.
    pub(crate) fn outdate(&mut self, suffixes: &[&str]) {
        let Some(replacement) = &mut self.replacement else {
            return;
        };
        // Some programs follow a link before they look beside a file, and some do not.
        for path in [&replacement.named, &replacement.target] {
            replacement.outdated.extend(suffixes.iter().map(|suffix| {
                let mut name = path.clone().into_os_string();
                name.push(suffix);
                PathBuf::from(name)
            }));
        }
    }
}

/// Commits several outputs: all of them, or none.
///
/// # Errors
/// As for [`Output::commit`].
pub fn commit_all(outputs: impl IntoIterator<Item = Output>) -> Result<(), Error> {
    let mut replacements = Vec::new();
    for mut output in outputs {
        output.close()?;
        replacements.extend(output.companions.into_iter().flat_map(|it| it.replacement));
        replacements.extend(output.replacement);
    }
    pending::replace_all(&replacements)
}

/// Whether two paths name one regular file, through whatever links, or would once it exists.
pub fn same_file(a: impl AsRef<Path>, b: impl AsRef<Path>) -> bool {
    let (a, b) = (a.as_ref(), b.as_ref());
    match (fs::metadata(a), fs::metadata(b)) {
        #[cfg(unix)]
        (Ok(a), Ok(b)) => {
            use std::os::unix::fs::MetadataExt;
            a.is_file() && (a.dev(), a.ino()) == (b.dev(), b.ino())
        }
        _ => resolved(a).is_some_and(|a| Some(a) == resolved(b)),
    }
}

fn resolved(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok().or_else(|| {
        let path = std::path::absolute(path).ok()?;
        Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?))
    })
}

fn open(path: &Path) -> io::Result<(File, Option<Replacement>)> {
    let existing = match fs::metadata(path) {
        Ok(found) => Some(found),
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let name = path.file_name().unwrap_or("/".as_ref()).as_encoded_bytes();
    if !path.as_os_str().as_encoded_bytes().ends_with(name) {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    // These names stand for an open descriptor, even where that is a regular file.
    let descriptor = ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc"];
    let descriptor = descriptor.iter().any(|start| path.starts_with(start));
    if descriptor || existing.as_ref().is_some_and(|found| !found.is_file()) {
        let file = OpenOptions::new()
            .write(true)
            .append(descriptor)
            .open(path)?;
        return Ok((file, None));
    }
    let permissions = existing.map(|found| found.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let target = link_target(path);
    let (file, temporary) = Temporary::beside(&target)?;
    if let Some(permissions) = permissions {
        // Not every file system has permissions to set.
        let _ = file.set_permissions(permissions);
    }
    let replacement = Replacement {
        named: path.to_owned(),
        target,
        temporary,
        outdated: Vec::new(),
    };
    Ok((file, Some(replacement)))
}

/// Where a chain of symbolic links ends, whether or not a file is there.
fn link_target(path: &Path) -> PathBuf {
    let next = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), next);
    chain.take(40).last().unwrap_or_default()
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl Sink {
    fn attempt<T>(&mut self, step: impl Fn(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        let result = step(match &mut self.channel {
            Channel::File(file) => file,
            Channel::Stdout(stdout) => stdout,
            Channel::Writer(writer) => writer.get(),
            Channel::Unread(nowhere) => nowhere,
            Channel::Closed => return Err(io::Error::other("it has been closed")),
        });
        match result {
            Err(error) if self.outlasts_reader && error.kind() == io::ErrorKind::BrokenPipe => {
                self.channel = Channel::Unread(io::sink());
                self.attempt(step)
            }
            other => other,
        }
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.attempt(|channel| channel.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        match self.channel {
            Channel::Closed => Ok(()),
            _ => self.attempt(|channel| channel.flush()),
        }
    }
}
