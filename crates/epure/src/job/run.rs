//! What every step of a running job shares.

use std::path::PathBuf;

use epure_formats::Input;

use crate::cartography::Cartography;
use crate::font::Chosen;
use crate::output::Outputs;
use crate::{
    Error, Note, Observer, Options, Phrase, Report, Source, Summary, Target, Task, send, trace,
};

/// A job under way.
pub(crate) struct Run<'a> {
    pub task: Task,
    pub options: &'a Options,
    pub outputs: Outputs,
    pub summary: Summary,
    /// What stands for files that the options name.
    pub stand_ins: Vec<(PathBuf, Source)>,
    /// The further files that have been opened, since one stream may be named twice.
    pub opened: Vec<(PathBuf, Input)>,
    /// The table that was read, if its stations may need labels.
    pub table: Option<Input>,
    /// Set if the options name one.
    pub font: Option<Chosen>,
    /// The map onto which it draws, if another layer of a figure has set that.
    pub frame: Option<Cartography>,
    /// The file of the data, if an image is to show it in its own colours.
    pub input: Option<epure_formats::Input>,
    pub company: Company,
    pub notes: Vec<Note>,
    pub observer: &'a mut dyn Observer,
}

/// What else there is on the panel of a figure's layer.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Company {
    /// Its own overlays must not look like these.
    pub overlays_below: usize,
    /// Whether contours in plain ink run over bands, so that coasts in ink would pass for them.
    pub has_lines_on_bands: bool,
}

impl<'a> Run<'a> {
    /// With no outputs yet. The options must have been checked.
    pub fn new(task: Task, options: &'a Options, observer: &'a mut dyn Observer) -> Self {
        Self {
            task,
            options,
            outputs: Outputs::default(),
            summary: Summary::new(),
            stand_ins: Vec::new(),
            opened: Vec::new(),
            table: None,
            font: None,
            frame: None,
            input: None,
            company: Company::default(),
            notes: Vec::new(),
            observer,
        }
    }

    /// Checks all that can be checked without touching a file, since opening a pipe or a serial
    /// port may wait.
    pub fn start(
        task: Task,
        source: &Source,
        options: &'a Options,
        observer: &'a mut dyn Observer,
    ) -> Result<Self, Error> {
        let notes = Self::check(task, source, options)?;
        let mut run = Self::new(task, options, observer);
        run.note_all(&notes);
        Ok(run)
    }

    /// Checks the options, and gives a note for each that has no effect.
    pub fn check(task: Task, source: &Source, options: &Options) -> Result<Vec<Note>, Error> {
        let has_subject = matches!(task, Task::Contour | Task::Isosurface);
        let notes = options.check(task, has_subject.then(|| source.subject()))?;
        if task == Task::Trace {
            trace::check(options)?;
        }
        Ok(notes)
    }

    /// Opens the outputs, so that a bad name is refused before the work; takes `steps`; and commits.
    pub fn write(
        mut self,
        mut targets: Vec<Target>,
        inputs: Vec<PathBuf>,
        steps: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<Report, Error> {
        let format = self.options.output.format;
        let outputs = send::target(&mut self, targets.is_empty()).and_then(|port| {
            targets.extend(port);
            Outputs::open(targets, self.task, format, inputs)
        });
        let done = outputs.and_then(|outputs| {
            // What is sent as it is has a format only once it has been read.
            if self.task != Task::Send {
                self.note_all(&self.options.unseen(self.task, &outputs.formats()));
            }
            self.outputs = outputs;
            self.outputs.decimals = self.options.output.precision;
            self.outputs.are_reprojected = self.options.output.to_crs.is_some();
            self.choose_font()?;
            self.note_doubtful_texts();
            steps(&mut self)?;
            for note in std::mem::take(&mut self.outputs.notes) {
                self.note(note);
            }
            self.summarise_font();
            for (destination, plot) in self.outputs.for_ports()? {
                destination.send(&plot, &mut self)?;
            }
            std::mem::take(&mut self.outputs).commit(&mut self.summary)
        });
        match done {
            Ok(written) => Ok(Report {
                summary: self.summary,
                notes: self.notes,
                files: written.files,
                buffers: written.buffers,
            }),
            Err(error) => Err(self.fail(error)),
        }
    }

    pub fn note(&mut self, note: Note) {
        self.observer.note(&note);
        self.notes.push(note);
    }

    /// Makes a note unless one of its kind has been made.
    pub fn note_once(&mut self, note: Note) {
        if !self.notes.iter().any(|old| old.kind() == note.kind()) {
            self.note(note);
        }
    }

    pub fn note_all(&mut self, notes: &[Note]) {
        notes.iter().for_each(|note| self.note(note.clone()));
    }

    /// Notes which of `options` are set, and have no effect for this `reason`. Each is told once.
    pub fn note_unused(&mut self, options: &[&'static str], reason: impl Into<Phrase>) {
        let reason = reason.into();
        for &option in options {
            let is_about = |note: &Note| note.fact("option").is_some_and(|it| it == option);
            if self.options.get(option).is_some() && !self.notes.iter().any(is_about) {
                self.note(Note::unused(option, reason.clone()));
            }
        }
    }

    /// Ends with `error`, whose own notes are the last.
    pub fn fail(mut self, error: Error) -> Error {
        self.note_all(error.notes());
        error.with_notes(self.notes)
    }
}
