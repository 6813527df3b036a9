//! What the name and the cells of a column, taken together, say that it is good for.

use super::Table;
use super::joins::MOST_DEGREES;
use super::names::{self, Fit, Pair};
use super::shape::{SAMPLE, are_utm};
use super::vocabulary::{NOT_DETECTED, PAIRS, Role, has};
use crate::text;

/// What the cells of a column are worth, from the least to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum State {
    Text,
    Empty,
    /// Measurements of which most cannot be read, such as `<0.5`.
    Unreadable,
    Constant,
    Varies,
}

/// A column's claim to be z, from the weakest to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    /// Serial numbers, and other coordinates.
    None,
    Date,
    /// A year, a code, a class.
    Incidental,
    /// Any other quantity.
    Measured,
    /// `Ellipsoidal height`
    QualifiedHeight,
    /// `Elevation`
    Height,
    Z,
}

impl Table {
    pub(super) fn state(&self, column: usize) -> State {
        let words = &self.body.words[column];
        let mut numbers = self.body.numbers(column);
        if self.columns.is_numeric(column) {
            return if self.body.varies(column) {
                State::Varies
            } else {
                State::Constant
            };
        }
        if words.count == 0 {
            return State::Empty;
        }
        // Codes are a mixture of words and whole numbers.
        if is_failed_number(&words.example) || numbers.any(|value| value.fract() != 0.0) {
            State::Unreadable
        } else {
            State::Text
        }
    }

    /// The claim of a column to be z, beside the pair of x and y that is chosen from `pairs`.
    pub(super) fn claim(&self, column: usize, chosen: Option<&Pair>, pairs: &[Pair]) -> Claim {
        let name = &self.columns.names[column];
        let mut coordinates = pairs
            .iter()
            .filter(|pair| pair.fit > Fit::Faint)
            .chain(chosen);
        let is_triplet = |pair: &Pair| name.stem == self.columns.names[pair.columns[0]].stem;
        if self.columns.is_identity(column)
            || self.columns.is_retired(column)
            || coordinates.any(|pair| pair.columns.contains(&column))
        {
            return Claim::None;
        }
        match (name.fit(Role::Z), name.fit(Role::Height)) {
            (Fit::Exact, _)
                if chosen.is_some_and(|pair| pair.roles != PAIRS[0]) && self.is_geocentric() =>
            {
                Claim::None
            }
            (Fit::Exact, _) => Claim::Z,
            (Fit::Faint, _) if chosen.is_some_and(is_triplet) => Claim::Z,
            _ if self.body.contents[column].is_date() => Claim::Date,
            (_, Fit::Exact) => Claim::Height,
            _ if name.says(Role::Time) || name.says(Role::Remark) => Claim::Incidental,
            (_, Fit::Qualified) => Claim::QualifiedHeight,
            _ => Claim::Measured,
        }
    }

    /// The pairs that are named as coordinates, the best first: those with numbers, and then those
    /// that are named best.
    pub(super) fn pairs(&self) -> Vec<Pair> {
        let names = &self.columns.names;
        let worth = |pair: &Pair| match pair.columns.map(|column| self.state(column)) {
            [x, y] if x.min(y) < State::Constant => State::Empty,
            [x, y] => x.max(y),
        };
        let is_credible = |pair: &Pair| {
            let fits = |axis: usize| {
                self.body
                    .numbers(pair.columns[axis])
                    .all(|value| value.abs() <= MOST_DEGREES[axis])
            };
            let may_be_lengths =
                pair.roles == PAIRS[2] && !pair.columns.iter().any(|&c| names[c].is_surely_angle());
            (pair.fit == Fit::Exact || worth(pair) >= State::Constant)
                && (!may_be_lengths || fits(0) && fits(1))
        };
        let mut pairs = names::pairs(names);
        pairs.retain(is_credible);
        let is_on_a_map = |pair: &Pair| pair.roles != PAIRS[0] || !self.is_geocentric();
        pairs.sort_by_cached_key(|pair| std::cmp::Reverse((worth(pair), is_on_a_map(pair))));
        for pair in pairs.iter_mut().filter(|pair| pair.roles == PAIRS[0]) {
            // Surveyors in many countries call the northing X.
            let [x, y] = pair.columns.map(|column| &names[column]);
            let turned = [y.compass(0), x.compass(1)];
            let is_hinted =
                turned.iter().any(|&fit| fit > Fit::Faint) || !turned.contains(&Fit::None);
            if is_hinted && x.compass(0) == Fit::None && y.compass(1) == Fit::None {
                pair.columns.reverse();
            }
        }
        pairs
    }

    /// Whether X, Y and Z are metres from the centre of the Earth, as receivers export them.
    fn is_geocentric(&self) -> bool {
        let [x, y, z] = [Role::X, Role::Y, Role::Z].map(|role| {
            let column = self
                .columns
                .names
                .iter()
                .position(|name| name.fit(role) == Fit::Exact);
            column
                .and_then(|column| self.body.numbers(column).next())
                .unwrap_or(f64::NAN)
        });
        // A northing alone may be one radius, but then z is a height.
        (6.35e6..6.39e6).contains(&x.hypot(y).hypot(z)) && z.abs() > 2e4
    }

    /// The columns of numbers other than serial numbers and dates.
    pub(super) fn measured(&self) -> Vec<usize> {
        let is_measured =
            |&c: &usize| !self.columns.is_identity(c) && !self.body.contents[c].is_date();
        self.columns
            .numeric()
            .iter()
            .copied()
            .filter(is_measured)
            .collect()
    }

    pub(super) fn dates(&self) -> Vec<usize> {
        let numeric = self.columns.numeric().iter().copied();
        numeric
            .filter(|&column| self.body.contents[column].is_date())
            .collect()
    }

    /// Which of two columns holds eastings and which northings, if their sizes are those of UTM.
    pub(super) fn utm_order(&self, [a, b]: [usize; 2]) -> Option<[usize; 2]> {
        let sample = |column| self.body.numbers(column).take(SAMPLE).collect::<Vec<_>>();
        [[a, b], [b, a]]
            .into_iter()
            .find(|&[x, y]| are_utm(&sample(x), &sample(y)))
    }
}

/// Whether a word stands where a measurement was meant: `<0.5`, `ND`, `31.25 rods`.
fn is_failed_number(word: &str) -> bool {
    let bare = word.trim_start_matches(['<', '>', '≤', '≥', '~', '≈', '=', ' ']);
    let has_fraction = |digits: &str| digits.contains(['.', ',']) && text::number(digits).is_some();
    has(NOT_DETECTED, &bare.to_lowercase())
        || text::split_number(bare).is_some_and(|(digits, _)| bare != word || has_fraction(digits))
}
