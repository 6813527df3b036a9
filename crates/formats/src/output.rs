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

use std::fmt;
use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Error;

/// The temporary files of all outputs that are neither committed nor dropped.
static PENDING: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn pending() -> MutexGuard<'static, Vec<PathBuf>> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A buffered writer to a temporary file, which [`commit`](Self::commit) renames into place.
///
/// Dropping it removes the temporary file and leaves an earlier file of that name as it was.
/// A device or a pipe, which cannot be replaced, is written directly.
#[derive(Debug)]
pub struct Output {
    name: String,
    writer: BufWriter<Sink>,
    rename: Option<Rename>,
}

#[derive(Debug)]
enum Sink {
    File(File),
    Stdout(io::Stdout),
    Writer(AnyWriter),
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

#[derive(Debug)]
struct Rename {
    temporary: PathBuf,
    target: PathBuf,
}

impl Output {
    /// Starts the file at `path`. A symbolic link is followed, and permissions are kept.
    ///
    /// # Errors
    /// If the folder is missing, or the file or folder may not be written.
    pub fn create(path: impl AsRef<Path>) -> Result<Self, Error> {
        let name = path.as_ref().display().to_string();
        match open(path.as_ref()) {
            Ok((file, rename)) => Ok(Self::new(name, Sink::File(file), rename)),
            Err(error) => Err(Error::writing(name, &error)),
        }
    }

    /// Writes to standard output.
    pub fn stdout() -> Self {
        Self::new("standard output".into(), Sink::Stdout(io::stdout()), None)
    }

    /// Writes to any writer, which messages call `name`. As with standard output, bytes reach it
    /// before the commit, and a failure does not take them back.
    pub fn to_writer(name: impl Into<String>, writer: impl Write + Send + 'static) -> Self {
        let writer = AnyWriter(Mutex::new(Box::new(writer)));
        Self::new(name.into(), Sink::Writer(writer), None)
    }

    fn new(name: String, sink: Sink, rename: Option<Rename>) -> Self {
        Self {
            name,
            writer: BufWriter::with_capacity(1 << 16, sink),
            rename,
        }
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
        self.rename.as_ref().map(|rename| &*rename.temporary)
    }
}

/// Commits several outputs, renaming none until all are written.
///
/// # Errors
/// As for [`Output::commit`].
pub fn commit_all(outputs: impl IntoIterator<Item = Output>) -> Result<(), Error> {
    let mut renames = Vec::new();
    for mut output in outputs {
        output.flush().map_err(|error| output.error(&error))?;
        renames.extend(output.rename.map(|rename| (output.name, rename)));
    }
    // Holding the list keeps an interruption from falling between two renames.
    let mut pending = pending();
    for (name, Rename { temporary, target }) in &renames {
        fs::rename(temporary, target).map_err(|error| Error::writing(name, &error))?;
        pending.retain(|path| path != temporary);
    }
    Ok(())
}

/// Removes the temporary file of every unfinished [`Output`] in this process.
///
/// Call it from a Ctrl-C handler thread, just before exiting.
pub fn discard_all() {
    for path in pending().drain(..) {
        let _ = fs::remove_file(path);
    }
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

fn open(path: &Path) -> io::Result<(File, Option<Rename>)> {
    let existing = fs::metadata(path).ok();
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
    let (file, rename) = temporary_beside(link_target(path))?;
    if let Some(permissions) = permissions {
        // Not every file system has permissions to set.
        let _ = file.set_permissions(permissions);
    }
    Ok((file, Some(rename)))
}

/// Where a chain of symbolic links ends, whether or not a file is there.
fn link_target(path: &Path) -> PathBuf {
    let next = |path: &PathBuf| Some(path.parent()?.join(fs::read_link(path).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), next);
    chain.take(40).last().unwrap_or_default()
}

fn temporary_beside(target: PathBuf) -> io::Result<(File, Rename)> {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    let mut pending = pending();
    loop {
        let number = NEXT.fetch_add(1, Ordering::Relaxed);
        let temporary =
            target.with_file_name(format!(".epure-{}-{number}.tmp", std::process::id()));
        match File::create_new(&temporary) {
            Ok(file) => {
                pending.push(temporary.clone());
                return Ok((file, Rename { temporary, target }));
            }
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            Err(error) => return Err(error),
        }
    }
}

impl Drop for Rename {
    fn drop(&mut self) {
        let mut pending = pending();
        if let Some(index) = pending.iter().position(|path| *path == self.temporary) {
            let _ = fs::remove_file(pending.swap_remove(index));
        }
    }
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

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => file.write(bytes),
            Self::Stdout(stdout) => stdout.write(bytes),
            Self::Writer(writer) => writer.get().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Self::File(file) => file.flush(),
            Self::Stdout(stdout) => stdout.flush(),
            Self::Writer(writer) => writer.get().flush(),
        }
    }
}
