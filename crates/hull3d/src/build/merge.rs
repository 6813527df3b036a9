//! Turns a surface of triangles into true corners, edges and faces, in a canonical order.
//!
//! A side between triangles that are not coplanar is a *crease*. A point where three or more
//! creases meet is a vertex; with two it lies on an edge, and with none within a face.

use super::cloud::Cloud;
use super::surface::{HalfEdge, Surface};
use crate::hull::{Hull, Spoke};
use crate::lists::{Lists, turn_to_lowest};

const NONE: u32 = u32::MAX;
/// In place of a face's number: this side is no crease.
const FLAT: u32 = u32::MAX - 1;

pub(super) fn solid(surface: &Surface, cloud: &Cloud, point_count: usize) -> Hull {
    let mut creases = Creases::of(surface, cloud);
    let mut faces = Lists::with_capacity(surface.slot_count(), 3 * surface.slot_count());
    let mut spokes = Lists::filled(
        &creases.degrees,
        Spoke {
            to: NONE,
            left: NONE,
        },
    );
    // Neighbouring slots hold neighbouring triangles, so this order stays within the cache.
    for (slot, triangle) in surface.triangles() {
        for (corner, index) in (0..).zip(triangle.corners) {
            let rank = creases.ranks[index as usize];
            if rank != NONE && std::mem::take(&mut creases.degrees[rank as usize]) > 0 {
                creases.ring(
                    HalfEdge::new(slot, corner),
                    &mut spokes[rank as usize],
                    &mut faces,
                );
            }
        }
    }
    let faces = in_order_of_spokes(&faces, &mut spokes);
    let vertices = creases.corners.iter().map(|&index| cloud.original(index));
    Hull::from_parts(point_count, vertices, spokes, faces)
}

/// Renumbers the faces in the order in which the spokes first name them.
fn in_order_of_spokes(faces: &Lists<u32>, spokes: &mut Lists<Spoke>) -> Lists<u32> {
    let mut numbers = vec![NONE; faces.len()];
    let mut order = vec![0; faces.len() + 1];
    let mut count = 0;
    for spoke in spokes.items_mut() {
        // Without a branch, so that the scattered reads overlap.
        let number = &mut numbers[spoke.left as usize];
        *number = count.min(*number);
        order[count as usize] = spoke.left;
        count += u32::from(*number == count);
        spoke.left = *number;
    }
    let mut ordered = Lists::with_capacity(faces.len(), faces.item_count());
    for &face in &order[..faces.len()] {
        ordered.push(faces[face as usize].iter().copied());
    }
    ordered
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
    /// For each side of each triangle: [`FLAT`], its face, or [`NONE`] until that is traced.
    faces: Vec<[u32; 3]>,
    /// For each point of the cloud, its place among the vertices, or [`NONE`].
    ranks: Vec<u32>,
    /// The vertices, as ascending indices into the cloud.
    corners: Vec<u32>,
    /// How many edges meet at each vertex.
    degrees: Vec<u32>,
}

impl<'a> Creases<'a> {
    fn of(surface: &'a Surface, cloud: &Cloud) -> Self {
        let mut faces = vec![[NONE; 3]; surface.slot_count()];
        let mut counts = vec![0; cloud.points.len()];
        for (slot, triangle) in surface.triangles() {
            for (corner, twin) in triangle.twins.into_iter().enumerate() {
                let opposite = cloud.point(surface.origin(twin.previous()));
                if triangle.side(opposite, cloud).is_eq() {
                    faces[slot as usize][corner] = FLAT;
                } else {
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
            faces,
            ranks,
            corners,
            degrees,
        }
    }

    fn face(&self, edge: HalfEdge) -> u32 {
        self.faces[edge.triangle() as usize][edge.corner()]
    }

    fn rank_of_origin(&self, edge: HalfEdge) -> u32 {
        self.ranks[self.surface.origin(edge) as usize]
    }

    /// The next crease around the face on the left.
    fn following(&self, crease: HalfEdge) -> HalfEdge {
        let mut edge = crease.next();
        while self.face(edge) == FLAT {
            edge = self.surface.twin(edge).next();
        }
        edge
    }

    /// The vertex at the far end of the edge that begins with this crease.
    fn far_end(&self, mut crease: HalfEdge) -> u32 {
        loop {
            match self.rank_of_origin(crease.next()) {
                NONE => crease = self.following(crease),
                rank => return rank,
            }
        }
    }

    /// Fills in the spokes of the vertex that `edge` leaves, anticlockwise from the lowest.
    fn ring(&mut self, mut edge: HalfEdge, spokes: &mut [Spoke], faces: &mut Lists<u32>) {
        for spoke in spokes.iter_mut() {
            while self.face(edge) == FLAT {
                edge = self.surface.twin(edge.previous());
            }
            if self.face(edge) == NONE {
                self.trace_face(edge, faces);
            }
            *spoke = Spoke {
                to: self.far_end(edge),
                left: self.face(edge),
            };
            edge = self.surface.twin(edge.previous());
        }
        turn_to_lowest(spokes, |spoke| spoke.to);
    }

    /// Adds the face on the left of a crease to `faces`, and gives its creases its number.
    fn trace_face(&mut self, mut crease: HalfEdge, faces: &mut Lists<u32>) {
        let number = faces.len();
        while self.face(crease) == NONE {
            self.faces[crease.triangle() as usize][crease.corner()] = number as u32;
            let rank = self.rank_of_origin(crease);
            if rank != NONE {
                faces.push_item(rank);
            }
            crease = self.following(crease);
        }
        faces.end_list();
        turn_to_lowest(&mut faces[number], |&rank| rank);
    }
}
