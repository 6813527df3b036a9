//! Chooses the columns that hold x, y and z, from the evidence about each.

use super::Table;
use super::evidence::{Claim, State};
use super::names::{Fit, Pair};
use super::shape::{self, Verdict};
use super::vocabulary::Role;
use super::wording::{ambiguous, invalid};
use crate::note::{Mention, Note, Phrase};
use crate::{Error, Format, phrase};

const COLUMNS: Mention = Mention::Option("columns");

/// What the columns are chosen for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    Points,
    /// Points, where a matrix would do too.
    Samples,
    /// Points in space, or else in the plane.
    Cloud,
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

    fn with_note(mut self, note: impl Into<Option<Note>>) -> Self {
        self.notes.extend(note.into());
        self
    }
}

impl Table {
    pub(super) fn choose_columns(&self, purpose: Purpose) -> Result<Choice, Error> {
        let choose = || {
            self.check_alignment()?;
            let mut choice = match &self.options.columns {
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

    /// x and y are the best of `pairs`, and z is the column with the strongest claim.
    fn by_name(&self, pairs: &[Pair], purpose: Purpose) -> Result<Choice, Error> {
        let (pair, [x, y]) = (&pairs[0], pairs[0].columns);
        if let Some(column) = [x, y]
            .into_iter()
            .find(|&column| self.body.numbers(column).next().is_none())
        {
            return Err(self.unusable(column, None));
        }
        let weigh = |column| {
            (
                column,
                self.claim(column, Some(pair), pairs),
                self.state(column),
            )
        };
        let mut all: Vec<_> = (0..self.body.width)
            .map(weigh)
            .filter(|c| c.1 > Claim::None)
            .collect();
        all.sort_by_key(|&(_, claim, _)| std::cmp::Reverse(claim));
        let usable: Vec<_> = all
            .iter()
            .copied()
            .filter(|c| c.2 >= State::Constant)
            .collect();
        let best = usable.first().map_or(Claim::None, |c| c.1);
        let offer = usable
            .first()
            .filter(|c| c.1 >= Claim::Measured)
            .map(|c| [x, y, c.0]);
        let blocking = all
            .iter()
            .find(|&&(column, claim, state)| self.blocks(column, claim, state, best));
        if let Some(&(column, ..)) = blocking {
            return Err(self.unusable(column, offer));
        }
        // Among heights, one that varies is worth more than a better name.
        let varying = usable
            .iter()
            .find(|c| c.1 >= Claim::QualifiedHeight && c.2 == State::Varies);
        let leaders: Vec<_> = match varying {
            Some(leader) => usable
                .iter()
                .filter(|c| (c.1, c.2) == (leader.1, leader.2))
                .collect(),
            None => usable.iter().filter(|c| c.1 == best).collect(),
        };
        let (z, claim, _) = match leaders[..] {
            [&only] => only,
            [] if purpose == Purpose::Cloud => return Ok(Choice::of([x, y])),
            [] => {
                let cause = format!(
                    "there is no column of numbers beside {}",
                    self.columns.list(&[x, y])
                );
                return Err(
                    invalid(cause).with_remedy(phrase!["add one for z, or name it with ", COLUMNS])
                );
            }
            [&(first, ..), ..] => {
                let rivals: Vec<_> = leaders.iter().map(|c| c.0).collect();
                let cause = format!("z could be any of {}", self.columns.list(&rivals));
                let example = self.columns.example([x, y, first]);
                return Err(ambiguous(cause).with_remedy(phrase!["choose, as in ", example]));
            }
        };
        let passed_over = all
            .iter()
            .find(|c| c.0 != z && c.1 >= claim.max(Claim::QualifiedHeight) && c.2 != State::Text);
        let has_rivals = claim != Claim::Z && usable.iter().any(|c| c.0 != z && c.1 > Claim::Date);
        let reason = passed_over.map(|&(column, _, state)| {
            let fault = if state == State::Constant {
                "does not vary"
            } else {
                "has no numbers"
            };
            format!(", since {} {fault}", self.columns.list(&[column]))
        });
        let note = (has_rivals || reason.is_some()).then(|| {
            let text = format!(
                "took {} for z{}",
                self.columns.list(&[z]),
                reason.unwrap_or_default()
            );
            Note::new("guessed-z", text)
                .with_fact("column", z + 1)
                .with_remedy(phrase![COLUMNS, " chooses another"])
        });
        let is_rival = |other: &Pair| {
            (other.roles, other.fit) == (pair.roles, pair.fit)
                && !other.columns.iter().any(|c| pair.columns.contains(c))
        };
        let is_contested = pair.fit < Fit::Exact && pairs.iter().any(is_rival);
        let choice = Choice::of([x, y, z]).with_note(note);
        Ok(choice.with_note(is_contested.then(|| self.guessed([x, y, z], ""))))
    }

    /// Whether a column that cannot be used is the likely z, so that the `best` claim among the
    /// others must not take its place.
    fn blocks(&self, column: usize, claim: Claim, state: State, best: Claim) -> bool {
        match (state, claim) {
            (State::Constant | State::Varies, _) => false,
            (_, Claim::None | Claim::Date | Claim::Incidental) => false,
            // Programs that export flat drawings leave z empty beside the elevation.
            (State::Empty, Claim::Z) => best < Claim::Height,
            (State::Unreadable, Claim::Height | Claim::Z) => claim > best,
            (State::Unreadable, _) => claim >= best,
            (State::Empty, Claim::Height) | (State::Text, Claim::Z) => claim > best,
            // A level may be low or high, but an elevation is a number.
            (State::Text, Claim::Height) => {
                claim > best
                    && (best < Claim::Measured
                        || self.columns.names[column].is_surely(Role::Height))
            }
            (State::Empty, _) => {
                best < Claim::Measured && best > Claim::None && self.columns.name(column).is_some()
            }
            (State::Text, _) => false,
        }
    }

    /// No names tell x and y, so the order of the columns must.
    fn by_order(&self, purpose: Purpose) -> Result<Choice, Error> {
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
                measured = if a < date && date < z {
                    vec![a, date, z]
                } else {
                    vec![date, a, z]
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

    /// Whether each date has several rows, and `depth` runs through the same values for each.
    fn is_profile(&self, date: usize, depth: usize) -> bool {
        let [dates, depths] = [date, depth].map(|column| {
            self.body
                .column(column)
                .take(shape::SAMPLE)
                .collect::<Vec<_>>()
        });
        let repeats = dates.windows(2).filter(|pair| pair[0] == pair[1]).count() * 2 >= dates.len();
        shape::is_lattice(&dates, &depths)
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
            Some([x, y]) if x > y || is_labelled => (
                [x, y, z],
                self.guessed([x, y, z], ", by the sizes of UTM eastings and northings"),
            ),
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

    fn guessed(&self, columns: [usize; 3], reason: &str) -> Note {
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
    fn unusable(&self, column: usize, offer: Option<[usize; 3]>) -> Error {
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
