//! Reads the rows of a table into one buffer of numbers.

use super::body::{Body, Tally};
use super::cell::{self, Cell};
use super::forms::{Contents, Written};
use super::head::{Head, needed_fields};
use super::scanner::{SPACES, Scanner};
use super::wording::invalid;
use super::{Decimal, names};
use crate::{Error, ErrorKind, text};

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
