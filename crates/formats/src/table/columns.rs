//! What is known about each column of a table, and how messages speak of them.

use super::body::Body;
use super::names::{self, Name};
use super::vocabulary::Role;
use super::wording::invalid;
use crate::note::Mention;
use crate::{Error, phrase, text};

#[derive(Clone, Debug)]
pub(super) struct Columns {
    pub names: Vec<Name>,
    numeric: Vec<usize>,
    /// Those whose cells have become part of another's values.
    retired: Vec<usize>,
    /// The first column has no name and counts the rows, as pandas and R write it.
    pub has_index: bool,
    have_names: bool,
}

impl Columns {
    pub fn new(names: &[String], width: usize) -> Self {
        let mut names: Vec<_> = names.iter().map(|name| Name::new(name)).collect();
        names.resize(width, Name::default());
        let have_names = names.iter().any(|name| !name.text.is_empty());
        Self {
            has_index: have_names && names[0].text.is_empty(),
            have_names,
            names,
            numeric: Vec::new(),
            retired: Vec::new(),
        }
    }

    /// Learns from the rows which columns hold numbers.
    pub fn classify(&mut self, body: &Body) {
        self.numeric = (0..body.width)
            .filter(|&column| !self.is_retired(column) && body.is_numeric(column))
            .collect();
    }

    pub fn retire(&mut self, column: usize) {
        self.retired.push(column);
        self.names[column].set_role(None);
    }

    pub fn is_retired(&self, column: usize) -> bool {
        self.retired.contains(&column)
    }

    pub fn name(&self, column: usize) -> Option<&str> {
        Some(self.names[column].text.as_str()).filter(|name| !name.is_empty())
    }

    pub fn have_names(&self) -> bool {
        self.have_names
    }

    /// Whether these columns have no names, or only such as a program makes up.
    pub fn are_bare(&self, columns: &[usize]) -> bool {
        let names = || {
            columns
                .iter()
                .map(|&column| self.names[column].text.as_str())
        };
        names().all(str::is_empty) || names::are_serial(names())
    }

    /// The columns that hold numbers, dates included.
    pub fn numeric(&self) -> &[usize] {
        &self.numeric
    }

    pub fn is_numeric(&self, column: usize) -> bool {
        self.numeric.binary_search(&column).is_ok()
    }

    pub fn is_identity(&self, column: usize) -> bool {
        self.names[column].says(Role::Identity) || column == 0 && self.has_index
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
        let named = |is: &dyn Fn(&str) -> bool| {
            (0..self.names.len()).find(|&column| self.name(column).is_some_and(is))
        };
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

    fn label(&self, column: usize) -> String {
        self.name(column)
            .map_or_else(|| (column + 1).to_string(), text::excerpt)
    }

    /// The setting that chooses these columns, with a value that a shell takes as it stands.
    pub fn example(&self, columns: [usize; 3]) -> Mention {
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
