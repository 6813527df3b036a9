//! Cuts a line where something changes along it.

use crate::Point;
use crate::implicit::probe::Scales;

/// The least distance between samples, in tolerances.
const STEP: f64 = 8.0;

/// About how many samples are taken along all the lines of a region.
const ALLOWANCE: f64 = 50_000.0;

/// How often the gap between two samples that differ is halved.
const HALVINGS: usize = 24;

/// The distance between samples, in tolerances, that some segments can afford.
pub fn step(segments: impl Iterator<Item = [Point; 2]>, scales: &Scales) -> f64 {
    STEP.max(segments.map(|it| scales.extent(&it)).sum::<f64>() / ALLOWANCE)
}

pub fn between([from, to]: [Point; 2], part: f64) -> Point {
    [0, 1].map(|k| from[k] + part * (to[k] - from[k]))
}

/// The parts of a line on which `judge` says one thing. It is given a segment and a part of its
/// length. The ends, where other lines meet, are not asked.
pub fn cut<T: Copy + PartialEq>(
    line: &[Point],
    step: f64,
    scales: &Scales,
    judge: impl Fn([Point; 2], f64) -> T,
) -> Vec<(Vec<Point>, T)> {
    let mut marks = vec![0.0];
    for segment in line.array_windows::<2>() {
        marks.push(marks[marks.len() - 1] + scales.extent(segment));
    }
    let length = marks[marks.len() - 1];
    if length == 0.0 {
        return Vec::new();
    }
    let locate = |at: f64| {
        let end = marks
            .partition_point(|&it| it < at)
            .clamp(1, line.len() - 1);
        (end, (at - marks[end - 1]) / (marks[end] - marks[end - 1]))
    };
    let verdict = |at: f64| {
        let (end, part) = locate(at);
        judge([line[end - 1], line[end]], part)
    };
    let count = (length / step).ceil();
    let sample = |index: u32| (f64::from(index) + 0.473) / count * length;
    let (mut runs, mut run, mut next) = (Vec::new(), vec![line[0]], 1);
    let mut current = verdict(sample(0));
    for index in 1..count as u32 {
        let found = verdict(sample(index));
        if found == current {
            continue;
        }
        let mut gap = [sample(index - 1), sample(index)];
        for _ in 0..HALVINGS {
            let middle = gap[0].midpoint(gap[1]);
            gap[usize::from(verdict(middle) != current)] = middle;
        }
        let (end, part) = locate(gap[1]);
        let point = between([line[end - 1], line[end]], part);
        run.extend(line[next..end].iter().chain([&point]));
        runs.push((std::mem::replace(&mut run, vec![point]), current));
        (next, current) = (end, found);
    }
    run.extend(&line[next..]);
    runs.push((run, current));
    runs
}
