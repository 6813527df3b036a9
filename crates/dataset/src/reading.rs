//! What every step of reading one file shares.

use std::cell::OnceCell;
use std::rc::Rc;

use epure_formats::note::Note;
use epure_formats::vector::Shapes;
use epure_formats::{Crs, Input};

use crate::boundary::Boundary;
use crate::{Axes, Data, Dataset, Error, Extent, Options, Survey};

/// A long part of reading, which [`Dataset::read_observed`] tells of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// The samples are being blurred.
    Blurring {
        /// The part of the work that is done.
        done: usize,
        /// All the work.
        total: usize,
    },
    /// The points have been read, and are being joined into a mesh.
    Triangulating,
}

/// One file being read: its name, the options, and the notes so far.
pub(crate) struct Reading<'a> {
    pub name: &'a str,
    pub options: &'a Options,
    /// That of the options, moved by whole turns of longitude to lie on the data.
    pub window: Option<Extent>,
    /// The files of breaklines and of the boundary, once they have been read.
    pub shapes: [OnceCell<Rc<Shapes>>; 2],
    pub watch: &'a dyn Fn(Step),
    /// What was known of the values, if they have been blurred since.
    pub unblurred: Option<Survey>,
    /// Those that the data brings with it.
    pub own_breaklines: Vec<Vec<[f64; 3]>>,
    pub own_boundary: Option<Boundary>,
    notes: Vec<Note>,
}

impl<'a> Reading<'a> {
    pub fn new(name: &'a str, options: &'a Options, watch: &'a dyn Fn(Step)) -> Self {
        Self {
            name,
            options,
            window: options.window,
            shapes: Default::default(),
            watch,
            unblurred: None,
            own_breaklines: Vec::new(),
            own_boundary: None,
            notes: Vec::new(),
        }
    }

    /// Runs `steps`, scales the values, and gives the notes to the dataset or to the error.
    pub fn run(
        name: &'a str,
        options: &'a Options,
        watch: &'a dyn Fn(Step),
        steps: impl FnOnce(&mut Self) -> Result<Dataset, Error>,
    ) -> Result<Dataset, Error> {
        let mut reading = Self::new(name, options, watch);
        let result = steps(&mut reading).and_then(|mut dataset| {
            reading.note_unblurred();
            dataset.unblurred = reading.unblurred.take().map(Box::new);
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
            unblurred: None,
            notes: Vec::new(),
        }
    }
}
