//! Closes the seam of a ring whose positions were rounded, as to single precision.

use super::Placement;

/// How wide a seam may be, as a part of the largest coordinate: a few steps of `f32`.
const ROUNDING: f64 = 8.0 * f32::EPSILON as f64;

/// How wide it may be, as a part of the cell beside it.
const SLIVER: f64 = 0.01;

/// Puts the last column on the first if only rounding parts them, and so for rows. Otherwise the
/// two would overlap or leave a slit. What lies within a few `unit`s is left to welding.
pub(super) fn close(placement: &mut Placement<'_>, [columns, rows]: [usize; 2], unit: [f64; 2]) {
    let Placement::Curvilinear { x, y } = placement else {
        return;
    };
    let unit = unit[0].max(unit[1]);
    let (welded, widest) = (4.0 * unit, ROUNDING * unit / f64::EPSILON);
    for [count, along, across, last] in [
        [rows, columns, 1, columns - 1],
        [columns, 1, columns, (rows - 1) * columns],
    ] {
        let firsts = (0..count).map(|k| k * along);
        let gap =
            |node: usize, step: usize| (x[node] - x[node + step]).hypot(y[node] - y[node + step]);
        let meets = |node| gap(node, last) <= widest.min(SLIVER * gap(node, across)).max(welded);
        if firsts.clone().all(meets) && firsts.clone().any(|node| gap(node, last) > welded) {
            for node in firsts {
                (x.to_mut()[node + last], y.to_mut()[node + last]) = (x[node], y[node]);
            }
        }
    }
}
