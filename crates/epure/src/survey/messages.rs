//! The warnings and errors of meshes, with the flags that help.

use epure_formats::Input;
use epure_formats::table::Points;
use epure_mesh::{Error, Warning};

use super::{MeshArgs, Source};
use crate::failure::Failure;
use crate::summary::grouped;

/// How many warnings about one mesh are spelled out.
const WARNINGS_SHOWN: usize = 10;

impl MeshArgs {
    /// Gives the warnings about a mesh, the widest disagreements first.
    pub(super) fn report(&self, warnings: &[Warning], source: Source<'_>) {
        let spread = |warning: &Warning| match warning {
            Warning::HeightsDisagree {
                heights: [low, high],
                ..
            } => high - low,
            _ => f64::INFINITY,
        };
        let mut sorted: Vec<&Warning> = warnings.iter().collect();
        sorted.sort_by(|a, b| spread(b).total_cmp(&spread(a)));
        let word = |warning: &&Warning| match warning {
            Warning::Merged {
                heights: [low, high],
                ..
            } if low < high => {
                let rule = format!("{:?}", self.duplicates).to_lowercase();
                format!("{warning}; the {rule} is used (see --duplicates)")
            }
            Warning::PointsStranded { .. } => format!("{warning} (see --max-edge)"),
            _ => warning.to_string(),
        };
        let mut messages: Vec<String> = sorted.iter().take(WARNINGS_SHOWN).map(word).collect();
        if warnings.len() > WARNINGS_SHOWN {
            let more = grouped(warnings.len() - WARNINGS_SHOWN);
            messages.push(format!(
                "heights disagree on breaklines, by no more than that, in other places: {more}"
            ));
        }
        source.console.warn_about(source.input.name(), messages);
    }
}

pub(super) fn overhang(input: &Input) -> Failure {
    Failure::input(format!(
        "{}: this surface overhangs or has upright faces, so it has no single height at each \
         position; `epure contour` can slice it, without mesh flags or --window",
        input.name()
    ))
}

/// Adds the file, and the flag that helps, to the library's words.
pub(super) fn explain(error: &Error, source: Source<'_>, table: Option<&Points>) -> Failure {
    let remedy = match error {
        Error::Duplicate { points, .. } => {
            let numbers = table.map(|table| table.numbers());
            let [a, b] =
                points.map(|point| numbers.as_ref().map_or(point + 1, |numbers| numbers[point]));
            format!(" (points {a} and {b}); remove one, or give --duplicates mean, min or max")
        }
        Error::Collinear if table.is_some() => "; check that --columns picks x and y".into(),
        Error::Overlap { .. } if table.is_some() => {
            "; check --index-base, and that no row of points is lost".into()
        }
        Error::MaxEdge { .. } => "; raise --max-edge".into(),
        Error::BreaklineWithoutHeight { .. } => {
            "; give it a third coordinate in --breaklines".into()
        }
        Error::OutsideBoundary if source.window.is_some() => {
            ", and that --window overlaps them".into()
        }
        _ => String::new(),
    };
    Failure::input(format!("{}: {error}{remedy}", source.input.name()))
}
