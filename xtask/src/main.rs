//! Project chores: `cargo xtask conformance`, `bench`, `gallery`, `mypy`, `ruff` and `semver`.

mod bench;
mod conformance;
mod gallery;
mod project;
mod semver;

use std::path::PathBuf;
use std::process::ExitCode;

const USAGE: &str = "\
cargo xtask conformance [SUITE] [CASE]   check the command against programs that we did not write
cargo xtask bench [TOPIC] [WORKLOAD]     time Epure and its peers in one run
cargo xtask gallery                      redraw the pictures in docs/images
cargo xtask mypy                         check the types of the Python scripts that are no tests
cargo xtask ruff                         lint the Python scripts
cargo xtask semver [PACKAGE]             check the public API against the last release

CASE and WORKLOAD choose by part of the name.
  --corpus DIR   also use the real data in this folder
  --dev          use the unoptimised command (conformance and gallery)
  --quick        shrink the workloads (bench)
  --gdal FILE    the gdal_contour to time, in place of the one on the path (bench)
  --gmt FILE     also time this gmt (bench)
  --cpu-time     count processor time, for a busy machine (bench)

The Python peers are installed under target/, unless EPURE_PYTHON names an interpreter that has them.";

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Default)]
struct Options {
    /// The suite or topic, and then part of a name within it.
    names: Vec<String>,
    corpus: Option<PathBuf>,
    gdal_contour: Option<PathBuf>,
    gmt: Option<PathBuf>,
    dev: bool,
    quick: bool,
    cpu_time: bool,
}

impl Options {
    fn parse(mut arguments: impl Iterator<Item = String>) -> Result<Self> {
        let mut options = Self::default();
        while let Some(argument) = arguments.next() {
            match argument.as_str() {
                "--corpus" => options.corpus = Some(existing(&argument, arguments.next())?),
                "--gdal" => options.gdal_contour = Some(existing(&argument, arguments.next())?),
                "--gmt" => options.gmt = Some(existing(&argument, arguments.next())?),
                "--dev" => options.dev = true,
                "--quick" => options.quick = true,
                "--cpu-time" => options.cpu_time = true,
                _ if argument.starts_with('-') || options.names.len() == 2 => {
                    return Err(USAGE.into());
                }
                _ => options.names.push(argument),
            }
        }
        Ok(options)
    }

    /// All of `known`, or the one that was named.
    fn choose(&self, known: Vec<String>) -> Result<Vec<String>> {
        match self.names.first() {
            None => Ok(known),
            Some(name) if known.contains(name) => Ok(vec![name.clone()]),
            Some(name) => Err(format!("there is no {name}; try {}", known.join(", ")).into()),
        }
    }

    /// The variables through which suites and benchmarks learn of these options.
    fn environment(&self) -> Vec<(&'static str, std::ffi::OsString)> {
        let variables = [
            ("EPURE_CORPUS", self.corpus.clone().map(Into::into)),
            (
                "EPURE_GDAL_CONTOUR",
                self.gdal_contour.clone().map(Into::into),
            ),
            ("EPURE_GMT", self.gmt.clone().map(Into::into)),
            ("EPURE_FILTER", self.names.get(1).map(Into::into)),
            ("EPURE_QUICK", self.quick.then(|| "1".into())),
            ("EPURE_CPU_TIME", self.cpu_time.then(|| "1".into())),
        ];
        variables
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?)))
            .collect()
    }
}

/// The whole path of the file or folder that follows a flag.
fn existing(flag: &str, path: Option<String>) -> Result<PathBuf> {
    let path = path.ok_or_else(|| format!("{flag} needs a path"))?;
    Ok(std::fs::canonicalize(&path).map_err(|cause| format!("{path}: {cause}"))?)
}

fn run() -> Result {
    let mut arguments = std::env::args().skip(1);
    let task = arguments.next().unwrap_or_default();
    let options = Options::parse(arguments)?;
    match task.as_str() {
        "conformance" => conformance::run(&options),
        "bench" => bench::run(&options),
        "gallery" => gallery::run(&options),
        "mypy" => project::mypy(),
        "ruff" => project::ruff(),
        "semver" => semver::run(&options),
        _ => Err(USAGE.into()),
    }
}

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
