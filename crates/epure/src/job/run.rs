//! What every step of a running job shares.

use std::path::PathBuf;

use crate::output::Outputs;
use crate::{Error, Note, Observer, Options, Source, Summary, Task};

/// A job under way.
pub(crate) struct Run<'a> {
    pub task: Task,
    pub options: &'a Options,
    pub outputs: Outputs,
    pub summary: Summary,
    /// What stands for files that the options name.
    pub stand_ins: Vec<(PathBuf, Source)>,
    pub notes: Vec<Note>,
    pub observer: Option<&'a mut dyn Observer>,
}

impl<'a> Run<'a> {
    /// Starts with no outputs, once the options have been checked.
    pub fn start(
        task: Task,
        options: &'a Options,
        observer: Option<&'a mut dyn Observer>,
    ) -> Result<Self, Error> {
        let unused = options.check(task)?;
        let mut run = Self {
            task,
            options,
            outputs: Outputs::default(),
            summary: Summary::new(),
            stand_ins: Vec::new(),
            notes: Vec::new(),
            observer,
        };
        run.note_all(&unused);
        Ok(run)
    }

    pub fn note(&mut self, note: Note) {
        if let Some(observer) = &mut self.observer {
            observer.note(&note);
        }
        self.notes.push(note);
    }

    pub fn note_all(&mut self, notes: &[Note]) {
        notes.iter().for_each(|note| self.note(note.clone()));
    }

    pub fn progress(&mut self, done: usize, total: usize) {
        if let Some(observer) = &mut self.observer {
            observer.progress(done, total);
        }
    }

    /// Ends with `error`, whose own notes are the last.
    pub fn fail(mut self, error: Error) -> Error {
        self.note_all(error.notes());
        error.with_notes(self.notes)
    }
}
