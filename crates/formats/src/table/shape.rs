//! Tells a list of points from a matrix, where no names do.
//!
//! The columns of a matrix are one quantity at neighbouring places, and those of a list are unlike
//! things. Each [clue](CLUES) looks for one sign of that, in the first rows.

use std::collections::HashSet;

/// As many rows as are looked at.
pub(super) const SAMPLE: usize = 2048;
/// A list of points has no more columns than this: position, normal, colour and a few more.
pub(super) const WIDEST: usize = 16;

/// A sign that the columns are points, or, with a negative weight, a matrix.
struct Clue {
    weight: i32,
    holds: fn(&Sample) -> bool,
}

#[rustfmt::skip]
const CLUES: &[Clue] = &[
    Clue { weight: 8, holds: Sample::starts_with_a_lattice },
    Clue { weight: 8, holds: Sample::starts_with_utm },
    Clue { weight: 2, holds: Sample::starts_with_unlike_columns },
    Clue { weight: 1, holds: Sample::has_several_unlike_neighbours },
    Clue { weight: 2, holds: Sample::has_whole_numbers_after_fractions },
    Clue { weight: 1, holds: Sample::has_a_position_after_a_count },
    Clue { weight: 1, holds: |sample| sample.is_numbered && sample.starts_with_unlike_columns() },
    Clue { weight: 2, holds: |sample| sample.is_numbered && sample.has_text },
    Clue { weight: -4, holds: Sample::neighbours_move_together },
    Clue { weight: -3, holds: Sample::every_column_is_smooth },
    Clue { weight: -2, holds: Sample::columns_step_evenly },
    Clue { weight: -3, holds: Sample::unlike_columns_spread_alike },
    Clue { weight: -2, holds: |sample| sample.columns[..2].iter().any(Column::is_lopsided) },
    Clue { weight: -2, holds: Sample::only_one_column_stands_out },
    Clue { weight: -1, holds: |sample| sample.columns.iter().all(|column| column.is_whole) },
    Clue { weight: -1, holds: |sample| sample.rows() < 2 * sample.columns.len() },
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Matrix,
    /// Nothing speaks for either.
    Open,
    /// Something speaks for points, but not enough.
    Doubtful,
    Points,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub verdict: Verdict,
    /// The first column numbers the points.
    pub is_numbered: bool,
}

impl Shape {
    pub const MATRIX: Self = Self {
        verdict: Verdict::Matrix,
        is_numbered: false,
    };

    /// Weighs the rows that have no gaps, if most have none. `has_text` says that the table has a
    /// column of words too.
    pub fn of_rows(rows: impl Iterator<Item = Vec<f64>>, has_text: bool) -> Self {
        let (whole, gapped): (Vec<_>, Vec<_>) =
            rows.partition(|row| !row.iter().any(|value| value.is_nan()));
        if whole.len() <= gapped.len().max(2) || !(3..=WIDEST).contains(&whole[0].len()) {
            return Self::MATRIX;
        }
        let column = |index: usize| Column::new(whole.iter().map(|row| row[index]).collect());
        let mut columns: Vec<_> = (0..whole[0].len()).map(column).collect();
        let first = &columns[0];
        let is_numbered = columns.len() > 3
            && first.is_whole
            && !are_utm(&first.values, &columns[1].values)
            && !are_utm(&columns[1].values, &first.values)
            && (first.values.is_sorted_by(|a, b| a < b)
                || !columns[1].is_whole
                    && distinct(first.values.iter().map(|v| v.to_bits())) == first.values.len());
        columns.drain(..usize::from(is_numbered));
        let sample = Sample {
            columns,
            is_numbered,
            has_text,
        };
        let weights = CLUES
            .iter()
            .filter(|clue| (clue.holds)(&sample))
            .map(|clue| clue.weight);
        let verdict = match weights.sum::<i32>() {
            ..0 => Verdict::Matrix,
            0 => Verdict::Open,
            1 => Verdict::Doubtful,
            2.. => Verdict::Points,
        };
        Self {
            verdict,
            is_numbered,
        }
    }
}

struct Column {
    values: Vec<f64>,
    /// The span of all but the lowest and the highest tenth.
    low: f64,
    high: f64,
    median: f64,
    is_whole: bool,
}

impl Column {
    fn new(values: Vec<f64>) -> Self {
        let mut sorted = values.clone();
        sorted.sort_unstable_by(f64::total_cmp);
        let tenth = sorted.len() / 10;
        Self {
            low: sorted[tenth],
            high: sorted[sorted.len() - 1 - tenth],
            median: sorted[sorted.len() / 2],
            is_whole: values.iter().all(|value| value.fract() == 0.0),
            values,
        }
    }

    fn spread(&self) -> f64 {
        self.high - self.low
    }

    fn steps(&self) -> impl Iterator<Item = f64> {
        self.values.windows(2).map(|pair| pair[1] - pair[0])
    }

    /// Their ranges lie apart, or one is many times the other. A constant column, as on the edge of
    /// a matrix, is like any.
    fn is_unlike(&self, other: &Self) -> bool {
        let (less, more) = (
            self.spread().min(other.spread()),
            self.spread().max(other.spread()),
        );
        let gap = self.low.max(other.low) - self.high.min(other.high);
        less > 0.0 && (gap > less || more > 5.0 * less)
    }

    /// Most values lie at the low end, as concentrations do and coordinates seldom.
    fn is_lopsided(&self) -> bool {
        8.0 * (self.median - self.low) < self.spread()
    }

    /// From row to row they rise and fall together, or one against the other.
    fn moves_with(&self, other: &Self) -> bool {
        let product =
            |a: &Self, b: &Self| a.steps().zip(b.steps()).map(|(a, b)| a * b).sum::<f64>();
        product(self, other).abs() > 0.7 * product(self, self).sqrt() * product(other, other).sqrt()
    }

    /// In shuffled values a step is about 1.4 times the usual distance from the mean.
    fn is_smooth(&self) -> bool {
        let mean = self.values.iter().sum::<f64>() / self.values.len() as f64;
        let distances: f64 = self.values.iter().map(|value| (value - mean).abs()).sum();
        self.steps().map(f64::abs).sum::<f64>() <= 0.75 * distances
    }
}

/// The columns after any that numbers the rows: three or more.
struct Sample {
    columns: Vec<Column>,
    is_numbered: bool,
    has_text: bool,
}

impl Sample {
    fn rows(&self) -> usize {
        self.columns[0].values.len()
    }

    /// In fewer rows, columns differ by chance.
    fn is_long_enough(&self) -> bool {
        self.rows() >= 5
    }

    fn neighbours(&self) -> impl Iterator<Item = (&Column, &Column)> + Clone {
        self.columns.iter().zip(&self.columns[1..])
    }

    fn starts_with_a_lattice(&self) -> bool {
        is_lattice(&self.columns[0].values, &self.columns[1].values)
    }

    fn starts_with_utm(&self) -> bool {
        let [a, b, z] = [0, 1, 2].map(|index| &self.columns[index]);
        // No height is near a tenth of an easting.
        (are_utm(&a.values, &b.values) || are_utm(&b.values, &a.values)) && z.high.abs() < 2e4
    }

    fn starts_with_unlike_columns(&self) -> bool {
        self.is_long_enough() && self.neighbours().take(2).any(|(a, b)| a.is_unlike(b))
    }

    fn has_several_unlike_neighbours(&self) -> bool {
        self.is_long_enough() && self.neighbours().filter(|(a, b)| a.is_unlike(b)).count() > 1
    }

    /// Codes, classes or colours after a position.
    fn has_whole_numbers_after_fractions(&self) -> bool {
        let (position, rest) = self.columns.split_at(3);
        self.is_long_enough()
            && position.iter().all(|column| !column.is_whole)
            && rest
                .iter()
                .any(|column| column.is_whole && column.spread() > 0.0)
    }

    fn has_a_position_after_a_count(&self) -> bool {
        let has_fractions = self.columns[..2].iter().all(|column| !column.is_whole);
        self.is_numbered && self.columns.len() == 3 && has_fractions
    }

    fn neighbours_move_together(&self) -> bool {
        let varying = self
            .neighbours()
            .filter(|(a, b)| a.spread() > 0.0 && b.spread() > 0.0);
        self.is_long_enough()
            && 2 * varying.clone().filter(|(a, b)| a.moves_with(b)).count() > varying.count()
    }

    fn every_column_is_smooth(&self) -> bool {
        self.columns.iter().all(Column::is_smooth)
    }

    /// As across a slope.
    fn columns_step_evenly(&self) -> bool {
        let steps: Vec<_> = self
            .neighbours()
            .map(|(a, b)| b.low + b.high - a.low - a.high)
            .collect();
        self.is_long_enough()
            && steps
                .windows(2)
                .all(|pair| (0.5..=2.0).contains(&(pair[1] / pair[0])))
    }

    /// As with the same noise on a ridge.
    fn unlike_columns_spread_alike(&self) -> bool {
        let spreads = self.columns.iter().map(Column::spread);
        self.columns.len() > 3
            && self.starts_with_unlike_columns()
            && spreads.clone().fold(0.0, f64::max) < 2.0 * spreads.fold(f64::INFINITY, f64::min)
    }

    /// As an axis beside a matrix does, or a ridge within one.
    fn only_one_column_stands_out(&self) -> bool {
        let are_alike_without = |odd: usize| {
            let rest = self
                .columns
                .iter()
                .enumerate()
                .filter(|pair| pair.0 != odd)
                .map(|pair| pair.1);
            rest.clone().all(|a| rest.clone().all(|b| !a.is_unlike(b)))
        };
        // Among four columns, an odd third one is z.
        self.columns.len() > 3
            && self.starts_with_unlike_columns()
            && (0..3).any(|odd| (odd < 2 || self.columns.len() > 4) && are_alike_without(odd))
    }
}

fn distinct<T: std::hash::Hash + Eq>(items: impl Iterator<Item = T>) -> usize {
    items.collect::<HashSet<_>>().len()
}

/// Whether no position repeats, and they fill most of a lattice, line by line.
pub(super) fn is_lattice(x: &[f64], y: &[f64]) -> bool {
    let bits = |values: &[f64]| {
        values
            .iter()
            .map(|value| value.to_bits())
            .collect::<Vec<_>>()
    };
    let (x, y) = (bits(x), bits(y));
    let [columns, rows] = [&x, &y].map(|values| distinct(values.iter()));
    let stays = |values: &[u64]| {
        2 * values.windows(2).filter(|pair| pair[0] == pair[1]).count() > values.len()
    };
    x.len() >= 9
        && columns.min(rows) >= 2
        && 2 * columns * rows <= 3 * x.len()
        && (stays(&x) || stays(&y))
        && distinct(x.iter().zip(&y)) == x.len()
}

/// Whether these are the sizes of eastings within a zone, and of northings off the equator.
pub(super) fn are_utm(eastings: &[f64], northings: &[f64]) -> bool {
    eastings.iter().all(|value| (1.6e5..8.4e5).contains(value))
        && northings.iter().all(|value| (1e6..=1e7).contains(value))
}
