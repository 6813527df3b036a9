//! Finds the pairs of spans whose boxes meet.
//!
//! Consecutive spans form groups. A tree finds the groups that meet, and a few vector
//! instructions then compare all the spans of one with all those of another.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, f32x8};

use crate::box_tree::BoxTree;
use crate::rect::Rect;
use crate::{Point, memory, simd};

/// How many spans make a group: a bit each in a `u8`, and a lane each in a vector.
pub(super) const GROUP: usize = 8;

/// The sides of a group's boxes: least x, least y, greatest x, greatest y.
///
/// Rounding to `f32` keeps numbers in order, so boxes that meet still do.
type Sides = [[f32; GROUP]; 4];

pub(super) struct Neighbours {
    pub groups: Vec<Range<usize>>,
    sides: Vec<Sides>,
    bounds: Vec<Rect>,
    tree: BoxTree<4>,
}

impl Neighbours {
    /// For runs of spans, whose boxes are near `origin`.
    pub fn new(
        runs: impl Iterator<Item = Range<usize>>,
        origin: Point,
        box_of: impl Fn(usize) -> Rect,
    ) -> Self {
        let groups = Vec::from_iter(runs.flat_map(|Range { start, end }| {
            let starts = (start..end).step_by(GROUP);
            starts.map(move |start| start..end.min(start + GROUP))
        }));
        let mut sides = memory::with_capacity(groups.len());
        let mut bounds = memory::with_capacity(groups.len());
        for spans in &groups {
            // NaN meets nothing.
            let (mut own, mut around) = ([[f32::NAN; GROUP]; 4], Rect::EMPTY);
            for (lane, rect) in (0..GROUP).zip(spans.clone().map(&box_of)) {
                for axis in 0..2 {
                    own[axis][lane] = (rect.low[axis] - origin[axis]) as f32;
                    own[2 + axis][lane] = (rect.high[axis] - origin[axis]) as f32;
                }
                around = around.union(rect);
            }
            sides.push(own);
            bounds.push(around);
        }
        Self {
            tree: BoxTree::new(bounds.iter().copied().zip(0..)),
            groups,
            sides,
            bounds,
        }
    }

    /// Visits each pair of groups that meet once, and each group paired with itself.
    pub fn all_groups(&self, mut visit: impl FnMut([u32; 2])) {
        (0..self.groups.len() as u32).for_each(|group| visit([group; 2]));
        self.tree.pairs(&mut |a, b| visit([a.min(b), a.max(b)]));
    }

    /// Visits the groups that meet one, itself included.
    pub fn groups_near(&self, group: u32, mut visit: impl FnMut(u32)) {
        self.tree.meeting(&self.bounds[group as usize], &mut visit);
    }

    /// For each pair of groups, which of their spans meet: bit `GROUP * a + b` stands for span `a`
    /// of the first and `b` of the second. Within one group, `a` is the earlier.
    pub fn spans(&self, pairs: &[[u32; 2]]) -> Vec<u64> {
        // In byte `a`, the bits above bit `a`.
        const ASCENDING: u64 = 0x0080_c0e0_f0f8_fcfe;
        let mut met = vec![0; pairs.len()];
        dispatch!(simd::level(), simd => for (met, &[a, b]) in met.iter_mut().zip(pairs) {
            *met = meeting(simd, &self.sides[a as usize], &self.sides[b as usize]);
            *met &= if a == b { ASCENDING } else { u64::MAX };
        });
        met
    }
}

#[inline(always)]
fn meeting<S: Simd>(simd: S, first: &Sides, second: &Sides) -> u64 {
    let side = |side: usize| f32x8::from_slice(simd, &second[side]);
    let (left, bottom, right, top) = (side(0), side(1), side(2), side(3));
    let mut met = 0;
    let [west, south, east, north] = first;
    for lane in 0..GROUP {
        let across = left.simd_le(east[lane]) & right.simd_ge(west[lane]);
        let up = bottom.simd_le(north[lane]) & top.simd_ge(south[lane]);
        met |= (across & up).to_bitmask() << (GROUP * lane);
    }
    met
}
