//! Recognises points on a rectangular lattice, in any order.

use std::collections::HashMap;

use crate::note::{Mention, Note, grouped};
use crate::phrase;

/// A lattice has at most this many nodes for each point.
const SPARSEST: usize = 20;

/// Values on a grid with a position for each column and row.
#[derive(Debug)]
pub(super) struct Lattice {
    pub values: Vec<f64>,
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// For each node, whether a point lies on it.
    filled: Vec<bool>,
    points: usize,
}

impl Lattice {
    /// The grid that `points` form, if no node has more than one of the `most` that there may be,
    /// and some cell has all four. Both axes ascend.
    pub fn detect(points: impl Iterator<Item = [f64; 3]> + Clone, most: usize) -> Option<Self> {
        let (mut x, mut y) = (Axis::default(), Axis::default());
        let mut count = 0;
        for point in points.clone() {
            x.index(point[0]);
            y.index(point[1]);
            count += 1;
            // Scattered points fail here after about the square root of their number.
            if x.values.len() * y.values.len() > most.saturating_mul(SPARSEST) {
                return None;
            }
        }
        let (columns, rows) = (x.values.len(), y.values.len());
        if columns < 2 || rows < 2 {
            return None;
        }
        let (column_of, row_of) = (x.ranks(), y.ranks());
        let mut values = vec![f64::NAN; columns * rows];
        let mut filled = vec![false; columns * rows];
        for point in points {
            let node = row_of[y.index(point[1])] * columns + column_of[x.index(point[0])];
            if std::mem::replace(&mut filled[node], true) {
                return None;
            }
            values[node] = point[2];
        }
        let lattice = Self {
            values,
            x: x.into_sorted(),
            y: y.into_sorted(),
            filled,
            points: count,
        };
        (lattice.is_full() || lattice.whole_cells() > 0).then_some(lattice)
    }

    pub fn is_full(&self) -> bool {
        self.points == self.filled.len()
    }

    fn rows(&self) -> std::slice::ChunksExact<'_, bool> {
        self.filled.chunks_exact(self.x.len())
    }

    fn whole_cells(&self) -> usize {
        let between = |(low, high): (&[bool], &[bool])| {
            let cells = low.windows(2).zip(high.windows(2));
            cells
                .filter(|&(low, high)| low == [true; 2] && high == [true; 2])
                .count()
        };
        self.rows().zip(self.rows().skip(1)).map(between).sum()
    }

    /// A warning if this is evidently a lattice, and triangles between its points would cover gaps.
    pub fn note(&self) -> Option<Note> {
        // Points scattered over whole coordinates have few complete cells.
        let is_evident = self.points >= 8 && 6 * self.whole_cells() >= self.points;
        let gaps = is_evident
            .then(|| self.covered_gaps())
            .filter(|&gaps| gaps > 0)?;
        let (columns, rows) = (self.x.len(), self.y.len());
        let text = format!(
            "the points lie on a lattice of {columns} x {rows}, and triangles bridge {} of its nodes that have none",
            grouped(gaps)
        );
        Some(
            Note::new("bridged-gaps", text)
                .with_fact("gaps", gaps)
                .with_fact("columns", columns)
                .with_fact("rows", rows)
                .with_remedy(phrase![
                    "to keep the gaps, give ",
                    Mention::setting("layout", "grid")
                ]),
        )
    }

    /// The empty nodes that lie a cell or more within the convex hull of the others, or between two
    /// of them. The steps along a round outline are neither.
    fn covered_gaps(&self) -> usize {
        let ends: Vec<_> = self
            .rows()
            .map(|row| {
                let first = row.iter().position(|&is_filled| is_filled).unwrap_or(0);
                [
                    first,
                    row.iter().rposition(|&is_filled| is_filled).unwrap_or(0),
                ]
                .map(|column| column as f64)
            })
            .collect();
        let left = envelope(ends.iter().map(|ends| ends[0]));
        let right = envelope(ends.iter().map(|ends| -ends[1]));
        let in_row = |(row, filled): (usize, &[bool])| {
            let span = (left[row] + 1.0).min(ends[row][0])..=(-right[row] - 1.0).max(ends[row][1]);
            (0..filled.len())
                .filter(|&column| !filled[column] && span.contains(&(column as f64)))
                .count()
        };
        self.rows().enumerate().map(in_row).sum()
    }
}

/// The highest convex function that lies nowhere above these evenly spaced values.
fn envelope(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let slope = |from: (usize, f64), to: (usize, f64)| (to.1 - from.1) / (to.0 - from.0) as f64;
    let mut corners = Vec::new();
    for next in values.enumerate() {
        while matches!(corners[..], [.., a, b] if slope(a, b) >= slope(b, next)) {
            corners.pop();
        }
        corners.push(next);
    }
    let between = corners.windows(2).flat_map(|side| {
        (0..side[1].0 - side[0].0)
            .map(move |step| side[0].1 + slope(side[0], side[1]) * step as f64)
    });
    between.chain(corners.last().map(|last| last.1)).collect()
}

/// The distinct values of one coordinate, in order of appearance.
#[derive(Default)]
struct Axis {
    values: Vec<f64>,
    indices: HashMap<u64, usize>,
    latest: usize,
}

impl Axis {
    fn index(&mut self, value: f64) -> usize {
        // In a table written row by row, a coordinate stays or takes the next step.
        if self.values.get(self.latest + 1) == Some(&value) {
            self.latest += 1;
        } else if self.values.get(self.latest) != Some(&value) {
            let unsigned_zero = value + 0.0;
            self.latest = *self
                .indices
                .entry(unsigned_zero.to_bits())
                .or_insert_with(|| {
                    self.values.push(unsigned_zero);
                    self.values.len() - 1
                });
        }
        self.latest
    }

    /// For each value, its place in ascending order.
    fn ranks(&self) -> Vec<usize> {
        let mut order: Vec<_> = (0..self.values.len()).collect();
        order.sort_unstable_by(|&a, &b| self.values[a].total_cmp(&self.values[b]));
        let mut ranks = vec![0; order.len()];
        for (rank, index) in order.into_iter().enumerate() {
            ranks[index] = rank;
        }
        ranks
    }

    fn into_sorted(mut self) -> Vec<f64> {
        self.values.sort_unstable_by(f64::total_cmp);
        self.values
    }
}

/// Whether values only rise or only fall, as those of an axis do.
pub(super) fn is_monotonic(values: &[f64]) -> bool {
    values.is_sorted_by(|a, b| a < b) || values.is_sorted_by(|a, b| a > b)
}
