//! What the name of a column says about its contents.

use super::vocabulary::{self, FILLERS, OTHER_QUANTITIES, PAIRS, Reach, Role, SPOILERS, has};
use super::words::{KNOWN, words};
use crate::text;

/// How well a name fits a role.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    None,
    /// A word with other meanings, among unknown ones: `centroid_x`. It counts only beside its like.
    Faint,
    /// A word with one meaning, among unknown ones: `Grid Northing`.
    Qualified,
    /// The word, with no more than fillers and units: `X coord (m)`.
    Exact,
}

/// The name of a column, taken apart.
#[derive(Clone, Debug, Default)]
pub(super) struct Name {
    /// As in the file. Empty for a column without a name.
    pub text: String,
    /// Its words outside brackets, as the vocabulary spells them.
    pub words: Vec<String>,
    /// The unknown ones, which tie `local_x` to `local_y`.
    pub stem: Vec<String>,
    pub unit: Option<String>,
    roles: Vec<(Role, Fit)>,
}

impl Name {
    pub fn new(text: &str) -> Self {
        /// A longer text is a sentence, not a name.
        const LONGEST: usize = 200;
        let mut name = Self {
            text: text.to_owned(),
            ..Self::default()
        };
        if text.is_empty() || text.len() > LONGEST {
            return name;
        }
        name.unit = unit_in(text).map(str::to_owned);
        let outside = match text.split_once('/') {
            Some((quantity, unit))
                if text::unit(unit).is_some() && !quantity.contains(['(', '[']) =>
            {
                quantity
            }
            _ => without_unit(text),
        };
        name.words = words(outside);
        let aside = words(&text[text.find(['(', '[', '（']).unwrap_or(text.len())..]);
        name.weigh(&aside);
        name
    }

    fn weigh(&mut self, aside: &[String]) {
        let is_idle = |word: &&String| has(FILLERS, word) || is_unit_word(word);
        let mut telling: Vec<_> = self.words.iter().filter(|word| !is_idle(word)).collect();
        if telling.is_empty() && self.words.len() == 1 {
            telling.push(&self.words[0]);
        }
        let (known, unknown): (Vec<_>, Vec<_>) = telling
            .into_iter()
            .partition(|word| KNOWN.contains_key(word.as_str()));
        self.stem = unknown.into_iter().cloned().collect();
        if is_identity(&self.text) {
            return self.roles.push((Role::Identity, Fit::Exact));
        }
        let mentions = |list| self.words.iter().chain(aside).any(|word| has(list, word));
        let (is_spoiled, is_other) = (mentions(SPOILERS), mentions(OTHER_QUANTITIES));
        let meanings: Vec<_> = known.iter().map(|word| KNOWN[word.as_str()]).collect();
        for &(role, reach) in &meanings {
            let is_alone =
                self.stem.is_empty() && meanings.iter().all(|other| are_akin(role, other.0));
            let fit = match (is_alone, reach) {
                (true, _) => Fit::Exact,
                (false, Reach::Anywhere) => Fit::Qualified,
                (false, Reach::Alone) => Fit::Faint,
            };
            self.roles.push((role, fit));
        }
        for &(role, reach) in aside.iter().filter_map(|word| KNOWN.get(word.as_str())) {
            if is_planar(role) {
                let fit = if reach == Reach::Anywhere {
                    Fit::Qualified
                } else {
                    Fit::Faint
                };
                self.roles.push((role, fit));
            }
        }
        self.roles.retain(|&(role, fit)| match role {
            Role::Time | Role::Remark => true,
            _ => !is_spoiled && (!is_other || is_planar(role) && fit == Fit::Qualified),
        });
    }

    pub fn fit(&self, role: Role) -> Fit {
        let fits = self.roles.iter().filter(|pair| pair.0 == role);
        fits.map(|pair| pair.1).max().unwrap_or(Fit::None)
    }

    /// Whether the name alone is evidence enough of a role.
    pub fn says(&self, role: Role) -> bool {
        self.fit(role) >= Fit::Qualified
    }

    /// How well the name says that it runs east (axis 0) or north (1).
    pub fn compass(&self, axis: usize) -> Fit {
        self.fit(PAIRS[1][axis]).max(self.fit(PAIRS[2][axis]))
    }

    /// Whether it might be the name of x or y on a map.
    pub fn is_planar(&self) -> bool {
        self.roles.iter().any(|&(role, _)| is_planar(role))
    }

    /// Whether its word for a role has no other meaning, as `level` and `Länge` have.
    pub fn is_surely(&self, role: Role) -> bool {
        self.words
            .iter()
            .any(|word| KNOWN.get(word.as_str()) == Some(&(role, Reach::Anywhere)))
    }

    pub fn is_surely_angle(&self) -> bool {
        PAIRS[2].into_iter().any(|role| self.is_surely(role))
    }

    /// Overrules the name, where the cells show what the column is.
    pub fn set_role(&mut self, role: Option<Role>) {
        self.roles
            .retain(|&(old, _)| role.is_some() && PAIRS[0].contains(&old));
        self.roles.extend(role.map(|role| (role, Fit::Exact)));
    }

    /// Whether it is that of a direction or a phase: `wind_dir`, but not `bearing load`.
    pub fn is_direction(&self) -> bool {
        let is_idle = |word: &&String| is_unit_word(word) || *word == "angle";
        let words: Vec<_> = self.words.iter().filter(|word| !is_idle(word)).collect();
        match words[..] {
            [first, of, ..] if has(vocabulary::OF, of) => has(vocabulary::DIRECTIONS, first),
            [.., last] => has(vocabulary::DIRECTIONS, last),
            [] => false,
        }
    }
}

fn is_planar(role: Role) -> bool {
    PAIRS.as_flattened().contains(&role)
}

/// Whether words of two roles agree within one name, as in `X Easting` and `Z elevation`.
fn are_akin(a: Role, b: Role) -> bool {
    let is_vertical = |role| matches!(role, Role::Z | Role::Height);
    a == b || is_planar(a) && is_planar(b) || is_vertical(a) && is_vertical(b)
}

fn is_unit_word(word: &str) -> bool {
    !KNOWN.contains_key(word)
        && (word.len() > 1 || "mgs".contains(word))
        && text::unit(word).is_some()
}

/// `well no`, `SiteID`, and pandas' `Unnamed: 0`.
fn is_identity(name: &str) -> bool {
    let name = without_unit(name);
    let lower = name.to_lowercase();
    let words: Vec<_> = lower
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let stem = name.strip_suffix("ID").or_else(|| name.strip_suffix("Id"));
    match words[..] {
        ["unnamed", _] => true,
        [_, .., last] => has(vocabulary::IDENTITY_ENDINGS, last),
        _ => stem.is_some_and(|stem| stem.ends_with(char::is_lowercase)),
    }
}

/// The unit in `speed (rpm)`, `p/bar` or `load_kN`.
fn unit_in(name: &str) -> Option<&str> {
    let slashed = name.split_once('/').and_then(|(_, unit)| text::unit(unit));
    let bracketed = || {
        let inside = name.split_once(['(', '['])?.1.trim_end_matches([')', ']']);
        // What is in brackets and has a slash is a unit, known or not.
        text::unit(inside).or(inside.contains('/').then_some(inside))
    };
    let last = || {
        let (_, word) = name.rsplit_once(['_', ' ', ',', '.'])?;
        // A lone capital tells columns apart more often than it is a unit.
        text::unit(word).filter(|_| word.len() > 1 || "msK%".contains(word))
    };
    bracketed().or(slashed).or_else(last)
}

/// Two columns that are named as x and y.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair {
    pub columns: [usize; 2],
    pub roles: [Role; 2],
    pub fit: Fit,
}

/// Every pair of coordinates among some names, the best first.
pub(super) fn pairs(names: &[Name]) -> Vec<Pair> {
    /// Bounds the work on a table with thousands of columns such as x1, y1, x2, y2.
    const MOST: usize = 32;
    let mut pairs = Vec::new();
    for roles in PAIRS {
        let [xs, ys] = roles.map(|role| {
            let mut bearers: Vec<_> = (0..names.len())
                .filter(|&c| names[c].fit(role) > Fit::None)
                .collect();
            bearers.sort_by_key(|&c| std::cmp::Reverse(names[c].fit(role)));
            bearers.truncate(MOST);
            bearers
        });
        for (&x, &y) in xs.iter().flat_map(|x| ys.iter().map(move |y| (x, y))) {
            let fit = names[x].fit(roles[0]).min(names[y].fit(roles[1]));
            let are_twins = names[x].stem == names[y].stem;
            let is_beside =
                x.abs_diff(y) == 1 || names[x].says(roles[0]) != names[y].says(roles[1]);
            if x != y && (fit > Fit::Faint || are_twins && is_beside) {
                pairs.push((
                    Pair {
                        columns: [x, y],
                        roles,
                        fit,
                    },
                    are_twins,
                ));
            }
        }
    }
    pairs.sort_by_key(|(pair, are_twins)| std::cmp::Reverse((pair.fit, *are_twins)));
    pairs.into_iter().map(|(pair, _)| pair).collect()
}

/// The columns of x and y, if these fields name any.
pub(super) fn coordinates(fields: &[impl AsRef<str>]) -> Option<[usize; 2]> {
    let name = |field: &str| {
        Name::new(if field.starts_with(char::is_numeric) {
            ""
        } else {
            field
        })
    };
    let names: Vec<_> = fields.iter().map(|field| name(field.as_ref())).collect();
    pairs(&names).first().map(|pair| pair.columns)
}

/// A name without a unit in brackets after it.
pub(super) fn without_unit(name: &str) -> &str {
    name.split(['(', '[', '（']).next().unwrap_or(name).trim()
}

/// Whether a row that starts with this word sums up the others.
pub(super) fn is_summary(field: &str) -> bool {
    let field = field.trim_end_matches(':');
    vocabulary::SUMMARIES
        .iter()
        .any(|word| field.eq_ignore_ascii_case(word))
}

/// Whether these are names that a program made up, such as V1, V2, V3.
pub(super) fn are_serial<'a>(names: impl Iterator<Item = &'a str>) -> bool {
    let mut stems = names.map(|name| (name, name.trim_end_matches(|c: char| c.is_ascii_digit())));
    let Some((_, first)) = stems.next() else {
        return false;
    };
    stems.all(|(name, stem)| stem == first && stem != name)
}
