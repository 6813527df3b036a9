//! Chooses the heights of scanlines, and cuts each into cells that index what lies along it.

use std::ops::Range;

use crate::Point;
use crate::ruler::nearest_up_to;

/// The heights above the first number, up to and including the second.
pub(super) type Heights = [f64; 2];

/// The heights at which a line passes through a ring.
#[inline]
pub(super) fn heights(ring: &[Point]) -> Heights {
    ring.iter().fold(
        [f64::INFINITY, f64::NEG_INFINITY],
        |[low, high], &[_, y]| {
            [
                if y < low { y } else { low },
                if y > high { y } else { high },
            ]
        },
    )
}

/// Close to the fewest heights such that each span holds one, ascending.
pub(super) fn stabbing_lines(spans: &[Heights], [bottom, top]: [f64; 2]) -> Vec<f64> {
    // Spans with nearly the same top are replaced by what they share, which leaves few to sort.
    const ALL: Heights = [f64::NEG_INFINITY, f64::INFINITY];
    let last = spans.len() / 8;
    let scale = last as f64 / (top - bottom);
    let mut shared = vec![ALL; last + 1];
    for &[low, high] in spans.iter().filter(|[low, high]| low < high) {
        let slot = &mut shared[nearest_up_to((high - bottom) * scale, last as f64)];
        let both = [slot[0].max(low), slot[1].min(high)];
        if both[0] < both[1] {
            *slot = both;
        } else {
            shared.push([low, high]);
        }
    }
    shared.retain(|&span| span != ALL);
    shared.sort_unstable_by(|a, b| a[1].total_cmp(&b[1]));
    let mut lines = Vec::new();
    for [low, high] in shared {
        if lines.last().is_none_or(|&line| line <= low) {
            lines.push(high);
        }
    }
    lines
}

/// Equal cells along each line, numbered line after line.
pub(super) struct Cells {
    lines: Vec<LineCells>,
    left: f64,
}

/// The cells of one line.
struct LineCells {
    first: usize,
    /// Counted from `first`.
    last: f64,
    per_unit: f64,
}

impl Cells {
    /// With a few cells for each of the items on a line, so that most hold one at most.
    pub fn new(counts: &[usize], [left, right]: [f64; 2]) -> Self {
        let mut end = 0;
        let row = |count: &usize| {
            let (first, last) = (end, 3 * count);
            end += last + 1;
            LineCells {
                first,
                last: last as f64,
                per_unit: (last as f64 / (right - left)).min(f64::MAX),
            }
        };
        Self {
            lines: counts.iter().map(row).collect(),
            left,
        }
    }

    pub fn len(&self) -> usize {
        let last = self.lines.len().checked_sub(1);
        last.map_or(0, |line| self.along(line).end)
    }

    pub fn along(&self, line: usize) -> Range<usize> {
        let LineCells { first, last, .. } = self.lines[line];
        first..first + last as usize + 1
    }

    /// Never falls as `x` rises.
    #[inline]
    pub fn of(&self, line: usize, x: f64) -> usize {
        let row = &self.lines[line];
        row.first + nearest_up_to((x - self.left) * row.per_unit, row.last)
    }
}
