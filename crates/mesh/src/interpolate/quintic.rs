//! The quintic on one triangle, in Bernstein form.
//!
//! Of its 21 coefficients, the value and five derivatives at each corner fix the six nearest. The
//! last three make the slope across each edge a cubic along it, which the two ends of the edge
//! then fix alone: that is why neighbours agree in gradient.
//!
//! Akima takes that slope square to the edge. We take it along the line between the two facing
//! corners, which swings less where the edge is the short side of slanting triangles.

use super::fit::Jet;
use crate::geometry::{Point, minus};

/// `5! / (i! j! (5 - i - j)!)`.
const MULTINOMIALS: [[f64; 6]; 6] = [
    [1.0, 5.0, 10.0, 10.0, 5.0, 1.0],
    [5.0, 20.0, 30.0, 20.0, 5.0, 0.0],
    [10.0, 30.0, 30.0, 10.0, 0.0, 0.0],
    [10.0, 20.0, 10.0, 0.0, 0.0, 0.0],
    [5.0, 5.0, 0.0, 0.0, 0.0, 0.0],
    [1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
];

#[derive(Debug, Clone)]
pub(super) struct Quintic {
    heights: [f64; 3],
    /// How far the surface departs from the plane of the corners: the coefficient of
    /// `u^i v^j w^(5-i-j)`, where `u`, `v` and `w` weigh the corners.
    terms: [[f64; 6]; 6],
}

impl Quintic {
    /// Edge `k` runs from corner `k` to the next; those marked `straight` lie on breaklines.
    /// The slope across it is taken toward the third corner from the fraction `feet[k]` of its
    /// length, a direction on which the triangle beyond must agree.
    pub fn new(corners: [Point; 3], jets: [Jet; 3], straight: [bool; 3], feet: [f64; 3]) -> Self {
        let mut terms = [[0.0; 6]; 6];
        let offset = |from: usize, to: usize| minus(corners[to % 3], corners[from % 3]);
        // The coefficient a step from each corner toward both its neighbours.
        let inner = [0, 1, 2].map(|k| {
            let (u, v) = (offset(k, k + 1), offset(k, k + 2));
            (lift(&jets[k], u) + lift(&jets[k], v)) + jets[k].bend(u, v) / 20.0
        });
        // The coefficients one and two steps along the edges ahead of each corner, and behind it.
        let along = |k: usize, to: usize, edge: usize| {
            let u = offset(k, to);
            let first = lift(&jets[k], u);
            if straight[edge % 3] {
                [0.0; 2]
            } else {
                [first, 2.0 * first + jets[k].bend(u, u) / 20.0]
            }
        };
        let ahead = [0, 1, 2].map(|k| along(k, k + 1, k));
        let behind = [0, 1, 2].map(|k| along(k, k + 2, k + 2));
        for k in 0..3 {
            let next = (k + 1) % 3;
            let edge = [
                0.0,
                ahead[k][0],
                ahead[k][1],
                behind[next][1],
                behind[next][0],
                0.0,
            ];
            let t = feet[k];
            // The slope across the edge is a quartic whose fourth difference must vanish.
            let foot = |m: usize| edge[m] + t * (edge[m + 1] - edge[m]);
            let ends = (behind[k][0] - foot(0)) + (ahead[next][0] - foot(4));
            let middle =
                foot(2) + (4.0 * ((inner[k] - foot(1)) + (inner[next] - foot(3))) - ends) / 6.0;
            let mut set = |own: usize, following: usize, value: f64| {
                let mut powers = [5 - own - following; 3];
                (powers[k], powers[next]) = (own, following);
                terms[powers[0]][powers[1]] = value * MULTINOMIALS[powers[0]][powers[1]];
            };
            (1..5).for_each(|m| set(5 - m, m, edge[m]));
            set(3, 1, inner[k]);
            set(2, 2, middle);
        }
        Self {
            heights: corners.map(|corner| corner[2]),
            terms,
        }
    }

    /// The height at some barycentric weights. It is exact at the corners.
    #[inline]
    pub fn value(&self, [u, v, w]: [f64; 3]) -> f64 {
        let w2 = w * w;
        let powers = [1.0, w, w2, w2 * w, w2 * w2, w2 * w2 * w];
        let mut departure = 0.0;
        for i in (0..5).rev() {
            let row = (0..=5 - i)
                .rev()
                .fold(0.0, |sum, j| sum * v + self.terms[i][j] * powers[5 - i - j]);
            departure = departure * u + row;
        }
        crate::geometry::blend(self.heights, [u, v, w]) + departure
    }
}

/// How far the tangent plane at a corner lies above the edge `u`, a fifth of the way along.
#[inline]
fn lift(jet: &Jet, u: Point) -> f64 {
    (jet.slope(u) - u[2]) / 5.0
}
