//! Decides whether a table is a grid or scattered points.

use super::body::Body;
use super::choice::Purpose;
use super::columns::Columns;
use super::evidence::State;
use super::shape::{SAMPLE, Shape, Verdict, WIDEST};
use super::{Layout, Points, Table};
use crate::note::{Mention, Note};
use crate::raster::{self, Raster};
use crate::{Error, phrase};

/// Points may be written a row for each coordinate, if there are no more rows than this.
pub(super) const MOST_TURNED_ROWS: usize = 6;

/// The samples of a surface, in the form that their table has.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Samples {
    /// A matrix, or points that fill a lattice.
    Grid(Raster),
    /// Scattered points.
    Points(Points),
}

impl Table {
    /// The table as a grid or as scattered points, whichever it is. `raster` applies to a grid.
    ///
    /// Columns named x and y, or three columns of numbers, make points. Other columns without
    /// names make a matrix, unless their numbers are evidently those of points.
    /// Points that fill a lattice make a grid.
    ///
    /// # Errors
    /// If the columns do not say what they hold, or a matrix has ragged rows or words in it.
    pub fn samples(&self, raster: &raster::Options) -> Result<Samples, Error> {
        let layout = self.options.layout;
        if let Some(turned) = self.turned(layout == Some(Layout::Points)) {
            return turned.samples(raster);
        }
        if self.is_matrix() {
            return self.matrix(raster).map(Samples::Grid);
        }
        let mut choice = self.choose_columns(if layout.is_none() {
            Purpose::Samples
        } else {
            Purpose::Points
        })?;
        if layout != Some(Layout::Points)
            && let Some(lattice) = self.lattice(&choice.columns)
        {
            if lattice.is_full() || layout == Some(Layout::Grid) {
                return self.grid_of(lattice, &choice, raster).map(Samples::Grid);
            }
            choice.notes.extend(lattice.note());
        }
        if layout == Some(Layout::Grid) {
            return Err(self.not_a_lattice());
        }
        self.complete_points(choice).map(Samples::Points)
    }

    /// The table as a grid.
    ///
    /// # Errors
    /// As for [`samples`](Self::samples), and if it holds scattered points.
    pub fn raster(&self, raster: &raster::Options) -> Result<Raster, Error> {
        match self.samples(raster)? {
            Samples::Grid(grid) => Ok(grid),
            Samples::Points(_) => Err(self.not_a_lattice()),
        }
    }

    pub(crate) fn is_matrix(&self) -> bool {
        if self.options.columns.is_some() {
            return false;
        }
        let measured = self.measured();
        match (self.options.layout, &measured[..], &self.dates()[..]) {
            (Some(Layout::Points), ..) => false,
            (Some(Layout::Grid), ..) if !self.pairs().is_empty() => false,
            (Some(Layout::Grid), &[x, y, z], []) | (Some(Layout::Grid), &[y, z], &[x]) => {
                // A few rows of a narrow matrix may form a lattice by chance.
                self.has_axes() || self.body.lines.len() < 8 || self.lattice(&[x, y, z]).is_none()
            }
            (Some(_), ..) => true,
            (None, _, dates)
                if self.has_axes()
                    && (self.columns.numeric().len() > 3
                        || !dates.is_empty()
                        || self.body.top.is_date()) =>
            {
                true
            }
            (None, [0, 1], []) => !self.columns.have_names() && self.pairs().is_empty(),
            (None, [_, _, _, _, ..], _) => {
                self.columns.are_bare(&measured)
                    && self.pairs().is_empty()
                    && self.shape().verdict != Verdict::Points
            }
            _ => false,
        }
    }

    /// What the numbers alone say.
    pub(super) fn shape(&self) -> Shape {
        let measured = self.measured();
        if measured.len() > WIDEST {
            return Shape::MATRIX;
        }
        let has_text = (0..self.body.width).any(|column| self.state(column) == State::Text);
        let rows = self.body.rows().take(SAMPLE);
        Shape::of_rows(
            rows.map(|row| measured.iter().map(|&column| row[column]).collect()),
            has_text,
        )
    }

    /// What they say if each row holds one coordinate, as `numpy.array([x, y, z])` has it.
    pub(super) fn turned_verdict(&self) -> Verdict {
        let body = &self.body;
        if !self.may_be_turned() || self.has_axes() {
            return Verdict::Matrix;
        }
        Shape::of_rows(
            (0..body.filled.min(SAMPLE)).map(|column| body.column(column).collect()),
            false,
        )
        .verdict
    }

    fn may_be_turned(&self) -> bool {
        let (rows, columns) = (self.body.lines.len(), self.body.filled);
        (2..=MOST_TURNED_ROWS).contains(&rows)
            && columns > 2 * rows.max(3)
            && !self.columns.have_names()
            && self.columns.numeric().len() == columns
    }

    /// The table with its rows as columns, if they are evidently coordinates, or if there are too
    /// few of them for the points that `are_needed`.
    pub(super) fn turned(&self, are_needed: bool) -> Option<Self> {
        let (rows, columns) = (self.body.lines.len(), self.body.filled);
        let is_forced =
            are_needed && self.options.columns.is_none() && rows <= 3 && self.may_be_turned();
        if self.options.layout == Some(Layout::Grid)
            || !is_forced && self.turned_verdict() != Verdict::Points
        {
            return None;
        }
        let values = (0..columns).flat_map(|column| self.body.column(column));
        let mut body = Body::from_array(rows, values.collect());
        body.is_single = self.body.is_single;
        let mut columns = Columns::new(&[], rows);
        columns.classify(&body);
        Some(Self {
            is_turned: true,
            notes: self.notes.clone(),
            ..Self::new(&self.input, &self.options, columns, body)
        })
    }

    /// A warning that a matrix may be points. A long and narrow one gets it if `is_suspect`.
    pub(super) fn guessed_matrix(
        &self,
        [columns, rows]: [usize; 2],
        is_suspect: bool,
    ) -> Option<Note> {
        /// A bare table with at most this many columns, and far more rows, may well be points.
        const NARROW: usize = 8;
        let is_narrow = columns <= NARROW && rows > 4 * columns;
        let verdict = self.shape().verdict;
        let turned = self.turned_verdict();
        let note = if verdict == Verdict::Doubtful
            || is_narrow && (is_suspect || verdict == Verdict::Open)
        {
            Note::new(
                "guessed-matrix",
                format!("took the {columns} unnamed columns for a matrix"),
            )
            .with_remedy(phrase![
                "if they are points, give ",
                Mention::Option("columns")
            ])
        } else if rows == 3 && columns > 2 * WIDEST && turned != Verdict::Matrix {
            Note::new("guessed-matrix", "took the 3 long rows for a matrix").with_remedy(phrase![
                "if they are x, y and z, give ",
                Mention::setting("layout", "points")
            ])
        } else {
            return None;
        };
        self.options
            .layout
            .is_none()
            .then(|| note.with_fact("columns", columns))
    }

    fn not_a_lattice(&self) -> Error {
        let or_grid = match self.options.layout {
            Some(Layout::Grid) if self.options.columns.is_some() => phrase![
                ", or leave out ",
                Mention::Option("columns"),
                " for a matrix"
            ],
            Some(Layout::Grid) => phrase![],
            _ => phrase![
                ", or give ",
                Mention::setting("layout", "grid"),
                " for a matrix or a lattice with gaps"
            ],
        };
        self.input
            .invalid("its points do not fill a lattice, so it is no grid")
            .with_remedy(phrase!["make one with ", Mention::Job("grid"), or_grid])
    }
}
