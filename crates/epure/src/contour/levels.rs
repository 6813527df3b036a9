//! The levels that the options ask for, and which of them are major.

use epure_formats::vector::Layer;
use epure_iso::Levels;
use epure_render::map::{index_interval, index_levels};

use crate::Options;

/// How many levels there are, roughly, when nothing is said.
const DEFAULT_COUNT: usize = 12;

pub(super) fn chosen(options: &Options) -> Levels {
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
pub(super) fn line_layer(options: &Options, levels: &[f64]) -> Layer {
    match options.levels.interval {
        Some(interval) => {
            let offset = options.levels.offset.unwrap_or(0.0);
            let steps = (index_interval(interval) / interval).round();
            Layer::contours().with_major_levels(move |level| {
                ((level - offset) / interval).round() % steps == 0.0
            })
        }
        None => {
            let major = index_levels(levels);
            Layer::contours().with_major_levels(move |level| major.contains(&level))
        }
    }
}
