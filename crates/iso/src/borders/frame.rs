//! Where the pixels of a raster lie.

use std::sync::Arc;

use super::MAX_PIXELS;
use super::labels::Corner;
use crate::smooth::vector::{cross, length, lerp, normaliser, sub, times};
use crate::{Error, Grid, Placement, Point, rect};

/// The size of a raster, and the map from (column, row) to coordinates.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Frame {
    pub size: [usize; 2],
    placement: Arc<Placement<'static>>,
    /// The size of what `placement` places, and where the raster begins in it.
    whole: [usize; 2],
    start: [usize; 2],
}

impl Frame {
    pub fn new(columns: usize, rows: usize) -> Result<Self, Error> {
        if columns == 0 || rows == 0 {
            return Err(Error::parameter(
                "the number of columns and of rows",
                "at least 1",
                0.0,
            ));
        }
        if columns.max(64).saturating_mul(rows.max(64)) > MAX_PIXELS {
            return Err(Error::Limit {
                what: "the pixels to be traced",
                limit: MAX_PIXELS,
            });
        }
        Ok(Self {
            size: [columns, rows],
            placement: Arc::default(),
            whole: [columns, rows],
            start: [0; 2],
        })
    }

    pub fn of_grid(grid: &Grid<'_>) -> Result<Self, Error> {
        let (placement, whole, start) = grid.placing();
        Ok(Self {
            size: Self::new(grid.columns(), grid.rows())?.size,
            placement: Arc::new(owned(placement)),
            whole,
            start,
        })
    }

    pub fn with_placement(&self, placement: &Placement<'_>) -> Result<Self, Error> {
        placement.check(self.size)?;
        Ok(Self {
            size: self.size,
            placement: Arc::new(owned(placement)),
            whole: self.size,
            start: [0; 2],
        })
    }

    /// Whether rows and columns may be bent.
    pub fn is_curvilinear(&self) -> bool {
        matches!(*self.placement, Placement::Curvilinear { .. })
    }

    pub fn centre(&self, [column, row]: [usize; 2]) -> Point {
        self.placement
            .position(self.whole, self.start[0] + column, self.start[1] + row)
    }

    /// The coordinates of a fractional (column, row), which may lie beyond the outermost centres.
    pub fn place(&self, at: Point) -> Point {
        let at = [0, 1].map(|k| at[k] + self.start[k] as f64);
        if let Placement::Affine {
            origin,
            column_step,
            row_step,
        } = *self.placement
        {
            return [0, 1]
                .map(|k| origin[k] + (at[0] * column_step[k] + at[1] * row_step[k]) + 0.0);
        }
        let cell = [0, 1].map(|k| (at[k] as usize).min(self.whole[k].saturating_sub(2)));
        let corner = |right: usize, down: usize| {
            let wanted = [cell[0] + right, cell[1] + down];
            let held = [0, 1].map(|k| wanted[k].min(self.whole[k] - 1));
            let point = self.placement.position(self.whole, held[0], held[1]);
            // A lone column or row has no spacing, so it is given a unit one.
            [0, 1].map(|k| point[k] + (wanted[k] - held[k]) as f64)
        };
        let [near, far] =
            [0, 1].map(|down| lerp(corner(0, down), corner(1, down), at[0] - cell[0] as f64));
        lerp(near, far, at[1] - cell[1] as f64)
    }

    /// The lowest and the highest corner of the box around all pixels.
    pub fn bounds(&self) -> Option<[Point; 2]> {
        let [columns, rows] = self.size;
        let across = (0..=columns).flat_map(|column| [[column, 0], [column, rows]]);
        let down = (0..=rows).flat_map(|row| [[0, row], [columns, row]]);
        rect::bounds(
            across
                .chain(down)
                .map(|corner| self.place(fractional(corner))),
        )
    }

    /// The two sides of a pixel near the middle, and the factor by which they were scaled.
    fn sides(&self) -> ([Point; 2], f64) {
        let [x, y] = self.size.map(|count| (count / 2) as f64 - 0.5);
        let sides = [[x + 1.0, y], [x, y + 1.0]].map(|to| sub(self.place(to), self.place([x, y])));
        let scale = normaliser(sides[0][0].abs().max(sides[0][1].abs()));
        (sides.map(|side| times(side, scale)), scale)
    }

    /// Whether placing turns anticlockwise rings clockwise.
    pub fn is_mirrored(&self) -> bool {
        let ([across, down], _) = self.sides();
        cross(across, down) < 0.0
    }

    /// The shorter side of a typical pixel.
    pub fn pixel(&self) -> f64 {
        let ([across, down], scale) = self.sides();
        length(across).min(length(down)) / scale
    }
}

/// A corner between pixels as a fractional (column, row).
pub(super) fn fractional(corner: Corner) -> Point {
    corner.map(|index| index as f64 - 0.5)
}

fn owned(placement: &Placement<'_>) -> Placement<'static> {
    match *placement {
        Placement::Affine {
            origin,
            column_step,
            row_step,
        } => Placement::Affine {
            origin,
            column_step,
            row_step,
        },
        Placement::Extent { x, y } => Placement::Extent { x, y },
        Placement::Axes { ref x, ref y } => Placement::axes(x.to_vec(), y.to_vec()),
        Placement::Curvilinear { ref x, ref y } => Placement::curvilinear(x.to_vec(), y.to_vec()),
    }
}
