//! The job `send`, and the sending of any job's drawing to a port.

mod destination;
mod instructions;
mod message;
mod speeds;

use std::io::Read;
use std::path::{Path, PathBuf};

use epure_formats::phrase;

pub(crate) use destination::{Destination, open_port};

use crate::error::About;
use crate::job::Run;
use crate::options::{Language, Named};
use crate::output::plotter_profile;
use crate::{Error, Format, Mention, Options, Source, Target, Task};

/// At 9600 baud this takes three days.
const MAX_BYTES: usize = 250_000_000;

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    let (options, name) = (run.options, source.name().to_owned());
    let port = needed_port(run.task, options)?;
    let (mut plot, language) = read(source, options.input.language).about(name)?;
    match (language, &options.device.pen_speed[..]) {
        (Language::Tek, _) => run.note_unused(&["pen_speed", "plotter"], " on a Tektronix stream"),
        (_, []) => run.note_unused(
            &["plotter"],
            phrase![" without ", Mention::Option("pen_speed")],
        ),
        (_, speeds) => {
            plotter_profile(&options.device)?;
            plot = speeds::with_speeds(&plot, speeds);
        }
    }
    run.summary
        .add_row("Language", language.title())
        .set_field("language", language.name());
    Destination::open(port, language, &options.link)?.send(&plot, run)
}

pub(crate) fn needed_port(task: Task, options: &Options) -> Result<&Path, Error> {
    let (job, port) = (Mention::Job(task.name()), Mention::Option("port"));
    (options.link.port.as_deref()).ok_or_else(|| Error::options(phrase![job, " needs ", port]))
}

fn read(source: Source, language: Option<Language>) -> Result<(Vec<u8>, Language), Error> {
    let (path, mut plot) = (PathBuf::from(source.name()), Vec::new());
    let mut stream = source.stream()?.take(MAX_BYTES as u64 + 1);
    match stream.read_to_end(&mut plot)? {
        0 => return Err(Error::data("the file is empty")),
        1..=MAX_BYTES => {}
        _ => {
            return Err(Error::data(format!(
                "the plot is over the limit of {MAX_BYTES} bytes"
            )));
        }
    }
    let language = language.map_or_else(
        || Language::of(&plot[..plot.len().min(Language::HEAD)], &path),
        Ok,
    )?;
    Ok((plot, language))
}

/// The output that stands for the port of a job that draws, if the options name one.
pub(crate) fn target(run: &mut Run<'_>, is_alone: bool) -> Result<Option<Target>, Error> {
    let (options, device) = (run.options, &run.options.device);
    if !run.task.takes("handshake") || run.task == Task::Send {
        return Ok(None);
    }
    let Some(port) = &options.link.port else {
        let reason = phrase![" without ", Mention::Option("port")];
        run.note_unused(&["baud", "handshake"], reason);
        return Ok(None);
    };
    let is_for_tube = device.terminal.is_some() || device.xterm || device.full_addresses;
    let format = match options.output.format {
        Some(format @ (Format::Hpgl | Format::Tek)) => format,
        Some(format) if is_alone => {
            let problem = phrase![Mention::Option("port"), format!(" cannot take .{format}")];
            return Err(Error::options(problem).with_remedy("it takes .hpgl and .tek"));
        }
        _ if is_for_tube && device.plotter.is_none() => Format::Tek,
        _ => Format::Hpgl,
    };
    Ok(Some(Target::port(port, format, &options.link)))
}
