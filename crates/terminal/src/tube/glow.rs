//! The light that scatters in the glass, kept on a coarse grid.

use super::tiles::Tile;

/// How a cell's light spreads over its neighbours, each way. The weights add up to 16.
const SPREAD: [u32; 5] = [1, 3, 8, 3, 1];
/// Dark cells round the grid, so that no edge needs care.
const RIM: usize = 4;

#[derive(Debug)]
pub(super) struct Glow {
    /// Pixels along a cell's side. It divides a tile's.
    cell: usize,
    across: usize,
    /// The mean light of each cell, and that spread, both from 0 to 255 times 16.
    mean: Vec<u16>,
    spread: Vec<u16>,
}

impl Glow {
    pub fn new(size: [usize; 2], pixels_per_millimetre: f64) -> Self {
        let cell = if pixels_per_millimetre > 8.0 { 8 } else { 4 };
        let [across, down] = size.map(|side| side.div_ceil(cell) + 2 * RIM);
        Self {
            cell,
            across,
            mean: vec![0; across * down],
            spread: vec![0; across * down],
        }
    }

    /// How many pixels away a change can be seen.
    pub fn reach(&self) -> usize {
        3 * self.cell
    }

    /// Takes in the light of the pixels of `tile`, given their column and row.
    pub fn gather(&mut self, tile: &Tile, light: impl Fn(usize, usize) -> u32) {
        let cell = self.cell;
        for top in tile.rows.clone().step_by(cell) {
            for left in tile.columns.clone().step_by(cell) {
                let columns = left..(left + cell).min(tile.columns.end);
                let row_sum = |row| columns.clone().map(|it| light(it, row)).sum::<u32>();
                let sum: u32 = (top..(top + cell).min(tile.rows.end)).map(row_sum).sum();
                let index = self.index(left, top);
                self.mean[index] = (sum * 16 / (cell * cell) as u32).min(255 * 16) as u16;
            }
        }
    }

    /// Spreads what has been gathered near `tile` over it.
    pub fn spread(&mut self, tile: &Tile) {
        for top in tile.rows.clone().step_by(self.cell) {
            for left in tile.columns.clone().step_by(self.cell) {
                let index = self.index(left, top);
                let mut sum = 0;
                for (row, row_weight) in SPREAD.into_iter().enumerate() {
                    let means = &self.mean[index - 2 * self.across - 2 + row * self.across..];
                    for (&mean, weight) in means.iter().zip(SPREAD) {
                        sum += u32::from(mean) * weight * row_weight;
                    }
                }
                self.spread[index] = (sum / 256) as u16;
            }
        }
    }

    /// The glow along a row of pixels, by column, from 0 to 255.
    pub fn row(&self, row: usize) -> impl Fn(usize) -> u32 {
        // The cell whose middle is just before a pixel's, and the weights of it and the next.
        let (cell, shift) = (self.cell, self.cell.trailing_zeros());
        let between = move |pixel: usize| {
            let place = pixel + RIM * cell - cell / 2;
            let next = 2 * (place & (cell - 1)) as u32 + 1;
            (place >> shift, [2 * cell as u32 - next, next])
        };
        let (above, down) = between(row);
        let (upper, lower) = self.spread[above * self.across..].split_at(self.across);
        move |column| {
            let (left, across) = between(column);
            let mix =
                |it: &[u16]| u32::from(it[left]) * across[0] + u32::from(it[left + 1]) * across[1];
            (mix(upper) * down[0] + mix(lower) * down[1]) >> (2 * shift + 2 + 4)
        }
    }

    fn index(&self, column: usize, row: usize) -> usize {
        (row / self.cell + RIM) * self.across + column / self.cell + RIM
    }
}
