//! The packed R-tree, built from its leaves as they come.

use std::io::{self, BufWriter, Write};

use flatgeobuf::packed_r_tree::{NodeItem, PackedRTree, calc_extent};

use crate::vector::spool::Spool;

pub(super) const NODE_SIZE: u16 = PackedRTree::DEFAULT_NODE_SIZE;
const FAN: usize = NODE_SIZE as usize;

pub(super) struct Index {
    leaves: Spool,
    /// The level above the leaves.
    parents: Vec<NodeItem>,
    count: u64,
    /// Those of the features so far.
    bytes: u64,
}

impl Index {
    pub(super) fn new(leaves: Spool) -> Self {
        Self {
            leaves,
            parents: Vec::new(),
            count: 0,
            bytes: 0,
        }
    }

    /// Takes the box of the next feature in the file, which has so many `bytes`.
    pub(super) fn add(&mut self, mut leaf: NodeItem, bytes: usize) -> io::Result<()> {
        leaf.offset = self.bytes;
        leaf.write(self.leaves.writer())?;
        match self.parents.last_mut() {
            Some(parent) if !self.count.is_multiple_of(FAN as u64) => parent.expand(&leaf),
            _ => self.parents.push(leaf),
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
        let all = calc_extent(&self.parents);
        (self.count > 0).then_some([all.min_x, all.min_y, all.max_x, all.max_y])
    }

    /// Writes the levels from the root down. Each node holds the number of its first child.
    pub(super) fn write(self, sink: &mut dyn Write) -> io::Result<()> {
        let mut levels = vec![self.parents];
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
        io::copy(&mut self.leaves.into_reader()?, &mut sink)?;
        sink.flush()
    }
}
