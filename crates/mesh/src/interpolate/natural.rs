//! Sibson's natural neighbours, within breaklines and boundaries.
//!
//! A new point would replace the triangles whose circles hold it by a fan. Each old point weighs
//! as much as the area that its Voronoi cell would lose. `spade` does this only without forced
//! edges; here they are walls that the replaced region does not cross.

use super::plane;
use crate::Mesh;
use crate::adjacency::{next, previous};
use crate::geometry::{Point, cross, dot, in_circle, minus};

/// Two angles that face an edge may exceed a half turn by this much, which is rounding.
const COCIRCULAR: f64 = 1e-6;

#[derive(Debug, Clone)]
pub(super) struct Natural<'a> {
    pub mesh: &'a Mesh,
    /// The sides that are on the boundary or a breakline, or that Delaunay would not have chosen.
    walls: Vec<bool>,
    range: [f64; 2],
}

impl<'a> Natural<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        let cotangent = |side: usize| {
            let [u, v] = mesh
                .ends(side)
                .map(|end| minus(mesh.point(end), mesh.point(mesh.apex(side))));
            dot(u, v) / cross(u, v)
        };
        let is_wall = |side: usize| {
            let is_delaunay = |twin| cotangent(side) + cotangent(twin) >= -COCIRCULAR;
            !mesh.twin(side).is_some_and(is_delaunay) || mesh.is_crease(mesh.ends(side))
        };
        let walls = (0..mesh.twins.len()).map(is_wall).collect();
        Self {
            mesh,
            walls,
            range: mesh.bounds().map(|corner| corner[2]),
        }
    }

    /// The surface over one triangle.
    pub fn piece(&self, triangle: usize) -> impl FnMut([f64; 2]) -> f64 {
        let (flat, mut front) = (plane(self.mesh, triangle), Vec::new());
        move |at| {
            let linear = flat(at);
            let correction = self.mean_above([at[0], at[1], linear], triangle, &mut front);
            // On a wall or a point the weights are infinite, and their limit is linear.
            correction.map_or(linear, |rise| {
                (linear + rise).max(self.range[0]).min(self.range[1])
            })
        }
    }

    /// The weighted mean of the natural neighbours' heights above `p`, which is in `triangle`.
    fn mean_above(&self, p: Point, triangle: usize, front: &mut Vec<usize>) -> Option<f64> {
        let mesh = self.mesh;
        let offset = |point: u32| minus(mesh.point(point), p);
        let (mut area, mut moment) = (0.0, 0.0);
        let mut count = |corners: [Point; 3], shares: [f64; 3]| {
            area += shares[0] + shares[1] + shares[2];
            moment +=
                shares[0] * corners[0][2] + shares[1] * corners[1][2] + shares[2] * corners[2][2];
        };
        let corners = mesh.triangles[triangle].map(offset);
        count(corners, voronoi_shares(corners));
        front.clear();
        front.extend(3 * triangle..3 * triangle + 3);
        while let Some(side) = front.pop() {
            let [a, b] = mesh.ends(side).map(offset);
            let beyond = mesh
                .twin(side)
                .filter(|_| !self.walls[side])
                .map(|twin| (twin, offset(mesh.apex(twin))));
            // Seen from p, d must lie between a and b, so that no triangle is reached twice.
            let is_replaced = |&(_, d): &(usize, Point)| {
                cross(a, d) > 0.0 && cross(d, b) > 0.0 && in_circle([b, a, d], [0.0; 3])
            };
            if let Some((twin, d)) = beyond.filter(is_replaced) {
                count([b, a, d], voronoi_shares([b, a, d]));
                front.extend([next(twin), previous(twin)]);
            } else if cross(a, b) > 0.0 {
                let [of_a, of_b, _] = voronoi_shares([a, b, [0.0; 3]]);
                count([a, b, p], [-of_a, -of_b, 0.0]);
            } else {
                return None;
            }
        }
        Some(moment / area).filter(|rise| rise.is_finite())
    }
}

/// Eight times the signed area that each corner's Voronoi cell has in a triangle.
#[inline]
fn voronoi_shares([a, b, c]: [Point; 3]) -> [f64; 3] {
    let (ab, bc, ca) = (minus(b, a), minus(c, b), minus(a, c));
    let scale = -1.0 / cross(ca, ab);
    // The square of an edge times the cotangent of the angle that faces it.
    let term = |edge: Point, u: Point, v: Point| dot(edge, edge) * (dot(u, v) * scale);
    let (ab, bc, ca) = (term(ab, bc, ca), term(bc, ca, ab), term(ca, ab, bc));
    [ab + ca, ab + bc, bc + ca]
}
