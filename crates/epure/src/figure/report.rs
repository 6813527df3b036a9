//! Says where in a figure an error or a note arose.

use super::scope::Scope;
use crate::{Error, ErrorKind, Note};

/// Which part of which figure is meant.
#[derive(Debug, Clone, Default)]
pub(super) struct Origin {
    /// The figure's file, if it has one.
    pub file: Option<String>,
    /// The panel, and then the layer, each from 0.
    pub path: Vec<usize>,
}

impl Origin {
    pub fn within(&self, index: usize) -> Self {
        let mut inner = self.clone();
        inner.path.push(index);
        inner
    }

    /// As "line 12", or without a line as "panel 1, layer 2".
    pub fn place(&self, line: Option<usize>) -> String {
        let parts = ["panel", "layer"].iter().zip(&self.path);
        let parts = parts.map(|(part, index)| format!("{part} {}", index + 1));
        line.map_or_else(
            || Vec::from_iter(parts).join(", "),
            |line| format!("line {line}"),
        )
    }

    /// The file, and the place in it.
    fn name(&self, line: Option<usize>) -> String {
        let place = Some(self.place(line)).filter(|it| !it.is_empty());
        Vec::from_iter(self.file.clone().into_iter().chain(place)).join(", ")
    }

    /// An error of the part that has this `scope`: on the line of the option that it names, if any.
    pub fn error(&self, scope: &Scope, error: Error) -> Error {
        let line = (error.problem().mentions()).find_map(|it| scope.line_of(it.option()?));
        self.error_at(line.or(scope.line), error)
    }

    pub fn error_at(&self, line: Option<usize>, error: Error) -> Error {
        // What would be a wrong flag is, in a file, bad input.
        let error = match (&self.file, error.kind()) {
            (Some(_), ErrorKind::Options) => error.with_kind(ErrorKind::Data),
            _ => error,
        };
        match self.name(line) {
            name if name.is_empty() => error,
            name => error.in_file(name),
        }
    }

    /// A note of the part that has this `scope`. One that names a file of data keeps that name.
    pub fn note(&self, scope: &Scope, note: Note) -> Note {
        if !note.file().is_empty() {
            return note;
        }
        let line = option_of(&note).and_then(|it| scope.line_of(it));
        note.in_file(self.name(line.or(scope.line)))
    }
}

/// The option that a note is about.
pub(super) fn option_of(note: &Note) -> Option<&str> {
    note.fact("option")?.as_str()
}
