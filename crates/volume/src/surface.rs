//! The surface at one level, and its measures.

use crate::vector::{Point, dot, length, minus, normal};
use crate::{memory, parallel};

/// Sums are taken in runs of this many triangles, so that threads do not change their rounding.
const RUN: usize = 1 << 14;

/// Triangles with shared vertices. See the [crate](crate) for what holds of them.
#[derive(Debug, Clone, PartialEq)]
pub struct Surface {
    level: f64,
    vertices: Vec<Point>,
    triangles: Vec<[u32; 3]>,
    volume: Option<f64>,
    faces_lower: bool,
}

impl Surface {
    pub(crate) fn new(
        level: f64,
        vertices: Vec<Point>,
        triangles: Vec<[u32; 3]>,
        is_closed: bool,
    ) -> Self {
        Self {
            level,
            vertices,
            triangles,
            volume: is_closed.then_some(0.0),
            faces_lower: true,
        }
    }

    /// Winds the triangles for good. So far they face the higher values if `is_reversed`.
    pub(crate) fn facing_out(mut self, is_reversed: bool) -> Self {
        let mut turns = is_reversed;
        if let (Some(_), Some(&origin)) = (self.volume, self.vertices.first()) {
            let signed = self.sum(|[a, b, c]| dot(minus(a, origin), normal([a, b, c])));
            turns = signed < 0.0;
            self.faces_lower = turns == is_reversed;
            self.volume = Some(signed.abs() / 6.0);
        }
        if turns {
            self.triangles.iter_mut().for_each(|it| it.swap(1, 2));
        }
        self
    }

    fn sum(&self, measure: impl Fn([Point; 3]) -> f64 + Sync) -> f64 {
        let at = |corner: u32| self.vertices[corner as usize];
        let one = |sum, &[a, b, c]: &[u32; 3]| sum + measure([at(a), at(b), at(c)]);
        let runs = self.triangles.chunks(RUN).collect();
        let sums = parallel::map(runs, |run: &[[u32; 3]]| run.iter().fold(0.0, one));
        sums.iter().fold(0.0, |sum, run| sum + run)
    }

    /// The value that the surface passes through.
    pub fn level(&self) -> f64 {
        self.level
    }

    /// The positions. Each is a corner of some triangle.
    pub fn vertices(&self) -> &[[f64; 3]] {
        &self.vertices
    }

    /// Indices into [`vertices`](Self::vertices), anticlockwise seen from outside.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// The vertices and the triangles.
    pub fn into_parts(self) -> (Vec<[f64; 3]>, Vec<[u32; 3]>) {
        (self.vertices, self.triangles)
    }

    /// Whether there is no triangle.
    pub fn is_empty(&self) -> bool {
        self.triangles.is_empty()
    }

    /// Whether every edge has two triangles, as it has unless the surface reaches the frame or a gap.
    pub fn is_closed(&self) -> bool {
        self.volume.is_some()
    }

    /// Whether the lower values are outside. They are not where a closed surface encloses them,
    /// as one of `x² + y² + z²` does.
    pub fn faces_lower_values(&self) -> bool {
        self.faces_lower
    }

    /// The sum of the triangles' areas, worked out on each call.
    pub fn area(&self) -> f64 {
        self.sum(|corners| length(normal(corners))) / 2.0
    }

    /// The space enclosed, without its cavities, if the surface is closed.
    pub fn volume(&self) -> Option<f64> {
        self.volume
    }

    /// The number of connected parts, worked out on each call. The wall of a cavity is one.
    pub fn components(&self) -> usize {
        let mut parents = memory::with_room(self.vertices.len());
        parents.extend(0..self.vertices.len() as u32);
        for &[a, b, c] in &self.triangles {
            let [a, b, c] = [
                root(&mut parents, a),
                root(&mut parents, b),
                root(&mut parents, c),
            ];
            let least = a.min(b).min(c);
            for root in [a, b, c] {
                parents[root as usize] = least;
            }
        }
        (0..)
            .zip(parents)
            .filter(|(own, parent)| own == parent)
            .count()
    }
}

#[inline(always)]
fn root(parents: &mut [u32], vertex: u32) -> u32 {
    // Nearly every vertex is within two steps of its root, which takes no branch.
    let mut at = parents[parents[vertex as usize] as usize];
    while parents[at as usize] != at {
        parents[at as usize] = parents[parents[at as usize] as usize];
        at = parents[at as usize];
    }
    parents[vertex as usize] = at;
    at
}
