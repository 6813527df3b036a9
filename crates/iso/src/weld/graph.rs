//! Lines and outline as one graph of edges between ranks.
//!
//! Outside the domain the rank is 0, and in band `k` it is `k + 1`. Edges that coincide add up:
//! a spike cancels, and a line along the outline only changes the rank beside it.

use std::ops::Range;

use crate::Point;
use crate::exact::sort_around;
use crate::hash::{Map, key};

#[derive(Debug, Clone)]
pub(super) struct Edge {
    pub from: u32,
    pub to: u32,
    /// The rank on the left, which is the higher.
    pub left: u32,
    pub right: u32,
    /// For a stretch of line that needs no care, its vertices; empty for a single segment.
    pub stretch: Range<u32>,
    /// The line that it came from, counted from 1.
    pub line: u32,
}

impl Edge {
    pub fn is_segment(&self) -> bool {
        self.stretch.is_empty()
    }
}

/// An edge as seen from one of its ends.
#[derive(Debug, Clone, Copy)]
struct Spoke {
    vertex: u32,
    towards: Point,
    /// The ranks clockwise and anticlockwise of it.
    ranks: [u32; 2],
}

#[derive(Debug)]
pub(super) struct Graph<'a> {
    /// The vertices of the lines, which stretches refer to.
    source: &'a [Point],
    numbers: Map<(u64, u64), u32>,
    pub points: Vec<Point>,
    pub edges: Vec<Edge>,
    /// Whether lines are linked afresh at each vertex. Elsewhere each goes on as it did, so
    /// that a line's fate does not depend on which distant lines are mended along with it.
    pub loose: Vec<bool>,
}

impl<'a> Graph<'a> {
    pub fn new(source: &'a [Point]) -> Self {
        Self {
            source,
            numbers: Map::default(),
            points: Vec::new(),
            edges: Vec::new(),
            loose: Vec::new(),
        }
    }

    /// The number of the vertex at a point.
    pub fn vertex(&mut self, point: Point) -> u32 {
        *self.numbers.entry(key(point)).or_insert_with(|| {
            self.points.push(point);
            self.loose.push(false);
            self.points.len() as u32 - 1
        })
    }

    pub fn push(
        &mut self,
        ends: [Point; 2],
        [left, right]: [u32; 2],
        stretch: Range<u32>,
        line: u32,
    ) {
        let [from, to] = ends.map(|point| self.vertex(point));
        if from != to || !stretch.is_empty() {
            self.edges.push(Edge {
                from,
                to,
                left,
                right,
                stretch,
                line,
            });
        }
    }

    pub fn ends(&self, edge: &Edge) -> [Point; 2] {
        [edge.from, edge.to].map(|vertex| self.points[vertex as usize])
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
        let mut firsts: Map<(u32, u32), usize> =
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
            self.loose[first.from as usize] = true;
            self.loose[first.to as usize] = true;
            for edge in group.iter().map(|&(_, index)| &edges[index]) {
                let along = edge.from == first.from;
                lefts.push(if along { edge.left } else { edge.right });
                rights.push(if along { edge.right } else { edge.left });
            }
            lefts.sort_unstable();
            rights.sort_unstable();
            lefts.retain(|rank| {
                rights
                    .binary_search(rank)
                    .map(|at| rights.remove(at))
                    .is_err()
            });
            for (left, right) in lefts.drain(..).zip(rights.drain(..)) {
                self.edges.push(if left > right {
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

    /// Those of the `watched` vertices around which neighbouring edges disagree on the rank
    /// between them, which shows that something has turned over.
    pub fn disputed(&self, watched: &[bool]) -> Vec<u32> {
        let mut spokes = Vec::new();
        for edge in &self.edges {
            let [after, before] = self.next_to_ends(edge);
            let both = [
                Spoke {
                    vertex: edge.from,
                    towards: after,
                    ranks: [edge.right, edge.left],
                },
                Spoke {
                    vertex: edge.to,
                    towards: before,
                    ranks: [edge.left, edge.right],
                },
            ];
            spokes.extend(
                both.into_iter()
                    .filter(|spoke| watched[spoke.vertex as usize]),
            );
        }
        spokes.sort_by_key(|spoke| spoke.vertex);
        let dispute = |star: &mut [Spoke]| {
            sort_around(self.points[star[0].vertex as usize], star, |spoke| {
                spoke.towards
            });
            let mut pairs = star.iter().zip(star.iter().cycle().skip(1));
            let clash =
                |(a, b): (&Spoke, &Spoke)| a.ranks[1] != b.ranks[0] || a.towards == b.towards;
            pairs.any(clash).then_some(star[0].vertex)
        };
        spokes
            .chunk_by_mut(|a, b| a.vertex == b.vertex)
            .filter_map(dispute)
            .collect()
    }

    /// The points at which more than one line, or a line and the outline, meet.
    pub fn junctions(&self) -> impl Iterator<Item = Point> {
        let mut degrees = vec![0_u32; self.points.len()];
        for edge in &self.edges {
            let strands = if edge.right == 0 {
                1
            } else {
                edge.left - edge.right
            };
            degrees[edge.from as usize] += strands;
            degrees[edge.to as usize] += strands;
        }
        self.points
            .iter()
            .zip(degrees)
            .filter(|&(_, degree)| degree > 2)
            .map(|(&point, _)| point)
    }
}
