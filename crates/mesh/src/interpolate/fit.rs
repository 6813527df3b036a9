//! Slopes and curvatures at a point, from the points around it.
//!
//! A polynomial is fitted by least squares, and bumps centred on the points take up what it misses.
//! Left free, that is accurate on smooth data and wild on rough data. So the share of the heights
//! that a cubic cannot explain, the *roughness*, sets how firmly both are held back. A quadratic
//! has no roughness and is reproduced.
//!
//! Lengths are in units of the mean distance to the first ring of neighbours. The constants were
//! chosen by the error on Franke's function and on points withheld from real surveys.

use super::wedges::Wedges;
use crate::geometry::{Point, distance2, dot, minus};

/// The terms of a cubic without its constant: 2 linear, 3 quadratic and 4 cubic.
const TERMS: usize = 9;

/// Rings of neighbours are added until there are this many points, but never more than the most.
const ENOUGH_POINTS: usize = 15;
const MOST_POINTS: usize = 23;

/// A point weighs as the inverse cube of its squared distance plus this.
const SOFTENING: f64 = 0.3;

/// The penalty on the terms of each degree, for each unit of roughness.
const STIFFNESS: [f64; 3] = [3.0, 10.0, 1e4];

/// The least penalty on cubic terms.
const CUBIC_STIFFNESS: f64 = 1e-4;

/// A bump falls off as `1 / (1 + SHARPNESS * distance²)`.
const SHARPNESS: f64 = 0.25;

/// How far the bumps may miss a point: at the least, and for each unit of roughness squared.
const LEEWAY: [f64; 2] = [1e-8, 3.0];

/// How far a jet may swing over an edge, in units of the greatest difference in height nearby: the
/// first, plus the second divided by the roughness.
const SWING: [f64; 2] = [3.0, 0.02];

/// An unknown whose pivot falls below this share of its own weight is not determined by the points.
const UNDETERMINED: f64 = 1e-11;

/// The first and second derivatives of a surface at one point.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Jet {
    gradient: [f64; 2],
    /// By xx, xy and yy.
    hessian: [f64; 3],
}

impl Jet {
    /// The first derivative along `u`.
    #[inline]
    pub fn slope(&self, u: Point) -> f64 {
        self.gradient[0] * u[0] + self.gradient[1] * u[1]
    }

    /// The second derivative along `u` and `v`.
    #[inline]
    pub fn bend(&self, u: Point, v: Point) -> f64 {
        let [xx, xy, yy] = self.hessian;
        xx * u[0] * v[0] + xy * (u[0] * v[1] + u[1] * v[0]) + yy * u[1] * v[1]
    }

    /// How much the surface rises over a step, and its derivatives there, if it is a quadratic.
    pub fn moved(&self, step: Point) -> (f64, Self) {
        let gradient =
            [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0]].map(|axis| self.slope(axis) + self.bend(axis, step));
        (
            self.slope(step) + self.bend(step, step) / 2.0,
            Self { gradient, ..*self },
        )
    }

    /// Adds the derivatives at the origin of a bump centred on `p`.
    fn add_bump(&mut self, p: Point, height: f64) {
        let ([x, y, _], at_origin) = (p, bump(dot(p, p)));
        let first = 2.0 * SHARPNESS * at_origin * at_origin * height;
        let second = 4.0 * SHARPNESS * at_origin * first;
        let ([gx, gy], [xx, xy, yy]) = (self.gradient, self.hessian);
        self.gradient = [gx + first * x, gy + first * y];
        self.hessian = [
            xx + second * x * x - first,
            xy + second * x * y,
            yy + second * y * y - first,
        ];
    }
}

/// The jet of one wedge. `nearby` is scratch space.
pub(super) fn fit(wedges: &Wedges, wedge: u32, nearby: &mut Vec<u32>) -> Jet {
    gather(wedges, wedge, nearby);
    let mut offsets = [[0.0; 3]; MOST_POINTS];
    let offsets = &mut offsets[..nearby.len()];
    for (offset, &other) in offsets.iter_mut().zip(nearby.iter()) {
        *offset = minus(wedges.point(other), wedges.point(wedge));
    }
    let first_ring = 1..offsets.len().min(1 + wedges.neighbours(wedge).len());
    let ring = &offsets[first_ring.clone()];
    let reach = ring.iter().map(|&p| dot(p, p).sqrt()).sum::<f64>() / ring.len() as f64;
    let rise = offsets.iter().map(|p| p[2].abs()).fold(0.0, f64::max);
    if !rise.is_normal() {
        return Jet::default();
    }
    let scale = [1.0 / reach, 1.0 / reach, 1.0 / rise];
    offsets
        .iter_mut()
        .for_each(|p| *p = [0, 1, 2].map(|k| p[k] * scale[k]));

    let (c, roughness) = polynomial(&offsets[1..]);
    let mut jet = Jet {
        gradient: [c[0], c[1]],
        hessian: [2.0 * c[2], c[3], 2.0 * c[4]],
    };
    let mut misses = [[0.0; 3]; MOST_POINTS];
    let misses = &mut misses[..offsets.len()];
    misses.copy_from_slice(offsets);
    for p in misses.iter_mut() {
        p[2] -= terms(*p)
            .iter()
            .zip(&c[..TERMS])
            .map(|(term, c)| term * c)
            .sum::<f64>();
    }
    for (&p, height) in offsets.iter().zip(bumps(misses, roughness)) {
        jet.add_bump(p, height);
    }
    let slope = rise * scale[0] * restraint(&jet, &offsets[first_ring], roughness);
    Jet {
        gradient: jet.gradient.map(|v| v * slope),
        hessian: jet.hessian.map(|v| v * slope * scale[0]),
    }
}

/// The factor, at most 1, that keeps a jet from swinging over the longest edge at its point.
///
/// Where points crowd along a ship's track, a steep local slope would be carried far across the
/// gap beside it. The rougher the data, the less of that is allowed.
fn restraint(jet: &Jet, ring: &[Point], roughness: f64) -> f64 {
    let length2 = ring.iter().map(|&p| dot(p, p)).fold(0.0, f64::max);
    let ([gx, gy], [xx, xy, yy]) = (jet.gradient, jet.hessian);
    let swing = ((gx * gx + gy * gy) * length2).sqrt()
        + (xx * xx + 2.0 * xy * xy + yy * yy).sqrt() * length2 / 2.0;
    ((SWING[0] + SWING[1] / roughness) / swing).min(1.0)
}

/// Lists the wedge and then two rings of its neighbours, or more rings if those are few.
fn gather(wedges: &Wedges, wedge: u32, nearby: &mut Vec<u32>) {
    nearby.clear();
    nearby.push(wedge);
    let (mut ring, mut kept) = (0..1, 0);
    while !ring.is_empty() && (ring.start < 2 || nearby.len() < ENOUGH_POINTS) {
        for place in ring.clone() {
            for &other in wedges.neighbours(nearby[place]) {
                if !nearby.contains(&other) {
                    nearby.push(other);
                }
            }
        }
        (kept, ring) = (ring.end.min(MOST_POINTS), ring.end..nearby.len());
    }
    if nearby.len() > MOST_POINTS {
        // The bits of a positive number sort as it does.
        let distance = |&other: &u32| {
            (
                distance2(wedges.point(wedge), wedges.point(other)).to_bits(),
                other,
            )
        };
        nearby[kept..].sort_unstable_by_key(distance);
        nearby.truncate(MOST_POINTS);
    }
}

/// The terms of the cubic at a point, and then its height.
#[inline]
fn terms([x, y, z]: Point) -> [f64; TERMS + 1] {
    let (xx, yy) = (x * x, y * y);
    [x, y, xx, x * y, yy, xx * x, xx * y, x * yy, yy * y, z]
}

/// The coefficients of a cubic through the origin and near the points, and their roughness.
fn polynomial(points: &[Point]) -> ([f64; TERMS + 1], f64) {
    const DEGREES: [usize; TERMS] = [0, 0, 1, 1, 1, 2, 2, 2, 2];
    let mut sums = [[0.0; TERMS + 1]; TERMS + 1];
    for &p in points {
        let (terms, nearness) = (terms(p), 1.0 / (SOFTENING + dot(p, p)));
        let weighted = terms.map(|term| term * (nearness * nearness * nearness));
        for (row, sum) in sums.iter_mut().enumerate() {
            (row & !1..=TERMS).for_each(|column| sum[column] += weighted[row] * terms[column]);
        }
    }
    // With hardly more points than terms, a cubic explains anything.
    let least = [
        0.0,
        0.0,
        if points.len() > TERMS + 2 {
            CUBIC_STIFFNESS
        } else {
            1e12
        },
    ];
    let held = |roughness: f64| {
        let mut system = sums;
        for (k, degree) in DEGREES.into_iter().enumerate() {
            system[k][k] +=
                (least[degree] + STIFFNESS[degree] * roughness) * (sums[0][0] + sums[1][1]);
        }
        (
            solve::<_, { TERMS + 1 }>(&mut system, TERMS),
            system[TERMS][TERMS],
        )
    };
    let roughness = (held(0.0).1 / sums[TERMS][TERMS]).max(0.0);
    (held(roughness).0, roughness)
}

#[inline]
fn bump(distance2: f64) -> f64 {
    1.0 / (1.0 + SHARPNESS * distance2)
}

/// The heights of bumps whose sum passes through the first point and near the others.
fn bumps(points: &[Point], roughness: f64) -> [f64; MOST_POINTS + 1] {
    const LANES: usize = 4;
    let n = points.len();
    let [mut xs, mut ys] = [[0.0; MOST_POINTS + 1]; 2];
    for (k, p) in points.iter().enumerate() {
        (xs[k], ys[k]) = (p[0], p[1]);
    }
    let mut system = [[0.0; MOST_POINTS + 1]; MOST_POINTS + 1];
    for (k, (row, p)) in system.iter_mut().zip(points).enumerate() {
        let (xs, ys) = (xs.as_chunks::<LANES>().0, ys.as_chunks::<LANES>().0);
        for block in k / LANES..n.div_ceil(LANES) {
            row.as_chunks_mut::<LANES>().0[block] = std::array::from_fn(|lane| {
                let (dx, dy) = (xs[block][lane] - p[0], ys[block][lane] - p[1]);
                bump(dx * dx + dy * dy)
            });
        }
        if k > 0 {
            row[k] += LEEWAY[0] + LEEWAY[1] * roughness * roughness;
        }
        row[n] = p[2];
    }
    solve::<_, 8>(&mut system, n)
}

/// Solves `n` symmetric positive equations, given as an upper triangle with the right-hand side in
/// column `n`. Undetermined unknowns are zero. For least squares, entry `[n][n]` goes from the sum
/// of the squares to what is left of it.
///
/// Rows are reduced in blocks of `WIDTH`, a divisor of `N`, which stay in registers.
#[inline(always)]
fn solve<const N: usize, const WIDTH: usize>(system: &mut [[f64; N]; N], n: usize) -> [f64; N] {
    let mut inverses = [0.0; N];
    for k in 0..=n {
        let (done, rest) = system.split_at_mut(k);
        let (weight, row) = (rest[0][k], &mut rest[0]);
        for block in k / WIDTH..=n / WIDTH {
            let mut entries = row.as_chunks::<WIDTH>().0[block];
            for (above, inverse) in done.iter().zip(&inverses) {
                let (factor, above) = (above[k] * inverse, &above.as_chunks::<WIDTH>().0[block]);
                (0..WIDTH).for_each(|lane| entries[lane] -= factor * above[lane]);
            }
            row.as_chunks_mut::<WIDTH>().0[block] = entries;
        }
        if row[k] > UNDETERMINED * weight {
            inverses[k] = 1.0 / row[k];
        }
    }
    let mut unknowns: [f64; N] = std::array::from_fn(|k| system[k][n]);
    for k in (0..n).rev() {
        let (earlier, rest) = unknowns.split_at_mut(k);
        rest[0] *= inverses[k];
        earlier
            .iter_mut()
            .zip(system.iter())
            .for_each(|(unknown, row)| *unknown -= row[k] * rest[0]);
    }
    unknowns
}
