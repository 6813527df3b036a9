//! One pass of vector instructions over a strip's codes, which finds where rings may start.

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, u16x32};

use super::codes::MISSING;
use super::ranked::{LANES, RankedStrip};
use crate::bits::ones;

/// What the pass found. Samples are given by their index in the strip.
#[derive(Debug, Default)]
pub(super) struct Scan {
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

impl Scan {
    pub fn run(&mut self, level: Level, ranked: &RankedStrip) {
        self.firsts.clear();
        self.junctions.clear();
        self.saddles.clear();
        (self.crossings, self.has_ties) = (0, false);
        dispatch!(level, simd => self.sweep(simd, ranked));
    }

    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S, ranked: &RankedStrip) {
        let missing = u16x32::splat(simd, MISSING);
        let (zero, one) = (u16x32::splat(simd, 0), u16x32::splat(simd, 1));
        let interior = ranked.stride..ranked.stride * ranked.height;
        let mut crossings = [0_u32; LANES];
        for index in (0..ranked.stride * (ranked.height + 1)).step_by(LANES) {
            let around = Around {
                simd,
                ranked,
                index,
            };
            let (here, west, north) = (around.load(0, 0), around.load(-1, 0), around.load(0, -1));
            // Most runs have no tie, and the same codes as their neighbours: no level comes near.
            if ((here ^ west) | (here ^ north) | (here & one))
                .simd_eq(zero)
                .all_true()
            {
                continue;
            }
            let present = here.simd_ne(missing);
            let ties = (here & one).simd_eq(one).to_bitmask();
            let junctions = if ties == 0 {
                0
            } else {
                ties & around.junctions()
            };
            self.has_ties |= ties != 0;
            push_lanes(&mut self.junctions, index, junctions);

            let (has_west, has_north) = (
                present & west.simd_ne(missing),
                present & north.simd_ne(missing),
            );
            // Halved codes differ by the number of levels that pass between them.
            let (here, west, north) = (here >> 1, west >> 1, north >> 1);
            let across = has_west.select(here.max(west) - here.min(west), zero);
            let down = has_north.select(here.max(north) - here.min(north), zero);
            for (sum, count) in crossings.iter_mut().zip((across + down).to_array()) {
                *sum = sum.wrapping_add(count.into());
            }
            // The sums are emptied now and then, since a lane has only 32 bits.
            if index % (1 << 20) == 0 {
                self.crossings += drain(&mut crossings);
            }

            if index >= ranked.stride {
                let north_west = around.load(-1, -1);
                let whole = has_west & has_north & north_west.simd_ne(missing);
                let north_west = north_west >> 1;
                // In a saddle, both ends of one diagonal are above both ends of the other.
                let opposite = here.min(north_west).simd_gt(west.max(north))
                    | west.min(north).simd_gt(here.max(north_west));
                push_lanes(
                    &mut self.saddles,
                    index.wrapping_sub(ranked.stride + 1),
                    (whole & opposite).to_bitmask(),
                );
            }
            if interior.contains(&index) {
                // The test of `Starts::ring`, for all levels at once.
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

/// Lists the sample of each set bit, lowest first.
#[inline(always)]
fn push_lanes(list: &mut Vec<u32>, index: usize, lanes: u64) {
    for lane in ones(lanes) {
        list.push(index.wrapping_add(lane) as u32);
    }
}

/// The neighbourhood of a run of samples.
#[derive(Clone, Copy)]
struct Around<'a, S> {
    simd: S,
    ranked: &'a RankedStrip,
    index: usize,
}

impl<S: Simd> Around<'_, S> {
    #[inline(always)]
    fn load(self, columns: isize, rows: isize) -> u16x32<S> {
        let index = self
            .index
            .wrapping_add_signed(rows * self.ranked.stride as isize + columns);
        u16x32::from_slice(self.simd, self.ranked.run(index, LANES))
    }

    /// The lanes whose higher neighbours form two or more runs, or that have a missing one.
    ///
    /// ```text
    ///   +  +  -        -  +  -       A line goes once through the tie for each run of higher
    ///   +  =  -        -  =  -       neighbours around it. A corner belongs to no run by itself,
    ///   -  -  -        -  +  -       but joins the two neighbours beside it.
    ///   one run        two runs
    /// ```
    #[inline(always)]
    fn junctions(self) -> u64 {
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
        // A counter for each lane that stops at two, held in one bit of each mask.
        let (mut once, mut twice) = (0, 0);
        for side in [0, 2, 4, 6] {
            let starts = higher[side] & !(higher[(side + 6) % 8] & higher[(side + 7) % 8]);
            (once, twice) = (once | starts, twice | (once & starts));
        }
        twice | highest.simd_eq(MISSING).to_bitmask()
    }
}
