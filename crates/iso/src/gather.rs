//! Puts the paths that were traced level by level into one set of lines.

use crate::exact::is_anticlockwise;
use crate::paths::Paths;
use crate::{Lines, memory};

/// The lines of all `levels`, from the paths of each, and the indices of their delicate vertices.
pub(crate) fn gather(by_level: Vec<(Paths, Vec<usize>)>, levels: &[f64]) -> (Lines, Vec<usize>) {
    let (mut lines, mut delicate) = (Lines::default(), Vec::new());
    let vertices = by_level.iter().map(|(paths, _)| paths.points.len());
    lines.paths.points = memory::with_capacity(vertices.sum());
    for ((paths, marks), &level) in by_level.into_iter().zip(levels) {
        delicate.extend(marks.iter().map(|index| lines.points().len() + index));
        for path in (0..paths.len()).map(|index| paths.get(index)) {
            let is_depression = path.is_closed() && !is_anticlockwise(path.points);
            lines.push(level, path.points, is_depression);
        }
    }
    (lines, delicate)
}
