//! Chooses the columns that hold x, y and z, from the evidence about each.

use super::Table;
use super::wording::invalid;
use crate::note::{Mention, Note};
use crate::{Error, Format, phrase};

pub(super) const COLUMNS: Mention = Mention::Option("columns");

/// What the columns are chosen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Points,
    /// Points, where a matrix would do too.
    Samples,
    /// Points in space, or else in the plane.
    Cloud,
    /// Points in the plane.
    Positions,
}

/// The columns of x, y and perhaps z, and notes if they were a guess.
#[derive(Debug)]
pub(super) struct Choice {
    pub columns: Vec<usize>,
    pub notes: Vec<Note>,
}

impl Choice {
    pub fn of(columns: impl Into<Vec<usize>>) -> Self {
        Self {
            columns: columns.into(),
            notes: Vec::new(),
        }
    }

    pub fn with_note(mut self, note: impl Into<Option<Note>>) -> Self {
        self.notes.extend(note.into());
        self
    }
}

impl Table {
    pub(super) fn choose_columns(&self, purpose: Purpose) -> Result<Choice, Error> {
        let choose = || {
            self.check_alignment()?;
            let mut choice = match &self.options.columns {
                _ if purpose == Purpose::Positions => self.choose_positions()?,
                Some(wanted) => self.as_asked(wanted, purpose)?,
                None => match &self.pairs()[..] {
                    [] => self.by_order(purpose)?,
                    pairs => self.by_name(pairs, purpose)?,
                },
            };
            for contents in choice
                .columns
                .iter()
                .map(|&column| &self.body.contents[column])
            {
                contents.check()?;
                choice.notes.extend(contents.note.clone());
            }
            Ok(choice)
        };
        choose().map_err(|error: Error| error.in_file(self.input.name()))
    }

    fn as_asked(&self, wanted: &[String], purpose: Purpose) -> Result<Choice, Error> {
        if wanted.len() != 3 && (wanted.len(), purpose) != (2, Purpose::Cloud) {
            return Err(invalid(format_args!(
                "three columns are needed, not {}",
                wanted.len()
            ))
            .with_remedy(phrase!["give ", COLUMNS, " as in x,y,z or 1,2,3"]));
        }
        let found = wanted
            .iter()
            .map(|wanted| self.columns.find(wanted, "columns"));
        found.collect::<Result<Vec<_>, _>>().map(Choice::of)
    }

    pub(super) fn guessed(&self, columns: [usize; 3], reason: &str) -> Note {
        let noun = match (self.columns.have_names(), self.is_turned) {
            (true, _) => "",
            (false, false) => "columns ",
            (false, true) => "rows ",
        };
        let text = format!(
            "took {noun}{} for x, y and z{reason}",
            self.columns.list(&columns)
        );
        let or_matrix = match self.is_turned {
            true => phrase![
                ", and ",
                Mention::setting("layout", "grid"),
                " reads a matrix"
            ],
            false => phrase![],
        };
        Note::new("guessed-columns", text)
            .with_fact("columns", columns.map(|column| column + 1))
            .with_remedy(phrase![COLUMNS, " chooses others", or_matrix])
    }

    /// The error for a column that is needed and has too few numbers. `offer` has others that would do.
    pub(super) fn unusable(&self, column: usize, offer: Option<[usize; 3]>) -> Error {
        let (name, words) = (self.columns.list(&[column]), &self.body.words[column]);
        let others = match offer {
            Some(columns) => phrase![
                format!(", or take {} with ", self.columns.list(&columns)),
                self.columns.example(columns)
            ],
            None => phrase![", or choose others with ", COLUMNS],
        };
        if words.count == 0 {
            let mend = match self.input.format() {
                Format::Xlsx => {
                    "fill it in (formulas get their values when a spreadsheet program saves them)"
                }
                _ => "fill it in",
            };
            return invalid(format_args!(
                "no row has numbers in column {name}: it is empty"
            ))
            .at_line(self.body.lines.first().map_or(1, |&line| line as usize))
            .with_remedy(phrase![mend, others]);
        }
        let cause = format!(
            "\"{}\" in column {name} is no number, as {} of its {} cells are not",
            words.example,
            words.count,
            self.body.lines.len()
        );
        invalid(cause)
            .at_line(words.line)
            .with_remedy(phrase!["write numbers there, or NA to skip a row", others])
    }
}
