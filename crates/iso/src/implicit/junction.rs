//! Joins the crossings of a cell that is smaller than the tolerance but still not simple.

use super::Verdict;
use super::cell::Cell;
use super::probe::{Area, Probe, Scales, Stop, centre, oriented};
use super::{root, scan};
use crate::Point;

pub(super) type Chords = Vec<[Point; 2]>;

/// The chords of a small cell with three crossings or more, if its shape can be made out.
pub(super) fn resolve(
    probe: &mut Probe<'_>,
    cell: &Cell,
    is_continuous: bool,
) -> Result<Option<Chords>, Stop> {
    let ends = around(cell);
    let node = match probe.exact_zero(cell.area) {
        Some(point) if is_singular(probe, point)? => Some(point),
        _ if is_continuous => singular_point(probe, cell)?,
        _ => None,
    };
    if let Some(node) = node {
        return Ok(Some(ends.into_iter().map(|end| [end, node]).collect()));
    }
    let [a, b, c, d] = ends[..] else {
        return Ok(None);
    };
    let between = |from, to| halfway_round(cell.area, from, to);
    Ok(
        match [
            is_channel(probe, between(a, b), between(c, d))?,
            is_channel(probe, between(b, c), between(d, a))?,
        ] {
            [true, false] => Some(vec![[b, c], [d, a]]),
            [false, true] => Some(vec![[a, b], [c, d]]),
            // A strip too thin for the samples to see runs through the cell.
            [true, true] => Some(neighbours(cell, probe.scales)),
            _ => None,
        },
    )
}

/// Whether more than a simple arc may pass through a point of the curve.
fn is_singular(probe: &mut Probe<'_>, point: Point) -> Result<bool, Stop> {
    let reach = probe.scales.unit.map(|unit| 1e-6 * unit);
    let verdict = probe.examine([0, 1].map(|k| [point[k] - reach[k], point[k] + reach[k]]))?;
    Ok(
        !matches!(verdict, Verdict::Continuous { slopes } if slopes.into_iter().any(scan::is_one_sided)),
    )
}

/// Chords that at least do not cross, for a cell whose shape stays unknown.
/// The longer of the two choices lets branches that run side by side go on through it.
pub(super) fn neighbours(cell: &Cell, scales: &Scales) -> Chords {
    let mut ends = around(cell);
    let first = ends.as_chunks::<2>().0.to_vec();
    ends.rotate_left(1);
    let second = ends.as_chunks::<2>().0.to_vec();
    let length = |chords: &Chords| chords.iter().map(|chord| scales.extent(chord)).sum::<f64>();
    if length(&second) > length(&first) {
        second
    } else {
        first
    }
}

/// Whether the function also touches zero beside the middle of a chord.
pub(super) fn touches_midway(
    probe: &mut Probe<'_>,
    [a, b]: [Point; 2],
    reach: f64,
) -> Result<bool, Stop> {
    let offset = probe.scales.offset(a, b);
    let axis = usize::from(offset[0].abs() > offset[1].abs());
    let (middle, reach) = (midpoint([a, b]), reach * probe.scales.unit[axis]);
    let across = oriented(
        axis,
        [middle[axis] - reach, middle[axis] + reach],
        [middle[1 - axis]; 2],
    );
    Ok(!scan::scan(probe, across, axis)?.is_empty())
}

/// The crossings in anticlockwise order.
fn around(cell: &Cell) -> Vec<Point> {
    let mut ends: Vec<_> = cell
        .crossings
        .iter()
        .map(|crossing| crossing.point)
        .collect();
    ends.sort_by(|&a, &b| place(cell.area, a).total_cmp(&place(cell.area, b)));
    ends
}

/// How far round the sides a point lies, anticlockwise from the lowest corner, each side counting 1.
fn place([[left, right], [bottom, top]]: Area, [x, y]: Point) -> f64 {
    let from_corner = (x - left) / (right - left) + (y - bottom) / (top - bottom);
    if y == bottom || x == right {
        from_corner
    } else {
        4.0 - from_corner
    }
}

/// The point of the sides halfway from one crossing to the next.
fn halfway_round(area: Area, from: Point, to: Point) -> Point {
    let (start, end) = (place(area, from), place(area, to));
    let middle = (start + (end - start).rem_euclid(4.0) / 2.0) % 4.0;
    let parts = [middle.min(3.0 - middle), (middle - 1.0).min(4.0 - middle)];
    [0, 1].map(|k| area[k][0] + parts[k].clamp(0.0, 1.0) * (area[k][1] - area[k][0]))
}

fn midpoint([a, b]: [Point; 2]) -> Point {
    [a[0].midpoint(b[0]), a[1].midpoint(b[1])]
}

/// Whether the function keeps its sign from one point to another.
fn is_channel(probe: &mut Probe<'_>, from: Point, to: Point) -> Result<bool, Stop> {
    const STEPS: u32 = 16;
    probe.charge(16)?;
    let value = |part: f64| probe.value([0, 1].map(|k| from[k] + part * (to[k] - from[k])));
    let is_above = value(0.0) > 0.0;
    let height = |part: f64| if is_above { value(part) } else { -value(part) };
    let parts = (0..=STEPS).map(|step| f64::from(step) / f64::from(STEPS));
    if parts.clone().any(|part| (value(part) > 0.0) != is_above) {
        return Ok(false);
    }
    // A strip too thin for the samples lies beside the one that is nearest zero.
    let lowest = parts.min_by(|&a, &b| height(a).total_cmp(&height(b)));
    let beside = |side: f64| (lowest.unwrap_or(0.0) + side / f64::from(STEPS)).clamp(0.0, 1.0);
    Ok((value(root::lowest(height, [-1.0, 1.0].map(beside))) > 0.0) == is_above)
}

/// The point of the cell where the function and its gradient vanish, by Newton's method.
fn singular_point(probe: &mut Probe<'_>, cell: &Cell) -> Result<Option<Point>, Stop> {
    let sides = cell.area.map(|[low, high]| high - low);
    let is_within = |point: Point, margin: f64| {
        (0..2).all(|k| {
            (cell.area[k][0] - margin * sides[k]..=cell.area[k][1] + margin * sides[k])
                .contains(&point[k])
        })
    };
    let mut point = centre(cell.area);
    let step = sides[0].max(sides[1] * probe.scales.unit[0] / probe.scales.unit[1]) / 64.0;
    let steps = [step, step * probe.scales.unit[1] / probe.scales.unit[0]];
    // Convergence is quadratic at a plain crossing, but only linear where more branches meet.
    for _ in 0..40 {
        probe.charge(2)?;
        let shift =
            newton_shift(|i, j| probe.value([point[0] + i * steps[0], point[1] + j * steps[1]]));
        if !shift.iter().all(|part| part.is_finite()) {
            break;
        }
        point = [0, 1].map(|k| point[k] + shift[k] * steps[k]);
        if !is_within(point, 2.0) {
            return Ok(None);
        }
        if shift[0].abs().max(shift[1].abs()) < 1e-3 {
            break;
        }
    }
    let point = probe.polished(point);
    let close: Area = [0, 1].map(|k| [point[k] - 1e-4 * steps[k], point[k] + 1e-4 * steps[k]]);
    let is_zero = probe.value(point) == 0.0 || probe.examine(close)? != Verdict::NoZero;
    Ok((is_zero && is_within(point, 0.0)).then_some(point))
}

/// The step to where the gradient vanishes, from values on a 3 x 3 stencil.
fn newton_shift(f: impl Fn(f64, f64) -> f64) -> [f64; 2] {
    let (middle, east, west, north, south) = (
        f(0.0, 0.0),
        f(1.0, 0.0),
        f(-1.0, 0.0),
        f(0.0, 1.0),
        f(0.0, -1.0),
    );
    let (fx, fy) = ((east - west) / 2.0, (north - south) / 2.0);
    let (fxx, fyy) = (east + west - 2.0 * middle, north + south - 2.0 * middle);
    let fxy = (f(1.0, 1.0) - f(1.0, -1.0) - f(-1.0, 1.0) + f(-1.0, -1.0)) / 4.0;
    let determinant = fxx * fyy - fxy * fxy;
    [
        (fxy * fy - fyy * fx) / determinant,
        (fxy * fx - fxx * fy) / determinant,
    ]
}
