//! The hull and what it lists.

use crate::error::Error;
use crate::lists::Lists;
use crate::parts::{Edge, Face};
use crate::predicates::sixfold_volume;
use crate::vector::{Point, bounds};

/// The convex hull of a cloud of points: a solid, or else a polygon, a segment or a point.
///
/// Only true corners are vertices, and of equal points only the first. Coplanar triangles are
/// one face. The hull keeps the positions of its vertices, and does not borrow the cloud.
#[derive(Debug, Clone, PartialEq)]
pub struct Hull {
    point_count: usize,
    /// The vertices' numbers, ascending. A vertex's place here is its *rank*, which is what all
    /// other lists hold.
    pub(crate) numbers: Vec<usize>,
    pub(crate) positions: Vec<Point>,
    pub(crate) bounds: [Point; 2],
    /// The edges that leave each vertex, anticlockwise.
    pub(crate) spokes: Lists<Spoke>,
    pub(crate) faces: Lists<u32>,
}

/// An edge as seen from one of its ends.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(crate) struct Spoke {
    pub to: u32,
    /// The face between this spoke and the next. It means nothing unless the hull is a solid.
    pub left: u32,
}

impl Hull {
    /// Finds the hull of points of `f64`, `f32` or integers of up to 32 bits.
    ///
    /// # Errors
    ///
    /// If there are no points or more than [`MAX_POINTS`](crate::MAX_POINTS), or if a coordinate
    /// is NaN or infinite.
    pub fn new<T: Copy + Into<f64> + Sync>(points: &[[T; 3]]) -> Result<Self, Error> {
        crate::build::hull(points)
    }

    /// Finds the hull of the rows of an array, which is copied unless it is in standard layout.
    ///
    /// # Errors
    ///
    /// As [`Hull::new`], and if the array does not have three columns.
    #[cfg(feature = "ndarray")]
    pub fn from_array<T: Copy + Into<f64> + Sync>(
        points: ndarray::ArrayView2<'_, T>,
    ) -> Result<Self, Error> {
        if points.ncols() != 3 {
            return Err(Error::NotThreeColumns {
                columns: points.ncols(),
            });
        }
        crate::error::check_count(points.nrows())?;
        match points.as_slice() {
            Some(values) => Self::new(values.as_chunks().0),
            None => {
                let rows = points
                    .rows()
                    .into_iter()
                    .map(|row| [row[0], row[1], row[2]]);
                Self::new(&rows.collect::<Vec<_>>())
            }
        }
    }

    pub(crate) fn from_parts(
        point_count: usize,
        vertices: impl Iterator<Item = (usize, Point)>,
        spokes: Lists<Spoke>,
        faces: Lists<u32>,
    ) -> Self {
        let (numbers, positions): (Vec<_>, Vec<_>) = vertices.unzip();
        let bounds = bounds(positions.iter().copied());
        Self {
            point_count,
            numbers,
            positions,
            bounds,
            spokes,
            faces,
        }
    }

    /// 3 for a solid, 2 for a polygon, 1 for a segment and 0 for a point.
    pub fn dimension(&self) -> usize {
        match self.faces.len() {
            0 => self.numbers.len() - 1,
            1 => 2,
            _ => 3,
        }
    }

    /// How many points the cloud had.
    pub fn point_count(&self) -> usize {
        self.point_count
    }

    /// The numbers of the points that are vertices, ascending.
    pub fn vertices(&self) -> &[usize] {
        &self.numbers
    }

    /// The positions of the vertices, in the order of [`Hull::vertices`].
    pub fn positions(&self) -> &[[f64; 3]] {
        &self.positions
    }

    /// Where a point stands in [`Hull::vertices`], if it is a vertex.
    pub fn vertex_index(&self, point: usize) -> Option<usize> {
        self.numbers.binary_search(&point).ok()
    }

    /// The numbers of all other points, ascending: those inside, those on a face or an edge, and
    /// repeats of a vertex.
    pub fn interior(&self) -> impl Iterator<Item = usize> + Clone {
        let mut vertices = self.numbers.iter().peekable();
        (0..self.point_count).filter(move |point| vertices.next_if_eq(&point).is_none())
    }

    /// The vertices joined to `point` by an edge, from the lowest, anticlockwise around it as seen
    /// from outside. There are none if `point` is not a vertex.
    pub fn neighbours(&self, point: usize) -> impl ExactSizeIterator<Item = usize> + Clone {
        let spokes = self
            .vertex_index(point)
            .map_or(&[][..], |rank| &self.spokes[rank]);
        spokes.iter().map(|spoke| self.numbers[spoke.to as usize])
    }

    /// Each edge once, in the order of its ends' numbers.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = Edge<'_>> + Clone {
        let mut edges = Vec::with_capacity(self.spokes.item_count() / 2);
        for (from, spokes) in (0..).zip(self.spokes.iter()) {
            let start = edges.len();
            let mut right = spokes.last().map_or(0, |spoke| spoke.left);
            for &Spoke { to, left } in spokes {
                if from < to {
                    edges.push(([from, to], [left, right]));
                }
                right = left;
            }
            edges[start..].sort_unstable();
        }
        edges.into_iter().map(|(ends, faces)| Edge {
            hull: self,
            ends,
            faces,
        })
    }

    /// The faces, in the order of their lists of vertices.
    ///
    /// A polygon is one face, which runs anticlockwise seen from +z; if it is edge-on from there,
    /// from +x; and failing that from +y.
    pub fn faces(&self) -> impl ExactSizeIterator<Item = Face<'_>> + Clone {
        (0..self.faces.len()).map(|number| self.face(number))
    }

    /// The volume, which is infinite if it overflows, and 0 unless the hull is a solid.
    pub fn volume(&self) -> f64 {
        // Seen from a vertex no tetrahedron is negative, so nothing cancels.
        let away = self.faces().filter(|face| face.ranks[0] != 0);
        let tetrahedra = away
            .flat_map(Face::fan)
            .map(|base| sixfold_volume(base, self.positions[0]));
        tetrahedra.fold(0.0, |sum, volume| sum + volume) / 6.0
    }

    /// The area of all faces, which is infinite if it overflows. A polygon counts once.
    pub fn area(&self) -> f64 {
        self.faces().fold(0.0, |sum, face| sum + face.area())
    }

    pub(crate) fn face(&self, number: usize) -> Face<'_> {
        Face {
            hull: self,
            ranks: &self.faces[number],
        }
    }

    #[inline]
    pub(crate) fn position(&self, rank: u32) -> Point {
        self.positions[rank as usize]
    }

    /// Gives the vertices of a hull of vertices their numbers in the cloud they came from.
    #[cfg(feature = "serde")]
    pub(crate) fn renumbered(self, numbers: Vec<usize>, point_count: usize) -> Self {
        Self {
            point_count,
            numbers,
            ..self
        }
    }
}
