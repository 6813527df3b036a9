//! Polygons that are the faces of a surface.

use std::collections::{HashMap, HashSet};

use super::{Vertex, bits};
use crate::surface::Faces;

/// The corners of a polygon, if it is a triangle or a quadrilateral.
pub(super) fn corners(polygon: &[Vec<Vertex>]) -> Option<&[Vertex]> {
    match polygon {
        [ring] if matches!(ring.len(), 4 | 5) => Some(&ring[1..]),
        _ => None,
    }
}

/// Whether any two share a side, as footprints and symbols do not.
pub(super) fn are_joined(faces: &[&[Vertex]]) -> bool {
    let mut seen = HashSet::new();
    faces.iter().any(|face| {
        let ends = face.iter().zip(face.iter().cycle().skip(1));
        let mut sides = ends.map(|(&a, &b)| [bits(a).min(bits(b)), bits(a).max(bits(b))]);
        sides.any(|side| !seen.insert(side))
    })
}

/// The distinct corners, and the triangles among them.
pub(super) fn welded(faces: &[&[Vertex]]) -> (Vec<Vertex>, Vec<[u32; 3]>) {
    let (mut vertices, mut places, mut all) = (Vec::new(), HashMap::new(), Faces::default());
    for face in faces {
        let place = |&corner: &Vertex| {
            *places.entry(bits(corner)).or_insert_with(|| {
                vertices.push(corner);
                vertices.len() as u32 - 1
            })
        };
        all.push(&Vec::from_iter(face.iter().map(place)));
    }
    all.into_surface(vertices).into_parts()
}
