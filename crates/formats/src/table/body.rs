//! Reads the rows of a table into one buffer of numbers.

use super::cell::{self, Cell};
use super::forms::{Contents, Written};
use super::head::{Head, needed_fields};
use super::scanner::{SPACES, Scanner};
use super::wording::invalid;
use super::{Decimal, names};
use crate::{Error, ErrorKind, text};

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
    /// Also gives, for each column, the cells that may hold values in other forms. They are NaN as yet.
    pub fn read<'a>(
        head: &Head<'a>,
        separator: u8,
        decimal: Decimal,
        label_column: Option<usize>,
        limit: usize,
    ) -> Result<(Self, Vec<Vec<Written<'a>>>), Error> {
        let width = head.numeric.len();
        let mut reader = RowReader {
            scanner: head.data.clone(),
            mark: decimal.mark(),
            needed: if separator == SPACES {
                needed_fields(&head.numeric)
            } else {
                0
            },
            ends_in_numbers: needed_fields(&head.numeric) == width,
            label_column: label_column.unwrap_or(usize::MAX),
            words: Vec::new(),
            written: vec![Vec::new(); width],
            body: Self {
                width,
                words: vec![Tally::default(); width],
                contents: vec![Contents::default(); width],
                shortest: (0, width),
                ..Self::default()
            },
        };
        // Short rows are padded, which must not turn a small file into a large allocation.
        let most = limit.min(4 * (reader.scanner.bytes_left() + width));
        let mut skipped_fields = usize::from(head.lacks_corner);
        while let Some(line) = reader.scanner.next_record() {
            if reader.body.values.len() + width > most {
                return Err(too_large(most, limit, width).at_line(line));
            }
            reader.row(line, std::mem::take(&mut skipped_fields));
        }
        Ok((reader.body, reader.written))
    }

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

fn too_large(most: usize, limit: usize, width: usize) -> Error {
    if most == limit {
        let cause = format!("the table has more than the limit of {limit} cells");
        Error::new(ErrorKind::Limit, "", cause).with_remedy("cut it into parts")
    } else {
        invalid(format!(
            "most rows have far fewer than the {width} fields of the first"
        ))
        .with_remedy("give every row the same number")
    }
}

struct RowReader<'a> {
    scanner: Scanner<'a>,
    mark: u8,
    needed: usize,
    /// No column of text comes last, so numbers past the last column mean shifted cells.
    ends_in_numbers: bool,
    label_column: usize,
    /// The cells of the current row that hold words.
    words: Vec<(usize, &'a str)>,
    written: Vec<Vec<Written<'a>>>,
    body: Body,
}

impl<'a> RowReader<'a> {
    #[inline]
    fn row(&mut self, line: usize, skipped_fields: usize) {
        let (start, width) = (self.body.values.len(), self.body.width);
        let mut length = skipped_fields;
        self.body.values.resize(start + width, f64::NAN);
        self.words.clear();
        let (mut label, mut filled) = ("", 0);
        while length < width {
            let plain = if length == self.label_column {
                None
            } else {
                self.scanner.plain_number(self.mark)
            };
            let value = if let Some(value) = plain {
                filled = length + 1;
                value
            } else {
                let Some(field) = self.scanner.field() else {
                    break;
                };
                if !field.is_empty() {
                    filled = length + 1;
                }
                if length == self.label_column {
                    label = field;
                }
                self.unusual_cell(field, length)
            };
            if value.is_finite() {
                self.body.values[start + length] = value;
            }
            length += 1;
        }
        let surplus = self.surplus_numbers();
        if filled == 0 || self.is_remark(start, line) {
            self.body.values.truncate(start);
        } else {
            self.body.filled = self.body.filled.max(filled);
            self.keep_row(line, length + surplus, label);
        }
    }

    fn unusual_cell(&mut self, field: &'a str, column: usize) -> f64 {
        let could_be_number =
            !field.starts_with(|c: char| c.is_ascii_alphabetic() && !"iI".contains(c));
        let value = could_be_number.then(|| self.number(field)).flatten();
        value.unwrap_or_else(|| {
            if !text::is_missing(field) {
                self.words.push((column, field));
            }
            f64::NAN
        })
    }

    /// A number that only the other decimal mark explains is in no doubt, and is accepted.
    fn number(&self, field: &str) -> Option<f64> {
        text::number_with_mark(field, self.mark)
            .or_else(|| text::number(field.split_once(" #").map_or(field, |(number, _)| number)))
    }

    /// Reads to the end of the row; returns how many fields too many it has, if they matter.
    #[inline]
    fn surplus_numbers(&mut self) -> usize {
        let (mut surplus, mut in_numbers) = (0, self.ends_in_numbers);
        while let Some(field) = self.scanner.field() {
            if in_numbers && !field.is_empty() {
                in_numbers = self.number(field).is_some();
                surplus += usize::from(in_numbers);
            }
        }
        surplus
    }

    #[inline]
    fn is_remark(&mut self, start: usize, line: usize) -> bool {
        let Some(&(column, word)) = self.words.first() else {
            return false;
        };
        let is_mostly_values = || {
            let values = self
                .words
                .iter()
                .filter(|(_, word)| Cell::read(word, self.mark).is_some());
            let sides = self
                .words
                .iter()
                .filter(|(_, word)| text::Side::named(word).is_some());
            let values = values.count();
            values >= 3 || 2 * values + sides.count().min(values) > self.words.len()
        };
        let is_remark = self.body.values[start..].iter().all(|value| value.is_nan())
            && !is_mostly_values()
            || column == 0 && names::is_summary(word)
            || self.words.len() == 1 && word.eq_ignore_ascii_case("total");
        if is_remark {
            self.body.remarks.add(line, || text::excerpt(word));
        }
        is_remark
    }

    #[inline]
    fn keep_row(&mut self, line: usize, length: usize, label: &str) {
        let body = &mut self.body;
        body.lines.push(u32::try_from(line).unwrap_or(u32::MAX));
        if length < body.shortest.1 {
            body.shortest = (line, length);
        }
        let is_misaligned = length < self.needed || length > body.width;
        if is_misaligned {
            body.misaligned.add(line, || {
                format!("it has {length} fields, not {}", body.width)
            });
            let start = body.values.len() - body.width;
            body.values[start..].fill(f64::NAN);
        }
        for &(column, word) in &self.words {
            if !is_misaligned && cell::may_be_value(word) {
                let row = body.lines.len() - 1;
                self.written[column].push(Written {
                    row: row as u32,
                    line: body.lines[row],
                    text: word,
                });
            } else {
                body.words[column].add(line, || text::excerpt(word));
            }
        }
        if self.label_column < body.width {
            body.labels
                .extend(label.chars().map(|c| if c.is_control() { ' ' } else { c }));
            body.labels.push('\n');
        }
    }
}
