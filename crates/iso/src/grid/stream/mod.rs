//! Lines of a grid whose rows arrive a few at a time.

mod collector;
mod held;

use std::ops::Range;

use collector::Collector;

use super::kernel::{self, Kernel};
use super::lattice::Lattice;
use super::rows::{Rows, hull};
use super::{Placement, Saddle, Samples};
use crate::levels::Scale;
use crate::{Error, Levels, Lines, Warning, parallel};

/// Fewer new rows than this wait for more, since each seam costs as much as several rows.
const LEAST_ROWS: usize = 16;

/// Rows are taken in rounds of this many strips, and each round hands out the lines that it
/// completes. That fixes their order, so threads must decide only how many rounds run at once.
const ROUND_STRIPS: usize = 2;

/// Traces a grid that need not fit in memory: rows go in, and whole lines come out.
///
/// The lines are those of [`Grid::contours`](crate::Grid::contours) bit for bit, in another
/// order, which depends on how the rows are batched but not on the threads. Each is handed out within about 20 rows of being complete, except that lines which
/// pass within rounding of a sample wait for their neighbours. Memory holds a few strips of
/// rows and the lines that are still open. Larger batches let more threads work.
///
/// ```
/// use epure_iso::{Levels, LineStream};
///
/// let mut stream = LineStream::new(101, 101, &Levels::list([10.0, 20.0]))?;
/// let mut rings = 0;
/// for y in -50..=50 {
///     let row: Vec<f32> = (-50..=50).map(|x| (x as f32).hypot(y as f32)).collect();
///     rings += stream.push(&row)?.iter().filter(|line| line.is_closed()).count();
/// }
/// assert_eq!(stream.finish()?, [10.0, 20.0]);
/// assert_eq!(rings, 2);
/// # Ok::<(), epure_iso::Error>(())
/// ```
#[derive(Debug)]
pub struct LineStream<'a> {
    lattice: Lattice<'a>,
    levels: Levels,
    nodata: Option<f64>,
    saddle: Saddle,
    /// The rows that the next strip needs, once any have come.
    buffer: Option<Rows<'static>>,
    /// How many rows of cells have been traced.
    traced: usize,
    range: Option<[f64; 2]>,
    /// The levels within `range`.
    scale: Scale,
    collector: Collector,
    /// An error that has left the stream unable to go on.
    failure: Option<Error>,
    pub(super) strip_height: usize,
}

impl<'a> LineStream<'a> {
    /// A stream for a grid of this size.
    ///
    /// # Errors
    /// If the grid has no cell, or the levels are bad or [need the range](Levels::needs_range)
    /// of the data. [`Levels::for_range`] supplies that. Levels with a period cannot be streamed.
    pub fn new(columns: usize, rows: usize, levels: &Levels) -> Result<Self, Error> {
        kernel::check_size([columns, rows])?;
        levels.refuse_period("a stream")?;
        let scale = levels.resolve(None)?;
        if levels.needs_range() {
            return Err(Error::UnknownRange);
        }
        Ok(Self {
            lattice: Lattice::new(Placement::default(), [columns, rows])?,
            levels: levels.clone(),
            nodata: None,
            saddle: Saddle::default(),
            buffer: None,
            traced: 0,
            range: None,
            scale,
            collector: Collector::default(),
            failure: None,
            strip_height: kernel::strip_height(columns),
        })
    }

    /// Says where the samples lie.
    ///
    /// # Errors
    /// As [`Grid::with_placement`](crate::Grid::with_placement).
    pub fn with_placement(self, placement: Placement<'a>) -> Result<Self, Error> {
        Ok(Self {
            lattice: Lattice::new(placement, self.lattice.whole)?,
            ..self
        })
    }

    /// Declares the value that marks a missing sample, before the first row.
    #[must_use]
    pub fn with_nodata(self, nodata: impl Into<Option<f64>>) -> Self {
        Self {
            nodata: nodata.into(),
            ..self
        }
    }

    /// Chooses how saddles are decided.
    #[must_use]
    pub fn with_saddle(self, saddle: Saddle) -> Self {
        Self { saddle, ..self }
    }

    /// The lowest and the highest sample so far, or `None` if all were missing.
    pub fn range(&self) -> Option<[f64; 2]> {
        self.range
    }

    /// The flaws that the lines so far may have. Ask after the last row, and before
    /// [`finish`](Self::finish).
    pub fn warnings(&self) -> &[Warning] {
        self.collector.warnings()
    }

    /// Takes any number of whole rows, and returns the lines that are now complete. The grid's
    /// last row completes all that remain.
    ///
    /// # Errors
    /// If the samples are not whole rows, go past the last row or change their number type, or
    /// if a limit would be passed.
    pub fn push<'b>(&mut self, samples: impl Into<Samples<'b>>) -> Result<Lines, Error> {
        self.push_samples(&samples.into())
    }

    /// Ends the stream, and returns the levels that were traced.
    ///
    /// # Errors
    /// If rows are still to come, or an earlier error has stopped the stream.
    pub fn finish(self) -> Result<Vec<f64>, Error> {
        match self.failure {
            Some(error) => Err(error),
            None if self.received() < self.lattice.size[1] => Err(self.shape_error(0)),
            None => Ok(self.scale.values),
        }
    }

    fn received(&self) -> usize {
        self.buffer.as_ref().map_or(0, |buffer| buffer.present.end)
    }

    fn shape_error(&self, more: usize) -> Error {
        let [columns, rows] = self.lattice.size;
        Error::Shape {
            samples: self.received() * columns + more,
            columns,
            rows,
        }
    }

    fn push_samples(&mut self, samples: &Samples<'_>) -> Result<Lines, Error> {
        let [columns, rows] = self.lattice.size;
        self.failure.clone().map_or(Ok(()), Err)?;
        if !samples.len().is_multiple_of(columns)
            || samples.len() / columns > rows - self.received()
        {
            return Err(self.shape_error(samples.len()));
        }
        let round = columns * self.strip_height * ROUND_STRIPS;
        let mut lines = Lines::default();
        let starts: Vec<usize> = (0..samples.len()).step_by(round).collect();
        for starts in starts.chunks(parallel::threads()) {
            let rounds = starts
                .iter()
                .map(|&start| samples.slice(start..samples.len().min(start + round)));
            self.advance(rounds, &mut lines)
                .inspect_err(|error| self.failure = Some(error.clone()))?;
        }
        Ok(lines)
    }

    fn receive(&mut self, samples: &Samples<'_>) -> Result<(), Error> {
        let columns = self.lattice.size[0];
        let buffer = self.buffer.get_or_insert_with(|| Rows {
            samples: samples.slice(0..0).into_owned(),
            present: 0..0,
            columns,
            offset: 0,
            stride: columns,
            nodata: self.nodata.map_or(f64::NAN, |value| samples.nearest(value)),
        });
        buffer.samples.append(samples)?;
        let new = buffer.present.end..buffer.present.end + samples.len() / columns;
        buffer.present.end = new.end;
        let range = hull(self.range, buffer.range(new));
        if range != self.range && !self.levels.is_list() {
            self.scale = self.levels.resolve(range)?;
        }
        self.range = range;
        Ok(())
    }

    /// The strips of the cells that have a row beyond them, or none to wait for.
    fn next_strips(&mut self) -> Vec<Range<usize>> {
        let last = self.received() == self.lattice.size[1];
        let cells = self.traced..self.received().saturating_sub(if last { 1 } else { 2 });
        if !last && cells.len() < LEAST_ROWS.min(self.strip_height) {
            return Vec::new();
        }
        self.traced = cells.end;
        let count = cells.len().div_ceil(self.strip_height);
        kernel::strips(cells.clone(), cells.len().div_ceil(count))
    }

    /// Takes the rows of some rounds, and traces all their strips at once.
    fn advance<'b>(
        &mut self,
        rounds: impl Iterator<Item = Samples<'b>>,
        lines: &mut Lines,
    ) -> Result<(), Error> {
        let (mut ranges, mut counts) = (Vec::new(), Vec::new());
        for samples in rounds {
            self.receive(&samples)?;
            let strips = self.next_strips();
            counts.extend((!strips.is_empty()).then_some(strips.len()));
            ranges.extend(strips);
        }
        let Some(buffer) = self.buffer.as_mut().filter(|_| !ranges.is_empty()) else {
            return Ok(());
        };
        let kernel = Kernel::new(&self.lattice, buffer, &self.scale, self.saddle);
        self.collector
            .collect(&kernel, kernel.trace(ranges)?, &counts, lines);

        buffer.samples.drop_front(buffer.start_of(self.traced - 1));
        buffer.present.start = self.traced - 1;
        Ok(())
    }
}
