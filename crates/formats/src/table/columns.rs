//! Chooses the columns that hold x, y and z.

use super::body::Body;
use super::names::{self, Role};
use super::wording::{ambiguous, invalid};
use crate::note::{Mention, Note};
use crate::{Error, phrase, text};

const COLUMNS: Mention = Mention::Option("columns");

/// What is known about each column of a table.
#[derive(Clone, Debug)]
pub(super) struct Columns {
    /// Empty for a column without a name.
    names: Vec<String>,
    roles: Vec<Option<Role>>,
    numeric: Vec<usize>,
    /// The first column has no name and counts the rows, as pandas and R write it.
    has_index: bool,
}

/// The columns of x, y and z, and a note if they were a guess.
#[derive(Debug)]
pub(super) struct Choice {
    pub columns: [usize; 3],
    pub note: Option<Note>,
}

impl Columns {
    pub fn new(names: &[String], width: usize) -> Self {
        let mut names = names.to_vec();
        names.resize(width, String::new());
        let roles = names.iter().map(|name| names::role(name)).collect();
        Self {
            names,
            roles,
            numeric: Vec::new(),
            has_index: false,
        }
    }

    /// Learns from the rows which columns hold numbers.
    pub fn classify(&mut self, body: &Body) {
        self.numeric = (0..body.width)
            .filter(|&column| body.is_numeric(column))
            .collect();
        self.has_index = self.have_names() && self.names[0].is_empty();
    }

    pub fn name(&self, column: usize) -> Option<&str> {
        Some(self.names[column].as_str()).filter(|name| !name.is_empty())
    }

    pub fn have_names(&self) -> bool {
        self.names.iter().any(|name| !name.is_empty())
    }

    /// The columns that hold numbers.
    pub fn numeric(&self) -> &[usize] {
        &self.numeric
    }

    pub fn is_identity(&self, column: usize) -> bool {
        self.roles[column] == Some(Role::Identity) || column == 0 && self.has_index
    }

    /// The columns that hold numbers other than serial numbers.
    pub fn measured(&self) -> Vec<usize> {
        self.numeric
            .iter()
            .copied()
            .filter(|&column| !self.is_identity(column))
            .collect()
    }

    pub fn coordinates(&self) -> Option<[usize; 2]> {
        names::coordinates(&self.roles)
    }

    pub fn are_degrees(&self, [x, y, _]: [usize; 3]) -> bool {
        [self.roles[x], self.roles[y]] == [Some(Role::Longitude), Some(Role::Latitude)]
    }

    /// Too many or too few columns of numbers for points, and no names that mean anything.
    pub fn suggest_matrix(&self) -> bool {
        let measured = self.measured();
        let is_bare = !self.have_names() && (measured.len() > 3 || measured == [0, 1]);
        is_bare
            || measured.len() > 3 && names::are_serial(measured.iter().map(|&c| &*self.names[c]))
    }

    /// The corners of a triangle, where they are named i, j, k or a, b, c, or are a series of
    /// three such as v1, v2, v3.
    pub fn named_corners(&self) -> Option<[usize; 3]> {
        let mut series: Vec<_> = self
            .numeric
            .iter()
            .map(|&c| (self.names[c].to_lowercase(), c))
            .collect();
        let in_series = |name: &str| name.ends_with(char::is_numeric) || name.len() == 1;
        series.retain(|(name, _)| in_series(name));
        series.sort();
        let [(a, first), (b, second), (c, third)] = &series[..] else {
            return None;
        };
        let names = [a, b, c].map(String::as_str);
        let are_corners = matches!(names, ["i", "j", "k"] | ["a", "b", "c"])
            || names::are_serial(names.into_iter());
        are_corners.then_some([*first, *second, *third])
    }

    /// The column of text most likely to name the rows.
    pub fn likely_labels(&self, numeric: &[bool]) -> Option<usize> {
        let mut text = (0..numeric.len()).filter(|&column| !numeric[column]);
        text.clone()
            .find(|&column| self.is_identity(column))
            .or_else(|| text.next())
    }

    /// The column that a user means by a name or a number from 1, given for `option`.
    pub fn find(&self, wanted: &str, option: &'static str) -> Result<usize, Error> {
        let wanted = wanted.trim();
        let lower = wanted.to_lowercase();
        let named =
            |is: &dyn Fn(&str) -> bool| self.names.iter().position(|n| !n.is_empty() && is(n));
        let numbered = || {
            wanted
                .parse()
                .ok()
                .filter(|n| (1..=self.names.len()).contains(n))
        };
        let found = named(&|name| name == wanted)
            .or_else(|| named(&|name| name.to_lowercase() == lower))
            .or_else(|| named(&|name| names::without_unit(name).to_lowercase() == lower))
            .or_else(|| numbered().map(|number: usize| number - 1));
        found.ok_or_else(|| {
            let all: Vec<_> = (0..self.names.len()).collect();
            let cause = format!("there is no column \"{wanted}\", only {}", self.list(&all));
            invalid(cause).with_remedy(phrase![
                "give ",
                Mention::Option(option),
                " a name or a number from 1"
            ])
        })
    }

    /// The three columns that a user asked for.
    pub fn find_three(&self, wanted: &[String]) -> Result<[usize; 3], Error> {
        let [x, y, z] = wanted else {
            return Err(invalid(format_args!(
                "three columns are needed, not {}",
                wanted.len()
            ))
            .with_remedy(phrase!["give ", COLUMNS, " as in x,y,z or 1,2,3"]));
        };
        let find = |wanted| self.find(wanted, "columns");
        Ok([find(x)?, find(y)?, find(z)?])
    }

    /// Finds x, y and z unaided.
    pub fn choose(&self, may_be_grid: bool) -> Result<Choice, Error> {
        let Some([x, y]) = self.coordinates() else {
            return self.choose_by_order(may_be_grid);
        };
        let is_coordinate = |column: usize| {
            let in_pair = |pair: &[Role; 2]| {
                pair.iter().all(|&role| self.roles.contains(&Some(role)))
                    && pair.iter().any(|&role| self.roles[column] == Some(role))
            };
            names::COORDINATE_PAIRS.iter().any(in_pair)
        };
        let mut others = self.measured();
        others.retain(|&column| !is_coordinate(column));
        let with_role = |role| {
            let columns = (0..self.roles.len()).filter(|&column| self.roles[column] == Some(role));
            columns.collect::<Vec<_>>()
        };
        let (z, note) = match (
            &with_role(Role::Z)[..],
            &with_role(Role::Height)[..],
            &others[..],
        ) {
            (&[z], ..) | (_, _, &[z]) => (z, None),
            (_, &[z], _) => {
                let note = Note::new("guessed-z", format!("took {} for z", self.list(&[z])))
                    .with_fact("column", z + 1)
                    .with_remedy(phrase![COLUMNS, " chooses another"]);
                (z, Some(note))
            }
            (.., []) => {
                let cause = format!(
                    "there is no column of numbers beside {}",
                    self.list(&[x, y])
                );
                return Err(
                    invalid(cause).with_remedy(phrase!["add one for z, or name it with ", COLUMNS])
                );
            }
            _ => {
                let cause = format!("z could be any of {}", self.list(&others));
                let example = self.example([x, y, others[0]]);
                return Err(ambiguous(cause).with_remedy(phrase!["choose, as in ", example]));
            }
        };
        Ok(Choice {
            columns: [x, y, z],
            note,
        })
    }

    fn choose_by_order(&self, may_be_grid: bool) -> Result<Choice, Error> {
        let or_matrix = if may_be_grid {
            phrase![
                ", or give ",
                Mention::setting("layout", "grid"),
                " for a matrix"
            ]
        } else {
            phrase![]
        };
        let measured = self.measured();
        match measured[..] {
            [x, y, z] => {
                let columns = [x, y, z];
                let listed = self.list(&columns);
                let noun = if self.have_names() { "" } else { "columns " };
                let text = format!("took {noun}{listed} for x, y and z");
                let note = Note::new("guessed-columns", text)
                    .with_fact("columns", columns.map(|column| column + 1))
                    .with_remedy(phrase![COLUMNS, " chooses others"]);
                Ok(Choice {
                    columns,
                    note: Some(note),
                })
            }
            [x, y, z, ..] => Err(ambiguous(format_args!(
                "nothing says which of the columns {} are x, y and z",
                self.list(&measured)
            ))
            .with_remedy(phrase![
                "choose, as in ",
                self.example([x, y, z]),
                or_matrix
            ])),
            _ => Err(invalid(format_args!(
                "points need three columns of numbers, and the table has {}",
                measured.len()
            ))
            .with_remedy(phrase!["put x, y and z on each row", or_matrix])),
        }
    }

    fn label(&self, column: usize) -> String {
        self.name(column)
            .map_or_else(|| (column + 1).to_string(), text::excerpt)
    }

    /// The setting that chooses these columns, with a value that a shell takes as it stands.
    fn example(&self, columns: [usize; 3]) -> Mention {
        let is_plain = |label: &str| {
            label
                .chars()
                .all(|c| c.is_alphanumeric() || "_.".contains(c))
        };
        let typed = |column: usize| Some(self.label(column)).filter(|label| is_plain(label));
        let labels = columns.map(|c| typed(c).unwrap_or_else(|| (c + 1).to_string()));
        Mention::setting("columns", labels.join(","))
    }

    /// Columns as a phrase: "a, b and c".
    pub fn list(&self, columns: &[usize]) -> String {
        const MOST: usize = 16;
        let mut labels: Vec<_> = columns.iter().take(MOST).map(|&c| self.label(c)).collect();
        if columns.len() > MOST {
            labels.push(format!("{} more", columns.len() - MOST));
        }
        let last = labels.pop().unwrap_or_default();
        if labels.is_empty() {
            last
        } else {
            format!("{} and {last}", labels.join(", "))
        }
    }
}
