//! Puts what was found into its final form.

use super::mask::Mask;
use super::probe::{Area, Scales, centre};
use crate::{Lines, Point, exact};

/// Boxes nearer each other than this part of the window are reported as one.
const GAP: f64 = 0.02;

/// A tiny component is traced with more vertices than this. A tiny ring with fewer is a leftover
/// of chords around a singular point.
const FEWEST: usize = 10;

/// The branches within the window from left to right, and then the points that are on none.
pub(super) fn lines(
    mut branches: Vec<Vec<Point>>,
    mut points: Vec<Point>,
    undecided: &Mask,
    scales: &Scales,
) -> Lines {
    branches.retain_mut(|branch| {
        branch
            .iter_mut()
            .for_each(|point| *point = scales.clamp(*point));
        branch.dedup();
        let is_ring = branch.len() > FEWEST && branch.first() == branch.last();
        let is_line = is_ring || scales.extent(branch) > 0.5;
        if !is_line {
            points.push(branch[branch.len() / 2]);
        }
        is_line
    });
    points.retain(|&point| !undecided.covers(point));
    branches.sort_by(|a, b| order(&a[0], &b[0]));
    let mut lines = Lines::default();
    for branch in &branches {
        let is_closed = branch.first() == branch.last();
        lines.push(0.0, branch, is_closed && !exact::is_anticlockwise(branch));
    }
    for point in isolated(points, &branches, scales) {
        lines.push(0.0, &[point], false);
    }
    lines
}

fn order(a: &Point, b: &Point) -> std::cmp::Ordering {
    a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
}

/// Whatever an undecided speck on a branch holds is drawn already, to the tolerance.
pub(super) fn drop_drawn_specks(
    undecided: &mut Vec<Area>,
    branches: &[Vec<Point>],
    scales: &Scales,
) {
    let specks = undecided.extract_if(.., |&mut area| scales.size(area).iter().all(|&it| it < 0.5));
    let apart = isolated(specks.map(centre).collect(), branches, scales).into_iter();
    undecided
        .extend(apart.map(|it| {
            [0, 1].map(|k| [it[k] - 2.0 * scales.unit[k], it[k] + 2.0 * scales.unit[k]])
        }));
}

/// The points that are more than the tolerance from every branch and every earlier point.
fn isolated(mut points: Vec<Point>, branches: &[Vec<Point>], scales: &Scales) -> Vec<Point> {
    points
        .iter_mut()
        .for_each(|point| *point = scales.clamp(*point));
    points.sort_by(order);
    let near = |[a, b]: [Point; 2]| {
        let first = points.partition_point(|point| point[0] < a[0].min(b[0]) - scales.unit[0]);
        let end = points.partition_point(|point| point[0] <= a[0].max(b[0]) + scales.unit[0]);
        let points = &points;
        (first..end).filter(move |&index| scales.distance(points[index], [a, b]) <= 1.0)
    };
    let mut is_covered = vec![false; points.len()];
    for segment in branches.iter().flat_map(|branch| branch.windows(2)) {
        near([segment[0], segment[1]]).for_each(|index| is_covered[index] = true);
    }
    let mut kept = Vec::new();
    for (index, &point) in points.iter().enumerate() {
        if !is_covered[index] {
            kept.push(point);
            near([point; 2]).for_each(|index| is_covered[index] = true);
        }
    }
    kept
}

/// The lowest and highest corners of a few boxes that hold all the `areas`.
pub(super) fn clusters(areas: &[Area], scales: &Scales) -> Vec<[Point; 2]> {
    let gap = scales.window.map(|[low, high]| GAP * (high - low));
    let are_near = |a: &Area, b: &Area| {
        (0..2).all(|k| a[k][0] <= b[k][1] + gap[k] && b[k][0] <= a[k][1] + gap[k])
    };
    let mut clusters: Vec<Area> = Vec::new();
    for &area in areas {
        let mut merged = area;
        while let Some(index) = clusters.iter().rposition(|other| are_near(&merged, other)) {
            let other = clusters.swap_remove(index);
            merged = [0, 1].map(|k| [merged[k][0].min(other[k][0]), merged[k][1].max(other[k][1])]);
        }
        clusters.push(merged);
    }
    let corners = |area: Area| {
        // A stretch of a line stands for the strip around it.
        let [x, y] = [0, 1].map(|k| match area[k] {
            [low, high] if low == high => [low - scales.unit[k], high + scales.unit[k]],
            range => range,
        });
        [0, 1].map(|end| scales.clamp([x[end], y[end]]))
    };
    let mut boxes: Vec<_> = clusters.into_iter().map(corners).collect();
    boxes.sort_by(|a, b| order(&a[0], &b[0]));
    boxes
}
