//! A TIFF that is seen as a picture: one number for each pixel, made only for those asked for.

use epure_iso::Samples;

use super::blocks::{BlockLayout, Blocks};
use crate::raster::image::Picture;
use crate::raster::number::{Number, append};
use crate::raster::source::{Block, Body, Source};
use crate::raster::{Header, Options, Pixels};
use crate::{Error, Input};

/// The side of the block whose pixels show what the header is to say. A picture that has no more
/// is read at once.
const PROBE: usize = 256;

/// Makes a picture of its samples.
pub(super) type Look = Box<dyn Fn(Samples<'static>) -> Picture + Send>;

pub(super) struct Shown {
    input: Input,
    options: Options,
    /// As it was before any pixel was seen.
    header: Header,
    look: Look,
    channels: usize,
    /// Until its pixels are read all at once.
    blocks: Option<Blocks>,
    size: [usize; 2],
    number: Number,
}

impl Shown {
    /// Each pixel is the first so many `channels`.
    pub(super) fn body(
        input: &Input,
        (layout, channels): (BlockLayout, usize),
        look: Look,
        options: Options,
        header: &mut Header,
    ) -> Result<Body, Error> {
        let (size, nodata) = (header.size(), header.nodata);
        let blocks = || Blocks::new(input, layout.clone(), 0..channels, nodata);
        let mut shown = Self {
            input: input.clone(),
            options,
            header: header.clone(),
            look,
            channels,
            blocks: Some(blocks()),
            size,
            number: Number::F64,
        };
        // Whether grey with alpha gives values or colours depends on every pixel.
        let is_translucent = shown.options.pixels == Pixels::Translucent;
        if size[0] * size[1] <= PROBE * PROBE || is_translucent && channels == 2 {
            return Ok(Body::Whole(shown.rest(header)?));
        }
        let block = [layout.block_columns, layout.block_rows];
        let start = [0, 1].map(|k| size[k] / 2 / block[k] * block[k]);
        shown.crop(&Block::at(
            start,
            [0, 1].map(|k| PROBE.min(size[k] - start[k])),
        ));
        let probe = shown.rest(header)?;
        if !is_translucent {
            shown.number = Number::of(&probe).real();
        }
        (shown.blocks, shown.size) = (Some(blocks()), size);
        Ok(Body::Stream(Box::new(shown)))
    }

    /// The numbers for some whole rows of `stored` channels. The `header` learns what they mean.
    fn numbers(
        &self,
        stored: Samples<'static>,
        header: &mut Header,
    ) -> Result<Samples<'static>, Error> {
        let size = header.size();
        header.columns = self.size[0];
        header.rows = stored.len() / self.channels / self.size[0];
        let numbers = (self.look)(stored).into_samples(&self.input, &self.options, header);
        [header.columns, header.rows] = size;
        numbers
    }

    fn rest(&mut self, header: &mut Header) -> Result<Samples<'static>, Error> {
        let blocks = self.blocks.take();
        let blocks = blocks.ok_or_else(|| self.input.invalid("it has no more rows"))?;
        let size = [self.size[0] * self.channels, self.size[1]];
        self.numbers(
            Body::Stream(Box::new(blocks)).whole(&self.input, size)?,
            header,
        )
    }
}

impl Source for Shown {
    fn number(&self) -> Number {
        self.number
    }

    fn append(
        &mut self,
        row: usize,
        wanted: usize,
        out: &mut Samples<'static>,
    ) -> Result<(), Error> {
        let (mut header, is_incremental) = (self.header.clone(), self.is_incremental());
        let numbers = match &mut self.blocks {
            Some(blocks) if is_incremental => {
                let mut stored = blocks.number().none();
                blocks.append(row, wanted, &mut stored)?;
                self.numbers(stored, &mut header)?
            }
            _ => self.rest(&mut header)?,
        };
        append(out, &numbers, 0..numbers.len());
        Ok(())
    }

    fn crop(&mut self, block: &Block) -> bool {
        self.size = block.size();
        self.blocks.iter_mut().all(|it| it.crop(block))
    }

    /// What is seen through a pixel depends on all the others.
    fn is_incremental(&self) -> bool {
        let has_alpha = self.channels.is_multiple_of(2);
        !has_alpha
            || !matches!(
                self.options.pixels,
                Pixels::Brightness | Pixels::Translucent
            )
    }

    fn at_once(&mut self, header: &mut Header) -> Result<Option<Samples<'static>>, Error> {
        let mut learnt = self.header.clone();
        let numbers = self.rest(&mut learnt)?;
        header.add_new_notes(&learnt);
        Ok(Some(numbers))
    }
}
