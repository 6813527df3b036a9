//! A table as places, each with the cells of its row as they were typed.

use super::choice::{Choice, Purpose};
use super::names::Fit;
use super::scanner::Scanner;
use super::vocabulary::Role;
use super::{Options, Table};
use crate::note::Note;
use crate::{Error, Input, text};

pub(crate) struct Listing {
    /// For each column its name, perhaps empty.
    pub names: Vec<String>,
    pub rows: Vec<Row>,
    pub is_geographic: bool,
    pub notes: Vec<Note>,
}

pub(crate) struct Row {
    /// Its z is NaN if it has none.
    pub position: Option<[f64; 3]>,
    /// For each column its number, or NaN.
    pub numbers: Vec<f64>,
    /// An array has none.
    pub cells: Vec<String>,
}

/// The line and the cells of each row of a text, whatever they hold and however long they are.
pub(crate) fn records(text: &str, separator: u8) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let mut scanner = Scanner::new(text, separator).with_long_quotations();
    let all = std::iter::from_fn(move || scanner.take_record());
    all.filter(|it| !it.is_comment)
        .map(|it| (it.line, it.fields))
}

impl Table {
    /// Unlike points, places need no z.
    pub(crate) fn listing(input: &Input, options: &Options) -> Result<Listing, Error> {
        let options = Options {
            keeps_cells: true,
            ..options.clone()
        };
        let table = Self::read(input, &options)?;
        let mut table = table.turned(true).unwrap_or(table);
        let choice = table.choose_places()?;
        let (mut rows, mut skipped) = (Vec::new(), Vec::new());
        let mut typed = std::mem::take(&mut table.cells).into_iter().peekable();
        let positions = table.rows_of(&choice.columns).zip(table.body.rows());
        for (([x, y, z], numbers), &line) in positions.zip(&table.body.lines) {
            while typed.next_if(|it| it.0 < line as usize).is_some() {}
            let z = if choice.columns.len() > 2 {
                z
            } else {
                f64::NAN
            };
            let is_placed = !x.is_nan() && !y.is_nan();
            skipped.extend((!is_placed).then_some(rows.len()));
            let own = typed.next_if(|it| it.0 == line as usize);
            let mut cells = own.unwrap_or_default().1;
            for (column, cell) in cells.iter_mut().enumerate() {
                // Among names, NA is Namibia.
                if table.columns.is_numeric(column) && text::is_missing(cell) {
                    cell.clear();
                }
            }
            rows.push(Row {
                position: is_placed.then_some([x, y, z]),
                numbers: numbers.to_vec(),
                cells,
            });
        }
        let notes = table.notes_for(&choice, &skipped);
        Ok(Listing {
            names: table
                .columns
                .names
                .iter()
                .map(|it| it.text.clone())
                .collect(),
            rows,
            is_geographic: table.are_degrees(&choice.columns),
            notes: notes.as_slice().to_vec(),
        })
    }

    fn choose_places(&self) -> Result<Choice, Error> {
        let pairs = self.pairs();
        let Some(pair) = pairs.first().filter(|_| self.options.columns.is_none()) else {
            return self.choose_columns(Purpose::Cloud);
        };
        let in_file = |error: Error| error.in_file(self.input.name());
        self.check_alignment().map_err(in_file)?;
        let mut choice = Choice::of(pair.columns);
        for column in pair.columns {
            if self.body.numbers(column).next().is_none() {
                return Err(in_file(self.unusable(column, None)));
            }
            let contents = &self.body.contents[column];
            contents.check().map_err(in_file)?;
            choice.notes.extend(contents.note.clone());
        }
        let mut numeric = self.columns.numeric().iter();
        (choice.columns)
            .extend(numeric.find(|&&it| self.columns.names[it].fit(Role::Z) == Fit::Exact));
        Ok(choice)
    }
}
