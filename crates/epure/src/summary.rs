//! What a run found, both for a person and for a script.

use std::fmt::{Display, Write};

use serde_json::{Map, Value};

use crate::console::printable;

/// Labelled rows for a person, and the fields of `--json`.
#[derive(Debug, Default)]
pub struct Summary {
    rows: Vec<(String, String)>,
    fields: Map<String, Value>,
    has_files: bool,
    shares_stdout: bool,
}

impl Summary {
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a row of text. Further lines of `text` are indented under the first.
    pub fn row(&mut self, label: &str, text: impl Display) -> &mut Self {
        self.rows.push((label.to_owned(), text.to_string()));
        self
    }

    /// Sets a field of the JSON form.
    pub fn field(&mut self, name: &str, value: impl Into<Value>) -> &mut Self {
        self.fields.insert(name.to_owned(), value.into());
        self
    }

    /// Notes the files that were written, and whether standard output was one.
    pub fn wrote(&mut self, files: Vec<String>, stdout: bool) {
        self.shares_stdout |= stdout;
        if !files.is_empty() {
            self.has_files = true;
            self.row(
                "Wrote",
                files.join(if files.len() > 4 { "\n" } else { ", " }),
            );
        }
        self.field("outputs", files);
    }

    pub fn has_files(&self) -> bool {
        self.has_files
    }

    pub fn shares_stdout(&self) -> bool {
        self.shares_stdout
    }

    pub fn to_json(&self) -> String {
        Value::Object(self.fields.clone()).to_string()
    }

    pub fn to_text(&self) -> String {
        let widths = self.rows.iter().map(|(label, _)| label.chars().count());
        let width = widths.max().unwrap_or(0);
        let mut table = String::new();
        for (label, text) in &self.rows {
            let mut label = label.as_str();
            for line in text.split('\n') {
                let _ = writeln!(table, "{}", format!("{label:width$}  {line}").trim_end());
                label = "";
            }
        }
        printable(&table)
    }
}

/// `count` with its thousands grouped.
pub fn grouped(count: usize) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// `value` to seven significant digits, with an exponent only where it is very large or small.
pub fn rounded(value: f64) -> String {
    let short = format!("{value:.6e}").parse().unwrap_or(value) + 0.0_f64;
    if short == 0.0 || (1e-4..1e10).contains(&short.abs()) {
        short.to_string()
    } else {
        format!("{short:e}")
    }
}
