//! A verdict guessed from 4 x 4 samples, for functions that cannot give their own.

use super::probe::{Area, Scales};
use super::{Field, Verdict};

/// Samples are trusted on no more than this part of each side of the window.
const LARGEST: f64 = 1.0 / 128.0;

pub(super) fn verdict(field: &dyn Field, area: Area, scales: &Scales) -> Verdict {
    let sides = area.map(|[low, high]| high - low);
    let too_large =
        [0, 1].map(|k| sides[k] > LARGEST * (scales.window[k][1] - scales.window[k][0]));
    if too_large != [false; 2] {
        return Verdict::Break { axes: too_large };
    }
    let rows = samples(field, area);
    let columns: [[f64; 4]; 4] = std::array::from_fn(|column| rows.map(|row| row[column]));
    let values = rows.as_flattened();
    let [low, high] = range(values.iter().copied());
    let has_gaps = values.iter().any(|value| !value.is_finite());
    // Values near zero for their spread may reach it between the samples. And at the edge of its
    // domain a function may change at any rate, so a line is followed all the way there.
    let is_clear = low.max(-high) > (high - low) / 2.0 && !(has_gaps && sides.contains(&0.0));
    if low > high || is_clear {
        return Verdict::NoZero;
    }
    if has_gaps {
        let is_mixed = |line: &[f64; 4]| line.iter().any(|v| v.is_finite() != line[0].is_finite());
        return Verdict::Edge {
            axes: [rows, columns].map(|lines| lines.iter().any(is_mixed)),
        };
    }
    if low == high {
        return Verdict::Zero;
    }
    // A third difference is next to nothing for a smooth function, and a whole step for a jump.
    let is_rough = |&[a, b, c, d]: &[f64; 4]| (a - d + 3.0 * (c - b)).abs() > (high - low) / 8.0;
    let axes = [rows, columns].map(|lines| lines.iter().any(is_rough));
    if axes != [false; 2] {
        return Verdict::Break { axes };
    }
    Verdict::Continuous {
        slopes: [slopes(&rows, sides[0]), slopes(&columns, sides[1])],
    }
}

fn samples(field: &dyn Field, area: Area) -> [[f64; 4]; 4] {
    let [xs, ys] = area.map(|[low, high]| {
        [
            low,
            low + (high - low) / 3.0,
            high - (high - low) / 3.0,
            high,
        ]
    });
    let row = |y: f64| match xs[0] == xs[3] {
        true => [field.value([xs[0], y]); 4],
        false => xs.map(|x| field.value([x, y])),
    };
    if ys[0] == ys[3] {
        [row(ys[0]); 4]
    } else {
        ys.map(row)
    }
}

/// The range of the slopes between samples, widened for those in between.
fn slopes(lines: &[[f64; 4]; 4], length: f64) -> [f64; 2] {
    if length == 0.0 {
        return [f64::NEG_INFINITY, f64::INFINITY];
    }
    let steps = lines.iter().flat_map(|&[a, b, c, d]| [b - a, c - b, d - c]);
    let [low, high] = range(steps.map(|step| 3.0 * step / length));
    [low - (high - low) / 2.0, high + (high - low) / 2.0]
}

/// The least and greatest of the values that are numbers.
fn range(values: impl Iterator<Item = f64>) -> [f64; 2] {
    values.fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], value| {
        [low.min(value), high.max(value)]
    })
}
