//! A closed surface of triangles, each with its plane and its three neighbours.

use std::cmp::Ordering;

use super::cloud::Cloud;
use crate::predicates::side;
use crate::vector::{Point, cross, cross_magnitudes, dot, sub};

/// A triangle's plane in rounded arithmetic.
#[derive(Clone, Copy)]
pub(super) struct Plane {
    pub normal: Point,
    pub offset: f64,
    /// Bounds the error of [`Plane::height`] for any point within the cloud's reach.
    pub margin: f64,
}

impl Plane {
    /// In half-ulps of `Σ magnitudes · reach`: the normal is off by 4 and multiplies a difference
    /// of up to twice the reach, the two dot products are off by 3 each, and their difference by
    /// 2. That makes 16; this is 22.
    const ROUNDING: f64 = 2.5e-15;

    #[inline(always)]
    fn through([a, b, c]: [Point; 3], reach: Point) -> Self {
        let (u, v) = (sub(b, a), sub(c, a));
        let normal = cross(u, v);
        let underflow = f64::MIN_POSITIVE * (1.0 + reach[0] + reach[1] + reach[2]);
        Self {
            normal,
            offset: dot(normal, a),
            // Doubled, so that it overflows whenever a height could.
            margin: dot(cross_magnitudes(u, v), reach) * 2.0 * (Self::ROUNDING / 2.0) + underflow,
        }
    }

    /// How far outside a point lies, in units that differ from plane to plane.
    #[inline(always)]
    pub fn height(&self, point: Point) -> f64 {
        dot(self.normal, point) - self.offset
    }
}

/// One side of a triangle, directed anticlockwise: four times the triangle, plus its first corner.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct HalfEdge(u32);

impl HalfEdge {
    pub const NONE: Self = Self(u32::MAX);

    #[inline]
    pub fn new(triangle: u32, corner: u32) -> Self {
        Self(triangle << 2 | corner)
    }

    #[inline]
    pub fn triangle(self) -> u32 {
        self.0 >> 2
    }

    #[inline]
    pub fn corner(self) -> usize {
        (self.0 as usize & 3).min(2)
    }

    #[inline]
    pub fn next(self) -> Self {
        Self(if self.0 & 3 == 2 {
            self.0 - 2
        } else {
            self.0 + 1
        })
    }

    #[inline]
    pub fn previous(self) -> Self {
        Self(if self.0 & 3 == 0 {
            self.0 + 2
        } else {
            self.0 - 1
        })
    }
}

/// Exactly one cache line.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Triangle {
    pub plane: Plane,
    /// Indices into the cloud, anticlockwise from outside.
    pub corners: [u32; 3],
    pub twins: [HalfEdge; 3],
}

impl Triangle {
    #[inline(always)]
    pub fn new(corners: [u32; 3], twins: [HalfEdge; 3], cloud: &Cloud) -> Self {
        Self {
            plane: Plane::through(cloud.triangle(corners), cloud.reach),
            corners,
            twins,
        }
    }

    /// The exact side of a point of the cloud: `Greater` is outside.
    #[inline(always)]
    pub fn side(&self, point: Point, cloud: &Cloud) -> Ordering {
        let height = self.plane.height(point);
        if height.abs() > self.plane.margin {
            if height > 0.0 {
                Ordering::Greater
            } else {
                Ordering::Less
            }
        } else {
            side(cloud.triangle(self.corners), point)
        }
    }

    #[inline]
    pub fn is_removed(&self) -> bool {
        self.twins[0] == HalfEdge::NONE
    }
}

/// Triangles in slots, which are used again once their triangle is removed.
pub(super) struct Surface {
    slots: Vec<Triangle>,
    vacant: Vec<u32>,
}

impl Surface {
    /// The first three corners must run clockwise seen from the fourth.
    pub fn tetrahedron([a, b, c, d]: [u32; 4], cloud: &Cloud) -> Self {
        let faces = [
            ([a, b, c], [(1, 0), (2, 0), (3, 0)]),
            ([b, a, d], [(0, 0), (3, 2), (2, 1)]),
            ([c, b, d], [(0, 1), (1, 2), (3, 1)]),
            ([a, c, d], [(0, 2), (2, 2), (1, 1)]),
        ];
        // Room for the worst case costs no memory until it is used, and saves copying.
        let mut slots = Vec::with_capacity((2 * cloud.points.len()).min(1 << 21));
        slots.extend(faces.map(|(corners, twins)| {
            let twins = twins.map(|(triangle, corner)| HalfEdge::new(triangle, corner));
            Triangle::new(corners, twins, cloud)
        }));
        Self {
            slots,
            vacant: Vec::new(),
        }
    }

    pub fn slot_count(&self) -> usize {
        self.slots.len()
    }

    /// The triangles that are in use, with their slots.
    pub fn triangles(&self) -> impl Iterator<Item = (u32, &Triangle)> {
        (0..)
            .zip(&self.slots)
            .filter(|(_, triangle)| !triangle.is_removed())
    }

    #[inline]
    pub fn triangle(&self, slot: u32) -> &Triangle {
        &self.slots[slot as usize]
    }

    #[inline]
    pub fn origin(&self, edge: HalfEdge) -> u32 {
        self.triangle(edge.triangle()).corners[edge.corner()]
    }

    #[inline]
    pub fn twin(&self, edge: HalfEdge) -> HalfEdge {
        self.triangle(edge.triangle()).twins[edge.corner()]
    }

    #[inline]
    pub fn join(&mut self, one: HalfEdge, other: HalfEdge) {
        self.slots[one.triangle() as usize].twins[one.corner()] = other;
        self.slots[other.triangle() as usize].twins[other.corner()] = one;
    }

    #[inline(always)]
    pub fn insert(&mut self, triangle: Triangle) -> u32 {
        if let Some(slot) = self.vacant.pop() {
            self.slots[slot as usize] = triangle;
            return slot;
        }
        self.slots.push(triangle);
        self.slots.len() as u32 - 1
    }

    #[inline]
    pub fn remove(&mut self, slot: u32) {
        self.slots[slot as usize].twins[0] = HalfEdge::NONE;
        self.vacant.push(slot);
    }
}
