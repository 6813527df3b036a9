//! Rasters as runs of equal values, and the patches that the runs form.

use std::ops::Range;

use super::{Connectivity, Mask};
use crate::Grid;
use crate::paths::span;
use crate::sets::Sets;

/// Pixels of one value, side by side.
#[derive(Debug, Clone, Copy)]
pub(super) struct Run {
    pub start: u32,
    pub end: u32,
    pub value: f64,
}

impl Run {
    /// The value, unless it is one of the background. Only [`Runs::with_background`] has such.
    pub fn value_in_zone(&self) -> Option<f64> {
        self.value.is_finite().then_some(self.value)
    }
}

/// The runs of a raster in row order. Background and missing samples have none.
#[derive(Debug, Default)]
pub(super) struct Runs {
    pub all: Vec<Run>,
    /// Where the runs of each row end.
    ends: Vec<usize>,
    /// Whether they come from a mask, where no two zones share an edge.
    pub of_mask: bool,
}

impl Runs {
    pub fn of_mask(mask: &Mask) -> Self {
        let (mut runs, mut columns) = (Self::default(), Vec::new());
        for row in 0..mask.rows() {
            columns.clear();
            mask.transitions(row, &mut columns);
            let pairs = columns.as_chunks().0.iter();
            runs.all.extend(pairs.map(|&[start, end]| Run {
                start,
                end,
                value: 1.0,
            }));
            runs.ends.push(runs.all.len());
        }
        Self {
            of_mask: true,
            ..runs
        }
    }

    pub fn of_grid(grid: &Grid<'_>) -> Self {
        let mut runs = Self::default();
        for row in 0..grid.rows() {
            let mut last = None;
            for column in 0..grid.columns() {
                let value = grid.value(column, row);
                match (value, runs.all.last_mut()) {
                    (None, _) => {}
                    (_, Some(run)) if value == last => run.end += 1,
                    (Some(value), _) => runs.all.push(Run {
                        start: column as u32,
                        end: column as u32 + 1,
                        value: value + 0.0,
                    }),
                }
                last = value;
            }
            runs.ends.push(runs.all.len());
        }
        runs
    }

    /// Each row with the indices of its runs.
    pub fn rows(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        (0..self.ends.len()).map(|row| (row, span(&self.ends, row)))
    }

    /// The same, with runs of an infinite value in all the gaps of rows of so many `columns`.
    pub fn with_background(&self, columns: usize) -> Self {
        let mut filled = self.emptied();
        for (_, indices) in self.rows() {
            let mut start = 0;
            for run in self.all[indices].iter().map(Some).chain([None]) {
                let (end, value) = (run.map_or(columns as u32, |it| it.start), f64::INFINITY);
                filled
                    .all
                    .extend((start < end).then_some(Run { start, end, value }));
                filled.all.extend(run);
                start = run.map_or(start, |it| it.end);
            }
            filled.ends.push(filled.all.len());
        }
        filled
    }

    /// The same with another value, or none, for the run of each index.
    pub fn with_values(&self, value_of: impl Fn(usize) -> Option<f64>) -> Self {
        let mut changed = self.emptied();
        for (_, indices) in self.rows() {
            let first = changed.all.len();
            for (run, value) in indices.filter_map(|it| Some((self.all[it], value_of(it)?))) {
                match changed.all[first..].last_mut() {
                    Some(last) if last.end == run.start && last.value == value => {
                        last.end = run.end
                    }
                    _ => changed.all.push(Run { value, ..run }),
                }
            }
            changed.ends.push(changed.all.len());
        }
        changed
    }

    fn emptied(&self) -> Self {
        Self {
            of_mask: self.of_mask,
            ..Self::default()
        }
    }

    /// Visits each two runs of neighbouring rows that overlap or come within `reach` of that: the
    /// later row, and the indices of the earlier and the later run.
    #[inline]
    pub fn for_each_pair(&self, reach: u32, mut visit: impl FnMut(usize, usize, usize)) {
        for ((_, mut above), (row, here)) in self.rows().zip(self.rows().skip(1)) {
            for index in here {
                let run = self.all[index];
                while !above.is_empty() && self.all[above.start].end + reach <= run.start {
                    above.start += 1;
                }
                (above.clone())
                    .take_while(|&other| self.all[other].start < run.end + reach)
                    .for_each(|other| visit(row, other, index));
            }
        }
    }

    /// The patch of each run. Patches are numbered in the order of their first pixels.
    pub fn patches(&self, connectivity: Connectivity) -> Vec<u32> {
        let mut sets = Sets::new(self.all.len());
        let reach = u32::from(connectivity == Connectivity::Eight);
        self.for_each_pair(reach, |_, other, index| {
            let (above, run) = (self.all[other], self.all[index]);
            // Holes that meet at a corner are two.
            let shares_edge = || above.start < run.end && run.start < above.end;
            if above.value == run.value && (run.value.is_finite() || shares_edge()) {
                sets.join(other as u32, index as u32);
            }
        });
        sets.numbered()
    }
}

/// The label of the pixels that belong to no patch.
const BACKGROUND: u32 = u32::MAX;

/// The label of the pixels around the raster.
const OUTSIDE: u32 = u32::MAX - 1;

/// A corner between pixels: the one at the lowest column and row of pixel (column, row).
pub(super) type Corner = [usize; 2];

/// The patch of every pixel, with a margin of one pixel all round.
pub(super) struct Labels {
    pub labels: Vec<u32>,
    pub pitch: usize,
}

impl Labels {
    pub fn new(runs: &Runs, patches: &[u32], [columns, rows]: [usize; 2]) -> Self {
        let pitch = columns + 2;
        let mut labels = vec![OUTSIDE; pitch * (rows + 2)];
        for ((_, indices), line) in runs.rows().zip(labels[pitch..].chunks_mut(pitch)) {
            let line = &mut line[1..=columns];
            line.fill(BACKGROUND);
            for index in indices {
                let Run { start, end, .. } = runs.all[index];
                line[start as usize..end as usize].fill(patches[index]);
            }
        }
        Self { labels, pitch }
    }

    pub fn address(&self, column: usize, row: usize) -> usize {
        (row + 1) * self.pitch + column + 1
    }

    /// The labels of the four pixels at a corner, in order round it.
    fn around(&self, [column, row]: Corner) -> [u32; 4] {
        let first = row * self.pitch + column;
        [0, 1, self.pitch + 1, self.pitch].map(|offset| self.labels[first + offset])
    }

    /// How many borders meet at a corner.
    pub fn degree(&self, corner: Corner) -> usize {
        let labels = self.around(corner);
        (0..4).filter(|&k| labels[k] != labels[(k + 1) % 4]).count()
    }

    pub fn is_on_frame(&self, corner: Corner) -> bool {
        self.around(corner).contains(&OUTSIDE)
    }
}
