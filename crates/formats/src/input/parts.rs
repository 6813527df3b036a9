//! Several files, or a folder of them, as one input.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::store::Store;
use super::{Format, Input, Kind};
use crate::limits::MAX_PARTS;
use crate::{Error, ErrorKind, text};

/// The extensions of data in a folder. Those of a later list count only where none of an earlier
/// one is found, since deliveries come with indexes, previews and notes.
const DATA: [&[&str]; 4] = [
    &["tif", "hgt", "asc", "nc", "grd", "las", "xyz"],
    &["npy", "npz", "ply", "obj", "stl", "pts", "zip"],
    &["csv", "tsv", "xlsx", "shp", "gpkg", "fgb", "geojson", "dxf"],
    &["png", "jpg", "pgm", "txt", "dat", "vrt", "xml"],
];

/// Other spellings of those.
const SPELLINGS: [(&str, &str); 5] = [
    ("tiff", "tif"),
    ("nc4", "nc"),
    ("laz", "las"),
    ("jpeg", "jpg"),
    ("landxml", "xml"),
];

impl Input {
    /// Opens several files or folders as one input: the tiles of a raster, or the parts of a cloud.
    ///
    /// Its [`format`](Self::format) is that of the first part. The others are opened only when
    /// they are used, so there may be thousands. A single file is just that file. `FILE:LAYER`
    /// is one [layer](Self::with_layer) of a file.
    ///
    /// # Errors
    /// If there is no file, a folder holds no data or several kinds, or the first part cannot be
    /// [opened](Self::open).
    pub fn open_all(paths: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<Self, Error> {
        let (mut names, mut files) = (Vec::new(), Vec::new());
        for path in paths {
            names.push(path.as_ref().display().to_string());
            files.extend(files_at(path.as_ref())?);
        }
        let first = match &files[..] {
            [] => return Err(Error::new(ErrorKind::Invalid, "", "no file is named")),
            [only] => return Self::open_part(only),
            [first, ..] => Self::open_part(first)?,
        };
        let count = files.len() as u64;
        let all = Self {
            name: Self::name_of_all(&names),
            path: None,
            layer: None,
            store: Arc::new(Store::Parts(files)),
            ..first
        };
        all.check_limit(count, MAX_PARTS, "files")?;
        Ok(all)
    }

    /// What messages call the input that has files or folders of these `names`.
    pub fn name_of_all(names: &[String]) -> String {
        match names {
            [first, _, _, ..] => format!("{first} and {} more", names.len() - 1),
            _ => names.join(" and "),
        }
    }

    /// Opens each of its files in turn. A single file is its own only part.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = Result<Self, Error>> {
        let count = self.part_paths().map_or(1, <[_]>::len);
        (0..count).map(|index| match self.part_paths() {
            Some(paths) => Self::open_part(&paths[index]).map(|part| Self {
                layer: part.layer.clone().or_else(|| self.layer.clone()),
                ..part
            }),
            None => Ok(self.clone()),
        })
    }

    /// Opens a file, or the layer that `FILE:LAYER` names.
    fn open_part(name: &Path) -> Result<Self, Error> {
        let (path, layer) = Self::split_layer(name, Path::is_file);
        let input = Self::open_file(path)?;
        let has_layers = input.format.kind() == Kind::Vector || input.format == Format::LandXml;
        match layer {
            Some(layer) if !has_layers => {
                let (format, layer) = (input.format, text::excerpt(&layer));
                let cause = format!("a {format} file has no layers, so there is no \"{layer}\"");
                Err(input.invalid(cause).with_remedy("name the file alone"))
            }
            layer => Ok(input.with_layer(layer)),
        }
    }

    /// Its files, if it has several.
    pub(crate) fn part_paths(&self) -> Option<&[PathBuf]> {
        match &*self.store {
            Store::Parts(paths) => Some(paths),
            _ => None,
        }
    }

    /// The error for a reader that asks for the bytes of several files.
    pub(super) fn not_one_file(&self) -> Error {
        let format = self.format;
        self.unsupported(format_args!(
            "several {format} files cannot be read as one here"
        ))
        .with_remedy("name one of them")
    }
}

/// The data files of a folder, in order of name; or else the path itself.
pub(crate) fn files_at(path: &Path) -> Result<Vec<PathBuf>, Error> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let failed = |error| Error::reading(path.display(), &error);
    let (mut kinds, mut has_folders) = (BTreeMap::<_, Vec<_>>::new(), false);
    for entry in path.read_dir().map_err(failed)? {
        let file = entry.map_err(failed)?.path();
        has_folders |= file.is_dir();
        // A broken link stays, to be an error rather than a hole.
        let is_file = file.metadata().ok().is_none_or(|it| it.is_file());
        if let Some(kind) = kind_of(&file).filter(|_| is_file) {
            kinds.entry(kind).or_default().push(file);
        }
    }
    let Some(((rank, _), mut files)) = kinds.pop_first() else {
        let cause = "this folder holds no file with the extension of a grid or of points";
        let remedy = match has_folders {
            true => "name the folders or files inside it, since subfolders are not searched",
            false => "name a file inside it, or several",
        };
        return Err(Error::new(ErrorKind::Invalid, path.display(), cause).with_remedy(remedy));
    };
    files.sort();
    if let Some((_, others)) = kinds.pop_first().filter(|it| it.0.0 == rank) {
        let [one, other] = [&files, &others].map(|all| {
            let first = all.iter().min().and_then(|it| it.file_name());
            format!("{} like {}", all.len(), first.unwrap_or_default().display())
        });
        let cause = format!("this folder holds several kinds of data: {one} and {other}");
        return Err(Error::new(ErrorKind::Ambiguous, path.display(), cause)
            .with_remedy("name the files of one kind"));
    }
    Ok(files)
}

/// The list of [`DATA`] that a file belongs to, and its extension there.
fn kind_of(file: &Path) -> Option<(usize, &'static str)> {
    let name = file.file_name()?.to_string_lossy().to_ascii_lowercase();
    if name.starts_with('.') || name.ends_with(".aux.xml") || name.starts_with("readme") {
        return None;
    }
    let kind = |name: &str| {
        let (_, own) = name.rsplit_once('.')?;
        let spelling = SPELLINGS.iter().find(|it| it.0 == own);
        let own = spelling.map_or(own, |it| it.1);
        let mut ranked = DATA.iter().enumerate();
        ranked.find_map(|(rank, list)| Some((rank, *list.iter().find(|it| **it == own)?)))
    };
    let unpacked = name.strip_suffix(".gz").or(name.strip_suffix(".zip"));
    unpacked.and_then(kind).or_else(|| kind(&name))
}
