//! Forces segments into a triangulation, splitting them where they cross.
//!
//! `spade` is only ever asked to add an edge that crosses no other: its own splitting panics when
//! a rounded crossing lands on the far side of a third edge. Here both segments go back on a list
//! as two pieces each, and a piece that passes within rounding of a vertex is led through it.

use std::collections::BTreeMap;

use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle as Handle};
use spade::{Intersection, LineIntersectionIterator, PositionInTriangulation, Triangulation};

use crate::adjacency::distinct;
use crate::delaunay::{self, Cdt};
use crate::geometry::{Point, Slack, distance2, lerp, normalized, orient, xy};
use crate::sites::curve_order;
use crate::{Error, MAX_CROSSINGS, Mesh};

/// What a forced segment stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// Part of a breakline.
    Crease,
    /// An edge inside a mesh that is being cut.
    Inner,
    /// An edge of that mesh on its boundary.
    Rim,
    /// Part of a ring of the boundary, by its index.
    Fence(u32),
}

/// A segment as it was asked for, before any split.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Segment {
    pub ends: [Point; 2],
    pub role: Role,
}

/// Part of a segment that has yet to become edges.
#[derive(Debug, Clone, Copy)]
struct Piece {
    from: Handle,
    to: Handle,
    segment: usize,
}

/// The first thing that keeps a piece from being one edge.
enum Obstacle {
    Vertex(Handle),
    Forced(FixedDirectedEdgeHandle),
}

/// A triangulation that remembers which segments each forced edge came from.
pub(crate) struct Network {
    pub cdt: Cdt,
    /// The points of the vertices. Those added here have no height yet.
    pub points: Vec<Point>,
    slack: Slack,
    segments: Vec<Segment>,
    /// The segments along each edge, by its points, lower first. A forced
    /// edge with no entry is [`Role::Inner`].
    runs: BTreeMap<[u32; 2], Vec<usize>>,
    pending: Vec<Piece>,
    crossings: usize,
}

impl Network {
    /// How often one segment may be led aside or split, for each vertex, before we give up.
    const PATIENCE: usize = 64;

    pub fn new(cdt: Cdt, points: Vec<Point>, slack: Slack) -> Self {
        let (segments, runs, pending) = Default::default();
        Self {
            cdt,
            points,
            slack,
            segments,
            runs,
            pending,
            crossings: 0,
        }
    }

    /// Triangulates some points of a mesh. Also gives the vertex of each, by its index in the mesh.
    pub fn of_points(
        mesh: &Mesh,
        chosen: impl Iterator<Item = u32>,
    ) -> Result<(Self, Vec<Handle>), Error> {
        let chosen = distinct(chosen, mesh.points.len());
        let order = curve_order(
            &chosen
                .iter()
                .map(|&point| mesh.point(point))
                .collect::<Vec<_>>(),
        )?;
        let cdt = delaunay::triangulate(
            &mesh.points,
            order.iter().map(|&rank| chosen[rank as usize]),
        )?;
        let mut handles = vec![Handle::from_index(0); mesh.points.len()];
        for vertex in cdt.vertices() {
            handles[vertex.data().point as usize] = vertex.fix();
        }
        Ok((Self::new(cdt, mesh.points.clone(), mesh.slack()), handles))
    }

    /// The vertex at a position, which is added unless one lies within rounding of it.
    pub fn vertex(&mut self, at: Point) -> Result<Handle, Error> {
        let vertex = self.place(at)?;
        self.settle()?;
        Ok(vertex)
    }

    /// Makes edges run from one vertex to another.
    pub fn force(&mut self, [from, to]: [Handle; 2], segment: Segment) -> Result<(), Error> {
        self.pending.push(Piece {
            from,
            to,
            segment: self.segments.len(),
        });
        self.segments.push(segment);
        self.settle()
    }

    /// Forces an edge of a mesh, exactly as it is. Tells whether it crossed no other.
    pub fn force_exactly(&mut self, [from, to]: [Handle; 2], role: Role) -> bool {
        let edges = self.cdt.try_add_constraint(from, to);
        if role != Role::Inner {
            self.segments.push(Segment {
                ends: [self.at(from), self.at(to)],
                role,
            });
            self.record(&edges, self.segments.len() - 1);
        }
        !edges.is_empty()
    }

    /// The points of every recorded edge, with each segment that runs along it.
    pub fn edges(&self) -> impl Iterator<Item = ([u32; 2], Segment)> {
        self.runs
            .iter()
            .flat_map(move |(&edge, runs)| runs.iter().map(move |&run| (edge, self.segments[run])))
    }

    /// The roles of the segments along an edge.
    pub fn roles(&self, [a, b]: [u32; 2]) -> impl Iterator<Item = Role> {
        let runs = self.runs.get(&[a.min(b), a.max(b)]).into_iter().flatten();
        runs.map(|&segment| self.segments[segment].role)
    }

    /// The edges on breaklines, as a mesh keeps them.
    pub fn creases(&self) -> Vec<[u32; 2]> {
        let is_crease = |&edge: &[u32; 2]| self.roles(edge).any(|role| role == Role::Crease);
        self.runs.keys().copied().filter(is_crease).collect()
    }

    fn index(&self, vertex: Handle) -> u32 {
        self.cdt.vertex(vertex).data().point
    }

    fn at(&self, vertex: Handle) -> Point {
        self.points[self.index(vertex) as usize]
    }

    fn handles(&self, edge: FixedDirectedEdgeHandle) -> [Handle; 2] {
        self.cdt.directed_edge(edge).vertices().map(|v| v.fix())
    }

    fn place(&mut self, at: Point) -> Result<Handle, Error> {
        let at = normalized([at[0], at[1], f64::NAN]);
        let around = match self.cdt.locate(xy(at).into()) {
            PositionInTriangulation::OnVertex(vertex) => return Ok(vertex),
            PositionInTriangulation::OnFace(face) => self
                .cdt
                .face(face)
                .adjacent_edges()
                .map(|e| e.fix())
                .to_vec(),
            PositionInTriangulation::OnEdge(edge)
            | PositionInTriangulation::OutsideOfConvexHull(edge) => vec![edge],
            PositionInTriangulation::NoTriangulation => Vec::new(),
        };
        let mut near = around.iter().flat_map(|&edge| self.handles(edge));
        if let Some(vertex) = near.find(|&vertex| self.slack.same(self.at(vertex), at)) {
            return Ok(vertex);
        }
        let under = around.into_iter().find(|&edge| {
            let [a, b] = self.handles(edge).map(|end| self.at(end));
            self.cdt.is_constraint_edge(edge.as_undirected()) && self.slack.between(a, b, at)
        });
        let lifted = under.map(|edge| self.lift(edge)).unwrap_or_default();
        self.points.push(at);
        let vertex = delaunay::add(&mut self.cdt, &self.points, self.points.len() as u32 - 1)?;
        self.lead_through(lifted, vertex);
        Ok(vertex)
    }

    fn settle(&mut self) -> Result<(), Error> {
        let mut patience = Self::PATIENCE * (self.points.len() + self.segments.len());
        while let Some(piece) = self.pending.pop() {
            if piece.from == piece.to {
                continue;
            }
            patience = patience.checked_sub(1).ok_or(Error::Tangled {
                at: xy(self.at(piece.from)),
            })?;
            match self.obstacle(piece) {
                Some(Obstacle::Vertex(vertex)) => self.lead_through([piece], vertex),
                Some(Obstacle::Forced(edge)) => self.cross(piece, edge)?,
                None => {
                    let edges = self.cdt.try_add_constraint(piece.from, piece.to);
                    self.record(&edges, piece.segment);
                }
            }
        }
        Ok(())
    }

    fn obstacle(&self, Piece { from, to, .. }: Piece) -> Option<Obstacle> {
        let (a, b) = (self.at(from), self.at(to));
        LineIntersectionIterator::new_from_handles(&self.cdt, from, to).find_map(|met| match met {
            Intersection::EdgeIntersection(edge) => {
                let mut ends = self.handles(edge.fix()).into_iter();
                let grazed = ends.find(|&end| self.slack.between(a, b, self.at(end)));
                let forced = edge
                    .is_constraint_edge()
                    .then(|| Obstacle::Forced(edge.fix()));
                grazed.map(Obstacle::Vertex).or(forced)
            }
            Intersection::VertexIntersection(vertex) => Some(vertex.fix())
                .filter(|&v| v != from && v != to)
                .map(Obstacle::Vertex),
            Intersection::EdgeOverlap(_) => None,
        })
    }

    /// Leads a piece, and the forced edge in its way, through one vertex.
    fn cross(&mut self, piece: Piece, edge: FixedDirectedEdgeHandle) -> Result<(), Error> {
        let [p, q] = self.handles(edge).map(|end| self.at(end));
        let ends = [piece.from, piece.to];
        let lifted = self.lift(edge);
        let vertex = match ends
            .into_iter()
            .find(|&end| self.slack.between(p, q, self.at(end)))
        {
            Some(end) => end,
            None => {
                self.crossings += 1;
                Error::check_count(self.crossings, MAX_CROSSINGS, "crossings")?;
                self.place(crossing(ends.map(|end| self.at(end)), [p, q]))?
            }
        };
        self.lead_through(std::iter::once(piece).chain(lifted), vertex);
        Ok(())
    }

    fn lead_through(&mut self, pieces: impl IntoIterator<Item = Piece>, vertex: Handle) {
        for piece in pieces {
            self.pending.extend([
                Piece {
                    from: vertex,
                    ..piece
                },
                Piece {
                    to: vertex,
                    ..piece
                },
            ]);
        }
    }

    /// Frees a forced edge, and gives back the pieces that ran along it.
    fn lift(&mut self, edge: FixedDirectedEdgeHandle) -> Vec<Piece> {
        let mut ends = self.handles(edge);
        ends.sort_by_key(|&end| self.index(end));
        let runs = self
            .runs
            .remove(&ends.map(|end| self.index(end)))
            .unwrap_or_else(|| {
                self.segments.push(Segment {
                    ends: ends.map(|end| self.at(end)),
                    role: Role::Inner,
                });
                vec![self.segments.len() - 1]
            });
        self.cdt.remove_constraint_edge(edge.as_undirected());
        runs.into_iter()
            .map(|segment| Piece {
                from: ends[0],
                to: ends[1],
                segment,
            })
            .collect()
    }

    fn record(&mut self, edges: &[FixedDirectedEdgeHandle], segment: usize) {
        for &edge in edges {
            let [a, b] = self.handles(edge).map(|end| self.index(end));
            self.runs
                .entry([a.min(b), a.max(b)])
                .or_default()
                .push(segment);
        }
    }
}

/// Where two segments cross. It is measured along the shorter, where rounding moves it least, and
/// lies exactly on either if that is parallel to an axis.
fn crossing(first: [Point; 2], second: [Point; 2]) -> Point {
    let length = |[a, b]: [Point; 2]| distance2(a, b);
    let ([a, b], [p, q]) = if length(first) < length(second) {
        (first, second)
    } else {
        (second, first)
    };
    let (before, after) = (orient(p, q, a).abs(), orient(p, q, b).abs());
    let along = lerp(a, b, before / (before + after));
    [0, 1, 2].map(|k| if p[k] == q[k] { p[k] } else { along[k] })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_crossing_too_many_is_refused() {
        let square = [
            [0.0, 0.0, 0.0],
            [1.0, 1.0, 0.0],
            [1.0, 0.0, 0.0],
            [0.0, 1.0, 0.0],
        ];
        let mesh = Mesh::from_triangles(&square, &[[0, 2, 1], [0, 1, 3]]).unwrap();
        let (mut network, handles) = Network::of_points(&mesh, 0..4).unwrap();
        network.crossings = MAX_CROSSINGS;
        let mut force = |a: usize, b: usize| {
            network.force(
                [handles[a], handles[b]],
                Segment {
                    ends: [square[a], square[b]],
                    role: Role::Crease,
                },
            )
        };
        assert_eq!(force(0, 1), Ok(()));
        assert_eq!(
            force(2, 3),
            Err(Error::TooMany {
                what: "crossings",
                limit: MAX_CROSSINGS
            })
        );
    }
}
