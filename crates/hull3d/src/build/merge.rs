//! Turns a surface of triangles into true corners, edges and faces, in a canonical order.
//!
//! A side between triangles that are not coplanar is a *crease*. A point where three or more
//! creases meet is a vertex; with two it lies on an edge, and with none within a face.

use super::cloud::Cloud;
use super::surface::{HalfEdge, Surface};
use crate::hull::{Hull, Spoke};
use crate::lists::{Lists, turn_to_lowest};

const NONE: u32 = u32::MAX;
/// Among more spokes than this, a binary search is quicker than a scan.
const MOST_SCANNED: usize = 16;

// A large surface does not fit in the cache. So these are passes whose scattered reads and writes
// do not wait for one another, rather than walks around each vertex.
pub(super) fn solid(surface: &Surface, cloud: &Cloud, point_count: usize) -> Hull {
    let creases = Creases::of(surface, cloud);
    let faces = sorted(&creases.faces());
    let spokes = spokes_of(&faces, &creases.degrees);
    let vertices = creases.corners.iter().map(|&index| cloud.original(index));
    Hull::from_parts(point_count, vertices, spokes, faces)
}

/// The faces in the order of their first two vertices, which no two of them share.
fn sorted(faces: &Lists<u32>) -> Lists<u32> {
    let key = |face: &[u32]| u64::from(face[0]) << 32 | u64::from(face[1]);
    let mut order: Vec<(u64, &[u32])> = faces.iter().map(|face| (key(face), face)).collect();
    order.sort_unstable_by_key(|&(key, _)| key);
    let mut sorted = Lists::with_capacity(faces.len(), faces.item_count());
    for (_, face) in order {
        sorted.push(face.iter().copied());
    }
    sorted
}

/// The edges that leave each vertex, anticlockwise from the one to the lowest neighbour.
fn spokes_of(faces: &Lists<u32>, degrees: &[u32]) -> Lists<Spoke> {
    // Each corner of a face gives a spoke, and names the neighbour that the next spoke leads to.
    let wedges = Lists::gathered(degrees, |add| {
        for (left, face) in (0..).zip(faces.iter()) {
            let (mut before, mut vertex) = (face[face.len() - 2], face[face.len() - 1]);
            for &to in face {
                add(vertex as usize, (Spoke { to, left }, before));
                (before, vertex) = (vertex, to);
            }
        }
    });
    let mut spokes = Lists::with_capacity(degrees.len(), faces.item_count());
    let mut fan = Vec::new();
    for wedges in wedges.iter() {
        let mut to = wedges
            .iter()
            .fold(NONE, |lowest, wedge| lowest.min(wedge.0.to));
        let is_wide = wedges.len() > MOST_SCANNED;
        if is_wide {
            fan.clear();
            fan.extend_from_slice(wedges);
            fan.sort_unstable_by_key(|wedge| wedge.0.to);
        }
        for _ in wedges {
            let (spoke, next) = if is_wide {
                fan[fan.partition_point(|wedge| wedge.0.to < to)]
            } else {
                let places = wedges.iter().enumerate();
                wedges[places
                    .map(|(place, wedge)| place * usize::from(wedge.0.to == to))
                    .sum::<usize>()]
            };
            spokes.push_item(spoke);
            to = next;
        }
        spokes.end_list();
    }
    spokes
}

/// The hull that is a point, a segment or a polygon with these corners in order.
pub(super) fn flat(corners: Vec<u32>, cloud: &Cloud, point_count: usize) -> Hull {
    let count = corners.len();
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_unstable_by_key(|&place| corners[place]);
    let mut ranks = vec![0; count];
    for (rank, &place) in (0..).zip(&places) {
        ranks[place] = rank;
    }

    let mut spokes = Lists::with_capacity(count, 2 * count);
    for &place in &places {
        let (next, previous) = (
            ranks[(place + 1) % count],
            ranks[(place + count - 1) % count],
        );
        let ends = [next.min(previous), next.max(previous)];
        spokes.push(
            ends.into_iter()
                .take(count - 1)
                .map(|to| Spoke { to, left: 0 }),
        );
    }
    let mut faces = Lists::with_capacity(1, count);
    if count > 2 {
        ranks.rotate_left(places[0]);
        faces.push(ranks);
    }
    let vertices = places.iter().map(|&place| cloud.original(corners[place]));
    Hull::from_parts(point_count, vertices, spokes, faces)
}

struct Creases<'a> {
    surface: &'a Surface,
    /// For each triangle, a bit for each side that is a crease.
    sides: Vec<u8>,
    /// For each point of the cloud, its place among the vertices, or [`NONE`].
    ranks: Vec<u32>,
    /// The vertices, as ascending indices into the cloud.
    corners: Vec<u32>,
    /// How many edges meet at each vertex.
    degrees: Vec<u32>,
}

impl<'a> Creases<'a> {
    fn of(surface: &'a Surface, cloud: &Cloud) -> Self {
        let mut sides = vec![0; surface.slot_count()];
        let mut counts = vec![0; cloud.points.len()];
        for (slot, triangle) in surface.triangles() {
            for (corner, twin) in triangle.twins.into_iter().enumerate() {
                let opposite = cloud.point(surface.origin(twin.previous()));
                if triangle.side(opposite, cloud).is_ne() {
                    sides[slot as usize] |= 1 << corner;
                    counts[triangle.corners[corner] as usize] += 1;
                }
            }
        }
        let (mut corners, mut degrees) = (Vec::new(), Vec::new());
        let rank = |(index, count): (u32, u32)| {
            if count < 3 {
                return NONE;
            }
            corners.push(index);
            degrees.push(count);
            corners.len() as u32 - 1
        };
        let ranks = (0..).zip(counts).map(rank).collect();
        Self {
            surface,
            sides,
            ranks,
            corners,
            degrees,
        }
    }

    /// Each face as the ranks of its vertices, anticlockwise from the lowest.
    fn faces(&self) -> Lists<u32> {
        let slots = self.surface.slot_count();
        let mut faces = Lists::with_capacity(slots, 3 * slots);
        let mut untraced = self.sides.clone();
        for (slot, triangle) in self.surface.triangles() {
            if self.sides[slot as usize] == 0b111 {
                let [a, b, c] = triangle.corners.map(|index| self.ranks[index as usize]);
                let (twice, lowest) = ([a, b, c, a, b], a.min(b).min(c));
                let start = usize::from(b == lowest) + 2 * usize::from(c == lowest);
                faces.push([twice[start], twice[start + 1], twice[start + 2]]);
            } else if untraced[slot as usize] != 0 {
                let first = HalfEdge::new(slot, untraced[slot as usize].trailing_zeros());
                self.trace(first, &mut untraced, &mut faces);
            }
        }
        faces
    }

    /// Adds the face on the left of a crease, and strikes its creases off `untraced`.
    fn trace(&self, first: HalfEdge, untraced: &mut [u8], faces: &mut Lists<u32>) {
        let mut crease = first;
        loop {
            untraced[crease.triangle() as usize] &= !(1 << crease.corner());
            let rank = self.ranks[self.surface.origin(crease) as usize];
            if rank != NONE {
                faces.push_item(rank);
            }
            crease = crease.next();
            while self.sides[crease.triangle() as usize] & 1 << crease.corner() == 0 {
                crease = self.surface.twin(crease).next();
            }
            if crease == first {
                break;
            }
        }
        faces.end_list();
        let last = faces.len() - 1;
        turn_to_lowest(&mut faces[last]);
    }
}
