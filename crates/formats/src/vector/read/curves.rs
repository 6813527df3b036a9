//! Arcs and splines as lines.

use std::f64::consts::TAU;

use super::features::Vertex;

/// The angle that one chord of an arc spans at most.
const STEP: f64 = TAU / 180.0;

/// The chords between two knots of a spline.
const CHORDS: usize = 16;

/// The angles from `start` through `sweep`, with both ends.
pub(super) fn angles(start: f64, sweep: f64) -> impl Iterator<Item = f64> {
    let steps = (sweep.abs().min(TAU) / STEP - 1e-9).ceil().max(1.0);
    (0..=steps as u32).map(move |step| start + sweep * f64::from(step) / steps)
}

/// Continues `path` to `to` along an arc that turns through `sweep`, anticlockwise if positive.
pub(super) fn arc_to(path: &mut Vec<Vertex>, to: Vertex, sweep: f64) {
    if let Some(&from) = path.last().filter(|_| sweep.abs() > STEP) {
        let [dx, dy, dz] = [0, 1, 2].map(|k| to[k] - from[k]);
        // Measured from the start and not the centre, so that a flat arc loses no digits.
        let inner = angles(0.0, sweep).skip(1).map(|angle| {
            let share = (angle / 2.0).sin() / (sweep / 2.0).sin();
            let (sin, cos) = ((angle - sweep) / 2.0).sin_cos();
            let [x, y] = [dx * cos - dy * sin, dx * sin + dy * cos].map(|it| it * share);
            [from[0] + x, from[1] + y, from[2] + dz * angle / sweep]
        });
        path.extend(inner);
        path.pop();
    }
    path.push(to);
}

/// The arcs through each three of some points, the last of which is the next one's first.
pub(super) fn circular(points: &[Vertex]) -> Vec<Vertex> {
    let mut path = Vec::from_iter(points.first().copied());
    for &[a, b, c] in points.array_windows().step_by(2) {
        // A chord subtends half of its arc at any other point of the circle.
        let sweep = |from: Vertex, to: Vertex, other: Vertex| {
            let [[ax, ay], [bx, by]] = [from, to].map(|it| [it[0] - other[0], it[1] - other[1]]);
            match ax * by - ay * bx {
                _ if a[..2] == c[..2] => TAU / 2.0,
                0.0 => 0.0,
                cross => 2.0 * cross.atan2(ax * bx + ay * by),
            }
        };
        arc_to(&mut path, b, sweep(a, b, c));
        arc_to(&mut path, c, sweep(b, c, a));
    }
    path
}

/// A rational B-spline, by de Boor's method. Each control point is x, y, z and its weight.
pub(super) fn spline(degree: usize, knots: &[f64], controls: &[[f64; 4]]) -> Option<Vec<Vertex>> {
    /// CAD programs go up to 11.
    const HIGHEST: usize = 25;
    let is_sound = (1..=HIGHEST).contains(&degree)
        && controls.len() > degree
        && knots.len() == controls.len() + degree + 1
        && knots.is_sorted()
        && controls.iter().all(|it| it[3] > 0.0);
    let at = |span: usize, t: f64| {
        let weighted = |&[x, y, z, w]: &[f64; 4]| [x * w, y * w, z * w, w];
        let mut points = Vec::from_iter(controls[span - degree..=span].iter().map(weighted));
        for round in 1..=degree {
            for j in (round..=degree).rev() {
                let [low, high] = [knots[span + j - degree], knots[span + j + 1 - round]];
                let share = (t - low) / (high - low);
                let [a, b] = [points[j - 1], points[j]];
                points[j] = [0, 1, 2, 3].map(|k| a[k] * (1.0 - share) + b[k] * share);
            }
        }
        [0, 1, 2].map(|k| points[degree][k] / points[degree][3])
    };
    let chords = if degree == 1 { 1 } else { CHORDS };
    let mut path = Vec::new();
    for span in (degree..controls.len()).filter(|&it| is_sound && knots[it] < knots[it + 1]) {
        let t = |step| knots[span] + (knots[span + 1] - knots[span]) * step as f64 / chords as f64;
        path.extend((usize::from(!path.is_empty())..=chords).map(|step| at(span, t(step))));
    }
    (!path.is_empty()).then_some(path)
}

/// A smooth line through some points, for a spline that is given by nothing else. It is the cubic
/// spline by the lengths of the chords, with straight ends.
pub(super) fn through(points: &[Vertex]) -> Vec<Vertex> {
    let length = |[a, b]: &[Vertex; 2]| (b[0] - a[0]).hypot(b[1] - a[1]).hypot(b[2] - a[2]);
    let mut points = points.to_vec();
    points.dedup();
    let steps = Vec::from_iter(points.array_windows().map(length));
    // The second derivatives solve a tridiagonal system: down, and then back up.
    let (mut bends, mut factors) = (vec![[0.0; 3]; points.len()], vec![0.0; points.len()]);
    for i in 1..steps.len() {
        let pivot = 2.0 * (steps[i - 1] + steps[i]) - steps[i - 1] * factors[i - 1];
        let slope = |i: usize, k: usize| (points[i + 1][k] - points[i][k]) / steps[i];
        factors[i] = steps[i] / pivot;
        bends[i] = [0, 1, 2].map(|k| {
            (6.0 * (slope(i, k) - slope(i - 1, k)) - steps[i - 1] * bends[i - 1][k]) / pivot
        });
    }
    for i in (1..steps.len()).rev() {
        bends[i] = [0, 1, 2].map(|k| bends[i][k] - factors[i] * bends[i + 1][k]);
    }
    let mut path = Vec::from_iter(points.first().copied());
    for (i, step) in steps.iter().enumerate() {
        path.extend((1..=CHORDS).map(|chord| {
            let t = chord as f64 / CHORDS as f64;
            let end = |i: usize, t: f64, k: usize| {
                points[i][k] * t + bends[i][k] * (t * t * t - t) * step * step / 6.0
            };
            [0, 1, 2].map(|k| end(i, 1.0 - t, k) + end(i + 1, t, k))
        }));
    }
    path
}
