//! The points that are still outside the surface, each listed under one triangle that it sees.
//!
//! Equal points meet the same tests and keep their order, so the first of them is the one that
//! becomes a vertex.

use std::ops::Range;

use fearless_simd::{Simd, f64x8, mask32x8, prelude::*, u32x8};

use super::cloud::Cloud;
use super::simplex::first_greatest;
use super::surface::{Plane, Surface, Triangle};
use crate::predicates::side;

const LANES: usize = 8;

/// Points whose triangle is gone, laid out for vector instructions.
#[derive(Clone, Default)]
struct Batch {
    coordinates: [[f64; LANES]; 3],
    indices: [u32; LANES],
    /// A bit for each lane whose point has no new triangle yet.
    unplaced: u64,
}

pub(super) struct Conflicts<'a> {
    cloud: &'a Cloud,
    /// All the lists, up to `used`, among the remains of old ones.
    store: Vec<u32>,
    used: usize,
    /// Where each slot's list lies in `store`.
    lists: Vec<Range<u32>>,
    batches: Vec<Batch>,
    /// How many points the batches hold.
    orphans: usize,
}

impl<'a> Conflicts<'a> {
    /// Starts with every point waiting for [`Conflicts::distribute`].
    pub fn new(cloud: &'a Cloud) -> Self {
        let count = cloud.points.len();
        let mut conflicts = Self {
            cloud,
            store: (0..count as u32).collect(),
            used: 0,
            lists: Vec::new(),
            batches: vec![Batch::default(); count.div_ceil(LANES)],
            orphans: 0,
        };
        conflicts.orphan(0..count);
        conflicts.store.resize(4 * count + LANES, 0);
        conflicts
    }

    #[inline]
    pub fn has_points(&self, slot: u32) -> bool {
        !self.lists[slot as usize].is_empty()
    }

    /// Takes the point that seems farthest out of a list that is not empty. Rounding may choose
    /// another, which costs only time: each of them is exactly outside.
    #[inline(always)]
    pub fn take_farthest(&mut self, slot: u32, plane: &Plane) -> u32 {
        let range = &mut self.lists[slot as usize];
        let list = &mut self.store[range.start as usize..range.end as usize];
        let heights = list
            .iter()
            .map(|&index| plane.height(self.cloud.point(index)));
        let place = first_greatest(heights);
        let farthest = list[place];
        list.copy_within(..place, 1);
        range.start += 1;
        farthest
    }

    /// Sets the points of a removed triangle aside for [`Conflicts::distribute`].
    #[inline(always)]
    pub fn release(&mut self, slot: u32) {
        let range = std::mem::take(&mut self.lists[slot as usize]);
        self.orphan(range.start as usize..range.end as usize);
    }

    #[inline(always)]
    fn orphan(&mut self, range: Range<usize>) {
        let count = range.len();
        for (place, &index) in (self.orphans..).zip(&self.store[range]) {
            let (batch, lane) = (&mut self.batches[place / LANES], place % LANES);
            let [x, y, z] = self.cloud.point(index);
            batch.coordinates[0][lane] = x;
            batch.coordinates[1][lane] = y;
            batch.coordinates[2][lane] = z;
            batch.indices[lane] = index;
        }
        self.orphans += count;
    }

    /// Lists each released point under the first new triangle that it sees. One that sees none
    /// of them sees no older triangle either, and is dropped.
    #[inline(always)]
    pub fn distribute(&mut self, simd: impl Simd, surface: &Surface, new: &[u32]) {
        self.lists.resize(surface.slot_count(), 0..0);
        let orphans = std::mem::take(&mut self.orphans);
        if orphans == 0 {
            return;
        }
        if self.used + orphans + LANES > self.store.len() {
            self.compact();
        }
        let batches = &mut self.batches[..orphans.div_ceil(LANES)];
        for (number, batch) in batches.iter_mut().enumerate() {
            batch.unplaced = (1 << (orphans - number * LANES).min(LANES)) - 1;
        }
        let mut used = self.used;
        for &slot in new {
            let start = used;
            let triangle = surface.triangle(slot);
            for batch in batches.iter_mut() {
                let outside = batch.outside(simd, triangle, self.cloud);
                batch.unplaced &= !outside;
                u32x8::from_slice(simd, &batch.indices)
                    .compress(mask32x8::from_bitmask(simd, outside))
                    .store_slice(&mut self.store[used..used + LANES]);
                used += outside.count_ones() as usize;
            }
            self.lists[slot as usize] = start as u32..used as u32;
        }
        self.used = used;
    }

    /// Moves the lists to the front of the store, which leaves three quarters of it free.
    #[cold]
    fn compact(&mut self) {
        let mut live = Vec::new();
        for list in &mut self.lists {
            let start = live.len() as u32;
            live.extend_from_slice(&self.store[list.start as usize..list.end as usize]);
            *list = start..live.len() as u32;
        }
        self.store[..live.len()].copy_from_slice(&live);
        self.used = live.len();
    }
}

impl Batch {
    /// A bit for each unplaced point that is strictly outside the triangle.
    #[inline(always)]
    fn outside(&self, simd: impl Simd, triangle: &Triangle, cloud: &Cloud) -> u64 {
        let Plane {
            normal,
            offset,
            margin,
        } = triangle.plane;
        let x = f64x8::from_slice(simd, &self.coordinates[0]);
        let y = f64x8::from_slice(simd, &self.coordinates[1]);
        let z = f64x8::from_slice(simd, &self.coordinates[2]);
        let height = x * normal[0] + y * normal[1] + z * normal[2] - offset;
        let above = height.simd_gt(margin).to_bitmask();
        let below = height.simd_lt(-margin).to_bitmask();
        let outside = above & self.unplaced;
        match self.unplaced & !(above | below) {
            0 => outside,
            doubtful => outside | self.exactly_outside(doubtful, triangle, cloud),
        }
    }

    #[cold]
    fn exactly_outside(&self, mut lanes: u64, triangle: &Triangle, cloud: &Cloud) -> u64 {
        let corners = cloud.triangle(triangle.corners);
        let [x, y, z] = &self.coordinates;
        let mut outside = 0;
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            outside |= u64::from(side(corners, [x[lane], y[lane], z[lane]]).is_gt()) << lane;
            lanes &= lanes - 1;
        }
        outside
    }
}
