//! Breaks up the thin triangles along the boundary.
//!
//! A convex hull has long edges that pass close by other points. A polynomial along such an edge
//! knows only its two ends, so it swings, and the sliver behind it must then climb steeply to
//! reach its third corner. We add a point on the edge, opposite that corner and with the height and
//! derivatives that the corner predicts, and let the triangulation settle round it.

use super::akima::Akima;
use crate::Mesh;
use crate::adjacency::{NONE, next, previous};
use crate::geometry::{Point, distance2, dot, foot, in_circle, minus, normalized, orient};

/// The cosine of the angle, about 143 degrees, beyond which a triangle is thin.
const BLUNT: f64 = -0.8;

impl Akima {
    /// Leaves no very blunt angle facing the boundary. The domain stays the same.
    pub fn break_up_thin_triangles(&mut self) {
        let mut sides: Vec<usize> = self.mesh.rim().collect();
        // Each fitted jet adds at most one point, and added jets none.
        let mut is_free = vec![true; self.jets.len()];
        let slack = self.mesh.slack();
        while let Some(side) = sides.pop() {
            let (mesh, jet) = (&self.mesh, self.jet_of[previous(side)] as usize);
            if is_free.get(jet) != Some(&true) || !is_thin(mesh, side) {
                continue;
            }
            let ([a, b], c) = (
                mesh.ends(side).map(|end| mesh.point(end)),
                mesh.point(mesh.apex(side)),
            );
            let mut added = normalized(foot(a, b, c));
            let (rise, moved) = self.jets[jet].moved(minus(added, c));
            added[2] = c[2] + rise;
            let has_room = |from: Point, to: Point| orient(from, to, added) > slack.area(from, to);
            if has_room(b, c) && has_room(c, a) && added[2].is_finite() {
                is_free[jet] = false;
                self.mesh.points.push(added);
                self.jets.push(moved);
                let facing = self.split(side);
                self.settle(facing.to_vec(), &mut sides);
            }
        }
    }

    /// Splits a boundary side at the newest point. Gives the two sides that face that point.
    fn split(&mut self, side: usize) -> [usize; 2] {
        let Self { mesh, jet_of, jets } = self;
        let (new, beyond) = (mesh.twins.len(), mesh.twin(next(side)));
        let newest = [mesh.points.len(), jets.len()].map(|count| count as u32 - 1);
        mesh.triangles
            .push([newest[0], mesh.ends(side)[1], mesh.apex(side)]);
        jet_of.extend([newest[1], jet_of[next(side)], jet_of[previous(side)]]);
        [
            mesh.triangles.as_flattened_mut()[next(side)],
            jet_of[next(side)],
        ] = newest;
        mesh.twins.extend([NONE; 3]);
        mesh.link(new + 1, beyond);
        mesh.link(new + 2, Some(next(side)));
        [previous(side), new + 1]
    }

    /// Flips sides that face the newest point until the circles round it are empty. Boundary sides
    /// of the triangles that remain are added to `changed`.
    fn settle(&mut self, mut facing: Vec<usize>, changed: &mut Vec<usize>) {
        let Self { mesh, jet_of, .. } = self;
        while let Some(side) = facing.pop() {
            let ([a, b], c) = (
                mesh.ends(side).map(|end| mesh.point(end)),
                mesh.point(mesh.apex(side)),
            );
            let illegal = mesh.twin(side).filter(|&twin| {
                let d = mesh.point(mesh.apex(twin));
                let is_convex = orient(c, a, d) > 0.0 && orient(c, d, b) > 0.0;
                is_convex && in_circle([a, b, c], d) && !mesh.is_crease(mesh.ends(side))
            });
            if let Some(twin) = illegal {
                mesh.flip(side, twin);
                (jet_of[side], jet_of[twin]) = (jet_of[previous(twin)], jet_of[previous(side)]);
                facing.extend([side, next(twin)]);
            } else {
                changed.extend(
                    [side, next(side), previous(side)]
                        .into_iter()
                        .filter(|&s| mesh.twin(s).is_none()),
                );
            }
        }
    }
}

/// Whether a side is on the boundary, free to bend, and faced by a very blunt angle.
fn is_thin(mesh: &Mesh, side: usize) -> bool {
    let [a, b] = mesh.ends(side).map(|end| mesh.point(end));
    let c = mesh.point(mesh.apex(side));
    let cosine = dot(minus(a, c), minus(b, c)) / (distance2(a, c) * distance2(b, c)).sqrt();
    cosine < BLUNT && mesh.twin(side).is_none() && !mesh.is_crease(mesh.ends(side))
}
