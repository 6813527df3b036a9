//! What every step of reading one file shares.

use std::cell::OnceCell;
use std::rc::Rc;

use epure_formats::note::Note;
use epure_formats::vector::Shapes;
use epure_formats::{Crs, Input};

use crate::{Axes, Data, Dataset, Error, Extent, Options};

/// One file being read: its name, the options, and the notes so far.
#[derive(Debug)]
pub(crate) struct Reading<'a> {
    pub name: &'a str,
    pub options: &'a Options,
    /// That of the options, moved by whole turns of longitude to lie on the data.
    pub window: Option<Extent>,
    /// The files of breaklines and of the boundary, once they have been read.
    pub shapes: [OnceCell<Rc<Shapes>>; 2],
    notes: Vec<Note>,
}

impl<'a> Reading<'a> {
    /// Runs `steps`, scales the values, and gives the notes to the dataset or to the error.
    pub fn run(
        name: &'a str,
        options: &'a Options,
        steps: impl FnOnce(&mut Self) -> Result<Dataset, Error>,
    ) -> Result<Dataset, Error> {
        let mut reading = Self {
            name,
            options,
            window: options.window,
            shapes: Default::default(),
            notes: Vec::new(),
        };
        let result = steps(&mut reading).and_then(|mut dataset| {
            dataset.axes.period = options.period_for(dataset.axes.meaning().period());
            if options.has_log_axis() {
                dataset = dataset.on_log_axes(options.is_log)?;
            }
            dataset.scaled(options.scaling())
        });
        let notes = reading.notes;
        match result {
            Ok(dataset) => Ok(Dataset { notes, ..dataset }),
            Err(error) => Err(error.with_notes(notes)),
        }
    }

    pub fn note(&mut self, notes: &[Note]) {
        self.note_about(self.name, notes);
    }

    pub fn note_about(&mut self, file: &str, notes: &[Note]) {
        self.notes
            .extend(notes.iter().map(|note| note.clone().in_file(file)));
    }

    /// The axes of a file that says nothing of them itself.
    pub fn axes_beside(&self, input: &Input) -> Axes {
        Axes::in_system(self.options.crs.clone().or_else(|| Crs::beside(input)))
    }

    /// The period of the values before they are scaled.
    pub fn stored_period(&self, axes: &Axes) -> Option<f64> {
        self.options.stored_period(axes.meaning().period())
    }

    pub fn dataset(&self, data: Data, axes: Axes) -> Dataset {
        Dataset {
            name: self.name.to_owned(),
            data,
            axes,
            window: self.window,
            log_plane: None,
            meshed_header: None,
            has_given_edges: false,
            boundary: None,
            seam: None,
            sphere: None,
            file_size: None,
            density: None,
            notes: Vec::new(),
        }
    }
}
