//! The figure files of the gallery, and the data that they name.

use std::io::Write;
use std::path::{Path, PathBuf};

use epure::figure::Figure;
use epure::formats::output::Output;
use epure::{Error, Job, Note, Observer, Source};

use super::{ground, jacksboro, magnetism};

/// The text of the figure file of this name.
macro_rules! example {
    ($name:literal) => {
        include_str!(concat!("../../../../data/", $name, ".toml"))
    };
}

pub(super) use example;

type Maker = fn() -> Result<Vec<u8>, Error>;

const DATA: [(&str, Maker); 7] = [
    ("jacksboro.tif", || Ok(jacksboro::GEOTIFF.into())),
    ("horse.png", || {
        Ok(include_bytes!("../../../../data/horse.png").into())
    }),
    ("ground.csv", || Ok(ground::temperatures().into())),
    ("magnetism.csv", || Ok(magnetism::field().into())),
    ("stations.csv", || Ok(jacksboro::survey(60)?.into())),
    ("border.csv", || Ok(jacksboro::border(60)?.into())),
    ("sparse.csv", || Ok(jacksboro::survey(40)?.into())),
];

/// A figure file and its data, each with its name.
pub struct Example(Vec<(String, Vec<u8>)>);

impl Example {
    pub fn new(name: &str, figure: &str) -> Result<Self, Error> {
        let mut files = vec![(format!("{name}.toml"), figure.into())];
        for (name, make) in DATA.into_iter().filter(|it| figure.contains(it.0)) {
            files.push((name.into(), make()?));
        }
        Ok(Self(files))
    }

    /// The job that draws it, whatever files there are.
    pub fn job(&self) -> Result<Job, Error> {
        let source = |(name, bytes): &(String, Vec<u8>)| Source::bytes(name, bytes.clone());
        let job = Job::figure(Figure::read(source(&self.0[0]))?);
        Ok(self.0[1..]
            .iter()
            .fold(job, |job, it| job.with_file(&it.0, source(it))))
    }

    /// Gives the paths of its files in `folder`. Any other file of such a name may be the user's
    /// own work, and is left as it is.
    pub fn write(&self, folder: &Path, observer: &mut dyn Observer) -> Result<Vec<PathBuf>, Error> {
        let mut written = Vec::new();
        for (name, bytes) in &self.0 {
            let path = folder.join(name);
            if !path.exists() {
                let mut output = Output::create(&path)?;
                output
                    .write_all(bytes)
                    .map_err(|error| output.error(&error))?;
                output.commit()?;
            } else if !(path.is_file() && std::fs::read(&path).is_ok_and(|it| it == *bytes)) {
                let note = Note::new(
                    "example-kept",
                    "this is not the gallery's file, and is left as it is",
                );
                observer.note(
                    &note
                        .with_remedy("remove it to get the example")
                        .in_file(path.display()),
                );
                continue;
            }
            written.push(path);
        }
        Ok(written)
    }
}
