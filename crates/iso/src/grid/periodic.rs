//! Grids whose values wrap round.

use super::kernel::{self, Kernel};
use super::rows::Rows;
use super::{Grid, Saddle, whole};
use crate::periodic::{Cell, Cells, Phases};
use crate::{Contours, Error, Levels, Point};

pub(super) fn contours(grid: &Grid<'_>, levels: &Levels, period: f64) -> Result<Contours, Error> {
    levels.check()?;
    let [columns, rows] = grid.lattice.size;
    if u32::try_from(columns * rows).is_err() {
        return Err(Error::Limit {
            what: "the samples of a grid with a period",
            limit: u32::MAX as usize,
        });
    }
    let phases = Phases::new(grid.values(), period);
    let cells = GridCells {
        grid,
        values: &phases.values,
    };
    let Some(scale) = phases.straight_scale(&cells, levels)? else {
        return phases.contours(&cells, levels);
    };
    let rows = Rows {
        samples: phases.values.into(),
        present: 0..rows,
        columns,
        offset: 0,
        stride: columns,
        nodata: f64::NAN,
    };
    let kernel = Kernel::new(&grid.lattice, &rows, &scale, grid.saddle);
    whole::contours(&kernel, kernel::strip_height(columns, columns))
}

struct GridCells<'a> {
    grid: &'a Grid<'a>,
    values: &'a [f64],
}

impl GridCells<'_> {
    /// A column or row before the first has wrapped round to a huge number.
    #[inline]
    fn has(&self, [column, row]: [usize; 2]) -> bool {
        let [columns, rows] = self.grid.lattice.size;
        column < columns && row < rows && !self.values[row * columns + column].is_nan()
    }

    /// Whether the cell across a side has no other corner. The side runs with its own cell on
    /// the left, as seen in columns and rows.
    #[inline]
    fn is_bare(&self, from: [usize; 2], to: [usize; 2]) -> bool {
        let outwards = [to[1].wrapping_sub(from[1]), from[0].wrapping_sub(to[0])];
        let across = |end: [usize; 2]| [0, 1].map(|k| end[k].wrapping_add(outwards[k]));
        let is_diagonal = !outwards.contains(&0);
        is_diagonal || !(self.has(across(from)) || self.has(across(to)))
    }
}

impl Cells for GridCells<'_> {
    fn point(&self, node: u32) -> Point {
        let (node, columns) = (node as usize, self.grid.columns());
        self.grid.point(node % columns, node / columns)
    }

    fn for_each(&self, mut visit: impl FnMut(Cell<'_>)) {
        let [columns, rows] = self.grid.lattice.size;
        for (x, y) in (1..rows).flat_map(|y| (1..columns).map(move |x| (x, y))) {
            let (mut corners, mut count) = ([[0; 2]; 4], 0);
            for corner in [[x - 1, y - 1], [x, y - 1], [x, y], [x - 1, y]] {
                corners[count] = corner;
                count += usize::from(self.has(corner));
            }
            if count < 3 {
                continue;
            }
            let mut nodes = corners.map(|[column, row]| (row * columns + column) as u32);
            let mut on_rim = [false; 4];
            for side in 0..count {
                let next = if side + 1 < count { side + 1 } else { 0 };
                on_rim[side] = self.is_bare(corners[side], corners[next]);
            }
            if self.grid.lattice.mirrored {
                nodes[1..count].reverse();
                on_rim[..count].reverse();
            }
            visit(Cell {
                nodes: &nodes[..count],
                on_rim: &on_rim[..count],
            });
        }
    }

    fn unit(&self) -> [f64; 2] {
        self.grid.lattice.unit
    }

    fn saddle(&self) -> Saddle {
        self.grid.saddle
    }
}
