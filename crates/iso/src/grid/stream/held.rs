//! Complete lines with delicate vertices, which wait until all that is near those is complete.

use std::collections::{BTreeMap, BTreeSet};

use crate::grid::kernel::Kernel;
use crate::rim::{Rim, RimEdge};
use crate::{Contours, Lines, Point, Warning, weld};

#[derive(Debug)]
pub(super) struct Held {
    pub level: f64,
    /// Its place among the lines of its level in memory, on which the mending depends.
    pub key: u64,
    pub points: Vec<Point>,
    /// Indices in `points`.
    pub delicate: Vec<usize>,
    /// The strips that those lie in.
    pub strips: Vec<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Waiting {
    lines: Vec<Held>,
    /// The outline in each strip that a delicate vertex may yet be next to.
    rims: BTreeMap<usize, Vec<RimEdge>>,
    pub warnings: Vec<Warning>,
}

fn is_next_to(strips: &BTreeSet<usize>, strip: usize) -> bool {
    strips
        .range(strip.saturating_sub(1)..=strip + 1)
        .next()
        .is_some()
}

impl Waiting {
    pub fn hold(&mut self, line: Held) {
        self.lines.push(line);
    }

    pub fn keep_rim(&mut self, strip: usize, edges: Vec<RimEdge>) {
        self.rims.insert(strip, edges);
    }

    /// Mends the lines that nothing in the `busy` strips can affect, and adds them to `out`.
    pub fn release(&mut self, kernel: &Kernel<'_>, busy: Vec<usize>, out: &mut Lines) {
        let mut busy = BTreeSet::from_iter(busy);
        let mut free = std::mem::take(&mut self.lines);
        loop {
            let before = self.lines.len();
            self.lines.extend(free.extract_if(.., |line| {
                line.strips.iter().any(|&strip| is_next_to(&busy, strip))
            }));
            if self.lines.len() == before {
                break;
            }
            busy.extend(self.lines[before..].iter().flat_map(|line| &line.strips));
        }
        // An outline that meets itself may make lines of its own.
        if !free.is_empty() || kernel.lattice.has_delicate_outline() {
            self.mend(kernel, free)
                .iter()
                .for_each(|line| out.push(line.level(), line.points(), line.is_depression()));
        }
        self.rims.retain(|&strip, _| is_next_to(&busy, strip));
    }

    fn mend(&mut self, kernel: &Kernel<'_>, mut held: Vec<Held>) -> Lines {
        held.sort_by(|a, b| a.level.total_cmp(&b.level).then(a.key.cmp(&b.key)));
        let (mut lines, mut delicate) = (Lines::default(), Vec::new());
        for line in held {
            delicate.extend(
                line.delicate
                    .iter()
                    .map(|index| lines.points().len() + index),
            );
            lines.push(line.level, &line.points, false);
        }
        let rim = Rim::new(self.rims.values().flatten(), kernel.scale);
        let contours = Contours::new(kernel.scale.clone(), lines, rim, Vec::new());
        let mut mended = weld::weld(contours, delicate, kernel.lattice.unit);
        self.warnings.append(&mut mended.warnings);
        mended.into_lines()
    }
}
