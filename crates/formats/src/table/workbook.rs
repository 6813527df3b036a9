//! Sheets of Excel workbooks.
//!
//! A sheet is written out as tab-separated text, a line for each row, so that titles, headers and
//! gaps are treated exactly as in a text file, and line numbers are row numbers.

use std::io::BufReader;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::typed::{Marks, written_date};
use super::wording::invalid;
use super::{Decimal, Options, Table};
use crate::note::{Mention, Note};
use crate::{Error, ErrorKind, Input, phrase, text};

/// The size of a sheet, which the format fixes.
const ROWS: u32 = 1 << 20;
const COLUMNS: u32 = 1 << 14;

/// Far-flung cells and shared strings can make a small workbook into a vast text. No real one
/// grows by this factor.
const GROWTH: u64 = 200;

pub(super) fn read(input: &Input, options: &Options) -> Result<Table, Error> {
    let mut book = Xlsx::new(BufReader::new(input.reader())).map_err(damaged)?;
    let sheets = candidates(book.sheets_metadata(), options.sheet.as_deref())?;
    let (mut first_error, mut narrow) = (None, None);
    for name in &sheets {
        let mut read_sheet = |decimal| {
            let mut sheet = SheetText::new(input, &options.clone().with_decimal(decimal));
            let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
            while let Some(cell) = cells.next_cell().map_err(damaged)? {
                sheet.push(cell.get_position(), cell.get_value())?;
            }
            Ok::<_, Error>(sheet)
        };
        let mut sheet = read_sheet(options.decimal)?;
        if let Some(decimal) = sheet.marks.other_reading()? {
            sheet = read_sheet(Some(decimal))?;
        }
        let options = options.clone().with_decimal(Decimal::Point);
        match Table::parse(input, &sheet.into_text(), b'\t', &options) {
            Ok(mut table) => {
                if sheets.len() > 1 {
                    let (shown, count) = (text::excerpt(name), sheets.len());
                    let text = format!("read the sheet \"{shown}\", one of {count}");
                    let note = Note::new("guessed-sheet", text)
                        .with_fact("sheet", name.as_str())
                        .with_fact("sheets", count)
                        .with_remedy(phrase![Mention::Option("sheet"), " chooses another"]);
                    table.notes.insert(0, note);
                }
                match table.columns.numeric().len() {
                    3.. => return Ok(table),
                    2 => {
                        narrow = narrow
                            .filter(|t: &Table| t.columns.numeric().len() == 2)
                            .or(Some(table))
                    }
                    _ => narrow = narrow.or(Some(table)),
                }
            }
            Err(error) => first_error = first_error.or(Some(error)),
        }
    }
    narrow
        .ok_or_else(|| first_error.unwrap_or_else(|| invalid("the workbook has no sheet of cells")))
}

/// The names of the sheets to try, in order.
fn candidates(sheets: &[calamine::Sheet], wanted: Option<&str>) -> Result<Vec<String>, Error> {
    let Some(wanted) = wanted else {
        let shown = |s: &&calamine::Sheet| {
            s.typ == SheetType::WorkSheet && s.visible == SheetVisible::Visible
        };
        return Ok(sheets
            .iter()
            .filter(shown)
            .map(|sheet| sheet.name.clone())
            .collect());
    };
    let named = sheets
        .iter()
        .find(|sheet| sheet.name.to_lowercase() == wanted.to_lowercase());
    let numbered = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    named
        .or_else(numbered)
        .map(|sheet| vec![sheet.name.clone()])
        .ok_or_else(|| {
            let names: Vec<_> = sheets
                .iter()
                .take(20)
                .map(|sheet| text::excerpt(&sheet.name))
                .collect();
            invalid(format_args!(
                "there is no sheet \"{wanted}\", only {}",
                names.join(", ")
            ))
            .with_remedy(phrase![
                "give ",
                Mention::Option("sheet"),
                " a name or a number from 1"
            ])
        })
}

fn damaged(error: XlsxError) -> Error {
    invalid(format_args!("the workbook cannot be read ({error})"))
        .with_remedy("save it again, or as CSV")
}

/// The cells of a sheet as lines of text.
struct SheetText {
    rows: Vec<Row>,
    room: u64,
    marks: Marks,
}

struct Row {
    number: u32,
    /// The columns of its first and last cell.
    columns: [u32; 2],
    text: String,
}

impl SheetText {
    fn new(input: &Input, options: &Options) -> Self {
        Self {
            rows: Vec::new(),
            room: (64 << 20) + GROWTH * input.size(),
            marks: Marks::new(options.decimal),
        }
    }

    fn push(&mut self, (number, column): (u32, u32), value: &DataRef<'_>) -> Result<(), Error> {
        let mut digits = zmij::Buffer::new();
        let words;
        let field = match value {
            DataRef::Empty => return Ok(()),
            DataRef::Float(value) => digits.format(*value),
            DataRef::Int(value) => digits.format(*value as f64),
            DataRef::Error(_) => "NA",
            DataRef::Bool(_) => "flag",
            DataRef::String(string) | DataRef::DateTimeIso(string) => {
                words = self.marks.field(string, number);
                &words
            }
            DataRef::SharedString(string) => {
                words = self.marks.field(string, number);
                &words
            }
            DataRef::DateTime(moment) => {
                words = written_date(moment);
                &words
            }
            _ => "duration",
        };
        let last = self.rows.last().map(|row| (row.number, row.columns[1]));
        if number >= ROWS || column >= COLUMNS || last >= Some((number, column)) {
            return Err(
                invalid("the workbook's cells are out of order").with_remedy("save it again")
            );
        }
        let field = field.strip_suffix(".0").unwrap_or(field);
        let mut added = field.len() as u64;
        match self.rows.last_mut().filter(|row| row.number == number) {
            Some(row) => {
                row.text.extend((row.columns[1]..column).map(|_| '\t'));
                row.text.push_str(field);
                added += u64::from(column - std::mem::replace(&mut row.columns[1], column));
            }
            None => {
                self.rows.push(Row {
                    number,
                    columns: [column; 2],
                    text: field.to_owned(),
                });
                added += u64::from(column);
            }
        }
        self.room = self.room.checked_sub(added).ok_or_else(|| {
            Error::new(
                ErrorKind::Limit,
                "",
                "the sheet unpacks to far more than a table would",
            )
            .with_remedy("copy the table to a new workbook, or save it as CSV")
        })?;
        Ok(())
    }

    /// Empty columns to the left of the table are left out, and rows are filled to one length.
    fn into_text(self) -> String {
        let margin = self
            .rows
            .iter()
            .map(|row| row.columns[0])
            .min()
            .unwrap_or(0);
        let mut ends: Vec<_> = self.rows.iter().map(|row| row.columns[1]).collect();
        ends.sort_unstable();
        // A lone note far to the right must not widen every row.
        let end = ends.get(ends.len() * 9 / 10).copied().unwrap_or(0);
        let (mut text, mut line) = (String::new(), 0);
        for row in self.rows {
            text.extend((line..row.number).map(|_| '\n'));
            text.extend((margin..row.columns[0]).map(|_| '\t'));
            text.push_str(&row.text);
            text.extend((row.columns[1]..end).map(|_| '\t'));
            line = row.number;
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn far_flung_cells_cannot_make_a_small_workbook_vast() {
        let input = Input::from_bytes("small", "1,2,3\n".repeat(1000)).unwrap();
        let mut sheet = SheetText::new(&input, &Options::default());
        // Each of these rows would be written as one digit after 16,383 tabs.
        let mut push = |row| sheet.push((row, COLUMNS - 1), &DataRef::Int(1));
        let fitting = ((64 << 20) + 200 * 6000) / COLUMNS;
        (0..fitting).try_for_each(&mut push).unwrap();
        assert_eq!(push(fitting).unwrap_err().kind(), ErrorKind::Limit);
    }

    #[test]
    fn repeats_of_a_shared_string_count_towards_the_growth() {
        let input = Input::from_bytes("small", "1,2,3\n").unwrap();
        let mut sheet = SheetText::new(&input, &Options::default());
        sheet.room = 250;
        let word = "w".repeat(100);
        let mut push = |column| sheet.push((0, column), &DataRef::SharedString(&word));
        (0..2).try_for_each(&mut push).unwrap();
        assert_eq!(push(2).unwrap_err().kind(), ErrorKind::Limit);
    }
}
