//! Reading only a block of a raster.

use std::ops::Range;

use epure_iso::{Placement, Samples};

use super::Header;
use super::number::{Number, PIECE, append, with_values};
use super::source::{Block, Body, Source};
use crate::{Error, Input};

/// The samples in `block`, of a `body` that has this many `columns`.
pub(crate) fn cropped(input: &Input, body: Body, columns: usize, block: &Block) -> Body {
    match body {
        Body::Whole(samples) => Body::Whole(cut(&samples, columns, block)),
        Body::Stream(mut source) => Body::Stream(match source.crop(block) {
            true => source,
            false => Box::new(Sifted {
                feed: Feed::new(input, Body::Stream(source), columns),
                block: block.clone(),
            }),
        }),
    }
}

fn cut(samples: &Samples<'_>, columns: usize, block: &Block) -> Samples<'static> {
    with_values!(samples, all => {
        let row = |row: usize| &all[row * columns..][block.columns.clone()];
        Vec::from_iter(block.rows.clone().map(row)).concat().into()
    })
}

/// Bodies of the same rows, side by side. Each has its number of columns.
pub(crate) fn side_by_side(input: &Input, mut bodies: Vec<(Body, usize)>) -> Body {
    if bodies.len() == 1 {
        return bodies.remove(0).0;
    }
    let feed = |(body, columns)| Feed::new(input, body, columns);
    Body::Stream(Box::new(Abreast(bodies.into_iter().map(feed).collect())))
}

impl Header {
    /// That of some `columns`, in ascending order, and some `rows`. Each sample keeps its position
    /// to the last bit, unless the grid is turned.
    ///
    /// `None` if they are not within the raster, or leave a gap in a turned grid.
    pub fn cropped(
        &self,
        columns: impl IntoIterator<Item = usize>,
        rows: Range<usize>,
    ) -> Option<Self> {
        let columns = Vec::from_iter(columns.into_iter().take(self.columns + 1));
        let (&first, &last) = columns.first().zip(columns.last())?;
        let is_within = last < self.columns && rows.end <= self.rows && !rows.is_empty();
        if !is_within || !columns.is_sorted_by(|a, b| a < b) {
            return None;
        }
        let pick = |all: &[f64]| {
            let row = |row| columns.iter().map(move |it| all[row * self.columns + it]);
            Vec::from_iter(rows.clone().flat_map(row))
        };
        let mut part = Self {
            columns: columns.len(),
            rows: rows.len(),
            positions_on_globe: (self.positions_on_globe.as_ref())
                .map(|it| it.each_ref().map(|all| pick(all))),
            uncropped: Some(self.uncropped().clone().into()),
            ..self.clone()
        };
        let axes = self.axes().map(|[x, y]| {
            let x = Vec::from_iter(columns.iter().map(|&it| x[it]));
            [x, y[rows.clone()].to_vec()]
        });
        match &mut part.placement {
            Placement::Affine { origin, .. } => *origin = self.position(first, rows.start)?,
            Placement::Curvilinear { x, y } => (*x, *y) = (pick(x).into(), pick(y).into()),
            _ => {}
        }
        let is_turned = matches!(part.placement, Placement::Affine { .. }) && axes.is_none();
        if is_turned && last - first >= columns.len() {
            return None;
        }
        // An even placement is the quickest to trace, and is kept where it still holds exactly.
        let is_even = matches!(part.placement, Placement::Affine { .. }) && part.axes() == axes;
        if let (Some([x, y]), false) = (axes, is_even) {
            part.placement = Placement::axes(x, y);
        }
        Some(part)
    }
}

/// Hands out as many rows as are asked for, however many its source gives at once.
pub(super) struct Feed {
    input: Input,
    source: Option<Box<dyn Source>>,
    columns: usize,
    buffer: Samples<'static>,
    /// How much of the buffer has been handed out.
    used: usize,
    /// How many rows the source has given.
    read: usize,
}

impl Feed {
    pub(super) fn new(input: &Input, body: Body, columns: usize) -> Self {
        let (buffer, source) = match body {
            Body::Whole(samples) => (samples, None),
            Body::Stream(source) => (source.number().none(), Some(source)),
        };
        Self {
            input: input.clone(),
            source,
            columns,
            buffer,
            used: 0,
            read: 0,
        }
    }

    pub(super) fn number(&self) -> Number {
        Number::of(&self.buffer)
    }

    pub(super) fn source(&self) -> Option<&dyn Source> {
        self.source.as_deref()
    }

    /// The next `rows`, which the raster must have: a buffer, and where they lie in it.
    pub(super) fn take(&mut self, rows: usize) -> Result<(&Samples<'static>, Range<usize>), Error> {
        let length = rows * self.columns;
        while self.buffer.len() - self.used < length {
            let Some(source) = &mut self.source else {
                return Err(self.input.invalid("it has fewer rows than it had before"));
            };
            with_values!(&mut self.buffer, all => drop(all.to_mut().drain(..self.used)));
            self.used = 0;
            let held = self.buffer.len() / self.columns;
            source.append(self.read, rows - held, &mut self.buffer)?;
            self.read += self.buffer.len() / self.columns - held;
        }
        self.used += length;
        Ok((&self.buffer, self.used - length..self.used))
    }
}

/// A block of a source that cannot skip: all up to its last row is decoded, and little is kept.
struct Sifted {
    feed: Feed,
    block: Block,
}

impl Source for Sifted {
    fn number(&self) -> Number {
        self.feed.number()
    }

    fn append(&mut self, row: usize, _: usize, out: &mut Samples<'static>) -> Result<(), Error> {
        for _ in 0..if row == 0 { self.block.rows.start } else { 0 } {
            self.feed.take(1)?;
        }
        let ((samples, span), columns) = (self.feed.take(1)?, &self.block.columns);
        append(
            out,
            samples,
            span.start + columns.start..span.start + columns.end,
        );
        Ok(())
    }
}

struct Abreast(Vec<Feed>);

impl Source for Abreast {
    fn number(&self) -> Number {
        let first = self.0[0].number();
        match self.0.iter().all(|feed| feed.number() == first) {
            true => first,
            false => Number::F64,
        }
    }

    fn append(&mut self, _: usize, wanted: usize, out: &mut Samples<'static>) -> Result<(), Error> {
        let columns: usize = self.0.iter().map(|feed| feed.columns).sum();
        let count = (PIECE / columns).clamp(1, wanted);
        let taken = self.0.iter_mut().map(|feed| feed.take(count));
        let taken = taken.collect::<Result<Vec<_>, _>>()?;
        for row in 0..count {
            for (samples, span) in &taken {
                let length = span.len() / count;
                let start = span.start + row * length;
                append(out, samples, start..start + length);
            }
        }
        Ok(())
    }

    fn is_incremental(&self) -> bool {
        let mut sources = self.0.iter().map(Feed::source);
        sources.all(|it| it.is_some_and(Source::is_incremental))
    }

    fn findings(&self) -> Option<crate::note::Note> {
        self.0.iter().find_map(|feed| feed.source()?.findings())
    }
}
