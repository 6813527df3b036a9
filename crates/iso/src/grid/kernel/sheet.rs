//! The codes of one strip, and the names of the places in it.
//!
//! A sheet holds the sample rows of a strip with a missing sample at both ends of each, and one
//! more row on either side to look at. The frame is then a gap like any other.

use std::ops::Range;

use super::codes::{MISSING, Ranker};
use crate::grid::rows::Rows;

pub(super) const LANES: usize = 32;

/// A place that a line passes: a sample's index, shifted left by [`KIND_BITS`], and a kind.
///
/// Kinds 0 to 3 are the edges from that sample, which is the low end, to the west, north, east
/// and south. Kinds 4 to 7 are the diagonals that follow each of those. [`TIE`] is the sample.
pub(in crate::grid) type Site = u32;
pub(super) const KIND_BITS: u32 = 4;
pub(super) const KIND: u32 = 15;
pub(super) const WEST: u32 = 0;
pub(super) const EAST: u32 = 2;
pub(super) const DIAGONAL: u32 = 4;
pub(super) const TIE: u32 = 8;

/// For each kind, the columns and rows from the low end to the high one.
pub(super) const OFFSETS: [[isize; 2]; 9] = [
    [-1, 0],
    [0, -1],
    [1, 0],
    [0, 1],
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
    [0, 0],
];

#[inline]
pub(super) fn site(index: usize, kind: u32) -> Site {
    (index as u32) << KIND_BITS | kind
}

/// The distance between rows: an odd number of cache lines, so that they do not evict each other.
pub(super) fn stride(columns: usize) -> usize {
    ((columns + 2).div_ceil(LANES) | 1) * LANES
}

#[derive(Debug, Default)]
pub(super) struct Sheet {
    codes: Vec<u16>,
    pub stride: usize,
    pub columns: usize,
    /// The number of rows of cells.
    pub height: usize,
    /// Whether each row, from the one before the strip, has a missing sample.
    pub gaps: Vec<bool>,
}

impl Sheet {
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
    #[inline]
    pub fn is_furrow(&self, index: usize, along: isize, aside: isize) -> bool {
        let code = self.at(index, 0);
        let sides = [aside, along + aside, -aside, along - aside];
        code % 2 == 1
            && self.at(index, along) == code
            && sides.iter().all(|&side| self.at(index, side) > code)
    }
}
