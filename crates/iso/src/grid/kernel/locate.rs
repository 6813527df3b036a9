//! Turns sites into coordinates.
//!
//! Sites go through in blocks, and each step is a short loop of its own: those that only compute
//! become vector instructions, and in those that load, many cache misses overlap.

use std::ops::Range;

use fearless_simd::dispatch;

use super::site::{KIND, KIND_BITS, OFFSETS, Site, TIE};
use super::starts::Border;
use super::{Kernel, Section, Strip};
use crate::crossing::crossing;
use crate::grid::placement::affine;
use crate::grid::samples::widen;
use crate::grid::{Placement, with_slice};
use crate::rim::RimEdge;
use crate::{Point, Sample};

const BLOCK: usize = 256;

/// The coordinates of some sites.
#[derive(Debug, Default)]
pub(in crate::grid) struct Located {
    pub points: Vec<Point>,
    /// Ascending indices in `points`.
    pub delicate: Vec<usize>,
}

impl Located {
    pub fn clear(&mut self) {
        self.points.clear();
        self.delicate.clear();
    }
}

/// Those of some ascending indices that lie in `range`, renumbered so that it starts at `start`.
#[inline]
pub(in crate::grid) fn within(
    indices: &[usize],
    range: Range<usize>,
    start: usize,
) -> impl Iterator<Item = usize> {
    let [first, end] =
        [range.start, range.end].map(|bound| indices.partition_point(|&index| index < bound));
    indices[first..end]
        .iter()
        .map(move |index| index - range.start + start)
}

/// Turns an index in a strip into a column and a row, by multiplying instead of dividing.
///
/// `factor` is `2^shift / stride`, rounded up by less than 1. An index has at most 28 bits, and
/// `2^shift` is at least `2^28 * stride`, so the quotient is too large by less than `1 / stride`:
/// never enough to reach the next row.
#[derive(Debug, Clone, Copy)]
pub(super) struct Divider {
    stride: u32,
    factor: u32,
    shift: u32,
}

impl Divider {
    pub fn new(stride: usize) -> Self {
        let shift = Site::BITS - KIND_BITS + stride.next_power_of_two().ilog2();
        Self {
            stride: stride as u32,
            factor: (1_u64 << shift).div_ceil(stride as u64) as u32,
            shift,
        }
    }

    #[inline]
    pub fn split(self, index: usize) -> (usize, usize) {
        let [column, row] = self.split_narrow(index as u32);
        (column as usize, row as usize)
    }

    #[inline(always)]
    fn split_narrow(self, index: u32) -> [u32; 2] {
        let row = ((u64::from(index) * u64::from(self.factor)) >> self.shift) as u32;
        // Each row begins with one place of padding.
        [index - row * self.stride - 1, row]
    }
}

/// One axis of [`OFFSETS`], plus one, at two bits for each kind: a table that vectors can read.
const fn packed_offsets(axis: usize) -> u32 {
    let (mut bits, mut kind) = (0, 0);
    while kind < OFFSETS.len() {
        bits |= ((OFFSETS[kind][axis] + 1) as u32) << (2 * kind);
        kind += 1;
    }
    bits
}

/// One end of each edge of a block.
struct Ends {
    columns: [u32; BLOCK],
    /// Counted from the strip's first.
    rows: [u32; BLOCK],
    /// Among the samples, from the strip's first.
    indices: [u32; BLOCK],
    z: [f64; BLOCK],
}

impl Ends {
    const BLANK: Self = Self {
        columns: [0; BLOCK],
        rows: [0; BLOCK],
        indices: [0; BLOCK],
        z: [0.0; BLOCK],
    };

    #[inline(always)]
    fn set(&mut self, at: usize, [column, row]: [u32; 2], stride: u32) {
        (self.columns[at], self.rows[at]) = (column, row);
        self.indices[at] = row * stride + column;
    }

    #[inline(always)]
    fn place(&self, at: usize) -> [u32; 2] {
        [self.columns[at], self.rows[at]]
    }

    #[inline(never)]
    fn fetch<T: Sample>(&mut self, values: &[T], len: usize) {
        for (z, &index) in self.z.iter_mut().zip(&self.indices[..len]) {
            *z = widen(values[index as usize]);
        }
    }
}

/// Locates the sites of one strip.
pub(in crate::grid) struct Locator<'a> {
    kernel: &'a Kernel<'a>,
    first_row: usize,
    /// The y of each row, where that does not depend on the column.
    ys: Vec<f64>,
    /// The greatest rise around a tie, or 0 if there is no tie.
    relief: f64,
    /// The sample that a site names, and the other end of its edge.
    ends: [Ends; 2],
    /// How far along from the low end each crossing is, or NaN if it is delicate.
    fractions: [f64; BLOCK],
}

impl Kernel<'_> {
    pub(super) fn rim_edge(&self, border: &Border, first_row: usize) -> RimEdge {
        let mut ends = border
            .ends
            .map(|index| self.divider.split(index))
            .map(|(column, row)| (column, first_row + row));
        if self.lattice.mirrored {
            ends.reverse();
        }
        RimEdge {
            ends: ends.map(|(column, row)| self.lattice.point(column, row)),
            z: ends.map(|(column, row)| self.rows.value(column, row).unwrap_or_default()),
            covered: border.furrow,
        }
    }

    pub fn locator(&self, strip: &Strip) -> Locator<'_> {
        let Range { start, end } = strip.cells;
        let rows = (start..=end).filter(|_| self.xs.is_some());
        let range = || self.rows.range(start.saturating_sub(1)..end + 2);
        let [min, max] = strip.has_ties.then(range).flatten().unwrap_or_default();
        Locator {
            kernel: self,
            first_row: start,
            ys: rows.map(|row| self.lattice.point(0, row)[1]).collect(),
            relief: max - min,
            ends: [Ends::BLANK; 2],
            fractions: [0.0; BLOCK],
        }
    }

    /// Locates a whole strip, whose sites are the first of `sites`, in a buffer that may be used.
    pub(super) fn locate_all(&self, strip: &Strip, sites: &[Site], mut out: Located) -> Located {
        out.clear();
        out.points.reserve(strip.len());
        let mut locator = self.locator(strip);
        for section in &strip.sections {
            locator.locate(section, sites, &mut out);
        }
        out
    }

    /// Brings the samples of a strip into the cache, far quicker than following its lines would.
    pub fn warm(&self, strip: &Strip) {
        let rows = strip.cells.start..=strip.cells.end;
        with_slice!(&self.rows.samples, values => {
            rows.for_each(|row| warm(&values[self.rows.span_of(row)]));
        });
    }
}

impl Locator<'_> {
    /// Adds the points of one section of the strip's `sites` to `out`.
    pub fn locate(&mut self, section: &Section, sites: &[Site], out: &mut Located) {
        let (kernel, first_row) = (self.kernel, self.first_row);
        let Kernel { lattice, rows, .. } = kernel;
        let level = kernel.scale.values[section.level];
        // The rise along an edge beyond which the next level would be too near.
        let cliff = kernel.scale.gap(section.level) / lattice.margin;
        for sites in sites[section.sites.clone()].chunks(BLOCK) {
            dispatch!(kernel.simd, _ => self.find_ends(sites));
            with_slice!(&rows.samples, values => for ends in &mut self.ends {
                ends.fetch(&values[rows.start_of(first_row)..], sites.len());
            });
            let is_plain = dispatch!(kernel.simd, _ => self.find_fractions(sites, level, cliff));
            let first = out.points.len();
            out.points.resize(first + sites.len(), [0.0; 2]);
            self.interpolate(&mut out.points[first..]);
            if is_plain && self.relief < cliff {
                continue;
            }
            let [low, high] = self.low_and_high();
            for (at, &site) in sites.iter().enumerate() {
                let is_tie = site & KIND == TIE;
                if self.fractions[at].is_nan() {
                    let [from, to] = [low, high].map(|ends| self.point(ends.place(at)));
                    out.points[first + at] = match is_tie {
                        true => from,
                        false => crossing(from, low.z[at], to, high.z[at], level),
                    };
                } else if !(is_tie && self.is_at_cliff(low.place(at), level, cliff)) {
                    continue;
                }
                out.delicate.push(first + at);
            }
        }
    }

    /// The ends that are truly low and high, whichever way the codes count.
    #[inline(always)]
    fn low_and_high(&self) -> [&Ends; 2] {
        let low = usize::from(self.kernel.is_flipped());
        [&self.ends[low], &self.ends[1 - low]]
    }

    #[inline(always)]
    fn find_ends(&mut self, sites: &[Site]) {
        let (divider, stride) = (self.kernel.divider, self.kernel.rows.stride as u32);
        let [own, other] = &mut self.ends;
        for (at, &site) in sites[..sites.len().min(BLOCK)].iter().enumerate() {
            let [column, row] = divider.split_narrow(site >> KIND_BITS);
            // The table holds each offset plus one.
            let moved = |from: u32, offsets: u32| from + ((offsets >> (2 * (site & KIND))) & 3) - 1;
            let far = [
                moved(column, const { packed_offsets(0) }),
                moved(row, const { packed_offsets(1) }),
            ];
            own.set(at, [column, row], stride);
            other.set(at, far, stride);
        }
    }

    /// Says whether no point is delicate.
    #[inline(always)]
    fn find_fractions(&mut self, sites: &[Site], level: f64, cliff: f64) -> bool {
        let low = usize::from(self.kernel.is_flipped());
        let (lows, highs) = (&self.ends[low].z, &self.ends[1 - low].z);
        let (safe, mut doubts) = (0.5 - self.kernel.lattice.margin, 0_u64);
        for (at, &site) in sites[..sites.len().min(BLOCK)].iter().enumerate() {
            // A tie has no rise, and the least one makes its fraction 0.
            let is_tie = site & KIND == TIE;
            let rise = highs[at] - lows[at] + if is_tie { f64::MIN_POSITIVE } else { 0.0 };
            let fraction = (level - lows[at]) / rise;
            let is_plain = (is_tie | ((fraction - 0.5).abs() < safe)) & (rise < cliff);
            self.fractions[at] = if is_plain { fraction } else { f64::NAN };
            doubts |= u64::from(!is_plain);
        }
        doubts == 0
    }

    fn point(&self, [column, row]: [u32; 2]) -> Point {
        (self.kernel.lattice).point(column as usize, self.first_row + row as usize)
    }

    #[inline(never)]
    fn interpolate(&self, out: &mut [Point]) {
        let Kernel { lattice, simd, .. } = *self.kernel;
        if let Placement::Affine {
            origin,
            column_step,
            row_step,
        } = lattice.placement
        {
            let terms = [origin, column_step, row_step];
            let first = [lattice.start[0], lattice.start[1] + self.first_row].map(|k| k as f64);
            // Signed numbers have an instruction to make them floats.
            let from = |first: f64, count: u32| first + f64::from(count as i32);
            dispatch!(simd, _ => self.interpolate_by(out, #[inline(always)] |[column, row]| {
                affine(terms, [from(first[0], column), from(first[1], row)])
            }));
        } else if let Some(xs) = self.kernel.xs.as_deref() {
            let ys = &self.ys[..];
            self.interpolate_by(out, |[column, row]| [xs[column as usize], ys[row as usize]]);
        } else {
            self.interpolate_by(out, |place| self.point(place));
        }
    }

    #[inline(always)]
    fn interpolate_by(&self, out: &mut [Point], point: impl Fn([u32; 2]) -> Point) {
        let [low, high] = self.low_and_high();
        for at in 0..out.len().min(BLOCK) {
            let (low, high) = (point(low.place(at)), point(high.place(at)));
            let along = |k: usize| low[k] + self.fractions[at] * (high[k] - low[k]);
            out[at] = [along(0), along(1)];
        }
    }

    /// A tie is delicate where another level passes its sample within rounding.
    fn is_at_cliff(&self, [column, row]: [u32; 2], level: f64, cliff: f64) -> bool {
        let neighbour = |&[columns, rows]: &[isize; 2]| {
            self.kernel.rows.value(
                (column as usize).wrapping_add_signed(columns),
                (self.first_row + row as usize).wrapping_add_signed(rows),
            )
        };
        let mut neighbours = OFFSETS.iter().filter_map(neighbour);
        neighbours.any(|z| (z - level).abs() >= cliff)
    }
}

/// Reads one sample in each cache line.
fn warm<T: Sample>(samples: &[T]) {
    for &sample in samples.iter().step_by(64 / size_of::<T>()) {
        std::hint::black_box(sample);
    }
}
