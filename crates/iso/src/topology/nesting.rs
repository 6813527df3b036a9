//! Which closed line encloses which.

use super::scanline::{Segments, StoredRing, left_neighbours};
use crate::Lines;

/// For each closed line, the closed line that most nearly encloses it.
pub(crate) fn parents(lines: &Lines) -> Vec<Option<usize>> {
    let closed: Vec<usize> = (0..lines.len())
        .filter(|&index| lines.line(index).is_closed())
        .collect();
    let all: Vec<usize> = (0..closed.len()).collect();
    let ring = |index: usize| {
        let range = lines.paths.range(closed[index]);
        StoredRing {
            buffer: lines.points(),
            start: range.start,
            end: range.end,
            backwards: false,
        }
    };
    let mut parents = vec![None; lines.len()];
    left_neighbours(
        closed.len(),
        ring,
        lines.bounds().unwrap_or_default(),
        &all,
        Segments::All,
        |index, neighbour| {
            parents[closed[index]] = neighbour.and_then(|neighbour| {
                let other = closed[neighbour.ring];
                // A ring that runs anticlockwise descends on its left flank.
                let inside = neighbour.descending != lines.line(other).is_depression();
                if inside { Some(other) } else { parents[other] }
            });
        },
    );
    parents
}
