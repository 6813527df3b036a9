//! Drives the subdivision within a limit on work.
//!
//! Cells are taken a generation at a time. So the limit leaves the hardest places undecided, not
//! the last ones, and what it leaves does not depend on how threads were scheduled.

use super::Field;
use super::cell::Cell;
use super::probe::{Area, Probe, Scales};
use crate::{Point, parallel};

/// Cells to a task, enough to be worth a thread.
const BATCH: usize = 32;

/// The work after which a cell's parts wait for the next generation.
const DESCENT: u64 = 200;

/// The least that a cell is allowed, however many there are.
const LEAST_ALLOWANCE: u64 = 2_000;

/// The work allowed for one speck. A plain isolated point takes a few hundred examinations.
const SPECK_ALLOWANCE: u64 = 20_000;

/// After this many specks have stayed undecided, the others are not tried.
const MOST_FAILURES: usize = 32;

/// What the search has turned up.
#[derive(Debug, Default)]
pub(super) struct Finds {
    /// Pieces of the curve, which share their ends bit for bit.
    pub arcs: Vec<Vec<Point>>,
    pub points: Vec<Point>,
    pub regions: Vec<Area>,
    pub undecided: Vec<Area>,
    /// Cells for the next generation.
    pub cells: Vec<Cell>,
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
}

pub(super) fn search(field: &dyn Field, scales: &Scales, area: Area, limit: u64) -> Finds {
    let search = Search { field, scales };
    let mut finds = Finds::default();
    let mut probe = Probe::new(field, scales, limit);
    match Cell::outermost(&mut probe, area, &mut finds) {
        Ok(cell) => finds.cells.push(cell),
        Err(_) => finds.undecided.push(area),
    }
    finds.work = probe.work;
    while !finds.cells.is_empty() && finds.work < limit {
        search.generation(&mut finds, limit);
    }
    let unfinished = std::mem::take(&mut finds.cells);
    finds
        .undecided
        .extend(unfinished.iter().map(|cell| cell.area));
    search.specks(&mut finds, limit);
    finds
}

struct Search<'a> {
    field: &'a dyn Field,
    scales: &'a Scales,
}

impl Search<'_> {
    /// Advances every cell. One that needs more than its share of the work tries again next time,
    /// when easier ones have made room.
    fn generation(&self, finds: &mut Finds, limit: u64) {
        let cells = std::mem::take(&mut finds.cells);
        let share = ((limit - finds.work) / cells.len() as u64).max(LEAST_ALLOWANCE);
        let advance = |batch: &[Cell]| {
            let mut all = Finds::default();
            batch
                .iter()
                .for_each(|cell| self.descend(cell, share, &mut all));
            all
        };
        for wave in cells.chunks(64 * BATCH) {
            if finds.work >= limit {
                finds.cells.extend_from_slice(wave);
            } else if wave.len() <= BATCH {
                finds.absorb(advance(wave));
            } else {
                let batches = wave.chunks(BATCH).collect();
                parallel::map(batches, advance)
                    .into_iter()
                    .for_each(|found| finds.absorb(found));
            }
        }
    }

    /// Advances a cell, and then its parts for a while, since they are at hand.
    fn descend(&self, cell: &Cell, allowance: u64, finds: &mut Finds) {
        let mut probe = Probe::new(self.field, self.scales, allowance);
        let waiting = finds.cells.len();
        finds.cells.push(cell.clone());
        while finds.cells.len() > waiting && probe.work < DESCENT {
            let Some(cell) = finds.cells.pop() else { break };
            // A cell adds nothing but undecided stretches until it has succeeded.
            if cell.advance(&mut probe, finds).is_err() {
                finds.cells.push(cell);
            }
        }
        finds.work = finds.work.saturating_add(probe.work);
    }

    fn specks(&self, finds: &mut Finds, limit: u64) {
        let mut failures = 0;
        for batch in std::mem::take(&mut finds.specks).chunks(BATCH) {
            if failures >= MOST_FAILURES || finds.work >= limit {
                finds.undecided.extend(batch.iter().map(|speck| speck.area));
                continue;
            }
            let share = (limit - finds.work) / batch.len() as u64;
            for found in parallel::map(batch.iter().collect(), |speck| self.speck(speck, share)) {
                failures += usize::from(!found.undecided.is_empty());
                finds.absorb(found);
            }
        }
    }

    /// Searches a speck until it proves empty, or gives a tiny component or a point.
    fn speck(&self, speck: &Cell, share: u64) -> Finds {
        let limit = share.min(SPECK_ALLOWANCE.saturating_mul(self.field.cost().max(1)));
        let is_small = self.scales.size(speck.area).iter().all(|&side| side <= 1.0);
        let mut finds = Finds {
            cells: vec![speck.clone()],
            ..Finds::default()
        };
        while !finds.cells.is_empty() && finds.work < limit {
            self.generation(&mut finds, limit);
            // Whatever else lies in so small a cell is rounding error around the point.
            if let Some(&point) = finds.points.first().filter(|_| is_small) {
                return Finds {
                    points: vec![point],
                    work: finds.work,
                    ..Finds::default()
                };
            }
        }
        if finds.cells.is_empty() {
            return finds;
        }
        Finds {
            undecided: vec![speck.area],
            work: finds.work,
            ..Finds::default()
        }
    }
}
