//! Chooses z beside columns that are named as x and y.

use super::Table;
use super::choice::{COLUMNS, Choice, Purpose};
use super::evidence::{Claim, State};
use super::names::{Fit, Pair};
use super::vocabulary::Role;
use super::wording::{ambiguous, invalid};
use crate::note::Note;
use crate::{Error, phrase};

/// A column that might be z.
#[derive(Clone, Copy)]
struct Candidate {
    column: usize,
    claim: Claim,
    state: State,
}

impl Candidate {
    fn is_usable(&self) -> bool {
        self.state >= State::Constant
    }
}

impl Table {
    /// x and y are the first of `pairs`, and z is the column with the strongest claim.
    pub(super) fn by_name(&self, pairs: &[Pair], purpose: Purpose) -> Result<Choice, Error> {
        let (pair, [x, y]) = (&pairs[0], pairs[0].columns);
        if let Some(column) = [x, y]
            .into_iter()
            .find(|&column| self.body.numbers(column).next().is_none())
        {
            return Err(self.unusable(column, None));
        }
        let weigh = |column| Candidate {
            column,
            claim: self.claim(column, Some(pair), pairs),
            state: self.state(column),
        };
        let mut all: Vec<_> = (0..self.body.width)
            .map(weigh)
            .filter(|c| c.claim > Claim::None)
            .collect();
        all.sort_by_key(|candidate| std::cmp::Reverse(candidate.claim));
        let usable = || all.iter().copied().filter(Candidate::is_usable);
        let best = usable().next().map_or(Claim::None, |c| c.claim);
        if let Some(likely) = all.iter().find(|candidate| self.blocks(candidate, best)) {
            let offer = usable().find(|c| c.claim >= Claim::Measured);
            return Err(self.unusable(likely.column, offer.map(|c| [x, y, c.column])));
        }
        // Among heights, one that varies is worth more than a better name.
        let varying =
            usable().find(|c| c.claim >= Claim::QualifiedHeight && c.state == State::Varies);
        let leads = |c: &Candidate| {
            varying.map_or(c.claim == best, |leader| {
                (c.claim, c.state) == (leader.claim, leader.state)
            })
        };
        let leaders: Vec<_> = usable().filter(leads).collect();
        // `NO` and `index` are quantities where they have fractions and nothing else could be z.
        let misnamed = Vec::from_iter(self.columns.numeric().iter().copied().filter(|&column| {
            self.columns.is_identity(column) && column > x.max(y) && !self.body.is_whole(column)
        }));
        let z = match leaders[..] {
            [only] => only,
            [] if misnamed.len() == 1 => weigh(misnamed[0]),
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
            [first, ..] => {
                let rivals: Vec<_> = leaders.iter().map(|c| c.column).collect();
                let cause = format!("z could be any of {}", self.columns.list(&rivals));
                let example = self.columns.example([x, y, first.column]);
                return Err(ambiguous(cause).with_remedy(phrase!["choose, as in ", example]));
            }
        };
        let is_rival = |other: &Pair| {
            (other.roles, other.fit) == (pair.roles, pair.fit)
                && !other.columns.iter().any(|c| pair.columns.contains(c))
        };
        let is_contested = pair.fit < Fit::Exact && pairs.iter().any(is_rival);
        let columns = [x, y, z.column];
        Ok(Choice::of(columns)
            .with_note(self.guessed_z(z, &all, x.max(y)))
            .with_note(is_contested.then(|| self.guessed(columns, ""))))
    }

    /// Whether a column that cannot be used is the likely z, so that the `best` claim among the
    /// others must not take its place.
    fn blocks(
        &self,
        &Candidate {
            column,
            claim,
            state,
        }: &Candidate,
        best: Claim,
    ) -> bool {
        let is_height = claim >= Claim::QualifiedHeight;
        match state {
            State::Constant | State::Varies => false,
            _ if claim < Claim::Measured => false,
            State::Unreadable => claim > best || claim == best && claim < Claim::Height,
            // Programs that export flat drawings leave z empty beside the elevation.
            State::Empty if claim == Claim::Z => best < Claim::Height,
            State::Empty if is_height => claim > best,
            State::Empty => {
                (Claim::Date..Claim::Measured).contains(&best)
                    && self.columns.name(column).is_some()
            }
            // A level may be low or high, but an elevation is a number.
            State::Text if claim == Claim::Height => {
                claim > best
                    && (best < Claim::Measured
                        || self.columns.names[column].is_surely(Role::Height))
            }
            State::Text if claim == Claim::Z => claim > best,
            State::Text => {
                (Claim::Date..Claim::Measured).contains(&best)
                    && self.body.numbers(column).next().is_some()
            }
        }
    }

    /// A note, if another column could have been z. x and y end at column `after`.
    fn guessed_z(&self, z: Candidate, all: &[Candidate], after: usize) -> Option<Note> {
        let others = || all.iter().filter(|other| other.column != z.column);
        let was_likelier = |other: &&Candidate| match (other.state, other.claim) {
            (State::Text, claim) => {
                // Whole numbers among remarks such as `not measured`, unlike codes such as `12A`.
                let is_patchy = self.body.numbers(other.column).next().is_some()
                    && !self.body.words[other.column]
                        .example
                        .contains(char::is_numeric);
                claim >= Claim::Measured
                    && (z.claim < Claim::Measured || z.claim == Claim::Measured && is_patchy)
                    && (after..z.column).contains(&other.column)
            }
            (State::Empty, Claim::Measured) => {
                z.claim == Claim::Measured
                    && (after..z.column).contains(&other.column)
                    && self.columns.name(other.column).is_some()
            }
            (State::Empty, claim) if claim == z.claim => false,
            (_, claim) => claim >= z.claim.max(Claim::QualifiedHeight),
        };
        let reason = others().find(was_likelier).map(|other| {
            let fault = match other.state {
                State::Varies => return String::new(),
                State::Constant => "does not vary",
                _ => "lacks numbers",
            };
            format!(", since {} {fault}", self.columns.list(&[other.column]))
        });
        let has_rivals = z.claim != Claim::Z
            && others().any(|other| other.is_usable() && other.claim > Claim::Date);
        (has_rivals || reason.is_some()).then(|| {
            let text = format!(
                "took {} for z{}",
                self.columns.list(&[z.column]),
                reason.unwrap_or_default()
            );
            Note::new("guessed-z", text)
                .with_fact("column", z.column + 1)
                .with_remedy(phrase![COLUMNS, " chooses another"])
        })
    }
}
