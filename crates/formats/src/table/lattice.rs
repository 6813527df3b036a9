//! Recognises points that fill a rectangular lattice, in any order.

use std::collections::HashMap;

/// Values on a grid with a position for each column and row.
#[derive(Debug)]
pub(super) struct Lattice {
    pub values: Vec<f64>,
    pub x: Vec<f64>,
    pub y: Vec<f64>,
}

impl Lattice {
    /// The grid that `points` form, if every node has exactly one of them. Both axes ascend.
    pub fn detect(points: impl Iterator<Item = [f64; 3]> + Clone, most: usize) -> Option<Self> {
        let (mut x, mut y) = (Axis::default(), Axis::default());
        let mut count = 0;
        for point in points.clone() {
            x.index(point[0]);
            y.index(point[1]);
            count += 1;
            // Scattered points fail here after about the square root of their number.
            if x.values.len() * y.values.len() > most {
                return None;
            }
        }
        let (columns, rows) = (x.values.len(), y.values.len());
        if columns < 2 || rows < 2 || columns * rows != count {
            return None;
        }
        let (column_of, row_of) = (x.ranks(), y.ranks());
        let mut values = vec![f64::NAN; count];
        let mut filled = vec![false; count];
        for point in points {
            let node = row_of[y.index(point[1])] * columns + column_of[x.index(point[0])];
            if std::mem::replace(&mut filled[node], true) {
                return None;
            }
            values[node] = point[2];
        }
        Some(Self {
            values,
            x: x.into_sorted(),
            y: y.into_sorted(),
        })
    }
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
