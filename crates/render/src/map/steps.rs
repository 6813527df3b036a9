//! How levels are spaced, and which are the round ones.

use crate::numbers::{Decimal, common_step};

/// The step between levels: the one that they were made from, or one that they happen to have.
pub(super) fn interval(contours: &epure_iso::Contours) -> Option<f64> {
    contours.interval().or(common_step(contours.levels()))
}

/// Whether `every` steps make a number that is easy to count in. Any will do for an odd step.
pub(super) fn is_round(step: f64, every: usize) -> bool {
    let round = |value: f64| [1, 2, 25, 4, 5].contains(&Decimal::rounded(value, 6).digits());
    every == 1 || round(step * every as f64) || !round(step)
}

/// Marks one level in `every`: counted from zero if they are `step` apart, else from the first.
pub(super) fn one_in(every: usize, levels: &[f64], step: Option<f64>) -> Vec<bool> {
    let first = levels
        .first()
        .zip(step)
        .map(|(first, step)| (first / step).round());
    let phase = first.unwrap_or(0.0).rem_euclid(every as f64) as usize;
    let marked =
        |index: usize| every > 0 && (phase % every).wrapping_add(index).is_multiple_of(every);
    (0..levels.len()).map(marked).collect()
}

/// How many steps lie between index contours: five, or four where that makes rounder levels.
fn steps_per_index(step: f64) -> usize {
    match Decimal::rounded(step, 6).digits() {
        5 | 25 => 4,
        _ => 5,
    }
}

/// Marks the index contours, as a cartographer would choose them.
pub(super) fn index_marks(levels: &[f64], step: Option<f64>) -> Vec<bool> {
    match step {
        _ if levels.len() < 7 => vec![false; levels.len()],
        Some(step) => one_in(steps_per_index(step), levels, Some(step)),
        None => powers_of_ten(levels),
    }
}

/// The interval between index contours on a map of this contour interval: 100 for 20, 200 for 50.
pub fn index_interval(interval: f64) -> f64 {
    interval * steps_per_index(interval) as f64
}

/// Those of some ascending levels that a map draws as index contours: round ones among even
/// levels, powers of ten among others, and none among fewer than seven.
pub fn index_levels(levels: &[f64]) -> Vec<f64> {
    let marked = levels.iter().zip(index_marks(levels, common_step(levels)));
    marked
        .filter_map(|(&level, mark)| mark.then_some(level))
        .collect()
}

/// Whether `every` of `count` even steps round a circle part it into halves, thirds, quarters,
/// sixths, eighths or the like.
pub(super) fn parts_a_turn(count: usize, every: usize) -> bool {
    let parts = count / every;
    count.is_multiple_of(every) && (every == 1 || parts <= 3 || parts.is_multiple_of(2))
}

/// Marks index contours that lie evenly round the circle, if the levels do. `None` if they do not
/// go half way round, and so are like any others.
pub(super) fn cyclic_index_marks(levels: &[f64], period: f64) -> Option<Vec<bool>> {
    if levels.last()? - levels.first()? <= period / 2.0 {
        return None;
    }
    let marks = common_step(levels).and_then(|step| {
        let count = (period / step).round() as usize;
        let closes = (step * count as f64 / period - 1.0).abs() < 1e-4;
        let fits = |parts: &usize| count.is_multiple_of(*parts) && count >= 2 * parts;
        let wanted: &[usize] = match count {
            _ if !closes || levels.len() < 7 => &[],
            ..=40 => &[4, 3, 2],
            _ => &[12, 8, 4, 6, 3, 2],
        };
        let parts = wanted.iter().copied().find(fits)?;
        Some(one_in(count / parts, levels, Some(step)))
    });
    Some(marks.unwrap_or_else(|| vec![false; levels.len()]))
}

/// Those of some ascending angles that a map draws as index contours: as a rule the quarters, and
/// none unless the levels lie evenly round the circle. `None` if they do not go half way round,
/// where [`index_levels`] holds.
pub fn cyclic_index_levels(levels: &[f64], period: f64) -> Option<Vec<f64>> {
    let marked = levels.iter().zip(cyclic_index_marks(levels, period)?);
    Some(Vec::from_iter(
        marked.filter_map(|(&level, mark)| mark.then_some(level)),
    ))
}

/// Whether ascending values are nearer to having one ratio than one difference.
pub(super) fn is_geometric(values: &[f64]) -> bool {
    let unevenness = |gap: fn(f64, f64) -> f64| {
        let gaps = values.windows(2).map(|pair| gap(pair[0], pair[1]));
        gaps.clone().fold(0.0, f64::max) / gaps.fold(f64::INFINITY, f64::min)
    };
    matches!(values, [first, _, .., last] if *first > 0.0 && *last >= 4.0 * first)
        && unevenness(|a, b| (b / a).ln()) < unevenness(|a, b| b - a)
}

/// Marks the powers of ten, if the levels span several and have others between them.
fn powers_of_ten(levels: &[f64]) -> Vec<bool> {
    let is_power = |&level: &f64| Decimal::rounded(level, 12).digits().abs() == 1;
    let mut marks: Vec<bool> = levels.iter().map(is_power).collect();
    let count = marks.iter().filter(|&&mark| mark).count();
    if count < 2 || count == levels.len() {
        marks.fill(false);
    }
    marks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn index_contours_fall_on_round_levels() {
        let levels: Vec<_> = (-7..8).map(|step| f64::from(step) * 20.0).collect();
        assert_eq!(index_levels(&levels), [-100.0, 0.0, 100.0]);
        assert_eq!(
            index_levels(&[1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0]),
            [1.0, 10.0, 100.0]
        );
        assert!(index_levels(&[1.0, 2.0, 3.0]).is_empty());
    }
}
