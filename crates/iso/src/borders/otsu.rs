//! Otsu's threshold.

use crate::Grid;

/// Enough to give each value of a 16-bit image a bin of its own.
const BINS: usize = 1 << 16;

#[derive(Clone, Copy, Default)]
struct Bin {
    count: f64,
    /// The sum of the samples, scaled to lie between 0 and 1.
    sum: f64,
    highest: f64,
}

/// Otsu's threshold: the one that best splits the samples into two classes, by making the
/// variance between them greatest.
///
/// It is the highest sample of the lower class, so the upper class is `value > threshold`. If all
/// samples are equal it is their value, and if all are missing there is none.
pub fn otsu(grid: &Grid<'_>) -> Option<f64> {
    let [min, max] = grid.range()?;
    let mut bins = vec![Bin::default(); BINS];
    let rows =
        (0..grid.rows()).flat_map(|row| (0..grid.columns()).map(move |column| (column, row)));
    for value in rows.filter_map(|(column, row)| grid.value(column, row)) {
        // Halves, so that the range cannot overflow.
        let scaled = (value / 2.0 - min / 2.0) / (max / 2.0 - min / 2.0);
        let bin = &mut bins[((scaled * BINS as f64) as usize).min(BINS - 1)];
        bin.highest = if bin.count == 0.0 {
            value
        } else {
            bin.highest.max(value)
        };
        bin.count += 1.0;
        bin.sum += scaled;
    }
    bins.retain(|bin| bin.count > 0.0);
    let (count, sum) = bins.iter().fold((0.0, 0.0), |(count, sum), bin| {
        (count + bin.count, sum + bin.sum)
    });
    let (mut lower, mut best, mut threshold) = (Bin::default(), 0.0, min);
    for bin in &bins[..bins.len() - 1] {
        lower.count += bin.count;
        lower.sum += bin.sum;
        let gap = (sum - lower.sum) / (count - lower.count) - lower.sum / lower.count;
        let variance = lower.count * (count - lower.count) * gap * gap;
        if variance > best {
            (best, threshold) = (variance, bin.highest);
        }
    }
    Some(threshold)
}
