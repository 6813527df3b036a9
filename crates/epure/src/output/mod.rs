//! The outputs of a job: all of them whole, or none.
//!
//! A job opens its [`Outputs`] before the work, offers each kind of content, and commits.

mod device;
mod drawing;
mod format;
mod shapefile;
mod target;

use std::io::Write;
use std::path::{Path, PathBuf};

use epure_formats::output::{self, Output};
use epure_formats::vector::{Layer, Writer};

pub use device::open_pen;
pub(crate) use device::plotter_profile;
pub(crate) use drawing::{Drawing, with_number};
pub(crate) use format::Content;
pub use format::Format;
pub use target::Target;
use target::{Buffer, Sink};

use crate::options::Language;
use crate::send::Destination;
use crate::{Error, Note, Summary, Task};

/// One output that has been begun.
#[derive(Debug)]
pub(crate) struct Open {
    pub format: Format,
    pub output: Output,
    /// Set if it is written by that name.
    pub path: Option<PathBuf>,
    place: Option<PathBuf>,
    buffer: Option<Buffer>,
    /// The device that is to be sent the buffer.
    destination: Option<Destination>,
}

/// The open outputs. Dropping them leaves every file as it was.
#[derive(Debug, Default)]
pub(crate) struct Outputs {
    open: Vec<Open>,
    /// Numbered pages and files that go with others, which are closed and wait for the commit.
    finished: Vec<Open>,
    inputs: Vec<PathBuf>,
    /// Files that go with an input, and that an output shares.
    kept: Vec<PathBuf>,
    /// Whether geometry goes into another system than the data's.
    pub are_reprojected: bool,
    /// Those to which geometry is rounded.
    pub decimals: Option<usize>,
    /// What the geometry files could not hold.
    pub notes: Vec<Note>,
    travel: drawing::Travel,
    /// Whether they are those of a figure's layer, which writes nothing but will be drawn.
    are_a_layers: bool,
}

/// What was committed.
#[derive(Debug, Default)]
pub(crate) struct Written {
    pub files: Vec<PathBuf>,
    pub buffers: Vec<(Format, Vec<u8>)>,
}

impl Outputs {
    /// Opens the targets, which must each suit `task` and be none of `inputs`.
    pub fn open(
        targets: Vec<Target>,
        task: Task,
        fallback: Option<Format>,
        inputs: Vec<PathBuf>,
    ) -> Result<Self, Error> {
        let formats = targets.iter().map(|target| target.format(task, fallback));
        let formats = formats.collect::<Result<Vec<_>, _>>()?;
        let mut outputs = Self {
            inputs,
            ..Self::default()
        };
        let are_several = targets.len() > 1;
        for (target, format) in targets.into_iter().zip(formats) {
            let mut open = outputs.begin(target, format)?;
            if are_several {
                open.output.outlast_reader();
            }
            outputs.open.push(open);
        }
        outputs.check_shapefiles()?;
        Ok(outputs)
    }

    pub fn of_layer() -> Self {
        Self {
            are_a_layers: true,
            ..Self::default()
        }
    }

    fn begin(&self, target: Target, format: Format) -> Result<Open, Error> {
        let Target {
            name, sink, place, ..
        } = target;
        let path = match &sink {
            Sink::File(path) => Some(path.clone()),
            _ => None,
        };
        let is_this = |other: &PathBuf| place.iter().any(|it| output::same_file(other, it));
        if self.inputs.iter().any(is_this) {
            let error = Error::options("this output is also an input");
            return Err(error.with_remedy("choose another name").in_file(name));
        }
        let mut others = self.open.iter().flat_map(|open| &open.place);
        if others.any(|other| Some(other) == place.as_ref() || is_this(other)) {
            return Err(Error::options("this output is named twice").in_file(name));
        }
        let mut buffer = None;
        let destination = match (&sink, Language::of_format(format)) {
            (Sink::Port(path, link), Some(language)) => {
                Some(Destination::open(path, language, link)?)
            }
            (Sink::File(path), Some(language)) => Destination::of_output(path, language),
            _ => None,
        };
        let output = match sink {
            Sink::File(path) if destination.is_none() => Output::create(path)?,
            Sink::Writer(writer) => Output::to_writer(name, writer),
            _ => Output::to_writer(name, buffer.insert(Buffer::default()).clone()),
        };
        Ok(Open {
            format,
            output,
            path,
            place,
            buffer,
            destination,
        })
    }

    /// Closes an output that is complete, since there may be more of them than files can be open.
    fn set_aside(&mut self, mut open: Open) -> Result<(), Error> {
        open.output.close()?;
        self.finished.push(open);
        Ok(())
    }

    /// The format of each output.
    pub fn formats(&self) -> Vec<Format> {
        self.open.iter().map(|open| open.format).collect()
    }

    /// Whether any output holds this kind of content.
    pub fn wants(&self, content: Content) -> bool {
        (self.are_a_layers && content == Content::Drawing)
            || self.open.iter().any(|it| it.format.content() == content)
    }

    /// All the outputs.
    pub fn each(&mut self) -> impl Iterator<Item = &mut Open> {
        self.open.iter_mut()
    }

    /// The outputs that hold this kind of content.
    pub fn of(&mut self, content: Content) -> impl Iterator<Item = &mut Open> {
        self.each()
            .filter(move |open| open.format.content() == content)
    }

    /// Writes a file that goes with an output of this `format`, and is committed with it.
    pub fn sidecar(&mut self, path: &Path, format: Format, bytes: &[u8]) -> Result<(), Error> {
        let mut open = self.begin(path.into(), format)?;
        let written = open.output.write_all(bytes);
        written.map_err(|error| open.output.error(&error))?;
        self.set_aside(open)
    }

    /// A writer for each geometry file whose format has a layer, which the caller must finish.
    pub fn writers(
        &mut self,
        layer: impl Fn(Format) -> Option<Layer>,
    ) -> Result<Vec<(Format, Writer<'_>)>, Error> {
        if let Some(layer) = layer(Format::Shapefile) {
            self.share_systems(&layer)?;
        }
        let encoded = self.open.iter_mut().filter_map(|open| {
            let (format, encoding) = (open.format, open.format.geometry_encoding()?);
            let layer = layer(format)?.with_decimals(self.decimals);
            let writer = Writer::create(&mut open.output, encoding, &layer);
            Some(writer.map(|writer| (format, writer)))
        });
        let writers = encoded.collect::<Result<Vec<_>, _>>()?;
        let notes = writers.iter().flat_map(|it| it.1.notes());
        self.notes.extend(notes.cloned());
        Ok(writers)
    }

    /// Has `write` put the features in each geometry file of these `formats`.
    pub fn geometry(
        &mut self,
        formats: &[Format],
        layer: &Layer,
        write: impl Fn(&mut Writer<'_>) -> Result<(), epure_formats::Error>,
    ) -> Result<(), Error> {
        for (_, mut writer) in self.writers(|it| formats.contains(&it).then(|| layer.clone()))? {
            write(&mut writer)?;
            writer.finish()?;
        }
        Ok(())
    }

    /// The devices that wait for a drawing, each with its bytes.
    pub fn for_ports(&mut self) -> Result<Vec<(Destination, Vec<u8>)>, Error> {
        let mut plots = Vec::new();
        for open in &mut self.open {
            if let Some(destination) = open.destination.take() {
                open.output.flush()?;
                plots.extend(open.buffer.take().map(|it| (destination, it.take())));
            }
        }
        Ok(plots)
    }

    /// Puts all files in place, and lists them in `summary`.
    pub fn commit(self, summary: &mut Summary) -> Result<Written, Error> {
        let (mut outputs, mut files, mut buffers) = (Vec::new(), Vec::new(), Vec::new());
        for mut open in self.open.into_iter().chain(self.finished) {
            self.inputs
                .iter()
                .chain(&self.kept)
                .for_each(|it| open.output.spare(it));
            outputs.push(open.output);
            files.extend(open.path);
            buffers.extend(open.buffer.map(|buffer| (open.format, buffer)));
        }
        output::commit_all(outputs)?;

        self.travel.summarise(summary);
        let names = Vec::from_iter(files.iter().map(|path| path.display().to_string()));
        if !names.is_empty() {
            let separator = if names.len() > 4 { "\n" } else { ", " };
            summary.add_row("Wrote", names.join(separator));
        }
        summary.set_field("outputs", names);
        let buffers = buffers
            .iter()
            .map(|(format, bytes)| (*format, bytes.take()));
        Ok(Written {
            files,
            buffers: buffers.collect(),
        })
    }
}
