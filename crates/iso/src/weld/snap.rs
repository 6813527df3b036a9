//! Moves what rounding has brought within a few ulps onto common vertices.
//!
//! Each round leads segments through the vertices that lie next to them, and merges vertices
//! that lie next to each other. When that changes nothing the result is checked exactly, and
//! the radius is doubled wherever segments still cross or a sliver has turned over.

use std::cmp::Reverse;

use super::graph::{Edge, Graph};
use super::ids::{PerVertex, Vertex};
use crate::box_tree::BoxTree;
use crate::exact::cross;
use crate::hash::Set;
use crate::rect::Rect;
use crate::sets::Sets;
use crate::{Point, Warning};

/// In units, how near a vertex must be to a segment to bend it. Vertices merge at twice this.
const FIRST_RADIUS: f64 = 4.0;
pub(super) const FIRST_MERGE: f64 = 2.0 * FIRST_RADIUS;
const LAST_RADIUS: f64 = super::CLEARANCE / 4.0;

/// A vertex to lead an edge through.
#[derive(Clone, Copy, PartialEq)]
struct Bend {
    /// An index in the graph's edges.
    edge: u32,
    /// Grows with the distance along the edge.
    along: f64,
    vertex: Vertex,
}

/// What one search of the graph found.
#[derive(Default)]
struct Findings {
    /// Pairs of vertices to merge.
    merges: Vec<[Vertex; 2]>,
    bends: Vec<Bend>,
    /// The ends of segments that cross.
    crossed: Vec<Vertex>,
}

struct Snapper<'a, 'b> {
    graph: &'b mut Graph<'a>,
    unit: [f64; 2],
    radii: PerVertex<f64>,
    /// How far the last round moved any vertex onto each. Segments swung by as much.
    swings: PerVertex<f64>,
    changed: PerVertex<bool>,
}

/// Gives a warning if it has to stop with work left.
pub(super) fn snap(graph: &mut Graph<'_>, unit: [f64; 2], max_rounds: usize) -> Option<Warning> {
    graph.add_up();
    let mut snapper = Snapper {
        radii: graph.per_vertex(FIRST_RADIUS),
        swings: graph.per_vertex(0.0),
        changed: graph.per_vertex(false),
        graph,
        unit,
    };
    let warning = snapper.settle(max_rounds);
    let Snapper { graph, changed, .. } = snapper;
    graph
        .loose
        .0
        .iter_mut()
        .zip(changed.0)
        .for_each(|(loose, changed)| *loose |= changed);
    warning
}

impl Snapper<'_, '_> {
    fn settle(&mut self, max_rounds: usize) -> Option<Warning> {
        for round in 1..=max_rounds {
            let Findings {
                merges,
                bends,
                mut crossed,
            } = self.search();
            if merges.is_empty() && bends.is_empty() {
                // A dispute alone proves nothing: a line that was not delicate may be missing.
                let crossing = crossed.first().copied();
                crossed.extend(self.graph.disputed(&self.changed));
                if !self.widen(crossed) {
                    return crossing.map(|vertex| self.stopped(round, vertex));
                }
            } else {
                self.bend(bends);
                self.merge(&merges);
                self.graph.add_up();
            }
        }
        // The last round may have been just enough.
        let found = self.search();
        let disputed = self.graph.disputed(&self.changed).into_iter();
        let vertex = (found.crossed.into_iter())
            .chain(found.merges.into_iter().flatten())
            .chain(found.bends.iter().map(|bend| bend.vertex))
            .chain(disputed.filter(|&vertex| self.radii[vertex] < LAST_RADIUS))
            .next()?;
        Some(self.stopped(max_rounds, vertex))
    }

    fn stopped(&self, rounds: usize, vertex: Vertex) -> Warning {
        let at = self.graph.points[vertex];
        Warning::SnappingStopped { rounds, at }
    }

    fn search(&self) -> Findings {
        let Graph { edges, points, .. } = &*self.graph;
        let around = |vertex: Vertex| {
            let (point, reach) = (
                points[vertex],
                2.0 * self.radii[vertex] + self.swings[vertex],
            );
            let [low, high] =
                [-reach, reach].map(|reach| [0, 1].map(|k| point[k] + reach * self.unit[k]));
            Rect { low, high }
        };
        let segments = (0..).zip(edges).filter(|(_, edge)| edge.is_segment());
        let boxes = segments.map(|(index, edge)| (around(edge.from).union(around(edge.to)), index));

        let mut found = Findings::default();
        BoxTree::<8>::new(boxes).pairs(&mut |a, b| {
            let (first, second) = (&edges[a as usize], &edges[b as usize]);
            [first.from, first.to]
                .into_iter()
                .for_each(|vertex| self.approach(vertex, b, &mut found));
            [second.from, second.to]
                .into_iter()
                .for_each(|vertex| self.approach(vertex, a, &mut found));
            let joined = [first.from, first.to]
                .iter()
                .any(|end| [second.from, second.to].contains(end));
            if !joined && cross(self.graph.ends(first), self.graph.ends(second)) {
                found
                    .crossed
                    .extend([first.from, first.to, second.from, second.to]);
            }
        });
        let short = edges
            .iter()
            .filter(|edge| edge.is_segment() && self.are_near(edge.from, edge.to));
        found.merges.extend(short.map(|edge| [edge.from, edge.to]));
        found
    }

    /// The way from one vertex to another, in units.
    fn offset(&self, from: Vertex, to: Vertex) -> Point {
        let [from, to] = [from, to].map(|vertex| self.graph.points[vertex]);
        [0, 1].map(|k| (to[k] - from[k]) / self.unit[k])
    }

    fn are_near(&self, a: Vertex, b: Vertex) -> bool {
        let [x, y] = self.offset(a, b);
        let reach = 2.0 * self.radii[a].max(self.radii[b]);
        x * x + y * y <= reach * reach
    }

    /// Notes what must be done about a vertex and an edge.
    fn approach(&self, vertex: Vertex, index: u32, found: &mut Findings) {
        let Edge { from, to, .. } = self.graph.edges[index as usize];
        if vertex == from || vertex == to {
            return;
        }
        if let Some(end) = [from, to]
            .into_iter()
            .find(|&end| self.are_near(vertex, end))
        {
            return found.merges.push([vertex, end]);
        }
        let (way, start, end) = (
            self.offset(from, to),
            self.offset(from, vertex),
            self.offset(to, vertex),
        );
        let dot = |a: Point, b: Point| a[0] * b[0] + a[1] * b[1];
        // Measuring from the nearer end keeps the error small beside a long segment.
        let near = if dot(start, start) < dot(end, end) {
            start
        } else {
            end
        };
        let aside = way[0] * near[1] - way[1] * near[0];
        let between = dot(way, start) > 0.0 && dot(way, end) < 0.0;
        let [first, last] = [from, to].map(|end| self.swings[end]);
        let swing = first + (last - first) * dot(way, start) / dot(way, way);
        if between && aside.abs() <= (self.radii[vertex] + swing) * dot(way, way).sqrt() {
            found.bends.push(Bend {
                edge: index,
                along: dot(way, start),
                vertex,
            });
        }
    }

    fn bend(&mut self, mut bends: Vec<Bend>) {
        bends.sort_by(|a, b| {
            a.edge
                .cmp(&b.edge)
                .then(a.along.total_cmp(&b.along))
                .then(a.vertex.cmp(&b.vertex))
        });
        bends.dedup();
        let mut bends = bends.into_iter().peekable();
        for (index, mut edge) in (0..).zip(std::mem::take(&mut self.graph.edges)) {
            while let Some(Bend { vertex, .. }) = bends.next_if(|bend| bend.edge == index) {
                self.changed[vertex] = true;
                self.graph.edges.push(Edge {
                    to: vertex,
                    ..edge.clone()
                });
                edge.from = vertex;
            }
            self.graph.edges.push(edge);
        }
    }

    /// Replaces each cluster by one of its vertices: for choice one of the outline, then the
    /// one with the roundest coordinates, which is most likely a sample's position.
    fn merge(&mut self, pairs: &[[Vertex; 2]]) {
        let Graph { edges, points, .. } = &*self.graph;
        let mut on_rim = self.graph.per_vertex(false);
        edges
            .iter()
            .filter(|edge| edge.is_outline())
            .for_each(|edge| on_rim[edge.from] = true);
        let merit = |vertex: Vertex| {
            let zeros: u32 = points[vertex]
                .iter()
                .map(|c| c.to_bits().trailing_zeros())
                .sum();
            (on_rim[vertex], zeros, Reverse(vertex))
        };
        let mut clusters = Sets::new(points.0.len());
        for &[a, b] in pairs {
            clusters.join(a.0, b.0);
        }
        // At the root of each cluster, the vertex that stays.
        let mut leaders: Vec<Vertex> = (0..points.0.len() as u32).map(Vertex).collect();
        for &vertex in pairs.as_flattened() {
            let leader = &mut leaders[clusters.root(vertex.0) as usize];
            if merit(vertex) > merit(*leader) {
                *leader = vertex;
            }
        }
        let mut leader = |vertex: Vertex| leaders[clusters.root(vertex.0) as usize];
        self.swings.0.fill(0.0);
        for &vertex in pairs.as_flattened() {
            let kept = leader(vertex);
            let [x, y] = self.offset(vertex, kept);
            self.swings[kept] = self.swings[kept].max((x * x + y * y).sqrt());
            self.radii[kept] = self.radii[kept].max(self.radii[vertex]);
            self.changed[kept] = true;
            self.graph.loose[vertex] = true;
        }
        self.graph.edges.retain_mut(|edge| {
            (edge.from, edge.to) = (leader(edge.from), leader(edge.to));
            edge.from != edge.to || !edge.is_segment()
        });
    }

    /// Doubles the radius of some vertices and their neighbours, and says whether any could still grow.
    fn widen(&mut self, mut vertices: Vec<Vertex>) -> bool {
        let centres: Set<Vertex> = vertices.iter().copied().collect();
        let edges = self
            .graph
            .edges
            .iter()
            .filter(|edge| edge.is_segment())
            .map(|edge| [edge.from, edge.to]);
        vertices.extend(
            edges
                .filter(|ends| ends.iter().any(|end| centres.contains(end)))
                .flatten(),
        );
        vertices.sort_unstable();
        vertices.dedup();
        vertices.retain(|&vertex| self.radii[vertex] < LAST_RADIUS);
        vertices
            .iter()
            .for_each(|&vertex| self.radii[vertex] *= 2.0);
        !vertices.is_empty()
    }
}
