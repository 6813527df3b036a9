//! Lines of a grid whose rows arrive a few at a time.

mod collector;
mod held;

use std::ops::Range;

use collector::Collector;

use super::kernel::{self, Kernel, Workspace};
use super::lattice::Lattice;
use super::rows::{Rows, hull};
use super::{Placement, Saddle, Samples};
use crate::levels::Scale;
use crate::{Error, Levels, Lines, Warning, memory, parallel};

/// Fewer new rows than this wait for more, since each seam costs as much as several rows.
const LEAST_ROWS: usize = 16;

/// Rows are taken in rounds of this many strips, and each round hands out the lines that it
/// completes. That fixes their order, so threads must decide only how many rounds run at once.
const ROUND_STRIPS: usize = 2;

/// Traces a grid that need not fit in memory: rows go in, and whole lines come out.
///
/// The lines are those of [`Grid::contours`](crate::Grid::contours) bit for bit, in another
/// order, which depends on how the rows are batched but not on the threads. Each is handed out
/// within about 20 rows of being complete, except that lines which pass within rounding of a sample
/// wait for their neighbours. Memory holds a few strips of rows and the lines that are still open.
/// Larger batches let more threads work, and fewer of their rows are copied.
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
    /// The rows of earlier batches that the next strip needs, once any have come.
    buffer: Option<Rows<'static>>,
    received: usize,
    /// How many rows of cells have been traced.
    traced: usize,
    range: Option<[f64; 2]>,
    /// The levels within `range`.
    scale: Scale,
    collector: Collector,
    workspace: Workspace,
    /// How many vertices and lines the last batch gave.
    last_yield: [usize; 2],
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
            received: 0,
            traced: 0,
            range: None,
            scale,
            collector: Collector::default(),
            workspace: Workspace::default(),
            last_yield: [0; 2],
            failure: None,
            strip_height: kernel::strip_height(columns, columns),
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
            None if self.received < self.lattice.size[1] => Err(self.shape_error(0)),
            None => Ok(self.scale.values),
        }
    }

    fn shape_error(&self, more: usize) -> Error {
        self.lattice.shape_error(self.received, more)
    }

    fn push_samples(&mut self, samples: &Samples<'_>) -> Result<Lines, Error> {
        let [columns, rows] = self.lattice.size;
        self.failure.clone().map_or(Ok(()), Err)?;
        if !samples.len().is_multiple_of(columns) || samples.len() / columns > rows - self.received
        {
            return Err(self.shape_error(samples.len()));
        }
        if samples.is_empty() {
            return Ok(Lines::default());
        }
        let present = self.received..self.received + samples.len() / columns;
        let batch = Rows::of_batch(samples, present, columns, self.nodata);
        self.push_rows(&batch)
            .inspect_err(|error| self.failure = Some(error.clone()))
    }

    fn push_rows(&mut self, batch: &Rows<'_>) -> Result<Lines, Error> {
        let mut buffer = self.buffer.take().unwrap_or_else(|| batch.copy_of(0..0));
        buffer.extend_to(batch.present.start, batch)?;
        let mut lines = Lines::default();
        let rounds = kernel::strips(batch.present.clone(), self.strip_height * ROUND_STRIPS);
        for rounds in rounds.chunks(parallel::threads()) {
            self.advance(rounds, batch, &mut buffer, &mut lines)?;
        }
        if !lines.is_empty() {
            self.last_yield = [lines.points().len(), lines.len()];
        }
        // The caller may keep every batch.
        memory::trim(&mut lines.paths.points);
        memory::trim(&mut lines.paths.ends);
        memory::trim(&mut lines.tags);
        let needed = self.traced.saturating_sub(1);
        if needed >= batch.present.start {
            buffer.drop_before(buffer.present.end);
            buffer.present = needed..needed;
        }
        buffer.extend_to(self.received, batch)?;
        buffer.drop_before(needed);
        self.buffer = Some(buffer);
        Ok(lines)
    }

    fn receive(&mut self, batch: &Rows<'_>, rows: Range<usize>) -> Result<(), Error> {
        self.received = rows.end;
        let range = hull(self.range, batch.range(rows));
        if range != self.range && !self.levels.is_list() {
            self.scale = self.levels.resolve(range)?;
        }
        self.range = range;
        Ok(())
    }

    /// The strips of the cells that have a row beyond them, or none to wait for.
    fn next_strips(&mut self) -> Vec<Range<usize>> {
        let last = self.received == self.lattice.size[1];
        let cells = self.traced..self.received.saturating_sub(if last { 1 } else { 2 });
        if !last && cells.len() < LEAST_ROWS.min(self.strip_height) {
            return Vec::new();
        }
        self.traced = cells.end;
        let count = cells.len().div_ceil(self.strip_height);
        kernel::strips(cells.clone(), cells.len().div_ceil(count))
    }

    /// Takes the rows of some rounds, and traces all their strips at once: straight from `batch`,
    /// unless they reach back into the `buffer`.
    fn advance(
        &mut self,
        rounds: &[Range<usize>],
        batch: &Rows<'_>,
        buffer: &mut Rows<'static>,
        lines: &mut Lines,
    ) -> Result<(), Error> {
        let (mut ranges, mut counts) = (Vec::new(), Vec::new());
        for rows in rounds {
            self.receive(batch, rows.clone())?;
            let strips = self.next_strips();
            counts.extend((!strips.is_empty()).then_some(strips.len()));
            ranges.extend(strips);
        }
        if ranges.is_empty() {
            return Ok(());
        }
        let reaches_back =
            |cells: &Range<usize>| cells.start.saturating_sub(1) < batch.present.start;
        if let Some(cells) = ranges.iter().rfind(|cells| reaches_back(cells)) {
            buffer.extend_to(self.received.min(cells.end + 2), batch)?;
        }
        let [buffered, direct] = [&*buffer, batch]
            .map(|rows| Kernel::new(&self.lattice, rows, &self.scale, self.saddle));
        let work = ranges.into_iter().map(|cells| match reaches_back(&cells) {
            true => (&buffered, cells),
            false => (&direct, cells),
        });
        let strips = self.workspace.trace_and_locate(work.collect())?;

        if lines.is_empty() {
            // Growing would copy, and room that is never touched is only addresses.
            let [vertices, count] = self.last_yield.map(|count| count + count / 2);
            memory::reserve(&mut lines.paths.points, vertices);
            memory::reserve(&mut lines.paths.ends, count);
            memory::reserve(&mut lines.tags, count);
        }
        let mut rest = &strips[..];
        for count in counts {
            let round = rest.split_off(..count).unwrap_or_default();
            self.collector.collect(&direct, round, lines);
        }
        let buffers = strips.into_iter().map(|(_, located)| located);
        self.workspace.hand_back(buffers);
        Ok(())
    }
}
