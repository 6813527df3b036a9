//! What a job found, both for a person and for a program.

use std::fmt::{self, Write};

use epure_formats::note::escaped;
use serde::{Serialize, Serializer};

use crate::{Fact, Mention, Phrase};

/// Labelled rows, which it prints as a table, and named fields, which it serializes as a map.
#[derive(Debug, Clone, Default)]
pub struct Summary {
    rows: Vec<(String, Phrase)>,
    fields: Vec<(&'static str, Fact)>,
}

impl Summary {
    /// An empty one.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a row of text. Further lines of `text` are indented under the first.
    pub fn add_row(&mut self, label: &str, text: impl Into<Phrase>) -> &mut Self {
        self.rows.push((label.to_owned(), text.into()));
        self
    }

    /// Sets a field.
    pub fn set_field(&mut self, name: &'static str, value: impl Into<Fact>) -> &mut Self {
        match self.fields.iter_mut().find(|(known, _)| *known == name) {
            Some((_, old)) => *old = value.into(),
            None => self.fields.push((name, value.into())),
        }
        self
    }

    /// The field of this name, such as `levels` or `vertices`.
    pub fn field(&self, name: &str) -> Option<&Fact> {
        let found = self.fields.iter().find(|(known, _)| *known == name);
        found.map(|(_, value)| value)
    }

    /// Its rows, one to a line, but for those that only count.
    pub(crate) fn choices(&self) -> Phrase {
        const COUNTS: [&str; 7] = [
            "Grid", "Mesh", "Lines", "Bands", "Vertices", "Holes", "Borders",
        ];
        let rows = self.rows.iter().filter(|it| !COUNTS.contains(&&*it.0));
        let lines = rows.map(|(label, text)| Phrase::from(format!("{label}: ")).then(text.clone()));
        lines
            .reduce(|a, b| a.then("\n").then(b))
            .unwrap_or_default()
    }

    pub(crate) fn remove_row(&mut self, label: &str) {
        self.rows.retain(|it| it.0 != label);
    }

    /// The table, with each option as `spelling` writes it, and no control character but line ends.
    pub fn spell(&self, spelling: &dyn Fn(&Mention) -> String) -> String {
        let widths = self.rows.iter().map(|(label, _)| label.chars().count());
        let width = widths.max().unwrap_or(0);
        let mut table = String::new();
        for (label, text) in &self.rows {
            let mut label = label.as_str();
            for line in text.spell(spelling).split('\n') {
                let _ = writeln!(table, "{}", format!("{label:width$}  {line}").trim_end());
                label = "";
            }
        }
        escaped(&table)
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.spell(&Mention::to_string))
    }
}

impl Serialize for Summary {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.fields.iter().map(|(name, value)| (name, value)))
    }
}
