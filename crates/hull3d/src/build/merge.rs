//! Turns a surface of triangles into true corners, edges and faces, in a canonical order.
//!
//! A side between triangles that are not coplanar is a *crease*. A point where three or more
//! creases meet is a vertex; with two it lies on an edge, and with none within a face.

use super::cloud::Cloud;
use super::surface::{HalfEdge, Surface};
use crate::hull::{Hull, Lists, Spoke};

const NONE: u32 = u32::MAX;
/// In place of a face's number: this side is no crease.
const FLAT: u32 = u32::MAX - 1;

pub(super) fn solid(surface: &Surface, cloud: &Cloud, point_count: usize) -> Hull {
    let mut creases = Creases::of(surface, cloud);
    let mut faces = Lists::with_capacity(surface.slot_count(), 3 * surface.slot_count());
    let mut spokes = Lists::with_capacity(creases.corners.len(), 3 * surface.slot_count());
    let mut ring = Vec::new();
    for rank in 0..creases.corners.len() {
        creases.ring(creases.corners[rank], &mut ring);
        spokes.push(ring.iter().map(|&(to, crease)| Spoke {
            to,
            left: creases.face_on_left(crease, &mut faces),
        }));
    }
    let vertices = creases.corners.iter().map(|&index| cloud.original(index));
    Hull::from_parts(point_count, vertices, spokes, faces)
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
    /// For each point of the cloud, a crease that leaves it.
    exits: Vec<HalfEdge>,
    /// For each point of the cloud, its place among the vertices, or [`NONE`].
    ranks: Vec<u32>,
    /// The vertices, as ascending indices into the cloud.
    corners: Vec<u32>,
}

impl<'a> Creases<'a> {
    fn of(surface: &'a Surface, cloud: &Cloud) -> Self {
        let mut faces = vec![[NONE; 3]; surface.slot_count()];
        let mut exits = vec![HalfEdge::NONE; cloud.points.len()];
        let mut degrees = vec![0u32; cloud.points.len()];
        for (slot, triangle) in surface.triangles() {
            for (corner, twin) in triangle.twins.into_iter().enumerate() {
                let opposite = cloud.point(surface.origin(twin.previous()));
                if triangle.side(opposite, cloud).is_eq() {
                    faces[slot as usize][corner] = FLAT;
                } else {
                    let origin = triangle.corners[corner] as usize;
                    exits[origin] = HalfEdge::new(slot, corner as u32);
                    degrees[origin] += 1;
                }
            }
        }
        let mut corners = Vec::new();
        let mut ranks = degrees;
        for (index, entry) in (0..).zip(&mut ranks) {
            if *entry >= 3 {
                *entry = corners.len() as u32;
                corners.push(index);
            } else {
                *entry = NONE;
            }
        }
        Self {
            surface,
            faces,
            exits,
            ranks,
            corners,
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

    /// The neighbours of a vertex and the creases toward them, anticlockwise from the lowest.
    fn ring(&self, vertex: u32, ring: &mut Vec<(u32, HalfEdge)>) {
        ring.clear();
        let first = self.exits[vertex as usize];
        let mut edge = first;
        loop {
            if self.face(edge) != FLAT {
                ring.push((self.far_end(edge), edge));
            }
            edge = self.surface.twin(edge.previous());
            if edge == first {
                break;
            }
        }
        let lowest = (0..ring.len()).min_by_key(|&place| ring[place].0);
        ring.rotate_left(lowest.unwrap_or(0));
    }

    /// The number of the face on the left of a crease. A face is added to `faces` when it is
    /// first asked for, starting from that crease.
    fn face_on_left(&mut self, first: HalfEdge, faces: &mut Lists<u32>) -> u32 {
        if self.face(first) != NONE {
            return self.face(first);
        }
        let number = faces.len() as u32;
        let mut crease = first;
        while self.face(crease) == NONE {
            self.faces[crease.triangle() as usize][crease.corner()] = number;
            let rank = self.rank_of_origin(crease);
            if rank != NONE {
                faces.push_item(rank);
            }
            crease = self.following(crease);
        }
        faces.end_list();
        number
    }
}
