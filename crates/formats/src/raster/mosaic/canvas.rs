//! The rows of a mosaic, painted from the tiles that they cross. Only those are open.

use std::collections::BTreeMap;
use std::ops::Range;

use epure_iso::Samples;

use super::tile::{Open, Opener, Tile, sample, shared};
use crate::limits::{MAX_CELLS, MAX_EMPTINESS};
use crate::note::{Note, grouped, rounded};
use crate::raster::Options;
use crate::raster::nodata::is_near;
use crate::raster::number::{Number, PIECE, append, widen, with_values};
use crate::raster::source::{Block, Source};
use crate::{Error, ErrorKind, Input, phrase};

/// No more files than this are held open. The others are opened for each read.
const HELD_FILES: usize = 64;

/// What the samples of a mosaic are.
#[derive(Debug, Clone, Copy)]
pub(super) struct Paint {
    pub(super) number: Number,
    /// The value that is missing in any tile. Among integers it also marks the gaps; reals have NaN.
    pub(super) nodata: Option<f64>,
    /// The least and the greatest value, if all are rounded to whole numbers.
    pub(super) whole: Option<[f64; 2]>,
}

impl Paint {
    /// The value that marks a missing sample, for the header.
    pub(super) fn mark(self) -> Option<f64> {
        self.number.limits().and(self.nodata)
    }

    /// A tile's `span` of samples in this type, with its gaps marked in this way.
    fn converted(
        self,
        tile: &Tile,
        own_nodata: Option<f64>,
        samples: &Samples<'_>,
        span: Range<usize>,
    ) -> Samples<'static> {
        let is_real = Number::of(samples).limits().is_none();
        let is = |value: f64, gap: Option<f64>| {
            gap.is_some_and(|gap| value == gap || is_real && is_near(value, gap))
        };
        let gap = self.mark().unwrap_or(f64::NAN);
        let convert = |stored: f64| {
            let value = (tile.scaling).map_or(stored, |[ratio, offset]| stored * ratio + offset);
            let value =
                (self.whole).map_or(value, |[least, most]| value.round().clamp(least, most));
            let is_missing = is(stored, own_nodata) || is(stored, tile.nodata) || stored.is_nan();
            if is_missing || is(value, self.nodata) {
                gap
            } else {
                value
            }
        };
        let values = with_values!(samples, all => Vec::from_iter(all[span].iter().map(|&it| convert(widen(it)))));
        let (mut out, all) = (self.number.none(), 0..values.len());
        append(&mut out, &values.into(), all);
        out
    }
}

/// Where tiles overlap and disagree.
#[derive(Debug, Default)]
struct Differences {
    count: usize,
    widest: f64,
    /// The first tile that covered other values.
    tile: Option<usize>,
}

pub(super) struct Canvas {
    input: Input,
    opener: Opener,
    options: Options,
    paint: Paint,
    size: [usize; 2],
    /// Each covers those before it.
    tiles: Vec<Tile>,
    /// The tiles that are not open yet, with the next last.
    waiting: Vec<usize>,
    open: BTreeMap<usize, Open>,
    differences: Differences,
}

impl Canvas {
    /// The `options` are those of every tile.
    pub(super) fn new(
        input: &Input,
        (opener, options): (Opener, Options),
        paint: Paint,
        size: [usize; 2],
        tiles: Vec<Tile>,
    ) -> Self {
        Self {
            input: input.clone(),
            opener,
            options,
            paint,
            size,
            tiles,
            waiting: Vec::new(),
            open: BTreeMap::new(),
            differences: Differences::default(),
        }
    }

    fn begin(&mut self) -> Result<(), Error> {
        let area = |[columns, rows]: [usize; 2]| columns as u64 * rows as u64;
        let covered: u64 = self.tiles.iter().map(|it| area(it.place.size())).sum();
        if area(self.size) > (MAX_CELLS as u64).max(covered.saturating_mul(MAX_EMPTINESS)) {
            let [columns, rows] = self.size.map(grouped);
            let cause = format!(
                "its tiles lie so far apart that they cover under 1 in {MAX_EMPTINESS} of its {columns} x {rows} samples"
            );
            let window = crate::note::Mention::Option("window");
            return Err(Error::new(ErrorKind::Limit, self.input.name(), cause)
                .with_remedy(phrase!["name fewer tiles, or give a small ", window]));
        }
        self.waiting = (0..self.tiles.len()).rev().collect();
        (self.waiting).sort_by_key(|&it| std::cmp::Reverse(self.tiles[it].place.rows.start));
        Ok(())
    }

    /// Opens the tiles that start at this row, and gives the row at which the next does.
    fn open_tiles(&mut self, row: usize) -> Result<usize, Error> {
        while let Some(&index) = self.waiting.last() {
            let tile = &self.tiles[index];
            if tile.place.rows.start > row {
                return Ok(tile.place.rows.start);
            }
            self.waiting.pop();
            let mut file = Input::open_unheld(&tile.path)?;
            if self.open.len() < HELD_FILES && !self.options.is_nested {
                file = file.held();
            }
            let options = Options {
                is_nested: true,
                ..self.options.clone()
            };
            let Some(mut new) = tile.open(&file, &options, self.opener)? else {
                continue;
            };
            for other in self.open.values_mut() {
                if shared(&other.place, &new.place).is_some() {
                    (other.overlaps, new.overlaps) = (true, true);
                }
            }
            self.open.insert(index, new);
        }
        Ok(self.size[1])
    }

    /// Paints all tiles on these `rows`, which are the last of `out`.
    fn paint(&mut self, rows: Range<usize>, out: &mut Samples<'static>) -> Result<(), Error> {
        let (paint, stride) = (self.paint, self.size[0]);
        let start = out.len() - rows.len() * stride;
        let gap = sample(paint.number, paint.mark().unwrap_or(f64::NAN));
        for (&index, open) in &mut self.open {
            let (tile, own, columns) = (&self.tiles[index], open.own_nodata, &open.place.columns);
            let is_plain = open.feed.number() == paint.number
                && tile.scaling.is_none()
                && (paint.whole.is_none() || paint.number.limits().is_some())
                && [tile.nodata, paint.nodata]
                    .iter()
                    .all(|it| it.is_none() || *it == own);
            let count = open.place.rows.end.min(rows.end) - rows.start;
            let (mut samples, mut span) = open.feed.take(count)?;
            let converted;
            if !is_plain {
                converted = paint.converted(tile, own, samples, span);
                (samples, span) = (&converted, 0..converted.len());
            }
            let own_gap = own
                .filter(|_| is_plain)
                .and_then(|it| sample(paint.number, it));
            let differences = &mut self.differences;
            let before = differences.count;
            with_values!(&mut *out, all => {
                let gaps = [&gap, &own_gap].map(|it| it.as_ref().map(|it| typed(all, it)[0]));
                let from = typed(all, samples)[span].chunks_exact(columns.len());
                for (from, row) in from.zip(all.to_mut()[start..].chunks_exact_mut(stride)) {
                    match open.overlaps {
                        true => cover(&mut row[columns.clone()], from, gaps, differences),
                        false => copy(&mut row[columns.clone()], from, gaps),
                    }
                }
            });
            if differences.count > before {
                differences.tile.get_or_insert(index);
            }
        }
        self.open.retain(|_, open| open.place.rows.end > rows.end);
        Ok(())
    }
}

/// The numbers of `samples` that are of the same type as some others.
fn typed<'a, T: bytemuck::Pod>(_like: &[T], samples: &'a Samples<'_>) -> &'a [T] {
    with_values!(samples, all => bytemuck::cast_slice(&all[..]))
}

/// `gaps` are the marks of the mosaic and of the tile.
fn copy<T: Copy + PartialEq>(row: &mut [T], from: &[T], gaps: [Option<T>; 2]) {
    let [Some(gap), Some(own)] = gaps else {
        return row.copy_from_slice(from);
    };
    for (place, &value) in row.iter_mut().zip(from) {
        *place = if value == own { gap } else { value };
    }
}

fn cover<T: Copy + PartialEq + Into<f64>>(
    row: &mut [T],
    from: &[T],
    [gap, own]: [Option<T>; 2],
    differences: &mut Differences,
) {
    let is_known = |value: T| Some(value) != gap && widen(value).is_finite();
    for (place, &value) in row.iter_mut().zip(from) {
        if is_known(value) && Some(value) != own {
            if is_known(*place) && *place != value {
                differences.count += 1;
                differences.widest = (widen(*place) - widen(value)).abs().max(differences.widest);
            }
            *place = value;
        }
    }
}

impl Source for Canvas {
    fn number(&self) -> Number {
        self.paint.number
    }

    fn append(
        &mut self,
        row: usize,
        wanted: usize,
        out: &mut Samples<'static>,
    ) -> Result<(), Error> {
        if row == 0 {
            self.begin()?;
        }
        let count = (PIECE / self.size[0]).clamp(1, wanted);
        let rows = row..self.open_tiles(row)?.min(row + count);
        let gap = sample(self.paint.number, self.paint.mark().unwrap_or(f64::NAN));
        with_values!(&mut *out, all => {
            let gap = gap.map(|it| typed(all, &it)[0]).unwrap_or_default();
            let length = all.len() + rows.len() * self.size[0];
            all.to_mut().resize(length, gap);
        });
        self.paint(rows, out)
    }

    fn crop(&mut self, block: &Block) -> bool {
        let all = std::mem::take(&mut self.tiles).into_iter();
        self.tiles = all.filter_map(|tile| tile.within(block)).collect();
        self.size = block.size();
        true
    }

    fn findings(&self) -> Option<Note> {
        let Differences {
            count,
            widest,
            tile,
        } = self.differences;
        let (name, plural) = (
            self.tiles[tile?].path.display(),
            if count == 1 { "" } else { "s" },
        );
        let text = format!(
            "where tiles overlap they differ at {} sample{plural}, by up to {}, first in {name}; the later tile's values are used",
            grouped(count),
            rounded(widest)
        );
        let note = Note::new("overlap-differs", text).with_fact("samples", count);
        Some(note.with_fact("difference", widest))
    }
}
