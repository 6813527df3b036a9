//! Paths as a planar graph: arcs between junctions, each held once however many paths share it.
//!
//! Whatever is done to an arc is done alike to every path along it, and junctions stay. That is
//! why neighbours keep bit-identical borders, and touches stay touches.

use std::ops::Range;

use super::Source;
use super::contacts::edges_in_contact;
use super::numbering::first_equals;
use crate::paths::{Path, Paths};
use crate::{Point, hash, memory};

const NONE: u32 = u32::MAX;

/// A stretch from one junction to the next, or a ring without any.
#[derive(Debug, Clone)]
pub(super) struct Arc {
    /// Its spans. Span `i` runs from point `i` of the network to point `i + 1`.
    pub spans: Range<usize>,
    /// Whether it stays as it is: part of the rim, a lone point, or an edge that another
    /// crosses, touches or, in traced lines, runs along.
    pub fixed: bool,
    /// Whether it is a ring without a junction.
    pub cyclic: bool,
}

/// An edge of a path, as a span of the network.
#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    span: u32,
    pub reversed: bool,
}

impl Edge {
    fn new(span: u32, reversed: bool) -> Self {
        Self { span, reversed }
    }

    pub fn span(self) -> usize {
        self.span as usize
    }

    /// The network's point at which the path enters the span.
    pub fn start(self) -> usize {
        self.span() + usize::from(self.reversed)
    }
}

#[derive(Debug, Default)]
pub(super) struct Network {
    /// The points of all arcs, one arc after another.
    pub points: Vec<Point>,
    pub arcs: Vec<Arc>,
    /// The edges of all paths but the rim, one path after another.
    edges: Vec<Edge>,
}

impl Network {
    pub fn new(source: Source<'_>) -> Self {
        let Source {
            paths,
            rim,
            pixel,
            may_cross,
        } = source;
        // Zones share their borders, and the user's paths may. Traced lines coincide only where
        // rounding has merged them, and such a stretch is a row of touches, which must stay.
        let shares = pixel.is_some() || may_cross;
        let no_rim = Paths::default();
        let rim = rim.unwrap_or(&no_rim);
        let count = rim.points.len() + paths.points.len();
        let mut vertices = memory::with_capacity(count);
        vertices.extend_from_slice(&rim.points);
        vertices.extend_from_slice(&paths.points);
        let ids = first_equals(&vertices);
        let (rim_ids, path_ids) = ids.split_at(rim.points.len());
        let rim_ids = (0..rim.len()).map(|index| &rim_ids[rim.range(index)]);
        let path_ids = (0..paths.len()).map(|index| &path_ids[paths.range(index)]);

        let all_ids = rim_ids.clone().chain(path_ids.clone());
        let mut junctions = junctions(vertices.len(), all_ids.clone(), shares);
        let pinned = if may_cross {
            edges_in_contact(&vertices, all_ids)
        } else {
            Vec::new()
        };
        for &vertex in pinned.as_flattened() {
            junctions[vertex as usize] = true;
        }

        let mut builder = Builder {
            junctions,
            shares,
            slots: vec![NONE; vertices.len()],
            vertices,
            links: hash::Map::default(),
            network: Self {
                points: memory::with_capacity(count),
                ..Self::default()
            },
        };
        pinned.iter().for_each(|edge| builder.add_arc(edge, true));
        rim_ids.for_each(|path| builder.add_arcs(path, true));
        let mut edges = memory::with_capacity(paths.points.len());
        for path in path_ids {
            builder.add_arcs(path, false);
            edges.extend(
                path.array_windows()
                    .map(|&[from, to]| builder.edge(from, to)),
            );
        }
        Self {
            edges,
            ..builder.network
        }
    }

    /// Each of the paths that the network was made from, with its edges.
    pub fn routes<'a>(&'a self, paths: &'a Paths) -> impl Iterator<Item = (Path<'a>, &'a [Edge])> {
        let mut rest = &self.edges[..];
        (0..paths.len()).map(move |index| {
            let path = paths.get(index);
            let edges;
            (edges, rest) = rest.split_at(path.points.len().saturating_sub(1));
            (path, edges)
        })
    }
}

fn is_ring(path: &[u32]) -> bool {
    path.len() > 2 && path.first() == path.last()
}

/// Marks the vertices that do not lie between the same two others in every path through them
/// or, unless paths may share edges, that are passed twice at all.
fn junctions<'a>(count: usize, paths: impl Iterator<Item = &'a [u32]>, shares: bool) -> Vec<bool> {
    let mut junction = vec![false; count];
    let mut neighbours = vec![[NONE; 2]; count];
    let mut pass = |before: u32, vertex: u32, after: u32| {
        let pair = [before.min(after), before.max(after)];
        let known = std::mem::replace(&mut neighbours[vertex as usize], pair);
        let turns_back = before == after || pair.contains(&vertex);
        junction[vertex as usize] |= turns_back || (known[0] != NONE && (known != pair || !shares));
    };
    for path in paths {
        path.windows(3)
            .for_each(|three| pass(three[0], three[1], three[2]));
        if is_ring(path) {
            pass(path[path.len() - 2], path[0], path[1]);
        } else {
            let ends = path.first().into_iter().chain(path.last());
            ends.for_each(|&end| pass(end, end, end));
        }
    }
    junction
}

struct Builder {
    shares: bool,
    vertices: Vec<Point>,
    junctions: Vec<bool>,
    /// Where each vertex that is no junction stands in the network.
    slots: Vec<u32>,
    /// The edges that join two junctions, each with its arc.
    links: hash::Map<[u32; 2], (Edge, usize)>,
    network: Network,
}

impl Builder {
    /// Adds those arcs of a path that are new.
    fn add_arcs(&mut self, path: &[u32], fixed: bool) {
        if let [point] = *path {
            return self.add_arc(&[point; 2], true);
        }
        let rotated = is_ring(path).then(|| self.rotated(path));
        let path = rotated.as_deref().unwrap_or(path);
        let mut start = 0;
        for end in 1..path.len() {
            if self.junctions[path[end] as usize] || end + 1 == path.len() {
                self.add_arc(&path[start..=end], fixed);
                start = end;
            }
        }
    }

    /// A ring begun at a junction, or else at its leftmost vertex, which is worth keeping.
    fn rotated(&self, ring: &[u32]) -> Vec<u32> {
        let point = |index: usize| self.vertices[ring[index] as usize];
        let leftmost =
            || (1..ring.len()).fold(0, |best, i| if point(i) < point(best) { i } else { best });
        let junction = ring.iter().position(|&id| self.junctions[id as usize]);
        let start = junction.unwrap_or_else(leftmost);
        [&ring[start..], &ring[1..=start]].concat()
    }

    fn add_arc(&mut self, arc: &[u32], fixed: bool) {
        let first = self.network.points.len() as u32;
        if let [from, to] = *arc {
            if let Some(&(_, known)) = self.links.get(&[from, to]) {
                self.network.arcs[known].fixed |= !self.shares;
                return;
            }
            let index = self.network.arcs.len();
            self.links
                .insert([to, from], (Edge::new(first, true), index));
            self.links
                .insert([from, to], (Edge::new(first, false), index));
        } else if self.slots[arc[1] as usize] == NONE {
            for (&id, slot) in arc[..arc.len() - 1].iter().zip(first..) {
                self.slots[id as usize] = slot;
            }
        } else {
            return;
        }
        self.push(arc, fixed);
    }

    fn push(&mut self, arc: &[u32], fixed: bool) {
        let Network { points, arcs, .. } = &mut self.network;
        arcs.push(Arc {
            spans: points.len()..points.len() + arc.len() - 1,
            fixed,
            cyclic: !self.junctions[arc[0] as usize],
        });
        points.extend(arc.iter().map(|&id| self.vertices[id as usize]));
    }

    #[inline]
    fn edge(&self, from: u32, to: u32) -> Edge {
        let slot = |id: u32| (!self.junctions[id as usize]).then(|| self.slots[id as usize]);
        let leads = |slot: u32, id: u32| {
            self.network.points[slot as usize + 1] == self.vertices[id as usize]
        };
        match (slot(from), slot(to)) {
            (Some(slot), _) if leads(slot, to) => Edge::new(slot, false),
            (_, Some(slot)) if leads(slot, from) => Edge::new(slot, true),
            (Some(slot), _) => Edge::new(slot - 1, true),
            (_, Some(slot)) => Edge::new(slot - 1, false),
            (None, None) => self.links[&[from, to]].0,
        }
    }
}
