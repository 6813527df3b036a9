//! The density of many points, from the points in memory to the contours.

use epure_benches::{Random, Target, figure, is_quick, time, wants};
use epure_dataset::Density;
use epure_dataset::epure_iso::{Grid, Levels};

/// Two correlated clouds, whose tails fall off as a normal one's do, or as a `power` of that.
fn cloud(count: usize, power: i32) -> Vec<[f64; 2]> {
    let mut random = Random(20);
    let point = |index: usize| {
        let radius = (-2.0 * (1.0 - random.uniform()).ln()).sqrt().powi(power);
        let (sine, cosine) = (std::f64::consts::TAU * random.uniform()).sin_cos();
        let shift = if index.is_multiple_of(3) { 4.0 } else { 0.0 };
        [
            radius * cosine + shift,
            radius * (0.8 * cosine + 0.6 * sine),
        ]
    };
    (0..count).map(point).collect()
}

fn main() {
    let count = if is_quick() { 100_000 } else { 10_000_000 };
    for (name, power) in [("normal", 1), ("heavy-tailed", 3)] {
        if !wants(name) {
            continue;
        }
        let points = cloud(count, power);
        let seconds = time(|| {
            // The command makes this copy too, from the table.
            let density = Density::new(points.clone()).unwrap();
            let levels = Levels::list(density.levels_enclosing(&[0.9, 0.5]));
            let extent = density.extent();
            let size @ [columns, rows] = density.size_for(extent);
            let grid = Grid::new(density.sample(extent, size), columns, rows).unwrap();
            grid.contours(&levels).unwrap()
        });
        let title = format!("Density of {count} {name} points, with enclosing contours");
        figure(&title, seconds, " s", Target::AtMost(1.0));
    }
}
