//! Writes FlatGeobuf with its spatial index.
//!
//! The index comes before the features, so those wait on disk. The crate's own writer keeps over a
//! hundred bytes of each in memory; here they are sorted in batches, and a sixth of a byte remains.

mod index;
mod tables;

use std::io::{self, Write};
use std::path::Path;

use flatbuffers::FlatBufferBuilder;
use flatgeobuf::packed_r_tree::{NodeItem, calc_extent, hilbert_sort};

use self::index::Index;
use super::feature::{Encoder, Feature};
use super::layer::{GeometryType, Layer};
use super::spool::Spool;

const MAGIC: [u8; 8] = *b"fgb\x03fgb\0";

/// A batch ends at this many bytes, or features.
const BATCH: [usize; 2] = [16 << 20, 1 << 16];

pub(super) struct FlatGeobuf {
    layer: Layer,
    shapes: Vec<GeometryType>,
    builder: FlatBufferBuilder<'static>,
    /// The features that are not sorted yet, and where each starts.
    batch: Vec<u8>,
    starts: Vec<usize>,
    /// Their boxes, each with its place in `starts`.
    boxes: Vec<NodeItem>,
    sorted: Spool,
    index: Index,
}

impl FlatGeobuf {
    /// `path` is that of the file, if it is one.
    pub(super) fn start(layer: &Layer, path: Option<&Path>) -> io::Result<Self> {
        Ok(Self {
            layer: layer.clone(),
            shapes: Vec::from_iter(layer.shape),
            builder: FlatBufferBuilder::new(),
            batch: Vec::new(),
            starts: Vec::new(),
            boxes: Vec::new(),
            sorted: Spool::beside(path)?,
            index: Index::new([Spool::beside(path)?, Spool::beside(path)?]),
        })
    }

    fn sort_batch(&mut self) -> io::Result<()> {
        let extent = calc_extent(&self.boxes);
        hilbert_sort(&mut self.boxes, &extent);
        self.starts.push(self.batch.len());
        for item in self.boxes.drain(..) {
            let place = item.offset as usize;
            let bytes = &self.batch[self.starts[place]..self.starts[place + 1]];
            self.sorted.writer().write_all(bytes)?;
            self.index.add(item, bytes.len())?;
        }
        self.starts.clear();
        self.batch.clear();
        Ok(())
    }
}

impl Encoder for FlatGeobuf {
    fn feature(&mut self, feature: Feature<'_>, _: &mut Vec<u8>) -> io::Result<()> {
        let bytes = tables::feature(&mut self.builder, &self.layer, feature)?;
        if !self.shapes.contains(&feature.shape) {
            self.shapes.push(feature.shape);
        }
        let [x0, x1, y0, y1] = feature.envelope();
        self.boxes.push(NodeItem {
            offset: self.starts.len() as u64,
            ..NodeItem::bounds(x0, y0, x1, y1)
        });
        self.starts.push(self.batch.len());
        self.batch.extend_from_slice(bytes);
        if self.batch.len() >= BATCH[0] || self.boxes.len() >= BATCH[1] {
            self.sort_batch()?;
        }
        Ok(())
    }

    fn finish(mut self: Box<Self>, sink: &mut dyn Write) -> io::Result<()> {
        self.sort_batch()?;
        let shape = (self.shapes.first().copied()).filter(|_| self.shapes.len() == 1);
        let header = tables::header(&mut self.builder, &self.layer, shape, &self.index);
        sink.write_all(&MAGIC)?;
        sink.write_all(header)?;
        self.index.write(sink)?;
        io::copy(&mut self.sorted.into_reader()?, sink).map(drop)
    }
}
