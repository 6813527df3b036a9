//! The temporary files of this process, and how they take their targets' places.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::Error;

/// The temporary files that are neither committed nor dropped.
static PENDING: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

fn pending() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the temporary file of every unfinished [`Output`](super::Output) in this process.
///
/// Call it from a Ctrl-C handler thread, just before exiting.
pub fn discard_all() {
    discard_all_then(|| ());
}

/// As [`discard_all`], and then calls `end`, during which no thread can begin or commit an output.
///
/// So an `end` that exits the process leaves no file behind. It must not touch an output itself.
pub fn discard_all_then<T>(end: impl FnOnce() -> T) -> T {
    let mut pending = pending();
    for path in std::mem::take(&mut *pending) {
        let _ = fs::remove_file(path);
    }
    end()
}

/// A file that is removed when this is dropped, or by [`discard_all`].
#[derive(Debug)]
pub(crate) struct Temporary(PathBuf);

impl Temporary {
    /// Makes an empty one in the folder of `neighbour`.
    pub(super) fn beside(neighbour: &Path) -> io::Result<(File, Self)> {
        Self::register(|| {
            loop {
                let path = name_beside(neighbour);
                match File::create_new(&path) {
                    Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                    other => return other.map(|file| (file, path)),
                }
            }
        })
    }

    /// Makes an empty one among the system's temporary files, for this user alone.
    #[cfg(feature = "geopackage")]
    pub fn anywhere() -> io::Result<Self> {
        Ok(Self::register(|| Ok(tempfile::NamedTempFile::new()?.keep()?))?.1)
    }

    fn register(create: impl FnOnce() -> io::Result<(File, PathBuf)>) -> io::Result<(File, Self)> {
        let mut pending = pending();
        let (file, path) = create()?;
        pending.insert(path.clone());
        Ok((file, Self(path)))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut pending = pending();
        if pending.remove(&self.0) {
            let _ = fs::remove_file(&self.0);
        }
    }
}

fn name_beside(neighbour: &Path) -> PathBuf {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    let number = NEXT.fetch_add(1, Ordering::Relaxed);
    neighbour.with_file_name(format!(".epure-{}-{number}.tmp", std::process::id()))
}

/// A temporary file, and the place that it is to take.
#[derive(Debug)]
pub(super) struct Replacement {
    /// The path as it was given, which may be a link to the target.
    pub named: PathBuf,
    pub target: PathBuf,
    pub temporary: Temporary,
    /// Files that describe the old target, and would be taken to describe the new one.
    pub outdated: Vec<PathBuf>,
}

/// Makes all the replacements, or none.
pub(super) fn replace_all(replacements: &[Replacement]) -> Result<(), Error> {
    // Holding the list keeps an interruption from falling between two renames.
    let mut pending = pending();
    let mut journal = Journal::default();
    if let Err(error) = journal.replace_all(replacements) {
        journal.undo();
        return Err(error);
    }
    for earlier in journal.0.into_iter().filter_map(|change| change.earlier) {
        let _ = fs::remove_file(earlier);
    }
    for replacement in replacements {
        pending.remove(replacement.temporary.path());
    }
    Ok(())
}

/// The changes so far, in order.
#[derive(Default)]
struct Journal(Vec<Change>);

struct Change {
    path: PathBuf,
    /// Where the file that was at `path` is kept, if there was one.
    earlier: Option<PathBuf>,
}

impl Journal {
    fn replace_all(&mut self, replacements: &[Replacement]) -> Result<(), Error> {
        let outdated = replacements.iter().flat_map(|it| &it.outdated);
        for path in outdated.filter(|path| path.is_file()) {
            self.keep(path, |aside| fs::rename(path, aside))
                .map_err(|error| Error::writing(path.display(), &error))?;
        }
        for (index, replacement) in replacements.iter().enumerate() {
            self.replace(replacement, index + 1 == replacements.len())
                .map_err(|error| Error::writing(replacement.named.display(), &error))?;
        }
        Ok(())
    }

    fn replace(&mut self, replacement: &Replacement, is_last: bool) -> io::Result<()> {
        let target = &replacement.target;
        let is_new = !target.is_file();
        // Nothing can fail after the last. A second link keeps the name from ever being missing.
        if !is_new && !is_last {
            self.keep(target, |aside| {
                fs::hard_link(target, aside).or_else(|_| fs::rename(target, aside))
            })?;
        }
        fs::rename(replacement.temporary.path(), target)?;
        if is_new {
            self.0.push(Change {
                path: target.clone(),
                earlier: None,
            });
        }
        Ok(())
    }

    /// Has `put` give the file at `path` a name from which it can be brought back.
    fn keep(&mut self, path: &Path, put: impl FnOnce(&Path) -> io::Result<()>) -> io::Result<()> {
        let aside = name_beside(path);
        put(&aside)?;
        self.0.push(Change {
            path: path.to_owned(),
            earlier: Some(aside),
        });
        Ok(())
    }

    fn undo(self) {
        for Change { path, earlier } in self.0.into_iter().rev() {
            let _ = match earlier {
                // Renaming a link onto another of the same file leaves both.
                Some(earlier) => fs::rename(&earlier, path).and_then(|()| fs::remove_file(earlier)),
                None => fs::remove_file(path),
            };
        }
    }
}
