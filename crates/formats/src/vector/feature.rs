//! What the writer hands to the encoder of a format.

use std::io;

use super::layer::{GeometryType, Value};

pub(super) type Point = [f64; 2];

/// A checked feature. Every shape is parts of paths; only a multipolygon has several parts.
#[derive(Clone, Copy)]
pub(super) struct Feature<'a> {
    /// Counted from 1.
    pub(super) number: u64,
    pub(super) shape: GeometryType,
    pub(super) parts: &'a [&'a [&'a [Point]]],
    pub(super) values: &'a [Value<'a>],
}

impl<'a> Feature<'a> {
    pub(super) fn paths(&self) -> impl Iterator<Item = &'a [Point]> + use<'a> {
        self.parts.iter().copied().flatten().copied()
    }
}

/// One file format. It appends to `out`, which the writer empties from time to time.
pub(super) trait Encoder: Send {
    fn feature(&mut self, feature: Feature<'_>, out: &mut Vec<u8>) -> io::Result<()>;

    /// Writes the end of the file, after all that was appended.
    fn finish(self: Box<Self>, sink: &mut dyn io::Write) -> io::Result<()>;
}
