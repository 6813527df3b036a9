//! Lines and bands on grids, against contourpy. Both are given the same `f64` samples.

use epure_benches::{
    Array, Target, compare, figure, in_turn, is_quick, on_threads, peer, time, wants,
};
use epure_iso::{Contours, Grid, Levels, LineStream};

struct Workload {
    name: &'static str,
    /// With an offset of 0.5. Without one there are 20 evenly spaced levels.
    interval: Option<f64>,
    /// The promised ratios to contourpy, for lines and for bands.
    floors: [f64; 2],
}

const WORKLOADS: [Workload; 4] = [
    Workload {
        name: "terrain",
        interval: Some(10.0),
        floors: [16.0, 10.0],
    },
    Workload {
        name: "srtm",
        interval: Some(20.0),
        floors: [28.0, 20.0],
    },
    Workload {
        name: "smooth",
        interval: None,
        floors: [80.0, 60.0],
    },
    Workload {
        name: "noise",
        interval: None,
        floors: [3.5, 2.2],
    },
];

fn main() {
    for workload in WORKLOADS.iter().filter(|workload| wants(workload.name)) {
        if let Some(array) = Array::workload(workload.name) {
            measure(workload, &array);
        }
    }
    if wants("peaks") {
        let many = if is_quick() { 100_000 } else { 1_000_000 };
        let title = format!(
            "Bands, time for {many} separate peaks over that for {}",
            many / 10
        );
        figure(
            &title,
            peaks(many) / peaks(many / 10),
            "x",
            Target::AtMost(15.0),
        );
    }
}

fn contours(grid: &Grid<'_>, levels: &Levels) -> Contours {
    grid.contours(levels)
        .expect("the workload is within the limits")
}

fn alone<T>(work: impl Fn() -> T + Sync) -> f64 {
    on_threads(1, || time(&work))
}

fn measure(workload: &Workload, array: &Array) {
    let Workload {
        name,
        interval,
        floors,
    } = *workload;
    let grid = Grid::new(&array.values, array.columns, array.rows).expect("it is a grid");
    let [min, max] = grid.range().expect("it has values");
    let (levels, rule) = match interval {
        Some(interval) => (
            Levels::interval(interval).with_offset(0.5),
            format!("interval {interval}"),
        ),
        None => (
            Levels::list((1..=20).map(|k| min + (max - min) * f64::from(k) / 21.0)),
            "20 levels".into(),
        ),
    };

    lines(
        &format!("Lines, `{name}`, {rule}"),
        array,
        &grid,
        &levels,
        floors[0],
    );
    bands(
        &format!("Bands, `{name}`, {rule}"),
        array,
        &grid,
        &levels,
        floors[1],
    );
    if name == "srtm" {
        let middle = Levels::list([((min + max) / 2.0).floor() + 0.5]);
        lines("Lines, `srtm`, one level", array, &grid, &middle, 2.0);
    }
    let plain = || alone(|| contours(&grid, &levels));
    if let Some(interval) = interval {
        let [tied, one] = in_turn(
            || alone(|| contours(&grid, &Levels::interval(interval))),
            plain,
        );
        let title = format!("Lines, `{name}`, time with ties (offset 0) over that without");
        figure(&title, tied / one, "x", Target::AtMost(1.3));
    }
    let [one, two] = in_turn(plain, || {
        on_threads(2, || time(|| contours(&grid, &levels)))
    });
    let title = format!("Lines, `{name}`, speed on two threads over that on one");
    figure(&title, one / two, "x", Target::AtLeast(1.6));
    let [streamed, one] = in_turn(|| alone(|| stream(array, &levels)), plain);
    let title = format!("Lines, `{name}`, time streamed over that in memory");
    figure(&title, streamed / one, "x", Target::AtMost(1.3));
}

fn contourpy(function: &str, array: &Array, found: &Contours, count: usize) -> f64 {
    let levels: Vec<String> = found.levels().iter().map(f64::to_string).collect();
    let theirs = peer(
        "grids",
        function,
        &[&array.path.display(), &levels.join(",")],
    );
    assert_eq!(
        theirs.output,
        count.to_string(),
        "contourpy found a different number"
    );
    theirs.seconds
}

fn lines(title: &str, array: &Array, grid: &Grid<'_>, levels: &Levels, floor: f64) {
    let found = contours(grid, levels);
    let [ours, theirs] = in_turn(
        || alone(|| contours(grid, levels)),
        || contourpy("lines", array, &found, found.lines().len()),
    );
    compare(title, ours, "contourpy", theirs, Some(floor));
}

fn bands(title: &str, array: &Array, grid: &Grid<'_>, levels: &Levels, floor: f64) {
    let found = contours(grid, levels);
    let polygons = found.bands().polygons().len();
    let [ours, theirs] = in_turn(
        || alone(|| contours(grid, levels).bands()),
        || contourpy("bands", array, &found, polygons),
    );
    compare(title, ours, "contourpy", theirs, Some(floor));
}

fn stream(array: &Array, levels: &Levels) -> usize {
    let mut stream = LineStream::new(array.columns, array.rows, levels).expect("it is a grid");
    let batches = array.values.chunks(256 * array.columns);
    batches
        .map(|rows| stream.push(rows).expect("they are whole rows").len())
        .sum()
}

/// The time to fill a grid of about `count` peaks, each a hole in the lower band. A wall parts
/// that band in two, so that each hole has to find its own exterior.
fn peaks(count: usize) -> f64 {
    let side = 2 * count.isqrt() + 1;
    let height = |column: usize, row: usize| match (column % 2, row % 2) {
        _ if column == side / 4 * 2 => 1.0,
        (1, 1) => 1.0 + ((column * 31 + row * 17) % 101) as f64 / 100.0,
        _ => 0.0,
    };
    let values: Vec<f64> = (0..side * side)
        .map(|k| height(k % side, k / side))
        .collect();
    let grid = Grid::new(&values, side, side).expect("it is a grid");
    alone(|| contours(&grid, &Levels::list([0.5])).bands())
}
