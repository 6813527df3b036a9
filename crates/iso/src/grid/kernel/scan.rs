//! One pass of vector instructions over a strip's codes, which finds where rings may start.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u16x32};

use super::codes::MISSING;
use super::sheet::{LANES, Sheet};

/// What the pass found. Samples are given by their index in the sheet.
#[derive(Debug, Default)]
pub(super) struct Survey {
    /// Ascending, the samples that may be the first inside a ring.
    pub firsts: Vec<u32>,
    /// The ties that a level may pass through twice, or that lie on the outline.
    pub junctions: Vec<u32>,
    /// The first corners of the cells that are saddles for some level.
    pub saddles: Vec<u32>,
    /// How often a level crosses an edge between two samples.
    pub crossings: usize,
    pub has_ties: bool,
}

impl Survey {
    pub fn take(&mut self, sheet: &Sheet) {
        self.firsts.clear();
        self.junctions.clear();
        self.saddles.clear();
        (self.crossings, self.has_ties) = (0, false);
        dispatch!(Level::new(), simd => self.scan(simd, sheet));
    }

    #[inline(always)]
    fn scan<S: Simd>(&mut self, simd: S, sheet: &Sheet) {
        let missing = u16x32::splat(simd, MISSING);
        let (zero, one) = (u16x32::splat(simd, 0), u16x32::splat(simd, 1));
        let interior = sheet.stride..sheet.stride * sheet.height;
        let mut crossings = [0_u32; LANES];
        for index in (0..sheet.stride * (sheet.height + 1)).step_by(LANES) {
            let around = Around { simd, sheet, index };
            let (here, west, north) = (around.load(0, 0), around.load(-1, 0), around.load(0, -1));
            if ((here ^ west) | (here ^ north) | (here & one))
                .simd_eq(zero)
                .all_true()
            {
                continue;
            }
            let present = here.simd_ne(missing);
            let ties = (here & one).simd_eq(one).to_bitmask();
            let junctions = if ties == 0 { 0 } else { ties & around.forks() };
            self.has_ties |= ties != 0;
            push_lanes(&mut self.junctions, index, junctions);

            let (has_west, has_north) = (
                present & west.simd_ne(missing),
                present & north.simd_ne(missing),
            );
            let (here, west, north) = (here >> 1, west >> 1, north >> 1);
            let across = has_west.select(here.max(west) - here.min(west), zero);
            let down = has_north.select(here.max(north) - here.min(north), zero);
            for (sum, count) in crossings.iter_mut().zip((across + down).to_array()) {
                *sum = sum.wrapping_add(count.into());
            }
            if index % (1 << 20) == 0 {
                self.crossings += drain(&mut crossings);
            }

            if index >= sheet.stride {
                let north_west = around.load(-1, -1);
                let whole = has_west & has_north & north_west.simd_ne(missing);
                let north_west = north_west >> 1;
                let opposite = here.min(north_west).simd_gt(west.max(north))
                    | west.min(north).simd_gt(here.max(north_west));
                push_lanes(
                    &mut self.saddles,
                    index.wrapping_sub(sheet.stride + 1),
                    (whole & opposite).to_bitmask(),
                );
            }
            if interior.contains(&index) {
                let (east, north_east) = (around.load(1, 0) >> 1, around.load(1, -1) >> 1);
                let peaks = here.simd_gt(west.max(north).max(east.min(north_east)));
                let pits = here.simd_lt(west.min(north).min(east.max(north_east)));
                let firsts = (has_west & has_north & (peaks | pits)).to_bitmask();
                push_lanes(&mut self.firsts, index, firsts | junctions);
            }
        }
        self.crossings += drain(&mut crossings);
    }
}

#[inline(always)]
fn drain(sums: &mut [u32; LANES]) -> usize {
    std::mem::take(sums).iter().map(|&sum| sum as usize).sum()
}

#[inline(always)]
fn push_lanes(list: &mut Vec<u32>, index: usize, mut lanes: u64) {
    while lanes != 0 {
        list.push((index as u32).wrapping_add(lanes.trailing_zeros()));
        lanes &= lanes - 1;
    }
}

/// The neighbourhood of a run of samples.
#[derive(Clone, Copy)]
struct Around<'a, S> {
    simd: S,
    sheet: &'a Sheet,
    index: usize,
}

impl<S: Simd> Around<'_, S> {
    #[inline(always)]
    fn load(self, columns: isize, rows: isize) -> u16x32<S> {
        let index = self
            .index
            .wrapping_add_signed(rows * self.sheet.stride as isize + columns);
        u16x32::from_slice(self.simd, self.sheet.run(index, LANES))
    }

    /// The lanes whose higher neighbours form two or more runs, or that have a missing one.
    #[inline(always)]
    fn forks(self) -> u64 {
        const RING: [(isize, isize); 8] = [
            (-1, 0),
            (-1, -1),
            (0, -1),
            (1, -1),
            (1, 0),
            (1, 1),
            (0, 1),
            (-1, 1),
        ];
        let here = self.load(0, 0);
        let (mut higher, mut highest) = ([0; 8], here);
        for (mask, (columns, rows)) in higher.iter_mut().zip(RING) {
            let neighbour = self.load(columns, rows);
            (*mask, highest) = (neighbour.simd_gt(here).to_bitmask(), highest.max(neighbour));
        }
        let (mut once, mut twice) = (0, 0);
        for side in [0, 2, 4, 6] {
            let starts = higher[side] & !(higher[(side + 6) % 8] & higher[(side + 7) % 8]);
            (once, twice) = (once | starts, twice | (once & starts));
        }
        twice | highest.simd_eq(MISSING).to_bitmask()
    }
}
