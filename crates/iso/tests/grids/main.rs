//! Lines and bands on grids.

mod cases;
mod check;
mod conversions;
mod given;
mod inputs;
mod levels;
mod nesting;
mod properties;
mod stream;

use epure_iso::Grid;

/// A grid from a list of rows, with sample (column, row) at (x, y).
fn grid<const N: usize>(rows: &[[f64; N]]) -> Grid<'static> {
    Grid::new(rows.concat(), N, rows.len()).unwrap()
}

/// A grid of `z(column, row)`.
fn sampled(columns: usize, rows: usize, z: impl Fn(f64, f64) -> f64) -> Grid<'static> {
    let values = (0..columns * rows).map(|k| z((k % columns) as f64, (k / columns) as f64));
    Grid::new(values.collect::<Vec<_>>(), columns, rows).unwrap()
}

/// Rolling ground in whole numbers from 0 to 120.
fn hills(x: f64, y: f64) -> f64 {
    (60.0 + 40.0 * (0.37 * x).sin() * (0.29 * y).cos() + 20.0 * (0.11 * x + 0.53 * y).sin()).round()
}
