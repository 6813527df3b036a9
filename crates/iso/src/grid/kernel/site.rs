//! The names of the places that a line passes, each packed into 32 bits.
//!
//! ```text
//!    31  30                                  4  3     0       4    1    5
//!   +---+-------------------------------------+--------+        \  |  /
//!   | 0 | index of a sample in its strip      |  kind  |      0 -- 8 -- 2
//!   +---+-------------------------------------+--------+        /  |  \
//!                                                             7    3    6
//! ```
//!
//! The sample is the *low* end of a crossed edge, and the kind, drawn on the right, points to the
//! high end. North is the row before. The diagonals are crossed only where a cell has lost a
//! corner. Kind 8 is no edge, but the sample itself where it equals the level.
//!
//! Several things follow from this layout:
//!
//! - One addition moves a site to another sample and turns it.
//! - The edges of cells are kinds 0 to 3, clockwise, so a quarter turn is a step modulo 4.
//! - Of those, the even ones lie along a row and the odd ones along a column.
//! - Sites sort in the order of their samples, row by row.
//! - Bit 31 is spare, because [`strip_height`](super::strip_height) keeps indices under 2^27.

/// A sample's index, shifted left by [`KIND_BITS`], and a kind.
pub(in crate::grid) type Site = u32;
pub(super) const KIND_BITS: u32 = 4;
/// The mask of the kind.
pub(super) const KIND: u32 = 15;
pub(super) const WEST: u32 = 0;
pub(super) const EAST: u32 = 2;
/// The first of the diagonal kinds.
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
