//! An output of several files that differ in their extensions.

use std::fs::File;
use std::path::{Path, PathBuf};

use super::pending::Replacement;
use super::{Output, same_file};
use crate::{Error, ErrorKind};

impl Output {
    /// Starts the file with another `extension`, which is committed with this one.
    pub(crate) fn companion(&mut self, extension: &str) -> Result<&mut Self, Error> {
        let own = &self.replaced()?.named;
        let path = sibling(own, extension);
        if path == *own {
            return Err(self.cannot_be_several());
        }
        let companion = Self::create(&path)?;
        // It is replaced, not removed, so that a link still leads to it.
        if let Some(replacement) = &mut self.replacement {
            replacement.outdated.retain(|it| !same_file(it, &path));
        }
        Ok(self.companions.push_mut(companion))
    }

    /// A handle of its own to the temporary file, for a library that seeks.
    pub(crate) fn reopen(&self) -> Result<File, Error> {
        let path = self.replaced()?.temporary.path();
        let file = File::options().write(true).open(path);
        file.map_err(|error| self.error(&error))
    }

    /// Has the commit remove the files that have one of `extensions`, in either letter case, in
    /// place of this one's.
    pub(crate) fn outdate_siblings(&mut self, extensions: &[&str]) {
        let Some(replacement) = &mut self.replacement else {
            return;
        };
        let cases = |it: &&str| [it.to_ascii_lowercase(), it.to_ascii_uppercase()];
        let paths = extensions.iter().flat_map(cases);
        let paths = paths.map(|it| replacement.named.with_extension(it));
        replacement.outdated.extend(paths);
    }

    fn replaced(&self) -> Result<&Replacement, Error> {
        (self.replacement.as_ref()).ok_or_else(|| self.cannot_be_several())
    }

    fn cannot_be_several(&self) -> Error {
        let cause = "this format is several files, so each needs a plain name";
        Error::new(ErrorKind::Unsupported, &self.name, cause)
            .with_remedy("name an ordinary .shp file, or write FlatGeobuf (.fgb)")
    }
}

/// `path` with another `extension`, which is in capitals if its own is: `A.DBF` for `A.SHP`.
fn sibling(path: &Path, extension: &str) -> PathBuf {
    let own = path.extension().filter(|it| *it != it.to_ascii_lowercase());
    match own.is_some_and(|it| it == it.to_ascii_uppercase()) {
        true => path.with_extension(extension.to_ascii_uppercase()),
        false => path.with_extension(extension),
    }
}
