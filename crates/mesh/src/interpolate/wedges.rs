//! Who may be asked about the slope at a point.
//!
//! Breaklines part the triangles round a point into wedges, and each wedge has a slope of its own.
//! Most points have one wedge. Neighbours are found from wedge to wedge, so never across a
//! breakline or a hole.

use crate::Mesh;
use crate::adjacency::{NONE, next, previous};
use crate::geometry::Point;

/// The most neighbours that a wedge keeps. It bounds the work at the hub of a large fan.
const MAX_NEIGHBOURS: usize = 16;

#[derive(Debug)]
pub(super) struct Wedges {
    /// The wedge at each corner of each triangle.
    pub of_corner: Vec<u32>,
    /// The point of each wedge.
    points: Vec<Point>,
    /// The neighbours of each wedge, one list after another.
    neighbours: Vec<u32>,
    starts: Vec<u32>,
}

impl Wedges {
    pub fn new(mesh: &Mesh) -> Self {
        let across = |side: usize| mesh.twin(side).filter(|_| !mesh.is_crease(mesh.ends(side)));
        let corners = 3 * mesh.triangles.len();
        let mut of_corner = vec![NONE; corners];
        let mut points = Vec::with_capacity(mesh.points.len());
        let mut neighbours = Vec::with_capacity(corners);
        let mut starts = vec![0];
        // An open wedge must be swept from its first side; what is left then is closed.
        let open = (0..corners).filter(|&side| across(side).is_none());
        for first in open.chain(0..corners) {
            if of_corner[first] != NONE {
                continue;
            }
            let start = neighbours.len();
            let mut corner = first;
            loop {
                of_corner[corner] = points.len() as u32;
                neighbours.push(next(corner) as u32);
                match across(previous(corner)) {
                    Some(turned) if turned == first => break,
                    Some(turned) => corner = turned,
                    None => break neighbours.push(previous(corner) as u32),
                }
            }
            thin(&mut neighbours, start);
            starts.push(neighbours.len() as u32);
            points.push(mesh.point(mesh.ends(first)[0]));
        }
        neighbours
            .iter_mut()
            .for_each(|corner| *corner = of_corner[*corner as usize]);
        Self {
            of_corner,
            points,
            neighbours,
            starts,
        }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    #[inline]
    pub fn point(&self, wedge: u32) -> Point {
        self.points[wedge as usize]
    }

    #[inline]
    pub fn neighbours(&self, wedge: u32) -> &[u32] {
        &self.neighbours
            [self.starts[wedge as usize] as usize..self.starts[wedge as usize + 1] as usize]
    }
}

/// Cuts the list that begins at `start` down to evenly spaced entries, if it is too long.
fn thin(lists: &mut Vec<u32>, start: usize) {
    let count = lists.len() - start;
    if count > MAX_NEIGHBOURS {
        for k in 0..MAX_NEIGHBOURS {
            lists[start + k] = lists[start + k * (count - 1) / (MAX_NEIGHBOURS - 1)];
        }
        lists.truncate(start + MAX_NEIGHBOURS);
    }
}
