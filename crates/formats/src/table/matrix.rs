//! A table as a grid: a matrix, with or without axes, or points on a lattice.

use std::ops::Range;

use epure_iso::Placement;

use super::Table;
use super::choice::Choice;
use super::forms::{Contents, Form, is_same_unit};
use super::lattice::{Lattice, is_monotonic};
use crate::note::{Mention, Note};
use crate::raster::{self, Header, Raster};
use crate::{Error, phrase, text};

impl Table {
    pub(super) fn matrix(&self, options: &raster::Options) -> Result<Raster, Error> {
        self.check_alignment()
            .map_err(|error| error.in_file(self.input.name()))?;
        let has_axes = self.has_axes();
        let columns = self.matrix_columns(has_axes);
        self.check_matrix(&columns, has_axes)?;
        let rows = self.body.rows().skip(usize::from(has_axes));
        let mut header = Header::new(columns.len(), rows.len());
        header.notes = self.general_notes().cloned().collect();
        header.nodata = self.options.nodata;
        if has_axes {
            let [mut x, y] = self.checked_axes()?;
            let mut top = self.body.top.clone();
            if let Some(days) = x.iter().map(|&value| text::compact_date(value)).collect() {
                (x, top) = (days, Contents::of(Form::Date));
            }
            self.describe_axes(&mut header, [&top, &self.body.contents[0]])?;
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
        } else if self.body.contents[0].is_date() {
            self.describe_axes(&mut header, [&Contents::default(), &self.body.contents[0]])?;
            let days: Vec<_> = self.body.column(0).collect();
            if !is_monotonic(&days) {
                return Err(self
                    .input
                    .invalid("the dates down the side have a gap, or do not only rise or only fall")
                    .with_remedy(phrase![
                        "sort them, or for points give ",
                        Mention::Option("columns")
                    ]));
            }
            let counts: Vec<_> = (0..header.columns).map(|column| column as f64).collect();
            header.place(Placement::axes(counts, days));
        } else if let Some(note) = self.guessed_matrix(header.size(), true) {
            header.notes.push(note);
        }
        header.units[2] = self.unit_of_values(columns.clone())?;
        header.meaning.single_precision = self.body.is_single;
        let mut values = Vec::with_capacity(header.columns * header.rows);
        rows.for_each(|row| values.extend_from_slice(&row[columns.clone()]));
        self.finish_grid(header, values, options)
    }

    fn describe_axes(&self, header: &mut Header, axes: [&Contents; 2]) -> Result<(), Error> {
        for (axis, contents) in axes.into_iter().enumerate() {
            contents
                .check()
                .map_err(|error| error.in_file(self.input.name()))?;
            contents
                .note
                .iter()
                .for_each(|note| header.notes.push(note.clone()));
            header.units[axis] = contents.unit().map(str::to_owned);
        }
        let dates = axes.map(Contents::is_date);
        header.geographic =
            [&axes[0].form, &axes[1].form] == [&Form::Angle(Some(0)), &Form::Angle(Some(1))];
        header.meaning.measures = axes.map(Contents::measure);
        header.meaning.not_a_map = dates.contains(&true);
        header.meaning.units_differ = match axes.map(Contents::unit) {
            [Some(x), Some(y)] => !is_same_unit(x, y),
            _ => dates[0] != dates[1],
        };
        Ok(())
    }

    /// The one unit that the cells of a matrix may have.
    fn unit_of_values(&self, columns: Range<usize>) -> Result<Option<String>, Error> {
        let mut first = None;
        for column in columns {
            let contents = &self.body.contents[column];
            contents
                .check()
                .map_err(|error| error.in_file(self.input.name()))?;
            if let Some(unit) = contents.unit()
                && let (other, before) = *first.get_or_insert((unit, column))
                && !is_same_unit(unit, other)
            {
                let cause = format!(
                    "column {} of the matrix is in {other}, and column {} in {unit}",
                    before + 1,
                    column + 1
                );
                return Err(self.input.ambiguous(cause).with_remedy(phrase![
                    "convert them to one unit, or for points give ",
                    Mention::Option("columns")
                ]));
            }
        }
        Ok(first.map(|(unit, _)| unit.to_owned()))
    }

    /// The lattice on which the points in these columns lie, if there is one.
    pub(super) fn lattice(&self, columns: &[usize]) -> Option<Lattice> {
        let lattice = Lattice::detect(
            self.rows_of(columns).filter(is_placed),
            self.body.lines.len(),
        )?;
        lattice
            .values
            .iter()
            .any(|value| !value.is_nan())
            .then_some(lattice)
    }

    /// A lattice as a grid. A missing point or z leaves a gap in it.
    pub(super) fn grid_of(
        &self,
        Lattice { values, x, y, .. }: Lattice,
        choice: &Choice,
        options: &raster::Options,
    ) -> Result<Raster, Error> {
        let points = self.rows_of(&choice.columns);
        let unplaced = points.enumerate().filter(|(_, point)| !is_placed(point));
        let skipped: Vec<_> = unplaced.map(|(row, _)| row).collect();
        let mut header = Header::new(x.len(), y.len());
        header.place(Placement::axes(x, y));
        header.names = self.names_of(&choice.columns);
        header.units = self.units_of(&choice.columns);
        header.meaning = self.meaning_of(&choice.columns);
        header.geographic = self.are_degrees(&choice.columns);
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
        self.finish_grid(header, values, options)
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

    /// The columns of values: not a margin, the y axis, or labels for the rows.
    fn matrix_columns(&self, has_axes: bool) -> Range<usize> {
        let has_labels = has_axes
            || self.columns.is_identity(0)
            || self.body.contents[0].is_date()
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
                        " for point, northing, easting, elevation, or ",
                        Mention::setting("columns", "2,3,4"),
                        " if the easting comes first"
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

fn is_placed([x, y, _]: &[f64; 3]) -> bool {
    !x.is_nan() && !y.is_nan()
}
