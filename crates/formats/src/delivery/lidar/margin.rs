//! How far beyond a window the points must be kept, for its triangles to be those of the whole cloud.
//!
//! The circle round a Delaunay triangle is empty. One that reaches from the window to beyond the
//! margin covers a square a third as wide as the margin, so if no such square is empty there is none.

use super::super::Vertex;
use super::file::Ranges;

/// The first margin is this many times the mean distance between points of all classes.
const SPACINGS: f64 = 100.0;

/// It is at least this share of the window, which bounds the number of squares.
const SHARE: f64 = 0.05;

/// Squares to the width of the margin.
const SQUARES: f64 = 3.0;

/// The margins to try in turn, for `count` points on an `area`.
pub(super) fn widths(window: Ranges, area: f64, count: u64) -> [f64; 3] {
    let side = (window[0][1] - window[0][0]).max(window[1][1] - window[1][0]);
    let first = (SPACINGS * (area / count as f64).sqrt()).max(SHARE * side);
    [first, 4.0 * first, 16.0 * first]
}

pub(super) fn widened(ranges: Ranges, margin: f64) -> Ranges {
    ranges.map(|[low, high]| [low - margin, high + margin])
}

pub(super) fn holds(ranges: Ranges, [x, y, _]: Vertex) -> bool {
    meet(ranges, [[x, x], [y, y]])
}

pub(super) fn meet(a: Ranges, b: Ranges) -> bool {
    (0..2).all(|k| a[k][0] <= b[k][1] && b[k][0] <= a[k][1])
}

fn is_within(inner: Ranges, outer: Ranges) -> bool {
    (0..2).all(|k| outer[k][0] <= inner[k][0] && inner[k][1] <= outer[k][1])
}

/// Whether the `points` leave no square of the margin empty, as far as the `cloud` reaches.
pub(super) fn is_wide_enough(
    points: &[Vertex],
    window: Ranges,
    margin: f64,
    cloud: Ranges,
) -> bool {
    let (outer, side) = (widened(window, margin), margin / SQUARES);
    if is_within(cloud, outer) || !side.is_normal() {
        return true;
    }
    let place = |k: usize, at: f64| (((at - outer[k][0]) / side) as usize).min(99);
    let mut is_filled = [[false; 100]; 100];
    for &[x, y, _] in points {
        is_filled[place(0, x)][place(1, y)] = true;
    }
    let range =
        |k: usize, place: usize| [place, place + 1].map(|it| outer[k][0] + it as f64 * side);
    let mut squares = (0..100).flat_map(|column| (0..100).map(move |row| (column, row)));
    squares.all(|(column, row)| {
        let square = [range(0, column), range(1, row)];
        let counts = is_within(square, widened(outer, side / 100.0)) && is_within(square, cloud);
        is_filled[column][row] || !counts || is_within(square, window)
    })
}
