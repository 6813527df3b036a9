//! Faces and edges, as borrowed from a hull.

use std::fmt;

use crate::hull::Hull;
use crate::predicates::normal;
use crate::vector::{Point, cross, dot, length, shifted, unit};

/// A face of a [`Hull`]: a convex polygon with no three vertices on a line.
#[derive(Clone, Copy)]
pub struct Face<'a> {
    pub(crate) hull: &'a Hull,
    pub(crate) ranks: &'a [u32],
}

impl<'a> Face<'a> {
    /// The numbers of its vertices, from the lowest, anticlockwise as seen from outside.
    pub fn vertices(self) -> impl ExactSizeIterator<Item = usize> + Clone + 'a {
        self.ranks
            .iter()
            .map(|&rank| self.hull.numbers[rank as usize])
    }

    /// The positions of its vertices, in the same order.
    pub fn positions(self) -> impl ExactSizeIterator<Item = [f64; 3]> + Clone + 'a {
        self.ranks.iter().map(|&rank| self.hull.position(rank))
    }

    /// The face cut into triangles from its first vertex, as numbers of points.
    pub fn triangles(self) -> impl ExactSizeIterator<Item = [usize; 3]> + Clone + 'a {
        let number = |rank: u32| self.hull.numbers[rank as usize];
        self.fan_of_ranks()
            .map(move |triangle| triangle.map(number))
    }

    /// The outward normal, of length 1. It is accurate however thin the face is.
    pub fn normal(self) -> [f64; 3] {
        unit(normal(self.plane()).0)
    }

    /// The area, which is infinite if it overflows.
    pub fn area(self) -> f64 {
        let normals = self.fan().map(normal);
        normals
            .map(|(vector, exponent)| shifted(length(vector) / 2.0, exponent))
            .sum()
    }

    /// Three vertices, which fix the face's plane and its outer side.
    pub(crate) fn plane(self) -> [Point; 3] {
        [0, 1, 2].map(|place| self.hull.position(self.ranks[place]))
    }

    pub(crate) fn fan(self) -> impl Iterator<Item = [Point; 3]> + 'a {
        let position = |rank| self.hull.position(rank);
        self.fan_of_ranks()
            .map(move |[a, b, c]| [position(a), position(b), position(c)])
    }

    /// Each side as the ranks of its ends.
    pub(crate) fn sides(self) -> impl Iterator<Item = [u32; 2]> + 'a {
        let ranks = self.ranks;
        (0..ranks.len()).map(move |place| [ranks[place], ranks[(place + 1) % ranks.len()]])
    }

    fn fan_of_ranks(self) -> impl ExactSizeIterator<Item = [u32; 3]> + Clone + 'a {
        self.ranks[1..]
            .windows(2)
            .map(|pair| [self.ranks[0], pair[0], pair[1]])
    }
}

impl fmt::Debug for Face<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Face")
            .field(&self.vertices().collect::<Vec<_>>())
            .finish()
    }
}

/// An edge of a [`Hull`].
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    pub(crate) hull: &'a Hull,
    /// Ranks, the lower first.
    pub(crate) ends: [u32; 2],
    /// Left, then right.
    pub(crate) faces: [u32; 2],
}

impl<'a> Edge<'a> {
    /// The numbers of its ends, the lower first.
    pub fn vertices(self) -> [usize; 2] {
        self.ends.map(|rank| self.hull.numbers[rank as usize])
    }

    /// The positions of its ends, in the same order.
    pub fn positions(self) -> [[f64; 3]; 2] {
        self.ends.map(|rank| self.hull.position(rank))
    }

    /// The faces on its left and right, going from the lower end as seen from outside; `None`
    /// unless the hull is a solid.
    pub fn faces(self) -> Option<[Face<'a>; 2]> {
        (self.hull.dimension() == 3).then(|| self.faces.map(|face| self.hull.face(face as usize)))
    }

    /// The angle between the normals of its faces, in degrees: near 0 where they are nearly
    /// coplanar, 90 on a box, and 180 unless the hull is a solid.
    pub fn bend(self) -> f64 {
        self.faces().map_or(180.0, |faces| {
            let [left, right] = faces.map(Face::normal);
            length(cross(left, right))
                .atan2(dot(left, right))
                .to_degrees()
        })
    }
}

impl fmt::Debug for Edge<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Edge").field(&self.vertices()).finish()
    }
}
