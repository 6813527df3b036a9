//! Links the pieces of each level into lines, by the edges that they end on.

use std::num::NonZero;

use crate::gather::gather;
use crate::hash::Map;
use crate::paths::Paths;
use crate::{Lines, Point, parallel};

#[derive(Debug, Clone, Copy)]
pub(super) struct End {
    /// The two nodes of the edge, which a level crosses once at most. A vortex has none.
    pub edge: Option<NonZero<u64>>,
    pub point: Point,
}

/// A line's way through one cell, with the higher values on its left.
#[derive(Debug, Clone, Copy)]
pub(super) struct Piece {
    pub ends: [End; 2],
    /// Whether ties or rounding may have spoilt it.
    pub is_delicate: bool,
}

/// The lines of all levels, and the indices of their delicate vertices.
pub(super) fn lines(by_level: Vec<Vec<Piece>>, levels: &[f64]) -> (Lines, Vec<usize>) {
    gather(parallel::map(by_level, |pieces| link(&pieces)), levels)
}

/// The lines of one level, open ones first, and the indices of their delicate vertices.
fn link(pieces: &[Piece]) -> (Paths, Vec<usize>) {
    let mut entries = Map::with_capacity_and_hasher(pieces.len(), Default::default());
    entries.extend(
        (0..)
            .zip(pieces)
            .filter_map(|(index, piece)| Some((piece.ends[0].edge?, index))),
    );
    let next: Vec<Option<usize>> = pieces
        .iter()
        .map(|piece| entries.get(&piece.ends[1].edge?).copied())
        .collect();
    let mut follows = vec![false; pieces.len()];
    next.iter()
        .flatten()
        .for_each(|&index| follows[index] = true);

    let (mut paths, mut delicate) = (Paths::default(), Vec::new());
    let mut used = vec![false; pieces.len()];
    let open = (0..pieces.len()).filter(|&index| !follows[index]);
    for first in open.chain(0..pieces.len()) {
        if used[first] {
            continue;
        }
        paths.points.push(pieces[first].ends[0].point);
        let mut ahead = Some(first);
        while let Some(index) = ahead.filter(|&index| !used[index]) {
            used[index] = true;
            if pieces[index].is_delicate {
                delicate.extend([paths.points.len() - 1, paths.points.len()]);
            }
            paths.points.push(pieces[index].ends[1].point);
            ahead = next[index];
        }
        paths.end_path();
    }
    (paths, delicate)
}
