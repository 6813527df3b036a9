//! Chooses where the values of features come from: their third coordinate, or an attribute.

use super::{Need, Options};
use crate::note::{Mention, Note};
use crate::table::{Candidate, Table};
use crate::vector::{Feature, Features, heights};
use crate::{Error, Format, Input, phrase, text};

const COLUMNS: Mention = Mention::Option("columns");

/// The source of the values.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Values {
    Geometry,
    Attribute(usize),
    /// The points lie in the plane.
    None,
}

/// Whether it has a third coordinate other than 0, which is what programs write for none.
pub(super) fn has_heights(feature: &Feature) -> bool {
    feature.vertices().any(|[.., z]| z.abs() > 0.0)
}

pub(super) fn choose(
    input: &Input,
    features: &Features,
    options: &Options,
) -> Result<(Values, Option<Note>), Error> {
    let shapes = || features.as_slice().iter().filter(|it| !it.is_text());
    let is_position =
        |x: &str, y: &str| x.trim().eq_ignore_ascii_case("x") && y.trim().eq_ignore_ascii_case("y");
    let asked = match (options.table.columns(), options.need) {
        ([], Need::Positions) => Values::None,
        ([], _) if shapes().any(has_heights) => Values::Geometry,
        ([], Need::Cloud) => Values::None,
        ([], _) => return by_evidence(input, features),
        ([x, y], Need::Cloud | Need::Positions) if is_position(x, y) => Values::None,
        (_, Need::Positions) => {
            let cause = "a density is that of the features' own x and y";
            return Err(input
                .invalid(cause)
                .with_remedy(phrase!["leave out ", COLUMNS]));
        }
        ([z], _) => named(input, features, z)?,
        ([x, y, z], _) if is_position(x, y) => named(input, features, z)?,
        _ => {
            let cause = "features have their own x and y, so only their values can be chosen";
            let remedy = phrase!["give ", COLUMNS, " the name of one attribute"];
            return Err(input.invalid(cause).with_remedy(remedy));
        }
    };
    Ok((asked, None))
}

/// The place of the attribute that an `option` names, perhaps by its number from 1.
pub(super) fn attribute(
    input: &Input,
    features: &Features,
    name: &str,
    option: &'static str,
) -> Result<usize, Error> {
    let all = 0..features.columns().len();
    let numbered = || name.trim().parse::<usize>().ok()?.checked_sub(1);
    let found = (features.column(name)).or_else(|| numbered().filter(|it| all.contains(it)));
    found.ok_or_else(|| {
        let name = text::excerpt(name);
        let cause = match all.is_empty() {
            true => format!("there is no attribute \"{name}\", nor any other"),
            false => format!(
                "there is no attribute \"{name}\", only {}",
                listed(features, all)
            ),
        };
        (input.invalid(cause)).with_remedy(phrase!["change or leave out ", Mention::Option(option)])
    })
}

fn named(input: &Input, features: &Features, name: &str) -> Result<Values, Error> {
    if name.trim().eq_ignore_ascii_case("z") && features.column(name).is_none() {
        return Ok(Values::Geometry);
    }
    attribute(input, features, name, "columns").map(Values::Attribute)
}

/// Points follow the rules of tables. The numbers of lines and areas are mostly lengths, codes and
/// counts, so there only the name of a height will do.
fn by_evidence(input: &Input, features: &Features) -> Result<(Values, Option<Note>), Error> {
    let names = features.columns();
    let mut candidates = Vec::from_iter(names.iter().map(|name| Candidate::new(name)));
    let is_own =
        |column: usize| input.format() != Format::Dxf || column >= Features::OF_EVERY_DRAWING;
    let shapes = || features.as_slice().iter().filter(|it| !it.is_text());
    for (row, feature) in shapes().enumerate() {
        for (column, value) in feature.attributes().filter(|it| is_own(it.0)) {
            candidates[column].add(
                row,
                value.as_number().ok_or(value.text().unwrap_or_default()),
            );
        }
    }
    let numeric = Vec::from_iter((0..names.len()).filter(|&it| candidates[it].has_numbers()));
    let is_point = |it: &Feature| it.lines().is_empty() && it.polygons().is_empty();
    let found = if shapes().all(is_point) && input.format() != Format::Dxf {
        Table::choose_value(input, &candidates)?
    } else {
        let ranks = numeric
            .iter()
            .filter_map(|&it| Some((heights::rank(&names[it])?, it)));
        let best = ranks.min_by_key(|&((is_plain, place), _)| (!is_plain, place));
        best.map(|(_, column)| (column, rivalled(features, column, &numeric)))
    };
    match found {
        Some((column, note)) => Ok((Values::Attribute(column), note)),
        None => Err(no_values(input, features, &numeric)),
    }
}

fn rivalled(features: &Features, column: usize, numeric: &[usize]) -> Option<Note> {
    let names = features.columns();
    let is_rival = |&&other: &&usize| other != column && heights::rank(&names[other]).is_some();
    let rival = *numeric.iter().find(is_rival)?;
    let [taken, rival] = [column, rival].map(|it| text::excerpt(&names[it]));
    let note = Note::new("guessed-z", format!("took {taken} for z, and not {rival}"));
    Some((note.with_fact("column", column + 1)).with_remedy(phrase![COLUMNS, " chooses another"]))
}

fn no_values(input: &Input, features: &Features, numeric: &[usize]) -> Error {
    let error = input.invalid("its features have no heights, neither as a third coordinate nor in an attribute named as one");
    let is_figure = |it: &Feature| {
        it.is_text()
            && it
                .attributes()
                .any(|(column, value)| column == 1 && value.as_number().is_some())
    };
    let is_serial = |it: &usize| {
        text::has(
            "fid id objectid ogc_fid",
            &features.columns()[*it].to_lowercase(),
        )
    };
    let numeric = Vec::from_iter(numeric.iter().copied().filter(|it| !is_serial(it)));
    error.with_remedy(if !numeric.is_empty() {
        let listed = listed(features, numeric.iter().copied());
        phrase!["give ", COLUMNS, format!(" one of {listed}")]
    } else if features.as_slice().iter().any(is_figure) {
        phrase![
            "if its lettering gives them, give ",
            Mention::setting("columns", "Text")
        ]
    } else {
        phrase![
            "export it in 3-D, or draw it on a map with ",
            Mention::Option("overlay")
        ]
    })
}

fn listed(features: &Features, columns: impl ExactSizeIterator<Item = usize>) -> String {
    const MOST: usize = 24;
    let more = columns.len().saturating_sub(MOST);
    let mut names = Vec::from_iter(
        columns
            .take(MOST)
            .map(|it| text::excerpt(&features.columns()[it])),
    );
    names.extend((more > 0).then(|| format!("and {more} more")));
    names.join(", ")
}
