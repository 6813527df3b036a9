//! Tiles of a grid whose rows arrive a few at a time.

use std::collections::BTreeMap;

use super::{Block, Cut, check_side, check_straight, split};
use crate::clean::{self, Sieve};
use crate::grid::kernel::{self, Kernel};
use crate::grid::lattice::Lattice;
use crate::grid::rows::{Rows, hull};
use crate::grid::{Placement, Saddle, Samples, whole};
use crate::levels::Scale;
use crate::smooth::vector::{cross, length, sub};
use crate::{Contours, Error, Levels};

/// A speck of some area is looked for up to this many times the root of that area, and this many
/// cells more. Only a thread is longer.
const SPECK_REACH: [f64; 2] = [8.0, 16.0];

/// Traces a grid that need not fit in memory, in square tiles, so that it can give bands.
///
/// The tiles come row by row. Their bands together are those of
/// [`Grid::contours`](crate::Grid::contours), and neighbours have the same vertices along their
/// seam, bit for bit. Memory holds the samples of one row of tiles.
///
/// ```
/// use epure_iso::{Levels, TileStream};
///
/// let mut stream = TileStream::new(101, 101, 40, &Levels::interval(10.0))?;
/// let (mut tiles, mut area) = (0, 0.0);
/// for y in -50..=50 {
///     stream.push(&Vec::from_iter((-50..=50).map(|x| (x as f32).hypot(y as f32))))?;
///     while let Some(tile) = stream.next_tile()? {
///         (tiles, area) = (tiles + 1, area + tile.bands().polygons().area());
///     }
/// }
/// assert_eq!((tiles, area.round()), (9, 10_000.0));
/// assert_eq!(stream.finish()?.len(), 8);
/// # Ok::<(), epure_iso::Error>(())
/// ```
#[derive(Debug)]
pub struct TileStream<'a> {
    lattice: Lattice<'a>,
    side: usize,
    levels: Levels,
    /// The levels for the whole grid, if its range was given.
    scale: Option<Scale>,
    nodata: Option<f64>,
    saddle: Saddle,
    sieve: Sieve,
    /// The rows that tiles still need, once any have come.
    buffer: Option<Rows<'static>>,
    /// The first column and row of the next tile.
    corner: [usize; 2],
    /// Tiles that were traced with an earlier one, by their corners.
    traced: BTreeMap<[usize; 2], Contours>,
    range: Option<[f64; 2]>,
}

impl<'a> TileStream<'a> {
    /// A stream for a grid of this size, whose tiles have `side` cells a side.
    ///
    /// # Errors
    /// If the grid or a tile has no cell, or the levels are bad or have a period.
    pub fn new(columns: usize, rows: usize, side: usize, levels: &Levels) -> Result<Self, Error> {
        kernel::check_size([columns, rows])?;
        check_side(side)?;
        levels.refuse_period("a stream")?;
        levels.check()?;
        Ok(Self {
            lattice: Lattice::new(Placement::default(), [columns, rows])?,
            side,
            levels: levels.clone(),
            scale: None,
            nodata: None,
            saddle: Saddle::default(),
            sieve: Sieve::new(),
            buffer: None,
            corner: [0; 2],
            traced: BTreeMap::new(),
            range: None,
        })
    }

    /// Gives the lowest and the highest sample, for levels that [need them](Levels::needs_range).
    ///
    /// # Errors
    /// As [`Levels::values`].
    pub fn with_range(self, min: f64, max: f64) -> Result<Self, Error> {
        let scale = Some(self.levels.resolve(Some([min, max]))?);
        Ok(Self { scale, ..self })
    }

    /// Says where the samples lie.
    ///
    /// # Errors
    /// As [`Grid::with_placement`](crate::Grid::with_placement).
    pub fn with_placement(self, placement: Placement<'a>) -> Result<Self, Error> {
        let lattice = Lattice::new(placement, self.lattice.whole)?;
        Ok(Self { lattice, ..self })
    }

    /// Declares the value that marks a missing sample, before the first row.
    #[must_use]
    pub fn with_nodata(self, nodata: impl Into<Option<f64>>) -> Self {
        let nodata = nodata.into();
        Self { nodata, ..self }
    }

    /// Chooses how saddles are decided.
    #[must_use]
    pub fn with_saddle(self, saddle: Saddle) -> Self {
        Self { saddle, ..self }
    }

    /// Drops specks as [`Sieve::contours`] does, also across seams, by tracing a margin round
    /// the tiles. A speck stays if it is longer than twice the least length, and than 8 times the
    /// root of the least area, by 16 cells. Memory holds up to four times that length in rows more.
    #[must_use]
    pub fn with_sieve(self, sieve: Sieve) -> Self {
        Self { sieve, ..self }
    }

    /// Takes any number of whole rows. Take the tiles that they complete before giving more.
    ///
    /// # Errors
    /// If the samples are not whole rows, go past the last row or change their number type.
    pub fn push<'b>(&mut self, samples: impl Into<Samples<'b>>) -> Result<(), Error> {
        let (samples, [columns, rows]) = (samples.into(), self.lattice.size);
        let present = self.received()..self.received() + samples.len() / columns;
        if !samples.len().is_multiple_of(columns) || present.end > rows {
            return Err(self.shape_error(samples.len()));
        }
        let batch = Rows::of_batch(&samples, present, columns, self.nodata);
        let buffer = self.buffer.get_or_insert_with(|| batch.copy_of(0..0));
        buffer.extend_to(batch.present.end, &batch)
    }

    /// The next tile, or `None` if its rows have not all come, or there is no more.
    ///
    /// # Errors
    /// If the levels need a range that was not given, a limit would be passed, or a curvilinear
    /// grid has a sieve.
    pub fn next_tile(&mut self) -> Result<Option<Contours>, Error> {
        if !self.traced.contains_key(&self.corner) {
            self.trace_group()?;
        }
        let tile = self.traced.remove(&self.corner);
        if tile.is_some() {
            let [column, row] = self.corner.map(|it| it.saturating_add(self.side));
            self.corner = match column < self.lattice.size[0] - 1 {
                true => [column, self.corner[1]],
                false => [0, row],
            };
        }
        Ok(tile)
    }

    /// Traces the next tile if its rows have come, with so many others that their common margin
    /// is at most three quarters of the work.
    fn trace_group(&mut self) -> Result<(), Error> {
        let (cells, (reach, margin)) = (self.lattice.size.map(|it| it - 1), self.margin());
        let grown = |range: &std::ops::Range<usize>, by: usize, end: usize| {
            range.start.saturating_sub(by)..end.min(range.end.saturating_add(by))
        };
        let count = margin.saturating_mul(2).div_ceil(self.side).max(1);
        let (corner, side) = (self.corner, count.saturating_mul(self.side));
        let group = [0, 1].map(|k| corner[k]..cells[k].min(corner[k].saturating_add(side)));
        let block = [0, 1].map(|k| grown(&group[k], margin, cells[k]));
        if group[1].is_empty() || self.received() <= block[1].end {
            return Ok(());
        }
        let mut contours = self.trace(&block)?;
        if margin > 0 {
            check_straight(&self.lattice)?;
            contours = self.trimmed(clean::sift(&self.sieve, &contours, reach), block, &group);
        }
        if let Some(buffer) = self.buffer.as_mut().filter(|_| group[0].end == cells[0]) {
            buffer.drop_before(group[1].end.saturating_sub(margin));
        }
        let tiles = split(self.lattice.view(), contours, group, self.side);
        (self.traced).extend(tiles.map(|(tile, block)| (block.map(|it| it.start), tile)));
        Ok(())
    }

    /// Ends the stream, and returns the levels of the whole grid.
    ///
    /// # Errors
    /// If rows are still to come, or there are too many levels.
    pub fn finish(self) -> Result<Vec<f64>, Error> {
        if self.received() < self.lattice.size[1] {
            return Err(self.shape_error(0));
        }
        Ok(self.scale_for(self.range)?.values)
    }

    fn received(&self) -> usize {
        self.buffer.as_ref().map_or(0, |rows| rows.present.end)
    }

    fn shape_error(&self, more: usize) -> Error {
        self.lattice.shape_error(self.received(), more)
    }

    fn scale_for(&self, range: Option<[f64; 2]>) -> Result<Scale, Error> {
        match &self.scale {
            Some(scale) => Ok(scale.clone()),
            None if self.levels.needs_range() => Err(Error::UnknownRange),
            None => self.levels.resolve(range),
        }
    }

    /// How long a speck may be, and how many cells round a tile hold any such that reaches into it.
    fn margin(&self) -> (f64, usize) {
        if self.sieve == Sieve::new() {
            return (0.0, 0);
        }
        let [columns, rows] = self.lattice.size;
        let narrowest = |axis: usize, count: usize| {
            let at = |index| self.lattice.point(index * (1 - axis), index * axis);
            let along = sub(self.lattice.point(axis, 1 - axis), at(0));
            let steps = if self.lattice.is_even() { 1 } else { count - 1 };
            let width = |it| cross(sub(at(it + 1), at(it)), along).abs() / length(along);
            (0..steps).map(width).fold(f64::INFINITY, f64::min)
        };
        let cell = narrowest(0, columns).min(narrowest(1, rows));
        let (min_area, min_length) = (self.sieve.min_area, self.sieve.min_length);
        let reach =
            (2.0 * min_length).max(SPECK_REACH[0] * min_area.sqrt()) + SPECK_REACH[1] * cell;
        // The reach holds along x and y, which may be the diagonals of the cells.
        let slant = if self.lattice.is_rectilinear() {
            1.0
        } else {
            1.5
        };
        (reach, (slant * reach / cell + 2.0) as usize)
    }

    fn trace(&mut self, block: &Block) -> Result<Contours, Error> {
        let Some(buffer) = &self.buffer else {
            return Ok(Contours::default());
        };
        let lattice = Lattice {
            start: block.clone().map(|range| range.start),
            size: block.clone().map(|range| range.len() + 1),
            ..self.lattice.view()
        };
        let rows = Rows {
            samples: buffer.samples.view(),
            present: 0..lattice.size[1],
            columns: lattice.size[0],
            offset: buffer.start_of(lattice.start[1]) + lattice.start[0],
            ..*buffer
        };
        let range = rows.range(rows.present.clone());
        // The limit on levels holds for the whole grid, and is better met now than at its end.
        if hull(self.range, range) != self.range {
            self.range = hull(self.range, range);
            self.scale_for(self.range)?;
        }
        let scale = self.scale_for(range)?;
        let kernel = Kernel::new(&lattice, &rows, &scale, self.saddle);
        whole::contours(&kernel, lattice.strip_height()?)
    }

    /// The part of the contours of a `block` that lies in a `tile`.
    fn trimmed(&self, mut contours: Contours, mut block: Block, tile: &Block) -> Contours {
        for axis in [1, 0] {
            if block[axis].start < tile[axis].start {
                let cut = Cut::new(&self.lattice, &block, axis, tile[axis].start);
                [_, contours] = cut.halves(&contours);
            }
            if block[axis].end > tile[axis].end {
                let cut = Cut::new(&self.lattice, &block, axis, tile[axis].end);
                [contours, _] = cut.halves(&contours);
            }
            block[axis] = tile[axis].clone();
        }
        contours
    }
}
