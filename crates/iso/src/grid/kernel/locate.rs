//! Turns sites into coordinates.

use std::ops::Range;

use super::site::{KIND, KIND_BITS, OFFSETS, Site, TIE};
use super::starts::Border;
use super::{Kernel, Strip};
use crate::crossing::crossing;
use crate::grid::samples::widen;
use crate::grid::with_slice;
use crate::rim::RimEdge;
use crate::{Point, Sample};

/// Some sites of one level, and where their coordinates go.
#[derive(Debug)]
pub(in crate::grid) struct Job<'a> {
    pub level: usize,
    /// The index of the first site in its strip.
    pub start: usize,
    pub out: &'a mut [Point],
    /// The number by which the caller knows the first point.
    pub number: usize,
}

/// Turns an index in a strip into a column and a row, by multiplying instead of dividing.
///
/// `factor` is `2^shift / stride`, rounded up by less than 1. An index has at most 28 bits, and
/// `2^shift` is at least `2^28 * stride`, so the quotient is too large by less than `1 / stride`:
/// never enough to reach the next row.
#[derive(Debug, Clone, Copy)]
pub(super) struct Divider {
    stride: usize,
    factor: u64,
    shift: u32,
}

impl Divider {
    pub fn new(stride: usize) -> Self {
        let shift = Site::BITS - KIND_BITS + stride.next_power_of_two().ilog2();
        Self {
            stride,
            factor: (1_u64 << shift).div_ceil(stride as u64),
            shift,
        }
    }

    #[inline]
    pub fn split(self, index: usize) -> (usize, usize) {
        let row = ((index as u64 * self.factor) >> self.shift) as usize;
        // Each row begins with one place of padding.
        (index - row * self.stride - 1, row)
    }
}

/// What locating a site needs to know of its kind.
#[derive(Debug, Clone, Copy)]
pub(super) struct Edge {
    /// The columns and rows from the site's sample to the end that is truly low, and high.
    ends: [[isize; 2]; 2],
    /// The same in the samples' indices.
    offsets: [isize; 2],
    /// Added to the rise. A tie has none, and this makes its fraction 0 without a branch.
    rise: f64,
    /// How far from a half the fraction may be, for the point not to be delicate.
    safe: f64,
}

type Edges = [Edge; KIND as usize + 1];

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

    /// Does the jobs of one strip, and returns the numbers of the points that are delicate.
    pub fn locate(&self, strip: &Strip, jobs: &mut [Job<'_>]) -> Vec<usize> {
        let (first, lattice) = (strip.cells.start, self.lattice);
        if strip.values.len() < strip.sites.len() {
            with_slice!(&self.rows.samples, values => (first..=strip.cells.end).for_each(|row| warm(&values[self.rows.span_of(row)])));
        }
        let mut delicate = if let Some(xs) = &self.xs {
            let ys: Vec<f64> = (first..=strip.cells.end)
                .map(|row| lattice.point(0, row)[1])
                .collect();
            let (xs, ys) = (&xs[..], &ys[..]);
            self.interpolate(strip, jobs, move |column, row| [xs[column], ys[row]])
        } else {
            self.interpolate(strip, jobs, |column, row| {
                lattice.point(column, first + row)
            })
        };
        if strip.has_ties {
            self.find_ties_at_cliffs(strip, jobs, &mut delicate);
        }
        delicate
    }

    pub(super) fn edges(&self) -> Edges {
        std::array::from_fn(|kind| {
            let far = OFFSETS[kind.min(TIE as usize)];
            let ends = if self.is_flipped() {
                [far, [0; 2]]
            } else {
                [[0; 2], far]
            };
            let offsets = ends.map(|[columns, rows]| rows * self.rows.stride as isize + columns);
            let (rise, safe) = if kind < TIE as usize {
                (0.0, 0.5 - self.lattice.margin)
            } else {
                (f64::MIN_POSITIVE, 1.0)
            };
            Edge {
                ends,
                offsets,
                rise,
                safe,
            }
        })
    }

    /// The rise along an edge beyond which the next level would be too near.
    fn cliff(&self, level: usize) -> f64 {
        self.scale.gap(level) / self.lattice.margin
    }

    /// Writes the values at the low and the high end of each site. In a loop of its own, many
    /// cache misses overlap.
    #[inline(never)]
    pub(super) fn fetch(
        &self,
        edges: &Edges,
        first_row: usize,
        sites: &[Site],
        out: &mut [[f64; 2]],
    ) {
        let (divider, stride) = (self.divider, self.rows.stride);
        with_slice!(&self.rows.samples, values => {
            let values = &values[self.rows.start_of(first_row)..];
            for (&site, out) in sites.iter().zip(out) {
                let (column, row) = divider.split((site >> KIND_BITS) as usize);
                let [low, high] = edges[(site & KIND) as usize].offsets;
                let z = |offset: isize| widen(values[(row * stride + column).wrapping_add_signed(offset)]);
                *out = [z(low), z(high)];
            }
        });
    }

    fn interpolate(
        &self,
        strip: &Strip,
        jobs: &mut [Job<'_>],
        point: impl Fn(usize, usize) -> Point + Copy,
    ) -> Vec<usize> {
        const BLOCK: usize = 512;
        let (edges, divider, mut delicate) = (self.edges(), self.divider, Vec::new());
        for job in jobs {
            let (level, cliff) = (self.scale.values[job.level], self.cliff(job.level));
            for (done, out) in (0..).step_by(BLOCK).zip(job.out.chunks_mut(BLOCK)) {
                let range = job.start + done..job.start + done + out.len();
                let sites = &strip.sites[range.clone()];
                match strip.values.get(range) {
                    Some(values) => out.copy_from_slice(values),
                    None => self.fetch(&edges, strip.cells.start, sites, out),
                }
                for (at, (&site, out)) in sites.iter().zip(out).enumerate() {
                    let (column, row) = divider.split((site >> KIND_BITS) as usize);
                    let (edge, [z_low, z_high]) = (&edges[(site & KIND) as usize], *out);
                    let end = |[columns, rows]: [isize; 2]| {
                        point(
                            column.wrapping_add_signed(columns),
                            row.wrapping_add_signed(rows),
                        )
                    };
                    let (low, high, rise) = (
                        end(edge.ends[0]),
                        end(edge.ends[1]),
                        z_high - z_low + edge.rise,
                    );
                    let t = (level - z_low) / rise;
                    if ((t - 0.5).abs() < edge.safe) & (rise < cliff) {
                        *out = [
                            low[0] + t * (high[0] - low[0]),
                            low[1] + t * (high[1] - low[1]),
                        ];
                    } else {
                        std::hint::cold_path();
                        *out = if site & KIND == TIE {
                            low
                        } else {
                            crossing(low, z_low, high, z_high, level)
                        };
                        delicate.push(job.number + done + at);
                    }
                }
            }
        }
        delicate
    }

    /// A tie is delicate where another level passes its sample within rounding.
    fn find_ties_at_cliffs(&self, strip: &Strip, jobs: &[Job<'_>], delicate: &mut Vec<usize>) {
        let Range { start: first, end } = strip.cells;
        let [min, max] = self
            .rows
            .range(first.saturating_sub(1)..end + 2)
            .unwrap_or_default();
        if strip
            .sections
            .iter()
            .all(|section| max - min < self.cliff(section.level))
        {
            return;
        }
        let divider = self.divider;
        for job in jobs {
            let (level, cliff) = (self.scale.values[job.level], self.cliff(job.level));
            let is_at_cliff = |site: Site| {
                let (column, row) = divider.split((site >> KIND_BITS) as usize);
                let neighbour = |&[columns, rows]: &[isize; 2]| {
                    self.rows.value(
                        column.wrapping_add_signed(columns),
                        (first + row).wrapping_add_signed(rows),
                    )
                };
                OFFSETS
                    .iter()
                    .filter_map(neighbour)
                    .any(|z| (z - level).abs() >= cliff)
            };
            let sites = (job.number..).zip(&strip.sites[job.start..][..job.out.len()]);
            delicate.extend(
                sites
                    .filter(|&(_, &site)| site & KIND == TIE && is_at_cliff(site))
                    .map(|(number, _)| number),
            );
        }
    }
}

/// Reads samples in order, which brings them into the cache far quicker than lines would.
fn warm<T: Sample>(samples: &[T]) {
    for &sample in samples.iter().step_by(64 / size_of::<T>()) {
        std::hint::black_box(sample);
    }
}
