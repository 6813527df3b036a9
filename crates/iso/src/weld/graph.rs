//! Lines and outline as one graph of edges between regions.
//!
//! Edges that coincide add up. A spike cancels, lines of several levels become one edge, and a
//! line along the outline only changes the band beside it:
//!
//! ```text
//!      band 3                                   band 2
//!   ----------->         band 3              ----------->         band 2
//!      band 2     =   ----------->              band 1     =   ----------->
//!   ----------->         band 1              ----------->        outside
//!      band 1                                  outside
//! ```

use std::ops::Range;

use super::ids::{Origin, PerVertex, Region, Vertex};
use crate::Point;
use crate::exact::sort_around;
use crate::hash::{Map, key};
use crate::levels::Scale;

#[derive(Debug, Clone)]
pub(super) struct Edge {
    pub from: Vertex,
    pub to: Vertex,
    /// The region on the left, which is the higher.
    pub left: Region,
    pub right: Region,
    /// For a stretch of line that needs no care, its vertices; empty for a single segment.
    pub stretch: Range<u32>,
    pub origin: Origin,
}

impl Edge {
    pub fn is_segment(&self) -> bool {
        self.stretch.is_empty()
    }

    pub fn is_outline(&self) -> bool {
        self.right == Region::OUTSIDE
    }
}

/// An edge as seen from one of its ends.
#[derive(Debug, Clone, Copy)]
struct Spoke {
    vertex: Vertex,
    towards: Point,
    /// The regions clockwise and anticlockwise of it.
    regions: [Region; 2],
}

#[derive(Debug)]
pub(super) struct Graph<'a> {
    /// The vertices of the lines, which stretches refer to.
    source: &'a [Point],
    scale: &'a Scale,
    numbers: Map<(u64, u64), Vertex>,
    pub points: PerVertex<Point>,
    pub edges: Vec<Edge>,
    /// Whether lines are linked afresh at each vertex. Elsewhere each goes on as it did, so
    /// that a line's fate does not depend on which distant lines are mended along with it.
    pub loose: PerVertex<bool>,
}

impl<'a> Graph<'a> {
    pub fn new(source: &'a [Point], scale: &'a Scale) -> Self {
        Self {
            source,
            scale,
            numbers: Map::default(),
            points: PerVertex::default(),
            edges: Vec::new(),
            loose: PerVertex::default(),
        }
    }

    /// The same value for each vertex.
    pub fn per_vertex<T: Clone>(&self, value: T) -> PerVertex<T> {
        PerVertex(vec![value; self.points.0.len()])
    }

    /// The vertex at a point, which is added if it is new.
    pub fn vertex(&mut self, point: Point) -> Vertex {
        *self.numbers.entry(key(point)).or_insert_with(|| {
            self.points.0.push(point);
            self.loose.0.push(false);
            Vertex(self.points.0.len() as u32 - 1)
        })
    }

    pub fn push(
        &mut self,
        ends: [Point; 2],
        [left, right]: [Region; 2],
        stretch: Range<u32>,
        origin: Origin,
    ) {
        let [from, to] = ends.map(|point| self.vertex(point));
        if from != to || !stretch.is_empty() {
            self.edges.push(Edge {
                from,
                to,
                left,
                right,
                stretch,
                origin,
            });
        }
    }

    pub fn ends(&self, edge: &Edge) -> [Point; 2] {
        [edge.from, edge.to].map(|vertex| self.points[vertex])
    }

    /// The levels whose lines run along an edge.
    pub fn levels(&self, edge: &Edge) -> impl ExactSizeIterator<Item = usize> + use<> {
        let bands = edge.right.as_band().zip(edge.left.as_band());
        let (lower, higher) = bands.unwrap_or_default();
        // Only cyclic bands can have the higher one first.
        let count = self.scale.values.len();
        let end = if higher < lower {
            higher + count
        } else {
            higher
        };
        (lower..end).map(move |level| level % count)
    }

    fn is_higher(&self, region: Region, other: Region) -> bool {
        match region.as_band().zip(other.as_band()) {
            Some((band, other)) => self.scale.is_higher(band, other),
            None => region > other,
        }
    }

    pub fn loose_points(&self) -> impl Iterator<Item = Point> {
        let all = self.points.0.iter().zip(&self.loose.0);
        all.filter_map(|(&point, &loose)| loose.then_some(point))
    }

    /// The vertices of an edge between its ends.
    pub fn interior(&self, edge: &Edge) -> &'a [Point] {
        match &self.source[edge.stretch.start as usize..edge.stretch.end as usize] {
            [_, interior @ .., _] => interior,
            _ => &[],
        }
    }

    /// The vertex after the start of an edge, and the one before its end.
    pub fn next_to_ends(&self, edge: &Edge) -> [Point; 2] {
        let ([from, to], interior) = (self.ends(edge), self.interior(edge));
        [
            interior.first().copied().unwrap_or(to),
            interior.last().copied().unwrap_or(from),
        ]
    }

    /// Replaces segments that coincide by their sum.
    pub fn add_up(&mut self) {
        let mut firsts: Map<(Vertex, Vertex), usize> =
            Map::with_capacity_and_hasher(self.edges.len(), Default::default());
        let mut order: Vec<(usize, usize)> = Vec::with_capacity(self.edges.len());
        for (index, edge) in self.edges.iter().enumerate() {
            let ends = (edge.from.min(edge.to), edge.from.max(edge.to));
            order.push((
                if edge.is_segment() {
                    *firsts.entry(ends).or_insert(index)
                } else {
                    index
                },
                index,
            ));
        }
        order.sort();

        let edges = std::mem::take(&mut self.edges);
        let (mut lefts, mut rights) = (Vec::new(), Vec::new());
        for group in order.chunk_by(|a, b| a.0 == b.0) {
            let first = &edges[group[0].0];
            if group.len() == 1 {
                self.edges.push(first.clone());
                continue;
            }
            self.loose[first.from] = true;
            self.loose[first.to] = true;
            for edge in group.iter().map(|&(_, index)| &edges[index]) {
                let along = edge.from == first.from;
                lefts.push(if along { edge.left } else { edge.right });
                rights.push(if along { edge.right } else { edge.left });
            }
            lefts.sort_unstable();
            rights.sort_unstable();
            lefts.retain(|region| {
                rights
                    .binary_search(region)
                    .map(|at| rights.remove(at))
                    .is_err()
            });
            for (left, right) in lefts.drain(..).zip(rights.drain(..)) {
                self.edges.push(if self.is_higher(left, right) {
                    Edge {
                        left,
                        right,
                        ..first.clone()
                    }
                } else {
                    Edge {
                        from: first.to,
                        to: first.from,
                        left: right,
                        right: left,
                        ..first.clone()
                    }
                });
            }
        }
    }

    /// Those of the `watched` vertices around which neighbouring edges disagree on the region
    /// between them, which shows that something has turned over.
    pub fn disputed(&self, watched: &PerVertex<bool>) -> Vec<Vertex> {
        let mut spokes = Vec::new();
        for edge in &self.edges {
            let [after, before] = self.next_to_ends(edge);
            let both = [
                Spoke {
                    vertex: edge.from,
                    towards: after,
                    regions: [edge.right, edge.left],
                },
                Spoke {
                    vertex: edge.to,
                    towards: before,
                    regions: [edge.left, edge.right],
                },
            ];
            spokes.extend(both.into_iter().filter(|spoke| watched[spoke.vertex]));
        }
        spokes.sort_by_key(|spoke| spoke.vertex);
        let dispute = |star: &mut [Spoke]| {
            sort_around(self.points[star[0].vertex], star, |spoke| spoke.towards);
            let mut pairs = star.iter().zip(star.iter().cycle().skip(1));
            let clash =
                |(a, b): (&Spoke, &Spoke)| a.regions[1] != b.regions[0] || a.towards == b.towards;
            pairs.any(clash).then_some(star[0].vertex)
        };
        spokes
            .chunk_by_mut(|a, b| a.vertex == b.vertex)
            .filter_map(dispute)
            .collect()
    }

    /// The points at which more than one line, or a line and the outline, meet.
    pub fn junctions(&self) -> impl Iterator<Item = Point> {
        let mut degrees = self.per_vertex(0_u32);
        for edge in &self.edges {
            let strands = if edge.is_outline() {
                1
            } else {
                self.levels(edge).len() as u32
            };
            degrees[edge.from] += strands;
            degrees[edge.to] += strands;
        }
        self.points
            .0
            .iter()
            .zip(degrees.0)
            .filter(|&(_, degree)| degree > 2)
            .map(|(&point, _)| point)
    }
}
