//! Whether the first row and column of a table of numbers are values, axes, or mere numbering.

use super::Table;
use super::lattice::is_monotonic;
use super::shape::{SAMPLE, Shape, Verdict, WIDEST};
use crate::note::Note;

/// A margin is no part of the surface if the step from it is this many times any other.
const LEAP: f64 = 4.0;
/// As many rows or columns as show the size of the other steps.
const DEPTH: usize = 50;

impl Table {
    /// Whether x runs along the top and y down the side.
    ///
    /// A corner without a number shows it. So does one that holds 0 or the count of columns, as
    /// MATLAB and gnuplot users write, if the axes step evenly and the values do not, or if the
    /// axes stand apart from the values.
    pub(super) fn has_axes(&self) -> bool {
        let (corner, end) = (self.corner(), self.filled_width());
        let could_be_corner = corner.is_nan() || corner == 0.0 || corner == (end - 1) as f64;
        if self.columns.have_names()
            || self.numbering.is_some()
            || !could_be_corner
            || end < 3
            || self.body.lines.len() < 3
        {
            return false;
        }
        let is_labelled = self.body.words[0].line == self.body.lines[0] as usize;
        if is_labelled && self.body.words[0].count == 1 {
            return true;
        }
        let [x, y] = self.axes();
        let second_row = &self.body.values[self.body.width..][1..end];
        let is_evident = || {
            let leaps = [self.top_leaps(1), self.side_leaps()];
            is_even(&x) && is_even(&y) && (!is_monotonic(second_row) || leaps.contains(&true))
                || end > 3 && leaps == [true; 2]
        };
        let is_axis = |values: &[f64]| {
            let known: Vec<_> = values
                .iter()
                .copied()
                .filter(|value| !value.is_nan())
                .collect();
            (known.len() == values.len() || known.len() >= 3) && is_monotonic(&known)
        };
        is_axis(&x) && is_axis(&y) && (corner.is_nan() || is_evident())
    }

    /// Takes off a first row that only numbers the columns, as pandas writes it.
    pub(super) fn drop_numbering(&mut self) {
        let end = self.filled_width();
        if self.columns.have_names() || end < 2 || self.body.lines.len() < 3 {
            return;
        }
        let has_index = self.corner().is_nan();
        let top = self.body.values[usize::from(has_index)..end].to_vec();
        let counts_from = |first: usize| {
            (first..)
                .zip(&top)
                .all(|(count, &value)| value == count as f64)
        };
        let is_numbering = if has_index {
            // With the rows numbered too, they are the axes of a matrix, unless the rest is points.
            counts_from(0) && self.has_axes() && self.holds_points_below(1)
        } else if counts_from(0) {
            let below = || self.body.rows().skip(1).take(DEPTH);
            let second = &self.body.values[self.body.width..][..end];
            let is_rough = !second.is_sorted() && !second.is_sorted_by(|a, b| a >= b);
            let has_fractions =
                (0..end).all(|column| below().any(|row| row[column].fract() != 0.0));
            !self.has_axes()
                && (end > 3 && self.top_leaps(0)
                    || (is_rough || end < 4) && (has_fractions || end > 5)
                    || self.holds_points_below(0))
        } else {
            counts_from(1) && end > 3 && self.top_leaps(0)
        };
        if is_numbering {
            let line = self.body.lines[0];
            self.body.remove_first_row();
            self.columns.has_index = has_index;
            let text = format!(
                "took the numbers {} to {} on line {line} for a header",
                top[0],
                top[top.len() - 1]
            );
            self.numbering = Some((
                top,
                line,
                Note::new("numbered-header", text).with_fact("line", line),
            ));
        }
    }

    /// Whether the rows below the first, from a column on, are evidently points.
    fn holds_points_below(&self, first_column: usize) -> bool {
        let (rows, end) = (self.body.rows().skip(1).take(SAMPLE), self.filled_width());
        end <= WIDEST
            && Shape::of_rows(rows.map(|row| row[first_column..end].to_vec()), false).verdict
                == Verdict::Points
    }

    /// Whether the first row, from a column on, stands apart from those below.
    fn top_leaps(&self, first_column: usize) -> bool {
        let (body, end) = (&self.body, self.filled_width());
        leaps(body.lines.len(), |row| {
            body.values[row * body.width..][first_column..end].to_vec()
        })
    }

    fn side_leaps(&self) -> bool {
        leaps(self.filled_width(), |column| {
            self.body.column(column).skip(1).take(DEPTH).collect()
        })
    }

    pub(super) fn corner(&self) -> f64 {
        self.body.values.first().copied().unwrap_or(f64::NAN)
    }

    pub(super) fn axes(&self) -> [Vec<f64>; 2] {
        [
            self.body.values[1..self.filled_width()].to_vec(),
            self.body.column(0).skip(1).collect(),
        ]
    }

    /// The width without the empty columns that trailing separators make.
    pub(super) fn filled_width(&self) -> usize {
        self.body.filled.max(1)
    }
}

/// Whether the step from the first of `count` lines of values to the second dwarfs the others.
fn leaps(count: usize, line: impl Fn(usize) -> Vec<f64>) -> bool {
    let step = |index: usize| {
        let differences = line(index)
            .into_iter()
            .zip(line(index + 1))
            .map(|(a, b)| (a - b).abs());
        differences
            .filter(|difference| !difference.is_nan())
            .sum::<f64>()
    };
    count > 2 && step(0) > LEAP * (1..count.min(DEPTH) - 1).map(step).fold(0.0, f64::max)
}

fn is_even(values: &[f64]) -> bool {
    let [first, second, _, ..] = values else {
        return false;
    };
    let step = second - first;
    values
        .windows(2)
        .all(|pair| (pair[1] - pair[0] - step).abs() <= 0.01 * step.abs())
}
