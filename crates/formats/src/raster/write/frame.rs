//! The order in which rows are written, and where they then lie.

use std::io::{self, Write};

use epure_iso::{Grid, Placement};

use crate::raster::Raster;

/// Evenly spaced positions, with the rows in the order in which they are written.
pub(super) struct Frame {
    pub(super) origin: [f64; 2],
    pub(super) column_step: [f64; 2],
    pub(super) row_step: [f64; 2],
    /// Whether that order is the reverse of the raster's.
    pub(super) reversed: bool,
}

impl Frame {
    pub(super) fn north_first(raster: &Raster, grid: &Grid<'_>) -> Option<Self> {
        let step = |ends: [f64; 2], count: usize| match count {
            1 => 1.0,
            _ => (ends[1] - ends[0]) / (count - 1) as f64,
        };
        let even = |axis: &[f64]| {
            let step = step([axis[0], axis[axis.len() - 1]], axis.len());
            let close = |(index, value): (usize, &f64)| {
                (value - axis[0] - index as f64 * step).abs() <= step.abs() * 1e-3
            };
            axis.iter().enumerate().all(close).then_some(step)
        };
        let (column_step, row_step) = match raster.header.placement() {
            Placement::Affine {
                column_step,
                row_step,
                ..
            } => (*column_step, *row_step),
            Placement::Extent { x, y } => (
                [step(*x, grid.columns()), 0.0],
                [0.0, step(*y, grid.rows())],
            ),
            Placement::Axes { x, y } => ([even(x)?, 0.0], [0.0, even(y)?]),
            _ => return None,
        };
        let reversed = row_step[1] > 0.0;
        Some(Self {
            origin: grid.position(0, if reversed { grid.rows() - 1 } else { 0 })?,
            column_step,
            row_step: row_step.map(|step| if reversed { 0.0 - step } else { step }),
            reversed,
        })
    }

    pub(super) fn is_upright(&self) -> bool {
        self.column_step[0] > 0.0 && self.column_step[1] == 0.0 && self.row_step[0] == 0.0
    }
}

/// Writes each row that `encode` appends, in order or in reverse.
pub(super) fn write_rows(
    rows: usize,
    reversed: bool,
    sink: &mut dyn Write,
    mut encode: impl FnMut(usize, &mut Vec<u8>),
) -> io::Result<()> {
    let mut bytes = Vec::new();
    (0..rows).try_for_each(|index| {
        bytes.clear();
        encode(if reversed { rows - 1 - index } else { index }, &mut bytes);
        sink.write_all(&bytes)
    })
}
