//! The warnings and errors of meshes, with the options that help.

use epure_formats::note::{Mention, Note, grouped, rounded};
use epure_formats::phrase;
use epure_formats::table::Points;
use epure_mesh::{Duplicates, Warning};

use crate::Error;
use crate::reading::Reading;

/// How many warnings about one mesh get a note of their own.
const MOST_NOTES: usize = 10;

/// The notes on a mesh, the widest disagreements first.
pub(crate) fn notes(warnings: &[Warning], rule: Duplicates) -> Vec<Note> {
    let spread = |warning: &Warning| match warning {
        Warning::HeightsDisagree {
            heights: [low, high],
            ..
        } => high - low,
        _ => f64::INFINITY,
    };
    let mut sorted: Vec<&Warning> = warnings.iter().collect();
    sorted.sort_by(|a, b| spread(b).total_cmp(&spread(a)));
    let widest = sorted.into_iter().take(MOST_NOTES);
    let mut notes = Vec::from_iter(widest.map(|warning| note(warning, rule)));
    let more = warnings.len() - notes.len();
    if more > 0 {
        let text = format!(
            "heights disagree on breaklines, by no more than that, in other places: {}",
            grouped(more)
        );
        notes.push(Note::new("more-heights-disagree", text).with_fact("places", more));
    }
    notes
}

fn note(warning: &Warning, rule: Duplicates) -> Note {
    let text = warning.to_string();
    match *warning {
        Warning::Merged {
            positions,
            at,
            heights,
            ..
        } => {
            let note = if heights[0] < heights[1] {
                let rule = format!("{rule:?}").to_lowercase();
                Note::new("points-merged", format!("{text}; the {rule} is used")).with_remedy(
                    phrase![Mention::Option("duplicates"), " chooses another rule"],
                )
            } else {
                Note::new("points-merged", text)
            };
            note.with_fact("positions", positions)
                .with_fact("at", at.to_vec())
                .with_fact("heights", heights.to_vec())
        }
        Warning::HeightsDisagree {
            at, heights, used, ..
        } => Note::new("heights-disagree", text)
            .with_fact("at", at.to_vec())
            .with_fact("heights", heights.to_vec())
            .with_fact("used", used),
        Warning::PointsStranded { count, at, .. } => Note::new("points-stranded", text)
            .with_fact("points", count)
            .with_fact("at", at.to_vec())
            .with_remedy(phrase![
                "raise ",
                Mention::Option("max_edge"),
                " to keep more"
            ]),
        Warning::TrianglesSkipped { count, .. } => {
            Note::new("triangles-skipped", text).with_fact("triangles", count)
        }
        _ => Note::new("mesh", text),
    }
}

/// A warning about a mesh that was made in another plane, with its `place` in the data.
pub(crate) fn warning_at(mut warning: Warning, place: impl Fn([f64; 2]) -> [f64; 2]) -> Warning {
    use Warning::{HeightsDisagree, Merged, PointsStranded};
    if let Merged { at, .. } | HeightsDisagree { at, .. } | PointsStranded { at, .. } = &mut warning
    {
        *at = place(*at);
    }
    warning
}

/// Likewise for an error.
pub(crate) fn error_at(
    mut error: epure_mesh::Error,
    place: impl Fn([f64; 2]) -> [f64; 2],
) -> epure_mesh::Error {
    use epure_mesh::Error::{BreaklineWithoutHeight, Duplicate, Overlap, Tangled};
    if let Duplicate { at, .. }
    | Overlap { at, .. }
    | BreaklineWithoutHeight { at, .. }
    | Tangled { at, .. } = &mut error
    {
        *at = place(*at);
    }
    error
}

/// Tells that x and y were `rescaled`, or else that they might be. One range is `ratio` times the other.
pub(crate) fn unlike_axes(rescaled: bool, units_differ: bool, ratio: f64) -> Note {
    let cause = match units_differ {
        true => "x and y have unlike units".into(),
        false => format!("one of x and y has {ratio:.0} times the range of the other"),
    };
    let note = if rescaled {
        let text = format!("{cause}, so they are triangulated as if both had the same range");
        Note::new("rescaled", text).with_remedy(phrase![
            "if they are a map, give ",
            Mention::Option("no_rescale")
        ])
    } else {
        let [rescale, no_rescale] = ["rescale", "no_rescale"].map(Mention::Option);
        Note::new(
            "sliver",
            format!("{cause}, and they are triangulated as a map"),
        )
        .with_remedy(phrase![
            "give ",
            rescale,
            " if their units differ, or else ",
            no_rescale
        ])
    };
    note.with_fact("ratio", ratio)
}

pub(crate) fn breaklines_at_zero(heights: [f64; 2]) -> Note {
    let [min, max] = heights.map(rounded);
    let text = format!("a breakline lies at height 0, and the points from {min} to {max}");
    Note::new("breakline-at-zero", text)
        .with_fact("heights", heights.to_vec())
        .with_remedy("if it has no height of its own, save it without third coordinates")
}

pub(crate) fn overhang(file: &str) -> Error {
    let cause =
        "this surface overhangs or has upright faces, so it has no single height at each position";
    Error::data(file, cause).with_remedy(phrase![
        Mention::Job("contour"),
        " can slice it, without mesh options or ",
        Mention::Option("window"),
    ])
}

/// Adds the file, and the option that helps, to the words of `epure-mesh`.
pub(crate) fn explain(
    error: &epure_mesh::Error,
    reading: &Reading<'_>,
    table: Option<&Points>,
) -> Error {
    use epure_mesh::Error as Fault;
    let mut cause = error.to_string();
    let remedy = match error {
        Fault::Duplicate { points, .. } => {
            let numbers = table.map(Points::numbers);
            let [a, b] =
                points.map(|point| numbers.as_ref().map_or(point + 1, |numbers| numbers[point]));
            cause += &format!(" (points {a} and {b})");
            let mean = Mention::setting("duplicates", "mean");
            phrase!["remove one, or give ", mean, ", min or max"]
        }
        Fault::Collinear if table.is_some() => {
            phrase!["check that ", Mention::Option("columns"), " picks x and y"]
        }
        Fault::Overlap { .. } if table.is_some() => {
            let base = Mention::Option("index_base");
            phrase!["check ", base, ", and that no row of points is lost"]
        }
        Fault::MaxEdge { .. } => phrase!["raise ", Mention::Option("max_edge")],
        Fault::BreaklineWithoutHeight { .. } => {
            phrase![
                "give it a third coordinate in ",
                Mention::Option("breaklines")
            ]
        }
        Fault::OutsideBoundary if reading.options.window.is_some() => {
            phrase![
                "also check that ",
                Mention::Option("window"),
                " overlaps them"
            ]
        }
        _ => return Error::data(reading.name, cause),
    };
    Error::data(reading.name, cause).with_remedy(remedy)
}
