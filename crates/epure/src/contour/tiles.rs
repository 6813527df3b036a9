//! Bands to geometry files, tile by tile.

use std::borrow::Cow;
use std::collections::VecDeque;

use epure_formats::vector::Layer;
use epure_iso::{Bands, Contours};

use super::geometry::{bands_of, layer_for, write_each};
use super::tally::BandTally;
use crate::export::Export;
use crate::job::Run;
use crate::parallel::join;
use crate::{Error, Options, Stage};

/// The tiles on their way into the files of one export.
struct Queue<'a> {
    export: &'a Export,
    /// How far a tile is from its neighbours, ascending. Only rounding needs any.
    steps: Vec<usize>,
    tiles: VecDeque<Contours>,
    /// How many of those are done, and are kept only as neighbours.
    done: usize,
}

impl<'a> Queue<'a> {
    /// For rows of so many tiles `across`.
    fn new(export: &'a Export, across: usize) -> Self {
        let steps = match export.precision.is_asked() {
            true => vec![1, across - 1, across, across + 1],
            false => Vec::new(),
        };
        Self {
            export,
            steps,
            tiles: VecDeque::new(),
            done: 0,
        }
    }

    /// Takes a tile, or `None` after the last, and gives the bands of one if that is now ready.
    fn pass(&mut self, tile: Option<&Contours>, options: &Options) -> Result<Option<Bands>, Error> {
        let (done, reach) = (self.done, self.steps.last().copied().unwrap_or(0));
        self.tiles
            .extend(tile.map(|it| self.export.tile(it)).transpose()?);
        if self.tiles.len() <= done + tile.map_or(0, |_| reach) {
            return Ok(None);
        }
        let places = self
            .steps
            .iter()
            .flat_map(|&step| [done.wrapping_sub(step), done + step]);
        let neighbours = places.filter_map(|place| self.tiles.get(place));
        let own = Cow::Borrowed(&self.tiles[done]);
        let bands = bands_of(options, &self.export.precision.contours(own, neighbours));
        match done < reach {
            true => self.done += 1,
            false => drop(self.tiles.pop_front()),
        }
        Ok(Some(bands))
    }
}

/// Writes the bands of the tiles that `next` gives, row by row, for a grid of this `size`.
pub(super) fn write(
    run: &mut Run<'_>,
    exports: &[Export],
    placed: impl Fn(Layer) -> Layer,
    (size, side): ([usize; 2], usize),
    mut next: impl FnMut() -> Result<Option<Contours>, Error> + Send,
) -> Result<BandTally, Error> {
    let ([across, down], options) = (size.map(|it| (it - 1).div_ceil(side)), run.options);
    let mut writers = run
        .outputs
        .writers(|format| layer_for(exports, format, Layer::bands(), &placed))?;
    let mut queues = Vec::from_iter(exports.iter().map(|export| Queue::new(export, across)));
    let mut assemble = || {
        let tile = next()?;
        let ready = queues
            .iter_mut()
            .map(|queue| queue.pass(tile.as_ref(), options));
        let ready = ready.collect::<Result<Vec<_>, Error>>()?;
        Ok::<_, Error>((tile.is_some() || ready.iter().any(Option::is_some)).then_some(ready))
    };
    let (mut tally, mut done, mut ready) = (BandTally::default(), 0, assemble()?);
    // While the bands of one tile are written, those of the next are assembled.
    while let Some(last) = ready {
        let write = || {
            for (export, bands) in exports.iter().zip(&last) {
                let mut bands = bands.iter();
                bands.try_for_each(|it| {
                    write_each(&mut writers, export, |writer| writer.bands(it))
                })?;
            }
            Ok::<_, Error>(())
        };
        let (written, assembled) = join(write, &mut assemble);
        ready = written.and(assembled)?;
        if let Some(Some(bands)) = last.first() {
            tally.add(bands);
            done += 1;
            run.observer.progress(done, across * down);
        }
    }
    run.observer.stage(Stage::Writing);
    writers.into_iter().try_for_each(|it| it.1.finish())?;
    exports.iter().for_each(|it| run.note_coarse(&it.precision));
    Ok(tally.in_tiles([across, down], side))
}
