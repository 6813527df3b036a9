//! A strict supporting form at each vertex.
//!
//! Candidates are found in rounded arithmetic and checked exactly. On a convex body, a form that
//! rises along every edge from a vertex is greater everywhere else, so the check is local.

use crate::hull::Hull;
use crate::predicates::{normal, rises};
use crate::vector::{
    Point, add, cross, dot, is_finite, mul, normalising_factor, sub, unit, with_largest_one,
};

/// Each round of [`axis_of_cone`] widens its cone; a handful is the rule.
const MAX_ROUNDS: usize = 32;

impl Hull {
    /// A form `[a, b, c]` such that `a x + b y + c z` is smaller at this vertex than at any other
    /// position of the cloud. Its largest coefficient is ±1, unless dividing by it would spoil
    /// the others.
    ///
    /// That holds in exact arithmetic for the very numbers returned. The result is `None` if
    /// `point` is not a vertex, or is so nearly flat that no form we try passes the check.
    pub fn support(&self, point: usize) -> Option<[f64; 3]> {
        let rank = self.vertex_index(point)?;
        let (vertex, spokes) = (self.positions[rank], &self.spokes[rank]);
        if spokes.is_empty() {
            return Some([1.0, 0.0, 0.0]);
        }
        // Angles mean little in a cloud 1e9 long and 1e-9 thick, so work where it is about a cube.
        let [low, high] = self.bounds;
        let scale = [0, 1, 2].map(|axis| normalising_factor(high[axis] / 2.0 - low[axis] / 2.0));
        let passes = |&form: &Point| {
            is_finite(form)
                && spokes
                    .iter()
                    .all(|spoke| rises(form, vertex, self.position(spoke.to)))
        };
        let checked = |form: Point| {
            let form = mul(with_largest_one(form), scale);
            [with_largest_one(form), form].into_iter().find(passes)
        };

        let origin = mul(vertex, scale);
        let ends: Vec<Point> = spokes
            .iter()
            .map(|spoke| mul(self.position(spoke.to), scale))
            .collect();
        let directions: Vec<Point> = ends.iter().map(|&end| unit(sub(end, origin))).collect();
        checked(mean_inward_normal(origin, &ends))
            .or_else(|| checked(axis_of_cone(&directions)))
            .or_else(|| checked(across_blunt_corner(origin, &ends)?))
    }
}

/// Suits a blunt vertex of a solid. With fewer than three edges it is zero.
fn mean_inward_normal(vertex: Point, ends: &[Point]) -> Point {
    if ends.len() < 3 {
        return [0.0; 3];
    }
    let faces = ends.iter().zip(ends.iter().cycle().skip(1));
    faces.fold([0.0; 3], |sum, (&a, &b)| {
        sub(sum, unit(normal([vertex, a, b]).0))
    })
}

/// Suits a nearly straight corner of a polygon: square to the chord between its neighbours.
fn across_blunt_corner(vertex: Point, ends: &[Point]) -> Option<Point> {
    let &[a, b] = ends else { return None };
    Some(cross(unit(sub(b, a)), unit(normal([vertex, a, b]).0)))
}

/// The axis of the narrowest circular cone around unit vectors. It suits a sharp vertex, or the
/// rim of a very thin solid, where the normals cancel.
fn axis_of_cone(directions: &[Point]) -> Point {
    let lowest = |axis: Point, among: &[Point]| {
        let cosines = among
            .iter()
            .map(|&direction| (dot(axis, direction), direction));
        cosines.fold((f64::INFINITY, axis), |a, b| if b.0 < a.0 { b } else { a })
    };
    // At most three directions touch the cone. Add the one farthest outside, and keep the best
    // cone that it touches.
    let mut touching = vec![directions[0]];
    let mut axis = directions[0];
    for _ in 0..MAX_ROUNDS {
        let (cosine, outlier) = lowest(axis, directions);
        if cosine >= lowest(axis, &touching).0 {
            break;
        }
        let mut cones = Vec::new();
        for (place, &a) in touching.iter().enumerate() {
            cones.push((unit(add(outlier, a)), vec![outlier, a]));
            for &b in &touching[..place] {
                let square = unit(cross(sub(a, outlier), sub(b, outlier)));
                let inward = mul(square, [dot(square, outlier).signum(); 3]);
                cones.push((inward, vec![outlier, a, b]));
            }
        }
        let narrowness = |axis: Point| lowest(axis, &touching).0.min(dot(axis, outlier));
        let Some(best) = cones
            .into_iter()
            .max_by(|a, b| narrowness(a.0).total_cmp(&narrowness(b.0)))
        else {
            break;
        };
        (axis, touching) = best;
    }
    axis
}
