//! The notes that something gathered while it was read.

use super::Note;

/// Notes, each with its sentence, since the `warnings` methods lend those as a slice.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Notes {
    notes: Vec<Note>,
    sentences: Vec<String>,
}

impl Notes {
    pub fn push(&mut self, note: Note) {
        self.sentences.push(note.to_string());
        self.notes.push(note);
    }

    pub fn as_slice(&self) -> &[Note] {
        &self.notes
    }

    pub fn sentences(&self) -> &[String] {
        &self.sentences
    }
}

impl FromIterator<Note> for Notes {
    fn from_iter<I: IntoIterator<Item = Note>>(notes: I) -> Self {
        let notes = Vec::from_iter(notes);
        let sentences = notes.iter().map(Note::to_string).collect();
        Self { notes, sentences }
    }
}
