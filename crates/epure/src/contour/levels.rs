//! The levels that the options ask for, and which of them are major.

use epure_dataset::Survey;
use epure_formats::note::rounded;
use epure_formats::phrase;
use epure_formats::vector::Layer;
use epure_iso::Levels;
use epure_render::map::{cyclic_index_levels, index_interval, index_levels};

use crate::job::Run;
use crate::{Mention, Note, Options};

/// How many levels there are, roughly, when nothing is said.
const DEFAULT_COUNT: usize = 12;

/// Logarithmic levels reach down to this share of the highest value: eight decades. The tail of a
/// plume runs on for fifty, and would take all the levels.
const LOG_DEPTH: f64 = 1e-8;

/// The levels for data of which `survey` has seen all.
pub(super) fn fitted(run: &mut Run<'_>, name: &str, survey: &Survey) -> Levels {
    let levels = chosen(run.options);
    let Some([min, max]) = survey.range().filter(|_| levels.needs_range()) else {
        return levels;
    };
    let is_log = run.options.levels.log;
    if survey.is_constant() && min < max {
        return Levels::list([]);
    }
    if !(is_log && min > 0.0 && min < max * LOG_DEPTH) {
        return levels;
    }
    let text = format!(
        "the values reach down to {}, and the levels cover only their top eight decades",
        rounded(min)
    );
    let note = Note::new("log-levels-cut", text)
        .with_fact("min", min)
        .with_remedy(phrase!["give ", Mention::Option("levels"), " to go lower"]);
    run.note(note.in_file(name));
    levels.for_range(max * LOG_DEPTH, max).unwrap_or(levels)
}

/// Whether single precision holds each level exactly. `values` are those that are known.
pub(super) fn are_single(options: &Options, values: &[f64]) -> bool {
    let steps = [options.levels.interval, options.levels.offset];
    let mut all = values.iter().chain(steps.iter().flatten());
    all.all(|&value| f64::from(value as f32) == value)
}

pub(crate) fn chosen(options: &Options) -> Levels {
    let asked = &options.levels;
    let count = asked.count.unwrap_or(DEFAULT_COUNT);
    let levels = match asked.interval {
        Some(interval) => Levels::interval(interval),
        None if !asked.levels.is_empty() => Levels::list(asked.levels.iter().copied()),
        None if asked.log => Levels::logarithmic(count),
        None => Levels::count(count),
    };
    levels
        .with_offset(asked.offset.unwrap_or(0.0))
        .with_ties(asked.ties.unwrap_or_default())
}

/// The layer for lines, whose major ones are those that a map draws as index contours. An
/// interval settles those before any level is known.
pub(super) fn line_layer(options: &Options, levels: &[f64], period: Option<f64>) -> Layer {
    let layer = Layer::contours().with_z(options.output.with_z);
    if let Some(major) = period.and_then(|period| cyclic_index_levels(levels, period)) {
        return layer.with_major_levels(move |level| major.contains(&level));
    }
    match options.levels.interval {
        Some(interval) => {
            let offset = options.levels.offset.unwrap_or(0.0);
            let steps = (index_interval(interval) / interval).round();
            layer.with_major_levels(move |level| {
                ((level - offset) / interval).round() % steps == 0.0
            })
        }
        None => {
            let major = index_levels(levels);
            layer.with_major_levels(move |level| major.contains(&level))
        }
    }
}
