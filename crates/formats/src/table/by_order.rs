//! Chooses x, y and z where no names tell them.

use super::Table;
use super::choice::{COLUMNS, Choice, Purpose};
use super::evidence::{Claim, State};
use super::shape::{self, Verdict};
use super::wording::{ambiguous, invalid};
use crate::note::{Mention, Phrase};
use crate::{Error, phrase};

impl Table {
    pub(super) fn by_order(&self, purpose: Purpose) -> Result<Choice, Error> {
        let (mut measured, dates) = (self.measured(), self.dates());
        let last = measured.get(2).copied().unwrap_or(usize::MAX);
        let is_lost = |&column: &usize| match (self.state(column), self.claim(column, None, &[])) {
            (State::Unreadable | State::Empty, Claim::Height | Claim::Z) => measured.len() <= 3,
            (State::Unreadable, Claim::Measured) => {
                column < last && (column > 0 || self.columns.have_names())
            }
            _ => false,
        };
        if let Some(column) = (0..self.body.width).find(is_lost) {
            return Err(self.unusable(column, measured.first_chunk().copied()));
        }
        match (&measured[..], &dates[..]) {
            // A date is an axis, never z.
            (&[a, z], &[date]) if purpose != Purpose::Cloud || date < z => {
                let is_last = self.fills_lattice(date, z) && !self.fills_lattice(date, a);
                measured = match (is_last, a < date && date < z) {
                    (true, _) => vec![date, z, a],
                    (false, true) => vec![a, date, z],
                    (false, false) => vec![date, a, z],
                };
            }
            (&[z], &[a, b]) => measured = vec![a, b, z],
            (&[a], &[date]) if purpose == Purpose::Cloud => {
                measured = vec![a.min(date), a.max(date)]
            }
            (&[depth, z, ..], &[date]) if date < z && self.is_profile(date, depth) => {
                let cause = format!("z could be any of {}", self.columns.list(&measured[1..]));
                let example = self.columns.example([date, depth, z]);
                return Err(ambiguous(cause).with_remedy(phrase!["choose, as in ", example]));
            }
            // A Mach number is no serial number, nor is a station along a road.
            ([_, _], [])
                if self.columns.numeric().len() == 3
                    && !self
                        .columns
                        .numeric()
                        .iter()
                        .any(|&c| self.columns.is_identity(c) && self.body.is_whole(c)) =>
            {
                measured = self.columns.numeric().to_vec();
            }
            _ => {}
        }
        let or_matrix = match purpose {
            Purpose::Samples => phrase![
                ", or give ",
                Mention::setting("layout", "grid"),
                " for a matrix"
            ],
            _ => phrase![],
        };
        let is_bare = self.columns.are_bare(&measured);
        match measured[..] {
            [x, y] if purpose == Purpose::Cloud => Ok(Choice::of([x, y])),
            [x, y, z] if is_bare => self.bare_points(&[x, y, z], false, or_matrix),
            [x, y, z] => Ok(Choice::of([x, y, z]).with_note(self.guessed([x, y, z], ""))),
            [_, _, _, _, ..] if is_bare && self.shape().verdict == Verdict::Points => {
                let is_numbered = self.shape().is_numbered;
                self.bare_points(
                    &measured[usize::from(is_numbered)..],
                    is_numbered,
                    or_matrix,
                )
            }
            [x, y, z, ..] => {
                let listed = self.columns.list(&measured);
                let example = self.columns.example([x, y, z]);
                Err(ambiguous(format_args!(
                    "nothing says which of the columns {listed} are x, y and z"
                ))
                .with_remedy(phrase!["choose, as in ", example, or_matrix]))
            }
            _ => Err(invalid(format_args!(
                "points need three columns of numbers, and the table has {}",
                measured.len() + dates.len()
            ))
            .with_remedy(phrase!["put x, y and z on each row", or_matrix])),
        }
    }

    fn fills_lattice(&self, x: usize, y: usize) -> bool {
        let [x, y] =
            [x, y].map(|column| Vec::from_iter(self.body.column(column).take(shape::SAMPLE)));
        shape::is_lattice(&x, &y)
    }

    /// Whether each date has a row for each of several depths.
    fn is_profile(&self, date: usize, depth: usize) -> bool {
        let dates = Vec::from_iter(self.body.column(date).take(shape::SAMPLE));
        let repeats = dates.windows(2).filter(|pair| pair[0] == pair[1]).count() * 2 >= dates.len();
        self.fills_lattice(date, depth)
            || repeats && self.claim(depth, None, &[]) >= Claim::QualifiedHeight
    }

    /// Points in the first three of some columns without names. After a point's number or name,
    /// surveyors put the northing first as often as the easting.
    fn bare_points(
        &self,
        columns: &[usize],
        is_numbered: bool,
        or_matrix: Phrase,
    ) -> Result<Choice, Error> {
        let [a, b, z] = [columns[0], columns[1], columns[2]];
        let is_labelled = is_numbered || (0..a).any(|column| self.state(column) == State::Text);
        let [northing_first, easting_first] =
            [[b, a, z], [a, b, z]].map(|order| self.columns.example(order));
        let (order, note) = match self.utm_order([a, b]) {
            // State planes in feet have the same sizes the other way round, so both are offered.
            Some([x, y]) if is_labelled => {
                let reason = ", by the sizes of UTM eastings and northings";
                let other = self.columns.example([y, x, z]);
                let remedy = phrase!["if the easting is the greater, give ", other];
                (
                    [x, y, z],
                    self.guessed([x, y, z], reason).with_remedy(remedy),
                )
            }
            Some([x, y]) if x > y => {
                let remedy = phrase![
                    "if they are UTM with the northing first, give ",
                    northing_first
                ];
                ([a, b, z], self.guessed([a, b, z], "").with_remedy(remedy))
            }
            _ if is_labelled && (is_numbered || columns.len() > 3) => {
                let listed = self.columns.list(&[a, b]);
                let cause = format!(
                    "this is no matrix but a list of points, and nothing says which of the columns {listed} is the northing"
                );
                return Err(ambiguous(cause).with_remedy(phrase![
                    "give ",
                    northing_first,
                    " if it comes first, or ",
                    easting_first,
                    " if the easting does",
                    or_matrix
                ]));
            }
            _ if is_labelled => {
                let remedy = phrase!["if the northing comes first, give ", northing_first];
                ([a, b, z], self.guessed([a, b, z], "").with_remedy(remedy))
            }
            _ if columns.len() > 3 => {
                let remedy = phrase!["choose others with ", COLUMNS, or_matrix];
                ([a, b, z], self.guessed([a, b, z], "").with_remedy(remedy))
            }
            _ => ([a, b, z], self.guessed([a, b, z], "")),
        };
        Ok(Choice::of(order).with_note(note))
    }
}
