//! A table as a grid: a matrix, with or without axes, or points on a lattice.

use std::ops::Range;

use epure_iso::Placement;

use super::Table;
use super::columns::Choice;
use super::lattice::{Lattice, is_monotonic};
use crate::note::{Mention, Note};
use crate::raster::{self, Header, Raster};
use crate::{Error, phrase};

/// A bare table with at most this many columns, and far more rows, may well be points.
const NARROW: usize = 8;

impl Table {
    pub(super) fn matrix(&self, options: &raster::Options) -> Result<Raster, Error> {
        let has_axes = self.has_axes();
        let columns = self.matrix_columns(has_axes);
        self.check_matrix(&columns, has_axes)?;
        let rows = self.body.rows().skip(usize::from(has_axes));
        let mut header = Header::new(columns.len(), rows.len());
        header.notes = self.notes.iter().cloned().collect();
        header.nodata = self.options.nodata;
        if has_axes {
            let [x, y] = self.checked_axes()?;
            header.place(Placement::axes(x, y));
            // In a smooth surface with a missing corner the first row would look just like an axis.
            let second_row = &self.body.values[self.body.width..][columns.clone()];
            if self.body.words[0].count == 0
                && (!self.corner().is_nan() || is_monotonic(second_row))
            {
                let text = "took the first row for x and the first column for y";
                header.notes.push(Note::new("guessed-axes", text));
            }
        } else if self.options.layout.is_none() && header.columns == 2 {
            let text = "took the 2 unnamed columns for a matrix, since points need a third for z";
            header
                .notes
                .push(Note::new("guessed-matrix", text).with_fact("columns", 2));
        } else if self.options.layout.is_none()
            && header.columns <= NARROW
            && header.rows > 4 * header.columns
        {
            let text = format!("took the {} unnamed columns for a matrix", header.columns);
            header.notes.push(
                Note::new("guessed-matrix", text)
                    .with_fact("columns", header.columns)
                    .with_remedy(phrase![
                        "if they are points, give ",
                        Mention::Option("columns")
                    ]),
            );
        }
        let mut values = Vec::with_capacity(header.columns * header.rows);
        rows.for_each(|row| values.extend_from_slice(&row[columns.clone()]));
        self.finish_grid(header, values, options)
    }

    /// The grid that the points form, if they fill a lattice. A missing z leaves a gap in it.
    pub(super) fn lattice(
        &self,
        choice: &Choice,
        options: &raster::Options,
    ) -> Option<Result<Raster, Error>> {
        let is_placed = |[x, y, _]: &[f64; 3]| !x.is_nan() && !y.is_nan();
        let points = self.rows_of(choice.columns);
        let Lattice { values, x, y } =
            Lattice::detect(points.clone().filter(is_placed), self.body.lines.len())?;
        if values.iter().all(|value| value.is_nan()) {
            return None;
        }
        let unplaced = points.enumerate().filter(|(_, point)| !is_placed(point));
        let skipped: Vec<_> = unplaced.map(|(row, _)| row).collect();
        let mut header = Header::new(x.len(), y.len());
        header.place(Placement::axes(x, y));
        header.names = self.names_of(choice.columns);
        header.geographic = self.columns.are_degrees(choice.columns);
        header.notes = self.notes_for(choice, &skipped);
        let words = &self.body.words[choice.columns[2]];
        if words.count > 0 {
            let text = format!(
                "left gaps where z is no number ({} in all), first \"{}\" on line {}",
                words.count, words.example, words.line
            );
            header.notes.push(
                Note::new("gaps", text)
                    .with_fact("gaps", words.count)
                    .with_fact("line", words.line)
                    .with_fact("text", &*words.example),
            );
        }
        Some(self.finish_grid(header, values, options))
    }

    fn finish_grid(
        &self,
        mut header: Header,
        values: Vec<f64>,
        options: &raster::Options,
    ) -> Result<Raster, Error> {
        options.apply(&self.input, &mut header)?;
        Raster::from_parts(self.input.name(), header, values.into())
    }

    /// Whether x runs along the top and y down the side.
    ///
    /// A corner without a number shows it. So does one that holds 0 or the count of columns, as
    /// MATLAB and gnuplot users write, if the axes step evenly and the values do not.
    pub(super) fn has_axes(&self) -> bool {
        let (corner, end) = (self.corner(), self.filled_width());
        let could_be_corner = corner.is_nan() || corner == 0.0 || corner == (end - 1) as f64;
        if self.columns.have_names() || !could_be_corner || end < 3 || self.body.lines.len() < 3 {
            return false;
        }
        let [x, y] = self.axes();
        let second_row = &self.body.values[self.body.width..][1..end];
        let is_evident = || is_even(&x) && is_even(&y) && !is_monotonic(second_row);
        let is_labelled = self.body.words[0].line == self.body.lines[0] as usize;
        let is_axis = |values: &[f64]| {
            let known: Vec<_> = values
                .iter()
                .copied()
                .filter(|value| !value.is_nan())
                .collect();
            (known.len() == values.len() || known.len() >= 3) && is_monotonic(&known)
        };
        is_labelled && self.body.words[0].count == 1
            || is_axis(&x) && is_axis(&y) && (corner.is_nan() || is_evident())
    }

    fn corner(&self) -> f64 {
        self.body.values.first().copied().unwrap_or(f64::NAN)
    }

    fn axes(&self) -> [Vec<f64>; 2] {
        [
            self.body.values[1..self.filled_width()].to_vec(),
            self.body.column(0).skip(1).collect(),
        ]
    }

    fn checked_axes(&self) -> Result<[Vec<f64>; 2], Error> {
        let axes = self.axes();
        match axes.iter().position(|axis| !is_monotonic(axis)) {
            None => Ok(axes),
            Some(axis) => {
                let which = ["x along the top", "y down the side"][axis];
                let cause =
                    format!("the values of {which} have a gap, or do not only rise or only fall");
                Err(self
                    .input
                    .invalid(cause)
                    .with_remedy("mend them, or remove the first row and column"))
            }
        }
    }

    /// The width without the empty columns that trailing separators make.
    fn filled_width(&self) -> usize {
        self.body.filled.max(1)
    }

    /// The columns of values: not a margin, the y axis, or labels for the rows.
    fn matrix_columns(&self, has_axes: bool) -> Range<usize> {
        let has_labels = has_axes
            || self.columns.is_identity(0)
            || self.columns.have_names() && self.body.words[0].count == self.body.lines.len();
        usize::from(has_labels)..self.filled_width()
    }

    fn check_matrix(&self, columns: &Range<usize>, has_axes: bool) -> Result<(), Error> {
        let body = &self.body;
        let words = columns.clone().map(|column| (column, &body.words[column]));
        let first_word = words
            .filter(|(_, words)| words.count > 0)
            .min_by_key(|(_, words)| words.line);
        if let Some((column, words)) = first_word {
            let cause = format!(
                "\"{}\" in column {} is no number",
                words.example,
                column + 1
            );
            let error = if words.count * 2 < body.lines.len() || has_axes {
                self.input
                    .invalid(cause)
                    .with_remedy("mend it, or write NA for a missing value")
            } else {
                self.input
                    .ambiguous(format_args!("{cause}, so this is no matrix"))
                    .with_remedy(phrase![
                        "choose x, y and z, as in ",
                        Mention::setting("columns", "3,2,4"),
                        " for point, northing, easting, elevation"
                    ])
            };
            return Err(error.at_line(words.line));
        }
        let (line, cause) = match body.shortest {
            _ if body.misaligned.count > 0 => {
                (body.misaligned.line, body.misaligned.example.clone())
            }
            (line, length) if length < columns.end => {
                (line, format!("it has {length} fields, not {}", columns.end))
            }
            _ => return Ok(()),
        };
        let error = self
            .input
            .invalid(format_args!("this row does not fit the matrix: {cause}"));
        Err(error
            .at_line(line)
            .with_remedy("give every row the same number, with NA for a missing value"))
    }
}

fn is_even(values: &[f64]) -> bool {
    let [first, second, _, ..] = values else {
        return false;
    };
    let step = second - first;
    values
        .windows(2)
        .all(|pair| (pair[1] - pair[0] - step).abs() <= 0.01 * step.abs())
}
