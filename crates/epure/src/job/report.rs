//! What a job gives back.

use crate::{Format, Note, Phrase, Stage, Summary};

/// What a finished job found, chose and wrote.
#[derive(Debug, Clone)]
pub struct Report {
    pub(crate) summary: Summary,
    pub(crate) notes: Vec<Note>,
    pub(crate) files: Vec<std::path::PathBuf>,
    pub(crate) buffers: Vec<(Format, Vec<u8>)>,
}

impl Report {
    /// Counts and ranges of the result.
    pub fn summary(&self) -> &Summary {
        &self.summary
    }

    /// All that may not be what the user meant.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// The outputs that were named by a path. A plot of several pages may make several of one.
    pub fn files(&self) -> &[std::path::PathBuf] {
        &self.files
    }

    /// The output of this format that was written to memory.
    pub fn bytes(&self, format: Format) -> Option<&[u8]> {
        let found = self.buffers.iter().find(|(known, _)| *known == format);
        found.map(|(_, bytes)| bytes.as_slice())
    }
}

/// Hears of a job's work while it runs.
pub trait Observer {
    /// Takes each note as it is made. The report or the error holds them all again.
    fn note(&mut self, note: &Note) {
        let _ = note;
    }

    /// Hears that a stage begins, and that the one before has ended. A stage may come more than
    /// once. One that has a measure goes on to tell its [`progress`](Self::progress).
    fn stage(&mut self, stage: Stage) {
        let _ = stage;
    }

    /// Hears that `done` of the `total` steps of a long stage are done. A job may have several.
    fn progress(&mut self, done: usize, total: usize) {
        let _ = (done, total);
    }

    /// Hears what a job that waits on a port is doing, or has just saved.
    fn announce(&mut self, news: &Phrase) {
        let _ = news;
    }

    /// Whether the user wants a job on a port to stop, which it then does in good order. It asks
    /// several times a second. Other jobs never ask.
    fn is_interrupted(&mut self) -> bool {
        false
    }
}

/// Hears nothing.
impl Observer for () {}
