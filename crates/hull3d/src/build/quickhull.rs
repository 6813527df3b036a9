//! Quickhull: add the farthest point outside some triangle, until no point is outside.
//!
//! A point sees a triangle only from strictly outside its plane. So no triangle is ever
//! degenerate, and a point on the surface is dropped; but a point that was added may end up on
//! an edge or within a face, and is then left for `merge` to remove.

use std::collections::VecDeque;

use fearless_simd::{Level, Simd, dispatch};

use super::cloud::Cloud;
use super::conflicts::Conflicts;
use super::surface::{HalfEdge, Surface, Triangle};

/// Taking triangles oldest first refines the surface evenly, which makes the fewest of them; but a
/// large surface then passes through the cache again and again. So when this many are waiting,
/// half are put aside, and one region is finished at a time.
const MOST_PENDING: usize = 1024;

/// The triangulated hull of a cloud, from a tetrahedron of its points.
pub(super) fn grow(cloud: &Cloud, tetrahedron: [u32; 4], level: Level) -> Surface {
    let mut growth = Growth {
        cloud,
        surface: Surface::tetrahedron(tetrahedron, cloud),
        conflicts: Conflicts::new(cloud),
        pending: VecDeque::new(),
        postponed: Vec::new(),
        to_cross: Vec::new(),
        horizon: Vec::new(),
        cone: vec![0, 1, 2, 3],
    };
    dispatch!(level, simd => growth.run(simd));
    growth.surface
}

struct Growth<'a> {
    cloud: &'a Cloud,
    surface: Surface,
    conflicts: Conflicts<'a>,
    /// Triangles that had points outside them when they were made.
    pending: VecDeque<u32>,
    /// More of those, to be taken up when `pending` is done.
    postponed: Vec<u32>,
    to_cross: Vec<HalfEdge>,
    /// The sides of the remaining triangles around the hole, in order.
    horizon: Vec<HalfEdge>,
    /// The newest triangles.
    cone: Vec<u32>,
}

impl Growth<'_> {
    #[inline(always)]
    fn run(&mut self, simd: impl Simd) {
        loop {
            self.conflicts.distribute(simd, &self.surface, &self.cone);
            let occupied = self
                .cone
                .iter()
                .filter(|&&slot| self.conflicts.has_points(slot));
            self.pending.extend(occupied);

            let Some((slot, apex)) = self.next_apex() else {
                return;
            };
            self.remove_seen(slot, apex);
            self.build_cone(apex);
        }
    }

    #[inline(always)]
    fn next_apex(&mut self) -> Option<(u32, u32)> {
        loop {
            if self.pending.len() > MOST_PENDING {
                self.postponed
                    .extend(self.pending.drain(MOST_PENDING / 2..).rev());
            }
            if self.pending.is_empty() {
                let start = self.postponed.len().saturating_sub(MOST_PENDING / 2);
                self.pending.extend(self.postponed.drain(start..).rev());
            }
            let slot = self.pending.pop_front()?;
            if self.conflicts.has_points(slot) {
                let plane = &self.surface.triangle(slot).plane;
                return Some((slot, self.conflicts.take_farthest(slot, plane)));
            }
        }
    }

    /// Removes the triangles that `apex` sees, starting from one of them. They form a disc, so a
    /// depth-first walk that always turns the same way meets its rim in order.
    #[inline(always)]
    fn remove_seen(&mut self, first: u32, apex: u32) {
        let apex = self.cloud.point(apex);
        self.horizon.clear();
        let [a, b, c] = self.surface.triangle(first).twins;
        self.to_cross.extend([c, b, a]);
        self.remove(first);

        while let Some(entry) = self.to_cross.pop() {
            let triangle = self.surface.triangle(entry.triangle());
            if triangle.is_removed() {
                continue;
            }
            if triangle.side(apex, self.cloud).is_gt() {
                let exits = [entry.previous(), entry.next()];
                self.to_cross
                    .extend(exits.map(|exit| triangle.twins[exit.corner()]));
                self.remove(entry.triangle());
            } else {
                self.horizon.push(entry);
            }
        }
    }

    #[inline(always)]
    fn remove(&mut self, slot: u32) {
        self.surface.remove(slot);
        self.conflicts.release(slot);
    }

    /// Closes the hole with a triangle from each side of the horizon to `apex`.
    ///
    /// ```text
    ///            apex
    ///           /    \
    ///   side 2 /      \ side 1, joined to side 2 of the next
    ///         / side 0 \
    ///     from -------> to
    ///          <-------
    ///            rim
    /// ```
    #[inline(always)]
    fn build_cone(&mut self, apex: u32) {
        self.cone.clear();
        for &rim in &self.horizon {
            let (from, to) = (self.surface.origin(rim.next()), self.surface.origin(rim));
            let slot = self
                .surface
                .insert(Triangle::new([from, to, apex], [rim; 3], self.cloud));
            self.surface.join(HalfEdge::new(slot, 0), rim);
            self.cone.push(slot);
        }
        let mut previous = self.cone[self.cone.len() - 1];
        for &slot in &self.cone {
            self.surface
                .join(HalfEdge::new(previous, 1), HalfEdge::new(slot, 2));
            previous = slot;
        }
    }
}
