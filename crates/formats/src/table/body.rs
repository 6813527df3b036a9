//! The numbers of a table, in one buffer.

use super::forms::Contents;
use super::wording::invalid;
use crate::{Error, text};

/// The numbers of a table, row by row. A cell without a finite number is NaN.
#[derive(Clone, Debug, Default)]
pub(super) struct Body {
    pub values: Vec<f64>,
    pub width: usize,
    /// The width up to the last column that has anything written in it.
    pub filled: usize,
    /// The line on which each row starts.
    pub lines: Vec<u32>,
    /// For each column, its cells that hold neither a number nor a mark for a missing one.
    pub words: Vec<Tally>,
    /// For each column, what kind of values it holds.
    pub contents: Vec<Contents>,
    /// The same for the row above a matrix.
    pub top: Contents,
    /// The values were stored in single precision.
    pub is_single: bool,
    /// The text of one column, each cell followed by a line feed.
    pub labels: String,
    /// Rows that were left out: repeated headers, totals, footnotes.
    pub remarks: Tally,
    /// Rows with more numbers than columns, or, between spaces, fewer. All their cells are NaN.
    pub misaligned: Tally,
    /// The line and length of the row with the fewest fields.
    pub shortest: (usize, usize),
}

/// How often something was seen, and where first.
#[derive(Clone, Debug, Default)]
pub(super) struct Tally {
    pub count: usize,
    pub line: usize,
    pub example: String,
}

impl Tally {
    pub fn add(&mut self, line: usize, example: impl FnOnce() -> String) {
        if self.count == 0 || line < self.line {
            (self.line, self.example) = (line, example());
        }
        self.count += 1;
    }
}

impl Body {
    pub fn from_array(width: usize, mut values: Vec<f64>) -> Self {
        values
            .iter_mut()
            .filter(|value| value.is_infinite())
            .for_each(|value| *value = f64::NAN);
        Self {
            lines: (1..=u32::MAX).take(values.len() / width).collect(),
            values,
            width,
            filled: width,
            contents: vec![Contents::default(); width],
            words: vec![Tally::default(); width],
            shortest: (0, width),
            ..Self::default()
        }
    }

    /// Refuses a table whose cells are not under their names, which end at column `named`.
    pub fn check_alignment(&self, named: usize, separator: u8) -> Result<(), Error> {
        let remedy = match separator {
            b',' => "if numbers have commas in them, save the table with semicolons or tabs",
            _ => "give every row the same number, with NA for a missing value",
        };
        if self.misaligned.count * 4 > self.lines.len() {
            let cause = format!(
                "the rows differ in length: here {}",
                self.misaligned.example
            );
            return Err(invalid(cause)
                .at_line(self.misaligned.line)
                .with_remedy(remedy));
        }
        let has_fractions = || self.values.iter().any(|value| value.fract().abs() > 0.0);
        if separator == b',' && (named..self.width).any(|c| self.is_numeric(c)) && !has_fractions()
        {
            let cause = format!("the header names {named} columns, but the rows have more");
            return Err(invalid(cause).with_remedy(remedy));
        }
        Ok(())
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.width)
    }

    pub fn column(&self, column: usize) -> impl Iterator<Item = f64> + Clone {
        self.rows().map(move |row| row[column])
    }

    /// The numbers of a column, without its gaps.
    pub fn numbers(&self, column: usize) -> impl Iterator<Item = f64> + Clone {
        self.column(column).filter(|value| !value.is_nan())
    }

    pub fn cell(&mut self, row: usize, column: usize) -> &mut f64 {
        &mut self.values[row * self.width + column]
    }

    /// Counts a number among the words, since it does not belong in its column.
    pub fn reject(&mut self, row: usize, column: usize, text: impl FnOnce() -> String) {
        *self.cell(row, column) = f64::NAN;
        self.words[column].add(self.lines[row] as usize, || text::excerpt(&text()));
    }

    pub fn remove_first_row(&mut self) {
        self.values.drain(..self.width);
        self.lines.remove(0);
        self.labels
            .drain(..self.labels.find('\n').map_or(0, |end| end + 1));
    }

    pub fn insert_first_row(&mut self, values: &[f64], line: u32) {
        let filled = values.iter().copied().chain(std::iter::repeat(f64::NAN));
        self.values.splice(..0, filled.take(self.width));
        self.lines.insert(0, line);
    }

    pub fn varies(&self, column: usize) -> bool {
        let mut numbers = self.numbers(column);
        numbers
            .next()
            .is_some_and(|first| numbers.any(|value| value != first))
    }

    pub fn is_whole(&self, column: usize) -> bool {
        self.numbers(column).all(|value| value.fract() == 0.0)
    }

    /// Whether a column has more numbers than words.
    pub fn is_numeric(&self, column: usize) -> bool {
        self.numbers(column).nth(self.words[column].count).is_some()
    }

    /// Whether a column counts the rows, from any start.
    pub fn is_counter(&self, column: usize) -> bool {
        let values = self.column(column);
        values
            .clone()
            .zip(values.skip(1))
            .all(|(a, b)| b == a + 1.0 && a.fract() == 0.0)
    }
}
