//! Finds where a table's data starts, and which of the rows above it names the columns.

use super::cell;
use super::dialect;
use super::lattice::is_monotonic;
use super::names;
use super::scanner::{Record, SPACES, Scanner};
use super::wording::invalid;
use crate::note::Note;
use crate::{Error, text};

/// What the top of a table says about the rest.
#[derive(Debug)]
pub(super) struct Head<'a> {
    /// A cursor at the first row of data.
    pub data: Scanner<'a>,
    /// For each column, whether it holds numbers.
    pub numeric: Vec<bool>,
    /// For each column its name, perhaps empty; or none at all.
    pub names: Vec<String>,
    /// For each column its unit, if a row under the names has them.
    pub units: Vec<Option<String>>,
    /// The first row lacks its first field, as the x values above a matrix may.
    pub lacks_corner: bool,
}

impl<'a> Head<'a> {
    pub fn find(text: &'a str, separator: u8, notes: &mut Vec<Note>) -> Result<Self, Error> {
        let records = dialect::sample(text, separator);
        let width = dialect::usual_length(&records, count_numbers);
        let mut numeric = numeric_columns(&records, width, is_number);
        let Some(mut first) = first_data_row(&records, &numeric) else {
            return Err(invalid(
                match records.iter().find(|record| !record.is_comment) {
                    None => "the table is empty".to_owned(),
                    Some(record) => format!(
                        "the table has no rows of numbers; it starts with \"{}\"",
                        text::excerpt(&record.fields.join(" "))
                    ),
                },
            ));
        };
        let mut lacks_corner = false;
        if first > 0 && is_written_axis(&records[first - 1], &records[first], &numeric) {
            first -= 1;
            lacks_corner = records[first].fields.len() < width;
        } else if let Some(above) = records[..first]
            .last()
            .filter(|record| is_all_numbers(record))
        {
            lacks_corner = above.fields.len() + 1 == width && width > 3 && is_axis(above);
            if lacks_corner {
                first -= 1;
            } else {
                let text = format!(
                    "skipped line {}, which does not have the {width} fields of the rows below it",
                    above.line
                );
                notes.push(
                    Note::new("skipped-line", text)
                        .with_fact("line", above.line)
                        .with_fact("fields", width),
                );
            }
        }
        let names = header(&records[..first], &numeric, separator, &records[first..]);
        numeric.resize(width.max(names.len()), false);
        let units = match records[..first].last() {
            Some(row) if !names.is_empty() && row.fields.len() == width && row.fields != names => {
                let unit = |field: &&str| {
                    text::unit(field.trim_matches(['(', ')', '[', ']'])).map(str::to_owned)
                };
                row.fields.iter().map(unit).collect()
            }
            _ => Vec::new(),
        };
        Ok(Self {
            data: records[first].start.clone(),
            numeric,
            names,
            units,
            lacks_corner,
        })
    }
}

/// How many fields a row must have: up to the end of the first run of three or more columns of
/// numbers. A description after that may have any number of words.
pub(super) fn needed_fields(numeric: &[bool]) -> usize {
    let mut seen = 0;
    for (column, &is_numeric) in numeric.iter().enumerate() {
        if !is_numeric && seen >= 3 {
            return column;
        }
        seen += usize::from(is_numeric);
    }
    numeric
        .iter()
        .rposition(|&is_numeric| is_numeric)
        .map_or(0, |last| last + 1)
}

/// A number, perhaps with a unit or as an angle. A date counts as text here.
fn is_number(field: &str) -> bool {
    dialect::is_number(field) || cell::is_measure(field)
}

/// Whether a row has dates or quantities over the columns of a matrix, as `0 m, 5 m, 10 m`.
fn is_written_axis(row: &Record, below: &Record, numeric: &[bool]) -> bool {
    let end = numeric
        .iter()
        .rposition(|&is_numeric| is_numeric)
        .map_or(0, |last| last + 1);
    let lacks_corner = row.fields.len() + 1 == numeric.len() && end == numeric.len();
    let axis = row
        .fields
        .get(usize::from(!lacks_corner)..end.saturating_sub(usize::from(lacks_corner)));
    !row.is_comment
        && end >= 3
        && !numeric[1..end].contains(&false)
        && (numeric[0] || cell::is_value(below.fields[0]))
        && axis.is_some_and(|axis| axis.iter().all(|field| cell::is_value(field)))
}

/// Whether a field under a name, or in its place, is surely a unit or a rule.
fn is_unit(field: &str) -> bool {
    field.starts_with(['(', '[', '°', '%', 'µ'])
        || field.bytes().all(|byte| matches!(byte, b'-' | b'=' | b':'))
        || matches!(
            field.to_lowercase().as_str(),
            "unit" | "units" | "m" | "g" | "s"
        )
        || field.len() > 1 && text::unit(field).is_some()
}

/// Whether it could be one: `counts/pixel` is, but `T/K` and `u (m/s)` are names.
fn may_be_unit(field: &str) -> bool {
    let has_name = field
        .split_once(['(', '['])
        .is_some_and(|(name, _)| !name.is_empty() && !name.contains('/'));
    is_unit(field) || field.contains('/') && !has_name
}

fn count_numbers(record: &Record) -> usize {
    record
        .fields
        .iter()
        .filter(|field| is_number(field))
        .count()
}

fn is_word(field: &str) -> bool {
    !is_number(field) && !text::is_missing(field)
}

fn is_all_numbers(record: &Record) -> bool {
    !record.is_comment && count_numbers(record) == record.fields.len()
}

fn is_axis(record: &Record) -> bool {
    let values: Vec<_> = record
        .fields
        .iter()
        .filter_map(|field| text::number(field))
        .collect();
    is_monotonic(&values)
}

fn names_coordinates(fields: &[impl AsRef<str>]) -> bool {
    names::coordinates(fields).is_some()
}

fn numeric_columns(records: &[Record], width: usize, is_number: fn(&str) -> bool) -> Vec<bool> {
    let mut votes = vec![0; width];
    let is_row = |r: &&Record| !r.is_comment && r.fields.len() == width && count_numbers(r) > 0;
    for record in records.iter().filter(is_row) {
        for (vote, field) in votes.iter_mut().zip(&record.fields) {
            *vote += i32::from(is_number(field))
                - i32::from(!is_number(field) && !text::is_missing(field));
        }
    }
    votes.into_iter().map(|vote| vote > 0).collect()
}

/// Goes down to the first row as full as most, then back up over rows with gaps.
fn first_data_row(records: &[Record], numeric: &[bool]) -> Option<usize> {
    let needed = needed_fields(numeric);
    let plain = numeric_columns(records, numeric.len(), dialect::is_number);
    let numbers_in = |record: &Record| {
        let fields = record
            .fields
            .iter()
            .enumerate()
            .filter(|&(column, _)| numeric.get(column) == Some(&true));
        // Over plain numbers, `10 m` is a name.
        let fits = |&(column, field): &(usize, &&str)| {
            dialect::is_number(field) || !plain[column] && is_number(field)
        };
        let numbers = fields.clone().filter(fits).count();
        let words = fields
            .filter(|pair| !fits(pair) && !text::is_missing(pair.1))
            .count();
        let has_words = words > 0 || record.fields.iter().any(|field| is_word(field));
        let is_data = !record.is_comment
            && record.fields.len() >= needed
            && (numbers > words || !has_words)
            && !(words > 1 && names_coordinates(&record.fields));
        is_data.then_some(numbers)
    };
    let counts: Vec<_> = records.iter().map(numbers_in).collect();
    let mut sorted: Vec<_> = counts
        .iter()
        .flatten()
        .copied()
        .filter(|&n| n > 0)
        .collect();
    sorted.sort_unstable();
    let usual = *sorted.get(sorted.len() / 2)?;
    let full = counts.iter().position(|&count| count >= Some(usual))?;
    let is_units = |at: usize| records[at].fields.iter().all(|field| may_be_unit(field));
    let above = (0..full).rev().filter(|&at| !records[at].is_comment);
    Some(
        above
            .take_while(|&at| counts[at].is_some() && !is_units(at))
            .last()
            .unwrap_or(full),
    )
}

/// The names of the columns: from the lowest row that names coordinates, or else the lowest that
/// has a word over each column of numbers and is not a row of units, or else one that need not be.
fn header(above: &[Record], numeric: &[bool], separator: u8, data: &[Record]) -> Vec<String> {
    let rows = above.iter().rev().filter_map(|record| {
        let names = aligned_names(record, numeric, separator, data)?;
        Some((record, names))
    });
    let mut fallbacks = [None, None, None];
    for (record, names) in rows {
        match names::coordinates(&names) {
            // Such as degrees_east and degrees_north.
            Some(pair) if pair.iter().all(|&column| is_unit(&names[column])) => {
                fallbacks[1].get_or_insert(names);
                continue;
            }
            Some(_) => return names,
            None => {}
        }
        let over_numbers = || {
            names
                .iter()
                .zip(numeric)
                .filter(|pair| *pair.1)
                .map(|pair| pair.0)
        };
        let is_header = !(record.is_comment && separator == SPACES)
            && over_numbers().skip(1).all(|name| !name.is_empty())
            && over_numbers().any(|name| is_word(name) && !is_unit(name));
        if is_header {
            let is_sure = over_numbers().any(|name| is_word(name) && !may_be_unit(name));
            fallbacks[if is_sure { 0 } else { 2 }].get_or_insert(names);
        }
    }
    fallbacks.into_iter().flatten().next().unwrap_or_default()
}

/// A row's fields as one name for each column, if it can be read so.
fn aligned_names(
    record: &Record,
    numeric: &[bool],
    separator: u8,
    data: &[Record],
) -> Option<Vec<String>> {
    let width = numeric.len();
    // NumPy writes a header as it is given, whatever the separator of the rows.
    if let [whole] = record.fields[..] {
        let words = whole
            .split([' ', '\t', ',', ';'])
            .filter(|word| !word.is_empty());
        let names: Vec<_> = words.map(text::printable).collect();
        if names.len() == width && names_coordinates(&names) {
            return Some(names);
        }
    }
    // In a printed table, wider gaps part names that have spaces in them.
    if separator == SPACES && record.fields.len() > width && !record.is_comment {
        let spaced = record
            .start
            .current_line()
            .split('\t')
            .flat_map(|part| part.split("  "));
        let names: Vec<_> = spaced
            .map(str::trim)
            .filter(|name| !name.is_empty())
            .map(text::printable)
            .collect();
        if names.len() == width && names_coordinates(&names) {
            return Some(names);
        }
    }
    let mut names: Vec<String> = Vec::new();
    for field in &record.fields {
        match names.last_mut() {
            Some(name) if separator == SPACES && field.starts_with(['(', '[']) => {
                *name = format!("{name} {field}");
            }
            _ => names.push(text::printable(&field.replace("\"\"", "\""))),
        }
    }
    if names.len() > width {
        if names.iter().filter(|name| !name.is_empty()).count() == width && numeric[width - 1] {
            names.retain(|name| !name.is_empty());
        } else if separator == SPACES {
            // Only the last name can have spaces in it and still be told from the others.
            let last = names.split_off(width - 1).join(" ");
            names_coordinates(&names).then(|| names.push(last))?;
        }
    }
    if names.len() + 1 == width && numeric[width - 1] && has_row_labels(numeric, data) {
        names.insert(0, String::new());
    }
    if names.len() < width && !names_coordinates(&names) && numeric[names.len()..].contains(&true) {
        return None;
    }
    // Rows may end early, where the last columns are empty.
    let named = names
        .iter()
        .rposition(|name| !name.is_empty())
        .map_or(0, |last| last + 1);
    let is_wider = separator != SPACES
        && named > width
        && named <= 2 * width
        && names_coordinates(&names[..width]);
    names.resize(if is_wider { named } else { width }, String::new());
    Some(names)
}

/// R labels rows in a first column that has no name.
fn has_row_labels(numeric: &[bool], data: &[Record]) -> bool {
    let counts = |(row, record): (usize, &Record)| record.fields[0].parse() == Ok(row + 1);
    !numeric[0] || data.iter().take(3).enumerate().all(counts)
}
