//! The packed R-tree, built from its leaves as they come.

use std::io::{self, BufWriter, Read, Write};

use flatgeobuf::packed_r_tree::{NodeItem, PackedRTree, calc_extent};

use crate::vector::spool::Spool;

pub(super) const NODE_SIZE: u16 = PackedRTree::DEFAULT_NODE_SIZE;
const FAN: usize = NODE_SIZE as usize;

/// A box, and then an offset.
const NODE_BYTES: usize = 40;

pub(super) struct Index {
    leaves: Spool,
    /// The level above the leaves, but for its last node.
    parents: Spool,
    last_parent: NodeItem,
    /// The level above that, which is small enough for memory.
    grandparents: Vec<NodeItem>,
    count: u64,
    /// Those of the features so far.
    bytes: u64,
}

impl Index {
    pub(super) fn new([leaves, parents]: [Spool; 2]) -> Self {
        Self {
            leaves,
            parents,
            last_parent: NodeItem::create(0),
            grandparents: Vec::new(),
            count: 0,
            bytes: 0,
        }
    }

    /// Takes the box of the next feature in the file, which has so many `bytes`.
    pub(super) fn add(&mut self, mut leaf: NodeItem, bytes: usize) -> io::Result<()> {
        leaf.offset = self.bytes;
        leaf.write(self.leaves.writer())?;
        if self.count > 0 && self.count.is_multiple_of(FAN as u64) {
            let full = std::mem::replace(&mut self.last_parent, NodeItem::create(0));
            full.write(self.parents.writer())?;
        }
        self.last_parent.expand(&leaf);
        match self.grandparents.last_mut() {
            Some(last) if !self.count.is_multiple_of((FAN * FAN) as u64) => last.expand(&leaf),
            _ => self.grandparents.push(leaf),
        }
        self.count += 1;
        self.bytes += bytes as u64;
        Ok(())
    }

    pub(super) fn count(&self) -> u64 {
        self.count
    }

    /// The box round all features, if there are any.
    pub(super) fn extent(&self) -> Option<[f64; 4]> {
        let all = calc_extent(&self.grandparents);
        (self.count > 0).then_some([all.min_x, all.min_y, all.max_x, all.max_y])
    }

    /// Writes the levels from the root down. Each node holds the number of its first child.
    pub(super) fn write(mut self, sink: &mut dyn Write) -> io::Result<()> {
        let parents = self.count.div_ceil(FAN as u64) as usize;
        // A single parent is the root.
        let mut levels = Vec::from_iter((parents > 1).then_some(self.grandparents));
        while let Some(top) = levels.last().filter(|it| it.len() > 1) {
            levels.push(top.chunks(FAN).map(calc_extent).collect());
        }
        let (mut sink, mut below) = (BufWriter::new(sink), 0);
        for level in levels.into_iter().rev() {
            below += level.len();
            for (place, mut node) in level.into_iter().enumerate() {
                node.offset = (below + FAN * place) as u64;
                node.write(&mut sink)?;
            }
        }
        self.last_parent.write(self.parents.writer())?;
        let (mut spooled, mut node) = (self.parents.into_reader()?, [0; NODE_BYTES]);
        for place in 0..parents {
            spooled.read_exact(&mut node)?;
            let offset = (below + parents + FAN * place) as u64;
            node[NODE_BYTES - 8..].copy_from_slice(&offset.to_le_bytes());
            sink.write_all(&node)?;
        }
        io::copy(&mut self.leaves.into_reader()?, &mut sink)?;
        sink.flush()
    }
}
