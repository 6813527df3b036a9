//! Ranks each sample once among the sorted levels.
//!
//! A code is the number of levels below the sample plus the number not above it. So `2k + 1`
//! is a tie with level `k`, and a greater code is above it. Under [`Ties::Above`] the codes
//! count down from the top instead, so that the kernel always has ties on the low side.
//!
//! ```text
//!   level               0         1         2
//!   value    -----------+---------+---------+---------->
//!   code          0     1    2    3    4    5    6
//!   code / 2      0     0    1    1    2    2    3
//! ```
//!
//! An odd code is a tie, and half a code is the number of levels that the sample is high for. So
//! the levels from `a / 2` up to `b / 2`, less the last, cross an edge between codes `a` and `b`.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

use super::even::{BLOCK, EvenLevels};
use crate::bits::ones;
use crate::grid::rows::Rows;
use crate::grid::with_slice;
use crate::levels::Scale;
use crate::ruler::Ruler;
use crate::{Sample, Samples, Ties};

/// Even, so that it is no tie, and above every other code, so that a maximum finds it.
pub(super) const MISSING: u16 = 0xfffe;

/// Fewer samples than this do not repay a table.
const TABLE_PAYS: usize = 30_000;

type Table = Box<[u16; 1 << 16]>;

#[derive(Debug)]
pub(super) struct Ranker {
    /// The levels, with two infinities at each end, so that `fence[rank..]` begins with the two
    /// levels below a sample of that rank and the two above it.
    fence: Vec<f64>,
    ruler: Ruler,
    even: Option<EvenLevels>,
    simd: Level,
    nodata: f64,
    flipped: bool,
    /// For 8- and 16-bit samples, the code of each bit pattern.
    table: Option<Table>,
}

impl Ranker {
    /// For `count` samples of the type of `rows`.
    pub fn new(simd: Level, scale: &Scale, rows: &Rows<'_>, count: usize) -> Self {
        let levels = &scale.values;
        let mut ranker = Self {
            fence: [&[f64::NEG_INFINITY; 2], &levels[..], &[f64::INFINITY; 2]].concat(),
            ruler: Ruler::new(levels),
            even: EvenLevels::new(levels, rows.nodata, scale.ties == Ties::Above),
            simd,
            nodata: rows.nodata,
            flipped: scale.ties == Ties::Above,
            table: None,
        };
        ranker.table = match rows.samples {
            _ if count < TABLE_PAYS => None,
            Samples::U8(_) | Samples::U16(_) => ranker.tabulate(0),
            Samples::I8(_) | Samples::I16(_) => ranker.tabulate(i16::MIN.into()),
            _ => None,
        };
        ranker
    }

    /// Fills the run of values between each two levels at once.
    fn tabulate(&self, least: i32) -> Option<Table> {
        let mut table = vec![0; 1 << 16];
        let index = |z: f64| (z - f64::from(least)).clamp(0.0, 65536.0) as usize;
        for (rank, pair) in self.fence[1..self.fence.len() - 1].windows(2).enumerate() {
            let [tie, above, end] =
                [pair[0].ceil(), pair[0].floor() + 1.0, pair[1].ceil()].map(index);
            table[tie..above].fill(self.oriented((2 * rank).saturating_sub(1)));
            table[above..end.max(above)].fill(self.oriented(2 * rank));
        }
        if self.nodata.fract() == 0.0 {
            table[index(self.nodata)..index(self.nodata + 1.0)].fill(MISSING);
        }
        // From the order of values to that of bit patterns, where negative numbers come last.
        table.rotate_left(least.unsigned_abs() as usize);
        table.try_into().ok()
    }

    /// Writes the codes of one row, and says whether any sample is missing.
    pub fn rank(&self, samples: &Samples<'_>, span: Range<usize>, out: &mut [u16]) -> bool {
        match (samples, &self.table) {
            (Samples::U8(values), Some(table)) => look_up(table, &values[span], out, u16::from),
            (Samples::I8(values), Some(table)) => look_up(table, &values[span], out, |z| z as u16),
            (Samples::U16(values), Some(table)) => look_up(table, &values[span], out, |z| z),
            (Samples::I16(values), Some(table)) => look_up(table, &values[span], out, |z| z as u16),
            _ => return with_slice!(samples, values => self.rank_reals(&values[span], out)),
        }
        dispatch!(self.simd, _ => highest(out) == MISSING)
    }

    fn rank_reals<T: Sample>(&self, values: &[T], out: &mut [u16]) -> bool {
        match self.even {
            Some(even) => dispatch!(self.simd, simd => self.measure(simd, even, values, out)),
            None => dispatch!(self.simd, simd => self.compare(simd, values, out)),
        }
    }

    /// Ranks by arithmetic, and leaves the doubts to [`search`](Self::search).
    #[inline(always)]
    fn measure<S: Simd, T: Sample>(
        &self,
        simd: S,
        even: EvenLevels,
        values: &[T],
        out: &mut [u16],
    ) -> bool {
        let (blocks, rest) = values.as_chunks::<BLOCK>();
        let (outs, out_rest) = out.as_chunks_mut::<BLOCK>();
        let mut has_gap = false;
        for (block, out) in blocks.iter().zip(outs) {
            for lane in ones(even.rank(widened(simd, block), out)) {
                has_gap |= self.search(&block[lane..=lane], &mut out[lane..=lane]);
            }
        }
        self.search(rest, out_rest) | has_gap
    }

    /// A block that stays within one level of the last costs a few vector comparisons.
    #[inline(always)]
    fn compare<S: Simd, T: Sample>(&self, simd: S, values: &[T], out: &mut [u16]) -> bool {
        let (blocks, rest) = values.as_chunks::<BLOCK>();
        let (outs, out_rest) = out.as_chunks_mut::<BLOCK>();
        let (mut rank, nodata, mut has_gap) = (0, self.nodata, false);
        for (block, out) in blocks.iter().zip(outs) {
            let Some(&[lower, low, high, higher]) = self.fence[rank..].first_chunk() else {
                break;
            };
            let wide = widened(simd, block);
            if all_between(wide, low, high, nodata) {
                *out = [self.oriented(2 * rank); BLOCK];
            } else if all_between(wide, lower, higher, nodata) {
                // Reaching a level adds one to the code, and passing it another.
                for (&z, out) in block.iter().zip(out) {
                    let z: f64 = z.into();
                    let passed = u16::from(z >= low)
                        + u16::from(z > low)
                        + u16::from(z >= high)
                        + u16::from(z > high);
                    *out = self.oriented(2 * rank + usize::from(passed) - 2);
                }
                let last: f64 = block[BLOCK - 1].into();
                rank = rank + usize::from(last > high) - usize::from(last < low);
            } else {
                has_gap |= self.search(block, out);
                if out[BLOCK - 1] != MISSING {
                    rank = usize::from(self.oriented(out[BLOCK - 1].into()) / 2);
                }
            }
        }
        self.search(rest, out_rest) | has_gap
    }

    /// Says whether any sample is missing.
    #[inline(always)]
    fn search<T: Sample>(&self, values: &[T], out: &mut [u16]) -> bool {
        let mut has_gap = false;
        for (&z, out) in values.iter().zip(out) {
            let z: f64 = z.into();
            if z.is_finite() && z != self.nodata {
                *out = self.code_of(z);
            } else {
                (*out, has_gap) = (MISSING, true);
            }
        }
        has_gap
    }

    /// The code of a finite value.
    #[inline(always)]
    pub fn code_of(&self, z: f64) -> u16 {
        let (below, tie) = self.ruler.place(z);
        self.oriented(2 * below + usize::from(tie))
    }

    /// Turns a code upside down if codes count downwards. It is its own inverse.
    #[inline(always)]
    fn oriented(&self, code: usize) -> u16 {
        let top = 2 * (self.fence.len() - 4) as u16;
        if self.flipped {
            top - code as u16
        } else {
            code as u16
        }
    }
}

#[inline(always)]
fn widened<S: Simd, T: Sample>(simd: S, block: &[T; BLOCK]) -> [f64x8<S>; 2] {
    let mut wide = [0.0; BLOCK];
    for (wide, &z) in wide.iter_mut().zip(block) {
        *wide = z.into();
    }
    let (first, second) = wide.split_at(BLOCK / 2);
    [
        f64x8::from_slice(simd, first),
        f64x8::from_slice(simd, second),
    ]
}

#[inline(always)]
fn all_between<S: Simd>([a, b]: [f64x8<S>; 2], low: f64, high: f64, nodata: f64) -> bool {
    let inside = a.simd_gt(low) & a.simd_lt(high) & b.simd_gt(low) & b.simd_lt(high);
    (inside & !(a.simd_eq(nodata) | b.simd_eq(nodata))).all_true()
}

#[inline(always)]
fn highest(codes: &[u16]) -> u16 {
    codes.iter().fold(0, |most, &code| most.max(code))
}

fn look_up<T: Copy>(table: &Table, values: &[T], out: &mut [u16], bits: impl Fn(T) -> u16) {
    for (&z, out) in values.iter().zip(out) {
        *out = table[usize::from(bits(z))];
    }
}
