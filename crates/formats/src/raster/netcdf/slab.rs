//! A slice of a variable that is read only when, and as far as, its rows are asked for.

use epure_iso::Samples;

use super::describe::{period_of, unwrapped};
use super::file::guarded;
use super::packing::Packing;
use super::variable::Variable;
use crate::limits::MAX_CELLS;
use crate::note::Note;
use crate::raster::Header;
use crate::raster::number::{Number, append, gather};
use crate::raster::source::{Block, Source};
use crate::{Error, Input};

/// Each read parses the file's structure again, so it takes at least about this many samples.
const LEAST_READ: usize = 1 << 20;

pub(super) struct Slab {
    pub(super) input: Input,
    pub(super) variable: Variable,
    /// Where the other dimensions are cut.
    pub(super) indices: Vec<(String, u64)>,
    /// The dimensions of the columns and of the rows, by their place in the variable.
    pub(super) sides: [usize; 2],
    pub(super) packing: Packing,
    pub(super) block: Block,
    /// How many rows a chunk has, once that has been looked up.
    pub(super) chunk_rows: Option<usize>,
}

impl Slab {
    fn read(&self, block: &Block, notes: &mut Vec<Note>) -> Result<Samples<'static>, Error> {
        let indices = Vec::from_iter(self.indices.iter().map(|(name, at)| (&**name, *at)));
        let mut spans = self.variable.spans(&indices);
        for (side, range) in self.sides.into_iter().zip([&block.columns, &block.rows]) {
            spans[side] = [range.start as u64, range.end as u64];
        }
        let stored = guarded(&self.input, |file| file.within(&self.variable, &spans))?;
        let (values, size) = (self.packing.clone().unpack(stored, notes), block.size());
        Ok(match self.sides[0] < self.sides[1] {
            true => gather(&values, size, |column, row| column * size[1] + row),
            false => values,
        })
    }

    /// The row after the last that is read with `first`. No chunk is unpacked twice.
    fn end_of_read(&mut self, first: usize) -> Result<usize, Error> {
        let Block { columns, rows } = &self.block;
        let least = first + LEAST_READ.div_ceil(columns.len());
        if least >= rows.end || !self.is_incremental() {
            return Ok(rows.end);
        }
        let chunk_rows = match self.chunk_rows {
            Some(known) => known,
            None => guarded(&self.input, |file| {
                Ok(file.chunk_length(&self.variable, self.sides[1]))
            })?,
        };
        self.chunk_rows = Some(chunk_rows);
        Ok(least.next_multiple_of(chunk_rows).min(rows.end))
    }
}

impl Source for Slab {
    fn number(&self) -> Number {
        self.packing.widest()
    }

    fn append(&mut self, row: usize, _: usize, out: &mut Samples<'static>) -> Result<(), Error> {
        let first = self.block.rows.start + row;
        let block = Block {
            rows: first..self.end_of_read(first)?,
            columns: self.block.columns.clone(),
        };
        let values = self.read(&block, &mut Vec::new())?;
        append(out, &values, 0..values.len());
        Ok(())
    }

    fn crop(&mut self, block: &Block) -> bool {
        self.block = block.clone();
        true
    }

    fn is_incremental(&self) -> bool {
        !self.packing.depends_on_values()
    }

    fn at_once(&mut self, header: &mut Header) -> Result<Option<Samples<'static>>, Error> {
        let [columns, rows] = self.block.size().map(|it| it as u64);
        (self.input).check_limit(columns * rows, MAX_CELLS, "samples")?;
        let mut notes = Vec::new();
        let values = self.read(&self.block, &mut notes)?;
        notes.into_iter().for_each(|note| header.notes.push(note));
        header.meaning.period = unwrapped(period_of(&self.variable), &values);
        Ok(Some(values))
    }
}
