//! The text that some columns give a feature.

use epure_formats::phrase;
use epure_formats::vector::{Attribute, Feature, Features};

use crate::{Error, Mention};

/// The label that those of the `asked` columns which `features` have give one of them. The
/// lettering of a drawing is its own label.
pub(super) fn of(features: &Features, asked: &[String]) -> impl Fn(&Feature) -> String + use<> {
    let columns = Vec::from_iter(asked.iter().filter_map(|name| features.column(name)));
    let lettering = features.column("Text");
    move |feature| {
        let columns = match feature.is_text() {
            true => lettering.as_slice(),
            false => &columns,
        };
        joined(
            columns
                .iter()
                .filter_map(|&it| feature.attribute(it))
                .map(printed),
        )
    }
}

pub(super) fn joined(values: impl Iterator<Item = String>) -> String {
    Vec::from_iter(values).join(", ")
}

pub(super) fn printed(value: &Attribute) -> String {
    match value.number() {
        Some(_) => with_minus(value.to_string()),
        None => value.to_string(),
    }
}

/// A number with the sign that axes and contours have.
pub(super) fn with_minus(number: String) -> String {
    match number.strip_prefix('-') {
        Some(rest) => format!("−{rest}"),
        None => number,
    }
}

/// The error for a column that none of some files has.
pub(super) fn unknown(name: &str, files: &[(&str, &[String])]) -> Error {
    /// A message lists this many columns of each.
    const MOST: usize = 40;
    let listed = |(file, columns): &(&str, &[String])| match columns.len() {
        0 => format!("{file} has none"),
        1..=MOST => format!("{file} has {}", columns.join(", ")),
        all => format!(
            "{file} has {} and {} more",
            columns[..MOST].join(", "),
            all - MOST
        ),
    };
    let known = Vec::from_iter(files.iter().map(listed)).join("; ");
    let problem = phrase![
        format!("there is no column \"{name}\" for "),
        Mention::Option("label")
    ];
    Error::data(problem).with_remedy(known)
}
