//! Refining a grid whose values wrap round, by way of their sines and cosines.

use std::f64::consts::TAU;

use crate::levels::{check_period, into_turn};
use crate::periodic::Phases;
use crate::{Error, Grid, Placement};

/// The samples of the finer grid, given how to `refine` ordinary values into so many `pieces`.
pub(super) fn refine(
    grid: &Grid<'_>,
    period: f64,
    pieces: usize,
    refine: impl Fn(&Grid<'_>) -> Vec<f64>,
) -> Result<Vec<f64>, Error> {
    check_period(period)?;
    let (columns, phases) = (grid.columns(), Phases::new(grid.values(), period));
    let refined = |values: &[f64]| Ok::<_, Error>(refine(&spaced_like(grid, values)?));
    let values = &phases.values;
    let wraps = |a: usize, b: usize| (values[a] - values[b]).abs() > period / 2.0;
    let wraps_back =
        |k| (k % columns > 0 && wraps(k - 1, k)) || (k >= columns && wraps(k - columns, k));
    if !(0..values.len()).any(wraps_back) {
        return refined(values);
    }
    let parts = values.iter().map(|z| (z / period * TAU).sin_cos());
    let (sines, cosines): (Vec<f64>, Vec<f64>) = parts.unzip();
    let (mut fine, fine_cosines) = (refined(&sines)?, refined(&cosines)?);
    let width = (columns - 1) * pieces + 1;
    for (node, (sine, cosine)) in fine.iter_mut().zip(fine_cosines).enumerate() {
        // Measuring from a corner of the cell keeps samples and flats bit for bit.
        let [xs, ys] = [node % width, node / width].map(|k| [k / pieces, k.div_ceil(pieces)]);
        let corners = ys.map(|y| xs.map(|x| y * columns + x));
        let known = corners
            .as_flattened()
            .iter()
            .find(|&&k| !values[k].is_nan());
        *sine = known.map_or(f64::NAN, |&k| {
            let aside = *sine * cosines[k] - cosine * sines[k];
            let angle = aside.atan2(cosine * cosines[k] + *sine * sines[k]);
            into_turn(values[k] + angle / TAU * period, phases.start, period)
        });
    }
    Ok(fine)
}

/// A grid of other values, with the same spacing where that is uneven.
fn spaced_like<'a>(grid: &Grid<'_>, values: &'a [f64]) -> Result<Grid<'a>, Error> {
    let plain = Grid::new(values, grid.columns(), grid.rows())?;
    match super::bicubic::axes(grid) {
        Some([x, y]) if matches!(grid.placement(), Placement::Axes { .. }) => {
            plain.with_placement(Placement::axes(x, y))
        }
        _ => Ok(plain),
    }
}
