//! The value at the middle of a cell whose high corners lie opposite each other.

use super::Kernel;

use crate::grid::samples::widen;
use crate::grid::with_slice;
use crate::{Saddle, Ties};

impl Kernel<'_> {
    /// Writes the code of each of `cells`' saddle values at the index of its first corner.
    pub(super) fn rank_saddles(&self, cells: &[u32], first_row: usize, middles: &mut [u16]) {
        let (divider, rows) = (self.divider, self.rows);
        with_slice!(&rows.samples, values => for &cell in cells {
            let (column, row) = divider.split(cell as usize);
            let first = rows.start_of(first_row + row) + column;
            let z = |offset: usize| widen(values[first + offset]);
            let diagonals = [[z(0), z(rows.stride + 1)], [z(1), z(rows.stride)]];
            middles[cell as usize] = self.ranker.code_of(middle(self.saddle, self.scale.ties, diagonals));
        });
    }
}

/// Depends only on the four values' order of size, so mirroring a cell cannot change it.
#[inline]
pub(crate) fn middle(saddle: Saddle, ties: Ties, [[a, b], [c, d]]: [[f64; 2]; 2]) -> f64 {
    let order = |a: f64, b: f64| if a < b { [a, b] } else { [b, a] };
    let ([a, b], [c, d]) = (order(a, b), order(c, d));
    let ([least, upper], [lower, most]) = (order(a, c), order(b, d));
    let value = |[least, lower, upper, most]: [f64; 4]| match saddle {
        Saddle::Mean => ((least + lower) + (upper + most)) / 4.0,
        Saddle::Bilinear => {
            // A power of two keeps the product in range without rounding anything. The shifts
            // clear the 52 bits of the fraction.
            let scale = f64::from_bits((most - least).max(f64::MIN_POSITIVE).to_bits() >> 52 << 52);
            let [a, b, c] = [upper - lower, most - lower, lower - least].map(|rise| rise / scale);
            lower + a * b / (a + b + c) * scale
        }
    };
    let mut middle = value([least, lower, upper, most]);
    if !middle.is_finite() {
        middle = 8.0 * value([least, lower, upper, most].map(|z| z / 8.0));
    }
    // The true value lies strictly within the corners'. Rounding it onto two tied corners would
    // join them by a strip without width.
    match ties {
        Ties::Below if middle <= least => least.next_up(),
        Ties::Above if middle >= most => most.next_down(),
        _ => middle,
    }
}
