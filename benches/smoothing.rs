//! Smoothing and simplifying: their time on `srtm`, and how it grows with the input.

use epure_benches::{Array, Target, figure, is_quick, on_threads, time, wants};
use epure_iso::smooth::{Bicubic, Simplify, Spline};
use epure_iso::{Grid, Levels};

/// Gives the number of vertices.
type Method = fn(&Grid<'_>, &Levels) -> usize;

/// Each way of smoothing, timed together with the contouring that it needs.
const METHODS: [(&str, Method); 4] = [
    ("Splines", |grid, levels| {
        let curves = Spline::new()
            .apply(&grid.contours(levels).unwrap())
            .unwrap();
        curves.get().lines().points().len()
    }),
    ("Bicubic surface", |grid, levels| {
        let fine = Bicubic::new().apply(grid).unwrap();
        fine.contours(levels).unwrap().lines().points().len()
    }),
    ("Simplifying by half a cell", |grid, levels| {
        simplified(grid, levels, 0.5)
    }),
    ("Simplifying by 20 cells", |grid, levels| {
        simplified(grid, levels, 20.0)
    }),
];

fn simplified(grid: &Grid<'_>, levels: &Levels, tolerance: f64) -> usize {
    let thinned = Simplify::new(tolerance).apply(&grid.contours(levels).unwrap());
    thinned.unwrap().lines().points().len()
}

fn main() {
    if wants("srtm")
        && let Some(srtm) = Array::workload("srtm")
    {
        let grid = Grid::new(&srtm.values, srtm.columns, srtm.rows).unwrap();
        let levels = Levels::interval(20.0).with_offset(0.5);
        for (name, method) in METHODS {
            let seconds = on_threads(1, || time(|| method(&grid, &levels)));
            figure(
                &format!("{name}, `srtm`, with contouring"),
                seconds,
                " s",
                Target::AtMost(3.0),
            );
        }
    }
    if wants("terrain")
        && let Some(terrain) = Array::workload("terrain")
    {
        let grid = Grid::new(&terrain.values, terrain.columns, terrain.rows).unwrap();
        let side = if is_quick() { 100.0 } else { 400.0 };
        let corners =
            [side, 3.0 * side].map(|side| grid.view().window([1.0, side], [1.0, side]).unwrap());
        let levels = Levels::interval(20.0).with_offset(0.5);
        let [few, many] = corners
            .each_ref()
            .map(|grid| grid.contours(&levels).unwrap().lines().points().len());
        for (name, method) in METHODS {
            let [small, large] = corners
                .each_ref()
                .map(|grid| on_threads(1, || time(|| method(grid, &levels))));
            let growth = (large / many as f64) / (small / few as f64);
            let title = format!("{name}, time a vertex on 9 times as much of `terrain`");
            figure(&title, growth, "x", Target::AtMost(2.0));
        }
    }
}
