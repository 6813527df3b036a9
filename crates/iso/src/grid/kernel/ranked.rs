//! The codes of one strip, padded so that every sample has eight neighbours to look at.
//!
//! ```text
//!                  <------ stride ------>
//!                  x  c  c  c  c  x  x  x     the row before, only looked at
//!   index 0  --->  x  c  c  c  c  x  x  x     seam with the strip before  \
//!                  x  c  c  c  c  x  x  x                                  } `inner`
//!                  x  c  c  c  c  x  x  x     seam with the strip after   /
//!                  x  c  c  c  c  x  x  x     the row after, only looked at
//! ```
//!
//! `c` is a sample's code and `x` is [`MISSING`], as is a row beyond the grid. The frame is then a
//! gap like any other. More padding at both ends lets a whole vector be loaded at any sample.

use std::ops::Range;

use super::codes::{MISSING, Ranker};
use super::site::{OFFSETS, TIE};
use crate::grid::rows::Rows;

/// The codes in a vector, and in a cache line.
pub(super) const LANES: usize = 32;

/// The distance between rows: an odd number of cache lines, so that they do not evict each other.
pub(super) fn stride(columns: usize) -> usize {
    ((columns + 2).div_ceil(LANES) | 1) * LANES
}

/// The codes of the samples around some rows of cells.
#[derive(Debug, Default)]
pub(super) struct RankedStrip {
    codes: Vec<u16>,
    pub stride: usize,
    pub columns: usize,
    /// The number of rows of cells.
    pub height: usize,
    /// Whether each row, from the one before the strip, has a missing sample.
    pub gaps: Vec<bool>,
}

impl RankedStrip {
    pub fn load(&mut self, ranker: &Ranker, rows: &Rows<'_>, cells: Range<usize>) {
        (self.columns, self.stride, self.height) =
            (rows.columns, stride(rows.columns), cells.len());
        self.codes
            .resize((self.height + 3) * self.stride + 3 * LANES, MISSING);
        self.gaps.clear();
        let lines = self.codes[LANES..]
            .chunks_exact_mut(self.stride)
            .take(self.height + 3);
        for (line, after) in lines.zip(cells.start..) {
            let out = &mut line[1..=rows.columns];
            self.gaps.push(
                match after
                    .checked_sub(1)
                    .filter(|row| rows.present.contains(row))
                {
                    Some(row) => ranker.rank(&rows.samples, rows.span_of(row), out),
                    None => {
                        out.fill(MISSING);
                        true
                    }
                },
            );
        }
    }

    /// The strip's own rows. Indices count from their start, and wrap below zero.
    #[inline]
    pub fn inner(&self) -> &[u16] {
        self.run(0, (self.height + 1) * self.stride)
    }

    /// `len` codes in a row, from `index` on.
    #[inline(always)]
    pub fn run(&self, index: usize, len: usize) -> &[u16] {
        &self.codes[index.wrapping_add(LANES + self.stride)..][..len]
    }

    /// The code at some distance from a sample.
    #[inline]
    pub fn at(&self, index: usize, offset: isize) -> u16 {
        self.codes[index
            .wrapping_add(LANES + self.stride)
            .wrapping_add_signed(offset)]
    }

    /// The distance in indices from the low end of an edge of this kind to its high end.
    #[inline]
    pub fn offset(&self, kind: u32) -> isize {
        let [columns, rows] = OFFSETS[kind as usize];
        rows * self.stride as isize + columns
    }

    /// The kind of the edge that spans `offset`.
    pub fn kind(&self, offset: isize) -> u32 {
        (0..TIE)
            .find(|&kind| self.offset(kind) == offset)
            .unwrap_or(TIE)
    }

    /// Whether the edge from `index` to `along` is a furrow: two ties, with nothing but high
    /// ground or a gap on both sides. It has no area, so lines cross it and never follow it.
    ///
    /// ```text
    ///   -     +     +      `+` is high, `=` a tie, `-` low.
    ///
    ///   -     =-----=      A line around the low ground would run out along the furrow and back.
    ///                      Instead each end counts the other as high, so the line turns at the
    ///   -     +     +      first tie.
    /// ```
    #[inline]
    pub fn is_furrow(&self, index: usize, along: isize, aside: isize) -> bool {
        let code = self.at(index, 0);
        let sides = [aside, along + aside, -aside, along - aside];
        code % 2 == 1
            && self.at(index, along) == code
            && sides.iter().all(|&side| self.at(index, side) > code)
    }
}
