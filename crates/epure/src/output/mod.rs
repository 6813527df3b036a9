//! The files that a run writes: all of them whole, or none.
//!
//! A subcommand opens its [`Outputs`] before the work, so that a bad name is refused at once;
//! offers each kind of content; and commits.

mod device;
mod format;

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Once;

use clap::Args;
use epure_formats::output::{self, Output};
use epure_formats::vector::{Layer, Writer};

pub use device::{DeviceArgs, Drawing, FIGURE_LIMIT};
pub use format::{Content, Format};

use crate::console::Console;
use crate::failure::Failure;
use crate::summary::Summary;

#[derive(Debug, Clone, Default, Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArgs {
    /// Write this file, in the format of its extension; repeat for more. `-` is standard output
    #[arg(short, long = "output", value_name = "FILE")]
    outputs: Vec<PathBuf>,

    /// The format of an output whose name does not tell, such as `-` or a serial port
    #[arg(
        long,
        value_name = "NAME",
        ignore_case = true,
        hide_possible_values = true
    )]
    #[arg(requires = "outputs")]
    format: Option<Format>,
}

impl OutputArgs {
    /// Opens the outputs, which must each hold one of `contents` and be none of `inputs`.
    pub fn open(
        &self,
        contents: &[Content],
        inputs: impl IntoIterator<Item = impl AsRef<Path>>,
        console: &Console,
    ) -> Result<Outputs, Failure> {
        let formats = self
            .outputs
            .iter()
            .map(|path| self.format_of(path, contents));
        let formats = formats.collect::<Result<Vec<_>, _>>()?;
        if console.is_json() && self.outputs.iter().any(|path| is_stdout(path)) {
            return Err(Failure::usage(
                "-o - and --json cannot share standard output",
            ));
        }
        let inputs = inputs.into_iter().map(|path| path.as_ref().to_owned());
        let mut outputs = Outputs {
            inputs: inputs.filter(|path| !is_stdout(path)).collect(),
            ..Outputs::default()
        };
        for (path, format) in self.outputs.iter().zip(formats) {
            outputs.add(path, format)?;
        }
        Ok(outputs)
    }

    fn format_of(&self, path: &Path, contents: &[Content]) -> Result<Format, Failure> {
        let fits = |format: &Format| contents.contains(&format.content());
        let (name, choices) = (path.display(), Format::list(contents));
        let named = Format::of(path);
        // GeoJSON often goes by the plainer extension.
        let geojson = (named == Some(Format::Json)).then_some(Format::Geojson);
        match named
            .filter(fits)
            .or(self.format)
            .or(geojson.filter(fits))
            .or(named)
        {
            Some(format) if fits(&format) => Ok(format),
            Some(format) => Err(Failure::usage(format!(
                "{name}: this command does not write .{format}; it writes {choices}"
            ))),
            None => Err(Failure::usage(format!(
                "{name}: the name does not tell the format; give --format, or one of the \
                 extensions {choices}"
            ))),
        }
    }
}

fn is_stdout(path: &Path) -> bool {
    path == Path::new("-") || path == Path::new("/dev/stdout")
}

#[derive(Debug)]
struct Target {
    path: PathBuf,
    format: Format,
    output: Output,
}

/// The open outputs. Dropping them leaves every file as it was.
#[derive(Debug, Default)]
pub struct Outputs {
    targets: Vec<Target>,
    inputs: Vec<PathBuf>,
    plots: device::Plots,
}

impl Outputs {
    /// Opens one more output.
    pub fn add(&mut self, path: &Path, format: Format) -> Result<(), Failure> {
        let target = self.open(path, format)?;
        self.targets.push(target);
        Ok(())
    }

    fn open(&self, path: &Path, format: Format) -> Result<Target, Failure> {
        let refuse = |cause| Err(Failure::usage(format!("{}: {cause}", path.display())));
        if self
            .inputs
            .iter()
            .any(|input| output::same_file(input, path))
        {
            return refuse("this output is also an input; choose another name");
        }
        let is_same =
            |target: &Target| target.path == path || output::same_file(&target.path, path);
        if self.targets.iter().any(is_same) {
            return refuse("this output is named twice");
        }
        let output = if !is_stdout(path) {
            discard_on_interrupt();
            Output::create(path)?
        } else if format.is_binary() && io::stdout().is_terminal() {
            return refuse("a terminal cannot show this format; name a file, or redirect");
        } else {
            Output::stdout()
        };
        Ok(Target {
            path: path.to_owned(),
            format,
            output,
        })
    }

    /// Whether any output holds this kind of content.
    pub fn wants(&self, content: Content) -> bool {
        self.targets
            .iter()
            .any(|target| target.format.content() == content)
    }

    /// The outputs that hold this kind of content.
    pub fn of(&mut self, content: Content) -> impl Iterator<Item = (Format, &mut Output)> {
        let targets = self.targets.iter_mut();
        targets
            .filter(move |target| target.format.content() == content)
            .map(|target| (target.format, &mut target.output))
    }

    /// A writer for each geometry file, which the caller must finish.
    pub fn writers(&mut self, layer: &Layer) -> Result<Vec<Writer<'_>>, Failure> {
        let encoded = self.of(Content::Geometry).filter_map(|(format, output)| {
            Some(Writer::create(output, format.geometry_encoding()?, layer))
        });
        Ok(encoded.collect::<Result<_, _>>()?)
    }

    /// Has `write` put the features in each geometry file.
    pub fn geometry(
        &mut self,
        layer: &Layer,
        write: impl Fn(&mut Writer<'_>) -> Result<(), epure_formats::Error>,
    ) -> Result<(), Failure> {
        for mut writer in self.writers(layer)? {
            write(&mut writer)?;
            writer.finish()?;
        }
        Ok(())
    }

    /// Puts all files in place, and lists them in `summary`.
    pub fn commit(self, summary: &mut Summary) -> Result<(), Failure> {
        let paths = self.targets.iter().map(|target| &target.path);
        let (stdout, files): (Vec<_>, Vec<_>) = paths.partition(|path| is_stdout(path));
        self.plots.summarise(summary);
        let files = files.iter().map(|path| path.display().to_string());
        summary.wrote(files.collect(), !stdout.is_empty());
        Ok(output::commit_all(
            self.targets.into_iter().map(|target| target.output),
        )?)
    }
}

fn discard_on_interrupt() {
    static INSTALLED: Once = Once::new();
    INSTALLED.call_once(|| {
        // Without the handler a temporary file may stay behind, but no output is spoiled.
        let _ = ctrlc::set_handler(|| {
            output::discard_all();
            std::process::exit(130);
        });
    });
}
