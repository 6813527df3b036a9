//! Links directed arcs into simple paths and loops.

use crate::Point;
use crate::exact::sort_around;
use crate::hash::{Map, key};

const NONE: u32 = u32::MAX;

/// What linking needs of an arc: its ends, and the vertices next to them.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ends {
    pub start: Point,
    pub after_start: Point,
    pub before_end: Point,
    pub end: Point,
    /// For the start and the end. Arcs meet only where these agree as well as their points.
    pub owners: [u32; 2],
}

/// The side whose sector a walk keeps to where more than two arcs meet.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// Links `arcs` end to start, and calls `emit` with the arcs of each result.
///
/// A walk that comes back to a vertex is cut there, so no result touches itself. Around an
/// area on the left, the loops of one walk are an exterior and the holes that touch it.
pub(crate) fn link(arcs: &[Ends], side: Side, mut emit: impl FnMut(&[u32])) {
    let (nodes, count) = number_nodes(arcs);
    let next = successors(arcs, &nodes, count, side);
    let mut follows = vec![false; arcs.len()];
    next.iter()
        .filter(|&&arc| arc != NONE)
        .for_each(|&arc| follows[arc as usize] = true);

    let mut used = vec![false; arcs.len()];
    let mut place = vec![NONE; count];
    let mut path: Vec<u32> = Vec::new();
    for first in (0..arcs.len())
        .filter(|&arc| !follows[arc])
        .chain(0..arcs.len())
    {
        let mut arc = first;
        while used.get(arc) == Some(&false) {
            used[arc] = true;
            place[nodes[2 * arc] as usize] = path.len() as u32;
            path.push(arc as u32);
            let earlier = place[nodes[2 * arc + 1] as usize];
            if earlier != NONE {
                emit(&path[earlier as usize..]);
                path.drain(earlier as usize..)
                    .for_each(|arc| place[nodes[2 * arc as usize] as usize] = NONE);
            }
            arc = next[arc] as usize;
        }
        if !path.is_empty() {
            emit(&path);
            path.drain(..)
                .for_each(|arc| place[nodes[2 * arc as usize] as usize] = NONE);
        }
    }
}

/// The node of each spoke, and how many nodes there are. Spoke `2 * arc` is the arc's start,
/// and the next its end.
fn number_nodes(arcs: &[Ends]) -> (Vec<u32>, usize) {
    let mut numbers = Map::with_capacity_and_hasher(arcs.len(), Default::default());
    let mut nodes = Vec::with_capacity(2 * arcs.len());
    let mut last = (([f64::NAN; 2], 0), NONE);
    for (point, owner) in arcs
        .iter()
        .flat_map(|arc| [(arc.start, arc.owners[0]), (arc.end, arc.owners[1])])
    {
        if (point, owner) != last.0 {
            let fresh = numbers.len() as u32;
            last = (
                (point, owner),
                *numbers.entry((key(point), owner)).or_insert(fresh),
            );
        }
        nodes.push(last.1);
    }
    (nodes, numbers.len())
}

/// For each arc, the one that leaves its end next to it on the given side.
fn successors(arcs: &[Ends], nodes: &[u32], count: usize, side: Side) -> Vec<u32> {
    let mut heads = vec![NONE; count];
    let links: Vec<u32> = (0..)
        .zip(nodes)
        .map(|(spoke, &node)| std::mem::replace(&mut heads[node as usize], spoke))
        .collect();
    let arrives = |spoke: u32| spoke % 2 == 1;
    let ray = |spoke: u32| {
        let arc = &arcs[spoke as usize / 2];
        if arrives(spoke) {
            [arc.end, arc.before_end]
        } else {
            [arc.start, arc.after_start]
        }
    };

    let mut next = vec![NONE; arcs.len()];
    let (mut spokes, mut waiting, mut spare) = (Vec::new(), Vec::new(), Vec::new());
    for mut spoke in heads {
        while spoke != NONE {
            spokes.push(spoke);
            spoke = links[spoke as usize];
        }
        if spokes.len() > 2 {
            sort_around(ray(spokes[0])[0], &mut spokes, |&spoke| ray(spoke)[1]);
            if side == Side::Left {
                spokes.reverse();
            }
        }
        // Arrivals and departures pair off like brackets, written in a circle.
        for spoke in spokes.drain(..) {
            if arrives(spoke) {
                waiting.push(spoke / 2);
            } else if let Some(arc) = waiting.pop() {
                next[arc as usize] = spoke / 2;
            } else {
                spare.push(spoke / 2);
            }
        }
        for (arc, departure) in waiting.drain(..).rev().zip(spare.drain(..)) {
            next[arc as usize] = departure;
        }
    }
    next
}
