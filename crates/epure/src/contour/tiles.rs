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

/// Tiles that wait for their neighbours.
struct Queue {
    /// How far a tile is from those, ascending.
    steps: Vec<usize>,
    tiles: VecDeque<Contours>,
    /// How many of the tiles are done, and are kept only as neighbours.
    done: usize,
}

impl Queue {
    /// For rows of so many tiles `across`. Where they are not `needed`, nothing waits.
    fn new(across: usize, needed: bool) -> Self {
        Self {
            steps: match needed {
                true => vec![1, across - 1, across, across + 1],
                false => Vec::new(),
            },
            tiles: VecDeque::new(),
            done: 0,
        }
    }

    /// Takes a tile, if there is one, and has `work` done on the next that has its neighbours.
    fn pass<T>(
        &mut self,
        tile: Option<Contours>,
        has_all: bool,
        work: impl FnOnce(&Contours, Vec<&Contours>) -> T,
    ) -> Option<T> {
        let (done, reach) = (self.done, self.steps.last().copied().unwrap_or(0));
        self.tiles.extend(tile);
        if self.tiles.len() <= done + if has_all { 0 } else { reach } {
            return None;
        }
        let steps = self.steps.iter().filter(|&&step| step > 0);
        let places = steps.flat_map(|&step| [done.wrapping_sub(step), done + step]);
        let neighbours = places.filter_map(|place| self.tiles.get(place));
        let result = work(&self.tiles[done], neighbours.collect());
        match done < reach {
            true => self.done += 1,
            false => drop(self.tiles.pop_front()),
        }
        Some(result)
    }
}

/// The tiles on their way into the files of one export.
struct Passage<'a> {
    export: &'a Export,
    to_move: Queue,
    to_round: Queue,
}

impl<'a> Passage<'a> {
    fn new(export: &'a Export, across: usize) -> Self {
        Self {
            export,
            to_move: Queue::new(across, export.bends()),
            to_round: Queue::new(across, export.precision.is_asked()),
        }
    }

    /// Takes a tile, or `None` after the last, and gives the bands of one if that is now ready.
    /// After the last, it gives none only when all are through.
    fn pass(&mut self, tile: Option<&Contours>, options: &Options) -> Result<Option<Bands>, Error> {
        let (export, has_all) = (self.export, tile.is_none());
        loop {
            let moved = (self.to_move)
                .pass(tile.cloned(), has_all, |own, others| {
                    export.tile(own, others)
                })
                .transpose()?;
            let are_all_moved = has_all && moved.is_none();
            let bands = self.to_round.pass(moved, are_all_moved, |own, others| {
                bands_of(
                    options,
                    &export.precision.contours(Cow::Borrowed(own), others),
                )
            });
            if bands.is_some() || !has_all || are_all_moved {
                return Ok(bands);
            }
        }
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
    let mut passages = Vec::from_iter(exports.iter().map(|export| Passage::new(export, across)));
    let mut assemble = || {
        let tile = next()?;
        let ready = passages
            .iter_mut()
            .map(|it| it.pass(tile.as_ref(), options));
        let ready = ready.collect::<Result<Vec<_>, Error>>()?;
        Ok::<_, Error>((tile.is_some() || ready.iter().any(Option::is_some)).then_some(ready))
    };
    let (mut tally, mut done, mut ready) = (BandTally::default(), 0, assemble()?);
    let (total, mut taken) = (across * down, 0);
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
        }
        // Tiles that wait for their neighbours count half.
        taken = total.min(taken + 1);
        run.observer.progress(taken.midpoint(done), total);
    }
    run.observer.stage(Stage::Writing);
    writers.into_iter().try_for_each(|it| it.1.finish())?;
    exports.iter().for_each(|it| run.note_coarse(&it.precision));
    Ok(tally.in_tiles([across, down], side))
}
