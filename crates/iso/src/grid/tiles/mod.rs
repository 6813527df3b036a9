//! Contours cut at every so many rows and columns of their grid.

mod cut;
mod stream;

use std::ops::Range;

use cut::Cut;
pub use stream::TileStream;

use super::lattice::Lattice;
use super::{Grid, Placement};
use crate::{Contours, Error};

/// Some columns and rows of cells, between the samples at the start and the end of each range.
type Block = [Range<usize>; 2];

impl Contours {
    /// These contours, cut at every `side`-th column and row of a `grid` that covers them. They
    /// may have been smoothed or sifted since they were traced.
    ///
    /// The tiles come row by row, with or without any domain. Neighbours have the same vertices
    /// along their seam, bit for bit. Splines become their straight pieces.
    ///
    /// ```
    /// use epure_iso::{Grid, Levels};
    ///
    /// let pit = Grid::new(&[4, 4, 4, 4, 0, 4, 4, 4, 4], 3, 3)?;
    /// let contours = pit.contours(&Levels::list([2.0]))?;
    /// let floors = contours.tiles(&pit, 1)?.map(|tile| tile.bands().get(0).unwrap().area());
    /// assert!(floors.eq([0.125; 4]));
    /// # Ok::<(), epure_iso::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `side` is 0, or the grid is curvilinear.
    pub fn tiles<'a>(
        &self,
        grid: &'a Grid<'_>,
        side: usize,
    ) -> Result<impl Iterator<Item = Self> + use<'a>, Error> {
        let lattice = grid.lattice.view();
        check_side(side)?;
        check_straight(&lattice)?;
        let block = lattice.size.map(|count| 0..count - 1);
        Ok(split(lattice, self.clone(), block, side).map(|it| it.0))
    }
}

/// The tiles of the `contours` of a `block`, row by row.
fn split(
    lattice: Lattice<'_>,
    contours: Contours,
    block: Block,
    side: usize,
) -> impl Iterator<Item = (Contours, Block)> {
    let mut waiting = vec![(contours, block)];
    std::iter::from_fn(move || {
        loop {
            let (contours, block) = waiting.pop()?;
            let Some(axis) = [1, 0].into_iter().find(|&axis| block[axis].len() > side) else {
                return Some((contours, block));
            };
            let at = block[axis].start + block[axis].len().div_ceil(side) / 2 * side;
            let halves = Cut::new(&lattice, &block, axis, at).halves(&contours);
            let [mut before, mut after] = [block.clone(), block];
            (before[axis].end, after[axis].start) = (at, at);
            waiting.extend(halves.into_iter().zip([before, after]).rev());
        }
    })
}

fn check_side(side: usize) -> Result<(), Error> {
    match side {
        0 => Err(Error::parameter("the side of a tile", "at least 1", 0.0)),
        _ => Ok(()),
    }
}

fn check_straight(lattice: &Lattice<'_>) -> Result<(), Error> {
    match lattice.placement {
        Placement::Curvilinear { .. } => Err(Error::placement(
            "contours are cut only along straight rows and columns, and these are curved",
        )),
        _ => Ok(()),
    }
}
