//! Which levels are the round ones.

use crate::numbers::{Decimal, common_step};

/// The step between levels: the one that they were made from, or one that they happen to have.
pub(super) fn interval(contours: &epure_iso::Contours) -> Option<f64> {
    contours.interval().or(common_step(contours.levels()))
}

/// Whether `every` steps make a number that is easy to count in. Any will do for an odd step.
pub(super) fn is_round(step: f64, every: usize) -> bool {
    let round = |value: f64| [1, 2, 25, 5].contains(&Decimal::rounded(value, 6).digits());
    every == 1 || round(step * every as f64) || !round(step)
}

/// Marks one level in `every`: counted from zero if they are `step` apart, else from the first.
pub(super) fn one_in(every: usize, levels: &[f64], step: Option<f64>) -> Vec<bool> {
    let first = levels
        .first()
        .zip(step)
        .map(|(first, step)| (first / step).round());
    let phase = first.unwrap_or(0.0).rem_euclid(every as f64) as usize;
    let marked = |index: usize| every > 0 && (phase % every).wrapping_add(index) % every == 0;
    (0..levels.len()).map(marked).collect()
}

/// Marks the index contours, as a cartographer would choose them.
pub(super) fn index_levels(levels: &[f64], step: Option<f64>) -> Vec<bool> {
    let every = match step.map(|step| Decimal::rounded(step, 6).digits()) {
        _ if levels.len() < 7 => 0,
        None => return powers_of_ten(levels),
        Some(25) => 4,
        Some(5) if levels.len() < 14 => 2,
        Some(5) => 4,
        Some(_) => 5,
    };
    one_in(every, levels, step)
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

    fn chosen(levels: &[f64]) -> Vec<f64> {
        let marks = index_levels(levels, common_step(levels));
        let marked = levels.iter().zip(marks).filter(|(_, mark)| *mark);
        marked.map(|(level, _)| *level).collect()
    }

    #[test]
    fn index_contours_fall_on_round_levels() {
        let levels: Vec<_> = (-7..8).map(|step| f64::from(step) * 20.0).collect();
        assert_eq!(chosen(&levels), [-100.0, 0.0, 100.0]);
        assert_eq!(
            chosen(&[1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0]),
            [1.0, 10.0, 100.0]
        );
        assert!(chosen(&[1.0, 2.0, 3.0]).is_empty());
    }
}
