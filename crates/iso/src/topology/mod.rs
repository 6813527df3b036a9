//! Areas and nesting from lines and an outline, whatever they were traced from.
//!
//! The lines and the outline meet only at shared vertices, and those are known. The borders of
//! an area are cut there into arcs, linked into rings ([`walks`]), and each hole finds its
//! exterior by looking to its left ([`scanline`]).

pub(crate) mod fill;
pub(crate) mod nesting;
mod scanline;
mod spacing;
pub(crate) mod walks;
