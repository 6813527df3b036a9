//! Moves what rounding has brought within a few ulps onto common vertices.
//!
//! Each round leads segments through the vertices that lie next to them, and merges vertices
//! that lie next to each other. When that changes nothing the result is checked exactly, and
//! the radius is doubled wherever segments still cross or a sliver has turned over.

use std::cmp::Reverse;

use super::graph::{Edge, Graph};
use crate::Point;
use crate::box_tree::BoxTree;
use crate::exact::cross;
use crate::hash::Set;
use crate::rect::Rect;
use crate::sets::Sets;

/// In units, how near a vertex must be to a segment to bend it. Vertices merge at twice this.
const FIRST_RADIUS: f64 = 4.0;
const LAST_RADIUS: f64 = super::CLEARANCE / 4.0;
const MAX_ROUNDS: usize = 100;

/// What one search of the graph found.
#[derive(Default)]
struct Findings {
    /// Pairs of vertices to merge.
    merges: Vec<[u32; 2]>,
    /// An edge, how far along it, and the vertex to lead it through.
    bends: Vec<(u32, f64, u32)>,
    /// The ends of segments that cross.
    crossed: Vec<u32>,
}

struct Snapper<'a, 'b> {
    graph: &'b mut Graph<'a>,
    unit: [f64; 2],
    radii: Vec<f64>,
    /// How far the last round moved any vertex onto each. Segments swung by as much.
    swings: Vec<f64>,
    changed: Vec<bool>,
}

pub(super) fn snap(graph: &mut Graph<'_>, unit: [f64; 2]) {
    let count = graph.points.len();
    graph.add_up();
    let mut snapper = Snapper {
        graph,
        unit,
        radii: vec![FIRST_RADIUS; count],
        swings: vec![0.0; count],
        changed: vec![false; count],
    };
    for _ in 0..MAX_ROUNDS {
        let Findings {
            merges,
            bends,
            mut crossed,
        } = snapper.search();
        if merges.is_empty() && bends.is_empty() {
            crossed.extend(snapper.graph.disputed(&snapper.changed));
            if !snapper.widen(crossed) {
                break;
            }
        } else {
            snapper.bend(bends);
            snapper.merge(&merges);
            snapper.graph.add_up();
        }
    }
    let Snapper { graph, changed, .. } = snapper;
    graph
        .loose
        .iter_mut()
        .zip(changed)
        .for_each(|(loose, changed)| *loose |= changed);
}

impl Snapper<'_, '_> {
    fn search(&self) -> Findings {
        let Graph { edges, points, .. } = &*self.graph;
        let around = |vertex: u32| {
            let (point, reach) = (
                points[vertex as usize],
                2.0 * self.radii[vertex as usize] + self.swings[vertex as usize],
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
    fn offset(&self, from: u32, to: u32) -> Point {
        let [from, to] = [from, to].map(|vertex| self.graph.points[vertex as usize]);
        [0, 1].map(|k| (to[k] - from[k]) / self.unit[k])
    }

    fn are_near(&self, a: u32, b: u32) -> bool {
        let [x, y] = self.offset(a, b);
        let reach = 2.0 * self.radii[a as usize].max(self.radii[b as usize]);
        x * x + y * y <= reach * reach
    }

    /// Notes what must be done about a vertex and an edge.
    fn approach(&self, vertex: u32, index: u32, found: &mut Findings) {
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
        let [first, last] = [from, to].map(|end| self.swings[end as usize]);
        let swing = first + (last - first) * dot(way, start) / dot(way, way);
        if between && aside.abs() <= (self.radii[vertex as usize] + swing) * dot(way, way).sqrt() {
            found.bends.push((index, dot(way, start), vertex));
        }
    }

    fn bend(&mut self, mut bends: Vec<(u32, f64, u32)>) {
        bends.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.cmp(&b.2)));
        bends.dedup();
        let mut bends = bends.into_iter().peekable();
        for (index, mut edge) in (0..).zip(std::mem::take(&mut self.graph.edges)) {
            while let Some((_, _, vertex)) = bends.next_if(|bend| bend.0 == index) {
                self.changed[vertex as usize] = true;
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
    fn merge(&mut self, pairs: &[[u32; 2]]) {
        let Graph { edges, points, .. } = &mut *self.graph;
        let mut on_rim = vec![false; points.len()];
        edges
            .iter()
            .filter(|edge| edge.right == 0)
            .for_each(|edge| on_rim[edge.from as usize] = true);
        let merit = |vertex: usize| {
            let zeros: u32 = points[vertex]
                .iter()
                .map(|c| c.to_bits().trailing_zeros())
                .sum();
            (on_rim[vertex], zeros, Reverse(vertex))
        };
        let mut clusters = Sets::new(points.len());
        for &[a, b] in pairs {
            clusters.join(a, b);
        }
        // At the root of each cluster, the vertex that stays.
        let mut leaders: Vec<u32> = (0..points.len() as u32).collect();
        for &vertex in pairs.as_flattened() {
            let leader = &mut leaders[clusters.root(vertex) as usize];
            if merit(vertex as usize) > merit(*leader as usize) {
                *leader = vertex;
            }
        }
        let mut leader = |vertex: u32| leaders[clusters.root(vertex) as usize];
        self.swings.fill(0.0);
        for &vertex in pairs.as_flattened() {
            let kept = leader(vertex) as usize;
            let [x, y] = self.offset(vertex, kept as u32);
            self.swings[kept] = self.swings[kept].max((x * x + y * y).sqrt());
            self.radii[kept] = self.radii[kept].max(self.radii[vertex as usize]);
            self.changed[kept] = true;
        }
        self.graph.edges.retain_mut(|edge| {
            (edge.from, edge.to) = (leader(edge.from), leader(edge.to));
            edge.from != edge.to || !edge.is_segment()
        });
    }

    /// Doubles the radius of some vertices and their neighbours, and says whether any could still grow.
    fn widen(&mut self, mut vertices: Vec<u32>) -> bool {
        let centres: Set<u32> = vertices.iter().copied().collect();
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
        vertices.retain(|&vertex| self.radii[vertex as usize] < LAST_RADIUS);
        vertices
            .iter()
            .for_each(|&vertex| self.radii[vertex as usize] *= 2.0);
        !vertices.is_empty()
    }
}
