//! The attributes of points, judged as the columns of a table are.

use super::body::{Body, Tally};
use super::choice::{COLUMNS, Purpose};
use super::columns::Columns;
use super::names::{Fit, Pair};
use super::vocabulary::PAIRS;
use super::{Options, Table};
use crate::note::Note;
use crate::{Error, Input, phrase, text};

/// An attribute that might hold the values.
#[derive(Debug)]
pub(crate) struct Candidate<'a> {
    name: &'a str,
    numbers: Vec<f64>,
    words: Tally,
}

impl<'a> Candidate<'a> {
    /// So many cells of each are evidence enough, which bounds the table however sparse it is.
    const MOST: usize = 1000;

    pub fn new(name: &'a str) -> Self {
        Self {
            name,
            numbers: Vec::new(),
            words: Tally::default(),
        }
    }

    /// Adds the number or the text that it has in a row.
    pub fn add(&mut self, row: usize, cell: Result<f64, &str>) {
        match cell {
            _ if self.numbers.len() + self.words.count >= Self::MOST => {}
            Ok(number) => self.numbers.push(number),
            Err(word) if text::is_missing(word) => {}
            Err(word) => self.words.add(row + 1, || text::excerpt(word)),
        }
    }

    pub fn has_numbers(&self) -> bool {
        !self.numbers.is_empty()
    }
}

impl Table {
    /// The place of the candidate that a table of them would take for z, and a note if that is a guess.
    pub(crate) fn choose_value(
        input: &Input,
        candidates: &[Candidate<'_>],
    ) -> Result<Option<(usize, Option<Note>)>, Error> {
        if !candidates.iter().any(Candidate::has_numbers) {
            return Ok(None);
        }
        let table = Self::of_candidates(input, candidates);
        let own = Pair {
            columns: [0, 1],
            roles: PAIRS[0],
            fit: Fit::Exact,
        };
        let pairs = Vec::from_iter([own].into_iter().chain(table.pairs()));
        let choice = table.by_name(&pairs, Purpose::Cloud).map_err(|error| {
            let remedy = phrase!["give ", COLUMNS, " the name of the attribute to use"];
            error
                .without_line()
                .in_file(input.name())
                .with_remedy(remedy)
        })?;
        let note = choice.notes.into_iter().next();
        Ok(choice.columns.get(2).map(|column| (column - 2, note)))
    }

    /// The full turn, if the values of these points are directions.
    pub(crate) fn period_of(input: &Input, name: &str, points: &[[f64; 3]]) -> Option<f64> {
        let body = Body::from_array(1, points.iter().map(|it| it[2]).collect());
        Self::new(
            input,
            &Options::new(),
            Columns::new(&[name.into()], 1),
            body,
        )
        .period(0)
    }

    /// The first two columns stand in for the geometry.
    fn of_candidates(input: &Input, candidates: &[Candidate<'_>]) -> Self {
        let width = 2 + candidates.len();
        let rows = candidates
            .iter()
            .map(|it| it.numbers.len() + it.words.count);
        let mut body = Body::from_array(width, vec![f64::NAN; width * rows.max().unwrap_or(0)]);
        body.values[..2].fill(0.0);
        for (column, candidate) in (2..).zip(candidates) {
            for (row, &number) in candidate.numbers.iter().enumerate() {
                body.values[row * width + column] = number;
            }
            body.words[column] = candidate.words.clone();
        }
        let names = ["x", "y"]
            .into_iter()
            .chain(candidates.iter().map(|it| it.name));
        let mut columns = Columns::new(&Vec::from_iter(names.map(str::to_owned)), width);
        columns.classify(&body);
        Self::new(input, &Options::new(), columns, body)
    }
}
