//! Draws each captured plot as `replay` would.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;
use std::sync::mpsc::{Receiver, Sender};

use epure_formats::phrase;
use epure_hpgl::Reader;

use super::album::{Plot, exists};
use crate::error::About;
use crate::job::Run;
use crate::options::{Language, Link};
use crate::{Error, Mention, Note, Options, Report, Source, Target, Task, replay};

/// What became of a plot.
pub(super) struct Drawn {
    pub raw: PathBuf,
    /// Empty if it could not be drawn.
    pub files: Vec<PathBuf>,
    pub notes: Vec<Note>,
}

pub(super) fn draw_all(plots: Receiver<Plot>, options: &Options, results: Sender<Drawn>) {
    let mut options = options.clone().with_language(Language::Hpgl);
    options.link = Link::default();
    // One reader for all, since a plot may rely on the scaling that came with an earlier one.
    let mut reader = Reader::new();
    for plot in plots {
        let (files, mut notes) = match draw(&plot, &options, &mut reader) {
            Ok(report) => (report.files, report.notes),
            Err(error) => (Vec::new(), vec![failure(&error, &plot)]),
        };
        reader.next_plot();
        // Those on options were made at the start.
        notes.retain(|note| note.fact("option").is_none());
        let raw = plot.raw;
        let _ = results.send(Drawn { raw, files, notes });
    }
}

fn draw(plot: &Plot, options: &Options, reader: &mut Reader) -> Result<Report, Error> {
    let name = plot.raw.display().to_string();
    let bytes = File::open(&plot.raw).about(&name)?.take(plot.length);
    if let Some((path, _)) = plot.drawings.iter().find(|(path, _)| exists(path)) {
        return Err(Error::data("this file has appeared meanwhile").in_file(path.display()));
    }
    let target = |(path, format): &(PathBuf, _)| Target::from(path).with_format(*format);
    let targets = plot.drawings.iter().map(target).collect();
    Run::new(Task::Replay, options, &mut ()).write(targets, Vec::new(), |run| {
        replay::run_from(run, Source::reader(name, bytes), reader)
    })
}

fn failure(error: &Error, plot: &Plot) -> Note {
    let is_about_bytes = (error.problem().to_string()).starts_with(&plot.raw.display().to_string());
    let advice = match error.remedy() {
        _ if is_about_bytes => phrase!["; if they are noise, check ", Mention::Option("baud")],
        Some(remedy) => phrase!["; ", remedy.clone()],
        None => phrase![""],
    };
    Note::new("plot-not-drawn", error.problem().clone())
        .with_remedy(phrase!["the raw bytes are kept", advice])
}
