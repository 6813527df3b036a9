//! A set of squares of pixels, so that only what changed is computed again.

use std::ops::Range;

/// Pixels along a tile's side.
const SIDE: usize = 32;

/// A box of pixels.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Tile {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Tiles {
    /// In pixels.
    size: [usize; 2],
    across: usize,
    members: Vec<bool>,
}

impl Tiles {
    pub fn new(size: [usize; 2]) -> Self {
        let [across, down] = size.map(|side| side.div_ceil(SIDE));
        Self {
            size,
            across,
            members: vec![false; across * down],
        }
    }

    pub fn is_empty(&self) -> bool {
        !self.members.contains(&true)
    }

    /// Adds those that hold any of these pixels.
    pub fn add(&mut self, columns: &Range<usize>, rows: &Range<usize>) {
        let tiles = |pixels: &Range<usize>, count: usize| {
            let end = pixels.end.min(count).div_ceil(SIDE);
            (pixels.start / SIDE).min(end)..end
        };
        for row in tiles(rows, self.size[1]) {
            self.members[row * self.across..][tiles(columns, self.size[0])].fill(true);
        }
    }

    pub fn add_all(&mut self) {
        self.members.fill(true);
    }

    pub fn include(&mut self, other: &Self) {
        for (own, other) in self.members.iter_mut().zip(&other.members) {
            *own |= other;
        }
    }

    /// Empties the set.
    pub fn take(&mut self) -> Vec<Tile> {
        let pixels = |tile: usize, count: usize| tile * SIDE..(tile * SIDE + SIDE).min(count);
        let members = self.members.iter_mut().enumerate();
        Vec::from_iter(members.filter_map(|(index, is_member)| {
            std::mem::take(is_member).then(|| Tile {
                columns: pixels(index % self.across, self.size[0]),
                rows: pixels(index / self.across, self.size[1]),
            })
        }))
    }
}
