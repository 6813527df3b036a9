//! Breaks lines into dashes.

use epure_pen::Error;
use kurbo::PathEl;

use super::budget::Budget;
use super::lines::Lines;

/// The length given to a dot, which kurbo would otherwise leave out.
const DOT: f64 = 1e-6;

/// The inked parts of `lines` under `pattern`, in order along each line.
pub(super) fn dashes(
    lines: Lines,
    pattern: &[f64],
    resolution: f64,
    budget: &mut Budget,
) -> Result<Lines, Error> {
    let period: f64 = pattern.iter().sum();
    // Gaps that the device cannot show are not worth lifting the pen for.
    if pattern
        .iter()
        .skip(1)
        .step_by(2)
        .all(|&gap| gap < resolution)
    {
        return Ok(lines);
    }
    let segments = lines.iter().flat_map(|line| line.windows(2));
    let length: f64 = segments.map(|pair| pair[0].distance(pair[1])).sum();
    budget.spend(length / period * (pattern.len() / 2) as f64)?;

    let pattern: Vec<f64> = pattern.iter().map(|length| length.max(DOT)).collect();
    let mut dashes = Lines::default();
    for line in lines.iter() {
        if line.len() == 1 {
            dashes.push(line);
            continue;
        }
        let rest = line[1..].iter().map(|&point| PathEl::LineTo(point));
        let path = [PathEl::MoveTo(line[0])].into_iter().chain(rest);
        let mut broken: Vec<PathEl> = kurbo::dash(path, 0.0, &pattern).collect();
        // kurbo gives the first dash last, which would send the pen back for it.
        if let Some(first) = broken
            .iter()
            .rposition(|&element| element == PathEl::MoveTo(line[0]))
        {
            broken.rotate_left(first);
        }
        Lines::flattened(&broken, resolution)
            .iter()
            .for_each(|dash| dashes.push(dash));
    }
    Ok(dashes)
}
