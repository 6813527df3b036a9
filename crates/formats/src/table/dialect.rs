//! Works out a table's separator and decimal mark.

use super::scanner::{Record, SPACES, Scanner, is_hash_name};
use super::wording::ambiguous;
use super::{Decimal, cell, names};
use crate::note::{Mention, Note};
use crate::{Error, phrase, text};

/// The separators in order of preference, for when several explain a table equally well.
const SEPARATORS: [u8; 5] = [b'\t', b';', b'|', b',', SPACES];
const SAMPLE_RECORDS: usize = 300;
const SAMPLE_BYTES: usize = 1 << 17;
/// Comments kept in a sample: those nearest the data.
const SAMPLE_COMMENTS: usize = 20;

/// The first records of a table, enough to show what it is like.
///
/// Among rows that start with a number, one that starts as `#12` has been commented out. Among rows
/// that start with a name, or by itself, it is a point.
pub(super) fn sample(text: &str, separator: u8) -> Vec<Record<'_>> {
    let scanner = Scanner::new(text, separator);
    let records = first_records(scanner.clone().with_hash_names(true));
    let is_row = |record: &&Record| {
        !record.is_comment && record.fields.iter().skip(1).any(|field| is_number(field))
    };
    let firsts = records
        .iter()
        .filter(is_row)
        .map(|record| record.fields[0])
        .filter(|first| !is_hash_name(first));
    let (names, numbers): (Vec<_>, Vec<_>) =
        firsts.partition(|first| first.starts_with(char::is_alphabetic));
    if numbers.len() > names.len() {
        first_records(scanner)
    } else {
        records
    }
}

fn first_records(mut scanner: Scanner<'_>) -> Vec<Record<'_>> {
    let mut records = Vec::new();
    let (mut rows, mut bytes, mut comments) = (0, 0, 0);
    while rows < SAMPLE_RECORDS && (bytes < SAMPLE_BYTES || rows < 4) {
        let Some(record) = scanner.take_record() else {
            break;
        };
        if record.is_comment {
            comments += 1;
            if comments > SAMPLE_COMMENTS {
                records.remove(records.len() - SAMPLE_COMMENTS);
            }
        } else {
            (rows, comments) = (rows + 1, 0);
            bytes += record.start.bytes_left() - scanner.bytes_left();
        }
        records.push(record);
    }
    records
}

/// The commonest length among records, each counted as often as `weight` says.
pub(super) fn usual_length(records: &[Record], weight: impl Fn(&Record) -> usize) -> usize {
    let mut totals = std::collections::BTreeMap::<usize, usize>::new();
    for record in records.iter().filter(|record| !record.is_comment) {
        *totals.entry(record.fields.len()).or_default() += weight(record);
    }
    let best = totals
        .into_iter()
        .filter(|&(_, total)| total > 0)
        .max_by_key(|&(_, total)| total);
    best.map_or(0, |(length, _)| length)
}

pub(super) fn is_number(field: &str) -> bool {
    text::number(field)
        .or_else(|| text::number_with_mark(field, b','))
        .is_some()
        || text::number_with_mark(field, b'.').is_some()
}

/// The separator under which the most digits belong to numbers in rows of one length.
pub(super) fn separator(text: &str) -> u8 {
    let [marks @ .., spaces] = SEPARATORS.map(|separator| Trial::new(text, separator));
    let best = marks
        .iter()
        .rev()
        .max_by_key(|trial| trial.digits)
        .unwrap_or(&spaces);
    // Spaces also lie within names, as in `BM 12,...`, so more digits alone do not prove them.
    let doubtful = best.digits == 0 || best.joins_numbers || best.is_ragged && !spaces.is_ragged;
    if doubtful && spaces.digits > best.digits || best.digits + spaces.digits == 0 {
        SPACES
    } else {
        best.separator
    }
}

/// A value such as `12 m`, but not a date with the number after it, which would pass for an hour.
fn is_whole_value(field: &str) -> bool {
    cell::is_measure(field)
        || cell::is_value(field)
            && (field.contains(':') || !field.contains(' ') || field.contains(char::is_alphabetic))
}

/// How well one separator explains the start of a table.
struct Trial {
    separator: u8,
    digits: usize,
    joins_numbers: bool,
    is_ragged: bool,
}

impl Trial {
    fn new(text: &str, separator: u8) -> Self {
        let digits_in = |record: &Record| -> usize {
            // Cut at commas, `1,5 234,5` would pass for a grouped 5 234; cut at spaces, `1, 2`
            // for a 1 with a decimal comma.
            let accident = |f: &str| f.ends_with(',') || separator == b',' && f.contains(' ');
            let numbers = record
                .fields
                .iter()
                .filter(|f| !accident(f) && is_number(f) || is_whole_value(f));
            let digits = numbers.map(|f| f.bytes().filter(u8::is_ascii_digit).count());
            if record.fields.len() < 2 {
                0
            } else {
                digits.sum()
            }
        };
        let mut records = sample(text, separator);
        records.retain(|record| !record.is_comment);
        let length = usual_length(&records, digits_in);
        let is_run_of_numbers = |field: &&str| {
            let words = field.split_ascii_whitespace();
            words.clone().nth(1).is_some() && words.clone().all(is_number)
        };
        let mut trial = Self {
            separator,
            digits: 0,
            joins_numbers: false,
            is_ragged: false,
        };
        // Under a header of coordinates, `46 03 50.9` is one angle.
        let is_headed = records.iter().take(SAMPLE_COMMENTS).any(|record| {
            record.fields.len() == length
                && digits_in(record) == 0
                && names::coordinates(&record.fields).is_some()
        });
        for record in &records {
            match digits_in(record) {
                0 => continue,
                digits if record.fields.len() == length => trial.digits += digits,
                _ => trial.is_ragged = true,
            }
            trial.joins_numbers |= !is_headed && record.fields.iter().any(is_run_of_numbers);
        }
        trial
    }
}

/// The decimal mark of the rows from `data` on. It reads as far as it must to be sure.
pub(super) fn decimal(
    mut data: Scanner<'_>,
    separator: u8,
    notes: &mut Vec<Note>,
) -> Result<Decimal, Error> {
    /// As many numbers with an unmistakable mark as settle the matter.
    const ENOUGH: usize = 200;
    let mut proofs = [0, 0];
    let mut doubts: [Option<(usize, &str)>; 2] = [None, None];
    while proofs[0] + proofs[1] < ENOUGH {
        let Some(line) = data.next_record() else {
            break;
        };
        while let Some(field) = data.field() {
            let Some(mark) = field.bytes().find(|byte| matches!(byte, b'.' | b',')) else {
                continue;
            };
            let field = without_unit(field);
            match [b'.', b','].map(|mark| text::number_with_mark(field, mark)) {
                [Some(_), None] => proofs[0] += 1,
                [None, Some(_)] => proofs[1] += 1,
                [Some(_), Some(_)] if mark == b'.' && separator != b';' && proofs[1] == 0 => {
                    doubts[0].get_or_insert((line, field));
                    // Tables written with three decimals need not be read twice.
                    if doubts[0].is_some_and(|(first, _)| line > first + 1000)
                        && doubts[1].is_none()
                    {
                        return Ok(Decimal::Point);
                    }
                }
                [Some(_), Some(_)] => {
                    doubts[usize::from(mark == b',')].get_or_insert((line, field));
                }
                [None, None] => {}
            }
        }
    }
    let [points, commas] = proofs;
    match doubts {
        _ if points > 10 * commas => Ok(Decimal::Point),
        _ if commas > 10 * points => Ok(Decimal::Comma),
        [None, None] => Ok(if commas > points {
            Decimal::Comma
        } else {
            Decimal::Point
        }),
        [None, Some(_)] if separator == b';' && points == 0 => Ok(Decimal::Comma),
        [Some((line, field)), None] if commas == 0 => {
            if separator == b';' {
                let text =
                    format!("the point in {field} on line {line} is taken for a decimal point");
                notes.push(
                    Note::new("decimal-point", text)
                        .with_fact("line", line)
                        .with_fact("text", field)
                        .with_remedy(phrase![
                            "if it groups thousands, give ",
                            Mention::setting("decimal", "comma")
                        ]),
                );
            }
            Ok(Decimal::Point)
        }
        [_, Some((line, field))] | [Some((line, field)), None] => Err(doubtful_mark(field, line)),
    }
}

/// The number of a field such as `12,5 m`, or else the field.
#[inline]
pub(super) fn without_unit(field: &str) -> &str {
    if field.ends_with(|c: char| c.is_ascii_digit()) && !field.contains('/') {
        return field;
    }
    text::quantity(field).map_or(field, |(number, _)| number)
}

pub(super) fn doubtful_mark(field: &str, line: usize) -> Error {
    let field = text::excerpt(field);
    ambiguous(format!(
        "the mark in {field} may be a decimal mark or may group thousands"
    ))
    .at_line(line)
    .with_remedy(phrase![
        "give ",
        Mention::setting("decimal", "comma"),
        " or ",
        Mention::setting("decimal", "point")
    ])
}
