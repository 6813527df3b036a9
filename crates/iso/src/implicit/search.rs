//! Drives the subdivision within a limit on work.
//!
//! The window is first cut into plots, and each plot that needs more gets an equal share of the
//! work that is left. So a hard place cannot starve an easy one, and what the limit leaves undecided
//! does not depend on how threads were scheduled.

use std::collections::VecDeque;

use super::Field;
use super::cell::Cell;
use super::probe::{Area, Probe, Scales, Stop};
use crate::{Point, parallel};

/// The largest plot, as a part of the window's area.
const PLOT: f64 = 1.0 / 1024.0;

/// The most work for one step on a cell that is larger than a plot.
const STEP_ALLOWANCE: u64 = 3_000;

/// Hardly any plot can be settled with less work than the first, and most can with the second.
const LEAST_SHARE: u64 = 100;
const FAIR_TRY: u64 = 2_000;

/// The work allowed for one speck. A plain isolated point takes a few hundred examinations.
const SPECK_ALLOWANCE: u64 = 20_000;

/// After this many specks of a plot have stayed undecided, the others are not tried.
const MOST_FAILURES: usize = 2;

/// Cells to a task, enough to be worth a thread.
const BATCH: usize = 16;

/// What the search has turned up.
#[derive(Debug, Default)]
pub(super) struct Finds {
    /// Pieces of the curve. They share their ends bit for bit, unless a side was scanned twice.
    pub arcs: Vec<Vec<Point>>,
    pub points: Vec<Point>,
    pub regions: Vec<Area>,
    pub undecided: Vec<Area>,
    /// Cells that are still to be settled.
    pub cells: VecDeque<Cell>,
    /// Small cells without crossings that may yet hold a zero.
    pub specks: Vec<Cell>,
    pub work: u64,
}

impl Finds {
    pub fn absorb(&mut self, other: Self) {
        self.arcs.extend(other.arcs);
        self.points.extend(other.points);
        self.regions.extend(other.regions);
        self.undecided.extend(other.undecided);
        self.cells.extend(other.cells);
        self.specks.extend(other.specks);
        self.work = self.work.saturating_add(other.work);
    }

    fn is_open(&self) -> bool {
        !self.cells.is_empty() || !self.specks.is_empty()
    }

    fn give_up(&mut self) {
        let open = self.cells.drain(..).chain(self.specks.drain(..));
        self.undecided.extend(open.map(|cell| cell.area));
    }
}

/// What is found for each of the `fields`, whose plots all draw on the same limit.
pub(super) fn search<'a>(
    fields: &[&'a dyn Field],
    scales: &Scales,
    limit: u64,
) -> impl Iterator<Item = (&'a dyn Field, Finds)> {
    let search = |index: usize| Search {
        field: fields[index],
        scales,
    };
    let (mut all, mut plots, mut left) = (Vec::new(), Vec::new(), limit);
    for index in 0..fields.len() {
        let mut finds = Finds::default();
        // Most fields need little, so an early one may take more than its even share.
        let share = left / (fields.len() - index).isqrt() as u64;
        let own = search(index).plots(&mut finds, share);
        plots.extend(own.into_iter().map(|plot| (index, plot)));
        left = left.saturating_sub(finds.work);
        all.push(finds);
    }
    while !plots.is_empty() {
        let count = plots.len() as u64;
        // Too little for all is better spent on a few.
        let stride = match left / count < LEAST_SHARE && left > FAIR_TRY {
            true => count.div_ceil(left / FAIR_TRY),
            false => 1,
        };
        let share = left / count.div_ceil(stride);
        let advance = |((index, mut plot), place): ((usize, Finds), u64)| {
            if place.is_multiple_of(stride) {
                search(index).advance(&mut plot, share);
            }
            (index, plot)
        };
        for (index, mut plot) in parallel::map(plots.drain(..).zip(0..).collect(), advance) {
            let work = std::mem::take(&mut plot.work);
            left = left.saturating_sub(work);
            all[index].work = all[index].work.saturating_add(work);
            match plot.is_open() {
                true => plots.push((index, plot)),
                false => all[index].absorb(plot),
            }
        }
    }
    fields.iter().copied().zip(all)
}

struct Search<'a> {
    field: &'a dyn Field,
    scales: &'a Scales,
}

impl Search<'_> {
    fn examinations(&self, count: u64) -> u64 {
        count.saturating_mul(self.field.cost().max(1))
    }

    /// Settles or divides the large cells, and returns the small ones that this leaves.
    fn plots(&self, all: &mut Finds, limit: u64) -> Vec<Finds> {
        let mut large = vec![Cell::unscanned(self.scales.search_area())];
        let mut plots = Vec::new();
        while !large.is_empty() && all.work < limit {
            let share = (limit - all.work) / (8 * large.len()) as u64;
            let allowance = share.min(self.examinations(STEP_ALLOWANCE));
            let steps = |batch: &[Cell]| {
                let mut finds = Finds::default();
                for cell in batch {
                    let mut probe = Probe::new(self.field, self.scales, allowance);
                    if cell.advance(&mut probe, &mut finds).is_err() {
                        cell.divide_unscanned(self.scales, &mut finds);
                    }
                    finds.work = finds.work.saturating_add(probe.work);
                }
                finds
            };
            let found = parallel::map(large.chunks(BATCH).collect(), steps);
            found.into_iter().for_each(|finds| all.absorb(finds));
            large.clear();
            for cell in all.cells.drain(..) {
                match self.scales.share(cell.area) {
                    [width, height] if width * height > PLOT => large.push(cell),
                    _ => plots.push(Finds {
                        cells: [cell].into(),
                        ..Finds::default()
                    }),
                }
            }
        }
        all.undecided.extend(large.iter().map(|cell| cell.area));
        plots.extend(all.specks.drain(..).map(|speck| Finds {
            specks: vec![speck],
            ..Finds::default()
        }));
        plots
    }

    /// Spends up to `share` on a plot: on its cells, the larger first, and then on its specks.
    fn advance(&self, plot: &mut Finds, share: u64) {
        if share < self.examinations(4) {
            return plot.give_up();
        }
        let mut probe = Probe::new(self.field, self.scales, share);
        while let Some(cell) = plot.cells.pop_front() {
            // A cell adds nothing until it has succeeded.
            match cell.advance(&mut probe, plot) {
                Ok(()) => {}
                Err(Stop::Crowded) => cell.divide_unscanned(self.scales, plot),
                Err(Stop::Exhausted) => {
                    plot.cells.push_front(cell);
                    break;
                }
            }
        }
        plot.work = probe.work;
        let (allowance, mut failures) = (self.examinations(SPECK_ALLOWANCE), 0);
        while plot.work < share
            && let Some(speck) = plot.specks.pop()
        {
            let found = self.speck(&speck, allowance.min(share - plot.work));
            if found.undecided.is_empty() || plot.work.saturating_add(found.work) < share {
                failures += found.undecided.len();
                plot.absorb(found);
            } else {
                plot.work = share;
                plot.specks.push(speck);
            }
            if failures == MOST_FAILURES {
                plot.give_up();
            }
        }
    }

    /// Searches a speck until it proves empty, or gives a tiny component or a point.
    fn speck(&self, speck: &Cell, allowance: u64) -> Finds {
        let is_small = self.scales.size(speck.area).iter().all(|&side| side <= 1.0);
        let mut probe = Probe::new(self.field, self.scales, allowance);
        let mut finds = Finds::default();
        finds.cells.push_back(speck.clone());
        // Deepest first, since one point settles a small speck.
        while let Some(cell) = finds.cells.pop_back() {
            if cell.advance(&mut probe, &mut finds).is_err() {
                finds = Finds::default();
                finds.undecided.push(speck.area);
            } else if let Some(&point) = finds.points.first().filter(|_| is_small) {
                // Whatever else lies in so small a cell is rounding error around the point.
                finds = Finds::default();
                finds.points.push(point);
            }
        }
        finds.work = probe.work;
        finds
    }
}
