//! Drops the zones and holes that are too small, before any border is traced.

use super::Connectivity;
use super::frame::{Frame, fractional};
use super::labels::{Run, Runs};
use crate::clean::Sieve;
use crate::smooth::vector::{cross, length, sub};

/// Zones that are this near to a limit, as a share of it, differ from it only by rounding.
const ROUNDING: f64 = 1e-9;

/// A zone, or a connected piece of the background.
#[derive(Debug, Clone, Copy, Default)]
struct Patch {
    /// `None` for the background.
    value: Option<f64>,
    /// Infinite for background that reaches the frame, since that is no hole.
    area: f64,
    perimeter: f64,
    /// The largest patch with which it shares an edge, and for choice a zone.
    neighbour: Option<usize>,
}

/// The `runs` after each speck has taken the value of its largest neighbour.
pub(super) fn sift(
    mut runs: Runs,
    frame: &Frame,
    sieve: Sieve,
    connectivity: Connectivity,
) -> Runs {
    let is_small = |patch: &Patch| {
        let is_short =
            patch.area.is_finite() && patch.perimeter < sieve.min_length * (1.0 - ROUNDING);
        is_short || patch.area < sieve.min_area * (1.0 - ROUNDING)
    };
    let is_mask = runs.of_mask;
    loop {
        let filled = runs.with_background(frame.size[0]);
        let (patch_of_run, patches) = survey(&filled, frame, connectivity);
        // Each speck joins a larger patch, so no two swap their values, and the largest go first.
        let mut order = Vec::from_iter((0..patches.len()).filter(|&it| is_small(&patches[it])));
        let by_area =
            |&a: &usize, &b: &usize| patches[a].area.total_cmp(&patches[b].area).then(a.cmp(&b));
        order.sort_by(|a, b| by_area(b, a));
        let mut values = Vec::from_iter(patches.iter().map(|patch| patch.value));
        for index in order {
            match patches[index].neighbour {
                Some(other) if by_area(&other, &index).is_gt() => values[index] = values[other],
                None if is_mask => values[index] = None,
                _ => {}
            }
        }
        if values
            .iter()
            .zip(&patches)
            .all(|(value, old)| *value == old.value)
        {
            return runs;
        }
        runs = filled.with_values(|run| values[patch_of_run[run] as usize]);
    }
}

/// The patch of each run, and all the patches. `filled` has runs for the background too.
fn survey(filled: &Runs, frame: &Frame, connectivity: Connectivity) -> (Vec<u32>, Vec<Patch>) {
    let (patch_of_run, [columns, rows]) = (filled.patches(connectivity), frame.size);
    let place = |column: u32, row: usize| frame.place(fractional([column as usize, row]));
    let span = |start, end, row| length(sub(place(end, row), place(start, row)));
    let (mut patches, mut contacts) = (Vec::<Patch>::new(), Vec::new());
    for (row, indices) in filled.rows() {
        for index in indices {
            let (run, own) = (filled.all[index], patch_of_run[index] as usize);
            patches.resize(patches.len().max(own + 1), Patch::default());
            let [a, b] = [row, row + 1].map(|row| [place(run.start, row), place(run.end, row)]);
            let sides = [[a[0], a[1]], [a[1], b[1]], [b[1], b[0]], [b[0], a[0]]];
            let patch = &mut patches[own];
            patch.value = run.value_in_zone();
            patch.area += cross(sub(b[1], a[0]), sub(b[0], a[1])).abs() / 2.0;
            patch.perimeter += sides
                .iter()
                .map(|it| length(sub(it[1], it[0])))
                .sum::<f64>();
            let is_on_frame =
                row == 0 || row + 1 == rows || run.start == 0 || run.end as usize == columns;
            if is_on_frame && patch.value.is_none() {
                patch.area = f64::INFINITY;
            }
            if run.start > 0 {
                contacts.push([patch_of_run[index - 1], own as u32]);
            }
        }
    }
    filled.for_each_pair(0, |row, above, below| {
        let [Run { start, end, .. }, other] = [above, below].map(|it| filled.all[it]);
        match [above, below].map(|it| patch_of_run[it]) {
            [own, same] if own == same => {
                let shared = span(start.max(other.start), end.min(other.end), row);
                patches[own as usize].perimeter -= 2.0 * shared;
            }
            pair => contacts.push(pair),
        }
    });
    for [a, b] in contacts.into_iter().map(|pair| pair.map(|it| it as usize)) {
        for (own, other) in [(a, b), (b, a)] {
            let merit = |it: usize| (patches[it].value.is_some(), patches[it].area, it);
            if patches[own]
                .neighbour
                .is_none_or(|known| merit(other) > merit(known))
            {
                patches[own].neighbour = Some(other);
            }
        }
    }
    (patch_of_run, patches)
}
