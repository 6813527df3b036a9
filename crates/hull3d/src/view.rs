//! What an observer sees of a hull.

use std::cmp::Ordering;

use crate::hull::Hull;
use crate::lists::turn_to_lowest;
use crate::parts::Edge;
use crate::predicates::{facing, heading, rises};
use crate::viewpoint::Viewpoint;

/// How an edge appears in a [`View`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Visibility {
    /// Seen, and part of the outline. These edges cover the outline exactly once.
    Outline,
    /// Seen, within the outline: both its faces turn toward the observer.
    Seen,
    /// Both its faces turn strictly away.
    Hidden,
    /// At the back or side of a face that is seen edge-on. It is not hidden, but its image is
    /// covered by the outline, so a drawing leaves it out.
    EdgeOn,
}

/// A [`Hull`] from one [`Viewpoint`]: its outline, and which edges are seen.
#[derive(Debug, Clone)]
pub struct View<'a> {
    viewpoint: Viewpoint,
    outline: Vec<usize>,
    edges: Vec<(Edge<'a>, Visibility)>,
}

impl<'a> View<'a> {
    /// Where the hull is seen from.
    pub fn viewpoint(&self) -> Viewpoint {
        self.viewpoint
    }

    /// The vertices at the corners of the outline, from the lowest number, anticlockwise in the
    /// picture. Of two with the same image, the nearer is listed.
    pub fn outline(&self) -> &[usize] {
        &self.outline
    }

    /// Each edge once, in the order of [`Hull::edges`], with how it appears.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (Edge<'a>, Visibility)> + Clone {
        self.edges.iter().copied()
    }

    /// The edges that are [`Visibility::Hidden`].
    pub fn hidden(&self) -> impl Iterator<Item = Edge<'a>> + Clone {
        self.edges()
            .filter_map(|(edge, visibility)| (visibility == Visibility::Hidden).then_some(edge))
    }
}

/// The ranks of an outline's corners in order, and all edges.
type Appearance<'a> = (Vec<u32>, Vec<(Edge<'a>, Visibility)>);

impl Hull {
    /// The outline and the hidden edges from a viewpoint, decided exactly.
    pub fn view(&self, viewpoint: Viewpoint) -> View<'_> {
        let direction = viewpoint.direction();
        let (mut corners, edges) = match self.dimension() {
            0 => (vec![0], Vec::new()),
            1 => self.segment_from(direction),
            2 => self.polygon_from(direction),
            _ => self.solid_from(direction),
        };
        turn_to_lowest(&mut corners);
        let outline = corners
            .iter()
            .map(|&rank| self.numbers[rank as usize])
            .collect();
        View {
            viewpoint,
            outline,
            edges,
        }
    }

    fn solid_from(&self, direction: [f64; 3]) -> Appearance<'_> {
        let facings: Vec<Ordering> = self
            .faces()
            .map(|face| facing(face.plane(), direction))
            .collect();
        // The outline is the rim of the faces that turn toward the observer. For each vertex on
        // it, keep the next one, and the face beyond the edge between them.
        let mut onward = vec![(0, 0); self.numbers.len()];
        let mut start = 0;
        let classify = |edge: Edge<'_>| {
            let ([from, to], [left, right]) = (edge.ends, edge.faces);
            let (from, to, beyond) = match (facings[left as usize], facings[right as usize]) {
                (Ordering::Greater, Ordering::Greater) => return Visibility::Seen,
                (Ordering::Less, Ordering::Less) => return Visibility::Hidden,
                (Ordering::Greater, _) => (from, to, right),
                (_, Ordering::Greater) => (to, from, left),
                _ => return Visibility::EdgeOn,
            };
            onward[from as usize] = (to, beyond);
            start = from;
            Visibility::Outline
        };
        let edges = self.classified(classify);

        // The rim runs straight on in the picture only along one face that is seen edge-on.
        let mut corners = Vec::new();
        let mut vertex = start;
        loop {
            let (next, beyond) = onward[vertex as usize];
            if facings[beyond as usize].is_ne() || onward[next as usize].1 != beyond {
                corners.push(next);
            }
            vertex = next;
            if vertex == start {
                return (corners, edges);
            }
        }
    }

    fn polygon_from(&self, direction: [f64; 3]) -> Appearance<'_> {
        let face = self.face(0);
        let mut corners = face.ranks.to_vec();
        match facing(face.plane(), direction) {
            Ordering::Equal => return self.edge_on_polygon_from(direction),
            Ordering::Less => corners.reverse(),
            Ordering::Greater => {}
        }
        (corners, self.classified(|_| Visibility::Outline))
    }

    /// The sides that turn toward the observer form a chain, whose ends are the outline.
    fn edge_on_polygon_from(&self, direction: [f64; 3]) -> Appearance<'_> {
        let axis = self.polygon_axis();
        let mut onward = vec![None; self.numbers.len()];
        for [from, to] in self.face(0).sides() {
            let is_near = heading(self.position(from), self.position(to), direction, axis).is_lt();
            onward[from as usize] = is_near.then_some(to);
        }
        let is_near = |from: u32| onward[from as usize].is_some();
        let ends = self
            .face(0)
            .sides()
            .filter(|&[from, to]| is_near(from) != is_near(to));
        let edges = self.classified(|Edge { ends: [a, b], .. }| {
            if onward[a as usize] == Some(b) || onward[b as usize] == Some(a) {
                Visibility::Outline
            } else {
                Visibility::EdgeOn
            }
        });
        (ends.map(|[_, to]| to).collect(), edges)
    }

    fn segment_from(&self, direction: [f64; 3]) -> Appearance<'_> {
        let (a, b) = (self.positions[0], self.positions[1]);
        if (0..3).any(|axis| heading(a, b, direction, axis).is_ne()) {
            return (vec![0, 1], self.classified(|_| Visibility::Outline));
        }
        let nearer = u32::from(rises(direction, a, b));
        (vec![nearer], self.classified(|_| Visibility::EdgeOn))
    }

    fn classified(
        &self,
        mut classify: impl FnMut(Edge<'_>) -> Visibility,
    ) -> Vec<(Edge<'_>, Visibility)> {
        self.edges().map(|edge| (edge, classify(edge))).collect()
    }
}
